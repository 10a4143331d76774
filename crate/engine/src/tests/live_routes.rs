//! Routes that see crowds: second doors, other stairs, and exits that open later.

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
        assert!((120..=165).contains(&counts(&summary)[1]), "{summary:?}");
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

/// For each person, how often they reverse along the wall by over 1.5 m before they are through it.
fn reversals(plan: Drawing) -> Vec<u32> {
    let mut run = start(&plan.exit([21.0, 0.0, 22.0, 6.0], None), &[MEASURED]);
    // The furthest point in the present direction, that direction's sign, and the count.
    let mut people = [None; 300];
    while run.end().is_none() {
        run.step();
        for person in
            run.simulation().frame().on_floors().filter(|person| person.sheet_position().x < 14.0)
        {
            let y = person.sheet_position().y;
            let (furthest, sign, count) = people[person.id() as usize].get_or_insert((y, -1.0, 0));
            if (y - *furthest) * *sign > 0.0 {
                *furthest = y;
            } else if (y - *furthest).abs() > 1.5 {
                (*furthest, *sign, *count) = (y, -*sign, *count + 1);
            }
        }
    }
    people.into_iter().flatten().map(|(.., count)| count).collect()
}

#[test]
fn hardly_anyone_circles_a_queue_or_swings_between_two() {
    let swingers = |plan: Drawing| reversals(plan).into_iter().filter(|&count| count > 2).count();
    let (at_one, between_two) =
        (swingers(two_doors().wall([14.0, 15.0, 14.3, 16.0])), swingers(two_doors()));
    assert!(at_one <= 6 && between_two <= 24, "{at_one} and {between_two} of 300");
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
