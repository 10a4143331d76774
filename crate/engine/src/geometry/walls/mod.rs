//! The distance and direction to the nearest walls, from anywhere on a floor.
//!
//! Two passes carry the nearest wall *cell* to every cell, rather than a distance. A position is
//! then measured against those squares themselves, so the middle of a door or corridor has its true
//! clearance, where interpolated distances would lose up to half a pixel.

mod lanes;

use bytemuck::cast;
use glam::{I16Vec2, IVec2, Vec2};
pub use lanes::WallLanes;
use wide::{f32x4, i32x4};

use crate::geometry::tiles::Tiles;
use crate::geometry::{Geometry, Grid, Role, by_rows};
use crate::numbers::Limited;

/// Two walls are distinct when their normals are over 60° apart.
const DISTINCT_WALLS_COSINE: f32 = 0.5;
/// Half the diagonal of a cell, in cell lengths, rounded up.
const HALF_DIAGONAL: f32 = 0.75;

/// The nearest point of one wall, as seen from a position.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct WallPoint {
    /// The distance from the position to the wall, m.
    pub distance: f32,
    /// The unit vector from the wall to the position; zero inside a wall.
    pub normal: Vec2,
    cell: IVec2,
}

/// The nearest wall cell of every cell of a floor.
#[derive(Debug)]
pub struct WallField {
    grid: Grid,
    offsets: Vec<I16Vec2>,
    /// How many wall cells lie above and to the left of each corner of a cell, modulo 2¹⁶.
    counts: Vec<u16>,
    /// The least of [`Self::clearance_at_least`] in each tile, m. They fit in the processor's cache.
    open_space: Tiles<f32>,
}

impl WallField {
    pub(crate) fn new(geometry: &Geometry) -> Self {
        const FAR: I16Vec2 = I16Vec2::splat(16_000);
        let grid = geometry.grid;
        let start = |&role: &Role| if role == Role::WALL { I16Vec2::ZERO } else { FAR };
        let mut field = Self {
            grid,
            offsets: geometry.roles.iter().map(start).collect(),
            counts: count_walls(geometry),
            open_space: Tiles::new(grid, 0.0),
        };
        for row in 1..=grid.height {
            field.propagate_row(row, -1);
        }
        for row in (1..=grid.height).rev() {
            field.propagate_row(row, 1);
        }
        let nearest = Tiles::least(grid, &field.offsets, half_cells_squared);
        field.open_space =
            nearest.map(|squared| ((squared as f32).sqrt() * 0.5 - HALF_DIAGONAL) * grid.cell_size);
        field
    }

    /// Takes walls over from the row at `from_row`, then along the row both ways (Danielsson 1980).
    #[inline(never)]
    fn propagate_row(&mut self, row: usize, from_row: i16) {
        let stride = self.grid.stride();
        let other = row.wrapping_add_signed(from_row.into());
        let [own, other] = self
            .offsets
            .get_disjoint_mut([row, other].map(|row| row * stride..(row + 1) * stride))
            .expect("the ring is there");
        let mut before = own[0];
        for (best, other) in own[1..].iter_mut().zip(other.windows(3)) {
            if *best != I16Vec2::ZERO {
                let seen = [
                    before - I16Vec2::X,
                    other[0] + I16Vec2::new(-1, from_row),
                    other[1] + I16Vec2::new(0, from_row),
                    other[2] + I16Vec2::new(1, from_row),
                ];
                for offset in seen {
                    take_if_nearer(best, offset);
                }
            }
            before = *best;
        }
        let mut after = own[stride - 1];
        for best in own[1..stride - 1].iter_mut().rev() {
            if *best != I16Vec2::ZERO {
                take_if_nearer(best, after + I16Vec2::X);
            }
            after = *best;
        }
    }

    /// The distance from a cell's centre to the nearest wall, m.
    #[inline]
    pub(crate) fn clearance(&self, index: usize) -> f32 {
        (half_cells_squared(self.offsets[index]) as f32).sqrt() * 0.5 * self.grid.cell_size
    }

    /// A quick distance that the nearest wall is sure to be beyond, m. It may be negative.
    #[inline]
    pub(crate) fn clearance_at_least(&self, position: Vec2) -> f32 {
        self.clearance(self.grid.index_at(position)) - HALF_DIAGONAL * self.grid.cell_size
    }

    /// Whether the nearest wall is sure to be further than `distance`, m.
    #[inline]
    pub(crate) fn is_clear_by(&self, position: Vec2, distance: f32) -> bool {
        self.open_space.at(position) > distance || self.clearance_at_least(position) > distance
    }

    /// A distance that the nearest wall is sure to be beyond, m. It is rough where it is over `enough`.
    #[inline]
    pub(crate) fn clearance_up_to(&self, position: Vec2, enough: f32) -> f32 {
        let rough = self.open_space.at(position);
        if rough > enough { rough } else { self.clearance_at_least(position) }
    }

    /// The nearest wall.
    #[inline]
    pub fn nearest(&self, position: Vec2) -> WallPoint {
        let point = self.grid.in_cells(position);
        self.measure(point, self.nearest_cell(point))
    }

    /// The nearest wall on another side, such as the other jamb of a door, if it is at most about
    /// three times as far off as `first`. With it, forces pass smoothly across a corridor's middle.
    #[inline]
    pub(crate) fn second_nearest(&self, position: Vec2, first: &WallPoint) -> Option<WallPoint> {
        let point = self.grid.in_cells(position);
        // The probe stays close to the empty disc around the position, so it cannot pass a wall.
        let reach = 0.9 * first.distance / self.grid.cell_size + 0.6;
        let probe = self.grid.clamp(point + first.normal * reach);
        let offset = self.offsets[self.grid.index(probe)].as_ivec2();
        if offset.as_vec2().dot(first.normal) < -0.7 * offset.as_vec2().length() {
            return None;
        }
        let seen = self.measure(point, probe + offset);
        // The probe saw the wall from the side. Look again from straight across.
        let towards = offset.as_vec2().normalize_or_zero();
        let across = point + towards * ((seen.cell.as_vec2() + 0.5 - point).dot(towards) - 1.0);
        let straight = self.measure(point, self.nearest_cell(across));
        let is_distinct = |wall: &WallPoint| wall.normal.dot(first.normal) < DISTINCT_WALLS_COSINE;
        let nearer =
            Some(straight).filter(|wall| wall.distance < seen.distance && is_distinct(wall));
        nearer.or(Some(seen).filter(is_distinct))
    }

    /// The width of the gap between two walls, m.
    pub(crate) fn gap(&self, one: &WallPoint, other: &WallPoint) -> f32 {
        ((one.cell - other.cell).abs() - 1).max(IVec2::ZERO).as_vec2().length()
            * self.grid.cell_size
    }

    /// Whether the rectangle between two corners is sure to hold no wall.
    #[inline]
    pub(crate) fn box_is_clear(&self, min: Vec2, max: Vec2) -> bool {
        let [first, last] = self.grid.cells_at(min, max);
        let beyond = last + 1;
        let count =
            |x: i32, y: i32| self.counts[y as usize * (self.grid.stride() + 1) + x as usize];
        let between = |y: i32| count(beyond.x, y).wrapping_sub(count(first.x, y));
        between(beyond.y) == between(first.y) && (beyond - first).element_product() < 1 << 16
    }

    /// Whether every point of the line between two positions is sure to be `margin` from walls.
    pub(crate) fn line_is_clear_by(&self, from: Vec2, to: Vec2, margin: f32) -> bool {
        let length = from.distance(to);
        let mut travelled = 0.0;
        loop {
            let spare = self
                .clearance_at_least(from.lerp(to, travelled / length.at_least(f32::MIN_POSITIVE)))
                - margin;
            if spare < 0.25 * margin {
                return false;
            }
            travelled += spare;
            if travelled >= length {
                return true;
            }
        }
    }

    #[inline]
    fn nearest_cell(&self, point: Vec2) -> IVec2 {
        let corner = self.grid.surrounding(point);
        let (top, stride) = (self.grid.index(corner), self.grid.stride());
        let offsets = &self.offsets[top..top + stride + 2];
        let packed: i32x4 = cast([offsets[0], offsets[1], offsets[stride], offsets[stride + 1]]);
        let x: i32x4 = (packed << 16 >> 16) + i32x4::from([0, 1, 0, 1]) + corner.x;
        let y: i32x4 = (packed >> 16) + i32x4::from([0, 0, 1, 1]) + corner.y;
        let outside = |coordinate: f32, cells: i32x4| {
            let inside = coordinate - f32x4::from_i32x4(cells);
            inside - inside.fast_max(f32x4::ZERO).fast_min(f32x4::ONE)
        };
        let (across, down) = (outside(point.x, x), outside(point.y, y));
        let squared = (across * across + down * down).to_array();
        let nearer = |one: usize, other: usize| {
            one + (other - one) * usize::from(squared[other] < squared[one])
        };
        let lane = nearer(nearer(0, 1), nearer(2, 3));
        IVec2::new(x.as_array()[lane], y.as_array()[lane])
    }

    #[inline]
    fn measure(&self, point: Vec2, cell: IVec2) -> WallPoint {
        let away = from_square(point, cell);
        let cells = away.length();
        WallPoint {
            distance: cells * self.grid.cell_size,
            normal: away * (1.0 / cells.at_least(f32::MIN_POSITIVE)),
            cell,
        }
    }
}

#[inline]
fn take_if_nearer(best: &mut I16Vec2, offset: I16Vec2) {
    if offset != *best && half_cells_squared(offset) < half_cells_squared(*best) {
        *best = offset;
    }
}

/// A summed-area table (Crow 1984).
fn count_walls(geometry: &Geometry) -> Vec<u16> {
    let stride = geometry.grid.stride() + 1;
    let mut counts = vec![0_u16; stride * (geometry.grid.height + 3)];
    by_rows(0..geometry.grid.height + 2, |row| {
        let roles = &geometry.roles[row * (stride - 1)..];
        let (above, own) = counts[row * stride..][..2 * stride].split_at_mut(stride);
        let mut in_row = 0_u16;
        for ((count, above), &role) in own[1..].iter_mut().zip(&above[1..]).zip(roles) {
            in_row += u16::from(role == Role::WALL);
            *count = above.wrapping_add(in_row);
        }
    });
    counts
}

/// The vector to `point` from the nearest point of a cell's square.
#[inline]
fn from_square(point: Vec2, cell: IVec2) -> Vec2 {
    let inside = point - cell.as_vec2();
    inside - inside.max(Vec2::ZERO).min(Vec2::ONE)
}

/// The squared distance from a cell's centre to the square at `offset`, in half cells.
#[inline]
fn half_cells_squared(offset: I16Vec2) -> u32 {
    let half_cells = |cells: i16| (2 * u32::from(cells.unsigned_abs())).saturating_sub(1);
    half_cells(offset.x).pow(2) + half_cells(offset.y).pow(2)
}
