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

/// The bit that tells a spot from an exit.
const SPOT: u32 = 1 << 31;

impl Word for Goal {
    #[inline]
    fn to_word(self) -> u32 {
        match self {
            Self::None => 0,
            Self::Search => 1,
            Self::Exit(exit) => exit as u32 + 2,
            Self::Spot(cell) => cell as u32 | SPOT,
        }
    }

    #[inline]
    fn from_word(word: u32) -> Self {
        match word {
            0 => Self::None,
            1 => Self::Search,
            SPOT.. => Self::Spot((word - SPOT) as usize),
            _ => Self::Exit(word as usize - 2),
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
