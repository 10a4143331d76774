//! What the user can decide about an import, and what they are shown to decide it by.

use std::collections::BTreeMap;
use std::str::FromStr;

use serde::de::IntoDeserializer;
use serde::{Deserialize, Serialize};

use crate::refusal::{Refusal, Result};

/// What the lines of a layer are.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    /// Walls, columns, and whatever else nobody passes.
    Wall,
    /// Windows and glass walls.
    Glass,
    /// Doors.
    Door,
    /// Doors and windows together.
    Opening,
    /// Stairs.
    Stair,
    /// Lines that are shown, and are in nobody's way.
    Shown,
    /// Lines that are left out.
    Hidden,
}

impl FromStr for Role {
    type Err = Refusal;

    fn from_str(name: &str) -> Result<Self> {
        Self::deserialize(name.into_deserializer()).map_err(|_: serde::de::value::Error| {
            Refusal::new(format!(
                "\"{name}\" is no role. Use wall, glass, door, opening, stair, shown or hidden."
            ))
        })
    }
}

/// The user's corrections. Positions are in the file's own coordinates and units.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Choices {
    /// By a layer's name, its role.
    pub layers: BTreeMap<String, Role>,
    /// The page of a PDF, from 1.
    pub page: Option<u32>,
    /// Two opposite corners of the part to import.
    pub region: Option<[f64; 4]>,
    /// The length of the file's unit, m.
    pub metres_per_unit: Option<f64>,
    /// Two opposite corners of each exit to add to the lowest floor.
    pub exits: Vec<[f64; 4]>,
}

impl Choices {
    pub(crate) fn check(&self) -> Result<()> {
        if self.metres_per_unit.is_some_and(|unit| !(1e-6..=1e3).contains(&unit)) {
            return Err(Refusal::new(
                "The file's unit must be from 0.000001 to 1000 m. For millimetres, give 0.001.",
            ));
        }
        let has_area =
            |[x, y, other_x, other_y]: &[f64; 4]| ((x - other_x) * (y - other_y)).is_normal();
        if !self.region.iter().chain(&self.exits).all(has_area) {
            return Err(Refusal::new(
                "A region or an exit has no area. Give two opposite corners of a rectangle.",
            ));
        }
        Ok(())
    }
}

/// A layer of a drawing. Where a file has none, the lines of one pen or one colour are a layer.
#[derive(Debug, Clone, Serialize)]
pub struct LayerNote {
    /// The name, as [`Choices::layers`] takes it.
    pub name: String,
    /// The role that it was given.
    pub role: Role,
    /// How many lines and filled shapes it has.
    pub shapes: usize,
}

/// A whole sheet, in small.
#[derive(Debug, Clone, Default, Serialize)]
pub struct Overview {
    /// The layers that have anything on them.
    pub layers: Vec<LayerNote>,
    /// The page that was read, from 1.
    pub page: u32,
    /// How many pages there are.
    pub pages: u32,
    /// The left, bottom, right and top of the picture, in the file's coordinates.
    pub bounds: [f64; 4],
    /// The same for the part that was imported.
    pub taken: Option<[f64; 4]>,
    /// The number of pixels in a row of the picture.
    pub width: usize,
    /// For each pixel from the top left, 0 for paper, or else 1 more than its layer's position.
    pub pixels: Vec<u16>,
}
