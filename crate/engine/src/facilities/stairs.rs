//! Queue stairs. A flight is a few files side by side, in which each rider follows the one ahead.

use std::collections::VecDeque;

use super::{Facility, Occurrence, Service};
use crate::agents::{Activity, RiderSlot};
use crate::context::StepContext;
use crate::geometry::Flight;
use crate::routing::Closures;
use crate::scenario::{RegionKind, Scenario};

/// The length of stair that someone takes when standing, m, and the time that they keep behind the
/// one ahead, s. With IMO's speeds, these give about its flows of 1.1 down and 0.9 up a metre.
const STANDING_ROOM: f32 = 0.5;
const HEADWAY: f32 = 0.85;

/// One person's place on a flight. All else about them stays in the crowd.
#[derive(Debug, Clone, Copy)]
pub struct Ride {
    pub rider: RiderSlot,
    /// The flight's position in the router's list.
    pub flight: usize,
    /// How far along the flight the rider is, m.
    pub progress: f32,
    /// The rider's speed with nobody ahead, m/s.
    speed: f32,
}

/// The rides of one file, the foremost first.
type File = VecDeque<Ride>;

#[derive(Debug, Clone)]
pub struct QueueStairs {
    /// The files of each flight.
    files: Vec<Vec<File>>,
    /// For each stair, the speed down and up that it sets for everyone, m/s.
    speeds: Vec<[Option<f64>; 2]>,
}

impl QueueStairs {
    pub fn new(scenario: &Scenario, flights: &[Flight]) -> Self {
        Self {
            files: flights.iter().map(|flight| vec![File::new(); flight.files]).collect(),
            speeds: scenario
                .stairs
                .iter()
                .map(|stair| [stair.speed_down, stair.speed_up])
                .collect(),
        }
    }

    pub fn rides(&self) -> impl Iterator<Item = &Ride> {
        self.files.iter().flatten().flatten()
    }

    /// Moves the riders on for a time, and returns whether any of them is walking.
    fn advance(&mut self, flights: &[Flight], seconds: f32) -> bool {
        let mut is_walking = false;
        for file in self.files.iter_mut().flatten() {
            let mut ahead = f32::INFINITY;
            for ride in file {
                let length = flights[ride.flight].length;
                let gap = (ahead - ride.progress - STANDING_ROOM).max(0.0);
                let speed = ride.speed.min(gap / HEADWAY.max(seconds));
                is_walking |= ride.progress < length && speed > 0.1 * ride.speed;
                ahead = ride.progress;
                ride.progress = (ride.progress + speed * seconds).min(length);
            }
        }
        is_walking
    }

    /// Takes on those who have reached their flight, as far as it has room.
    fn step_on(&mut self, service: &mut Service) {
        let (crowd, StepContext { router, time, .. }) = (&mut *service.crowd, service.context);
        for slot in 0..crowd.slots_used() {
            let leg = crowd.leg[slot] as usize;
            let Some(at) = router.flight_at(leg, crowd.radius[slot], crowd.position(slot)) else {
                continue;
            };
            if crowd.activity(slot, time) != Activity::Walking
                || crowd.route(slot, router).is_none()
            {
                continue;
            }
            let flight = &router.flights()[at];
            let Some(file) = self.file_with_room(at, flight) else { continue };
            let is_up = flight.to > flight.from;
            let speed = match self.speeds[flight.stair][usize::from(is_up)] {
                Some(speed) => speed as f32,
                None => service.population.stair_speed(crowd, slot, is_up),
            };
            let rider = crowd.start_riding(slot);
            self.files[at][file].push_back(Ride { rider, flight: at, progress: 0.0, speed });
        }
    }

    /// The file of a flight whose last rider is furthest on, if there is room behind them.
    fn file_with_room(&self, at: usize, flight: &Flight) -> Option<usize> {
        // Against a stream, each side keeps to its half.
        let is_met = flight
            .opposite
            .is_some_and(|other| self.files[other].iter().any(|file| !file.is_empty()));
        let usable = if is_met { (flight.files / 2).max(1) } else { flight.files };
        let room =
            |file: usize| self.files[at][file].back().map_or(f32::INFINITY, |last| last.progress);
        (0..usable)
            .filter(|&file| room(file) >= STANDING_ROOM)
            .max_by(|&a, &b| room(a).total_cmp(&room(b)))
    }

    /// Sets down those at the end of a flight, as far as its landing has room.
    fn step_off(&mut self, service: &mut Service) {
        let Service { crowd, occupancy, occurrences, last_sort, .. } = service;
        let StepContext { geometry, router, time, .. } = service.context;
        let mut is_surveyed = false;
        for file in self.files.iter_mut().flatten() {
            let Some(&first) = file.front() else { continue };
            let flight = &router.flights()[first.flight];
            if first.progress < flight.length {
                continue;
            }
            if !is_surveyed {
                occupancy.fill(crowd);
                is_surveyed = true;
            }
            let radius = crowd.radius[crowd.slot_of_rider(first.rider)];
            let fits = router.fits(router.body_size(radius));
            let mut spots =
                flight.landing.iter().filter(|&&spot| fits[geometry.grid.index_at(spot)]);
            let Some(spot) = spots.find_map(|&spot| occupancy.vacancy(crowd, router, spot, radius))
            else {
                continue;
            };
            file.pop_front();
            let slot = crowd.stop_riding(first.rider, spot);
            occupancy.insert(slot, spot);
            last_sort.invalidate();
            crowd.reroute(slot, router);
            crowd.last_progress[slot] = time;
            if let Some(walked) = crowd.walked.get_mut(slot) {
                *walked += flight.length;
            }
            occurrences.push(Occurrence::Landed { slot, length: flight.length });
        }
    }
}

impl Facility for QueueStairs {
    fn kind(&self) -> RegionKind {
        RegionKind::Stair
    }

    fn is_closed(&self, stair: usize, closures: &Closures) -> bool {
        closures.blocked_stairs[stair]
    }

    /// Blocks or frees a stair. People who are already on it walk on.
    fn set_open(&mut self, stair: usize, is_open: bool, service: &mut Service) {
        service.closures.blocked_stairs[stair] = !is_open;
    }

    /// People step on and off when they look at their route, which is often enough.
    fn serve(&mut self, service: &mut Service) {
        if self.files.is_empty() || !service.clock.is_decision_step(service.context.step) {
            return;
        }
        if self.advance(service.context.router.flights(), service.clock.decision_interval()) {
            service.note_progress(service.time());
        }
        self.step_on(service);
        self.step_off(service);
    }

    fn bytes(&self) -> usize {
        let of_file = |file: &File| size_of::<File>() + file.len() * size_of::<Ride>();
        self.files.iter().flatten().map(of_file).sum()
    }
}
