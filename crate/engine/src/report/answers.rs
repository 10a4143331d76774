//! A study's results in plain sentences.

use maud::{Markup, html};

use super::tables::verdict;
use crate::record::{CrowdedPlace, clock, duration, in_a_row};
use crate::scenario::Preset;
use crate::simulation::End;
use crate::study::{CaseFindings, Outcome, StudyFindings, Variant};

/// Beyond this many cases a table reads better than sentences.
const MOST_ANSWERS: usize = 4;

/// An answer in words for each case that has runs. Of many cases, only the `chosen` one, or else the first, has its
/// answer, and the others are summed up.
pub fn answers(findings: &StudyFindings, chosen: Option<usize>) -> Markup {
    let is_told = |&(position, case): &(usize, &CaseFindings)| {
        let is_few = findings.cases.len() <= MOST_ANSWERS;
        (is_few || chosen.unwrap_or_default() == position)
            && !case.outcomes.is_empty()
            && !findings.study.is_open_ended()
    };
    html! {
        @for (position, _) in findings.cases.iter().enumerate().filter(is_told) { (answer(findings, position))
        }
        @if findings.cases.len() > MOST_ANSWERS { (extremes(findings)) }
        (basis(findings))
    }
}

/// The answer of one case.
pub fn answer(findings: &StudyFindings, position: usize) -> Markup {
    let case = &findings.cases[position];
    html! {
        p.answer {
            b { (findings.study.label(position)) ":" } " "
            (super::fire::answer(case)) (shortfall(case)) (times(case)) (target(case)) (difference(findings, position))
        }
    }
}

/// The cases that leave people behind, and the slowest of the others.
fn extremes(findings: &StudyFindings) -> Markup {
    let (cases, label) = (&findings.cases, |case: usize| findings.study.label(case));
    let failed = Vec::from_iter(
        (0..cases.len()).filter(|&case| cases[case].times.len() < cases[case].outcomes.len()),
    );
    let more = (failed.len() > MOST_ANSWERS)
        .then(|| format!("{} more cases", failed.len() - MOST_ANSWERS));
    let means = (0..cases.len())
        .filter(|case| !failed.contains(case))
        .filter_map(|case| Some((cases[case].statistics?.mean.value, case)));
    html! {
        @if !findings.study.is_open_ended() { p.answer {
            @if !failed.is_empty() {
                mark { "People are left behind in " (in_a_row(failed.iter().take(MOST_ANSWERS).map(|&case| label(case)).chain(more))) "." } " "
            }
            @if let Some((mean, case)) = means.max_by(|a, b| a.0.total_cmp(&b.0)) {
                "The slowest " @if !failed.is_empty() { "of the other cases" } @else { "case" } " is " b { (label(case)) }
                ", with " (clock(mean, None)) " on average. " (difference(findings, case))
            }
        } }
    }
}

/// A sentence on the crowding in a case's typical run. `places` has the longest crowded first.
pub fn crowding(places: &[CrowdedPlace]) -> Markup {
    html! {
        @if let Some(worst) = places.first() {
            p {
                mark { "Crowded" } " A typical run had over 4 people/m² for up to "
                (duration(worst.seconds.into())) ". The maps of the diagnosis show where."
            }
        }
    }
}

/// A pass with `measured` should not be taken for one by a design code.
pub fn basis(findings: &StudyFindings) -> Markup {
    let is_measured =
        |variant: &Variant| variant.project.scenario().preset == Some(Preset::Measured);
    let has_pass = findings.cases.iter().any(|case| case.within_target() > Some(0));
    html! {
        @if has_pass && findings.study.variants().iter().any(is_measured) {
            p.note {
                "These are fit, brisk crowds, as measured in laboratories. Design codes allow less "
                "flow at a door; the preset IMO gives such a cautious estimate."
            }
        }
    }
}

fn times(case: &CaseFindings) -> String {
    let Some(statistics) = case.statistics else { return String::new() };
    let who = if case.count(End::CountReached) > 0 {
        "enough were"
    } else if case.outcomes.iter().any(Outcome::has_injured) {
        "all but the injured were"
    } else {
        "everyone was"
    };
    let which = if case.times.len() < case.outcomes.len() { "In the others, " } else { "" };
    let slowest = case.times.iter().copied().fold(0.0, f64::max);
    let [mean, slowest] =
        [statistics.mean.value, slowest].map(|time| clock(time, case.target_time));
    let done = match (case.count(End::Assembled), case.outcomes.iter().any(|run| run.evacuated > 0))
    {
        (0, _) => "out",
        (_, false) => "assembled",
        (_, true) => "assembled or out",
    };
    let mut sentence =
        format!("{which}{who} {done} in {mean} on average, and in {slowest} at the slowest. ");
    sentence[..1].make_ascii_uppercase();
    sentence
}

fn shortfall(case: &CaseFindings) -> Markup {
    let failed = || case.outcomes.iter().filter(|run| !run.end.is_complete());
    let runs = failed().count();
    let left: f64 = failed().map(|run| f64::from(run.left_behind())).sum();
    html! {
        @if runs > 0 {
            mark {
                "In " (runs) " of " (case.outcomes.len()) " runs people were left behind, "
                ((left / runs as f64).round()) " on average."
                @if case.count(End::AwaitingRescue) > 0 {
                    " In " (case.count(End::AwaitingRescue)) " of them, they were waiting for rescue."
                }
            }
            " "
        }
    }
}

fn target(case: &CaseFindings) -> Markup {
    let Some((within, target)) = case.within_target().zip(case.target_time) else {
        return html! {};
    };
    let (runs, target) = (case.outcomes.len(), clock(target, Some(target)));
    html! {
        @if within == runs {
            b { "Every run met the target of " (target) "." }
        } @else if within == 0 {
            mark { "No run met the target of " (target) "." }
        } @else {
            mark { "Only " (within) " of " (runs) " runs met the target of " (target) "." }
        }
        " "
    }
}

fn difference(findings: &StudyFindings, case: usize) -> String {
    let Some((baseline, comparison)) = findings.baseline(case).zip(findings.comparison(case))
    else {
        return String::new();
    };
    let verdict = verdict(Some(comparison), &findings.cases[baseline]).to_lowercase();
    let caveat = if findings.are_complete([baseline, case]) {
        ""
    } else {
        ", going by the complete runs alone"
    };
    format!("Against {}: {verdict}{caveat}.", findings.study.label(baseline))
}
