use glam::vec2;
use proptest::prelude::*;

use super::*;
use crate::movement::bodies::SAME_SPOT;
use crate::tests::drawing::{Drawing, start};
use crate::tests::generated::{self, seeded};

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn the_tuned_kernels_agree_with_the_plain_version(case in generated::crowded_case()) {
        let mut project = case.project();
        for (key, value) in [("movement.model", "social-force"), ("injury.enabled", "false"), ("contagion.enabled", "false")] {
 project.set(key, value).unwrap();
}
        let Ok(mut run) = crate::Run::new(&project) else { return Err(TestCaseError::reject("no way out")) };
        for _ in 0..25 {
            let before = run.simulation().crowd().clone();
            run.step();
            if run.end().is_some() {
                break;
            }
            let (after, site) = (run.simulation().crowd(), run.simulation().site());
            for slot in before.occupied() {
                let Some(now) = after.occupied().find(|&now| after.id[now] == before.id[slot]) else { continue };
                // Which way two people on one spot part is a convention, tested by itself.
                let distance = |other| before.position(slot).distance(before.position(other));
                if before.occupied().any(|other| other != slot && distance(other) < SAME_SPOT) {
                    continue;
                }
                let (expected, pushes) = reference::next_velocity(run.scenario(), site, &before, slot);
                let error = expected.distance(after.velocity(now).as_dvec2()) * 80.0 / run.simulation().time_step();
                // A few newtons of dropped forces, and single-precision rounding in a crush.
                prop_assert!(error < 4.0 + 2e-5 * pushes, "off by {error} of {pushes} N at {} s", run.time());
            }
            (0..36).for_each(|_| run.step());
        }
    }
}

/// The force on the left of two people who stand still, `gap` apart in an open hall.
fn force_at_gap(gap: f32) -> f32 {
    let hall = Drawing::open(12.0, 12.0, 0.1)
        .zone([4.0, 4.0, 8.0, 8.0], 2)
        .exit([0.0, 0.0, 1.0, 1.0], None);
    let mut run = start(&hall, &["people.radius=0.25", "people.response=100"]);
    run.put(0, vec2(5.0, 6.0));
    run.put(1, vec2(5.5 + gap, 6.0));
    run.step();
    run.simulation().crowd().velocity_x[0] * 80.0 / 0.01
}

#[test]
fn pair_forces_match_the_equation() {
    // 2000 exp(-0.2 / 0.08), and 2000 exp(0.02 / 0.08) + 1.2e5 × 0.02
    assert!((force_at_gap(0.2) + 164.17).abs() < 0.05);
    assert!((force_at_gap(-0.02) + 4968.05).abs() < 0.5);
}

#[test]
fn pair_forces_are_dropped_only_below_half_a_newton() {
    // 2000 exp(-0.663 / 0.08) = 0.503 N
    assert!((force_at_gap(0.663) + 0.503).abs() < 0.001);
    assert_eq!(force_at_gap(0.665), 0.0);
}

#[test]
fn a_long_step_is_divided_until_it_is_stable() {
    let mut scenario = Scenario::default();
    for (dt, expected) in [(0.005, 0.005), (0.01, 0.01), (0.05, 0.01), (0.015, 0.0075)] {
        scenario.movement.dt = dt;
        assert!((Constants::new(&scenario).time_step - expected).abs() < 1e-12);
    }
}
