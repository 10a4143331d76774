//! Where people come into an area, found by following the shortest routes to it.

use std::collections::BTreeSet;

use glam::Vec2;

use crate::routing::{Goal, Router, Traveller};

/// Routes are followed in steps of this length, m, and for at most so many.
const STRIDE: f32 = 0.2;
const MOST_STRIDES: usize = 3000;

#[derive(Debug, Default)]
pub struct Approaches {
    /// The points where the routes come in, and the origins that lie within the area, m.
    pub entries: Vec<Vec2>,
    pub within: Vec<Vec2>,
    /// The exits that the routes lead over.
    pub exits_crossed: BTreeSet<usize>,
}

impl Approaches {
    /// Follows the routes from the origins on the area's floor, and from every landing there if any origin is not.
    pub fn trace(area: usize, origins: &[Vec2], open: &Router) -> Self {
        let (cells, geometry) = (&open.areas()[area], open.geometry());
        let is_on_floor = |point: &Vec2| geometry.floor_at(*point) == cells.floor;
        let come_by_stairs = !origins.iter().all(is_on_floor);
        let landings =
            open.flights().iter().filter(|_| come_by_stairs).map(|flight| flight.landing[0]);
        let (within, outside): (Vec<Vec2>, Vec<Vec2>) =
            origins.iter().partition(|&&origin| cells.contains(geometry, origin));
        let mut approaches = Self { within, ..Self::default() };
        outside
            .into_iter()
            .chain(landings)
            .filter(is_on_floor)
            .for_each(|start| approaches.follow(area, start, open));
        approaches
    }

    fn follow(&mut self, area: usize, mut point: Vec2, open: &Router) {
        let route = open.route(Traveller::on_foot(0.0), Goal::Area(area), point);
        let Some(leg) = route.map(|route| route.leg).filter(|&leg| !open.leads_to_stair(leg))
        else {
            return;
        };
        let (geometry, length) = (open.geometry(), STRIDE * open.geometry().grid.unit);
        for _ in 0..MOST_STRIDES {
            if open.areas()[area].contains(geometry, point) {
                let is_new = self.entries.iter().all(|known| known.distance(point) > 2.0 * length);
                return self.entries.extend(is_new.then_some(point));
            }
            let stride = open.direction(leg, 0.0, point) * length;
            point += stride;
            self.exits_crossed.extend(open.thresholds().exit_reached(point, stride));
        }
    }
}
