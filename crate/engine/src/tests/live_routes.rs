//! Routes that see crowds: second doors, other stairs, and exits that open later.

use glam::Vec2;

use super::drawing::{Drawing, building, counts, finish, mean_time, start, with_settings};
use crate::Run;

const MEASURED: &str = "preset=measured";
const STATIC: &str = "choice.live_routes=false";

/// 300 people near a door of 1 m, with a second door 12 m along the wall.
fn two_doors() -> Drawing {
    Drawing::open(22.0, 20.0, 0.1)
        .wall([14.0, 0.0, 14.3, 20.0])
        .floor([14.0, 3.0, 14.3, 4.0])
        .floor([14.0, 15.0, 14.3, 16.0])
        .zone([0.0, 0.0, 14.0, 9.0], 300)
}

#[test]
fn a_second_door_to_the_same_exit_is_used_unless_that_is_switched_off() {
    let plan = two_doors().exit([21.0, 0.0, 22.0, 6.0], None);
    let (live, fixed) = (
        mean_time(&plan.project(&[MEASURED]), 2),
        mean_time(&plan.project(&[MEASURED, STATIC]), 2),
    );
    assert!(live < 0.7 * fixed && live > 0.5 * fixed, "{live} s against {fixed} s");
}

#[test]
fn a_second_exit_is_used_whether_or_not_exits_have_routes_of_their_own() {
    for seats in [None, Some(1000)] {
        let plan =
            two_doors().exit([14.0, 3.0, 14.3, 4.0], seats).exit([14.0, 15.0, 14.3, 16.0], seats);
        let summary = finish(&plan, &[MEASURED]);
        assert!((110..=150).contains(&counts(&summary)[1]), "{summary:?}");
        assert!(summary.changes_of_mind < 300, "{summary:?}");
        assert!(counts(&finish(&plan, &[MEASURED, STATIC]))[1] < 50);
    }
}

#[test]
fn the_published_models_keep_their_own_routes() {
    let plan = two_doors().exit([21.0, 0.0, 22.0, 6.0], None);
    assert_eq!(
        finish(&plan, &["duration=20"]).state_hash,
        finish(&plan, &["duration=20", STATIC]).state_hash
    );
}

#[test]
fn few_people_turn_back_and_hardly_any_twice() {
    let one_door = two_doors().wall([14.0, 15.0, 14.3, 16.0]);
    for (plan, most_turns) in [(one_door, 30), (two_doors(), 150)] {
        let mut run = start(&plan.exit([21.0, 0.0, 22.0, 6.0], None), &[MEASURED]);
        let (mut headings, mut turns) = ([Vec2::ZERO; 300], [0; 300]);
        while run.end().is_none() {
            (0..20).for_each(|_| run.step());
            for person in run.simulation().frame().on_floors() {
                let id = person.id() as usize;
                turns[id] += u32::from(
                    std::mem::replace(&mut headings[id], person.heading()).dot(person.heading())
                        < -0.3,
                );
            }
        }
        let (all, swingers) =
            (turns.iter().sum::<u32>(), turns.iter().filter(|&&turns| turns > 2).count());
        assert!(all <= most_turns && swingers <= 6, "{all} turns, {swingers} people with over two");
    }
}

#[test]
fn someone_alone_walks_the_shortest_way() {
    let plan = two_doors().exit([21.0, 18.0, 22.0, 20.0], None);
    let time = |routes: &str| finish(&plan, &[MEASURED, "spawns.0.count=1", routes]).time;
    assert!((time("choice.live_routes=true") / time(STATIC) - 1.0).abs() < 0.03);
}

#[test]
fn nobody_waits_for_an_exit_when_another_is_quicker() {
    let hall = Drawing::open(28.0, 10.0, 0.1).zone([2.0, 0.0, 12.0, 10.0], 80);
    let hall = hall.exit([0.0, 4.0, 0.5, 6.0], None).exit([27.5, 4.0, 28.0, 6.0], None);
    for model in
        ["nearest", "best-response", "quickest"].map(|model| format!("choice.model={model}"))
    {
        let never = finish(&hall, &[MEASURED, &model, "exits.0.capacity=0"]).time;
        let late = finish(&hall, &[MEASURED, &model, "exits.0.opens=600"]);
        assert!(counts(&late) == [0, 80] && late.time < 1.1 * never, "{model}: {late:?}");
        assert!(counts(&finish(&hall, &[MEASURED, &model, "exits.0.opens=3"]))[0] > 30, "{model}");
    }
}

/// A hall upstairs, whose people all start nearer to the first of two stairs of a width, m. Below,
/// that stair leads out through a door of a width.
fn two_stairs(stair: f32, door: f32) -> [Drawing; 2] {
    let ground = Drawing::open(30.0, 12.0, 0.1)
        .wall([14.9, 0.0, 15.1, 12.0])
        .wall([0.0, 8.0, 15.0, 8.3])
        .floor([2.0, 8.0, 2.0 + door, 8.3])
        .exit([0.0, 11.0, 14.9, 12.0], None)
        .exit([15.1, 11.0, 30.0, 12.0], None);
    let keys = format!("to = 0\nwidth = {stair}");
    let upstairs = Drawing::open(30.0, 12.0, 0.1)
        .zone([0.0, 3.0, 14.0, 12.0], 250)
        .stair([1.0, 0.0, 4.0, 1.0], &keys)
        .stair([26.0, 0.0, 29.0, 1.0], &keys);
    [ground, upstairs]
}

#[test]
fn a_queue_at_a_stair_or_on_the_floor_below_sends_people_to_the_other_stair() {
    for (stair, door) in [(1.2, 6.0), (3.0, 0.8)] {
        let project = building(&two_stairs(stair, door), &[MEASURED]);
        let run =
            |routes: &str| Run::new(&with_settings(project.clone(), &[routes])).unwrap().finish();
        let (live, fixed) = (run("choice.live_routes=true"), run(STATIC));
        assert_eq!(counts(&fixed), [250, 0]);
        assert!(
            counts(&live)[1] > 60 && live.time < 0.75 * fixed.time,
            "{live:?} against {} s",
            fixed.time
        );
    }
}

#[test]
fn the_flights_of_one_stair_share_a_crowd_too() {
    let ground = Drawing::open(30.0, 12.0, 0.1).exit([0.0, 11.0, 30.0, 12.0], None);
    let upstairs = Drawing::open(30.0, 12.0, 0.1).zone([0.0, 3.0, 14.0, 12.0], 250);
    let upstairs =
        upstairs.stair([1.0, 0.0, 4.0, 1.0], "to = 0\nwidth = 1.2").patch([26.0, 0.0, 29.0, 1.0]);
    let time = |routes: &str| {
        mean_time(&building(&[ground.clone(), upstairs.clone()], &[MEASURED, routes]), 1)
    };
    assert!(time("choice.live_routes=true") < 0.75 * time(STATIC));
}
