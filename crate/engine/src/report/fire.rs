//! The part of a report that sets the time available against the time required.

use maud::{Markup, html};

use super::maps;
use crate::error::Result;
use crate::fire::SOURCES;
use crate::record::{FireMap, FireSummary, FireVerdict, Margin};
use crate::scenario::Scenario;
use crate::study::{CaseFindings, Runner, StudyFindings};

/// A table lists at most so many rooms or routes, the worst first.
const MOST_ROWS: usize = 25;

/// The verdict over a case's runs.
pub fn answer(case: &CaseFindings) -> Markup {
    html! {
        @if let Some([verdict, grounds]) = case.fire_answer() {
            @if case.fire_verdict() == Some(FireVerdict::Pass) { b { (verdict) } } @else { mark { (verdict) } }
            " " (grounds) " "
        }
    }
}

/// The maps and the margins of a case's worst run, which is run again. Empty without a fire.
pub fn section(findings: &StudyFindings, runner: &Runner, case: usize) -> Result<Markup> {
    let Some(worst) = findings.cases[case].worst_in_fire() else { return Ok(html! {}) };
    let project = findings.study.project_of_run(worst.run)?;
    let mut run = runner.start(worst.run)?;
    let (before, summary) = (run.warnings().len(), run.finish());
    let Some((fire, air)) = summary.fire.as_ref().zip(run.simulation().site().air.as_ref()) else {
        return Ok(html! {});
    };
    Ok(html! {
        h3 { (findings.study.label(case)) }
        p { "The worst run is that of seed " (findings.seed(worst)) ". " (fire.explanation) }
        @for warning in &summary.warnings[before..] { p { mark { (warning) } } }
        (required_time(fire))
        div.figures {
            @for kind in [FireMap::Available, FireMap::Required, FireMap::Margin] { (maps::fire(&project, &run, kind)) }
        }
        (margins("Room", &fire.rooms))
        (margins("Route", &fire.routes))
        p.note {
            "Each row gives the place where the margin is least. Times count from ignition. "
            @if fire.shortfall < 0.0 {
                "The negative margins, each times the area of its cell, add up to " (format!("{:.0}", fire.shortfall))
                " m²·s (Schröder, Arnold and Seyfried 2020). "
            }
            (limits(run.scenario()))
        }
        ul { @for line in &air.description { li { (line) } } }
        p.note { "Smoke slows people by the law " code { (run.scenario().fire.speed_law) } ". " (SOURCES) }
    })
}

fn seconds(time: Option<f64>) -> String {
    time.map_or("–".into(), |time| format!("{time:.1}"))
}

fn required_time(fire: &FireSummary) -> Markup {
    html! {
        @if fire.required_time.is_some() {
            table {
                caption { "The parts of the required time" }
                thead { tr { th { "Detection, s" } th { "Warning, s" } th { "Pre-movement, s" } th { "Travel, s" } th { "Required time (RSET), s" } } }
                tbody { tr {
                    @for part in [Some(fire.detection_time), Some(fire.warning_time), fire.pre_movement_time, fire.travel_time] {
                        td { (seconds(part)) }
                    }
                    td { b { (seconds(fire.required_time)) } }
                } }
            }
        }
    }
}

fn margins(kind: &str, margins: &[Margin]) -> Markup {
    html! {
        table {
            caption { "The margin of each " (kind.to_lowercase()) }
            thead { tr { th { (kind) } th { "Available, s" } th { "Required, s" } th { "Margin, s" } th { "Verdict" } } }
            tbody { @for own in margins.iter().take(MOST_ROWS) { tr {
                @let bound = if own.is_at_least { "≥ " } else { "" };
                td { (own.name) }
                td { (bound) (seconds(own.available_time)) }
                td { (own.required_time.map_or("never left".into(), |time| format!("{time:.1}"))) }
                td { (bound) (seconds(own.margin)) }
                td { @if own.verdict == FireVerdict::Pass { (own.verdict) } @else { mark { (own.verdict) } } }
            } } }
        }
        @if margins.len() > MOST_ROWS { p.note { "These are the worst " (MOST_ROWS) " of " (margins.len()) "." } }
    }
}

fn limits(scenario: &Scenario) -> String {
    let limits = &scenario.tenability;
    format!(
        "A place is untenable once the visibility is under {} m, the air over {} °C, carbon monoxide over {} ppm or \
         radiation over {} kW/m². No dose may exceed {}.",
        limits.visibility, limits.temperature, limits.co, limits.radiation, limits.dose
    )
}
