//! Moves the floors from the sheet, where they lie in one column, to their places side by side.

use muster::internal::{Vec2, vec2};
use serde::Deserialize;

use super::Stroke;

/// One floor with the margin round it.
#[derive(Debug, Clone, Copy, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Pane {
    /// The left, top, right and bottom on the sheet, m.
    bounds: [f32; 4],
    /// What is added to a position in it before the camera's transform, m.
    shift: [f32; 2],
}

/// A pane for each floor, from the lowest. Without any, the sheet is shown as it lies.
#[derive(Clone, Copy)]
pub struct Panes<'a>(pub &'a [Pane]);

/// A rectangle of the sheet, and how far it is moved, m.
pub struct Piece {
    pub min: Vec2,
    pub max: Vec2,
    pub shift: Vec2,
}

impl Panes<'_> {
    #[inline]
    pub fn shift_at(self, position: Vec2) -> Vec2 {
        let floor = self.0.partition_point(|pane| pane.bounds[1] > position.y);
        self.0.get(floor).or(self.0.last()).map_or(Vec2::ZERO, |pane| pane.shift.into())
    }

    /// A stroke moves whole, so that none is stretched from one pane to another.
    pub fn move_strokes(self, strokes: &mut [Stroke]) {
        for Stroke { ends, .. } in strokes.iter_mut().take_while(|_| !self.0.is_empty()) {
            let [from, to] = [vec2(ends[0], ends[1]), vec2(ends[2], ends[3])];
            let shift = self.shift_at(from.midpoint(to));
            *ends = [from.x + shift.x, from.y + shift.y, to.x + shift.x, to.y + shift.y];
        }
    }

    /// The pieces that a rectangle over the sheet is cut into.
    pub fn pieces(self, min: Vec2, size: Vec2) -> Vec<Piece> {
        let max = min + size;
        if self.0.is_empty() {
            return vec![Piece { min, max, shift: Vec2::ZERO }];
        }
        let piece = |&Pane { bounds: [left, top, right, bottom], shift }: &Pane| Piece {
            min: vec2(left, top).clamp(min, max),
            max: vec2(right, bottom).clamp(min, max),
            shift: shift.into(),
        };
        self.0.iter().map(piece).collect()
    }
}
