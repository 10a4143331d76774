//! A study's results in plain sentences.

use maud::{Markup, html};

use super::tables::verdict;
use crate::record::CrowdedPlace;
use crate::scenario::Preset;
use crate::simulation::End;
use crate::study::{CaseFindings, Outcome, StudyFindings, Variant};

/// Beyond this many cases a table reads better than sentences.
const MOST_ANSWERS: usize = 4;

/// A time as 4:05 or 1:30:00, and with tenths where rounding would hide which side of `target` it
/// is on.
pub fn clock(seconds: f64, target: Option<f64>) -> String {
    let is_close =
        target.is_some_and(|target| (seconds - target).abs() < 1.0 && seconds.fract() != 0.0);
    let tenths = if is_close { (seconds * 10.0).round() } else { seconds.round() * 10.0 } as u64;
    let [hours, minutes, whole] = [tenths / 36_000, tenths / 600 % 60, tenths / 10 % 60];
    let lead = if hours > 0 { format!("{hours}:{minutes:02}") } else { minutes.to_string() };
    let fraction = if is_close { format!(".{}", tenths % 10) } else { String::new() };
    format!("{lead}:{whole:02}{fraction}")
}

/// An answer in words for each case that has runs. Of many cases, only the `chosen` one has its
/// answer.
pub fn answers(findings: &StudyFindings, chosen: Option<usize>) -> Markup {
    let is_told = |&(position, case): &(usize, &CaseFindings)| {
        let is_few = findings.cases.len() <= MOST_ANSWERS;
        (is_few || chosen == Some(position))
            && !case.outcomes.is_empty()
            && !findings.study.is_open_ended()
    };
    html! {
        @for (position, case) in findings.cases.iter().enumerate().filter(is_told) {
            p.answer {
                b { (findings.study.label(position)) ":" } " "
                (super::fire::answer(case)) (shortfall(case)) (times(case)) (target(case)) (difference(findings, position))
            }
        }
        (basis(findings))
    }
}

/// A sentence on the crowding in a case's typical run. `places` has the longest crowded first.
pub fn crowding(label: &str, places: &[CrowdedPlace]) -> Markup {
    html! {
        @if let Some(worst) = places.first() {
            p {
                mark { "Crowded" } " A typical run of " (label) " had over 4 people/m² for up to "
                (clock(worst.seconds.into(), None)) ". The maps below show where."
            }
        }
    }
}

/// A pass with `measured` should not be taken for one by a design code.
fn basis(findings: &StudyFindings) -> Markup {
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

#[cfg(test)]
mod tests {
    use super::clock;

    #[test]
    fn a_time_has_hours_and_tenths_only_where_it_needs_them() {
        let shown = [(59.6, None), (5400.0, None), (240.3, Some(240.0)), (240.0, Some(240.0))];
        assert_eq!(
            shown.map(|(time, target)| clock(time, target)),
            ["1:00", "1:30:00", "4:00.3", "4:00"]
        );
    }
}
