//! What a script written for Muster 0.1.0 relies on. A later version may only add to it.

mod support;

use std::fs;
use std::mem::discriminant;
use std::path::Path;

use serde_json::Value as Json;
use support::{assert_holds, assert_refused, frozen, frozen_text, muster, stdout};
use toml::Value as Toml;

const PAGE: &str = "https://example.org/muster/";

fn json(text: &str) -> Json {
    serde_json::from_str(text).unwrap()
}

/// `arguments`, followed by `--set` for each of `settings`.
fn with_settings(arguments: &[&str], settings: &[impl AsRef<str>]) -> String {
    let flags = settings.iter().flat_map(|setting| ["--set", setting.as_ref()]);
    stdout(&arguments.iter().copied().chain(flags).collect::<Vec<_>>())
}

/// Every key of `released` is in `now` with the same type. Values may differ.
fn assert_same_shape(now: &Json, released: &Json, key: &str) {
    match released {
        Json::Null => {}
        Json::Object(table) => {
            for (name, value) in table {
                let key = format!("{key}.{name}");
                let now = now.get(name).unwrap_or_else(|| panic!("{key} is lost"));
                assert_same_shape(now, value, &key);
            }
        }
        Json::Array(items) => {
            assert!(now.is_array(), "{key} is {now}");
            for (position, item) in items.iter().enumerate() {
                assert_same_shape(&now[position], item, &format!("{key}.{position}"));
            }
        }
        Json::Number(number) if number.is_u64() => assert!(now.is_u64(), "{key} is {now}"),
        _ => assert_eq!(discriminant(now), discriminant(released), "{key} is {now}"),
    }
}

/// The released columns of a table are there, in their order. Others may stand between them.
fn assert_columns(folder: &Path, table: &str) {
    let text = fs::read_to_string(folder.join(table)).unwrap();
    let mut headings = text.lines().next().unwrap().split(',');
    for released in frozen_text(&format!("output/{table}")).trim_end().split(',') {
        assert!(headings.any(|heading| heading == released), "{table} lacks {released}");
    }
}

#[test]
fn every_command_has_help_and_the_version_is_printed() {
    for command in ["run", "check", "link", "study", "merge", "validate", "calibrate", "examples"] {
        for arguments in [[command, "--help"], [command, "-h"], ["help", command]] {
            assert!(stdout(&arguments).contains(&format!("muster {command}")), "{arguments:?}");
        }
    }
    for flag in ["--version", "-V"] {
        assert_eq!(stdout(&[flag]), format!("muster {}\n", muster::VERSION));
    }
}

#[test]
fn every_example_keeps_its_name_and_its_command() {
    let listing = stdout(&["examples"]);
    let released = json(&frozen_text("output/examples.json"));
    for (command, names) in released.as_object().unwrap() {
        let (_, rest) = listing.split_once(&format!("For muster {command}:")).unwrap();
        let part = rest.split("For muster ").next().unwrap();
        for name in names.as_array().unwrap().iter().map(|name| name.as_str().unwrap()) {
            assert!(part.contains(&format!(" example:{name} ")), "muster {command} lacks {name}");
        }
    }
}

#[test]
fn the_summary_keeps_its_keys_and_types() {
    let summary = json(&stdout(&["run", &frozen("grid.toml"), "--json"]));
    assert_same_shape(&summary, &json(&frozen_text("output/summary.json")), "summary");
}

#[test]
fn each_ending_keeps_its_words_and_has_status_zero() {
    let shut_in = [
        "exits=[{ index = 4 }]",
        "doors=[{ name = 'Only door', index = 5 }]",
        "events=[{ time = 0.1, targets = ['Only door'] }]",
    ];
    for (settings, end, reason) in [
        (&[][..], "all-out", None),
        (&["exits.*.capacity=1"], "exits-full", Some("no-seat")),
        (&shut_in, "stalled", Some("cut-off")),
        (&["duration=0.5"], "time-limit", Some("out-of-time")),
        (&["duration=0.5", "spawns.0.rate=1"], "time-limit", Some("under-way")),
        (&["stop_after=1"], "count-reached", Some("stopped")),
    ] {
        let summary = json(&with_settings(&["run", &frozen("ground.toml"), "--json"], settings));
        let found = (summary["end"].as_str(), summary["left_behind"][0]["reason"].as_str());
        assert_eq!(found, (Some(end), reason), "{settings:?}");
    }
}

#[test]
fn run_keeps_its_flags_files_and_columns() {
    let folder = tempfile::tempdir().unwrap();
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    let (scenario, out) = (frozen("scenario.toml"), folder.path().to_str().unwrap());
    let run = ["run", &scenario, "--set", "duration=1", "--seed", "5", "--jobs", "1"];

    let printed = stdout(&[&run[..], &["--json", "--out", out]].concat());
    assert_eq!(json(&read("summary.json")), json(&printed));
    assert_eq!(json(&printed)["seed"], 5);
    for table in ["people.csv", "exits.csv", "timeline.csv"] {
        assert_columns(folder.path(), table);
    }
    // Trajectories are read by position, so a new column can only come last.
    let trajectories = read("trajectories.txt");
    for released in frozen_text("output/trajectories.txt").lines() {
        assert!(trajectories.lines().any(|line| line.starts_with(released)), "{released}");
    }

    stdout(&[&run[..], &["--fps", "2", "--trajectories", &format!("{out}/own.txt")]].concat());
    assert!(read("own.txt").lines().any(|line| line == "# framerate: 2"));
}

#[test]
fn link_and_check_keep_their_flags() {
    let scenario = frozen("ground.toml");
    assert!(stdout(&["link", &scenario]).starts_with("http://localhost:4173/#"));
    let link = stdout(&["link", &scenario, "--seed", "5", "--set", "name=Sent", "--page", PAGE]);
    assert!(link.starts_with(&format!("{PAGE}#")));
    let check = |flags: &[&str]| -> Toml {
        toml::from_str(&stdout(&[&["check", link.trim()], flags].concat())).unwrap()
    };
    let sent = check(&[]);
    assert_eq!((&sent["seed"], &sent["name"]), (&5.into(), &"Sent".into()));
    assert_eq!(check(&["--seed", "6"])["seed"], 6.into());
}

#[test]
fn study_and_merge_keep_their_flags_files_and_columns() {
    let folder = tempfile::tempdir().unwrap();
    let [first, second, merged] = ["first", "second", "merged"]
        .map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    let study = ["study", &frozen("study.toml"), "--jobs", "1", "--page", PAGE];
    stdout(&[&study[..], &["--shard", "0/2", "--out", &first]].concat());
    stdout(&[&study[..], &["--shard", "1/2", "--out", &second]].concat());
    stdout(&["merge", &first, &second, "--out", &merged, "--page", PAGE]);
    stdout(&[&study[..], &["--out", &first]].concat());
    for results in [&first, &merged].map(Path::new) {
        assert_columns(results, "runs.csv");
        assert_columns(results, "cases.csv");
        assert!(results.join("study.muster").is_file());
        assert!(fs::read_to_string(results.join("report.html")).unwrap().contains(PAGE));
    }
}

#[test]
fn validate_keeps_its_flags_and_keys_and_has_status_one_for_a_failure() {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("findings.html");
    let stair = ["validate", "IMO, RiMEA 2", "--quick", "--seeds", "1"];
    let findings = stdout(&[&stair[..], &["--json", "--page", page.to_str().unwrap()]].concat());
    assert_same_shape(&json(&findings), &json(&frozen_text("output/validate.json")), "findings");
    assert!(fs::read_to_string(page).unwrap().contains("IMO, RiMEA 2"));
    let slowed = muster(&[&stair[..], &["--set", "stairs.0.speed_up=0.5"]].concat());
    assert_eq!(slowed.status.code(), Some(1));
}

#[test]
fn validate_keeps_the_names_of_its_tests() {
    // The refusal of an unknown name lists them all, which saves running them.
    let refusal = String::from_utf8(muster(&["validate", "no such test"]).stderr).unwrap();
    let names: Vec<&str> = refusal.split([':', ';', '.']).map(str::trim).collect();
    for released in frozen_text("output/validation-tests.txt").lines() {
        assert!(names.contains(&released), "{released}");
    }
}

#[test]
fn bad_input_has_status_two_in_every_command() {
    let folder = tempfile::tempdir().unwrap();
    let empty = folder.path().to_str().unwrap();
    for command in ["run", "check", "link"] {
        assert_refused(&[command, "missing.toml"], "missing.toml");
    }
    assert_refused(&["study", "missing.toml", "--out", empty], "missing.toml");
    assert_refused(&["merge", empty], "study.muster");
    assert_refused(&["examples", "--no-such-flag"], "--no-such-flag");
    // A whole calibration takes minutes. That the key is refused shows that both flags were read.
    for command in ["validate", "calibrate"] {
        assert_refused(&[command, "--seeds", "1", "--set", "nonsense=1"], "`nonsense`");
    }
}

/// A `KEY=VALUE` for each value in `value`. A distribution counts as one value.
fn settings_of(value: &Toml, key: &str) -> Vec<String> {
    let parts: Vec<(String, &Toml)> = match value {
        Toml::Table(table) if !table.contains_key("mean") && !table.contains_key("log_mean") => {
            table.iter().map(|(name, value)| (name.clone(), value)).collect()
        }
        Toml::Array(items) if items.iter().all(Toml::is_table) => {
            items.iter().enumerate().map(|(at, item)| (at.to_string(), item)).collect()
        }
        _ => return vec![format!("{key}={value}")],
    };
    let below = |name: &str| if key.is_empty() { name.to_owned() } else { format!("{key}.{name}") };
    parts.iter().flat_map(|(name, value)| settings_of(value, &below(name))).collect()
}

#[test]
fn set_takes_every_key_of_a_scenario() {
    // Only these are kept from the file, since it would not open without them.
    const STRUCTURE: [&str; 10] =
        ["name", "image", "floor", "index", "colour", "targets", "at", "shape", "from", "to"];
    let whole: Toml = toml::from_str(&frozen_text("scenario.toml")).unwrap();
    let mut bare = whole.as_table().unwrap().clone();
    bare.retain(|key, value| value.is_array() || ["version", "metres_per_pixel"].contains(&key));
    for (list, items) in &mut bare {
        for item in items.as_array_mut().into_iter().flatten().filter_map(Toml::as_table_mut) {
            item.retain(|key, _| STRUCTURE.contains(&key));
            if list == "spawns" {
                item.insert("count".into(), 1.into());
            }
        }
    }
    let folder = tempfile::tempdir().unwrap();
    let scenario = folder.path().join("bare.toml");
    fs::write(&scenario, bare.to_string()).unwrap();
    for image in ["ground.png", "upper.png"] {
        fs::copy(frozen(image), folder.path().join(image)).unwrap();
    }

    let mut settings = settings_of(&whole, "");
    // A preset resets other keys, so it goes first.
    settings.sort_by_key(|setting| !setting.starts_with("preset="));
    let printed = with_settings(&["check", scenario.to_str().unwrap()], &settings);
    assert_holds(&toml::from_str(&printed).unwrap(), &whole, "scenario");
}

#[test]
fn set_takes_every_word() {
    let models = ["social-force", "potential", "swarm", "grid", "look-ahead", "anticipation"];
    let profiles = ["hurried", "slow", "wandering", "imo-passengers", "imo-crew"];
    let mut settings = Vec::new();
    for (key, words) in [
        ("preset", &["measured", "imo", "helbing", "none"][..]),
        ("movement.model", &models),
        ("choice.model", &["nearest", "best-response", "quickest"]),
        ("people.response", &["imo-day", "imo-night"]),
        ("events.1.action", &["open", "close"]),
        ("events.1.side", &["top", "bottom", "left", "right", "none"]),
    ] {
        settings.extend(words.iter().map(|word| format!("{key}={word}")));
    }
    settings.extend(profiles.map(|name| format!("spawns.0.mix.{name}=0.1")));
    let every = ["spawns.*.pace=0.5", "exits.*.rate=9", "stairs.*.length=9", "doors.*.open=true"];
    settings.extend(every.map(String::from));
    // Each setting is checked as it is applied, and an unknown word gives status 2.
    with_settings(&["link", &frozen("scenario.toml")], &settings);
}
