//! Routes from floor to floor.
//!
//! Someone in the annex is on a leg of its own, along their flight. Such legs have no distance field,
//! and are numbered after those on floors.

use std::sync::Arc;

use glam::Vec2;

use super::{Router, shortest};
use crate::geometry::{Flight, FlightKind};
use crate::routing::{Goal, Route, Traveller};

/// Which flights a route may take.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Access {
    /// Stairs, ramps and escalators.
    Stairs,
    /// Those, and the lifts that are for everyone.
    StairsAndLifts,
    /// Ramps and lifts.
    StepFree,
}

/// The way on from stepping on a flight, to one destination.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CostToGo {
    /// The walk, m.
    pub distance: f32,
    /// The exit or the area where it ends.
    end: u16,
    /// Whether the flight comes out no nearer to the destination than it starts. Nobody steps on such a
    /// flight, however empty it is, or a jam would send people up and down for ever.
    leads_away: bool,
}

/// For each access, an entry for each body size, flight and destination. A table is empty if its access
/// adds nothing.
#[derive(Debug, Clone, Default)]
pub struct CostsToGo([Vec<Option<CostToGo>>; 3]);

impl CostsToGo {
    /// The accesses that may give routes of their own.
    pub fn accesses(&self) -> impl Iterator<Item = Access> {
        let all = [Access::Stairs, Access::StairsAndLifts, Access::StepFree].into_iter();
        all.filter(|&access| access == Access::Stairs || !self.0[access as usize].is_empty())
    }
}

/// The cost to go.
impl Router {
    pub(super) fn plan_across_floors(&mut self) {
        self.plan_for(Access::Stairs);
        if self.flights().iter().any(|flight| flight.kind == FlightKind::Lift) {
            self.plan_for(Access::StairsAndLifts);
        }
        if self.flights().iter().any(|flight| flight.is_step_free) {
            self.plan_for(Access::StepFree);
        }
    }

    /// Fills one table, by relaxing it until it holds (Bellman and Ford). A blocked flight has its
    /// cost too, for those who are on it.
    fn plan_for(&mut self, access: Access) {
        let fields = Arc::clone(&self.fields);
        let (destinations, flights) = (fields.goal_legs, &fields.flights.usable);
        let is_allowed = |flight: &Flight| match (access, flight.kind) {
            (Access::StepFree, _) => flight.is_step_free,
            (Access::Stairs, kind) => kind != FlightKind::Lift,
            (Access::StairsAndLifts, FlightKind::Lift) => fields.lifts_for_everyone[flight.owner],
            (Access::StairsAndLifts, _) => true,
        };
        let entries = fields.bodies.len() * flights.len() * destinations;
        self.cost_to_go.0[access as usize] = vec![None; entries];
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for at in 0..entries {
                let (body, position) =
                    (at / destinations / flights.len(), at / destinations % flights.len());
                let flight = &flights[position];
                if !is_allowed(flight) || !fields.bodies[body].fits_flights[position] {
                    continue;
                }
                let best =
                    shortest(self.routes_of(access, body, at % destinations, flight.landing[0]));
                let found = best.and_then(|route| {
                    let (Goal::Exit(end) | Goal::Area(end)) = route.goal else { return None };
                    Some(CostToGo {
                        distance: route.distance + flight.effort,
                        end: end as u16,
                        leads_away: false,
                    })
                });
                has_changed |=
                    std::mem::replace(&mut self.cost_to_go.0[access as usize][at], found) != found;
            }
        }
        for at in 0..entries {
            let (body, flight) =
                (at / destinations / flights.len(), at / destinations % flights.len());
            let leads_away = self.leads_away(access, body, flight, at % destinations);
            self.cost_to_go.0[access as usize][at]
                .iter_mut()
                .for_each(|cost| cost.leads_away = leads_away);
        }
    }

    /// A flight that shares its leg with others is never said to, since it cannot be shunned alone.
    fn leads_away(&self, access: Access, body: usize, at: usize, destination: usize) -> bool {
        let (flight, leg) = (&self.flights()[at], self.leg_to(at));
        let is_alone = self.fields.flights_of_legs[leg - self.fields.goal_legs].len() == 1;
        let start = self.geometry().grid.centre(flight.entrance[flight.entrance.len() / 2]);
        let from_start = || shortest(self.routes_of(access, body, destination, start));
        let cost = self
            .cost_from(access, body, at, destination)
            .filter(|_| is_alone && flight.kind != FlightKind::Lift);
        cost.is_some_and(|cost| {
            from_start().is_some_and(|route| cost.distance - flight.effort >= route.distance)
        })
    }

    /// Whether no route to an exit or an area starts with a flight.
    pub(super) fn is_shunned(&self, flight: usize) -> bool {
        let (bodies, destinations) = (self.body_sizes(), self.fields.goal_legs);
        self.cost_to_go.accesses().all(|access| {
            let cost =
                |at: usize| self.cost_from(access, at / destinations, flight, at % destinations);
            (0..bodies * destinations).filter_map(cost).all(|cost| cost.leads_away)
        })
    }

    #[inline(always)]
    pub(super) fn cost_from(
        &self,
        access: Access,
        body: usize,
        flight: usize,
        destination: usize,
    ) -> Option<CostToGo> {
        let at = (body * self.flights().len() + flight) * self.fields.goal_legs + destination;
        *self.cost_to_go.0[access as usize].get(at)?
    }

    /// Those who can use stairs count on a lift only where no stair leads to their destination.
    #[inline]
    pub(super) fn walkers_access(&self, body: usize, destination: usize, position: Vec2) -> Access {
        let has_lifts = !self.cost_to_go.0[Access::StairsAndLifts as usize].is_empty();
        if has_lifts && self.routes_of(Access::Stairs, body, destination, position).next().is_none()
        {
            Access::StairsAndLifts
        } else {
            Access::Stairs
        }
    }

    #[inline(always)]
    pub(super) fn by_leg(
        &self,
        access: Access,
        body: usize,
        leg: usize,
        destination: usize,
        position: Vec2,
    ) -> Option<Route> {
        let goal = |end: usize| {
            if destination < self.fields.destinations.len() {
                Goal::Exit(end)
            } else {
                Goal::Area(end)
            }
        };
        if !self.leads_to_stair(leg) {
            let sample = self.fields.bodies[body].distance_fields[leg].sample(position)?;
            let route = Route { distance: sample.distance, goal: goal(sample.label), leg };
            return (leg == destination).then_some(route);
        }
        let (flight, walk) = self.way_to_flight(body, leg, position)?;
        let rest = self.cost_from(access, body, flight, destination)?;
        let route = Route { distance: walk + rest.distance, goal: goal(rest.end.into()), leg };
        (!rest.leads_away || self.flight_walked(leg).is_some()).then_some(route)
    }

    /// The flight that a leg leads to, if it takes anyone, and the walk until stepping on it, m. That
    /// is negative for someone who is on it.
    #[inline(always)]
    pub(super) fn way_to_flight(
        &self,
        body: usize,
        leg: usize,
        position: Vec2,
    ) -> Option<(usize, f32)> {
        if let Some(flight) = self.flight_walked(leg) {
            return Some((flight, -self.effort_spent(flight, position)?));
        }
        let sample = self.fields.bodies[body].distance_fields.get(leg)?.sample(position)?;
        (!self.closures.blocks(&self.flights()[sample.label]))
            .then_some((sample.label, sample.distance))
    }

    #[inline]
    pub(super) fn routes_of(
        &self,
        access: Access,
        body: usize,
        destination: usize,
        position: Vec2,
    ) -> impl Iterator<Item = Route> {
        let legs = self.legs_from(position, destination);
        legs.filter_map(move |leg| self.by_leg(access, body, leg, destination, position))
    }

    /// The legs that lead from a position to a flight or along one, and on a floor the `direct` one.
    #[inline]
    pub(super) fn legs_from(&self, position: Vec2, direct: usize) -> impl Iterator<Item = usize> {
        let (geometry, fields) = (self.geometry(), &self.fields);
        let (direct, others, first_leg) = if geometry.is_in_annex(position) {
            let stair = geometry.foothold(position).map(|foothold| foothold.stairway.stair);
            (None, stair.map_or(&[][..], |stair| &fields.walked_flights[stair]), self.leg_count())
        } else {
            (Some(direct), &fields.stair_legs[geometry.floor_at(position)][..], 0)
        };
        direct.into_iter().chain(others.iter().map(move |&other| first_leg + other))
    }
}

/// Legs and their flights. A flight is given by its position in [`Self::flights`].
impl Router {
    /// The flight that a leg runs along, if it lies in the annex.
    #[inline]
    pub fn flight_walked(&self, leg: usize) -> Option<usize> {
        leg.checked_sub(self.leg_count()).filter(|&flight| flight < self.flights().len())
    }

    /// A flight that a leg on a floor ends at. Only a queue stair can have several.
    #[inline]
    pub fn flight_ahead(&self, leg: usize) -> Option<usize> {
        let flights = self.fields.flights_of_legs.get(leg.checked_sub(self.fields.goal_legs)?)?;
        Some(flights[0])
    }

    /// The lift's flight that a leg ends at.
    #[inline]
    pub(crate) fn lift_ahead(&self, leg: usize) -> Option<usize> {
        self.flight_ahead(leg).filter(|&flight| self.flights()[flight].kind == FlightKind::Lift)
    }

    /// The leg on a floor that ends at a flight.
    pub(crate) fn leg_to(&self, flight: usize) -> usize {
        self.fields.leg_of_flights[flight]
    }

    /// The route on for someone who was on a leg, and has passed a seam of a stair to a position.
    /// Nobody turns round there who need not.
    pub(crate) fn route_beyond_seam(
        &self,
        leg: usize,
        stair: usize,
        traveller: Traveller,
        goal: Goal,
        position: Vec2,
    ) -> Option<Route> {
        let own = self.flight_walked(leg).or(self.flight_ahead(leg));
        let own = own.filter(|&flight| self.flights()[flight].stair() == Some(stair));
        let onwards = own.and_then(|at| {
            let flight = &self.flights()[at];
            if self.geometry().is_in_annex(position) {
                self.route_by(self.leg_count() + at, traveller, goal, position)
            } else if self.geometry().floor_at(position) == flight.from {
                self.route_by(self.leg_to(at), traveller, goal, position)
            } else {
                let back = flight.opposite.map(|opposite| self.leg_to(opposite));
                shortest(
                    self.routes(traveller, goal, position).filter(|route| Some(route.leg) != back),
                )
            }
        });
        onwards.or_else(|| self.route(traveller, goal, position))
    }

    #[inline]
    pub(super) fn direction_on(&self, flight: usize, position: Vec2) -> Vec2 {
        let foothold = self.geometry().foothold(position);
        foothold.map_or(Vec2::ZERO, |foothold| foothold.direction(self.flights()[flight].is_up))
    }

    /// The part of a walked flight's effort that lies behind a position on it, m.
    #[inline]
    fn effort_spent(&self, flight: usize, position: Vec2) -> Option<f32> {
        let (flight, foothold) = (&self.flights()[flight], self.geometry().foothold(position)?);
        let (seam, length) = (foothold.stairway.seam_depth(), foothold.stairway.length());
        let share = (foothold.depth(usize::from(!flight.is_up)) - seam) / (length - 2.0 * seam);
        (foothold.stairway.stair == flight.owner).then_some(flight.effort * share.clamp(0.0, 1.0))
    }
}
