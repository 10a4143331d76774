//! The floors cut into places, on which routes are cheap to work out again.

use std::collections::{BTreeMap, VecDeque};

use glam::Vec2;

use super::floor_fields::FloorFields;
use crate::geometry::{Geometry, Grid, Role};
use crate::picture::Patches;

pub const NOWHERE: u32 = u32::MAX;

/// A place is the part of a square where the largest body fits, or each part if walls divide it.
/// Places are numbered down the sheet, so those of one floor follow each other.
#[derive(Debug)]
pub struct Places {
    grid: Grid,
    /// Cells too near a wall belong to the nearest place.
    of_cell: Vec<u32>,
    /// The roomiest point of each place, m.
    pub centres: Vec<Vec2>,
    /// The share of its square that each place fills.
    pub fullness: Vec<f32>,
    /// For each leg, the places where it ends.
    pub arrivals: Vec<Vec<u32>>,
}

/// Where a place touches the one to its right, or the one below it.
#[derive(Debug, Clone, Copy)]
pub struct Portal {
    pub places: [u32; 2],
    pub is_downwards: bool,
    /// The share of the square's side that is open.
    pub opening: f32,
    /// The roomiest point of the opening, m.
    pub via: Vec2,
}

impl Places {
    /// `side` is that of the squares, in cells.
    pub(super) fn new(fields: &FloorFields, side: i32) -> (Self, Vec<Portal>) {
        let (geometry, walls) = (&*fields.geometry, &fields.walls);
        let (grid, largest) = (geometry.grid, fields.bodies.len() - 1);
        let body = &fields.bodies[largest];
        let square = |(index, &fits): (usize, &bool)| {
            if fits { grid.index(grid.cell(index) / side) as u32 } else { NOWHERE }
        };
        let squares: Vec<u32> = body.fits.iter().enumerate().map(square).collect();
        let Patches { list, of_pixel: of_cell } =
            Patches::find(&squares, grid.stride(), |square| square != NOWHERE);

        // Clearance beyond two radii is no better, and then the middle of the place decides.
        let roominess = |index: usize| {
            let patch = &list[of_cell[index] as usize];
            let off_middle = (grid.cell(index).as_vec2() + 0.5)
                .distance((patch.min + patch.max).as_vec2() / 2.0);
            walls.clearance(index).min(2.0 * body.radius) - 0.2 * off_middle * grid.cell_size
        };
        let mut centres = vec![(f32::MIN, Vec2::ZERO); list.len()];
        let mut portals = BTreeMap::new();
        let mut arrivals = vec![Vec::new(); fields.leg_count()];
        grid.for_each_index(|index| {
            if !body.fits[index] {
                return;
            }
            let (place, candidate) = (of_cell[index], (roominess(index), grid.centre(index)));
            keep_better(&mut centres[place as usize], candidate);
            for (next, is_downwards) in [(index + 1, false), (index + grid.stride(), true)] {
                if of_cell[next] != place && of_cell[next] != NOWHERE {
                    let key = ([place, of_cell[next]], is_downwards);
                    let (roomiest, cells) = portals.entry(key).or_insert((candidate, 0));
                    keep_better(roomiest, candidate);
                    *cells += 1;
                }
            }
            let to_exit =
                fields.thresholds.role(index).as_exit().map(|exit| fields.destination_of[exit]);
            let to_stairs = fields.stair_legs[geometry.floor_at(candidate.1)]
                .iter()
                .copied()
                .filter(|&leg| fields.is_end_of_leg(largest, leg, candidate.1));
            to_exit.into_iter().chain(to_stairs).for_each(|leg| arrivals[leg].push(place));
        });
        for (area, leg) in fields.areas.iter().zip(&fields.area_legs) {
            let Some(leg) = *leg else { continue };
            arrivals[leg].extend(
                area.indices().filter(|&index| body.fits[index]).map(|index| of_cell[index]),
            );
        }
        for places in &mut arrivals {
            places.sort_unstable();
            places.dedup();
        }
        let mut places = Self {
            grid,
            of_cell,
            centres: centres.into_iter().map(|(_, centre)| centre).collect(),
            fullness: list.iter().map(|patch| patch.pixels as f32 / (side * side) as f32).collect(),
            arrivals,
        };
        places.adopt_tight_cells(geometry);
        let portals = portals.into_iter().map(|((places, is_downwards), ((_, via), cells))| {
            Portal { places, is_downwards, opening: cells as f32 / side as f32, via }
        });
        (places, portals.collect())
    }

    fn adopt_tight_cells(&mut self, geometry: &Geometry) {
        let is_orphan = |places: &[u32], index: usize| {
            places[index] == NOWHERE && geometry.roles[index] != Role::WALL
        };
        let borders_one = |&index: &usize| {
            self.of_cell[index] != NOWHERE
                && self.grid.sides(index).into_iter().any(|side| is_orphan(&self.of_cell, side))
        };
        let mut frontier: VecDeque<usize> = self.grid.indices().filter(borders_one).collect();
        while let Some(index) = frontier.pop_front() {
            for side in self.grid.sides(index) {
                if is_orphan(&self.of_cell, side) {
                    self.of_cell[side] = self.of_cell[index];
                    frontier.push_back(side);
                }
            }
        }
    }

    pub fn count(&self) -> usize {
        self.centres.len()
    }

    /// The place at a position, or [`NOWHERE`].
    #[inline]
    pub fn raw_at(&self, position: Vec2) -> u32 {
        self.of_cell[self.grid.index_at(position)]
    }

    #[inline]
    pub fn at(&self, position: Vec2) -> Option<usize> {
        let place = self.raw_at(position);
        (place != NOWHERE).then_some(place as usize)
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.of_cell) + size_of_val(&*self.centres) + size_of_val(&*self.fullness)
    }
}

fn keep_better(best: &mut (f32, Vec2), candidate: (f32, Vec2)) {
    if candidate.0 > best.0 {
        *best = candidate;
    }
}
