//! One car's round trip, timed as Klote (1993) times it.

use std::collections::VecDeque;

use glam::Vec2;

use super::{Bank, Caller, LOBBY, Trip};
use crate::agents::RiderSlot;
use crate::facilities::{Occurrence, Service};
use crate::scenario::Lift;

/// What a car is doing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    /// It stands empty.
    Idle,
    /// It closes its doors on nobody, or goes back empty to where it waits.
    Returning,
    /// It goes to a call, and opens its doors there.
    Fetching,
    /// People get in.
    Loading,
    /// It closes its doors, rides, and opens them again.
    Carrying,
    /// People get out.
    Unloading,
}

#[derive(Debug, Clone)]
pub struct Car {
    /// The car's position in its bank.
    number: usize,
    pub phase: Phase,
    /// The middle of the car on the sheet, at the stop where it is or last was, m.
    pub middle: Vec2,
    /// The stop that the car is at, or is going to.
    stop: usize,
    /// The stop that the car last set off from, and when, s.
    departure: (usize, f64),
    trip: Option<Trip>,
    /// When the phase ends, or the next person gets in or out, s.
    until: f64,
    /// When the doors were open, s, and how many people have passed them since.
    opened: f64,
    passed: u32,
    /// When the last of those who come from further off is in, s.
    all_in: f64,
    riders: VecDeque<RiderSlot>,
    /// The places that the riders take.
    places: u32,
}

impl Car {
    pub(super) fn new(bank: &Bank, number: usize) -> Self {
        Self {
            number,
            phase: Phase::Idle,
            middle: bank.middles[number][0],
            stop: 0,
            departure: (0, 0.0),
            trip: None,
            until: bank.lift.opens,
            opened: 0.0,
            passed: 0,
            all_in: 0.0,
            riders: VecDeque::new(),
            places: 0,
        }
    }

    pub fn riders(&self) -> impl Iterator<Item = RiderSlot> {
        self.riders.iter().copied()
    }

    /// The car's middle at the stop that it is nearest to at a time, if it carries people. Its speed is taken as even.
    pub(super) fn stop_passed(&self, bank: &Bank, time: f64) -> Option<Vec2> {
        let Trip { from, to, .. } = self.trip.filter(|_| self.phase == Phase::Carrying)?;
        let left = self.until - bank.lift.half_door_time() - time;
        let share_left = (left / bank.travel_time(from, to)).clamp(0.0, 1.0);
        let height =
            bank.elevations[to] + (bank.elevations[from] - bank.elevations[to]) * share_left;
        let distance = |stop: usize| (bank.elevations[stop] - height).abs();
        let nearest =
            (0..bank.elevations.len()).min_by(|&a, &b| distance(a).total_cmp(&distance(b)))?;
        Some(bank.middles[self.number][nearest])
    }

    /// The height of the car's floor at a time, m. It gathers speed, runs and brakes.
    pub(super) fn elevation(&self, bank: &Bank, time: f64) -> f64 {
        let ((from, started), Lift { speed, acceleration, .. }) = (self.departure, &bank.lift);
        let whole = bank.travel_time(from, self.stop);
        let gone = (time - started).clamp(0.0, whole);
        let gathering = (speed / acceleration).min(whole / 2.0);
        let (gathered, braked) = (gone.min(gathering), (gone - (whole - gathering)).max(0.0));
        let metres = acceleration * (gathered * (gone - gathered / 2.0) - braked * braked / 2.0);
        bank.elevations[from] + metres.copysign(bank.elevations[self.stop] - bank.elevations[from])
    }

    pub(super) fn is_idle(&self) -> bool {
        self.phase == Phase::Idle
    }

    /// The places that the car is about to offer for a trip.
    pub(super) fn room_for(&self, bank: &Bank, trip: Trip) -> u32 {
        let is_coming =
            matches!(self.phase, Phase::Fetching | Phase::Loading) && self.trip == Some(trip);
        if is_coming { bank.lift.capacity - self.places } else { 0 }
    }

    /// About how long the car is still taken up with those in it, or is out of service, s.
    pub(super) fn busy_for(&self, time: f64) -> f64 {
        match self.phase {
            Phase::Fetching | Phase::Loading => 0.0,
            _ => (self.until - time).max(0.0) + Lift::transfer_time(self.riders.len() as u32, true),
        }
    }

    /// Does all that is due. An idle car answers the `call`, if there is one.
    pub(super) fn work(
        &mut self,
        bank: &Bank,
        mut call: Option<Trip>,
        callers: &mut Vec<Caller>,
        service: &mut Service,
    ) {
        let time = service.time();
        while self.until <= time {
            match self.phase {
                Phase::Idle => {
                    self.trip = call.take();
                    match self.trip {
                        Some(trip) => self.set_off(bank, Phase::Fetching, trip.from, time),
                        None if self.stop != 0 => self.set_off(bank, Phase::Returning, 0, time),
                        None => return,
                    }
                }
                Phase::Returning => {
                    // It looks for a call in the next step, before it goes anywhere.
                    (self.phase, self.middle) = (Phase::Idle, bank.middles[self.number][self.stop]);
                    return;
                }
                Phase::Fetching => self.open_doors(bank, Phase::Loading, service),
                Phase::Carrying => self.open_doors(bank, Phase::Unloading, service),
                Phase::Loading => {
                    if !self.load(bank, callers, service) {
                        return;
                    }
                }
                Phase::Unloading => {
                    if !self.unload(bank, service) {
                        return;
                    }
                }
            }
            service.note_progress(if self.phase == Phase::Returning { time } else { self.until });
        }
    }

    fn set_off(&mut self, bank: &Bank, phase: Phase, stop: usize, time: f64) {
        let doors = if phase == Phase::Returning { 0.0 } else { bank.lift.half_door_time() };
        self.until = time + bank.travel_time(self.stop, stop) + doors;
        self.departure = (self.stop, time);
        (self.phase, self.stop) = (phase, stop);
    }

    fn open_doors(&mut self, bank: &Bank, phase: Phase, service: &mut Service) {
        (self.phase, self.opened, self.passed) = (phase, self.until, 0);
        self.middle = bank.middles[self.number][self.stop];
        self.until += Lift::transfer_time(1, phase == Phase::Unloading);
        for &rider in &self.riders {
            service.crowd.set_position(service.crowd.slot_of_rider(rider), self.middle);
        }
    }

    /// When the doors are shut, if nobody more passes them, s. They stay open for two at least.
    fn doors_shut(&self, bank: &Bank) -> f64 {
        let least = self.opened + Lift::transfer_time(2, false);
        self.until.max(least).max(self.all_in) + bank.lift.half_door_time()
    }

    /// Keeps the doors open, and the time of those who pass them from running.
    fn hold_doors(&mut self, seconds: f64) {
        (self.opened, self.until) = (self.opened + seconds, self.until + seconds);
    }

    /// Takes in the nearest caller who fits, and leaves if no other does. Those who need the lift go
    /// first. Returns `false` if the doors are held for someone who is still on their way.
    fn load(&mut self, bank: &Bank, callers: &mut Vec<Caller>, service: &mut Service) -> bool {
        let (trip, time) = (self.trip.expect("a car loads for a trip"), service.time());
        let (crowd, router, number) = (&mut *service.crowd, service.context.router, self.number);
        let ride_of = |caller: &Caller| router.ride(trip.flight, number, caller.radius);
        let fits = |caller: &Caller, taken: u32| {
            caller.flight == trip.flight
                && taken + caller.places <= bank.lift.capacity
                && ride_of(caller).is_some()
        };
        let rank = |at: usize| {
            let Caller { slot, is_at_door, .. } = callers[at];
            let distance = crowd.position(slot).distance(self.middle);
            (!crowd.is_step_free(slot), !is_at_door, distance.to_bits())
        };
        let next = (0..callers.len())
            .filter(|&at| fits(&callers[at], self.places))
            .min_by_key(|&at| rank(at));
        if next.is_some_and(|at| !callers[at].is_at_door) {
            self.hold_doors(time - self.until);
            return false;
        }
        if let Some(caller) = next.map(|at| callers.remove(at)) {
            // Someone who waited at another car of the bank has to walk over.
            let door = ride_of(&caller).map_or(self.middle, |ride| ride.on.landing[0]);
            let further = (crowd.position(caller.slot).distance(door) - LOBBY).max(0.0);
            self.all_in =
                self.all_in.max(self.until + f64::from(further / crowd.free_speed[caller.slot]));
            let rider = crowd.start_riding(caller.slot);
            crowd.set_position(crowd.slot_of_rider(rider), self.middle);
            self.riders.push_back(rider);
            (self.places, self.passed) = (self.places + caller.places, self.passed + 1);
        }
        if callers.iter().any(|caller| fits(caller, self.places)) {
            self.until = self.opened + Lift::transfer_time(self.passed + 1, false);
        } else if self.riders.is_empty() {
            (self.phase, self.until) = (Phase::Returning, self.doors_shut(bank));
        } else {
            self.set_off(bank, Phase::Carrying, trip.to, self.doors_shut(bank));
        }
        true
    }

    /// Lets the next rider out. Returns whether the way was open and had room for them.
    fn unload(&mut self, bank: &Bank, service: &mut Service) -> bool {
        let rider = self.riders[0];
        let (trip, router) = (self.trip.expect("a car carries on a trip"), service.context.router);
        let radius = service.crowd.radius[service.crowd.slot_of_rider(rider)];
        let landing = router.way_out_of_car(trip.flight, self.number, radius);
        service.occupancy.fill(service.crowd);
        let Some(spot) = landing.and_then(|spots| service.vacancy_for(rider, spots)) else {
            self.hold_doors(service.time() - self.until);
            return false;
        };
        self.riders.pop_front();
        let slot = service.set_down(rider, spot);
        service.occurrences.push(Occurrence::Landed { slot, length: 0.0 });
        self.passed += 1;
        if self.riders.is_empty() {
            (self.phase, self.until, self.places) = (Phase::Returning, self.doors_shut(bank), 0);
        } else {
            self.until = self.opened + Lift::transfer_time(self.passed + 1, true);
        }
        true
    }
}
