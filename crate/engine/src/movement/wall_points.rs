//! Walls as rows of fixed points, as two of the papers have them.

use std::collections::BTreeMap;

use glam::{IVec2, Vec2};

use crate::geometry::{Geometry, Role};
use crate::picture::Patches;

#[derive(Debug, Clone, Copy)]
struct WallPoint {
    position: Vec2,
    /// The side that the point acts on; zero for all sides.
    facing: Vec2,
    /// How many of the paper's points this point stands for.
    weight: f32,
}

/// The points, sorted into squares as wide as their range.
#[derive(Debug)]
pub struct WallPoints {
    range: f32,
    columns: usize,
    starts: Vec<u32>,
    points: Vec<WallPoint>,
}

impl WallPoints {
    /// Free-standing obstacles up to `largest_pillar` across are filled with points. All in metres.
    pub fn new(geometry: &Geometry, range: f32, spacing: f32, largest_pillar: f32) -> Self {
        let size = (geometry.grid.extent() / range).as_usizevec2() + 4;
        let mut sorted = Self { range, columns: size.x, starts: Vec::new(), points: Vec::new() };
        let mut points = points_of(geometry, spacing, largest_pillar);
        points.sort_by_key(|point| sorted.square(point.position));
        let start = |square: usize| {
            points.partition_point(|point| sorted.square(point.position) < square) as u32
        };
        sorted.starts = (0..=size.element_product()).map(start).collect();
        Self { points, ..sorted }
    }

    fn square(&self, position: Vec2) -> usize {
        let square = (position.max(Vec2::ZERO) / self.range).as_usizevec2() + 1;
        square.y * self.columns + square.x
    }

    /// The vector to a position from each point that acts on it, and the point's weight.
    #[inline]
    pub fn near(&self, position: Vec2) -> impl Iterator<Item = (Vec2, f32)> {
        let middle = self.square(position);
        let row = |middle: usize| {
            &self.points[self.starts[middle - 1] as usize..self.starts[middle + 2] as usize]
        };
        [middle - self.columns, middle, middle + self.columns].into_iter().flat_map(row).filter_map(
            move |point| {
                let away = position - point.position;
                (away.length_squared() < self.range * self.range && away.dot(point.facing) >= 0.0)
                    .then_some((away, point.weight))
            },
        )
    }
}

/// Finer cells are merged, so that neither force nor cost depends on the picture's scale.
fn points_of(geometry: &Geometry, spacing: f32, largest_pillar: f32) -> Vec<WallPoint> {
    let grid = geometry.grid;
    let masses = Patches::find(&geometry.roles, grid.stride(), |role| role == Role::WALL);
    let is_pillar = |index: usize| {
        let mass = masses.list.get(masses.of_pixel[index] as usize);
        mass.is_some_and(|mass| {
            (mass.max - mass.min).max_element() as f32 * grid.cell_size <= largest_pillar
        })
    };
    let mut merged: BTreeMap<([i32; 2], [i32; 2]), (Vec2, f32)> = BTreeMap::new();
    let mut add = |position: Vec2, facing: IVec2, weight: f32| {
        let sums =
            merged.entry(((position / spacing).as_ivec2().into(), facing.into())).or_default();
        *sums = (sums.0 + position * weight, sums.1 + weight);
    };
    let length = grid.cell_size / spacing;
    for index in grid.indices() {
        if is_pillar(index) {
            add(grid.centre(index), IVec2::ZERO, length * length);
        } else if geometry.roles[index] != Role::WALL && geometry.roles[index].as_exit().is_none() {
            for side in
                grid.sides(index).into_iter().filter(|&side| geometry.roles[side] == Role::WALL)
            {
                let edge = grid.centre(index).midpoint(grid.centre(side));
                // The outer row of a filled pillar lies on its edge, half within its area.
                match is_pillar(side) {
                    true => add(edge, IVec2::ZERO, length / 2.0),
                    false => add(edge, grid.cell(index) - grid.cell(side), length),
                }
            }
        }
    }
    let point = |((_, facing), (sum, weight)): (([i32; 2], [i32; 2]), (Vec2, f32))| WallPoint {
        position: sum / weight,
        facing: IVec2::from(facing).as_vec2(),
        weight,
    };
    merged.into_iter().map(point).collect()
}
