//! Runs the command, and finds the repository's files.

#![allow(dead_code, reason = "each test file uses a part of it")]

pub mod desk;
pub mod drawings;
pub mod model;
pub mod mutator;
pub mod sketch;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use toml::Value;

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The files of a folder and of all folders below it, in order.
pub fn files_in(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(root().join(folder)).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(files_in(path));
        } else {
            files.push(path);
        }
    }
    files.sort();
    files
}

pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_muster"));
    command.args(arguments);
    command
}

pub fn muster(arguments: &[&str]) -> Output {
    command(arguments).output().unwrap()
}

pub fn stdout(arguments: &[&str]) -> String {
    let output = muster(arguments);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

pub fn assert_refused(arguments: &[&str], says: &str) {
    let output = muster(arguments);
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{message}");
    assert!(message.contains(says), "{message}");
}

/// The path of a frozen file in `tests/version-1`.
pub fn frozen(name: &str) -> String {
    root().join("tests/version-1").join(name).to_str().unwrap().to_owned()
}

pub fn frozen_text(name: &str) -> String {
    fs::read_to_string(frozen(name)).unwrap()
}

/// Every value of `stored` is in `now`. A later version may add keys, and write its own `version`.
pub fn assert_holds(now: &Value, stored: &Value, key: &str) {
    match (now, stored) {
        (Value::Table(now), Value::Table(stored)) => {
            for (name, value) in stored.iter().filter(|(name, _)| *name != "version") {
                let key = format!("{key}.{name}");
                assert_holds(now.get(name).unwrap_or_else(|| panic!("{key} is lost")), value, &key);
            }
        }
        (Value::Array(now), Value::Array(stored)) => {
            assert_eq!(now.len(), stored.len(), "the length of {key}");
            for (position, (now, stored)) in now.iter().zip(stored).enumerate() {
                assert_holds(now, stored, &format!("{key}.{position}"));
            }
        }
        _ => assert_eq!(now, stored, "{key}"),
    }
}

/// The plan of the concert hall as a ship with few people, in two vertical zones.
pub const SMALL_SHIP: &str = r#"
version = 1
name = "<Liner>"
metres_per_pixel = 0.1
floors = [{ image = "hall.png" }]
spawns = [{ index = 2, use = "cabin", capacity = 16 }, { index = 3, use = "public-space", capacity = 20 }]
exits = [{ index = 4, capacity = 20, launch = 60 }, { index = 5, capacity = 20 }, { index = 6, capacity = 20 }]
areas = [{ name = "Foyer", polygon = [[1, 6], [9, 6], [9, 20], [1, 20]] }]
ship = { bulkheads = [10], crew = 12 }
"#;
