//! The crowd sorted into low rows, and each row into buckets along it, so that a disc can be searched
//! with few people outside it. A row has buckets only between its first person and its last, and wider
//! ones where it is sparse, so the cost follows the crowd and not the plan.

use std::ops::Range;

use glam::Vec2;
use wide::f32x4;

use super::{Crowd, LANES};
use crate::cores::{Cores, SMALL_CROWD};

/// The narrowest bucket is this share of a row's height. It is the unit in which columns are counted.
const COLUMN: f32 = 0.25;
const MOST_BUCKETS_A_PERSON: u32 = 4;

#[derive(Debug, Clone, Copy)]
struct Row {
    /// The columns of the row's first person and of its last.
    columns: [u32; 2],
    people: u32,
    /// A bucket is 2 to this power columns wide.
    shift: u32,
    first_bucket: u32,
}

impl Row {
    const EMPTY: Self = Self { columns: [u32::MAX, 0], people: 0, shift: 0, first_bucket: 0 };

    #[inline]
    fn bucket(&self, column: u32) -> usize {
        (self.first_bucket + ((column - self.columns[0]) >> self.shift)) as usize
    }
}

#[derive(Debug)]
pub struct Buckets {
    /// How far anyone may have moved since the last sort, m.
    drift: f32,
    /// Columns and rows a metre, and the last column and row, each twice over.
    scale: f32x4,
    last: f32x4,
    rows: Vec<Row>,
    /// The first slot of each bucket, and of the one after the last.
    starts: Vec<u32>,
    /// Working memory: the slots in their new order.
    order: Vec<u32>,
}

impl Buckets {
    /// For a sheet whose size is `extent`, in rows of a `height`. All lengths are in metres.
    pub fn new(slots: usize, extent: Vec2, height: f32, drift: f32) -> Self {
        let scale = Vec2::new(1.0 / COLUMN, 1.0) / height;
        let [scale, last] =
            [scale, (extent * scale).floor()].map(|own| [own.x, own.y, own.x, own.y]);
        Self {
            drift,
            scale: scale.into(),
            last: last.into(),
            rows: vec![Row::EMPTY; last[1] as usize + 1],
            starts: Vec::with_capacity(MOST_BUCKETS_A_PERSON as usize * slots.min(SMALL_CROWD) + 2),
            order: Vec::with_capacity(slots),
        }
    }

    /// The column and the row of a position.
    #[inline]
    fn cell(&self, position: Vec2) -> (u32, usize) {
        self.cells(position, position)[0]
    }

    #[inline]
    fn cells(&self, one: Vec2, other: Vec2) -> [(u32, usize); 2] {
        let places = f32x4::from_array([one.x, one.y, other.x, other.y]) * self.scale;
        let [a, b, c, d] =
            places.fast_max(f32x4::ZERO).fast_min(self.last).fast_trunc_int().to_array();
        [(a as u32, b as usize), (c as u32, d as usize)]
    }

    /// Reorders the crowd, which also closes its gaps. It is a counting sort, so those in one bucket keep
    /// their order. `spare` is working memory.
    pub fn sort(&mut self, crowd: &mut Crowd, spare: &mut Vec<u32>, cores: Cores) {
        self.rows.fill(Row::EMPTY);
        for slot in crowd.occupied() {
            let (column, row) = self.cell(crowd.position(slot));
            let Row { columns: [first, last], people, .. } = &mut self.rows[row];
            (*first, *last, *people) = (column.min(*first), column.max(*last), *people + 1);
        }
        let mut buckets = 0;
        for row in self.rows.iter_mut().filter(|row| row.people > 0) {
            let span = row.columns[1] - row.columns[0];
            row.shift = (span / (MOST_BUCKETS_A_PERSON * row.people))
                .checked_ilog2()
                .map_or(0, |log| log + 1);
            row.first_bucket = buckets;
            buckets += (span >> row.shift) + 1;
        }
        // Counts are kept two entries on, so that placing people leaves each bucket's start in its own.
        self.starts.clear();
        self.starts.resize(buckets as usize + 2, 0);
        spare.clear();
        spare.resize(crowd.slots_used(), 0);
        for slot in crowd.occupied() {
            let (column, row) = self.cell(crowd.position(slot));
            let bucket = self.rows[row].bucket(column);
            spare[slot] = bucket as u32;
            self.starts[bucket + 2] += 1;
        }
        let mut people = 0;
        for start in &mut self.starts {
            people += *start;
            *start = people;
        }
        self.order.resize(people as usize, 0);
        for slot in crowd.occupied() {
            let next = &mut self.starts[spare[slot] as usize + 1];
            self.order[*next as usize] = slot as u32;
            *next += 1;
        }
        crowd.reorder(&self.order, spare, cores);
    }

    /// The slots of everyone in a disc, and of some beyond it. Each run is a whole number of [`LANES`]
    /// long, and starts after the one before it.
    #[inline]
    pub fn runs(&self, (centre, radius): (Vec2, f32)) -> impl Iterator<Item = Range<usize>> {
        let reach = radius + self.drift;
        let [(left, top), (right, bottom)] = self.cells(centre - reach, centre + reach);
        let mut covered = 0;
        self.rows[top..bottom + 1].iter().filter_map(move |row| {
            let (left, right) = (left.max(row.columns[0]), right.min(row.columns[1]));
            if left > right {
                return None;
            }
            let start = (self.starts[row.bucket(left)] as usize).max(covered);
            let end = self.starts[row.bucket(right) + 1] as usize;
            covered = start + end.saturating_sub(start).next_multiple_of(LANES);
            Some(start..covered)
        })
    }
}
