//! Fills the walls at a door that are so thick that floor lies between their faces.

use glam::Vec2;
use muster_plan::{Opening, THICKEST_WALL};

use super::{Cell, Storey, Threshold};

/// A single line is at most so many pixels thick, at any slant.
const LINE: f32 = 2.2;
/// A thinner wall is filled like any other crack, m.
const THINNEST: f32 = 0.35;
/// The far face of a wall goes on so far beyond one end of its door, where the back of a cupboard ends, m.
const RUN: f32 = 1.0;
/// Where hollow walls cross, they hold a disc so many times as wide as they are.
const CROSSING: f32 = 1.6;

impl Storey {
    /// `thresholds` are the places where doors may be shut. The walls must still be bare lines.
    pub fn fill_hollow_walls(&mut self, thresholds: &[Threshold]) {
        let mut hollows = Vec::new();
        for threshold in thresholds {
            let ([from, to], run) = (threshold.ends, threshold.along() * self.frame.pixels(RUN));
            let beside = [[from - run, from], [to, to + run]]
                .map(|ends| self.hollow_at(&Threshold { ends, ..*threshold }));
            let through = self.hollow_at(threshold).filter(|_| beside != [None; 2]);
            hollows.extend(beside.into_iter().flatten().map(|hollow| (hollow, false)));
            hollows.extend(through.map(|hollow| (hollow, true)));
        }
        if hollows.is_empty() {
            return;
        }
        let rooms = self.mask(|cell| cell == Cell::Floor).patches(true);
        let breadths = self.breadths(&rooms);
        let mut are_walls = vec![false; breadths.len()];
        for (hollow, is_through_door) in hollows {
            let room =
                self.frame.index_at(hollow.middle()).map(|index| rooms.of_pixel[index] as usize);
            match room.filter(|&room| room < breadths.len()) {
                Some(room) if self.frame.pixels(breadths[room]) < CROSSING * hollow.depth => {
                    are_walls[room] = true
                }
                // The wall's inside is open to a room, as where its end is not drawn.
                _ if is_through_door => {
                    self.repaint(&hollow, Vec2::new(self.frame.pixels(1.1 * RUN), 0.0), |cell| {
                        if cell == Cell::Floor { Cell::Wall } else { cell }
                    })
                }
                _ => {}
            }
        }
        for (cell, &room) in self.cells.iter_mut().zip(&rooms.of_pixel) {
            if are_walls.get(room as usize) == Some(&true) {
                *cell = Cell::Wall;
            }
        }
    }

    /// The space between a line through a threshold, and a second one beside it.
    fn hollow_at(&self, threshold: &Threshold) -> Option<Opening> {
        let line = |reach: [f32; 2]| {
            let [low, high] = self.wall_through(&Threshold { reach, ..*threshold })??;
            (high - low < LINE).then(|| low.midpoint(high))
        };
        let (near, deepest) = (line(threshold.reach)?, self.frame.pixels(0.75 * THICKEST_WALL));
        let far = [[near - deepest, near - LINE], [near + LINE, near + deepest]]
            .into_iter()
            .filter_map(line)
            .min_by(|a, b| (a - near).abs().total_cmp(&(b - near).abs()))?;
        let jambs = threshold.ends.map(|end| end + threshold.along().perp() * near.midpoint(far));
        Some(Opening { jambs, depth: (far - near).abs() })
            .filter(|hollow| hollow.depth > self.frame.pixels(THINNEST))
    }
}
