//! The cells of each area, whether it is painted or given as a polygon.

use std::ops::Range;

use glam::Vec2;

use super::{Geometry, Role};
use crate::error::{Error, Result};
use crate::scenario::{RegionKind, Scenario};

/// The bounding boxes of all polygons may cover the sheet so many times.
const MOST_COVERINGS: f32 = 4.0;

/// The floor of one area.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct AreaCells {
    /// The position of the area's floor in the scenario's list.
    pub floor: usize,
    /// The indices of the cells, as rising runs along rows.
    runs: Vec<Range<usize>>,
}

impl AreaCells {
    /// One for each of the scenario's areas. `walked` has the floors as they are walked.
    pub(super) fn all(scenario: &Scenario, walked: &Geometry) -> Result<Vec<Self>> {
        let empty = scenario.areas.iter().map(|area| Self { floor: area.floor, runs: Vec::new() });
        let mut areas: Vec<Self> = empty.collect();
        if scenario.areas.iter().any(|area| area.polygon.is_none()) {
            walked.grid.for_each_index(|index| {
                if let Some((RegionKind::Area, area)) = walked.roles[index].region() {
                    areas[area].push(index);
                }
            });
        }
        let mut uncovered = MOST_COVERINGS * walked.grid.extent().element_product();
        for (position, (area, cells)) in scenario.areas.iter().zip(&mut areas).enumerate() {
            let Some(polygon) = &area.polygon else { continue };
            let corners: Vec<Vec2> =
                polygon.iter().map(|&corner| walked.locate(area.floor, corner)).collect();
            let [min, max] = bounds_of(corners.iter().copied());
            uncovered -= (max - min).min(walked.floors[area.floor].extent).element_product();
            let problem = if uncovered < 0.0 {
                "and the polygons before it cover the plan many times over. Make them smaller."
            } else if cells.fill(&corners, walked).runs.is_empty() {
                "has no floor within its `polygon`. Give its corners in metres from the bottom-left corner of its `floor`."
            } else {
                continue;
            };
            return Err(Error::at_key(
                &format!("areas.{position}.polygon"),
                format!("\"{}\" {problem}", area.name),
            ));
        }
        Ok(areas)
    }

    /// Takes the floor whose cells' centres lie within a polygon on the sheet, by the even-odd rule.
    fn fill(&mut self, corners: &[Vec2], walked: &Geometry) -> &Self {
        let grid = walked.grid;
        let is_floor = |index: usize| {
            let kind = walked.roles[index].region().map(|(kind, _)| kind);
            walked.roles[index] != Role::WALL
                && !matches!(kind, Some(RegionKind::Exit | RegionKind::Stair | RegionKind::Lift))
        };
        for row in walked.floors[self.floor].rows.clone() {
            let y = (row as f32 + 0.5) * grid.cell_size;
            let edges = corners.iter().zip(corners.iter().cycle().skip(1));
            let crossed = edges.filter(|(from, to)| (from.y < y) != (to.y < y));
            let mut crossings: Vec<f32> = crossed
                .map(|(from, to)| from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y))
                .collect();
            crossings.sort_by(f32::total_cmp);
            let index_at = |x: f32| {
                (row + 1) * grid.stride()
                    + 1
                    + ((x / grid.cell_size).round() as usize).min(grid.width)
            };
            for span in crossings.chunks_exact(2) {
                (index_at(span[0])..index_at(span[1]))
                    .filter(|&index| is_floor(index))
                    .for_each(|index| self.push(index));
            }
        }
        self
    }

    fn push(&mut self, index: usize) {
        match self.runs.last_mut() {
            Some(run) if run.end == index => run.end += 1,
            _ => self.runs.push(index..index + 1),
        }
    }

    /// The indices of the cells, rising.
    pub(crate) fn indices(&self) -> impl Iterator<Item = usize> + Clone {
        self.runs.iter().cloned().flatten()
    }

    /// Whether a position on the sheet lies in the area.
    #[inline]
    pub fn contains(&self, geometry: &Geometry, position: Vec2) -> bool {
        let index = geometry.grid.index_at(position);
        self.runs
            .get(self.runs.partition_point(|run| run.end <= index))
            .is_some_and(|run| run.start <= index)
    }

    /// The area's floor, m².
    pub fn size(&self, geometry: &Geometry) -> f32 {
        self.runs.iter().map(ExactSizeIterator::len).sum::<usize>() as f32
            * geometry.grid.cell_area()
    }

    /// The least and the greatest coordinates of the cells' centres, m on the sheet.
    pub fn bounds(&self, geometry: &Geometry) -> [Vec2; 2] {
        let ends = self.runs.iter().flat_map(|run| [run.start, run.end - 1]);
        bounds_of(ends.map(|index| geometry.grid.centre(index)))
    }

    /// The centre of the cell that is nearest to the middle of the bounds, m on the sheet.
    pub fn middle(&self, geometry: &Geometry) -> Vec2 {
        let [min, max] = self.bounds(geometry);
        let centres = self.indices().map(|index| geometry.grid.centre(index));
        centres
            .min_by_key(|centre| centre.distance(min.midpoint(max)).to_bits())
            .unwrap_or_default()
    }
}

fn bounds_of(points: impl Iterator<Item = Vec2>) -> [Vec2; 2] {
    points.fold([Vec2::MAX, Vec2::MIN], |[min, max], point| [min.min(point), max.max(point)])
}
