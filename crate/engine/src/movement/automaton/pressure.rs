//! The pressure of the unbroken, straight queue on each side of a person.

use super::Board;
use crate::field::Squares;

#[derive(Debug, Clone)]
pub struct Pressures {
    /// For each walker and side; NaN until it is worked out.
    sides: Vec<[f32; 4]>,
    /// A queue that is being followed back: each walker, and the share of the one behind.
    queue: Vec<(usize, f32)>,
}

impl Pressures {
    pub fn new(people: usize) -> Self {
        Self { sides: Vec::with_capacity(people), queue: Vec::with_capacity(people) }
    }

    /// Each person's pressure is that of the one behind plus their share, so nobody is counted twice.
    pub fn work_out(&mut self, squares: &Squares, board: &Board, is_on: bool) {
        self.sides.clear();
        self.sides.resize(board.walkers.len(), [if is_on { f32::NAN } else { 0.0 }; 4]);
        for (first, side) in
            (0..board.walkers.len()).flat_map(|at| (0..4).map(move |side| (at, side)))
        {
            let mut at = first;
            while self.sides[at][side].is_nan() {
                self.sides[at][side] = 0.0;
                let Some((behind, share)) = pusher(squares, board, at, side as u8) else { break };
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
fn pusher(squares: &Squares, board: &Board, at: usize, side: u8) -> Option<(usize, f32)> {
    let cell = board.walkers[at].cell;
    squares.hops_from(cell).iter().filter(|hop| hop.side == side).find_map(|hop| {
        let slope = squares.slopes.get(board.occupant(hop.to)?.slope as usize)?;
        let downhill = || slope.hops(squares, hop.to).filter(|(_, climb)| *climb < 0);
        downhill()
            .any(|(onwards, _)| onwards.to == cell)
            .then(|| (board.occupants[hop.to as usize] as usize, 1.0 / downhill().count() as f32))
    })
}
