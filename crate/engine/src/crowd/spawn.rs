//! Places people in their zones. Whoever finds no room is carried over to the next step.

use std::collections::VecDeque;

use glam::{IVec2, Vec2};
use rand::RngExt;

use super::{Crowd, Newcomer, SpawnArea};
use crate::field::Fields;
use crate::plan::{Floor, Role};
use crate::random::{self, Purpose, Random};
use crate::scenario::{Scenario, Traits};

/// The gap that each of a person's five tries leaves around them, in body radii. Starting apart
/// where there is room spares the crowd a jolt of repulsion.
const GAPS_TRIED: [f32; 5] = [1.0, 0.7, 0.4, 0.0, 0.0];
/// A zone is taken to be full for this step when so many people in a row have found no room.
const FAILURES_WHEN_FULL: u32 = 16;
/// Before the first step the search goes on for longer, so that everyone who fits starts at once.
const FAILURES_AT_START: u32 = 400;
/// Rounding may leave a body this far into a wall, m.
const WALL_TOLERANCE: f32 = 1e-3;
const NOBODY: u32 = u32::MAX;

/// The people who are not yet on the plan.
#[derive(Debug, Clone)]
pub struct Spawner {
    seed: u64,
    traits: Traits,
    random: Random,
    /// Each zone and the ids still to be placed in it. Zones take their turns, and their ids, in
    /// the order in which they come on the plan, so that of the scenario's list decides nothing.
    queues: Vec<(usize, VecDeque<u32>)>,
    waiting: usize,
    too_large: usize,
    occupancy: Occupancy,
}

impl Spawner {
    pub fn new(scenario: &Scenario, floor: &Floor, fields: &Fields, areas: &[SpawnArea]) -> Self {
        let (seed, traits) = (scenario.seed, scenario.people.traits());
        let first_cells = floor.first_cells(areas.len(), Role::as_spawn);
        let mut zones: Vec<usize> = (0..areas.len()).collect();
        zones.sort_by_key(|&zone| first_cells[zone]);
        let mut ids = 0..;
        let queue = |zone: usize| {
            let has_place = |&id: &u32| {
                !areas[zone].cells[fields.body_size(draw(seed, &traits, id).radius)].is_empty()
            };
            (
                zone,
                ids.by_ref()
                    .take(scenario.people_in(&scenario.spawns[zone]) as usize)
                    .filter(has_place)
                    .collect(),
            )
        };
        let queues: Vec<(usize, VecDeque<u32>)> = zones.into_iter().map(queue).collect();
        let people = scenario.head_count() as usize;
        let waiting = queues.iter().map(|(_, ids)| ids.len()).sum();
        Self {
            seed,
            traits,
            random: random::stream(seed, Purpose::Placement, 0),
            queues,
            waiting,
            too_large: people - waiting,
            occupancy: Occupancy::new(people, traits.radius.max * (2.0 + GAPS_TRIED[0])),
        }
    }

    /// How many people are waiting for room in their zone.
    pub fn waiting(&self) -> usize {
        self.waiting
    }

    /// How many people are too large to ever leave their zone.
    pub fn too_large(&self) -> usize {
        self.too_large
    }

    /// Places whoever finds room, and says whether anyone did.
    pub fn place(
        &mut self,
        crowd: &mut Crowd,
        floor: &Floor,
        fields: &Fields,
        areas: &[SpawnArea],
        time: f32,
    ) -> bool {
        let waiting_before = self.waiting;
        if waiting_before == 0 {
            return false;
        }
        self.occupancy.fill(crowd);
        let mut queues = std::mem::take(&mut self.queues);
        for &mut (zone, ref mut queue) in &mut queues {
            let mut failures = 0;
            let (turns, most_failures) = match time {
                0.0 => (usize::MAX, FAILURES_AT_START),
                _ => (queue.len(), FAILURES_WHEN_FULL),
            };
            for _ in 0..turns {
                let Some(id) = queue.pop_front() else { break };
                let person = draw(self.seed, &self.traits, id);
                let cells = &areas[zone].cells[fields.body_size(person.radius)];
                let Some(position) = self.find_room(crowd, floor, fields, cells, person.radius)
                else {
                    queue.push_back(id);
                    failures += 1;
                    if failures == most_failures {
                        break;
                    }
                    continue;
                };
                self.occupancy.insert(crowd.slots_used(), position);
                crowd.add(Newcomer {
                    zone: zone as u32,
                    position,
                    start_time: time + person.start_time,
                    ..person
                });
                self.waiting -= 1;
                failures = 0;
            }
        }
        self.queues = queues;
        self.waiting < waiting_before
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
            let within_cell = (Vec2::new(self.random.random(), self.random.random()) - 0.5) * 0.98;
            let spot = floor.grid.centre(cell) + within_cell * floor.grid.cell_size;
            // Stepping off the wall finds the one line that fits in a passage as wide as the body.
            let wall = fields.walls.nearest(spot);
            let spot = spot + wall.normal * (radius - wall.distance).max(0.0);
            let room = radius * (1.0 + gap);
            let clear_of_walls =
                fields.walls.nearest(spot).distance + WALL_TOLERANCE * floor.grid.unit >= room;
            (clear_of_walls && self.occupancy.is_free(crowd, spot, room)).then_some(spot)
        })
    }
}

/// A person's traits depend on the seed and their id alone, not on when they find room.
fn draw(seed: u64, traits: &Traits, id: u32) -> Newcomer {
    let mut random = random::stream(seed, Purpose::Traits, id.into());
    Newcomer {
        id,
        zone: 0,
        position: Vec2::ZERO,
        radius: traits.radius.sample(&mut random),
        speed: traits.speed.sample(&mut random),
        start_time: traits.response.sample(&mut random),
    }
}

/// A hashed grid that takes people one at a time, which the sorted neighbour grid cannot.
#[derive(Debug, Clone)]
struct Occupancy {
    cells_per_metre: f32,
    first_in_bucket: Vec<u32>,
    next_in_bucket: Vec<u32>,
}

impl Occupancy {
    fn new(people: usize, cell_size: f32) -> Self {
        Self {
            cells_per_metre: 1.0 / cell_size,
            first_in_bucket: vec![NOBODY; people.next_power_of_two()],
            next_in_bucket: vec![NOBODY; people],
        }
    }

    fn fill(&mut self, crowd: &Crowd) {
        self.first_in_bucket.fill(NOBODY);
        crowd.occupied().for_each(|slot| self.insert(slot, crowd.position(slot)));
    }

    fn insert(&mut self, slot: usize, position: Vec2) {
        let bucket = self.bucket(position, IVec2::ZERO);
        self.next_in_bucket[slot] =
            std::mem::replace(&mut self.first_in_bucket[bucket], slot as u32);
    }

    fn is_free(&self, crowd: &Crowd, spot: Vec2, room: f32) -> bool {
        (0..9).all(|around| {
            let mut slot =
                self.first_in_bucket[self.bucket(spot, IVec2::new(around % 3 - 1, around / 3 - 1))];
            while slot != NOBODY {
                let needed = room + crowd.radius[slot as usize];
                if spot.distance_squared(crowd.position(slot as usize)) < needed * needed {
                    return false;
                }
                slot = self.next_in_bucket[slot as usize];
            }
            true
        })
    }

    fn bucket(&self, position: Vec2, step: IVec2) -> usize {
        let cell = ((position * self.cells_per_metre).as_ivec2() + step).as_uvec2();
        cell.x.wrapping_add(cell.y.wrapping_mul(0x9e37_79b1)) as usize
            & (self.first_in_bucket.len() - 1)
    }
}
