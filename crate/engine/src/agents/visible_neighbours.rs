//! The people whom each person can see, further off than the neighbour lists reach.

use glam::Vec2;

use super::Crowd;
use crate::geometry::Geometry;
use crate::geometry::WallField;

/// In a dense crowd, an even sample of about this many stands for everyone near.
const MOST_LOOKED_AT: usize = 48;
const SLOT_BITS: u32 = 20;
const COLUMN_BITS: u32 = 22;

/// Everyone, sorted into squares as wide as the reach. It holds until people move.
#[derive(Debug, Clone)]
pub struct VisibleNeighbours {
    /// How far people see each other, m.
    reach: f32,
    keys: Vec<u64>,
}

impl VisibleNeighbours {
    pub fn new(slots: usize, reach: f32) -> Self {
        Self { reach, keys: Vec::with_capacity(slots) }
    }

    pub fn gather(&mut self, crowd: &Crowd) {
        let reach = self.reach;
        self.keys.clear();
        self.keys.extend(
            crowd
                .standing()
                .map(|slot| square(crowd.position(slot), reach) << SLOT_BITS | slot as u64),
        );
        self.keys.sort_unstable();
    }

    /// The slot of each other person within reach and in sight, and how many they stand for.
    pub fn of<'a>(
        &'a self,
        crowd: &'a Crowd,
        slot: usize,
        geometry: &'a Geometry,
        walls: &'a WallField,
    ) -> impl Iterator<Item = (usize, f32)> + 'a {
        let position = crowd.position(slot);
        let rows = [0, 1, 2].map(|row: u64| {
            let middle = square(position, self.reach) + (row << COLUMN_BITS) - (1 << COLUMN_BITS);
            let [start, end] = [middle - 1, middle + 2]
                .map(|square| self.keys.partition_point(|key| key >> SLOT_BITS < square));
            &self.keys[start..end]
        });
        let every = rows.iter().map(|row| row.len()).sum::<usize>().div_ceil(MOST_LOOKED_AT).max(1);
        let sample =
            rows.into_iter().flat_map(move |row| row.iter().skip(slot % every).step_by(every));
        let others = sample.map(|key| (key & ((1 << SLOT_BITS) - 1)) as usize);
        let is_seen = move |&other: &usize| {
            let there = crowd.position(other);
            other != slot
                && position.distance(there) <= self.reach
                && walls.in_sight(geometry, position, there)
        };
        others.filter(is_seen).map(move |other| (other, every as f32))
    }
}

fn square(position: Vec2, side: f32) -> u64 {
    let square = (position / side + 2.0).as_uvec2();
    u64::from(square.y) << COLUMN_BITS | u64::from(square.x)
}
