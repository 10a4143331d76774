//! The calibrated model. It sets velocities, not forces, as those of Tordeux and others (2016) and
//! Xu and others (2021) do: the crowd and the gap ahead set a person's speed, and they turn aside
//! from meetings that they foresee.

mod perception;
mod response;
mod side_walls;
mod snapshot;
mod underfoot;

use glam::Vec2;
use perception::{Meeting, Observers, Perception, VIEW_AHEAD, VIEW_RADIUS};
use response::{AgentState, Uptake};
use side_walls::SideWalls;
use snapshot::Snapshot;
use underfoot::Underfoot;
use wide::f32x4;

use super::Movement;
use super::bodies::BATCH;
use super::containment::{HARD_CORE, contain, slide};
use super::ghosts::{Ghosts, Sighting};
use super::simd::Vec2x4;
use crate::agents::{Candidates, Crowd, Intent, LANES, Leaver, NeighbourSearch, words_of};
use crate::context::{StepContext, Surroundings};
use crate::cores::PART;
use crate::geometry::Stairway;
use crate::numbers::Limited;
use crate::scenario::{self, Scenario};

/// The model divides a longer step than this, s.
const LONGEST_STEP: f64 = 0.1;
/// Someone slower than this, who is not about to speed up, sleeps: they keep their velocity, m/s.
const SLEEPING_SPEED: f32 = 0.3;
/// Someone whom a wall stops, and who has made no progress for this long, slides along it, s.
const STUCK_AFTER: f32 = 5.0;
/// Anyone slower than this does not move at all, m/s.
const STANDSTILL: f32 = 0.002;
/// All who sleep wake at multiples of this time, so that neighbours see each other anew together, s.
const WAKING_INTERVAL: f64 = 0.2;
/// Those who stand quite still on a journey wake only at every so-manieth of those times.
const DORMANCY: u64 = 5;

#[derive(Debug, Clone)]
pub struct Anticipation {
    constants: scenario::Anticipation,
    time_step: f64,
    largest_radius: f32,
    /// One for each number of steps that a person may have slept.
    uptakes: Vec<Uptake>,
    snapshot: Snapshot,
    ghosts: Ghosts,
    parts: Vec<Part>,
}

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
    outnumbered: f32,
    velocity: Vec2,
    sleep_steps: u32,
}

/// One person who is about to look around.
#[derive(Debug, Clone, Copy)]
struct Looker {
    state: AgentState,
    /// The unit direction of the route, and the desired speed, m/s.
    route: (Vec2, f32),
    walls: SideWalls,
    underfoot: Underfoot,
}

impl Anticipation {
    pub fn new(scenario: &Scenario, slots: usize) -> Self {
        let (dt, radius) = (scenario.movement.dt, scenario.traits().radius);
        let longest = LONGEST_STEP.min((2.0 * radius.min / scenario.top_speed()).into());
        let (constants, time_step) =
            (scenario.movement.anticipation.clone(), dt / (dt / longest - 1e-9).ceil());
        let uptake = |steps: u32| Uptake::over(steps as f32 * time_step as f32, &constants);
        Self {
            uptakes: (1..=(WAKING_INTERVAL / time_step + 1e-6) as u32).map(uptake).collect(),
            constants,
            time_step,
            largest_radius: radius.max,
            snapshot: Snapshot::new(slots + Leaver::room_for(slots)),
            ghosts: Ghosts::default(),
            parts: vec![Part {
                found: Candidates::default(),
                neighbours: Vec::with_capacity(256),
                updates: Vec::with_capacity(slots.min(PART)),
            }],
        }
    }

    /// The radius of the view, which is wider for bodies so large that they could touch outside it, m.
    fn view_radius(&self) -> f32 {
        VIEW_RADIUS.at_least(VIEW_AHEAD + 2.0 * self.largest_radius)
    }

    /// Finds the updates of those who are awake in one part, from its `first` slot, four at a time.
    fn work_on(&self, crowd: &Crowd, around: Surroundings, first: usize, part: &mut Part) {
        let (context, vacant) = (around.context, crowd.vacant_slot());
        let mut meetings = [Meeting::default(); BATCH];
        let own = (first..crowd.slots_used()).take(PART);
        let mut awake = own.filter(|&slot| !crowd.is_sleeping(slot) && crowd.is_standing(slot));
        let mut next = || awake.next().map_or(vacant, |slot| slot as u32);
        part.updates.clear();
        loop {
            let slots = [next(), next(), next(), next()];
            if slots[0] == vacant {
                return;
            }
            let lookers = slots.map(|slot| Looker::at(crowd, slot as usize, context));
            self.find_neighbours(crowd, around, slots, &lookers, part);
            let seen = self.perceive(&slots, &lookers, &part.neighbours, &mut meetings);
            for (lane, slot) in slots.into_iter().enumerate().filter(|&(_, slot)| slot != vacant) {
                part.updates.push(self.update(crowd, slot, lookers[lane], (&seen, lane), around));
            }
        }
    }

    /// Lists, in `part.neighbours`, the entries of the snapshot that four people see.
    #[inline]
    fn find_neighbours(
        &self,
        crowd: &Crowd,
        around: Surroundings,
        slots: [u32; LANES],
        lookers: &[Looker; LANES],
        part: &mut Part,
    ) {
        // Someone who is going nowhere heeds only those who may touch them.
        let views: [(Vec2, f32); LANES] = std::array::from_fn(|lane| {
            let (position, route) = (crowd.position(slots[lane] as usize), lookers[lane].route.0);
            if route == Vec2::ZERO {
                (position, 2.0 * self.largest_radius)
            } else {
                (position + route * VIEW_AHEAD, self.view_radius())
            }
        });
        around.neighbours.search(crowd, around.context.router, slots, views, &mut part.found);
        for (lane, (centre, radius)) in views.into_iter().enumerate() {
            let slot = slots[lane] as usize;
            if !crowd.is_occupied(slot) {
                continue;
            }
            let first_ghost = (crowd.slot_count() + around.leavers.len()) as u32;
            let see = |ghost: Sighting| part.found.push(lane, first_ghost + ghost.number);
            self.ghosts.for_each_seen(around.context, crowd.position(slot), (centre, radius), see);
            if crowd.closest_approach[slot] > VIEW_AHEAD + radius {
                continue;
            }
            for (entry, leaver) in (crowd.slot_count() as u32..).zip(around.leavers) {
                let is_in_view = leaver.position.distance_squared(centre) < radius * radius;
                if is_in_view && crowd.exit(slot) == Some(leaver.exit) {
                    part.found.push(lane, entry);
                }
            }
        }
        part.neighbours.clear();
        part.found.append_to(&mut part.neighbours, crowd.vacant_slot());
    }

    #[inline]
    fn perceive(
        &self,
        slots: &[u32; LANES],
        lookers: &[Looker; LANES],
        neighbours: &[[u32; LANES]],
        meetings: &mut [Meeting; BATCH],
    ) -> Perception {
        let model = &self.constants;
        let each =
            |value: &dyn Fn(&Looker) -> f32| f32x4::from_array(lookers.each_ref().map(value));
        let spacing =
            |own: &Looker| if own.route.0 == Vec2::ZERO { 0.0 } else { own.state.spacing() };
        let observers = Observers {
            seen: self.snapshot.of(slots),
            facing: Vec2x4 {
                x: each(&|own| own.state.facing[0]),
                y: each(&|own| own.state.facing[1]),
            },
            standing_gap: each(&|own| own.state.standing_gap(model, &own.walls)),
            time_gap: each(&|own| own.state.time_gap(model, &own.walls)),
            spacing: each(&spacing),
            is_walker: each(&|own| own.route.1).simd_gt(f32x4::ZERO),
        };
        let as_numbers = |entries: &[u32; LANES]| f32x4::from_i32x4(bytemuck::cast(*entries));
        let (own_slots, mut seen) = (as_numbers(slots), Perception::of_nobody());
        for batch in neighbours.chunks(BATCH) {
            let others = batch.iter().map(|others| {
                (self.snapshot.of(others), f32x4::ONE.copysign(as_numbers(others) - own_slots))
            });
            seen.add(model, &observers, others, meetings);
        }
        seen
    }

    #[inline]
    fn update(
        &self,
        crowd: &Crowd,
        slot: u32,
        Looker { mut state, route, walls, underfoot }: Looker,
        seen: (&Perception, usize),
        Surroundings { context, opening_times, .. }: Surroundings,
    ) -> VelocityUpdate {
        let uptake = self.uptakes[state.sleep_steps as usize];
        let mut outnumbered = crowd.outnumbered[slot as usize];
        let wanted = state.respond(
            &self.constants,
            route,
            seen,
            (&walls, underfoot),
            uptake,
            &mut outnumbered,
        );
        // Nobody closes up who knows that the queue cannot move yet.
        if crowd.exit(slot as usize).is_some_and(|exit| context.time < opening_times[exit]) {
            state.aloofness = 1.0;
        }
        let (position, core) =
            (crowd.position(slot as usize), HARD_CORE * crowd.radius[slot as usize]);
        let until_start = crowd.start_time[slot as usize] - context.time;
        let may_sleep = state.velocity().length_squared() < SLEEPING_SPEED * SLEEPING_SPEED
            && wanted < SLEEPING_SPEED
            && !(0.0..WAKING_INTERVAL as f32).contains(&until_start);
        let period = self.uptakes.len() as u64;
        state.sleep_steps = if may_sleep { (period - 1 - context.step % period) as u32 } else { 0 };
        let until_next_look = (state.sleep_steps + 1) as f32 * self.time_step as f32;
        let mut velocity = contain(context, position, core, state.velocity(), until_next_look);
        let is_stuck = context.time - crowd.last_progress[slot as usize] > STUCK_AFTER;
        if is_stuck && route.1 > 0.0 && velocity.length_squared() < STANDSTILL * STANDSTILL {
            let wall = context.walls.nearest(position);
            if velocity == Vec2::ZERO {
                velocity = slide(context, position, core, state.velocity(), until_next_look);
            }
            // At the end of a thin wall a route can point straight at it. Each side is tried in turn.
            let is_held_by_wall = wall.distance < 1.1 * core && wanted > SLEEPING_SPEED;
            if is_held_by_wall && velocity.length_squared() < STANDSTILL * STANDSTILL {
                let side = if ((context.time / 2.0) as u32).is_multiple_of(2) { 1.0 } else { -1.0 };
                let along_wall = wall.normal.perp() * side * wanted;
                velocity = contain(context, position, core, along_wall, until_next_look);
            }
        }
        let is_dormant = may_sleep
            && velocity == Vec2::ZERO
            && crowd.intent_of(slot as usize) == Intent::Stay
            && context.hazards.is_empty();
        let period = if is_dormant { DORMANCY * period } else { period };
        let sleep_steps = if may_sleep { (period - 1 - context.step % period) as u32 } else { 0 };
        VelocityUpdate { slot, state, outnumbered, velocity, sleep_steps }
    }
}

impl Looker {
    #[inline]
    fn at(crowd: &Crowd, slot: usize, context: StepContext) -> Self {
        let mut state = crowd.model_state.get::<AgentState>(slot);
        let route = state.route(crowd, slot, context.time);
        if state.facing == [0.0; 2] {
            state.facing = route.0.into();
        }
        let (position, radius) = (crowd.position(slot), crowd.radius[slot]);
        let stairway = context.geometry.foothold(position).map(|foothold| foothold.stairway);
        let roughness = stairway.map_or(0.0, Stairway::roughness);
        let walls = SideWalls::around(context.walls, position, radius, route.0, roughness);
        Self { state, route, walls, underfoot: stairway.map_or(Underfoot::FLOOR, Underfoot::on) }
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
        NeighbourSearch::CellList(VIEW_AHEAD + self.view_radius())
    }

    fn advance(&mut self, crowd: &mut Crowd, around: Surroundings) {
        let (blocks, seconds) = (crowd.blocks(), self.time_step as f32);
        self.snapshot.take(crowd, around.leavers, around.context.time);
        self.ghosts.gather(crowd, around.context);
        for (slot, position) in self.ghosts.all(around.context) {
            self.snapshot.repeat(slot, position);
        }
        let (mut parts, needed) = (std::mem::take(&mut self.parts), blocks.div_ceil(PART / LANES));
        parts.resize_with(needed.max(1), Part::default);
        let jobs = (0..).step_by(PART).zip(&mut parts[..needed]);
        around.cores.each(jobs, |(first, part)| self.work_on(crowd, around, first, part));
        for &VelocityUpdate { slot, state, outnumbered, velocity, sleep_steps } in
            parts[..needed].iter().flat_map(|part| &part.updates)
        {
            let slot = slot as usize;
            crowd.sleep_steps[slot] = sleep_steps + 1;
            crowd.model_state.set(slot, state);
            crowd.outnumbered[slot] = outnumbered;
            crowd.set_velocity(slot, velocity);
        }
        self.parts = parts;
        for steps in &mut crowd.sleep_steps[..blocks * LANES] {
            *steps = steps.saturating_sub(1);
        }
        for block in 0..blocks {
            let velocity = Vec2x4::load(&crowd.velocity_x, &crowd.velocity_y, block);
            let position = Vec2x4::load(&crowd.x, &crowd.y, block) + velocity * seconds;
            position.store(&mut crowd.x, &mut crowd.y, block);
        }
    }
}
