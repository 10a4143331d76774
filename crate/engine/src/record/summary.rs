//! The result of a run.

use serde::Serialize;

use super::passages::NARROWING;
use super::{
    AreaSummary, Diagnosis, FireSummary, Passage, Queueing, RoomSummary, SignalSummary,
    SweepSummary, Traffic, areas, meets_target,
};
use crate::agents::Activity;
use crate::journeys::Pursuit;
use crate::routing::Goal;
use crate::scenario::{Exit, Scenario};
use crate::simulation::{End, Person, Simulation};

/// Who got out, where and when, and why anyone did not.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Summary {
    /// Everyone who was there at the start or has arrived since, and at the end also those who were
    /// still to arrive: the sum of the next four.
    pub people: u32,
    /// How many people left by an exit.
    pub evacuated: u32,
    /// How many people fell under pressure, or were incapacitated by a fire.
    pub injured: u32,
    /// How many of the injured were incapacitated by gases or heat.
    pub incapacitated: u32,
    /// How many people are still on the plan and on their feet.
    pub inside: u32,
    /// How many people never appeared on the plan.
    pub not_placed: u32,
    /// How many of those inside wait for helpers, or cannot use stairs and have no other way out.
    pub awaiting_rescue: u32,
    /// How many people have reached their assembly station, whether or not they have left since.
    pub assembled: u32,
    /// When the last person reached their station, s; `None` unless all have who have one.
    pub assembly_time: Option<f64>,
    /// When the last boat is in the water, s; `None` unless boats with a `launch` were used and the run is complete.
    pub launch_time: Option<f64>,
    /// Why the run ended; `None` while it goes on.
    pub end: Option<End>,
    /// The simulated time so far, or at which the run ended, s.
    pub time: f64,
    /// Whether everyone was out unhurt by the scenario's `target_time`. `None` without one, and
    /// while that is not known.
    pub within_target: Option<bool>,
    /// When those who got out did so, on average, s.
    pub mean_exit_time: Option<f64>,
    /// How each exit was used, in the order of the scenario.
    pub exits: Vec<ExitSummary>,
    /// How each area was used, in the order of the scenario.
    pub areas: Vec<AreaSummary>,
    /// When each signal was given.
    pub signals: Vec<SignalSummary>,
    /// How far the sweep of rooms has come, if anyone sweeps.
    pub sweep: Option<SweepSummary>,
    /// How each doorway, stair and exit was used.
    pub passages: Vec<Passage>,
    /// How each room emptied.
    pub rooms: Vec<RoomSummary>,
    /// What held the crowd up. `None` while the run goes on, and for a swarm of animals.
    pub diagnosis: Option<Diagnosis>,
    /// Everyone who neither got out nor ended their journey in an area, grouped by the reason.
    pub left_behind: Vec<LeftBehind>,
    /// How often anyone gave up one exit for another.
    pub changes_of_mind: u32,
    /// The highest pressure on anyone, N/m.
    pub peak_pressure: f64,
    /// The largest dose of gases that anyone gathered. A dose of 1 incapacitates.
    pub max_fed: f64,
    /// The time available against the time required, given with a fire.
    pub fire: Option<FireSummary>,
    /// Figures of the traffic, given with arrivals and with the look-ahead model.
    pub traffic: Option<Traffic>,
    /// Figures of the queues, given with the grid automaton.
    pub queueing: Option<Queueing>,
    /// The seed of the run.
    #[cfg_attr(feature = "typescript", ts(type = "number"))]
    pub seed: u64,
    /// The sum, over all steps, of the people standing on a floor.
    #[cfg_attr(feature = "typescript", ts(type = "number"))]
    pub person_steps: u64,
    /// Wall time spent stepping, s. The engine has no clock, so the caller fills it in.
    pub stepping_seconds: f64,
    /// A digest of the run's state, which is equal for equal runs on every machine.
    pub state_hash: String,
    /// What the user should know about the input.
    pub warnings: Vec<String>,
}

/// How one exit was used.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ExitSummary {
    /// The exit's name in the scenario.
    pub name: String,
    /// How many people took the exit.
    pub count: u32,
    /// How many more people wanted the exit when it was full. Each person counts at the first such
    /// exit only.
    pub turned_away: u32,
    /// The exit's seats; `None` for no limit.
    pub capacity: Option<u32>,
    /// When the exit's last seat was taken, s.
    pub full_at: Option<f64>,
    /// When the exit closed with seats to spare, s.
    pub closed_at: Option<f64>,
    /// When the boat is in the water, s; `None` without a `launch`, and unless it has cast off with people aboard.
    pub launched_at: Option<f64>,
}

/// People who did not get out, for one reason.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct LeftBehind {
    /// How many people were left behind for this reason.
    pub count: u32,
    /// A fixed word for programs: `injured`, `incapacitated`, `awaiting-rescue`, `no-seat`, `cut-off`, `area-full`, `lost`, `stuck`, `out-of-time`,
    /// `under-way`, `stopped`, `no-room`, `too-large` or `not-arrived`.
    pub reason: &'static str,
    /// The reason for people to read, to follow the count.
    pub explanation: &'static str,
}

impl Summary {
    pub(crate) fn new(
        scenario: &Scenario,
        simulation: &Simulation,
        record: &super::Record,
        mut warnings: Vec<String>,
    ) -> Self {
        let assessor = record.assessor(scenario, simulation);
        let gas_doses =
            assessor.iter().flat_map(|assessor| assessor.doses()).map(|[gases, _]| gases);
        warnings.extend(assessor.as_ref().and_then(|assessor| assessor.overrun()));
        let exits = (0..).zip(&scenario.exits).zip(simulation.exits());
        let exits = exits.map(|((position, exit), state)| ExitSummary {
            name: exit.name.clone(),
            count: state.taken,
            turned_away: simulation.turned_away(position),
            capacity: exit.capacity,
            full_at: record.filled_at(position).map(tidy_seconds),
            closed_at: if state.is_shut {
                record.shut_at(position).map(tidy_seconds)
            } else {
                None
            },
            launched_at: launched_at(exit, position, simulation, record).map(tidy_seconds),
        });
        let exits: Vec<ExitSummary> = exits.collect();
        let launches = exits.iter().filter_map(|exit| exit.launched_at);
        let launch_time =
            launches.reduce(f64::max).filter(|_| simulation.end().is_some_and(End::is_complete));
        let (time, injured) = (tidy_seconds(simulation.time()), simulation.injured() as u32);
        let judged = scenario.target_time_in_use().zip(simulation.end());
        let passages = record.passages.figures(scenario, simulation.site());
        Self {
            diagnosis: (simulation.end().is_some() && !scenario.is_tiny())
                .then(|| Diagnosis::new(scenario, simulation, &record.passages, &passages)),
            people: (simulation.people() + simulation.not_arrived()) as u32,
            evacuated: record.evacuated,
            mean_exit_time: (record.evacuated > 0)
                .then(|| tidy_seconds(record.exit_times / f64::from(record.evacuated))),
            traffic: record
                .traffic
                .as_ref()
                .map(|traffic| traffic.figures(simulation, record.evacuated)),
            queueing: record.queueing.figures(simulation.people()),
            injured,
            incapacitated: simulation.overcome(),
            max_fed: significant(gas_doses.fold(0.0, f32::max)),
            fire: assessor
                .as_ref()
                .map(|assessor| assessor.summary(record.result_time(simulation))),
            inside: simulation.inside() as u32,
            not_placed: (simulation.waiting() + simulation.too_large() + simulation.not_arrived())
                as u32,
            awaiting_rescue: simulation.awaiting_rescue() as u32,
            assembled: simulation.assembled(),
            assembly_time: simulation.assembly_time().map(tidy_seconds),
            launch_time,
            end: simulation.end(),
            time,
            within_target: judged.and_then(|(target, end)| {
                meets_target(target, end, record.result_time(simulation), injured > 0)
            }),
            exits,
            areas: record.arrivals.figures(scenario, simulation),
            signals: areas::signals(scenario, simulation),
            sweep: areas::sweep(simulation),
            passages: passages.into_iter().flatten().filter(|own| own.kind != NARROWING).collect(),
            rooms: record.rooms.figures(scenario, simulation),
            left_behind: simulation
                .end()
                .map_or(Vec::new(), |end| left_behind(simulation, end, scenario)),
            changes_of_mind: simulation.changes_of_mind(),
            peak_pressure: significant(simulation.peak_pressure()),
            seed: scenario.seed,
            person_steps: simulation.person_steps(),
            stepping_seconds: 0.0,
            state_hash: format!("{:016x}", record.state_hash(simulation)),
            warnings,
        }
    }
}

/// A boat casts off when it is full, at its closing time, or when the run is over and nobody more can come.
fn launched_at(
    exit: &Exit,
    position: usize,
    simulation: &Simulation,
    record: &super::Record,
) -> Option<f64> {
    let state = &simulation.exits()[position];
    let has_closed = exit.closes.filter(|&closes| closes <= simulation.time());
    let is_over = simulation.end().is_some_and(|end| end != End::TimeLimit) && !state.is_shut;
    let last_out = record.departures().last().map(|departure| departure.time).filter(|_| is_over);
    let cast_off = record.filled_at(position).or(has_closed).or(last_out)?;
    Some(cast_off + exit.launch?).filter(|_| state.taken > 0)
}

/// Rounds to microseconds, so that 289.4 is not written as 289.40000000000003.
pub fn tidy_seconds(seconds: f64) -> f64 {
    (seconds * 1e6).round() / 1e6
}

/// Rounds to five digits.
pub fn significant(value: f32) -> f64 {
    format!("{value:.4e}").parse().unwrap_or_default()
}

fn left_behind(simulation: &Simulation, end: End, scenario: &Scenario) -> Vec<LeftBehind> {
    let any_closed = simulation.exits().iter().any(|exit| exit.is_closed());
    let attendance = simulation.attendance();
    let on_the_way = match end {
        End::CountReached => "stopped",
        End::ExitsFull => "no-seat",
        End::TimeLimit if scenario.is_open_ended() => "under-way",
        End::TimeLimit => "out-of-time",
        _ => "stuck",
    };
    let is_area_full =
        |area: usize| simulation.site().area_capacity(area) <= Some(attendance[area]);
    let reason_of = |person: Person| match person.goal() {
        _ if person.is_overcome() => "incapacitated",
        _ if person.is_incapacitated() => "injured",
        _ if person.pursuit() == Pursuit::Remaining => "",
        _ if person.awaits_rescue() => "awaiting-rescue",
        Goal::Area(area) if is_area_full(area) => "area-full",
        _ if end == End::CountReached || person.activity() == Activity::Riding => on_the_way,
        Goal::None if person.is_cut_off() => "cut-off",
        _ if end == End::ExitsFull => "no-seat",
        Goal::None if any_closed && person.pursuit() == Pursuit::Leaving => "no-seat",
        Goal::Search => "lost",
        _ if person.is_cut_off() => "cut-off",
        _ => on_the_way,
    };
    let reasons: Vec<&str> = simulation.frame().everyone().map(reason_of).collect();
    let group = |(reason, explanation): (&'static str, &'static str)| {
        let count = match reason {
            "no-room" => simulation.waiting(),
            "too-large" => simulation.too_large(),
            "not-arrived" => simulation.not_arrived(),
            _ => reasons.iter().filter(|&&own| own == reason).count(),
        };
        let is_lock = reason == "stuck"
            && !scenario.is_calibrated()
            && !scenario.is_tiny()
            && simulation.injured() == 0;
        let explanation = if is_lock { LOCKED } else { explanation };
        LeftBehind { count: count as u32, reason, explanation }
    };
    REASONS.into_iter().map(group).filter(|group| group.count > 0).collect()
}

const LOCKED: &str = "stuck in a jam that did not clear. The published models can lock where \
    streams meet, and the preset `measured` does not.";

const REASONS: [(&str, &str); 14] = [
    ("incapacitated", "incapacitated by the gases or the heat of the fire."),
    ("injured", "injured: they fell under the pressure of the crowd."),
    (
        "awaiting-rescue",
        "waiting for rescue: they have no way out without stairs, or nobody to fetch them.",
    ),
    ("no-seat", "without a seat: every exit within reach was full or closed."),
    ("cut-off", "cut off: their only way out is blocked, or leads through a danger."),
    ("area-full", "outside an area that is full, with no other to go to."),
    ("lost", "still looking for an exit, having seen none that is open."),
    ("stuck", "stuck in a jam that did not clear."),
    (
        "out-of-time",
        "still inside at the time limit. Raise it if they are still moving, or look for a jam.",
    ),
    ("under-way", "still on their way when the time was up."),
    ("stopped", "still inside when enough were out."),
    ("no-room", "never placed: the spawn zone had no room before the run ended."),
    ("too-large", "never placed: too wide for every way out of the spawn zone."),
    ("not-arrived", "never placed: they had not yet arrived when the run ended."),
];
