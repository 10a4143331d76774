//! One run in three parts: what never changes, what a checkpoint holds, and what can be rebuilt.

mod breathing;
mod cache;
mod connections;
mod flight_list;
mod frame;
mod outlook;
mod pending_site;
mod schedule;
mod seams;
mod site;
mod stairwells;
mod state;
mod step;
mod surroundings;
mod termination;
mod trapped;
mod world;

use std::sync::Arc;

use cache::Cache;
pub use frame::{Frame, LiftCar, Location, Person};
pub use pending_site::PendingSite;
pub use site::Site;
pub use state::State;
pub use termination::End;
pub use world::World;

use crate::behaviour::NewsCircle;
use crate::clock::Clock;
use crate::context::StepContext;
use crate::cores::{Cores, SMALL_CROWD};
use crate::facilities::{ExitState, Occurrence};
use crate::journeys::Journeys;
use crate::movement::{self, Landscape};
use crate::routing::Router;
use crate::scenario::{RegionKind, Scenario};

/// One run at one moment.
#[derive(Debug)]
pub struct Simulation {
    world: Arc<World>,
    state: State,
    cache: Cache,
    /// What happened in the latest step.
    occurrences: Vec<Occurrence>,
}

/// Stepping and restoring.
impl Simulation {
    /// Places the people who fit at once. `site` must have been prepared from this scenario, or
    /// from one that differs only in its seed and its events.
    pub(crate) fn new(scenario: &Scenario, site: Arc<Site>) -> Self {
        // Their working memory is large, and is free again before the crowd takes its own.
        site.prepare_for_runs(scenario);
        let movement = movement::model(scenario, &site.open, 0);
        let top_speed = movement.own_speed().unwrap_or(scenario.top_speed());
        let clock = Clock::new(scenario, movement.time_step(), top_speed);
        let world = Arc::new(World::new(scenario, site, clock));
        let mut state = State::new(&world, movement.state_words());
        let mut cache = Cache::new(&world, &state.crowd, world.site.open.fork(), movement);
        let mut occurrences =
            Vec::with_capacity(state.crowd.slot_count() + 2 * scenario.exits.len());
        step::prepare_move(&world, &mut state, &mut cache, &mut occurrences);
        Self { world, state, cache, occurrences }
    }

    /// Advances by one time step, unless the run has ended.
    pub(crate) fn step(&mut self) {
        self.occurrences.clear();
        // Only the start has an occurrence for everyone.
        self.occurrences.shrink_to(SMALL_CROWD + 2 * self.exits().len());
        if self.state.end.is_none() {
            step::step(&self.world, &mut self.state, &mut self.cache, &mut self.occurrences);
        }
    }

    /// Another simulation of the same run, at the moment of a checkpoint.
    pub(crate) fn at(&self, state: State) -> Self {
        let cache = Cache { cores: self.cache.cores, ..Cache::for_state(&self.world, &state) };
        Self { world: Arc::clone(&self.world), state, cache, occurrences: Vec::new() }
    }

    /// Goes to the moment of a checkpoint of the same run.
    pub(crate) fn restore(&mut self, state: State) {
        self.cache.follow(&self.world, &self.state, &state);
        self.state = state;
        self.occurrences.clear();
    }

    /// Goes on in a world that differs only in its schedule. The present step must be before the
    /// one that [`Self::first_step_changed_by`] gives.
    pub(crate) fn move_to(&mut self, world: &Arc<World>) {
        self.world = Arc::clone(world);
    }

    /// The first step, if any so far, whose state may be another under another world's schedule.
    pub(crate) fn first_step_changed_by(&self, other: &World) -> Option<u64> {
        let (old, new) = (&self.world.schedule, &other.schedule);
        let by_command = old.first_difference(new).map(|time| self.world.clock.first_step_at(time));
        // A run waits for the last opening, however hopeless it is until then.
        let by_ending = match new.last_opening.total_cmp(&old.last_opening) {
            std::cmp::Ordering::Less => self.state.progress.first_hopeless_step,
            std::cmp::Ordering::Equal => None,
            std::cmp::Ordering::Greater => self.end().map(|_| self.steps()),
        };
        by_command.into_iter().chain(by_ending).min().filter(|&step| step <= self.steps())
    }

    pub(crate) fn use_cores(&mut self, cores: Cores) {
        self.cache.cores = cores;
    }

    pub(crate) fn use_cores_of(&mut self, other: &Self) {
        self.cache.cores = other.cache.cores;
    }

    /// The cores among which work on the crowd is shared.
    pub(crate) fn cores(&self) -> Cores {
        self.cache.cores.for_crowd(self.state.crowd.slots_used())
    }

    pub(crate) fn world(&self) -> &Arc<World> {
        &self.world
    }

    pub(crate) fn state(&self) -> &State {
        &self.state
    }
}

/// Reading. All that concerns people is read through [`Self::frame`].
impl Simulation {
    /// Everyone who has appeared and not yet left.
    pub fn frame(&self) -> Frame<'_> {
        Frame::of(self)
    }

    /// Simulated seconds since the start.
    pub fn time(&self) -> f64 {
        self.world.clock.time_at(self.state.step)
    }

    /// The length of one step, s.
    pub fn time_step(&self) -> f64 {
        self.world.clock.time_step
    }

    /// How many steps have been taken.
    pub fn steps(&self) -> u64 {
        self.state.step
    }

    /// Why the run ended, if it has.
    pub fn end(&self) -> Option<End> {
        self.state.end
    }

    /// What happened in the latest step, or before the first.
    pub(crate) fn occurrences(&self) -> &[Occurrence] {
        &self.occurrences
    }

    /// The plan, prepared with nothing shut.
    pub fn site(&self) -> &Arc<Site> {
        &self.world.site
    }

    /// The routes as they stand, with any doors shut and stairs blocked.
    pub fn router(&self) -> &Router {
        &self.cache.router
    }

    pub(crate) fn context(&self) -> StepContext<'_> {
        self.world.context(self.router(), self.state.step)
    }

    pub(crate) fn landscape(&self) -> Option<&Landscape> {
        self.cache.movement.landscape()
    }

    /// The state of each of the scenario's exits.
    pub fn exits(&self) -> &[ExitState] {
        self.state.facilities.exits.states()
    }

    /// Whether a region is a facility that takes nobody now.
    pub fn is_closed(&self, kind: RegionKind, position: usize) -> bool {
        self.state.facilities.all().into_iter().any(|facility| {
            facility.kind() == kind && facility.is_closed(position, &self.state.closures)
        })
    }

    /// The state of the journeys and the signals, if there are any.
    pub(crate) fn journeys(&self) -> Option<&Journeys> {
        self.state.journeys.as_ref()
    }

    /// How many people have reached their station.
    pub fn assembled(&self) -> u32 {
        self.journeys().map_or(0, Journeys::assembled)
    }

    /// When the last person reached their station, s; `None` unless all have who have one.
    pub fn assembly_time(&self) -> Option<f64> {
        let spawner = &self.state.spawner;
        self.journeys()?
            .assembly_time()
            .filter(|_| spawner.have_all_appeared() && spawner.too_large() == 0)
    }

    /// How many people stay in each of the scenario's areas now.
    pub fn attendance(&self) -> Vec<u32> {
        let (crowd, mut counts) = (&self.state.crowd, vec![0; self.world.scenario.areas.len()]);
        if let Some(journeys) = self.journeys() {
            crowd
                .standing()
                .filter_map(|slot| journeys.present_in(crowd, slot))
                .for_each(|area| counts[area] += 1);
        }
        counts
    }

    /// When a signal was given, s; `None` if it has not been yet.
    pub fn signal_time(&self, signal: usize) -> Option<f64> {
        self.journeys()?.signal_time(signal).filter(|&time| time <= self.time() + 1e-9)
    }

    /// The ship's heel and trim now, in degrees.
    pub fn angles(&self) -> [f64; 2] {
        self.world.scenario.ship.angles_at(self.time())
    }

    /// The news of closed exits that is still spreading.
    pub fn news(&self) -> &[NewsCircle] {
        self.state.choice.news()
    }

    /// How often anyone has given up one exit for another.
    pub fn changes_of_mind(&self) -> u32 {
        self.state.choice.changes_of_mind
    }

    /// For how many people an exit was the first that they found full, or will.
    pub(crate) fn turned_away(&self, exit: usize) -> u32 {
        self.state.choice.turned_away(&self.state.crowd, exit)
    }

    /// The highest pressure on anyone so far, N/m.
    pub fn peak_pressure(&self) -> f32 {
        self.state.peak_pressure
    }

    /// How many people were there at the start or have arrived since, placed or not.
    pub fn people(&self) -> usize {
        self.state.spawner.people()
    }

    /// How many people are on their feet, on a floor or a stair or in a lift.
    pub fn inside(&self) -> usize {
        self.state.inside()
    }

    /// How many people are incapacitated.
    pub fn injured(&self) -> usize {
        self.state.crowd.incapacitated_count()
    }

    /// How many of those were incapacitated by gases or heat.
    pub fn overcome(&self) -> u32 {
        self.state.overcome
    }

    /// How many of those inside wait for helpers, or cannot use stairs and have no other way out.
    pub fn awaiting_rescue(&self) -> usize {
        let scenario = &self.world.scenario;
        if !scenario.has_step_free_people()
            && !scenario.has_people_to_fetch()
            && !scenario.has_journeys()
        {
            return 0;
        }
        self.frame().standing().filter(|person| person.awaits_rescue()).count()
    }

    /// How many people are waiting for room in their zone.
    pub fn waiting(&self) -> usize {
        self.state.spawner.waiting()
    }

    /// How many people are too large to leave their zone, and so are never placed.
    pub fn too_large(&self) -> usize {
        self.state.spawner.too_large()
    }

    /// How many people were still to arrive when the run ended; none while it goes on.
    pub fn not_arrived(&self) -> usize {
        /// Keeps the sum of all people within 32 bits.
        const MOST: u64 = 1 << 31;
        let expected =
            self.end().map(|_| self.state.spawner.still_to_come(self.world.scenario.duration));
        expected.unwrap_or_default().min(MOST) as usize
    }

    /// The sum, over the steps so far, of the people standing on a floor.
    pub fn person_steps(&self) -> u64 {
        self.state.person_steps
    }
}

#[cfg(test)]
impl Simulation {
    pub(crate) fn crowd(&self) -> &crate::agents::Crowd {
        &self.state.crowd
    }

    pub(crate) fn incapacitate(&mut self, slot: usize) {
        self.state.crowd.incapacitate(slot, 0.2);
    }

    /// Puts a person on an exact spot, which a spawn zone cannot.
    pub(crate) fn put(&mut self, slot: usize, position: glam::Vec2) {
        self.state.crowd.set_position(slot, position);
        self.state.last_sort.invalidate();
        step::decide(&self.world, &mut self.state, &mut self.cache);
    }
}
