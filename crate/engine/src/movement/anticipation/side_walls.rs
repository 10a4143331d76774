//! What the two nearest walls mean to four people who walk along them.

use wide::f32x4;

use super::perception::VIEW_HALF_WIDTH;
use super::snapshot::Seen;
use crate::geometry::WallField;
use crate::simd::clamp;

/// People drift off a wall within this gap, m, at so many times the shortfall a second.
const WALL_GAP: f32 = 0.11;
const WALL_SHYNESS: f32 = 1.5;
/// People can walk abreast in a passage of the first width, and only in file in the second, m.
const FILE_WIDTHS: [f32; 2] = [0.9, 0.65];

#[derive(Debug, Clone, Copy, Default)]
pub struct SideWalls {
    /// The share of the view that walls take.
    pub taken: f32x4,
    /// The share that they take on the right, less that on the left.
    pub taken_on_right: f32x4,
    /// From 0 where people can walk abreast to 1 where they must keep in file.
    pub confinement: f32x4,
    /// The speed to the right that keeps a person off the walls, m/s.
    pub drift: f32x4,
}

impl SideWalls {
    /// No wall is within `clearance` of each person, m. The walls are taken to be further off by their
    /// `roughness`, m.
    #[inline]
    pub fn around(walls: &WallField, own: &Seen, clearance: f32x4, roughness: f32x4) -> Self {
        let (mut found, zero) = (Self::default(), f32x4::ZERO);
        let is_near = clearance.simd_le(f32x4::splat(VIEW_HALF_WIDTH)) & !own.route.is_zero();
        if is_near.none() {
            return found;
        }
        let [nearest, second] = walls.two_nearest(own.position, is_near, f32x4::splat(f32::MAX));
        let mut sides = f32x4::ONE;
        for wall in [second, nearest] {
            let rightwards = wall.normal.dot(own.route.perp());
            let distance = wall.distance + roughness;
            let nearness = (f32x4::ONE - distance * (1.0 / VIEW_HALF_WIDTH)).fast_max(zero);
            let share = rightwards * nearness * nearness * 0.5;
            found.taken += share * rightwards;
            found.taken_on_right -= share;
            found.drift +=
                rightwards * (own.radius + WALL_GAP - distance).fast_max(zero) * WALL_SHYNESS;
            sides *= rightwards;
        }
        let [abreast, in_file] = FILE_WIDTHS;
        let width = nearest.distance + second.distance + roughness + roughness;
        let narrowness = clamp((abreast - width) * (1.0 / (abreast - in_file)), 0.0, 1.0);
        Self { confinement: narrowness & sides.simd_lt(f32x4::splat(-0.5)), ..found }
    }
}
