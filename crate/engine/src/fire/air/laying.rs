//! Finds, for each square of the sheet, the planes and the smoke that give its air.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::{Affine2, IVec2, Vec2};

use super::findings::Survey;
use super::{Air, Square, Supply, anchor};
use crate::error::{Error, Result};
use crate::fire::{FireData, Height, Quantity};
use crate::geometry::{Geometry, Role, WallField, by_rows};
use crate::picture::Picture;
use crate::places::Places;
use crate::scenario::{Scenario, Smoke};

/// The side of a square, unless the plan is huge, m.
const SIDE: f32 = 0.25;
const MOST_SQUARES: f32 = 4e6;
/// Floor in an obstacle or beyond a mesh takes the nearest gas in sight, up to so many thirds of a side away.
const REACH: i8 = 12;
/// The height of a stair's squares is taken in so many steps.
const STAIR_STEPS: f32 = 16.0;
/// The points of a square that are tried for floor, in thirds of its side.
const POINTS: [[i8; 2]; 9] =
    [[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, 1], [1, -1], [-1, -1]];

/// A scenario's plan, as the air is laid on it.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub scenario: &'a Scenario,
    pub pictures: &'a [Arc<Picture>],
    /// The floors as they are painted, and as they are walked.
    pub painted: &'a Geometry,
    pub walked: &'a Geometry,
    pub walls: &'a WallField,
    pub places: &'a Places,
}

/// A point where someone can be.
#[derive(Clone, Copy)]
struct Spot {
    /// The position on the sheet, and where the plan shows it, m.
    position: Vec2,
    on_plan: Vec2,
    /// The floor that the spot is on. On a stair, it is the nearer one.
    floor: usize,
    /// The floor above and the floor below, and the steps of [`STAIR_STEPS`] from that.
    level: ([usize; 2], u8),
}

/// The planes that suit one height, the best first.
type Candidates = Vec<usize>;

struct Layer<'a> {
    setting: Setting<'a>,
    data: &'a FireData,
    side: f32,
    heights: Vec<Height>,
    candidates: BTreeMap<([usize; 2], u8), Candidates>,
    /// The ways from a point to the anchors that may be tried, the shortest first.
    shifts: Vec<[i8; 2]>,
    /// The room of each smoke that fills one.
    rooms: Vec<Option<usize>>,
    /// The limit of each quantity that has one.
    limits: [Option<f32>; 7],
    /// When each smoke passes a limit, and each value of each plane that has been asked for, s.
    smoke_times: Vec<f32>,
    plane_times: BTreeMap<usize, Vec<f32>>,
}

impl Air {
    /// `data` is that of the scenario's `fire.fds`.
    pub(crate) fn new(setting: Setting, data: Option<&Arc<FireData>>) -> Result<Self> {
        let (scenario, grid) = (setting.scenario, setting.walked.grid);
        assert_eq!(
            scenario.fire.fds.is_some(),
            data.is_some(),
            "a project has the fire that it names"
        );
        let side = (SIDE * grid.unit).max((grid.extent().element_product() / MOST_SQUARES).sqrt());
        let (data, size) =
            (data.cloned().unwrap_or_default(), (grid.extent() / side).ceil().as_ivec2());
        let (mut layer, mut survey) =
            (Layer::new(setting, &data, side), Survey::new(scenario, &data, side));
        let wall =
            Square { supply: 0, to_anchor: [0; 2], is_solid: false, untenable_at: f32::INFINITY };
        let (mut squares, mut supplies) =
            (Vec::with_capacity(size.element_product() as usize), vec![Supply::default()]);
        let (mut positions, mut latest) = (BTreeMap::new(), 0);
        by_rows(0..size.y as usize, |row| {
            for column in 0..size.x {
                let centre = (IVec2::new(column, row as i32).as_vec2() + 0.5) * side;
                let Some((spot, supply, square)) = layer.lay(centre) else {
                    squares.push(wall);
                    continue;
                };
                let is_on_floor = spot.level.0[0] == spot.level.0[1];
                survey.add(&supply, spot.floor, is_on_floor, layer.counts_as_floor(spot));
                if !is_on_floor && spot.level.1.abs_diff(STAIR_STEPS as u8 / 2) <= 1 {
                    survey.add_middle_of_stair(&supply, spot.level.0);
                }
                if supplies[latest] != supply {
                    let key = (
                        supply.to_fds.translation.to_array().map(f32::to_bits),
                        supply.planes.clone(),
                        supply.smoke.clone(),
                    );
                    latest = *positions.entry(key).or_insert_with(|| {
                        supplies.push(supply);
                        supplies.len() - 1
                    });
                }
                squares.push(Square { supply: latest as u32, ..square });
            }
        });
        if let Some(position) = survey.smoke_without_floor() {
            let message = format!(
                "\"{}\" lies on no floor. Check its `floor`, and give its points in metres from that floor's \
                 bottom-left corner, or a colour that the plan has.",
                scenario.smoke[position].name
            );
            return Err(Error::at_key(&format!("smoke.{position}"), message));
        }
        Ok(Self {
            fire: scenario.fire.clone(),
            smoke: scenario.smoke.clone(),
            end: survey.end(),
            description: survey.description(),
            warnings: survey.warnings(setting),
            lacks_smoke: survey.lacks_smoke(),
            data: Arc::clone(&data),
            side,
            size,
            squares,
            supplies,
        })
    }
}

impl<'a> Layer<'a> {
    fn new(setting: Setting<'a>, data: &'a FireData, side: f32) -> Self {
        let Setting { scenario, painted, .. } = setting;
        let limits = Quantity::ALL.map(|quantity| quantity.limit(scenario));
        let untenable_at = |smoke: &Smoke| {
            let levels = smoke.levels().into_iter().zip(limits);
            let times =
                levels.filter_map(|(level, limit)| level.as_ref()?.first_above(limit?.into()));
            times.fold(f64::INFINITY, f64::min) as f32
        };
        let room = |smoke: &Smoke| {
            let position = painted.locate(smoke.floor, smoke.room?);
            setting.room_of(position).filter(|_| painted.floor_at(position) == smoke.floor)
        };
        let steps = || (-REACH..=REACH).step_by(2);
        let length = |&[x, y]: &[i8; 2]| i32::from(x).pow(2) + i32::from(y).pow(2);
        let mut shifts: Vec<[i8; 2]> = steps().flat_map(|y| steps().map(move |x| [x, y])).collect();
        shifts.retain(|shift| length(shift) <= length(&[REACH, 0]));
        shifts.sort_by_key(length);
        Self {
            setting,
            data,
            side,
            heights: Height::of_floors(scenario),
            candidates: BTreeMap::new(),
            shifts,
            rooms: scenario.smoke.iter().map(room).collect(),
            limits,
            smoke_times: scenario.smoke.iter().map(untenable_at).collect(),
            plane_times: BTreeMap::new(),
        }
    }

    /// `None` for a square that is all wall.
    fn lay(&mut self, centre: Vec2) -> Option<(Spot, Supply, Square)> {
        let (within, spot) = POINTS
            .into_iter()
            .find_map(|way| Some((way, self.spot(anchor(centre, way, self.side))?)))?;
        let (shown_floor, point) = self.setting.painted.point_of(spot.on_plan);
        let offset = self.setting.painted.locate(shown_floor, [0.0; 2]) + self.to_sheet(spot);
        let to_floor = Affine2::from_cols(Vec2::X, Vec2::NEG_Y, Vec2::new(-offset.x, offset.y));
        let to_fds = self.setting.scenario.fire.placement() * to_floor;
        let smoke: Vec<usize> = (0..self.rooms.len())
            .filter(|&smoke| self.has_smoke(smoke, spot, point, centre))
            .collect();
        let (planes, shift, is_solid) = self.planes_at(spot, to_fds);
        let to_anchor = [within[0] + shift[0], within[1] + shift[1]];
        let in_fds = to_fds.transform_point2(anchor(centre, to_anchor, self.side));
        let by_hand =
            smoke.iter().map(|&smoke| self.smoke_times[smoke]).fold(f32::INFINITY, f32::min);
        let untenable_at =
            planes.iter().map(|&plane| self.untenable_at(plane, in_fds)).fold(by_hand, f32::min);
        Some((
            spot,
            Supply { to_fds, planes, smoke },
            Square { supply: 0, to_anchor, is_solid, untenable_at },
        ))
    }

    /// The way from where the plan shows a spot to where it is, in whole cells, so that a stair's spots all agree.
    fn to_sheet(&self, spot: Spot) -> Vec2 {
        let cell = self.setting.walked.grid.cell_size;
        ((spot.position - spot.on_plan) / cell).round() * cell
    }

    fn spot(&self, position: Vec2) -> Option<Spot> {
        let Setting { painted, walked, .. } = self.setting;
        if let Some(foothold) = walked.foothold(position) {
            let (floors, share) =
                (foothold.stairway.floors, foothold.depth(0) / foothold.stairway.length());
            let (floor, step) =
                (floors[usize::from(share > 0.5)], (share * STAIR_STEPS).round() as u8);
            return Some(Spot {
                position,
                on_plan: walked.on_plan(position),
                floor,
                level: (floors, step),
            });
        }
        // Lifts and riders are where only the painted floors have room.
        let is_open =
            walked.role_at(position) != Role::WALL || painted.role_at(position) != Role::WALL;
        let floor = painted.floor_at(position);
        is_open.then_some(Spot { position, on_plan: position, floor, level: ([floor; 2], 0) })
    }

    /// Whether FDS's data should cover a spot. Exits and the ground round the building need none.
    fn counts_as_floor(&self, spot: Spot) -> bool {
        let Setting { painted, places, .. } = self.setting;
        let room = places.room_at(painted.grid.index_at(spot.on_plan));
        painted.role_at(spot.on_plan).as_exit().is_none()
            && room.is_none_or(|room| !places.rooms[room].is_outside)
    }

    /// `point` is the spot's from its floor's bottom-left corner, and `centre` that of its square.
    fn has_smoke(&self, position: usize, spot: Spot, point: Vec2, centre: Vec2) -> bool {
        let Setting { scenario, pictures, painted, walked, .. } = self.setting;
        let smoke = &scenario.smoke[position];
        if let Some(marker) = smoke.marker() {
            // A mark may be smaller than a square.
            return POINTS.into_iter().map(|way| anchor(centre, way, self.side)).any(|own| {
                let entry = painted.entry_at(
                    pictures,
                    scenario.metres_per_pixel,
                    own - self.to_sheet(spot),
                );
                entry.is_some_and(|(floor, entry)| {
                    floor == smoke.floor
                        && marker.matches(entry.into(), pictures[floor].palette[usize::from(entry)])
                }) && (own == spot.position || !walked.wall_between(spot.position, own))
            });
        }
        let is_in_room = || {
            let room = self.setting.room_of(spot.position);
            room.is_some() && room == self.rooms[position]
        };
        smoke.floor == spot.floor
            && smoke.polygon.as_ref().is_none_or(|corners| encloses(corners, point))
            && (smoke.room.is_none() || is_in_room())
    }

    /// The best plane of each quantity, the shift to a point where all of them have gas, and whether the spot itself
    /// is solid.
    fn planes_at(&mut self, spot: Spot, to_fds: Affine2) -> (Vec<usize>, [i8; 2], bool) {
        let (data, heights, ([lower, upper], step)) = (self.data, &self.heights, spot.level);
        let candidates = self.candidates.entry(spot.level).or_insert_with(|| {
            candidates(
                data,
                &heights[lower].towards(&heights[upper], f32::from(step) / STAIR_STEPS),
            )
        });
        let grid = |plane: usize| &data.grids[data.planes[plane].grid];
        let (here, reach) =
            (to_fds.transform_point2(spot.position), f32::from(REACH) * self.side / 3.0);
        let near: Vec<usize> =
            candidates.iter().copied().filter(|&plane| grid(plane).reaches(here, reach)).collect();
        let best = |is_usable: &dyn Fn(usize) -> bool| {
            let mut planes: Vec<usize> =
                near.iter().copied().filter(|&plane| is_usable(plane)).collect();
            planes.dedup_by_key(|plane| data.planes[*plane].quantity);
            planes
        };
        let mut is_solid = false;
        for &shift in self.shifts.iter().filter(|_| !near.is_empty()) {
            let target = anchor(spot.position, shift, self.side);
            let point = to_fds.transform_point2(target);
            let planes = best(&|plane| grid(plane).reaches(point, 0.0));
            let is_gas = planes.iter().all(|&plane| !grid(plane).is_solid_at(point));
            is_solid |= shift == [0; 2] && !is_gas;
            let is_in_sight =
                || shift == [0; 2] || !self.setting.walked.wall_between(spot.position, target);
            if is_gas && !planes.is_empty() && is_in_sight() {
                return (planes, shift, is_solid);
            }
        }
        // Over a tall piece of furniture or a flight of steps, a higher plane has gas.
        (
            best(&|plane| grid(plane).reaches(here, 0.0) && !grid(plane).is_solid_at(here)),
            [0; 2],
            is_solid,
        )
    }

    /// When any value of a plane's cell first passes its limit, s.
    fn untenable_at(&mut self, position: usize, point: Vec2) -> f32 {
        let (data, plane) = (self.data, &self.data.planes[position]);
        let Some(limit) = self.limits[plane.quantity as usize] else { return f32::INFINITY };
        let times = self
            .plane_times
            .entry(position)
            .or_insert_with(|| plane.first_above(limit, &data.clocks[plane.clock]));
        let points = data.grids[plane.grid].stencil(point, point).points;
        points.into_iter().map(|point| times[point]).fold(f32::INFINITY, f32::min)
    }
}

/// The planes in a height's storey, by their quantity and then the best first.
pub(super) fn candidates(data: &FireData, height: &Height) -> Candidates {
    let misfit = |plane: usize| {
        height.misfit(data.grids[data.planes[plane].grid].z, data.planes[plane].rank)
    };
    let mut planes: Vec<usize> =
        (0..data.planes.len()).filter(|&plane| misfit(plane).is_some()).collect();
    planes.sort_by_key(|&plane| (data.planes[plane].quantity, misfit(plane).map(f32::to_bits)));
    planes
}

/// Whether a polygon holds a point, by the even-odd rule.
fn encloses(corners: &[[f64; 2]], point: Vec2) -> bool {
    let [x, y] = point.as_dvec2().to_array();
    let edges = corners.iter().zip(corners.iter().cycle().skip(1));
    let crossed = edges.filter(|(from, to)| {
        (from[1] < y) != (to[1] < y)
            && x < from[0] + (to[0] - from[0]) * (y - from[1]) / (to[1] - from[1])
    });
    crossed.count() % 2 == 1
}
