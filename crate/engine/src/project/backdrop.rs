//! The colours of [`muster_plan::backdrop`], as a scenario has them.

use muster_plan::backdrop;

use crate::scenario::Colour;

/// Floor that shows a drawing's lettering and furniture.
pub const THIN_STROKES: Colour = Colour(backdrop::THIN_STROKES);
/// Wall that is a window.
pub const WINDOW: Colour = Colour(backdrop::WINDOW);
/// Wall that is the outside of the building, where nobody walks.
pub const OUTSIDE: Colour = Colour(backdrop::OUTSIDE);
/// The strokes that are drawn there.
pub const OUTSIDE_STROKES: Colour = Colour(backdrop::OUTSIDE_STROKES);

/// Whether wall of this colour is the outside.
pub fn is_outside(colour: Colour) -> bool {
    colour == OUTSIDE || colour == OUTSIDE_STROKES
}
