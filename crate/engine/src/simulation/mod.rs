//! The step, as a list of stages, and the events that it emits.

mod boarding;
mod events;
mod site;
mod view;

use std::sync::Arc;

pub use boarding::ExitState;
pub use events::{End, Event};
pub use site::Site;

use crate::choice::{Chooser, Setting};
use crate::condition::{Injuries, Panic};
use crate::crowd::{Company, Crowd, Neighbours, Spawner};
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
    site: Arc<Site>,
    crowd: Crowd,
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
        let mut simulation = Self {
            spawner: Spawner::new(scenario, &crowd, site.floor(), &site.fields, &site.spawn_areas),
            neighbours: Neighbours::new(&crowd, traits.radius, movement.range()),
            chooser: Chooser::new(scenario, site.floor(), &site.fields),
            steering: Steering::new(scenario, interval),
            dangers: Dangers::new(scenario, site.floor().grid),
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
            last_progress: 0.0,
            anyone_has_a_target: true,
            person_steps: 0,
            end: None,
            site,
            crowd,
            movement,
        };
        simulation.look_ahead();
        simulation
    }

    /// Advances by one time step, unless the run has ended.
    pub fn step(&mut self) {
        self.events.clear();
        if self.end.is_none() {
            self.move_people();
            self.injure();
            self.board();
            self.look_ahead();
        }
    }

    /// The stages that prepare the next move. They also run once before the first.
    fn look_ahead(&mut self) {
        self.spawn();
        if self.steps.is_multiple_of(self.steps_per_decision) {
            self.engulf();
            self.decide();
        }
        self.end = self.ending();
    }

    fn spawn(&mut self) {
        let (site, time, first_new) = (&self.site, self.time(), self.crowd.slots_used());
        if self.spawner.place(&mut self.crowd, site.floor(), &site.fields, &site.spawn_areas, time)
        {
            self.events
                .extend((first_new..self.crowd.slots_used()).map(|slot| Event::Placed { slot }));
            self.neighbours.invalidate();
            self.last_progress = self.last_progress.max(time);
            self.anyone_has_a_target = true;
        } else if self.crowd.inside() + self.spawner.waiting() == 0 {
            // An empty place that waits for its next arrival has not stalled.
            self.last_progress = self.last_progress.max(time);
        }
    }

    fn engulf(&mut self) {
        let time = self.time() as f32;
        for (exit, (state, &centre)) in
            self.exits.iter_mut().zip(&self.site.exit_centroids).enumerate()
        {
            if !state.is_closed() && self.dangers.covers(centre, time) {
                state.is_engulfed = true;
                self.events.push(Event::ExitEngulfed { exit });
                self.chooser.announce_closed(exit, centre, time);
            }
        }
    }

    fn decide(&mut self) {
        let (setting, crowd) = (setting(&self.site, &self.dangers, self.time()), &mut self.crowd);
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
        let around = Surroundings { setting, neighbours: &self.neighbours };
        let progress = self.steering.steer(crowd, &self.chooser, around, self.company.as_ref());
        self.movement.look_around(crowd, setting);
        self.anyone_has_a_target = progress.is_some();
        self.last_progress = self.last_progress.max(progress.unwrap_or_default().into());
    }

    fn move_people(&mut self) {
        let setting = setting(&self.site, &self.dangers, self.time());
        self.neighbours.refresh(&mut self.crowd, setting.floor, &setting.fields.walls);
        self.movement
            .advance(&mut self.crowd, Surroundings { setting, neighbours: &self.neighbours });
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

    fn board(&mut self) {
        let (time, time_step) = (self.time(), self.time_step());
        for slot in 0..self.crowd.slots_used() {
            let Some(exit) = self.site.fields.exit_at(self.crowd.position(slot)) else { continue };
            let state = &mut self.exits[exit];
            if state.is_closed() {
                self.crowd.knows_full.insert(slot, exit);
            } else if time >= self.crowd.start_time[slot].into()
                && self.until_stop > 0
                && !self.crowd.has_fallen(slot)
                && self.chooser.would_take(&self.crowd, slot, exit)
                && state.admit(time, time_step)
            {
                self.events.push(Event::Evacuated {
                    slot,
                    id: self.crowd.id[slot],
                    exit,
                    position: self.crowd.position(slot),
                });
                self.crowd.remove(slot);
                self.until_stop -= 1;
                self.last_progress = self.last_progress.max(state.next_boarding());
                if state.is_full() {
                    self.events.push(Event::ExitFilled { exit });
                    self.chooser.announce_closed(exit, self.site.exit_centroids[exit], time as f32);
                }
            }
        }
    }

    fn ending(&self) -> Option<End> {
        let nobody_left =
            self.crowd.inside() == 0 && self.spawner.waiting() == 0 && !self.spawner.expects_more();
        let has_stalled = self.time() - self.last_progress >= self.stall_time;
        let nowhere_to_go = !self.anyone_has_a_target
            && self.crowd.inside() > 0
            && ((self.spawner.waiting() == 0 && !self.spawner.expects_more()) || has_stalled);
        if nobody_left {
            Some(if self.spawner.too_large() == 0 { End::AllOut } else { End::Stalled })
        } else if self.until_stop == 0 {
            Some(End::CountReached)
        } else if self.exits.iter().all(ExitState::is_closed)
            || (nowhere_to_go && self.exits.iter().any(ExitState::is_closed))
        {
            Some(End::ExitsFull)
        } else if has_stalled {
            Some(End::Stalled)
        } else {
            (self.steps >= self.last_step).then_some(End::TimeLimit)
        }
    }
}

fn setting<'a>(site: &'a Site, dangers: &'a Dangers, time: f64) -> Setting<'a> {
    Setting { floor: site.floor(), fields: &site.fields, dangers, time: time as f32 }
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
