//! The crowd sorted into rows, and the search for neighbours in them.
//!
//! People are sorted by row, and along each row. Everyone within reach of a block of them then lies
//! in three unbroken runs of slots. Rows are a margin taller than the reach, so one sorting serves
//! until someone has moved by half of that margin (Verlet 1967).

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use bytemuck::cast;
use glam::Vec2;
use wide::{f32x4, u32x4};

use super::{Crowd, LANES, LastSort, VACANT};
use crate::cores::{Cores, PART};

/// A sort key holds the row, then the position along it, then the slot.
const SLOT_BITS: u32 = 21;
const COLUMN_BITS: u32 = 24;
/// Columns in one row's height.
const COLUMNS_PER_ROW: u64 = 16;

/// For each mask of four bits, the positions of those that are set, and their number.
const SET_BITS: [([u32; LANES], usize); 16] = {
    let (mut table, mut at) = ([([0; LANES], 0); 16], 0);
    while at < 16 * LANES {
        let (mask, bit) = (at / LANES, at % LANES);
        if mask >> bit & 1 == 1 {
            table[mask].0[table[mask].1] = bit as u32;
            table[mask].1 += 1;
        }
        at += 1;
    }
    table
};

#[derive(Debug)]
pub struct Rows {
    /// How much taller a row is than the reach, m.
    pub margin: f32,
    height: f32,
    keys: Vec<u64>,
    spare_column: Vec<u32>,
    /// The slots that each block must search: in the row above, in its own, and in the row below.
    runs: Vec<[Range<u32>; 3]>,
}

impl Rows {
    /// `reach` is the longest distance between centres that will be searched, m.
    pub fn new(slots: usize, reach: f32, margin: f32) -> Self {
        Self {
            margin,
            height: reach + margin,
            keys: Vec::with_capacity(slots),
            spare_column: Vec::with_capacity(slots),
            runs: Vec::with_capacity(slots / LANES),
        }
    }

    /// Reorders the crowd, which also closes its gaps.
    pub fn sort(&mut self, crowd: &mut Crowd, cores: Cores) {
        let rows_per_metre = 1.0 / self.height;
        self.keys.clear();
        self.keys.extend(crowd.occupied().map(|slot| {
            let place = crowd.position(slot) * rows_per_metre + 2.0;
            let (row, column) = (place.y as u32, (place.x * COLUMNS_PER_ROW as f32) as u32);
            (u64::from(row) << COLUMN_BITS | u64::from(column)) << SLOT_BITS | slot as u64
        }));
        cores.sort(&mut self.keys);
        let order = self.keys.iter().map(|key| (key & ((1 << SLOT_BITS) - 1)) as usize);
        crowd.reorder(order, &mut self.spare_column, cores);
        self.runs.resize(crowd.blocks(), Default::default());
        let parts = self.runs.chunks_mut(PART / LANES).zip(self.keys.chunks(PART));
        cores.each(parts, |(runs, own)| find_runs(&self.keys, own, runs));
    }

    pub fn someone_left_the_margin(&self, crowd: &Crowd, sorted: &LastSort, cores: Cores) -> bool {
        let (limit, anyone) =
            (f32x4::splat(self.margin * self.margin / 4.0), AtomicBool::new(false));
        cores.each((0..sorted.x.len()).step_by(PART), |first| {
            let now = lanes(&crowd.x[first..]).zip(lanes(&crowd.y[first..]));
            let then = lanes(&sorted.x[first..]).zip(lanes(&sorted.y[first..]));
            let mut too_far = f32x4::ZERO;
            for ((x, y), (sorted_x, sorted_y)) in now.zip(then).take(PART / LANES) {
                let moved = (x - sorted_x) * (x - sorted_x) + (y - sorted_y) * (y - sorted_y);
                too_far |= moved.simd_gt(limit) & x.simd_ne(f32x4::splat(VACANT));
            }
            anyone.fetch_or(too_far.any(), Ordering::Relaxed);
        });
        anyone.into_inner()
    }

    /// Everyone within reach of a person, and some beyond it, walls or not.
    pub fn around(&self, slot: usize) -> impl Iterator<Item = usize> {
        self.runs
            .get(slot / LANES)
            .into_iter()
            .flatten()
            .cloned()
            .flatten()
            .map(|slot| slot as usize)
    }

    /// Finds, for each of four slots, the others in a disc within reach, walls or not. A disc is a
    /// centre and a radius, m. With `BODIES` it is enough that a body touches the disc.
    #[inline]
    pub fn search<const BODIES: bool>(
        &self,
        crowd: &Crowd,
        slots: [u32; LANES],
        discs: [(Vec2, f32); LANES],
        found: &mut Candidates,
    ) {
        let runs_of = |slot: u32| self.runs.get(slot as usize / LANES).map_or(&[][..], |runs| runs);
        let candidates = |&slot: &u32| runs_of(slot).iter().map(ExactSizeIterator::len).sum();
        found.make_room(slots.iter().map(candidates).max().unwrap_or_default());
        let (xs, ys, radii) = (&crowd.x[..], &crowd.y[..], &crowd.radius[..]);
        for ((slot, (Vec2 { x, y }, own_reach)), (list, count)) in
            slots.into_iter().zip(discs).zip(found.lists.iter_mut().zip(&mut found.counts))
        {
            let (runs, slot, list, mut listed) =
                (runs_of(slot), slot as usize, list.as_mut_slice(), 0);
            // Where four candidates start, if a lane of them is the person.
            let oneself = u32x4::splat(slot as u32) - u32x4::from([0, 1, 2, 3]);
            let runs = if xs[slot] == VACANT { &[] } else { runs };
            for run in runs {
                let (mut first, run) =
                    (u32x4::splat(run.start), run.start as usize..run.end as usize);
                let others = lanes(&xs[run.clone()]).zip(lanes(&ys[run.clone()]));
                for ((other_x, other_y), radius) in others.zip(lanes(&radii[run])) {
                    let (to_x, to_y) = (other_x - x, other_y - y);
                    let reach = if BODIES { radius + own_reach } else { f32x4::splat(own_reach) };
                    let is_near = (to_x * to_x + to_y * to_y).simd_lt(reach * reach);
                    let near = (is_near & !cast::<_, f32x4>(first.simd_eq(oneself))).to_bitmask();
                    // All four are written, and only those that are near are kept: no branch.
                    let (offsets, number) = &SET_BITS[near as usize % 16];
                    let slots = u32x4::from(*offsets) + first;
                    list[listed..listed + LANES].copy_from_slice(&slots.to_array());
                    (listed, first) = (listed + number, first + u32x4::splat(LANES as u32));
                }
            }
            *count = listed;
        }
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

#[inline]
fn lanes(column: &[f32]) -> impl Iterator<Item = f32x4> {
    column.as_chunks().0.iter().map(|&block| f32x4::from_array(block))
}

/// What one search found, for each of its four people.
#[derive(Debug, Clone)]
pub struct Candidates {
    lists: [Vec<u32>; LANES],
    counts: [usize; LANES],
}

impl Default for Candidates {
    /// Empty lists, with room for any crowd but a crush far tighter than bodies can pack.
    fn default() -> Self {
        Self { lists: std::array::from_fn(|_| vec![0; 512]), counts: [0; LANES] }
    }
}

impl Candidates {
    #[inline]
    fn make_room(&mut self, candidates: usize) {
        if self.lists[0].len() < candidates + LANES {
            self.lists.iter_mut().for_each(|list| list.resize(2 * candidates + LANES, 0));
        }
    }

    #[inline]
    pub fn of(&self, lane: usize) -> &[u32] {
        &self.lists[lane][..self.counts[lane]]
    }

    pub fn push(&mut self, lane: usize, entry: u32) {
        self.make_room(self.counts[lane] + 1);
        self.lists[lane][self.counts[lane]] = entry;
        self.counts[lane] += 1;
    }

    #[inline]
    pub fn retain(&mut self, lane: usize, keep: impl Fn(usize) -> bool) {
        let list = &mut self.lists[lane][..std::mem::take(&mut self.counts[lane])];
        for at in 0..list.len() {
            list[self.counts[lane]] = list[at];
            self.counts[lane] += usize::from(keep(list[at] as usize));
        }
    }

    /// Adds the lists side by side, one neighbour of each person an entry. The shorter ones are
    /// padded with the slot `vacant`.
    #[inline]
    pub fn append_to(&mut self, entries: &mut Vec<[u32; LANES]>, vacant: u32) {
        let (start, longest) = (entries.len(), self.counts.into_iter().max().unwrap_or_default());
        let padded = longest.next_multiple_of(LANES);
        if entries.capacity() < start + padded {
            // Doubling would leave up to half of a large crowd's memory unused.
            entries.reserve_exact(padded + start / 32);
        }
        for first in (0..padded).step_by(LANES) {
            let positions = f32x4::from_array([0.0, 1.0, 2.0, 3.0]) + first as f32;
            let piece = |lane: usize| {
                let piece: [u32; LANES] =
                    *self.lists[lane][first..].first_chunk().expect("room was made");
                let is_listed = positions.simd_lt(f32x4::splat(self.counts[lane] as f32));
                is_listed.select(cast::<_, f32x4>(piece), cast([vacant; LANES]))
            };
            let pieces = [piece(0), piece(1), piece(2), piece(3)];
            entries.extend_from_slice(&cast::<_, [[u32; LANES]; LANES]>(f32x4::transpose(pieces)));
        }
        entries.truncate(start + longest);
    }
}
