//! Routes to spots. Any cell can be one, so each is solved when someone first asks for it.
//!
//! Those who can use stairs get to a spot on any floor, and others to one on their own.

use std::collections::BTreeMap;
use std::sync::Mutex;

use glam::Vec2;

use super::{Router, shortest};
use crate::cores::locked;
use crate::geometry::FlightKind;
use crate::routing::distance_field::DistanceField;
use crate::routing::{Goal, Route, Traveller};

/// The number of the leg that ends at a spot, whichever that is.
const LAST_LEG: usize = u32::MAX as usize;

/// The ways of one body size to one spot.
#[derive(Debug)]
struct Approach {
    field: DistanceField,
    /// For each flight, the walk from stepping on it, m.
    costs_to_go: Vec<Option<f32>>,
}

/// The approaches so far, by cell and body size. What happens to be here changes no result.
#[derive(Debug, Default)]
pub struct Errands(Mutex<BTreeMap<(usize, usize), Approach>>);

impl Router {
    /// The shortest route to a spot that starts with one of the wanted legs.
    #[cold]
    pub(super) fn route_to_spot(
        &self,
        traveller: Traveller,
        cell: usize,
        position: Vec2,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Option<Route> {
        let body = self.body_size(traveller.radius);
        let is_wanted = |leg: usize| is_wanted(leg) && (leg == LAST_LEG || !traveller.is_step_free);
        self.with_approach(cell, body, |own| {
            self.approach_by(own, (cell, body), position, is_wanted)
        })
    }

    /// The unit direction along a leg of the way to a spot.
    pub fn direction_to_spot(&self, cell: usize, leg: usize, radius: f32, position: Vec2) -> Vec2 {
        match leg {
            LAST_LEG => self
                .with_approach(cell, self.body_size(radius), |own| own.field.direction(position)),
            _ => self.direction(leg, radius, position),
        }
    }

    /// Frees the memory of the routes to a spot.
    pub(crate) fn forget_spot(&self, cell: usize) {
        locked(&self.errands.0, |solved| solved.retain(|&(own, _), _| own != cell));
    }

    fn approach_by(
        &self,
        approach: &Approach,
        (cell, body): (usize, usize),
        position: Vec2,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Option<Route> {
        let route = |leg: usize| {
            let distance = if leg == LAST_LEG {
                approach.field.sample(position)?.distance
            } else {
                let (flight, walk) = self.way_to_flight(body, leg, position)?;
                walk + approach.costs_to_go[flight]?
            };
            Some(Route { distance, goal: Goal::Spot(cell), leg })
        };
        shortest(self.legs_from(position, LAST_LEG).filter(|&leg| is_wanted(leg)).filter_map(route))
    }

    fn with_approach<T>(&self, cell: usize, body: usize, read: impl FnOnce(&Approach) -> T) -> T {
        locked(&self.errands.0, |solved| {
            read(solved.entry((cell, body)).or_insert_with(|| self.solve_approach(cell, body)))
        })
    }

    fn solve_approach(&self, cell: usize, body: usize) -> Approach {
        let (field, flights) = (self.fields.field_to(body, cell), self.flights());
        let mut approach = Approach { field, costs_to_go: vec![None; flights.len()] };
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (at, flight) in flights.iter().enumerate() {
                if flight.kind != FlightKind::Lift && self.fields.bodies[body].fits_flights[at] {
                    let beyond =
                        self.approach_by(&approach, (cell, body), flight.landing[0], |_| true);
                    let found = beyond.map(|route| route.distance + flight.effort);
                    has_changed |= std::mem::replace(&mut approach.costs_to_go[at], found) != found;
                }
            }
        }
        approach
    }
}
