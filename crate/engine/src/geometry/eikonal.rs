//! Travel cost to a set of cells, by fast sweeping (Zhao 2005).
//!
//! Whole-floor sweeps need another pass for every bend of the longest route. Here the sweeps run
//! in small tiles, cheapest tile first (after Chacon and Vladimirsky 2012), and only over cells
//! whose neighbours changed, so the work grows in step with the area.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::geometry::Grid;

const TILE: usize = 16;
/// An improvement below this many cells is not worth passing on.
const CONVERGED: f32 = 1e-3;

/// The solution of |∇cost| = slowness.
pub struct TravelCosts {
    /// The travel cost from each cell, in cell lengths; infinite where there is no way.
    pub costs: Vec<f32>,
    /// The label of the goal that each cell's way leads to.
    pub goals: Vec<u16>,
}

/// `goals` gives the index and label of each cell where the cost is zero.
pub fn solve(
    grid: Grid,
    slowness: &[f32],
    goals: impl Iterator<Item = (usize, u16)>,
) -> TravelCosts {
    let tile_columns = grid.stride().div_ceil(TILE);
    let mut solver = Solver {
        grid,
        slowness,
        found: TravelCosts {
            costs: vec![f32::INFINITY; grid.cell_count()],
            goals: vec![0; grid.cell_count()],
        },
        stale: vec![[0; TILE]; tile_columns * (grid.height + 2).div_ceil(TILE)],
        tile_columns,
        queue: BinaryHeap::new(),
        current_tile: usize::MAX,
    };
    for (index, label) in goals {
        let cell = grid.cell(index);
        solver.improve(cell.x as usize, cell.y as usize, 0.0, label);
    }
    while let Some(Reverse((_, tile))) = solver.queue.pop() {
        solver.relax_tile(tile);
    }
    solver.found
}

struct Solver<'a> {
    grid: Grid,
    slowness: &'a [f32],
    found: TravelCosts,
    /// For each row of each tile, a bit for every cell that needs another look.
    stale: Vec<[u16; TILE]>,
    tile_columns: usize,
    /// Tiles with stale cells, by the bits of the cost that made them so.
    queue: BinaryHeap<Reverse<(u32, usize)>>,
    current_tile: usize,
}

impl Solver<'_> {
    #[inline(never)]
    fn relax_tile(&mut self, tile: usize) {
        self.current_tile = tile;
        let (left, top) = (tile % self.tile_columns * TILE, tile / self.tile_columns * TILE);
        for (rightwards, downwards) in
            [(true, true), (false, true), (false, false), (true, false)].into_iter().cycle()
        {
            if self.stale[tile] == [0; TILE] {
                return;
            }
            for row in (0..TILE).map(|row| if downwards { row } else { TILE - 1 - row }) {
                let mut ahead = u16::MAX;
                while let cells @ 1.. = self.stale[tile][row] & ahead {
                    let column = if rightwards { cells.trailing_zeros() } else { cells.ilog2() };
                    let bit = 1_u16 << column;
                    ahead = if rightwards { !(bit | (bit - 1)) } else { bit - 1 };
                    self.stale[tile][row] &= !bit;
                    self.relax(left + column as usize, top + row);
                }
            }
        }
    }

    /// Godunov's upwind update.
    #[inline]
    fn relax(&mut self, column: usize, row: usize) {
        let index = row * self.grid.stride() + column;
        let costs = &self.found.costs;
        let [left, right, up, down] = self.grid.sides(index);
        let cheaper = |a: usize, b: usize| if costs[b] < costs[a] { b } else { a };
        let (across, along) = (cheaper(left, right), cheaper(up, down));
        let upwind = cheaper(across, along);
        let (step, difference) = (self.slowness[index], (costs[across] - costs[along]).abs());
        let cost = if difference < step {
            costs[upwind]
                + (difference + (2.0 * step * step - difference * difference).sqrt()) / 2.0
        } else {
            costs[upwind] + step
        };
        if cost < costs[index] - CONVERGED {
            self.improve(column, row, cost, self.found.goals[upwind]);
        }
    }

    #[inline(always)]
    fn improve(&mut self, column: usize, row: usize, cost: f32, goal: u16) {
        let stride = self.grid.stride();
        self.found.costs[row * stride + column] = cost;
        self.found.goals[row * stride + column] = goal;
        for (column, row) in
            [(column - 1, row), (column + 1, row), (column, row - 1), (column, row + 1)]
        {
            let index = row * stride + column;
            if self.found.costs[index] <= cost || self.slowness[index].is_infinite() {
                continue;
            }
            let tile = row / TILE * self.tile_columns + column / TILE;
            if tile != self.current_tile && self.stale[tile] == [0; TILE] {
                self.queue.push(Reverse((cost.to_bits(), tile)));
            }
            self.stale[tile][row % TILE] |= 1 << (column % TILE);
        }
    }
}

#[cfg(test)]
mod tests {
    use glam::IVec2;

    use super::*;

    fn open_floor(grid: Grid) -> Vec<f32> {
        let mut slowness = vec![f32::INFINITY; grid.cell_count()];
        grid.indices().for_each(|index| slowness[index] = 1.0);
        slowness
    }

    #[test]
    fn costs_in_the_open_are_straight_line_distances() {
        let grid = Grid::over_pixels(200, 200, 1.0, 1);
        let goal = IVec2::new(70, 90);
        let found = solve(grid, &open_floor(grid), [(grid.index(goal), 0)].into_iter());
        for index in grid.indices() {
            let straight = (grid.cell(index) - goal).as_vec2().length();
            assert!((-0.01..1.6).contains(&(found.costs[index] - straight)), "{straight}");
        }
    }

    #[test]
    fn a_winding_corridor_costs_its_length() {
        let grid = Grid::over_pixels(50, 41, 1.0, 1);
        let mut slowness = open_floor(grid);
        for row in (2..41).step_by(2) {
            let opening = if row % 4 == 2 { 50 } else { 1 };
            for column in (1..=50).filter(|&column| column != opening) {
                slowness[grid.index(IVec2::new(column, row))] = f32::INFINITY;
            }
        }
        let found = solve(grid, &slowness, [(grid.index(IVec2::ONE), 7)].into_iter());
        let end = grid.index(IVec2::new(50, 41));
        assert_eq!((found.costs[end], found.goals[end]), (21.0 * 49.0 + 40.0, 7));
    }
}
