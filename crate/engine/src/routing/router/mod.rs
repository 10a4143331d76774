//! Answers every question about routes, for one moment of a run.

mod crowding;

use std::sync::Arc;

use crowding::Live;
use glam::Vec2;

use super::detours::Detours;
use super::distance_field::DistanceField;
use super::floor_fields::{DoorConfiguration, FloorFields};
use super::{CellGraph, Closures, Delays, FieldCache, Goal, Network, Route};
use crate::geometry::flights::DeadEnd;
use crate::geometry::gaps::NarrowGap;
use crate::geometry::thresholds::Thresholds;
use crate::geometry::{Doorway, Flight, Geometry, WallField};

/// A metre of stair takes about as long as this many on the flat.
const STAIR_EFFORT: f32 = 1.8;

/// The routes as they are with some doors shut, some stairs blocked and some places slowed.
///
/// A router holds nothing that cannot be worked out again from those three.
#[derive(Debug)]
pub struct Router {
    fields: Arc<FloorFields>,
    closures: Closures,
    /// For each body size, flight and destination: the walk from stepping on the flight, m, and the
    /// exit where that ends.
    cost_to_go: Vec<Option<(f32, u16)>>,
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
            cost_to_go: Vec::new(),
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
            detours: None,
            live: None,
        }
    }

    /// Fills the table of the cost to go, by relaxing it until it holds (Bellman and Ford).
    fn plan_across_floors(&mut self) {
        let fields = Arc::clone(&self.fields);
        let (destinations, flights) = (fields.destinations.len(), &fields.flights.usable);
        self.cost_to_go = vec![None; fields.bodies.len() * flights.len() * destinations];
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for at in 0..self.cost_to_go.len() {
                let body = at / destinations / flights.len();
                let flight = &flights[at / destinations % flights.len()];
                if self.closures.blocked_stairs[flight.stair] {
                    continue;
                }
                let best = shortest(self.routes_of(body, at % destinations, flight.landing[0]));
                let found = best.and_then(|route| {
                    Some((route.distance + STAIR_EFFORT * flight.length, route.goal.exit()? as u16))
                });
                has_changed |= std::mem::replace(&mut self.cost_to_go[at], found) != found;
            }
        }
    }
}

/// The shortest routes. A `radius` is that of the person who asks, m.
impl Router {
    /// The shortest route to a goal.
    #[inline]
    pub fn route(&self, radius: f32, goal: Goal, position: Vec2) -> Option<Route> {
        shortest(self.routes(radius, goal, position))
    }

    /// Each route to a goal: the direct one, and one by each stair of the floor.
    #[inline]
    pub fn routes(&self, radius: f32, goal: Goal, position: Vec2) -> impl Iterator<Item = Route> {
        let body = self.body_size(radius);
        let routes = self.destination(goal).map(|to| self.routes_of(body, to, position));
        routes.into_iter().flatten()
    }

    /// The route to a goal that starts with a given leg.
    #[inline(always)]
    pub fn route_by(&self, leg: usize, radius: f32, goal: Goal, position: Vec2) -> Option<Route> {
        self.by_leg(self.body_size(radius), leg, self.destination(goal)?, position)
    }

    /// The unit direction along a leg; zero at its end, and where it cannot be reached.
    #[inline]
    pub fn direction(&self, leg: usize, radius: f32, position: Vec2) -> Vec2 {
        self.distance_field(leg, radius).direction(position)
    }

    /// The walk to the end of a leg, m.
    #[inline]
    pub(crate) fn left_of_leg(&self, leg: usize, radius: f32, position: Vec2) -> Option<f32> {
        Some(self.distance_field(leg, radius).sample(position)?.distance)
    }

    /// Brings what is known of a leg round a position into the processor's cache.
    #[inline]
    pub(crate) fn prefetch(&self, leg: usize, radius: f32, position: Vec2) {
        self.distance_field(leg, radius).prefetch(position);
    }

    /// The flight that someone on a leg has reached.
    #[inline]
    pub(crate) fn flight_at(&self, leg: usize, radius: f32, position: Vec2) -> Option<usize> {
        self.fields.flight_at(self.body_size(radius), leg, position)
    }

    /// Whether a route leads from a position to `exit`, or to any exit if none is named.
    pub(crate) fn has_way_out(&self, body: usize, position: Vec2, exit: Option<usize>) -> bool {
        let reaches = |destination| self.routes_of(body, destination, position).next().is_some();
        match exit {
            Some(exit) => reaches(self.destination_of(exit)),
            None => (0..self.fields.destinations.len()).any(reaches),
        }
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
            Goal::None | Goal::Search => None,
        }
    }

    #[inline]
    fn distance_field(&self, leg: usize, radius: f32) -> &DistanceField {
        &self.fields.bodies[self.body_size(radius)].distance_fields[leg]
    }

    #[inline(always)]
    fn by_leg(&self, body: usize, leg: usize, destination: usize, position: Vec2) -> Option<Route> {
        let sample = self.fields.bodies[body].distance_fields[leg].sample(position)?;
        if !self.leads_to_stair(leg) {
            let route = Route { distance: sample.distance, goal: Goal::Exit(sample.label), leg };
            return (leg == destination).then_some(route);
        }
        let flight = body * self.flights().len() + sample.label;
        let (rest, exit) = self.cost_to_go[flight * self.fields.destinations.len() + destination]?;
        Some(Route { distance: sample.distance + rest, goal: Goal::Exit(exit.into()), leg })
    }

    #[inline]
    fn routes_of(
        &self,
        body: usize,
        destination: usize,
        position: Vec2,
    ) -> impl Iterator<Item = Route> {
        let stair_legs = &self.fields.stair_legs[self.geometry().floor_at(position)];
        std::iter::once(destination)
            .chain(stair_legs.iter().copied())
            .filter_map(move |leg| self.by_leg(body, leg, destination, position))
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
        match (&self.live, &self.detours) {
            (Some(live), _) => live.routes.delays(self.mesh(), leg, position),
            (None, Some(detours)) => detours.delays(self.network(), leg, position),
            (None, None) => Delays::default(),
        }
    }

    /// The unit direction of the best way along a leg, given the slowness. `None` at the way's end.
    pub(crate) fn detour_direction(&self, leg: usize, radius: f32, position: Vec2) -> Option<Vec2> {
        match &self.detours {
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

    /// One for each exit.
    pub(crate) fn doorways(&self) -> &[Doorway] {
        self.fields.doorways()
    }

    /// The flights of all stairs.
    #[inline]
    pub fn flights(&self) -> &[Flight] {
        &self.fields.flights.usable
    }

    /// The patches of stair that lead nowhere.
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

    pub(crate) fn leg_count(&self) -> usize {
        self.fields.leg_count()
    }

    #[inline]
    pub(crate) fn leads_to_stair(&self, leg: usize) -> bool {
        leg >= self.fields.destinations.len()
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
