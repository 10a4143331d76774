//! What is kept of an FDS run: its level planes, in FDS's coordinates and on its clock.

use std::ops::Range;
use std::sync::OnceLock;

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::Quantity;
use crate::scenario::Scenario;

/// The most values that are kept of one fire. Each takes two bytes.
pub(super) const MOST_VALUES: u64 = 24_000_000;
/// A plane more than this far above a floor belongs to another, m.
const STOREY: f32 = 3.0;
/// A floor less than this far above another is no ceiling to it, m.
const LOWEST_CEILING: f32 = 2.0;
/// A plane of a less direct quantity counts as this much further away for each rank, m.
const RANK_DISTANCE: f32 = 0.1;

/// The level planes of one FDS run.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct FireData {
    /// The name of the `.smv` file.
    pub(super) name: String,
    /// Warnings about the files that were read.
    pub(super) warnings: Vec<String>,
    /// FDS's z of the planes that were left unread, m.
    pub(super) unread_heights: Vec<f32>,
    /// FDS's z of the heads that the planes were chosen for, m.
    #[serde(default)]
    pub(super) heads: Vec<f32>,
    /// The times of each distinct series of frames, rising, s.
    pub(super) clocks: Vec<Vec<f32>>,
    pub(super) grids: Vec<PlaneGrid>,
    pub(super) planes: Vec<Plane>,
    /// The file that a bundle holds.
    #[serde(skip)]
    pub(super) stored: OnceLock<Vec<u8>>,
}

impl PartialEq for FireData {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.to_stored() == other.to_stored()
    }
}

/// The cells of a plane within one mesh.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct PlaneGrid {
    /// The coordinates of the cells' edges along x and along y, rising, m.
    pub edges: [Vec<f32>; 2],
    pub z: f32,
    /// Whether each cell has one value. Otherwise each corner has.
    pub is_cell_centred: bool,
    /// Whether each cell lies in an obstacle, row by row. FDS writes clean air there.
    #[serde(skip)]
    pub solid: Vec<bool>,
    /// The two ends of each obstacle that has no thickness, and so no cell, m.
    #[serde(default)]
    pub thin_walls: Vec<[[f32; 2]; 2]>,
}

/// One quantity on one grid through time.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Plane {
    pub quantity: Quantity,
    /// FDS's name of what the values were worked out from.
    pub label: String,
    /// 0 if that is the quantity itself, and more for each less direct source.
    pub rank: u8,
    /// Positions in the lists of grids and of clocks.
    pub grid: usize,
    pub clock: usize,
    /// The codes of [`Quantity::encode`], frame by frame and row by row.
    #[serde(skip)]
    pub codes: Vec<u16>,
}

/// The four values round a point, and where the point lies between them.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Stencil {
    pub points: [usize; 4],
    shares: Vec2,
    /// How many values a frame has.
    frame_length: usize,
}

/// The two frames round a moment, and the share of the later one.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Moment([usize; 2], f32);

impl Moment {
    /// The first and the last frame hold beyond the clock's ends.
    #[inline]
    pub fn on(clock: &[f32], time: f32) -> Self {
        let next = clock.partition_point(|&own| own <= time);
        let frames = [next.saturating_sub(1), next.min(clock.len() - 1)];
        let [from, to] = frames.map(|frame| clock[frame]);
        Self(frames, if to > from { (time - from) / (to - from) } else { 0.0 })
    }
}

impl PlaneGrid {
    /// The columns and rows of cells.
    pub fn size(&self) -> [usize; 2] {
        [self.edges[0].len() - 1, self.edges[1].len() - 1]
    }

    pub fn frame_length(&self) -> usize {
        self.size().map(|cells| cells + usize::from(!self.is_cell_centred)).iter().product()
    }

    /// The least and the greatest x and y, m.
    pub fn bounds(&self) -> [Vec2; 2] {
        let [xs, ys] = &self.edges;
        [Vec2::new(xs[0], ys[0]), Vec2::new(xs[xs.len() - 1], ys[ys.len() - 1])]
    }

    /// Whether a point lies on the grid, or within a distance of it, m.
    #[inline]
    pub fn reaches(&self, point: Vec2, distance: f32) -> bool {
        let [min, max] = self.bounds();
        point.cmpge(min - distance).all() && point.cmple(max + distance).all()
    }

    /// The column and the row of the cell that is nearest to a point.
    #[inline]
    fn cell_at(&self, point: Vec2) -> [usize; 2] {
        [0, 1].map(|axis| {
            let inner = &self.edges[axis][1..self.edges[axis].len() - 1];
            inner.partition_point(|&edge| edge <= point[axis])
        })
    }

    pub fn is_solid_at(&self, point: Vec2) -> bool {
        let [column, row] = self.cell_at(point);
        self.solid[row * self.size()[0] + column]
    }

    /// The values of the cell that holds `anchor`, weighed for the spot of that cell that is nearest to `point`.
    #[inline]
    pub fn stencil(&self, anchor: Vec2, point: Vec2) -> Stencil {
        let (cell, frame_length) = (self.cell_at(anchor), self.frame_length());
        if self.is_cell_centred {
            let points = [cell[1] * self.size()[0] + cell[0]; 4];
            return Stencil { points, shares: Vec2::ZERO, frame_length };
        }
        let shares = [0, 1].map(|axis| {
            let (from, to) = (self.edges[axis][cell[axis]], self.edges[axis][cell[axis] + 1]);
            ((point[axis] - from) / (to - from)).clamp(0.0, 1.0)
        });
        let width = self.edges[0].len();
        let first = cell[1] * width + cell[0];
        let points = [first, first + 1, first + width, first + width + 1];
        Stencil { points, shares: shares.into(), frame_length }
    }
}

impl Plane {
    #[inline]
    pub fn value(&self, stencil: &Stencil, Moment(frames, later): Moment) -> f32 {
        let between = |from: f32, to: f32, share: f32| from + (to - from) * share;
        let [before, after] = frames.map(|frame| {
            let codes = &self.codes[frame * stencil.frame_length..];
            let [a, b, c, d] = stencil.points.map(|point| f32::from(codes[point]));
            between(
                between(a, b, stencil.shares.x),
                between(c, d, stencil.shares.x),
                stencil.shares.y,
            )
        });
        self.quantity.decode(between(before, after, later))
    }

    /// When each of a frame's values first exceeds a limit, s; infinite if it never does.
    pub fn first_above(&self, limit: f32, clock: &[f32]) -> Vec<f32> {
        let length = self.codes.len() / clock.len();
        let value = |frame: usize, point: usize| {
            self.quantity.decode(self.codes[frame * length + point].into())
        };
        let mut times = vec![f32::INFINITY; length];
        for frame in 0..clock.len() {
            for (point, time) in times.iter_mut().enumerate() {
                if time.is_finite() || value(frame, point) <= limit {
                    continue;
                }
                *time = frame.checked_sub(1).map_or(0.0, |before| {
                    let (first, last) = (value(before, point), value(frame, point));
                    clock[before]
                        + (clock[frame] - clock[before]) * (limit - first) / (last - first)
                });
            }
        }
        times
    }
}

impl FireData {
    /// The name of the `.smv` file that the data came from.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The memory that the data takes, with its stored copy at most.
    pub(crate) fn bytes(&self) -> u64 {
        self.planes.iter().map(|plane| 4 * plane.codes.len() as u64).sum()
    }
}

/// Where heads are on a floor or a stair, as FDS's z in metres.
#[derive(Debug, Clone, PartialEq)]
pub struct Height {
    pub(super) head: f32,
    /// A plane outside this range is in another storey.
    pub(super) storey: Range<f32>,
}

impl Height {
    /// One for each of a scenario's floors.
    pub(crate) fn of_floors(scenario: &Scenario) -> Vec<Self> {
        let levels: Vec<f32> =
            scenario.elevations().iter().map(|own| (own + scenario.fire.ground) as f32).collect();
        let height = |&level: &f32| {
            let above = levels.iter().copied().filter(|&other| other >= level + LOWEST_CEILING);
            // A plane at the very level of a floor is of the smoke under the ceiling below, if of anything.
            let storey = level + 0.01..above.fold(level + STOREY, f32::min) - 0.01;
            Self { head: level + scenario.fire.head_height as f32, storey }
        };
        levels.iter().map(height).collect()
    }

    /// Those of the floors, and of the middle of each stair.
    pub(crate) fn all(scenario: &Scenario) -> Vec<Self> {
        let mut heights = Self::of_floors(scenario);
        for stair in scenario.stairs.iter().filter(|stair| stair.has_footprint()) {
            let middle = stair.to.map(|to| heights[stair.floor].towards(&heights[to], 0.5));
            heights.extend(middle.filter(|middle| !heights.contains(middle)));
        }
        heights
    }

    /// On a stair to a higher floor, at a share of its rise.
    pub(super) fn towards(&self, upper: &Self, share: f32) -> Self {
        Self {
            head: self.head + (upper.head - self.head) * share,
            storey: self.storey.start..upper.storey.end,
        }
    }

    /// How badly a plane suits, m; `None` if it lies in another storey. Of two equally near, the higher has
    /// more smoke, and wins.
    pub(super) fn misfit(&self, z: f32, rank: u8) -> Option<f32> {
        let distance = (z - self.head - 0.005).abs() + RANK_DISTANCE * f32::from(rank);
        self.storey.contains(&z).then_some(distance)
    }
}
