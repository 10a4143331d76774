//! The heading score, against values worked by hand.

use glam::vec2;

use super::*;
use crate::tests::drawing::{Drawing, start};

/// What a view adds to the heading with about this x, and that heading's own x.
fn added(view: &View, x: f32) -> (f32, f32) {
    let heading = (0..HEADINGS)
        .min_by_key(|&at| ((libm::tanf(angle_of(at)) - x).abs() * 1e4) as u32)
        .unwrap();
    (
        view.scores([heading; 4])[0] - View::new(0).scores([heading; 4])[0],
        libm::tanf(angle_of(heading)),
    )
}

#[test]
fn delta_follows_the_papers_table() {
    assert_eq!(regard(1.5, -1.0, 0.5), (-2.5, 1.0));
    assert_eq!(regard(1.5, 1.0, 0.5), (-0.25, 0.25));
    assert_eq!(regard(1.5, 1.0, -0.2).0, 0.1);
    assert_eq!(regard(1.0, 1.5, 0.5).0, 0.5);
    assert_eq!(regard(0.0, 0.0, 0.5).0, -0.5);
    assert_eq!(regard(1.5, 0.0, 0.5), (-1.5, 1.5));
}

#[test]
fn alone_the_best_heading_is_the_route() {
    let view = View::new(0);
    assert_eq!((angle_of(view.best()), view.scores([view.best(); 4])[0]), (0.0, 1.0));
}

#[test]
fn someone_oncoming_is_passed_beside_their_cone() {
    let mut view = View::new(1);
    view.add_person(vec2(1.0, 0.0), 0.5, -3.0, 1.0);
    // The cone's half-angle is 30°, and the peak 4 · 0.5² = 1.
    assert_eq!(added(&view, 0.5).0, 0.0);
    let ((score, x), power) = (added(&view, 1.5), |x: f32| libm::powf(x, -3.0 / 8.0));
    assert!((score - (power(x) - power(30.0)) / (power(0.577_35) - power(30.0))).abs() < 1e-3);
    assert!((angle_of(view.best()).abs() - (30.0 + 180.0 / 14.0_f32).to_radians()).abs() < 0.015);
}

#[test]
fn someone_faster_is_followed_and_a_wall_point_shunned() {
    let mut view = View::new(1);
    view.add_person(vec2(2.0, 0.0), 0.5, 1.0, 1.0);
    let (score, x) = added(&view, 0.25);
    assert!((score - 0.8 * 0.25 * libm::expf(-x * x / (2.0 * 0.25 * 0.25))).abs() < 1e-4);
    view.clear();
    view.add_wall(vec2(0.75, 0.0), 0.25, 1.0);
    assert!((added(&view, 0.3).0 + 0.1).abs() < 1e-6);
    assert_eq!(added(&view, 0.6).0, 0.0);
}

#[test]
fn the_refined_search_finds_the_best_of_all_headings() {
    let mut random = random::stream(1, Purpose::Lots, 0);
    let shortfall = |_| {
        let mut view = View::new(4);
        for _ in 0..4 {
            let to = vec2(random.random_range(0.5..2.0), random.random_range(-1.2..1.2));
            view.add_person(to, 0.5, random.random_range(-3.0..1.0), 1.0);
        }
        let score = |heading: usize| view.scores([heading; 4])[0];
        (0..HEADINGS).map(score).fold(0.0, f32::max) - score(view.best())
    };
    assert!((0..500).map(shortfall).sum::<f32>() / 500.0 < 0.01);
}

#[test]
fn the_higher_priority_takes_a_gap_that_fits_one() {
    let funnel = Drawing::open(3.0, 3.0, 0.05)
        .zone([0.0, 0.0, 0.7, 0.7], 1)
        .zone([0.0, 2.3, 0.7, 3.0], 1)
        .exit([2.9, 1.4, 3.0, 1.6], None);
    for hurried in [0, 1] {
        let mix = format!("spawns.{hurried}.mix.first=1");
        let mut run = start(
            &funnel,
            &[
                "movement.model=look-ahead",
                "movement.look_ahead.sight=0.5",
                "people={ speed = 1.6, radius = 0.25 }",
                "profiles=[{ name = \"first\", priority = 1 }]",
                &mix,
            ],
        );
        run.put(0, vec2(2.2, 1.22));
        run.put(1, vec2(2.2, 1.78));
        run.finish();
        assert_eq!(run.record().departures()[0].id, hurried);
    }
}
