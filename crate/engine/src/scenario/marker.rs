//! How a scenario points at a part of its picture.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Colour, Exit, Spawn};

/// A palette index or a colour.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(untagged, expecting = "expected a palette index, or a colour like \"#000000\"")]
pub enum Marker {
    /// Every pixel with this index.
    Index(u16),
    /// Every pixel of this colour.
    Colour(Colour),
}

impl Marker {
    pub(crate) fn index(self) -> Option<u16> {
        if let Self::Index(index) = self { Some(index) } else { None }
    }

    pub(crate) fn colour(self) -> Option<Colour> {
        if let Self::Colour(colour) = self { Some(colour) } else { None }
    }

    pub(crate) fn matches(self, index: usize, colour: Colour) -> bool {
        self.index().map(usize::from) == Some(index) || self.colour() == Some(colour)
    }

    /// Validation has made sure that exactly one is given.
    fn of(index: Option<u16>, colour: Option<Colour>) -> Self {
        colour.map_or(Self::Index(index.unwrap_or_default()), Self::Colour)
    }
}

impl Spawn {
    pub(crate) fn marker(&self) -> Marker {
        Marker::of(self.index, self.colour)
    }
}

impl Exit {
    pub(crate) fn marker(&self) -> Marker {
        Marker::of(self.index, self.colour)
    }
}

impl fmt::Display for Marker {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Index(index) => write!(out, "palette index {index}"),
            Self::Colour(colour) => write!(out, "the colour {colour}"),
        }
    }
}
