//! The forces on a block of people, and the velocity that they lead to.

use wide::f32x4;

use super::constants::Constants;
use crate::simd::Vec2x4;

/// A force of the form `force − drag · v`, where `v` is the person's *next* velocity.
///
/// Friction is far too stiff to take from the current velocity: a few contacts would overshoot
/// and blow up. Solving for the next one is stable at any pressure.
#[derive(Debug, Clone, Copy, Default)]
pub struct Load {
    /// The part of the force that does not depend on the next velocity, N.
    pub force: Vec2x4,
    /// The sum of all overlaps, m.
    pub squeeze: f32x4,
    /// The symmetric drag matrix, kg/s.
    drag_xx: f32x4,
    drag_xy: f32x4,
    drag_yy: f32x4,
}

impl Load {
    /// Adds compression and sliding friction against something that moves at `other_velocity`.
    /// `overlap` is zero in lanes that do not touch.
    #[inline]
    pub fn add_contact(
        &mut self,
        constants: &Constants,
        normal: Vec2x4,
        overlap: f32x4,
        other_velocity: Vec2x4,
    ) {
        let tangent = normal.perp();
        let drag = tangent * (overlap * constants.friction);
        self.force += normal * (overlap * constants.stiffness) + drag * other_velocity.dot(tangent);
        self.squeeze += overlap;
        self.drag_xx += drag.x * tangent.x;
        self.drag_xy += drag.x * tangent.y;
        self.drag_yy += drag.y * tangent.y;
    }

    /// Adds the driving force and takes one step of semi-implicit Euler, within the limits.
    #[inline]
    pub fn next_velocity(
        &self,
        constants: &Constants,
        velocity: Vec2x4,
        desired: Vec2x4,
    ) -> Vec2x4 {
        let inertia = constants.mass / constants.time_step as f32;
        let driving = (desired - velocity) * (constants.mass / constants.relaxation_time);
        let drag = Vec2x4 {
            x: self.drag_xx * velocity.x + self.drag_xy * velocity.y,
            y: self.drag_xy * velocity.x + self.drag_yy * velocity.y,
        };
        let force = self.force + driving - drag;
        let (xx, xy, yy) = (self.drag_xx + inertia, self.drag_xy, self.drag_yy + inertia);
        // The determinant is at least this; rounding could take it lower under enormous drag.
        let determinant = (xx * yy - xy * xy).fast_max((xx + yy - inertia) * inertia);
        let change = Vec2x4 { x: yy * force.x - xy * force.y, y: xx * force.y - xy * force.x }
            * (1.0 / determinant);
        (velocity + change.clamp_length(constants.max_force / inertia))
            .clamp_length(constants.max_speed)
    }
}
