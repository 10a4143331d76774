//! What Muster's engine and its importers both need to know of a file. It may change in any release.

mod format;
mod text;

pub use format::Format;
pub use text::{ILLEGIBLE, letters};
