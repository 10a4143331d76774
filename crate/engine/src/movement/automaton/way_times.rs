//! How many steps each way loses to those who stand in it: for all cells at once, where the
//! paper searches from each person in exponential time.

use super::Board;
use crate::field::{Slope, Squares};

/// No way; small enough to be added to.
pub const NEVER: u32 = u32::MAX / 4;

#[derive(Debug, Clone)]
pub struct WayTimes {
    /// For each cell, the least loss of a way that enters it and only goes downhill.
    direct: Vec<u32>,
    /// And of a way that leaves it uphill.
    climbing: Vec<u32>,
}

impl WayTimes {
    pub fn new(cells: usize) -> Self {
        Self { direct: vec![NEVER; cells], climbing: vec![NEVER; cells] }
    }

    pub fn work_out(
        &mut self,
        squares: &Squares,
        slope: &Slope,
        board: &Board,
        with_detours: bool,
    ) {
        for &cell in &slope.order {
            let below = slope
                .hops(squares, cell)
                .filter(|(_, climb)| *climb < 0)
                .map(|(hop, _)| self.direct(hop.to));
            self.direct[cell as usize] = loss(board, cell) + below.min().unwrap_or_default();
        }
        for &cell in slope.order.iter().rev().take_while(|_| with_detours) {
            let above = slope
                .hops(squares, cell)
                .filter(|(_, climb)| *climb > 0)
                .map(|(hop, _)| loss(board, hop.to) + self.detour(squares, slope, cell, hop.to));
            self.climbing[cell as usize] = above.fold(NEVER, u32::min);
        }
    }

    #[inline]
    pub fn direct(&self, cell: u32) -> u32 {
        self.direct[cell as usize]
    }

    /// The least loss by a hop that does not go downhill, without turning straight back. The
    /// extra walking counts: two steps for a hop uphill, and one for a level one.
    #[inline]
    pub fn detour(&self, squares: &Squares, slope: &Slope, from: u32, to: u32) -> u32 {
        let below = slope.hops(squares, to).filter(|(hop, climb)| *climb < 0 && hop.to != from);
        let onwards =
            below.map(|(hop, _)| self.direct(hop.to)).fold(self.climbing[to as usize], u32::min);
        (onwards + 1 + slope.levels[to as usize] - slope.levels[from as usize]).min(NEVER)
    }
}

/// A step for whoever stands in a cell, and as many more as they are down for.
#[inline]
fn loss(board: &Board, cell: u32) -> u32 {
    board.occupant(cell).map_or(0, |walker| 1 + walker.memory.down_for)
}
