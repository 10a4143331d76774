//! What the automaton adds to a result: the pressure of queues, and the time lost to stumbling.

use serde::Serialize;

use super::summary::significant;
use crate::crowd::{Crowd, STUMBLED};
use crate::simulation::{Event, Simulation};

/// How people fared on a grid.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Queueing {
    /// The people queueing behind one, on average over everyone's steps.
    pub mean_pressure: f64,
    /// s a person
    pub stumbling_time: f64,
}

/// Sums over the steps of one person, or of all.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct QueueTally {
    steps: f64,
    pressure: f64,
    stumbling_time: f64,
}

impl QueueTally {
    pub fn add(&mut self, crowd: &Crowd, slot: usize, time_step: f64) {
        self.steps += 1.0;
        self.pressure += f64::from(crowd.queue_pressure[slot]);
        self.stumbling_time += if crowd.behaviour[slot] == STUMBLED { time_step } else { 0.0 };
    }

    /// `None` if no step was on a grid.
    pub fn figures(&self, people: usize) -> Option<Queueing> {
        (self.steps > 0.0).then(|| Queueing {
            mean_pressure: significant((self.pressure / self.steps) as f32),
            stumbling_time: significant((self.stumbling_time / people as f64) as f32),
        })
    }
}

/// The slots of those who took the latest step, if it was on a grid.
pub fn slots_stepped(simulation: &Simulation) -> impl Iterator<Item = usize> {
    let crowd = simulation.crowd();
    let events = if crowd.queue_pressure.is_empty() { &[] } else { simulation.events() };
    let first_new = events
        .iter()
        .find_map(|event| if let &Event::Placed { slot } = event { Some(slot) } else { None });
    let left = events.iter().filter_map(|event| {
        if let &Event::Evacuated { slot, .. } = event { Some(slot) } else { None }
    });
    let stayed = 0..first_new.unwrap_or(crowd.slots_used()).min(crowd.queue_pressure.len());
    stayed.filter(|&slot| crowd.is_occupied(slot)).chain(left)
}
