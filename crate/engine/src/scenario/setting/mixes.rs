//! Changes a zone's `mix`, in which each of IMO's mixes has already been replaced by its groups.

use toml::{Table, Value};

use crate::scenario::imo::{self, MIXES};
use crate::scenario::{Preset, Scenario};

/// Resolved shares are rounded to 1e-9, so a share below this is none.
const ROUNDING: f64 = 1e-7;

/// Takes out the groups that a name stands for, if it is one of IMO's mixes, and returns its share.
pub fn take_out(mix: &mut Table, name: &str) -> f64 {
    if !MIXES.contains(&name) {
        return 0.0;
    }
    // The crew's groups are among the passengers', so the passengers are counted first.
    let mut rest = mix.clone();
    for earlier in MIXES.into_iter().take_while(|&other| other != name) {
        take_out(&mut rest, earlier);
    }
    let share = |mix: &Table, group: &str| mix.get(group).and_then(Value::as_float).unwrap_or(0.0);
    let groups = imo::mix(name);
    let wholes = groups.iter().map(|(group, part)| share(&rest, &group.name) / part);
    let whole = wholes.fold(f64::INFINITY, f64::min);
    for (group, part) in groups.into_iter().filter(|_| whole > 0.0) {
        match share(mix, &group.name) - whole * part {
            left if left < ROUNDING => mix.remove(&group.name),
            left => mix.insert(group.name, ((left * 1e9).round() / 1e9).into()),
        };
    }
    whole
}

/// Puts back each mix of the scenario `before` that its preset did not give. `root` is that scenario
/// after it has made way for another preset.
pub fn keep_own(root: &mut Table, before: &Scenario) {
    let zones = root["spawns"].as_array_mut().into_iter().flatten().filter_map(Value::as_table_mut);
    for (zone, spawn) in zones.zip(&before.spawns).filter(|_| before.preset == Some(Preset::Imo)) {
        let shares = spawn.mix.iter().flatten();
        let mix: Table = shares.map(|(name, &share)| (name.clone(), share.into())).collect();
        let mut others = mix.clone();
        let passengers = take_out(&mut others, MIXES[0]);
        let is_presets = others.is_empty() && (passengers - 1.0).abs() < ROUNDING;
        if !is_presets && !mix.is_empty() {
            zone.insert("mix".into(), mix.into());
        }
    }
}
