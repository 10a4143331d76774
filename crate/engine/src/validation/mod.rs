//! Sets the bundled test scenarios against measured crowds, and the criteria of IMO, RiMEA, NIST
//! and ISO.

mod bench;
pub mod calibration;
mod catalogue;
mod crowds;
mod experiments;
mod fire;
mod imo;
mod least_squares;
mod nist;
mod observation;
mod page;
mod paths;
mod rimea;
mod stairs;

pub use bench::Bench;
use bench::{in_area, watch};
pub use catalogue::CHECKS;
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

    /// Whether the test's name holds some words. "IMO, RiMEA 2" is also called "IMO 2", and a test
    /// also by the numbers in brackets after its criterion.
    pub fn is_called(&self, words: &str) -> bool {
        let (name, words) = (self.test.to_lowercase(), words.to_lowercase());
        let numbers = self.criterion.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
        let numbers = numbers.map_or(String::new(), |(_, numbers)| numbers.to_lowercase());
        numbers.split(", ").any(|own| own == words || own.starts_with(&format!("{words} ")))
            || name.contains(&words)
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
