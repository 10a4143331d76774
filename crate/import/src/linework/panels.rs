//! Finds the fixed panels beside a door that swings.

use super::drawing::{Drawing, Line};
use crate::Role;
use crate::frame::Bounds;
use crate::storey::{Cell, Storey, Threshold};

/// A panel starts within the first of these of its door, and lies within the second of its line, m.
const PLAY: [f64; 2] = [0.2, 0.25];
/// A shorter line is a frame, m.
const NARROWEST: f64 = 0.2;
/// A line whose middle is this near to that of a door is its sill, m.
const SILL: f32 = 0.3;

impl Drawing<'_> {
    /// Makes glass of the lines that go on from the ends of some `shut` doors, where no wall does.
    pub fn fix_panels(&self, storey: &mut Storey, shut: &[Threshold]) {
        let frame = storey.frame;
        let is_sill = |line: &Line| {
            let middle = frame.at(line.middle());
            shut.iter().any(|door| {
                middle.distance(door.ends[0].midpoint(door.ends[1])) < frame.pixels(SILL)
            })
        };
        for threshold in shut {
            let has_jambs = storey.has_jambs(threshold);
            for end in (0..2).filter(|&end| !has_jambs[end]) {
                let lines = self.lines_beyond(storey, threshold, end).filter(|line| !is_sill(line));
                let (mut panel, others): (Vec<&Line>, Vec<&Line>) =
                    lines.partition(|line| self.roles[line.layer] == Role::Door);
                // Where no name tells, it takes the panel's two faces, and a wall at the door's other end.
                let unnamed =
                    Vec::from_iter(others.into_iter().filter(|line| !self.are_named[line.layer]));
                if unnamed.len() >= 2 && has_jambs[1 - end] {
                    panel.extend(unnamed);
                }
                for line in panel {
                    frame.line(line.ends, |index, _| storey.cells[index] = Cell::Glass);
                }
            }
        }
    }

    /// The lines that go on from one end of a threshold.
    fn lines_beyond(
        &self,
        storey: &Storey,
        threshold: &Threshold,
        end: usize,
    ) -> impl Iterator<Item = &Line> {
        let ends = threshold.ends.map(|end| storey.frame.point_at(end));
        let (from, outwards) = (ends[end], (ends[end] - ends[1 - end]).normalize());
        let near = self.lines_near(Bounds::of([from]).grown(self.units(PLAY[1])));
        near.into_iter().map(|line| &self.lines[line]).filter(move |line| {
            let [one, other] = line.ends.map(|own| (own - from).dot(outwards) * self.unit);
            line.swing.is_none()
                && line.along().perp_dot(outwards).abs() < 0.05
                && (line.middle() - from).perp_dot(outwards).abs() < self.units(PLAY[1])
                && one.min(other).abs() < PLAY[0]
                && one.max(other) > NARROWEST
        })
    }
}
