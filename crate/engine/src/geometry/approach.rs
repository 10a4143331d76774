//! The floor that people cross on their way to each exit, and how narrow it gets.

use super::eikonal;
use crate::geometry::{Geometry, Role};
use crate::scenario::RegionKind;

/// Widths are measured across bands about this deep, m.
const BAND: f32 = 0.2;
const NO_BAND: u32 = u32::MAX;

/// The floor that people cross on their way to each exit. An exit may be painted wider than its
/// door, or well beyond it. So the floor nearest to each is cut into bands by walking distance, and
/// only the parts that lie between it and people count.
pub struct Approach {
    /// For each cell, whether it lies between an exit and the people who use that exit.
    pub is_crossed: Vec<bool>,
    /// For each exit, the shortest band of the nearer half, m.
    pub widths: Vec<f32>,
}

impl Approach {
    /// `inside` marks the cells that people can reach.
    pub fn new(geometry: &Geometry, inside: &[bool], exits: usize) -> Self {
        let grid = geometry.grid;
        let slowness: Vec<f32> =
            inside.iter().map(|&inside| if inside { 1.0 } else { f32::INFINITY }).collect();
        let goals = grid
            .indices()
            .filter_map(|index| Some((index, geometry.roles[index].as_exit()? as u16)));
        let travel = eikonal::solve(grid, &slowness, goals);
        let depth = (BAND * grid.unit / grid.cell_size).round().max(2.0);
        let band = |(&cost, &inside): (&f32, &bool)| {
            if inside && cost.is_finite() { ((cost - 0.5) / depth) as u32 } else { NO_BAND }
        };
        let bands: Vec<u32> = travel.costs.iter().zip(inside).map(band).collect();
        let is_crossed = crossed(geometry, &bands, &travel.goals, exits);

        let mut cells = vec![Vec::<u32>::new(); exits];
        for index in grid.indices().filter(|&index| is_crossed[index]) {
            let (cells, band) =
                (&mut cells[usize::from(travel.goals[index])], bands[index] as usize);
            cells.resize(cells.len().max(band + 1), 0);
            cells[band] += 1;
        }
        let width = |cells: Vec<u32>| (narrowest(&cells) as f32 / depth).max(1.0) * grid.cell_size;
        Self { is_crossed, widths: cells.into_iter().map(width).collect() }
    }
}

/// The fewest cells in any band of the nearer half.
fn narrowest(cells: &[u32]) -> u32 {
    let (total, mut passed) = (cells.iter().sum::<u32>(), 0);
    let is_in_nearer_half = |&&own: &&u32| {
        passed += own;
        2 * (passed - own) < total
    };
    cells.iter().take_while(is_in_nearer_half).copied().min().unwrap_or_default()
}

/// The cells that are reached from a zone or a stair without first coming nearer to their exit,
/// which the yard behind an exit is not. For an exit that is nobody's nearest, all of its cells.
fn crossed(geometry: &Geometry, bands: &[u32], goals: &[u16], exits: usize) -> Vec<bool> {
    let is_source =
        |role: Role| matches!(role.region(), Some((RegionKind::Zone | RegionKind::Stair, _)));
    let banded = || geometry.grid.indices().filter(|&index| bands[index] != NO_BAND);
    let furthest = banded().map(|index| bands[index] as usize).max().unwrap_or_default();
    // By the nearest band that the way to it has touched.
    let mut waiting = vec![Vec::<usize>::new(); furthest + 1];
    let (mut is_found, mut has_source) = (vec![false; bands.len()], vec![false; exits]);
    for index in banded().filter(|&index| is_source(geometry.roles[index])) {
        (is_found[index], has_source[usize::from(goals[index])]) = (true, true);
        waiting[bands[index] as usize].push(index);
    }
    let mut is_crossed = vec![false; bands.len()];
    for level in (0..=furthest).rev() {
        while let Some(index) = waiting[level].pop() {
            is_crossed[index] = bands[index] as usize == level;
            for side in geometry.grid.sides(index) {
                if !is_found[side] && bands[side] != NO_BAND && goals[side] == goals[index] {
                    is_found[side] = true;
                    waiting[level.min(bands[side] as usize)].push(side);
                }
            }
        }
    }
    banded().for_each(|index| is_crossed[index] |= !has_source[usize::from(goals[index])]);
    is_crossed
}
