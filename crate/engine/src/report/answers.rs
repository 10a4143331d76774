//! A study's results in plain sentences.

use maud::{Markup, html};

use super::tables::verdict;
use crate::simulation::End;
use crate::study::{CaseFindings, Findings};

/// Beyond this many cases a table reads better than sentences.
const MOST_ANSWERS: usize = 4;

/// Minutes and seconds: 4:05.
fn clock(seconds: f64) -> String {
    let whole = seconds.round() as u64;
    format!("{}:{:02}", whole / 60, whole % 60)
}

/// One for each case that has runs. Of many cases, only the `chosen` one has its answer.
pub fn answers(findings: &Findings, chosen: Option<usize>) -> Markup {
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
                (times(case)) (shortfall(case)) (target(case)) (difference(findings, position))
            }
        }
    }
}

fn times(case: &CaseFindings) -> String {
    let Some(statistics) = case.statistics else { return String::new() };
    let who = if case.count(End::CountReached) > 0 {
        "Enough were"
    } else if case.outcomes.iter().any(|run| run.injured() > 0.0) {
        "All but the injured were"
    } else {
        "Everyone was"
    };
    let slowest = case.times.iter().copied().fold(0.0, f64::max);
    format!(
        "{who} out in {} on average, and in {} at the slowest. ",
        clock(statistics.mean.value),
        clock(slowest)
    )
}

fn shortfall(case: &CaseFindings) -> Markup {
    let failed = || case.outcomes.iter().filter(|run| !run.end.is_complete());
    let runs = failed().count();
    let left: f64 = failed().map(|run| f64::from(run.people - run.evacuated)).sum();
    html! {
        @if runs > 0 {
            mark {
                "In " (runs) " of " (case.outcomes.len()) " runs people were left behind, "
                ((left / runs as f64).round()) " on average."
            }
            " "
        }
    }
}

fn target(case: &CaseFindings) -> Markup {
    let Some((within, target)) = case.within_target().zip(case.target_time) else {
        return html! {};
    };
    let (runs, target) = (case.outcomes.len(), clock(target));
    html! {
        @if within == runs {
            b { "Every run met the target of " (target) "." }
        } @else {
            mark { (runs - within) " of " (runs) " runs missed the target of " (target) "." }
        }
        " "
    }
}

fn difference(findings: &Findings, case: usize) -> String {
    let Some((baseline, comparison)) = findings.baseline(case).zip(findings.comparison(case))
    else {
        return String::new();
    };
    let verdict = verdict(Some(comparison), &findings.cases[baseline]).to_lowercase();
    format!("Against {}: {verdict}.", findings.study.label(baseline))
}
