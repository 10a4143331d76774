//! The result of a run.

use serde::Serialize;

use crate::crowd::NO_EXIT;
use crate::scenario::Scenario;
use crate::simulation::{End, Simulation};

/// Who got out, where and when, and why anyone did not.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Summary {
    /// Everyone in the scenario: the sum of the next four.
    pub people: u32,
    /// Those who left by an exit.
    pub evacuated: u32,
    /// Those who fell. Social force injures nobody.
    pub injured: u32,
    /// Those still on the plan.
    pub inside: u32,
    /// Those who never appeared on the plan.
    pub not_placed: u32,
    /// Why the run ended; `None` while it goes on.
    pub end: Option<End>,
    /// Simulated seconds.
    pub time: f64,
    /// In the order of the scenario.
    pub exits: Vec<ExitSummary>,
    /// Everyone who did not get out, grouped by the reason.
    pub left_behind: Vec<LeftBehind>,
    /// How often anyone gave up one exit for another.
    pub changes_of_mind: u32,
    /// The seed of the run.
    #[cfg_attr(feature = "typescript", ts(type = "number"))]
    pub seed: u64,
    /// Force evaluations: one a person a step.
    #[cfg_attr(feature = "typescript", ts(type = "number"))]
    pub person_steps: u64,
    /// Wall time spent stepping, s. The engine has no clock, so the caller fills it in.
    pub stepping_seconds: f64,
    /// Equal for equal runs, on every machine.
    pub state_hash: String,
    /// What the user should know about the input.
    pub warnings: Vec<String>,
}

/// How one exit was used.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ExitSummary {
    /// As in the scenario.
    pub name: String,
    /// How many people took it.
    pub count: u32,
    /// Its seats; `None` for no limit.
    pub capacity: Option<u32>,
    /// When its last seat was taken, s.
    pub full_at: Option<f64>,
}

/// People who did not get out, for one reason.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct LeftBehind {
    /// How many.
    pub count: u32,
    /// A fixed word for programs: `no-seat`, `lost`, `stuck`, `out-of-time`, `no-room` or `too-large`.
    pub reason: &'static str,
    /// The reason for people to read, to follow the count.
    pub explanation: &'static str,
}

impl Summary {
    pub(crate) fn new(
        scenario: &Scenario,
        simulation: &Simulation,
        record: &super::Record,
        warnings: Vec<String>,
    ) -> Self {
        let exits = (0..).zip(&scenario.exits).zip(simulation.exits());
        let exits = exits.map(|((position, exit), state)| ExitSummary {
            name: exit.name.clone(),
            count: state.taken,
            capacity: exit.capacity,
            full_at: record.filled_at(position).map(tidy_seconds),
        });
        Self {
            people: scenario.head_count() as u32,
            evacuated: record.departures().len() as u32,
            injured: 0,
            inside: simulation.crowd().inside() as u32,
            not_placed: (simulation.waiting() + simulation.too_large()) as u32,
            end: simulation.end(),
            time: tidy_seconds(simulation.time()),
            exits: exits.collect(),
            left_behind: simulation.end().map_or(Vec::new(), |end| left_behind(simulation, end)),
            changes_of_mind: simulation.changes_of_mind(),
            seed: scenario.seed,
            person_steps: simulation.person_steps(),
            stepping_seconds: 0.0,
            state_hash: format!("{:016x}", record.state_hash(simulation)),
            warnings,
        }
    }
}

/// Rounds to microseconds, so that 289.4 is not written as 289.40000000000003.
pub fn tidy_seconds(seconds: f64) -> f64 {
    (seconds * 1e6).round() / 1e6
}

fn left_behind(simulation: &Simulation, end: End) -> Vec<LeftBehind> {
    let crowd = simulation.crowd();
    let any_full = simulation.exits().iter().any(|exit| exit.is_full());
    let has_no_seat =
        |&slot: &usize| end == End::ExitsFull || (any_full && crowd.target[slot] == NO_EXIT);
    let no_seat = crowd.occupied().filter(has_no_seat).count();
    let lost = crowd.occupied().filter(|slot| crowd.is_lost(*slot) && !has_no_seat(slot)).count();
    let (reason, explanation) = match end {
        End::TimeLimit => (
            "out-of-time",
            "still inside at the time limit. Raise it if they are still moving, or look for a jam.",
        ),
        _ => ("stuck", "stuck in a jam that did not clear."),
    };
    [
        (no_seat, "no-seat", "without a seat: every exit within reach was full."),
        (lost, "lost", "still looking for an exit, having seen none that is open."),
        (crowd.inside() - no_seat - lost, reason, explanation),
        (
            simulation.waiting(),
            "no-room",
            "never placed: the spawn zone had no room before the run ended.",
        ),
        (
            simulation.too_large(),
            "too-large",
            "never placed: too wide for every way out of the spawn zone.",
        ),
    ]
    .into_iter()
    .filter(|&(count, ..)| count > 0)
    .map(|(count, reason, explanation)| LeftBehind { count: count as u32, reason, explanation })
    .collect()
}
