//! Two streams in a hallway, by the look-ahead model.

use super::drawing::{Drawing, example, on_seeds, read_example, start};
use crate::{End, Run};

const AS_IN_THE_PAPER: &str = "movement.look_ahead.give_way=false";

/// How many of 20 seeds give a jam.
fn jams(plan: &str, settings: &[&str]) -> usize {
    let hallway = example("hallway", &[]).to_toml().replace("hallway.png", plan);
    let project = crate::Project::open("hallway.toml", hallway.as_bytes(), read_example).unwrap();
    let project = super::drawing::with_settings(project, &[settings, &["stall_time=15"]].concat());
    on_seeds(&project, 20)
        .iter()
        .filter(|summary| summary.traffic.as_ref().unwrap().jam_at.is_some())
        .count()
}

fn assert_nobody_overlaps_or_vanishes(run: &mut Run) {
    while run.end().is_none() {
        run.step();
        let crowd = run.simulation().crowd();
        for (one, other) in crowd.occupied().flat_map(|one| {
            crowd.occupied().take_while(move |&other| other < one).map(move |other| (one, other))
        }) {
            assert!(
                crowd.position(one).distance(crowd.position(other))
                    > crowd.radius[one] + crowd.radius[other] - 1e-4
            );
        }
        assert_eq!(
            run.simulation().people(),
            crowd.standing_count() + run.simulation().waiting() + run.record().evacuated() as usize
        );
    }
}

#[test]
fn the_stations_three_flows_run_freely() {
    for (plan, [east, west]) in ["hallway", "hallway-station"]
        .into_iter()
        .flat_map(|plan| [[0.12, 0.17], [0.34, 0.275], [0.6, 0.5]].map(|rates| (plan, rates)))
    {
        let project = example(
            plan,
            &["duration=180", &format!("spawns.0.rate={east}"), &format!("spawns.1.rate={west}")],
        );
        for summary in on_seeds(&project, 5) {
            assert_eq!(
                (summary.end, summary.traffic.unwrap().jam_at),
                (Some(End::TimeLimit), None)
            );
        }
    }
}

#[test]
#[ignore = "takes minutes"]
fn jams_come_with_narrowness_and_dispersion_and_go_with_giving_way() {
    let [narrow, wide] =
        ["hallway-22.png", "hallway-35.png"].map(|plan| jams(plan, &[AS_IN_THE_PAPER]));
    let [orderly, pushy] = ["movement.look_ahead.dispersion=0", "movement.look_ahead.dispersion=1"]
        .map(|setting| jams("hallway.png", &[AS_IN_THE_PAPER, setting]));
    let giving_way = jams("hallway-22.png", &[]);
    assert!(
        narrow > wide && pushy > orderly && giving_way < narrow,
        "{narrow} {wide} {pushy} {orderly} {giving_way}"
    );
}

#[test]
fn nobody_overlaps_or_vanishes_in_a_jam() {
    let mut run =
        Run::new(&example("hallway", &[AS_IN_THE_PAPER, "occupancy=3", "duration=60"])).unwrap();
    assert_nobody_overlaps_or_vanishes(&mut run);
    assert!(run.record().jam_at().is_some());
}

#[test]
fn fifty_against_fifty_in_a_narrow_corridor_clear_or_stall() {
    let corridor = Drawing::open(60.0, 1.7, 0.05)
        .zone([2.0, 0.0, 28.0, 1.7], 50)
        .zone([32.0, 0.0, 58.0, 1.7], 50)
        .exit([59.0, 0.0, 60.0, 1.7], None)
        .exit([0.0, 0.0, 1.0, 1.7], None);
    for give_way in ["seed=1", AS_IN_THE_PAPER] {
        let mut run = start(
            &corridor,
            &[
                "movement.model=look-ahead",
                "people.radius=0.25",
                "spawns.0.exit=Exit 1",
                "spawns.1.exit=Exit 2",
                give_way,
            ],
        );
        assert_nobody_overlaps_or_vanishes(&mut run);
        assert!(matches!(run.end(), Some(End::AllOut | End::Stalled)));
    }
}

#[test]
fn lane_order_is_whole_where_streams_keep_apart() {
    let divided = Drawing::open(20.0, 4.0, 0.1)
        .wall([0.0, 1.9, 20.0, 2.1])
        .zone([0.0, 0.0, 8.0, 1.9], 15)
        .zone([12.0, 2.1, 20.0, 4.0], 15)
        .exit([19.0, 0.0, 20.0, 1.9], None)
        .exit([0.0, 2.1, 1.0, 4.0], None);
    assert!(
        start(&divided, &["movement.model=look-ahead"])
            .finish()
            .traffic
            .unwrap()
            .lane_order
            .unwrap()
            > 0.97
    );
    let mixed = Run::new(&example("hallway", &["movement.model=social-force", "duration=30"]))
        .unwrap()
        .finish();
    assert!(mixed.traffic.unwrap().lane_order.unwrap() < 0.9);
}
