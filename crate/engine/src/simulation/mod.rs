//! The step, as a list of stages, and the events that it emits.

mod boarding;
mod events;
mod site;

use std::sync::Arc;

pub use boarding::ExitState;
pub use events::{End, Event};
pub use site::Site;

use crate::choice::{Chooser, NewsCircle};
use crate::crowd::{Crowd, Neighbours, Spawner};
use crate::movement::{self, Landscape, Movement, Steering, Surroundings};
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
    exits: Vec<ExitState>,
    events: Vec<Event>,
    steps: u64,
    last_step: u64,
    steps_per_decision: u64,
    stall_time: f64,
    /// The run is not stalled before this time plus `stall_time`, s.
    last_progress: f64,
    anyone_has_a_target: bool,
    person_steps: u64,
    end: Option<End>,
}

impl Simulation {
    /// Places the people who fit at once. `site` must have been prepared from this scenario, or
    /// from one that differs only in its seed.
    pub fn new(scenario: &Scenario, site: Arc<Site>) -> Self {
        let traits = scenario.people.traits();
        let crowd = Crowd::new(scenario.head_count() as usize, scenario.exits.len());
        let movement = movement::model(scenario, &crowd, site.floor(), &site.fields);
        let time_step = movement.time_step();
        let decision_interval = (DECISION_DISTANCE
            * f64::from(traits.radius.min / movement.own_speed().unwrap_or(traits.speed.max)))
        .min(DECISION_INTERVAL)
        .min(scenario.choice.interval);
        let steps_per_decision = ((decision_interval / time_step) as u64).max(1);
        let mut simulation = Self {
            spawner: Spawner::new(scenario, site.floor(), &site.fields, &site.spawn_areas),
            neighbours: Neighbours::new(&crowd, traits.radius, movement.range()),
            chooser: Chooser::new(scenario, site.floor(), &site.fields),
            steering: Steering::new(scenario, steps_per_decision as f64 * time_step),
            exits: scenario.exits.iter().map(ExitState::new).collect(),
            events: Vec::with_capacity(crowd.slot_count() + scenario.exits.len()),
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
            self.board();
            self.look_ahead();
        }
    }

    /// The stages that prepare the next move. They also run once before the first.
    fn look_ahead(&mut self) {
        self.spawn();
        if self.steps.is_multiple_of(self.steps_per_decision) {
            self.decide();
        }
        self.end = self.ending();
    }

    fn spawn(&mut self) {
        let (site, time, first_new) = (&self.site, self.time(), self.crowd.slots_used());
        if self.spawner.place(
            &mut self.crowd,
            site.floor(),
            &site.fields,
            &site.spawn_areas,
            time as f32,
        ) {
            self.events
                .extend((first_new..self.crowd.slots_used()).map(|slot| Event::Placed { slot }));
            self.neighbours.invalidate();
            self.last_progress = self.last_progress.max(time);
            self.anyone_has_a_target = true;
        }
    }

    fn decide(&mut self) {
        let (floor, fields, time) = (self.site.floor(), &self.site.fields, self.time() as f32);
        self.chooser.choose(
            &mut self.crowd,
            floor,
            fields,
            |exit| self.exits[exit].is_full(),
            time,
        );
        let progress = self.steering.steer(&mut self.crowd, &self.chooser, floor, fields, time);
        self.anyone_has_a_target = progress.is_some();
        self.last_progress = self.last_progress.max(progress.unwrap_or_default().into());
    }

    fn move_people(&mut self) {
        let (floor, fields) = (self.site.floor(), &*self.site.fields);
        self.neighbours.refresh(&mut self.crowd, floor, &fields.walls);
        self.movement
            .advance(&mut self.crowd, Surroundings { floor, fields, neighbours: &self.neighbours });
        self.person_steps += self.crowd.inside() as u64;
        self.steps += 1;
    }

    fn board(&mut self) {
        let (time, time_step) = (self.time(), self.time_step());
        for slot in 0..self.crowd.slots_used() {
            let Some(exit) = self.site.fields.exit_at(self.crowd.position(slot)) else { continue };
            let state = &mut self.exits[exit];
            if state.is_full() {
                self.crowd.knows_full.insert(slot, exit);
            } else if time >= self.crowd.start_time[slot].into()
                && self.chooser.would_take(&self.crowd, slot, exit)
                && state.admit(time, time_step)
            {
                self.events.push(Event::Evacuated {
                    id: self.crowd.id[slot],
                    exit,
                    position: self.crowd.position(slot),
                });
                self.crowd.remove(slot);
                self.last_progress = self.last_progress.max(state.next_boarding());
                if state.is_full() {
                    self.events.push(Event::ExitFilled { exit });
                    self.chooser.news.announce_full(
                        exit,
                        self.site.exit_centroids[exit],
                        time as f32,
                    );
                }
            }
        }
    }

    fn ending(&self) -> Option<End> {
        let nobody_left = self.crowd.inside() == 0 && self.spawner.waiting() == 0;
        let has_stalled = self.time() - self.last_progress >= self.stall_time;
        let nowhere_to_go = !self.anyone_has_a_target
            && self.crowd.inside() > 0
            && (self.spawner.waiting() == 0 || has_stalled);
        if nobody_left {
            Some(if self.spawner.too_large() == 0 { End::AllOut } else { End::Stalled })
        } else if self.exits.iter().all(ExitState::is_full)
            || (nowhere_to_go && self.exits.iter().any(ExitState::is_full))
        {
            Some(End::ExitsFull)
        } else if has_stalled {
            Some(End::Stalled)
        } else {
            (self.steps >= self.last_step).then_some(End::TimeLimit)
        }
    }

    /// Simulated seconds since the start.
    pub fn time(&self) -> f64 {
        self.steps as f64 * self.time_step()
    }

    /// The length of one step, s.
    pub fn time_step(&self) -> f64 {
        self.movement.time_step()
    }

    /// What happened in the latest step, or before the first.
    pub fn events(&self) -> &[Event] {
        &self.events
    }

    /// Whether the person in a slot knows that an exit is full.
    pub fn knows_full(&self, slot: usize, exit: usize) -> bool {
        self.chooser.news.knows_full(&self.crowd, slot, exit)
    }

    /// How often anyone has given up one exit for another.
    pub fn changes_of_mind(&self) -> u32 {
        self.chooser.changes_of_mind
    }

    pub(crate) fn landscape(&self) -> Option<&Landscape> {
        self.movement.landscape()
    }

    /// About the most memory that a copy takes.
    pub(crate) fn bytes(&self) -> usize {
        100_000 + 400 * self.crowd.slot_count() + self.chooser.bytes()
    }

    /// How many steps have been taken.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Why the run ended, if it has.
    pub fn end(&self) -> Option<End> {
        self.end
    }

    /// The plan and its fields.
    pub fn site(&self) -> &Arc<Site> {
        &self.site
    }

    /// Everyone who is inside.
    pub fn crowd(&self) -> &Crowd {
        &self.crowd
    }

    /// One for each of the scenario's exits.
    pub fn exits(&self) -> &[ExitState] {
        &self.exits
    }

    /// The news that is still spreading.
    pub fn news(&self) -> &[NewsCircle] {
        self.chooser.news.circles()
    }

    /// How many people are waiting for room in their zone.
    pub fn waiting(&self) -> usize {
        self.spawner.waiting()
    }

    /// How many people are too large to leave their zone, and so are never placed.
    pub fn too_large(&self) -> usize {
        self.spawner.too_large()
    }

    /// Force evaluations so far: one a person a step.
    pub fn person_steps(&self) -> u64 {
        self.person_steps
    }
}

#[cfg(test)]
impl Simulation {
    /// Puts a person on an exact spot, which a spawn zone cannot.
    pub(crate) fn put(&mut self, slot: usize, position: glam::Vec2) {
        (self.crowd.x[slot], self.crowd.y[slot]) = position.into();
        self.neighbours.invalidate();
        self.decide();
    }
}
