//! Counts who passes each doorway, stair and exit, and what time they lose before it.

use std::collections::VecDeque;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

use glam::Vec2;
use serde::Serialize;

use super::summary::{significant, tidy_seconds};
use crate::cores::PART;
use crate::facilities::Occurrence;
use crate::geometry::Geometry;
use crate::scenario::{RegionKind, Scenario};
use crate::simulation::{Person, Simulation, Site};
use muster_plan::Opening;

/// The side of the tiles by which doorways are looked up, m. Nobody goes further between two samples.
const TILE: f32 = 2.0;
/// Tiles of at least so many cells take little memory beside the plan's own.
const LEAST_TILE_CELLS: f32 = 8.0;
/// Between two samples a path may seem to cut a jamb by this much, m.
const CUT_CORNER: f32 = 0.35;
const NONE: u32 = u32::MAX;

/// How one doorway, stair or exit was used.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Passage {
    /// The name of the door, the stair or the exit, or else a number.
    pub name: String,
    /// `doorway`, `stair` or `exit`.
    pub kind: &'static str,
    /// The position of the floor that the passage is marked on.
    pub floor: usize,
    /// The passage's middle, m from that floor's bottom-left corner.
    pub at: [f64; 2],
    /// The names of the rooms on its sides.
    pub between: Vec<String>,
    /// The clear width, m.
    pub width: f64,
    /// How many people passed, in either direction. Whoever turns straight back does not count.
    pub count: u32,
    /// The people a second from the first of them to the last; `None` for fewer than two.
    pub mean_flow: Option<f64>,
    /// The time that they lost against their own speed since the passage before, in person-seconds.
    pub delay: f64,
}

/// The doorways that lie near each tile of the sheet.
#[derive(Debug)]
struct Nearby {
    tile: f32,
    /// [`CUT_CORNER`] in the plan's unit of length.
    cut_corner: f32,
    columns: usize,
    /// Where each tile's doorways start in `doorways`.
    starts: Vec<u32>,
    doorways: Vec<(u32, Opening)>,
}

#[derive(Debug, Clone, Copy)]
struct Tally {
    count: u32,
    /// When the first and the last passed, s.
    times: [f32; 2],
    delay: f64,
}

/// Where one person has got to.
#[derive(Debug, Clone, Copy)]
struct Track {
    /// The position at the last sample; not a number for someone who was not on a floor.
    position: Vec2,
    /// The time lost since the last passage, s.
    lost: f32,
    /// The last doorway, or the stair that the person is on, as a position in the tallies.
    passage: u32,
    /// The floor that the person last was on; [`NONE`] once they have left.
    floor: u32,
}

/// A track for each id from the lowest that has not left, so that memory follows the people present.
#[derive(Debug, Clone)]
struct Tracks {
    first_id: u32,
    list: VecDeque<Track>,
}

impl Tracks {
    fn begin(&mut self, id: u32, track: Track) {
        // Someone who steps back from a boat may have the lowest id again.
        while id < self.first_id {
            self.list.push_front(Track { floor: NONE, ..track });
            self.first_id -= 1;
        }
        self.list.resize(self.list.len().max((id - self.first_id) as usize + 1), track);
        self[id] = track;
    }

    fn end(&mut self, id: u32) {
        self[id].floor = NONE;
        while self.list.front().is_some_and(|track| track.floor == NONE) {
            self.list.pop_front();
            self.first_id += 1;
        }
    }
}

impl Index<u32> for Tracks {
    type Output = Track;

    #[inline]
    fn index(&self, id: u32) -> &Track {
        &self.list[(id - self.first_id) as usize]
    }
}

impl IndexMut<u32> for Tracks {
    #[inline]
    fn index_mut(&mut self, id: u32) -> &mut Track {
        &mut self.list[(id - self.first_id) as usize]
    }
}

/// The tallies are those of the doorways, then of the stairs, and then of the exits.
#[derive(Debug, Clone)]
pub struct PassageRecorder {
    nearby: Arc<Nearby>,
    first_stair: usize,
    first_exit: usize,
    tallies: Vec<Tally>,
    tracks: Tracks,
}

impl Nearby {
    fn new(site: &Site) -> Self {
        let grid = site.geometry().grid;
        let tile = (TILE * grid.unit).max(LEAST_TILE_CELLS * grid.cell_size);
        let size = (grid.extent() / tile).as_usizevec2() + 1;
        let mut entries = Vec::new();
        for (at, doorway) in site.places().doorways.iter().enumerate() {
            let [one, other] = doorway.opening.jambs;
            let [min, max] = [one.min(other) - tile, one.max(other) + tile]
                .map(|corner| (corner / tile).as_usizevec2().min(size - 1));
            let tiles = (min.y..=max.y)
                .flat_map(|row| (min.x..=max.x).map(move |column| row * size.x + column));
            // Nobody passes an exit: they leave there.
            let is_passed = !matches!(doorway.region, Some((RegionKind::Exit, _)));
            entries
                .extend(tiles.filter(|_| is_passed).map(|tile| (tile, at as u32, doorway.opening)));
        }
        entries.sort_by_key(|entry| entry.0);
        let starts = (0..=size.element_product())
            .map(|tile| entries.partition_point(|entry| entry.0 < tile) as u32);
        Self {
            tile,
            cut_corner: CUT_CORNER * grid.unit,
            columns: size.x,
            starts: starts.collect(),
            doorways: entries.iter().map(|entry| (entry.1, entry.2)).collect(),
        }
    }

    /// The doorway that a straight path goes through.
    #[inline]
    fn crossed(&self, from: Vec2, to: Vec2) -> Option<u32> {
        let tile = (to / self.tile).as_usizevec2();
        let tile = tile.y.saturating_mul(self.columns).saturating_add(tile.x);
        let &[start, end] = self.starts.get(tile..)?.first_chunk()?;
        let beyond_jamb = |&(at, opening): &(u32, Opening)| {
            let line = opening.jambs[1] - opening.jambs[0];
            let [before, after] = [from, to].map(|point| line.perp_dot(point - opening.jambs[0]));
            if (before > 0.0) == (after > 0.0) || before.is_nan() {
                return None;
            }
            let beyond = from.lerp(to, before / (before - after)).distance(opening.middle())
                - opening.width() / 2.0;
            (beyond < self.cut_corner.min(from.distance(to))).then_some((beyond, at))
        };
        let crossed = self.doorways[start as usize..end as usize].iter().filter_map(beyond_jamb);
        crossed.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, at)| at)
    }
}

impl PassageRecorder {
    pub fn new(scenario: &Scenario, simulation: &Simulation) -> Self {
        let first_stair = simulation.site().places().doorways.len();
        let first_exit = first_stair + scenario.stairs.len();
        let empty = Tally { count: 0, times: [f32::MAX, 0.0], delay: 0.0 };
        Self {
            nearby: Arc::new(Nearby::new(simulation.site())),
            first_stair,
            first_exit,
            tallies: vec![empty; first_exit + scenario.exits.len()],
            tracks: Tracks {
                first_id: 0,
                list: VecDeque::with_capacity((scenario.starting_count() as usize).min(PART)),
            },
        }
    }

    /// About the memory that a copy takes.
    pub fn bytes(&self) -> usize {
        self.tracks.list.len() * size_of::<Track>() + size_of_val(&*self.tallies)
    }

    /// Call after every step.
    pub fn note_occurrences(&mut self, simulation: &Simulation) {
        let (time, geometry) = (simulation.time() as f32, simulation.site().geometry());
        for &occurrence in simulation.occurrences() {
            match occurrence {
                Occurrence::Placed { slot } | Occurrence::Disembarked { slot, .. } => {
                    if let Occurrence::Disembarked { exit, .. } = occurrence {
                        self.tallies[self.first_exit + exit].count -= 1;
                    }
                    let person = simulation.frame().in_slot(slot);
                    let position = person.sheet_position();
                    let track = Track {
                        position,
                        lost: 0.0,
                        passage: NONE,
                        floor: geometry.floor_at(position) as u32,
                    };
                    self.tracks.begin(person.id(), track);
                }
                Occurrence::Landed { slot, .. } => {
                    let person = simulation.frame().in_slot(slot);
                    self.tracks[person.id()].position = Vec2::NAN;
                    self.walk_to(person.id(), person.sheet_position(), time, geometry);
                }
                Occurrence::Evacuated { id, exit, position, .. } => {
                    self.walk_to(id, position, time, geometry);
                    self.pass(id, self.first_exit + exit, time);
                    self.tracks.end(id);
                }
                _ => {}
            }
        }
    }

    /// Follows everyone over the last `interval`, s.
    pub fn sample(&mut self, simulation: &Simulation, interval: f32) {
        let (frame, time, geometry) =
            (simulation.frame(), simulation.time() as f32, simulation.site().geometry());
        for person in frame.standing().filter(|person| !person.is_dormant()) {
            match person.stair() {
                Some(stair) => self.climb(person, stair, time),
                None => self.walk_to(person.id(), person.sheet_position(), time, geometry),
            }
            self.tracks[person.id()].lost += person.share_lost() * interval;
        }
        for (person, flight, _) in frame.on_stairs() {
            self.climb(person, simulation.router().flights()[flight].owner, time);
        }
        // A wait for a lift is no doorway's fault.
        frame.carried().for_each(|person| self.tracks[person.id()].lost = 0.0);
    }

    fn pass(&mut self, id: u32, passage: usize, time: f32) {
        let tally = &mut self.tallies[passage];
        (tally.count, tally.times) = (tally.count + 1, [tally.times[0].min(time), time]);
        tally.delay += f64::from(std::mem::take(&mut self.tracks[id].lost));
    }

    fn is_stair(&self, passage: u32) -> bool {
        (self.first_stair..self.first_exit).contains(&(passage as usize))
    }

    fn climb(&mut self, person: Person, stair: usize, time: f32) {
        let (id, own) = (person.id(), (self.first_stair + stair) as u32);
        let Track { passage, floor, .. } = self.tracks[id];
        // One stair may lead straight on to the next.
        if passage != own && self.is_stair(passage) && floor as usize != person.location().floor {
            self.pass(id, passage as usize, time);
        }
        let track = &mut self.tracks[id];
        (track.passage, track.position) = (own, Vec2::NAN);
    }

    #[inline]
    fn walk_to(&mut self, id: u32, position: Vec2, time: f32, geometry: &Geometry) {
        let Track { position: before, passage, floor, .. } = self.tracks[id];
        self.tracks[id].position = position;
        if before.is_nan() {
            let now = geometry.floor_at(position) as u32;
            // Someone who only brushed a stair's first steps is still on their floor.
            if self.is_stair(passage) && now != floor {
                self.pass(id, passage as usize, time);
            }
            (self.tracks[id].passage, self.tracks[id].floor) = (NONE, now);
        } else if let Some(doorway) = self.nearby.crossed(before, position) {
            if doorway == passage {
                self.tallies[doorway as usize].count -= 1;
            } else {
                self.pass(id, doorway as usize, time);
            }
            self.tracks[id].passage = if doorway == passage { NONE } else { doorway };
        }
    }

    /// The figures so far: the doorways, then the stairs, and then the exits.
    pub fn figures(&self, scenario: &Scenario, site: &Site) -> Vec<Passage> {
        let (places, geometry) = (site.places(), site.geometry());
        let room_names = places.room_names(scenario);
        let passage = |at: usize, name: &str, kind: &'static str, position: Vec2, width: f32| {
            let (Tally { count, times: [first, last], delay }, (floor, point)) =
                (self.tallies[at], geometry.point_of(position));
            let rounded = |metres: f32| {
                significant((metres / geometry.grid.unit * 1e3).round() / 1e3 * geometry.grid.unit)
            };
            Passage {
                name: name.to_owned(),
                kind,
                floor,
                at: point.to_array().map(rounded),
                between: Vec::new(),
                width: rounded(width),
                count,
                mean_flow: (count > 1 && last > first)
                    .then(|| significant((count - 1) as f32 / (last - first))),
                delay: tidy_seconds((delay * 100.0).round() / 100.0),
            }
        };
        let (mut passages, mut exit_doorways) =
            (Vec::new(), vec![Vec::new(); scenario.exits.len()]);
        for (at, (doorway, name)) in
            places.doorways.iter().zip(places.doorway_names(scenario)).enumerate()
        {
            let between =
                doorway.rooms.iter().flatten().map(|&room| room_names[room].clone()).collect();
            let own = Passage {
                between,
                ..passage(at, &name, "doorway", doorway.opening.middle(), doorway.opening.width())
            };
            match doorway.region {
                Some((RegionKind::Exit, exit)) => exit_doorways[exit].push(own),
                _ => passages.push(own),
            }
        }
        for (at, stair) in scenario.stairs.iter().enumerate() {
            let flights = || site.open.flights().iter().filter(|flight| flight.stair() == Some(at));
            let Some(first) = flights().next() else { continue };
            let width = flights()
                .filter(|flight| flight.is_return == first.is_return)
                .map(|flight| flight.width)
                .sum();
            let middle = match site.open.geometry().stairway(at) {
                Some(stairway) => stairway.point_at(stairway.length() / 2.0).0,
                None => geometry.grid.centre(first.entrance[first.entrance.len() / 2]),
            };
            passages.push(passage(self.first_stair + at, &stair.name, "stair", middle, width));
        }
        for (at, ((exit, width), doorways)) in
            scenario.exits.iter().zip(site.exit_widths()).zip(exit_doorways).enumerate()
        {
            let own =
                passage(self.first_exit + at, &exit.name, "exit", site.exit_centroids[at], width);
            passages.push(match &doorways[..] {
                [only] => Passage { between: only.between.clone(), width: only.width, ..own },
                _ => own,
            });
        }
        passages
    }
}
