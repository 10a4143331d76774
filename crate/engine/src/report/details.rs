//! A typical run of a case, looked into for the report.

use maud::{Markup, html};

use super::{answers, imo, journeys, maps, places, tables};
use crate::error::Result;
use crate::geometry::Geometry;
use crate::record::{HeatKind, HeatMap};
use crate::run::Run;
use crate::study::{Runner, StudyFindings};

/// What is kept of the run, which may take far more memory.
pub struct Details {
    /// A sentence for the report's head, if the run was crowded.
    pub crowding: Markup,
    description: Markup,
    geometry: Geometry,
    maps: Vec<(HeatKind, HeatMap)>,
}

impl Details {
    pub fn new(findings: &StudyFindings, runner: &Runner, case: usize) -> Result<Self> {
        let typical = findings.cases[case].typical().expect("only cases with runs are detailed");
        let mut run = runner.start(typical.run)?.analysed();
        let summary = run.finish();
        let (analysis, label) =
            (run.analysis().expect("it was analysed"), findings.study.label(case));
        let is_human = !run.scenario().is_tiny();
        let description = html! {
            h3 { (label) }
            (maps::plan(&run, findings.study.choices(case).0.project.pictures()))
            (tables::exits(&findings.cases[case], run.scenario()))
            (stairs_and_lifts(&run))
            p.note {
                "The maps and the tables below are of a typical run: seed " (findings.seed(typical)) ", which ended "
                (typical.end) " at " (format!("{:.1}", typical.time)) " s."
            }
            (journeys::journeys(&run, &summary))
            @if is_human { (places::tables(&summary, run.scenario())) }
            @if is_human { (imo::congested_places(&run)) }
        };
        let pressure = (run.simulation().peak_pressure() > 0.0).then_some(HeatKind::PeakPressure);
        let resolved_profiles = [HeatKind::PeakDensity, HeatKind::Congestion, HeatKind::ExitTime];
        Ok(Self {
            crowding: html! { @if is_human { (answers::crowding(&label, &analysis.crowded_places())) } },
            description,
            geometry: run.simulation().site().geometry().clone(),
            maps: resolved_profiles
                .into_iter()
                .chain(pressure)
                .map(|kind| (kind, analysis.heat_map(kind)))
                .collect(),
        })
    }

    /// Maps of one kind have the same scale in `all`, so that they can be compared.
    pub fn section(&self, all: &[Self]) -> Markup {
        let top = |wanted: HeatKind| {
            let maps = all.iter().flat_map(|details| &details.maps);
            let peaks = maps.filter(|(kind, _)| *kind == wanted).map(|(_, map)| map.peak());
            crate::record::round_up(peaks.fold(0.0, f32::max))
        };
        html! {
            (self.description)
            div.figures {
                @for (kind, map) in &self.maps { (maps::heat(&self.geometry, *kind, map, top(*kind))) }
            }
        }
    }
}

/// What was understood of each, and what their times rest on.
fn stairs_and_lifts(run: &Run) -> Markup {
    let (scenario, site) = (run.scenario(), run.simulation().site());
    let lines = site.describe_flights(scenario);
    html! {
        @if !lines.is_empty() {
            details open[lines.len() <= 8] {
                summary { "Stairs and lifts, as they were understood" }
                ul { @for line in &lines { li { (line) } } }
            }
            p.note {
                "Nobody tires on stairs."
                @if !scenario.lifts.is_empty() {
                    " Lifts are assumed safe to use, and people to know their wait. The times of doors \
                     and boarding follow Klote (1993), second-hand."
                }
                @if scenario.has_people_to_fetch() {
                    " Helpers are assumed to know where everyone who needs them is."
                }
            }
        }
    }
}
