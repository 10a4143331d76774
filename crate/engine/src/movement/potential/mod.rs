//! Zünd and Schmid's model: people slide down the sum of potentials of exits, walls and others.

mod landscape;
#[cfg(test)]
mod tests;

use glam::Vec2;
pub use landscape::Landscape;
use wide::f32x4;

use super::Movement;
use super::bodies::{BATCH, Bodies, Pair};
use super::containment::{HARD_CORE, contain};
use crate::agents::{Crowd, LANES, NeighbourSearch, slots_of};
use crate::context::Surroundings;
use crate::routing::Router;
use crate::scenario::Scenario;
use crate::simd::Vec2x4;

/// The paper's step, s. It sets v to 0.5·(0.5·v + 0.01·F), and so keeps a quarter of v.
const PAPER_STEP: f64 = 0.01;
const KEPT_IN_A_STEP: f64 = 0.25;
/// The steady speed for each unit of force that follows from it, s.
const MOBILITY: f32 = 1.0 / 150.0;
/// The most of the exit's pull that walls may cancel, so that no way that fits is blocked.
const MOST_HINDRANCE: f32 = 0.8;

#[derive(Debug)]
pub struct Potential {
    landscape: Landscape,
    time_step: f64,
    /// The share of the velocity that one step keeps.
    kept: f32,
    smallest_radius: f32,
    bodies: Bodies,
}

impl Potential {
    pub fn new(scenario: &Scenario, slots: usize, router: &Router) -> Self {
        let dt = scenario.movement.dt;
        let time_step = dt / (dt / PAPER_STEP - 1e-9).ceil();
        Self {
            landscape: Landscape::new(&scenario.movement.potential, router),
            time_step,
            kept: libm::pow(KEPT_IN_A_STEP, time_step / PAPER_STEP) as f32,
            smallest_radius: scenario.traits().radius.min,
            bodies: Bodies::new(slots),
        }
    }

    fn push_of_people(&self, pairs: &[Pair]) -> Vec2x4 {
        let model = &self.landscape.constants;
        pairs.iter().fold(Vec2x4::default(), |total, &Pair { normal, distance, .. }| {
            let nearest = distance.fast_max(f32x4::splat(landscape::NEAREST));
            let strength = model.people_strength as f32 / (nearest * nearest);
            total + normal * (strength & distance.simd_lt(f32x4::splat(model.people_range as f32)))
        })
    }

    fn next_velocity(&self, crowd: &Crowd, around: Surroundings, slot: usize, push: Vec2) -> Vec2 {
        let position = crowd.position(slot);
        let pull = self.landscape.pull(crowd, slot, around);
        let mut walls = self.landscape.push_of_walls(position);
        let (forwards, strength) = pull.normalize_and_length();
        if strength > 0.0 && self.landscape.constants.routes {
            walls += forwards * (-walls.dot(forwards) - MOST_HINDRANCE * strength).max(0.0);
        }
        let limit =
            Vec2::splat(self.landscape.constants.max_speed as f32 * crowd.pace_in_smoke(slot));
        let velocity = crowd.velocity(slot) * self.kept
            + (pull + walls + push) * ((1.0 - self.kept) * MOBILITY);
        contain(
            around.context,
            position,
            HARD_CORE * crowd.radius[slot],
            velocity.clamp(-limit, limit),
            self.time_step as f32,
        )
    }
}

impl Movement for Potential {
    fn time_step(&self) -> f64 {
        self.time_step
    }

    fn neighbour_search(&self) -> NeighbourSearch {
        NeighbourSearch::VerletList(
            (self.landscape.constants.people_range as f32 - 2.0 * self.smallest_radius).max(0.0),
        )
    }

    fn own_speed(&self) -> Option<f32> {
        Some(self.landscape.constants.max_speed as f32)
    }

    fn landscape(&self) -> Option<&Landscape> {
        Some(&self.landscape)
    }

    fn advance(&mut self, crowd: &mut Crowd, around: Surroundings) {
        let (blocks, mut pairs) = (crowd.blocks(), Default::default());
        self.bodies.freeze(crowd, around.cores);
        for block in 0..blocks {
            let mut pushes = Vec2x4::default();
            for entries in around.neighbours.of_block(block).chunks(BATCH) {
                pushes +=
                    self.push_of_people(self.bodies.pair_up(&slots_of(block), entries, &mut pairs));
            }
            for (slot, push) in (0..LANES).map(|lane| (block * LANES + lane, pushes.lane(lane))) {
                if crowd.is_standing(slot) {
                    crowd.stride(
                        slot,
                        self.next_velocity(crowd, around, slot, push),
                        self.time_step as f32,
                    );
                }
            }
        }
    }
}
