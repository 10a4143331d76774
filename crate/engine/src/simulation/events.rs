//! What a run reports: the events of each step, and why it ended.

use glam::Vec2;
use serde::{Deserialize, Serialize};

/// Why a run ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum End {
    /// Everyone got out.
    AllOut,
    /// Every exit that those inside can reach is full.
    ExitsFull,
    /// Nobody was getting any nearer to an exit.
    Stalled,
    /// The scenario's `duration` ran out.
    TimeLimit,
}

impl End {
    pub(crate) const ALL: [Self; 4] =
        [Self::AllOut, Self::ExitsFull, Self::Stalled, Self::TimeLimit];
}

/// The same word as in JSON.
impl std::fmt::Display for End {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(out)
    }
}

/// Something that happened during a step.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Event {
    /// A person appeared.
    Placed {
        /// Theirs until the next step.
        slot: usize,
    },
    /// A person left by an exit.
    Evacuated {
        /// The person.
        id: u32,
        /// The exit's position in the scenario's list.
        exit: usize,
        /// Where they were, m.
        position: Vec2,
    },
    /// An exit's last seat was taken.
    ExitFilled {
        /// The exit's position in the scenario's list.
        exit: usize,
    },
}
