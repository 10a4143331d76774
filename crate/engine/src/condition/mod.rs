//! What happens to people besides moving: injury and panic.

mod injury;
mod panic;

pub use injury::Injuries;
pub use panic::Panic;
