//! A coarse summary of a field. A large crowd would wait for memory at each look into the field itself.

use glam::{USizeVec2, Vec2};

use crate::geometry::{Grid, by_rows};

/// The side of a tile, in cells.
const SIDE: usize = 8;

#[derive(Debug, PartialEq)]
pub struct Tiles<T> {
    grid: Grid,
    columns: usize,
    values: Vec<T>,
}

impl<T: Copy> Tiles<T> {
    pub fn new(grid: Grid, value: T) -> Self {
        let columns = grid.stride().div_ceil(SIDE);
        Self { grid, columns, values: vec![value; columns * (grid.height + 2).div_ceil(SIDE)] }
    }

    pub fn map<U>(self, convert: impl Fn(T) -> U) -> Tiles<U> {
        let Self { grid, columns, values } = self;
        Tiles { grid, columns, values: values.into_iter().map(convert).collect() }
    }

    #[inline]
    pub fn at(&self, position: Vec2) -> T {
        let tile = self.tile(position);
        self.values[tile.y * self.columns + tile.x]
    }

    /// Sets every tile that the rectangle between two corners touches.
    pub fn fill(&mut self, min: Vec2, max: Vec2, value: T) {
        let (first, last) = (self.tile(min), self.tile(max));
        for row in self.values.chunks_mut(self.columns).take(last.y + 1).skip(first.y) {
            row[first.x..=last.x].fill(value);
        }
    }

    #[inline]
    fn tile(&self, position: Vec2) -> USizeVec2 {
        (self.grid.clamp(self.grid.in_cells(position)).as_uvec2() / SIDE as u32).as_usizevec2()
    }
}

impl Tiles<u32> {
    /// The least `measure` of the cells in each tile.
    pub fn least<Cell: Copy>(grid: Grid, cells: &[Cell], measure: impl Fn(Cell) -> u32) -> Self {
        let mut tiles = Self::new(grid, u32::MAX);
        by_rows(0..grid.height + 2, |row| {
            let cells = cells[row * grid.stride()..][..grid.stride()].chunks(SIDE);
            for (least, cells) in tiles.values[row / SIDE * tiles.columns..].iter_mut().zip(cells) {
                *least = cells.iter().map(|&cell| measure(cell)).fold(*least, u32::min);
            }
        });
        tiles
    }
}
