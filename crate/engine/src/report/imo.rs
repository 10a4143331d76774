//! The assessment of IMO's MSC.1/Circ.1533, as an estimate.

use glam::Vec2;
use maud::{Markup, html};

use crate::assessment::standard::{BATCH, ENOUGH_RUNS, LIMITS, Standard, centile, has_converged};
use crate::record::CrowdedPlace;
use crate::run::Run;
use crate::scenario::Scenario;
use crate::study::{Outcome, StudyFindings};

const MOST_PLACES: usize = 12;

/// The standard is for ships, which are told by IMO's people or by exits with seats.
pub fn is_ship(scenario: &Scenario) -> bool {
    scenario.has_imo_population() || scenario.exits.iter().any(|exit| exit.capacity > Some(0))
}

impl StudyFindings<'_> {
    /// Whether any case is of a ship. A sweep may make one of a variant that is none.
    pub(super) fn is_of_a_ship(&self) -> bool {
        let study = self.study;
        let first_runs = (0..study.case_count()).map(|case| case * study.seeds().len());
        first_runs
            .flat_map(|run| study.project_of_run(run))
            .any(|project| is_ship(project.scenario()))
    }
}

/// A run's T, s; `None` if it left anyone behind.
fn travel_time(run: &Outcome) -> Option<f64> {
    let have_all_assembled = run.figures.get("assembled") == Some(&run.people.into());
    let assembly = run.figures.get("assembly_time_s").filter(|_| have_all_assembled);
    (run.end.is_complete() && run.left_behind() == 0).then(|| assembly.copied().unwrap_or(run.time))
}

pub fn standard(findings: &StudyFindings) -> Markup {
    html! {
        div.scroll { table {
            caption { "The times against IMO's standard" }
            thead { tr {
                th { "Case" } th.number { "T, s" } th.number { "1.25 T + ⅔ (E + L), min" }
                @for limit in LIMITS { th { "Within " (limit) " min" } }
                th { "Enough runs" }
            } }
            tbody { @for (position, case) in findings.cases.iter().enumerate() {
                tr {
                    th { (findings.study.label(position)) }
                    @let embarkation = findings.study.choices(position).0.project.scenario().ship.embarkation_time;
                    @let standards = LIMITS.map(|limit| Standard { limit, embarkation: embarkation / 60.0 });
                    @match case.outcomes.iter().map(travel_time).collect::<Option<Vec<f64>>>() {
                        Some(times) if !times.is_empty() => {
                            @let (travel, runs) = (centile(&times), times.len());
                            td.number { (format!("{travel:.1}")) }
                            td.number { (format!("{:.1}", standards[0].total(travel))) }
                            @for standard in standards { td { @if travel <= standard.longest_travel() { "Yes" } @else { mark { "No" } } } }
                            td { @match standards.map(|standard| has_converged(&times, standard.longest_travel())) {
                                [true, true] => "Yes",
                                [false, false] => mark { "No: " (runs) },
                                [first, _] => mark { "Only for " (LIMITS[usize::from(!first)]) " min" },
                            } }
                        }
                        _ => td colspan="5" { mark { "Not met: not everyone assembled or got out in every run" } }
                    }
                }
            } }
        } }
        p.note {
            "This is an estimate, and not a certification. T is the time, with response times, that is \
             higher than 95% of all runs. Where everyone has a station, it is the time to assemble. "
            "Embarkation and launching, E + L, are taken as 30 min unless the scenario gives less. The limit is \
             60 min for ro-ro ships and those "
            "with up to three main vertical zones, and otherwise 80. IMO asks \
             for " (ENOUGH_RUNS) " runs, or at least "
            (BATCH) " with convergence, and for its own population and response times. "
            "Convergence is tested after each " (BATCH) " runs: over those, T must vary by no more than \
             its distance from the limit. That form of the test is an assumption, from second-hand accounts. "
            "These are the study's own cases. The command muster imo builds those of the circular."
        }
    }
}

/// `run` has been analysed.
pub fn congested_places(run: &Run) -> Markup {
    let places = run.analysis().expect("the run was analysed").crowded_places();
    let described = |&CrowdedPlace { middle, area, seconds }: &CrowdedPlace| {
        let (floor, Vec2 { x, y }) = run.simulation().site().geometry().point_of(middle);
        let name = &run.scenario().floors[floor].name;
        format!("{name}, at x = {x:.0} m, y = {y:.0} m: {area:.1} m², for up to {seconds:.0} s")
    };
    html! {
        p.note {
            "Places above 4 people/m² for over a tenth of the time, which IMO calls congested: "
            b { (places.len()) } "."
        }
        ul { @for place in places.iter().take(MOST_PLACES) { li { (described(place)) } } }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::drawing::{Drawing, start};

    #[test]
    fn a_crush_at_a_door_is_a_congested_place_and_a_stroll_is_not() {
        let places = |people: u32| {
            let room = Drawing::open(12.0, 12.0, 0.1)
                .zone([0.0, 0.0, 11.0, 12.0], people)
                .exit([11.8, 5.5, 12.0, 6.5], None);
            let mut run = start(&room, &["people.radius=0.18", "people.speed=2", "exits.0.rate=3"])
                .analysed();
            run.finish();
            congested_places(&run).into_string().matches("<li>").count()
        };
        assert_eq!([places(5), places(250)], [0, 1]);
    }
}
