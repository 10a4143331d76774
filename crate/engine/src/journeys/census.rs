//! Who holds what, and who is still awaited, counted before each decision.

use std::collections::BTreeMap;

use super::stands::Stands;
use super::{Admission, AreaState, Journeys, Progress, Setting};
use crate::agents::{Crowd, Intent};
use crate::facilities::Service;
use crate::scenario::Task;

/// The people of one area.
#[derive(Debug, Clone, Default)]
pub struct Attendance {
    /// How many have a place.
    pub holders: u32,
    /// Whether each stand of the layout in use is someone's.
    pub are_taken: Vec<bool>,
    /// How many may yet lead a party from the area, and how many may yet wait there for a leader.
    pub leaders_to_come: u32,
    pub followers_to_come: u32,
    /// The slots of those who wait for a leader now.
    pub followers: Vec<usize>,
}

/// The members of one group.
#[derive(Debug, Clone, Copy)]
pub struct Company {
    /// The position of the earliest task that any of them is at.
    pub slowest_task: usize,
    /// A task, and the area that one of them has chosen in it.
    pub choice: Option<(usize, usize)>,
}

/// A leader on the way to an exit, and those who follow.
#[derive(Debug, Clone, Copy, Default)]
pub struct Party {
    pub followers: u32,
    /// The sum of their free speeds, m/s.
    pub speeds: f32,
    /// The walk that the leader has left, m; `None` once they have turned back.
    pub leader_left: Option<f32>,
}

#[derive(Debug)]
pub struct Census {
    pub areas: Vec<Attendance>,
    pub groups: Vec<Company>,
    /// By the leader's id.
    pub parties: BTreeMap<u32, Party>,
    /// For each exit, how many have been sent to it alone.
    pub promised: Vec<u32>,
    /// For each room, whether a sweeper is on the way there.
    pub are_claimed: Vec<bool>,
    /// Whether anyone has yet to reach their station, and whether anyone has yet to leave. Those who direct
    /// or lead do not count, since they wait for the others.
    pub is_anyone_to_assemble: bool,
    pub is_anyone_to_leave: bool,
}

impl Census {
    pub fn take(journeys: &Journeys, setting: &Setting, service: &Service) -> Self {
        let (crowd, drill) = (&*service.crowd, setting.drill);
        let attendance = |(stands, state): (&Stands, &AreaState)| Attendance {
            are_taken: vec![false; stands.layout(state.tightness).len()],
            ..Attendance::default()
        };
        let mut census = Self {
            areas: drill.stands.iter().zip(&journeys.areas).map(attendance).collect(),
            groups: vec![
                Company { slowest_task: usize::MAX, choice: None };
                service.population.groups.len()
            ],
            parties: BTreeMap::new(),
            promised: vec![0; setting.scenario.exits.len()],
            are_claimed: vec![false; drill.rooms.len()],
            is_anyone_to_assemble: setting.are_more_to_come,
            is_anyone_to_leave: setting.are_more_to_come,
        };
        for slot in crowd.standing().chain(crowd.riders()) {
            let own = &journeys.people[crowd.id[slot] as usize];
            census.count_holdings(own);
            census.count_party(crowd, slot, own);
            if !own.has_fled {
                census.count_awaited(setting, crowd, slot, own);
            }
        }
        census
    }

    fn count_holdings(&mut self, own: &Progress) {
        if let Some(visit) = own.visit.filter(|visit| visit.admission != Admission::Bound) {
            let area = &mut self.areas[visit.area];
            area.holders += 1;
            visit.stand.into_iter().for_each(|stand| area.are_taken[stand] = true);
        }
        own.room.into_iter().for_each(|room| self.are_claimed[room] = true);
    }

    fn count_party(&mut self, crowd: &Crowd, slot: usize, own: &Progress) {
        if let Some(promised) = own.sent_to.and_then(|set| self.promised.get_mut(set)) {
            *promised += 1;
        }
        if let Some(leader) = own.leader {
            let party = self.parties.entry(leader).or_default();
            (party.followers, party.speeds) =
                (party.followers + 1, party.speeds + crowd.free_speed[slot]);
        }
        if matches!(crowd.intent_of(slot), Intent::Escort(_)) {
            self.parties.entry(crowd.id[slot]).or_default().leader_left =
                Some(crowd.closest_approach[slot]);
        }
    }

    fn count_awaited(&mut self, setting: &Setting, crowd: &Crowd, slot: usize, own: &Progress) {
        let (drill, zone) = (setting.drill, crowd.zone[slot] as usize);
        let (tasks, task) = (drill.itineraries.of(zone), drill.task_of(crowd, slot, own));
        if let Some(group) = crowd.group_of(slot).map(|group| &mut self.groups[group]) {
            group.slowest_task = group.slowest_task.min(own.task);
            group.choice = group.choice.max(
                own.visit.map(|visit| (last_go(tasks, own.task).unwrap_or_default(), visit.area)),
            );
        }
        if !task.is_duty_at_a_post() {
            self.is_anyone_to_assemble |=
                !own.has_assembled && drill.itineraries.station_of(zone).is_some();
            self.is_anyone_to_leave |=
                !matches!((task, tasks.last()), (Task::WaitForLeader, _) | (_, Some(Task::Remain)));
        }
        let [leading, following] = drill.party_tasks.get(zone).copied().unwrap_or_default();
        for_each_meeting_place(tasks, own, leading, |area| self.areas[area].leaders_to_come += 1);
        let is_waiting = matches!(task, Task::WaitForLeader) && slot < crowd.slot_count();
        for_each_meeting_place(tasks, own, following, |area| match is_waiting {
            true => self.areas[area].followers.push(slot),
            false => self.areas[area].followers_to_come += 1,
        });
    }
}

/// The position of the latest task of going to an area, up to and with the task `at`.
pub fn last_go(tasks: &[Task], at: usize) -> Option<usize> {
    tasks.get(..=at)?.iter().rposition(|task| matches!(task, Task::Go { .. }))
}

/// Visits each area where a person may be at a task, unless that is behind them.
fn for_each_meeting_place(
    tasks: &[Task],
    own: &Progress,
    task: Option<usize>,
    visit: impl FnMut(usize),
) {
    let Some(go) = task.filter(|&task| own.task <= task).and_then(|task| last_go(tasks, task))
    else {
        return;
    };
    match (own.visit.filter(|_| own.task >= go), &tasks[go]) {
        (Some(chosen), _) => [chosen.area].into_iter().for_each(visit),
        (None, Task::Go { areas, .. }) if own.task <= go => areas.iter().copied().for_each(visit),
        _ => {}
    }
}
