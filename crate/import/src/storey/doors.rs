//! Fits doors into their walls.

use std::ops::Range;

use glam::Vec2;
use muster_plan::{Opening, THICKEST_WALL};

use super::{Cell, Door, Evidence, Storey};

/// A wall is looked for so far beyond the end of a leaf, m. The gap up to it is closed.
const FRAMES: [f32; 6] = [0.03, 0.08, 0.15, 0.25, 0.35, 0.48];
/// A wall that is nearer is the door's jamb, m.
const WIDEST_FRAME: f32 = 0.3;
/// Floor reaches at most so far into the open end of a wall, m.
const HOLLOW_END: f32 = 0.15;
/// The depth of a door that stands in no wall, m.
const USUAL_DEPTH: f32 = 0.1;
/// A sliding door of such a width may have fixed panels, m. A narrower one is a single panel, and a wider one a gate.
pub const PARTLY_FIXED: Range<f64> = 1.15..4.05;
/// The doubt about a floor that has a revolving door.
pub const REVOLVING: &str = "a revolving door is shut, since few people pass one. Draw a doorway there if its wings fold away";

/// The line on which a door stands when it is shut, in pixels.
#[derive(Debug, Clone, Copy)]
pub struct Threshold {
    pub ends: [Vec2; 2],
    /// How far before and behind the line its wall may start, in pixels along the perpendicular.
    pub reach: [f32; 2],
}

/// The wall at one end of a threshold, in pixels.
#[derive(Clone, Copy)]
struct Jamb {
    /// How far beyond the end the wall starts, and from where it is solid.
    off: f32,
    solid: f32,
    /// As [`Storey::faces`] gives them.
    faces: Option<[f32; 2]>,
}

fn thickness([low, high]: &[f32; 2]) -> f32 {
    high - low
}

impl Threshold {
    pub(super) fn along(&self) -> Vec2 {
        (self.ends[1] - self.ends[0]).normalize_or(Vec2::X)
    }
}

impl Storey {
    /// The two faces of the wall that is nearest to a point on a threshold. They are `None` for a wall that
    /// runs off sideways.
    fn faces(&self, point: Vec2, threshold: &Threshold) -> Option<Option<[f32; 2]>> {
        const STRIDE: f32 = 0.25;
        let across = threshold.along().perp();
        let is_solid = |off: f32| self.at(point + across * off).is_solid();
        let [before, behind] = threshold.reach;
        let offsets = (0..=(behind.max(-before) / STRIDE) as usize)
            .flat_map(|steps| [1.0, -1.0].map(|side| side * STRIDE * steps as f32));
        let start =
            offsets.filter(|off| (before..=behind).contains(off)).find(|&off| is_solid(off))?;
        let most = self.frame.pixels(THICKEST_WALL);
        let [low, high] = [-STRIDE, STRIDE].map(|stride| {
            let steps = (1..=(most / STRIDE) as usize)
                .find(|&steps| !is_solid(start + stride * steps as f32));
            steps.map(|steps| start + stride * (steps as f32 - 0.5))
        });
        Some(low.zip(high).map(<[f32; 2]>::from).filter(|[low, high]| high - low < 0.75 * most))
    }

    fn jambs(&self, threshold: &Threshold) -> [Option<Jamb>; 2] {
        [(0, -1.0), (1, 1.0)].map(|(end, outwards)| {
            let faces_at = |off: f32| {
                self.faces(threshold.ends[end] + threshold.along() * (outwards * off), threshold)
            };
            let (off, faces) = FRAMES
                .iter()
                .map(|&frame| self.frame.pixels(frame).max(0.6))
                .find_map(|off| Some((off, faces_at(off)?)))?;
            // A wall whose end is not drawn is hollow there.
            let further = off + self.frame.pixels(HOLLOW_END);
            let whole = faces
                .zip(faces_at(further).flatten())
                .filter(|(end, whole)| thickness(whole) > 2.0 * thickness(end));
            Some(whole.map_or(Jamb { off, solid: off, faces }, |(_, whole)| Jamb {
                off,
                solid: further,
                faces: Some(whole),
            }))
        })
    }

    /// Whether there is a wall at each end of a threshold.
    pub fn has_jambs(&self, threshold: &Threshold) -> [bool; 2] {
        self.jambs(threshold)
            .map(|jamb| jamb.is_some_and(|jamb| jamb.off < self.frame.pixels(WIDEST_FRAME)))
    }

    /// The faces of a wall that is drawn through a threshold, if one is.
    pub fn wall_through(&self, threshold: &Threshold) -> Option<Option<[f32; 2]>> {
        let found = [0.3, 0.5, 0.7].map(|share| {
            // A look across a slanting line may slip between two of its pixels.
            let point = threshold.ends[0].lerp(threshold.ends[1], share);
            [0.0, 0.5]
                .into_iter()
                .find_map(|off| self.faces(point + threshold.along() * off, threshold))
        });
        let thinnest = found.into_iter().collect::<Option<Vec<_>>>()?.into_iter().flatten();
        Some(thinnest.min_by(|a, b| thickness(a).total_cmp(&thickness(b))))
    }

    /// Whether more than a sill is drawn through a threshold.
    pub fn is_wall_whole(&self, threshold: &Threshold) -> bool {
        let jambs = self.jambs(threshold).into_iter().flatten().filter_map(|jamb| jamb.faces);
        let beside = jambs.map(|faces| thickness(&faces)).reduce(f32::min).unwrap_or(0.0);
        self.wall_through(threshold)
            .is_some_and(|faces| faces.is_none_or(|faces| thickness(&faces) + 1.0 > 0.6 * beside))
    }

    /// Whether the wall through a threshold goes on as thick beyond one of its ends.
    pub fn is_wall_even(&self, threshold: &Threshold) -> bool {
        let Some(through) = self.wall_through(threshold).flatten() else { return false };
        let stride = threshold.along() * self.frame.pixels(1.0);
        [threshold.ends[0] - stride, threshold.ends[1] + stride].into_iter().any(|point| {
            self.faces(point, threshold)
                .flatten()
                .is_some_and(|faces| (0..2).all(|face| (faces[face] - through[face]).abs() < 2.0))
        })
    }

    /// The rectangle that a door takes out of its wall, and how far beyond each end its frame reaches.
    pub fn doorway(&self, threshold: &Threshold) -> (Opening, [f32; 2]) {
        let (jambs, along) = (self.jambs(threshold), threshold.along());
        let through = self.wall_through(threshold);
        let beside = jambs
            .iter()
            .flatten()
            .filter_map(|jamb| jamb.faces)
            .min_by(|a, b| thickness(a).total_cmp(&thickness(b)));
        let usual = [-0.5, 0.5].map(|side| side * self.frame.pixels(USUAL_DEPTH));
        let [low, high] = through
            .flatten()
            .into_iter()
            .chain(beside)
            .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
            .unwrap_or(usual);
        let mut ends = threshold.ends.map(|end| end + along.perp() * low.midpoint(high));
        // A leaf may be wider than the gap that it shuts.
        let (middle, half) = (ends[0].midpoint(ends[1]), ends[0].distance(ends[1]) / 2.0);
        for (end, outwards) in ends.iter_mut().zip([-along, along]).filter(|_| through.is_none()) {
            let gone = (0..(4.0 * half) as usize).map(|quarters| quarters as f32 / 4.0);
            let clear = gone
                .into_iter()
                .find(|&gone| self.at(middle + outwards * (gone + 0.125)).is_solid());
            *end = middle + outwards * clear.filter(|&clear| clear > 0.7 * half).unwrap_or(half);
        }
        let opening = Opening { jambs: ends, depth: (high - low).max(1.0) };
        (opening, jambs.map(|jamb| jamb.map_or(0.0, |jamb| jamb.solid)))
    }

    /// Cuts a door through whatever is drawn across it, and closes the cracks beside it.
    pub fn add_door(&mut self, threshold: &Threshold, evidence: Evidence) {
        let (opening, [before, after]) = self.doorway(threshold);
        let along = opening.along();
        let is_taken = |share: &f32| {
            let point = opening.jambs[0].lerp(opening.jambs[1], *share);
            let reach = opening.depth / 2.0 + 1.0;
            [-reach, 0.0, reach]
                .iter()
                .any(|&off| matches!(self.at(point + along.perp() * off), Cell::Door(_)))
        };
        if [0.3, 0.5, 0.7].iter().any(is_taken) {
            return;
        }
        let framed = Opening {
            jambs: [opening.jambs[0] - along * before, opening.jambs[1] + along * after],
            ..opening
        };
        self.repaint(&framed, Vec2::new(1.0, 0.25), |cell| {
            if cell == Cell::Floor { Cell::Wall } else { cell }
        });
        // What is left of the faces of a wall that was drawn through would shut the door.
        self.repaint(&opening, Vec2::new(0.0, 1.5), |cell| {
            if cell.is_solid() { Cell::Floor } else { cell }
        });
        self.add_opening(opening.in_whole_pixels(), evidence, |cell| {
            !matches!(cell, Cell::Door(_))
        });
    }

    /// Makes a door of those pixels of an opening that `is_taken` holds for.
    pub(super) fn add_opening(
        &mut self,
        opening: Opening,
        evidence: Evidence,
        is_taken: impl Fn(Cell) -> bool,
    ) {
        let Ok(number) = u16::try_from(self.doors.len()) else { return };
        self.doors.push(Door { opening, evidence, is_outer: false, is_open: true });
        self.repaint(
            &opening,
            Vec2::ZERO,
            |cell| if is_taken(cell) { Cell::Door(number) } else { cell },
        );
        self.repaint(&opening, Vec2::new(1.5, 0.0), |cell| {
            if cell == Cell::Floor { Cell::Door(number) } else { cell }
        });
    }

    /// Makes a door plain floor, or whatever else.
    pub(super) fn remove_door(&mut self, number: usize, cell: Cell) {
        let opening = self.doors[number].opening;
        self.repaint(&opening, Vec2::splat(2.0), |own| {
            if own == Cell::Door(number as u16) { cell } else { own }
        });
    }

    /// Whether a door still has pixels.
    pub fn has_door(&self, number: usize) -> bool {
        let opening = self.doors[number].opening;
        let on_middle_line = opening.sides(-opening.depth / 2.0)[0];
        on_middle_line.iter().any(|&point| self.at(point) == Cell::Door(number as u16))
    }
}
