//! Finds the room whose smoke a place has. Stairs and lifts belong to none, and take that of the room beside them.

use std::f32::consts::TAU;

use glam::Vec2;

use super::Setting;
use crate::geometry::Geometry;
use crate::numbers::direction_at;
use crate::scenario::RegionKind;

/// A room is looked for at steps of this length, m, so many of them, and in so many directions.
const STEP: f32 = 0.2;
const STEPS: u16 = 40;
const DIRECTIONS: u16 = 16;

impl Setting<'_> {
    /// The room at a position on the sheet. Each half of a stair with a footprint has that at its end.
    pub(super) fn room_of(&self, position: Vec2) -> Option<usize> {
        if let Some(foothold) = self.walked.foothold(position) {
            let (stairway, inset) = (foothold.stairway, 2.0 * self.walked.grid.cell_size);
            let end = if foothold.depth(0) > foothold.depth(1) {
                stairway.point_at(stairway.length() - inset).0 + stairway.to_upper_floor()
            } else {
                stairway.point_at(inset).0
            };
            return self.room_in_sight(end, self.walked);
        }
        match self.painted.role_at(position).region() {
            Some((RegionKind::Stair | RegionKind::Lift, _)) => {
                self.room_in_sight(position, self.painted)
            }
            _ => self.places.room_at(self.painted.grid.index_at(position)),
        }
    }

    /// The nearest room that none of a geometry's walls hides.
    fn room_in_sight(&self, from: Vec2, geometry: &Geometry) -> Option<usize> {
        let Self { painted, places, .. } = self;
        let ring = |step: u16| {
            let distance = f32::from(step) * STEP * painted.grid.unit;
            (0..DIRECTIONS).map(move |turn| {
                from + direction_at(TAU * f32::from(turn) / f32::from(DIRECTIONS)) * distance
            })
        };
        (0..=STEPS).flat_map(ring).find_map(|point| {
            places
                .room_at(painted.grid.index_at(point))
                .filter(|_| !geometry.wall_between(from, point))
        })
    }
}
