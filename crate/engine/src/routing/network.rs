//! Straight links between places, on which the published models find their detours.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use glam::Vec2;

use super::floor_fields::FloorFields;
use super::places::{NOWHERE, Places, Portal};
use crate::geometry::WallField;

/// The side of the squares that places are cut from, in body radii.
const BLOCK: f32 = 4.0;
/// A straight line serves a body if it is clear of walls by this share of the radius.
const LINE_CLEARANCE: f32 = 0.6;

/// The way from one place to a neighbouring one.
#[derive(Debug, Clone, Copy)]
pub struct Link {
    pub to: u32,
    /// m
    pub length: f32,
    /// A point that the way passes, m.
    via: Vec2,
}

#[derive(Debug)]
pub struct Network {
    pub places: Places,
    /// The radius of the largest body, m.
    radius: f32,
    link_starts: Vec<u32>,
    links: Vec<Link>,
}

/// The cheapest paths from every place to the end of one leg.
#[derive(Debug, Clone)]
pub struct ShortestPaths {
    /// Metres of free walking that would take as long; infinite where there is no way.
    pub costs: Vec<f32>,
    /// The place to go on to, or [`NOWHERE`] at the exit.
    pub next: Vec<u32>,
}

/// The room that a search needs, kept so that searching allocates nothing.
#[derive(Debug, Clone)]
pub struct Frontier(BinaryHeap<Reverse<(u32, u32)>>);

impl Network {
    pub(super) fn new(fields: &FloorFields) -> Self {
        let radius = fields.bodies[fields.bodies.len() - 1].radius;
        let side = ((BLOCK * radius / fields.geometry.grid.cell_size).round() as i32).max(2);
        let (places, portals) = Places::new(fields, side);
        let mut network = Self { places, radius, link_starts: vec![0], links: Vec::new() };
        network.link(&fields.walls, &portals);
        network
    }

    /// Links places that touch, and those across a corner with a clear line between them.
    fn link(&mut self, walls: &WallField, portals: &[Portal]) {
        let mut touching = vec![BTreeMap::new(); self.places.count()];
        for &Portal { places: [one, other], via, .. } in portals {
            touching[one as usize].insert(other, via);
            touching[other as usize].insert(one, via);
        }
        for (place, &from) in self.places.centres.iter().enumerate() {
            let mut vias = touching[place].clone();
            let beyond = touching[place].keys().flat_map(|&other| touching[other as usize].keys());
            for &other in
                touching[place].keys().chain(beyond).filter(|&&other| other as usize != place)
            {
                let to = self.places.centres[other as usize];
                if from.distance(to) < 1.6 * BLOCK * self.radius && self.is_clear(walls, from, to) {
                    vias.insert(other, from.midpoint(to));
                }
            }
            let link = |(to, via): (u32, Vec2)| Link {
                to,
                via,
                length: from.distance(via) + via.distance(self.places.centres[to as usize]),
            };
            self.links.extend(vias.into_iter().map(link));
            self.link_starts.push(self.links.len() as u32);
        }
    }

    fn is_clear(&self, walls: &WallField, from: Vec2, to: Vec2) -> bool {
        walls.line_is_clear_by(from, to, LINE_CLEARANCE * self.radius)
    }

    pub(super) fn bytes(&self) -> usize {
        self.places.bytes() + size_of_val(&*self.links)
    }

    pub(super) fn links_from(&self, place: usize) -> &[Link] {
        &self.links[self.link_starts[place] as usize..self.link_starts[place + 1] as usize]
    }

    pub(super) fn frontier(&self) -> Frontier {
        Frontier(BinaryHeap::with_capacity(self.links.len() + self.places.count()))
    }

    /// Paths that lead nowhere yet.
    pub(super) fn no_paths(&self) -> ShortestPaths {
        ShortestPaths {
            costs: vec![f32::INFINITY; self.places.count()],
            next: vec![NOWHERE; self.places.count()],
        }
    }

    /// Dijkstra's search from the end of a leg. `slowness` multiplies lengths in each place.
    pub(super) fn search(
        &self,
        leg: usize,
        slowness: &[f32],
        frontier: &mut Frontier,
        paths: &mut ShortestPaths,
    ) {
        paths.costs.fill(f32::INFINITY);
        paths.next.fill(NOWHERE);
        for &place in &self.places.arrivals[leg] {
            paths.costs[place as usize] = 0.0;
            frontier.0.push(Reverse((0, place)));
        }
        while let Some(Reverse((bits, from))) = frontier.0.pop() {
            let (cost, place) = (f32::from_bits(bits), from as usize);
            if cost > paths.costs[place] {
                continue;
            }
            for link in self.links_from(place) {
                let other = link.to as usize;
                let through = cost + link.length * (slowness[place] + slowness[other]) / 2.0;
                if through < paths.costs[other] {
                    (paths.costs[other], paths.next[other]) = (through, from);
                    frontier.0.push(Reverse((through.to_bits(), link.to)));
                }
            }
        }
    }

    /// The unit direction in which to follow `paths`; `None` at their end, or off them.
    pub(super) fn direction(
        &self,
        walls: &WallField,
        paths: &ShortestPaths,
        position: Vec2,
    ) -> Option<Vec2> {
        let place = self.places.at(position)?;
        let after = |&place: &usize| {
            Some(paths.next[place]).filter(|&next| next != NOWHERE).map(|next| next as usize)
        };
        let next = after(&place)?;
        let via = self
            .links_from(place)
            .iter()
            .find(|link| link.to as usize == next)
            .map(|link| link.via);
        let ahead = std::iter::successors(Some(next), after)
            .take(3)
            .map(|place| self.places.centres[place]);
        let in_view = ahead.take_while(|&centre| self.is_clear(walls, position, centre)).last();
        let aim = in_view
            .or(via.filter(|via| via.distance(position) > self.radius))
            .unwrap_or(self.places.centres[next]);
        (aim - position).try_normalize()
    }
}
