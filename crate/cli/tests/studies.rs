//! `muster study` and `muster merge`, killed, resumed and sharded.

mod support;

use std::fs;
use std::io::Write;
use std::process::Stdio;
use std::time::Duration;

use support::{assert_refused, command, muster, stdout};
use tempfile::TempDir;

const RESULTS: [&str; 4] = ["runs.csv", "cases.csv", "report.html", "study.muster"];
const RUNS: usize = 40;

/// A folder with a study in it.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        fs::write(desk.path("hall.toml"), include_str!("../../../examples/showcase/hall.toml"))
            .unwrap();
        fs::write(desk.path("hall.png"), include_bytes!("../../../examples/showcase/hall.png"))
            .unwrap();
        let study = include_str!("../../../examples/showcase/hall-study.toml");
        fs::write(
            desk.path("study.toml"),
            study.replace("seeds = 20", "seeds = 20\nset.occupancy = 0.1"),
        )
        .unwrap();
        desk
    }

    fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().to_owned()
    }

    fn study(&self, out: &str, more: &[&str]) -> String {
        stdout(&[&["study", &self.path("study.toml"), "--out", &self.path(out)], more].concat())
    }

    fn assert_same_results(&self, one: &str, other: &str) {
        for name in RESULTS {
            let [one, other] = [one, other]
                .map(|folder| fs::read(self.path(&format!("{folder}/{name}"))).unwrap());
            assert!(one == other, "{name} differs");
        }
    }
}

#[test]
fn merged_shards_equal_the_whole_byte_for_byte() {
    let desk = Desk::new();
    assert!(desk.study("whole", &[]).contains("South door locked: 20 of 20 runs complete"));
    desk.study("a", &["--shard", "1/3", "--jobs", "1"]);
    desk.study("a", &["--shard", "2/3"]);
    assert_refused(&["merge", &desk.path("a")], "Only 26 of the study's 40 runs");
    desk.study("b", &["--shard", "3/3"]);
    // Runs that two shards have done count once.
    desk.study("b", &["--shard", "0/7"]);
    stdout(&["merge", &desk.path("b"), &desk.path("a"), "--out", &desk.path("merged")]);
    desk.assert_same_results("whole", "merged");
}

#[test]
fn a_killed_study_resumes_with_no_run_lost_or_repeated() {
    let desk = Desk::new();
    let arguments =
        ["study", &desk.path("study.toml"), "--out", &desk.path("killed"), "--jobs", "1"];
    let journal = desk.path("killed/shard-0-of-1.journal");
    let finished = || fs::read_to_string(&journal).unwrap_or_default().matches('\n').count();
    let mut child = command(&arguments).stdout(Stdio::null()).spawn().unwrap();
    while finished() < 3 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(2));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    let kept = finished();
    let mut file = fs::OpenOptions::new().append(true).open(&journal).unwrap();
    file.write_all(br#"{"study":"cut in mid-li"#).unwrap();

    let resumed = String::from_utf8(muster(&arguments).stderr).unwrap();
    assert!(resumed.contains(&format!("{kept} of {RUNS} runs are done")), "{resumed}");
    assert_eq!(finished(), RUNS);
    desk.study("whole", &[]);
    desk.assert_same_results("whole", "killed");
}

#[test]
fn a_link_gives_the_same_results_as_its_study() {
    let desk = Desk::new();
    let link = stdout(&["link", &desk.path("study.toml")]);
    stdout(&["study", link.trim(), "--out", &desk.path("linked")]);
    desk.study("whole", &[]);
    desk.assert_same_results("whole", "linked");
}

#[test]
fn another_studys_runs_are_never_mixed_in() {
    let desk = Desk::new();
    desk.study("out", &["--shard", "1/40"]);
    let (study, out) = (desk.path("study.toml"), desk.path("out"));
    assert_refused(&["study", "example:hall-study", "--out", &out], "another study");
    assert_refused(&["study", &study, "--out", &out, "--shard", "4/3"], "3/8");
    assert_refused(&["study", "example:hall", "--out", &out], "not a study");
    assert_refused(&["run", &study], "muster study");
    assert_refused(&["merge", &desk.path("")], "muster study");
}

#[test]
fn an_assessment_is_the_same_on_any_threads_resumes_and_leaves_cases_that_run_alike() {
    let desk = tempfile::tempdir().unwrap();
    let path = |name: &str| desk.path().join(name).to_string_lossy().into_owned();
    std::fs::copy(support::root().join("examples/showcase/hall.png"), path("hall.png")).unwrap();
    std::fs::write(path("liner.toml"), support::SMALL_SHIP).unwrap();
    let assess = |folder: &str, runs: &str, jobs: &str| {
        support::muster(&[
            "imo",
            &path("liner.toml"),
            "--out",
            &path(folder),
            "--runs",
            runs,
            "--jobs",
            jobs,
            "--json",
        ])
    };
    let [_, resumed, first] = [assess("a", "1", "1"), assess("a", "2", "1"), assess("b", "2", "2")];
    assert_eq!(resumed.stdout, first.stdout);
    assert!(String::from_utf8_lossy(&resumed.stderr).contains("Resuming: 5 runs"));
    let findings: serde_json::Value = serde_json::from_slice(&first.stdout).unwrap();
    assert_eq!(findings["verdict"], "open");

    let run = support::stdout(&["run", &path("a/case-3.muster"), "--seed", "2", "--json"]);
    let summary: serde_json::Value = serde_json::from_str(&run).unwrap();
    assert_eq!(
        (&summary["end"], &summary["assembly_time"]),
        (&"assembled".into(), &findings["cases"][2]["times"][1])
    );
    assert!(
        std::fs::read_to_string(path("a/report.html"))
            .unwrap()
            .contains("analysis of &lt;Liner&gt;")
    );
}

#[test]
fn an_assessment_prints_once_what_its_cases_warn_of() {
    let desk = tempfile::tempdir().unwrap();
    let path = |name: &str| desk.path().join(name).to_string_lossy().into_owned();
    fs::copy(support::root().join("examples/showcase/hall.png"), path("hall.png")).unwrap();
    fs::write(path("liner.toml"), support::SMALL_SHIP).unwrap();
    let (ship, folder, small_station) = (path("liner.toml"), path("a"), "areas.0.capacity=20");
    let output = muster(&["imo", &ship, "--out", &folder, "--runs", "1", "--set", small_station]);
    let warnings = String::from_utf8_lossy(&output.stderr);
    for warning in ["warning: Case 1: About 27 people make for", "warning: The ship lacks"] {
        assert_eq!(warnings.matches(warning).count(), 1, "{warnings}");
    }
}
