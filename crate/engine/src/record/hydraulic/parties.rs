//! The people of a run, gathered into few enough parties for a hand calculation.

use glam::Vec2;

use crate::scenario::Scenario;
use crate::simulation::Person;

/// A crowd is cut into about so many parties.
const PARTIES: u64 = 400;

/// Some people of one zone, who start where and when the first of them does.
#[derive(Debug, Clone, Copy)]
pub struct Party {
    pub zone: usize,
    /// m on the sheet
    pub start: Vec2,
    /// s
    pub start_time: f32,
    pub people: u32,
}

#[derive(Debug, Clone)]
pub struct Parties {
    /// The most people in a party; 0 where people never stop arriving.
    size: u32,
    list: Vec<Party>,
    /// For each zone, its party that has room.
    filling: Vec<Option<usize>>,
    /// The person who starts last, as a party of nobody. They may decide the time of a sparse crowd.
    latest: Option<Party>,
}

impl Parties {
    pub fn new(scenario: &Scenario) -> Self {
        let size =
            if scenario.is_open_ended() { 0 } else { scenario.head_count().div_ceil(PARTIES) };
        Self {
            size: size as u32,
            list: Vec::with_capacity(2 * PARTIES as usize + scenario.spawns.len()),
            filling: vec![None; scenario.spawns.len()],
            latest: None,
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.list) + size_of_val(&*self.filling)
    }

    pub fn add(&mut self, person: Person) {
        if self.size == 0 {
            return;
        }
        let (zone, start_time) = (person.zone(), person.start_time());
        let party = Party { zone, start: person.sheet_position(), start_time, people: 1 };
        if self.latest.is_none_or(|latest| start_time > latest.start_time) {
            self.latest = Some(Party { people: 0, ..party });
        }
        match self.filling[zone].filter(|&own| self.list[own].people < self.size) {
            Some(own) => self.list[own].people += 1,
            None => {
                self.filling[zone] = Some(self.list.len());
                self.list.push(party);
            }
        }
    }

    pub(super) fn all(&self) -> impl Iterator<Item = Party> {
        self.list.iter().copied().chain(self.latest)
    }
}
