//! The ways through the network of rooms and doorways, with SFPE's speeds.

use std::collections::BTreeMap;

use glam::Vec2;

use super::{LEVEL_K, free_speed, stair_k};
use crate::geometry::FlightKind;
use crate::record::nearby::Nearby;
use crate::routing::{Goal, Route, Router, Traveller};
use crate::scenario::{RegionKind, Scenario};
use crate::simulation::Site;

/// A leg has been walked when so little is left of it, m.
const ARRIVED: f32 = 0.3;
/// A way is followed in strides of up to this long, m.
const STRIDE: f32 = 0.8;
const MOST_LEGS: usize = 256;
/// So many of the nearest doorways and exits of a room are tried.
const MOST_OUTLETS: usize = 8;
/// A doorway has been passed this far beyond its wall, m.
const BEYOND: f32 = 0.3;

/// One way to an exit or an area.
#[derive(Debug, Clone)]
pub struct Way {
    /// Each passage, as a position in the tallies, with the free walk to it from the one before, s.
    pub stages: Vec<(usize, f32)>,
    /// The walk from the last of them into an area, s.
    pub rest: f32,
    pub goal: Goal,
}

impl Way {
    /// The time that the way takes without queues, s.
    pub fn seconds(&self) -> f32 {
        self.stages.iter().map(|stage| stage.1).sum::<f32>() + self.rest
    }
}

/// A doorway or an exit of a room.
struct Outlet {
    /// m on the sheet
    position: Vec2,
    /// The way on from there, which starts with the outlet itself.
    way: Way,
}

pub struct Network<'a> {
    pub scenario: &'a Scenario,
    pub site: &'a Site,
    pub router: &'a Router,
    nearby: &'a Nearby,
    traveller: Traveller,
    /// By room, once it has been asked for.
    outlets: BTreeMap<usize, Vec<Outlet>>,
}

impl<'a> Network<'a> {
    pub fn new(
        scenario: &'a Scenario,
        site: &'a Site,
        router: &'a Router,
        nearby: &'a Nearby,
    ) -> Self {
        let traveller = Traveller::on_foot(0.0);
        Self { scenario, site, router, nearby, traveller, outlets: BTreeMap::new() }
    }

    pub fn first_stair(&self) -> usize {
        self.site.places().doorways.len()
    }

    pub fn first_exit(&self) -> usize {
        self.first_stair() + self.scenario.stairs.len()
    }

    /// The routes to some goals, by each stair of the floor, the shortest first.
    pub fn routes(&self, position: Vec2, goals: &[Goal]) -> Vec<Route> {
        let all = goals.iter().flat_map(|&goal| self.router.routes(self.traveller, goal, position));
        let mut routes: Vec<Route> = all.collect();
        routes.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        routes.dedup();
        routes
    }

    /// The way along a route. `None` if it takes a lift.
    pub fn follow(&self, mut route: Route, mut position: Vec2) -> Option<Way> {
        let mut way = Way { stages: Vec::new(), rest: 0.0, goal: route.goal };
        for _ in 0..MOST_LEGS {
            position = self.walk(route.leg, position, &mut way)?;
            if matches!(route.goal, Goal::Area(_)) && self.router.flight_ahead(route.leg).is_none()
            {
                // An area may begin in the very doorway that leads to it.
                let onwards = self.router.direction(route.leg, 0.0, position);
                self.note_doorway(position, position + onwards * (ARRIVED + BEYOND), &mut way);
            }
            let Some(ahead) = self.router.flight_ahead(route.leg) else {
                way.goal = route.goal;
                if let Goal::Exit(exit) = route.goal {
                    way.stages.push((self.first_exit() + exit, std::mem::take(&mut way.rest)));
                }
                return Some(way);
            };
            let flight = self.router.flight_at(route.leg, 0.0, position).unwrap_or(ahead);
            let flight = &self.router.flights()[flight];
            let stair = &self.scenario.stairs[flight.stair()?];
            way.stages.push((self.first_stair() + flight.owner, way.rest));
            // The legs on both floors reach as far as a walked stair's seams.
            let stairway = self.router.geometry().stairway(flight.owner);
            let walked =
                stairway.filter(|own| own.is_walked()).map_or(0.0, |own| 2.0 * own.seam_depth());
            let speed = match flight.kind {
                FlightKind::Escalator => stair.escalator_speed as f32,
                _ => free_speed(stair_k(stair)),
            };
            way.rest = flight.length / speed - walked / free_speed(LEVEL_K);
            position = *flight.landing.first()?;
            route = self.router.route(self.traveller, route.goal, position)?;
        }
        None
    }

    /// Walks to the end of a leg, and returns where that is.
    fn walk(&self, leg: usize, mut position: Vec2, way: &mut Way) -> Option<Vec2> {
        let least = self.router.geometry().grid.cell_size.min(STRIDE / 8.0);
        let mut left = self.router.left_of_leg(leg, 0.0, position)?;
        let mut allowance = 2.0 * left;
        while left > ARRIVED && allowance > 0.0 {
            let stride = self.router.walls().nearest(position).distance.min(left / 2.0);
            let stride = stride.clamp(least, STRIDE);
            let next = position + self.router.direction(leg, 0.0, position) * stride;
            let Some(still_left) =
                self.router.left_of_leg(leg, 0.0, next).filter(|_| next != position)
            else {
                break;
            };
            way.rest += stride / free_speed(LEVEL_K);
            self.note_doorway(position, next, way);
            (position, left, allowance) = (next, still_left, allowance - stride);
        }
        way.rest += left / free_speed(LEVEL_K);
        Some(position)
    }

    fn note_doorway(&self, from: Vec2, to: Vec2, way: &mut Way) {
        let crossed = self.nearby.crossed(from, to).map(|doorway| doorway as usize);
        if let Some(doorway) =
            crossed.filter(|&own| way.stages.last().is_none_or(|last| last.0 != own))
        {
            way.stages.push((doorway, std::mem::take(&mut way.rest)));
        }
    }

    /// The ways to an exit by the nearest outlets of the room that holds a position. None takes less than `least`, s.
    pub fn ways_out_of_room(&mut self, position: Vec2, exits: &[Goal], least: f32) -> Vec<Way> {
        let Some(room) = self.room_at(position) else { return Vec::new() };
        if !self.outlets.contains_key(&room) {
            self.outlets.insert(room, self.outlets_of(room, exits));
        }
        let mut outlets = Vec::from_iter(&self.outlets[&room]);
        outlets.sort_by_key(|outlet| outlet.position.distance(position).to_bits());
        let way = |outlet: &Outlet| {
            let (mut way, straight) = (outlet.way.clone(), outlet.position.distance(position));
            way.stages[0].1 = (straight / free_speed(LEVEL_K)).max(least - way.seconds());
            way
        };
        outlets.into_iter().take(MOST_OUTLETS).map(way).collect()
    }

    fn room_at(&self, position: Vec2) -> Option<usize> {
        self.site.places().room_at(self.site.geometry().grid.index_at(position))
    }

    fn outlets_of(&self, room: usize, exits: &[Goal]) -> Vec<Outlet> {
        let doorways = &self.site.places().doorways;
        let is_of_room =
            |at: usize| doorways.get(at).is_some_and(|own| own.rooms.contains(&Some(room)));
        let through = |at: usize| {
            let doorway = &doorways[at];
            match doorway.region {
                Some((RegionKind::Exit, _)) => return None,
                Some((_, door)) if self.router.closures().shut_doors[door] => return None,
                _ => {}
            }
            let beyond =
                doorway.opening.sides(BEYOND)[usize::from(doorway.rooms[0] == Some(room))][0];
            let mut way = self.follow(*self.routes(beyond, exits).first()?, beyond)?;
            if way.stages.iter().any(|stage| is_of_room(stage.0)) {
                return None;
            }
            way.stages.insert(0, (at, 0.0));
            Some(Outlet { position: doorway.opening.middle(), way })
        };
        let mut outlets: Vec<_> =
            (0..doorways.len()).filter(|&at| is_of_room(at)).filter_map(through).collect();
        for exit in exits.iter().filter_map(|goal| goal.exit()) {
            for face in &self.router.doorways()[exit].faces {
                let position = face.ends[0].midpoint(face.ends[1]);
                if self.room_at(position - face.inwards * BEYOND) == Some(room) {
                    let stages = vec![(self.first_exit() + exit, 0.0)];
                    outlets.push(Outlet {
                        position,
                        way: Way { stages, rest: 0.0, goal: Goal::Exit(exit) },
                    });
                }
            }
        }
        outlets
    }
}
