//! The nearest walls of four positions at once. Each lane gets, to the last bit, what the field gives for one.

use bytemuck::cast;
use wide::{f32x4, i32x4};

use super::{DISTINCT_WALLS_COSINE, WallField};
use crate::simd::{LANES, Vec2x4, clamp};

/// The nearest point of one wall, for each of four positions.
#[derive(Debug, Clone, Copy)]
pub struct WallLanes {
    /// m.
    pub distance: f32x4,
    /// The unit vector from the wall to the position; zero inside a wall.
    pub normal: Vec2x4,
}

impl WallLanes {
    /// Stands for no wall.
    pub const NONE: Self =
        Self { distance: f32x4::splat(1e6), normal: Vec2x4 { x: f32x4::ZERO, y: f32x4::ZERO } };

    #[inline]
    fn where_else(self, mask: f32x4, others: Self) -> Self {
        Self {
            distance: mask.select(self.distance, others.distance),
            normal: self.normal.where_else(mask, others.normal),
        }
    }
}

impl WallField {
    /// What [`Self::nearest`] and [`Self::second_nearest`] give, or else [`WallLanes::NONE`]. A lane has
    /// neither wall unless it is in the mask `wanted`, and its nearest is within `reach`, m.
    #[inline]
    pub(crate) fn two_nearest(
        &self,
        positions: Vec2x4,
        wanted: f32x4,
        reach: f32x4,
    ) -> [WallLanes; 2] {
        let in_cells = |metres: f32x4| (metres * self.grid.cells_per_metre() + 1.0) & wanted;
        let point = Vec2x4 { x: in_cells(positions.x), y: in_cells(positions.y) };
        let first = self.measure_lanes(point, self.nearest_cells(point));
        let wanted = wanted & first.distance.simd_le(reach);
        if wanted.none() {
            return [WallLanes::NONE; 2];
        }
        [first.where_else(wanted, WallLanes::NONE), self.second_of_lanes(point, first, wanted)]
    }

    #[inline]
    fn second_of_lanes(&self, point: Vec2x4, first: WallLanes, wanted: f32x4) -> WallLanes {
        let reach = first.distance * 0.9 / self.grid.cell_size + 0.6;
        let (probe, indices) = self.cells_of(point + first.normal * reach, 1);
        let packed = |lane: usize| self.offsets[indices[lane]];
        let offset = unpacked(cast([packed(0), packed(1), packed(2), packed(3)]));
        let length = offset.dot(offset).sqrt();
        let wanted = wanted & offset.dot(first.normal).simd_ge(length * -0.7);
        if wanted.none() {
            return WallLanes::NONE;
        }
        let cell = probe + offset;
        let seen = self.measure_lanes(point, cell);
        let towards = offset * ((f32x4::ONE / length) & length.simd_gt(f32x4::ZERO));
        let centre = Vec2x4 { x: cell.x + 0.5, y: cell.y + 0.5 };
        let across = point + towards * ((centre - point).dot(towards) - 1.0);
        let straight = self.measure_lanes(point, self.nearest_cells(across));
        let is_distinct = |wall: WallLanes| {
            wanted & wall.normal.dot(first.normal).simd_lt(f32x4::splat(DISTINCT_WALLS_COSINE))
        };
        let is_nearer = straight.distance.simd_lt(seen.distance) & is_distinct(straight);
        straight.where_else(is_nearer, seen.where_else(is_distinct(seen), WallLanes::NONE))
    }

    /// The cells that hold some points, and their indices. They reach to `beyond` cells past the picture.
    #[inline(always)]
    fn cells_of(&self, points: Vec2x4, beyond: usize) -> (Vec2x4, [usize; LANES]) {
        let whole =
            |cells: f32x4, last: usize| clamp(cells, 0.0, (last + beyond) as f32).fast_trunc_int();
        let (x, y) = (whole(points.x, self.grid.width), whole(points.y, self.grid.height));
        let index = |lane: usize| {
            y.as_array()[lane] as usize * self.grid.stride() + x.as_array()[lane] as usize
        };
        let cells = Vec2x4 { x: f32x4::from_i32x4(x), y: f32x4::from_i32x4(y) };
        (cells, [index(0), index(1), index(2), index(3)])
    }

    #[inline(always)]
    fn nearest_cells(&self, point: Vec2x4) -> Vec2x4 {
        let (corner, tops) = self.cells_of(Vec2x4 { x: point.x - 0.5, y: point.y - 0.5 }, 0);
        let stride = self.grid.stride();
        let surrounding = |lane: usize| -> f32x4 {
            let offsets = &self.offsets[tops[lane]..][..stride + 2];
            cast([offsets[0], offsets[1], offsets[stride], offsets[stride + 1]])
        };
        let offsets =
            f32x4::transpose([surrounding(0), surrounding(1), surrounding(2), surrounding(3)]);
        let candidate = |at: usize| {
            let step =
                Vec2x4 { x: f32x4::splat((at % 2) as f32), y: f32x4::splat((at / 2) as f32) };
            let cell = unpacked(cast(offsets[at])) + (corner + step);
            let away = from_squares(point, cell);
            (cell, away.dot(away))
        };
        let nearer = |one: (Vec2x4, f32x4), other: (Vec2x4, f32x4)| {
            (other.0.where_else(other.1.simd_lt(one.1), one.0), one.1.fast_min(other.1))
        };
        nearer(nearer(candidate(0), candidate(1)), nearer(candidate(2), candidate(3))).0
    }

    #[inline(always)]
    fn measure_lanes(&self, point: Vec2x4, cell: Vec2x4) -> WallLanes {
        let away = from_squares(point, cell);
        let cells = away.dot(away).sqrt();
        WallLanes {
            distance: cells * self.grid.cell_size,
            normal: away * (f32x4::ONE / cells.fast_max(f32x4::splat(f32::MIN_POSITIVE))),
        }
    }
}

#[inline(always)]
fn unpacked(offsets: i32x4) -> Vec2x4 {
    Vec2x4 { x: f32x4::from_i32x4(offsets << 16 >> 16), y: f32x4::from_i32x4(offsets >> 16) }
}

/// The vectors to some points from the nearest points of some cells' squares.
#[inline(always)]
fn from_squares(point: Vec2x4, cell: Vec2x4) -> Vec2x4 {
    let inside = point - cell;
    inside - Vec2x4 { x: clamp(inside.x, 0.0, 1.0), y: clamp(inside.y, 0.0, 1.0) }
}
