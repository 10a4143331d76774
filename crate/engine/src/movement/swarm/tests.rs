//! Each force and the integrator, against hand-worked values for an ant.

use glam::{Vec2, vec2};

use super::forces::{Contacts, Forces};
use crate::Run;
use crate::scenario::{Distribution, Swarm};
use crate::tests::drawing::{Drawing, start};

const ANT: [&str; 6] = [
    "movement.model=swarm",
    "movement.swarm.mass=4.8e-7",
    "people.radius=0.0005",
    "people.speed=0.01",
    "movement.dt=0.001",
    "movement.swarm.noise=0",
];

fn ant() -> Forces {
    Forces::new(&Swarm { mass: Distribution::Fixed(4.8e-7), ..Swarm::default() })
}

fn assert_near(found: Vec2, expected: Vec2) {
    assert!(found.distance(expected) <= 2e-3 * expected.length(), "{found} for {expected}");
}

/// 40 mm square, with an exit along the right-hand side.
fn chamber(ants: u32) -> Drawing {
    Drawing::open(0.04, 0.04, 0.0001)
        .zone([0.005, 0.005, 0.03, 0.035], ants)
        .exit([0.039, 0.0, 0.04, 0.04], None)
}

fn ants(positions: &[Vec2], settings: &[&str]) -> Run {
    let mut run = start(&chamber(positions.len() as u32), &[&ANT, settings].concat());
    positions.iter().enumerate().for_each(|(slot, &position)| run.put(slot, position));
    run
}

/// The first step gives half a step's worth of it.
fn acceleration(positions: &[Vec2], settings: &[&str]) -> Vec2 {
    let mut run = ants(positions, settings);
    let id = run.simulation().crowd().id[0];
    run.step();
    let crowd = run.simulation().crowd();
    crowd.velocity(crowd.slot_of(id).unwrap()) * 2000.0
}

const MIDDLE: Vec2 = vec2(0.02, 0.02);

#[test]
fn egress_is_the_flight_speed_over_sigma_and_danger_twice_that() {
    assert_near(acceleration(&[MIDDLE], &[]), vec2(0.04, 0.0));
    assert_eq!(acceleration(&[MIDDLE], &["movement.swarm.egress=false"]), Vec2::ZERO);
    let danger = |y: f32, switch: &str| {
        let danger = format!("dangers=[{{ at = [0.02, {y}], radius = 0, notice = 0.00475 }}]");
        acceleration(&[MIDDLE], &[&danger, "movement.swarm.egress=false", switch])
    };
    // The scenario's y counts upwards, and the engine's downwards.
    assert_near(danger(0.0245, "seed=1"), vec2(0.0, 0.08));
    assert_eq!(danger(0.025, "seed=1"), Vec2::ZERO);
    assert_eq!(danger(0.0245, "movement.swarm.negative_egress=false"), Vec2::ZERO);
}

#[test]
fn verlet_speeds_up_evenly_and_keeps_to_its_limits() {
    let mut run = ants(&[MIDDLE], &[]);
    (0..100).for_each(|_| run.step());
    assert_near(run.simulation().crowd().position(0) - MIDDLE, vec2(0.04 * 0.1 * 0.101 / 2.0, 0.0));
    (0..300).for_each(|_| run.step());
    assert_near(run.simulation().crowd().velocity(0), vec2(0.01, 0.0));
    let overlapping = [MIDDLE, MIDDLE + vec2(0.0, 0.0005)];
    assert!((acceleration(&overlapping, &[]).length() - 50.0 * 0.04).abs() < 1e-3);
}

#[test]
fn swarming_repels_near_attracts_far_and_weighs_by_the_view() {
    let forces = ant();
    assert_near(forces.swarming(Vec2::X, Vec2::X, 0.0), vec2(-0.3, 0.0));
    assert_eq!(forces.swarming(Vec2::X, Vec2::X, 0.0005), Vec2::ZERO);
    // φA · 4 / (4² + 8²), with φA = 0.003 · 16, in millimetres.
    assert_near(forces.swarming(Vec2::X, Vec2::X, 0.0045), vec2(0.0024, 0.0));
    assert_near(forces.swarming(Vec2::X, Vec2::Y, 0.0045), vec2(0.0, 0.75 * 0.0024));
    assert_eq!(forces.swarming(Vec2::X, -Vec2::X, 0.0045), Vec2::ZERO);
    assert_eq!(forces.swarming(Vec2::X, Vec2::X, 0.0081), Vec2::ZERO);

    let pair = [MIDDLE, MIDDLE + vec2(0.0, 0.0055)];
    assert_near(acceleration(&pair, &["movement.swarm.egress=false"]), vec2(0.0, 0.0024 * 0.04));
    assert_eq!(
        acceleration(&pair, &["movement.swarm.egress=false", "movement.swarm.swarming=false"]),
        Vec2::ZERO
    );
}

#[test]
fn a_collision_has_its_panic_and_its_calm_form() {
    // 0.01 mm of overlap, closing at 2 mm/s and sliding at 3 mm/s; in g, mm and s.
    let collide = |panic: f32| {
        let mut contacts = Contacts::default();
        ant().collide(&mut contacts, Vec2::X, 1e-5, vec2(0.002, 0.003), panic);
        contacts.force(4.8e-7, 0.0) * 1e6
    };
    assert_near(collide(1.0), vec2(0.01 * 2.0 + 8.0 * 0.01, 0.06 * 3.0 + 0.06 * 0.01));
    assert_near(collide(0.0), vec2(0.01 * 0.316_23 * 2.0 + 8.0 * 0.001, 0.06 * 3.0));
    let pair = [MIDDLE, MIDDLE + vec2(0.0, 0.00099)];
    let switches = [
        "movement.swarm.egress=false",
        "movement.swarm.swarming=false",
        "movement.swarm.avoidance=false",
    ];
    assert_near(acceleration(&pair, &switches[..2]), vec2(0.0, -8e-8 / 4.8e-7));
    assert_eq!(acceleration(&pair, &switches), Vec2::ZERO);
}

#[test]
fn the_wall_has_the_thesiss_scaled_constants() {
    let mut contacts = Contacts::default();
    ant().press_on_wall(&mut contacts, Vec2::X, 1e-5, vec2(0.0, 0.003), f32::MAX);
    let force = contacts.force(4.8e-7, 0.0) * 1e6;
    // A = 1.58e6, B = 0.0632, k = 9.48e4 and κ = 189.6, in g, mm and s.
    assert_near(force * Vec2::X, vec2(1.58e6 * libm::expf(0.01 / 0.0632) + 9.48e4 * 0.01, 0.0));
    assert_near(force * Vec2::Y, vec2(0.0, -189.6 * 0.01 * 3.0));
    let as_a_body = ["movement.swarm.egress=false", "movement.swarm.helbing_walls=false"];
    assert_near(acceleration(&[vec2(0.02, 0.00049)], &as_a_body), vec2(0.0, 8e-8 / 4.8e-7));
}

#[test]
fn a_persons_ranges_follow_from_an_ants() {
    let person = Forces::new(&Swarm::default());
    assert_near(
        vec2(person.repulsion_range, person.attraction_range),
        vec2(0.0005, 0.008) * 1266.0,
    );
}

#[test]
fn those_who_notice_no_exit_follow_those_who_do() {
    let hall = Drawing::open(40.0, 20.0, 0.1)
        .zone([20.0, 0.0, 38.0, 20.0], 200)
        .exit([39.5, 8.0, 40.0, 12.0], None);
    let drift_of_the_lost = |swarming: &str| {
        // An exit is noticed within 10 m.
        let mut run = start(
            &hall,
            &["movement.model=swarm", "movement.swarm.observing_radius=0.008", swarming],
        );
        while run.time() < 3.0 {
            run.step();
        }
        let crowd = run.simulation().crowd();
        let lost: Vec<usize> = crowd
            .occupied()
            .filter(|&slot| crowd.is_searching(slot) && crowd.x[slot] > 25.0)
            .collect();
        assert!(lost.len() > 20);
        lost.iter().map(|&slot| crowd.velocity(slot).x).sum::<f32>() / lost.len() as f32
    };
    let (following, alone) =
        (drift_of_the_lost("seed=1"), drift_of_the_lost("movement.swarm.swarming=false"));
    assert!(following > 0.6 && alone < 0.2, "{following} against {alone}");
}
