//! The step, as a list of stages, and the events that it emits.

mod boarding;
mod changing;
mod events;
mod site;
mod stairs;
mod timeline;
mod view;

use std::sync::Arc;

pub use boarding::ExitState;
use boarding::Party;
pub use events::{End, Event};
pub use site::Site;
use stairs::Stairs;
use timeline::Phase;

use crate::choice::{Chooser, Setting};
use crate::condition::{Injuries, Panic};
use crate::cores::{Cores, PART};
use crate::crowd::{Company, Crowd, NO_EXIT, Neighbours, Spawner};
use crate::danger::Dangers;
use crate::movement::{self, Movement, Steering, Surroundings};
use crate::scenario::Scenario;

/// People look at their route again after walking about this share of their radius.
const DECISION_DISTANCE: f64 = 0.5;
/// And at least this often, s.
const DECISION_INTERVAL: f64 = 0.1;

/// The state of one run.
#[derive(Debug, Clone)]
pub struct Simulation {
    scenario: Arc<Scenario>,
    site: Arc<Site>,
    /// The plan as it stands, after so many of its changes.
    phase: Phase,
    changes_done: usize,
    /// When the last thing opens, s. Until then, waiting is not hopeless.
    last_opening: f64,
    crowd: Crowd,
    stairs: Stairs,
    parties: Vec<Party>,
    spawner: Spawner,
    neighbours: Neighbours,
    chooser: Chooser,
    steering: Steering,
    movement: Box<dyn Movement>,
    dangers: Dangers,
    injuries: Option<Injuries>,
    panic: Option<Panic>,
    /// Who sees whom, where panic spreads or the lost follow others.
    company: Option<Company>,
    exits: Vec<ExitState>,
    events: Vec<Event>,
    steps: u64,
    last_step: u64,
    steps_per_decision: u64,
    stall_time: f64,
    /// The run is not stalled before this time plus `stall_time`, s.
    last_progress: f64,
    anyone_has_a_target: bool,
    /// How many more end the run by getting out.
    until_stop: u32,
    peak_pressure: f32,
    person_steps: u64,
    cores: Cores,
    end: Option<End>,
}

impl Simulation {
    /// Places the people who fit at once. `site` must have been prepared from this scenario, or
    /// from one that differs only in its seed.
    pub fn new(scenario: &Scenario, site: Arc<Site>) -> Self {
        let traits = scenario.traits();
        let mut crowd = Crowd::for_scenario(scenario);
        let movement = movement::model(scenario, &mut crowd, site.floor(), &site.fields);
        let time_step = movement.time_step();
        let decision_interval = (DECISION_DISTANCE
            * f64::from(traits.radius.min / movement.own_speed().unwrap_or(scenario.top_speed())))
        .min(DECISION_INTERVAL)
        .min(scenario.choice.interval);
        let steps_per_decision = ((decision_interval / time_step) as u64).max(1);
        let interval = (steps_per_decision as f64 * time_step) as f32;
        let spreading = scenario
            .contagion
            .enabled
            .then(|| scenario.contagion.reach * scenario.people.length_unit());
        let following = scenario.swarm().map(|swarm| swarm.attraction_range * swarm.scale());
        let reach = spreading.into_iter().chain(following).reduce(f64::max);
        let spawner = Spawner::new(scenario, &crowd, site.floor(), &site.fields, &site.spawn_areas);
        let groups = &spawner.population().groups;
        let openings = site.changes.iter().filter(|change| change.opens).map(|change| change.time);
        let last_opening =
            openings.chain(scenario.exits.iter().map(|exit| exit.opens)).fold(0.0, f64::max);
        let mut simulation = Self {
            scenario: Arc::new(scenario.clone()),
            phase: site.all_open(),
            changes_done: 0,
            last_opening,
            stairs: Stairs::new(scenario, &crowd, &site.fields.flights),
            parties: groups
                .iter()
                .map(|group| Party { to_board: group.len() as u32, boat: None })
                .collect(),
            neighbours: Neighbours::new(&crowd, traits.radius, movement.finding()),
            chooser: Chooser::new(scenario, site.floor(), &site.fields, groups.len()),
            steering: Steering::new(scenario, interval, steps_per_decision, groups.len()),
            dangers: Dangers::new(scenario, site.floor()),
            injuries: scenario.injures().then(|| Injuries(scenario.injury.clone())),
            panic: scenario.contagion.enabled.then(|| Panic::new(scenario, &crowd, interval)),
            company: reach.map(|reach| Company::new(&crowd, reach as f32)),
            until_stop: scenario.stop_after.unwrap_or(u32::MAX),
            peak_pressure: 0.0,
            exits: scenario.exits.iter().map(ExitState::new).collect(),
            events: Vec::with_capacity(crowd.slot_count() + 2 * scenario.exits.len()),
            steps: 0,
            // The allowance keeps rounding from adding a step.
            last_step: (scenario.duration / time_step - 1e-6).ceil() as u64,
            steps_per_decision,
            stall_time: scenario.stall_time,
            last_progress: last_opening,
            anyone_has_a_target: true,
            person_steps: 0,
            cores: Cores::One,
            end: None,
            spawner,
            site,
            crowd,
            movement,
        };
        simulation.look_ahead();
        simulation
    }

    pub(crate) fn use_all_cores(&mut self) {
        self.cores = Cores::All;
    }

    /// Advances by one time step, unless the run has ended.
    pub fn step(&mut self) {
        self.events.clear();
        // Only the start has an event for everyone.
        self.events.shrink_to(PART + 2 * self.exits.len());
        if self.end.is_none() {
            self.move_people();
            self.injure();
            self.board();
            self.take_stairs();
            self.look_ahead();
        }
    }

    /// The stages that prepare the next move. They also run once before the first.
    fn look_ahead(&mut self) {
        let has_changed = self.follow_timeline();
        self.spawn();
        if has_changed || self.steps.is_multiple_of(self.steps_per_decision) {
            self.engulf();
            self.reconsider_boats();
            self.free_the_trapped();
            self.decide();
        }
        self.end = self.ending();
    }

    fn spawn(&mut self) {
        let (site, time, first_new) = (&self.site, self.time(), self.crowd.slots_used());
        if self.spawner.place(
            &mut self.crowd,
            (&self.phase.floor, &self.phase.fields),
            &site.fields,
            &site.spawn_areas,
            time,
        ) {
            self.events
                .extend((first_new..self.crowd.slots_used()).map(|slot| Event::Placed { slot }));
            self.neighbours.invalidate();
            self.last_progress = self.last_progress.max(time);
            self.anyone_has_a_target = true;
        } else if self.inside() + self.spawner.waiting() == 0 {
            // An empty place that waits for its next arrival has not stalled.
            self.last_progress = self.last_progress.max(time);
        }
    }

    fn engulf(&mut self) {
        for exit in 0..self.exits.len() {
            if self.dangers.covers(self.site.exit_centroids[exit], self.time() as f32) {
                self.shut_exit(exit, true);
            }
        }
    }

    /// A crowd can press someone through a gap that is a little too narrow for them. They stay that
    /// narrow, and so find the way back.
    fn free_the_trapped(&mut self) {
        let (fields, crowd) = (&self.site.fields, &mut self.crowd);
        for slot in (0..crowd.slots_used()).take_while(|_| fields.bodies.len() > 1) {
            if crowd.target[slot] == NO_EXIT && crowd.is_occupied(slot) {
                let fitting = (0..=fields.body_size(crowd.radius[slot]))
                    .rfind(|&body| fields.has_way_out(body, crowd.position(slot), None));
                fitting.into_iter().for_each(|body| {
                    crowd.radius[slot] = crowd.radius[slot].min(fields.bodies[body].radius)
                });
            }
        }
    }

    fn decide(&mut self) {
        let (setting, crowd) = (setting(&self.phase, &self.dangers, self.time()), &mut self.crowd);
        self.company.iter_mut().for_each(|company| company.gather(crowd));
        if let (Some(panic), Some(company)) = (&mut self.panic, &self.company) {
            panic.spread(
                crowd,
                company,
                setting.floor,
                &setting.fields.walls,
                setting.dangers,
                setting.time,
            );
        }
        self.chooser.choose(crowd, setting, |exit| self.exits[exit].is_closed());
        let cores = self.cores.for_crowd(crowd.slots_used());
        let around = Surroundings { setting, neighbours: &self.neighbours, cores };
        let progress = self.steering.steer(crowd, &self.chooser, around, self.company.as_ref());
        self.movement.look_around(crowd, setting);
        self.anyone_has_a_target = progress.is_some();
        self.last_progress = self.last_progress.max(progress.unwrap_or_default().into());
    }

    fn move_people(&mut self) {
        let setting = setting(&self.phase, &self.dangers, self.time());
        let cores = self.cores.for_crowd(self.crowd.slots_used());
        self.neighbours.refresh(&mut self.crowd, setting.floor, setting.fields, cores);
        self.movement.advance(
            &mut self.crowd,
            Surroundings { setting, neighbours: &self.neighbours, cores },
        );
        self.neighbours.note_moves(&self.crowd, cores);
        if !self.crowd.walked.is_empty() {
            for slot in 0..self.crowd.slots_used() {
                self.crowd.walked[slot] +=
                    self.crowd.velocity(slot).length() * self.movement.time_step() as f32;
            }
        }
        self.person_steps += self.crowd.inside() as u64;
        self.steps += 1;
    }

    fn injure(&mut self) {
        self.peak_pressure = self.peak_pressure.max(self.crowd.highest_pressure());
        let time_step = self.time_step() as f32;
        if let Some(injuries) = &self.injuries {
            injuries.apply(&mut self.crowd, time_step, |crowd, slot| {
                self.events.push(Event::Fell { id: crowd.id[slot] })
            });
        }
    }

    /// People step on and off when they look at their route, which is often enough.
    fn take_stairs(&mut self) {
        if self.phase.fields.flights.is_empty()
            || !self.steps.is_multiple_of(self.steps_per_decision)
        {
            return;
        }
        let (time, seconds) =
            (self.time(), (self.steps_per_decision as f64 * self.time_step()) as f32);
        let setting = setting(&self.phase, &self.dangers, time);
        if self.stairs.climb(&setting.fields.flights, seconds) {
            self.last_progress = self.last_progress.max(time);
        }
        self.stairs.step_on(&mut self.crowd, self.spawner.population(), setting);
        self.stairs.step_off(&mut self.crowd, setting, |slot, length| {
            self.events.push(Event::Landed { slot, length });
            self.neighbours.invalidate();
        });
    }

    fn ending(&self) -> Option<End> {
        let nobody_left =
            self.inside() == 0 && self.spawner.waiting() == 0 && !self.spawner.expects_more();
        let has_stalled = self.time() - self.last_progress >= self.stall_time;
        let nowhere_to_go = !self.anyone_has_a_target
            && self.crowd.inside() > 0
            && self.stairs.people() == 0
            && ((self.spawner.waiting() == 0 && !self.spawner.expects_more()) || has_stalled);
        if nobody_left {
            Some(if self.spawner.too_large() == 0 { End::AllOut } else { End::Stalled })
        } else if self.until_stop == 0 {
            Some(End::CountReached)
        } else if self.time() <= self.last_opening && self.last_opening > 0.0 {
            (self.steps >= self.last_step).then_some(End::TimeLimit)
        } else if self.exits.iter().all(ExitState::is_closed)
            || (nowhere_to_go && self.exits.iter().any(ExitState::is_closed))
        {
            Some(End::ExitsFull)
        } else if has_stalled || (nowhere_to_go && self.changes_done > 0) {
            Some(End::Stalled)
        } else {
            (self.steps >= self.last_step).then_some(End::TimeLimit)
        }
    }
}

fn setting<'a>(phase: &'a Phase, dangers: &'a Dangers, time: f64) -> Setting<'a> {
    Setting { floor: &phase.floor, fields: &phase.fields, dangers, time: time as f32 }
}

#[cfg(test)]
impl Simulation {
    pub(crate) fn fell(&mut self, slot: usize) {
        self.crowd.fell(slot, 0.2);
    }

    /// Puts a person on an exact spot, which a spawn zone cannot.
    pub(crate) fn put(&mut self, slot: usize, position: glam::Vec2) {
        (self.crowd.x[slot], self.crowd.y[slot]) = position.into();
        self.neighbours.invalidate();
        self.decide();
    }
}
