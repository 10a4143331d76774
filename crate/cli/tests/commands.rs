//! The command as a user or a script sees it.

mod support;

use std::fs;

use serde_json::Value;
use support::{assert_refused, muster, stdout};

fn summary(arguments: &[&str]) -> Value {
    serde_json::from_str(&stdout(&[&["run", "--json"], arguments].concat())).unwrap()
}

#[test]
fn every_listed_example_runs_without_a_warning() {
    let listing = stdout(&["examples"]);
    let (scenarios, studies) = listing.split_once("For muster study:").unwrap();
    let names = |part: &str| -> Vec<String> {
        part.split_whitespace()
            .filter(|word| word.starts_with("example:"))
            .map(String::from)
            .collect()
    };
    assert!(scenarios.contains("example:ship ") && studies.contains("example:ship-study"));
    for name in &names(studies) {
        assert!(stdout(&["check", name]).contains(" runs"), "{name}");
    }
    for name in &names(scenarios) {
        let result = summary(&[name, "--set", "stop_after=1", "--set", "duration=1800"]);
        // The test of a dose is meant to end in that.
        let counted = if name == "example:test-nist-dose" { "incapacitated" } else { "evacuated" };
        assert!(result[counted].as_u64() > Some(0) && result["end"] != "stalled", "{name}");
        assert_eq!(result["warnings"], Value::Array(vec![]), "{name}");
    }
}

#[test]
fn the_json_has_the_promised_keys() {
    let result = summary(&[
        "example:ship",
        "--set",
        "duration=2",
        "--set",
        "exits.1.capacity=none",
        "--seed",
        "9",
    ]);
    let expected = serde_json::json!({
        "people": 640, "evacuated": 0, "injured": 0, "inside": 640, "not_placed": 0,
        "end": "time-limit", "time": 2.0, "seed": 9, "person_steps": 12_800, "warnings": [],
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&result[key], value, "{key}");
    }
    assert_eq!(
        result["exits"][0],
        serde_json::json!({
            "name": "Boat 1", "count": 0, "turned_away": 0, "capacity": 90,
            "full_at": null, "closed_at": null, "launched_at": null,
        })
    );
    assert!(result["exits"][1]["capacity"].is_null() && result["stepping_seconds"].is_f64());
    assert_eq!(result["state_hash"].as_str().unwrap().len(), 16);
}

#[test]
fn warnings_go_to_standard_error_and_the_status_stays_zero() {
    let output =
        muster(&["run", "example:ship", "--set", "exits.0.capacity=0", "--set", "duration=1"]);
    assert!(output.status.success());
    assert_eq!(
        String::from_utf8_lossy(&output.stderr),
        "warning: There are 640 people but only 630 seats.\n"
    );
    assert!(
        String::from_utf8_lossy(&output.stdout)
            .starts_with("Time limit reached after 1.0 s: 0 of 640")
    );
}

#[test]
fn bad_input_has_status_two_and_names_its_cause() {
    for (arguments, says) in [
        (&["run", "nowhere.toml"][..], "nowhere.toml"),
        (&["run", "example:shop"], "ship"),
        (&["run", "example:ship", "--set", "people.speed=-1"], "is -1"),
        (&["run", "example:ship", "--set", "duration"], "KEY=VALUE"),
        (&["run", "example:ship", "--fps", "0"], "--fps"),
        (&["check", "example:ship", "--set", "people.radius=1"], "\"Restaurant\""),
    ] {
        assert_refused(arguments, says);
    }
}

#[test]
fn what_check_prints_is_a_scenario_with_the_same_run() {
    let folder = tempfile::tempdir().unwrap();
    let printed = stdout(&["check", "example:ship", "--set", "duration=3"]);
    assert!(printed.contains("122.0 × 32.0 m") && printed.contains("Boat 8: 90 seats"));
    let path = folder.path().join("copy.toml");
    fs::write(&path, printed).unwrap();
    fs::copy(
        concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/showcase/ship.png"),
        folder.path().join("ship.png"),
    )
    .unwrap();
    assert_eq!(
        summary(&[path.to_str().unwrap()])["state_hash"],
        summary(&["example:ship", "--set", "duration=3"])["state_hash"]
    );
}

#[test]
fn a_link_runs_as_its_scenario_does_also_from_a_file() {
    let scenario = ["example:hall", "--seed", "5", "--set", "duration=3"];
    let link = stdout(&[&["link", "--page", "https://example.org/a/"], &scenario[..]].concat());
    assert!(link.starts_with("https://example.org/a/#muster1."));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("link.txt");
    fs::write(&path, &link).unwrap();
    for input in [link.trim(), path.to_str().unwrap()] {
        assert_eq!(summary(&[input])["state_hash"], summary(&scenario)["state_hash"]);
    }
    let cut_off = muster(&["run", &link[..400]]);
    assert!(
        cut_off.status.code() == Some(2)
            && String::from_utf8_lossy(&cut_off.stderr).contains("cut off")
    );
}

#[test]
fn an_image_is_found_as_windows_would_find_it() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("plans")).unwrap();
    fs::write(
        folder.path().join("plans/hall.png"),
        include_bytes!("../../../examples/showcase/hall.png"),
    )
    .unwrap();
    let scenario = include_str!("../../../examples/showcase/hall.toml")
        .replace("\"hall.png\"", r"'Plans\HALL.PNG'");
    let path = folder.path().join("HALL.TOML");
    fs::write(&path, scenario).unwrap();
    assert!(stdout(&["check", path.to_str().unwrap()]).contains("46.0 × 26.0 m"));
}

#[test]
fn trajectories_have_every_frame_with_y_upwards() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.txt");
    let alone = ["spawns.0.count=1", "spawns.1.count=0", "spawns.0.exit=North door"]
        .map(|setting| ["--set", setting]);
    let result = summary(
        &[
            &["example:hall", "--trajectories", path.to_str().unwrap(), "--fps", "3"],
            alone.as_flattened(),
        ]
        .concat(),
    );
    let text = fs::read_to_string(path).unwrap();
    assert!(text.starts_with("# framerate: 3\n# id frame x/m y/m floor\n1 0 "));
    let last: Vec<f64> =
        text.lines().last().unwrap().split(' ').map(|field| field.parse().unwrap()).collect();
    assert_eq!(last[1], (result["time"].as_f64().unwrap() * 3.0).ceil() - 1.0);
    assert_eq!(text.lines().count(), last[1] as usize + 3);
    // The north door is 1.8 m below the top of a plan 26 m high.
    assert!((30.2..31.8).contains(&last[2]) && (23.6..24.2).contains(&last[3]), "{last:?}");
}

#[test]
fn out_writes_the_summary_the_tables_and_the_trajectories() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("new/results");
    let printed = stdout(&[
        "run",
        "example:hall",
        "--set",
        "duration=2",
        "--json",
        "--out",
        path.to_str().unwrap(),
    ]);
    let read = |name: &str| fs::read_to_string(path.join(name)).unwrap();
    assert_eq!(read("summary.json"), printed);
    let people =
        serde_json::from_str::<Value>(&printed).unwrap()["people"].as_u64().unwrap() as usize;
    let rows = ["people.csv", "timeline.csv"].map(|name| read(name).lines().count() - 1);
    assert_eq!(rows, [people, 21]);
    assert!(
        read("exits.csv").contains("\nNorth door,")
            && read("trajectories.txt").starts_with("# framerate: 10")
    );
}

#[test]
fn the_quick_validation_passes_and_a_failure_sets_the_status() {
    let validate = |arguments: &[&str]| {
        std::process::Command::new(env!("CARGO_BIN_EXE_muster"))
            .arg("validate")
            .args(arguments)
            .output()
            .unwrap()
    };
    let quick = validate(&["--quick"]);
    assert!(quick.status.success(), "{}", String::from_utf8_lossy(&quick.stdout));
    let slowed = validate(&["IMO 1", "--quick", "--json", "--seeds=1", "--set=people.speed=0.5"]);
    let findings: serde_json::Value = serde_json::from_slice(&slowed.stdout).unwrap();
    assert_eq!((slowed.status.code(), &findings[0]["passes"]), (Some(1), &false.into()));
}

#[test]
fn a_run_is_set_against_its_target_time() {
    let against = |target: &str| stdout(&["run", "example:test-door-20", "--set", target]);
    assert!(against("target_time=240").contains("The target of 240 s was met."));
    assert!(against("target_time=10").contains("The target of 10 s was missed."));
}
