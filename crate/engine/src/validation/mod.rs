//! Sets the bundled test scenarios against measured crowds, and the criteria of IMO and RiMEA.

mod bench;
pub mod calibration;
mod crowds;
mod experiments;
mod imo;
mod least_squares;
mod observation;
mod page;
mod paths;
mod rimea;

pub use bench::Bench;
use bench::{in_area, watch};
pub use experiments::Figure;
use experiments::Paths;
pub use page::validation_page;
use serde::Serialize;

use crate::error::Result;
use crate::run::Run;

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
    /// Any figures of real crowds, beside Muster's.
    pub figures: Vec<Figure>,
    #[serde(skip)]
    paths: Vec<Paths>,
}

/// What a check finds, before it is named.
#[derive(Default)]
struct Verdict {
    passes: bool,
    result: String,
    points: Vec<[f64; 2]>,
    figures: Vec<Figure>,
    paths: Vec<Paths>,
}

fn verdict(passes: bool, result: String) -> Result<Verdict> {
    with_curve(passes, result, Vec::new())
}

fn with_curve(passes: bool, result: String, points: Vec<[f64; 2]>) -> Result<Verdict> {
    Ok(Verdict { passes, result, points, ..Verdict::default() })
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

/// Every check.
pub const CHECKS: [Check; 30] = [
    quick(
        "Real crowds, fitted",
        "test-crowd-wide-240",
        "Within 12% of the measured figures on average, and no flow over 10% too high or 30% too low",
        experiments::fitted,
    ),
    quick(
        "Real crowds, held out",
        "test-crowd-wide-300",
        "The same for set-ups that the constants were not fitted to",
        experiments::held_out,
    ),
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
        "Someone whose own speed up a stair is 1 m/s takes 10 s for 10 m, to within 0.2 s",
        imo::stair,
    ),
    quick(
        "IMO, RiMEA 3",
        "test-imo-3",
        "Someone whose own speed down a stair is 1 m/s takes 10 s for 10 m, to within 0.2 s",
        imo::stair,
    ),
    quick(
        "IMO 4",
        "test-imo-4",
        "In every run, at most 1.33 people a second through 1 m, and at least half of that",
        imo::door_flow,
    ),
    slow(quick(
        "RiMEA 4",
        "test-rimea-4",
        "From 0.5 to 6 a square metre, which is reached to within 5%, speed falls and stays within 0.3 m/s of Weidmann's curve",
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
        "All get round the corner, and no centre comes within 0.1 m of a wall",
        imo::corner,
    ),
    quick(
        "IMO, RiMEA 7",
        "test-imo-7",
        "The speeds walked follow IMO's table of ten groups, by Kolmogorov and Smirnov at 1%",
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
        "Each person takes the exit that they are sent to, also when that is the farther",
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
        "Of 30 people two thirds take the nearer exit, and of 1000 a third or more take the other",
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
        "Most take the way by another floor while it is the quicker, and nobody when its stairs are 30 m long",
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
    quick(
        "Taking turns",
        "test-door-both-ways",
        "60 against 60 through a door of 1 m take 1 to 1.6 times as long as 120 one way",
        crowds::taking_turns,
    ),
    quick(
        "Second route",
        "test-two-routes",
        "500 people take at most 1.3 times the 73 s of a hand calculation that keeps both passages full",
        crowds::second_route,
    ),
    quick(
        "Waiting crowd",
        "test-waiting",
        "People who wait for an exit to open stand at 2 to 4 a square metre before it",
        crowds::waiting,
    ),
    quick(
        "Painted exits",
        "test-exit-beyond",
        "An exit of 1 m in the wall or along it passes within 10% of one beyond a door",
        crowds::painted_exits,
    ),
];

impl Check {
    /// Runs the check.
    pub fn on(&self, bench: &Bench) -> Result<CheckResult> {
        let Verdict { passes, result, points, figures, paths } = (self.run)(bench, self.example)?;
        Ok(CheckResult {
            test: self.test,
            criterion: self.criterion,
            result,
            passes,
            points,
            figures,
            paths,
        })
    }

    /// Whether the test's name holds some words. "IMO, RiMEA 2" is also called "IMO 2".
    pub fn is_called(&self, words: &str) -> bool {
        let (name, words) = (self.test.to_lowercase(), words.to_lowercase());
        name.contains(&words)
            || name.replace(", rimea ", " ").contains(&words) && name.starts_with("imo, ")
    }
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
