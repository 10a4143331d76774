//! What smoke, gases and heat do to people, and the time available against the time required.

use proptest::prelude::*;

use super::drawing::{Drawing, building, counts, example, finish, start, with_settings};
use super::generated::{MOVEMENTS, crowded_case, seeded};
use super::invariants::assert_nobody_enters_a_wall;
use crate::fire::{Conditions, Quantity};
use crate::replay::Replay;
use crate::scenario::{Fire, SpeedLaw};
use crate::study::{Runner, Study, StudyFindings, Variant};
use crate::{End, FireVerdict, Project, Run};

const MEASURED: &str = "preset=measured";

/// One person has 20 m to walk.
fn corridor() -> Drawing {
    Drawing::open(21.5, 2.0, 0.1).zone([0.9, 0.9, 1.1, 1.1], 1).exit([21.0, 0.0, 21.5, 2.0], None)
}

/// The exit on the left is the nearer for all.
fn two_exits() -> Drawing {
    Drawing::open(30.0, 4.0, 0.1)
        .zone([10.0, 0.5, 13.0, 3.5], 12)
        .exit([0.0, 1.0, 0.5, 3.0], None)
        .exit([29.5, 1.0, 30.0, 3.0], None)
}

fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found / expected - 1.0).abs() <= share, "{found} for {expected}");
}

#[test]
fn the_laws_give_their_published_values() {
    let speed = |speed_law, extinction| {
        f64::from(Fire { speed_law, ..Fire::default() }.pace(extinction, 1.25) * 1.25)
    };
    for (law, extinction, expected) in [
        (SpeedLaw::FdsEvac, 3.0, 1.25 * 0.75779),
        (SpeedLaw::FdsEvac, 20.0, 0.125),
        (SpeedLaw::Fridolf, 0.5, 1.25),
        (SpeedLaw::Fridolf, 7.5, 0.3207),
        (SpeedLaw::FrantzichNilsson, 4.0, 0.478),
        (SpeedLaw::Purser, 1.0, 0.6423),
        (SpeedLaw::Jin, 1.0, 0.625),
        (SpeedLaw::JinIrritant, 0.5, 0.375),
    ] {
        assert_near(speed(law, extinction), expected, 1e-3);
    }
    use Quantity::*;
    let seconds = |clothed, levels: &[(Quantity, f32)]| {
        let mut air = Conditions::CLEAN;
        levels.iter().for_each(|&(quantity, value)| air.worsen(quantity, value));
        1.0 / f64::from(Fire { clothed, ..Fire::default() }.dose_rates(air).iter().sum::<f32>())
    };
    assert_near(seconds(false, &[(Co, 5000.0), (Co2, 2.0), (O2, 18.0)]), 208.7, 1e-3);
    assert_near(seconds(false, &[(Co, 1000.0), (Co2, 2.0), (O2, 15.0), (Hcn, 100.0)]), 479.8, 1e-3);
    assert_near(seconds(false, &[(Temperature, 150.0)]), 119.8, 1e-3);
    assert_near(seconds(true, &[(Temperature, 150.0)]), 343.0, 1e-3);
    assert_eq!(seconds(false, &[(Temperature, 29.0), (Radiation, 2.4)]), f64::INFINITY);
}

#[test]
fn smoke_slows_people_in_every_model_and_however_the_plan_is_turned() {
    for model in MOVEMENTS {
        let time = |drawing: &Drawing, smoke: &str| {
            let summary = finish(
                drawing,
                &[
                    &format!("movement.model={model}"),
                    "people.speed=1.25",
                    "people.radius=0.2",
                    // The swarm would otherwise search for an exit that the smoke hides.
                    "spawns.0.exit=Exit 1",
                    smoke,
                ],
            );
            assert_eq!(summary.end, Some(End::AllOut), "{model}, {smoke}");
            summary.time
        };
        for drawing in [corridor(), corridor().turned(35.0, 0.1)] {
            let ratio = time(&drawing, "smoke=[{ extinction = 7.5 }]") / time(&drawing, "smoke=[]");
            let is_rough = ["grid", "potential", "swarm"].contains(&model);
            assert!(
                (ratio * 0.39448 - 1.0).abs() < if is_rough { 0.35 } else { 0.04 },
                "{model}: {ratio}"
            );
        }
    }
}

#[test]
fn a_polygon_a_colour_and_a_room_hold_smoke_alike_and_survive_a_bundle() {
    let drawing = Drawing::open(21.5, 4.0, 0.1)
        .wall([6.0, 0.0, 6.2, 1.5])
        .wall([6.0, 2.5, 6.2, 4.0])
        .wall([16.0, 0.0, 16.2, 1.5])
        .wall([16.0, 2.5, 16.2, 4.0]);
    let drawing = drawing
        .zone([0.9, 1.9, 1.1, 2.1], 1)
        .exit([21.0, 0.0, 21.5, 4.0], None)
        .zone([6.2, 0.0, 16.0, 4.0], 0);
    let clear = finish(&drawing, &[MEASURED, "people.speed=1"]).time;
    for place in
        ["polygon = [[6.1, 0], [16.1, 0], [16.1, 4], [6.1, 4]]", "index = 4", "room = [9, 1]"]
    {
        // Without its zone, the colour marks nothing but the smoke.
        let smoke = format!("smoke=[{{ {place}, extinction = 7.5 }}]");
        let project = drawing.project(&[
            MEASURED,
            "spawns=[{ index = 2, count = 1 }]",
            "people.speed=1",
            &smoke,
        ]);
        let summary = Run::new(&project).unwrap().finish();
        assert_near(summary.time - clear, 10.0 / 0.39448 - 10.0, 0.1);
        let copy = Project::from_link(&project.to_link("").unwrap()).unwrap();
        assert_eq!(Run::new(&copy).unwrap().finish().state_hash, summary.state_hash, "{place}");
        let (files, toml) = project.export("plan").unwrap();
        let copy = Project::open("a.toml", toml.as_bytes(), |_| Ok(files[0].1.clone())).unwrap();
        assert_eq!(Run::new(&copy).unwrap().finish().state_hash, summary.state_hash, "{place}");
    }
}

#[test]
fn smoke_that_is_nowhere_or_makes_no_sense_is_refused() {
    for (smoke, words) in [
        ("polygon = [[50, 0], [60, 0], [60, 5]], co = 1", "lies on no floor"),
        ("index = 9, co = 1", "lies on no floor"),
        ("room = [3, 9], co = 1", "lies on no floor"),
        ("floor = 1, co = 1", "floors count from 0 to 0"),
        ("index = 1, room = [3, 1], co = 1", "only one of"),
        ("extinction = [0, 2]", "[seconds, value]"),
        ("extinction = [[9, 1], [3, 2]]", "the earliest first"),
        ("o2 = 210", "from 0 to 100 %"),
    ] {
        let mut project = corridor().project(&[MEASURED]);
        let error = project
            .set("smoke", &format!("[{{ {smoke} }}]"))
            .and_then(|()| Run::new(&project))
            .unwrap_err();
        assert!(error.to_string().contains(words), "{smoke}: {error}");
    }
}

#[test]
fn people_avoid_smoke_and_turn_back_from_it() {
    let smoke = |level: &str| {
        format!("smoke=[{{ polygon = [[0, 0], [6, 0], [6, 4], [0, 4]], extinction = {level} }}]")
    };
    for preset in [MEASURED, "preset=helbing"] {
        for choice in
            ["choice.model=nearest", "choice.model=quickest", "choice.model=best-response"]
        {
            let taken = |more: &[&str]| {
                counts(&finish(
                    &two_exits(),
                    &[&[preset, choice, "people.radius=0.2"], more].concat(),
                ))
            };
            assert_eq!(taken(&[&smoke("2")]), [0, 12], "{preset}, {choice}");
            assert_eq!(taken(&[&smoke("[[1, 0], [2, 4]]")]), [0, 12], "{preset}, {choice}");
            assert!(taken(&[&smoke("0.02")])[0] >= 9, "{preset}, {choice}");
        }
        assert_eq!(
            counts(&finish(&two_exits(), &[preset, &smoke("2"), "fire.aversion=0"])),
            [12, 0]
        );
    }
}

#[test]
fn people_pass_a_smoky_stair_by_for_a_clear_one() {
    let lower = Drawing::open(24.0, 8.0, 0.1)
        .exit([11.0, 7.5, 13.0, 8.0], None)
        .stair([0.0, 2.0, 1.5, 6.0], "to = 1\nfoot = [0.75, 2]\nhead = [0.75, 6]")
        .stair([22.5, 2.0, 24.0, 6.0], "to = 1\nfoot = [23.25, 2]\nhead = [23.25, 6]");
    let upper = Drawing::open(24.0, 8.0, 0.1).zone([4.0, 0.0, 7.0, 3.0], 8);
    let on_stairs = |smoke: &str| {
        let summary = Run::new(&building(&[lower.clone(), upper.clone()], &[MEASURED, smoke]))
            .unwrap()
            .finish();
        let stairs = summary.passages.iter().filter(|passage| passage.kind == "stair");
        stairs.map(|passage| passage.count).collect::<Vec<_>>()
    };
    assert_eq!(
        (on_stairs("smoke=[]"), on_stairs("smoke=[{ index = 3, extinction = 3 }]")),
        (vec![8, 0], vec![0, 8])
    );
}

#[test]
fn smoke_hides_an_exit_that_is_not_familiar_unless_its_sign_is_lit() {
    let first_goal = |more: &str| {
        let settings = [
            MEASURED,
            "choice.model=best-response",
            "exits.0.familiarity=0",
            "smoke=[{ extinction = 0.45 }]",
            more,
        ];
        let mut taken = counts(&finish(&two_exits(), &settings));
        taken.swap_remove(0)
    };
    assert_eq!([first_goal("fire.lit_signs=false"), first_goal("fire.lit_signs=true")], [0, 12]);
}

#[test]
fn the_required_time_is_the_sum_of_its_parts_and_is_set_against_the_available_time() {
    let outcome = |limit_passed_at: u32, more: &str| {
        let smoke = format!(
            "smoke=[{{ polygon = [[0, 0], [11, 0], [11, 2], [0, 2]], temperature = [[0, 20], [{limit_passed_at}, 60], [999, 61]] }}]"
        );
        finish(
            &corridor(),
            &[
                MEASURED,
                "people.speed=1",
                "people.response=15",
                "fire.detection=20",
                "fire.alarm=50",
                &smoke,
                more,
            ],
        )
        .fire
        .unwrap()
    };
    let fire = outcome(100, "seed=1");
    assert_eq!(
        (fire.detection_time, fire.warning_time, fire.pre_movement_time),
        (20.0, 30.0, Some(15.0))
    );
    assert_near(fire.travel_time.unwrap(), 20.0, 0.04);
    assert_near(fire.required_time.unwrap(), 65.0 + fire.travel_time.unwrap(), 1e-6);
    // The person leaves the heat after 10 m, at 75 s.
    assert_near(fire.least_margin.margin.unwrap(), 25.0, 0.04);
    assert_eq!(
        (fire.verdict, fire.shortfall, fire.routes[0].name.as_str()),
        (Some(FireVerdict::Pass), 0.0, "Zone 1 to Exit 1")
    );
    assert_eq!([fire.rooms[0].margin, fire.routes[0].margin], [fire.least_margin.margin; 2]);
    assert_eq!(outcome(100, "tenability.margin=30").verdict, Some(FireVerdict::Fail));
    assert_eq!(outcome(70, "tenability.temperature=70").verdict, Some(FireVerdict::Pass));
    let late = outcome(70, "seed=1");
    assert_eq!(late.verdict, Some(FireVerdict::Fail));
    // Cells of 0.36 m², over the last 5 m, are left 0 to 5 s too late.
    assert_near(late.shortfall, -0.36 * 5.0 / 0.6 * 3.0, 0.3);
}

#[test]
fn people_breathe_from_ignition_and_may_notice_smoke() {
    let dose =
        |alarm: &str| finish(&corridor(), &[MEASURED, "smoke=[{ co = 1000 }]", alarm]).max_fed;
    assert_near(dose("fire.alarm=300") - dose("fire.alarm=0"), 300.0 / 1692.7, 0.01);
    let start_time = |more: &str| {
        let settings =
            [MEASURED, "people.response=60", "smoke=[{ extinction = [[0, 0], [100, 1]] }]", more];
        finish(&corridor(), &settings).fire.unwrap().pre_movement_time.unwrap()
    };
    assert_eq!([start_time("seed=1"), start_time("fire.noticed_at=0.2").round()], [60.0, 20.0]);
}

#[test]
fn the_incapacitated_stay_where_they_fall_and_leave_no_required_time() {
    let deadly = "smoke=[{ polygon = [[0, 0], [5, 0], [5, 4], [0, 4]], temperature = 400 }]";
    let drawing = Drawing::open(12.0, 4.0, 0.1)
        .zone([1.0, 1.0, 2.0, 3.0], 2)
        .with("response = 30")
        .zone([8.0, 1.0, 9.0, 3.0], 3)
        .with("response = 10")
        .exit([11.5, 0.0, 12.0, 4.0], None);
    for model in MOVEMENTS {
        let mut run =
            start(&drawing, &[&format!("movement.model={model}"), deadly, "target_time=100"])
                .analysed();
        super::drawing::run_until(&mut run, 6.0);
        let fallen = |run: &Run| {
            Vec::from_iter(
                run.simulation()
                    .frame()
                    .on_floors()
                    .filter(|person| person.is_overcome())
                    .map(|person| person.plan_position()),
            )
        };
        let (before, summary) = (fallen(&run), run.finish());
        assert!(
            before.len() == 2 && fallen(&run).iter().all(|position| before.contains(position)),
            "{model}"
        );
        assert_eq!(
            (summary.end, summary.incapacitated, summary.injured, summary.evacuated),
            (Some(End::Incapacitated), 2, 2, 3),
            "{model}"
        );
        let fire = summary.fire.unwrap();
        assert_eq!(
            (fire.verdict, fire.required_time, fire.least_margin.margin, summary.within_target),
            (Some(FireVerdict::Fail), None, None, Some(false))
        );
        assert_eq!(
            String::from_utf8(run.table("people.csv").unwrap()).unwrap().matches("injured").count(),
            2
        );
    }

    let variants = vec![Variant {
        name: "A".into(),
        project: drawing.project(&[MEASURED, deadly]),
        against: None,
    }];
    let runner = Runner::new(Study::new("Fire".into(), variants, Vec::new(), vec![1, 2]).unwrap());
    let outcomes = [0, 1].map(|run| runner.run(run).unwrap());
    let findings = StudyFindings::new(runner.study(), &outcomes);
    assert!(findings.cases[0].times.is_empty());
    assert!(
        findings.lines()[0].contains("fails against the fire in 2 of 2 runs"),
        "{:?}",
        findings.lines()
    );
    let report = findings.report(&runner, "", &Default::default()).unwrap();
    assert!(report.contains("Available time (ASET)") && report.contains("never left"));
}

#[test]
fn riders_on_a_queue_stair_are_slowed_and_harmed() {
    let lower = Drawing::open(8.0, 4.0, 0.1)
        .exit([7.5, 0.0, 8.0, 4.0], None)
        .stair([3.0, 1.0, 4.5, 3.0], "to = 1\nlength = 30");
    let upper = Drawing::open(8.0, 4.0, 0.1).zone([0.5, 1.5, 1.0, 2.0], 1);
    let outcome = |smoke: &str| {
        Run::new(&building(&[lower.clone(), upper.clone()], &[MEASURED, smoke])).unwrap().finish()
    };
    assert!(outcome("smoke=[{ extinction = 7.5 }]").time > 2.0 * outcome("smoke=[]").time);
    assert_eq!(outcome("smoke=[{ temperature = 280 }]").end, Some(End::Incapacitated));
}

#[test]
fn a_run_with_smoke_is_the_same_after_rewinding() {
    let project = example("hall-fire", &["occupancy=0.1", "fire.alarm=120"]);
    let straight = Run::new(&project).unwrap().finish();
    let mut replay = Replay::new(Run::new(&project).unwrap(), 1 << 24);
    let doses_at = |replay: &mut Replay, time: f64| {
        while !replay.seek(time, 100_000) {}
        Vec::from_iter(
            replay
                .shown()
                .frame()
                .everyone()
                .map(|person| (person.id(), person.plan_position(), person.doses())),
        )
    };
    let first = doses_at(&mut replay, 33.0);
    doses_at(&mut replay, 1000.0);
    assert!(!first.is_empty() && doses_at(&mut replay, 33.0) == first);
    assert_eq!(replay.run().summary(), straight);
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn the_invariants_hold_in_a_fire(case in crowded_case(), from in 0..10_u32, heat in 100..600_u32, thickness in 0..15_u32) {
        let smoke = format!("smoke=[{{ polygon = [[{from}, 0], [14, 0], [14, 9], [{from}, 9]], extinction = {thickness}, temperature = [[0, 20], [15, {heat}]] }}]");
        let project = with_settings(case.project(), &[smoke]);
        let Ok(mut run) = Run::new(&project) else { return Err(TestCaseError::reject("no way out")) };
        assert_nobody_enters_a_wall(&project, &mut run);
        let summary = run.summary();
        prop_assert_eq!(summary.people, summary.evacuated + summary.injured + summary.inside + summary.not_placed);
        prop_assert_eq!(summary.fire.unwrap().required_time.is_some(), summary.evacuated == summary.people);
        prop_assert!(run.simulation().frame().everyone().all(|person| person.plan_position().is_finite()));
    }
}
