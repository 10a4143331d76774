//! What a report rests on: its title block, the main assumptions with their sources, and the limits.

use maud::{Markup, html};

use crate::project::Project;
use crate::scenario::{
    ChoiceModel, Distribution, MovementModel, Preset, Scenario, Spawn, TitleBlock,
};

/// The table of zones lists so many, the largest first. The appendix has all.
const MOST_ZONES: usize = 15;
const OWN: &str = "Set for this project";

pub fn title(heading: &str, kind: &str, block: &TitleBlock) -> Markup {
    let rows = [
        ("Project", &block.project),
        ("Client", &block.client),
        ("Author", &block.author),
        ("Date", &block.date),
    ];
    html! {
        header.title {
            p.kind { (kind) }
            h1 { (heading) }
            dl {
                @for (label, text) in rows.into_iter().filter(|(_, text)| !text.is_empty()) { div { dt { (label) } dd { (text) } } }
                div { dt { "Software" } dd { "Muster " (crate::VERSION) } }
            }
        }
    }
}

/// A distribution in words.
fn spread(value: Distribution, unit: &str) -> String {
    match value {
        Distribution::Fixed(number) => format!("{number} {unit}"),
        Distribution::Uniform([low, high]) => format!("{low} to {high} {unit}, evenly spread"),
        Distribution::Normal(normal) => {
            format!("{} {unit} on average, with a standard deviation of {}", normal.mean, normal.sd)
        }
        Distribution::LogNormal(_) => {
            format!("Lognormal, with a median of {:.0} {unit}", value.mean())
        }
        Distribution::Named(_) => format!("IMO's lognormal distribution {value}"),
    }
}

fn source_of_preset(preset: Option<Preset>) -> &'static str {
    match preset {
        Some(Preset::Measured) => "Laboratory crowds of Forschungszentrum Jülich",
        Some(Preset::Imo) => "IMO MSC.1/Circ.1533, second-hand",
        Some(Preset::Helbing) | None => {
            "Muster's defaults, after Helbing, Farkas and Vicsek (2000)"
        }
    }
}

/// The topic, what is assumed, and its source.
fn main_assumptions(scenario: &Scenario) -> Vec<[String; 3]> {
    let usual = scenario.preset.unwrap_or(Preset::Helbing).values();
    let source = |key: &str, value: Distribution| {
        let is_usual = usual.iter().any(|(own, usual)| own == key && *usual == Some(value));
        if is_usual { source_of_preset(scenario.preset) } else { OWN }
    };
    let (model, origin) = match scenario.movement.model {
        MovementModel::Anticipation => (
            "Muster's calibrated model. People adapt their speed and heading to those in view.",
            "After Tordeux, Chraibi and Seyfried (2016), fitted to laboratory crowds",
        ),
        MovementModel::SocialForce => (
            "Social force, which is not calibrated to measured crowds",
            "Helbing, Farkas and Vicsek (2000)",
        ),
        MovementModel::Potential => ("Potential fields, a research model", "Zünd and Schmid"),
        MovementModel::Swarm => {
            ("A swarm, a research model", "Speckens, after Shiwakoti and others (2011)")
        }
        MovementModel::Grid => ("A cellular automaton, a research model", "Waldburger and Zehnder"),
        MovementModel::LookAhead => {
            ("Scored headings, a research model", "Moser, Suter and Theiler")
        }
    };
    let routes = match scenario.choice.model {
        ChoiceModel::Nearest if scenario.has_live_routes() => {
            "People take the quickest way, and know of every queue"
        }
        ChoiceModel::Nearest => "People take the nearest exit",
        ChoiceModel::BestResponse | ChoiceModel::Quickest => {
            "People weigh the walk to each exit against its queue"
        }
    };
    let people = &scenario.people;
    let mut rows = vec![
        ["Movement", model, origin].map(String::from),
        ["Routes", routes, "An assumption"].map(String::from),
    ];
    if scenario.spawns.iter().any(|spawn| scenario.shares(spawn)[0] > 0.0) {
        rows.push([
            "Walking speed".into(),
            spread(people.speed, "m/s"),
            source("people.speed", people.speed).into(),
        ]);
        rows.push([
            "Body radius".into(),
            spread(people.radius, "m"),
            source("people.radius", people.radius).into(),
        ]);
    }
    let kinds = Vec::from_iter(
        scenario
            .spawns
            .iter()
            .flat_map(|spawn| spawn.mix.iter().flatten())
            .map(|(name, _)| name.as_str()),
    );
    let kinds = Vec::from_iter(std::collections::BTreeSet::from_iter(kinds));
    if !kinds.is_empty() {
        let origin =
            if scenario.has_imo_population() { source_of_preset(Some(Preset::Imo)) } else { OWN };
        rows.push([
            "Kinds of people".into(),
            format!("{}, as the appendix of parameters gives them", kinds.join(", ")),
            origin.into(),
        ]);
    }
    if !scenario.stairs.is_empty() {
        let assumed = "Unless a stair or a profile says otherwise, 0.62 of one's speed on the way down, and 0.48 on the way up";
        rows.push(
            ["Speed on stairs", assumed, source_of_preset(Some(Preset::Imo))].map(String::from),
        );
    }
    if scenario.has_fire() {
        let origin = if scenario.fire.fds.is_some() { "A run of FDS" } else { OWN };
        rows.push(
            ["Smoke and heat", "As the section on the fire describes", origin].map(String::from),
        );
    }
    for event in &scenario.events {
        let side = event.side.map(|side| format!("the exits at the {side}"));
        let targets = Vec::from_iter(event.targets.iter().cloned().chain(side)).join(", ");
        rows.push([
            format!("At {} s", event.time),
            format!("{targets}: {}", event.action),
            OWN.into(),
        ]);
    }
    rows
}

/// What a zone's people and their pre-movement time rest on. A use is credited only with what it gave.
fn basis_of(zone: &Spawn, count_by_use: u32, scenario: &Scenario) -> String {
    let Some(own) = zone.r#use else { return OWN.into() };
    let label = own.note().label;
    let basis = match (zone.count == count_by_use, zone.response == own.response()) {
        (true, true) => format!("Its use: {label}"),
        (true, false) => {
            format!("The number by its use: {label}. The time is set for this project")
        }
        (false, true) => {
            format!("The time by its use: {label}. The number is set for this project")
        }
        (false, false) => OWN.into(),
    };
    match scenario.occupancy {
        1.0 => basis,
        occupancy => format!("{basis}. The number is then multiplied by {occupancy}"),
    }
}

pub fn assumptions(project: &Project) -> Markup {
    let scenario = project.scenario();
    let zones = scenario.spawns.iter().zip(project.counts_by_use());
    let mut zones = Vec::from_iter(zones.filter(|(spawn, _)| scenario.is_peopled(spawn)));
    zones.sort_by_key(|(spawn, _)| std::cmp::Reverse(scenario.people_in(spawn)));
    let response = |spawn: &Spawn| spawn.response.unwrap_or(scenario.people.response);
    html! {
        table.compact {
            caption { "The main assumptions" }
            thead { tr { th { "Topic" } th { "Assumed" } th { "Source" } } }
            tbody { @for [topic, assumed, source] in main_assumptions(scenario) { tr { th { (topic) } td { (assumed) } td { (source) } } } }
        }
        table.compact {
            caption { "The people, " (scenario.head_count()) " in all" }
            thead { tr { th { "Zone" } th.number { "People" } th { "Pre-movement time" } th { "Basis" } } }
            tbody { @for (spawn, count_by_use) in zones.iter().take(MOST_ZONES) { tr {
                th { (spawn.name) }
                td.number { (scenario.people_in(spawn)) }
                td { (spread(response(spawn), "s")) }
                td { (basis_of(spawn, *count_by_use, scenario)) }
            } } }
        }
        @if zones.len() > MOST_ZONES { p.note { "These are the largest " (MOST_ZONES) " of " (zones.len()) " zones." } }
    }
}

/// Those limits that bear on any of the scenarios.
pub fn limits(scenarios: &[&Scenario]) -> Markup {
    type Applies = fn(&Scenario) -> bool;
    let limits: [(Applies, &str); 7] = [
        (
            |own| !own.is_calibrated(),
            "The movement model is a published one that is not calibrated to measured crowds. No design should rest on its times alone.",
        ),
        (
            Scenario::is_calibrated,
            "The movement model is fitted to calm crowds in laboratories, mostly young and fit. A real emergency may take longer.",
        ),
        (
            |own| own.has_live_routes(),
            "People are taken to know every way out and every queue. A way that real people would not find shortens the time.",
        ),
        (
            |own| !own.stairs.is_empty(),
            "Nobody tires on stairs, whose flow follows a handbook. Long climbs and tall buildings are likely to take longer.",
        ),
        (|own| !own.lifts.is_empty(), "Lifts are taken to be safe, and people to know their wait."),
        (
            Scenario::has_journeys,
            "Everyone knows their station and does as the crew say. No assembly time has been set against a measured drill.",
        ),
        (
            Scenario::has_fire,
            "People know where the smoke is, and all bear the same dose. No run with smoke has been set against a measured one.",
        ),
    ];
    html! {
        p { "The times are a model's estimates. They are fit to compare designs, and certify nothing by themselves." }
        ul { @for (_, limit) in limits.into_iter().filter(|(applies, _)| scenarios.iter().any(|own| applies(own))) { li { (limit) } } }
        p {
            "Muster is verified against test cases of IMO MSC.1/Circ.1533, RiMEA, NIST TN 1822 and ISO 20414, taken second-hand. Its calibrated \
             model is compared with measured crowds at doors, in corridors and at bends, and in opposing streams. The choice between routes is \
             not validated by measurements. The command " code { "muster validate" } " repeats all of these tests, and gives each result."
        }
    }
}
