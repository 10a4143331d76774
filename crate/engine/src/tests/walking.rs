//! Corners, pillars, doors and walls.

use glam::vec2;

use super::drawing::{Drawing, counts, finish, start, trace};
use super::invariants::{assert_nobody_enters_a_wall, wall_distance};
use crate::{End, Run};

#[test]
fn forty_metres_at_one_metre_a_second_take_forty_seconds() {
    let corridor = Drawing::open(42.0, 2.0, 0.1)
        .zone([1.0, 0.9, 1.1, 1.1], 1)
        .exit([41.0, 0.0, 42.0, 2.0], None);
    // Starting from rest costs one relaxation time.
    assert!((finish(&corridor, &["people.speed=1"]).time - 40.45).abs() < 0.1);
}

#[test]
fn one_person_rounds_a_corner_without_touching_it() {
    let corner = Drawing::open(12.0, 12.0, 0.1)
        .wall([0.0, 2.0, 10.0, 12.0])
        .zone([0.9, 0.9, 1.1, 1.1], 1)
        .exit([10.0, 11.0, 12.0, 12.0], None);
    let mut run = start(&corner, &["people.speed=1.3", "people.radius=0.3"]);
    let path = trace(&mut run);
    assert_eq!(run.end(), Some(End::AllOut));
    assert!((14.0..16.5).contains(&run.time()), "{}", run.time());
    assert!(path.iter().all(|&point| wall_distance(&corner.picture, 0.1, point, 1.0) > 0.4));
}

#[test]
fn one_person_rounds_a_pillar_exactly_on_their_line() {
    // The line runs along a pixel edge in the first hall, and through pixel centres in the second.
    for height in [6.0, 6.1] {
        let middle = height / 2.0;
        let hall = Drawing::open(12.0, height, 0.1)
            .zone([1.0, 1.0, 2.0, 2.0], 1)
            .exit([11.0, middle - 1.0, 12.0, middle + 1.0], None);
        let square = hall.clone().wall([5.5, 2.5, 6.5, height - 2.5]);
        for hall in [hall.pillar(vec2(6.0, middle), 0.5), square] {
            let mut run = start(&hall, &["people.speed=1.3", "movement.jostle=0"]);
            run.put(0, vec2(1.0, middle));
            let summary = run.finish();
            assert_eq!(summary.end, Some(End::AllOut));
            assert!(summary.time < 9.0, "{}", summary.time);
        }
    }
}

fn room_with_door(width: f32, pixel: f32, thickness: f32) -> Drawing {
    Drawing::open(10.0, 6.0, pixel)
        .wall([5.0, 0.0, 5.0 + thickness, 2.8])
        .wall([5.0, 2.8 + width, 5.0 + thickness, 6.0])
        .exit([9.0, 0.0, 10.0, 6.0], None)
}

#[test]
fn a_slow_broad_person_passes_a_door_that_barely_fits() {
    for (door, pixel, thickness) in
        [(0.7, 0.1, 0.1), (0.7, 0.05, 0.3), (0.7, 0.14, 1.0), (0.7, 0.02, 0.02), (0.6, 0.1, 0.2)]
    {
        for seed in 1..=5 {
            let room = room_with_door(door, pixel, thickness).zone([0.5, 0.5, 4.5, 5.5], 1);
            let mut run = start(
                &room,
                &[
                    "people.radius=0.3",
                    "people.speed=0.8",
                    "movement.jostle=0",
                    &format!("seed={seed}"),
                ],
            );
            let path = trace(&mut run);
            assert_eq!(run.end(), Some(End::AllOut));
            assert!(run.time() < 15.0, "{door} m door, {pixel} m pixels: {} s", run.time());
            let top_speed =
                path.windows(2).map(|step| step[0].distance(step[1]) / 0.01).fold(0.0, f32::max);
            assert!(top_speed < 1.0, "flung out of the door at {top_speed} m/s");
        }
    }
}

#[test]
fn a_slit_nearby_is_passed_over_for_a_door_far_off() {
    for exit_depth in [0.1, 1.0] {
        let wall = 5.8 - exit_depth;
        let room = Drawing::open(6.0, 20.0, 0.1)
            .wall([wall, 0.0, wall + 0.2, 20.0])
            .floor([wall, 1.9, wall + 0.2, 2.1])
            .floor([wall, 18.0, wall + 0.2, 19.0])
            .zone([3.0, 1.5, 4.0, 2.5], 1)
            .exit([wall + 0.2, 0.0, 6.0, 20.0], None);
        let mut run = start(&room, &[]);
        let path = trace(&mut run);
        assert_eq!(run.end(), Some(End::AllOut));
        assert!(path.last().unwrap().y > 17.9);
    }
}

#[test]
fn only_those_who_fit_take_a_narrow_door() {
    let room = room_with_door(0.6, 0.1, 0.1)
        .zone([1.5, 0.0, 4.5, 6.0], 20)
        .exit([0.0, 0.0, 1.0, 1.0], Some(0));
    let summary = finish(&room, &["people.radius=[0.25, 0.35]"]);
    let run = start(&room, &["people.radius=[0.25, 0.35]"]);
    let crowd = run.simulation().crowd();
    let slim = crowd.occupied().filter(|&slot| crowd.radius[slot] <= 0.3).count() as u32;
    assert!((1..20).contains(&slim));
    assert!(summary.evacuated > 0 && summary.evacuated <= slim, "{summary:?}");
}

#[test]
fn a_stampede_never_crosses_one_pixel_diagonal_walls() {
    let [left, top, right, bottom] =
        [vec2(1.0, 15.0), vec2(15.0, 1.0), vec2(29.0, 15.0), vec2(15.0, 29.0)];
    let diamond = Drawing::open(30.0, 30.0, 0.1)
        .zone([8.5, 8.5, 21.5, 21.5], 500)
        .exit([26.5, 14.5, 27.5, 15.5], None)
        .hairline(left, top)
        .hairline(top, right)
        .hairline(right, bottom)
        .hairline(bottom, left);
    for limit in ["none", "200"] {
        let limit = format!("movement.social_force.max_force={limit}");
        let project = diamond.project(&["people.speed=5", "exits.0.rate=1", "duration=20", &limit]);
        let mut run = Run::new(&project).unwrap();
        assert_nobody_enters_a_wall(&project, &mut run);
        let crowd = run.simulation().crowd();
        assert!(crowd.standing_count() >= 480);
        assert!(
            crowd.occupied().all(|slot| (crowd.position(slot) - 15.05).abs().element_sum() < 14.0)
        );
    }
}

#[test]
fn a_walker_beside_a_packed_corridor_takes_the_same_time_as_alone() {
    let leaves_at = |neighbours| {
        let corridors = Drawing::open(20.0, 2.9, 0.1)
            .zone([0.5, 0.3, 0.7, 0.5], 1)
            .zone([0.0, 0.9, 19.0, 2.9], neighbours)
            .exit([19.0, 0.0, 20.0, 0.8], None)
            .exit([19.0, 0.9, 20.0, 2.9], None)
            .wall([0.0, 0.8, 20.0, 0.9]);
        let mut run = start(&corridors, &["exits.1.rate=0.1", "duration=30"]);
        run.finish();
        run.record().departures().iter().find(|departure| departure.id == 0).unwrap().time
    };
    assert_eq!(leaves_at(0), leaves_at(100));
}

#[test]
fn two_people_on_one_point_part_and_leave() {
    let mut run = start(&room_with_door(1.0, 0.1, 0.1).zone([1.0, 1.0, 4.0, 5.0], 2), &[]);
    run.put(0, vec2(2.5, 3.0));
    run.put(1, vec2(2.5, 3.0));
    run.step();
    let crowd = run.simulation().crowd();
    assert!(crowd.velocity(0).is_finite() && crowd.velocity(1).is_finite());
    assert_ne!(crowd.position(0), crowd.position(1));
    assert_eq!(run.finish().end, Some(End::AllOut));
}

#[test]
fn a_slow_crowd_does_not_lock_in_a_narrow_door() {
    for seed in 1..=8 {
        let room = room_with_door(0.8, 0.1, 0.2).zone([0.0, 0.0, 5.0, 6.0], 40);
        assert_eq!(
            counts(&finish(&room, &["people.speed=0.6", &format!("seed={seed}")])),
            [40],
            "seed {seed}"
        );
    }
}

#[test]
fn a_slow_crowd_does_not_wedge_at_the_corner_of_a_narrow_corridor() {
    let corridor = Drawing::open(14.0, 10.0, 0.1)
        .wall([0.0, 0.9, 13.1, 10.0])
        .floor([0.0, 0.0, 5.0, 6.0])
        .zone([0.0, 0.0, 5.0, 6.0], 40)
        .exit([13.1, 9.0, 14.0, 10.0], None);
    for seed in 1..=8 {
        let summary = finish(&corridor, &["people.speed=0.6", &format!("seed={seed}")]);
        assert!(summary.evacuated == 40 && summary.time < 240.0, "{summary:?}");
    }
}

#[test]
fn two_people_wedged_in_a_dead_end_get_out() {
    let dead_end =
        Drawing::open(8.0, 1.1, 0.1).zone([1.0, 0.0, 5.0, 1.1], 2).exit([7.0, 0.0, 8.0, 1.1], None);
    let mut run = start(&dead_end, &["people.radius=0.29", "movement.social_force.max_force=200"]);
    run.put(0, vec2(0.26, 0.26));
    run.put(1, vec2(0.43, 0.81));
    assert_eq!(run.finish().end, Some(End::AllOut));
}

#[test]
fn the_force_limit_and_the_speed_limit_are_honoured() {
    let hall = Drawing::open(40.0, 6.0, 0.1)
        .zone([2.0, 2.9, 2.2, 3.1], 1)
        .exit([39.0, 0.0, 40.0, 6.0], None);
    let limits = [
        "people.speed=5",
        "movement.social_force.max_force=200",
        "movement.social_force.max_speed=3",
    ];
    let mut run = start(&hall, &limits);
    let mut speed_after = |steps| {
        (0..steps).for_each(|_| run.step());
        run.simulation().crowd().velocity(0).length()
    };
    assert!((speed_after(100) - 200.0 / 80.0).abs() < 1e-3);
    assert!((speed_after(300) - 3.0).abs() < 1e-3);
}

#[test]
fn people_stand_until_their_response_time() {
    let room = room_with_door(1.0, 0.1, 0.1).zone([2.0, 2.0, 3.0, 4.0], 1);
    let delay = finish(&room, &["people.response=100"]).time - finish(&room, &[]).time;
    assert!((delay - 100.0).abs() < 0.15, "{delay}");
}
