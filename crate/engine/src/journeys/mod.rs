//! Journeys during a run: who goes to which area, stands where, waits for what, and does which duty.
//!
//! Only each person's progress is kept. Who holds which place, room or party is counted from that at every
//! decision, so nothing is left reserved when someone falls, leaves or is called away.

mod approaches;
mod census;
mod directing;
mod drill;
mod going;
mod leading;
mod rooms;
mod standing;
mod stands;
mod sweeping;
mod turn;

use census::Census;
pub use drill::{Drill, nearest_area};
use glam::Vec2;
use turn::Turn;

use crate::agents::{Crowd, Intent};
use crate::facilities::{Exits, Service};
use crate::places::Places;
use crate::scenario::{Scenario, Task};

/// What a person is about, as the page colours it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pursuit {
    /// The person makes for an exit.
    Leaving,
    /// The person makes for an area.
    Going,
    /// The person stands before an area that is full.
    WaitingForRoom,
    /// The person has no way to any area that would take them.
    Stranded,
    /// The person waits for a time, a signal, their group, a leader, or rescue.
    Waiting,
    /// The person's journey has ended in an area.
    Remaining,
    /// The person searches rooms, or walks to the furthest.
    Sweeping,
    /// The person stands at a post.
    Directing,
    /// The person takes parties to the exits.
    Leading,
}

/// How far one person has come on their journey.
#[derive(Debug, Clone, Copy, Default)]
struct Progress {
    /// The position of their task in their zone's itinerary.
    task: usize,
    is_counted: bool,
    has_begun: bool,
    has_assembled: bool,
    /// Whether a hazard has left the person no area, so that they make for any exit.
    has_fled: bool,
    visit: Option<Visit>,
    /// When the task's wait ends, or its next choice is due, s.
    timer: Option<f32>,
    /// The room that the person goes to, as a position in the drill's list.
    room: Option<usize>,
    /// The zone and the task of the director who has sent the person to other areas.
    sent_by: Option<(usize, usize)>,
    /// The set of exits that the crew have sent the person to.
    sent_to: Option<usize>,
    /// How often directors have sent the person elsewhere.
    directions: u8,
    /// The id of the leader whom the person follows.
    leader: Option<u32>,
}

/// A person's dealings with the area that they make for or are in.
#[derive(Debug, Clone, Copy)]
struct Visit {
    area: usize,
    admission: Admission,
    /// The person's stand in the area's present layout.
    stand: Option<usize>,
    /// Where the person has come to rest, m.
    rests_at: Option<Vec2>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Admission {
    /// The person is on their way, and has no place yet.
    Bound,
    /// The person has a place, and has yet to step in.
    Admitted,
    Present,
}

/// One area during a run.
#[derive(Debug, Clone, Copy, Default)]
struct AreaState {
    /// The position of the layout in use among its stands.
    tightness: usize,
    /// Whether a hazard has driven people from it.
    is_lost: bool,
}

/// What has come of one room that is to be swept.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Search {
    Due,
    Done,
    OutOfReach,
}

/// The state of all journeys and signals.
#[derive(Debug, Clone)]
pub struct Journeys {
    /// By id.
    people: Vec<Progress>,
    areas: Vec<AreaState>,
    searches: Vec<Search>,
    /// When each signal is given, s; infinite while that is not known.
    signal_times: Vec<f64>,
    has_assembly_ended: bool,
    /// How many of those who have appeared have a station, and how many have reached it.
    due_to_assemble: u32,
    assembled: u32,
    /// When the latest reached their station, and when the latest room was searched, s.
    last_assembly: f64,
    last_search: f64,
    /// At the latest decision: how many had yet to come to their last task, and how many remained for good.
    under_way: usize,
    remaining: usize,
}

/// What journeys read and change besides the crowd.
pub struct Setting<'a> {
    pub scenario: &'a Scenario,
    pub drill: &'a Drill,
    pub places: &'a Places,
    pub exits: &'a mut Exits,
    /// Whether anyone has yet to appear.
    pub are_more_to_come: bool,
}

impl Journeys {
    pub fn new(scenario: &Scenario, drill: &Drill) -> Self {
        Self {
            people: Vec::new(),
            areas: vec![AreaState::default(); scenario.areas.len()],
            searches: vec![Search::Due; drill.rooms.len()],
            signal_times: scenario
                .signals
                .iter()
                .map(|signal| signal.time.unwrap_or(f64::INFINITY))
                .collect(),
            has_assembly_ended: false,
            due_to_assemble: 0,
            assembled: 0,
            last_assembly: 0.0,
            last_search: 0.0,
            under_way: 0,
            remaining: 0,
        }
    }

    /// Takes everyone on with their journey. It is called before people choose their exits.
    pub fn serve(&mut self, setting: Setting, service: &mut Service) {
        for slot in service.crowd.occupied().chain(service.crowd.riders()) {
            let id = service.crowd.id[slot] as usize;
            self.people.resize(self.people.len().max(id + 1), Progress::default());
            if !std::mem::replace(&mut self.people[id].is_counted, true) {
                let station =
                    setting.drill.itineraries.station_of(service.crowd.zone[slot] as usize);
                self.due_to_assemble += u32::from(station.is_some());
            }
        }
        let census = Census::take(self, &setting, service);
        Turn::new(self, census, setting, service).play();
    }

    fn progress(&self, crowd: &Crowd, slot: usize) -> Progress {
        self.people.get(crowd.id[slot] as usize).copied().unwrap_or_default()
    }

    /// What the person in a slot is about, once their pre-movement time is over.
    pub fn pursuit(&self, drill: &Drill, crowd: &Crowd, slot: usize) -> Pursuit {
        let own = self.progress(crowd, slot);
        match drill.task_of(crowd, slot, &own) {
            Task::Go { .. } if own.visit.is_none() && own.has_begun => Pursuit::Stranded,
            Task::Go { .. } if crowd.restraint[slot] == 1.0 => Pursuit::WaitingForRoom,
            Task::Go { .. } => Pursuit::Going,
            Task::Wait(_)
            | Task::WaitUntil(_)
            | Task::WaitForSignal(_)
            | Task::WaitForGroup
            | Task::WaitForLeader => Pursuit::Waiting,
            Task::Sweep(_) | Task::GoToFurthest(_) => Pursuit::Sweeping,
            Task::DirectToAreas(_) | Task::DirectToExits(_) => Pursuit::Directing,
            Task::Lead(_) => Pursuit::Leading,
            Task::Leave(_) => Pursuit::Leaving,
            Task::Remain if self.is_in_refuge(drill, crowd, slot) => Pursuit::Waiting,
            Task::Remain => Pursuit::Remaining,
        }
    }

    /// Whether the journey of the person in a slot has ended in a refuge, which is no way out.
    pub fn is_in_refuge(&self, drill: &Drill, crowd: &Crowd, slot: usize) -> bool {
        let own = self.progress(crowd, slot);
        matches!(drill.task_of(crowd, slot, &own), Task::Remain)
            && own.visit.is_some_and(|visit| drill.are_refuges[visit.area])
    }

    /// The area that the person in a slot makes for or is in.
    pub fn area_of(&self, crowd: &Crowd, slot: usize) -> Option<usize> {
        Some(self.progress(crowd, slot).visit?.area)
    }

    /// The area where the person in a slot has arrived, and stays.
    pub fn present_in(&self, crowd: &Crowd, slot: usize) -> Option<usize> {
        let visit = self.progress(crowd, slot).visit?;
        let is_away = matches!(crowd.intent_of(slot), Intent::Escort(_) | Intent::Reach(_));
        (visit.admission == Admission::Present && !is_away).then_some(visit.area)
    }

    /// How many people have reached their station.
    pub fn assembled(&self) -> u32 {
        self.assembled
    }

    /// When the last reached their station, s, if all who have appeared with one have.
    pub fn assembly_time(&self) -> Option<f64> {
        (self.assembled > 0 && self.assembled == self.due_to_assemble).then_some(self.last_assembly)
    }

    /// When a signal is given, s, if that is known.
    pub fn signal_time(&self, signal: usize) -> Option<f64> {
        Some(self.signal_times[signal]).filter(|time| time.is_finite())
    }

    /// How many rooms have been searched, and when the latest was, s.
    pub fn searched(&self) -> (usize, f64) {
        (self.searches.iter().filter(|&&search| search == Search::Done).count(), self.last_search)
    }

    /// Whether anyone has yet to come to their last task, which is to leave or to remain.
    pub fn is_anyone_under_way(&self) -> bool {
        self.under_way > 0
    }

    /// How many people have ended their journey in an area.
    pub fn remaining(&self) -> usize {
        self.remaining
    }

    /// The memory that a copy takes.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.people) + size_of_val(&*self.searches) + size_of_val(&*self.areas)
    }
}
