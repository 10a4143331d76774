//! The path along one leg, as points.

use glam::Vec2;

use super::Router;

/// A leg has been walked when so little is left of it, m.
const ARRIVED: f32 = 0.3;
/// The longest stride, m. Near a wall, strides are no longer than the distance from it.
const STRIDE: f32 = 0.8;

impl Router {
    /// The smallest body's path from a position to about the end of a leg on a floor, and a little beyond. `None` if
    /// the leg cannot be walked from there.
    pub(crate) fn path_along(&self, leg: usize, mut position: Vec2) -> Option<Vec<Vec2>> {
        let least = self.geometry().grid.cell_size.min(STRIDE / 8.0);
        let mut left = self.left_of_leg(leg, 0.0, position)?;
        let (mut path, mut allowance, mut heading) = (vec![position], 2.0 * left, Vec2::ZERO);
        while left > ARRIVED && allowance > 0.0 {
            let stride =
                self.walls().nearest(position).distance.min(left / 2.0).clamp(least, STRIDE);
            heading = self.direction(leg, 0.0, position);
            let next = position + heading * stride;
            let Some(still_left) = self.left_of_leg(leg, 0.0, next).filter(|_| next != position)
            else {
                break;
            };
            (position, left, allowance) = (next, still_left, allowance - stride);
            path.push(position);
        }
        // The goal may begin in the very doorway that leads to it.
        path.extend([0.5, 1.0, 1.5].map(|share| position + heading * (share * ARRIVED)));
        Some(path)
    }
}
