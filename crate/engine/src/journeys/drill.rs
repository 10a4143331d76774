//! All that journeys need and no run changes.

use std::collections::BTreeMap;

use glam::Vec2;

use super::Progress;
use super::rooms::{self, Room};
use super::stands::Stands;
use crate::agents::{Crowd, SpawnArea};
use crate::error::quoted;
use crate::places::Places;
use crate::routing::{Goal, Router, Traveller};
use crate::scenario::{Itineraries, Scenario, Task};

/// Where a zone's people will go is judged from about so many of its cells.
const SAMPLES: usize = 48;

/// A scenario's journeys, laid on its plan.
#[derive(Debug)]
pub struct Drill {
    pub(super) itineraries: Itineraries,
    /// One for each area. It is empty if nobody goes there.
    pub(super) stands: Vec<Stands>,
    /// The rooms of the zones that anyone searches.
    pub(super) rooms: Vec<Room>,
    /// For each zone, the position of its last task of leading, and that of waiting for a leader.
    pub(super) party_tasks: Vec<[Option<usize>; 2]>,
    /// Whether each area is a refuge.
    pub(super) are_refuges: Vec<bool>,
    /// For each area, about how many have it as their station.
    assigned: Vec<f32>,
}

/// Who is expected in one area.
#[derive(Clone, Default)]
struct Demand {
    /// About how many will stay there, and how many of them have it as their station.
    staying: f32,
    assigned: f32,
    /// Points that they set off from, m.
    origins: Vec<Vec2>,
}

impl Drill {
    /// `open` has nothing shut.
    pub fn new(scenario: &Scenario, open: &Router, places: &Places, zones: &[SpawnArea]) -> Self {
        let itineraries = Itineraries::new(scenario);
        let demands = demands(scenario, &itineraries, open, zones);
        let mut stands = vec![Stands::default(); scenario.areas.len()];
        for area in itineraries.areas_in_use() {
            let Demand { staying, origins, .. } = &demands[area];
            stands[area] = Stands::new(scenario, area, *staying, origins, open, places);
        }
        let party_tasks = |tasks: &Vec<Task>| {
            let leads = tasks.iter().rposition(|task| matches!(task, Task::Lead(_)));
            [leads, tasks.iter().position(|task| matches!(task, Task::WaitForLeader))]
        };
        Self {
            stands,
            are_refuges: scenario.areas.iter().map(|area| area.refuge).collect(),
            rooms: rooms::find(scenario, &itineraries, open, places),
            party_tasks: itineraries.of_zones.iter().map(party_tasks).collect(),
            assigned: demands.iter().map(|demand| demand.assigned).collect(),
            itineraries,
        }
    }

    /// The present task of the person in a slot.
    #[inline]
    pub(super) fn task_of(&self, crowd: &Crowd, slot: usize, own: &Progress) -> &Task {
        let task = self.itineraries.of(crowd.zone[slot] as usize).get(own.task);
        task.filter(|_| !own.has_fled).unwrap_or(&Task::Leave(None))
    }

    /// How many people an area takes at once; 0 if nobody goes there.
    pub fn capacity(&self, area: usize) -> u32 {
        self.stands[area].capacity
    }

    /// The exits that the way to some area leads over, with that area.
    pub fn exits_crossed(&self) -> impl Iterator<Item = (usize, usize)> {
        let areas = self.stands.iter().enumerate();
        areas.flat_map(|(area, stands)| stands.exits_crossed.iter().map(move |&exit| (exit, area)))
    }

    /// Whether people assemble in an area, or may be sent on to it.
    pub fn is_station(&self, area: usize) -> bool {
        self.itineraries.spare_stations.contains(&area) && self.capacity(area) > 0
    }

    /// How many rooms are to be swept; `None` if nobody sweeps.
    pub fn rooms_to_sweep(&self) -> Option<usize> {
        let swept = self.itineraries.of_zones.iter().flatten().filter_map(|task| match task {
            Task::Sweep(zones) => Some(zones),
            _ => None,
        });
        let lists: Vec<_> = swept.collect();
        let is_swept =
            |room: &&Room| lists.iter().any(|zones| zones.binary_search(&room.zone).is_ok());
        (!lists.is_empty()).then(|| self.rooms.iter().filter(is_swept).count())
    }

    /// Warnings about areas that are too small, and about journeys that cannot be followed to their end.
    pub fn warnings(&self, scenario: &Scenario, open: &Router, places: &Places) -> Vec<String> {
        let mut warnings = Vec::new();
        for area in self.itineraries.areas_in_use() {
            let (name, capacity) = (&scenario.areas[area].name, self.capacity(area));
            if let Some(given) = scenario.areas[area].capacity.filter(|&given| given > capacity) {
                warnings.push(format!(
                    "\"{name}\" has a `capacity` of {given}, but standing room for only {capacity}."
                ));
            }
            let is_checked = scenario.areas[area].polygon.is_some() && self.is_station(area);
            if let Some(spill) = is_checked.then(|| spill(area, open, places)).flatten() {
                warnings.push(format!(
                    "The polygon of \"{name}\" reaches past a wall or a doorway into {spill:.1} m² of another room. Whoever \
                     steps there counts as assembled, which may be too early. Move its corners."
                ));
            }
            if self.assigned[area].round() > capacity as f32 {
                warnings.push(format!(
                    "About {:.0} people make for \"{name}\", which holds {capacity}. The rest are sent on to a station \
                     with room, or wait outside.",
                    self.assigned[area]
                ));
            }
        }
        let is_broken = |zone: &usize| {
            scenario.is_peopled(&scenario.spawns[*zone]) && self.breaks_off(*zone, open)
        };
        let broken: Vec<_> = (0..scenario.spawns.len())
            .filter(is_broken)
            .map(|zone| &scenario.spawns[zone].name)
            .collect();
        if !broken.is_empty() {
            warnings.push(format!(
                "The journey of {} goes on from an area to an area or an exit that cannot be reached from there. \
                 Open a way, or name another.",
                quoted(broken)
            ));
        }
        warnings
    }

    /// Whether some stage of a zone's journey has no way to it from any area of the one before.
    fn breaks_off(&self, zone: usize, open: &Router) -> bool {
        let mut origins: &[usize] = &[];
        self.itineraries.of(zone).iter().any(|task| {
            let (goals, ends): (Vec<Goal>, &[usize]) = match task {
                Task::Go { areas, .. } => (areas.iter().copied().map(Goal::Area).collect(), areas),
                Task::Leave(set) => {
                    let exits = set.iter().flat_map(|&set| &self.itineraries.exit_sets[set]);
                    (exits.copied().map(Goal::Exit).collect(), &[])
                }
                _ => return false,
            };
            let before = std::mem::replace(&mut origins, ends);
            let has_way = |&area: &usize| open.has_way_out(0, self.stands[area].first(), &goals);
            !before.is_empty() && !before.iter().any(has_way)
        })
    }
}

/// The floor of an area that lies in rooms which have only a small part of it, and room for a body, m².
fn spill(area: usize, open: &Router, places: &Places) -> Option<f32> {
    /// A room with less than this share of an area is not meant to be part of it.
    const SMALL_SHARE: f32 = 0.15;
    let (cells, geometry, mut by_room) = (&open.areas()[area], open.geometry(), BTreeMap::new());
    for room in cells
        .indices()
        .filter(|&index| open.fits(0)[index])
        .filter_map(|index| places.room_at(index))
    {
        *by_room.entry(room).or_insert(0.0) += geometry.grid.cell_area();
    }
    let (whole, rooms) = (cells.size(geometry), by_room.len());
    by_room
        .into_values()
        .filter(|&part| rooms > 1 && part < SMALL_SHARE * whole)
        .reduce(|sum, part| sum + part)
}

/// The nearest of some areas for the smallest body, and the walk there, m.
pub fn nearest_area(areas: &[usize], position: Vec2, open: &Router) -> Option<(usize, f32)> {
    let walk = |&area: &usize| {
        Some((area, open.route(Traveller::on_foot(0.0), Goal::Area(area), position)?.distance))
    };
    areas.iter().filter_map(walk).min_by(|a, b| a.1.total_cmp(&b.1))
}

fn demands(
    scenario: &Scenario,
    itineraries: &Itineraries,
    open: &Router,
    zones: &[SpawnArea],
) -> Vec<Demand> {
    let mut demands = vec![Demand::default(); scenario.areas.len()];
    let middles: Vec<Vec2> = open.areas().iter().map(|area| area.middle(open.geometry())).collect();
    for ((spawn, tasks), zone) in scenario.spawns.iter().zip(&itineraries.of_zones).zip(zones) {
        let cells = zone.starting_cells();
        let samples = cells.iter().step_by(cells.len() / SAMPLES + 1);
        let people = scenario.people_in(spawn) as f32 / samples.len() as f32;
        for &cell in samples {
            let mut position = open.geometry().grid.centre(cell as usize);
            for task in tasks {
                let Task::Go { areas, is_to_station, stays } = task else { continue };
                let Some((area, _)) = nearest_area(areas, position, open) else { break };
                demands[area].staying += if *stays { people } else { 0.0 };
                demands[area].assigned += if *stays && *is_to_station { people } else { 0.0 };
                demands[area].origins.push(std::mem::replace(&mut position, middles[area]));
            }
        }
    }
    demands
}
