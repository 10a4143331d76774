//! The distance and direction to the nearest walls, from anywhere on a floor.
//!
//! Sweeps carry the nearest wall *cell* to every cell, rather than a distance. A position is then
//! measured against those squares themselves, so the middle of a door or corridor has its true
//! clearance, where interpolated distances would lose up to half a pixel.

use glam::{I16Vec2, IVec2, Vec2};

use crate::plan::{Floor, Grid, Role};

/// Two walls are distinct when their normals are over 60° apart.
const DISTINCT_WALLS_COSINE: f32 = 0.5;

/// The nearest point of one wall, as seen from a position.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct WallPoint {
    /// m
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
}

impl WallField {
    pub(crate) fn new(floor: &Floor) -> Self {
        const FAR: I16Vec2 = I16Vec2::splat(16_000);
        let grid = floor.grid;
        let start = |&role: &Role| if role == Role::WALL { I16Vec2::ZERO } else { FAR };
        let mut field = Self { grid, offsets: floor.roles.iter().map(start).collect() };
        for row in 1..=grid.height {
            field.sweep_row(row, -1);
        }
        for row in (1..=grid.height).rev() {
            field.sweep_row(row, 1);
        }
        field
    }

    /// Takes walls over from the row at `from_row`, then along the row both ways (Danielsson 1980).
    fn sweep_row(&mut self, row: usize, from_row: i16) {
        let stride = self.grid.stride();
        let cells = row * stride + 1..row * stride + 1 + self.grid.width;
        let mut relax = |index: usize, steps: &[[i16; 2]]| {
            let mut best = self.offsets[index];
            if best == I16Vec2::ZERO {
                return;
            }
            for &[x, y] in steps {
                let neighbour =
                    index.wrapping_add_signed(isize::from(y) * stride as isize + isize::from(x));
                let candidate = self.offsets[neighbour] + I16Vec2::new(x, y);
                if half_cells_squared(candidate) < half_cells_squared(best) {
                    best = candidate;
                }
            }
            self.offsets[index] = best;
        };
        cells.clone().for_each(|index| {
            relax(index, &[[-1, 0], [-1, from_row], [0, from_row], [1, from_row]])
        });
        cells.rev().for_each(|index| relax(index, &[[1, 0]]));
    }

    /// The distance from a cell's centre to the nearest wall, m.
    #[inline]
    pub(crate) fn clearance(&self, index: usize) -> f32 {
        (half_cells_squared(self.offsets[index]) as f32).sqrt() * 0.5 * self.grid.cell_size
    }

    /// A quick distance that the nearest wall is sure to be beyond, m. It may be negative.
    #[inline]
    pub(crate) fn clearance_at_least(&self, position: Vec2) -> f32 {
        const HALF_DIAGONAL: f32 = 0.75;
        self.clearance(self.grid.index_at(position)) - HALF_DIAGONAL * self.grid.cell_size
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

    /// Whether every point of the line between two positions is sure to be `margin` from walls.
    pub(crate) fn line_is_clear_by(&self, from: Vec2, to: Vec2, margin: f32) -> bool {
        let length = from.distance(to);
        let mut travelled = 0.0;
        loop {
            let spare = self
                .clearance_at_least(from.lerp(to, travelled / length.max(f32::MIN_POSITIVE)))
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
        let mut best = (f32::INFINITY, corner);
        for step in [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE] {
            let wall = corner + step + self.offsets[self.grid.index(corner + step)].as_ivec2();
            let distance_squared = from_square(point, wall).length_squared();
            if distance_squared < best.0 {
                best = (distance_squared, wall);
            }
        }
        best.1
    }

    #[inline]
    fn measure(&self, point: Vec2, cell: IVec2) -> WallPoint {
        let away = from_square(point, cell);
        let cells = away.length();
        WallPoint {
            distance: cells * self.grid.cell_size,
            normal: away * (1.0 / cells.max(f32::MIN_POSITIVE)),
            cell,
        }
    }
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
