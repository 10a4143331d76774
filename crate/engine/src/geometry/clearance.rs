//! Where a body of a given size can stand, and how much it would rather not.

use std::collections::VecDeque;

use super::WallField;
use crate::geometry::{Geometry, Role};
use crate::numbers::Limited;

/// Forgives rounding when a body is exactly as wide as a gap, m.
const FIT_TOLERANCE: f32 = 1e-4;
/// The gap that people keep from walls where there is room, in body radii.
const COMFORT_GAP: f32 = 1.2;
/// Two walls face each other when their normals are over 135° apart.
const FACING_WALLS_COSINE: f32 = -0.7;

/// Marks a cell that has no place for a body near it.
pub const NO_ANCHOR: u32 = u32::MAX;

/// How wide the floor is at each cell.
pub struct Widths {
    /// The radius of the largest body that can pass through each cell, m.
    fit: Vec<f32>,
    /// Half the width of the passage that each cell lies in, m; infinite in the open.
    half_passage: Vec<f32>,
    tolerance: f32,
}

impl Widths {
    pub fn new(geometry: &Geometry, walls: &WallField, largest_radius: f32) -> Self {
        let grid = geometry.grid;
        let mut fit = vec![0.0; grid.cell_count()];
        let mut half_passage = vec![f32::INFINITY; grid.cell_count()];
        grid.for_each_index(|index| {
            if geometry.roles[index] == Role::WALL {
                return;
            }
            fit[index] = walls.clearance(index);
            if fit[index] > largest_radius * (1.0 + COMFORT_GAP) {
                return;
            }
            let centre = grid.centre(index);
            let near = walls.nearest(centre);
            let Some(far) = walls.second_nearest(centre, &near) else { return };
            let is_passage = far.normal.dot(near.normal) < FACING_WALLS_COSINE;
            if is_passage {
                half_passage[index] = (near.distance + far.distance) / 2.0;
            }
            // The line midway between two walls need not meet cell centres, so the cells beside
            // it take the width of the gap itself.
            if far.distance - near.distance < 1.45 * grid.cell_size {
                let half_gap = walls.gap(&near, &far) / 2.0;
                fit[index] = if is_passage { half_gap } else { half_gap.at_least(fit[index]) };
            }
        });
        Self { fit, half_passage, tolerance: FIT_TOLERANCE * grid.unit }
    }

    pub fn fit(&self, index: usize) -> f32 {
        self.fit[index]
    }

    pub fn admits(&self, index: usize, radius: f32) -> bool {
        self.fit[index] + self.tolerance >= radius
    }
}

/// A floor as a body of one size finds it.
#[derive(Debug)]
pub struct Clearance {
    pub radius: f32,
    /// The cost of a metre walked in each cell; infinite where the body does not fit. It is 1 in
    /// the open and along the middle of every passage, so a route's cost is close to its length.
    pub slowness: Vec<f32>,
    /// For each cell, the nearest cell where the body fits. A crowd can push people closer to a
    /// wall than they would go, and they find their way on from there.
    pub anchors: Vec<u32>,
}

impl Clearance {
    /// `wall_penalty` is the extra cost of brushing along a wall, as a share of the distance.
    pub fn new(
        geometry: &Geometry,
        walls: &WallField,
        widths: &Widths,
        radius: f32,
        wall_penalty: f32,
    ) -> Self {
        let mut slowness = vec![f32::INFINITY; geometry.grid.cell_count()];
        geometry.grid.for_each_index(|index| {
            if !widths.admits(index, radius) {
                return;
            }
            let comfortable = widths.half_passage[index].at_most(radius * (1.0 + COMFORT_GAP));
            let intrusion =
                ((comfortable - walls.clearance(index)) / (radius * COMFORT_GAP)).clamp(0.0, 1.0);
            slowness[index] = 1.0 + wall_penalty * intrusion * intrusion;
        });
        let anchors = anchors(geometry, &slowness);
        Self { radius, slowness, anchors }
    }

    pub fn admits(&self, index: usize) -> bool {
        self.slowness[index].is_finite()
    }
}

fn anchors(geometry: &Geometry, slowness: &[f32]) -> Vec<u32> {
    let grid = geometry.grid;
    let is_tight =
        |index: usize| geometry.roles[index] != Role::WALL && slowness[index].is_infinite();
    let mut anchors = vec![NO_ANCHOR; grid.cell_count()];
    let mut frontier = VecDeque::new();
    grid.for_each_index(|index| {
        if slowness[index].is_infinite() {
            return;
        }
        anchors[index] = index as u32;
        if grid.sides(index).iter().any(|&side| is_tight(side)) {
            frontier.push_back(index);
        }
    });
    while let Some(index) = frontier.pop_front() {
        let anchor = anchors[index];
        for side in grid.sides(index).into_iter().filter(|&side| is_tight(side)) {
            let distance =
                |anchor: u32| grid.cell(side).distance_squared(grid.cell(anchor as usize));
            if anchors[side] == NO_ANCHOR || distance(anchor) < distance(anchors[side]) {
                anchors[side] = anchor;
                frontier.push_back(side);
            }
        }
    }
    anchors
}
