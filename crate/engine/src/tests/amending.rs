//! Checkpoints and changed events, in a building with stairs, doors and boats.

use proptest::prelude::*;

use super::drawing::{Drawing, building, with_settings};
use super::generated::{MOVEMENTS, seeded};
use crate::project::Reach;
use crate::replay::Replay;
use crate::{Project, Run};

const TARGETS: [&str; 5] = ["Door 1", "Door 2", "Stair 1", "Exit 1", "Exit 2"];

fn two_floors(settings: &[&str]) -> Project {
    let ground = Drawing::open(16.0, 8.0, 0.1)
        .wall([4.0, 0.0, 4.3, 8.0])
        .door([4.0, 1.0, 4.3, 2.2])
        .door([4.0, 5.0, 4.3, 6.2])
        .zone([5.0, 0.0, 10.0, 8.0], 20)
        .exit([0.0, 3.0, 0.5, 5.0], None)
        .exit([15.5, 0.0, 16.0, 1.2], None);
    let upstairs = Drawing::open(16.0, 8.0, 0.1)
        .zone([5.0, 0.0, 10.0, 8.0], 20)
        .stair([11.0, 5.0, 13.0, 6.2], "to = 0\nlength = 3");
    building(&[ground, upstairs], &[&["duration=40", "stall_time=8"], settings].concat())
}

/// The setting that gives these events, each a time, a target and whether it opens.
fn events_setting(events: &[(u8, &str, bool)]) -> String {
    let table = |&(time, target, opens): &(u8, &str, bool)| {
        let action = if opens { "open" } else { "close" };
        format!("{{ time = {time}, action = '{action}', targets = ['{target}'] }}")
    };
    format!("events=[{}]", events.iter().map(table).collect::<Vec<_>>().join(", "))
}

fn events() -> impl Strategy<Value = String> {
    let event = (0..25_u8, prop::sample::select(&TARGETS[..]), prop::bool::weighted(0.35));
    prop::collection::vec(event, 0..6).prop_map(|events| events_setting(&events))
}

fn people(
    simulation: &crate::simulation::Simulation,
) -> Vec<impl PartialEq + std::fmt::Debug + use<>> {
    let people = simulation.frame().everyone();
    people
        .map(|person| (person.id(), person.location(), person.goal(), person.activity()))
        .collect()
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn after_any_change_of_events_a_replay_is_the_run_that_its_link_gives(
        model in prop::sample::select(&MOVEMENTS[..]),
        choice in prop::sample::select(vec!["nearest", "quickest", "best-response"]),
        schedules in prop::collection::vec((events(), 0.0..45.0, 0.0..45.0), 3),
    ) {
        let base = two_floors(&[&format!("movement.model={model}"), &format!("choice.model={choice}")]);
        let mut replay = Replay::new(Run::new(&base).unwrap(), 4 << 20);
        for (events, furthest, back_to) in schedules {
            let project = with_settings(base.clone(), &[&events]);
            replay.amend(&project);
            replay.seek(furthest, usize::MAX);
            replay.seek(back_to, usize::MAX);
            let mut fresh = Run::new(&project).unwrap().analysed();
            while fresh.end().is_none() && fresh.simulation().steps() < replay.shown().steps() {
                fresh.step();
            }
            prop_assert_eq!(people(replay.shown()), people(fresh.simulation()));
            while fresh.end().is_none() && fresh.time() < replay.run().time() {
                fresh.step();
            }
            prop_assert_eq!(replay.run().summary(), fresh.summary());
            for table in Run::TABLES {
                prop_assert_eq!(replay.run().table(table), fresh.table(table), "{}", table);
            }
        }
    }
}

#[test]
fn a_door_shut_or_opened_keeps_the_run_until_then() {
    let base = two_floors(&["preset=measured", "exits.*.rate=0.5"]);
    let mut replay = Replay::new(Run::new(&base).unwrap(), 64 << 20);
    let all = [(10, "Door 1", false), (15, "Door 2", false), (20, "Door 1", true)];
    for count in 1..=all.len() {
        let project = with_settings(base.clone(), &[&events_setting(&all[..count])]);
        let time = f64::from(all[count - 1].0);
        replay.seek(time - 0.1, usize::MAX);
        replay.amend(&project);
        assert!((replay.run().time() - (time - 0.1)).abs() < 1e-6);
    }
    // Taking the last event back after the run has ended goes back to just before it.
    replay.seek(f64::INFINITY, usize::MAX);
    replay.amend(&with_settings(base, &[&events_setting(&all[..2])]));
    assert!((19.0..20.0).contains(&replay.run().time()), "{}", replay.run().time());
}

#[test]
fn a_change_says_how_far_it_reaches() {
    let base = two_floors(&[]);
    let line = "measures=[{ shape = 'line', from = [1, 0], to = [1, 8] }]";
    let event = events_setting(&[(3, "Door 1", false)]);
    for (settings, reach) in [
        (vec!["target_time=60"], Reach::Verdict),
        (vec![&event], Reach::Events),
        (vec![line], Reach::Measures),
        (vec![line, &event], Reach::Run),
        (vec!["seed=99"], Reach::Run),
    ] {
        assert_eq!(base.reach_of_change_to(&with_settings(base.clone(), &settings)), reach);
    }
}

#[test]
fn a_person_on_a_stair_stays_in_the_frame() {
    let mut run = Run::new(&two_floors(&["preset=measured", "duration=200"])).unwrap();
    let mut most_riding = 0;
    while run.end().is_none() {
        let frame = run.simulation().frame();
        assert_eq!(frame.everyone().count() as u32 + run.record().evacuated(), 40);
        for (person, ..) in frame.on_stairs() {
            let found = frame.person(person.id()).unwrap();
            assert_eq!(
                (found.activity(), found.location().floor),
                (crate::agents::Activity::Riding, 1)
            );
            assert!(found.goal().exit().is_some() && found.free_speed() > 0.0);
        }
        most_riding = most_riding.max(frame.on_stairs().count());
        run.step();
    }
    assert!(most_riding > 3 && run.record().evacuated() == 40);
}
