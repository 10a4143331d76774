//! Pressure, injury, danger and contagion.

use glam::{Vec2, vec2};

use super::drawing::{Drawing, counts, example, finish, start, trace};
use super::invariants::assert_nobody_enters_a_wall;
use crate::agents::Injuries;
use crate::agents::{Crowd, Newcomer};
use crate::record::HeatKind;
use crate::scenario::Injury;
use crate::{End, Run};

const BOTH: [&str; 2] = ["movement.model=social-force", "movement.model=swarm"];

fn hall(people: u32) -> Drawing {
    Drawing::open(40.0, 20.0, 0.1)
        .zone([14.0, 8.0, 18.0, 12.0], people)
        .exit([0.0, 8.0, 0.5, 12.0], None)
        .exit([39.5, 8.0, 40.0, 12.0], None)
}

#[test]
fn pressure_is_the_sum_of_compressions_over_the_circumference() {
    for model in BOTH {
        let mut run = start(
            &hall(3),
            &[model, "people.radius=0.25", "movement.swarm.mass=70", "people.response=9"],
        );
        (0..3).for_each(|slot| run.put(slot, vec2(15.0 + 0.49 * slot as f32, 10.0)));
        run.step();
        let expected = 2.0 * 1.2e5 * 0.01 / (std::f64::consts::PI * 0.5);
        assert!((run.summary().peak_pressure / expected - 1.0).abs() < 2e-3, "{model}");
    }
}

/// The harm after each second of the given pressures.
fn harm(pressures: &[f32], steps_a_second: u32) -> Vec<f32> {
    let mut crowd = Crowd::new(&crate::scenario::Scenario::default(), 0);
    crowd.harm = vec![0.0; crowd.slot_count()];
    crowd.add(Newcomer { position: Vec2::ONE, radius: 0.25, speed: 1.0, ..Newcomer::default() });
    let second = |&pressure: &f32| {
        for _ in 0..steps_a_second {
            crowd.pressure[0] = pressure;
            Injuries(Injury::default()).apply(&mut crowd, 1.0 / steps_a_second as f32, |_, _| {});
        }
        crowd.harm[0]
    };
    pressures.iter().map(second).collect()
}

#[test]
fn health_falls_and_recovers_at_rates_that_do_not_depend_on_the_step() {
    // At 2800 N/m, three doublings beyond the threshold: 7/63 of the rate that fells in 2 s.
    let slight = 7.0 / 63.0 / 2.0;
    let expected = [0.0, slight, slight + 0.5, slight + 0.5 - 1.0 / 30.0, 1.0, 1.0];
    for steps in [1, 100, 1000] {
        let found = harm(&[1600.0, 2800.0, 4000.0, 0.0, 4000.0, 0.0], steps);
        assert!(
            found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-3),
            "{found:?}"
        );
    }
}

#[test]
fn a_rush_injures_and_a_walk_does_not_and_the_fallen_stay() {
    let mut room = example("panic-room", &[]);
    room.set("duration", "40").unwrap();
    let mut run = Run::new(&room).unwrap().analysed();
    assert_nobody_enters_a_wall(&room, &mut run);
    let summary = run.summary();
    assert!(
        summary.injured > 5
            && summary.people == summary.evacuated + summary.injured + summary.inside
    );
    assert_eq!(
        String::from_utf8(run.table("people.csv").unwrap()).unwrap().matches(",injured,").count()
            as u32,
        summary.injured
    );
    let map = run.analysis().unwrap().heat_map(HeatKind::PeakPressure);
    assert!(
        (f64::from(map.peak()) / summary.peak_pressure - 1.0).abs() < 0.2
            && map.at(vec2(2.0, 2.0)) < Some(1600.0)
    );
    let crowd = run.simulation().crowd();
    assert!(
        crowd
            .occupied()
            .filter(|&slot| crowd.is_incapacitated(slot))
            .all(|slot| crowd.velocity(slot) == Vec2::ZERO && crowd.radius[slot] < 0.071)
    );

    room.set("people.speed", "1.3").unwrap();
    assert_eq!(Run::new(&room).unwrap().finish().injured, 0);
}

#[test]
fn a_walker_steps_round_someone_who_has_fallen() {
    for model in BOTH {
        let time = |y: f32| {
            let mut run = start(
                &hall(2),
                &[model, "injury.enabled=true", "movement.jostle=0", "movement.swarm.noise=0"],
            );
            run.put(0, vec2(15.0, 10.0));
            run.put(1, vec2(10.0, y));
            run.incapacitate(1);
            let summary = run.finish();
            assert_eq!(
                (summary.end, summary.evacuated, summary.injured),
                (Some(End::AllOut), 1, 1)
            );
            summary.time
        };
        assert!((0.0..1.5).contains(&(time(10.0) - time(2.0))), "{model}");
    }
}

#[test]
fn people_route_round_a_danger() {
    for model in BOTH {
        let mut run = start(
            &hall(1),
            &[model, "exits.1.capacity=0", "dangers=[{ at = [8, 10], radius = 2, notice = 2 }]"],
        );
        let path = trace(&mut run);
        assert_eq!(run.end(), Some(End::AllOut));
        assert!(
            path.iter().all(|point| point.distance(vec2(8.0, 10.0)) > 3.0) && run.time() < 22.0,
            "{model} {}",
            run.time()
        );
    }
}

#[test]
fn an_engulfed_exit_closes_and_people_turn_to_another() {
    for model in BOTH {
        let fire = "dangers=[{ at = [0.25, 16], start = 1, radius = 2, growth = 1, notice = 0.5 }]";
        let summary = finish(&hall(15), &[model, fire, "choice.news_speed=5"]);
        assert_eq!(counts(&summary), [0, 15]);
        assert!((5.0..5.11).contains(&summary.exits[0].closed_at.unwrap()));
    }
}

#[test]
fn those_behind_a_danger_are_cut_off_and_a_danger_wakes_the_waiting() {
    let corridor = Drawing::open(30.0, 3.0, 0.1)
        .zone([1.0, 0.0, 5.0, 3.0], 5)
        .exit([29.0, 0.0, 30.0, 3.0], None);
    let barred = corridor.project(&["dangers=[{ at = [15, 1.5], radius = 3 }]", "duration=300"]);
    for blocked in super::drawing::on_seeds(&barred, 8) {
        assert_eq!(
            (blocked.end, blocked.left_behind[0].reason, blocked.inside),
            (Some(End::Stalled), "cut-off", 5)
        );
    }
    assert!(
        finish(&corridor, &["dangers=[{ at = [0, 1.5], start = 10 }]", "people.response=500"]).time
            < 40.0
    );
}

/// The panic of four people in a row, after some seconds with a danger beside the first.
fn panic_after(drawing: &Drawing, seconds: f64, settings: &[&str]) -> Vec<f32> {
    let still = [
        "contagion.enabled=true",
        "people.speed=0.05",
        "contagion.haste=0",
        "dangers=[{ at = [15, 10], start = 0.1, radius = 0.8, notice = 0.5 }]",
    ];
    let mut run = start(drawing, &[&still, settings].concat());
    let ids = run.simulation().crowd().id[..4].to_vec();
    (0..4).rev().for_each(|slot| run.put(slot, vec2(15.0 + 2.5 * slot as f32, 10.0)));
    while run.time() < seconds {
        run.step();
    }
    let crowd = run.simulation().crowd();
    ids.into_iter().map(|id| crowd.panic[crowd.slot_of(id).unwrap()]).collect()
}

#[test]
fn panic_rises_at_a_danger_and_spreads_by_sight() {
    let open = panic_after(&hall(4), 2.0, &[]);
    assert!(open[0] > 0.95 && open[3] > 0.3 && open.is_sorted_by(|a, b| a > b), "{open:?}");
    let walled = panic_after(&hall(4).wall([18.7, 5.0, 18.8, 15.0]), 2.0, &[]);
    assert!(walled[1] > 0.5 && walled[2..] == [0.0; 2], "{walled:?}");
    // The steady level is 2 / (2 + 1/fading).
    assert!((panic_after(&hall(4), 8.0, &["contagion.fading=2"])[0] - 0.8).abs() < 1e-3);
}

#[test]
fn panic_hastens_and_then_fades_even_in_a_group() {
    let corridor = Drawing::open(200.0, 4.0, 0.1)
        .zone([1.0, 0.0, 4.0, 4.0], 8)
        .exit([199.0, 0.0, 200.0, 4.0], None);
    for model in BOTH {
        let mut run = start(
            &corridor,
            &[
                model,
                "contagion.enabled=true",
                "contagion.fading=10",
                "movement.swarm.observing_radius=1",
                "people.speed=1",
                "dangers=[{ at = [0, 2], radius = 3 }]",
            ],
        );
        let mut at = |seconds: f64| {
            while run.time() < seconds {
                run.step();
            }
            let crowd = run.simulation().crowd();
            (
                crowd.occupied().map(|slot| crowd.panic[slot]).fold(0.0, f32::max),
                crowd.velocity(0).length(),
            )
        };
        let (early, late) = (at(10.0), at(30.0));
        assert!((late.0 / early.0 - libm::expf(-2.0)).abs() < 0.01, "{early:?} {late:?}");
        assert!(early.1 > 1.35 && late.1 < 1.1, "{model} {early:?} {late:?}");
    }
}

#[test]
fn a_run_can_end_when_the_first_few_are_out() {
    let summary = Run::new(&example("ants-corner", &[])).unwrap().finish();
    assert_eq!(
        (summary.end, summary.evacuated, summary.inside),
        (Some(End::CountReached), 50, 150)
    );
    assert!(summary.warnings.is_empty() && (6.0..18.0).contains(&summary.time), "{summary:?}");
}

#[test]
fn ant_sizes_are_refused_where_they_make_no_sense() {
    let mut project = hall(1).project(&["seed=1"]);
    assert!(
        project.set("people.radius", "0.001").unwrap_err().to_string().contains("Only the swarm")
    );
    assert!(project.set("people.speed", "0.01").unwrap_err().to_string().contains("at least 0.05"));
    assert!(
        project
            .set("dangers", "[{ radius = 2 }]")
            .unwrap_err()
            .to_string()
            .contains("`dangers.0.at` is missing")
    );
    assert!(project.set("injury.enabled", "1").unwrap_err().to_string().contains("true or false"));
}
