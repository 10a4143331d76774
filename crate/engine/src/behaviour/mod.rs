//! What people decide. The strategic level chooses their goals. The tactical level turns a goal
//! into a desired velocity, which a movement model then tries to reach.

mod congestion;
mod crowd_map;
mod exit_choice;
mod merging;
mod panic;
mod steering;
mod wandering;

pub use congestion::Congestion;
pub use crowd_map::CrowdMap;
pub use exit_choice::{ChoiceScratch, ExitChoice, NewsCircle};
pub use merging::Merging;
pub use panic::Panic;
pub use steering::{Steering, is_barred_by_hazard};
