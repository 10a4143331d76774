//! The colours of a drawn building that have no role of their own, and are told by their value.

/// Floor that shows a drawing's lettering and furniture.
pub const THIN_STROKES: [u8; 3] = [200, 200, 200];
/// Wall that is a window.
pub const WINDOW: [u8; 3] = [96, 170, 230];
/// Wall that is the outside of the building, where nobody walks.
pub const OUTSIDE: [u8; 3] = [238, 238, 234];
/// The strokes that are drawn there.
pub const OUTSIDE_STROKES: [u8; 3] = [190, 190, 186];
