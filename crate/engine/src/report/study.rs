//! The report of a study, for a client: the answer first, and the statistics in an appendix.

use maud::{Markup, html};

use super::details::Details;
use super::{answers, assumptions, basis, charts, document, fire, imo, tables};
use crate::error::Result;
use crate::record::in_a_row;
use crate::scenario::TitleBlock;
use crate::study::{Runner, StudyFindings};

/// A report has charts and heat maps for at most this many variants, which keeps it printable.
const MOST_DETAILED: usize = 8;

/// What a search adds to the report of its designs.
pub(super) struct Proposals {
    pub answer: Markup,
    pub section: Markup,
    pub warnings: Vec<String>,
}

impl StudyFindings<'_> {
    /// One HTML file that needs no other. `page` is the address that its link opens. The typical
    /// run of each variant is run again for its maps.
    pub fn report(&self, runner: &Runner, page: &str, title: &TitleBlock) -> Result<String> {
        self.report_with(runner, page, title, None)
    }

    /// How slow a case is. One without a complete run is the slowest.
    fn slowness(&self, case: usize) -> u64 {
        self.cases[case].statistics.map_or(f64::INFINITY, |found| found.mean.value).to_bits()
    }

    /// For each variant, the case with the greatest `key`. Of too many, the first and the slowest are kept.
    fn telling_cases<K: Ord>(&self, key: impl Fn(usize) -> Option<K>) -> Vec<usize> {
        let each = self.study.cases_a_variant();
        let of_variant = |variant: usize| {
            let cases =
                (variant * each..(variant + 1) * each).filter_map(|case| Some((key(case)?, case)));
            Some(cases.max()?.1)
        };
        let mut cases = Vec::from_iter((0..self.study.variants().len()).filter_map(of_variant));
        cases.sort_by_key(|&case| (case >= each, std::cmp::Reverse(self.slowness(case))));
        cases.truncate(MOST_DETAILED);
        cases.sort_unstable();
        cases
    }

    pub(super) fn report_with(
        &self,
        runner: &Runner,
        page: &str,
        title: &TitleBlock,
        proposals: Option<Proposals>,
    ) -> Result<String> {
        let study = self.study;
        let mut detailed = self.telling_cases(|case| {
            (!self.cases[case].outcomes.is_empty()).then(|| self.slowness(case))
        });
        let charted = detailed.clone();
        // The client needs the workings of the present design and of the best proposal.
        detailed.truncate(if proposals.is_some() { 2 } else { usize::MAX });
        let details = detailed
            .iter()
            .map(|&case| Details::new(self, runner, case))
            .collect::<Result<Vec<_>>>()?;
        let fires = self
            .telling_cases(|case| Some((self.cases[case].fire_verdict()?, self.slowness(case))));
        let fires = fires
            .into_iter()
            .map(|case| fire::section(self, runner, case))
            .collect::<Result<Vec<_>>>()?;
        let warnings =
            self.warnings(runner, proposals.as_ref().map_or(&[], |own| &own.warnings))?;
        let slowest = (1..details.len()).max_by_key(|&at| self.slowness(detailed[at]));
        let telling = details.first().into_iter().chain(slowest.map(|at| &details[at]));

        let scenarios =
            Vec::from_iter(study.variants().iter().map(|variant| variant.project.scenario()));
        let pairs = Vec::from_iter(
            (0..study.case_count()).filter_map(|case| Some((self.baseline(case)?, case))),
        );
        let has_times = !study.is_open_ended();
        let heading = |own: &Details| html! { @if details.len() > 1 || !study.sweeps().is_empty() { h3 { (own.label) } } };
        let has_own_plan = |at: usize| {
            let is_alike =
                |other: &Details| other.project.pictures() == details[at].project.pictures();
            (at == 0 || proposals.is_none()) && !details[..at].iter().any(is_alike)
        };
        let planned = Vec::from_iter(
            (0..details.len()).filter(|&at| has_own_plan(at)).map(|at| &details[at]),
        );
        let markup = html! {
            (basis::title(study.name(), "Evacuation analysis", title))
            main {
                h2 { "Answer" }
                @if let Some(proposals) = &proposals {
                    (answers::answer(self, 0)) (answers::basis(self)) (details[0].headlines) (proposals.answer) (warnings) (self.extent())
                } @else {
                    (answers::answers(self, None)) (warnings) (self.extent())
                    @for own in telling.filter(|own| !own.headlines.0.is_empty()) { (heading(own)) (own.headlines) }
                }

                h2 { "Plans" }
                @for own in &planned { @if planned.len() > 1 { h3 { (own.label) } } (own.plans) }

                h2 { "Assumptions" }
                @if scenarios.len() > 1 { p.keep { "These are the assumptions of “" (study.variants()[0].name) "”. The appendix of parameters shows how the others differ." } }
                (basis::assumptions(&study.variants()[0].project))
                (assumptions::notes(study))

                h2 { "Results" }
                (tables::overview(self))
                (charts::sweep_plots(self))
                @if has_times { div.figures { (charts::curves(self, &charted)) (charts::histogram(self, &charted)) } }
                (tables::use_of_exits(self, &charted))
                @for own in details.iter().filter(|own| !own.results.0.is_empty()) { (heading(own)) (own.results) }
                @if !fires.is_empty() {
                    h2 { "Time available and time required" }
                    @for section in &fires { (section) }
                }
                @if has_times && self.is_of_a_ship() {
                    h2 { "IMO assessment" }
                    (imo::standard(self))
                }

                h2 { "Diagnosis" }
                @if !study.sweeps().is_empty() { p.keep { "Each variant is shown at its slowest case." } }
                @for own in &details { (heading(own)) (own.diagnosis) (own.heat_maps(&details)) }
                @if details.iter().any(|own| !own.hand_calculation.0.is_empty()) {
                    h2 { "Cross-check by hand" }
                    @for own in details.iter().filter(|own| !own.hand_calculation.0.is_empty()) { (heading(own)) (own.hand_calculation) }
                }
                @if let Some(proposals) = &proposals {
                    h2 { "Proposals" }
                    (proposals.section)
                }

                h2 { "Limits and validation" }
                (basis::limits(&scenarios))
            }
            section.appendices {
                h2 { "Statistics" }
                (tables::results(self, None))
                (tables::beside(self, None))
                @if has_times && !pairs.is_empty() && proposals.is_none() {
                    h3 { "Comparison" }
                    (tables::comparisons(self, pairs.into_iter()))
                }
                h2 { "Passages and rooms" }
                @for own in &details { (heading(own)) (own.places) }
                h2 { "Parameters" }
                (assumptions::parameters(study))
                h2 { "Reproducing it" }
                (self.reproduction(page)?)
            }
        };
        Ok(document(study.name(), &markup))
    }

    /// Every warning, and `more` that are not among them. One that is about only a few of the cases names those.
    fn warnings(&self, runner: &Runner, more: &[String]) -> Result<Markup> {
        let warnings = runner.warnings_with_cases()?;
        let is_of_few = |cases: &[usize]| (1..self.cases.len().min(4)).contains(&cases.len());
        let variants = self.study.variants();
        Ok(html! {
            @if variants.iter().any(|variant| variant.project.scenario().is_movement_only()) {
                p.warning { "Where nobody has a pre-movement time, the result is the time of movement alone." }
            }
            @for (warning, cases) in &warnings { p.warning {
                @if is_of_few(cases) { b { (in_a_row(cases.iter().rev().map(|&case| self.study.label(case)))) ":" } " " }
                (warning)
            } }
            @for warning in more.iter().filter(|own| warnings.iter().all(|known| known.0 != **own)) { p.warning { (warning) } }
        })
    }

    /// How many runs the answer rests on.
    fn extent(&self) -> Markup {
        let (finished, all) = (
            self.cases.iter().map(|case| case.outcomes.len()).sum::<usize>(),
            self.study.run_count(),
        );
        html! {
            p.note {
                "Each case was run " (self.study.seeds().len()) " times, with other people in other places each time; "
                @if finished < all { mark { "only " (finished) " of " (all) " runs were finished" } } @else { (finished) " runs in all" }
                ". The times are a model's estimates, within the limits that this report states."
            }
        }
    }

    fn reproduction(&self, page: &str) -> Result<Markup> {
        // FDS's data would make a link of many pages.
        let has_fds = self.study.variants().iter().any(|variant| variant.project.fire().is_some());
        let link = (!has_fds).then(|| self.study.to_link(page)).transpose()?;
        Ok(html! {
            p { "Each case was run on " (seeds(self.study.seeds())) ", by Muster " (crate::VERSION) "." }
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
        })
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
