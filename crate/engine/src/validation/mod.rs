//! Sets the bundled test scenarios against measured crowds, and the criteria of IMO and RiMEA.

pub mod calibration;
mod crowds;
mod imo;
mod page;
mod rimea;

use std::io;
use std::sync::Arc;

use glam::Vec2;
pub use page::validation_page;
use serde::Serialize;

use crate::error::{Error, Result};
use crate::project::Project;
use crate::run::Run;
use crate::simulation::{End, Person, Site};

/// One criterion, and how it came out.
#[derive(Debug, Clone, Serialize)]
pub struct CheckResult {
    /// The test's name.
    pub test: &'static str,
    /// When it passes.
    pub criterion: &'static str,
    /// What was found, for people to read.
    pub result: String,
    /// Whether that meets the criterion.
    pub passes: bool,
    /// Any curve that was measured.
    pub points: Vec<[f64; 2]>,
}

/// What a check finds, before it is named.
struct Verdict(bool, String, Vec<[f64; 2]>);

fn verdict(passes: bool, result: String) -> Result<Verdict> {
    Ok(Verdict(passes, result, Vec::new()))
}

/// One test.
#[derive(Debug, Clone, Copy)]
pub struct Check {
    /// Its name.
    pub test: &'static str,
    /// The first of the examples that it runs.
    pub example: &'static str,
    /// Whether it takes seconds rather than minutes.
    pub is_quick: bool,
    criterion: &'static str,
    run: fn(&Bench, &str) -> Result<Verdict>,
}

const fn quick(
    test: &'static str,
    example: &'static str,
    criterion: &'static str,
    run: fn(&Bench, &str) -> Result<Verdict>,
) -> Check {
    Check { test, example, is_quick: true, criterion, run }
}

const fn slow(check: Check) -> Check {
    Check { is_quick: false, ..check }
}

/// All of them.
pub const CHECKS: [Check; 24] = [
    quick(
        "Bottleneck flow",
        "test-door-10",
        "Within 10% of the measured on average, and 15% at every width",
        crowds::bottlenecks,
    ),
    slow(quick(
        "One-way speed",
        "test-one-way",
        "Within 0.12 m/s RMS of the measured",
        crowds::one_way,
    )),
    slow(quick(
        "Two-way speed",
        "test-two-way",
        "Within 0.15 m/s RMS of the measured",
        crowds::two_way,
    )),
    quick(
        "Robust door flow",
        "test-door-turned-30",
        "Under 7% change with half the step, the plan turned by 30° or 45°, or pixels of 0.1 m",
        crowds::robustness,
    ),
    quick("IMO 1", "test-imo-1", "40 m at 1 m/s take 40 s, to within 1 s", imo::corridor),
    quick("RiMEA 1", "test-imo-1", "40 m at 1.33 m/s take 26 to 34 s", rimea::corridor),
    quick(
        "IMO, RiMEA 2",
        "test-imo-2",
        "10 m up a stair at 1 m/s take 10 s, to within 0.2 s",
        imo::stair,
    ),
    quick(
        "IMO, RiMEA 3",
        "test-imo-3",
        "10 m down a stair at 1 m/s take 10 s, to within 0.2 s",
        imo::stair,
    ),
    quick("IMO 4", "test-imo-4", "At most 1.33 people a second through 1 m", imo::door_flow),
    slow(quick(
        "RiMEA 4",
        "test-rimea-4",
        "Speed falls with density, from 0.5 to 6 a square metre",
        rimea::fundamental_diagram,
    )),
    quick(
        "IMO, RiMEA 5",
        "test-imo-5",
        "Each starts within 0.2 s of their response time",
        imo::response,
    ),
    quick(
        "IMO, RiMEA 6",
        "test-imo-6",
        "All round the corner, and nobody enters a wall",
        imo::corner,
    ),
    quick(
        "IMO, RiMEA 7",
        "test-imo-7",
        "Speeds are uniform from 0.97 to 1.62 m/s, by Kolmogorov and Smirnov at 5%",
        imo::speeds,
    ),
    quick(
        "IMO 8",
        "test-imo-8",
        "The time grows with a counterflow of 0, 10, 50 and 100",
        imo::counterflow,
    ),
    slow(quick(
        "RiMEA 8",
        "test-rimea-8",
        "Slower people, a later response and more people each take longer",
        rimea::parameters,
    )),
    slow(quick(
        "IMO, RiMEA 9",
        "test-imo-9",
        "Closing two of four exits takes 1.7 to 2.3 times as long",
        imo::closed_exits,
    )),
    quick(
        "IMO, RiMEA 10",
        "test-imo-10",
        "15 take the main exit and 8 the other, as assigned",
        imo::assigned_exits,
    ),
    quick(
        "IMO 11, RiMEA 13",
        "test-imo-11",
        "Queues of five or more at the room's exit and at the stair's foot",
        imo::queues,
    ),
    slow(quick(
        "RiMEA 11",
        "test-rimea-11",
        "The nearer exit is preferred, and some take the other",
        rimea::two_exits,
    )),
    slow(quick(
        "IMO 12",
        "test-one-way",
        "Flow at 5 a square metre is below that at 1.5",
        imo::falling_flow,
    )),
    quick(
        "RiMEA 12",
        "test-rimea-12",
        "The second room has under a twentieth of the first one's congestion",
        rimea::two_bottlenecks,
    ),
    quick(
        "RiMEA 14",
        "test-rimea-14",
        "The choice between a short way by another floor and a long level one is reported",
        rimea::route_choice,
    ),
    slow(quick(
        "RiMEA 15",
        "test-rimea-15-corner",
        "The corner's time lies between those of the two straight ways",
        rimea::corner,
    )),
    quick(
        "No lock-up",
        "test-imo-8",
        "With `measured`, 100 against 100 in a corridor of 2 m all get through",
        crowds::counterflow,
    ),
];

impl Check {
    /// Runs it.
    pub fn on(&self, bench: &Bench) -> Result<CheckResult> {
        let Verdict(passes, result, points) = (self.run)(bench, self.example)?;
        Ok(CheckResult { test: self.test, criterion: self.criterion, result, passes, points })
    }
}

/// How the scenarios are run.
#[derive(Debug, Clone)]
pub struct Bench {
    /// Fetches an example's file.
    pub read: fn(&str) -> io::Result<Vec<u8>>,
    /// Each result is the mean of so many runs.
    pub seeds: u32,
    /// Made in every scenario, each as `key=value`.
    pub settings: Vec<String>,
}

impl Bench {
    /// What `measure` finds in each seed's run.
    fn each<T>(
        &self,
        example: &str,
        settings: &[&str],
        mut measure: impl FnMut(&mut Run) -> T,
    ) -> Result<Vec<T>> {
        let name = format!("{example}.toml");
        let bytes = (self.read)(&name)
            .map_err(|cause| Error::new(format!("{name} cannot be read: {cause}.")))?;
        let mut project = Project::open(&name, &bytes, self.read)?;
        for setting in settings.iter().copied().chain(self.settings.iter().map(String::as_str)) {
            let (key, value) = setting.split_once('=').unwrap_or((setting, ""));
            project.set(key, value)?;
        }
        let site = Arc::new(Site::new(project.scenario(), project.pictures(), None, &mut |_| {})?);
        let on_seed = |seed: u32| {
            project.set("seed", &seed.to_string())?;
            Ok(measure(&mut Run::on_site(&project, Arc::clone(&site))?))
        };
        (1..=self.seeds).map(on_seed).collect()
    }

    fn mean<const N: usize>(
        &self,
        example: &str,
        settings: &[&str],
        measure: impl FnMut(&mut Run) -> [f64; N],
    ) -> Result<[f64; N]> {
        let found = self.each(example, settings, measure)?;
        Ok(std::array::from_fn(|at| {
            found.iter().map(|values| values[at]).sum::<f64>() / found.len() as f64
        }))
    }

    /// NaN, which passes nothing, unless everyone gets out in every run.
    fn time(&self, example: &str, settings: &[&str]) -> Result<f64> {
        Ok(self.mean(example, settings, |run| [time_all_out(run)])?[0])
    }
}

fn time_all_out(run: &mut Run) -> f64 {
    Some(run.finish())
        .filter(|summary| summary.end == Some(End::AllOut))
        .map_or(f64::NAN, |summary| summary.time)
}

/// Steps to the end, and looks after each step.
fn watch(run: &mut Run, mut look: impl FnMut(&Run)) {
    while run.end().is_none() {
        run.step();
        look(run);
    }
}

/// Those in one of the scenario's measuring areas.
fn in_area(run: &Run, measure: usize) -> impl Iterator<Item = Person<'_>> {
    let area = &run.scenario().measures[measure];
    let [from, to]: [Vec2; 2] = [area.from, area.to]
        .map(|point| run.simulation().site().geometry().locate(area.floor, point));
    run.simulation().frame().on_floors().filter(move |person| {
        person.sheet_position().clamp(from.min(to), from.max(to)) == person.sheet_position()
    })
}

/// In each of the first two measuring areas, the most who are held up at once, and their seconds in all.
fn congestion(run: &mut Run) -> [f64; 4] {
    let mut found = [0.0_f64; 4];
    watch(run, |run| {
        for area in 0..2 {
            let held_up = in_area(run, area).filter(|person| person.is_held_up()).count() as f64;
            (found[area], found[2 + area]) = (
                found[area].max(held_up),
                found[2 + area] + held_up * run.simulation().time_step(),
            );
        }
    });
    found
}

fn listed(values: impl IntoIterator<Item = f64>, decimals: usize) -> String {
    values.into_iter().map(|value| format!("{value:.decimals$}")).collect::<Vec<_>>().join(", ")
}
