//! A folder in which files are imported.

use std::fs;

use serde_json::Value;
use tempfile::TempDir;

use super::stdout;

pub struct Desk(TempDir);

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().to_owned()
    }

    /// Returns the file's path.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    /// Imports to the folder `out`, and returns what was understood.
    pub fn import(&self, arguments: &[&str]) -> Value {
        serde_json::from_str(&stdout(
            &[&["import", "--json", "--out", &self.path("out")], arguments].concat(),
        ))
        .unwrap()
    }

    pub fn scenario(&self) -> toml::Table {
        fs::read_to_string(self.path("out/scenario.toml")).unwrap().parse().unwrap()
    }

    /// What was doubtful in the files.
    pub fn doubts(&self) -> Vec<String> {
        self.scenario()["source"]["doubts"].clone().try_into().unwrap()
    }

    /// Runs what was imported without pre-movement, and asserts that everyone gets out.
    #[track_caller]
    pub fn empty(&self) -> Value {
        let summary = stdout(&[
            "run",
            &self.path("out/scenario.toml"),
            "--json",
            "--set=spawns.*.response=0.5",
        ]);
        let summary: Value = serde_json::from_str(&summary).unwrap();
        let is_whole = summary["end"] == "all-out" && summary["evacuated"] == summary["people"];
        assert!(
            is_whole && summary["people"] != 0,
            "{} {}",
            summary["left_behind"],
            summary["warnings"]
        );
        summary
    }

    /// The widths of the exits, m, from the narrowest up. Everyone must get out.
    #[track_caller]
    pub fn exit_widths(&self) -> Vec<f64> {
        let summary = self.empty();
        let passages = summary["passages"].as_array().unwrap().iter();
        let exits = passages.filter(|own| own["name"].as_str().unwrap().starts_with("Exit"));
        let mut widths = Vec::from_iter(exits.map(|exit| exit["width"].as_f64().unwrap()));
        widths.sort_by(f64::total_cmp);
        widths
    }
}

pub fn is_near(value: &Value, expected: f64, share: f64) -> bool {
    (value.as_f64().unwrap() / expected - 1.0).abs() <= share
}

#[track_caller]
pub fn assert_warns(imported: &Value, says: &str) {
    assert!(imported["warnings"].to_string().contains(says), "{}", imported["warnings"]);
}
