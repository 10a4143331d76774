//! Smoke, gases and heat: read from FDS or given by hand, laid on the plan, and what they do to people.
//!
//! Muster reads a fire, and does not compute one. The *fire's clock* counts from ignition, and a run starts at the
//! alarm.

mod air;
mod conditions;
mod data;
pub mod fds;
mod laws;
mod stored;

pub use air::{Air, Availability, Setting};
pub use conditions::{Conditions, Quantity};
pub use data::{FireData, Height};
pub use laws::{CLEAR, SOURCES};
pub use stored::{EXTENSION, is_stored};
