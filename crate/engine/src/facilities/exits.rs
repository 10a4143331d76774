//! Exits: their seats, their boarding rates, and the seats that a group keeps for its members.

use glam::Vec2;

use super::boats::Boat;
use super::{Facility, Occurrence, Service};
use crate::agents::{Crowd, Leaver, Population};
use crate::routing::{Closures, Goal, Router};
use crate::scenario::{Exit, RegionKind, Scenario};

/// People learn this far from a boat that its free seats are too few for them, or kept, m.
const HAILING_DISTANCE: f32 = 20.0;

/// One exit during a run.
#[derive(Debug, Clone)]
pub struct ExitState {
    /// How many people have taken the exit.
    pub taken: u32,
    /// Whether a hazard or a command has closed the exit with seats to spare.
    pub is_shut: bool,
    /// Seats kept for those whose group has begun to board.
    kept: u32,
    capacity: Option<u32>,
    /// The least time between two people, s.
    headway: f64,
    next_boarding: f64,
    boat: Option<Boat>,
}

impl ExitState {
    fn new(exit: &Exit, opens: f64) -> Self {
        let headway = exit.rate.map_or(0.0, |rate| 1.0 / rate);
        Self {
            taken: 0,
            is_shut: false,
            kept: 0,
            capacity: exit.capacity,
            headway,
            next_boarding: opens,
            boat: Boat::of(exit),
        }
    }

    /// Whether every seat is taken.
    pub fn is_full(&self) -> bool {
        self.capacity.is_some_and(|capacity| self.taken >= capacity)
    }

    /// Whether the exit takes nobody more, for any reason.
    pub fn is_closed(&self) -> bool {
        self.is_shut || self.is_full()
    }

    /// Whether boarding has begun by a time, s.
    #[inline]
    pub(crate) fn has_opened(&self, time: f64) -> bool {
        self.taken > 0 || time >= self.next_boarding
    }

    /// The seats that are neither taken nor kept; the most that can be counted for an exit without a limit.
    pub(crate) fn free_seats(&self) -> u32 {
        if self.is_shut {
            0
        } else {
            self.capacity.map_or(u32::MAX, |seats| seats - self.taken - self.kept)
        }
    }

    /// Takes one person if there is a seat and it is their turn.
    fn admit(&mut self, time: f64, time_step: f64) -> bool {
        if self.is_closed() || time < self.next_boarding {
            return false;
        }
        // A queue keeps to the rate exactly, whatever the step; an idle exit saves up no turns.
        let was_waited_for = time - self.next_boarding < time_step;
        self.next_boarding = self.headway + if was_waited_for { self.next_boarding } else { time };
        self.taken += 1;
        true
    }
}

/// How far one group has come with boarding.
#[derive(Debug, Clone, Copy)]
struct GroupBoarding {
    /// How many of the group have yet to board.
    to_board: u32,
    /// The exit that keeps seats for them.
    boat: Option<usize>,
}

#[derive(Debug, Clone)]
pub struct Exits {
    states: Vec<ExitState>,
    /// When each exit opens, as far as that is known, s.
    opening_times: Vec<f32>,
    groups: Vec<GroupBoarding>,
    /// How many more people end the run by getting out, under the scenario's `stop_after`.
    until_stop: u32,
    /// `None` unless the movement model follows leavers.
    leavers: Option<Vec<Leaver>>,
    /// The calibrated model's time gap, s.
    time_gap: f32,
}

impl Exits {
    pub fn new(scenario: &Scenario, population: &Population) -> Self {
        let sizes = population.groups.iter().map(|members| members.len() as u32);
        Self {
            states: scenario
                .exits
                .iter()
                .map(|exit| ExitState::new(exit, scenario.expected_opening(exit)))
                .collect(),
            opening_times: scenario
                .exits
                .iter()
                .map(|exit| scenario.expected_opening(exit) as f32)
                .collect(),
            groups: sizes.map(|to_board| GroupBoarding { to_board, boat: None }).collect(),
            until_stop: scenario.stop_after.unwrap_or(u32::MAX),
            time_gap: scenario.movement.anticipation.time_gap as f32,
            leavers: scenario
                .is_calibrated()
                .then(|| Vec::with_capacity(Leaver::room_for(scenario.head_count() as usize))),
        }
    }

    pub fn leavers(&self) -> &[Leaver] {
        self.leavers.as_deref().unwrap_or_default()
    }

    /// The state of each of the scenario's exits.
    pub fn states(&self) -> &[ExitState] {
        &self.states
    }

    pub fn opening_times(&self) -> &[f32] {
        &self.opening_times
    }

    /// Lets boarding begin at a time, s, which a signal has brought forward.
    pub fn open_at(&mut self, exit: usize, time: f64, service: &mut Service) {
        (self.states[exit].next_boarding, self.opening_times[exit]) = (time, time as f32);
        service.choice.announce_opening_time(exit, time as f32);
        service.note_progress(time);
    }

    /// Whether anyone has yet to step back from a boat that was lost.
    pub fn are_emptying(&self) -> bool {
        self.states.iter().flat_map(|state| &state.boat).any(Boat::is_emptying)
    }

    pub fn has_reached_stop(&self) -> bool {
        self.until_stop == 0
    }

    /// Lets the person in a slot board, if they stand on an exit that takes them.
    #[inline]
    fn offer_seat(&mut self, slot: usize, service: &mut Service) {
        let (time, router) = (service.time(), service.context.router);
        let crowd = &mut *service.crowd;
        let position = crowd.position(slot);
        // The calibrated model's steps are long enough to clear a thin exit.
        let stride = if self.leavers.is_some() {
            crowd.velocity(slot) * service.clock.time_step as f32
        } else {
            Vec2::ZERO
        };
        let Some(exit) = router.thresholds().exit_reached(position, stride) else { return };
        if self.states[exit].is_closed() || !self.has_seat(crowd, slot, exit, router) {
            crowd.knows_closed.insert(slot, exit);
            return;
        }
        let has_started = time >= crowd.start_time[slot].into();
        let is_ready =
            (has_started || was_pushed_out(crowd, slot, router)) && !crowd.is_incapacitated(slot);
        if !is_ready
            || self.has_reached_stop()
            || !service.choice.would_take(crowd, slot, exit)
            || !self.states[exit].admit(time, service.clock.time_step)
        {
            return;
        }
        if let Some(group) = crowd.group_of(slot) {
            self.keep_seats(group, exit);
        }
        service.occurrences.push(Occurrence::Evacuated {
            slot,
            id: crowd.id[slot],
            exit,
            position,
        });
        if let Some(leavers) = &mut self.leavers {
            leavers.push(leaver(crowd, slot, exit, router));
        }
        self.states[exit].boat.iter_mut().for_each(|boat| boat.board(slot, service));
        service.crowd.remove(slot);
        self.until_stop -= 1;
        service.note_progress(self.states[exit].next_boarding);
        if self.states[exit].is_full() {
            self.states[exit].boat.iter_mut().for_each(Boat::cast_off);
            service.occurrences.push(Occurrence::ExitFilled { exit });
            service.choice.announce_full(exit, service.exit_centroids[exit], time as f32);
        }
    }

    /// A group passes over a boat without room for all, unless no boat has that.
    fn has_seat(&self, crowd: &Crowd, slot: usize, exit: usize, router: &Router) -> bool {
        let free = self.states[exit].free_seats();
        match crowd.group_of(slot).map(|group| self.groups[group]) {
            Some(GroupBoarding { boat: Some(boat), .. }) if boat == exit => true,
            Some(GroupBoarding { to_board, boat: None }) if (1..to_board).contains(&free) => {
                let (traveller, position) = (crowd.traveller(slot), crowd.position(slot));
                let has_room = |(other, state): (usize, &ExitState)| {
                    state.free_seats() >= to_board
                        && router.route(traveller, Goal::Exit(other), position).is_some()
                };
                !self.states.iter().enumerate().any(has_room)
            }
            _ => free > 0,
        }
    }

    /// Call when a member of a group has boarded.
    fn keep_seats(&mut self, group: usize, exit: usize) {
        let group = &mut self.groups[group];
        group.to_board -= 1;
        match group.boat {
            Some(boat) => self.states[boat].kept -= 1,
            None if self.states[exit].free_seats() >= group.to_board => {
                group.boat = Some(exit);
                self.states[exit].kept += group.to_board;
            }
            None => {}
        }
    }

    fn set_shut(&mut self, exit: usize, is_shut: bool, service: &mut Service) {
        let state = &mut self.states[exit];
        let was_closed = state.is_closed();
        state.is_shut = is_shut && !state.is_full();
        state.boat.iter_mut().for_each(|boat| boat.set_shut(state.is_shut, service));
        match (was_closed, state.is_closed()) {
            (false, true) => {
                service.occurrences.push(Occurrence::ExitShut { exit });
                let centre = service.exit_centroids[exit];
                service.choice.announce_closed(exit, centre, service.context.time);
            }
            (true, false) => service.choice.announce_open(service.crowd, exit),
            _ => {}
        }
    }

    /// People leave a boat that is lost at the rate at which they boarded it.
    fn empty_lost_boats(&mut self, service: &mut Service) {
        let time = service.time();
        for (exit, state) in self.states.iter_mut().enumerate() {
            let boat = state
                .boat
                .as_mut()
                .filter(|boat| boat.is_emptying() && time >= state.next_boarding);
            if boat.is_some_and(|boat| boat.disembark(exit, service)) {
                (state.taken, state.next_boarding) = (state.taken - 1, time + state.headway);
                self.until_stop += 1;
                service.note_progress(state.next_boarding);
            }
        }
    }

    fn close_exits_in_hazard(&mut self, service: &mut Service) {
        for (exit, &centre) in service.exit_centroids.iter().enumerate() {
            if service.context.hazards.covers(centre, service.context.time) {
                self.set_shut(exit, true, service);
            }
        }
    }

    /// People hear on their way that a boat has no room for them, and think of it again once it has.
    fn announce_seats(&self, service: &mut Service) {
        let (crowd, router) = (&mut *service.crowd, service.context.router);
        for slot in 0..crowd.slots_used() {
            if crowd.is_dormant(slot) || !crowd.is_occupied(slot) {
                continue;
            }
            if let Some(exit) = crowd.exit(slot)
                && crowd.position(slot).distance(service.exit_centroids[exit]) < HAILING_DISTANCE
                && !self.states[exit].is_closed()
                && !self.has_seat(crowd, slot, exit, router)
            {
                crowd.knows_closed.insert(slot, exit);
            }
            if crowd.knows_closed.has_none(slot) {
                continue;
            }
            for (exit, state) in self.states.iter().enumerate() {
                if crowd.knows_closed.contains(slot, exit)
                    && !state.is_closed()
                    && self.has_seat(crowd, slot, exit, router)
                {
                    crowd.knows_closed.remove(slot, exit);
                }
            }
        }
    }
}

/// Whether someone who has not started yet stands on an exit because the crowd has put them there.
/// A zone may reach so near an exit that people are placed on it, and those must wait their time.
fn was_pushed_out(crowd: &Crowd, slot: usize, router: &Router) -> bool {
    let zone = router.geometry().role_at(crowd.position(slot)).as_spawn();
    zone != Some(crowd.zone[slot] as usize) || crowd.pressure[slot] > 0.0
}

/// A leaver goes on as they came, unless they came at the exit from the side.
fn leaver(crowd: &Crowd, slot: usize, exit: usize, router: &Router) -> Leaver {
    const STRAIGHT_ON: f32 = 0.8;
    let (position, velocity) = (crowd.position(slot), crowd.velocity(slot));
    let (inwards, own) = (router.thresholds().inwards(position), velocity.normalize_or_zero());
    let direction =
        if inwards == Vec2::ZERO || own.dot(inwards) > STRAIGHT_ON { own } else { inwards };
    Leaver {
        exit,
        position,
        direction,
        speed: velocity.dot(direction).max(0.0),
        free_speed: crowd.free_speed[slot],
        radius: crowd.radius[slot],
        walked: 0.0,
    }
}

impl Facility for Exits {
    fn kind(&self) -> RegionKind {
        RegionKind::Exit
    }

    fn is_closed(&self, exit: usize, _: &Closures) -> bool {
        self.states[exit].is_closed()
    }

    fn set_open(&mut self, exit: usize, is_open: bool, service: &mut Service) {
        // Exits part only from the first command on, so adding one leaves the run's past as it was.
        let router = service.context.router;
        service.closures.exits_apart |=
            router.destinations()[router.destination_of(exit)].len() > 1;
        self.set_shut(exit, !is_open, service);
    }

    fn serve(&mut self, service: &mut Service) {
        if let Some(leavers) = &mut self.leavers {
            leavers
                .retain_mut(|leaver| leaver.walk_on(service.clock.time_step as f32, self.time_gap));
        }
        let neighbours = service.neighbours;
        match neighbours.near_exits(service.last_sort) {
            Some(slots) => slots.iter().for_each(|&slot| self.offer_seat(slot as usize, service)),
            None => (0..service.crowd.slots_used()).for_each(|slot| self.offer_seat(slot, service)),
        }
    }

    fn inform(&mut self, service: &mut Service) {
        self.close_exits_in_hazard(service);
        self.empty_lost_boats(service);
        if !self.groups.is_empty() {
            self.announce_seats(service);
        }
    }

    fn bytes(&self) -> usize {
        let boats: usize = self.states.iter().flat_map(|state| &state.boat).map(Boat::bytes).sum();
        boats
            + size_of_val(&*self.states)
            + size_of_val(&*self.groups)
            + size_of_val(self.leavers())
    }
}
