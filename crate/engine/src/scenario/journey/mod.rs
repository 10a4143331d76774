//! Journeys as a scenario file has them, with the signals and the crew's times that they refer to.

mod checks;
mod itinerary;
mod references;

pub use itinerary::{Itineraries, Task};
use serde::{Deserialize, Serialize};

use super::parameter::section;
use super::{Distribution, Scenario, Spawn};

/// What `wait_for` may name besides a signal.
const GROUP: &str = "group";
const LEADER: &str = "leader";

/// One name, or a list of them.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(untagged, expecting = "expected a name in quotation marks, or a list of names")]
pub enum Names {
    /// One name.
    One(String),
    /// Several names. An empty list stands for all that could be named.
    Several(Vec<String>),
}

impl Names {
    /// The names as a list.
    pub fn as_slice(&self) -> &[String] {
        match self {
            Self::One(name) => std::slice::from_ref(name),
            Self::Several(names) => names,
        }
    }
}

/// One part of a journey. Exactly one key is given.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields = nullable))]
#[serde(deny_unknown_fields)]
pub struct Stage {
    /// Go to the nearest of these areas that has room. An empty list means any assembly station.
    pub go: Option<Names>,
    /// Wait for this long, s.
    pub wait: Option<Distribution>,
    /// Wait until this time, s.
    pub wait_until: Option<f64>,
    /// Wait for the signal of this name, for one's "group", or for a "leader".
    pub wait_for: Option<String>,
    /// Search the rooms of these zones, and wake those in them. An empty list means every zone.
    pub sweep: Option<Names>,
    /// Walk to the room of these zones that is furthest from the area of the next `go`.
    pub go_to_furthest: Option<Names>,
    /// Stand, and send those who pass to these areas, or to these exits.
    pub direct: Option<Names>,
    /// Take those who wait here for a leader to these exits, a party at a time. An empty list means any exit.
    pub lead: Option<Names>,
    /// Leave by one of these exits. An empty list means any exit.
    pub leave: Option<Names>,
}

section! {
    /// An order that people and boats can wait for, such as that to abandon ship.
    Signal in "signals.*." {
        /// A name for journeys and exits to refer to.
        name: String,
    }
    /// The signal is given at this time, unless it has been already. Absent means by `after_assembly` alone.
    time: Option<f64> = None, "Given at", "s", 0..=86_400;
    /// The signal is given this long after everyone who can has assembled. Absent means by `time` alone.
    after_assembly: Option<f64> = None, "Given after assembly", "s", 0..=86_400;
}

section! {
    /// How crew and wardens do their duties. The defaults are assumptions.
    Crew in "crew." {}
    /// How long a sweeper stays in each room.
    search_time: f64 = 10.0, "Search of a room", "s", 0..=3600;
    /// Someone whom a sweeper wakes starts at most this much later.
    rousing_time: f64 = 30.0, "Start after being woken", "s", 0..=3600;
    /// Someone at a post directs those who come this near, in sight.
    hailing_distance: f64 = 5.0, "Reach of directions", "m", 0.5..=50;
    /// The most people whom one leader takes at a time.
    party: u32 = 50, "Size of a party", "", 1..=10_000;
}

impl Crew {
    pub(super) fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

impl Stage {
    fn waits_for_leader(&self) -> bool {
        self.wait_for.as_deref() == Some(LEADER)
    }

    /// The stage in words, for a report or a terminal.
    pub fn describe(&self) -> String {
        let list = |names: &Names, joint: &str, all: &str| match names.as_slice() {
            [] => all.to_owned(),
            names => names.join(joint),
        };
        let words = [
            self.go
                .as_ref()
                .map(|areas| format!("go to {}", list(areas, " or ", "the nearest station"))),
            self.wait.map(|seconds| format!("wait {seconds} s")),
            self.wait_until.map(|time| format!("wait until {time} s")),
            self.wait_for.as_deref().map(|name| match name {
                GROUP => "wait for the group".to_owned(),
                LEADER => "wait for a leader".to_owned(),
                signal => format!("wait for the signal {signal}"),
            }),
            self.sweep
                .as_ref()
                .map(|zones| format!("sweep {}", list(zones, " and ", "every zone"))),
            (self.go_to_furthest.as_ref()).map(|zones| {
                format!("go to the furthest room of {}", list(zones, " and ", "any zone"))
            }),
            self.direct
                .as_ref()
                .map(|goals| format!("direct people to {}", list(goals, " or ", ""))),
            self.lead
                .as_ref()
                .map(|exits| format!("lead parties to {}", list(exits, " or ", "any exit"))),
            self.leave
                .as_ref()
                .map(|exits| format!("leave by {}", list(exits, " or ", "any exit"))),
        ];
        words.into_iter().flatten().collect()
    }
}

impl Spawn {
    /// The stages of the zone's journey; none if its people simply leave.
    pub fn stages(&self) -> &[Stage] {
        self.journey.as_deref().unwrap_or_default()
    }

    /// The zone's journey in words, if it has one.
    pub fn describe_journey(&self) -> Option<String> {
        let stages: Vec<String> = self.stages().iter().map(Stage::describe).collect();
        (!stages.is_empty()).then(|| stages.join(", then "))
    }

    /// Whether the zone's people stay in an area for good.
    pub(crate) fn ends_at_an_area(&self) -> bool {
        let moves_on = |stage: &Stage| {
            [&stage.sweep, &stage.go_to_furthest, &stage.lead, &stage.leave]
                .iter()
                .any(|key| key.is_some())
                || stage.waits_for_leader()
        };
        let last_move = self.stages().iter().rfind(|stage| stage.go.is_some() || moves_on(stage));
        last_move.is_some_and(|stage| stage.go.is_some())
    }
}

impl Scenario {
    /// Whether any zone has a journey.
    pub fn has_journeys(&self) -> bool {
        self.spawns.iter().any(|spawn| !spawn.stages().is_empty())
    }

    /// Whether there are journeys or signals to follow.
    pub(crate) fn has_drill(&self) -> bool {
        self.has_journeys() || !self.signals.is_empty()
    }

    /// Whether any zone's people make for an exit in the end.
    pub(crate) fn anyone_leaves(&self) -> bool {
        let mut peopled = self.spawns.iter().filter(|spawn| self.is_peopled(spawn)).peekable();
        peopled.peek().is_none() || peopled.any(|spawn| !spawn.ends_at_an_area())
    }

    pub(super) fn stages(&self) -> impl Iterator<Item = &Stage> {
        self.spawns.iter().flat_map(Spawn::stages)
    }

    /// How long the waits of a zone's journey can last, with no time for walking, s.
    pub(crate) fn least_wait(&self, spawn: &Spawn) -> f64 {
        spawn.stages().iter().fold(0.0, |time: f64, stage| {
            let signal = stage
                .wait_for
                .as_ref()
                .and_then(|name| Some(&self.signals[self.signal_named(name)?]));
            let given = signal.and_then(|signal| {
                [signal.time, signal.after_assembly].into_iter().flatten().reduce(f64::min)
            });
            let seconds = stage.wait.map_or(0.0, |wait| wait.bounded(0.0, 86_400.0).max);
            (time + f64::from(seconds)).max(stage.wait_until.or(given).unwrap_or_default())
        })
    }

    /// The position of the signal of a name.
    pub(crate) fn signal_named(&self, name: &str) -> Option<usize> {
        self.signals.iter().position(|signal| signal.name == name)
    }
}
