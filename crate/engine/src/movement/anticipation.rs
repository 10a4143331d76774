//! A model of velocities, not forces. Crowding and the gap ahead set a person's speed, and they turn
//! aside from meetings that they foresee, after Tordeux and others (2016) and Xu and others (2021).

use std::f32::consts::{LOG2_E, PI};

use glam::Vec2;
use wide::f32x4;

use super::bodies::{Bodies, SAME_SPOT, part_coincident};
use super::containment::{HARD_CORE, contain};
use super::lanes::{Vec2x4, exp2, load};
use super::{Movement, Surroundings};
use crate::choice::Setting;
use crate::crowd::{Crowd, LANES};
use crate::scenario::{self, Scenario};

/// s
const LONGEST_STEP: f64 = 0.05;
/// Others count out to this distance between centres, m.
const REACH: f32 = 1.6;
/// The gap over which the wish to turn aside fades by a factor of e, where nobody is closing in, m.
const PERSONAL_SPACE: f32 = 0.25;
/// The room that people like to pass each other with, m.
const PASSING_ROOM: f32 = 0.15;
/// Someone oncoming is taken to be this far further left, so that both keep right, m.
const KEEPING_RIGHT: f32 = 0.05;
/// The tangent of the sharpest turn off the route.
const SHARPEST_TURN: f32 = 1.2;
/// People edge on at this speed past those who stand or come the other way, so nothing locks, m/s.
const EDGING: f32 = 0.25;
/// Bodies that overlap part at this many times their overlap a second.
const PARTING: f32 = 4.0;
/// People turn off a wall within this gap, m.
const WALL_SHYNESS: f32 = 0.1;

#[derive(Debug, Clone)]
pub struct Anticipation {
    constants: scenario::Anticipation,
    time_step: f64,
    smallest_radius: f32,
    bodies: Bodies,
    /// For each slot, the velocity and the unit direction that is wished for.
    motions: Vec<f32x4>,
}

/// What the model keeps of one person from step to step.
#[derive(Debug, Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Gait {
    /// The tangent of the turn off the route, to the right.
    turn: f32,
    /// m/s
    speed: f32,
}

/// What their neighbours do to a block of people.
#[derive(Default)]
struct Influence {
    /// People a square metre, weighted towards those near and ahead.
    crowding: f32x4,
    /// The like on the right, less that on the left.
    lopsidedness: f32x4,
    turn: f32x4,
    /// m/s
    speed_limit: f32x4,
    parting: Vec2x4,
}

impl Anticipation {
    pub fn new(scenario: &Scenario, crowd: &mut Crowd) -> Self {
        crowd.add_memory::<Gait>();
        let (dt, smallest_radius) = (scenario.movement.dt, scenario.traits().radius.min);
        let longest = LONGEST_STEP.min((smallest_radius / scenario.top_speed()).into());
        Self {
            constants: scenario.movement.anticipation.clone(),
            time_step: dt / (dt / longest - 1e-9).ceil(),
            smallest_radius,
            bodies: Bodies::new(crowd),
            motions: Vec::with_capacity(crowd.slot_count()),
        }
    }

    #[inline]
    fn motions_of(&self, slots: [u32; LANES]) -> (Vec2x4, Vec2x4) {
        let [a, b, x, y] = f32x4::transpose(slots.map(|slot| self.motions[slot as usize]));
        (Vec2x4 { x: a, y: b }, Vec2x4 { x, y })
    }

    fn influence(&self, crowd: &Crowd, block: usize, neighbours: &[[u32; LANES]]) -> Influence {
        let (model, zero, slots) =
            (&self.constants, f32x4::ZERO, [0, 1, 2, 3].map(|lane| (block * LANES) as u32 + lane));
        let (position, radius) =
            (Vec2x4::load(&crowd.x, &crowd.y, block), load(&crowd.radius, block));
        let (velocity, route) = self.motions_of(slots);
        let turn = f32x4::from_array(slots.map(|slot| crowd.recall::<Gait>(slot as usize).turn));
        let facing = (route + route.perp() * turn) * (1.0 / (1.0 + turn * turn).sqrt());
        let mut sum = Influence { speed_limit: f32x4::splat(f32::MAX), ..Influence::default() };
        for others in neighbours {
            let ((there, other_radius), (other_velocity, other_route)) =
                (self.bodies.of(others), self.motions_of(*others));
            let (to, contact) = (there - position, radius + other_radius);
            let distance = to.dot(to).sqrt();
            let towards = to * (1.0 / distance.fast_max(f32x4::splat(SAME_SPOT)));
            let nearness = (1.0 - distance * distance * (1.0 / (REACH * REACH))).fast_max(zero);
            let (gap, against) = (distance - contact, (-route.dot(other_route)).fast_max(zero));
            let (in_view, drawing_away) =
                (1.0 + towards.dot(route), (other_velocity - velocity).dot(route).fast_max(zero));
            let weight = in_view
                * in_view
                * (2.0 / 3.0)
                * (1.0 - drawing_away * (1.0 / model.release as f32)).fast_max(zero);
            sum.lopsidedness += nearness * nearness * towards.dot(route.perp());
            sum.crowding +=
                nearness * nearness * weight * (1.0 + against * (model.oncoming as f32 - 1.0));
            sum.parting +=
                part_coincident(towards * -1.0, distance, block, others) * (-gap).fast_max(zero);

            let aside = to.dot(route.perp()) - against * KEEPING_RIGHT;
            let in_path = (1.0 - aside.abs() / (contact + PASSING_ROOM)).fast_max(zero);
            let range = (velocity - other_velocity).dot(towards).fast_max(zero)
                * model.foresight as f32
                + PERSONAL_SPACE;
            let urgency =
                exp2((gap.fast_max(zero) * -LOG2_E / range).fast_max(f32x4::splat(-30.0)));
            let fading = (nearness * 4.0).fast_min(f32x4::ONE)
                * (towards.dot(route) * 4.0).fast_max(zero).fast_min(f32x4::ONE);
            sum.turn -= aside / (aside.abs() + 0.05) * in_path * urgency * fading;

            let (ahead, beside) = (to.dot(facing), to.dot(facing.perp()));
            let free = ahead - (contact * contact - beside * beside).fast_max(zero).sqrt();
            // Of two who converge, the one behind gives way.
            let is_same_way = route.dot(other_route).simd_gt(zero);
            let heeds = !is_same_way | to.dot(route + other_route).simd_gt(zero);
            let blocks = ahead.simd_gt(zero)
                & beside.abs().simd_lt(contact)
                & nearness.simd_gt(zero)
                & heeds;
            let limit = (free * (1.0 / model.time_gap as f32))
                .fast_max(f32x4::splat(EDGING) & !is_same_way);
            sum.speed_limit = blocks.select(sum.speed_limit.fast_min(limit), sum.speed_limit);
        }
        let [crowding, lopsidedness] =
            [sum.crowding, sum.lopsidedness].map(|sum| sum * (3.0 / (PI * REACH * REACH)));
        Influence { crowding, lopsidedness, turn: sum.turn * model.avoidance as f32, ..sum }
    }

    /// The share of the floor within reach that walls at the side take, how much more of it on the
    /// right, and the turn away from them.
    fn walls_beside(position: Vec2, radius: f32, route: Vec2, setting: Setting) -> [f32; 3] {
        let walls = &setting.fields.walls;
        if walls.clearance_at_least(position) >= REACH {
            return [0.0; 3];
        }
        let nearest = walls.nearest(position);
        walls.second_nearest(position, &nearest).into_iter().chain([nearest]).fold(
            [0.0; 3],
            |[taken, on_right, turn], wall| {
                let (across, nearness) =
                    (wall.normal.dot(route.perp()), (1.0 - wall.distance / REACH).max(0.0));
                let touching = (1.0 - (wall.distance - radius) / WALL_SHYNESS).clamp(0.0, 1.0);
                let share = 0.5 * across * nearness * nearness * nearness;
                [taken + share * across, on_right - share, turn + 0.5 * across * touching]
            },
        )
    }

    /// The share of their own speed that people keep at a density.
    fn pace(&self, crowding: f32) -> f32 {
        let (ratio, least) =
            (crowding / self.constants.half_speed_density as f32, self.constants.least_pace as f32);
        least + (1.0 - least) / (1.0 + ratio * ratio * ratio * ratio)
    }
}

impl Movement for Anticipation {
    fn time_step(&self) -> f64 {
        self.time_step
    }

    fn range(&self) -> Option<f32> {
        Some((REACH - 2.0 * self.smallest_radius).max(0.0))
    }

    fn advance(&mut self, crowd: &mut Crowd, Surroundings { setting, neighbours }: Surroundings) {
        let (blocks, seconds) = (crowd.slots_used().div_ceil(LANES), self.time_step as f32);
        self.bodies.freeze(crowd, blocks);
        self.motions.resize(crowd.slot_count(), f32x4::ZERO);
        for (slot, motion) in self.motions[..blocks * LANES].iter_mut().enumerate() {
            let route = crowd.desired(slot).normalize_or_zero();
            *motion = f32x4::from_array([
                crowd.velocity_x[slot],
                crowd.velocity_y[slot],
                route.x,
                route.y,
            ]);
        }
        let adoption = -libm::expm1f(-seconds / self.constants.reaction as f32);
        for block in 0..blocks {
            let felt = self.influence(crowd, block, neighbours.of_block(block));
            for (lane, parting) in felt.parting.lanes().into_iter().enumerate() {
                let slot = block * LANES + lane;
                if !crowd.is_occupied(slot) {
                    continue;
                }
                let (position, radius, mut gait) =
                    (crowd.position(slot), crowd.radius[slot], crowd.recall::<Gait>(slot));
                let (route, wished) = crowd.desired(slot).normalize_and_length();
                let [taken, on_right, off_walls] =
                    Self::walls_beside(position, radius, route, setting);
                let crowding = felt.crowding.as_array()[lane]
                    / (1.0 - self.constants.wall_crowding as f32 * taken).max(0.3);
                let fullness =
                    (crowding / self.constants.half_speed_density as f32 - 1.0).clamp(0.0, 1.0);
                let spreading = self.constants.spreading as f32
                    * fullness
                    * (felt.lopsidedness.as_array()[lane] + on_right * crowding);
                gait.turn += ((felt.turn.as_array()[lane] + off_walls - spreading)
                    .clamp(-SHARPEST_TURN, SHARPEST_TURN)
                    - gait.turn)
                    * adoption;
                // Braking for someone ahead cannot wait.
                gait.speed = (gait.speed + (wished * self.pace(crowding) - gait.speed) * adoption)
                    .min(felt.speed_limit.as_array()[lane])
                    .min(wished);
                let velocity = (route + route.perp() * gait.turn).normalize_or_zero() * gait.speed
                    + parting * PARTING;
                crowd.remember(slot, gait);
                crowd.stride(
                    slot,
                    contain(setting, position, HARD_CORE * radius, velocity, seconds),
                    seconds,
                );
            }
        }
    }
}
