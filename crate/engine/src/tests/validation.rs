//! Every validation check fails when the model is broken in the way that it is there to find.

use super::drawing::read_example;
use crate::validation::{Bench, CHECKS};

/// Each check's name, and settings that break what it tests. A key without a dot is a constant of
/// the calibrated model.
const BREAKAGES: [(&str, &[&str]); CHECKS.len()] = [
    ("Real crowds, fitted", &["half_speed_density=5"]),
    ("Real crowds, held out", &["half_speed_density=0.7"]),
    ("Bottleneck flow", &["queueing_gap=0", "least_pace=0.4"]),
    ("One-way speed", &["half_speed_density=5"]),
    ("Two-way speed", &["half_speed_density=0.5"]),
    // Pixels of one size for all make the finely drawn doors twice as wide.
    ("Robust door flow", &["metres_per_pixel=0.1"]),
    ("IMO 1", &["reaction=3"]),
    ("RiMEA 1", &["reaction=5"]),
    ("IMO, RiMEA 2", &["people.speed=0.2"]),
    ("IMO, RiMEA 3", &["people.speed=0.2"]),
    ("IMO 4", &["time_gap=0.1", "queueing_gap=0"]),
    ("RiMEA 4", &["least_pace=1", "time_gap=0.05", "standing_gap=0", "queueing_gap=0"]),
    ("IMO, RiMEA 5", &["reaction=5"]),
    ("IMO, RiMEA 6", &["people.radius=0.06"]),
    ("IMO, RiMEA 7", &["spawns.0.mix={}"]),
    ("IMO 8", &["spawns.1.exit=East"]),
    ("RiMEA 8", &["people.response=0"]),
    ("IMO, RiMEA 9", &["exits.2.rate=0.3", "exits.3.rate=0.3"]),
    ("IMO, RiMEA 10", &["spawns.*.exit=none"]),
    ("IMO 11, RiMEA 13", &["stairs.0.width=10", "stairs.0.speed_up=3"]),
    ("RiMEA 11", &["choice.live_routes=false"]),
    ("IMO 12", &["least_pace=1", "time_gap=0.05", "standing_gap=0", "queueing_gap=0"]),
    ("RiMEA 12", &["exits.0.rate=0.5"]),
    ("RiMEA 14", &["stairs.*.length=1000"]),
    ("RiMEA 15", &["choice.live_routes=false", "spreading=0"]),
    ("No lock-up", &["movement.model=social-force", "people.radius=0.3", "duration=150"]),
    ("Taking turns", &["edging=0.05", "squeezing=0"]),
    ("Second route", &["choice.live_routes=false"]),
    ("Waiting crowd", &["standing_gap=0", "queueing_gap=0"]),
    ("Painted exits", &["preset=helbing"]),
    ("Walked stair up", &["profiles.0.speed_up=0.9"]),
    ("Walked stair down", &["profiles.0.speed_down=1.1"]),
    ("Long walked stair", &["stairs.0.tread=0.35"]),
    ("Queue at a walked stair", &["stairs.0.speed_up=10"]),
    ("Stair flow", &["stairs.*.speed_down=1.5"]),
    ("Merging", &["spawns.0.pace=0.05"]),
    ("Escalator", &["stairs.0.escalator_speed=0.65"]),
    ("Lift", &["lifts.0.door_time=1"]),
    ("Wheelchair on a ramp", &["spawns.1.mix={}"]),
    ("Response times", &["people.response=[0, 60]"]),
    ("Assigned speeds", &["people.speed=[0.4, 1.2]"]),
    ("Group", &["spawns.0.group=1"]),
    ("Social influence", &["choice.imitation=0"]),
    ("Affiliation", &["exits.0.familiarity=1"]),
    ("Closing exit", &["exits.0.closes=100"]),
    ("Speed in smoke", &["fire.speed_law=jin"]),
    ("Incapacitation", &["fire.clothed=true"]),
];

fn passes(name: &str, settings: &[&str]) -> bool {
    let is_constant = |setting: &str| {
        let key = format!("movement.anticipation.{}", setting.split('=').next().unwrap());
        crate::scenario::Scenario::declarations().iter().any(|parameter| parameter.key == key)
    };
    let in_full = |&setting: &&str| {
        if is_constant(setting) {
            format!("movement.anticipation.{setting}")
        } else {
            setting.into()
        }
    };
    let check = CHECKS.iter().find(|check| check.test == name).unwrap();
    check.on(&Bench::new(read_example, 1, settings.iter().map(in_full).collect())).unwrap().passes
}

fn assert_all_fail(is_quick: bool) {
    let checks = CHECKS.iter().zip(BREAKAGES).filter(|(check, _)| check.is_quick == is_quick);
    let survives =
        |(check, (name, settings)): (&crate::validation::Check, (&'static str, &[&str]))| {
            assert_eq!(check.test, name);
            passes(name, settings).then_some(name)
        };
    assert_eq!(checks.filter_map(survives).collect::<Vec<_>>(), [] as [&str; 0]);
}

#[test]
fn each_quick_check_fails_on_a_broken_model() {
    assert_all_fail(true);
}

#[test]
#[ignore = "takes minutes"]
fn each_slow_check_fails_on_a_broken_model() {
    assert_all_fail(false);
}

#[test]
fn a_door_that_passes_almost_nobody_fails_imo_4() {
    assert!(!passes("IMO 4", &["exits.0.rate=0.1"]));
}

#[test]
fn a_test_that_imo_and_rimea_share_answers_to_both_names() {
    for name in ["IMO 2", "RiMEA 2", "imo 9", "IMO, RiMEA 9", "NIST 2.1", "iso 2"] {
        assert_eq!(CHECKS.iter().filter(|check| check.is_called(name)).count(), 1, "{name}");
    }
}
