//! The floor as a coarse network of places, on which routes are cheap to work out again.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, VecDeque};

use glam::Vec2;

use super::floor_fields::FloorFields;
use crate::geometry::{Geometry, Grid, Role, WallField};
use crate::picture::Patches;

/// The side of the squares that places are cut from, in body radii.
const BLOCK: f32 = 4.0;
/// A straight line serves a body if it is clear of walls by this share of the radius.
const LINE_CLEARANCE: f32 = 0.6;
pub const NOWHERE: u32 = u32::MAX;

/// The way from one place to a neighbouring one.
#[derive(Debug, Clone, Copy)]
pub struct Link {
    pub to: u32,
    /// m
    pub length: f32,
    /// A point that the way passes, m.
    via: Vec2,
}

/// A place is the part of a square where the largest body fits, or each part if walls divide it.
#[derive(Debug)]
pub struct Network {
    grid: Grid,
    radius: f32,
    /// Cells too near a wall belong to the nearest place.
    place_of_cell: Vec<u32>,
    /// The roomiest point of each place, m.
    pub centres: Vec<Vec2>,
    link_starts: Vec<u32>,
    links: Vec<Link>,
    /// For each leg, the places where it ends.
    arrivals: Vec<Vec<u32>>,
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
        let (geometry, walls) = (&*fields.geometry, &fields.walls);
        let (grid, largest) = (geometry.grid, fields.bodies.len() - 1);
        let body = &fields.bodies[largest];
        let side = ((BLOCK * body.radius / grid.cell_size).round() as i32).max(2);
        let block = |(index, &fits): (usize, &bool)| {
            if fits { grid.index(grid.cell(index) / side) as u32 } else { NOWHERE }
        };
        let blocks: Vec<u32> = body.fits.iter().enumerate().map(block).collect();
        let Patches { list, of_pixel: place_of_cell } =
            Patches::find(&blocks, grid.stride(), |block| block != NOWHERE);

        // Clearance beyond two radii is no better, and then the middle of the place decides.
        let roominess = |index: usize| {
            let patch = &list[place_of_cell[index] as usize];
            let off_middle = (grid.cell(index).as_vec2() + 0.5)
                .distance((patch.min + patch.max).as_vec2() / 2.0);
            walls.clearance(index).min(2.0 * body.radius) - 0.2 * off_middle * grid.cell_size
        };
        let mut centres = vec![(f32::MIN, Vec2::ZERO); list.len()];
        let mut portals = BTreeMap::new();
        let mut arrivals = vec![Vec::new(); fields.leg_count()];
        for index in grid.indices().filter(|&index| body.fits[index]) {
            let (place, candidate) = (place_of_cell[index], (roominess(index), grid.centre(index)));
            keep_better(&mut centres[place as usize], candidate);
            for other in [index + 1, index + grid.stride()].map(|side| place_of_cell[side]) {
                if other != place && other != NOWHERE {
                    keep_better(portals.entry((place, other)).or_insert(candidate), candidate);
                }
            }
            let to_exit =
                fields.thresholds.role(index).as_exit().map(|exit| fields.destination_of[exit]);
            let to_stairs = fields.stair_legs[geometry.floor_at(candidate.1)]
                .iter()
                .copied()
                .filter(|&leg| fields.is_end_of_leg(largest, leg, candidate.1));
            to_exit.into_iter().chain(to_stairs).for_each(|leg| arrivals[leg].push(place));
        }
        for places in &mut arrivals {
            places.sort_unstable();
            places.dedup();
        }
        let mut network = Self {
            grid,
            radius: body.radius,
            place_of_cell,
            centres: centres.into_iter().map(|(_, centre)| centre).collect(),
            link_starts: vec![0],
            links: Vec::new(),
            arrivals,
        };
        network.link(walls, portals.into_iter().map(|(pair, (_, via))| (pair, via)));
        network.adopt_tight_cells(geometry);
        network
    }

    /// Links places that touch, and those across a corner with a clear line between them.
    fn link(&mut self, walls: &WallField, portals: impl Iterator<Item = ((u32, u32), Vec2)>) {
        let mut touching = vec![BTreeMap::new(); self.centres.len()];
        for ((one, other), via) in portals {
            touching[one as usize].insert(other, via);
            touching[other as usize].insert(one, via);
        }
        for (place, &from) in self.centres.iter().enumerate() {
            let mut vias = touching[place].clone();
            let beyond = touching[place].keys().flat_map(|&other| touching[other as usize].keys());
            for &other in
                touching[place].keys().chain(beyond).filter(|&&other| other as usize != place)
            {
                let to = self.centres[other as usize];
                if from.distance(to) < 1.6 * BLOCK * self.radius && self.is_clear(walls, from, to) {
                    vias.insert(other, from.midpoint(to));
                }
            }
            let link = |(to, via): (u32, Vec2)| Link {
                to,
                via,
                length: from.distance(via) + via.distance(self.centres[to as usize]),
            };
            self.links.extend(vias.into_iter().map(link));
            self.link_starts.push(self.links.len() as u32);
        }
    }

    fn adopt_tight_cells(&mut self, geometry: &Geometry) {
        let is_orphan = |places: &[u32], index: usize| {
            places[index] == NOWHERE && geometry.roles[index] != Role::WALL
        };
        let borders_one = |&index: &usize| {
            self.place_of_cell[index] != NOWHERE
                && self
                    .grid
                    .sides(index)
                    .into_iter()
                    .any(|side| is_orphan(&self.place_of_cell, side))
        };
        let mut frontier: VecDeque<usize> = self.grid.indices().filter(borders_one).collect();
        while let Some(index) = frontier.pop_front() {
            for side in self.grid.sides(index) {
                if is_orphan(&self.place_of_cell, side) {
                    self.place_of_cell[side] = self.place_of_cell[index];
                    frontier.push_back(side);
                }
            }
        }
    }

    fn is_clear(&self, walls: &WallField, from: Vec2, to: Vec2) -> bool {
        walls.line_is_clear_by(from, to, LINE_CLEARANCE * self.radius)
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.place_of_cell) + size_of_val(&*self.centres) + size_of_val(&*self.links)
    }

    pub fn place_at(&self, position: Vec2) -> Option<usize> {
        Some(self.place_of_cell[self.grid.index_at(position)])
            .filter(|&place| place != NOWHERE)
            .map(|place| place as usize)
    }

    pub(super) fn links_from(&self, place: usize) -> &[Link] {
        &self.links[self.link_starts[place] as usize..self.link_starts[place + 1] as usize]
    }

    pub(super) fn frontier(&self) -> Frontier {
        Frontier(BinaryHeap::with_capacity(self.links.len() + self.centres.len()))
    }

    /// Paths that lead nowhere yet.
    pub(super) fn no_paths(&self) -> ShortestPaths {
        ShortestPaths {
            costs: vec![f32::INFINITY; self.centres.len()],
            next: vec![NOWHERE; self.centres.len()],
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
        for &place in &self.arrivals[leg] {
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
        let place = self.place_at(position)?;
        let after = |&place: &usize| {
            Some(paths.next[place]).filter(|&next| next != NOWHERE).map(|next| next as usize)
        };
        let next = after(&place)?;
        let via = self
            .links_from(place)
            .iter()
            .find(|link| link.to as usize == next)
            .map(|link| link.via);
        let ahead =
            std::iter::successors(Some(next), after).take(3).map(|place| self.centres[place]);
        let in_view = ahead.take_while(|&centre| self.is_clear(walls, position, centre)).last();
        let aim = in_view
            .or(via.filter(|via| via.distance(position) > self.radius))
            .unwrap_or(self.centres[next]);
        (aim - position).try_normalize()
    }
}

fn keep_better(best: &mut (f32, Vec2), candidate: (f32, Vec2)) {
    if candidate.0 > best.0 {
        *best = candidate;
    }
}
