//! A typical run of a case, looked into for the report.

use maud::{Markup, html};

use super::{answers, diagnosis, imo, journeys, maps, places};
use crate::error::Result;
use crate::geometry::Geometry;
use crate::project::Project;
use crate::record::{HeatKind, HeatMap, Tracks};
use crate::run::Run;
use crate::study::{Runner, StudyFindings};

/// The memory for everyone's paths.
const TRACK_BYTES: usize = 32 << 20;

/// The parts of a report that are of one case. The run itself may take far more memory.
pub struct Details {
    pub label: String,
    pub project: Project,
    /// Sentences for the report's head: on crowding, on the worst bottleneck and on the hand calculation.
    pub headlines: Markup,
    pub plans: Markup,
    /// The use of areas, with the signals and the launches.
    pub results: Markup,
    pub diagnosis: Markup,
    pub hand_calculation: Markup,
    /// The tables of passages and rooms.
    pub places: Markup,
    geometry: Geometry,
    maps: Vec<(HeatKind, HeatMap)>,
}

impl Details {
    pub fn new(findings: &StudyFindings, runner: &Runner, case: usize) -> Result<Self> {
        let typical = findings.cases[case].typical().expect("only cases with runs are detailed");
        let (mut run, mut tracks) =
            (runner.start(typical.run)?.analysed(), Tracks::new(TRACK_BYTES));
        while run.end().is_none() {
            tracks.observe(run.simulation());
            run.step();
        }
        let (summary, project) = (run.summary(), findings.study.project_of_run(typical.run)?);
        let (analysis, label) =
            (run.analysis().expect("it was analysed"), findings.study.label(case));
        let (geometry, is_human) = (run.simulation().site().geometry(), !run.scenario().is_tiny());
        let found = findings.cases[case].diagnosis(summary.diagnosis.as_ref());
        let cause = found.as_ref().and_then(|found| found.other_cause());
        let by_hand = found.as_ref().and_then(|found| found.hand_calculation.as_ref());
        let of_typical_run = html! {
            "a typical run: seed " (findings.seed(typical)) ", which ended " (typical.end) " at " (format!("{:.1}", typical.time)) " s."
        };
        let pressure = (run.simulation().peak_pressure() > 0.0).then_some(HeatKind::PeakPressure);
        let kinds = [HeatKind::PeakDensity, HeatKind::Congestion, HeatKind::ExitTime];
        Ok(Self {
            headlines: html! {
                @if let Some(worst) = found.as_ref().and_then(|found| found.bottlenecks.first()) {
                    p { "The worst bottleneck is " (worst.describe()) ". " (cause.as_deref().unwrap_or_default()) }
                }
                @if is_human { (answers::crowding(&analysis.crowded_places())) }
                @if let Some(by_hand) = by_hand.filter(|own| own.warning.is_some()) { (diagnosis::cross_check(by_hand)) }
            },
            plans: html! { (maps::plans::floors(&project, &run, &summary)) },
            results: html! { (journeys::journeys(&run, &summary)) },
            diagnosis: html! {
                @if let Some(found) = &found {
                    (diagnosis::sentences(found))
                    (maps::plans::diagnosis(&project, geometry, found, &tracks))
                    (diagnosis::time_spent(found))
                }
                p.note { "The last people and the maps are those of " (of_typical_run) }
                @if is_human { (imo::congested_places(&run)) }
            },
            hand_calculation: html! { @if let Some(by_hand) = by_hand { (diagnosis::hand_calculation(by_hand)) } },
            places: html! {
                p.note { "The figures are those of " (of_typical_run) }
                @if is_human { (places::tables(&summary, run.scenario())) }
                (stairs_and_lifts(&run))
            },
            geometry: geometry.clone(),
            maps: kinds
                .into_iter()
                .chain(pressure)
                .map(|kind| (kind, analysis.heat_map(kind)))
                .collect(),
            label,
            project,
        })
    }

    /// Maps of one kind have the same scale in `all`, so that they can be compared.
    pub fn heat_maps(&self, all: &[Self]) -> Markup {
        let top = |wanted: HeatKind| {
            let maps = all.iter().flat_map(|details| &details.maps);
            let peaks = maps.filter(|(kind, _)| *kind == wanted).map(|(_, map)| map.peak());
            crate::record::round_up(peaks.fold(0.0, f32::max))
        };
        html! {
            div.figures {
                @for (kind, map) in &self.maps { (maps::heat(&self.project, &self.geometry, *kind, map, top(*kind))) }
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
            p.keep { "The stairs and lifts were understood as follows." }
            ul.note { @for line in &lines { li { (line) } } }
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
