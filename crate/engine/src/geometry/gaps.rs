//! Finds the openings that are too narrow for a body.

use glam::Vec2;

use super::clearance::{Clearance, NO_ANCHOR, Widths};
use crate::geometry::Grid;

/// The most gaps that are reported. That is enough for a real plan; a noisy scan could have
/// millions.
const MOST_GAPS: usize = 400;

/// An opening between two places where a body fits, which it cannot pass.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct NarrowGap {
    /// The position of the gap on the sheet, m.
    pub position: Vec2,
    /// The clear width of the gap, m.
    pub width: f32,
}

/// Finds the gaps that a body cannot pass. In such a gap, and nowhere else, neighbouring cells find
/// room in opposite directions.
pub fn find(grid: Grid, widths: &Widths, clearance: &Clearance) -> Vec<NarrowGap> {
    let way_to_room = |index: usize| {
        let anchor = Some(clearance.anchors[index]).filter(|&anchor| anchor != NO_ANCHOR)?;
        Some((grid.cell(anchor as usize) - grid.cell(index)).as_vec2().normalize_or_zero())
    };
    let mut gaps: Vec<NarrowGap> = Vec::new();
    grid.for_each_index(|index| {
        if clearance.admits(index) || gaps.len() == MOST_GAPS {
            return;
        }
        let Some(way) = way_to_room(index) else { return };
        let divides = |side: usize| way_to_room(side).is_some_and(|other| other.dot(way) < -0.5);
        let is_between_room =
            |step: usize| clearance.admits(index - step) && clearance.admits(index + step);
        if ![1, grid.stride()]
            .into_iter()
            .any(|step| divides(index + step) || is_between_room(step))
        {
            return;
        }
        let found = NarrowGap { position: grid.centre(index), width: 2.0 * widths.fit(index) };
        match gaps
            .iter()
            .rposition(|gap| gap.position.distance(found.position) < 2.0 * clearance.radius)
        {
            Some(same) if gaps[same].width < found.width => gaps[same] = found,

            None => gaps.push(found),
            Some(_) => {}
        }
    });
    gaps
}
