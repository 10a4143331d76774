//! Journeys with their names looked up, as a run follows them.

use std::collections::BTreeSet;

use super::{GROUP, LEADER, Names, Stage};
use crate::scenario::{Bounded, RegionKind, Scenario, Spawn};

/// One part of an itinerary. Areas, zones, exits and signals are positions in the scenario's lists.
#[derive(Debug, Clone)]
pub enum Task {
    Go {
        areas: Vec<usize>,
        /// Whether arriving counts as assembling.
        is_to_station: bool,
        /// Whether the person stays a while, and so needs a place. Otherwise they only pass through.
        stays: bool,
    },
    /// The time, s.
    Wait(Bounded),
    WaitUntil(f32),
    WaitForSignal(usize),
    WaitForGroup,
    WaitForLeader,
    /// The painted zones, rising.
    Sweep(Vec<usize>),
    GoToFurthest(Vec<usize>),
    DirectToAreas(Vec<usize>),
    /// A position in [`Itineraries::exit_sets`].
    DirectToExits(usize),
    Lead(usize),
    /// `None` for any exit.
    Leave(Option<usize>),
    /// The end of a journey that ends at an area.
    Remain,
}

impl Task {
    /// Whether the task is to direct or to lead others.
    pub fn is_duty_at_a_post(&self) -> bool {
        matches!(self, Self::DirectToAreas(_) | Self::DirectToExits(_) | Self::Lead(_))
    }

    /// Whether someone does the task standing where they are.
    fn is_done_standing(&self) -> bool {
        !matches!(self, Self::Go { .. } | Self::Sweep(_) | Self::GoToFurthest(_) | Self::Leave(_))
    }
}

/// An itinerary is a zone's journey as tasks, of which the last is to leave or to remain.
#[derive(Debug, Clone, Default)]
pub struct Itineraries {
    /// One for each zone; empty for a zone without a journey.
    pub of_zones: Vec<Vec<Task>>,
    /// The lists of exits that people can be sent to, each rising. The first hold each exit alone.
    pub exit_sets: Vec<Vec<usize>>,
    /// The stations that take those whose own is full or out of reach.
    pub spare_stations: Vec<usize>,
}

/// The positions of the names that are listed, or of all if none is.
fn positions<'a>(listed: &Names, known: impl Iterator<Item = &'a String>) -> Vec<usize> {
    let listed: BTreeSet<&String> = listed.as_slice().iter().collect();
    let is_listed = |name: &String| listed.is_empty() || listed.contains(name);
    known.enumerate().filter(|(_, name)| is_listed(name)).map(|(position, _)| position).collect()
}

impl Itineraries {
    pub fn new(scenario: &Scenario) -> Self {
        if !scenario.has_journeys() {
            return Self::default();
        }
        let mut exit_sets: Vec<_> = (0..scenario.exits.len()).map(|exit| vec![exit]).collect();
        let of_zones: Vec<_> =
            scenario.spawns.iter().map(|spawn| scenario.tasks_of(spawn, &mut exit_sets)).collect();
        // An area that is only ever a stop on the way is no place to end up.
        let mut is_only_a_stop = vec![None; scenario.areas.len()];
        for task in of_zones.iter().flatten() {
            let Task::Go { areas, is_to_station, .. } = task else { continue };
            for &area in areas {
                is_only_a_stop[area] = Some(is_only_a_stop[area].unwrap_or(true) && !is_to_station);
            }
        }
        let mut spare_stations = scenario.stations();
        spare_stations.retain(|&area| is_only_a_stop[area] != Some(true));
        Self { of_zones, exit_sets, spare_stations }
    }

    /// The tasks of a zone's people; none if they simply leave.
    #[inline]
    pub fn of(&self, zone: usize) -> &[Task] {
        self.of_zones.get(zone).map_or(&[], Vec::as_slice)
    }

    /// The areas that anyone may make for, rising.
    pub fn areas_in_use(&self) -> Vec<usize> {
        let mut used = BTreeSet::new();
        for task in self.of_zones.iter().flatten() {
            if let Task::Go { areas, .. } | Task::DirectToAreas(areas) = task {
                used.extend(areas);
            }
        }
        if self.of_zones.iter().any(|tasks| station_task(tasks).is_some()) {
            used.extend(&self.spare_stations);
        }
        used.into_iter().collect()
    }

    /// The zones whose rooms anyone goes to.
    pub fn zones_searched(&self) -> BTreeSet<usize> {
        let zones = self.of_zones.iter().flatten().filter_map(|task| match task {
            Task::Sweep(zones) | Task::GoToFurthest(zones) => Some(zones),
            _ => None,
        });
        zones.flatten().copied().collect()
    }

    /// The position of the task that brings a zone's people to their station, with its areas.
    pub fn station_of(&self, zone: usize) -> Option<(usize, &[usize])> {
        station_task(self.of(zone))
    }

    /// The areas that a zone's people go to first; none if they go to none.
    pub fn first_areas(&self, zone: usize) -> &[usize] {
        let areas = self.of(zone).iter().find_map(|task| match task {
            Task::Go { areas, .. } => Some(&areas[..]),
            _ => None,
        });
        areas.unwrap_or_default()
    }
}

fn station_task(tasks: &[Task]) -> Option<(usize, &[usize])> {
    tasks.iter().enumerate().find_map(|(position, task)| match task {
        Task::Go { areas, is_to_station: true, .. } => Some((position, &areas[..])),
        _ => None,
    })
}

impl Scenario {
    /// The positions of the areas that are assembly stations.
    pub(crate) fn stations(&self) -> Vec<usize> {
        (0..self.areas.len()).filter(|&area| self.areas[area].is_station()).collect()
    }

    /// Whether a journey sends anyone to particular exits.
    pub(crate) fn journeys_name_exits(&self) -> bool {
        self.stages().any(|stage| {
            stage.lead.is_some()
                || stage.direct.is_some()
                || stage.leave.as_ref().is_some_and(|exits| !exits.as_slice().is_empty())
        })
    }

    /// The position of the stage that brings a zone's people to their station: the last `go` that names only
    /// stations.
    pub(super) fn station_stage(&self, spawn: &Spawn) -> Option<usize> {
        spawn.stages().iter().rposition(|stage| {
            let is_station = |&area: &usize| self.areas[area].is_station();
            stage.go.as_ref().is_some_and(|names| self.areas_named(names).iter().all(is_station))
        })
    }

    fn areas_named(&self, names: &Names) -> Vec<usize> {
        if names.as_slice().is_empty() {
            return self.stations();
        }
        positions(names, self.areas.iter().map(|area| &area.name))
    }

    fn tasks_of(&self, spawn: &Spawn, exit_sets: &mut Vec<Vec<usize>>) -> Vec<Task> {
        let mut tasks: Vec<Task> =
            spawn.stages().iter().map(|stage| self.task_of(stage, exit_sets)).collect();
        match tasks.last() {
            None | Some(Task::Leave(_)) => {}
            Some(&Task::Lead(exits)) => tasks.push(Task::Leave(Some(exits))),
            Some(_) if spawn.ends_at_an_area() => tasks.push(Task::Remain),
            Some(_) => tasks.push(Task::Leave(None)),
        }
        let station_stage = self.station_stage(spawn);
        for position in 1..tasks.len() {
            let is_done_standing = tasks[position].is_done_standing();
            if let Task::Go { is_to_station, stays, .. } = &mut tasks[position - 1] {
                (*is_to_station, *stays) = (station_stage == Some(position - 1), is_done_standing);
            }
        }
        tasks
    }

    fn task_of(&self, stage: &Stage, exit_sets: &mut Vec<Vec<usize>>) -> Task {
        let painted = |zone: usize| match self.host_of(&self.spawns[zone]) {
            Some((RegionKind::Zone, host)) => host,
            _ => zone,
        };
        let zones = |names| {
            let named = positions(names, self.spawns.iter().map(|spawn| &spawn.name));
            Vec::from_iter(named.into_iter().map(painted).collect::<BTreeSet<_>>())
        };
        let mut exit_set = |names| {
            let exits = positions(names, self.exits.iter().map(|exit| &exit.name));
            exit_sets.iter().position(|known| *known == exits).unwrap_or_else(|| {
                exit_sets.push(exits);
                exit_sets.len() - 1
            })
        };
        match stage {
            Stage { go: Some(names), .. } => {
                Task::Go { areas: self.areas_named(names), is_to_station: false, stays: false }
            }
            Stage { wait: Some(seconds), .. } => Task::Wait(seconds.bounded(0.0, 86_400.0)),
            Stage { wait_until: Some(time), .. } => Task::WaitUntil(*time as f32),
            Stage { wait_for: Some(name), .. } => match name.as_str() {
                GROUP => Task::WaitForGroup,
                LEADER => Task::WaitForLeader,
                name => Task::WaitForSignal(self.signal_named(name).expect("it was validated")),
            },
            Stage { sweep: Some(names), .. } => Task::Sweep(zones(names)),
            Stage { go_to_furthest: Some(names), .. } => Task::GoToFurthest(zones(names)),
            Stage { direct: Some(names), .. } => match self.areas_named(names) {
                areas if areas.len() >= names.as_slice().len() => Task::DirectToAreas(areas),
                _ => Task::DirectToExits(exit_set(names)),
            },
            Stage { lead: Some(names), .. } => Task::Lead(exit_set(names)),
            Stage { leave, .. } => Task::Leave(
                leave.as_ref().filter(|names| !names.as_slice().is_empty()).map(exit_set),
            ),
        }
    }
}
