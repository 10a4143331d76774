//! The flights of each stair, as ways from one floor to another.

use std::collections::{BTreeSet, VecDeque};

use glam::Vec2;

use super::clearance::{Clearance, NO_ANCHOR};
use crate::geometry::{Geometry, Grid};
use crate::picture::Patches;
use crate::scenario::{RegionKind, Stair};

/// The width that one file of people takes, m.
const FILE_WIDTH: f32 = 0.6;
/// People step off a flight within this walk of its middle, m, on spots about so far apart, m.
const LANDING: f32 = 2.0;
const SPOT_SPACING: f32 = 0.25;

/// One flight, in one direction.
#[derive(Debug, Clone)]
pub struct Flight {
    /// The stair's position in the scenario's list.
    pub stair: usize,
    /// Whether the flight runs towards the floor that the stair is marked on.
    pub is_return: bool,
    /// The floor that the flight starts on; `to` is the floor that it ends on.
    pub from: usize,
    pub to: usize,
    /// The length of the walk along the flight, m.
    pub length: f32,
    /// How many people walk side by side on the flight.
    pub files: usize,
    /// The same flight the other way.
    pub opposite: Option<usize>,
    /// The cells where people step on the flight.
    pub entrance: Vec<usize>,
    /// The spots where people can step off the flight, best first, m.
    pub landing: Vec<Vec2>,
}

impl Flight {
    /// The first and the last cell of the flight's entrance, m.
    pub fn corners(&self, grid: Grid) -> [Vec2; 2] {
        [0, self.entrance.len() - 1].map(|at| grid.centre(self.entrance[at]))
    }
}

/// A patch of stair that leads nowhere, or has no room at one end.
#[derive(Debug, Clone, Copy)]
pub struct DeadEnd {
    /// The stair's position in the scenario's list.
    pub stair: usize,
    /// A point of the patch, m.
    pub position: Vec2,
}

/// What the patches of all stairs come to.
#[derive(Debug, Default)]
pub struct Flights {
    pub usable: Vec<Flight>,
    pub dead_ends: Vec<DeadEnd>,
}

/// `smallest` is the clearance of the smallest body.
pub fn find(stairs: &[Stair], geometry: &Geometry, smallest: &Clearance) -> Flights {
    if stairs.is_empty() {
        return Flights::default();
    }
    let (grid, mut flights, mut dead_ends) = (geometry.grid, Vec::new(), Vec::new());
    let patches = Patches::find(&geometry.roles, grid.stride(), |role| {
        matches!(role.region(), Some((RegionKind::Stair, _)))
    });
    let mut cells = vec![Vec::new(); patches.list.len()];
    for index in grid.indices() {
        if let Some(own) = cells.get_mut(patches.of_pixel[index] as usize) {
            own.push(index);
        }
    }
    for (patch, near) in patches.list.iter().zip(cells) {
        let (_, position) = patch.value.region().expect("only stairs were wanted");
        let stair = &stairs[position];
        let to = stair.to.filter(|&to| to != stair.floor);
        let across = |&index: &usize| {
            let offset = stair.offset.unwrap_or_default().map(|metres| metres as f32);
            let there = geometry.locate(
                to?,
                (geometry.point_of(grid.centre(index)).1 + Vec2::from(offset)).as_dvec2().into(),
            );
            (geometry.floor_at(there) == to?).then(|| grid.index_at(there))
        };
        let far: Vec<usize> = near.iter().filter_map(across).collect();
        let [near_landing, far_landing] = [&near, &far].map(|cells| landing(grid, smallest, cells));
        let has_room = !near_landing.is_empty() && !far_landing.is_empty();
        let (Some(to), true) = (to, has_room) else {
            dead_ends
                .push(DeadEnd { stair: position, position: grid.centre(near[near.len() / 2]) });
            continue;
        };
        let width = stair
            .width
            .map_or((patch.max - patch.min).min_element() as f32 * grid.cell_size, |width| {
                width as f32
            });
        let there = Flight {
            stair: position,
            is_return: false,
            from: stair.floor,
            to,
            length: stair.length as f32,
            files: ((width / FILE_WIDTH + 0.25) as usize).max(1),
            opposite: stair.two_way.then_some(flights.len() + 1),
            entrance: near,
            landing: far_landing,
        };
        let back = Flight {
            is_return: true,
            from: to,
            to: stair.floor,
            opposite: Some(flights.len()),
            entrance: far,
            landing: near_landing,
            ..there
        };
        flights.push(there);
        flights.extend(stair.two_way.then_some(back));
    }
    Flights { usable: flights, dead_ends }
}

/// Spots round the middle of some cells, outwards, that a body can stand on.
fn landing(grid: Grid, clearance: &Clearance, cells: &[usize]) -> Vec<Vec2> {
    let middle = cells.iter().map(|&index| grid.centre(index)).sum::<Vec2>() / cells.len() as f32;
    let anchors = cells
        .iter()
        .map(|&index| clearance.anchors[index])
        .filter(|&anchor| anchor != NO_ANCHOR)
        .map(|anchor| anchor as usize);
    let start = anchors.min_by(|&a, &b| {
        grid.centre(a).distance(middle).total_cmp(&grid.centre(b).distance(middle))
    });
    let (mut seen, mut frontier) =
        (BTreeSet::from_iter(start), VecDeque::from_iter(start.map(|index| (index, 0.0))));
    let mut spots: Vec<Vec2> = Vec::new();
    while let Some((index, walked)) = frontier.pop_front() {
        let centre = grid.centre(index);
        spots.extend(
            spots.iter().all(|spot| spot.distance(centre) >= SPOT_SPACING).then_some(centre),
        );
        let sides = grid
            .sides(index)
            .into_iter()
            .filter(|&side| walked < LANDING && clearance.admits(side) && seen.insert(side));
        frontier.extend(sides.map(|side| (side, walked + grid.cell_size)));
    }
    spots
}
