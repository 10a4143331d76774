//! A hashed grid that takes people one at a time, which the sorted rows cannot.

use glam::{IVec2, Vec2};

use super::Crowd;
use crate::routing::Router;

const NOBODY: u32 = u32::MAX;

#[derive(Debug, Clone)]
pub struct Occupancy {
    cells_per_metre: f32,
    first_in_bucket: Vec<u32>,
    /// For each slot, the next in its bucket, and its own cell.
    entries: Vec<(u32, IVec2)>,
}

impl Occupancy {
    /// Has room for so many `slots` without allocating.
    pub fn new(slots: usize, cell_size: f32) -> Self {
        Self {
            cells_per_metre: 1.0 / cell_size,
            first_in_bucket: Vec::with_capacity(slots.next_power_of_two()),
            entries: Vec::with_capacity(slots),
        }
    }

    /// The memory that a copy takes.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.first_in_bucket) + size_of_val(&*self.entries)
    }

    /// Frees the memory, until the next [`Self::fill`].
    pub fn release(&mut self) {
        (self.first_in_bucket, self.entries) = Default::default();
    }

    /// Starts again from where everyone is.
    pub fn fill(&mut self, crowd: &Crowd) {
        self.first_in_bucket.clear();
        self.first_in_bucket.resize(crowd.slot_count().next_power_of_two(), NOBODY);
        crowd.occupied().for_each(|slot| self.insert(slot, crowd.position(slot)));
    }

    pub fn insert(&mut self, slot: usize, position: Vec2) {
        let cell = self.cell(position);
        let bucket = self.bucket(cell);
        self.entries.resize(self.entries.len().max(slot + 1), (NOBODY, cell));
        self.entries[slot] =
            (std::mem::replace(&mut self.first_in_bucket[bucket], slot as u32), cell);
    }

    /// Everyone who was within `reach` of a position when they were put in, and some beyond.
    #[inline]
    pub fn for_each_near(&self, position: Vec2, reach: f32, mut visit: impl FnMut(usize)) {
        let (first, last) = (self.cell(position - reach), self.cell(position + reach));
        for cell in
            (first.y..=last.y).flat_map(|y| (first.x..=last.x).map(move |x| IVec2::new(x, y)))
        {
            let mut slot = self.first_in_bucket[self.bucket(cell)];
            while let Some(&(next, own_cell)) = self.entries.get(slot as usize) {
                if own_cell == cell {
                    visit(slot as usize);
                }
                slot = next;
            }
        }
    }

    /// The spot if nobody is within `room` of it, or on a grid its cell if that is empty.
    pub fn vacancy(&self, crowd: &Crowd, router: &Router, spot: Vec2, room: f32) -> Option<Vec2> {
        let mut is_free = true;
        let Some(cells) = router.cell_graph() else {
            self.for_each_near(spot, room + router.largest_radius(), |other| {
                let needed = room + crowd.radius[other];
                is_free &= spot.distance_squared(crowd.position(other)) >= needed * needed;
            });
            return is_free.then_some(spot);
        };
        let centre = cells.centres[cells.nearest(router.geometry(), spot)?];
        self.for_each_near(centre, 0.0, |other| is_free &= crowd.position(other) != centre);
        is_free.then_some(centre)
    }

    #[inline]
    fn cell(&self, position: Vec2) -> IVec2 {
        (position * self.cells_per_metre).as_ivec2()
    }

    #[inline]
    fn bucket(&self, cell: IVec2) -> usize {
        (cell.x as u32).wrapping_add((cell.y as u32).wrapping_mul(0x9e37_79b1)) as usize
            & (self.first_in_bucket.len() - 1)
    }
}
