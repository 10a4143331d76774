//! Queue stairs and running escalators. A flight is a few files side by side, in which each rider
//! follows the one ahead.

use std::collections::VecDeque;

use glam::Vec2;

use super::{Facility, Occurrence, Service};
use crate::agents::{Activity, Crowd, RiderSlot, Slope, StairPace};
use crate::context::StepContext;
use crate::geometry::{Flight, FlightKind, Geometry};
use crate::routing::{Closures, Router};
use crate::scenario::{RegionKind, Scenario};

/// The width that one file of people takes, m.
const FILE_WIDTH: f32 = 0.6;
/// In a file of that width: the length of stair that someone takes when standing, m, and the time
/// that they keep behind the one ahead, s. With IMO's speeds, these give about its flows of 1.1 down
/// and 0.9 up a metre.
const ON_STAIRS: [f32; 2] = [0.5, 0.85];
/// The same on an escalator. These give the capacities that EN 115-1 plans on, second-hand, which
/// grow with the width of the steps between these two, m.
const ON_ESCALATORS: [f32; 2] = [0.4, 0.2];
const ESCALATOR_WIDTHS: [f32; 2] = [0.6, 1.0];
/// SFPE leaves this much of the width of a stair's footprint unused, m.
const UNUSED_WIDTH: f32 = 0.3;
/// Two streams that meet pass this share of what one would. It is an assumption.
const MEETING: f32 = 0.85;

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

/// How far apart the people of a file keep.
#[derive(Debug, Clone, Copy)]
struct Spacing {
    /// The length that someone takes when standing, m.
    standing: f32,
    /// The time behind the one ahead, s.
    headway: f32,
}

#[derive(Debug, Clone)]
pub struct QueueStairs {
    /// The files of each flight; none if it is walked, or a lift's.
    files: Vec<Vec<File>>,
    paces: Vec<StairPace>,
    slope: Option<Slope>,
}

impl QueueStairs {
    pub fn new(scenario: &Scenario, open: &Router) -> Self {
        let files = |flight: &Flight| match flight.kind {
            FlightKind::Walked | FlightKind::Lift => Vec::new(),
            _ => vec![
                File::new();
                ((used_width(flight, open.geometry()) / FILE_WIDTH).round() as usize).max(1)
            ],
        };
        Self {
            files: open.flights().iter().map(files).collect(),
            paces: StairPace::all(scenario),
            slope: Slope::of(scenario),
        }
    }

    pub fn rides(&self) -> impl Iterator<Item = &Ride> {
        self.files.iter().flatten().flatten()
    }

    /// Files that have less than their width are spaced out, so that the flow follows the width
    /// smoothly. Those who come the other way take a file's width each, up to half.
    fn spacing(&self, at: usize, router: &Router) -> Spacing {
        let flight = &router.flights()[at];
        let mut width = used_width(flight, router.geometry());
        let oncoming =
            flight.opposite.map_or(0, |other| self.files[other].iter().map(File::len).sum());
        if oncoming > 0 {
            width = MEETING * (width - (oncoming as f32 * FILE_WIDTH).min(width / 2.0));
        }
        let usual = if flight.kind == FlightKind::Escalator { ON_ESCALATORS } else { ON_STAIRS };
        let [standing, headway] =
            usual.map(|own| own * self.files[at].len() as f32 * FILE_WIDTH / width);
        Spacing { standing, headway }
    }

    /// Moves the riders on for a time, and returns whether any of them is walking.
    fn advance(&mut self, crowd: &mut Crowd, router: &Router, seconds: f32) -> bool {
        let mut is_walking = false;
        for (at, flight) in router.flights().iter().enumerate() {
            if self.files[at].iter().all(File::is_empty) {
                continue;
            }
            let (Spacing { standing, headway }, files) =
                (self.spacing(at, router), self.files[at].len());
            let on_slope = self.slope.as_ref().map_or(1.0, Slope::worst_stair_factor);
            for (number, file) in self.files[at].iter_mut().enumerate() {
                let mut ahead = f32::INFINITY;
                for ride in file {
                    let gap = (ahead - ride.progress - standing).max(0.0);
                    let slot = crowd.slot_of_rider(ride.rider);
                    let is_carried = flight.kind == FlightKind::Escalator;
                    let pace = if is_carried { 1.0 } else { on_slope * crowd.pace_in_smoke(slot) };
                    let speed = ride.speed.min(gap / headway.max(seconds)) * pace;
                    is_walking |= ride.progress < flight.length && speed > 0.1 * ride.speed * pace;
                    ahead = ride.progress;
                    ride.progress = (ride.progress + speed * seconds).min(flight.length);
                    let aside = (number as f32 + 0.5) / files as f32 - 0.5;
                    if let Some(spot) = spot_on(flight, router.geometry(), ride.progress, aside) {
                        let moved =
                            if ahead == 0.0 { Vec2::ZERO } else { spot - crowd.position(slot) };
                        crowd.set_velocity(slot, moved / seconds);
                        crowd.set_position(slot, spot);
                    }
                }
            }
        }
        is_walking
    }

    /// The flight that the person in a slot is ready to step on.
    fn flight_reached(&self, slot: usize, service: &Service) -> Option<usize> {
        let (crowd, StepContext { router, time, .. }) = (&*service.crowd, service.context);
        let at =
            router.flight_at(crowd.leg[slot] as usize, crowd.radius[slot], crowd.position(slot))?;
        let is_ready =
            crowd.activity(slot, time) == Activity::Walking && crowd.route(slot, router).is_some();
        (is_ready && !self.files[at].is_empty()).then_some(at)
    }

    /// Takes on those who have reached their flight, as far as it has room.
    fn step_on(&mut self, service: &mut Service) {
        for slot in 0..service.crowd.slots_used() {
            if service.crowd.is_dormant(slot) || !service.crowd.is_occupied(slot) {
                continue;
            }
            let Some(at) = self.flight_reached(slot, service) else { continue };
            let (file, room) = self.roomiest_file(at);
            if room >= self.spacing(at, service.context.router).standing {
                self.take_on(slot, at, file, service);
            }
        }
    }

    fn take_on(&mut self, slot: usize, at: usize, file: usize, service: &mut Service) {
        let (crowd, router) = (&mut *service.crowd, service.context.router);
        let flight = &router.flights()[at];
        let speed = self.paces[flight.owner].speed(crowd, slot, flight.is_up);
        let spot = spot_on(flight, router.geometry(), 0.0, 0.0).unwrap_or(crowd.position(slot));
        let rider = crowd.start_riding(slot);
        crowd.set_position(crowd.slot_of_rider(rider), spot);
        self.files[at][file].push_back(Ride { rider, flight: at, progress: 0.0, speed });
    }

    /// The file of a flight whose last rider is furthest on, and how far that is, m.
    fn roomiest_file(&self, at: usize) -> (usize, f32) {
        let rooms = self.files[at]
            .iter()
            .map(|file| file.back().map_or(f32::INFINITY, |last| last.progress));
        rooms.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).expect("a queue has a file")
    }

    /// Sets down those at the end of a flight, as far as its landing has room.
    fn step_off(&mut self, service: &mut Service) {
        let (router, mut is_surveyed) = (service.context.router, false);
        for (at, flight) in router.flights().iter().enumerate() {
            for file in 0..self.files[at].len() {
                let first =
                    self.files[at][file].front().filter(|first| first.progress >= flight.length);
                let Some(&Ride { rider, .. }) = first else { continue };
                if !std::mem::replace(&mut is_surveyed, true) {
                    service.occupancy.fill(service.crowd);
                }
                let spot = service.vacancy_for(rider, &flight.landing);
                let Some(spot) = spot.or_else(|| self.change_places(flight, service)) else {
                    continue;
                };
                self.files[at][file].pop_front();
                let slot = service.set_down(rider, spot);
                if let Some(walked) = service.crowd.walked.get_mut(slot) {
                    *walked += flight.length;
                }
                let is_shown = router.geometry().stairway(flight.owner).is_some();
                let length = if is_shown { 0.0 } else { flight.length };
                service.occurrences.push(Occurrence::Landed { slot, length });
            }
        }
    }

    /// Where those who wait to go the other way fill a landing, one of them squeezes on, and their
    /// spot is returned. Otherwise two full flights would lock.
    fn change_places(&mut self, flight: &Flight, service: &mut Service) -> Option<Vec2> {
        let back = flight.opposite?;
        let slot = service
            .crowd
            .standing()
            .find(|&slot| self.flight_reached(slot, service) == Some(back))?;
        let spot = service.crowd.position(slot);
        self.take_on(slot, back, self.roomiest_file(back).0, service);
        Some(spot)
    }
}

/// The width that a flight's flow goes by, m.
fn used_width(flight: &Flight, geometry: &Geometry) -> f32 {
    match flight.kind {
        FlightKind::Escalator => flight.width.clamp(ESCALATOR_WIDTHS[0], ESCALATOR_WIDTHS[1]),
        _ if geometry.stairway(flight.owner).is_some() => {
            (flight.width - UNUSED_WIDTH).max(flight.width / 2.0)
        }
        _ => flight.width,
    }
}

/// Where the plan shows a rider, if their stair has a footprint. `aside` is a share of its width.
fn spot_on(flight: &Flight, geometry: &Geometry, progress: f32, aside: f32) -> Option<Vec2> {
    let stairway = geometry.stairway(flight.owner)?;
    let share =
        if flight.is_up { progress / flight.length } else { 1.0 - progress / flight.length };
    Some(stairway.spot_at(share * stairway.length(), aside * stairway.width()))
}

impl Facility for QueueStairs {
    fn kind(&self) -> RegionKind {
        RegionKind::Stair
    }

    fn is_closed(&self, stair: usize, closures: &Closures) -> bool {
        closures.blocked_stairs[stair]
    }

    /// Blocks or frees a stair of any kind. People who are already on it walk on.
    fn set_open(&mut self, stair: usize, is_open: bool, service: &mut Service) {
        service.closures.blocked_stairs[stair] = !is_open;
    }

    /// People step on and off when they look at their route, which is often enough.
    fn serve(&mut self, service: &mut Service) {
        if self.files.iter().all(Vec::is_empty)
            || !service.clock.is_decision_step(service.context.step)
        {
            return;
        }
        self.slope.iter_mut().for_each(|slope| slope.set_time(service.context.time));
        if self.advance(service.crowd, service.context.router, service.clock.decision_interval()) {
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
