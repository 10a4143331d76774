//! Going to areas, and waiting there.

use glam::{Vec2, vec2};

use super::drawing::{Drawing, building, counts, finish, run_until, start, with_settings};
use crate::journeys::Pursuit;
use crate::record::HeatKind;
use crate::study::{Runner, Study, StudyFindings, Variant};
use crate::{End, Project, Run, Summary};

const MEASURED: &str = "preset=measured";

/// A hall, a room of 100 m² behind a door, and a boat beyond another.
fn station_behind_a_door() -> Drawing {
    Drawing::open(32.4, 10.0, 0.1)
        .zone([0.0, 0.0, 14.0, 10.0], 230)
        .with("journey = [{ go = 'Station' }, { wait_until = 900 }, { leave = ['Boat'] }]")
        .area([16.2, 0.0, 26.2, 10.0], "Station")
        .wall([16.0, 0.0, 16.2, 4.0])
        .wall([16.0, 6.0, 16.2, 10.0])
        .wall([26.2, 0.0, 26.4, 1.0])
        .wall([26.2, 3.0, 26.4, 10.0])
        .exit([31.4, 4.0, 32.4, 6.0], Some(230))
        .with("name = 'Boat'")
}

/// Two areas of 16 m², the near one first, and an exit.
fn two_areas(people: u32, journey: &str) -> Drawing {
    Drawing::open(30.0, 10.0, 0.1)
        .zone([0.0, 0.0, 6.0, 10.0], people)
        .with(&format!("journey = {journey}"))
        .area([10.0, 0.0, 14.0, 4.0], "Near")
        .area([20.0, 6.0, 24.0, 10.0], "Far")
        .exit([29.0, 0.0, 30.0, 3.0], None)
}

pub fn arrivals(summary: &Summary) -> Vec<u32> {
    summary.areas.iter().map(|area| area.count).collect()
}

fn positions(run: &Run) -> Vec<Vec2> {
    let mut people: Vec<_> =
        run.simulation().frame().standing().map(|own| (own.id(), own.plan_position())).collect();
    people.sort_by_key(|own| own.0);
    people.into_iter().map(|own| own.1).collect()
}

#[test]
fn a_full_station_holds_its_people_calmly_for_ten_minutes() {
    let open_deck = Drawing::open(34.0, 20.0, 0.1)
        .zone([0.0, 0.0, 10.0, 20.0], 230)
        .with("journey = [{ go = 'Station' }, { wait_until = 900 }, { leave = [] }]")
        .exit([33.0, 8.0, 34.0, 12.0], Some(230))
        .with("[[areas]]\nname = 'Station'\npolygon = [[15, 5], [25, 5], [25, 15], [15, 15]]");
    let plain = station_behind_a_door();
    for (drawing, preset) in
        [(plain.turned(33.0, 0.08), MEASURED), (plain, "preset=imo"), (open_deck, MEASURED)]
    {
        let mut run = start(&drawing, &[preset, "people.response=0"]).analysed();
        run_until(&mut run, 300.0);
        let settled = positions(&run);
        let (router, geometry) = (run.simulation().router(), run.simulation().site().geometry());
        assert!((router.areas()[0].size(geometry) - 100.0).abs() < 1.0);
        assert_eq!(
            settled.iter().filter(|&&own| router.areas()[0].contains(geometry, own)).count(),
            230,
            "{preset}"
        );
        let within_a_metre =
            |centre: &Vec2| settled.iter().filter(|own| own.distance(*centre) < 1.0).count();
        let grid: Vec<Vec2> =
            geometry.grid.indices().map(|index| geometry.grid.centre(index)).collect();
        let densest = grid.iter().map(within_a_metre).max().unwrap() as f32 / std::f32::consts::PI;
        assert!(densest <= 4.2, "{preset}: {densest}");
        let crowded = run.analysis().unwrap().heat_map(HeatKind::Crowding);

        run_until(&mut run, 899.0);
        assert_eq!(positions(&run), settled, "{preset}");
        assert_eq!(run.analysis().unwrap().heat_map(HeatKind::Crowding), crowded);
        let summary = run.finish();
        assert_eq!(
            (summary.end, summary.assembled, summary.evacuated),
            (Some(End::AllOut), 230, 230)
        );
        assert!(
            summary.assembly_time.unwrap() < 280.0 && run.record().departures()[0].time > 900.0
        );
    }
}

#[test]
fn people_spread_over_a_station_and_leave_its_doors_clear() {
    let mut run = start(&station_behind_a_door(), &[MEASURED, "spawns.0.count=80"]);
    run_until(&mut run, 120.0);
    let people = positions(&run);
    for door in [vec2(16.1, 5.0), vec2(26.3, 2.0)] {
        assert!(people.iter().all(|own| own.distance(door) > 1.3));
    }
    for (at, own) in people.iter().enumerate() {
        assert!(people[..at].iter().all(|other| other.distance(*own) > 0.7), "{own}");
    }
}

#[test]
fn a_station_does_not_slow_the_door_before_it() {
    let assembling =
        finish(&station_behind_a_door(), &[MEASURED, "spawns.0.journey=[{ go = 'Station' }]"]);
    let passing = finish(
        &station_behind_a_door(),
        &[MEASURED, "spawns.0.journey=[{ go = 'Station' }, { leave = [] }]"],
    );
    let ratio = assembling.assembly_time.unwrap() / passing.assembly_time.unwrap();
    assert!((0.95..1.3).contains(&ratio), "{ratio}");
}

#[test]
fn a_journey_that_ends_at_an_area_ends_assembled_and_needs_no_exit() {
    let hall = Drawing::open(20.0, 6.0, 0.1)
        .zone([0.0, 0.0, 4.0, 6.0], 20)
        .with("journey = [{ go = [] }]")
        .area([14.0, 0.0, 20.0, 6.0], "A");
    let summary = finish(&hall, &[MEASURED, "target_time=30"]);
    assert_eq!(
        (summary.end, summary.assembled, summary.inside, summary.within_target),
        (Some(End::Assembled), 20, 20, Some(true))
    );
    assert_eq!(
        (summary.assembly_time, summary.left_behind, summary.warnings),
        (Some(summary.time), vec![], vec![])
    );
    assert!(summary.time > 13.0 / 1.8);
}

#[test]
fn a_study_takes_the_assembly_time_of_a_run_that_ends_assembled() {
    let project = two_areas(20, "[{ go = 'Far' }, { wait_until = 200 }]")
        .project(&["preset=imo", "people.response=0"]);
    let summary = Run::new(&project).unwrap().finish();
    let variant = Variant { name: "A".into(), project, against: None };
    let runner = Runner::new(Study::new("Drill".into(), vec![variant], vec![], vec![1]).unwrap());
    let outcomes = [runner.run(0).unwrap()];
    assert_eq!(
        (summary.time, outcomes[0].end, Some(outcomes[0].time)),
        (200.0, End::Assembled, summary.assembly_time)
    );
    let report = StudyFindings::new(runner.study(), &outcomes)
        .report(&runner, "", &Default::default())
        .unwrap();
    for words in [
        "Everyone was assembled in",
        "Arrivals in each area",
        "go to Far, then wait until 200 s",
        "IMO assessment",
    ] {
        assert!(report.contains(words), "{words}");
    }
    assert!(!report.contains("Not met"));
}

#[test]
fn each_kind_of_wait_ends_at_its_time_and_is_no_stall() {
    for (wait, signals, expected) in [
        ("wait = 100", "[]", None),
        ("wait_until = 150", "[]", Some(150.0)),
        ("wait_for = 'Go'", "[{ name = 'Go', time = 170 }]", Some(170.0)),
        ("wait_for = 'Go'", "[{ name = 'Go', time = 170, after_assembly = 100 }]", None),
    ] {
        let hall = two_areas(1, "[]");
        let journey =
            format!("spawns.0.journey=[{{ go = 'Far' }}, {{ {wait} }}, {{ leave = [] }}]");
        let mut run =
            start(&hall, &[MEASURED, "stall_time=10", &format!("signals={signals}"), &journey]);
        while run.simulation().frame().standing().all(|person| person.pursuit() != Pursuit::Leaving)
        {
            assert_eq!(run.end(), None, "{wait}");
            run.step();
        }
        let due = expected.unwrap_or(run.summary().assembly_time.unwrap() + 100.0);
        assert!((run.time() - due).abs() < 0.25, "{wait}: {} for {due}", run.time());
        assert_eq!(run.finish().end, Some(End::AllOut));
    }
}

#[test]
fn a_group_goes_on_when_its_last_has_come() {
    let hall = two_areas(12, "[{ go = ['Near', 'Far'] }, { wait_for = 'group' }, { leave = [] }]");
    let mut run = start(&hall, &[MEASURED, "spawns.0.group=12"]);
    while run.simulation().frame().standing().all(|person| person.pursuit() != Pursuit::Leaving) {
        run.step();
    }
    assert_eq!(arrivals(&run.summary()), [12, 0]);
    assert_eq!(run.finish().end, Some(End::AllOut));
}

#[test]
fn people_take_their_own_area_or_the_nearest() {
    for (go, expected) in [("[]", [20, 0]), ("'Far'", [0, 20]), ("['Far', 'Near']", [20, 0])] {
        assert_eq!(
            arrivals(&finish(&two_areas(20, &format!("[{{ go = {go} }}]")), &[MEASURED])),
            expected,
            "{go}"
        );
    }
}

#[test]
fn a_full_station_sends_people_on() {
    let summary = finish(&two_areas(40, "[{ go = 'Near' }]"), &[MEASURED, "areas.0.capacity=15"]);
    assert_eq!((summary.end, arrivals(&summary)), (Some(End::Assembled), vec![15, 25]));
    assert!(
        summary.warnings.concat().contains("About 40 people make for \"Near\", which holds 15")
    );
}

#[test]
fn those_whom_no_area_takes_are_left_behind_and_there_is_no_assembly_time() {
    let summary = finish(&two_areas(40, "[{ go = [] }]"), &[MEASURED, "areas.*.capacity=15"]);
    assert_eq!(
        (summary.end, summary.assembled, summary.assembly_time),
        (Some(End::Stalled), 30, None)
    );
    assert_eq!(
        summary.left_behind.iter().map(|group| (group.reason, group.count)).collect::<Vec<_>>(),
        [("area-full", 10)]
    );
}

#[test]
fn an_area_never_holds_more_than_its_capacity_as_people_pass_through() {
    let hall = two_areas(30, "[{ go = 'Near' }, { wait = 10 }, { leave = [] }]");
    let mut run = start(&hall, &[MEASURED, "areas.0.capacity=5", "areas.*.station=false"]);
    while run.end().is_none() {
        run.step();
        assert!(run.simulation().attendance()[0] <= 5);
    }
    let summary = run.summary();
    assert_eq!(
        (summary.end, summary.assembled, arrivals(&summary)),
        (Some(End::AllOut), 0, vec![30, 0])
    );
    assert!(summary.time > 60.0);
}

#[test]
fn nobody_takes_an_exit_on_the_way_to_their_area_or_another_than_their_own() {
    let corridor = Drawing::open(30.0, 3.0, 0.1)
        .zone([0.0, 0.0, 4.0, 3.0], 10)
        .with("journey = [{ go = 'A' }, { leave = ['Exit 2'] }]")
        .exit([8.0, 0.0, 9.0, 3.0], None)
        .area([12.0, 0.0, 15.0, 3.0], "A")
        .exit([29.0, 0.0, 30.0, 3.0], None);
    let summary = finish(&corridor, &[MEASURED]);
    assert_eq!((summary.assembled, counts(&summary)), (10, vec![0, 10]));
}

#[test]
fn a_hazard_drives_people_to_another_station_and_the_assembly_ends_later() {
    let hall = two_areas(20, "[{ go = 'Near' }, { wait_until = 200 }]");
    let summary = finish(
        &hall,
        &[MEASURED, "dangers=[{ at = [12, 9], start = 60, radius = 1, growth = 0, notice = 2 }]"],
    );
    assert_eq!((summary.end, summary.areas[1].present), (Some(End::Assembled), 20));
    assert!(summary.assembly_time.unwrap() > 65.0);
}

#[test]
fn a_shut_door_sends_people_to_another_station_or_leaves_them_cut_off() {
    let hall = two_areas(10, "[{ go = 'Far' }]").door([17.0, 0.0, 17.2, 10.0]);
    let summary = finish(&hall, &[MEASURED, "doors.0.open=false"]);
    assert_eq!((summary.end, arrivals(&summary)), (Some(End::Assembled), vec![10, 0]));
    assert!(summary.warnings.concat().contains("no way to its area"));
    let summary = finish(&hall, &[MEASURED, "doors.0.open=false", "areas.0.station=false"]);
    assert_eq!(
        (summary.end, summary.assembly_time, summary.left_behind[0].reason),
        (Some(End::Stalled), None, "cut-off")
    );
}

#[test]
fn people_reach_a_station_by_stairs_of_either_kind_and_go_back_to_an_exit() {
    for stair in ["to = 1\nfoot = [8, 3]\nhead = [13, 3]", "to = 1"] {
        let lower = Drawing::open(24.0, 6.0, 0.1)
            .zone([1.0, 0.0, 6.0, 6.0], 30)
            .with("journey = [{ go = 'A' }, { wait = 20 }, { leave = [] }]")
            .exit([0.0, 0.0, 0.5, 2.0], None)
            .stair([8.0, 2.0, 13.0, 4.0], stair);
        let upper = Drawing::open(24.0, 6.0, 0.1).area([17.0, 0.0, 24.0, 6.0], "A");
        let summary = Run::new(&building(&[lower, upper], &[MEASURED, "stairs.0.two_way=true"]))
            .unwrap()
            .finish();
        assert_eq!((summary.end, summary.assembled), (Some(End::AllOut), 30), "{stair}");
    }
}

#[test]
fn helpers_bring_those_who_need_them_to_the_station() {
    let hall = two_areas(8, "[{ go = 'Far' }]");
    let profiles =
        "profiles=[{ name = 'patient', helpers = 1 }, { name = 'nurse', assists = true }]";
    let summary =
        finish(&hall, &[MEASURED, profiles, "spawns.0.mix={ patient = 0.5, nurse = 0.25 }"]);
    assert_eq!(
        (summary.end, summary.assembled, summary.awaiting_rescue),
        (Some(End::Assembled), 8, 0)
    );
}

#[test]
fn a_journey_survives_a_link_and_a_renaming() {
    let project = two_areas(
        20,
        "[{ go = 'Near' }, { wait = [5, 9] }, { go = 'Far' }, { leave = ['Exit 1'] }]",
    )
    .with("[[areas]]\nname = 'Post'\npolygon = [[0, 0], [3, 0], [0, 3]]")
    .with("[[spawns]]\nwithin = 'Post'\ncount = 2\njourney = [{ sweep = [] }]\n[ship]\nheel = 5")
    .project(&[MEASURED]);
    let hash = |project: &Project| Run::new(project).unwrap().finish().state_hash;
    let linked = Project::from_link(&project.to_link("https://example.org/").unwrap()).unwrap();
    let renamed =
        with_settings(project.clone(), &["areas.0.name=A", "areas.2.name=B", "exits.0.name=C"]);
    assert_eq!([hash(&linked), hash(&renamed)], [hash(&project), hash(&project)]);
}

#[test]
fn a_journey_that_cannot_be_followed_is_refused_with_its_cause() {
    for (key, value, says) in [
        ("spawns.0.journey", "[{ go = 'Neer' }]", "Did you mean \"Near\""),
        ("spawns.0.journey", "[{ go = 'Near', wait = 5 }]", "exactly one of"),
        ("spawns.0.journey", "[{ leave = [] }, { wait = 5 }]", "must be the last"),
        ("spawns.0.journey", "[{ wait = -5 }]", "cannot be followed"),
        ("spawns.0.journey", "[{ wait_for = 'Bell' }]", "no signal has that name"),
        ("spawns.0.journey", "[{ wait_for = 'leader' }, { go = [] }]", "Only `leave` may"),
        ("signals", "[{ name = 'Bell' }]", "never given"),
        ("areas.0.polygon", "[[0, 0], [1, 1], [1, 0]]", "cannot have an `index`"),
        ("ship.curves.deck_across", "[[10, 1], [5, 1]]", "rising degrees"),
    ] {
        let error = two_areas(5, "[{ go = [] }]")
            .project(&[MEASURED])
            .set(key, value)
            .unwrap_err()
            .to_string();
        assert!(error.contains(says), "{error}");
    }
    let refusal = |drawing: Drawing, setting: &str| {
        Run::new(&drawing.project(&[setting])).unwrap_err().to_string()
    };
    let hall = || two_areas(5, "[{ go = 'Far' }]");
    assert!(refusal(hall(), "movement.model=grid").contains("cannot follow a journey"));
    assert!(
        refusal(hall().wall([17.0, 0.0, 17.2, 10.0]), MEASURED).contains("no route to \"Far\"")
    );
    assert!(
        refusal(hall().with("[[areas]]\npolygon = [[50, 0], [60, 0], [60, 5]]"), MEASURED)
            .contains("no floor within")
    );
    let beyond = two_areas(5, "[{ go = 'Near' }, { leave = [] }]").wall([17.0, 0.0, 17.2, 10.0]);
    let summary = finish(&beyond, &[MEASURED]);
    assert!(summary.warnings.concat().contains("cannot be reached from there"));
    assert_eq!((summary.end, summary.left_behind[0].reason), (Some(End::Stalled), "cut-off"));
}

#[test]
fn a_journey_that_ends_in_a_refuge_is_no_evacuation() {
    let summary = finish(
        &two_areas(5, "[{ go = 'Near' }]"),
        &[MEASURED, "areas.0.refuge=true", "target_time=100"],
    );
    assert_eq!(
        (summary.end, summary.awaiting_rescue, summary.within_target),
        (Some(End::AwaitingRescue), 5, Some(false))
    );
}

#[test]
fn a_gap_between_arrivals_neither_ends_the_run_nor_gives_the_signal() {
    let arrivals = [
        "spawns.0.rate=0.1",
        "spawns.0.burst=10",
        "spawns.0.random_arrivals=false",
        "spawns.0.until=250",
    ];
    let signal = "signals=[{ name = 'Go', after_assembly = 0 }]";
    for journey in ["[{ go = 'Far' }]", "[{ go = 'Far' }, { wait_for = 'Go' }, { leave = [] }]"] {
        let journey = format!("spawns.0.journey={journey}");
        let summary =
            finish(&two_areas(1, "[]"), &[&arrivals[..], &[MEASURED, signal, &journey]].concat());
        assert!(
            summary.end.unwrap().is_complete() && summary.assembly_time > Some(200.0),
            "{summary:?}"
        );
        assert!(
            summary.signals[0].given_at.is_none_or(|given| Some(given) >= summary.assembly_time)
        );
    }
}

#[test]
fn a_closed_exit_on_the_way_and_a_polygon_past_a_wall_are_warned_of() {
    let house = |left: f32| {
        Drawing::open(20.0, 8.0, 0.1)
            .zone([0.0, 0.0, 6.0, 8.0], 5)
            .with("journey = [{ go = [] }]")
            .wall([10.0, 0.0, 10.2, 8.0])
            .exit([10.0, 1.0, 10.2, 2.2], None)
            .with(&format!("[[areas]]\npolygon = [[{left}, 0], [20, 0], [20, 5], [{left}, 5]]"))
    };
    let warnings =
        |left: f32, setting: &str| start(&house(left), &[MEASURED, setting]).warnings().concat();
    assert_eq!(warnings(10.1, "seed=1"), "");
    assert!(warnings(10.1, "exits.0.closes=5").contains("leads over \"Exit 1\""));
    assert!(warnings(9.4, "seed=1").contains("reaches past a wall"));
}

#[test]
fn people_close_up_when_more_come_than_were_expected_and_then_stand_still() {
    let hall = station_behind_a_door()
        .with("[[areas]]\nname = 'Other'\npolygon = [[0, 0], [14, 0], [14, 10], [0, 10]]");
    let sent_on = ["preset=measured", "spawns.0.journey.0.go=Other", "areas.1.capacity=10"];
    let mut run = start(&hall, &sent_on);
    run_until(&mut run, 240.0);
    let settled = positions(&run);
    assert_eq!(run.simulation().attendance(), [220, 10]);
    for (at, own) in settled.iter().enumerate() {
        assert!(settled[..at].iter().all(|other| other.distance(*own) > 0.36), "{own}");
    }
    run_until(&mut run, 300.0);
    assert_eq!(positions(&run), settled);
}
