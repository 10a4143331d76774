//! The social force model of Helbing, Farkas and Vicsek (2000), four people at a time.

mod constants;
mod load;
mod people;
#[cfg(test)]
mod reference;
#[cfg(test)]
mod tests;
mod walls;

use std::f32::consts::TAU;

use constants::Constants;
use glam::Vec2;
use load::Load;
use walls::NearWalls;
use wide::f32x4;

use super::Movement;
use super::bodies::{BATCH, Bodies, Pair};
use super::ghosts::Ghosts;
use crate::agents::{Crowd, LANES, NeighbourSearch, slots_of};
use crate::context::Surroundings;
use crate::cores::{Cores, PART};
use crate::geometry::Geometry;
use crate::scenario::Scenario;
use crate::simd::{self, Vec2x4};

#[derive(Debug, Clone)]
pub struct SocialForce {
    constants: Constants,
    bodies: Bodies,
    ghosts: Ghosts,
    /// The furthest that two centres are apart and still feel each other, m.
    reach: f32,
    /// For each block, the next velocity and the sum of the overlaps.
    next: Vec<(Vec2x4, f32x4)>,
}

impl SocialForce {
    pub fn new(scenario: &Scenario, slots: usize) -> Self {
        let constants = Constants::new(scenario);
        Self {
            reach: constants.range + 2.0 * scenario.traits().radius.max,
            constants,
            ghosts: Ghosts::default(),
            bodies: Bodies::new(slots),
            next: vec![Default::default(); slots / LANES],
        }
    }

    #[inline]
    fn next_velocity(
        &self,
        crowd: &Crowd,
        around: Surroundings,
        pairs: &mut [Pair; BATCH],
        block: usize,
    ) -> (Vec2x4, f32x4) {
        let constants = &self.constants;
        let velocity = Vec2x4::load(&crowd.velocity_x, &crowd.velocity_y, block);
        let desired = Vec2x4::load(&crowd.desired_x, &crowd.desired_y, block);
        let mut total = Load::default();
        if !crowd.panic.is_empty() {
            let share = simd::load(&crowd.panic, block) * constants.pushing;
            total.force =
                (desired - velocity) * (share * (constants.mass / constants.relaxation_time));
        }
        for entries in around.neighbours.of_block(block).chunks(BATCH) {
            let pairs = self.bodies.pair_up(&slots_of(block), entries, pairs);
            people::add_forces(constants, crowd, pairs, entries, &mut total);
        }
        if !self.ghosts.is_empty() {
            self.add_ghosts(crowd, around, block, &mut total);
        }
        let near_walls = around.neighbours.near_walls(block);
        if near_walls == 0 {
            return (total.next_velocity(constants, velocity, desired), total.squeeze);
        }
        let walls = NearWalls::find(constants, crowd, around.context.walls, block, near_walls);
        walls.add_forces(constants, crowd, block, &mut total);
        let velocity = total.next_velocity(constants, velocity, desired);
        let velocity = walls.restrain(constants, simd::load(&crowd.radius, block), velocity);
        let at_risk = walls.within_a_step(constants, velocity);
        (
            self.stop_at_walls(crowd, around.context.geometry, block, velocity, at_risk),
            total.squeeze,
        )
    }

    /// Adds the forces from those beyond the seam of a stair.
    fn add_ghosts(&self, crowd: &Crowd, around: Surroundings, block: usize, total: &mut Load) {
        for lane in (0..LANES).filter(|lane| crowd.is_occupied(block * LANES + lane)) {
            let (slot, position) = (block * LANES + lane, crowd.position(block * LANES + lane));
            self.ghosts.for_each_seen(around.context, position, (position, self.reach), |ghost| {
                let apart = position - (crowd.position(ghost.slot) + ghost.shift);
                let pair =
                    Pair::in_lane(lane, apart, crowd.radius[slot] + crowd.radius[ghost.slot]);
                let others = [ghost.slot as u32; LANES];
                people::add_forces(&self.constants, crowd, &[pair], &[others], total);
            });
        }
    }

    /// Takes everyone one step at their next velocity.
    fn move_on(&self, crowd: &mut Crowd, cores: Cores) {
        let Crowd { x, y, velocity_x, velocity_y, pressure, radius, free_speed, .. } = crowd;
        let mut columns =
            [x, y, velocity_x, velocity_y, pressure].map(|column| column.chunks_mut(PART));
        let parts =
            self.next.chunks(PART / LANES).zip(radius.chunks(PART).zip(free_speed.chunks(PART)));
        let jobs = parts.map(|read| {
            (read, columns.each_mut().map(|parts| parts.next().expect("columns are alike")))
        });
        cores.each(
            jobs,
            |((next, (radius, free_speed)), [x, y, velocity_x, velocity_y, pressures])| {
                for (block, &(next, squeeze)) in next.iter().enumerate() {
                    let walks = simd::load(free_speed, block).simd_gt(f32x4::ZERO);
                    let pressure =
                        squeeze * (self.constants.stiffness / TAU) / simd::load(radius, block);
                    simd::store(pressures, block, pressure & walks);
                    let velocity = Vec2x4 { x: next.x & walks, y: next.y & walks };
                    velocity.store(velocity_x, velocity_y, block);
                    (Vec2x4::load(x, y, block) + velocity * self.constants.time_step as f32)
                        .store(x, y, block);
                }
            },
        );
    }

    /// The last line of defence, which holds whatever the forces did: no step crosses a wall.
    fn stop_at_walls(
        &self,
        crowd: &Crowd,
        geometry: &Geometry,
        block: usize,
        mut velocity: Vec2x4,
        at_risk: u32,
    ) -> Vec2x4 {
        for lane in (0..LANES).filter(|lane| at_risk >> lane & 1 == 1) {
            let (x, y) =
                (&mut velocity.x.as_mut_array()[lane], &mut velocity.y.as_mut_array()[lane]);
            let from = crowd.position(block * LANES + lane);
            if geometry
                .wall_between(from, from + Vec2::new(*x, *y) * self.constants.time_step as f32)
            {
                (*x, *y) = (0.0, 0.0);
            }
        }
        velocity
    }
}

impl Movement for SocialForce {
    fn time_step(&self) -> f64 {
        self.constants.time_step
    }

    fn neighbour_search(&self) -> NeighbourSearch {
        NeighbourSearch::VerletList(self.constants.range)
    }

    fn advance(&mut self, crowd: &mut Crowd, surroundings: Surroundings) {
        let blocks = crowd.blocks();
        self.bodies.freeze(crowd, surroundings.cores);
        self.ghosts.gather(crowd, surroundings.context);
        let mut next = std::mem::take(&mut self.next);
        next.resize(blocks, Default::default());
        let parts = (0..).step_by(PART / LANES).zip(next.chunks_mut(PART / LANES));
        surroundings.cores.each(parts, |(first, part)| {
            let mut pairs = Default::default();
            for (block, next) in (first..).zip(part) {
                *next = self.next_velocity(crowd, surroundings, &mut pairs, block);
            }
        });
        self.next = next;
        self.move_on(crowd, surroundings.cores);
    }
}
