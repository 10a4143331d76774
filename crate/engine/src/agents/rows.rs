//! The crowd sorted into rows as tall as a force reaches, from which neighbour lists are made.
//!
//! People are sorted by row, and along each row. Everyone within reach of a block of them then lies
//! in three unbroken runs of slots. Rows are a margin taller than the reach, so one sorting serves
//! until someone has moved by half of that margin (Verlet 1967).

use std::ops::Range;

use super::{Crowd, LANES};
use crate::cores::{Cores, PART};

/// A sort key holds the row, then the position along it, then the slot.
const SLOT_BITS: u32 = 21;
const COLUMN_BITS: u32 = 24;
/// Columns in one row's height.
const COLUMNS_PER_ROW: u64 = 16;

#[derive(Debug)]
pub struct Rows {
    height: f32,
    keys: Vec<u64>,
    order: Vec<u32>,
    /// The slots that each block must search: in the row above, in its own, and in the row below.
    runs: Vec<[Range<u32>; 3]>,
}

impl Rows {
    /// `reach` is the longest distance between centres that will be searched, m.
    pub fn new(slots: usize, reach: f32, margin: f32) -> Self {
        Self {
            height: reach + margin,
            keys: Vec::with_capacity(slots),
            order: Vec::with_capacity(slots),
            runs: Vec::with_capacity(slots / LANES),
        }
    }

    /// Reorders the crowd, which also closes its gaps. `spare` is working memory.
    pub fn sort(&mut self, crowd: &mut Crowd, spare: &mut Vec<u32>, cores: Cores) {
        let rows_per_metre = 1.0 / self.height;
        self.keys.clear();
        self.keys.extend(crowd.occupied().map(|slot| {
            let place = crowd.position(slot) * rows_per_metre + 2.0;
            let (row, column) = (place.y as u32, (place.x * COLUMNS_PER_ROW as f32) as u32);
            (u64::from(row) << COLUMN_BITS | u64::from(column)) << SLOT_BITS | slot as u64
        }));
        cores.sort(&mut self.keys);
        self.order.clear();
        self.order.extend(self.keys.iter().map(|key| (key & ((1 << SLOT_BITS) - 1)) as u32));
        crowd.reorder(&self.order, spare, cores);
        self.runs.resize(crowd.blocks(), Default::default());
        let parts = self.runs.chunks_mut(PART / LANES).zip(self.keys.chunks(PART));
        cores.each(parts, |(runs, own)| find_runs(&self.keys, own, runs));
    }

    /// The slots of everyone within reach of a person, and of some beyond it.
    #[inline]
    pub fn runs(&self, slot: usize) -> impl Iterator<Item = Range<usize>> {
        let runs = self.runs.get(slot / LANES).map_or(&[][..], |runs| runs);
        runs.iter().map(|run| run.start as usize..run.end as usize)
    }
}

/// Each run is a whole number of [`LANES`] long, and starts after the one before it.
fn find_runs(keys: &[u64], own: &[u64], runs: &mut [[Range<u32>; 3]]) {
    let bounds = |block: &[u64], row: u64| {
        let shifted = |key: u64| (key >> SLOT_BITS) + (row << COLUMN_BITS) - (1 << COLUMN_BITS);
        let (first, last) = (shifted(block[0]), shifted(block[block.len() - 1]));
        [(first - COLUMNS_PER_ROW) << SLOT_BITS, (last + COLUMNS_PER_ROW + 1) << SLOT_BITS]
    };
    let mut cursors = [0, 1, 2]
        .map(|row| bounds(&own[..1], row).map(|bound| keys.partition_point(|&key| key < bound)));
    for (block, runs) in own.chunks(LANES).zip(runs) {
        let mut covered = 0;
        for ((row, cursors), run) in (0..).zip(&mut cursors).zip(runs) {
            for (at, bound) in cursors.iter_mut().zip(bounds(block, row)) {
                *at += count_below(&keys[*at..], bound);
            }
            let start = cursors[0].max(covered);
            covered = start + cursors[1].saturating_sub(start).next_multiple_of(LANES);
            *run = start as u32..covered as u32;
        }
    }
}

/// The answer is nearly always under eight, and counting those needs no branch.
#[inline]
fn count_below(sorted: &[u64], bound: u64) -> usize {
    match sorted.first_chunk::<8>() {
        Some(next) if next[7] >= bound => next.iter().filter(|&&key| key < bound).count(),
        _ => sorted.iter().take_while(|&&key| key < bound).count(),
    }
}
