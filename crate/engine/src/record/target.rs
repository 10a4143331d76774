//! Whether a run met its scenario's target time.

use crate::scenario::Scenario;
use crate::simulation::End;

impl Scenario {
    /// The scenario's target time, s. Where people never stop arriving there is no time to set
    /// against one.
    pub(crate) fn target_time_in_use(&self) -> Option<f64> {
        if self.is_open_ended() { None } else { self.target_time }
    }
}

/// Whether a run met a target time; `None` if the time limit cut it off before the target, so that
/// nobody knows.
pub fn meets_target(target: f64, end: End, time: f64, is_anyone_injured: bool) -> Option<bool> {
    let is_open = end == End::TimeLimit && time < target && !is_anyone_injured;
    (!is_open).then_some(end.is_complete() && time <= target && !is_anyone_injured)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_complete_run_without_injuries_meets_it() {
        for (end, time, is_anyone_injured, expected) in [
            (End::AllOut, 240.0, false, Some(true)),
            (End::CountReached, 100.0, false, Some(true)),
            (End::AllOut, 240.1, false, Some(false)),
            (End::AllOut, 100.0, true, Some(false)),
            (End::ExitsFull, 100.0, false, Some(false)),
            (End::TimeLimit, 240.0, false, Some(false)),
            (End::TimeLimit, 120.0, false, None),
        ] {
            assert_eq!(meets_target(240.0, end, time, is_anyone_injured), expected, "{end} {time}");
        }
    }
}
