//! What an imported plan remembers of its files, so that a new revision of them can take their place.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// The files that a plan was imported from. Positions are in their coordinates and units.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields = nullable))]
#[serde(default, deny_unknown_fields)]
pub struct Source {
    /// The files' names.
    pub files: Vec<String>,
    /// The bottom-left corner of the first floor's picture.
    pub origin: [f64; 2],
    /// The side of a pixel.
    pub pixel: f64,
    /// The middle of each exit that was proposed.
    pub exits: Vec<[f64; 2]>,
    /// What was doubtful. Each is a warning while the guess `source` stands.
    pub doubts: Vec<String>,
    /// By a layer's name, the role that the user gave it.
    pub layers: BTreeMap<String, String>,
    /// The page that the user chose, from 1.
    pub page: Option<u32>,
    /// The two corners of the part that the user chose.
    pub region: Option<[f64; 4]>,
}

impl super::Scenario {
    /// The length of the source's unit at the present scale, m.
    pub fn metres_per_unit(&self) -> Option<f64> {
        let pixel = self.source.as_ref()?.pixel;
        // The division leaves an error in the last digits.
        format!("{:.9e}", self.metres_per_pixel / pixel).parse().ok().filter(|_| pixel > 0.0)
    }
}
