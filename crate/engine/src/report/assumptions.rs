//! Every value that a study rests on, as an HTML table.

use maud::{Markup, html};

use crate::scenario::{CURVE_SOURCES, Event, Scenario};
use crate::study::Study;

/// Every parameter, with a column for each variant.
pub fn parameters(study: &Study) -> Markup {
    let columns: Vec<Vec<(String, String, String)>> = study
        .variants()
        .iter()
        .map(|variant| described(variant.project.scenario(), study))
        .collect();
    let mut rows: Vec<(&str, &str)> = Vec::new();
    for (label, unit, _) in columns.iter().flatten() {
        rows.extend(
            (!rows.iter().any(|row| row.0 == label)).then_some((label.as_str(), unit.as_str())),
        );
    }
    let values_of = |label: &str| -> Vec<&str> {
        let entries = columns.iter().map(|column| column.iter().find(|entry| entry.0 == label));
        entries.map(|entry| entry.map_or("–", |entry| &entry.2)).collect()
    };
    html! {
        div.scroll { table.compact {
            caption { "Every parameter" }
            thead { tr {
                th { "Parameter" }
                @for variant in study.variants() { th.number { (variant.name) } }
                th { "Unit" }
            } }
            tbody { @for (label, unit) in rows {
                @let values = values_of(label);
                tr.chosen[values.iter().any(|value| *value != values[0])] {
                    th { (label) }
                    @for value in &values { td.number { (value) } }
                    td { (unit) }
                }
            } }
        } }
    }
}

/// What is assumed besides the parameters, and the sources of those that follow from a use.
pub fn notes(study: &Study) -> Markup {
    let is_swept_heel = study.sweeps().iter().any(|sweep| sweep.key.starts_with("ship."));
    html! {
        (super::places::uses(study.variants().iter().map(|variant| variant.project.scenario())))
        @if study.variants().iter().any(|variant| variant.project.scenario().has_journeys()) {
            p.note {
                "On journeys it is assumed that people know the way to their area, hear within 20 m that it is full, \
                 and do as the crew say. The times of the crew's duties are assumptions too."
            }
        }
        @if is_swept_heel || study.variants().iter().any(|variant| variant.project.scenario().ship.lists()) {
            p.note { (CURVE_SOURCES) " A scenario's own curves replace them." }
        }
    }
}

/// What follows a parameter's label to say whose it is.
fn owner(scenario: &Scenario, list: &str, position: usize) -> String {
    match list {
        "profiles" => format!(" of {}", scenario.profiles[position].name),
        "spawns" => format!(" in {}", scenario.spawns[position].name),
        "exits" => format!(" at {}", scenario.exits[position].name),
        "stairs" => format!(" of {}", scenario.stairs[position].name),
        "lifts" => format!(" of {}", scenario.lifts[position].name),
        "areas" => format!(": {}", scenario.areas[position].name),
        "signals" => format!(": {}", scenario.signals[position].name),
        "doors" => format!(": {}", scenario.doors[position].name),
        "dangers" => format!(" of {}", scenario.dangers[position].name),
        "events" => {
            let Event { action, targets, side, .. } = &scenario.events[position];
            let side = side.map(|side| format!("the exits at the {side}"));
            let targets: Vec<_> = targets.iter().cloned().chain(side).collect();
            format!(" to {action} {}", targets.join(", "))
        }
        _ => String::new(),
    }
}

/// The label, unit and value of each parameter.
fn described(scenario: &Scenario, study: &Study) -> Vec<(String, String, String)> {
    let in_use = scenario.values_in_use().into_iter().filter(|(key, ..)| key != "seed");
    let values = in_use.filter_map(|(key, parameter, value)| {
        let sweep =
            study.sweeps().iter().find(|sweep| sweep.key == key || sweep.key == parameter.key);
        let owner = match key.split('.').collect::<Vec<_>>()[..] {
            ["exits" | "spawns" | "profiles" | "stairs" | "doors", _, name]
                if !["capacity", "count"].contains(&name)
                    && value == parameter.default
                    && sweep.is_none() =>
            {
                return None;
            }
            ["spawns", _, "capacity"] | ["ship", _] | ["areas", _, "station" | "capacity"]
                if value == parameter.default && sweep.is_none() =>
            {
                return None;
            }
            [list, position, _] => {
                position.parse().map_or(String::new(), |position| owner(scenario, list, position))
            }
            _ => String::new(),
        };
        let value = sweep
            .map(|sweep| format!("swept: {}", sweep.values.join(", ")))
            .or(value.map(|value| parameter.written(value)));
        let label = format!("{}{owner}", parameter.label);
        Some((label, parameter.unit.to_owned(), value.unwrap_or("none".into())))
    });
    let models = [
        ("Movement model", scenario.movement.model.to_string()),
        ("Exit choice", scenario.choice.model.to_string()),
    ];
    let sent = scenario.spawns.iter().filter_map(|spawn| {
        Some((format!("{} is sent to", spawn.name), String::new(), spawn.exit.clone()?))
    });
    let uses = scenario.spawns.iter().filter_map(|spawn| {
        Some((
            format!("Use of {}", spawn.name),
            String::new(),
            spawn.r#use?.note().label.to_owned(),
        ))
    });
    let journeys = scenario.spawns.iter().filter_map(|spawn| {
        Some((format!("Journey of {}", spawn.name), String::new(), spawn.describe_journey()?))
    });
    let signalled = scenario.exits.iter().filter_map(|exit| {
        Some((format!("{} opens after", exit.name), String::new(), exit.signal.clone()?))
    });
    let curves = scenario.ship.curves.named().into_iter().filter(|_| scenario.ship.lists()).map(
        |(key, curve)| {
            let points: Vec<_> =
                curve.iter().map(|[degrees, share]| format!("{share} at {degrees}°")).collect();
            (
                format!("Share of speed, {}", key.replace('_', ", slope ")),
                String::new(),
                points.join(", "),
            )
        },
    );
    let law = scenario
        .has_fire()
        .then(|| ("Law of speed in smoke".to_owned(), scenario.fire.speed_law.to_string()));
    let [x, y] = scenario.fire.origin;
    let origin = scenario
        .fire
        .fds
        .as_ref()
        .map(|_| ("FDS's x and y of the plan's corner".to_owned(), format!("{x}, {y}")));
    let smoke = scenario.smoke.iter().map(|smoke| (smoke.name.clone(), smoke.describe()));
    let fire = law
        .into_iter()
        .chain(origin)
        .chain(smoke)
        .map(|(label, value)| (label, String::new(), value));
    let known = scenario.spawns.iter().flat_map(|spawn| {
        let shares = spawn.familiarity.iter().flatten();
        shares.map(|(exit, share)| {
            (format!("Familiarity of {exit} in {}", spawn.name), String::new(), share.to_string())
        })
    });
    let mixes = scenario.spawns.iter().flat_map(|spawn| {
        spawn.mix.iter().flatten().map(|(profile, share)| {
            (format!("Share of {profile} in {}", spawn.name), String::new(), share.to_string())
        })
    });
    models
        .into_iter()
        .map(|(label, model)| (label.to_owned(), String::new(), model))
        .chain(values)
        .chain(uses)
        .chain(sent)
        .chain(journeys)
        .chain(signalled)
        .chain(curves)
        .chain(fire)
        .chain(known)
        .chain(mixes)
        .collect()
}
