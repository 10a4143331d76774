//! What the two nearest walls mean to someone who walks along them.

use glam::Vec2;

use super::perception::VIEW_HALF_WIDTH;
use crate::geometry::WallField;
use crate::numbers::Limited;

/// People drift off a wall within this gap, m, at so many times the shortfall a second.
const WALL_GAP: f32 = 0.11;
const WALL_SHYNESS: f32 = 1.5;
/// People can walk abreast in a passage of the first width, and only in file in the second, m.
const FILE_WIDTHS: [f32; 2] = [0.9, 0.65];

#[derive(Debug, Clone, Copy, Default)]
pub struct SideWalls {
    /// The share of the view that walls take.
    pub taken: f32,
    /// The share that they take on the right, less that on the left.
    pub taken_on_right: f32,
    /// From 0 where people can walk abreast to 1 where they must keep in file.
    pub confinement: f32,
    /// The speed to the right that keeps a person off the walls, m/s.
    pub drift: f32,
}

impl SideWalls {
    /// `route` is the unit direction of the person's route. The walls are taken to be further off by
    /// their `roughness`, m.
    #[inline]
    pub fn around(
        walls: &WallField,
        position: Vec2,
        radius: f32,
        route: Vec2,
        roughness: f32,
    ) -> Self {
        let mut found = Self::default();
        if route == Vec2::ZERO || walls.is_clear_by(position, VIEW_HALF_WIDTH) {
            return found;
        }
        let nearest = walls.nearest(position);
        let second = walls.second_nearest(position, &nearest);
        for wall in second.into_iter().chain([nearest]) {
            let rightwards = wall.normal.dot(route.perp());
            let distance = wall.distance + roughness;
            let nearness = (1.0 - distance / VIEW_HALF_WIDTH).at_least(0.0);
            let share = 0.5 * rightwards * nearness * nearness;
            found.taken += share * rightwards;
            found.taken_on_right -= share;
            found.drift += rightwards * (WALL_GAP + radius - distance).at_least(0.0) * WALL_SHYNESS;
        }
        if let Some(other) = second
            && nearest.normal.dot(route.perp()) * other.normal.dot(route.perp()) < -0.5
        {
            let [abreast, in_file] = FILE_WIDTHS;
            let width = nearest.distance + other.distance + 2.0 * roughness;
            found.confinement = ((abreast - width) / (abreast - in_file)).clamp(0.0, 1.0);
        }
        found
    }
}
