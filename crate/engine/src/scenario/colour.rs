//! A colour as scenario files write it.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

/// Red, green and blue, written `#rrggbb`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(type = "string"))]
#[serde(try_from = "String", into = "String")]
pub struct Colour(pub [u8; 3]);

impl Colour {
    pub(crate) const BLACK: Self = Self([0; 3]);
    pub(crate) const WHITE: Self = Self([255; 3]);

    /// Lightness from 0 to 255 (ITU-R BT.601).
    pub fn luma(self) -> f32 {
        let [red, green, blue] = self.0.map(f32::from);
        0.299 * red + 0.587 * green + 0.114 * blue
    }

    /// The largest difference in any channel.
    pub(crate) fn difference(self, other: Self) -> u8 {
        (0..3).map(|channel| self.0[channel].abs_diff(other.0[channel])).max().unwrap_or_default()
    }

    pub(crate) fn is_grey(self) -> bool {
        let [red, green, blue] = self.0;
        red.max(green).max(blue) - red.min(green).min(blue) <= 32
    }

    pub(crate) fn is_near_black(self) -> bool {
        self.difference(Self::BLACK) <= 64
    }

    pub(crate) fn is_near_white(self) -> bool {
        self.difference(Self::WHITE) <= 20
    }

    pub(crate) fn looks_like_wall(self) -> bool {
        self.difference(Self::BLACK) <= 90 || (self.is_grey() && self.luma() < 150.0)
    }

    /// Whether the colour is vivid enough to mark a zone or an exit.
    pub(crate) fn is_marker(self) -> bool {
        !self.is_grey() && !self.looks_like_wall()
    }
}

impl FromStr for Colour {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let digits = text.trim().trim_start_matches('#');
        match u32::from_str_radix(digits, 16).map(u32::to_be_bytes) {
            Ok([_, red, green, blue]) if digits.len() == 6 && !digits.starts_with('+') => {
                Ok(Self([red, green, blue]))
            }
            _ => Err(format!("\"{text}\" is not a colour; write it like \"#ff00ff\"")),
        }
    }
}

impl TryFrom<String> for Colour {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Colour> for String {
    fn from(colour: Colour) -> Self {
        colour.to_string()
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(out, "#{red:02x}{green:02x}{blue:02x}")
    }
}
