//! What a run reports: the events of each step, and why it ended.

use glam::Vec2;
use serde::{Deserialize, Serialize};

/// Why a run ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum End {
    /// Everyone got out, but for any who fell.
    AllOut,
    /// Every exit that those inside can reach is full or closed.
    ExitsFull,
    /// Nobody was getting any nearer to an exit.
    Stalled,
    /// The scenario's `duration` ran out.
    TimeLimit,
    /// As many were out as the scenario's `stop_after`.
    CountReached,
}

impl End {
    pub(crate) const ALL: [Self; 5] =
        [Self::AllOut, Self::ExitsFull, Self::Stalled, Self::TimeLimit, Self::CountReached];

    /// Whether the run's time is an evacuation time.
    pub(crate) fn is_complete(self) -> bool {
        matches!(self, Self::AllOut | Self::CountReached)
    }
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
        /// The slot that they have left.
        slot: usize,
        /// The person.
        id: u32,
        /// The exit's position in the scenario's list.
        exit: usize,
        /// Where they were, m.
        position: Vec2,
    },
    /// A person fell.
    Fell {
        /// The person.
        id: u32,
    },
    /// A person stepped off a stair.
    Landed {
        /// Theirs until the next step.
        slot: usize,
        /// Of the flight, m.
        length: f32,
    },
    /// A danger or an event closed an exit.
    ExitShut {
        /// The exit's position in the scenario's list.
        exit: usize,
    },
    /// An exit's last seat was taken.
    ExitFilled {
        /// The exit's position in the scenario's list.
        exit: usize,
    },
}
