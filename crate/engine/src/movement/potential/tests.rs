//! Each force and the integrator, against hand-worked values.

use glam::{Vec2, vec2};

use super::landscape::mean_direction;
use crate::tests::drawing::{Drawing, start};

/// A door 1 m wide at (0.5, 5), in the wall x = 0.5.
fn room(pixel: f32, people: u32) -> Drawing {
    Drawing::open(11.0, 10.0, pixel)
        .wall([0.0, 0.0, 0.5, 10.0])
        .zone([3.0, 3.0, 7.0, 7.0], people)
        .exit([0.0, 4.5, 0.5, 5.5], None)
}

/// The force on the first person, from their first step: v = 0.5 · 0.01 · F.
fn force(drawing: &Drawing, positions: &[Vec2], settings: &[&str]) -> Vec2 {
    let mut run =
        start(drawing, &[&["movement.model=potential", "people.radius=0.1"], settings].concat());
    let id = run.simulation().crowd().id[0];
    positions.iter().enumerate().for_each(|(slot, &position)| run.put(slot, position));
    run.step();
    let crowd = run.simulation().crowd();
    crowd.velocity(crowd.slot_of(id).unwrap()) * 200.0
}

const STANDING: [&str; 1] = ["people.response=100"];

#[test]
fn people_repel_by_the_inverse_square_within_their_range() {
    let push = |distance: f32| {
        force(&room(0.1, 2), &[vec2(5.0, 5.0), vec2(5.0, 5.0 - distance)], &STANDING)
    };
    assert!(push(0.5).distance(vec2(0.0, 63.4)) < 0.01);
    assert_eq!(push(0.76), Vec2::ZERO);
}

#[test]
fn a_wall_is_a_row_of_points_at_any_scale() {
    let by_points: f32 =
        (-14..=14).map(|step| 5.0 * 0.5 / vec2(0.5, step as f32 / 10.0).length().powi(3)).sum();
    for pixel in [0.025, 0.1] {
        let push = force(&room(pixel, 1), &[vec2(5.0, 0.5)], &STANDING);
        assert!(push.distance(vec2(0.0, by_points)) < 0.01 * by_points, "{push} for {by_points}");
    }
}

#[test]
fn a_pillar_is_filled_with_points() {
    let points =
        (0..121).map(|at| vec2(1.0 + (at % 11) as f32 / 10.0 - 0.5, (at / 11) as f32 / 10.0 - 0.5));
    let by_points: f32 = points
        .filter(|away| away.length() < 1.5)
        .map(|away| 5.0 * away.x / away.length().powi(3))
        .sum();
    let push = force(&room(0.05, 1).wall([7.5, 4.5, 8.5, 5.5]), &[vec2(7.0, 5.0)], &STANDING);
    assert!((push.x / -by_points - 1.0).abs() < 0.03, "{push} for {by_points}");
}

#[test]
fn the_door_pulls_by_its_mean_over_its_width() {
    let position = vec2(4.5, 2.0);
    let to_points = (0..=100).map(|step| vec2(0.5, 4.5 + step as f32 / 100.0) - position);
    let by_points =
        to_points.map(|to| to.normalize() * 60.0 * (to.length() + 4.0)).sum::<Vec2>() / 101.0;
    assert!(force(&room(0.1, 1), &[position], &[]).distance(by_points) < 0.5);
    assert_eq!(mean_direction(vec2(0.0, -1.0), [Vec2::ZERO, Vec2::Y]), Vec2::Y);
}

#[test]
fn out_of_sight_the_pull_follows_the_route_and_its_length() {
    let pull = force(&room(0.1, 1).wall([2.0, 2.0, 2.2, 10.0]), &[vec2(5.0, 9.0) - Vec2::Y], &[]);
    // About 7 m to the end of the wall, and 4 m back to the door.
    assert!((14.5..16.0).contains(&(pull.length() / 60.0)) && pull.y < 1.5 * pull.x, "{pull}");
}

#[test]
fn speed_settles_at_a_150th_of_the_force_whatever_the_step() {
    for dt in ["movement.dt=0.01", "movement.dt=0.002", "movement.dt=0.05"] {
        let mut run = start(&room(0.1, 1), &["movement.model=potential", dt]);
        run.put(0, vec2(6.5, 5.0));
        while run.time() < 0.5 {
            run.step();
        }
        let crowd = run.simulation().crowd();
        let steady = 60.0 * (crowd.x[0] - 0.5 + 4.0) / 150.0;
        assert!((crowd.velocity(0).x / -steady - 1.0).abs() < 0.01, "{dt}");
    }
    let clamped =
        force(&room(0.1, 1), &[vec2(4.5, 2.0)], &["movement.potential.door_strength=1000"]);
    assert_eq!(clamped / 200.0, vec2(-5.0, 5.0));
}
