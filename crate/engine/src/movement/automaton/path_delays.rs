//! How many steps each way loses to those who stand in it: for all cells at once, where the
//! paper searches from each person in exponential time.

use super::Board;
use crate::routing::{CellGraph, StaticFloorField};

/// The loss where there is no way. It is small enough to be added to.
pub const NEVER: u32 = u32::MAX / 4;

#[derive(Debug, Clone)]
pub struct PathDelays {
    /// For each cell, the least loss of a way that enters it and only goes downhill.
    direct: Vec<u32>,
    /// For each cell, the least loss of a way that leaves it uphill.
    climbing: Vec<u32>,
}

impl PathDelays {
    pub fn new(cells: usize) -> Self {
        Self { direct: vec![NEVER; cells], climbing: vec![NEVER; cells] }
    }

    pub fn work_out(
        &mut self,
        cells: &CellGraph,
        static_field: &StaticFloorField,
        board: &Board,
        with_detours: bool,
    ) {
        for &cell in &static_field.order {
            let below = static_field
                .edges(cells, cell)
                .filter(|(_, climb)| *climb < 0)
                .map(|(edge, _)| self.direct(edge.to));
            self.direct[cell as usize] = loss(board, cell) + below.min().unwrap_or_default();
        }
        if !with_detours {
            return;
        }
        for &cell in static_field.order.iter().rev() {
            let above =
                static_field.edges(cells, cell).filter(|(_, climb)| *climb > 0).map(|(edge, _)| {
                    loss(board, edge.to) + self.detour(cells, static_field, cell, edge.to)
                });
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
    pub fn detour(
        &self,
        cells: &CellGraph,
        static_field: &StaticFloorField,
        from: u32,
        to: u32,
    ) -> u32 {
        let below =
            static_field.edges(cells, to).filter(|(edge, climb)| *climb < 0 && edge.to != from);
        let onwards =
            below.map(|(edge, _)| self.direct(edge.to)).fold(self.climbing[to as usize], u32::min);
        (onwards + 1 + static_field.levels[to as usize] - static_field.levels[from as usize])
            .min(NEVER)
    }
}

/// A step for whoever stands in a cell, and as many more as they are down for.
#[inline]
fn loss(board: &Board, cell: u32) -> u32 {
    board.occupant(cell).map_or(0, |walker| 1 + walker.state.down_for)
}
