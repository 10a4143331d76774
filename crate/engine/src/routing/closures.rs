//! What is shut at one moment of a run.

use crate::geometry::Flight;
use crate::scenario::Scenario;

/// All that a run can change about its routes.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Closures {
    /// For each door, whether it is shut, and so is wall.
    pub shut_doors: Vec<bool>,
    /// For each stair, whether it takes nobody more.
    pub blocked_stairs: Vec<bool>,
    /// For each lift, whether it is out of service.
    pub stopped_lifts: Vec<bool>,
    /// Whether every exit needs a distance field of its own, because one that shared a field with
    /// others has been closed or opened by itself.
    pub exits_apart: bool,
}

impl Closures {
    /// Everything is open.
    pub fn none(scenario: &Scenario) -> Self {
        Self {
            shut_doors: vec![false; scenario.doors.len()],
            blocked_stairs: vec![false; scenario.stairs.len()],
            stopped_lifts: vec![false; scenario.lifts.len()],
            exits_apart: false,
        }
    }

    /// Whether a flight takes nobody more.
    #[inline]
    pub fn blocks(&self, flight: &Flight) -> bool {
        match flight.stair() {
            Some(stair) => self.blocked_stairs[stair],
            None => self.stopped_lifts[flight.owner],
        }
    }

    /// Whether other closures give the same walls and legs. They may differ in their stairs and lifts.
    pub fn has_doors_of(&self, other: &Self) -> bool {
        self.shut_doors == other.shut_doors && self.exits_apart == other.exits_apart
    }
}
