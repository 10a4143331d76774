//! Where each floor lies on the sheet.

use std::ops::Range;
use std::sync::Arc;

use glam::Vec2;

use super::{Geometry, Grid, Role};
use crate::picture::Picture;
use crate::scenario::Side;

/// The wall between two floors, which leaves the page room for their names, m.
pub const GAP: f32 = 5.0;

/// One of the scenario's floors.
#[derive(Debug, Clone, PartialEq)]
pub struct Floor {
    /// The distance from the top of the sheet to the top of the floor's picture, m.
    pub top: f32,
    /// The width and height of the floor's picture, m.
    pub extent: Vec2,
    /// The role of each entry of the palette of the floor's picture.
    pub legend: Vec<Role>,
    /// The floor's rows on the sheet, counted without the grid's ring.
    pub(crate) rows: Range<usize>,
}

impl Floor {
    /// For each entry of the picture's palette, how much darker than the lightest floor it is, up
    /// to a half. Such floor is a drawing's lettering and furniture. Zero for all that is not
    /// floor.
    pub fn darkness_of_floor(&self, picture: &Picture) -> Vec<f32> {
        let lumas = || {
            picture
                .palette
                .iter()
                .zip(&self.legend)
                .map(|(colour, &role)| (role == Role::FREE).then(|| colour.luma()))
        };
        let lightest = lumas().flatten().fold(0.0, f32::max);
        lumas().map(|luma| luma.map_or(0.0, |luma| ((lightest - luma) / 110.0).min(0.5))).collect()
    }
}

impl Geometry {
    /// Stacks floors into one sheet. Each of `floors` has one floor, and all have cells of one
    /// size.
    pub(super) fn stacked(mut floors: Vec<Self>) -> Self {
        if floors.len() == 1 {
            return floors.remove(0);
        }
        let first = floors[0].grid;
        let (gap, mut row) = (((GAP * first.unit / first.cell_size) as usize).max(2), 0);
        for geometry in floors.iter_mut().rev() {
            (geometry.floors[0].top, geometry.floors[0].rows) =
                (row as f32 * first.cell_size, row..row + geometry.grid.height);
            row += geometry.grid.height + gap;
        }
        let grid = first.resized(
            floors.iter().map(|geometry| geometry.grid.width).max().unwrap_or_default(),
            row - gap,
        );
        let mut roles = vec![Role::WALL; grid.cell_count()];
        for geometry in &floors {
            let rows = roles.chunks_mut(grid.stride()).skip(geometry.floors[0].rows.start);
            rows.zip(geometry.roles.chunks(geometry.grid.stride()))
                .for_each(|(row, own)| row[..own.len()].copy_from_slice(own));
        }
        Self {
            grid,
            floors: floors.into_iter().flat_map(|geometry| geometry.floors).collect(),
            roles,
            stairways: None,
        }
    }

    /// The position in the scenario's list of the floor that holds a position.
    #[inline]
    pub fn floor_at(&self, position: Vec2) -> usize {
        self.floors.partition_point(|floor| floor.top > position.y).min(self.floors.len() - 1)
    }

    /// A position from a scenario's point, which counts y upwards from its picture's bottom.
    pub fn locate(&self, floor: usize, [x, y]: [f64; 2]) -> Vec2 {
        let Floor { top, extent, .. } = self.floors[floor];
        Vec2::new(x as f32, top + extent.y - y as f32)
    }

    /// The reverse of [`Self::locate`].
    pub fn point_of(&self, position: Vec2) -> (usize, Vec2) {
        let floor = self.floor_at(position);
        (
            floor,
            Vec2::new(
                position.x,
                self.floors[floor].top + self.floors[floor].extent.y - position.y,
            ),
        )
    }

    /// The floor and the palette entry of the pixel at a position, if it is within a picture.
    #[inline]
    pub fn entry_at(
        &self,
        pictures: &[Arc<Picture>],
        metres_per_pixel: f64,
        position: Vec2,
    ) -> Option<(usize, u16)> {
        let floor = self.floor_at(position);
        let (picture, within) = (&pictures[floor], position - Vec2::Y * self.floors[floor].top);
        let pixel = (within * (1.0 / metres_per_pixel) as f32).as_usizevec2();
        let is_inside =
            within.min_element() >= 0.0 && pixel.x < picture.width && pixel.y < picture.height;
        is_inside.then(|| (floor, picture.indices[pixel.y * picture.width + pixel.x]))
    }

    /// Which of `positions` lie in one half of their floor's picture.
    pub fn on_side(&self, side: Side, positions: &[Vec2]) -> Vec<usize> {
        let is_on = |&at: &usize| {
            let (floor, point) = self.point_of(positions[at]);
            let off_middle = point - self.floors[floor].extent / 2.0;
            match side {
                Side::Top => off_middle.y > 0.0,
                Side::Bottom => off_middle.y < 0.0,
                Side::Left => off_middle.x < 0.0,
                Side::Right => off_middle.x > 0.0,
            }
        };
        (0..positions.len()).filter(is_on).collect()
    }

    /// The area of a floor that is not wall, m².
    pub fn walkable_area(&self, floor: usize) -> f32 {
        let cells = self.roles[self.band(floor).1].iter().filter(|&&role| role != Role::WALL);
        cells.count() as f32 * self.grid.cell_area()
    }

    /// Whether a floor has the same walls and stairs, in the same cells, as in another geometry.
    pub(crate) fn has_same_floor(&self, other: &Self, floor: usize) -> bool {
        let is_in_same_place = self.grid == other.grid
            && self.stairways == other.stairways
            && self.floors.len() == other.floors.len()
            && self.floors[floor].rows == other.floors[floor].rows;
        is_in_same_place && self.roles[self.band(floor).1] == other.roles[other.band(floor).1]
    }

    /// One floor's rows as a grid of their own, and the indices that it covers with its ring.
    pub(crate) fn band(&self, floor: usize) -> (Grid, Range<usize>) {
        let rows = &self.floors[floor].rows;
        (
            self.grid.resized(self.grid.width, rows.len()),
            rows.start * self.grid.stride()..(rows.end + 2) * self.grid.stride(),
        )
    }
}
