//! Lines of sight on the plan.

use glam::Vec2;

use super::WallField;
use crate::geometry::Geometry;

/// Near walls, a line is walked exactly, in pieces of this many cells.
const PIECE: f32 = 4.0;

impl WallField {
    /// How far one can see along a unit direction, up to `most`, m. It may fall short by a few
    /// cells, but reaches `most` exactly if no wall is in the way.
    pub(crate) fn sight_distance(
        &self,
        geometry: &Geometry,
        from: Vec2,
        direction: Vec2,
        most: f32,
    ) -> f32 {
        let (piece, mut travelled) = (PIECE * geometry.grid.cell_size, 0.0);
        while travelled < most {
            let here = from + direction * travelled;
            let clearance = self.clearance_at_least(here);
            let next = (travelled + clearance.max(piece)).min(most);
            if clearance < piece && geometry.wall_between(here, from + direction * next) {
                break;
            }
            travelled = next;
        }
        travelled
    }

    /// Whether no wall stands between two positions.
    pub(crate) fn in_sight(&self, geometry: &Geometry, from: Vec2, to: Vec2) -> bool {
        let (direction, length) = (to - from).normalize_and_length();
        self.sight_distance(geometry, from, direction, length) >= length
    }
}
