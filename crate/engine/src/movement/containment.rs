//! Walls as a hard constraint, whatever a model's forces do.

use glam::Vec2;

use crate::context::StepContext;
use crate::numbers::Limited;

/// No force presses a centre closer to a wall than this share of the body's radius.
pub const HARD_CORE: f32 = 0.75;

/// The part of a velocity that neither presses a body's core into a wall nor crosses one.
#[inline]
pub fn contain(
    context: StepContext,
    position: Vec2,
    core: f32,
    mut velocity: Vec2,
    time_step: f32,
) -> Vec2 {
    let walls = context.walls;
    if walls.is_clear_by(position, core + velocity.length() * time_step) {
        return velocity;
    }
    let nearest = walls.nearest(position);
    // The nearer wall comes last, so it has the last word.
    for wall in walls.second_nearest(position, &nearest).into_iter().chain([nearest]) {
        let allowed = (wall.distance - core).at_least(0.0) / time_step;
        velocity += wall.normal * (-velocity.dot(wall.normal) - allowed).at_least(0.0);
    }
    if context.geometry.wall_between(position, position + velocity * time_step) {
        Vec2::ZERO
    } else {
        velocity
    }
}

/// The larger part of a velocity along x or y that [`contain`] allows. In a notch of a slanting
/// wall's pixels, only one of the two faces is found, and any other direction ends in the second.
pub fn slide(
    context: StepContext,
    position: Vec2,
    core: f32,
    velocity: Vec2,
    time_step: f32,
) -> Vec2 {
    let [across, along] =
        [Vec2::X, Vec2::Y].map(|axis| contain(context, position, core, velocity * axis, time_step));
    if across.length_squared() > along.length_squared() { across } else { along }
}
