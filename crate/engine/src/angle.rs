//! Angles that are the same on every machine, which those of the standard library are not.

use glam::Vec2;

/// The unit vector that is turned from the x axis towards the y axis by an angle, rad.
#[inline]
pub fn direction_at(angle: f32) -> Vec2 {
    let (sine, cosine) = libm::sincosf(angle);
    Vec2::new(cosine, sine)
}
