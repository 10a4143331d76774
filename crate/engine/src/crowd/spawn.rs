//! Places people in their zones. Whoever finds no room is carried over to the next step.

use std::collections::VecDeque;

use glam::Vec2;
use rand::RngExt;

use super::inflow::Inflow;
use super::population::Population;
use super::{Crowd, Newcomer, Occupancy, SpawnArea};
use crate::field::Fields;
use crate::plan::{Floor, Role};
use crate::random::{self, Purpose, Random};
use crate::scenario::{MAX_PEOPLE, Scenario};

/// The gap that each of a person's five tries leaves around them, in body radii. Starting apart
/// where there is room spares the crowd a jolt of repulsion.
const GAPS_TRIED: [f32; 5] = [1.0, 0.7, 0.4, 0.0, 0.0];
/// A zone is taken to be full for this step when so many people in a row have found no room.
const FAILURES_WHEN_FULL: u32 = 16;
/// Before the first step the search goes on for longer, so that everyone who fits starts at once.
const FAILURES_AT_START: u32 = 400;
/// So many ever wider tries to place someone beside their group, before any place will do.
const GATHERING_TRIES: u8 = 60;
/// Rounding may leave a body this far into a wall, m.
const WALL_TOLERANCE: f32 = 1e-3;
/// And spots exactly a body apart this far into each other, as a share of the radius.
const SEAT_SQUEEZE: f32 = 1e-3;

/// Those who are still to be placed in one zone.
#[derive(Debug, Clone)]
struct Line {
    zone: usize,
    ids: VecDeque<u32>,
    /// Arrivals behind those. They get an id when their turn comes, so waiting takes no memory.
    backlog: u32,
    inflow: Inflow,
    /// Taken in turn by id, from `first_id`; empty unless the zone is one of spots.
    spots: Vec<Vec2>,
    first_id: u32,
}

/// The people who are not yet on the plan.
#[derive(Debug, Clone)]
pub struct Spawner {
    population: Population,
    random: Random,
    /// Zones take their turns, and their ids, in the order in which they come on the plan, so that
    /// of the scenario's list decides nothing.
    lines: Vec<Line>,
    next_id: u32,
    people: usize,
    waiting: usize,
    too_large: usize,
    occupancy: Occupancy,
    /// Where the first of each group was placed.
    gatherings: Vec<Option<Vec2>>,
}

impl Spawner {
    pub fn new(
        scenario: &Scenario,
        crowd: &Crowd,
        floor: &Floor,
        fields: &Fields,
        areas: &[SpawnArea],
    ) -> Self {
        let (mut population, largest_radius) =
            (Population::new(scenario), scenario.traits().radius.max);
        let first_cells = floor.first_cells(areas.len(), Role::as_spawn);
        let mut zones: Vec<usize> = (0..areas.len()).collect();
        zones.sort_by_key(|&zone| first_cells[zone]);
        let mut next_id = 0;
        let line = |zone: usize| {
            let (spawn, first_id, subject) =
                (&scenario.spawns[zone], next_id, first_cells[zone] as u64);
            next_id += scenario.people_in(spawn);
            population.form_groups(spawn, first_id..next_id);
            let mut spots = areas[zone].spots.clone();
            if spots.len() != (next_id - first_id) as usize {
                random::shuffle(
                    &mut spots,
                    &mut random::stream(scenario.seed, Purpose::Seating, subject),
                );
            }
            let mut line = Line {
                zone,
                ids: VecDeque::new(),
                backlog: 0,
                inflow: Inflow::new(scenario, spawn, subject),
                spots,
                first_id,
            };
            line.ids = (first_id..next_id)
                .filter(|&id| line.has_place(&population.draw(zone, id), fields, &areas[zone]))
                .collect();
            line
        };
        let lines: Vec<Line> = zones.into_iter().map(line).collect();
        let waiting = lines.iter().map(|line| line.ids.len()).sum();
        Self {
            gatherings: vec![None; population.groups.len()],
            population,
            random: random::stream(scenario.seed, Purpose::Placement, 0),
            lines,
            next_id,
            people: next_id as usize,
            waiting,
            too_large: next_id as usize - waiting,
            occupancy: Occupancy::new(crowd, largest_radius * (2.0 + GAPS_TRIED[0])),
        }
    }

    pub fn population(&self) -> &Population {
        &self.population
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

    pub fn expects_more(&self) -> bool {
        self.lines.iter().any(|line| !line.inflow.is_over())
    }

    /// Places whoever finds room, and says whether anyone did.
    /// `open` is the plan with nothing shut, on which someone must have a way out.
    pub fn place(
        &mut self,
        crowd: &mut Crowd,
        plan: (&Floor, &Fields),
        open: &Fields,
        areas: &[SpawnArea],
        time: f64,
    ) -> bool {
        for line in &mut self.lines {
            let arrivals = line.inflow.arrivals_by(time);
            line.backlog += arrivals;
            self.waiting += arrivals as usize;
            self.people += arrivals as usize;
        }
        if self.waiting == 0 {
            return false;
        }
        self.occupancy.fill(crowd);
        let (slots_before, mut lines) = (crowd.slots_used(), std::mem::take(&mut self.lines));
        for line in &mut lines {
            self.serve(line, crowd, plan, open, &areas[line.zone], time as f32);
        }
        self.lines = lines;
        if time == 0.0 && self.waiting == 0 && !self.expects_more() {
            // Nobody more will be placed.
            self.occupancy.release();
            self.lines.iter_mut().for_each(|line| line.ids.shrink_to_fit());
        }
        crowd.slots_used() > slots_before
    }

    fn serve(
        &mut self,
        line: &mut Line,
        crowd: &mut Crowd,
        (floor, fields): (&Floor, &Fields),
        open: &Fields,
        area: &SpawnArea,
        time: f32,
    ) {
        let (turns, most_failures) = match time {
            0.0 => (usize::MAX, FAILURES_AT_START),
            _ => (line.ids.len() + line.backlog as usize, FAILURES_WHEN_FULL),
        };
        let mut failures = 0;
        for _ in 0..turns {
            let is_new = line.ids.is_empty();
            if failures == most_failures
                || (is_new && line.backlog == 0)
                || crowd.slots_used() >= MAX_PEOPLE as usize
            {
                break;
            }
            let person =
                self.population.draw(line.zone, line.ids.pop_front().unwrap_or(self.next_id));
            if is_new {
                (line.backlog, self.next_id) = (line.backlog - 1, self.next_id + 1);
                if !line.has_place(&person, open, area) {
                    (self.waiting, self.too_large) = (self.waiting - 1, self.too_large + 1);
                    continue;
                }
            }
            let (cells, group) = (
                &area.cells[fields.body_size(person.radius)],
                (person.group as usize).checked_sub(1),
            );
            let beside = group.and_then(|group| self.gatherings[group]);
            let room = match line.spot_of(person.id) {
                Some(spot) => self.occupancy.vacancy(
                    crowd,
                    (floor, fields),
                    spot,
                    person.radius * (1.0 - SEAT_SQUEEZE),
                ),
                None => beside
                    .and_then(|first| {
                        self.find_room_beside(crowd, (floor, fields), first, person.radius)
                    })
                    .or_else(|| self.find_room(crowd, floor, fields, cells, person.radius)),
            };
            let Some(position) = room else {
                line.ids.push_back(person.id);
                failures += 1;
                continue;
            };
            group.into_iter().for_each(|group| _ = self.gatherings[group].get_or_insert(position));
            self.occupancy.insert(crowd.slots_used(), position);
            crowd.add(Newcomer {
                position,
                appeared: time,
                start_time: time + person.start_time,
                ..person
            });
            self.waiting -= 1;
            failures = 0;
        }
    }

    fn find_room_beside(
        &mut self,
        crowd: &Crowd,
        (floor, fields): (&Floor, &Fields),
        first: Vec2,
        radius: f32,
    ) -> Option<Vec2> {
        (0..GATHERING_TRIES).find_map(|tries| {
            let spot = first
                + random::in_unit_disc(&mut self.random) * radius * (4.0 + f32::from(tries) / 5.0);
            let fits = fields.walls.nearest(spot).distance >= radius
                && fields.walls.line_is_clear_by(first, spot, radius / 4.0);
            fits.then(|| self.occupancy.vacancy(crowd, (floor, fields), spot, 1.2 * radius))
                .flatten()
        })
    }

    fn find_room(
        &mut self,
        crowd: &Crowd,
        floor: &Floor,
        fields: &Fields,
        cells: &[u32],
        radius: f32,
    ) -> Option<Vec2> {
        GAPS_TRIED.into_iter().find_map(|gap| {
            let cell = cells[self.random.random_range(0..cells.len() as u32) as usize] as usize;
            if fields.squares.is_some() {
                return self.occupancy.vacancy(
                    crowd,
                    (floor, fields),
                    floor.grid.centre(cell),
                    radius,
                );
            }
            let within_cell = (Vec2::new(self.random.random(), self.random.random()) - 0.5) * 0.98;
            let spot = floor.grid.centre(cell) + within_cell * floor.grid.cell_size;
            // Stepping off the wall finds the one line that fits in a passage as wide as the body.
            let wall = fields.walls.nearest(spot);
            let spot = spot + wall.normal * (radius - wall.distance).max(0.0);
            let room = radius * (1.0 + gap);
            let clear_of_walls =
                fields.walls.nearest(spot).distance + WALL_TOLERANCE * floor.grid.unit >= room;
            clear_of_walls
                .then(|| self.occupancy.vacancy(crowd, (floor, fields), spot, room))
                .flatten()
        })
    }
}

impl Line {
    fn spot_of(&self, id: u32) -> Option<Vec2> {
        Some(self.spots[((id - self.first_id) as usize).checked_rem(self.spots.len())?])
    }

    /// Whether the person could ever leave the zone.
    fn has_place(&self, person: &Newcomer, fields: &Fields, area: &SpawnArea) -> bool {
        let body = fields.body_size(person.radius);
        self.spot_of(person.id)
            .map_or(!area.cells[body].is_empty(), |spot| fields.has_way_out(body, spot, area.exit))
    }
}
