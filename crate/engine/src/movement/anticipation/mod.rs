//! A model of velocities, not forces. Crowding and the gap ahead set a person's speed, and they turn
//! aside from meetings that they foresee, after Tordeux and others (2016) and Xu and others (2021).

mod influence;

use glam::Vec2;
use influence::{Influence, Meeting, Motion};
use wide::f32x4;

use super::Movement;
use super::bodies::{BATCH, Bodies, Pair};
use super::containment::{HARD_CORE, contain};
use super::simd::Vec2x4;
use crate::agents::{Candidates, Crowd, LANES, NeighbourSearch, words_of};
use crate::context::{StepContext, Surroundings};
use crate::cores::PART;
use crate::numbers::Limited;
use crate::scenario::{self, Scenario};

/// The model divides a longer step than this, s.
const LONGEST_STEP: f64 = 0.05;
/// Others count out to this distance between centres, m.
const REACH: f32 = 1.6;
/// The tangent of the sharpest turn off the route.
const SHARPEST_TURN: f32 = 1.2;
/// Bodies that overlap part at this many times their overlap a second.
const PARTING: f32 = 4.0;
/// People turn off a wall within this gap, m.
const WALL_SHYNESS: f32 = 0.1;
/// Someone slower than this, who is not about to speed up, sleeps: they keep their velocity, m/s.
/// They go no further between two looks than a free walker does in one step.
const SLEEPING_SPEED: f32 = 0.35;
/// All who sleep wake at multiples of this time, so that neighbours see each other anew together, s.
const WAKING_INTERVAL: f64 = 0.2;

#[derive(Debug, Clone)]
pub struct Anticipation {
    constants: scenario::Anticipation,
    time_step: f64,
    smallest_radius: f32,
    /// The share of a change that is taken on in one look, after each possible sleep.
    adoptions: Vec<f32>,
    bodies: Bodies,
    /// For each slot, the velocity and the unit direction that is desired.
    motions: Vec<f32x4>,
    parts: Vec<Part>,
}

/// Where a batch of pairs is worked on.
type PairScratch = ([Pair; BATCH], [Meeting; BATCH]);

/// The work on [`PART`] people in one step.
#[derive(Debug, Clone, Default)]
struct Part {
    found: Candidates,
    neighbours: Vec<[u32; LANES]>,
    updates: Vec<VelocityUpdate>,
}

/// What changes for one person in a step.
#[derive(Debug, Clone, Copy)]
struct VelocityUpdate {
    slot: u32,
    state: AgentState,
    velocity: Vec2,
}

/// What the model keeps of one person from step to step.
#[derive(Debug, Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct AgentState {
    /// The tangent of the turn off the route, to the right.
    turn: f32,
    /// The speed along the turned direction, m/s.
    speed: f32,
    /// For how many steps the person sleeps after their latest look.
    sleep_steps: u32,
}

impl Anticipation {
    pub fn new(scenario: &Scenario, slots: usize) -> Self {
        let (dt, smallest_radius) = (scenario.movement.dt, scenario.traits().radius.min);
        let longest = LONGEST_STEP.min((smallest_radius / scenario.top_speed()).into());
        let (constants, time_step) =
            (scenario.movement.anticipation.clone(), dt / (dt / longest - 1e-9).ceil());
        let adoption = |steps: u32| {
            -libm::expm1f(-(steps as f32) * time_step as f32 / constants.reaction as f32)
        };
        Self {
            adoptions: (1..=(WAKING_INTERVAL / time_step + 1e-6) as u32).map(adoption).collect(),
            constants,
            time_step,
            smallest_radius,
            bodies: Bodies::new(slots),
            motions: Vec::with_capacity(slots),
            parts: vec![Part {
                found: Candidates::default(),
                neighbours: Vec::with_capacity(256),
                updates: Vec::with_capacity(slots.min(PART)),
            }],
        }
    }

    fn influence(
        &self,
        crowd: &Crowd,
        slots: &[u32; LANES],
        entries: &[[u32; LANES]],
        scratch: &mut PairScratch,
    ) -> Influence {
        let turn = |lane: usize| crowd.model_state.get::<AgentState>(slots[lane] as usize).turn;
        let mut felt = Influence::new(
            Motion::of(&self.motions, slots),
            f32x4::from_array([turn(0), turn(1), turn(2), turn(3)]),
        );
        for entries in entries.chunks(BATCH) {
            let pairs = self.bodies.pair_up(slots, entries, &mut scratch.0);
            felt.add(
                &self.constants,
                pairs,
                entries.iter().map(|others| Motion::of(&self.motions, others)),
                &mut scratch.1,
            );
        }
        felt
    }

    /// The share of the floor within reach that walls at the side take, how much more of it on the
    /// right, and the turn away from them.
    fn walls_beside(
        position: Vec2,
        radius: f32,
        desired_direction: Vec2,
        context: StepContext,
    ) -> [f32; 3] {
        let walls = context.walls;
        if walls.is_clear_by(position, REACH) {
            return [0.0; 3];
        }
        let nearest = walls.nearest(position);
        walls.second_nearest(position, &nearest).into_iter().chain([nearest]).fold(
            [0.0; 3],
            |[taken, on_right, turn], wall| {
                let (across, nearness) = (
                    wall.normal.dot(desired_direction.perp()),
                    (1.0 - wall.distance / REACH).at_least(0.0),
                );
                let touching = (1.0 - (wall.distance - radius) / WALL_SHYNESS).clamp(0.0, 1.0);
                let share = 0.5 * across * nearness * nearness * nearness;
                [taken + share * across, on_right - share, turn + 0.5 * across * touching]
            },
        )
    }

    /// The share of their own speed that people keep at a density.
    fn speed_factor(&self, perceived_density: f32) -> f32 {
        let (ratio, least) = (
            perceived_density / self.constants.half_speed_density as f32,
            self.constants.least_pace as f32,
        );
        least + (1.0 - least) / (1.0 + ratio * ratio * ratio * ratio)
    }

    /// Finds the updates of those who are awake in one part, from its `first` slot, four at a time.
    fn work_on(&self, crowd: &Crowd, around: Surroundings, first: usize, part: &mut Part) {
        let (context, vacant, mut scratch) =
            (around.context, crowd.vacant_slot(), PairScratch::default());
        let own = (first..crowd.slots_used()).take(PART);
        let mut awake = own.filter(|&slot| !crowd.is_sleeping(slot) && crowd.is_occupied(slot));
        let mut next = || awake.next().map_or(vacant, |slot| slot as u32);
        part.updates.clear();
        while let Some(slots) =
            Some([next(), next(), next(), next()]).filter(|slots| slots[0] != vacant)
        {
            around.neighbours.search(crowd, context.router, slots, &mut part.found);
            part.neighbours.clear();
            part.found.append_to(&mut part.neighbours, vacant);
            let felt = self.influence(crowd, &slots, &part.neighbours, &mut scratch);
            let lanes = slots.into_iter().enumerate().filter(|&(_, slot)| slot != vacant);
            part.updates.extend(
                lanes.map(|(lane, slot)| self.update(crowd, slot as usize, &felt, lane, context)),
            );
        }
    }

    #[inline]
    fn update(
        &self,
        crowd: &Crowd,
        slot: usize,
        felt: &Influence,
        lane: usize,
        context: StepContext,
    ) -> VelocityUpdate {
        let (model, mut state) = (&self.constants, crowd.model_state.get::<AgentState>(slot));
        let (desired_direction, desired_speed) = crowd.desired(slot).normalize_and_length();
        let [taken, on_right, off_walls] = Self::walls_beside(
            crowd.position(slot),
            crowd.radius[slot],
            desired_direction,
            context,
        );
        let perceived_density = felt.perceived_density.as_array()[lane]
            / (1.0 - model.wall_crowding as f32 * taken).at_least(0.3);
        let fullness = (perceived_density / model.half_speed_density as f32 - 1.0).clamp(0.0, 1.0);
        let spreading = model.spreading as f32
            * fullness
            * (felt.lateral_density_gradient.as_array()[lane] + on_right * perceived_density);
        let turn = (felt.turn.as_array()[lane] + off_walls - spreading)
            .clamp(-SHARPEST_TURN, SHARPEST_TURN);
        let (speed, limit) = (
            desired_speed * self.speed_factor(perceived_density),
            felt.speed_limit.as_array()[lane].at_most(desired_speed),
        );
        let adoption = self.adoptions[state.sleep_steps as usize];
        state.turn += (turn - state.turn) * adoption;
        // Braking for someone ahead cannot wait.
        state.speed = (state.speed + (speed - state.speed) * adoption).at_most(limit);
        let velocity = (desired_direction + desired_direction.perp() * state.turn)
            .normalize_or_zero()
            * state.speed
            + felt.parting.lane(lane) * PARTING;
        let (position, core) = (crowd.position(slot), HARD_CORE * crowd.radius[slot]);
        let velocity = contain(context, position, core, velocity, self.time_step as f32);
        let until_start = crowd.start_time[slot] - context.time;
        let may_sleep = velocity.length_squared() < SLEEPING_SPEED * SLEEPING_SPEED
            && speed.at_most(limit) < SLEEPING_SPEED
            && !(0.0..WAKING_INTERVAL as f32).contains(&until_start)
            && context
                .walls
                .is_clear_by(position, core + velocity.length() * WAKING_INTERVAL as f32);
        let (step, period) =
            ((f64::from(context.time) / self.time_step + 0.5) as u32, self.adoptions.len() as u32);
        state.sleep_steps = if may_sleep { period - 1 - step % period } else { 0 };
        VelocityUpdate { slot: slot as u32, state, velocity }
    }
}

impl Movement for Anticipation {
    fn state_words(&self) -> usize {
        words_of::<AgentState>()
    }

    fn time_step(&self) -> f64 {
        self.time_step
    }

    fn neighbour_search(&self) -> NeighbourSearch {
        NeighbourSearch::CellList((REACH - 2.0 * self.smallest_radius).at_least(0.0))
    }

    fn advance(&mut self, crowd: &mut Crowd, around: Surroundings) {
        let (blocks, seconds) = (crowd.blocks(), self.time_step as f32);
        self.bodies.freeze(crowd, around.cores);
        self.motions.resize(crowd.slot_count(), f32x4::ZERO);
        for (block, motions) in self.motions.as_chunks_mut().0[..blocks].iter_mut().enumerate() {
            let velocity = Vec2x4::load(&crowd.velocity_x, &crowd.velocity_y, block);
            let desired = Vec2x4::load(&crowd.desired_x, &crowd.desired_y, block);
            let desired_direction =
                desired * (1.0 / desired.dot(desired).sqrt().fast_max(f32x4::splat(1e-12)));
            *motions = f32x4::transpose([
                velocity.x,
                velocity.y,
                desired_direction.x,
                desired_direction.y,
            ]);
        }
        let (mut parts, needed) = (std::mem::take(&mut self.parts), blocks.div_ceil(PART / LANES));
        parts.resize_with(needed.max(1), Part::default);
        let jobs = (0..).step_by(PART).zip(&mut parts[..needed]);
        around.cores.each(jobs, |(first, part)| self.work_on(crowd, around, first, part));
        for &VelocityUpdate { slot, state, velocity } in
            parts[..needed].iter().flat_map(|part| &part.updates)
        {
            let slot = slot as usize;
            crowd.sleep_steps[slot] = state.sleep_steps + 1;
            crowd.model_state.set(slot, state);
            crowd.set_velocity(slot, velocity);
        }
        self.parts = parts;
        crowd.sleep_steps[..blocks * LANES]
            .iter_mut()
            .for_each(|steps| *steps = steps.saturating_sub(1));
        for block in 0..blocks {
            let velocity = Vec2x4::load(&crowd.velocity_x, &crowd.velocity_y, block);
            (Vec2x4::load(&crowd.x, &crowd.y, block) + velocity * seconds).store(
                &mut crowd.x,
                &mut crowd.y,
                block,
            );
        }
    }
}
