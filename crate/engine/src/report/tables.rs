//! A study's results and assumptions as HTML tables.

use maud::{Markup, html};

use crate::scenario::Scenario;
use crate::simulation::End;
use crate::study::statistics::{
    Comparison, Estimate, LEAST_RUNS, MEAN_TOLERANCE, PERCENTILE_TOLERANCE, Statistics,
};
use crate::study::{CaseFindings, Findings, Study, figures};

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
        @for end in End::ALL.into_iter().filter(|&end| !end.is_complete() && case.count(end) > 0) {
            " " mark { (case.count(end)) " " (end) }
        }
    }
}

/// `chosen` is given in the page, where a case's name is a button that shows its runs.
pub fn results(findings: &Findings, chosen: Option<usize>) -> Markup {
    let study = findings.study;
    if study.is_open_ended() {
        return html! {};
    }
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
            thead { tr {
                th { "Case" } th { "Complete" }
                @for heading in ["Mean, s", "SD, s", "Median, s", "95th percentile, s"] { th.number { (heading) } }
                th { "Converged" }
            } }
            tbody { @for (position, case) in findings.cases.iter().enumerate() {
                tr.chosen[chosen == Some(position)] {
                    (case_heading(study, position, chosen.is_some()))
                    td { (case.times.len()) " of " (case.outcomes.len()) (failures(case)) }
                    (estimate(case.statistics.map(|found| found.mean)))
                    (estimate(case.statistics.and_then(|found| found.sd)))
                    (estimate(case.statistics.map(|found| found.median)))
                    (estimate(case.statistics.map(|found| found.percentile_95)))
                    td { (case.statistics.map_or("–", convergence)) }
                }
            } }
        } }
        p.note {
            "Times are of the complete runs, in which all but any injured got out, or as many as were asked for; the others are counted beside them. Small figures are 95% confidence intervals, with ? where there are too few runs to tell. "
            "The mean has converged when its interval is within " (MEAN_TOLERANCE * 100.0) "% after at least " (LEAST_RUNS) " runs, and the 95th percentile when its own is within "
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

/// To three significant digits, without losing whole ones.
fn rounded(value: f64) -> String {
    if value.abs() >= 100.0 {
        format!("{value:.0}")
    } else {
        format!("{value:.2e}").parse::<f64>().unwrap_or(value).to_string()
    }
}

/// Each case's time beside the published ones, and its other figures.
pub fn beside(findings: &Findings, chosen: Option<usize>) -> Markup {
    let has_times = !findings.study.is_open_ended();
    let (references, figures) = (findings.study.references(), findings.figures());
    let spread = |mean: f64, sd: Option<f64>| html! { (rounded(mean)) @if let Some(sd) = sd { " ± " (rounded(sd)) } };
    let ours = |found: Option<Statistics>| {
        found.map_or(html! { "–" }, |found| spread(found.mean.value, found.sd.map(|sd| sd.value)))
    };
    html! {
        @if !references.is_empty() || !figures.is_empty() {
            div.scroll { table {
                thead { tr {
                    th { "Mean ± SD" } @if has_times { th.number { "Time, s" } }
                    @for reference in references { th.number { (reference.name) ", " (reference.figure.as_deref().and_then(figures::by_key).map_or("s".into(), |figure| figure.label.to_lowercase())) } }
                    @for figure in &figures { th.number { (figure.label) } }
                } }
                tbody { @for (position, case) in findings.cases.iter().enumerate() { tr {
                    (case_heading(findings.study, position, chosen.is_some() && !has_times))
                            @if has_times { td.number { b { (ours(case.statistics)) } } }
                    @for reference in references { td.number { @if let Some(&time) = reference.times.get(position) { (spread(time, reference.sds.get(position).copied())) } } }
                    @for (found, p) in figures.iter().map(|figure| findings.figure(position, figure)) {
                        td.number { (ours(found)) @if let Some(p) = p { " " small { (probability(p)) } } }
                    }
                } } }
            } }
            @if !figures.is_empty() { p.note { "Figures other than the time are of all runs. Each p is Mann-Whitney's, against the variant that the case is compared with." } }
        }
    }
}

/// Each pair is a baseline and the case that is set against it.
pub fn comparisons(findings: &Findings, pairs: impl Iterator<Item = (usize, usize)>) -> Markup {
    html! {
        div.scroll { table {
            thead { tr { th { "Case" } th { "Against" } th.number { "Difference, s" } th.number { "Mann-Whitney" } th { "Verdict" } } }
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
                        @if [first, second].iter().any(|case| case.times.len() < case.outcomes.len()) { " " mark { "not every run was complete" } }
                    }
                }
            } }
        } }
    }
}

fn verdict(comparison: Option<Comparison>, baseline: &CaseFindings) -> String {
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
    html! {
        p.note {
            "Mean count at each exit: "
            @for (position, exit) in scenario.exits.iter().enumerate() {
                @if position > 0 { "; " }
                (exit.name) " " b { (format!("{:.0}", case.mean_of(|outcome| outcome.exits[position]).unwrap_or_default())) }
            } "."
        }
    }
}

/// Every parameter, with a column for each variant.
pub fn assumptions(study: &Study) -> Markup {
    let columns: Vec<Vec<(String, String, String)>> = study
        .variants()
        .iter()
        .map(|variant| described(variant.project.scenario(), study))
        .collect();
    let mut rows: Vec<(&str, &str)> = Vec::new();
    for (label, unit, _) in columns.iter().flatten() {
        rows.extend(
            (!rows.iter().any(|row| row.0 == label)).then_some((label.as_str(), unit.as_str())),
        );
    }
    html! {
        div.scroll { table.compact {
            thead { tr { th { "Parameter" } @for variant in study.variants() { th.number { (variant.name) } } th { "Unit" } } }
            tbody { @for (label, unit) in rows {
                @let values: Vec<&str> = columns.iter().map(|column| column.iter().find(|entry| entry.0 == label).map_or("–", |entry| &entry.2)).collect();
                tr.chosen[values.iter().any(|value| *value != values[0])] { th { (label) } @for value in &values { td.number { (value) } } td { (unit) } }
            } }
        } }
    }
}

/// The label, unit and value of each parameter.
fn described(scenario: &Scenario, study: &Study) -> Vec<(String, String, String)> {
    let values = scenario.values_in_use().into_iter().filter(|(key, ..)| key != "seed").filter_map(
        |(key, parameter, value)| {
            let sweep =
                study.sweeps().iter().find(|sweep| sweep.key == key || sweep.key == parameter.key);
            let owner = match key.split('.').collect::<Vec<_>>()[..] {
                ["exits" | "spawns" | "profiles", _, name]
                    if name != "capacity"
                        && name != "count"
                        && value == parameter.default
                        && sweep.is_none() =>
                {
                    return None;
                }
                ["profiles", position, _] => {
                    format!(" of {}", scenario.profiles[position.parse::<usize>().ok()?].name)
                }
                ["spawns", position, _] => {
                    format!(" in {}", scenario.spawns[position.parse::<usize>().ok()?].name)
                }
                ["exits", position, _] => {
                    format!(" at {}", scenario.exits[position.parse::<usize>().ok()?].name)
                }
                ["stairs", position, _] => {
                    format!(" of {}", scenario.stairs[position.parse::<usize>().ok()?].name)
                }
                ["doors", position, _] => {
                    format!(": {}", scenario.doors[position.parse::<usize>().ok()?].name)
                }
                ["events", position, _] => {
                    let event = &scenario.events[position.parse::<usize>().ok()?];
                    let side =
                        event.side.map(|side| format!("the exits at the {side:?}").to_lowercase());
                    format!(
                        " to {} {}",
                        format!("{:?}", event.action).to_lowercase(),
                        event.targets.iter().cloned().chain(side).collect::<Vec<_>>().join(", ")
                    )
                }
                ["dangers", position, _] => {
                    format!(" of {}", scenario.dangers[position.parse::<usize>().ok()?].name)
                }
                _ => String::new(),
            };
            let value = sweep
                .map(|sweep| format!("swept: {}", sweep.values.join(", ")))
                .or(value.map(|value| parameter.written(value)));
            Some((
                format!("{}{owner}", parameter.label),
                parameter.unit.to_owned(),
                value.unwrap_or("none".into()),
            ))
        },
    );
    let models = [
        ("Movement model", scenario.movement.model.to_string()),
        ("Exit choice", scenario.choice.model.to_string()),
    ];
    let sent = scenario.spawns.iter().filter_map(|spawn| {
        Some((format!("{} is sent to", spawn.name), String::new(), spawn.exit.clone()?))
    });
    let known = scenario.spawns.iter().flat_map(|spawn| {
        let shares = spawn.familiarity.iter().flatten();
        shares.map(|(exit, share)| {
            (format!("Familiarity of {exit} in {}", spawn.name), String::new(), share.to_string())
        })
    });
    let mixes = scenario.spawns.iter().flat_map(|spawn| {
        spawn.mix.iter().flatten().map(|(profile, share)| {
            (format!("Share of {profile} in {}", spawn.name), String::new(), share.to_string())
        })
    });
    models
        .into_iter()
        .map(|(label, model)| (label.to_owned(), String::new(), model))
        .chain(values)
        .chain(sent)
        .chain(known)
        .chain(mixes)
        .collect()
}
