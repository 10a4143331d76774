//! Ways to any point of one's own floor. They are searched on the mesh when they are needed, since a
//! distance field for each cabin and each place to stand would cost too much.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::Vec2;

use super::Router;
use crate::geometry::Role;

/// People look along so many points of their path for one that they can walk straight to.
const POINTS_AHEAD: usize = 24;
/// A point nearer than this gives no direction, m.
const TOO_NEAR: f32 = 0.15;

impl Router {
    /// The point that a body heads for on its way to another of its floor, and about the length of that
    /// way, m. `None` if the mesh, which is that of the largest body, shows none.
    pub(crate) fn waypoint(&self, radius: f32, from: Vec2, to: Vec2) -> Option<(Vec2, f32)> {
        if self.is_straight_walk(radius, from, to) {
            return Some((to, from.distance(to)));
        }
        let (path, length) = self.path_on_mesh(from, to)?;
        let mut ahead = path.into_iter().take(POINTS_AHEAD).rev();
        let point = ahead.find(|&point| {
            point.distance(from) > TOO_NEAR && self.is_straight_walk(radius, from, point)
        })?;
        Some((point, length))
    }

    /// Whether a body fits all along a line. Its ends may lie nearer to a wall.
    pub(crate) fn is_straight_walk(&self, radius: f32, from: Vec2, to: Vec2) -> bool {
        let (geometry, fits) = (self.geometry(), self.fits(self.body_size(radius)));
        let is_at_an_end = |index: usize| {
            [from, to].iter().any(|end| geometry.grid.centre(index).distance(*end) < radius)
        };
        !geometry.grid.any_on_line(from, to, |index| {
            !fits[index] && (geometry.roles[index] == Role::WALL || !is_at_an_end(index))
        })
    }

    /// The points of the shortest path through the places, and its length, m, by A* (Hart and others 1968).
    fn path_on_mesh(&self, from: Vec2, to: Vec2) -> Option<(Vec<Vec2>, f32)> {
        let mesh = self.mesh();
        let floor = &mesh.floors[self.geometry().floor_at(to)];
        let centres = &mesh.places.centres[floor.places.clone()];
        let place_at = |point: Vec2| {
            mesh.places
                .at(point)?
                .checked_sub(floor.places.start)
                .filter(|&place| place < centres.len())
        };
        // The search runs backwards, so that each place learns where to go on to.
        let (start, end) = (place_at(from)?, place_at(to)?);
        let mut lengths = vec![f32::INFINITY; centres.len()];
        let mut onwards = vec![(end, to); centres.len()];
        let estimate =
            |place: usize, length: f32| (length + centres[place].distance(from)).to_bits();
        lengths[end] = 0.0;
        let mut frontier = BinaryHeap::from([Reverse((estimate(end, 0.0), end))]);
        loop {
            let Reverse((bits, place)) = frontier.pop()?;
            if place == start {
                break;
            }
            if bits > estimate(place, lengths[place]) {
                continue;
            }
            for (other, via) in floor.ways(place) {
                let length = lengths[place] + centres[place].distance(centres[other]);
                if length < lengths[other] {
                    (lengths[other], onwards[other]) = (length, (place, via));
                    frontier.push(Reverse((estimate(other, length), other)));
                }
            }
        }
        let places =
            std::iter::successors(Some(start), |&place| (place != end).then(|| onwards[place].0));
        Some((
            places.flat_map(|place| [centres[place], onwards[place].1]).collect(),
            lengths[start],
        ))
    }
}
