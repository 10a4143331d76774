//! The square cells that a floor and its fields share.

use std::hint::black_box;
use std::ops::Range;

use glam::{IVec2, Vec2};
use wide::f32x4;

/// The size and scale of a floor's cells.
///
/// Positions are metres from the picture's top-left corner, with y downwards. Arrays over a grid
/// have one extra ring of cells around the picture, which is wall, so every cell that a person
/// can stand in has eight neighbours.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Grid {
    /// Columns, without the ring.
    pub width: usize,
    /// Rows, without the ring.
    pub height: usize,
    /// The side of a cell, m.
    pub cell_size: f32,
    /// What stands for a metre in the engine's own distances, m: 1, except among ants.
    pub unit: f32,
    cells_per_metre: f32,
    extent: Vec2,
    /// The last column and row of the ring, twice over.
    last: f32x4,
}

impl Grid {
    /// The last column and row may reach beyond the picture.
    pub(crate) fn over_pixels(
        width: usize,
        height: usize,
        metres_per_pixel: f64,
        pixels_a_cell: usize,
    ) -> Self {
        let cell_size = (metres_per_pixel * pixels_a_cell as f64) as f32;
        let [columns, rows] = [width, height].map(|pixels| pixels.div_ceil(pixels_a_cell));
        Self {
            width: columns,
            height: rows,
            last: last_cell(columns, rows),
            cell_size,
            unit: 1.0,
            cells_per_metre: 1.0 / cell_size,
            extent: Vec2::new(width as f32, height as f32) * metres_per_pixel as f32,
        }
    }

    /// The step in index from one row to the next.
    #[inline]
    pub(crate) fn stride(&self) -> usize {
        self.width + 2
    }

    /// The length of an array over the grid.
    pub(crate) fn cell_count(&self) -> usize {
        self.stride() * (self.height + 2)
    }

    /// The picture's width and height, m.
    pub fn extent(&self) -> Vec2 {
        self.extent
    }

    /// A grid of another width and height, with cells of the same size.
    pub(crate) fn resized(self, width: usize, height: usize) -> Self {
        Self {
            width,
            height,
            extent: Vec2::new(width as f32, height as f32) * self.cell_size,
            last: last_cell(width, height),
            ..self
        }
    }

    #[inline]
    pub(crate) fn cells_per_metre(&self) -> f32 {
        self.cells_per_metre
    }

    pub(crate) fn cell_area(&self) -> f32 {
        self.cell_size * self.cell_size
    }

    /// A position in cells from the ring's top-left corner.
    #[inline]
    pub(crate) fn in_cells(&self, position: Vec2) -> Vec2 {
        position * self.cells_per_metre + 1.0
    }

    /// The column and row that hold a point given in cells; the nearest on the ring if outside.
    #[inline]
    pub(crate) fn clamp(&self, in_cells: Vec2) -> IVec2 {
        whole_cells(in_lanes(in_cells, in_cells), self.last)[0]
    }

    /// The columns and rows that hold two positions.
    #[inline]
    pub(crate) fn cells_at(&self, one: Vec2, other: Vec2) -> [IVec2; 2] {
        whole_cells(in_lanes(one, other) * self.cells_per_metre + 1.0, self.last)
    }

    /// The top-left of the four cells whose centres surround a point given in cells.
    #[inline]
    pub(crate) fn surrounding(&self, in_cells: Vec2) -> IVec2 {
        whole_cells(in_lanes(in_cells, in_cells) - 0.5, self.last - 1.0)[0]
    }

    /// The array index of a column and row, counted from the ring's corner.
    #[inline]
    pub(crate) fn index(&self, cell: IVec2) -> usize {
        cell.y as usize * self.stride() + cell.x as usize
    }

    #[inline]
    pub(crate) fn index_at(&self, position: Vec2) -> usize {
        self.index(self.clamp(self.in_cells(position)))
    }

    #[inline]
    pub(crate) fn cell(&self, index: usize) -> IVec2 {
        let (index, stride) = (index as u32, self.stride() as u32);
        IVec2::new((index % stride) as i32, (index / stride) as i32)
    }

    #[inline]
    pub(crate) fn centre(&self, index: usize) -> Vec2 {
        (self.cell(index).as_vec2() - 0.5) * self.cell_size
    }

    /// The four cells that share a side with a cell of the picture.
    #[inline]
    pub(crate) fn sides(&self, index: usize) -> [usize; 4] {
        [index - 1, index + 1, index - self.stride(), index + self.stride()]
    }

    /// The indices of the picture's cells, row by row.
    pub(crate) fn indices(&self) -> impl Iterator<Item = usize> + use<> {
        let (stride, width) = (self.stride(), self.width);
        (1..=self.height).flat_map(move |row| row * stride + 1..row * stride + 1 + width)
    }

    /// Visits the index of each of the picture's cells, through [`by_rows`].
    pub(crate) fn for_each_index(&self, mut visit: impl FnMut(usize)) {
        by_rows(1..self.height + 1, |row| {
            (row * self.stride() + 1..).take(self.width).for_each(&mut visit)
        });
    }

    /// Whether `test` holds for any cell on the line between two positions. The walk moves by
    /// sides and never by corners, so it cannot slip through a one-pixel diagonal.
    pub(crate) fn any_on_line(
        &self,
        from: Vec2,
        to: Vec2,
        mut test: impl FnMut(usize) -> bool,
    ) -> bool {
        let (from, to) = (self.in_cells(from), self.in_cells(to));
        let (mut cell, end) = (self.clamp(from), self.clamp(to));
        let step = (end - cell).signum();
        let span = (to - from).abs();
        let mut to_border = ((cell + step.max(IVec2::ZERO)).as_vec2() - from).abs();
        loop {
            if test(self.index(cell)) {
                return true;
            }
            if cell == end {
                return false;
            }
            let column_first = to_border.x * span.y < to_border.y * span.x;
            if cell.y == end.y || (cell.x != end.x && column_first) {
                cell.x += step.x;
                to_border.x += 1.0;
            } else {
                cell.y += step.y;
                to_border.y += 1.0;
            }
        }
    }
}

fn last_cell(width: usize, height: usize) -> f32x4 {
    let last = Vec2::new(width as f32, height as f32) + 1.0;
    in_lanes(last, last)
}

#[inline]
fn in_lanes(one: Vec2, other: Vec2) -> f32x4 {
    f32x4::from_array([one.x, one.y, other.x, other.y])
}

/// Rounds two points down, to between zero and `last`. Casting each number alone takes thrice the work.
#[inline]
fn whole_cells(points: f32x4, last: f32x4) -> [IVec2; 2] {
    // Processors differ in what their minimum makes of a NaN, so a mask takes it to zero.
    let points = points & points.simd_gt(f32x4::ZERO);
    bytemuck::cast(points.fast_min(last).fast_trunc_int())
}

/// Does a long job in one call for each row. A browser swaps in its optimised code only at a call,
/// so one loop over a whole plan would run to its end unoptimised.
pub fn by_rows(rows: Range<usize>, mut work: impl FnMut(usize)) {
    let work: &mut dyn FnMut(usize) = black_box(&mut work);
    rows.for_each(work);
}
