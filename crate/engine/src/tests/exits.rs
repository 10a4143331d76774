//! Seats, news and the ways a run ends.

use glam::vec2;

use super::drawing::{Drawing, counts, finish, start, trace};
use crate::End;

fn two_boats(people: u32, near: u32, far: u32) -> Drawing {
    Drawing::open(40.0, 8.0, 0.1)
        .zone([4.0, 0.0, 14.0, 8.0], people)
        .exit([0.0, 3.0, 1.0, 5.0], Some(near))
        .exit([39.0, 3.0, 40.0, 5.0], Some(far))
}

#[test]
fn the_near_boat_fills_and_the_rest_take_the_far_one() {
    for news in ["none", "5", "0.5", "0.05", "0"] {
        let summary = finish(&two_boats(50, 10, 100), &[&format!("choice.news_speed={news}")]);
        assert_eq!(
            (summary.end, counts(&summary)),
            (Some(End::AllOut), vec![10, 40]),
            "news at {news}"
        );
    }
}

#[test]
fn twenty_people_abreast_and_one_seat_give_one() {
    let hall = Drawing::open(5.0, 26.0, 0.1)
        .zone([0.5, 0.0, 3.0, 26.0], 20)
        .exit([4.0, 0.0, 5.0, 26.0], Some(1));
    let mut run = start(&hall, &["people.speed=1.3", "people.radius=0.25"]);
    (0..20).for_each(|slot| run.put(slot, vec2(2.0, 1.5 + 1.2 * slot as f32)));
    let summary = run.finish();
    assert_eq!((summary.end, summary.evacuated, summary.inside), (Some(End::ExitsFull), 1, 19));
    let crowd = run.simulation().crowd();
    assert!(crowd.occupied().all(|slot| crowd.x[slot] >= 4.0), "they all arrived in the same step");
    assert_eq!((summary.left_behind[0].reason, summary.left_behind[0].count), ("no-seat", 19));
}

#[test]
fn news_reaches_a_person_when_its_circle_does_and_is_not_forgotten() {
    let hall = Drawing::open(60.0, 4.0, 0.1)
        .zone([20.0, 1.8, 20.2, 2.1], 1)
        .zone([1.2, 1.9, 1.4, 2.1], 1)
        .exit([0.0, 1.0, 1.0, 3.0], Some(1))
        .exit([59.0, 1.0, 60.0, 3.0], None);
    let turning_point = |news| {
        let mut run = start(&hall, &["people.speed=1", news]);
        let path = trace(&mut run);
        assert_eq!(run.end(), Some(End::AllOut));
        let nearest = path.iter().map(|point| point.x).fold(f32::MAX, f32::min);
        // Walking on without a halt, although they outrun the circle.
        assert!(run.time() as f32 - (20.1 - nearest) - (59.0 - nearest) < 1.6);
        nearest
    };
    // The boat fills at 0.7 s. Then 20.6 - t = 0.5 + 0.5 (t - 0.7), and they stop within 0.15 m.
    assert!((turning_point("choice.news_speed=0.5") - 6.8).abs() < 0.2);
    assert!((turning_point("choice.news_speed=none") - 19.7).abs() < 0.2);
    assert!((turning_point("choice.news_speed=0") - 1.8).abs() < 0.2);
}

#[test]
fn several_circles_grow_at_once_from_the_centroids_of_all_patches() {
    let hall =
        two_boats(30, 2, 100).exit([16.0, 0.0, 17.0, 1.0], Some(2)).patch([16.0, 7.0, 17.0, 8.0]);
    let mut run = start(&hall, &["choice.news_speed=0.2"]);
    (0..1000).for_each(|_| run.step());
    let circles = run.simulation().news();
    assert_eq!(circles.len(), 2);
    for circle in circles {
        let centre = if circle.exit == 0 { vec2(0.5, 4.0) } else { vec2(16.5, 4.0) };
        let age = run.time() - run.record().filled_at(circle.exit).unwrap();
        assert!(
            circle.centre.distance(centre) < 1e-3
                && (circle.radius - 0.2 * age as f32).abs() < 0.03
        );
    }
}

#[test]
fn a_full_exit_is_ordinary_floor() {
    let corridor = Drawing::open(20.0, 2.0, 0.1)
        .zone([0.0, 0.0, 5.0, 2.0], 8)
        .exit([8.0, 0.0, 9.0, 2.0], Some(3))
        .exit([19.0, 0.0, 20.0, 2.0], None);
    assert_eq!(counts(&finish(&corridor, &[])), [3, 5]);
}

#[test]
fn people_sent_to_an_exit_pass_others_by_until_theirs_is_full() {
    let corridor = Drawing::open(20.0, 3.0, 0.1)
        .zone([0.0, 0.0, 5.0, 3.0], 8)
        .exit([8.0, 0.0, 9.0, 3.0], None)
        .exit([19.0, 0.0, 20.0, 3.0], None);
    assert_eq!(counts(&finish(&corridor, &["spawns.0.exit=Exit 2"])), [0, 8]);
    assert_eq!(counts(&finish(&corridor, &["spawns.0.exit=Exit 2", "exits.1.capacity=5"])), [3, 5]);
}

#[test]
fn everyone_takes_the_nearer_of_two_unlimited_exits() {
    let hall = Drawing::open(40.0, 8.0, 0.1)
        .zone([5.0, 0.0, 15.0, 8.0], 7)
        .zone([25.0, 0.0, 35.0, 8.0], 12)
        .exit([0.0, 3.0, 1.0, 5.0], None)
        .exit([39.0, 3.0, 40.0, 5.0], None);
    assert_eq!(counts(&finish(&hall, &[])), [7, 12]);
}

#[test]
fn an_exit_one_pixel_deep_on_the_border_can_be_reached() {
    let room = Drawing::open(8.0, 8.0, 0.1)
        .zone([0.0, 0.0, 4.0, 8.0], 20)
        .exit([7.9, 3.5, 8.0, 4.5], None);
    assert_eq!(finish(&room, &[]).end, Some(End::AllOut));
}

#[test]
fn a_boarding_rate_spaces_people_out() {
    let mut run = start(&two_boats(20, 100, 0), &["exits.0.rate=0.5"]);
    assert_eq!(run.finish().end, Some(End::AllOut));
    let departures = run.record().departures();
    assert!(departures.windows(2).all(|pair| pair[1].time - pair[0].time > 1.989));
    assert!((departures[19].time - departures[0].time - 38.0).abs() < 0.5);
}

#[test]
fn a_run_ends_when_the_only_exit_within_reach_is_full() {
    let summary =
        finish(&two_boats(20, 5, 100).wall([20.0, 0.0, 21.0, 8.0]), &["choice.news_speed=1"]);
    assert_eq!((summary.end, summary.inside), (Some(End::ExitsFull), 15));
    assert!(summary.time < 20.0);
}

#[test]
fn the_time_limit_ends_a_run_exactly() {
    let summary = finish(&two_boats(20, 0, 100), &["duration=7.3"]);
    assert_eq!(
        (summary.end, summary.time, summary.person_steps),
        (Some(End::TimeLimit), 7.3, 20 * 730)
    );
    assert_eq!(summary.left_behind[0].reason, "out-of-time");
}

#[test]
fn a_standoff_that_cannot_clear_ends_as_stalled() {
    let single_file = Drawing::open(12.0, 0.7, 0.1)
        .zone([2.0, 0.0, 3.0, 0.7], 1)
        .zone([9.0, 0.0, 10.0, 0.7], 1)
        .exit([0.0, 0.0, 1.0, 0.7], None)
        .exit([11.0, 0.0, 12.0, 0.7], None);
    let settings = [
        "spawns.0.exit=Exit 2",
        "spawns.1.exit=Exit 1",
        "people.speed=1",
        "people.radius=0.3",
        "movement.jostle=0",
    ];
    let summary = finish(&single_file, &settings);
    assert_eq!((summary.end, summary.left_behind[0].reason), (Some(End::Stalled), "stuck"));
    assert!((60.0..70.0).contains(&summary.time));
}

#[test]
fn a_full_boat_counts_those_it_turned_away() {
    let deck = Drawing::open(30.0, 6.0, 0.1)
        .zone([2.0, 0.0, 8.0, 6.0], 30)
        .exit([0.0, 2.0, 1.0, 4.0], Some(10));
    for (deck, expected) in
        [(deck.clone(), vec![20]), (deck.exit([29.0, 0.0, 30.0, 6.0], None), vec![20, 0])]
    {
        for news in ["choice.news_speed=none", "choice.news_speed=0.5"] {
            let exits = finish(&deck, &[news]).exits;
            assert_eq!(
                exits.iter().map(|exit| exit.turned_away).collect::<Vec<_>>(),
                expected,
                "{news}"
            );
        }
    }
}

#[test]
fn someone_turned_away_twice_counts_at_the_first_boat_only() {
    let deck = Drawing::open(30.0, 6.0, 0.1)
        .zone([2.0, 0.0, 8.0, 6.0], 30)
        .exit([0.0, 2.0, 1.0, 4.0], Some(10))
        .exit([29.0, 0.0, 30.0, 6.0], Some(5));
    let exits = finish(&deck, &[]).exits;
    assert_eq!([exits[0].turned_away, exits[1].turned_away], [20, 0]);
}
