//! Who reached each area and when, and what came of the signals and the sweep.

use serde::Serialize;

use super::summary::{significant, tidy_seconds};
use crate::facilities::Occurrence;
use crate::scenario::Scenario;
use crate::simulation::Simulation;

/// How one area was used.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct AreaSummary {
    /// The area's name in the scenario.
    pub name: String,
    /// The position of the area's floor.
    pub floor: usize,
    /// Whether people assemble in the area.
    pub station: bool,
    /// The area's floor, m².
    pub area: f64,
    /// How many people the area takes at once; `None` if no journey leads there.
    pub capacity: Option<u32>,
    /// How many people have arrived. At a station, only those count who assemble there.
    pub count: u32,
    /// How many people stay in the area now.
    pub present: u32,
    /// When the first arrived, s.
    pub first_at: Option<f64>,
    /// When the last arrived, s.
    pub last_at: Option<f64>,
}

/// When one signal was given.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct SignalSummary {
    /// The signal's name in the scenario.
    pub name: String,
    /// When the signal was given, s; `None` if it has not been.
    pub given_at: Option<f64>,
}

/// How far the sweep of rooms has come.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct SweepSummary {
    /// How many rooms there are to search.
    pub rooms: u32,
    /// How many have been searched.
    pub searched: u32,
    /// When the last search ended, s; `None` unless all have been searched.
    pub finished_at: Option<f64>,
}

/// For each area, the times of the arrivals that count, s.
#[derive(Debug, Clone)]
pub struct Arrivals(Vec<Vec<f64>>);

impl Arrivals {
    pub fn new(scenario: &Scenario) -> Self {
        Self(vec![Vec::new(); scenario.areas.len()])
    }

    /// Call after every step.
    pub fn note(&mut self, simulation: &Simulation) {
        for occurrence in simulation.occurrences() {
            if let Occurrence::Arrived { area, assembles, .. } = *occurrence
                && (assembles || !is_station(simulation, area))
            {
                self.0[area].push(simulation.time());
            }
        }
    }

    /// The times at which people reached an area, rising, s.
    pub fn at(&self, area: usize) -> &[f64] {
        &self.0[area]
    }

    /// About the memory that a copy takes.
    pub fn bytes(&self) -> usize {
        self.0.iter().map(|times| size_of_val(&**times)).sum()
    }

    pub fn figures(&self, scenario: &Scenario, simulation: &Simulation) -> Vec<AreaSummary> {
        let site = simulation.site();
        let summary = |(position, present): (usize, u32)| AreaSummary {
            name: scenario.areas[position].name.clone(),
            floor: scenario.areas[position].floor,
            station: is_station(simulation, position),
            area: significant(site.open.areas()[position].size(site.geometry())),
            capacity: site.area_capacity(position),
            count: self.0[position].len() as u32,
            present,
            first_at: self.0[position].first().copied().map(tidy_seconds),
            last_at: self.0[position].last().copied().map(tidy_seconds),
        };
        simulation.attendance().into_iter().enumerate().map(summary).collect()
    }
}

fn is_station(simulation: &Simulation, area: usize) -> bool {
    simulation.site().drill.as_ref().is_some_and(|drill| drill.is_station(area))
}

pub fn signals(scenario: &Scenario, simulation: &Simulation) -> Vec<SignalSummary> {
    let given_at = |signal: usize| {
        simulation
            .journeys()?
            .signal_time(signal)
            .filter(|&time| time <= simulation.time() + 1e-9)
            .map(tidy_seconds)
    };
    let signals = scenario.signals.iter().enumerate();
    signals
        .map(|(position, signal)| SignalSummary {
            name: signal.name.clone(),
            given_at: given_at(position),
        })
        .collect()
}

pub fn sweep(simulation: &Simulation) -> Option<SweepSummary> {
    let rooms = simulation.site().drill.as_ref()?.rooms_to_sweep()?;
    let (searched, time) = simulation.journeys()?.searched();
    Some(SweepSummary {
        rooms: rooms as u32,
        searched: searched as u32,
        finished_at: (searched == rooms).then(|| tidy_seconds(time)),
    })
}
