//! What the automaton adds to a result: the pressure of queues, and the time lost to stumbling.

use serde::Serialize;

use super::summary::significant;
use crate::agents::Manoeuvre;
use crate::facilities::Occurrence;
use crate::simulation::{Person, Simulation};

/// How people fared on a grid.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Queueing {
    /// The people queueing behind one, on average over everyone's steps.
    pub mean_pressure: f64,
    /// The time lost to stumbling, s a person.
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
    pub fn add(&mut self, person: Person, time_step: f64) {
        self.steps += 1.0;
        self.pressure += f64::from(person.queue_pressure().unwrap_or_default());
        if person.manoeuvre() == Some(Manoeuvre::Stumbled) {
            self.stumbling_time += time_step;
        }
    }

    /// The averages over so many people; `None` if no step was on a grid.
    pub fn figures(&self, people: usize) -> Option<Queueing> {
        (self.steps > 0.0).then(|| Queueing {
            mean_pressure: significant((self.pressure / self.steps) as f32),
            stumbling_time: significant((self.stumbling_time / people as f64) as f32),
        })
    }
}

/// The people who took the latest step, if it was on the automaton's grid.
pub fn stepped_on_grid(simulation: &Simulation) -> impl Iterator<Item = Person<'_>> {
    let stepped = simulation.router().cell_graph().map(|_| {
        let (frame, occurrences) = (simulation.frame(), simulation.occurrences());
        let first_new = occurrences.iter().find_map(|occurrence| match *occurrence {
            Occurrence::Placed { slot } => Some(slot),
            _ => None,
        });
        let left = occurrences.iter().filter_map(move |occurrence| match *occurrence {
            Occurrence::Evacuated { slot, .. } => Some(frame.in_slot(slot)),
            _ => None,
        });
        let is_old = move |person: &Person| first_new.is_none_or(|first| person.slot() < first);
        frame.on_floors().take_while(is_old).chain(left)
    });
    stepped.into_iter().flatten()
}
