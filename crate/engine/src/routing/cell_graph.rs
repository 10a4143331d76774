//! The floor as the automaton's cells, without losing a thin wall or a door.
//!
//! A cell is the part of a square where a body fits. A square that a wall or an exit's edge
//! divides has a cell for each part, and two cells are joined only where a body can pass.

use std::collections::{BTreeMap, VecDeque};

use glam::{IVec2, Vec2};

use super::NOWHERE;
use super::floor_fields::FloorFields;
use crate::geometry::{Geometry, Grid};
use crate::picture::Patches;

/// The move from one cell to another.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Edge {
    pub to: u32,
    /// Left, right, up or down, from 0. Flipping the last bit gives the opposite.
    pub side: u8,
    /// The largest body size that can make it.
    body: u8,
}

/// How many moves each cell is from the end of one leg, for one body size.
#[derive(Debug)]
pub struct StaticFloorField {
    body: u8,
    /// [`NOWHERE`] where there is no way.
    pub levels: Vec<u32>,
    /// The cells with a way, lowest first.
    pub order: Vec<u32>,
}

#[derive(Debug)]
pub struct CellGraph {
    grid: Grid,
    /// The side of a square, m.
    side: f32,
    of_pixel: Vec<u32>,
    /// Where each cell's person stands, m.
    pub centres: Vec<Vec2>,
    edge_starts: Vec<u32>,
    edges: Vec<Edge>,
    /// For each body size in turn, one for each leg.
    pub static_fields: Vec<StaticFloorField>,
}

/// For each pair of cells, the side of the first that they meet on, and the largest body size.
type Contacts = BTreeMap<(u32, u32), (u8, u8)>;

impl CellGraph {
    pub(super) fn new(side: f32, fields: &FloorFields) -> Self {
        let geometry = &*fields.geometry;
        let (grid, bodies, thresholds) = (geometry.grid, &fields.bodies, &fields.thresholds);
        let is_at_stair = |centre: Vec2| {
            fields.stair_legs[geometry.floor_at(centre)]
                .iter()
                .any(|&leg| fields.is_end_of_leg(0, leg, centre))
        };
        let square = |index: usize| (grid.centre(index) / side).as_u16vec2();
        let key = |index: usize| {
            bodies[0].fits[index].then(|| {
                (
                    square(index),
                    thresholds.role(index).as_exit().map(|exit| exit as u16),
                    is_at_stair(grid.centre(index)),
                )
            })
        };
        let keys: Vec<_> = (0..grid.cell_count()).map(key).collect();
        let Patches { list, of_pixel } = Patches::find(&keys, grid.stride(), |key| key.is_some());
        let mut middles = vec![(f32::INFINITY, Vec2::ZERO); list.len()];
        let mut contacts = Contacts::new();
        let largest = |index: usize| {
            bodies.iter().rposition(|body| body.fits[index]).unwrap_or_default() as u8
        };
        for index in grid.indices().filter(|&index| of_pixel[index] != NOWHERE) {
            let (cell, centre) = (of_pixel[index], grid.centre(index));
            // The nudge settles ties the same way in every square.
            let off_middle =
                centre.distance((square(index).as_vec2() + 0.5) * side + 0.01 * grid.cell_size);
            if off_middle < middles[cell as usize].0 {
                middles[cell as usize] = (off_middle, centre);
            }
            for (side, other) in [(1, index + 1), (3, index + grid.stride())] {
                if ![cell, NOWHERE].contains(&of_pixel[other]) {
                    join(
                        &mut contacts,
                        [cell, of_pixel[other]],
                        side,
                        largest(index).min(largest(other)),
                    );
                }
            }
        }
        let centres = middles.into_iter().map(|(_, centre)| centre).collect();
        let mut cells = Self {
            grid,
            side,
            of_pixel,
            centres,
            edge_starts: Vec::new(),
            edges: Vec::new(),
            static_fields: Vec::new(),
        };
        let contacts = cells.round_corners(geometry, contacts);
        cells.list_edges(&contacts);
        let static_field = |(body, leg): (usize, usize)| {
            cells.static_field(body as u8, |centre| fields.is_end_of_leg(body, leg, centre))
        };
        let static_fields = (0..bodies.len())
            .flat_map(|body| (0..fields.leg_count()).map(move |leg| (body, leg)))
            .map(static_field)
            .collect();
        Self { static_fields, ..cells }
    }

    /// Puts further cells between two whose straight line would cut a wall.
    fn round_corners(&mut self, geometry: &Geometry, contacts: Contacts) -> Contacts {
        let is_clear =
            |a: Vec2, b: Vec2| !geometry.wall_between(a, b) && !geometry.wall_between(b, a);
        let (mut rounded, mut waypoints) = (Contacts::new(), BTreeMap::new());
        for ((mut from, to), (side, body)) in contacts {
            if !is_clear(self.centres[from as usize], self.centres[to as usize]) {
                let path = self.path(from, to);
                let mut rest = &path[1..];
                while !is_clear(self.centres[from as usize], self.centres[to as usize]) {
                    let seen = rest
                        .iter()
                        .rposition(|&index| {
                            is_clear(self.centres[from as usize], self.grid.centre(index))
                        })
                        .unwrap_or_default();
                    let next = *waypoints.entry(rest[seen]).or_insert_with(|| {
                        self.centres.push(self.grid.centre(rest[seen]));
                        self.centres.len() as u32 - 1
                    });
                    join(&mut rounded, [from, next], side, body);
                    (from, rest) = (next, &rest[seen + 1..]);
                }
            }
            join(&mut rounded, [from, to], side, body);
        }
        waypoints.into_iter().for_each(|(index, cell)| self.of_pixel[index] = cell);
        rounded
    }

    /// The pixels from the centre of one cell to that of another that it touches.
    fn path(&self, from: u32, to: u32) -> Vec<usize> {
        let [start, end] = [from, to].map(|cell| self.grid.index_at(self.centres[cell as usize]));
        let (mut onwards, mut frontier) = (BTreeMap::from([(end, None)]), VecDeque::from([end]));
        while let Some(index) = frontier.pop_front() {
            for side in self.grid.sides(index) {
                if [from, to].contains(&self.of_pixel[side]) && !onwards.contains_key(&side) {
                    onwards.insert(side, Some(index));
                    frontier.push_back(side);
                }
            }
        }
        std::iter::successors(Some(start), |index| onwards[index]).collect()
    }

    fn list_edges(&mut self, contacts: &Contacts) {
        let both_ways = |(&(from, to), &(side, body)): (&(u32, u32), &(u8, u8))| {
            [(from, Edge { to, side, body }), (to, Edge { to: from, side: side ^ 1, body })]
        };
        let mut edges: Vec<(u32, Edge)> = contacts.iter().flat_map(both_ways).collect();
        edges.sort_by_key(|(from, _)| *from);
        self.edge_starts = (0..=self.centres.len() as u32)
            .map(|cell| edges.partition_point(|(from, _)| *from < cell) as u32)
            .collect();
        self.edges = edges.into_iter().map(|(_, edge)| edge).collect();
    }

    fn static_field(&self, body: u8, is_goal: impl Fn(Vec2) -> bool) -> StaticFloorField {
        let levels: Vec<u32> =
            self.centres.iter().map(|&centre| if is_goal(centre) { 0 } else { NOWHERE }).collect();
        let order =
            (0..).zip(&levels).filter(|(_, level)| **level == 0).map(|(cell, _)| cell).collect();
        let (mut static_field, mut done) = (StaticFloorField { body, levels, order }, 0);
        while let Some(&cell) = static_field.order.get(done) {
            for edge in self.edges_from(cell).iter().filter(|edge| edge.body >= body) {
                if static_field.levels[edge.to as usize] == NOWHERE {
                    static_field.levels[edge.to as usize] = static_field.levels[cell as usize] + 1;
                    static_field.order.push(edge.to);
                }
            }
            done += 1;
        }
        static_field
    }

    pub(super) fn bytes(&self) -> usize {
        let for_each_cell =
            size_of::<Vec2>() + size_of::<u32>() * (1 + 2 * self.static_fields.len());
        size_of_val(&*self.of_pixel)
            + size_of_val(&*self.edges)
            + self.centres.len() * for_each_cell
    }

    #[inline]
    pub fn edges_from(&self, cell: u32) -> &[Edge] {
        &self.edges
            [self.edge_starts[cell as usize] as usize..self.edge_starts[cell as usize + 1] as usize]
    }

    /// The cell of a person, or the nearest in sight of any other position.
    pub fn nearest(&self, geometry: &Geometry, position: Vec2) -> Option<usize> {
        let cell_at = |position: Vec2| {
            Some(self.of_pixel[self.grid.index_at(position)])
                .filter(|&cell| cell != NOWHERE)
                .map(|cell| cell as usize)
        };
        cell_at(position).or_else(|| {
            let reach = (2.0 * self.side / self.grid.cell_size) as i32 + 1;
            let around = (-reach..=reach).flat_map(|y| {
                (-reach..=reach)
                    .map(move |x| position + IVec2::new(x, y).as_vec2() * self.grid.cell_size)
            });
            let seen = around.filter(|&point| {
                cell_at(point).is_some() && !geometry.wall_between(position, point)
            });
            cell_at(seen.min_by(|a, b| a.distance(position).total_cmp(&b.distance(position)))?)
        })
    }
}

impl StaticFloorField {
    /// The edges from a cell that this body can pass, each with how many levels it climbs.
    #[inline]
    pub fn edges<'a>(
        &'a self,
        cells: &'a CellGraph,
        cell: u32,
    ) -> impl Iterator<Item = (Edge, i32)> + 'a {
        let level = self.levels[cell as usize];
        let possible = cells.edges_from(cell).iter().filter(|edge| edge.body >= self.body);
        possible.map(move |&edge| (edge, self.levels[edge.to as usize].wrapping_sub(level) as i32))
    }
}

fn join(contacts: &mut Contacts, [from, to]: [u32; 2], side: u8, body: u8) {
    let (pair, side) = if from < to { ((from, to), side) } else { ((to, from), side ^ 1) };
    let contact = contacts.entry(pair).or_insert((side, body));
    contact.1 = contact.1.max(body);
}
