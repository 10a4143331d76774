//! `muster improve`, whole, resumed and in shards, and the studies of one scenario.

mod support;

use std::fs;

use serde_json::Value;
use support::{assert_refused, muster, stdout};

const SEARCH: [&str; 6] =
    ["improve", "example:test-door-10", "--set", "occupancy=0.25", "--widen", "0.6"];

#[test]
fn a_proposal_runs_as_claimed_and_shards_and_a_resumed_search_find_the_same() {
    let desk = tempfile::tempdir().unwrap();
    let path = |name: &str| desk.path().join(name).to_str().unwrap().to_owned();
    let search = |out: &str, more: &[&str]| {
        stdout(&[&SEARCH[..], &["--set", "report.date=1 May", "--out", &path(out)], more].concat())
    };
    let found: Value = serde_json::from_str(&search("whole", &["--json"])).unwrap();
    let (best, seeds) = (&found["proposals"][0], found["seeds"].as_array().unwrap());
    assert!(
        best["gain"][0].as_f64() > Some(0.0)
            && best["mean"].as_f64() < found["baseline"]["mean"].as_f64()
    );
    let time = |seed: &Value| {
        let scenario = path(&format!("whole/{}", best["scenario"].as_str().unwrap()));
        let summary: Value = serde_json::from_str(&stdout(&[
            "run",
            &scenario,
            "--json",
            "--seed",
            &seed.to_string(),
        ]))
        .unwrap();
        summary["time"].as_f64().unwrap()
    };
    let mean = seeds.iter().map(time).sum::<f64>() / seeds.len() as f64;
    assert!((mean - best["mean"].as_f64().unwrap()).abs() < 0.01);

    search("a", &["--shard", "1/2"]);
    search("b", &["--shard", "2/2", "--jobs", "1"]);
    stdout(&["merge", &path("a"), &path("b"), "--out", &path("merged")]);
    let journal = fs::read(path("whole/shard-0-of-1.journal")).unwrap();
    fs::create_dir(path("killed")).unwrap();
    fs::write(path("killed/shard-0-of-1.journal"), &journal[..journal.len() / 2]).unwrap();
    search("killed", &[]);
    let runs = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte == b'\n').count();
    assert_eq!(runs(&fs::read(path("killed/shard-0-of-1.journal")).unwrap()), runs(&journal));
    for name in
        ["improvements.json", "proposal-1.muster", "report.html", "report-parts/figure-01-plan.svg"]
    {
        let [whole, merged, killed] = ["whole", "merged", "killed"]
            .map(|folder| fs::read(path(&format!("{folder}/{name}"))).unwrap());
        assert!(whole == merged && whole == killed, "{name}");
    }
    assert_refused(
        &[&SEARCH[..], &["--assign", "--out", &path("whole")]].concat(),
        "Use an empty folder",
    );
}

#[test]
fn a_brief_that_makes_no_sense_is_refused() {
    let desk = tempfile::tempdir().unwrap();
    for (input, flags, says) in [
        ("example:hall", ["--add-exit", "120"], "from 0.5 to 20 m"),
        ("example:hall", ["--widen", "NaN"], "from 0.05 to 20 m"),
        ("example:hall", ["--aim", "margin"], "no fire"),
        ("example:hall", ["--set", "stop_after=5"], "still inside"),
        ("example:hallway", ["--jobs", "1"], "never stop arriving"),
    ] {
        assert_refused(
            &[&["improve", input, "--out", desk.path().to_str().unwrap()], &flags[..]].concat(),
            says,
        );
    }
}

#[test]
fn a_scenario_is_studied_as_it_is_or_without_each_exit() {
    let desk = tempfile::tempdir().unwrap();
    let study = |flags: &[&str]| {
        let out = desk.path().join(flags.concat());
        muster(
            &[&["study", "example:test-door-10", "--out", out.to_str().unwrap()], flags].concat(),
        )
    };
    assert!(String::from_utf8_lossy(&study(&[]).stderr).contains("give --seeds"));
    assert!(
        String::from_utf8_lossy(&study(&["--seeds", "2"]).stdout).contains("2 of 2 runs complete")
    );
    let lost = String::from_utf8(study(&["--lose-each", "--seeds", "1"]).stdout).unwrap();
    assert!(
        lost.starts_with("Nothing lost: 1 of 1")
            && lost.lines().nth(1).unwrap().contains("0 of 1 runs complete"),
        "{lost}"
    );
}
