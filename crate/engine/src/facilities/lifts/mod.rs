//! Lifts. Each car fetches people from one floor at a time, and takes them straight to where they
//! leave.

mod car;
mod weighing;

use std::sync::Arc;

pub use car::{Car, Phase};
use glam::Vec2;

use super::{Facility, Service};
use crate::agents::Activity;
use crate::geometry::{Flight, FlightKind, cars};
use crate::routing::{Closures, Router};
use crate::scenario::{Lift, RegionKind, Scenario};

/// Someone this short a walk from a lift's door calls it, and has its doors held, m.
const LOBBY: f32 = 4.0;
/// A caller is at the door when this near, m, or so many seconds' walk from it, which the time to get
/// in includes. So is one who has been held up by the queue for as long.
const AT_THE_DOOR: [f32; 2] = [1.3, 3.0];
/// People weigh a lift against the stairs this often, s.
const WEIGHING_INTERVAL: f64 = 1.0;

/// What never changes about one of the scenario's lifts.
#[derive(Debug)]
struct Bank {
    /// The lift's position in the scenario's list.
    position: usize,
    lift: Lift,
    /// The height of each stop, m. A stop is a position in the lift's `floors`.
    elevations: Vec<f64>,
    /// The middle of each car at each stop, m.
    middles: Vec<Vec<Vec2>>,
    /// In the order in which their calls are answered.
    trips: Vec<Trip>,
}

/// A ride from one stop to another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Trip {
    /// The position in the router's list.
    flight: usize,
    from: usize,
    to: usize,
}

/// Someone who waits in a lobby.
#[derive(Debug, Clone, Copy)]
struct Caller {
    flight: usize,
    slot: usize,
    /// How many places they take in a car.
    places: u32,
    radius: f32,
    is_at_door: bool,
}

#[derive(Debug, Clone)]
pub struct Lifts {
    banks: Arc<[Bank]>,
    /// The cars of each lift.
    cars: Vec<Vec<Car>>,
    next_weighing: f64,
}

impl Bank {
    fn new(scenario: &Scenario, position: usize, cars: &[cars::Car], open: &Router) -> Self {
        let (lift, heights) = (scenario.lifts[position].clone(), scenario.elevations());
        let stop =
            |floor: usize| lift.floors.iter().position(|&own| own == floor).unwrap_or_default();
        let is_own = |flight: &Flight| flight.kind == FlightKind::Lift && flight.owner == position;
        let flights = open.flights().iter().enumerate().filter(|(_, flight)| is_own(flight));
        let mut trips: Vec<Trip> = flights
            .map(|(flight, own)| Trip { flight, from: stop(own.from), to: stop(own.to) })
            .collect();
        let rank = |trip: &Trip| {
            let listed =
                lift.order.iter().flatten().position(|&floor| floor == lift.floors[trip.from]);
            listed.unwrap_or(usize::MAX)
        };
        let elevations: Vec<f64> = lift.floors.iter().map(|&floor| heights[floor]).collect();
        trips.sort_by(|a, b| {
            rank(a).cmp(&rank(b)).then(elevations[b.from].total_cmp(&elevations[a.from]))
        });
        let middles = cars.iter().map(|car| car.iter().map(|stop| stop.middle).collect()).collect();
        Self { position, lift, elevations, middles, trips }
    }

    /// The time of a ride from one stop to another, s.
    fn travel_time(&self, from: usize, to: usize) -> f64 {
        self.lift.travel_time(self.elevations[to] - self.elevations[from])
    }

    /// Someone who needs more than the whole car still gets it.
    fn places_of(&self, slot: usize, service: &Service) -> u32 {
        service.population.profile_of(service.crowd, slot).lift_places.min(self.lift.capacity)
    }

    fn callers(&self, service: &Service) -> Vec<Caller> {
        let (crowd, router) = (&*service.crowd, service.context.router);
        let caller = |slot: usize| {
            let leg = crowd.leg[slot] as usize;
            let flight =
                router.lift_ahead(leg).filter(|&at| router.flights()[at].owner == self.position)?;
            let left = router.left_of_leg(leg, crowd.radius[slot], crowd.position(slot))?;
            let is_ready = crowd.activity(slot, service.context.time) == Activity::Walking;
            (left <= LOBBY && is_ready && crowd.route(slot, router).is_some()).then(|| Caller {
                flight,
                slot,
                places: self.places_of(slot, service),
                radius: crowd.radius[slot],
                is_at_door: left <= AT_THE_DOOR[0].max(AT_THE_DOOR[1] * crowd.free_speed[slot])
                    || service.context.time - crowd.last_progress[slot] > AT_THE_DOOR[1],
            })
        };
        crowd.standing().filter_map(caller).collect()
    }

    /// The first trip with more people waiting whom one car can take than have room in the cars on
    /// their way.
    fn next_call(
        &self,
        car: usize,
        cars: &[Car],
        callers: &[Caller],
        router: &Router,
    ) -> Option<Trip> {
        let is_unanswered = |trip: &Trip| {
            let waiting = || callers.iter().filter(|caller| caller.flight == trip.flight);
            let room: u32 = cars.iter().map(|car| car.room_for(self, *trip)).sum();
            waiting().map(|caller| caller.places).sum::<u32>() > room
                && waiting().any(|caller| router.ride(trip.flight, car, caller.radius).is_some())
        };
        self.trips.iter().copied().find(is_unanswered)
    }
}

impl Lifts {
    /// `cars` are those of each lift, and `open` has nothing shut.
    pub fn new(scenario: &Scenario, cars: &[Vec<cars::Car>], open: &Router) -> Self {
        let banks =
            cars.iter().enumerate().map(|(lift, cars)| Bank::new(scenario, lift, cars, open));
        let banks: Arc<[Bank]> = banks.collect();
        let at_rest =
            |bank: &Bank| (0..bank.middles.len()).map(|number| Car::new(bank, number)).collect();
        Self { cars: banks.iter().map(at_rest).collect(), banks, next_weighing: 0.0 }
    }

    /// Each car that carries people, with its middle at the stop that it is nearest to at a time, m.
    pub fn stops_passed(&self, time: f64) -> impl Iterator<Item = (&Car, Vec2)> {
        self.cars()
            .filter_map(move |(lift, car)| Some((car, car.stop_passed(&self.banks[lift], time)?)))
    }

    /// The height of the floor of one of a lift's cars at a time, m.
    pub fn elevation_of(&self, lift: usize, car: &Car, time: f64) -> f64 {
        car.elevation(&self.banks[lift], time)
    }

    /// Each car, with its lift's position in the scenario's list.
    pub fn cars(&self) -> impl Iterator<Item = (usize, &Car)> {
        self.cars
            .iter()
            .enumerate()
            .flat_map(|(lift, cars)| cars.iter().map(move |car| (lift, car)))
    }
}

impl Facility for Lifts {
    fn kind(&self) -> RegionKind {
        RegionKind::Lift
    }

    fn is_closed(&self, lift: usize, closures: &Closures) -> bool {
        closures.stopped_lifts[lift]
    }

    /// Takes a lift out of service, or back into it. Those in its cars are still set down.
    fn set_open(&mut self, lift: usize, is_open: bool, service: &mut Service) {
        service.closures.stopped_lifts[lift] = !is_open;
    }

    fn serve(&mut self, service: &mut Service) {
        if !service.clock.is_decision_step(service.context.step) {
            return;
        }
        for (bank, cars) in self.banks.iter().zip(&mut self.cars) {
            let mut callers = bank.callers(service);
            if !callers.is_empty() {
                service.note_progress(bank.lift.opens);
            }
            for number in 0..cars.len() {
                let next_call = || bank.next_call(number, cars, &callers, service.context.router);
                let call = cars[number].is_idle().then(next_call).flatten();
                cars[number].work(bank, call, &mut callers, service);
            }
        }
    }

    fn inform(&mut self, service: &mut Service) {
        if service.time() < self.next_weighing {
            return;
        }
        self.next_weighing = service.time() + WEIGHING_INTERVAL;
        for (bank, cars) in self.banks.iter().zip(&self.cars) {
            if bank.lift.for_everyone && !service.closures.stopped_lifts[bank.position] {
                weighing::weigh(bank, cars, service);
            }
        }
    }

    fn bytes(&self) -> usize {
        self.cars().map(|(_, car)| size_of::<Car>() + car.riders().count() * size_of::<u64>()).sum()
    }
}
