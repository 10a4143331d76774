//! Puts the crowd's columns into a new order of slots.

use super::columns::WordColumn;

/// Sorting moves up to so many words of a slot together, which bounds its working memory.
pub(super) const MOVED_AT_ONCE: usize = 4;
/// The fewest slots in a run.
const SHORTEST_RUN: usize = 2048;

/// A new order of the first slots.
pub struct Permutation<'a> {
    /// The slot that each takes its person from.
    order: &'a [u32],
    /// Nobody moves to a later slot by more than this. A large crowd is moved in *runs* of so many slots, which
    /// stay in the processor's cache.
    run: usize,
}

impl<'a> Permutation<'a> {
    pub fn new(order: &'a [u32]) -> Self {
        let shifts = (0_u32..).zip(order).map(|(to, &from)| to.saturating_sub(from));
        Self { order, run: SHORTEST_RUN.max(shifts.max().unwrap_or_default() as usize) }
    }

    /// `spare` is working memory.
    pub fn apply(&self, column: &mut dyn WordColumn, spare: &mut Vec<u32>) {
        let (order, width, words) = (self.order, column.width(), column.words());
        let together = if width.is_multiple_of(MOVED_AT_ONCE) { MOVED_AT_ONCE } else { 1 };
        let is_in_runs = matches!(width, 1 | 8) && 8 * self.run < order.len();
        let needed = if is_in_runs { 2 * self.run * width } else { order.len() * together };
        if spare.len() < needed {
            spare.resize(needed, 0);
        }
        let spare = &mut spare[..needed];
        match width {
            1 if is_in_runs => move_in_runs(words, order, spare),
            8 if is_in_runs => {
                move_in_runs(words.as_chunks_mut::<8>().0, order, spare.as_chunks_mut().0)
            }
            1 => {
                gather(words, order, spare);
                words[..order.len()].copy_from_slice(spare);
            }
            _ if together == 1 => move_pieces(words, width, order, spare),
            _ => {
                let pieces = words.as_chunks_mut::<MOVED_AT_ONCE>().0;
                move_pieces(pieces, width / together, order, spare.as_chunks_mut().0);
            }
        }
    }
}

fn gather<T: Copy>(column: &[T], order: &[u32], gathered: &mut [T]) {
    gathered.iter_mut().zip(order).for_each(|(to, &from)| *to = column[from as usize]);
}

/// `spare` holds two runs. One is written back only when the next has been read, which may take people from it.
fn move_in_runs<T: Copy>(column: &mut [T], order: &[u32], spare: &mut [T]) {
    let run = spare.len() / 2;
    let ((mut earlier, mut later), mut unwritten) = (spare.split_at_mut(run), 0..0);
    for sources in order.chunks(run).chain([&[][..]]) {
        gather(column, sources, later);
        column[unwritten.clone()].copy_from_slice(&earlier[..unwritten.len()]);
        unwritten = unwritten.end..unwritten.end + sources.len();
        std::mem::swap(&mut earlier, &mut later);
    }
}

/// Moves one of each slot's `pieces` at a time.
fn move_pieces<T: Copy>(column: &mut [T], pieces: usize, order: &[u32], spare: &mut [T]) {
    for piece in 0..pieces {
        let old = |from: u32| column[from as usize * pieces + piece];
        spare.iter_mut().zip(order).for_each(|(to, &from)| *to = old(from));
        column.chunks_exact_mut(pieces).zip(&*spare).for_each(|(to, &new)| to[piece] = new);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_give_the_order_that_is_asked_for() {
        // Every tenth slot is a gap, and each stretch of 3,000 people is turned round.
        let mut order: Vec<u32> = (0..40_000).filter(|slot| slot % 10 != 0).collect();
        order.chunks_mut(3000).for_each(<[u32]>::reverse);
        let (permutation, mut column) = (Permutation::new(&order), Vec::from_iter(0..40_000));
        assert!(permutation.run > SHORTEST_RUN && 8 * permutation.run < order.len());
        move_in_runs(&mut column, &order, &mut vec![0; 2 * permutation.run]);
        assert_eq!(column[..order.len()], order);
    }
}
