//! The router's live routes, which carry delays from floor to floor.

use std::sync::Arc;

use glam::Vec2;

use super::{Access, Router};
use crate::cores::Cores;
use crate::numbers::Limited;
use crate::routing::live::LiveRoutes;
use crate::routing::{Detour, Load, Mesh};

#[derive(Debug)]
pub struct Live {
    pub routes: LiveRoutes,
    /// The stairs' legs in the order of solving: the nearest to an exit first.
    stair_legs: Vec<StairLeg>,
    /// The delay on each flight and on the best way on from it, m.
    pub onward_delays: Vec<f32>,
}

#[derive(Debug)]
struct StairLeg {
    leg: usize,
    flights: Vec<usize>,
    /// A detour may end at any flight of the leg, so all of them must lead to the same exits.
    may_detour: bool,
    /// Whether every flight of the leg leads away from every goal, so that nobody weighs it.
    is_shunned: bool,
    /// Legs with the same number are solved at once. None of them comes out on the floor of an earlier one.
    wave: usize,
}

impl Router {
    /// The places on which live routes are solved.
    #[inline]
    pub(crate) fn mesh(&self) -> &Mesh {
        self.fields.mesh()
    }

    /// Solves the live routes again, for one load in each place of the mesh. `reaches` has, for each
    /// leg that anyone follows, how far from its end they are at most, m. `flight_loads` has one for
    /// each flight. Returns how many places that marched over.
    pub(crate) fn set_loads(
        &mut self,
        loads: &[Load],
        flight_loads: &[Load],
        reaches: &[Option<f32>],
        cores: Cores,
    ) -> usize {
        let fields = Arc::clone(&self.fields);
        let mesh = fields.mesh();
        let mut live = self.live.take().unwrap_or_else(|| self.empty_live());
        live.routes.set_loads(mesh, loads);
        let to_goals = |leg: usize| (leg < fields.goal_legs).then(|| reaches[leg]);
        let mut work = live.routes.solve(mesh, to_goals, |_| 0.0, cores);
        for wave in live.stair_legs.chunk_by(|one, other| one.wave == other.wave) {
            for &flight in wave.iter().flat_map(|own| &own.flights) {
                let own = (flight_loads[flight].slowness - 1.0) * self.flights()[flight].effort;
                live.onward_delays[flight] = own + self.delay_beyond(&live.routes, flight);
            }
            let in_wave = |leg: usize| {
                let own = wave.iter().find(|own| own.leg == leg)?;
                let is_needed = !own.is_shunned || reaches[leg].is_some();
                is_needed.then(|| reaches[leg].filter(|_| own.may_detour))
            };
            work += live.routes.solve(mesh, in_wave, |flight| live.onward_delays[flight], cores);
        }
        self.live = Some(live);
        work
    }

    /// Goes back to the routes of an empty floor.
    pub(crate) fn forget_loads(&mut self) {
        self.live = None;
    }

    /// The unit direction along a leg for someone in a crowd. Without live routes, it is the shortest.
    #[inline]
    pub(crate) fn live_direction(
        &self,
        leg: usize,
        radius: f32,
        position: Vec2,
        is_on_detour: bool,
    ) -> Vec2 {
        let exact = self.direction(leg, radius, position);
        let live = self.live.as_ref().filter(|_| self.flight_walked(leg).is_none());
        live.map_or(exact, |Live { routes, .. }| {
            routes.direction(self.mesh(), self.walls(), leg, position, exact, is_on_detour)
        })
    }

    /// How the quickest way along a leg differs from the shortest; `None` without live routes.
    pub(crate) fn detour(&self, leg: usize, position: Vec2) -> Option<Detour> {
        let live = self.live.as_ref().filter(|_| self.flight_walked(leg).is_none())?;
        Some(live.routes.detour(self.mesh(), leg, position))
    }

    /// What the crowd adds to the way from a flight's landing to the best exit or station, m.
    fn delay_beyond(&self, live: &LiveRoutes, flight: usize) -> f32 {
        let fits = |&body: &usize| self.fields.bodies[body].fits_flights[flight];
        let body = (0..self.body_sizes()).rfind(fits).unwrap_or_default();
        let landing = self.flights()[flight].landing[0];
        let (mut shortest, mut quickest) = (f32::INFINITY, f32::INFINITY);
        for destination in 0..self.fields.final_legs {
            // A leg that is not solved yet leads back, and its delays are unknown rather than none.
            for route in self
                .routes_of(
                    self.walkers_access(body, destination, landing),
                    body,
                    destination,
                    landing,
                )
                .filter(|route| live.is_solved(route.leg))
            {
                let delay = live.delays(self.mesh(), route.leg, landing).best;
                shortest = shortest.at_most(route.distance);
                quickest = quickest.at_most(route.distance + delay);
            }
        }
        if shortest.is_finite() { (quickest - shortest).at_least(0.0) } else { 0.0 }
    }

    fn empty_live(&self) -> Live {
        let (flights, destinations) = (self.flights(), self.fields.goal_legs);
        let costs_to_go = |flight: usize| {
            let is_open = !self.closures.blocks(&flights[flight]);
            (0..self.body_sizes() * destinations).map(move |at| {
                let cost =
                    |access| self.cost_from(access, at / destinations, flight, at % destinations);
                cost(Access::Stairs).or_else(|| cost(Access::StairsAndLifts)).filter(|_| is_open)
            })
        };
        let stair_leg = |(leg, own): (usize, &Vec<usize>)| {
            let reached = |flight: usize| costs_to_go(flight).map(|cost| cost.is_some());
            let may_detour = own.iter().all(|&flight| reached(flight).eq(reached(own[0])));
            let is_shunned = own.iter().all(|&flight| self.is_shunned(flight));
            StairLeg { leg, flights: own.clone(), may_detour, is_shunned, wave: 0 }
        };
        let nearest_exit = |stair_leg: &StairLeg| {
            let costs =
                stair_leg.flights.iter().flat_map(|&flight| costs_to_go(flight).enumerate());
            let finals = costs.filter(|(at, _)| at % destinations < self.fields.final_legs);
            finals
                .filter_map(|(_, cost)| cost)
                .map(|cost| cost.distance)
                .fold(f32::INFINITY, f32::min)
        };
        let mut stair_legs: Vec<_> =
            (destinations..).zip(&self.fields.flights_of_legs).map(stair_leg).collect();
        stair_legs.sort_by(|a, b| nearest_exit(a).total_cmp(&nearest_exit(b)));
        let mut first = 0;
        for at in 0..stair_legs.len() {
            let comes_out_on = |earlier: &StairLeg| {
                let floor = self.fields.floor_of(earlier.leg);
                stair_legs[at].flights.iter().any(|&flight| flights[flight].to == floor)
            };
            first = if stair_legs[first..at].iter().any(comes_out_on) { at } else { first };
            stair_legs[at].wave = first;
        }
        Live {
            routes: LiveRoutes::new(self.mesh()),
            stair_legs,
            onward_delays: vec![0.0; flights.len()],
        }
    }
}
