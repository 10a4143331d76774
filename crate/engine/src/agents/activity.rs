//! What a person is doing, and how that and their goal are stored in a column.

use super::columns::Word;
use crate::routing::Goal;

/// What a person is doing at one moment.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Activity {
    /// The person's pre-movement time is not yet over.
    Waiting,
    /// The person is free to walk towards their goal, if they have one.
    Walking,
    /// A facility carries the person, as a queue stair does.
    Riding,
    /// The person has fallen, and stays where they are as an obstacle.
    Incapacitated,
}

/// The part of an [`Activity`] that does not follow from the clock.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Mobility {
    OnFoot,
    Riding,
    Incapacitated,
}

/// What a person's journey asks of them now. Without a journey, everyone leaves.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Intent {
    /// Leave by any exit.
    Leave,
    /// Leave by one of a set of exits, which is a position in the itineraries' list of sets.
    LeaveBy(usize),
    /// Walk to an exit, without taking it.
    Escort(usize),
    /// Walk to an area.
    Reach(usize),
    /// Walk to a point: a place to stand, or a room to search.
    Approach,
    /// Stand.
    Stay,
}

impl Intent {
    /// Whether the person's goal is an exit, which exit choice then gives.
    #[inline]
    pub fn wants_exit(self) -> bool {
        matches!(self, Self::Leave | Self::LeaveBy(_) | Self::Escort(_))
    }
}

/// What a person on the automaton's grid does besides walking the shortest way.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Manoeuvre {
    /// The person is down for some steps.
    Stumbled = 1,
    /// The person is going round a queue.
    Detouring = 2,
}

impl Word for Mobility {
    #[inline]
    fn to_word(self) -> u32 {
        self as u32
    }

    #[inline]
    fn from_word(word: u32) -> Self {
        match word {
            0 => Self::OnFoot,
            1 => Self::Riding,
            _ => Self::Incapacitated,
        }
    }
}

/// The first words of the goals that are no exits.
const WAYPOINT: u32 = 1 << 29;
const AREA: u32 = 1 << 30;
const SPOT: u32 = 1 << 31;

impl Word for Goal {
    #[inline]
    fn to_word(self) -> u32 {
        match self {
            Self::None => 0,
            Self::Search => 1,
            Self::Exit(exit) => exit as u32 + 2,
            Self::Spot(cell) => cell as u32 | SPOT,
            Self::Area(area) => area as u32 | AREA,
            Self::Waypoint => WAYPOINT,
        }
    }

    #[inline]
    fn from_word(word: u32) -> Self {
        match word {
            0 => Self::None,
            1 => Self::Search,
            SPOT.. => Self::Spot((word - SPOT) as usize),
            AREA.. => Self::Area((word - AREA) as usize),
            WAYPOINT => Self::Waypoint,
            _ => Self::Exit(word as usize - 2),
        }
    }
}

impl Word for Intent {
    #[inline]
    fn to_word(self) -> u32 {
        let (kind, position) = match self {
            Self::Leave => (0, 0),
            Self::LeaveBy(exits) => (1, exits),
            Self::Escort(exit) => (2, exit),
            Self::Reach(area) => (3, area),
            Self::Approach => (4, 0),
            Self::Stay => (5, 0),
        };
        (position as u32) << 3 | kind
    }

    #[inline]
    fn from_word(word: u32) -> Self {
        let position = word as usize >> 3;
        match word & 7 {
            0 => Self::Leave,
            1 => Self::LeaveBy(position),
            2 => Self::Escort(position),
            3 => Self::Reach(position),
            4 => Self::Approach,
            _ => Self::Stay,
        }
    }
}

/// A position in some list, if there is one.
impl Word for Option<usize> {
    #[inline]
    fn to_word(self) -> u32 {
        self.map_or(0, |position| position as u32 + 1)
    }

    #[inline]
    fn from_word(word: u32) -> Self {
        (word as usize).checked_sub(1)
    }
}
