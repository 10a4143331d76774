//! The areas of a run, with their arrival curves, and its signals, sweep and launches.

use maud::{Markup, html};

use super::charts;
use crate::record::clock;
use crate::record::{AreaSummary, Summary};
use crate::run::Run;

/// An arrival curve has at most about so many points.
const CURVE_POINTS: usize = 100;

/// `summary` is that of the `run`.
pub fn journeys(run: &Run, summary: &Summary) -> Markup {
    let used: Vec<_> = summary.areas.iter().filter(|area| area.count > 0).collect();
    let time = |time: Option<f64>| time.map_or("–".into(), |time| clock(time, None));
    html! {
        @if !used.is_empty() {
            div.scroll { table.compact {
                caption { "The areas" }
                thead { tr {
                    th { "Area" }
                    @for heading in ["Floor, m²", "Capacity", "Arrived", "First", "Last"] { th.number { (heading) } }
                } }
                tbody { @for area in &used { tr {
                    th { (area.name) }
                    td.number { (format!("{:.0}", area.area)) }
                    td.number { (area.capacity.unwrap_or_default()) }
                    td.number { (area.count) }
                    td.number { (time(area.first_at)) }
                    td.number { (time(area.last_at)) }
                } } }
            } }
            div.figures { (arrival_curves(run, summary)) }
        }
        @if let Some(sweep) = &summary.sweep {
            p {
                @match sweep.finished_at {
                    Some(at) => { "All " (sweep.rooms) " rooms had been searched by " (clock(at, None)) "." },
                    None => mark { "Only " (sweep.searched) " of " (sweep.rooms) " rooms were searched." },
                }
            }
        }
        @for signal in &summary.signals {
            p {
                "The signal " (signal.name)
                @match signal.given_at { Some(at) => { " was given at " (clock(at, None)) "." }, None => " was not given." }
            }
        }
        @if let Some(at) = summary.launch_time { p { "The last boat was in the water at " (clock(at, None)) "." } }
    }
}

pub fn arrival_curves(run: &Run, summary: &Summary) -> Markup {
    let curve = |(position, area): (usize, &AreaSummary)| {
        let times = run.record().arrivals(position);
        let counts = (1..=times.len()).rev().step_by(times.len() / CURVE_POINTS + 1);
        let mut points: Vec<_> = counts.map(|count| (times[count - 1], count as f64)).collect();
        points.push((*times.first()?, 0.0));
        Some((area.name.clone(), points))
    };
    let curves: Vec<_> = summary.areas.iter().enumerate().filter_map(curve).collect();
    html! { @if !curves.is_empty() { (charts::lines("Arrivals in each area", ["Time, s", "People"], &curves)) } }
}
