//! The assessment of IMO's MSC.1/Circ.1533, as an estimate.

use glam::Vec2;
use maud::{Markup, html};

use crate::record::CrowdedPlace;
use crate::run::Run;
use crate::study::{StudyFindings, Variant};

/// The longest embarkation and launching that the standard allows, and so the one assumed, min.
const EMBARKATION: f64 = 30.0;
/// The limits for ro-ro ships or up to three main vertical zones, and for larger ships, min.
const LIMITS: [f64; 2] = [60.0, 80.0];
const LEAST_RUNS: usize = 50;
const ENOUGH_RUNS: usize = 500;
const MOST_PLACES: usize = 12;

/// 1.25 T + ⅔ (E + L), min, for a travel time in seconds.
fn total(travel: f64) -> f64 {
    1.25 * travel / 60.0 + 2.0 / 3.0 * EMBARKATION
}

/// The standard is for ships, which are told by IMO's passengers or by exits with seats.
pub fn is_ship(variant: &Variant) -> bool {
    let scenario = variant.project.scenario();
    let mut mixed = scenario.spawns.iter().flat_map(|spawn| spawn.mix.iter().flatten());
    mixed.any(|(profile, _)| profile.starts_with("imo-"))
        || scenario.exits.iter().any(|exit| exit.capacity > Some(0))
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
                        Some(found) if case.outcomes.iter().all(|run| run.evacuated == run.people) => {
                            @let (travel, runs) = (found.percentile_95.value, case.times.len());
                            td.number { (format!("{travel:.0}")) }
                            td.number { (format!("{:.1}", total(travel))) }
                            @for limit in LIMITS { td { @if total(travel) <= limit { "Yes" } @else { mark { "No" } } } }
                            td { @if runs >= ENOUGH_RUNS || (runs >= LEAST_RUNS && found.percentile_converged) { "Yes" } @else { mark { "No: " (runs) } } }
                        }
                        _ => td colspan="5" { mark { "Not met: not everyone got out in every run" } }
                    }
                }
            } }
        } }
        p.note {
            "This is an estimate, and not a certification. T is the 95th percentile of the time, \
             with response times. "
            "Embarkation and launching, E + L, are taken as " (EMBARKATION) " min. The limit is \
             60 min for ro-ro ships and those "
            "with up to three main vertical zones, and otherwise 80. IMO asks \
             for " (ENOUGH_RUNS) " runs, or at least "
            (LEAST_RUNS) " with convergence, and for its own population and response times."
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
