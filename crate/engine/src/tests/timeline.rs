//! Exits, doors and stairs that close and open.

use super::drawing::{Drawing, building, counts, finish};
use super::generated::MOVEMENTS;
use super::invariants::assert_nobody_enters_a_wall;
use crate::{End, Run};

fn hall(people: u32) -> Drawing {
    Drawing::open(30.0, 8.0, 0.1)
        .zone([4.0, 0.0, 10.0, 8.0], people)
        .exit([0.0, 0.0, 0.5, 2.0], None)
        .exit([29.5, 6.0, 30.0, 8.0], None)
}

#[test]
fn twenty_people_at_half_a_person_a_second_need_38_seconds() {
    let time = |opens| finish(&hall(20), &["exits.0.rate=0.5", "spawns.0.exit=Exit 1", opens]).time;
    assert!((38.0..46.0).contains(&time("exits.0.opens=0")));
    assert!((time("exits.0.opens=200") - 238.0).abs() < 0.5);
}

#[test]
fn a_closed_exit_or_a_lost_side_sends_people_elsewhere() {
    for setting in [
        "exits.0.closes=1",
        "events=[{ time = 1, side = \"top\" }]",
        "events=[{ time = 1, targets = [\"Exit 1\"] }]",
    ] {
        let summary = finish(&hall(20), &[setting]);
        assert_eq!(
            (counts(&summary), summary.exits[0].closed_at),
            (vec![0, 20], Some(1.0)),
            "{setting}"
        );
    }
}

#[test]
fn people_wait_for_an_exit_that_will_open_again() {
    let events = "events=[{ time = 1, targets = [\"Exit 1\", \"Exit 2\"] }, { time = 100, action = \"open\", targets = [\"Exit 1\"] }]";
    let summary = finish(&hall(10), &[events]);
    assert!(
        summary.end == Some(End::AllOut) && (100.0..130.0).contains(&summary.time),
        "{summary:?}"
    );
}

#[test]
fn a_door_that_shuts_on_a_crowd_turns_it_back_in_every_model() {
    let hall = hall(50).wall([2.5, 0.0, 3.0, 8.0]).door([2.5, 3.0, 3.0, 4.5]);
    for model in MOVEMENTS {
        let time = if model == "potential" { 1 } else { 5 };
        let project = hall.project(&[
            format!("movement.model={model}"),
            format!("events=[{{ time = {time}, targets = [\"Door 1\"] }}]"),
        ]);
        let mut run = Run::new(&project).unwrap();
        while run.time() < time.into() {
            run.step();
        }
        let crowd = run.simulation().crowd();
        let (behind, within) = (
            crowd.occupied().filter(|&slot| crowd.x[slot] > 3.0).count(),
            crowd.occupied().any(|slot| (2.5..3.0).contains(&crowd.x[slot])),
        );
        assert_nobody_enters_a_wall(&project, &mut run);
        assert!(!within && (1..50).contains(&behind), "{model}");
        assert_eq!(counts(&run.summary()), [50 - behind as u32, behind as u32], "{model}");
    }
    assert_eq!(counts(&finish(&hall, &["doors.0.open=false"])), [0, 50]);
}

#[test]
fn blocking_the_only_stair_ends_the_run_with_those_cut_off() {
    let upstairs = Drawing::open(30.0, 8.0, 0.1)
        .zone([0.0, 0.0, 10.0, 8.0], 60)
        .stair([11.0, 3.0, 13.0, 4.2], "to = 0");
    let mut run = Run::new(&building(
        &[hall(0), upstairs],
        &["events=[{ time = 15, targets = [\"Stair 1\"] }]"],
    ))
    .unwrap();
    let summary = run.finish();
    assert!(
        summary.end == Some(End::Stalled)
            && summary.time < 50.0
            && (5..55).contains(&summary.evacuated),
        "{summary:?}"
    );
    assert_eq!(
        (summary.left_behind[0].reason, summary.left_behind[0].count),
        ("cut-off", summary.inside)
    );
    assert_eq!(run.simulation().frame().head_counts(), [0, summary.inside]);
}

#[test]
fn an_event_follows_a_renamed_exit_and_names_a_misspelt_one() {
    let mut project =
        hall(1).project(&["events=[{ time = 1, targets = [\"Exit 1\"] }]", "exits.0.name=West"]);
    assert_eq!(project.scenario().events[0].targets, ["West"]);
    assert!(
        project
            .set("events.0.targets", "[\"Wets\"]")
            .unwrap_err()
            .to_string()
            .contains("Did you mean \"West\"")
    );
}

#[test]
fn a_door_that_shuts_elsewhere_slows_nobody() {
    let hall = hall(5).wall([20.0, 0.0, 20.5, 4.0]).door([20.0, 1.0, 20.5, 2.0]);
    let speeds_after = |events: &str| {
        let mut run = Run::new(&hall.project(&["preset=measured", events])).unwrap();
        // Shutting a door wakes steady walkers a step early. By now all have looked round in both runs.
        while run.time() < 1.64 {
            run.step();
        }
        let crowd = run.simulation().crowd();
        crowd.occupied().map(|slot| crowd.velocity(slot).length()).sum::<f32>()
    };
    let (shut, open) =
        (speeds_after("events=[{ time = 1.5, targets = ['Door 1'] }]"), speeds_after("events=[]"));
    assert!(open > 4.0 && (shut - open).abs() < 0.01, "{shut} against {open}");
}
