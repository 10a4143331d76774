//! Every example, and each movement model with stairs and doors, gives its pinned summary.
//!
//! A change of these is a change of results that users have. After one that is meant,
//! `MUSTER_REPIN=1 cargo test --test pinned -- --include-ignored --test-threads 1` writes them anew.

mod support;

use std::fs;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use support::{files_in, muster, root};

#[derive(Serialize, Deserialize)]
struct Pin {
    example: String,
    /// Whether the run takes too long for every test run. A shortened one stands beside it.
    long: bool,
    set: Vec<String>,
    summary: Value,
}

fn file() -> PathBuf {
    root().join("tests/pinned/results.jsonl")
}

fn pins() -> Vec<Pin> {
    let text = fs::read_to_string(file()).unwrap();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn summary_now(pin: &Pin) -> Value {
    let input = format!("example:{}", pin.example);
    let mut arguments = vec!["run", &input, "--json"];
    arguments.extend(pin.set.iter().flat_map(|setting| ["--set", setting]));
    let output = muster(&arguments);
    let mut summary: Value = serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&output.stderr)));
    // The lists of places would make up most of the file, and follow from the state that the hash covers.
    let is_pinned =
        |key: &str| !["stepping_seconds", "passages", "rooms", "diagnosis"].contains(&key);
    summary.as_object_mut().unwrap().retain(|key, _| is_pinned(key));
    summary
}

fn check(long: bool) {
    let (mut pins, mut changes) = (pins(), Vec::new());
    for pin in pins.iter_mut().filter(|pin| pin.long == long) {
        let now = summary_now(pin);
        for (key, pinned) in pin.summary.as_object().unwrap() {
            if now[key] != *pinned {
                let Pin { example, set, .. } = &pin;
                changes.push(format!("{example} {set:?}: {key} is {}, not {pinned}", now[key]));
            }
        }
        pin.summary = now;
    }
    if std::env::var_os("MUSTER_REPIN").is_some() {
        let lines = pins.iter().map(|pin| serde_json::to_string(pin).unwrap() + "\n");
        fs::write(file(), lines.collect::<String>()).unwrap();
    } else {
        assert!(changes.is_empty(), "{}", changes.join("\n"));
    }
}

#[test]
fn short_runs_give_their_pinned_summaries() {
    check(false);
}

#[test]
#[ignore = "takes minutes"]
fn long_runs_give_their_pinned_summaries() {
    check(true);
}

#[test]
fn every_example_has_a_short_pinned_run() {
    let pins = pins();
    for path in files_in("examples") {
        let name = path.file_name().unwrap().to_str().unwrap();
        if let Some(name) = name.strip_suffix(".toml").filter(|name| !name.ends_with("-study")) {
            assert!(pins.iter().any(|pin| pin.example == name && !pin.long), "{name}");
        }
    }
}
