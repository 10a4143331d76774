//! One decision's work on all journeys: each person's task in turn, the waits, and the signals.

use glam::Vec2;

use super::census::Census;
use super::{Journeys, Progress, Setting};
use crate::agents::Intent;
use crate::facilities::Service;
use crate::random::{self, Purpose};
use crate::routing::Goal;
use crate::scenario::Task;

/// Waypoints, swaps and directions are looked at about this often, s.
const GLANCE_INTERVAL: f32 = 0.3;
/// People stop waiting for others once nothing has moved for this share of the stall time.
const PATIENCE: f64 = 0.5;
/// A waypoint that moves by more than this is a new one, m.
const SAME_WAYPOINT: f32 = 0.2;

/// What has come of a task in this decision.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Pending,
    Done,
}

impl Outcome {
    pub fn done_if(is_done: bool) -> Self {
        if is_done { Self::Done } else { Self::Pending }
    }
}

/// All that the tasks read and change.
pub struct Turn<'a, 'b> {
    pub journeys: &'a mut Journeys,
    pub census: Census,
    pub setting: Setting<'a>,
    pub service: &'a mut Service<'b>,
    /// The simulated time, s.
    pub time: f32,
    /// What stands for a metre, m.
    pub unit: f32,
    pub is_glance: bool,
    /// Whether those who are still awaited are getting nowhere.
    pub is_hopeless: bool,
    /// The walk that is left, m, and the slot, of each who stands before an area without a place.
    pub applicants: Vec<(f32, usize)>,
    is_occupancy_filled: bool,
}

impl<'a, 'b> Turn<'a, 'b> {
    pub fn new(
        journeys: &'a mut Journeys,
        census: Census,
        setting: Setting<'a>,
        service: &'a mut Service<'b>,
    ) -> Self {
        let decisions =
            ((GLANCE_INTERVAL / service.clock.decision_interval()).round() as u64).max(1);
        let idle_for = service.time() - service.last_progress.max(service.last_opening);
        Self {
            time: service.context.time,
            unit: service.context.geometry.grid.unit,
            is_glance: service
                .context
                .step
                .is_multiple_of(decisions * service.clock.steps_per_decision),
            is_hopeless: idle_for > PATIENCE * setting.scenario.stall_time
                && !setting.are_more_to_come,
            applicants: Vec::new(),
            is_occupancy_filled: false,
            journeys,
            census,
            setting,
            service,
        }
    }

    pub fn play(mut self) {
        self.give_signals();
        self.service.crowd.restraint.fill(0.0);
        for slot in 0..self.service.crowd.slots_used() {
            if self.service.crowd.is_standing(slot) && self.service.crowd.errand(slot).is_none() {
                let id = self.service.crowd.id[slot] as usize;
                let mut own = self.journeys.people[id];
                self.advance(slot, &mut own);
                self.journeys.people[id] = own;
            }
        }
        self.admit();
        (0..self.journeys.areas.len()).for_each(|area| self.close_up(area));
        let (crowd, journeys) = (&*self.service.crowd, &mut *self.journeys);
        (journeys.under_way, journeys.remaining) = (0, 0);
        for slot in crowd.standing().chain(crowd.riders()) {
            match self.setting.drill.task_of(crowd, slot, &journeys.people[crowd.id[slot] as usize])
            {
                Task::Leave(_) => {}
                Task::Remain => journeys.remaining += 1,
                _ => journeys.under_way += 1,
            }
        }
    }

    /// Sets the time of the signals that follow the assembly, once that is over.
    fn give_signals(&mut self) {
        let is_over = !self.census.is_anyone_to_assemble || self.is_hopeless;
        if !is_over || std::mem::replace(&mut self.journeys.has_assembly_ended, true) {
            return;
        }
        let scenario = self.setting.scenario;
        for (signal, known) in scenario.signals.iter().zip(&mut self.journeys.signal_times) {
            let given = signal.after_assembly.map(|delay| self.service.time() + delay);
            let Some(given) = given.filter(|given| given < known) else { continue };
            *known = given;
            for (position, exit) in scenario.exits.iter().enumerate() {
                if exit.signal.as_ref() == Some(&signal.name) {
                    self.setting.exits.open_at(position, given + exit.opens, self.service);
                }
            }
        }
    }

    fn advance(&mut self, slot: usize, own: &mut Progress) {
        let (crowd, drill) = (&*self.service.crowd, self.setting.drill);
        let only_leaves = matches!(drill.task_of(crowd, slot, own), Task::Leave(_));
        own.has_begun |=
            only_leaves || self.time >= crowd.start_time[slot] || crowd.is_helpless(slot);
        if !own.has_begun {
            self.service.note_progress(self.time.into());
            return self.stay(slot);
        }
        self.heed_hazards(slot, own);
        while self.work_on(drill.task_of(self.service.crowd, slot, own), slot, own) == Outcome::Done
        {
            (own.task, own.timer, own.room) = (own.task + 1, None, None);
            self.service.note_progress(self.time.into());
        }
    }

    fn work_on(&mut self, task: &Task, slot: usize, own: &mut Progress) -> Outcome {
        let is_over = match *task {
            Task::Go { ref areas, is_to_station, stays } => {
                return self.go(slot, own, areas, is_to_station, stays);
            }
            Task::Sweep(ref zones) => return self.sweep(slot, own, zones),
            Task::GoToFurthest(ref zones) => return self.go_to_furthest(slot, own, zones),
            Task::Lead(exits) => return self.lead(slot, own, exits),
            Task::Leave(exits) => return self.leave(slot, own, exits),
            Task::Wait(seconds) => {
                let subject = u64::from(self.service.crowd.id[slot]) << 32 | own.task as u64;
                let draw = || {
                    seconds.sample(&mut random::stream(
                        self.setting.scenario.seed,
                        Purpose::Waiting,
                        subject,
                    ))
                };
                let until = *own.timer.get_or_insert_with(|| self.time + draw());
                self.has_waited_until(until.into())
            }
            Task::WaitUntil(time) => self.has_waited_until(time.into()),
            Task::WaitForSignal(signal) => {
                self.journeys.signal_time(signal).is_some_and(|time| self.has_waited_until(time))
            }
            Task::WaitForGroup => {
                let group =
                    self.service.crowd.group_of(slot).map(|group| self.census.groups[group]);
                self.is_hopeless || group.is_none_or(|group| group.slowest_task >= own.task)
            }
            Task::WaitForLeader => {
                self.is_hopeless
                    || own.visit.is_none_or(|visit| {
                        self.census.areas[visit.area].leaders_to_come == 0
                            && !self.setting.are_more_to_come
                    })
            }
            Task::DirectToAreas(_) | Task::DirectToExits(_) => {
                self.direct(slot, own, task) == Outcome::Done
            }
            Task::Remain => false,
        };
        if !is_over {
            self.keep_place(slot, own);
        }
        Outcome::done_if(is_over)
    }

    /// Whether a time has come, s. Waiting for it is no stall.
    pub fn has_waited_until(&mut self, time: f64) -> bool {
        self.service.note_progress(self.time.into());
        self.service.clock.has_reached(self.service.context.step, time)
    }

    fn leave(&mut self, slot: usize, own: &mut Progress, exits: Option<usize>) -> Outcome {
        own.visit = None;
        let intent = own.sent_to.or(exits).map_or(Intent::Leave, Intent::LeaveBy);
        if self.service.crowd.intent_of(slot) != intent {
            self.set_intent(slot, intent);
        }
        self.follow_leader(slot, own);
        Outcome::Pending
    }
}

/// Moving people.
impl Turn<'_, '_> {
    /// Gives a person another intent, and as yet no goal.
    pub fn set_intent(&mut self, slot: usize, intent: Intent) {
        let crowd = &mut *self.service.crowd;
        if let Goal::Spot(cell) = crowd.goal.get(slot) {
            self.service.context.router.forget_spot(cell);
        }
        crowd.wake(slot);
        crowd.intent.set(slot, intent);
        crowd.goal.set(slot, Goal::None);
        crowd.take_route(slot, None);
        crowd.last_progress[slot] = self.time;
    }

    pub fn stay(&mut self, slot: usize) {
        if self.service.crowd.intent_of(slot) != Intent::Stay {
            self.set_intent(slot, Intent::Stay);
        }
    }

    /// Keeps a person on their way to a point of any floor. Returns whether there is a way.
    pub fn walk_to(&mut self, slot: usize, point: Vec2) -> bool {
        let (router, crowd) = (self.service.context.router, &mut *self.service.crowd);
        let (position, is_under_way) =
            (crowd.position(slot), crowd.intent_of(slot) == Intent::Approach);
        match crowd.goal.get(slot) {
            Goal::Spot(cell) if cell == router.geometry().grid.index_at(point) => {
                return self.walk_by_field(slot, point);
            }
            Goal::Waypoint if !self.is_glance => return true,
            Goal::Waypoint if is_under_way => {}
            _ => self.set_intent(slot, Intent::Approach),
        }
        let crowd = &mut *self.service.crowd;
        let Some((waypoint, _)) = router.waypoint(crowd.radius[slot], position, point) else {
            return self.walk_by_field(slot, point);
        };
        if crowd.waypoint.get::<Vec2>(slot).distance(waypoint) > SAME_WAYPOINT * self.unit
            || !crowd.has_goal(slot)
        {
            crowd.closest_approach[slot] = waypoint.distance(position);
        }
        crowd.waypoint.set(slot, waypoint);
        crowd.goal.set(slot, Goal::Waypoint);
        true
    }

    /// The same by a distance field, which takes long to solve, but serves every body and every floor.
    pub fn walk_by_field(&mut self, slot: usize, point: Vec2) -> bool {
        let router = self.service.context.router;
        let goal = Goal::Spot(router.geometry().grid.index_at(point));
        if self.service.crowd.goal.get(slot) != goal {
            self.set_intent(slot, Intent::Approach);
        } else if !self.is_glance || self.service.crowd.route(slot, router).is_some() {
            return true;
        }
        let crowd = &mut *self.service.crowd;
        let route = router.route(crowd.traveller(slot), goal, crowd.position(slot));
        route.inspect(|&route| crowd.set_off(slot, route, self.time)).is_some()
    }

    /// For how long the person in a slot has come no nearer to their goal, s.
    pub fn held_up_for(&self, slot: usize) -> f32 {
        self.time - self.service.crowd.last_progress[slot]
    }

    /// The slots of the others on their feet who are within a distance, m, and in sight.
    pub fn others_near(&mut self, slot: usize, distance: f32) -> Vec<usize> {
        let Service { crowd, occupancy, context, .. } = self.service;
        if !std::mem::replace(&mut self.is_occupancy_filled, true) {
            occupancy.fill(crowd);
        }
        let (position, mut near) = (crowd.position(slot), Vec::new());
        occupancy.for_each_near(position, distance, |other| near.push(other));
        near.sort_unstable();
        near.dedup();
        near.retain(|&other| {
            other != slot
                && crowd.is_standing(other)
                && crowd.position(other).distance(position) <= distance
                && context.walls.in_sight(context.geometry, position, crowd.position(other))
        });
        near
    }
}
