//! The pressure of the unbroken, straight queue on each side of a person.

use super::Board;
use crate::routing::CellGraph;

#[derive(Debug, Clone)]
pub struct Pressures {
    /// The pressure on each walker from each side; NaN until it is worked out.
    sides: Vec<[f32; 4]>,
    /// A queue that is being followed back: each walker, and the share of the one behind.
    queue: Vec<(usize, f32)>,
}

impl Pressures {
    pub fn new(people: usize) -> Self {
        Self { sides: Vec::with_capacity(people), queue: Vec::with_capacity(people) }
    }

    /// Each person's pressure is that of the one behind plus their share, so nobody is counted twice.
    pub fn work_out(&mut self, cells: &CellGraph, board: &Board, is_on: bool) {
        self.sides.clear();
        self.sides.resize(board.walkers.len(), [if is_on { f32::NAN } else { 0.0 }; 4]);
        for (first, side) in
            (0..board.walkers.len()).flat_map(|at| (0..4).map(move |side| (at, side)))
        {
            let mut at = first;
            while self.sides[at][side].is_nan() {
                self.sides[at][side] = 0.0;
                let Some((behind, share)) = pusher(cells, board, at, side as u8) else { break };
                self.queue.push((std::mem::replace(&mut at, behind), share));
            }
            let mut sum = self.sides[at][side];
            while let Some((ahead, share)) = self.queue.pop() {
                sum += share;
                self.sides[ahead][side] = sum;
            }
        }
    }

    pub fn on_side(&self, walker: usize, side: u8) -> f32 {
        self.sides[walker][usize::from(side)]
    }

    pub fn total(&self, walker: usize) -> f32 {
        self.sides[walker].iter().sum()
    }
}

/// Whoever on that side wants this walker's cell, and 1 over their number of downhill cells.
fn pusher(cells: &CellGraph, board: &Board, at: usize, side: u8) -> Option<(usize, f32)> {
    let cell = board.walkers[at].cell;
    cells.edges_from(cell).iter().filter(|edge| edge.side == side).find_map(|edge| {
        let static_field =
            cells.static_fields.get(board.occupant(edge.to)?.static_field as usize)?;
        let downhill = || static_field.edges(cells, edge.to).filter(|(_, climb)| *climb < 0);
        downhill()
            .any(|(onwards, _)| onwards.to == cell)
            .then(|| (board.occupants[edge.to as usize] as usize, 1.0 / downhill().count() as f32))
    })
}
