//! Random plans and crowds for the property tests.

use glam::{Vec2, vec2};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::drawing::Drawing;
use crate::Project;

pub const MOVEMENTS: [&str; 6] =
    ["social-force", "potential", "swarm", "grid", "look-ahead", "anticipation"];
pub const SIZE: Vec2 = vec2(14.0, 9.0);

/// The same cases on every run. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` search further.
pub fn seeded(cases: u32) -> ProptestConfig {
    let given = ProptestConfig::default();
    let is_set = |name| std::env::var_os(name).is_some();
    ProptestConfig {
        cases: if is_set("PROPTEST_CASES") { given.cases } else { cases },
        rng_seed: if is_set("PROPTEST_RNG_SEED") { given.rng_seed } else { RngSeed::Fixed(2000) },
        failure_persistence: None,
        max_shrink_iters: 0,
        ..given
    }
}

#[derive(Debug, Clone)]
pub enum Obstacle {
    Pillar {
        centre: Vec2,
        radius: f32,
    },
    Hairline {
        from: Vec2,
        to: Vec2,
    },
    /// A wall across the whole plan, with one door.
    Bulkhead {
        x: f32,
        thickness: f32,
        door_top: f32,
        door_width: f32,
    },
}

#[derive(Debug, Clone)]
pub struct Layout {
    pub pixel: f32,
    pub obstacles: Vec<Obstacle>,
}

impl Layout {
    /// Leaves the strips at the left and right ends clear.
    pub fn drawing(&self) -> Drawing {
        self.obstacles.iter().fold(
            Drawing::open(SIZE.x, SIZE.y, self.pixel),
            |drawing, obstacle| match *obstacle {
                Obstacle::Pillar { centre, radius } => drawing.pillar(centre, radius),
                Obstacle::Hairline { from, to } => drawing.hairline(from, to),
                Obstacle::Bulkhead { x, thickness, door_top, door_width } => {
                    let right = x + thickness.max(1.01 * self.pixel);
                    drawing.wall([x, 0.0, right, door_top]).wall([
                        x,
                        door_top + door_width,
                        right,
                        SIZE.y,
                    ])
                }
            },
        )
    }
}

pub fn layout() -> impl Strategy<Value = Layout> {
    let point = || (4.5..11.0_f32, 0.0..SIZE.y).prop_map(Vec2::from);
    let obstacle = prop_oneof![
        (point(), 0.1..1.0_f32).prop_map(|(centre, radius)| Obstacle::Pillar { centre, radius }),
        (point(), point()).prop_map(|(from, to)| Obstacle::Hairline { from, to }),
        (4.0..11.0_f32, 0.0..0.8_f32, 0.0..7.5_f32, 0.4..1.5_f32).prop_map(
            |(x, thickness, door_top, door_width)| {
                Obstacle::Bulkhead { x, thickness, door_top, door_width }
            }
        ),
    ];
    (prop::sample::select(vec![0.05, 0.08, 0.1, 0.14, 0.25]), prop::collection::vec(obstacle, 1..7))
        .prop_map(|(pixel, obstacles)| Layout { pixel, obstacles })
}

/// A setting for any model of movement.
pub fn movement() -> impl Strategy<Value = String> {
    prop::sample::select(MOVEMENTS.to_vec()).prop_map(|model| format!("movement.model={model}"))
}

#[derive(Debug, Clone)]
pub struct CrowdedCase {
    layout: Layout,
    people: u32,
    seats: [Option<u32>; 2],
    settings: Vec<String>,
}

impl CrowdedCase {
    pub fn project(&self) -> Project {
        let drawing = self.layout.drawing().zone([0.0, 0.0, 3.5, SIZE.y], self.people);
        let drawing = drawing
            .exit([13.0, 0.0, 14.0, 3.0], self.seats[0])
            .exit([13.0, 7.0, 14.0, 9.0], self.seats[1]);
        drawing.project(&self.settings)
    }
}

/// Crowds from a stroll to a stampede, with and without the papers' limits.
pub fn crowded_case() -> impl Strategy<Value = CrowdedCase> {
    let one_of = |key: &'static str, values: &[&'static str]| {
        prop::sample::select(values.to_vec())
            .prop_map(move |value| format!("{key}={value}"))
            .boxed()
    };
    let settings = vec![
        (0..1000).prop_map(|seed| format!("seed={seed}")).boxed(),
        one_of("duration", &["40"]),
        one_of("people.speed", &["0.6", "[1.0, 1.6]", "5", "{ mean = 8, sd = 2 }"]),
        one_of("people.radius", &["0.2", "[0.25, 0.35]", "[0.15, 0.3]"]),
        one_of("people.response", &["0", "[0, 5]"]),
        movement().boxed(),
        one_of("choice.model", &["nearest", "best-response", "quickest"]),
        one_of("exits.*.familiarity", &["1", "0.3"]),
        one_of("injury.enabled", &["false", "false", "true"]),
        one_of("contagion.enabled", &["false", "false", "true"]),
        one_of("dangers", &["[]", "[]", "[{ at = [12, 2], start = 3, growth = 0.2, notice = 2 }]"]),
        one_of("movement.dt", &["0.01", "0.1"]),
        one_of("movement.social_force.max_force", &["none", "none", "200"]),
        one_of("movement.social_force.repulsion", &["2000", "2000", "0"]),
        one_of("choice.news_speed", &["none", "0", "0.5"]),
        one_of("exits.0.rate", &["none", "none", "0.7"]),
    ];
    let seats = || prop::option::of(0..60_u32);
    (layout(), 1..130_u32, [seats(), seats()], settings).prop_map(
        |(layout, people, seats, settings)| CrowdedCase { layout, people, seats, settings },
    )
}
