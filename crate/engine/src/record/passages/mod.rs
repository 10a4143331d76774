//! Counts who passes each doorway, stair and exit, and what time they lose before it.

mod sampling;

use std::collections::VecDeque;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

use glam::Vec2;
use sampling::Shard;
use serde::Serialize;

use super::diagnosis::{Account, Ledger};
use super::nearby::Nearby;
use super::shards::MOST_SHARDS;
use super::summary::{significant, tidy_seconds};
use crate::cores::SMALL_CROWD;
use crate::facilities::Occurrence;
use crate::geometry::Geometry;
use crate::scenario::{RegionKind, Scenario};
use crate::simulation::{Person, Simulation, Site};

/// The kind of a narrowing, which a summary does not list among its passages.
pub const NARROWING: &str = "narrowing";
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

#[derive(Debug, Clone, Copy)]
struct Tally {
    count: u32,
    /// When the first and the last passed, s.
    times: [f32; 2],
    delay: f64,
}

impl Tally {
    fn add(&mut self, time: f32) {
        (self.count, self.times) = (self.count + 1, [self.times[0].min(time), time]);
    }
}

/// Where one person has got to.
#[derive(Debug, Clone, Copy)]
#[repr(C)]
struct Track {
    /// The position at the last sample; not a number for someone who was not on a floor.
    position: Vec2,
    /// The time lost since the last passage, s.
    lost: f32,
    /// The last doorway, or the stair that the person is on, as a position in the tallies.
    passage: u32,
    /// The last narrowing, as a position in the tallies.
    narrowing: u32,
    account: Account,
    /// The floor that the person last was on; [`NONE`] once they have left.
    floor: u32,
}

impl Track {
    /// Something of the track's first word and of its last. Reading them brings it into the cache.
    #[inline]
    fn ends(&self) -> u32 {
        self.position.x.to_bits() ^ self.floor
    }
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

/// The tallies are those of the doorways, then of the stairs, of the exits, and of the narrowings. Those
/// serve only the diagnosis.
#[derive(Debug, Clone)]
pub struct PassageRecorder {
    /// The doorways, and the narrowings.
    nearby: Arc<[Nearby; 2]>,
    first_stair: usize,
    first_exit: usize,
    first_narrowing: usize,
    tallies: Vec<Tally>,
    tracks: Tracks,
    /// Working memory.
    shards: [Shard; MOST_SHARDS],
    pub ledger: Ledger,
}

impl PassageRecorder {
    pub fn new(scenario: &Scenario, simulation: &Simulation) -> Self {
        let first_stair = simulation.site().places().doorways.len();
        let first_exit = first_stair + scenario.stairs.len();
        let (site, first_narrowing) = (simulation.site(), first_exit + scenario.exits.len());
        let people = scenario.starting_count() as usize;
        let empty = Tally { count: 0, times: [f32::MAX, 0.0], delay: 0.0 };
        Self {
            nearby: Arc::new([Nearby::doorways(site), Nearby::narrowings(site, first_narrowing)]),
            first_narrowing,
            first_stair,
            first_exit,
            tallies: vec![empty; first_narrowing + site.narrowings().len()],
            ledger: Ledger::new(scenario, site),
            tracks: Tracks { first_id: 0, list: VecDeque::with_capacity(people) },
            shards: std::array::from_fn(|at| {
                Shard::with_room(if at == 0 { people.min(SMALL_CROWD) } else { 0 })
            }),
        }
    }

    /// About the memory that a copy takes.
    pub fn bytes(&self) -> usize {
        self.tracks.list.len() * size_of::<Track>()
            + size_of_val(&*self.tallies)
            + self.ledger.bytes()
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
                        narrowing: NONE,
                        account: self.ledger.open(person, time),
                    };
                    self.tracks.begin(person.id(), track);
                }
                Occurrence::Landed { slot, .. } => {
                    let person = simulation.frame().in_slot(slot);
                    self.tracks[person.id()].position = Vec2::NAN;
                    self.walk_to(person.id(), person.sheet_position(), time, geometry);
                }
                Occurrence::Woken { slot } => {
                    let person = simulation.frame().in_slot(slot);
                    self.tracks[person.id()].account.start_time = person.start_time();
                }
                Occurrence::Arrived { id, area, assembles } => {
                    self.ledger.arrive(&mut self.tracks[id].account, id, area, assembles, time);
                }
                Occurrence::Evacuated { id, exit, position, .. } => {
                    self.walk_to(id, position, time, geometry);
                    self.pass(id, self.first_exit + exit, time);
                    self.ledger.leave(&mut self.tracks[id].account, id, exit, time);
                    self.tracks.end(id);
                }
                _ => {}
            }
        }
    }

    /// The account of everyone who is still inside, with where they are on the sheet, m.
    pub fn open_accounts<'a>(
        &'a self,
        simulation: &'a Simulation,
    ) -> impl Iterator<Item = (Account, Vec2)> + 'a {
        let people = simulation.frame().on_floors();
        people.map(|person| (self.tracks[person.id()].account, person.plan_position()))
    }

    pub fn nearby(&self) -> &[Nearby; 2] {
        &self.nearby
    }

    fn pass(&mut self, id: u32, passage: usize, time: f32) {
        let tally = &mut self.tallies[passage];
        tally.add(time);
        tally.delay += f64::from(std::mem::take(&mut self.tracks[id].lost));
        self.ledger.pass(&mut self.tracks[id].account, passage, time);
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
        self.ledger.suspect(&mut track.account, own as usize);
    }

    #[inline]
    fn walk_to(&mut self, id: u32, position: Vec2, time: f32, geometry: &Geometry) {
        let Track { position: before, passage, floor, .. } = self.tracks[id];
        self.tracks[id].position = position;
        if self.tallies.len() > self.first_narrowing {
            self.note_narrowing(id, [before, position], time);
        }
        if before.is_nan() {
            let now = geometry.floor_at(position) as u32;
            // Someone who only brushed a stair's first steps is still on their floor.
            if self.is_stair(passage) && now != floor {
                self.pass(id, passage as usize, time);
            }
            (self.tracks[id].passage, self.tracks[id].floor) = (NONE, now);
        } else if let Some(doorway) = self.nearby[0].crossed(before, position) {
            if doorway == passage {
                self.tallies[doorway as usize].count -= 1;
                self.tracks[id].account.turn_back();
            } else {
                self.pass(id, doorway as usize, time);
            }
            self.tracks[id].passage = if doorway == passage { NONE } else { doorway };
        }
    }

    fn note_narrowing(&mut self, id: u32, [from, to]: [Vec2; 2], time: f32) {
        let track = &mut self.tracks[id];
        if let Some(own) = self.nearby[1].crossed(from, to).filter(|&own| own != track.narrowing) {
            track.narrowing = own;
            self.tallies[own as usize].add(time);
            self.ledger.pass(&mut track.account, own as usize, time);
        }
    }

    /// The figures so far, by their positions in the tallies. A doorway that is an exit has none of its
    /// own, and neither has a stair that leads nowhere.
    pub fn figures(&self, scenario: &Scenario, site: &Site) -> Vec<Option<Passage>> {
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
            (vec![None; self.tallies.len()], vec![Vec::new(); scenario.exits.len()]);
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
                _ => passages[at] = Some(own),
            }
        }
        for (at, stair) in scenario.stairs.iter().enumerate() {
            let flights = || site.open.flights().iter().filter(|flight| flight.stair() == Some(at));
            let Some((first, middle)) = flights().next().zip(site.stair_middle(at)) else {
                continue;
            };
            let width = flights()
                .filter(|flight| flight.is_return == first.is_return)
                .map(|flight| flight.width)
                .sum();
            passages[self.first_stair + at] =
                Some(passage(self.first_stair + at, &stair.name, "stair", middle, width));
        }
        for (at, ((exit, width), doorways)) in
            scenario.exits.iter().zip(site.exit_widths()).zip(exit_doorways).enumerate()
        {
            let own =
                passage(self.first_exit + at, &exit.name, "exit", site.exit_centroids[at], width);
            passages[self.first_exit + at] = Some(match &doorways[..] {
                [only] => Passage { between: only.between.clone(), width: only.width, ..own },
                _ => own,
            });
        }
        for (number, (at, own)) in (1..).zip((self.first_narrowing..).zip(site.narrowings())) {
            let room = places.room_at(geometry.grid.index_at(own.gaps[0].middle()));
            let between = Vec::from_iter(room.map(|room| room_names[room].clone()));
            let name = format!("Narrowing {number}");
            passages[at] = Some(Passage {
                between,
                ..passage(at, &name, NARROWING, own.middle(), own.width())
            });
        }
        passages
    }
}
