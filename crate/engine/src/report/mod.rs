//! A study's findings as HTML: a panel for the page, and a report that stands alone.
//!
//! The markup escapes every value that it is given, so names stay text.

mod answers;
mod assessment;
mod assumptions;
mod basis;
mod charts;
mod details;
mod diagnosis;
mod fire;
pub mod frame;
mod imo;
mod journeys;
mod maps;
mod parts;
mod places;
mod proposals;
mod study;
mod tables;

use maud::{DOCTYPE, Markup, PreEscaped, html};
pub use parts::{report_parts, zipped_report_parts};

use crate::record::FireVerdict;
use crate::study::{Outcome, StudyFindings};

/// The page lists at most this many of a case's runs: the slowest, and those that failed.
const MOST_LISTED: usize = 600;

const STYLE: &str = concat!(
    include_str!("colours.css"),
    include_str!("findings.css"),
    include_str!("document.css")
);

/// A page that needs no other file.
pub fn document(title: &str, body: &Markup) -> String {
    let markup = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) }
                style { (PreEscaped(STYLE)) }
            }
            body.findings { (body) }
        }
    };
    markup.into_string()
}

impl StudyFindings<'_> {
    /// The results for the page, with the runs of one case, set against another if one is given.
    /// Buttons carry `data-case` or `data-run`.
    pub fn panel(&self, case: usize, against: Option<usize>) -> String {
        let against = against
            .or(self.baseline(case))
            .filter(|&other| other != case && !self.study.is_open_ended());
        let shown: Vec<usize> = against.into_iter().chain([case]).collect();
        let mut outcomes: Vec<&Outcome> = self.cases[case].outcomes.iter().collect();
        outcomes.sort_by(|a, b| {
            b.end.is_complete().cmp(&a.end.is_complete()).then(a.time.total_cmp(&b.time))
        });
        let listed = &outcomes[outcomes.len().saturating_sub(MOST_LISTED)..];
        let markup = html! {
            (answers::answers(self, Some(case)))
            (tables::results(self, Some(case)))
            (tables::beside(self, Some(case)))
            (charts::sweep_plots(self))
            h3 { (self.study.label(case)) }
            @if let Some(against) = against { (tables::comparisons(self, [(against, case)].into_iter())) }
            @if let Some(found) = self.cases[case].diagnosis(None) {
                (diagnosis::sentences(&found))
                @if let Some(by_hand) = &found.hand_calculation { (diagnosis::cross_check(by_hand)) }
            }
            (self.charts(&shown))
            (tables::exits(&self.cases[case], self.study.choices(case).0.project.scenario()))
            h3 { "Its runs, quickest first " small { "Click one to watch it" } }
            div.runs { @for outcome in listed { (self.run_button(outcome)) } }
        };
        markup.into_string()
    }

    fn run_button(&self, outcome: &Outcome) -> Markup {
        let (result, failure) = match outcome.figures.get("jam_at_s") {
            jam if self.study.is_open_ended() => (
                format!("{} out", outcome.evacuated),
                jam.map(|time| format!("jam at {time:.0} s")),
            ),
            _ => (
                format!("{:.1} s", outcome.time),
                (!outcome.end.is_complete()).then(|| outcome.end.to_string()).or_else(|| {
                    (outcome.fire_verdict == Some(FireVerdict::Fail))
                        .then(|| "fails against the fire".into())
                }),
            ),
        };
        html! {
            button.failed[failure.is_some()] data-run=(outcome.run) {
                b { (result) } " " small { "seed " (self.seed(outcome)) @if let Some(failure) = &failure { ", " (failure) } }
            }
        }
    }

    fn charts(&self, cases: &[usize]) -> Markup {
        html! {
            @if !self.study.is_open_ended() {
                div.figures { (charts::histogram(self, cases)) (charts::curves(self, cases)) }
            }
        }
    }
}
