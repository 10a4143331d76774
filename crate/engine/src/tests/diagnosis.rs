//! What held the crowd up, and the hand calculation beside it.

use glam::vec2;

use super::drawing::{Drawing, building, example};
use super::walked_stairs::flight;
use crate::replay::Replay;
use crate::{Diagnosis, HandCalculation, Project, Run};

const MEASURED: &str = "preset=measured";

fn diagnosis(project: &Project) -> Diagnosis {
    Run::new(project).unwrap().finish().diagnosis.unwrap()
}

fn by_hand(project: &Project) -> HandCalculation {
    diagnosis(project).hand_calculation.unwrap()
}

/// A hall, two lobbies of 2.5 m and an exit in a row. The three openings between them have these widths.
fn three_in_a_row(widths: [f32; 3], people: u32) -> Drawing {
    let mut drawing = Drawing::open(19.0, 10.0, 0.05).zone([0.0, 0.0, 11.0, 10.0], people);
    drawing = drawing
        .wall([12.0, 0.0, 19.0, 10.0])
        .floor([12.2, 3.0, 14.7, 7.0])
        .floor([14.9, 3.0, 17.4, 7.0]);
    let gap = |x: f32, width: f32| [x, 5.0 - width / 2.0, x + 0.2, 5.0 + width / 2.0];
    drawing.floor(gap(12.0, widths[0])).floor(gap(14.7, widths[1])).exit(gap(17.4, widths[2]), None)
}

#[test]
fn a_planted_doorway_is_named_first_wherever_its_queue_reaches() {
    for (planted, x) in [12.1, 14.8, 17.5].into_iter().enumerate() {
        for (degrees, preset) in
            [(0.0, MEASURED), (33.0, MEASURED), (0.0, "preset=imo"), (0.0, "preset=helbing")]
        {
            let mut widths = [2.0; 3];
            widths[planted] = 1.1;
            let drawing = three_in_a_row(widths, 120);
            let found =
                diagnosis(&drawing.turned(degrees, 0.1).project(&[preset, "people.response=0"]));
            let (worst, wanted) =
                (&found.bottlenecks[0], drawing.turned_point(degrees, vec2(x, 5.0)));
            let case = format!("{planted} at {degrees}° with {preset}: {:?}", found.bottlenecks);
            assert!(
                wanted.as_dvec2().distance(worst.at.into()) < 0.6 && worst.share > 0.6,
                "{case}"
            );
            assert!(
                found.sentences[0]
                    .starts_with(&format!("The worst bottleneck was {} (", worst.name)),
                "{case}"
            );
        }
    }
}

#[test]
fn a_narrow_stair_a_slow_boat_and_a_gap_between_pillars_are_bottlenecks_too() {
    let stair = diagnosis(&flight(1.0, [0, 80], 0.0, &[]));
    let on_stair = |at: [f64; 2]| (4.9..10.5).contains(&(at[1] - 0.9));
    assert!(
        stair.bottlenecks[0].kind == "stair" && on_stair(stair.bottlenecks[0].at),
        "{:?}",
        stair.bottlenecks
    );

    let boat =
        diagnosis(&three_in_a_row([1.2, 2.0, 2.0], 80).project(&[MEASURED, "exits.0.rate=0.8"]));
    assert_eq!(boat.bottlenecks[0].kind, "exit", "{:?}", boat.bottlenecks);

    let hall = Drawing::open(30.0, 10.0, 0.1)
        .zone([0.0, 0.0, 10.0, 10.0], 150)
        .exit([29.5, 0.0, 30.0, 10.0], None);
    let pillars = hall.pillar(vec2(17.0, 0.0), 4.5).pillar(vec2(17.0, 10.0), 4.5);
    let gap = &diagnosis(&pillars.project(&[MEASURED])).bottlenecks[0];
    assert!(glam::DVec2::from(gap.at).distance([17.0, 5.0].into()) < 2.5, "{gap:?}");
}

/// A hall of 100 people, a corridor of 3 m, and a wide exit, in solid.
fn corridor() -> Drawing {
    let solid = Drawing::open(30.0, 12.0, 0.05).wall([0.0, 0.0, 30.0, 12.0]);
    let halls = solid
        .zone([1.0, 1.0, 11.0, 11.0], 100)
        .floor([11.0, 4.5, 24.0, 7.5])
        .floor([24.0, 1.0, 29.0, 11.0]);
    halls.exit([29.0, 3.0, 29.5, 9.0], None)
}

#[test]
fn a_narrowing_that_is_no_doorway_is_named_first_and_counts_by_hand() {
    let neck = |length: f32| {
        corridor().wall([16.0, 4.5, 16.0 + length, 7.5]).floor([16.0, 5.55, 16.0 + length, 6.45])
    };
    let gates = [5.2, 6.35]
        .into_iter()
        .fold(corridor(), |drawing, y| drawing.wall([16.0, y, 17.5, y + 0.45]));
    let staggered = corridor().wall([16.0, 4.5, 16.2, 6.5]).wall([17.0, 5.5, 17.2, 7.5]);
    // Each has its effective width by hand, m.
    for (name, drawing, effective) in [
        ("a neck", neck(2.0), 0.6),
        ("a long neck", neck(5.0), 0.6),
        ("three gates", gates, 1.2),
        ("a pillar", corridor().pillar(vec2(17.0, 6.0), 0.75), 0.9),
        ("staggered walls", staggered, 0.5),
    ] {
        for degrees in [0.0, 33.0] {
            let found = diagnosis(&drawing.turned(degrees, 0.05).project(&[MEASURED]));
            let (worst, wanted) =
                (&found.bottlenecks[0], drawing.turned_point(degrees, vec2(17.5, 6.0)));
            let by_hand = found.hand_calculation.as_ref().unwrap();
            let case = format!("{name} at {degrees}°: {found:?}");
            assert!(
                wanted.as_dvec2().distance(worst.at.into()) < 3.6 && worst.width < Some(2.2),
                "{case}"
            );
            assert!(
                (by_hand.passages[0].time * 1.3 * effective / 100.0 - 1.0).abs() < 0.2
                    && by_hand.time > by_hand.passages[0].time,
                "{case}"
            );
        }
    }
    let hall = by_hand(&example("hall", &[]));
    // Its exits lie beyond doorways of their own width, which get no second line.
    let busy = hall.passages.iter().filter(|line| line.people > 100).map(|line| line.name.as_str());
    assert_eq!(
        Vec::from_iter(busy),
        ["South door", "North door", "Main entrance", "Doorway 4", "Doorway 2"]
    );
    // People go round a desk in a hall on its open side too.
    let desk = Drawing::open(20.0, 10.0, 0.1)
        .zone([0.0, 0.0, 8.0, 2.0], 30)
        .wall([12.0, 0.8, 13.0, 1.8])
        .exit([19.5, 0.0, 20.0, 3.0], None);
    assert!(by_hand(&desk.project(&[MEASURED])).passages.iter().all(|line| line.name == "Exit 1"));
}

#[test]
fn a_stroll_has_no_bottleneck_and_its_time_is_split_as_it_was_spent() {
    let corridor = Drawing::open(21.0, 2.0, 0.1)
        .zone([0.0, 0.5, 1.0, 1.5], 1)
        .exit([20.5, 0.0, 21.0, 2.0], None);
    let found = diagnosis(&corridor.project(&[
        MEASURED,
        "people.speed=1",
        "people.response=12",
        "exits.0.opens=50",
    ]));
    let [pre_movement, walking, queueing, waiting] = found.time_spent.unwrap().parts();
    assert!(
        pre_movement == 12.0
            && (walking - 20.0).abs() < 2.0
            && queueing < 1.0
            && (waiting - 18.0).abs() < 2.5,
        "{found:?}"
    );
    assert!(found.bottlenecks.is_empty() && found.idle_exits.is_empty());
    assert_eq!(found.sentences[0], "No one place held the crowd up.");
    assert_eq!(found.sentences[1], "The walk decides the time, and not the queues.");
    let last = &found.last_people[0];
    assert!((last.time_spent.parts().iter().sum::<f64>() - last.time).abs() < 0.3);
}

#[test]
fn an_exit_that_nobody_is_sent_to_is_idle_and_the_last_person_has_their_way() {
    let drawing =
        three_in_a_row([1.0, 2.0, 2.0], 100).exit([0.0, 4.0, 0.2, 6.0], None).with("name = 'Back'");
    let mut run = Run::new(&drawing.project(&[MEASURED, "spawns.0.exit=Exit 1"])).unwrap();
    let summary = run.finish();
    let found = summary.diagnosis.unwrap();
    assert!(
        matches!(&found.idle_exits[..], [idle] if idle.name == "Back" && idle.count == 0),
        "{found:?}"
    );
    assert!(found.sentences.contains(&"While people queued, Back was never used.".to_owned()));
    let last = &found.last_people[0];
    assert_eq!(
        (last.id, last.way.len(), &*last.goal),
        (run.record().departures().last().unwrap().id, 2, "Exit 1")
    );
    let apart = three_in_a_row([1.0, 2.0, 2.0], 100)
        .zone([13.0, 0.0, 18.0, 2.0], 1)
        .exit([18.0, 0.0, 18.2, 2.0], None);
    assert!(diagnosis(&apart.project(&[MEASURED])).idle_exits.is_empty());
    assert!(diagnosis(&drawing.project(&[MEASURED, "exits.1.closes=0"])).idle_exits.is_empty());
}

#[test]
fn a_run_that_is_cut_short_says_so_and_has_no_simulated_time_to_compare() {
    let found =
        diagnosis(&three_in_a_row([2.0, 0.8, 2.0], 120).project(&[MEASURED, "duration=30"]));
    assert!(found.sentences[0].starts_with("Not everyone got out.") && !found.is_complete);
    assert_eq!(found.hand_calculation.unwrap().simulated_time, None);
}

#[test]
fn a_rewind_and_a_later_event_give_the_diagnosis_of_a_fresh_run() {
    let open = example("hall", &["occupancy=0.3"]);
    let shut =
        example("hall", &["occupancy=0.3", "events=[{ time = 12, targets = ['North door'] }]"]);
    let mut replay = Replay::new(Run::new(&open).unwrap(), 1 << 26);
    replay.seek(f64::INFINITY, usize::MAX);
    assert_eq!(replay.run().summary().diagnosis, Some(diagnosis(&open)));
    replay.amend(&shut);
    replay.seek(f64::INFINITY, usize::MAX);
    assert_eq!(replay.run().summary().diagnosis, Some(diagnosis(&shut)));
}

#[test]
fn by_hand_a_door_and_a_stair_pass_what_the_handbook_says() {
    // 100 people at 1.3 × (1.0 − 0.3) a second take 109.9 s, and the first is out after a walk of under 7 m.
    for degrees in [0.0, 33.0] {
        let door = by_hand(
            &three_in_a_row([1.0, 2.0, 2.0], 100).turned(degrees, 0.05).project(&[MEASURED]),
        );
        assert!(
            (door.passages[0].time - 109.9).abs() < 6.0
                && (door.time - door.passages[0].time - 5.5).abs() < 2.0,
            "{door:?}"
        );
        assert!(door.warning.unwrap().starts_with("The hand calculation is"));
    }
    // Steps of 178 by 279 mm, 1.2 m wide, pass 0.9135 a second, so 100 take 109.5 s.
    let stair = by_hand(&flight(1.2, [0, 100], 0.0, &[]));
    let line = stair.passages.iter().find(|line| line.name == "Stair 1").unwrap();
    assert!((line.flow - 0.9135).abs() < 0.002 && (line.time - 109.5).abs() < 0.3, "{stair:?}");
    assert!((115.0..128.0).contains(&stair.time) && stair.warning.is_none(), "{stair:?}");
}

#[test]
fn by_hand_a_crowd_shares_two_exits_as_the_formula_has_it() {
    // With flows of 1 and 2 a second at 10 and 40 s, 200 people need 96.67 s, and 86.7 take the nearer.
    let [narrow, wide] = [1.0, 2.0].map(|flow: f32| (flow / 1.3 + 0.3) / 2.0);
    let hall =
        Drawing::open(60.0, 120.0, 0.1).wall([0.0, 0.0, 0.2, 120.0]).wall([59.8, 0.0, 60.0, 120.0]);
    let hall = hall.zone([11.1, 50.0, 13.1, 70.0], 200);
    let hall = hall
        .exit([0.0, 60.0 - narrow, 0.2, 60.0 + narrow], None)
        .exit([59.8, 60.0 - wide, 60.0, 60.0 + wide], None);
    let found = by_hand(&hall.project(&[MEASURED, "people.radius=0.1", "duration=1"]));
    let nearer = found.passages.iter().find(|line| line.name == "Exit 1").unwrap();
    assert!((found.time - 96.67).abs() < 4.0 && nearer.people.abs_diff(87) < 6, "{found:?}");
}

#[test]
fn by_hand_a_sparse_crowd_takes_its_latest_start_and_its_walk_and_slow_people_get_a_warning() {
    let corridor = Drawing::open(61.0, 2.0, 0.1)
        .zone([0.0, 0.0, 1.0, 2.0], 2)
        .exit([60.5, 0.0, 61.0, 2.0], None);
    let found = by_hand(&corridor.project(&[MEASURED, "people.response=30", "people.speed=1.2"]));
    assert!((found.time - 80.5).abs() < 1.5 && found.warning.is_none(), "{found:?}");
    assert!(found.explanation.ends_with("Pre-movement and walking decide it."));
    let slow = by_hand(&corridor.project(&[MEASURED, "people.speed=0.5"]));
    assert!(slow.warning.unwrap().starts_with("The simulation is 2.4 times"));
}

#[test]
fn by_hand_a_drill_ends_at_the_stations_and_a_floor_with_only_a_lift_has_no_figure() {
    let drill = three_in_a_row([1.0, 2.0, 2.0], 20).area([12.2, 3.0, 14.7, 7.0], "Station");
    let found = by_hand(&drill.project(&[
        MEASURED,
        "spawns.0.journey=[{ go = 'Station' }, { wait_until = 99 }, { leave = [] }]",
    ]));
    assert!(
        found.explanation.contains("for the assembly") && (22.0..28.0).contains(&found.time),
        "{found:?}"
    );

    let floor = || {
        Drawing::open(10.0, 6.0, 0.1)
            .wall([0.0, 0.0, 2.2, 2.4])
            .car([0.2, 0.2, 2.0, 2.2])
            .floor([0.5, 2.2, 1.6, 2.4])
    };
    let floors = [floor().exit([9.5, 0.0, 10.0, 6.0], None), floor().zone([4.0, 0.0, 9.0, 6.0], 3)];
    let lift = "lifts=[{ colour = '#8228e6', floors = [0, 1], for_everyone = true }]";
    let found = diagnosis(&building(&floors, &[MEASURED, lift]));
    assert!(
        found.is_complete
            && found.hand_calculation.is_none()
            && found.time_spent.unwrap().waiting > 5.0,
        "{found:?}"
    );
}
