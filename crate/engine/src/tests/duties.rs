//! What crew and wardens do.

use super::drawing::{Drawing, building, counts, finish, start};
use super::journeys::arrivals;
use crate::journeys::Pursuit;
use crate::{End, Run};

const MEASURED: &str = "preset=measured";

/// Eight cabins along a corridor, in one zone of 24 sleepers, with a lobby at the left.
fn cabins() -> Drawing {
    let left = |cabin: u8| 8.0 + 3.2 * f32::from(cabin);
    let deck =
        Drawing::open(34.0, 8.0, 0.1).wall([7.0, 0.0, 34.0, 8.0]).floor([7.0, 4.4, 34.0, 6.0]);
    let deck = deck
        .zone([8.0, 0.2, 11.0, 4.2], 24)
        .with("name = 'Cabins'\nresponse = 1000\njourney = [{ go = [] }]");
    (0..8).fold(deck, |deck, cabin| {
        deck.patch([left(cabin), 0.2, left(cabin) + 3.0, 4.2]).floor([
            left(cabin) + 0.3,
            4.2,
            left(cabin) + 1.1,
            4.4,
        ])
    })
}

fn crew(count: u32, journey: &str) -> String {
    format!("[[spawns]]\nname = 'Crew'\nwithin = 'Lobby'\ncount = {count}\njourney = {journey}")
}

fn with_crew(count: u32, journey: &str) -> Drawing {
    cabins().area([0.0, 0.0, 6.0, 8.0], "Lobby").with(&crew(count, journey))
}

#[test]
fn sweepers_share_the_cabins_and_wake_everyone() {
    let sweep = "[{ sweep = 'Cabins' }, { go = [] }]";
    let times = [with_crew(1, sweep), with_crew(1, sweep).turned(40.0, 0.05), with_crew(4, sweep)]
        .map(|deck| {
            let mut run = start(&deck, &[MEASURED]).analysed();
            let summary = run.finish();
            let swept = summary.sweep.unwrap();
            assert_eq!((summary.end, swept.rooms, swept.searched), (Some(End::Assembled), 8, 8));
            let starts =
                run.analysis().unwrap().agents().iter().map(|agent| agent.unwrap().start_time);
            assert!(f64::from(starts.fold(0.0, f32::max)) <= swept.finished_at.unwrap() + 20.1);
            swept.finished_at.unwrap()
        });
    assert!(times[0] > 8.0 * 10.0 && times[0] < 8.0 * 20.0, "{times:?}");
    assert!((times[1] / times[0] - 1.0).abs() < 0.1 && times[2] < 0.5 * times[0], "{times:?}");
}

#[test]
fn a_cabin_behind_a_shut_door_is_reported_as_not_searched() {
    let deck = cabins().door([30.7, 4.2, 31.5, 4.4]).area([0.0, 0.0, 6.0, 8.0], "Lobby");
    let summary = finish(
        &deck.with(&crew(2, "[{ sweep = [] }, { go = [] }]")),
        &[MEASURED, "doors.0.open=false"],
    );
    let swept = summary.sweep.unwrap();
    assert_eq!((summary.end, swept.searched, swept.finished_at), (Some(End::Stalled), 7, None));
}

#[test]
fn a_sweeper_takes_the_stairs_to_another_deck() {
    let lower = Drawing::open(34.0, 8.0, 0.1)
        .stair([0.0, 1.5, 2.0, 6.5], "to = 1\nfoot = [1, 1.5]\nhead = [1, 6.5]")
        .area([10.0, 0.0, 20.0, 8.0], "Lobby")
        .with(&crew(1, "[{ sweep = 'Cabins' }, { go = [] }]"));
    let summary = Run::new(&building(&[lower, cabins()], &[MEASURED])).unwrap().finish();
    assert_eq!(
        (summary.end, summary.assembled, summary.sweep.unwrap().searched),
        (Some(End::Assembled), 25, 8)
    );
    assert!(summary.time < 300.0);
}

#[test]
fn crew_in_counterflow_walk_to_the_furthest_cabin_and_back() {
    let deck = with_crew(6, "[{ go_to_furthest = 'Cabins' }, { go = 'Lobby' }]");
    let mut run = start(&deck, &[MEASURED, "spawns.0.response=0"]);
    let mut furthest = [0.0_f32; 6];
    while run.end().is_none() {
        run.step();
        for person in run.simulation().frame().standing().filter(|person| person.zone() == 1) {
            let own = &mut furthest[person.id() as usize - 24];
            *own = own.max(person.plan_position().x);
        }
    }
    assert!(furthest.iter().all(|&x| x > 29.0), "{furthest:?}");
    assert_eq!((run.end(), run.summary().assembled), (Some(End::Assembled), 30));
}

/// A corridor with an area and an exit near its left end, and the same at its right.
fn corridor(journey: &str, duty: &str) -> Drawing {
    Drawing::open(40.0, 6.0, 0.1)
        .zone([0.0, 0.0, 4.0, 6.0], 30)
        .with(&format!("response = 5\njourney = {journey}"))
        .area([20.0, 0.0, 26.0, 3.0], "Near")
        .area([32.0, 0.0, 38.0, 6.0], "Far")
        .area([9.0, 2.5, 10.0, 3.5], "Lobby")
        .with("station = false")
        .exit([18.0, 5.5, 20.0, 6.0], None)
        .exit([39.0, 0.0, 40.0, 6.0], None)
        .with(&crew(1, duty))
}

#[test]
fn a_warden_sends_those_who_pass_to_another_area_or_exit_and_goes_last() {
    let summary = finish(
        &corridor("[{ go = [] }]", "[{ go = 'Lobby' }, { direct = 'Far' }, { go = [] }]"),
        &[MEASURED],
    );
    assert_eq!((summary.end, arrivals(&summary)), (Some(End::Assembled), vec![1, 30, 1]));
    let summary = finish(&corridor("[]", "[{ direct = 'Exit 2' }, { leave = [] }]"), &[MEASURED]);
    assert_eq!((summary.end, counts(&summary)), (Some(End::AllOut), vec![1, 30]));
}

#[test]
fn a_leader_takes_a_party_at_a_time_and_fills_one_boat_after_another() {
    let deck = corridor(
        "[{ go = 'Near' }, { wait_for = 'leader' }]",
        "[{ go = 'Near' }, { wait_until = 60 }, { lead = 'Exit 2' }]",
    );
    let mut run = start(&deck, &[MEASURED, "crew.party=10", "exits.1.capacity=20"]);
    let mut waiting = vec![];
    while run.end().is_none() {
        run.step();
        let people = run.simulation().frame().standing().filter(|person| person.zone() == 0);
        waiting.extend(
            (run.time() > 59.0)
                .then(|| people.filter(|person| person.pursuit() == Pursuit::Waiting).count()),
        );
    }
    waiting.dedup();
    assert_eq!(
        (waiting, run.end(), counts(&run.summary())),
        (vec![30, 20, 10, 0], Some(End::AllOut), vec![11, 20])
    );
    assert!(run.record().departures()[0].time > 60.0);
}

#[test]
fn those_whose_leader_is_missing_go_on_alone_with_a_warning() {
    let summary = finish(
        &corridor("[{ go = 'Near' }, { wait_for = 'leader' }]", "[{ leave = [] }]"),
        &[MEASURED],
    );
    assert_eq!(summary.end, Some(End::AllOut));
    assert!(summary.warnings.concat().contains("nobody leads from their area"));
}

#[test]
fn a_large_room_is_searched_from_its_middle_and_not_from_its_door() {
    let hall = Drawing::open(50.0, 8.0, 0.1)
        .zone([7.0, 0.0, 50.0, 8.0], 1)
        .area([0.0, 0.0, 6.0, 8.0], "Lobby");
    let summary = finish(
        &hall.with(&crew(1, "[{ sweep = [] }, { go = [] }]")).exit([49.0, 0.0, 50.0, 1.0], None),
        &[MEASURED],
    );
    assert!(summary.sweep.unwrap().finished_at.unwrap() > 10.0 + 19.0 / 1.8);
}
