//! A study's findings as HTML: a panel for the page, and a report that stands alone.
//!
//! The markup escapes every value that it is given, so names stay text.

mod answers;
mod assessment;
mod assumptions;
mod charts;
mod details;
mod fire;
pub mod frame;
mod imo;
mod journeys;
mod maps;
mod places;
mod tables;

use details::Details;
use maud::{DOCTYPE, Markup, PreEscaped, html};

use crate::error::Result;
use crate::record::FireVerdict;
use crate::study::{Outcome, Runner, StudyFindings};

/// A report has charts and heat maps for at most this many variants, which keeps it printable.
const MOST_DETAILED: usize = 8;
/// The page lists at most this many of a case's runs: the slowest, and those that failed.
const MOST_LISTED: usize = 600;

/// A page that needs no other file.
pub fn document(title: &str, body: &Markup) -> String {
    let markup = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) }
                style { (PreEscaped(include_str!("document.css"))) (PreEscaped(include_str!("findings.css"))) }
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

    /// One HTML file that needs no other. `page` is the address that its link opens. The typical
    /// run of each variant is run again for its heat maps.
    pub fn report(&self, runner: &Runner, page: &str) -> Result<String> {
        let study = self.study;
        let pairs: Vec<(usize, usize)> =
            (0..study.case_count()).filter_map(|case| Some((self.baseline(case)?, case))).collect();
        // Each variant is shown at its slowest case, or at one that failed.
        let slowness = |&case: &usize| {
            self.cases[case].statistics.map_or(f64::INFINITY, |found| found.mean.value)
        };
        let slowest = |variant: usize| {
            let cases = variant * study.cases_a_variant()..(variant + 1) * study.cases_a_variant();
            cases
                .filter(|&case| !self.cases[case].outcomes.is_empty())
                .max_by(|a, b| slowness(a).total_cmp(&slowness(b)))
        };
        let detailed: Vec<usize> =
            (0..study.variants().len()).take(MOST_DETAILED).filter_map(slowest).collect();
        let details = detailed
            .iter()
            .map(|&case| Details::new(self, runner, case))
            .collect::<Result<Vec<_>>>()?;
        let finished = self.cases.iter().map(|case| case.outcomes.len()).sum::<usize>();
        // FDS's data would make a link of many pages.
        let has_fds = study.variants().iter().any(|variant| variant.project.fire().is_some());
        let link = (!has_fds).then(|| study.to_link(page)).transpose()?;
        let worst_in_fire = |variant: usize| {
            let cases = variant * study.cases_a_variant()..(variant + 1) * study.cases_a_variant();
            let with_fire = cases.filter(|&case| self.cases[case].fire_verdict().is_some());
            with_fire
                .max_by_key(|&case| (self.cases[case].fire_verdict(), slowness(&case).to_bits()))
        };
        let fires = (0..study.variants().len()).take(MOST_DETAILED).filter_map(worst_in_fire);
        let fires =
            fires.map(|case| fire::section(self, runner, case)).collect::<Result<Vec<_>>>()?;
        let has_times = !study.is_open_ended();
        let markup = html! {
            h1 { (study.name()) }
            p {
                "An evacuation study by Muster " (crate::VERSION) ". Each case was run on "
                (seeds(study.seeds())) "; "
                @if finished < study.run_count() {
                    mark { "only " (finished) " of " (study.run_count()) " runs were finished" }
                } @else {
                    (finished) " runs in all"
                }
                ". The times are a model's estimates, fit to compare designs. They certify nothing."
            }
            @for warning in runner.check()? { p { mark { (warning) } } }
            h2 { "Results" }
            (answers::answers(self, None))
            @for own in &details { (own.crowding) }
            (tables::results(self, None))
            (tables::beside(self, None))
            (charts::sweep_plots(self))
            @if !fires.is_empty() {
                h2 { "Time available and time required" }
                @for section in &fires { (section) }
            }
            @if has_times && !pairs.is_empty() {
                h2 { "Comparison" }
                (tables::comparisons(self, pairs.into_iter()))
            }
            @if has_times && self.is_of_a_ship() {
                h2 { "IMO assessment" }
                (imo::standard(self))
            }
            h2 {
                @if study.sweeps().is_empty() { "In detail" }
                @else { "The slowest case of each variant" }
            }
            (self.charts(&detailed))
            @for own in &details { (own.section(&details)) }
            h2 { "Assumptions" }
            (assumptions::assumptions(study))
            h2 { "Reproducing it" }
            @if let Some(link) = &link {
                p {
                    a href=(link) { "This link" } " holds the whole study. Open it or paste it in a "
                    "Muster page, or give it to " code { "muster study" } "."
                }
                p.link { (link) }
            } @else {
                p {
                    "The fire's data is too long for a link in a report. Keep the study's .muster file, or its "
                    "files with FDS's folder, and open those in a Muster page or give them to " code { "muster study" } "."
                }
            }
        };
        Ok(document(study.name(), &markup))
    }
}

fn seeds(seeds: &[u64]) -> String {
    let ranges = seeds.chunk_by(|a, b| a + 1 == *b).map(|range| match range {
        [first, .., last] => format!("{first} to {last}"),
        one => one[0].to_string(),
    });
    format!(
        "the seed{} {}",
        if seeds.len() > 1 { "s" } else { "" },
        ranges.collect::<Vec<_>>().join(", ")
    )
}
