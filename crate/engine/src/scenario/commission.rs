//! What a scenario says that changes no run: whom its reports are for, and which walls must stay.

use serde::{Deserialize, Deserializer, Serialize};

use super::Scenario;
use crate::error::{Error, Result};

/// The title block of a report. What is empty is left out.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(default, deny_unknown_fields)]
pub struct TitleBlock {
    /// The project's name or number.
    #[serde(deserialize_with = "as_text")]
    pub project: String,
    /// Whom the report is for.
    pub client: String,
    /// Who answers for it.
    pub author: String,
    /// Its date, in any form. Empty means the day on which it is written.
    #[serde(deserialize_with = "as_text")]
    pub date: String,
}

/// TOML has types of its own for a date or a number without quotation marks.
fn as_text<'de, D: Deserializer<'de>>(given: D) -> std::result::Result<String, D::Error> {
    match toml::Value::deserialize(given)? {
        toml::Value::String(text) => Ok(text),
        toml::Value::Datetime(date) => Ok(date.to_string()),
        toml::Value::Integer(number) => Ok(number.to_string()),
        _ => Err(serde::de::Error::custom("expected text in quotation marks")),
    }
}

impl TitleBlock {
    pub(super) fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

/// A rectangle in which no proposal may cut or move a wall.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct FixedWalls {
    /// The position of the rectangle's floor.
    #[serde(default)]
    pub floor: usize,
    /// One corner: x and y in metres from the picture's bottom-left corner.
    pub from: [f64; 2],
    /// The opposite corner.
    pub to: [f64; 2],
}

impl FixedWalls {
    /// A rectangle reaches this much further, so that a line drawn along a wall holds all its thickness, m.
    const MARGIN: f64 = 0.15;

    pub(crate) fn holds(&self, floor: usize, point: [f64; 2]) -> bool {
        let is_within = |axis: usize| {
            let (one, other) = (self.from[axis], self.to[axis]);
            (one.min(other) - Self::MARGIN..=one.max(other) + Self::MARGIN).contains(&point[axis])
        };
        floor == self.floor && is_within(0) && is_within(1)
    }
}

impl Scenario {
    pub(super) fn check_fixed_walls(&self) -> Result<()> {
        let is_off = |own: &FixedWalls| {
            own.floor >= self.floors.len()
                || !own.from.iter().chain(&own.to).all(|metres| metres.abs() < 1e6)
        };
        self.fixed_walls.iter().position(is_off).map_or(Ok(()), |position| {
            let key = format!("fixed_walls.{position}");
            let message = format!(
                "`{key}` is not on the plan. Give a `floor` from 0 to {}, and corners in metres.",
                self.floors.len() - 1
            );
            Err(Error::at_key(&key, message))
        })
    }
}
