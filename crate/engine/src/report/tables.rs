//! A study's results as HTML tables.

use maud::{Markup, html};

use crate::scenario::Scenario;
use crate::simulation::End;
use crate::study::statistics::{
    Comparison, Estimate, LEAST_RUNS, MEAN_TOLERANCE, PERCENTILE_TOLERANCE, Statistics,
};
use crate::study::{CaseFindings, Reference, Study, StudyFindings, metrics};

const SIGNIFICANCE: f64 = 0.05;

fn seconds(value: f64) -> String {
    format!("{value:.*}", if value.abs() < 10.0 { 2 } else { 1 }).replace('-', "−")
}

fn estimate(estimate: Option<Estimate>) -> Markup {
    let end = |end: Option<f64>| end.map_or("?".to_owned(), seconds);
    html! {
        td.number {
            @if let Some(Estimate { value, low, high }) = estimate {
                (seconds(value))
                @if low.or(high).is_some() { " " small { (end(low)) " to " (end(high)) } }
            } @else { "–" }
        }
    }
}

/// The runs that have no evacuation time.
pub fn failures(case: &CaseFindings) -> Markup {
    html! {
        @for end in [End::ExitsFull, End::Stalled, End::TimeLimit, End::AwaitingRescue, End::Incapacitated].into_iter().filter(|&end| case.count(end) > 0) {
            " " mark { (case.count(end)) " " (end) }
        }
    }
}

/// The times of each case, without their statistics.
pub fn overview(findings: &StudyFindings) -> Markup {
    let time = |value: Option<f64>| html! { td.number { (value.map_or("–".into(), |value| format!("{value:.0}"))) } };
    html! {
        @if !findings.study.is_open_ended() {
            div.scroll { table {
                caption { "Evacuation times" }
                thead { tr {
                    th { "Case" } th { "Complete runs" }
                    @for heading in ["Quickest, s", "Mean, s", "95th percentile, s", "Slowest, s"] { th.number { (heading) } }
                } }
                tbody { @for (position, case) in findings.cases.iter().enumerate() { tr {
                    th { (findings.study.label(position)) }
                    td {
                        (case.times.len()) " of " (case.outcomes.len())
                        @if case.times.len() < case.outcomes.len() { " " mark { "people left behind" } }
                    }
                    (time(case.times.iter().copied().reduce(f64::min)))
                    (time(case.statistics.map(|found| found.mean.value)))
                    (time(case.statistics.map(|found| found.percentile_95.value)))
                    (time(case.times.iter().copied().reduce(f64::max)))
                } } }
            } }
        }
    }
}

/// `chosen` is given in the page, where a case's name is a button that shows its runs.
pub fn results(findings: &StudyFindings, chosen: Option<usize>) -> Markup {
    let study = findings.study;
    if study.is_open_ended() {
        return html! {};
    }
    let has_target = findings.cases.iter().any(|case| case.target_time.is_some());
    let convergence =
        |statistics: Statistics| match (statistics.mean_converged, statistics.percentile_converged)
        {
            (true, true) => "Yes",
            (true, false) => "Mean only",
            (false, true) => "95th only",
            (false, false) => "No",
        };
    html! {
        div.scroll { table {
            caption { "The times, with their intervals" }
            thead { tr {
                th { "Case" } th { "Complete" } @if has_target { th { "Within target" } }
                @for heading in ["Mean, s", "SD, s", "Median, s", "95th percentile, s"] { th.number { (heading) } }
                th { "Converged" }
            } }
            tbody { @for (position, case) in findings.cases.iter().enumerate() {
                tr.chosen[chosen == Some(position)] {
                    (case_heading(study, position, chosen.is_some()))
                    td { (case.times.len()) " of " (case.outcomes.len()) (failures(case)) }
                    @if has_target { td { (case.within_target().map_or("–".into(), |runs| runs.to_string())) } }
                    (estimate(case.statistics.map(|found| found.mean)))
                    (estimate(case.statistics.and_then(|found| found.sd)))
                    (estimate(case.statistics.map(|found| found.median)))
                    (estimate(case.statistics.map(|found| found.percentile_95)))
                    td { (case.statistics.map_or("–", convergence)) }
                }
            } }
        } }
        p.note {
            "Times are of the complete runs, in which all but any injured got out, or as many as "
            "were asked for; the others are counted beside them. Small figures are 95% confidence "
            "intervals, with ? where there are too few runs to tell. The mean has converged when "
            "its interval is within " (MEAN_TOLERANCE * 100.0) "% after at least " (LEAST_RUNS)
            " runs, and the 95th percentile when its own is within "
            (PERCENTILE_TOLERANCE * 100.0) "%, which takes at least 72."
        }
    }
}

fn case_heading(study: &Study, case: usize, is_button: bool) -> Markup {
    html! { th { @if is_button { button data-case=(case) { (study.label(case)) } } @else { (study.label(case)) } } }
}

fn probability(p: f64) -> String {
    if p < 0.001 { "p < 0.001".to_owned() } else { format!("p = {p:.3}") }
}

/// A mean and its standard deviation, both to the third digit of the larger, without losing whole
/// digits.
fn spread(mean: f64, sd: Option<f64>) -> String {
    let larger = mean.abs().max(sd.unwrap_or_default());
    let decimals = if larger > 0.0 { (2.0 - libm::log10(larger).floor()) as usize } else { 0 };
    format!("{mean:.decimals$}") + &sd.map_or(String::new(), |sd| format!(" ± {sd:.decimals$}"))
}

fn own_spread(found: Option<Statistics>) -> String {
    found.map_or("–".into(), |found| spread(found.mean.value, found.sd.map(|sd| sd.value)))
}

fn published_heading(reference: &Reference) -> String {
    let figure = reference.figure.as_deref().and_then(metrics::by_key);
    let unit = figure.map_or("s".into(), |figure| figure.label.to_lowercase());
    format!("{}, {unit}", reference.name)
}

fn published_spread(reference: &Reference, case: usize) -> String {
    let sd = reference.sds.get(case).copied();
    reference.times.get(case).map_or(String::new(), |&time| spread(time, sd))
}

/// Each case's time beside the published ones, and its other figures.
pub fn beside(findings: &StudyFindings, chosen: Option<usize>) -> Markup {
    let has_times = !findings.study.is_open_ended();
    let (references, figures) = (findings.study.references(), findings.figures());
    if references.is_empty() && figures.is_empty() {
        return html! {};
    }
    html! {
        div.scroll { table {
            caption { "Other figures" }
            thead { tr {
                th { "Mean ± SD" }
                @if has_times { th.number { "Time, s" } }
                @for reference in references { th.number { (published_heading(reference)) } }
                @for figure in &figures { th.number { (figure.label) } }
            } }
            tbody { @for (position, case) in findings.cases.iter().enumerate() { tr {
                (case_heading(findings.study, position, chosen.is_some() && !has_times))
                @if has_times { td.number { b { (own_spread(case.statistics)) } } }
                @for reference in references {
                    td.number { (published_spread(reference, position)) }
                }
                @for figure in &figures {
                    @let (found, p) = findings.figure(position, figure);
                    td.number {
                        (own_spread(found))
                        @if let Some(p) = p { " " small { (probability(p)) } }
                    }
                }
            } } }
        } }
        @if !figures.is_empty() {
            p.note {
                "Figures other than the time are of all runs."
                @if (0..findings.cases.len()).any(|case| findings.baseline(case).is_some()) {
                    " Each p is Mann-Whitney's, against the variant that the case is compared with."
                }
            }
        }
    }
}

/// Each pair is a baseline and the case that is set against it.
pub fn comparisons(
    findings: &StudyFindings,
    pairs: impl Iterator<Item = (usize, usize)>,
) -> Markup {
    html! {
        div.scroll { table {
            caption { "The differences between the cases" }
            thead { tr {
                th { "Case" } th { "Against" } th.number { "Difference, s" }
                th.number { "Mann-Whitney" } th { "Verdict" }
            } }
            tbody { @for (baseline, case) in pairs {
                @let [first, second] = [baseline, case].map(|case| &findings.cases[case]);
                @let comparison = Comparison::of(&first.times, &second.times);
                tr {
                    th { (findings.study.label(case)) }
                    td { (findings.study.label(baseline)) }
                    (estimate(comparison.map(|comparison| comparison.difference)))
                    td.number { @if let Some(Comparison { u, p, .. }) = comparison {
                        (probability(p))
                        " " small { "U = " (u) }
                    } }
                    td {
                        (verdict(comparison, first))
                        @if !findings.are_complete([baseline, case]) {
                            " " mark { "not every run was complete" }
                        }
                    }
                }
            } }
        } }
    }
}

pub fn verdict(comparison: Option<Comparison>, baseline: &CaseFindings) -> String {
    let Some((Comparison { difference, p, .. }, before)) = comparison.zip(baseline.statistics)
    else {
        return "Too few runs were complete".into();
    };
    let spans_zero = difference.low <= Some(0.0) && difference.high >= Some(0.0);
    if spans_zero {
        return "No clear difference".into();
    }
    if p >= SIGNIFICANCE {
        return "More runs are needed to tell".into();
    }
    format!(
        "{:.0}% {}",
        (100.0 * difference.value / before.mean.value).abs(),
        if difference.value < 0.0 { "faster" } else { "slower" }
    )
}

/// How many took each exit, on average over all of a case's runs.
pub fn exits(case: &CaseFindings, scenario: &Scenario) -> Markup {
    let mean = |exit: usize| case.mean_of(|outcome| outcome.exits[exit]).unwrap_or_default();
    html! {
        @if (0..scenario.exits.len()).any(|exit| mean(exit) > 0.0) { p.note {
            "On average, so many took each exit. "
            @for (position, exit) in scenario.exits.iter().enumerate() {
                @if position > 0 { "; " }
                (exit.name) ": " b { (format!("{:.0}", mean(position))) }
            } "."
        } }
    }
}

/// The same for some cases side by side.
pub fn use_of_exits(findings: &StudyFindings, cases: &[usize]) -> Markup {
    let exits = |case: usize| &findings.study.choices(case).0.project.scenario().exits;
    let mut names = Vec::<&String>::new();
    for exit in cases.iter().flat_map(|&case| exits(case)) {
        names.extend((!names.contains(&&exit.name)).then_some(&exit.name));
    }
    let mean = |case: usize, name: &String| {
        let exit = exits(case).iter().position(|exit| exit.name == *name)?;
        findings.cases[case].mean_of(|outcome| outcome.exits.get(exit).copied().unwrap_or_default())
    };
    html! {
        @if names.len() > 1 {
            div.scroll { table.compact {
                caption { "How many took each exit, on average" }
                thead { tr { th { "Exit" } @for &case in cases { th.number { (findings.study.label(case)) } } } }
                tbody { @for name in names { tr {
                    th { (name) }
                    @for &case in cases { td.number { (mean(case, name).map_or("–".into(), |mean| format!("{mean:.0}"))) } }
                } } }
            } }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::spread;

    #[test]
    fn a_mean_and_its_spread_end_at_the_same_decimal() {
        assert_eq!(spread(34.0, Some(0.837)), "34.0 ± 0.8");
        assert_eq!(spread(1115.4, Some(23.6)), "1115 ± 24");
        assert_eq!(spread(0.000_991, Some(0.000_12)), "0.000991 ± 0.000120");
        assert_eq!(spread(0.0, Some(0.0)), "0 ± 0");
        assert_eq!(spread(5.31, None), "5.31");
    }
}
