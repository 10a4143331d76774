//! Refuses journeys and signals that cannot be followed, and warns of those that do not do what they seem to.

use std::collections::BTreeSet;

use super::{GROUP, Itineraries, LEADER, Names, Stage, Task};
use crate::error::{Error, Result, did_you_mean, quoted};
use crate::scenario::{Distribution, MovementModel, Scenario, Spawn};

const MOST_STAGES: usize = 32;

type TaskTest = fn(&Task) -> bool;

/// The names that stages can refer to.
struct Known<'a> {
    areas: BTreeSet<&'a str>,
    zones: BTreeSet<&'a str>,
    exits: BTreeSet<&'a str>,
    awaited: BTreeSet<&'a str>,
}

/// What is wrong with a list of names, if any is unknown. `kind` is the word for what they must name.
fn unknown(names: &[String], known: &BTreeSet<&str>, kind: &str) -> Option<String> {
    let name = names.iter().find(|name| !known.contains(name.as_str()))?;
    Some(format!(
        "names \"{name}\", but no {kind} has that name.{}",
        did_you_mean(name, known.iter().copied())
    ))
}

impl Scenario {
    pub(in crate::scenario) fn check_signals(&self) -> Result<()> {
        let mut names = BTreeSet::new();
        for (position, signal) in self.signals.iter().enumerate() {
            let problem = if [GROUP, LEADER].contains(&signal.name.as_str())
                || !names.insert(signal.name.as_str())
            {
                "has a name that is taken. Give it another."
            } else if signal.time.is_none() && signal.after_assembly.is_none() {
                "is never given. Give it a `time`, or an `after_assembly`."
            } else {
                continue;
            };
            return Err(Error::at_key(
                &format!("signals.{position}"),
                format!("The signal \"{}\" {problem}", signal.name),
            ));
        }
        for (position, exit) in self.exits.iter().enumerate() {
            if let Some(problem) = unknown(exit.signal.as_slice(), &names, "signal") {
                return Err(Error::at_key(
                    &format!("exits.{position}.signal"),
                    format!("\"{}\" {problem}", exit.name),
                ));
            }
        }
        Ok(())
    }

    pub(in crate::scenario) fn check_journeys(&self) -> Result<()> {
        let known = Known {
            areas: self.areas.iter().map(|area| area.name.as_str()).collect(),
            zones: self.spawns.iter().map(|spawn| spawn.name.as_str()).collect(),
            exits: self.exits.iter().map(|exit| exit.name.as_str()).collect(),
            awaited: self
                .signals
                .iter()
                .map(|signal| signal.name.as_str())
                .chain([GROUP, LEADER])
                .collect(),
        };
        for (zone, spawn) in self.spawns.iter().enumerate() {
            let stages = spawn.stages();
            let fail = |position: usize, problem: String| {
                let message = format!(
                    "Stage {} of the journey of \"{}\" {problem}",
                    position + 1,
                    spawn.name
                );
                Err(Error::at_key(&format!("spawns.{zone}.journey.{position}"), message))
            };
            for (position, stage) in stages.iter().enumerate() {
                if position == MOST_STAGES {
                    return fail(position, format!("is over the limit of {MOST_STAGES} stages."));
                }
                if position > 0 && stages[position - 1].leave.is_some() {
                    return fail(position, "comes after `leave`, which must be the last.".into());
                }
                if position > 0 && stages[position - 1].waits_for_leader() && stage.leave.is_none()
                {
                    return fail(position, "comes after the wait for a leader, who takes people to an exit. Only `leave` may.".into());
                }
                if let Some(problem) = self.fault_of(stage, &known) {
                    return fail(position, problem);
                }
            }
            let before_station = &stages[..self.station_stage(spawn).unwrap_or_default()];
            if let Some(position) =
                before_station.iter().position(|stage| self.waits_for_assembly(stage))
            {
                let problem = "waits for a signal that is given only when everyone has assembled, before going to \
                     a station. Give the signal a `time`, or turn `station` off for the later area.";
                return fail(position, problem.into());
            }
        }
        Ok(())
    }

    fn waits_for_assembly(&self, stage: &Stage) -> bool {
        let signal = stage.wait_for.as_ref().and_then(|name| self.signal_named(name));
        signal.is_some_and(|signal| self.signals[signal].time.is_none())
    }

    /// What is wrong with one stage, in words that follow its number.
    fn fault_of(&self, stage: &Stage, known: &Known) -> Option<String> {
        let Stage { go, wait, wait_until, wait_for, sweep, go_to_furthest, direct, lead, leave } =
            stage;
        let lists = [go, sweep, go_to_furthest, direct, lead, leave].into_iter().flatten().count();
        let waits = [wait.is_some(), wait_until.is_some(), wait_for.is_some()];
        if lists + waits.into_iter().filter(|&is_given| is_given).count() != 1 {
            return Some(
                "needs exactly one of `go`, `wait`, `wait_until`, `wait_for`, `sweep`, `go_to_furthest`, `direct`, \
                 `lead` and `leave`. Give each a stage of its own, such as [{ go = \"Station A\" }, { wait = 60 }]."
                    .into(),
            );
        }
        if let Some(seconds) = wait.or(wait_until.map(Distribution::Fixed)) {
            let any_time = Self::declaration_of("people.response").expect("it is declared");
            let key = if wait.is_some() { "wait" } else { "wait_until" };
            return any_time
                .check(key, seconds)
                .err()
                .map(|error| format!("cannot be followed: {error}"));
        }
        if go.as_ref().is_some_and(|names| names.as_slice().is_empty())
            && self.stations().is_empty()
        {
            return Some(
                "goes to the nearest assembly station, but there is none. Add an [[areas]] table."
                    .into(),
            );
        }
        if let Some(names) = direct.as_ref().map(Names::as_slice) {
            let are_areas = names.first().is_some_and(|name| known.areas.contains(name.as_str()));
            return match names {
                [] => {
                    Some("must name the areas, or the exits, that people are directed to.".into())
                }
                _ if are_areas => unknown(names, &known.areas, "area"),
                _ => unknown(names, &known.exits, "exit"),
            };
        }
        let check = |names: Option<&Names>, known, kind| unknown(names?.as_slice(), known, kind);
        check(go.as_ref(), &known.areas, "area")
            .or_else(|| check(sweep.as_ref().or(go_to_furthest.as_ref()), &known.zones, "zone"))
            .or_else(|| check(lead.as_ref().or(leave.as_ref()), &known.exits, "exit"))
            .or_else(|| unknown(wait_for.as_slice(), &known.awaited, "signal"))
    }

    pub(in crate::scenario) fn check_model_takes_journeys(&self) -> Result<()> {
        if !self.has_journeys() || self.movement.model != MovementModel::Grid {
            return Ok(());
        }
        Err(Error::at_key(
            "movement.model",
            "The grid automaton takes people only to exits, so it cannot follow a journey. Use the preset \
             `measured` or `imo`.",
        ))
    }

    /// Warnings about areas, signals and stages that change nothing.
    pub(in crate::scenario) fn idle_journeys(&self) -> impl Iterator<Item = String> {
        let itineraries = Itineraries::new(self);
        let about = |names: Vec<&String>, sentence: &str| {
            (!names.is_empty()).then(|| sentence.replace("{}", &quoted(names)))
        };
        let zones = |is_idle: &dyn Fn(&Spawn, &[Task]) -> bool| -> Vec<&String> {
            let zones = self.spawns.iter().zip(&itineraries.of_zones);
            let idle =
                zones.filter(|(spawn, tasks)| self.is_peopled(spawn) && is_idle(spawn, tasks));
            idle.map(|(spawn, _)| &spawn.name).collect()
        };
        let has = |tasks: &[Task], is_wanted: TaskTest| tasks.iter().any(is_wanted);
        let leads: TaskTest = |task| matches!(task, Task::Lead(_));
        let follows: TaskTest = |task| matches!(task, Task::WaitForLeader);
        let meets_nobody = |tasks: &[Task], own: TaskTest, other: TaskTest| {
            let mut peopled = self
                .spawns
                .iter()
                .zip(&itineraries.of_zones)
                .filter(|zone| self.is_peopled(zone.0));
            let places = areas_before(tasks, own);
            has(tasks, own)
                && !peopled.any(|(_, theirs)| !areas_before(theirs, other).is_disjoint(&places))
        };
        let used = itineraries.areas_in_use();
        let is_host =
            |name: &String| self.spawns.iter().any(|spawn| spawn.within.as_ref() == Some(name));
        let areas = self.areas.iter().enumerate();
        let unused_areas = areas.filter(|(position, area)| {
            !area.refuge && !used.contains(position) && !is_host(&area.name)
        });
        let awaited = self
            .stages()
            .map(|stage| &stage.wait_for)
            .chain(self.exits.iter().map(|exit| &exit.signal));
        let awaited: BTreeSet<&String> = awaited.flatten().collect();
        [
            about(
                unused_areas.map(|(_, area)| &area.name).collect(),
                "Nobody goes to {}. Name it in a zone's `journey`, or give it `refuge = true` for those who \
                 cannot use stairs.",
            ),
            about(
                self.signals.iter().map(|signal| &signal.name).filter(|name| !awaited.contains(name)).collect(),
                "Nobody waits for the signal {}. Name it in a journey's `wait_for`, or as an exit's `signal`.",
            ),
            about(
                zones(&|spawn, tasks| {
                    spawn.exit.is_some() && !matches!(tasks.last(), None | Some(Task::Leave(None)))
                }),
                "The `exit` of {} has no effect, since its journey says where its people end.",
            ),
            about(
                zones(&|spawn, tasks| {
                    spawn.group == Distribution::Fixed(1.0) && has(tasks, |task| matches!(task, Task::WaitForGroup))
                }),
                "Those of {} wait for their group, but are in none. Give the zone a `group` size.",
            ),
            about(
                zones(&|_, tasks| meets_nobody(tasks, follows, leads)),
                "Those of {} wait for a leader, but nobody leads from their area, so they go on alone.",
            ),
            about(
                zones(&|_, tasks| meets_nobody(tasks, leads, follows)),
                "Those of {} lead parties, but nobody waits for a leader in the area that they lead from.",
            ),
        ]
        .into_iter()
        .flatten()
    }
}

/// The areas in which someone may stand when they come to a task of one kind.
fn areas_before(tasks: &[Task], is_wanted: TaskTest) -> BTreeSet<usize> {
    let before = &tasks[..tasks.iter().position(is_wanted).unwrap_or_default()];
    let areas = before.iter().rev().find_map(|task| match task {
        Task::Go { areas, .. } => Some(areas),
        _ => None,
    });
    areas.into_iter().flatten().copied().collect()
}
