//! Seats and boarding rates.

use crate::scenario::Exit;

/// One exit during a run.
#[derive(Debug, Clone)]
pub struct ExitState {
    /// How many people have taken the exit.
    pub taken: u32,
    /// Whether a danger has covered it.
    pub is_engulfed: bool,
    capacity: Option<u32>,
    /// The least time between two people, s.
    headway: f64,
    next_boarding: f64,
}

impl ExitState {
    pub(super) fn new(exit: &Exit) -> Self {
        let headway = exit.rate.map_or(0.0, |rate| 1.0 / rate);
        Self { taken: 0, is_engulfed: false, capacity: exit.capacity, headway, next_boarding: 0.0 }
    }

    /// Whether every seat is taken.
    pub fn is_full(&self) -> bool {
        self.capacity.is_some_and(|capacity| self.taken >= capacity)
    }

    /// Whether it takes nobody more, for any reason.
    pub fn is_closed(&self) -> bool {
        self.is_engulfed || self.is_full()
    }

    /// When the exit can take its next person, s.
    pub(super) fn next_boarding(&self) -> f64 {
        self.next_boarding
    }

    /// Takes one person if there is a seat and it is their turn.
    pub(super) fn admit(&mut self, time: f64, time_step: f64) -> bool {
        if self.is_closed() || time < self.next_boarding {
            return false;
        }
        // A queue keeps to the rate exactly, whatever the step; an idle exit saves up no turns.
        let was_waited_for = time - self.next_boarding < time_step;
        self.next_boarding = self.headway + if was_waited_for { self.next_boarding } else { time };
        self.taken += 1;
        true
    }
}
