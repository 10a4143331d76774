//! Places people in their zones. Whoever finds no room is carried over to the next step.

use std::collections::VecDeque;
use std::sync::Arc;

use glam::Vec2;
use rand::RngExt;

use super::inflow::Inflow;
use super::population::{Population, ZoneIds};
use super::{Crowd, Newcomer, Occupancy, SpawnArea};
use crate::random::{self, Purpose, Random};
use crate::routing::Router;
use crate::scenario::{MAX_PEOPLE, Scenario};

/// The gap that each of a person's five tries leaves around them, in body radii. Starting apart
/// where there is room spares the crowd a jolt of repulsion.
const GAPS_TRIED: [f32; 5] = [1.0, 0.7, 0.4, 0.0, 0.0];
/// A zone is taken to be full for this step when so many people in a row have found no room.
const FAILURES_WHEN_FULL: u32 = 16;
/// Before the first step the search goes on for longer, so that everyone who fits starts at once.
const FAILURES_AT_START: u32 = 400;
/// How many ever wider tries are made to place someone beside their group, before any place will
/// do.
const GATHERING_TRIES: u8 = 60;
/// Rounding may leave a body this far into a wall, m.
const WALL_TOLERANCE: f32 = 1e-3;
/// Rounding may leave spots exactly a body apart this far into each other, as a share of the radius.
const SEAT_SQUEEZE: f32 = 1e-3;

/// The people who are still to be placed in one zone.
#[derive(Debug, Clone)]
struct Backlog {
    zone: usize,
    ids: VecDeque<u32>,
    /// How many arrivals wait behind the people in `ids`. They get an id when their turn comes, so
    /// waiting takes no memory.
    arrivals: u32,
    inflow: Inflow,
    /// The zone's spots, taken in turn by id from `first_id`; empty unless the zone is one of
    /// spots.
    spots: Arc<[Vec2]>,
    first_id: u32,
}

/// What placing people depends on, and no run changes.
#[derive(Clone, Copy)]
pub struct SpawnRules<'a> {
    pub population: &'a Population,
    /// Where people can start, for each zone.
    pub areas: &'a [SpawnArea],
    /// The routes with nothing shut, on which a person must have a way out.
    pub open: &'a Router,
}

/// The floor that people are being placed on.
struct Placement<'a> {
    crowd: &'a mut Crowd,
    occupancy: &'a mut Occupancy,
    router: &'a Router,
}

/// The people who are not yet on the plan.
#[derive(Debug, Clone)]
pub struct Spawner {
    random: Random,
    /// The people still to be placed in each zone, in the population's order.
    backlogs: Vec<Backlog>,
    next_id: u32,
    people: usize,
    waiting: usize,
    too_large: usize,
    /// Where the first of each group was placed.
    gatherings: Vec<Option<Vec2>>,
}

impl Spawner {
    pub fn new(scenario: &Scenario, SpawnRules { population, areas, open }: SpawnRules) -> Self {
        let backlog = |&ZoneIds { zone, ref ids, subject }: &ZoneIds| {
            let mut spots = areas[zone].spots.clone();
            if spots.len() != ids.len() {
                let mut random = random::stream(scenario.seed, Purpose::Seating, subject);
                random::shuffle(&mut spots, &mut random);
            }
            let mut backlog = Backlog {
                zone,
                ids: VecDeque::new(),
                arrivals: 0,
                inflow: Inflow::new(scenario, &scenario.spawns[zone], subject),
                spots: spots.into(),
                first_id: ids.start,
            };
            backlog.ids = ids
                .clone()
                .filter(|&id| backlog.has_place(&population.draw(zone, id), open, &areas[zone]))
                .collect();
            backlog
        };
        let backlogs: Vec<Backlog> = population.zones.iter().map(backlog).collect();
        let people = population.starting_count() as usize;
        let waiting = backlogs.iter().map(|backlog| backlog.ids.len()).sum();
        Self {
            gatherings: vec![None; population.groups.len()],
            random: random::stream(scenario.seed, Purpose::Placement, 0),
            backlogs,
            next_id: people as u32,
            people,
            waiting,
            too_large: people - waiting,
        }
    }

    /// The memory that a copy takes.
    pub fn bytes(&self) -> usize {
        let of_zone =
            |backlog: &Backlog| size_of::<Backlog>() + size_of::<u32>() * backlog.ids.len();
        size_of_val(&*self.gatherings) + self.backlogs.iter().map(of_zone).sum::<usize>()
    }

    /// How many were there at the start or have arrived since, placed or not.
    pub fn people(&self) -> usize {
        self.people
    }

    /// How many people are waiting for room in their zone.
    pub fn waiting(&self) -> usize {
        self.waiting
    }

    /// How many people are too large to ever leave their zone.
    pub fn too_large(&self) -> usize {
        self.too_large
    }

    /// How many people are asked for, but have not yet arrived. `time_limit` is the run's, s.
    pub fn still_to_come(&self, time_limit: f64) -> u64 {
        self.backlogs.iter().map(|backlog| backlog.inflow.still_to_come(time_limit)).sum()
    }

    /// Whether nobody waits for room, and nobody more will arrive.
    pub fn have_all_appeared(&self) -> bool {
        self.waiting == 0 && !self.expects_more()
    }

    fn expects_more(&self) -> bool {
        self.backlogs.iter().any(|backlog| !backlog.inflow.is_over())
    }

    /// Places whoever finds room by a time, s, and says whether anyone did.
    pub fn place(
        &mut self,
        crowd: &mut Crowd,
        rules: SpawnRules,
        router: &Router,
        occupancy: &mut Occupancy,
        time: f64,
    ) -> bool {
        for backlog in &mut self.backlogs {
            let arrivals = backlog.inflow.arrivals_by(time);
            backlog.arrivals += arrivals;
            self.waiting += arrivals as usize;
            self.people += arrivals as usize;
        }
        if self.waiting == 0 {
            return false;
        }
        occupancy.fill(crowd);
        let (slots_before, mut backlogs) = (crowd.slots_used(), std::mem::take(&mut self.backlogs));
        for backlog in &mut backlogs {
            self.serve(backlog, rules, Placement { crowd, occupancy, router }, time as f32);
        }
        self.backlogs = backlogs;
        if time == 0.0 && self.waiting == 0 && !self.expects_more() {
            // Nobody more will be placed.
            occupancy.release();
            self.backlogs.iter_mut().for_each(|backlog| backlog.ids.shrink_to_fit());
        }
        crowd.slots_used() > slots_before
    }

    fn serve(&mut self, backlog: &mut Backlog, rules: SpawnRules, floor: Placement, time: f32) {
        let area = &rules.areas[backlog.zone];
        let (turns, most_failures) = match time {
            0.0 => (usize::MAX, FAILURES_AT_START),
            _ => (backlog.ids.len() + backlog.arrivals as usize, FAILURES_WHEN_FULL),
        };
        let mut failures = 0;
        for _ in 0..turns {
            let is_new = backlog.ids.is_empty();
            if failures == most_failures
                || (is_new && backlog.arrivals == 0)
                || floor.crowd.slots_used() >= MAX_PEOPLE as usize
            {
                break;
            }
            let person = rules
                .population
                .draw(backlog.zone, backlog.ids.pop_front().unwrap_or(self.next_id));
            if is_new {
                (backlog.arrivals, self.next_id) = (backlog.arrivals - 1, self.next_id + 1);
                if !backlog.has_place(&person, rules.open, area) {
                    (self.waiting, self.too_large) = (self.waiting - 1, self.too_large + 1);
                    continue;
                }
            }
            let cells = &area.cells[floor.router.body_size(person.radius)];
            let beside = person.group.and_then(|group| self.gatherings[group]);
            let room = match backlog.spot_of(person.id) {
                Some(spot) => floor.vacancy(spot, person.radius * (1.0 - SEAT_SQUEEZE)),
                None => beside
                    .and_then(|first| self.find_room_beside(&floor, first, person.radius))
                    .or_else(|| self.find_room(&floor, cells, person.radius)),
            };
            let Some(position) = room else {
                backlog.ids.push_back(person.id);
                failures += 1;
                continue;
            };
            if let Some(group) = person.group {
                self.gatherings[group].get_or_insert(position);
            }
            floor.occupancy.insert(floor.crowd.slots_used(), position);
            floor.crowd.add(Newcomer {
                position,
                appeared: time,
                start_time: time + person.start_time,
                ..person
            });
            self.waiting -= 1;
            failures = 0;
        }
    }

    fn find_room_beside(&mut self, floor: &Placement, first: Vec2, radius: f32) -> Option<Vec2> {
        let walls = floor.router.walls();
        (0..GATHERING_TRIES).find_map(|tries| {
            let spot = first
                + random::in_unit_disc(&mut self.random) * radius * (4.0 + f32::from(tries) / 5.0);
            let fits = walls.nearest(spot).distance >= radius
                && walls.line_is_clear_by(first, spot, radius / 4.0);
            if fits { floor.vacancy(spot, 1.2 * radius) } else { None }
        })
    }

    fn find_room(&mut self, floor: &Placement, cells: &[u32], radius: f32) -> Option<Vec2> {
        let (grid, walls) = (floor.router.geometry().grid, floor.router.walls());
        GAPS_TRIED.into_iter().find_map(|gap| {
            let cell = cells[self.random.random_range(0..cells.len() as u32) as usize] as usize;
            if floor.router.cell_graph().is_some() {
                return floor.vacancy(grid.centre(cell), radius);
            }
            let within_cell = (Vec2::new(self.random.random(), self.random.random()) - 0.5) * 0.98;
            let spot = grid.centre(cell) + within_cell * grid.cell_size;
            // Stepping off the wall finds the one line that fits in a passage as wide as the body.
            let wall = walls.nearest(spot);
            let spot = spot + wall.normal * (radius - wall.distance).max(0.0);
            let room = radius * (1.0 + gap);
            let is_clear_of_walls =
                walls.nearest(spot).distance + WALL_TOLERANCE * grid.unit >= room;
            if is_clear_of_walls { floor.vacancy(spot, room) } else { None }
        })
    }
}

impl Placement<'_> {
    fn vacancy(&self, spot: Vec2, room: f32) -> Option<Vec2> {
        self.occupancy.vacancy(self.crowd, self.router, spot, room)
    }
}

impl Backlog {
    fn spot_of(&self, id: u32) -> Option<Vec2> {
        Some(self.spots[((id - self.first_id) as usize).checked_rem(self.spots.len())?])
    }

    /// Whether the person could ever leave the zone.
    fn has_place(&self, person: &Newcomer, open: &Router, area: &SpawnArea) -> bool {
        let body = open.body_size(person.radius);
        self.spot_of(person.id)
            .map_or(!area.cells[body].is_empty(), |spot| open.has_way_out(body, spot, &area.goals))
    }
}
