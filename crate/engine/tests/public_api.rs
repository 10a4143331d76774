//! The API of Muster 0.1.0, as another crate sees it. A later version may only add to it.
//!
//! Most of this is checked by the compiler: each function is bound to its exact signature, and each
//! field to its exact type. What is hidden from the documentation is not part of the API.

use std::fmt::{Debug, Display};
use std::io;
use std::panic::{RefUnwindSafe, UnwindSafe};

use muster::{End, Error, ExitSummary, LeftBehind, Project, Queueing, Run, Summary, Traffic};
use serde::Serialize;
use serde::de::DeserializeOwned;

const ROOM: &[u8] = b"-1 -1 -1 -1 -1\n1 0 2 2 -1\n-1 -1 -1 -1 -1";

/// Compiles only if each type has all of the traits.
macro_rules! assert_traits {
    ($($type:ty),+: $($bounds:tt)+) => {
        const _: () = {
            const fn check<T: $($bounds)+ + 'static>() {}
            $(check::<$type>();)+
        };
    };
}

assert_traits!(Project, Error, End, Summary, ExitSummary, LeftBehind, Traffic, Queueing:
    Debug + Clone + PartialEq + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);
assert_traits!(Summary, ExitSummary, LeftBehind, Traffic, Queueing: Serialize);
assert_traits!(End: Copy + Eq + Display + Serialize + DeserializeOwned);
assert_traits!(Error: Eq + Display + std::error::Error);
assert_traits!(Run: Debug + Send + Unpin);

/// Compiles only if each field is public and of exactly that type.
macro_rules! assert_fields {
    ($type:ty { $($field:ident: $field_type:ty),+ $(,)? }) => {
        // A raw pointer, since a reference could be coerced to another type.
        $(const _: fn(&mut $type) -> *mut $field_type = |value| &raw mut value.$field;)+
    };
}

assert_fields!(Summary {
    people: u32,
    evacuated: u32,
    injured: u32,
    inside: u32,
    not_placed: u32,
    end: Option<End>,
    time: f64,
    within_target: Option<bool>,
    mean_exit_time: Option<f64>,
    exits: Vec<ExitSummary>,
    left_behind: Vec<LeftBehind>,
    changes_of_mind: u32,
    peak_pressure: f64,
    traffic: Option<Traffic>,
    queueing: Option<Queueing>,
    seed: u64,
    person_steps: u64,
    stepping_seconds: f64,
    state_hash: String,
    warnings: Vec<String>,
});
assert_fields!(ExitSummary {
    name: String,
    count: u32,
    turned_away: u32,
    capacity: Option<u32>,
    full_at: Option<f64>,
    closed_at: Option<f64>,
});
assert_fields!(LeftBehind { count: u32, reason: &'static str, explanation: &'static str, });
assert_fields!(Traffic {
    mean_present: f64,
    throughput: f64,
    mean_distance: Option<f64>,
    mean_travel_time: Option<f64>,
    mean_wait: f64,
    lane_order: Option<f64>,
    jam_at: Option<f64>,
});
assert_fields!(Queueing { mean_pressure: f64, stumbling_time: f64 });

const _: &str = muster::VERSION;
const _: fn(&Error) -> Option<&str> = Error::key;
const _: fn(&str) -> Result<Project, Error> = Project::from_link;
const _: fn(&mut Project, &str, &str) -> Result<(), Error> = Project::set;
const _: fn(&Project) -> Result<Vec<u8>, Error> = Project::to_bundle;
const _: fn(&Project, &str) -> Result<String, Error> = Project::to_link;
const _: fn(&Project) -> Result<Run, Error> = Run::new;
const _: fn(&mut Run) = Run::step;
const _: fn(&mut Run) -> Summary = Run::finish;
const _: fn(&Run) -> f64 = Run::time;
const _: fn(&Run) -> Option<End> = Run::end;
const _: fn(&Run) -> Summary = Run::summary;

/// `Project::open` is generic, so this wrapper pins it: any reader with these bounds must do.
fn open(
    name: &str,
    bytes: &[u8],
    read: impl FnMut(&str) -> io::Result<Vec<u8>>,
) -> Result<Project, Error> {
    Project::open(name, bytes, read)
}

fn room() -> Project {
    open("room.txt", ROOM, |_| Err(io::ErrorKind::NotFound.into())).unwrap()
}

#[test]
fn each_ending_keeps_its_name_and_its_word() {
    for (end, word) in [
        (End::AllOut, "all-out"),
        (End::ExitsFull, "exits-full"),
        (End::Stalled, "stalled"),
        (End::TimeLimit, "time-limit"),
        (End::CountReached, "count-reached"),
    ] {
        assert_eq!(end.to_string(), word);
        assert_eq!(serde_json::to_value(end).unwrap(), word);
        assert_eq!(serde_json::from_value::<End>(word.into()).unwrap(), end);
    }
}

#[test]
fn a_run_outlives_its_project_and_stands_still_once_it_has_ended() {
    let mut run = Run::new(&room()).unwrap();
    assert_eq!((run.time(), run.end(), run.summary().end), (0.0, None, None));
    run.step();
    assert!(run.time() > 0.0);
    let summary = run.finish();
    assert_eq!((summary.end, summary.evacuated), (Some(End::AllOut), 2));
    run.step();
    assert_eq!(run.summary(), summary);
}

#[test]
fn a_refused_setting_names_its_key_and_changes_nothing() {
    let mut project = room();
    assert_eq!(project.set("people.speed", "-1").unwrap_err().key(), Some("people.speed"));
    assert_eq!(project, room());
}
