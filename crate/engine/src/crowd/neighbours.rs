//! Who is near whom, and who is near a wall.
//!
//! People are sorted into the rows of a grid, and along each row. Everyone within reach of a
//! person then lies in three unbroken runs of slots. The lists made from those runs reach a margin
//! further than the forces do, and serve until someone has moved by half of it (Verlet 1967).

use bytemuck::cast_slice;
use glam::Vec2;
use wide::f32x4;

use super::{Crowd, LANES, VACANT};
use crate::field::WallField;
use crate::plan::Floor;
use crate::scenario::Bounded;

/// A sort key holds the row, then the position along it, then the slot.
const SLOT_BITS: u32 = 20;
const COLUMN_BITS: u32 = 24;
/// Columns in one row's height.
const COLUMNS_PER_ROW: u64 = 16;

/// A pair that a wall may come between before the lists are made again.
#[derive(Debug, Clone, Copy)]
struct PairNearWall {
    slot: u32,
    other: u32,
    /// The pair's place in the lists.
    entry: u32,
}

/// Neighbour lists, laid out for blocks of [`LANES`] people.
#[derive(Debug, Clone)]
pub struct Neighbours {
    /// The gap between bodies, or to a wall, beyond which there is no force, m.
    range: f32,
    margin: f32,
    row_height: f32,
    is_stale: bool,
    /// A model that finds neighbours by itself gets no lists.
    is_wanted: bool,
    keys: Vec<u64>,
    listed_x: Vec<f32>,
    listed_y: Vec<f32>,
    /// Where each block's entries start.
    block_starts: Vec<u32>,
    /// One neighbour for each lane of a block. Short lists are padded with a vacant slot.
    entries: Vec<[u32; LANES]>,
    pairs_near_walls: Vec<PairNearWall>,
    near_walls: Vec<u32>,
    clearances: Vec<f32>,
}

impl Neighbours {
    pub fn new(crowd: &Crowd, radius: Bounded, range: Option<f32>) -> Self {
        let slots = crowd.slot_count();
        let (is_wanted, range) = (range.is_some(), range.unwrap_or_default());
        let margin = radius.max;
        let row_height = 2.0 * radius.max + range + margin;
        // Room for a tightly packed crowd. Only a crush tighter still makes the lists grow.
        let most_neighbours = (2 * (row_height / radius.min).powi(2) as usize)
            .min(if is_wanted { 64 } else { 0 })
            .min(slots);
        Self {
            range,
            margin,
            row_height,
            is_stale: true,
            is_wanted,
            keys: Vec::with_capacity(slots),
            listed_x: vec![VACANT; slots],
            listed_y: vec![VACANT; slots],
            block_starts: Vec::with_capacity(slots / LANES + 1),
            entries: Vec::with_capacity(slots / LANES * most_neighbours + LANES),
            pairs_near_walls: Vec::with_capacity(slots.min(20_000) * most_neighbours),
            near_walls: Vec::with_capacity(slots),
            clearances: Vec::with_capacity(slots),
        }
    }

    /// Call when someone has joined the crowd.
    pub fn invalidate(&mut self) {
        self.is_stale = true;
    }

    /// Brings the lists up to date, which may reorder the crowd.
    pub fn refresh(&mut self, crowd: &mut Crowd, floor: &Floor, walls: &WallField) {
        if !self.is_wanted {
            // Sorting still closes gaps, and keeps look-ups on the plan close together in memory.
            if self.keys.is_empty() || 4 * crowd.slots_used() > 5 * crowd.inside() {
                self.sort(crowd);
            }
            return;
        }
        if std::mem::take(&mut self.is_stale) || self.someone_left_the_margin(crowd) {
            self.sort(crowd);
            self.list_near_walls(crowd, walls);
            self.list_pairs(crowd, walls);
        }
        let vacant = crowd.slot_count() as u32 - 1;
        for &PairNearWall { slot, other, entry } in &self.pairs_near_walls {
            // Both people of a pair must get the same answer, so the line starts at the same end.
            let (first, second) = (slot.min(other) as usize, slot.max(other) as usize);
            let (from, to) = (crowd.position(first), crowd.position(second));
            let reach = crowd.radius[first] + crowd.radius[second] + self.range;
            let interact =
                from.distance_squared(to) <= reach * reach && !floor.wall_between(from, to);
            self.entries[entry as usize][slot as usize % LANES] =
                if interact { other } else { vacant };
        }
    }

    /// The neighbours of one block of people. No wall stands between a person and theirs.
    #[inline]
    pub fn of_block(&self, block: usize) -> &[[u32; LANES]] {
        &self.entries[self.block_starts[block] as usize..self.block_starts[block + 1] as usize]
    }

    /// The neighbours of one person, some of which may be vacant; none while someone is new.
    #[inline]
    pub fn of(&self, slot: usize) -> impl Iterator<Item = usize> {
        let entries = if self.is_stale { &[] } else { self.of_block(slot / LANES) };
        entries.iter().map(move |others| others[slot % LANES] as usize)
    }

    /// The slots of everyone who may be within range of a wall. Some may be vacant by now.
    pub fn near_walls(&self) -> &[u32] {
        &self.near_walls
    }

    fn someone_left_the_margin(&self, crowd: &Crowd) -> bool {
        let blocks = crowd.slots_used().div_ceil(LANES);
        let lanes = |column| {
            cast_slice::<f32, [f32; LANES]>(column)[..blocks]
                .iter()
                .map(|&block| f32x4::from_array(block))
        };
        let now = lanes(&crowd.x).zip(lanes(&crowd.y));
        let listed = lanes(&self.listed_x).zip(lanes(&self.listed_y));
        let limit = f32x4::splat(self.margin * self.margin / 4.0);
        let mut too_far = f32x4::ZERO;
        for ((x, y), (listed_x, listed_y)) in now.zip(listed) {
            let moved = (x - listed_x) * (x - listed_x) + (y - listed_y) * (y - listed_y);
            too_far |= moved.simd_gt(limit) & x.simd_ne(f32x4::splat(VACANT));
        }
        too_far.any()
    }

    fn sort(&mut self, crowd: &mut Crowd) {
        let rows_per_metre = 1.0 / self.row_height;
        self.keys.clear();
        self.keys.extend(crowd.occupied().map(|slot| {
            let place = crowd.position(slot) * rows_per_metre + 2.0;
            let (row, column) = (place.y as u32, (place.x * COLUMNS_PER_ROW as f32) as u32);
            (u64::from(row) << COLUMN_BITS | u64::from(column)) << SLOT_BITS | slot as u64
        }));
        self.keys.sort_unstable();
        crowd.reorder(self.keys.iter().map(|key| (key & ((1 << SLOT_BITS) - 1)) as usize));
        self.keys.iter_mut().for_each(|key| *key >>= SLOT_BITS);
        let used = crowd.slots_used();
        self.listed_x.resize(crowd.slot_count(), VACANT);
        self.listed_y.resize(crowd.slot_count(), VACANT);
        self.listed_x[..used].copy_from_slice(&crowd.x[..used]);
        self.listed_y[..used].copy_from_slice(&crowd.y[..used]);
    }

    fn list_near_walls(&mut self, crowd: &Crowd, walls: &WallField) {
        self.clearances.clear();
        self.near_walls.clear();
        for slot in 0..crowd.slots_used() {
            let clearance = walls.clearance_at_least(crowd.position(slot));
            self.clearances.push(clearance);
            if clearance < crowd.radius[slot] + self.range + self.margin / 2.0 {
                self.near_walls.push(slot as u32);
            }
        }
    }

    fn list_pairs(&mut self, crowd: &Crowd, walls: &WallField) {
        let vacant = [crowd.slot_count() as u32 - 1; LANES];
        self.entries.clear();
        self.block_starts.clear();
        self.pairs_near_walls.clear();
        let mut runs = [0..0, 0..0, 0..0];
        for slot in 0..crowd.slots_used() {
            if slot % LANES == 0 {
                self.block_starts.push(self.entries.len() as u32);
            }
            let first_entry = self.block_starts[slot / LANES] as usize;
            let mut entry = first_entry;
            for (row, run) in (0..).zip(&mut runs) {
                let middle = self.keys[slot] + (row << COLUMN_BITS) - (1 << COLUMN_BITS);
                let skip_to = |at: &mut usize, key: u64| {
                    *at += self.keys[*at..].iter().take_while(|&&other| other < key).count();
                };
                skip_to(&mut run.start, middle - COLUMNS_PER_ROW);
                skip_to(&mut run.end, middle + COLUMNS_PER_ROW + 1);
                for start in run.clone().step_by(LANES) {
                    let in_run = (1 << (run.end - start).min(LANES)) - 1;
                    let mut near = self.within_reach(crowd, slot, start) & in_run;
                    while near != 0 {
                        let other = start + near.trailing_zeros() as usize;
                        near &= near - 1;
                        if other == slot {
                            continue;
                        }
                        if entry == self.entries.len() {
                            self.entries.push(vacant);
                        }
                        self.entries[entry][slot % LANES] = other as u32;
                        entry += 1;
                    }
                }
            }
            if self.clearances[slot] < self.row_height + self.margin / 2.0 {
                self.watch_pairs_near_walls(crowd, walls, slot, first_entry..entry);
            }
        }
        self.block_starts.push(self.entries.len() as u32);
    }

    /// A bit for each of the [`LANES`] slots from `start` that belongs in the list of `slot`.
    #[inline]
    fn within_reach(&self, crowd: &Crowd, slot: usize, start: usize) -> u32 {
        let others = |column: &[f32]| {
            f32x4::from_array(*column[start..].first_chunk().expect("the last block is spare"))
        };
        let (x, y) = (others(&crowd.x) - crowd.x[slot], others(&crowd.y) - crowd.y[slot]);
        let reach = others(&crowd.radius) + (crowd.radius[slot] + self.range + self.margin);
        (x * x + y * y).simd_lt(reach * reach).to_bitmask()
    }

    fn watch_pairs_near_walls(
        &mut self,
        crowd: &Crowd,
        walls: &WallField,
        slot: usize,
        entries: std::ops::Range<usize>,
    ) {
        let drift = self.margin / 2.0;
        // How far along any line from a person the floor is sure to be clear by `drift`.
        let clear_run =
            |slot: usize| (self.clearances[slot].max(drift).powi(2) - drift * drift).sqrt();
        let (from, own_run): (Vec2, f32) = (crowd.position(slot), clear_run(slot));
        for entry in entries {
            let other = self.entries[entry][slot % LANES];
            let (to, other_run) = (crowd.position(other as usize), clear_run(other as usize));
            let covered = own_run.min(other_run) > 0.0 && own_run + other_run > from.distance(to);
            if !covered && !walls.line_is_clear_by(from, to, drift) {
                self.pairs_near_walls.push(PairNearWall {
                    slot: slot as u32,
                    other,
                    entry: entry as u32,
                });
            }
        }
    }
}
