//! Every kind of bad input gets a message that names its cause.

use super::drawing::Drawing;
use super::formats::{CONF, deck};
use crate::{Project, Run};

#[track_caller]
pub fn assert_says(message: impl ToString, parts: &[&str]) {
    let message = message.to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "{message}");
}

fn refusal(name: &str, bytes: &[u8]) -> crate::Error {
    Project::open(name, bytes, |_| Ok(deck().picture.encode()))
        .and_then(|project| Run::new(&project))
        .unwrap_err()
}

#[test]
fn a_file_that_is_no_image() {
    assert_says(refusal("plan.png", b"hello"), &["plan.png", "not a"]);
    assert_says(refusal("plan.png", b""), &["plan.png"]);
}

#[test]
fn an_image_cut_off_anywhere_in_its_pixels() {
    let png = deck().picture.encode();
    for length in 8..png.len() - 24 {
        assert_says(refusal("plan.png", &png[..length]), &["cut off"]);
    }
}

#[test]
fn a_missing_image() {
    let error =
        Project::open("a.conf", CONF.as_bytes(), |_| Err(std::io::ErrorKind::NotFound.into()));
    assert_says(error.unwrap_err(), &["a.conf", "deck.png"]);
}

#[test]
fn no_exit_or_no_spawn_zone() {
    let room = || Drawing::open(5.0, 5.0, 0.1);
    let refused = |drawing: Drawing| Run::new(&drawing.project(&["seed=1"])).unwrap_err();
    assert_says(refused(room().zone([1.0, 1.0, 2.0, 2.0], 1)), &["no exit"]);
    assert_says(refused(room().exit([1.0, 1.0, 2.0, 2.0], None)), &["no spawn zone"]);
}

#[test]
fn a_zone_with_no_way_out_or_no_room() {
    let sealed = deck().wall([2.0, 0.0, 2.1, 6.0]).wall([8.0, 0.0, 8.1, 5.7]);
    assert_says(
        Run::new(&sealed.project(&["seed=1"])).unwrap_err(),
        &["\"Zone 1\" has no way out", "0.50 m"],
    );
    assert_says(
        Run::new(&deck().project(&["metres_per_pixel=0.005"])).unwrap_err(),
        &["no place with room", "scale"],
    );
}

#[test]
fn far_more_people_than_fit() {
    assert_says(
        Run::new(&deck().project(&["spawns.0.count=50000"])).unwrap_err(),
        &["more people than fit", "50000"],
    );
}

#[test]
fn a_region_that_is_not_on_the_plan_or_claimed_twice() {
    assert_says(
        Run::new(&deck().project(&["exits.1.index=9"])).unwrap_err(),
        &["\"Exit 2\"", "index 9"],
    );
    assert_says(
        Run::new(&deck().project(&["exits.1.index=2"])).unwrap_err(),
        &["\"Exit 2\" and \"Zone 1\""],
    );
}

#[test]
fn every_parameter_refuses_too_little_and_nan_and_keeps_its_value() {
    let mut project = deck().project(&["dangers=[{ at = [1, 1] }]"]);
    let before = project.clone();
    for (key, parameter, _) in before.scenario().values() {
        let too_little = [99.0, 0.5].map(|by| (parameter.min - by).to_string());
        for value in [
            too_little[0].as_str(),
            too_little[1].as_str(),
            "nan",
            "NaN",
            "inf",
            "fast",
            if parameter.switch { "1" } else { "true" },
        ] {
            let error = project.set(&key, value).unwrap_err();
            assert_says(&error, &[&key, "must be"]);
            assert_eq!(error.key(), Some(key.as_str()));
        }
    }
    assert_eq!(project, before);
}

#[test]
fn bad_settings() {
    let mut project = deck().project(&["seed=1"]);
    for (key, value, says) in [
        ("people.speed", "[2, 1]", "smaller number first"),
        ("people.speed", "{ mean = 1, sd = -1 }", "sd -1"),
        ("people.sped", "1", "Did you mean `speed`?"),
        ("peple.speed", "1", "Did you mean `people`?"),
        ("people.sped", "none", "Did you mean `people.speed`?"),
        ("exits.5.capacity", "1", "a list of 2"),
        ("exits.0.capacity", "2.5", "whole number"),
        ("exits.0.name", "Exit 2", "Two exits are named"),
        ("spawns.0.exit", "Exit2", "Did you mean \"Exit 2\"?"),
        ("movement.model", "magic", "one of: social-force"),
        ("metres_per_pixel", "none", "missing"),
    ] {
        assert_says(project.set(key, value).unwrap_err(), &[says]);
    }
}

#[test]
fn faults_in_a_scenario_file_name_their_line() {
    for (from, to, says) in [
        ("count = 12", "cont = 12", &["line 7", "Did you mean `count`?"][..]),
        ("count = 12", "", &["line 5", "`spawns.0.count` is missing"]),
        ("capacity = 5", "capacity = -5", &["line 10", "is -5", "from 0"]),
        ("= 0.1", "= 0,1", &["line 2", "decimal point"]),
        ("= 0.1", "=\u{a0}0.1", &["line 2", "no-break space"]),
        ("version = 1", "version = 2", &["newer Muster"]),
        ("version = 1", "", &["version = 1"]),
        ("index = 2", "colour = \"red\"", &["line 6", "#ff00ff"]),
    ] {
        assert_says(refusal("a.toml", deck().toml().replace(from, to).as_bytes()), says);
    }
}

#[test]
fn faults_in_a_conf_name_their_line() {
    for (from, to, says) in [
        ("v0 = 1.1", "v0 = -1", &["line 19 (`v0`)", "is -1"][..]),
        ("A = 2e3", "A = NaN", &["line 13 (`A`)", "NaN"]),
        ("A = 2e3", "A = 2,000", &["line 13", "2000 or 2.000"]),
        ("m = 75", "m = heavy", &["line 22", "not a number"]),
        ("m = 75", "m 75", &["line 22", "key = value"]),
        ("spawn_count_1", "spawn_count_9", &["`spawn_count_1` is missing"]),
        ("num_exits = 2", "num_exits = 1e9", &["line 4", "whole number"]),
    ] {
        assert_says(refusal("a.conf", CONF.replace(from, to).as_bytes()), says);
    }
}
