//! What a step reports to those who record the run.

use glam::Vec2;

/// Something that happened during a step, as opposed to an event that a scenario schedules.
///
/// A `slot` holds until the next step, and an `exit` is a position in the scenario's list.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Occurrence {
    /// A person appeared.
    Placed { slot: usize },
    /// A person left by an exit, from a `position` on the sheet, m. Their slot can still be read.
    Evacuated { slot: usize, id: u32, exit: usize, position: Vec2 },
    /// A person who had left stepped back from a boat that was lost.
    Disembarked { slot: usize, exit: usize },
    /// A person reached an area. `assembles` says whether it is their station.
    Arrived { id: u32, area: usize, assembles: bool },
    /// A sweeper cut short the pre-movement time of the person in a slot.
    Woken { slot: usize },
    /// A person was incapacitated.
    Fell { id: u32 },
    /// A rider stepped off, having walked this `length` where the plan did not show them, m.
    Landed { slot: usize, length: f32 },
    /// A hazard or a command closed an exit.
    ExitShut { exit: usize },
    /// An exit's last seat was taken.
    ExitFilled { exit: usize },
}
