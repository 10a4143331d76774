//! Answers every question about routes, for one moment of a run.

mod crowding;
mod errands;
mod flights;
mod tracing;
mod waypoints;

use std::sync::Arc;

use crowding::Live;
use errands::Errands;
use flights::{Access, CostsToGo};
use glam::Vec2;

use super::detours::Detours;
use super::distance_field::DistanceField;
use super::floor_fields::{DoorConfiguration, FloorFields};
use super::{CellGraph, Closures, Delays, FieldCache, Goal, Network, Route, Traveller};
use crate::geometry::flights::DeadEnd;
use crate::geometry::gaps::NarrowGap;
use crate::geometry::lobbies::Ride;
use crate::geometry::thresholds::Thresholds;
use crate::geometry::{AreaCells, Doorway, Flight, Geometry, WallField};

/// The routes as they are with some doors shut, some stairs blocked and some places slowed.
///
/// A router holds nothing that cannot be worked out again from those three.
#[derive(Debug)]
pub struct Router {
    fields: Arc<FloorFields>,
    closures: Closures,
    cost_to_go: CostsToGo,
    errands: Errands,
    /// `None` until a slowness is given.
    detours: Option<Detours>,
    /// `None` until loads are given. A run has either these or `detours`.
    live: Option<Live>,
}

/// Setting up.
impl Router {
    /// Solves whatever fields the cache lacks for these closures.
    pub(crate) fn new(cache: &FieldCache, closures: &Closures) -> Self {
        let mut router = Self {
            fields: cache.fields(DoorConfiguration::of(closures)),
            closures: closures.clone(),
            cost_to_go: CostsToGo::default(),
            errands: Errands::default(),
            detours: None,
            live: None,
        };
        router.plan_across_floors();
        router
    }

    pub(crate) fn closures(&self) -> &Closures {
        &self.closures
    }

    /// Another router with the same closures, and no slowness.
    pub(crate) fn fork(&self) -> Self {
        Self {
            fields: Arc::clone(&self.fields),
            closures: self.closures.clone(),
            cost_to_go: self.cost_to_go.clone(),
            errands: Errands::default(),
            detours: None,
            live: None,
        }
    }
}

/// The shortest routes. A `radius` is that of the person who asks, m.
impl Router {
    /// The shortest route to a goal.
    #[inline]
    pub fn route(&self, traveller: Traveller, goal: Goal, position: Vec2) -> Option<Route> {
        match goal {
            Goal::Spot(cell) => self.route_to_spot(traveller, cell, position, |_| true),
            _ => shortest(self.routes(traveller, goal, position)),
        }
    }

    /// Each route to an exit or an area: the direct one, and one by each stair of the floor. Those by lift are
    /// among them only for someone who has no other.
    #[inline]
    pub fn routes(
        &self,
        traveller: Traveller,
        goal: Goal,
        position: Vec2,
    ) -> impl Iterator<Item = Route> {
        let body = self.body_size(traveller.radius);
        let routes = self.destination(goal).map(|to| {
            let access = if traveller.is_step_free {
                Access::StepFree
            } else {
                self.walkers_access(body, to, position)
            };
            self.routes_of(access, body, to, position)
        });
        routes.into_iter().flatten()
    }

    /// The route to a goal that starts with a given leg.
    #[inline(always)]
    pub fn route_by(
        &self,
        leg: usize,
        traveller: Traveller,
        goal: Goal,
        position: Vec2,
    ) -> Option<Route> {
        if let Goal::Spot(cell) = goal {
            return self.route_to_spot(traveller, cell, position, |own| own == leg);
        }
        let (body, destination) = (self.body_size(traveller.radius), self.destination(goal)?);
        let access = if traveller.is_step_free { Access::StepFree } else { Access::Stairs };
        let route = self.by_leg(access, body, leg, destination, position);
        if route.is_some() || traveller.is_step_free {
            return route;
        }
        self.by_leg(Access::StairsAndLifts, body, leg, destination, position)
    }

    /// The unit direction along a leg; zero at its end, and where it cannot be reached.
    #[inline]
    pub fn direction(&self, leg: usize, radius: f32, position: Vec2) -> Vec2 {
        match self.flight_walked(leg) {
            Some(flight) => self.direction_on(flight, position),
            None => self.distance_field(leg, radius).direction(position),
        }
    }

    /// The walk to the end of a leg on a floor, m.
    #[inline]
    pub(crate) fn left_of_leg(&self, leg: usize, radius: f32, position: Vec2) -> Option<f32> {
        let fields = &self.fields.bodies[self.body_size(radius)].distance_fields;
        Some(fields.get(leg)?.sample(position)?.distance)
    }

    /// The walk of the smallest body from a position to the nearest exit, or stair that leads to one, m.
    pub(crate) fn walk_off_floor(&self, position: Vec2) -> Option<f32> {
        // Where there is no exit, the stations stand in.
        let exits = self.fields.destinations.len();
        let ends = 0..if exits == 0 { self.fields.final_legs } else { exits };
        let leads_out = |&leg: &usize| {
            ends.clone().any(|end| self.by_leg(Access::Stairs, 0, leg, end, position).is_some())
        };
        let (floor, to_stairs) =
            (self.geometry().floor_at(position), self.legs_from(position, 0).skip(1));
        let direct = ends.clone().filter(|&leg| self.fields.floor_of(leg) == floor);
        let legs = direct.chain(to_stairs.filter(leads_out));
        legs.filter_map(|leg| self.left_of_leg(leg, 0.0, position)).reduce(f32::min)
    }

    /// Brings what is known of a leg round a position into the processor's cache.
    #[inline]
    pub(crate) fn prefetch(&self, leg: usize, radius: f32, position: Vec2) {
        if self.flight_walked(leg).is_none() {
            self.distance_field(leg, radius).prefetch(position);
            if self.live.is_some() {
                std::hint::black_box(self.mesh().places.raw_at(position));
            }
        }
    }

    /// The flight that someone on a leg has reached.
    #[inline]
    pub(crate) fn flight_at(&self, leg: usize, radius: f32, position: Vec2) -> Option<usize> {
        self.flight_ahead(leg)?;
        self.fields.flight_at(self.body_size(radius), leg, position)
    }

    /// The walk of the smallest body from a position to the nearest exit, stair or lift of its floor, m.
    pub(crate) fn walk_to_passage(&self, position: Vec2) -> Option<f32> {
        let flights = &self.fields.stair_legs[self.geometry().floor_at(position)];
        let legs = (0..self.fields.destinations.len()).chain(flights.iter().copied());
        legs.filter_map(|leg| self.left_of_leg(leg, 0.0, position)).reduce(f32::min)
    }

    /// Whether a route of any kind leads from a position to one of some goals, or to any exit if none
    /// is named.
    pub(crate) fn has_way_out(&self, body: usize, position: Vec2, goals: &[Goal]) -> bool {
        let reaches = |destination| self.reaches(body, position, destination);
        match goals {
            [] => (0..self.fields.destinations.len()).any(reaches),
            _ => goals.iter().filter_map(|&goal| self.destination(goal)).any(reaches),
        }
    }

    /// Whether a route of any kind leads from a position to any exit or area.
    pub(crate) fn has_any_route(&self, body: usize, position: Vec2) -> bool {
        (0..self.fields.goal_legs).any(|destination| self.reaches(body, position, destination))
    }

    fn reaches(&self, body: usize, position: Vec2, destination: usize) -> bool {
        let has_route =
            |access| self.routes_of(access, body, destination, position).next().is_some();
        self.cost_to_go.accesses().any(has_route)
    }

    /// The longest walk along any one leg, m.
    pub(crate) fn longest_leg(&self) -> f32 {
        let fields = self.fields.bodies.iter().flat_map(|body| &body.distance_fields);
        fields.map(|field| field.longest()).fold(0.0, f32::max)
    }

    #[inline(always)]
    fn destination(&self, goal: Goal) -> Option<usize> {
        match goal {
            Goal::Exit(exit) => Some(self.destination_of(exit)),
            Goal::Area(area) => self.fields.area_legs[area],
            Goal::None | Goal::Search | Goal::Spot(_) | Goal::Waypoint => None,
        }
    }

    #[inline]
    fn distance_field(&self, leg: usize, radius: f32) -> &DistanceField {
        &self.fields.bodies[self.body_size(radius)].distance_fields[leg]
    }
}

/// The ways round jams and hazards.
impl Router {
    /// The coarse network of places on which detours are searched.
    pub(crate) fn network(&self) -> &Network {
        self.fields.network()
    }

    /// Searches the detours again. `slowness` is what a metre counts as in each place of the network.
    pub(crate) fn set_slowness(&mut self, slowness: &[f32]) {
        let network = self.fields.network();
        let legs = self.fields.leg_count();
        self.detours.get_or_insert_with(|| Detours::new(network, legs)).search(network, slowness);
    }

    /// What the slowness adds to a leg from a position.
    #[inline]
    pub(crate) fn delays(&self, leg: usize, position: Vec2) -> Delays {
        if let Some(flight) = self.flight_walked(leg) {
            let delay = self.live.as_ref().map_or(0.0, |live| live.onward_delays[flight]);
            return Delays { best: delay, shortest: delay };
        }
        match (&self.live, &self.detours) {
            (Some(live), _) => live.routes.delays(self.mesh(), leg, position),
            (None, Some(detours)) => detours.delays(self.network(), leg, position),
            (None, None) => Delays::default(),
        }
    }

    /// The unit direction of the best way along a leg, given the slowness. `None` at the way's end.
    pub(crate) fn detour_direction(&self, leg: usize, radius: f32, position: Vec2) -> Option<Vec2> {
        match self.detours.as_ref().filter(|_| self.flight_walked(leg).is_none()) {
            Some(detours) => self.network().direction(self.walls(), detours.best(leg), position),
            None => Some(self.live_direction(leg, radius, position, true)),
        }
    }
}

/// The plan that the routes run on.
impl Router {
    /// The floors, with shut doors as wall.
    #[inline]
    pub fn geometry(&self) -> &Geometry {
        &self.fields.geometry
    }

    /// The nearest wall from anywhere.
    #[inline]
    pub fn walls(&self) -> &WallField {
        &self.fields.walls
    }

    #[inline]
    pub(crate) fn thresholds(&self) -> &Thresholds {
        &self.fields.thresholds
    }

    /// The cells of each of the scenario's areas.
    #[inline]
    pub fn areas(&self) -> &[AreaCells] {
        &self.fields.areas
    }

    /// One for each exit.
    pub(crate) fn doorways(&self) -> &[Doorway] {
        self.fields.doorways()
    }

    /// The flights of all stairs and lifts.
    #[inline]
    pub fn flights(&self) -> &[Flight] {
        &self.fields.flights.usable
    }

    /// The ride by which one car of a lift can take a body along a flight, with the doors as they are.
    pub(crate) fn ride(&self, flight: usize, car: usize, radius: f32) -> Option<&Ride> {
        self.rides(flight, car, radius).find_map(|(ride, fits)| (fits == [true; 2]).then_some(ride))
    }

    /// The spots where someone who is in a car can step out at the end of a flight, m.
    pub(crate) fn way_out_of_car(&self, flight: usize, car: usize, radius: f32) -> Option<&[Vec2]> {
        let mut rides = self.rides(flight, car, radius);
        rides.find_map(|(ride, [_, gets_out])| gets_out.then_some(&ride.off.landing[..]))
    }

    fn rides(
        &self,
        flight: usize,
        car: usize,
        radius: f32,
    ) -> impl Iterator<Item = (&Ride, [bool; 2])> {
        let fits = &self.fields.bodies[self.body_size(radius)].fits_rides[flight];
        let rides = self.flights()[flight].rides.iter().zip(fits.iter().copied());
        rides.filter(move |(ride, _)| ride.on.car == car)
    }

    /// The patches of stair and lift that lead nowhere.
    pub fn dead_ends(&self) -> &[DeadEnd] {
        &self.fields.flights.dead_ends
    }

    /// The openings that the largest body cannot pass.
    pub fn narrow_gaps(&self) -> &[NarrowGap] {
        &self.fields.narrow_gaps
    }

    /// The automaton's cells, if it is the movement model.
    #[inline]
    pub(crate) fn cell_graph(&self) -> Option<&CellGraph> {
        self.fields.cell_graph.as_ref()
    }

    /// The sets of exits that share a distance field, in the order in which they come on the plan.
    pub fn destinations(&self) -> &[Vec<usize>] {
        &self.fields.destinations
    }

    /// The position of an exit's set in [`Self::destinations`].
    #[inline]
    pub(crate) fn destination_of(&self, exit: usize) -> usize {
        self.fields.destination_of[exit]
    }

    /// How many legs lie on floors.
    #[inline]
    pub(crate) fn leg_count(&self) -> usize {
        self.fields.leg_count()
    }

    #[inline]
    pub(crate) fn leads_to_stair(&self, leg: usize) -> bool {
        leg >= self.fields.goal_legs
    }

    /// How many body sizes have fields of their own. They are numbered from the smallest.
    pub(crate) fn body_sizes(&self) -> usize {
        self.fields.bodies.len()
    }

    /// The body size whose fields a person of this radius uses.
    #[inline]
    pub(crate) fn body_size(&self, radius: f32) -> usize {
        let bodies = &self.fields.bodies;
        bodies.iter().position(|body| radius <= body.radius).unwrap_or(bodies.len() - 1)
    }

    /// The largest radius of a body size, m.
    pub(crate) fn body_radius(&self, body: usize) -> f32 {
        self.fields.bodies[body].radius
    }

    /// The largest radius that anyone can have, m.
    pub(crate) fn largest_radius(&self) -> f32 {
        self.body_radius(self.body_sizes() - 1)
    }

    /// For each cell, whether a body size fits in it.
    pub(crate) fn fits(&self, body: usize) -> &[bool] {
        &self.fields.bodies[body].fits
    }
}

#[inline]
fn shortest(routes: impl Iterator<Item = Route>) -> Option<Route> {
    routes.min_by(|a, b| a.distance.total_cmp(&b.distance))
}
