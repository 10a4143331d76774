//! The calibrated model. It sets velocities, not forces, as those of Tordeux and others (2016) and
//! Xu and others (2021) do: the crowd and the gap ahead set a person's speed, and they turn aside
//! from meetings that they foresee.

mod looking;
mod perception;
mod response;
mod resting;
mod side_walls;
mod snapshot;
mod underfoot;

use std::ops::Range;

use bytemuck::cast_slice_mut;
use glam::Vec2;
use looking::Lookers;
use perception::{Meeting, VIEW_AHEAD, VIEW_RADIUS};
use response::{StoredState, Uptake};
use resting::{Alarms, Going, Rests, SLEEPING_SPEED};
use snapshot::Snapshot;
use wide::f32x4;

use super::Movement;
use super::bodies::BATCH;
use super::containment::{HARD_CORE, contain, slide};
use super::ghosts::Ghosts;
use crate::agents::{
    Candidates, Crowd, CrowdPart, LANES, Leaver, NeighbourSearch, Pass, Sleep, words_of,
};
use crate::context::{StepContext, Surroundings};
use crate::cores::{Cores, Flag, PART, SMALL_CROWD};
use crate::numbers::Limited;
use crate::scenario::{self, Scenario};
use crate::simd::{self, Vec2x4};

/// The model divides a longer step than this, s.
const LONGEST_STEP: f64 = 0.1;
/// Someone whom a wall stops, and who has made no progress for this long, slides along it, s.
const STUCK_AFTER: f32 = 5.0;
/// Anyone slower than this does not move at all, m/s.
const STANDSTILL: f32 = 0.002;
/// Standing uses up a person's leeway as walking at this speed would, since routes change too, m/s.
const STANDING_STILL: f32 = 0.15;

#[derive(Debug)]
pub struct Anticipation {
    constants: scenario::Anticipation,
    time_step: f64,
    largest_radius: f32,
    /// The radius of the view, which is wider for bodies so large that they could touch outside it, m.
    view_radius: f32,
    rests: Rests,
    /// One for each number of steps that a person may have slept.
    uptakes: Vec<Uptake>,
    snapshot: Snapshot,
    ghosts: Ghosts,
    is_anyone_dormant: bool,
    /// For each floor slot, whether someone has touched the person in this step.
    touched: Vec<Flag>,
    pass: Pass<Work>,
}

/// The work on [`PART`] people in one step.
#[derive(Debug, Clone, Default)]
struct Work {
    found: Candidates,
    meetings: [Meeting; BATCH],
    updates: Vec<Update>,
}

/// What a look changes for one person.
#[derive(Debug, Clone, Copy)]
struct Update {
    slot: u32,
    state: StoredState,
    outnumbered: f32,
    velocity: Vec2,
    sleep: Sleep,
}

impl Anticipation {
    pub fn new(scenario: &Scenario, slots: usize) -> Self {
        let (dt, radius) = (scenario.movement.dt, scenario.traits().radius);
        let longest = LONGEST_STEP.min((2.0 * radius.min / scenario.top_speed()).into());
        let (constants, time_step) =
            (scenario.movement.anticipation.clone(), dt / (dt / longest - 1e-9).ceil());
        let uptake = |steps: u32| Uptake::over(steps as f32 * time_step as f32, &constants);
        let rests = Rests::new(time_step);
        Self {
            uptakes: (1..=rests.longest()).map(uptake).collect(),
            rests,
            constants,
            time_step,
            largest_radius: radius.max,
            view_radius: VIEW_RADIUS.at_least(VIEW_AHEAD + 2.0 * radius.max),
            snapshot: Snapshot::new(slots.min(SMALL_CROWD) + Leaver::room_for(slots)),
            ghosts: Ghosts::default(),
            is_anyone_dormant: false,
            touched: Vec::with_capacity(slots),
            pass: Pass::new(Work {
                found: Candidates::roomy(),
                meetings: Default::default(),
                updates: Vec::with_capacity(PART),
            }),
        }
    }

    /// Finds the updates of those in some slots who are awake, four at a time.
    fn work_on(&self, crowd: &Crowd, around: Surroundings, slots: Range<usize>, work: &mut Work) {
        let (context, alarms) = (around.context, self.rests.at(around.context.step));
        work.updates.clear();
        let (mut awake, mut count) = ([crowd.vacant_slot(); PART + LANES], 0);
        for (slot, &sleep) in slots.clone().zip(&crowd.sleep[slots]) {
            if sleep == Sleep::AWAKE && crowd.is_standing(slot) {
                (awake[count], count) = (slot as u32, count + 1);
            }
        }
        if count == 0 {
            return;
        }
        for &slots in &awake.as_chunks().0[..count.div_ceil(LANES)] {
            let mut lookers = self.lookers(crowd, slots, context);
            self.find_neighbours(crowd, around, &lookers, &mut work.found);
            let seen =
                self.perceive(&lookers, work.found.padded(crowd.vacant_slot()), &mut work.meetings);
            let wanted = lookers.respond(&self.constants, &seen);
            // Nobody closes up who knows that the queue cannot move yet.
            for (aloofness, slot) in lookers.state.aloofness.as_mut_array().iter_mut().zip(slots) {
                let exit = crowd.exit(slot as usize);
                if exit.is_some_and(|exit| context.time < around.opening_times[exit]) {
                    *aloofness = 1.0;
                }
            }
            let (states, velocities) = (lookers.state.stored(), lookers.state.velocity());
            let length = |vectors: Vec2x4| vectors.dot(vectors).sqrt();
            let speeding_up = (wanted - lookers.state.speed).fast_max(f32x4::ZERO);
            let (speeds, changes) = (length(velocities), length(velocities - lookers.own.velocity));
            let [speeds, speeds_soon, speeds_ahead, changes, wanted] =
                [speeds, speeds + speeding_up, seen.speed_ahead(), changes, wanted]
                    .map(f32x4::to_array);
            for lane in (0..LANES).filter(|&lane| slots[lane] != crowd.vacant_slot()) {
                let going = Going {
                    speed_soon: speeds_soon[lane],
                    wanted: wanted[lane],
                    speed_ahead: speeds_ahead[lane],
                    change: changes[lane],
                    room: lookers.clearance[lane]
                        .at_most(crowd.closest_approach[slots[lane] as usize]),
                    sees_opposed: seen.sees_opposed.to_bitmask() >> lane & 1 == 1,
                };
                let stride = (velocities.lane(lane), speeds[lane]);
                let (velocity, sleep) =
                    self.go_on(crowd, (&lookers, lane), (stride, going), &alarms, context);
                let outnumbered = lookers.own.outnumbered.as_array()[lane];
                let (slot, state) = (slots[lane], states[lane]);
                work.updates.push(Update { slot, state, outnumbered, velocity, sleep });
            }
        }
    }

    /// The velocity that walls leave someone who would have one of `free`, with its `speed`, m/s, and
    /// for how long they keep it.
    #[inline]
    fn go_on(
        &self,
        crowd: &Crowd,
        (lookers, lane): (&Lookers, usize),
        ((free, speed), going @ Going { wanted, .. }): ((Vec2, f32), Going),
        alarms: &Alarms,
        context: StepContext,
    ) -> (Vec2, Sleep) {
        let slot = lookers.slots[lane] as usize;
        let nap = alarms.nap(going, crowd.start_time[slot] - context.time);
        let until_next_look = (nap + 1) as f32 * self.time_step as f32;
        let (position, core) = (crowd.position(slot), HARD_CORE * crowd.radius[slot]);
        let mut velocity = free;
        if lookers.clearance[lane] <= core + speed * until_next_look {
            velocity = contain(context, position, core, free, until_next_look);
            let is_stuck = velocity.length_squared() < STANDSTILL * STANDSTILL
                && context.time - crowd.last_progress[slot] > STUCK_AFTER;
            if is_stuck && lookers.desired_speed.as_array()[lane] > 0.0 {
                if velocity == Vec2::ZERO {
                    velocity = slide(context, position, core, free, until_next_look);
                }
                if wanted > SLEEPING_SPEED && velocity.length_squared() < STANDSTILL * STANDSTILL {
                    velocity = round_a_wall(context, position, core, wanted, until_next_look)
                        .unwrap_or(velocity);
                }
            }
        }
        let dormancy = (velocity == Vec2::ZERO && wanted == 0.0)
            .then(|| alarms.dormancy(crowd, slot, context));
        (velocity, dormancy.flatten().unwrap_or(Sleep::new(nap + 1, false)))
    }

    /// Takes everyone one step at their velocity.
    fn move_on(&mut self, crowd: &mut Crowd, cores: Cores) {
        let (seconds, is_anyone_dormant) = (self.time_step as f32, self.is_anyone_dormant);
        let slots = 0..crowd.blocks() * LANES;
        cores.each(crowd.parts(slots).zip(self.touched.chunks_mut(PART)), |(mut part, touched)| {
            for block in 0..part.x.len() / LANES {
                let velocity = Vec2x4::load(&part.velocity_x, &part.velocity_y, block);
                let position = Vec2x4::load(&part.x, &part.y, block) + velocity * seconds;
                position.store(&mut part.x, &mut part.y, block);
                let used = (velocity.dot(velocity).sqrt() + STANDING_STILL) * seconds;
                let leeway = simd::load(&part.leeway, block) - used;
                simd::store(&mut part.leeway, block, leeway);
            }
            part.sleep.iter_mut().for_each(|sleep| *sleep = sleep.a_step_later());
            if is_anyone_dormant {
                for (sleep, touched) in part.sleep.iter_mut().zip(touched) {
                    *sleep =
                        if touched.take() & sleep.is_dormant() { Sleep::AWAKE } else { *sleep };
                }
            }
        });
    }
}

/// At the end of a thin wall a route can point straight at it. Each side is tried in turn, at a `speed`.
fn round_a_wall(
    context: StepContext,
    position: Vec2,
    core: f32,
    speed: f32,
    seconds: f32,
) -> Option<Vec2> {
    let wall = context.walls.nearest(position);
    let side = if ((context.time / 2.0) as u32).is_multiple_of(2) { 1.0 } else { -1.0 };
    (wall.distance < 1.1 * core)
        .then(|| contain(context, position, core, wall.normal.perp() * side * speed, seconds))
}

fn store(part: &mut CrowdPart, work: &Work) {
    let states: &mut [StoredState] = cast_slice_mut(&mut part.model_state);
    for update in &work.updates {
        let at = update.slot as usize - part.first;
        states[at] = update.state;
        part.sleep[at] = update.sleep;
        part.outnumbered[at] = update.outnumbered;
        (part.velocity_x[at], part.velocity_y[at]) = update.velocity.into();
    }
}

impl Movement for Anticipation {
    fn state_words(&self) -> usize {
        words_of::<StoredState>()
    }

    fn time_step(&self) -> f64 {
        self.time_step
    }

    fn neighbour_search(&self) -> NeighbourSearch {
        NeighbourSearch::CellList(VIEW_AHEAD + self.view_radius)
    }

    fn advance(&mut self, crowd: &mut Crowd, around: Surroundings) {
        self.snapshot.take(crowd, around);
        self.ghosts.gather(crowd, around.context);
        for (slot, position) in self.ghosts.all(around.context) {
            self.snapshot.repeat(slot, position);
        }
        let sleeps = crowd.sleep[..crowd.slots_used()].iter();
        self.is_anyone_dormant = sleeps.fold(false, |any, sleep| any | sleep.is_dormant());
        self.touched.resize_with(crowd.blocks() * LANES, Flag::default);
        let mut pass = std::mem::take(&mut self.pass);
        let find = |crowd: &Crowd, slots, work: &mut Work| self.work_on(crowd, around, slots, work);
        pass.run(crowd, around.cores, find, store);
        self.pass = pass;
        self.move_on(crowd, around.cores);
    }
}
