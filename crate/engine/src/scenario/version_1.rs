//! Brings files that Muster 0.1.0 wrote out in full up to the present calibration.

use toml::{Table, Value};

/// The constants of the calibrated model in Muster 0.1.0. It wrote all of them, and no others.
const CONSTANTS: [(&str, f64); 10] = [
    ("time_gap", 0.35),
    ("half_speed_density", 1.6),
    ("least_pace", 0.136),
    ("wall_crowding", 1.04),
    ("oncoming", 0.3),
    ("release", 1.1),
    ("avoidance", 1.0),
    ("spreading", 3.0),
    ("foresight", 2.0),
    ("reaction", 0.25),
];
/// The step of the presets `measured` and `imo` then, and now, s.
const STEPS: [f64; 2] = [0.05, super::preset::CALIBRATED_STEP];
/// The time gap of the preset `imo` then, s.
const IMO_TIME_GAP: f64 = 1.1;

/// Takes out the constants that were defaults, so that the present ones apply, and keeps those
/// that the user chose. Returns a warning if the scenario runs the calibrated model.
pub fn update(scenario: &mut Table) -> Option<String> {
    let is_imo = scenario.get("preset").and_then(Value::as_str) == Some("imo");
    let movement = scenario.get_mut("movement")?.as_table_mut()?;
    let is_in_use = movement.get("model").and_then(Value::as_str) == Some("anticipation");
    let constants = movement.get_mut("anticipation")?.as_table_mut()?;
    let is_complete = CONSTANTS.iter().all(|(key, _)| constants.contains_key(*key));
    if !is_complete || constants.len() > CONSTANTS.len() {
        return None;
    }
    let number = |value: &Value| value.as_float().or(value.as_integer().map(|whole| whole as f64));
    for (key, default) in CONSTANTS {
        let default = if key == "time_gap" && is_imo { IMO_TIME_GAP } else { default };
        if number(&constants[key]) == Some(default) {
            constants.remove(key);
        }
    }
    let own: Vec<String> =
        constants.keys().map(|key| format!("`movement.anticipation.{key}`")).collect();
    if !is_in_use {
        return None;
    }
    if movement.get("dt").and_then(number) == Some(STEPS[0]) {
        movement.insert("dt".into(), STEPS[1].into());
    }
    let mut warning =
        "This scenario was saved with the first calibration of the movement model. It \
        opens with the present constants and with routes that see crowds, so its time may differ."
            .to_owned();
    if !own.is_empty() {
        warning += &format!(
            " Your own values of {} are kept, but were chosen for the earlier model: check or reset them.",
            own.join(", ")
        );
    }
    Some(warning)
}
