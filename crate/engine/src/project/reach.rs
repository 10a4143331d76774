//! How much of a run a change to its project undoes.

use serde::Serialize;

use super::Project;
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
            events: old.events.clone(),
            measures: old.measures.clone(),
            ..new.clone()
        };
        match (has_same_events, has_same_measures) {
            _ if rest != *old || self.pictures != other.pictures => Reach::Run,
            (true, true) => Reach::Verdict,
            (false, true) => Reach::Events,
            (true, false) => Reach::Measures,
            (false, false) => Reach::Run,
        }
    }
}
