//! Understands a floor as a building: its walls, openings, rooms and outside.
//!
//! It serves Muster's engine and importers, and may change in any release. It knows no file format and no scenario. It is given masks, and its lengths are in their
//! pixels, from the top-left corner. An *opening* is any gap in a wall: a doorway or a window.

pub mod backdrop;
mod contours;
pub mod drawing;
mod gaps;
mod layout;
mod mask;
mod opening;
mod patches;
pub mod room_shapes;

pub use contours::{Contour, Edge};
pub use layout::{Layout, Surface, THICKEST_WALL, openings_in};
pub use mask::{Mask, STEP, quantile};
pub use opening::Opening;
pub use patches::{Patch, Patches};

/// The unit vector that is turned from the x axis towards the y axis by an angle, rad. It is the same on
/// every machine.
#[inline]
pub fn direction_at(angle: f32) -> glam::Vec2 {
    let (sine, cosine) = libm::sincosf(angle);
    glam::Vec2::new(cosine, sine)
}
