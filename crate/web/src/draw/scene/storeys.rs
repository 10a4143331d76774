//! Where each floor lies in space.

use muster::internal::{Geometry, Scenario, Vec2};
use serde::Serialize;

use super::contours::Shape;

/// Walls reach the next floor that is within these heights, m. Without one they have the usual height.
const HEADROOM: [f32; 2] = [2.0, 6.0];
const USUAL_HEIGHT: f32 = 3.0;

/// A point in space: x and y as a scenario gives them, the elevation, m, and the level.
pub type Spot = [f32; 4];

/// A shape as a scenario gives points, with the inside on the left of each ring.
pub type Outline = Vec<Vec<[f32; 2]>>;

#[derive(Clone, Copy, Serialize)]
pub struct Storey {
    pub elevation: f32,
    /// How many floors lie below. Pulling the floors apart and cutting them away go by this.
    pub level: f32,
    /// From the floor to the top of its walls, m.
    pub height: f32,
    /// Where the bottom of the floor's picture is on the sheet, m.
    pub bottom: f32,
}

impl Storey {
    pub fn all(scenario: &Scenario, geometry: &Geometry) -> Vec<Self> {
        let elevations: Vec<f32> = scenario.elevations().iter().map(|&own| own as f32).collect();
        let unit = geometry.grid.unit;
        let storey = |(floor, &elevation): (usize, &f32)| {
            let others = elevations.iter().copied().zip(0..);
            let rises = elevations.iter().map(|other| (other - elevation) / unit);
            let to_next = rises.filter(|rise| (HEADROOM[0]..=HEADROOM[1]).contains(rise));
            Self {
                elevation,
                level: others.filter(|&other| other < (elevation, floor)).count() as f32,
                height: to_next.reduce(f32::min).unwrap_or(USUAL_HEIGHT) * unit,
                bottom: geometry.locate(floor, [0.0; 2]).y,
            }
        };
        elevations.iter().enumerate().map(storey).collect()
    }

    /// The spot at a position on this floor's part of the sheet.
    #[inline]
    pub fn spot(&self, position: Vec2) -> Spot {
        [position.x, self.bottom - position.y, self.elevation, self.level]
    }

    /// The spot over such a position, at a share of the way up to another floor.
    pub fn spot_towards(&self, upper: &Self, position: Vec2, share: f32) -> Spot {
        // A stair's top step still counts to the floor that it rises from.
        const SHORT_OF_THE_TOP: f32 = 0.998;
        let [x, y, elevation, level] = self.spot(position);
        let levels = (upper.level - level) * SHORT_OF_THE_TOP;
        [x, y, elevation + (upper.elevation - elevation) * share, level + levels * share]
    }

    pub fn outline(&self, shape: &Shape) -> Outline {
        let point = |point: &Vec2| [point.x, self.bottom - point.y];
        shape.iter().map(|ring| ring.iter().rev().map(point).collect()).collect()
    }
}

pub fn between(from: Spot, to: Spot, share: f32) -> Spot {
    std::array::from_fn(|at| from[at] + (to[at] - from[at]) * share)
}

#[inline]
pub fn moved([x, y, elevation, level]: Spot, by: Vec2) -> Spot {
    [x + by.x, y + by.y, elevation, level]
}
