//! Makes doubtful doors of the openings that have no swing, so that none is shut without a word.

use glam::Vec2;
use muster_plan::{Opening, Patches};

use super::{Cell, Evidence, Storey, Threshold};

/// A smaller patch beside such an opening is a shaft or a fitting, m².
const SMALLEST_SPACE: f64 = 1.5;
/// The doubt about a floor whose windows may be doors.
pub const LIKE_A_WINDOW: &str = "no layer tells doors from windows, so what is drawn like a window is shut. It may be a sliding door";

/// What is drawn in such an opening.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Swingless {
    /// Panels on several tracks.
    Overlapping,
    /// Only something as thin as a panel, between two jambs.
    Thin,
    /// Lines of another pen than the wall's, as those of a sill or a lintel are.
    Sill,
    /// Any other lines between the faces of the wall, as those of a window are.
    Panes,
}

/// One that parts two spaces.
struct Found {
    opening: Opening,
    /// The door that was made of its gap, unless its lines were taken for wall.
    door: Option<usize>,
    kind: Swingless,
    evidence: Evidence,
    is_outer: bool,
}

impl Storey {
    /// The outside must be known. Of several in one place, the first counts. `clear_part` gives the part of an
    /// opening that its panels can leave open.
    pub fn add_swingless(
        &mut self,
        places: impl Iterator<Item = (Threshold, Swingless)>,
        clear_part: impl Fn(&Opening) -> Opening,
    ) {
        let rooms = self.mask(|cell| cell == Cell::Floor).patches(true);
        let (mut all, mut is_taken) = (Vec::new(), self.frame.mask());
        let mut like_windows = Vec::new();
        for (threshold, kind) in places {
            let Some(found) = self.swingless_at(&threshold, kind, &rooms) else { continue };
            if kind == Swingless::Panes || (kind == Swingless::Sill && found.is_outer) {
                like_windows.push(found.opening.middle());
                continue;
            }
            if !is_taken.has(found.opening.middle()) {
                let mark = |index: usize| is_taken.pixels[index] = true;
                found.opening.each_pixel(&self.strokes, Vec2::splat(2.0), mark);
                all.push(found);
            }
        }
        let is_left = |&middle: &Vec2| !is_taken.has(middle);
        self.doubts.extend(like_windows.iter().any(is_left).then_some(LIKE_A_WINDOW));
        for Found { opening, door, kind, evidence, is_outer } in all {
            let is_whole = is_outer || kind == Swingless::Sill;
            let clear = if is_whole { opening } else { clear_part(&opening) };
            door.into_iter().for_each(|number| self.remove_door(number, Cell::Glass));
            if clear != opening {
                let fixed = |cell| if cell == Cell::Floor { Cell::Glass } else { cell };
                self.repaint(&opening, Vec2::ZERO, fixed);
            }
            self.add_over_wall(clear, evidence, is_outer);
        }
    }

    /// Takes no wall away, so that the door changes nothing while it is shut.
    fn add_over_wall(&mut self, opening: Opening, evidence: Evidence, is_outer: bool) {
        let Ok(number) = u16::try_from(self.doors.len()) else { return };
        let opening = opening.in_whole_pixels();
        self.add_opening(opening, evidence, |cell| !matches!(cell, Cell::Door(_)));
        self.doors[usize::from(number)].is_outer = is_outer;
        // What is left of the lines across it would shut the door.
        self.repaint(&opening, Vec2::new(0.0, 1.5), |cell| {
            if cell.is_solid() { Cell::Door(number) } else { cell }
        });
    }

    fn swingless_at(
        &self,
        threshold: &Threshold,
        kind: Swingless,
        rooms: &Patches<bool>,
    ) -> Option<Found> {
        // The niche beside a panel that was taken for wall may have passed for a doorway.
        let is_niche = |&number: &usize| {
            let door = self.doors[number];
            door.evidence == Evidence::Gap && !door.is_outer && kind == Swingless::Panes
        };
        if let Some(number) = self.door_on(threshold).filter(|number| !is_niche(number)) {
            let door = self.doors[number];
            let evidence = match (door.evidence, kind) {
                (Evidence::Lines, Swingless::Overlapping | Swingless::Thin) => Evidence::Swingless,
                // The panels are drawn partly open, and never leave all of the gap.
                (Evidence::Gap, Swingless::Overlapping) if !door.is_outer => Evidence::Gap,
                _ => return None,
            };
            let (opening, is_outer) = (door.opening, door.is_outer);
            return Some(Found { opening, door: Some(number), kind, evidence, is_outer });
        }
        let (opening, _) = self.doorway(threshold);
        let [one, other] = self.spaces_beside(&opening, rooms);
        let spaces = [one?, other?];
        let is_outer = spaces.contains(&None);
        let is_roomy = |&room: &usize| self.frame.area(rooms.list[room].pixels) >= SMALLEST_SPACE;
        // An inner one may be opened, and so must reach through its wall.
        let is_fit = is_outer
            || kind == Swingless::Panes
            || self.wall_through(threshold).flatten().is_some();
        let is_wanted = is_fit && one != other && spaces.iter().flatten().all(is_roomy);
        is_wanted.then_some(Found {
            opening,
            door: None,
            kind,
            evidence: Evidence::Swingless,
            is_outer,
        })
    }

    fn door_on(&self, Threshold { ends: [from, to], reach }: &Threshold) -> Option<usize> {
        let across = (*to - *from).normalize_or(Vec2::X).perp();
        let offsets = (reach[0] as i32..=reach[1] as i32).map(|off| across * off as f32);
        let mut points =
            offsets.flat_map(|off| [0.5, 0.25, 0.75].map(|share| from.lerp(*to, share) + off));
        points.find_map(|point| match self.at(point) {
            Cell::Door(number) => Some(usize::from(number)),
            _ => None,
        })
    }
}
