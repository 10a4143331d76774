//! The flights of each stair and lift, as ways from one floor to another.

use std::collections::{BTreeSet, VecDeque};

use glam::Vec2;

use super::cars::Car;
use super::clearance::{Clearance, NO_ANCHOR};
use super::lobbies::{self, Lobby, LobbyDoor, Ride};
use super::outline::{EdgeFace, PlacedOutline};
use crate::geometry::{Geometry, Grid, Role, Stairway, Surface};
use crate::scenario::{Escalator, Lift, RegionKind, Stair};

/// People step off a flight within this walk of its middle, m, on spots about so far apart, m.
const LANDING: f32 = 2.0;
const SPOT_SPACING: f32 = 0.25;
/// A metre of stair takes about as long as this many on the flat.
const STAIR_EFFORT: f32 = 1.8;
/// The speed by which a ride's time is turned into metres of walking, m/s.
const WALKING_SPEED: f32 = 1.3;
/// A queue stair's patch is only its top step if it is thinner than the first of these, m, or than
/// the second and walled at both ends.
const TOP_STEP: [f32; 2] = [0.55, 0.95];
/// A leg ends this far beyond a seam, and a landing lies as far before it, m.
const PAST_SEAM: f32 = 0.15;
/// Riders get on and off a stair with a footprint about this far from its end, m.
const FIRST_STEPS: f32 = 0.3;

/// How people get along a flight.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FlightKind {
    /// They leave the crowd, and follow each other in files.
    Queue,
    /// They stay in the crowd.
    Walked,
    /// They ride a running escalator.
    Escalator,
    /// They ride a lift.
    Lift,
}

/// One way from one floor to another, in one direction.
#[derive(Debug, Clone)]
pub struct Flight {
    /// How people get along the flight.
    pub kind: FlightKind,
    /// The position of the stair or the lift in the scenario's list.
    pub owner: usize,
    /// Whether the flight runs towards the floor that the stair is marked on.
    pub is_return: bool,
    /// Whether the flight rises.
    pub is_up: bool,
    /// Whether the flight has no steps.
    pub is_step_free: bool,
    /// The floor that the flight starts on.
    pub from: usize,
    /// The floor that it ends on.
    pub to: usize,
    /// The length of the walk or the ride, m.
    pub length: f32,
    /// The clear width, m; 0 for a lift.
    pub width: f32,
    /// The walk on the flat that takes as long as the way from the entrance to the landing, m.
    pub effort: f32,
    /// The same flight the other way.
    pub opposite: Option<usize>,
    /// The cells where people step on the flight.
    pub entrance: Vec<usize>,
    /// The spots where people can step off the flight, best first, m.
    pub landing: Vec<Vec2>,
    /// For a lift, the cars that make the flight.
    pub(crate) rides: Vec<Ride>,
}

impl Flight {
    /// Points of the sheet whose air stands for the flight's: along a walked stair, and otherwise at both ends.
    pub(crate) fn waypoints(&self, walked: &Geometry) -> impl Iterator<Item = Vec2> {
        let stairway =
            (self.kind == FlightKind::Walked).then(|| walked.stairway(self.owner)).flatten();
        let along = stairway.into_iter().flat_map(|stairway| {
            let to_annex = stairway.origin(Surface::Annex) - stairway.origin(Surface::Lower);
            [0.125, 0.375, 0.625, 0.875]
                .map(|share| stairway.point_at(share * stairway.length()).0 + to_annex)
        });
        let ends = [
            self.entrance.first().map(|&cell| walked.grid.centre(cell)),
            self.landing.first().copied(),
        ];
        along.chain(ends.into_iter().flatten().filter(move |_| stairway.is_none()))
    }

    /// The first and the last cell of the flight's entrance, m.
    pub fn corners(&self, grid: Grid) -> [Vec2; 2] {
        [0, self.entrance.len() - 1].map(|at| grid.centre(self.entrance[at]))
    }

    /// Whether a body gets in, and whether it gets out, on each of the flight's rides.
    pub(crate) fn rides_admit(&self, geometry: &Geometry, body: &Clearance) -> Vec<[bool; 2]> {
        let admits = |ride: &Ride| [&ride.on, &ride.off].map(|end| end.door.admits(geometry, body));
        self.rides.iter().map(admits).collect()
    }

    /// Whether a body gets from one end of the flight to the other. A queue stair without a footprint
    /// takes any body that reaches it.
    pub(crate) fn admits(&self, geometry: &Geometry, body: &Clearance) -> bool {
        let Some(stair) = self.stair() else {
            return self.rides_admit(geometry, body).contains(&[true; 2]);
        };
        let Some(stairway) = geometry.stairway(stair) else { return true };
        if !stairway.is_walked() {
            return self.width + geometry.grid.cell_size / 2.0 >= 2.0 * body.radius;
        }
        let near = |end: usize| {
            let depths = 0.0..stairway.seam_depth() + body.radius;
            stairway.cells_within(geometry.grid, Surface::Annex, end, depths)
        };
        let (mut frontier, mut reached) = (Vec::from_iter(near(0)), BTreeSet::new());
        while let Some(index) = frontier.pop() {
            if body.admits(index) && reached.insert(index) {
                frontier.extend(geometry.grid.sides(index));
            }
        }
        near(1).any(|index| reached.contains(&index))
    }

    /// The position of the flight's stair, unless it is a lift's.
    pub fn stair(&self) -> Option<usize> {
        (self.kind != FlightKind::Lift).then_some(self.owner)
    }
}

/// A patch of stair or lift that leads nowhere, or has no room at one end.
#[derive(Debug, Clone, Copy)]
pub struct DeadEnd {
    /// A stair or a lift, and its position in the scenario's list.
    pub region: (RegionKind, usize),
    /// A point of the patch, m.
    pub position: Vec2,
}

/// What the patches of all stairs and lifts come to.
#[derive(Debug, Default)]
pub struct Flights {
    pub usable: Vec<Flight>,
    pub dead_ends: Vec<DeadEnd>,
}

/// The part of a scenario that its flights depend on.
#[derive(Debug, Clone, PartialEq)]
pub struct FlightSpec {
    pub stairs: Vec<Stair>,
    pub lifts: Vec<Lift>,
    /// The cars of each lift.
    pub cars: Vec<Vec<Car>>,
    /// The height of each floor, m.
    pub elevations: Vec<f64>,
}

/// `smallest` is the clearance of the smallest body, and `exit_floors` has the floor of each exit.
pub fn find(
    spec: &FlightSpec,
    exit_floors: &[usize],
    geometry: &Geometry,
    smallest: &Clearance,
) -> Flights {
    let mut finder = Finder { spec, geometry, smallest, found: Flights::default() };
    let is_queue = |role: Role| matches!(role.region(), Some((RegionKind::Stair, at)) if !spec.stairs[at].has_footprint());
    if !spec.stairs.iter().all(Stair::has_footprint) {
        PlacedOutline::all(geometry, is_queue).iter().for_each(|patch| finder.add_queue(patch));
    }
    for (position, stair) in spec.stairs.iter().enumerate() {
        if let Some(stairway) = geometry.stairway(position) {
            finder.add_stairway(stairway);
        } else if let (Some(foot), None) = (stair.foot, stair.to) {
            finder.add_dead_end(RegionKind::Stair, position, geometry.locate(stair.floor, foot));
        }
    }
    (0..spec.lifts.len()).for_each(|lift| finder.add_lift(lift, exit_floors));
    finder.found
}

struct Finder<'a> {
    spec: &'a FlightSpec,
    geometry: &'a Geometry,
    smallest: &'a Clearance,
    found: Flights,
}

impl Finder<'_> {
    fn add_dead_end(&mut self, kind: RegionKind, owner: usize, position: Vec2) {
        self.found.dead_ends.push(DeadEnd { region: (kind, owner), position });
    }

    /// Adds the ways that are wanted: `there`, and back from `entrance` to `landing`.
    fn add_ways(
        &mut self,
        there: Flight,
        (entrance, landing): (Vec<usize>, Vec<Vec2>),
        wanted: [bool; 2],
    ) {
        let (first, has_both) = (self.found.usable.len(), wanted == [true; 2]);
        let back = Flight {
            is_return: true,
            is_up: !there.is_up,
            from: there.to,
            to: there.from,
            opposite: has_both.then_some(first),
            entrance,
            landing,
            rides: Vec::new(),
            ..there
        };
        let there = Flight { opposite: has_both.then_some(first + 1), ..there };
        let ways = [there, back].into_iter().zip(wanted);
        self.found.usable.extend(ways.filter_map(|(way, is_wanted)| is_wanted.then_some(way)));
    }

    fn add_queue(&mut self, patch: &PlacedOutline) {
        let (geometry, grid) = (self.geometry, self.geometry.grid);
        let (_, position) = patch.role.region().expect("only stairs were wanted");
        let (stair, near) = (&self.spec.stairs[position], Vec::from_iter(patch.cells(grid)));
        let to = stair.to.filter(|&to| to != stair.floor);
        let across = |&index: &usize| {
            let offset = stair.offset.unwrap_or_default().map(|metres| metres as f32);
            let there = geometry.locate(
                to?,
                (geometry.point_of(grid.centre(index)).1 + Vec2::from(offset)).as_dvec2().into(),
            );
            let is_on_floor = geometry.floor_at(there) == to? && !geometry.is_in_annex(there);
            is_on_floor.then(|| grid.index_at(there))
        };
        let far: Vec<usize> = near.iter().filter_map(across).collect();
        let [near_landing, far_landing] =
            [&near, &far].map(|cells| landing(grid, self.smallest, cells));
        let has_room = !near_landing.is_empty() && !far_landing.is_empty();
        let (Some(to), true) = (to, has_room) else {
            return self.add_dead_end(
                RegionKind::Stair,
                position,
                grid.centre(near[near.len() / 2]),
            );
        };
        let length = stair.queue_length() as f32;
        let there = Flight {
            kind: FlightKind::Queue,
            owner: position,
            is_return: false,
            is_up: self.spec.elevations[to] > self.spec.elevations[stair.floor],
            is_step_free: false,
            from: stair.floor,
            to,
            length,
            width: stair.width.map_or_else(|| painted_width(patch, geometry), |width| width as f32),
            effort: STAIR_EFFORT * length,
            opposite: None,
            entrance: near,
            landing: far_landing,
            rides: Vec::new(),
        };
        self.add_ways(there, (far, near_landing), [true, stair.two_way]);
    }

    fn add_stairway(&mut self, stairway: &Stairway) {
        let (stair, grid) = (&self.spec.stairs[stairway.stair], self.geometry.grid);
        let role = Role::of(RegionKind::Stair, stairway.stair);
        let cells = |end: usize, depths| -> Vec<usize> {
            let cells = stairway.cells_within(grid, Surface::of_end(end), end, depths);
            cells.filter(|&index| self.geometry.roles[index] == role).collect()
        };
        let seam = if stairway.is_walked() { stairway.seam_depth() } else { 0.0 };
        let [foot, head] = [0, 1].map(|end| {
            let (on, off) = if stairway.is_walked() {
                (seam + PAST_SEAM, seam - PAST_SEAM)
            } else {
                (FIRST_STEPS, FIRST_STEPS)
            };
            let mut spots = landing(grid, self.smallest, &cells(end, 0.0..off.max(grid.cell_size)));
            spots.truncate(if stairway.is_walked() { 1 } else { usize::MAX });
            (cells(end, on..f32::INFINITY), spots)
        });
        if [&foot, &head].iter().any(|(entrance, spots)| entrance.is_empty() || spots.is_empty()) {
            return self.add_dead_end(RegionKind::Stair, stairway.stair, stairway.point_at(0.0).0);
        }
        let (kind, effort) = match stair.is_running() {
            true => (FlightKind::Escalator, WALKING_SPEED / stair.escalator_speed as f32),
            false => (
                if stairway.is_walked() { FlightKind::Walked } else { FlightKind::Queue },
                if stair.ramp { 1.0 } else { STAIR_EFFORT / stair.ease() },
            ),
        };
        let up = Flight {
            kind,
            owner: stairway.stair,
            is_return: false,
            is_up: true,
            is_step_free: stair.ramp,
            from: stairway.floors[0],
            to: stairway.floors[1],
            length: stairway.walk,
            width: stairway.width(),
            // The legs on the two floors count the stubs as flat.
            effort: effort * stairway.walk - 2.0 * seam,
            opposite: None,
            entrance: foot.0,
            landing: head.1,
            rides: Vec::new(),
        };
        let wanted = match stair.escalator {
            Some(Escalator::Up) => [true, false],
            Some(Escalator::Down) => [false, true],
            Some(Escalator::Stopped) | None => [true, stair.two_way],
        };
        self.add_ways(up, (head.0, foot.1), wanted);
    }

    /// The lobbies of a lift's cars at one of their stops, or the middle of a car that has no room
    /// before any door.
    fn lobbies(&self, cars: &[Car], stop: usize) -> Result<Vec<Lobby>, Vec2> {
        let mut doors: Vec<LobbyDoor> = Vec::new();
        for (car, stops) in cars.iter().enumerate() {
            let own = stops[stop].doors.iter().map(|door| LobbyDoor {
                car,
                door: door.clone(),
                landing: landing(self.geometry.grid, self.smallest, &door.cells),
            });
            doors.extend(own.filter(|door| !door.landing.is_empty()));
            if doors.last().is_none_or(|door| door.car != car) {
                return Err(stops[stop].middle);
            }
        }
        Ok(lobbies::group(doors.into_iter(), self.geometry))
    }

    /// A lift takes people to its first floor, and to those that have an exit. It has a flight for
    /// each pair of lobbies that a car joins.
    fn add_lift(&mut self, position: usize, exit_floors: &[usize]) {
        let FlightSpec { lifts, cars, elevations, .. } = self.spec;
        let (lift, cars) = (&lifts[position], &cars[position]);
        let lobbies: Result<Vec<Vec<Lobby>>, Vec2> = match cars.first() {
            Some(car) if lift.floors.len() < 2 => Err(car[0].middle),
            _ => (0..lift.floors.len()).map(|stop| self.lobbies(cars, stop)).collect(),
        };
        let lobbies = match lobbies {
            Ok(lobbies) => lobbies,
            Err(middle) => return self.add_dead_end(RegionKind::Lift, position, middle),
        };
        let all = || {
            let stops = lift.floors.iter().zip(&lobbies);
            stops.flat_map(|(&floor, own)| own.iter().map(move |lobby| (floor, lobby)))
        };
        let is_served = |floor: usize| floor == lift.floors[0] || exit_floors.contains(&floor);
        for (to, end) in all().filter(|&(floor, _)| is_served(floor)) {
            for (from, start) in all().filter(|&(floor, _)| floor != to) {
                let (rise, rides) = (elevations[to] - elevations[from], lobbies::rides(start, end));
                let Some(first) = rides.first() else { continue };
                self.found.usable.push(Flight {
                    kind: FlightKind::Lift,
                    owner: position,
                    is_return: false,
                    is_up: rise > 0.0,
                    is_step_free: true,
                    from,
                    to,
                    length: rise.abs() as f32,
                    width: 0.0,
                    effort: WALKING_SPEED
                        * (lift.travel_time(rise) + lift.carrying_time(1, rise)) as f32,
                    opposite: None,
                    entrance: rides.iter().flat_map(|ride| ride.on.door.cells.clone()).collect(),
                    landing: first.off.landing.clone(),
                    rides,
                });
            }
        }
    }
}

/// The width of a queue stair's flight, m. Its patch is either the flight, straight or turning, or
/// only its top step, whose long side is then the width.
fn painted_width(patch: &PlacedOutline, geometry: &Geometry) -> f32 {
    let (thickness, cell) = (patch.outline.width(), geometry.grid.cell_size);
    let open: Vec<EdgeFace> = patch.open_faces(geometry).collect();
    let (Some(first), true) = (open.first(), thickness < TOP_STEP[1]) else { return thickness };
    let furthest_from = |point: Vec2| {
        let middles = open.iter().map(|face| face.middle);
        middles.max_by(|a, b| a.distance(point).total_cmp(&b.distance(point))).unwrap_or(point)
    };
    let one_end = furthest_from(first.middle);
    let (along, span) = (furthest_from(one_end) - one_end).normalize_and_length();
    let is_straight = open
        .iter()
        .all(|face| along.perp_dot(face.middle - one_end).abs() < cell + thickness / 4.0);
    if !is_straight && thickness >= TOP_STEP[0] {
        return thickness;
    }
    let long_side = patch.outline.cells().count() as f32 * cell * cell / thickness;
    // A patch that is open at its narrow end is a flight, however thin.
    if span > 1.5 * thickness { long_side.min(span + cell).max(thickness) } else { thickness }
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
