//! The assessment of IMO's MSC.1/Circ.1533, as an estimate.

use glam::Vec2;
use maud::{Markup, html};

use crate::record::CrowdedPlace;
use crate::run::Run;
use crate::scenario::Scenario;
use crate::study::StudyFindings;
use crate::study::statistics::sorted;

/// The longest embarkation and launching that the standard allows, and so the one assumed, min.
const EMBARKATION: f64 = 30.0;
/// The limits for ro-ro ships or up to three main vertical zones, and for larger ships, min.
const LIMITS: [f64; 2] = [60.0, 80.0];
/// Convergence is tested after each batch of so many runs (annex 3, appendix 3).
const BATCH: usize = 50;
const ENOUGH_RUNS: usize = 500;
const MOST_PLACES: usize = 12;

/// 1.25 T + ⅔ (E + L), min, for a travel time in seconds.
fn total(travel: f64) -> f64 {
    1.25 * travel / 60.0 + 2.0 / 3.0 * EMBARKATION
}

/// The longest travel time that meets a limit in minutes, s.
fn longest_travel(limit: f64) -> f64 {
    (limit - 2.0 / 3.0 * EMBARKATION) * 60.0 / 1.25
}

/// The least of some times that is higher than 95% of them all, or else the highest.
fn centile(times: &[f64]) -> f64 {
    let sorted = sorted(times);
    let highest_below = sorted[(95 * sorted.len()).div_ceil(100) - 1];
    sorted.iter().copied().find(|&time| time > highest_below).unwrap_or(highest_below)
}

/// Whether so many runs decide against a limit in minutes. Over the last whole batch, the centile of
/// the runs so far must vary by no more than its mean is from the longest travel time.
fn are_enough(times: &[f64], limit: f64) -> bool {
    if times.len() >= ENOUGH_RUNS || times.len() < BATCH {
        return times.len() >= ENOUGH_RUNS;
    }
    let tested = times.len() / BATCH * BATCH;
    let centiles =
        sorted(&(tested - BATCH..tested).map(|last| centile(&times[..=last])).collect::<Vec<_>>());
    let mean = centiles.iter().sum::<f64>() / BATCH as f64;
    (longest_travel(limit) - mean).abs() >= centiles[BATCH - 1] - centiles[0]
}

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

pub fn standard(findings: &StudyFindings) -> Markup {
    html! {
        div.scroll { table {
            thead { tr {
                th { "Case" } th.number { "T, s" } th.number { "1.25 T + ⅔ (E + L), min" }
                @for limit in LIMITS { th { "Within " (limit) " min" } }
                th { "Enough runs" }
            } }
            tbody { @for (position, case) in findings.cases.iter().enumerate() {
                tr {
                    th { (findings.study.label(position)) }
                    @match case.statistics {
                        Some(_) if case.outcomes.iter().all(|run| run.evacuated == run.people && run.end.is_complete()) => {
                            @let (travel, runs) = (centile(&case.times), case.times.len());
                            td.number { (format!("{travel:.1}")) }
                            td.number { (format!("{:.1}", total(travel))) }
                            @for limit in LIMITS { td { @if total(travel) <= limit { "Yes" } @else { mark { "No" } } } }
                            td { @match LIMITS.map(|limit| are_enough(&case.times, limit)) {
                                [true, true] => "Yes",
                                [false, false] => mark { "No: " (runs) },
                                [first, _] => mark { "Only for " (LIMITS[usize::from(!first)]) " min" },
                            } }
                        }
                        _ => td colspan="5" { mark { "Not met: not everyone got out in every run" } }
                    }
                }
            } }
        } }
        p.note {
            "This is an estimate, and not a certification. T is the time, with response times, that is \
             higher than 95% of all runs. "
            "Embarkation and launching, E + L, are taken as " (EMBARKATION) " min. The limit is \
             60 min for ro-ro ships and those "
            "with up to three main vertical zones, and otherwise 80. IMO asks \
             for " (ENOUGH_RUNS) " runs, or at least "
            (BATCH) " with convergence, and for its own population and response times. "
            "Convergence is tested after each " (BATCH) " runs: over those, T must vary by no more than \
             its distance from the limit. That form of the test is an assumption, from second-hand accounts."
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
    fn the_hour_is_used_up_by_32_minutes_of_travel() {
        assert!((total(32.0 * 60.0) - 60.0).abs() < 1e-9);
    }

    #[test]
    fn the_limits_leave_32_and_48_minutes_of_travel() {
        assert_eq!(LIMITS.map(longest_travel), [1920.0, 2880.0]);
    }

    #[test]
    fn the_centile_is_higher_than_95_percent_of_the_runs() {
        let of_ranks = |runs: u32| centile(&(1..=runs).rev().map(f64::from).collect::<Vec<_>>());
        assert_eq!([1, 10, 50, 100, 500].map(of_ranks), [1.0, 10.0, 49.0, 96.0, 476.0]);
        assert_eq!(centile(&[[5.0; 49].as_slice(), &[6.0]].concat()), 6.0);
    }

    #[test]
    fn fifty_runs_are_enough_unless_their_centile_wavers_near_the_limit() {
        let enough = |runs: u32, least: f64| {
            let times: Vec<f64> = (0..runs).map(|run| least + f64::from(run * run % 97)).collect();
            LIMITS.map(|limit| are_enough(&times, limit))
        };
        assert_eq!([enough(49, 600.0), enough(50, 600.0)], [[false; 2], [true; 2]]);
        assert_eq!([enough(50, 1830.0), enough(99, 1830.0)], [[false, true]; 2]);
        assert_eq!(enough(500, 1825.0), [true; 2]);
    }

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
