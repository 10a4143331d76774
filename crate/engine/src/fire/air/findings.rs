//! Says what was found of a fire, and warns of all that it leaves unknown.

use std::collections::BTreeSet;

use super::alignment::Alignment;
use super::{Setting, Supply};
use crate::error::listed;
use crate::fire::{FireData, Height, Quantity};
use crate::scenario::{MovementModel, Scenario};

/// Less floor than this may lack data without a warning, m². It is then a nook, or a rounding.
const LEAST_GAP: f32 = 0.5;
/// A plane further than this from head height gets a warning, m.
const FAR_FROM_HEAD: f32 = 0.5;
/// Heights are the same within this, m.
const SAME_HEIGHT: f32 = 0.015;

/// What the squares of one floor add up to.
#[derive(Clone, Default)]
struct FloorTally {
    squares: u32,
    /// How many squares have any plane, and how many have each quantity.
    covered: u32,
    with_quantity: [u32; 7],
    /// The planes that are used on the floor itself, as opposed to its stairs.
    planes: BTreeSet<usize>,
}

pub struct Survey<'a> {
    scenario: &'a Scenario,
    data: &'a FireData,
    /// The area of a square, m².
    square: f32,
    floors: Vec<FloorTally>,
    /// The planes that are used half way up the stairs, after the floors at their foot and their head.
    on_stairs: BTreeSet<([usize; 2], usize)>,
    is_plane_used: Vec<bool>,
    is_smoke_used: Vec<bool>,
}

impl<'a> Survey<'a> {
    pub fn new(scenario: &'a Scenario, data: &'a FireData, side: f32) -> Self {
        Self {
            scenario,
            data,
            square: side * side,
            floors: vec![FloorTally::default(); scenario.floors.len()],
            on_stairs: BTreeSet::new(),
            is_plane_used: vec![false; data.planes.len()],
            is_smoke_used: vec![false; scenario.smoke.len()],
        }
    }

    /// Counts a square of a floor, or of a stair near it.
    pub fn add(&mut self, supply: &Supply, floor: usize, is_on_floor: bool, needs_data: bool) {
        supply.smoke.iter().for_each(|&smoke| self.is_smoke_used[smoke] = true);
        let tally = &mut self.floors[floor];
        tally.squares += u32::from(needs_data);
        tally.covered += u32::from(needs_data && !supply.planes.is_empty());
        for &plane in &supply.planes {
            self.is_plane_used[plane] = true;
            tally.with_quantity[self.data.planes[plane].quantity as usize] += u32::from(needs_data);
            tally.planes.extend(is_on_floor.then_some(plane));
        }
    }

    /// Counts a square half way up a stair between two floors.
    pub fn add_middle_of_stair(&mut self, supply: &Supply, floors: [usize; 2]) {
        self.on_stairs.extend(supply.planes.iter().map(|&plane| (floors, plane)));
    }

    pub fn smoke_without_floor(&self) -> Option<usize> {
        self.is_smoke_used.iter().position(|is_used| !is_used)
    }

    /// When the first of the planes in use ends, s.
    pub fn end(&self) -> f32 {
        let used =
            self.data.planes.iter().zip(&self.is_plane_used).filter(|(_, is_used)| **is_used);
        let ends = used.filter_map(|(plane, _)| self.data.clocks[plane.clock].last().copied());
        ends.fold(f32::INFINITY, f32::min)
    }

    /// The floor that has other quantities but not this one, m².
    fn area_without(&self, quantity: Quantity) -> f32 {
        let lacking =
            self.floors.iter().map(|tally| tally.covered - tally.with_quantity[quantity as usize]);
        lacking.sum::<u32>() as f32 * self.square
    }

    pub fn lacks_smoke(&self) -> bool {
        self.area_without(Quantity::Extinction) > LEAST_GAP
    }

    fn heights_of(&self, tally: &FloorTally) -> Vec<f32> {
        let heights =
            tally.planes.iter().map(|&plane| self.data.grids[self.data.planes[plane].grid].z);
        let centimetres: BTreeSet<i32> = heights.map(|z| (z * 100.0).round() as i32).collect();
        centimetres.into_iter().map(|z| z as f32 / 100.0).collect()
    }

    pub fn description(&self) -> Vec<String> {
        let mut lines = Vec::new();
        if self.end().is_finite() {
            lines.push(format!(
                "FDS's run \"{}\" is known until {:.0} s.",
                self.data.name,
                self.end()
            ));
        }
        for (floor, tally) in self
            .scenario
            .floors
            .iter()
            .zip(&self.floors)
            .filter(|(_, tally)| !tally.planes.is_empty())
        {
            let planes = tally.planes.iter().map(|&plane| &self.data.planes[plane]);
            let found: BTreeSet<_> =
                planes.map(|plane| (plane.quantity, plane.rank, &plane.label)).collect();
            let names = found.into_iter().map(|(quantity, rank, label)| match rank {
                0 => quantity.name().to_owned(),
                _ => format!("{} from {label}", quantity.name()),
            });
            lines.push(format!(
                "{} has {} at z = {} m, over {}% of its area.",
                floor.name,
                listed(names),
                listed(self.heights_of(tally)),
                u64::from(tally.covered) * 100 / u64::from(tally.squares.max(1))
            ));
        }
        let by_hand = self.scenario.smoke.iter().map(|smoke| {
            format!(
                "{} is on {}, {}.",
                smoke.name,
                self.scenario.floors[smoke.floor].name,
                smoke.describe()
            )
        });
        lines.extend(by_hand);
        lines
    }

    pub fn warnings(&self, setting: Setting) -> Vec<String> {
        let (scenario, fire) = (self.scenario, &self.scenario.fire);
        let mut warnings = self.data.warnings.clone();
        if fire.fds.is_some() {
            let of_data = [
                self.uncovered(),
                self.missing_quantities(),
                self.far_planes(),
                self.far_planes_on_stairs(),
                self.assumed_elevations(),
                Alignment::new(setting, self.data).and_then(|alignment| alignment.warning()),
            ];
            warnings.extend(of_data.into_iter().flatten());
        }
        if fire.start() as f32 >= self.end() {
            warnings.push(format!(
                "The alarm at {} s comes after the end of the fire's data at {:.0} s, whose last frame then holds for \
                 the whole run. Run FDS for longer.",
                fire.start(),
                self.end()
            ));
        }
        let grows = fire.fds.is_some() || scenario.smoke.iter().any(|smoke| smoke.changes());
        if grows && fire.alarm.or(fire.detection).is_none() {
            warnings.push(
                "No time of detection or alarm is given, so people are warned at ignition and the required time is \
                 too short. Set `fire.detection` and `fire.alarm`."
                    .into(),
            );
        }
        if matches!(
            scenario.movement.model,
            MovementModel::Grid | MovementModel::Potential | MovementModel::Swarm
        ) {
            warnings.push(
                "This movement model sets its own pace, so smoke slows people only roughly by its law. Use the preset \
                 `measured` for a fire."
                    .into(),
            );
        }
        warnings
    }

    fn uncovered(&self) -> Option<String> {
        let floors = self.scenario.floors.iter().zip(&self.floors).filter_map(|(floor, tally)| {
            let gap = (tally.squares - tally.covered) as f32 * self.square;
            let part = if tally.covered == 0 { "any".into() } else { format!("{gap:.0} m²") };
            (gap > LEAST_GAP).then(|| format!("{part} of {}", floor.name))
        });
        let floors: Vec<String> = floors.collect();
        (!floors.is_empty()).then(|| {
            format!(
                "The fire's data does not cover {}. The run takes the air there as clean, which nothing shows. Check \
                 `fire.origin` and `fire.ground`, or run FDS over more of the building.",
                listed(floors)
            )
        })
    }

    fn missing_quantities(&self) -> Option<String> {
        let covered =
            self.floors.iter().map(|tally| tally.covered).sum::<u32>() as f32 * self.square;
        let missing = Quantity::ALL
            .into_iter()
            .filter(|&quantity| quantity != Quantity::Radiation)
            .filter_map(|quantity| {
                let area = self.area_without(quantity);
                let part =
                    if area < covered { format!(" on {area:.0} m²") } else { String::new() };
                (area > LEAST_GAP).then(|| format!("{}{part}", quantity.name()))
            });
        let missing: Vec<String> = missing.collect();
        (!missing.is_empty()).then(|| {
            format!(
                "The fire's data lacks these near head height: {}. Each counts as in clean air, so doses may be too \
                 low and the available time too long. Add their slices in FDS.",
                listed(missing)
            )
        })
    }

    fn far_planes(&self) -> Option<String> {
        let (heights, fire) = (Height::of_floors(self.scenario), &self.scenario.fire);
        let mut has_nearer = false;
        let mut far = Vec::new();
        for ((floor, tally), height) in self.scenario.floors.iter().zip(&self.floors).zip(&heights)
        {
            let off = |z: f32| (z - height.head).abs();
            let furthest =
                self.heights_of(tally).into_iter().max_by(|&a, &b| off(a).total_cmp(&off(b)));
            let unread = self.data.unread_heights.iter().filter(|z| height.storey.contains(z));
            let has_moved = self.data.heads.iter().all(|&head| off(head) > SAME_HEIGHT);
            let furthest_off = furthest.map_or(f32::INFINITY, off);
            has_nearer |= has_moved && unread.copied().any(|z| off(z) + SAME_HEIGHT < furthest_off);
            far.extend(furthest.filter(|&z| off(z) > FAR_FROM_HEAD).map(|z| {
                format!("{:.1} m above {}", z - height.head + fire.head_height as f32, floor.name)
            }));
        }
        if has_nearer {
            return Some(
                "FDS's run has planes nearer to head height than those that were read, since the heights have changed. \
                 Drop its folder on the plan again, or put the heights in the scenario file."
                    .into(),
            );
        }
        (!far.is_empty()).then(|| {
            format!(
                "Planes of FDS are used that lie far from the head height of {} m: {}. A low plane has too little \
                 smoke. Check `fire.ground`, or add a slice at head height.",
                fire.head_height,
                listed(far)
            )
        })
    }

    fn far_planes_on_stairs(&self) -> Option<String> {
        let heights = Height::of_floors(self.scenario);
        let far = self.on_stairs.iter().filter_map(|&([lower, upper], plane)| {
            let head = heights[lower].towards(&heights[upper], 0.5).head;
            let z = self.data.grids[self.data.planes[plane].grid].z;
            ((z - head).abs() > FAR_FROM_HEAD).then(|| (head * 10.0).round() as i32)
        });
        let decimetres: BTreeSet<i32> = far.collect();
        (!decimetres.is_empty()).then(|| {
            format!(
                "No plane of FDS lies near head height half way up the stairs, so smoke that gathers there may be \
                 missed. Add slices at z = {} m.",
                listed(decimetres.into_iter().map(|z| z as f32 / 10.0))
            )
        })
    }

    /// The first floor's is only the zero of the others.
    fn assumed_elevations(&self) -> Option<String> {
        let floors = self.scenario.floors.iter().zip(self.scenario.elevations()).skip(1);
        let assumed = floors.filter(|(floor, _)| floor.elevation.is_none());
        let assumed: Vec<String> =
            assumed.map(|(floor, elevation)| format!("{} at {elevation} m", floor.name)).collect();
        (!assumed.is_empty()).then(|| {
            format!(
                "The planes of FDS are chosen by elevations that are only assumed: {}. Set each floor's \
                 `elevation` as FDS has it.",
                listed(assumed)
            )
        })
    }
}
