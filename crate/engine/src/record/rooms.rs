//! When each room cleared.

use serde::Serialize;

use super::summary::{significant, tidy_seconds};
use crate::cores::{Flag, PART};
use crate::facilities::Occurrence;
use crate::scenario::Scenario;
use crate::simulation::{Person, Simulation};

/// How one room emptied.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct RoomSummary {
    /// The name of the room's zone, or else a number.
    pub name: String,
    /// The position of the room's floor.
    pub floor: usize,
    /// A point near the room's middle, m from that floor's bottom-left corner.
    pub at: [f64; 2],
    /// The area, m².
    pub area: f64,
    /// How many people started in the room.
    pub people: u32,
    /// When the last person left it, s. It is 0 if nobody was ever there, and `None` while someone is.
    pub cleared_at: Option<f64>,
    /// The longest walk from any point of the room to the nearest exit or stair, m; `None` if there is no way.
    pub longest_travel: Option<f64>,
}

#[derive(Debug, Clone)]
pub struct RoomRecorder {
    /// For each room, how many have started there, and until when someone may have been there, s.
    rooms: Vec<(u32, f64)>,
    /// Working memory, for each room.
    are_occupied: Vec<Flag>,
}

#[inline]
pub(super) fn room_of(person: Person, simulation: &Simulation) -> Option<usize> {
    let site = simulation.site();
    site.places().room_at(site.geometry().grid.index_at(person.sheet_position()))
}

impl RoomRecorder {
    pub fn new(simulation: &Simulation) -> Self {
        let rooms = simulation.site().places().rooms.len();
        Self { rooms: vec![(0, 0.0); rooms], are_occupied: vec![Flag::default(); rooms] }
    }

    /// Call after every step.
    pub fn note_occurrences(&mut self, simulation: &Simulation) {
        for occurrence in simulation.occurrences() {
            if let Occurrence::Placed { slot } = *occurrence
                && let Some(room) = room_of(simulation.frame().in_slot(slot), simulation)
            {
                self.rooms[room].0 += 1;
            }
        }
    }

    /// Notes who is where. The next sample is due after `interval`, s.
    pub fn sample(&mut self, simulation: &Simulation, interval: f32) {
        let (frame, until) = (simulation.frame(), simulation.time() + f64::from(interval));
        simulation.cores().each((0..frame.floor_slots()).step_by(PART), |first| {
            let people = (first..frame.floor_slots()).take(PART).map(|slot| frame.in_slot(slot));
            // The dormant wake before they leave.
            let present = people.filter(|person| !person.is_dormant() && person.is_on_a_floor());
            for room in present.filter_map(|person| room_of(person, simulation)) {
                self.are_occupied[room].raise_if(true);
            }
        });
        for (room, is_occupied) in self.rooms.iter_mut().zip(&mut self.are_occupied) {
            room.1 = if is_occupied.take() { until } else { room.1 };
        }
    }

    /// The figures so far, of the rooms that have a zone or a way out.
    pub fn figures(&self, scenario: &Scenario, simulation: &Simulation) -> Vec<RoomSummary> {
        let (site, mut is_occupied) = (simulation.site(), vec![false; self.rooms.len()]);
        simulation
            .frame()
            .on_floors()
            .filter_map(|person| room_of(person, simulation))
            .for_each(|room| is_occupied[room] = true);
        let (places, geometry) = (site.places(), site.geometry());
        let travels = places.travel_distances(geometry, &site.open);
        let summary = |(at, name): (usize, String)| {
            let (room, (people, until)) = (&places.rooms[at], self.rooms[at]);
            (room.zone.is_some() || travels[at].is_some()).then(|| RoomSummary {
                name,
                floor: room.floor,
                at: geometry.point_of(room.middle).1.to_array().map(significant),
                area: significant(room.area),
                people,
                cleared_at: (!is_occupied[at])
                    .then(|| tidy_seconds((until.min(simulation.time()) * 1e3).round() / 1e3)),
                longest_travel: travels[at].map(significant),
            })
        };
        places.room_names(scenario).into_iter().enumerate().filter_map(summary).collect()
    }
}
