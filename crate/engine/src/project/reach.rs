//! How much of a run a change to its project undoes.

use serde::Serialize;

use super::Project;
use crate::geometry::Geometry;
use crate::scenario::Scenario;

/// How far a change to a project reaches.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Reach {
    /// The run is the same. At most what its time is set against has changed.
    Verdict,
    /// The run is the same until the first event that has changed.
    Events,
    /// People move as before, but other things are measured.
    Measures,
    /// The change makes another run.
    Run,
}

impl Project {
    /// How far the change from this project to another reaches.
    pub fn reach_of_change_to(&self, other: &Self) -> Reach {
        let (old, new) = (&self.scenario, &other.scenario);
        let has_same_events = old.events == new.events;
        let has_same_measures = old.measures == new.measures;
        let rest = Scenario {
            target_time: old.target_time,
            unconfirmed: old.unconfirmed.clone(),
            fixed_walls: old.fixed_walls.clone(),
            report: old.report.clone(),
            events: old.events.clone(),
            measures: old.measures.clone(),
            ..new.clone()
        };
        match (has_same_events, has_same_measures) {
            _ if rest != *old || self.pictures != other.pictures || self.fire != other.fire => {
                Reach::Run
            }
            (true, true) => Reach::Verdict,
            // The routes that an event adds may call for coarser cells, or exceed the budget.
            (false, true) if self.cells() != other.cells() => Reach::Run,
            (false, true) => Reach::Events,
            (true, false) => Reach::Measures,
            (false, false) => Reach::Run,
        }
    }

    /// What the memory budget decides about a run; `None` if it allows none.
    fn cells(&self) -> Option<(usize, usize)> {
        let footprint = Geometry::footprint(&self.scenario, &self.pictures).ok()?;
        Some((footprint.pixels_a_cell, footprint.body_sizes))
    }
}
