//! How a run's steps are laid out in time.

use crate::scenario::Scenario;

/// People look at their route again after walking about this share of their radius.
const DECISION_DISTANCE: f64 = 0.5;
/// People look at their route at least this often, s.
const LONGEST_DECISION_INTERVAL: f64 = 0.1;
/// A step counts as having reached a time that rounding leaves it this short of, s.
const ROUNDING: f64 = 1e-9;

/// The length of a run's steps, and which of them are decision steps, in which people think.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Clock {
    /// The length of one step, s.
    pub time_step: f64,
    pub steps_per_decision: u64,
    /// The step at which the scenario's `duration` is over.
    pub last_step: u64,
}

impl Clock {
    /// `top_speed` is the most that anyone walks at, m/s.
    pub fn new(scenario: &Scenario, time_step: f64, top_speed: f32) -> Self {
        let interval = (DECISION_DISTANCE * f64::from(scenario.traits().radius.min / top_speed))
            .min(LONGEST_DECISION_INTERVAL)
            .min(scenario.choice.interval);
        Self {
            time_step,
            steps_per_decision: ((interval / time_step) as u64).max(1),
            // The allowance keeps rounding from adding a step.
            last_step: (scenario.duration / time_step - 1e-6).ceil() as u64,
        }
    }

    /// The simulated time after so many steps, s.
    #[inline]
    pub fn time_at(&self, step: u64) -> f64 {
        step as f64 * self.time_step
    }

    /// Whether what is set for a time, s, is due after so many steps.
    pub fn has_reached(&self, step: u64, time: f64) -> bool {
        time <= self.time_at(step) + ROUNDING
    }

    /// The first step that has reached a time, s.
    pub fn first_step_at(&self, time: f64) -> u64 {
        let before = ((time - ROUNDING) / self.time_step - 1.0) as u64;
        (before..u64::MAX).find(|&step| self.has_reached(step, time)).unwrap_or(u64::MAX)
    }

    pub fn is_decision_step(&self, step: u64) -> bool {
        step.is_multiple_of(self.steps_per_decision)
    }

    /// The time from one decision step to the next, s.
    pub fn decision_interval(&self) -> f32 {
        self.time_at(self.steps_per_decision) as f32
    }
}
