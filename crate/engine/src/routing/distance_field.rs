//! The distance and direction to the end of one leg from every cell of its floor, stored small.

use std::hint::black_box;
use std::sync::{Arc, LazyLock};

use glam::{IVec2, Vec2};
use wide::f32x4;

use crate::geometry::clearance::{Clearance, NO_ANCHOR};
use crate::geometry::eikonal::{self, TravelCosts};
use crate::geometry::{Geometry, Grid, by_rows};
use crate::numbers::Limited;

/// Cells are kept in square tiles, and tiles with no way to the exit are left out.
const TILE: usize = 16;
/// A cell holds its distance in the high 24 bits, in these parts of a cell, and its direction in
/// the low 8.
const DISTANCE_STEPS: f32 = 16.0;
const NO_WAY: u32 = u32::MAX;
/// Directions further apart than about 70° lie on two sides of a ridge, and are not blended.
const SAME_SIDE_COSINE: f32 = 0.35;

/// What a distance field holds for one cell.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sample {
    /// The walk to the end of the leg, m. Passing close to walls counts extra.
    pub distance: f32,
    /// The label of the cell where that walk ends: an exit on a leg to exits, and otherwise a flight.
    pub label: usize,
}

/// Travel distance and direction to the nearest of a set of exits or flights on one floor, for
/// one body size.
#[derive(Debug, Clone)]
pub struct DistanceField {
    pub floor: usize,
    /// The cells of one floor, which starts `top` metres down the sheet.
    grid: Grid,
    top: f32,
    tile_columns: usize,
    /// Where each tile starts in `cells`. Tiles that are left out share the first.
    tile_starts: Arc<[u32]>,
    cells: Arc<[u32]>,
    first_label: usize,
    /// The label of each entry of `cells`; empty if all have `first_label`.
    labels: Vec<u16>,
    /// The corners of the rectangle round the cells where the leg ends, m on the sheet.
    end: [Vec2; 2],
}

/// All that a field depends on besides its end: one floor as one body size finds it.
pub(super) struct Ground<'a> {
    pub grid: Grid,
    /// The index on the sheet of the floor's first cell. Anchors and goals are indices on the sheet.
    pub first_index: usize,
    pub radius: f32,
    pub slowness: &'a [f32],
    pub anchors: &'a [u32],
}

/// The parts of a [`DistanceField`] that take solving.
pub(super) struct Tiles {
    pub starts: Arc<[u32]>,
    pub cells: Arc<[u32]>,
    pub labels: Vec<u16>,
}

impl<'a> Ground<'a> {
    pub fn new(geometry: &Geometry, floor: usize, clearance: &'a Clearance) -> Self {
        let (grid, band) = geometry.band(floor);
        Self {
            grid,
            first_index: band.start,
            radius: clearance.radius,
            slowness: &clearance.slowness[band.clone()],
            anchors: &clearance.anchors[band],
        }
    }

    /// `goals` has the index and the label of each cell where the leg ends.
    pub fn solve(&self, goals: &[(usize, u16)]) -> Tiles {
        let &Self { grid, first_index, radius, slowness, anchors } = self;
        let has_many = goals.iter().any(|goal| goal.1 != goals[0].1);
        let travel = eikonal::solve(
            grid,
            slowness,
            goals.iter().map(|&(index, label)| (index - first_index, label)),
        );
        let tile_columns = grid.stride().div_ceil(TILE);
        let mut starts = vec![0; tile_columns * (grid.height + 2).div_ceil(TILE)];
        let anchor_of = |index: usize| {
            let anchor = anchors[index];
            let anchor = (anchor != NO_ANCHOR).then(|| anchor as usize - first_index)?;
            travel.costs[anchor].is_finite().then_some(anchor)
        };
        let indices_of = |tile: usize, row: usize| {
            let (left, row) = (tile % tile_columns * TILE, tile / tile_columns * TILE + row);
            let width = if row < grid.height + 2 { TILE.min(grid.stride() - left) } else { 0 };
            row * grid.stride() + left..row * grid.stride() + left + width
        };
        let mut size = TILE * TILE;
        for (tile, start) in starts.iter_mut().enumerate() {
            if (0..TILE).any(|row| indices_of(tile, row).any(|index| anchor_of(index).is_some())) {
                (*start, size) = (size as u32, size + TILE * TILE);
            }
        }
        let mut cells: Arc<[u32]> = std::iter::repeat_n(NO_WAY, size).collect();
        let (own, mut labels) =
            (Arc::make_mut(&mut cells), vec![0; if has_many { size } else { 0 }]);
        by_rows(0..starts.len(), |tile| {
            let start = starts[tile] as usize;
            for row in 0..if start > 0 { TILE } else { 0 } {
                for (slot, index) in (start + row * TILE..).zip(indices_of(tile, row)) {
                    let Some(anchor) = anchor_of(index) else { continue };
                    own[slot] = pack(grid, &travel, index, anchor, radius);
                    labels
                        .get_mut(slot)
                        .into_iter()
                        .for_each(|label| *label = travel.goals[anchor]);
                }
            }
        });
        Tiles { starts: starts.into(), cells, labels }
    }
}

impl DistanceField {
    pub(super) fn new(
        geometry: &Geometry,
        floor: usize,
        clearance: &Clearance,
        goals: &[(usize, u16)],
    ) -> Self {
        let tiles = Ground::new(geometry, floor, clearance).solve(goals);
        Self::from_tiles(geometry, floor, goals, tiles)
    }

    pub(super) fn from_tiles(
        geometry: &Geometry,
        floor: usize,
        goals: &[(usize, u16)],
        tiles: Tiles,
    ) -> Self {
        let grid = geometry.band(floor).0;
        Self {
            floor,
            grid,
            top: geometry.floors[floor].top,
            tile_columns: grid.stride().div_ceil(TILE),
            tile_starts: tiles.starts,
            cells: tiles.cells,
            first_label: goals.first().map_or(0, |goal| goal.1.into()),
            labels: tiles.labels,
            end: bounds(geometry.grid, goals),
        }
    }

    /// The same field on a floor that is drawn alike, where it ends at `goals`, which have one label.
    pub(super) fn on_floor(
        &self,
        geometry: &Geometry,
        floor: usize,
        goals: &[(usize, u16)],
    ) -> Self {
        Self {
            floor,
            top: geometry.floors[floor].top,
            first_label: goals.first().map_or(0, |goal| goal.1.into()),
            end: bounds(geometry.grid, goals),
            ..self.clone()
        }
    }

    /// False if the leg's end is sure to be further from a position than some distance, m. It does not
    /// look at the field, for which a crowd would wait on memory.
    #[inline]
    pub fn may_end_within(&self, position: Vec2, distance: f32) -> bool {
        let reach = distance + 2.0 * self.grid.cell_size;
        (position.cmpgt(self.end[0] - reach) & position.cmplt(self.end[1] + reach)).all()
    }

    /// `None` where the leg's end cannot be reached.
    #[inline]
    pub fn sample(&self, position: Vec2) -> Option<Sample> {
        let slot = self.slot(self.grid.clamp(self.grid.in_cells(position - Vec2::Y * self.top)));
        (self.cells[slot] != NO_WAY).then(|| Sample {
            distance: (self.cells[slot] >> 8) as f32 * (self.grid.cell_size / DISTANCE_STEPS),
            label: self.labels.get(slot).map_or(self.first_label, |&label| usize::from(label)),
        })
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.tile_starts) + size_of_val(&*self.cells) + size_of_val(&*self.labels)
    }

    /// The longest walk from anywhere, m.
    pub fn longest(&self) -> f32 {
        let steps = self.cells.iter().filter(|&&cell| cell != NO_WAY).map(|cell| cell >> 8).max();
        steps.unwrap_or_default() as f32 * (self.grid.cell_size / DISTANCE_STEPS)
    }

    /// The unit direction to walk in, interpolated bilinearly; zero at the exit or with no way.
    #[inline]
    pub fn direction(&self, position: Vec2) -> Vec2 {
        let point = self.grid.in_cells(position - Vec2::Y * self.top);
        let corner = self.grid.surrounding(point);
        let directions = &*DIRECTIONS;
        let in_cell = |x: i32, y: i32| match self.cells[self.slot(corner + IVec2::new(x, y))] {
            NO_WAY | ..=0xff => Vec2::ZERO,
            packed => directions[packed as usize & 0xff],
        };
        let [a, b, c, d] = [in_cell(0, 0), in_cell(1, 0), in_cell(0, 1), in_cell(1, 1)];
        let (xs, ys) =
            (f32x4::from_array([a.x, b.x, c.x, d.x]), f32x4::from_array([a.y, b.y, c.y, d.y]));
        let far = point - 0.5 - corner.as_vec2();
        let own = [a, b, c, d][usize::from(far.x >= 0.5) + 2 * usize::from(far.y >= 0.5)];
        let weights = f32x4::from_array([1.0 - far.x, far.x, 1.0 - far.x, far.x])
            * f32x4::from_array([1.0 - far.y, 1.0 - far.y, far.y, far.y]);
        let weights = weights & (xs * own.x + ys * own.y).simd_gt(f32x4::splat(SAME_SIDE_COSINE));
        let sum = |values: f32x4| {
            let [a, b, c, d] = (values * weights).to_array();
            a + b + c + d
        };
        Vec2::new(sum(xs), sum(ys)).normalize_or_zero()
    }

    /// Reads the cells round a position, for no other end than to have them in the cache. Doing so
    /// for many people in a row lets the waits for memory overlap.
    #[inline]
    pub fn prefetch(&self, position: Vec2) {
        let corner = self.grid.surrounding(self.grid.in_cells(position - Vec2::Y * self.top));
        black_box(self.cells[self.slot(corner)] ^ self.cells[self.slot(corner + 1)]);
    }

    #[inline]
    fn tile(&self, cell: IVec2) -> usize {
        cell.y as usize / TILE * self.tile_columns + cell.x as usize / TILE
    }

    #[inline]
    fn slot(&self, cell: IVec2) -> usize {
        self.tile_starts[self.tile(cell)] as usize
            + cell.y as usize % TILE * TILE
            + cell.x as usize % TILE
    }
}

/// Makes the table of directions, which threads must not be the first to ask for.
pub(super) fn make_directions() {
    LazyLock::force(&DIRECTIONS);
}

fn bounds(grid: Grid, goals: &[(usize, u16)]) -> [Vec2; 2] {
    let centres = goals.iter().map(|goal| grid.centre(goal.0));
    centres.fold([Vec2::MAX, Vec2::MIN], |[min, max], centre| [min.min(centre), max.max(centre)])
}

#[inline]
fn pack(grid: Grid, travel: &TravelCosts, index: usize, anchor: usize, radius: f32) -> u32 {
    let (mut direction, mut cost) = (downhill(grid, &travel.costs, anchor), travel.costs[anchor]);
    if anchor != index {
        // The closer to the wall, the more the way leads off it.
        let to_anchor = (grid.cell(anchor) - grid.cell(index)).as_vec2();
        direction = direction.normalize_or_zero() + to_anchor * (2.0 * grid.cell_size / radius);
        if direction == Vec2::ZERO {
            direction = to_anchor;
        }
        cost += to_anchor.length();
    }
    ((cost * DISTANCE_STEPS) as u32).min(0xff_fffe) << 8 | u32::from(encode(direction))
}

/// The upwind gradient. On a ridge it takes one side, where a central difference would vanish.
fn downhill(grid: Grid, costs: &[f32], index: usize) -> Vec2 {
    let ([left, right, up, down], drop_to) =
        (grid.sides(index), |side: usize| (costs[index] - costs[side]).at_least(0.0));
    let steeper = |back: f32, forward: f32| if forward > back { forward } else { -back };
    Vec2::new(steeper(drop_to(left), drop_to(right)), steeper(drop_to(up), drop_to(down)))
}

/// A direction as one of 256 even steps round the diamond |x| + |y| = 1, which needs no
/// trigonometry.
fn encode(direction: Vec2) -> u8 {
    let height = direction.y / direction.abs().element_sum().at_least(f32::MIN_POSITIVE);
    let quarters = if direction.x >= 0.0 { 4.0 + height } else { 2.0 - height };
    (quarters * 64.0 + 0.5) as i32 as u8
}

static DIRECTIONS: LazyLock<[Vec2; 256]> = LazyLock::new(|| {
    std::array::from_fn(|code| {
        let along = (code % 64) as f32 / 64.0;
        let in_first_quarter = Vec2::new(1.0 - along, along).normalize();
        (0..code / 64).fold(in_first_quarter, |direction, _| direction.perp())
    })
});

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numbers::direction_at;

    #[test]
    fn a_stored_direction_is_within_a_degree() {
        for tenth_degree in 0..3600 {
            let direction = direction_at((tenth_degree as f32 / 10.0).to_radians());
            let stored = DIRECTIONS[usize::from(encode(direction * 3.0))];
            assert!(stored.angle_to(direction).abs() < 1_f32.to_radians(), "{direction}");
        }
    }
}
