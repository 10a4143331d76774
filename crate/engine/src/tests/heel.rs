//! Walking on a ship that heels and trims.

use glam::vec2;

use super::drawing::{Drawing, building, finish, run_until, start};
use crate::{End, Run};

fn corridor() -> Drawing {
    Drawing::open(40.0, 3.0, 0.1).zone([0.5, 1.3, 0.9, 1.7], 1).exit([39.5, 0.0, 40.0, 3.0], None)
}

/// The walk between two times over the time between them, m/s.
fn speed(mut run: Run, [from, until]: [f64; 2]) -> f32 {
    let mut position_at = |time: f64| {
        run_until(&mut run, time - 1e-6);
        run.simulation().frame().everyone().next().unwrap().plan_position()
    };
    position_at(from).distance(position_at(until)) / (until - from) as f32
}

fn assert_near(found: f32, expected: f32, case: &str) {
    assert!((found / expected - 1.0).abs() < 0.03, "{case}: {found} for {expected}");
}

#[test]
fn speeds_on_a_deck_follow_the_curves_by_direction() {
    // The corridor is turned clockwise, so at 90° people walk to the bottom of the picture.
    for (degrees, ship, share) in [
        (0.0, "heel = 10", 0.933),
        (0.0, "heel = -20", 0.6875),
        (180.0, "heel = 30", 0.2625),
        (90.0, "trim = 20", 0.6875),
        (0.0, "trim = 20", 0.65),
        (0.0, "trim = -20", 0.85),
        (90.0, "heel = 20", 0.85),
        (270.0, "heel = 20", 0.65),
        // The slope is 14.0° both along the walk and across it.
        (315.0, "heel = 20", (1.0 - 0.35 * 14.0 / 20.0) * (1.0 - 0.1 * 14.0 / 15.0)),
        (0.0, "heel = 10, curves.deck_across = [[0, 1], [20, 0]]", 0.5),
    ] {
        for preset in ["preset=measured", "preset=helbing"] {
            let run = start(
                &corridor().turned(degrees, 0.1),
                &[preset, "people.speed=1.2", &format!("ship={{ {ship} }}")],
            );
            assert_near(
                speed(run, [5.0, 25.0]),
                1.2 * share,
                &format!("{preset}, {ship} at {degrees}°"),
            );
        }
    }
}

#[test]
fn a_growing_heel_slows_people_as_it_grows() {
    let ship = "ship={ final_heel = 30, growth_start = 10, growth_time = 10 }";
    let speed_between =
        |times| speed(start(&corridor(), &["preset=measured", "people.speed=1", ship]), times);
    assert_near(speed_between([5.0, 10.0]), 1.0, "before");
    assert_near(speed_between([22.0, 40.0]), 0.2625, "after");
}

#[test]
fn speeds_on_a_stair_follow_its_own_curves() {
    let on_stair = |stair: &str, ship: &str| {
        let lower = Drawing::open(20.0, 4.0, 0.1)
            .zone([0.5, 1.8, 0.9, 2.2], 1)
            .stair([2.0, 1.0, 14.0, 3.0], stair);
        let upper = Drawing::open(20.0, 4.0, 0.1).exit([19.0, 0.0, 20.0, 4.0], None);
        let settings = [
            "preset=measured",
            "people.speed=1.2",
            "floors.1.elevation=7.5",
            &format!("ship={{ {ship} }}"),
        ];
        Run::new(&building(&[lower, upper], &settings)).unwrap()
    };
    let walked = "to = 1\nfoot = [2, 2]\nhead = [14, 2]";
    let upright = speed(on_stair(walked, ""), [8.0, 18.0]);
    for (ship, share) in [("heel = 20", 0.9), ("trim = 20", 0.6), ("trim = -20", 0.7)] {
        assert_near(speed(on_stair(walked, ship), [8.0, 18.0]), upright * share, ship);
    }
    let riding = |ship: &str| {
        let mut run = on_stair("to = 1\nlength = 12", ship);
        let mut steps = 0.0;
        while run.end().is_none() {
            run.step();
            steps += run.simulation().frame().on_stairs().count() as f32;
        }
        steps
    };
    assert_near(riding("") / riding("heel = 20"), 0.6, "a queue stair");
}

#[test]
fn a_slope_that_nobody_can_walk_ends_the_run_with_a_warning() {
    let mut run = start(&corridor(), &["preset=measured", "ship.heel=50"]);
    let summary = run.finish();
    assert_eq!(summary.end, Some(End::Stalled));
    assert!(summary.warnings.concat().contains("trials of walking end near 20°"));
    assert!(
        run.simulation()
            .frame()
            .standing()
            .all(|person| person.plan_position().distance(vec2(0.7, 1.5)) < 0.5)
    );
    assert!(
        finish(&corridor(), &["movement.model=grid", "ship.heel=10"])
            .warnings
            .concat()
            .contains("no slope slows")
    );
}
