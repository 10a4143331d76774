//! When a run ends, and why.

use serde::{Deserialize, Serialize};

use super::{State, World};
use crate::facilities::ExitState;
use crate::journeys::{Journeys, Pursuit};
use crate::routing::Router;

/// Why a run ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum End {
    /// Everyone got out, but for any who fell under pressure.
    AllOut,
    /// Every exit that those inside can reach is full or closed.
    ExitsFull,
    /// Nobody was getting any nearer to an exit.
    Stalled,
    /// The scenario's `duration` ran out.
    TimeLimit,
    /// As many were out as the scenario's `stop_after`.
    CountReached,
    /// Only people who cannot leave by themselves are left.
    AwaitingRescue,
    /// Everyone has reached the area where their journey ends, or got out, but for any who fell.
    Assembled,
    /// Gases or heat have incapacitated someone, and the others are out or assembled.
    Incapacitated,
}

impl End {
    /// Whether the run's time is an evacuation time.
    pub(crate) fn is_complete(self) -> bool {
        matches!(self, Self::AllOut | Self::CountReached | Self::Assembled)
    }
}

/// The same word as in JSON.
impl std::fmt::Display for End {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(out)
    }
}

/// Whether the evacuation is still getting anywhere.
#[derive(Debug, Clone, Default)]
pub struct Progress {
    /// When anyone last came nearer to their goal, or will have boarded, s.
    pub latest: f64,
    pub anyone_has_a_goal: bool,
    /// The first step at which only a facility that was yet to open kept the run from ending.
    pub first_hopeless_step: Option<u64>,
}

impl Progress {
    pub fn note(&mut self, time: f64) {
        self.latest = self.latest.max(time);
    }
}

/// Ends the run if it is over.
pub fn check(world: &World, state: &mut State, router: &Router) {
    let last_opening = world.schedule.last_opening;
    state.end = match ending(world, state, router, last_opening) {
        Some(end) if end.is_complete() && state.overcome > 0 => Some(End::Incapacitated),
        end => end,
    };
    if last_opening > 0.0 && ending(world, state, router, 0.0).is_some() {
        state.progress.first_hopeless_step.get_or_insert(state.step);
    }
}

/// Until `last_opening`, s, people who have nowhere to go may be waiting for a facility to open.
fn ending(world: &World, state: &State, router: &Router, last_opening: f64) -> Option<End> {
    let State { crowd, spawner, facilities, progress, .. } = state;
    let (time, exits) = (world.clock.time_at(state.step), facilities.exits.states());
    let time_limit = (state.step >= world.clock.last_step).then_some(End::TimeLimit);
    let all_have_appeared = spawner.have_all_appeared() && !facilities.exits.are_emptying();
    let has_stalled = time - progress.latest.max(last_opening) >= world.scenario.stall_time;
    let journeys = state.journeys.as_ref().zip(world.site.drill.as_ref());
    let is_anyone_under_way = state.journeys.as_ref().is_some_and(Journeys::is_anyone_under_way);
    let remaining = state.journeys.as_ref().map_or(0, Journeys::remaining);
    let remains = |slot| {
        journeys.is_some_and(|(journeys, drill)| {
            journeys.pursuit(drill, crowd, slot) == Pursuit::Remaining
        })
    };
    let nowhere_to_go = !progress.anyone_has_a_goal
        && !is_anyone_under_way
        && crowd.standing_count() > 0
        && crowd.rider_count() == 0
        && (all_have_appeared || has_stalled);
    let only_await_rescue = || {
        crowd.standing_count() > 0
            && crowd.rider_count() == 0
            && crowd
                .standing()
                .all(|slot| remains(slot) || state.awaits_rescue(world, slot, router))
            && !crowd.standing().all(remains)
    };
    if all_have_appeared && state.inside() == 0 {
        Some(if spawner.too_large() == 0 { End::AllOut } else { End::Stalled })
    } else if all_have_appeared
        && remaining >= state.inside()
        && crowd.rider_count() == 0
        && crowd.standing().all(remains)
    {
        Some(if spawner.too_large() == 0 { End::Assembled } else { End::Stalled })
    } else if facilities.exits.has_reached_stop() {
        Some(End::CountReached)
    } else if (time <= last_opening && last_opening > 0.0)
        || (facilities.exits.are_emptying() && !has_stalled)
    {
        time_limit
    } else if (nowhere_to_go || has_stalled) && only_await_rescue() {
        Some(End::AwaitingRescue)
    } else if (exits.iter().all(ExitState::is_closed)
        && world.anyone_leaves
        && !is_anyone_under_way)
        || (nowhere_to_go && exits.iter().any(ExitState::is_closed))
    {
        Some(End::ExitsFull)
    } else if has_stalled || (nowhere_to_go && state.commands_done > 0) {
        Some(End::Stalled)
    } else {
        time_limit
    }
}
