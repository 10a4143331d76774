//! Named sets of defaults.

use serde::{Deserialize, Serialize};
use toml::{Table, Value, toml};

use super::{Distribution, FORMAT_VERSION, MovementModel, Scenario, toml_file};

/// The time step of the presets that use the calibrated model, s.
pub(super) const CALIBRATED_STEP: f64 = 0.1;
/// The time gap that keeps the flow through a door within IMO's limit, s.
const IMO_TIME_GAP: f64 = 0.5;

/// A named set of defaults.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Preset {
    /// The constants of Helbing, Farkas and Vicsek (2000), which are also those without a preset.
    Helbing,
    /// Calibrated to laboratory crowds.
    Measured,
    /// IMO's passengers by day, with door flow within its limit.
    Imo,
}

impl Preset {
    /// The dotted key and the value of each parameter that the preset has a say in.
    pub fn values(self) -> Vec<(String, Option<Distribution>)> {
        let mut tables = self.tables();
        tables.insert("version".into(), i64::from(FORMAT_VERSION).into());
        let scenario: Scenario = toml_file::deserialize(tables).expect("a preset is well formed");
        let values = scenario.values().into_iter().map(|(key, _, value)| (key, value));
        values
            .filter(|(key, _)| key.starts_with("people.") || key.starts_with("movement."))
            .collect()
    }

    /// The tables `people` and `movement`.
    fn tables(self) -> Table {
        match self {
            Self::Helbing => Table::new(),
            Self::Measured => toml! {
                people = { speed = { mean = 1.42, sd = 0.12 }, radius = [0.15, 0.18] }
                movement = { model = "anticipation", dt = CALIBRATED_STEP }
            },
            Self::Imo => toml! {
                people = { speed = [0.97, 1.62], radius = [0.18, 0.22], response = "imo-day" }
                movement = { model = "anticipation", dt = CALIBRATED_STEP, anticipation = { time_gap = IMO_TIME_GAP } }
            },
        }
    }
}

impl Scenario {
    /// The movement model, unless it is the one that the preset or the default gives.
    pub(crate) fn own_model(&self) -> Option<MovementModel> {
        let usual = match self.preset {
            Some(Preset::Measured | Preset::Imo) => MovementModel::Anticipation,
            Some(Preset::Helbing) | None => MovementModel::default(),
        };
        Some(self.movement.model).filter(|&model| model != usual)
    }
}

/// Gives the keys that a scenario leaves out the values of its preset.
pub(super) fn fill_in(scenario: &mut Table) {
    let Some(preset) =
        scenario.get("preset").and_then(|name| name.clone().try_into::<Preset>().ok())
    else {
        return;
    };
    add_missing(scenario, preset.tables());
    for spawn in spawns(scenario).filter(|_| preset == Preset::Imo) {
        spawn.entry("mix").or_insert(toml! { imo-passengers = 1 }.into());
    }
}

/// Takes out all that a preset decides, so that a new one has its say.
pub(super) fn make_way(scenario: &mut Table, before: Option<Preset>) {
    scenario.remove("movement");
    let response = scenario.remove("people").and_then(|people| people.get("response").cloned());
    let is_own = |response: &Value| before != Some(Preset::Imo) && response.as_float() != Some(0.0);
    scenario.extend(response.filter(is_own).map(|response| {
        ("people".into(), Table::from_iter([("response".into(), response)]).into())
    }));
    spawns(scenario)
        .filter(|_| before == Some(Preset::Imo))
        .for_each(|spawn| drop(spawn.remove("mix")));
}

fn spawns(scenario: &mut Table) -> impl Iterator<Item = &mut Table> {
    scenario
        .get_mut("spawns")
        .and_then(Value::as_array_mut)
        .into_iter()
        .flatten()
        .filter_map(Value::as_table_mut)
}

fn add_missing(table: &mut Table, defaults: Table) {
    for (key, default) in defaults {
        match (table.get_mut(&key), default) {
            (None, default) => drop(table.insert(key, default)),
            // A distribution is one value, although it is written as a table.
            (Some(Value::Table(own)), Value::Table(inner)) if !inner.contains_key("mean") => {
                add_missing(own, inner)
            }
            _ => {}
        }
    }
}
