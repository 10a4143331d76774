//! The ways through the network of rooms and doorways, with SFPE's speeds.

use std::collections::BTreeMap;

use glam::Vec2;

use super::{LEVEL_K, free_speed, stair_k};
use crate::geometry::FlightKind;
use crate::record::nearby::Nearby;
use crate::routing::{Goal, Route, Router, Traveller};
use crate::scenario::{RegionKind, Scenario};
use crate::simulation::Site;

/// A straight walk is looked at in strides of this long, m.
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
    nearby: &'a [Nearby; 2],
    traveller: Traveller,
    /// By room, once it has been asked for.
    outlets: BTreeMap<usize, Vec<Outlet>>,
}

impl<'a> Network<'a> {
    pub fn new(
        scenario: &'a Scenario,
        site: &'a Site,
        router: &'a Router,
        nearby: &'a [Nearby; 2],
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
            let path = self.router.path_along(route.leg, position)?;
            self.walk(&path, &mut way);
            // Its last points lie beyond the end.
            position = path[path.len() - 4];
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

    /// Adds the walk along a path, and the doorways and narrowings on it.
    fn walk(&self, path: &[Vec2], way: &mut Way) {
        for ends in path.windows(2) {
            way.rest += ends[0].distance(ends[1]) / free_speed(LEVEL_K);
            for passage in self.nearby.iter().filter_map(|nearby| nearby.crossed(ends[0], ends[1]))
            {
                if way.stages.iter().rev().take(2).all(|stage| stage.0 != passage as usize) {
                    way.stages.push((passage as usize, std::mem::take(&mut way.rest)));
                }
            }
        }
    }

    /// The ways to an exit by the nearest outlets of the room that holds a position, as far as they are in plain sight.
    pub fn ways_out_of_room(&mut self, position: Vec2, exits: &[Goal]) -> Vec<Way> {
        let Some(room) = self.room_at(position) else { return Vec::new() };
        if !self.outlets.contains_key(&room) {
            self.outlets.insert(room, self.outlets_of(room, exits));
        }
        let mut outlets = Vec::from_iter(&self.outlets[&room]);
        outlets.sort_by_key(|outlet| outlet.position.distance(position).to_bits());
        let is_in_sight =
            |outlet: &&Outlet| !self.router.geometry().wall_between(position, outlet.position);
        let way = |outlet: &Outlet| {
            let strides = (outlet.position.distance(position) / STRIDE) as u32 + 1;
            let path = Vec::from_iter(
                (0..=strides)
                    .map(|gone| position.lerp(outlet.position, gone as f32 / strides as f32)),
            );
            let mut way = Way { stages: Vec::new(), rest: 0.0, goal: outlet.way.goal };
            self.walk(&path, &mut way);
            if way.stages.last().is_none_or(|last| last.0 != outlet.way.stages[0].0) {
                way.stages.push((outlet.way.stages[0].0, way.rest));
            }
            way.stages.extend(&outlet.way.stages[1..]);
            Way { rest: outlet.way.rest, ..way }
        };
        outlets.into_iter().take(MOST_OUTLETS).filter(is_in_sight).map(way).collect()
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
                        position: position - face.inwards * (BEYOND / 2.0),
                        way: Way { stages, rest: 0.0, goal: Goal::Exit(exit) },
                    });
                }
            }
        }
        outlets
    }
}
