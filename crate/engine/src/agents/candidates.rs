//! Picks four people's neighbours out of runs of slots, and lays their lists side by side.

use std::ops::Range;

use bytemuck::cast;
use glam::Vec2;
use wide::{f32x4, u32x4};

use super::{Crowd, LANES};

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

#[inline]
pub fn lanes(column: &[f32]) -> impl Iterator<Item = f32x4> {
    column.as_chunks().0.iter().map(|&block| f32x4::from_array(block))
}

/// What one search found, for each of its four people.
#[derive(Debug, Clone)]
pub struct Candidates {
    lists: [Vec<u32>; LANES],
    counts: [usize; LANES],
}

impl Default for Candidates {
    fn default() -> Self {
        Self::with_room(0)
    }
}

impl Candidates {
    /// Empty lists, with room for any crowd but a crush far tighter than bodies can pack.
    pub fn roomy() -> Self {
        Self::with_room(512)
    }

    fn with_room(candidates: usize) -> Self {
        Self { lists: std::array::from_fn(|_| vec![0; candidates + LANES]), counts: [0; LANES] }
    }

    #[inline(always)]
    fn make_room(&mut self, candidates: usize) {
        if self.lists[0].len() < candidates + LANES {
            self.grow(2 * candidates + LANES);
        }
    }

    #[cold]
    fn grow(&mut self, length: usize) {
        self.lists.iter_mut().for_each(|list| list.resize(length, 0));
    }

    /// Lists in a lane those in some `runs` of slots, other than `slot`, who are in a disc, walls or not.
    /// A disc is a centre and a radius, m. With `BODIES` it is enough that a body touches the disc.
    #[inline]
    pub fn search<const BODIES: bool>(
        &mut self,
        lane: usize,
        crowd: &Crowd,
        slot: usize,
        (Vec2 { x, y }, own_reach): (Vec2, f32),
        runs: impl Iterator<Item = Range<usize>>,
    ) {
        let (xs, ys, radii, mut listed) = (&crowd.x[..], &crowd.y[..], &crowd.radius[..], 0);
        // Where four candidates start, if a lane of them is the person.
        let oneself = u32x4::splat(slot as u32) - u32x4::from([0, 1, 2, 3]);
        for run in runs {
            self.make_room(listed + run.len());
            let (list, mut first) = (&mut self.lists[lane][..], u32x4::splat(run.start as u32));
            let others = lanes(&xs[run.clone()]).zip(lanes(&ys[run.clone()]));
            let radii = if BODIES { &radii[run] } else { &xs[run] };
            for ((other_x, other_y), radius) in others.zip(lanes(radii)) {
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
        self.counts[lane] = listed;
    }

    #[inline]
    pub fn clear(&mut self, lane: usize) {
        self.counts[lane] = 0;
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

    /// The four lists, the shorter ones padded with the slot `vacant`.
    #[inline]
    pub fn padded(&mut self, vacant: u32) -> [&[u32]; LANES] {
        let longest = self.counts.into_iter().max().unwrap_or_default();
        for (list, count) in self.lists.iter_mut().zip(self.counts) {
            list[count..longest].fill(vacant);
        }
        let [a, b, c, d] = &self.lists;
        [&a[..longest], &b[..longest], &c[..longest], &d[..longest]]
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
