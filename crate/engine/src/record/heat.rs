//! Heat maps: where the crowd was dense, where it was held up, and who took long to leave.

use std::ops::Range;

use glam::{IVec2, Vec2};
use serde::{Deserialize, Serialize};

use crate::geometry::{Geometry, Role, by_rows};
use crate::numbers::Limited;
use crate::picture::{Patch, Patches};
use crate::simulation::{Person, Simulation};

/// The side of a map's cell, unless the plan is huge, m.
const CELL: f32 = 0.5;
const MOST_CELLS: f32 = 1e6;
/// A window with less floor than this share is taken to have this much, so that one person in a
/// doorway is not a crowd.
const LEAST_FLOOR: f32 = 0.45;
/// How many cells around a starting place show that person's time.
const START_REACH: i32 = 3;

/// Each core takes a band of rows and reads everyone's position, so more than this many gain nothing.
const MOST_BANDS: usize = 8;

/// IMO calls a place congested above this many people a square metre.
const CROWDED: f32 = 4.0;

/// What a heat map shows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum HeatKind {
    /// The most people a square metre of floor, in a window three cells wide.
    PeakDensity,
    /// The seconds for which someone there was held up.
    Congestion,
    /// The seconds for which there were over 4 people a square metre, which IMO calls congestion.
    Crowding,
    /// When the person who started nearest got out, s.
    ExitTime,
    /// The highest pressure on anyone there, N/m.
    PeakPressure,
}

impl HeatKind {
    /// Whether the map says anything about a part of the plan. People start only in zones.
    pub fn covers(self, role: Role) -> bool {
        self != Self::ExitTime || role.as_spawn().is_some()
    }
}

/// Square cells over a floor, with a margin so that no window reaches beyond them.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Cells {
    side: f32,
    columns: usize,
}

impl Cells {
    const MARGIN: f32 = 4.0;

    fn index(&self, cell: IVec2) -> usize {
        cell.y as usize * self.columns + cell.x as usize
    }

    fn in_cells(&self, position: Vec2) -> Vec2 {
        position / self.side + Self::MARGIN
    }

    /// The first of the cells along one axis whose windows hold a coordinate, and the share that each holds.
    /// A person is spread over one cell's width, so that the count changes smoothly.
    #[inline]
    fn windows(self, coordinate: f32) -> (usize, [f32; 4]) {
        let point = coordinate / self.side + Self::MARGIN - 0.5;
        let beyond = point - point as i32 as f32;
        (point as i32 as usize - 1, [1.0 - beyond, 1.0, 1.0, beyond])
    }

    /// Visits each row of everyone's windows that is among some `rows`, with its first cell, counted from the
    /// first of those, its shares, and what `judge` makes of the person.
    #[inline]
    fn for_each_row<T>(
        self,
        simulation: &Simulation,
        rows: Range<usize>,
        judge: impl Fn(Person) -> T,
        mut visit: impl FnMut(usize, [f32; 4], &T),
    ) {
        simulation.frame().on_plan().for_each(|person| {
            let position = person.plan_position();
            let (top, down) = self.windows(position.y);
            if top >= rows.end || top + down.len() <= rows.start {
                return;
            }
            let ((left, across), judged) = (self.windows(position.x), judge(person));
            for (row, down) in (top..).zip(down).filter(|(row, _)| rows.contains(row)) {
                visit(
                    (row - rows.start) * self.columns + left,
                    across.map(|own| own * down),
                    &judged,
                );
            }
        });
    }

    #[inline]
    fn along(self, coordinate: f32) -> impl Iterator<Item = (usize, f32)> {
        let (first, shares) = self.windows(coordinate);
        (first..).zip(shares)
    }
}

/// One value for each cell.
#[derive(Debug, Clone, PartialEq)]
pub struct HeatMap {
    cells: Cells,
    /// The value of each cell: zero where there is nothing to show, and infinite for someone who
    /// has not got out.
    values: Vec<f32>,
}

impl HeatMap {
    /// The value at a position on the plan, if there is one.
    pub fn at(&self, position: Vec2) -> Option<f32> {
        let index = self.cells.index(self.cells.in_cells(position).as_ivec2().max(IVec2::ZERO));
        self.values.get(index).copied().filter(|&value| value > 0.0)
    }

    /// Each separate place with values above a limit: its middle, its area in m², and its peak.
    pub(crate) fn places_above(&self, limit: f32) -> Vec<(Vec2, f32, f32)> {
        let above: Vec<bool> = self.values.iter().map(|&value| value > limit).collect();
        let (patches, side) =
            (Patches::find(&above, self.cells.columns, |above| above), self.cells.side);
        let place = |patch: &Patch<bool>| {
            (
                ((patch.min + patch.max).as_vec2() / 2.0 - Cells::MARGIN) * side,
                patch.pixels as f32 * side * side,
                0.0_f32,
            )
        };
        let mut places: Vec<_> = patches.list.iter().map(place).collect();
        for (&patch, &value) in patches.of_pixel.iter().zip(&self.values) {
            if let Some(place) = places.get_mut(patch as usize) {
                place.2 = place.2.max(value);
            }
        }
        places
    }

    /// The largest finite value.
    pub fn peak(&self) -> f32 {
        self.values.iter().copied().filter(|value| value.is_finite()).fold(0.0, f32::max)
    }

    /// A round number at or above the peak, for the end of a colour scale.
    pub fn scale_top(&self) -> f32 {
        round_up(self.peak())
    }
}

/// The least round number at or above a value, or 1 for nothing.
pub fn round_up(value: f32) -> f32 {
    let steps = (-9..12).flat_map(|power| {
        [1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0].map(|step| step * 10_f32.powi(power))
    });
    steps.filter(|&top| top >= if value > 0.0 { value } else { 1.0 }).fold(f32::MAX, f32::min)
}

/// Gathers the maps while a run goes on. A sample costs by the people, not by the area.
#[derive(Debug, Clone)]
pub struct HeatRecorder {
    cells: Cells,
    /// The floor in each cell's window, m².
    floor_areas: Vec<f32>,
    peak_density: Vec<f32>,
    congestion: Vec<f32>,
    crowding: Vec<f32>,
    peak_pressure: Vec<f32>,
    /// The people in each window during one sample, and whether any is held up.
    present: Vec<(f32, bool)>,
}

impl HeatRecorder {
    pub fn new(geometry: &Geometry) -> Self {
        let extent = geometry.grid.extent();
        let side = (CELL * geometry.grid.unit).max((extent.element_product() / MOST_CELLS).sqrt());
        let size = (extent / side + 2.0 * Cells::MARGIN + 1.0).as_usizevec2();
        let cells = Cells { side, columns: size.x };
        let mut floor_areas = vec![0.0; size.element_product()];
        let (grid, mut in_row) = (geometry.grid, vec![0.0; size.x]);
        by_rows(1..grid.height + 1, |row| {
            let centre =
                |column: usize| (Vec2::new(column as f32, row as f32) - 0.5) * grid.cell_size;
            let roles = geometry.roles[row * grid.stride()..][..grid.stride()].iter().enumerate();
            in_row.fill(0.0);
            for (column, _) in roles.filter(|(_, role)| **role != Role::WALL) {
                cells
                    .along(centre(column).x)
                    .for_each(|(cell, share)| in_row[cell] += share * grid.cell_area());
            }
            for (cell_row, share) in cells.along(centre(0).y) {
                floor_areas[cell_row * size.x..]
                    .iter_mut()
                    .zip(&in_row)
                    .for_each(|(area, own)| *area += own * share);
            }
        });
        floor_areas.iter_mut().for_each(|area| *area = area.max(LEAST_FLOOR * 9.0 * side * side));
        let zeros = vec![0.0; floor_areas.len()];
        Self {
            cells,
            peak_density: zeros.clone(),
            peak_pressure: zeros.clone(),
            crowding: zeros.clone(),
            congestion: zeros,
            present: vec![(0.0, false); floor_areas.len()],
            floor_areas,
        }
    }

    #[inline]
    pub fn note_pressure(&mut self, position: Vec2, pressure: f32) {
        let peak =
            &mut self.peak_pressure[self.cells.index(self.cells.in_cells(position).as_ivec2())];
        *peak = peak.at_least(pressure);
    }

    pub fn bytes(&self) -> usize {
        5 * size_of_val(&*self.floor_areas) + size_of_val(&*self.present)
    }

    /// The sample stands for `seconds` of the run.
    pub fn sample(&mut self, simulation: &Simulation, seconds: f32) {
        let (cells, cores) = (self.cells, simulation.cores());
        let rows = (self.present.len() / cells.columns).div_ceil(cores.count().min(MOST_BANDS));
        let size = rows * cells.columns;
        let maps = [&mut self.peak_density, &mut self.crowding, &mut self.congestion];
        let [peak_density, crowding, congestion] = maps.map(|map| map.chunks_mut(size));
        let maps = peak_density.zip(crowding).zip(congestion);
        let bands = self.present.chunks_mut(size).zip(self.floor_areas.chunks(size)).zip(maps);
        cores.each(bands.enumerate(), |(band, ((present, floor_areas), maps))| {
            let ((peak_density, crowding), congestion) = maps;
            let rows = band * rows..band * rows + present.len() / cells.columns;
            cells.for_each_row(
                simulation,
                rows.clone(),
                |person| person.is_held_up(),
                |first, shares, &held_up| {
                    for (present, share) in present[first..][..shares.len()].iter_mut().zip(shares)
                    {
                        *present = (present.0 + share, present.1 | (held_up & (share >= 0.5)));
                    }
                },
            );
            cells.for_each_row(
                simulation,
                rows,
                |_| (),
                |first, shares, ()| {
                    for cell in first..first + shares.len() {
                        let (people, held_up) = std::mem::take(&mut present[cell]);
                        if people > 0.0 {
                            let density = people / floor_areas[cell];
                            peak_density[cell] = peak_density[cell].at_least(density);
                            crowding[cell] += if density > CROWDED { seconds } else { 0.0 };
                            congestion[cell] += if held_up { seconds } else { 0.0 };
                        }
                    }
                },
            );
        });
    }

    /// `exit_times` gives each person's starting place and when they left.
    pub fn map(
        &self,
        kind: HeatKind,
        exit_times: impl Iterator<Item = (Vec2, Option<f64>)>,
    ) -> HeatMap {
        let values = match kind {
            HeatKind::PeakDensity => self.peak_density.clone(),
            HeatKind::Congestion => self.congestion.clone(),
            HeatKind::Crowding => self.crowding.clone(),
            HeatKind::PeakPressure => self.peak_pressure.clone(),
            HeatKind::ExitTime => self.by_nearest_start(exit_times),
        };
        HeatMap { cells: self.cells, values }
    }

    fn by_nearest_start(&self, exit_times: impl Iterator<Item = (Vec2, Option<f64>)>) -> Vec<f32> {
        let mut nearest = vec![(START_REACH.pow(2) as f32, 0.0); self.floor_areas.len()];
        let reach = || -START_REACH..=START_REACH;
        for (start, time) in exit_times {
            let point = self.cells.in_cells(start);
            for cell in
                reach().flat_map(|y| reach().map(move |x| point.as_ivec2() + IVec2::new(x, y)))
            {
                let (best, distance) = (
                    &mut nearest[self.cells.index(cell)],
                    point.distance_squared(cell.as_vec2() + 0.5),
                );
                if distance < best.0 {
                    *best = (distance, time.map_or(f32::INFINITY, |time| time as f32));
                }
            }
        }
        nearest.into_iter().map(|(_, time)| time).collect()
    }
}
