//! Journeys hold the invariants on generated plans, when wound back and on any number of cores.

use proptest::prelude::*;

use super::drawing::{Drawing, run_until, start};
use super::generated::{SIZE, layout, seeded};
use super::invariants::assert_nobody_enters_a_wall;
use crate::replay::Replay;
use crate::simulation::Simulation;
use crate::{End, Project, Run};

const JOURNEYS: [&str; 5] = [
    "[{ go = [] }]",
    "[{ go = 'A' }, { wait = [0, 8] }, { go = 'B' }, { leave = ['Exit 2'] }]",
    "[{ go = [] }, { wait_for = 'Go' }, { leave = [] }]",
    "[{ go = 'B' }, { wait_for = 'group' }, { wait_for = 'leader' }]",
    "[]",
];
const DUTIES: [&str; 4] = [
    "[{ sweep = [] }, { go = 'B' }, { lead = [] }]",
    "[{ go_to_furthest = [] }, { go = 'A' }]",
    "[{ direct = 'B' }, { go = [] }, { wait = 3 }, { leave = [] }]",
    "[{ direct = 'Exit 1' }]",
];

/// A drill on a generated plan, with one setting for each key from its values.
fn drill(choices: &[(&'static str, &[&'static str])]) -> impl Strategy<Value = Project> + use<> {
    let always: [(&str, &[&str]); 5] = [
        ("spawns.0.journey", &JOURNEYS),
        ("spawns.1.journey", &DUTIES),
        ("spawns.0.group", &["1", "[1, 4]"]),
        ("spawns.0.response", &["0", "[0, 20]"]),
        ("seed", &["1", "2", "3"]),
    ];
    let one_of = |&(key, values): &(&'static str, &[&'static str])| {
        prop::sample::select(values.to_vec()).prop_map(move |value| format!("{key}={value}"))
    };
    let settings: Vec<_> = choices.iter().chain(&always).map(one_of).collect();
    (layout(), 1..45_u32, settings).prop_map(|(layout, people, settings)| {
        let drawing = layout.drawing().zone([0.0, 0.0, 3.5, SIZE.y], people);
        drawing
            .exit([13.5, 0.0, 14.0, 2.0], Some(25))
            .exit([13.5, 7.0, 14.0, 9.0], None)
            .with("[[areas]]\nname = 'A'\npolygon = [[0, 0], [3.5, 0], [3.5, 7], [0, 7]]")
            .with("[[areas]]\nname = 'B'\npolygon = [[9, 0], [13, 0], [13, 9], [10, 9]]")
            .with(
                "[[spawns]]\nwithin = 'A'\ncount = 3\n[[signals]]\nname = 'Go'\nafter_assembly = 5",
            )
            .project(&settings)
    })
}

fn troubled_drill() -> impl Strategy<Value = Project> {
    drill(&[
        ("preset", &["measured", "imo", "helbing"]),
        (
            "movement.model",
            &["anticipation", "anticipation", "social-force", "potential", "swarm", "look-ahead"],
        ),
        ("duration", &["50"]),
        ("choice.model", &["nearest", "best-response", "quickest"]),
        ("areas.*.capacity", &["none", "none", "8"]),
        ("exits.0.launch", &["none", "20"]),
        ("exits.0.signal", &["none", "Go"]),
        ("ship", &["{}", "{ final_heel = 25, trim = 5, growth_time = 30, boats_lost_at = 20 }"]),
        ("dangers", &["[]", "[]", "[{ at = [12, 2], start = 15, growth = 0.1, notice = 2 }]"]),
    ])
}

fn state(simulation: &Simulation) -> impl PartialEq + std::fmt::Debug + use<> {
    let people = simulation
        .frame()
        .everyone()
        .map(|own| (own.id(), own.sheet_position(), own.goal(), own.pursuit()));
    (
        simulation.steps(),
        people.collect::<Vec<_>>(),
        simulation.attendance(),
        simulation.assembly_time(),
    )
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn everyone_is_accounted_for_and_no_area_or_boat_is_overfull(project in troubled_drill()) {
        let Ok(mut run) = Run::new(&project) else { return Ok(()) };
        while run.end().is_none() {
            run.step();
            let simulation = run.simulation();
            let unplaced = simulation.waiting() + simulation.too_large();
            prop_assert_eq!(run.record().evacuated() as usize + simulation.inside() + unplaced, simulation.people());
            prop_assert!(simulation.exits()[0].taken <= 25);
            for (area, present) in simulation.attendance().into_iter().enumerate() {
                prop_assert!(present <= simulation.site().area_capacity(area).unwrap_or_default());
            }
        }
        let summary = run.summary();
        prop_assert!(run.simulation().frame().everyone().all(|person| person.sheet_position().is_finite()));
        prop_assert_eq!(summary.end.unwrap().is_complete(), summary.left_behind.is_empty());
        assert_nobody_enters_a_wall(&project, &mut Run::new(&project).unwrap());
    }

    #[test]
    fn an_undisturbed_drill_is_completed(project in drill(&[("preset", &["measured", "imo"]), ("people.radius", &["0.18"])])) {
        let Ok(mut run) = Run::new(&project) else { return Ok(()) };
        let is_doubtful = |warning: &String| ["way", "reached", "holds"].iter().any(|word| warning.contains(word));
        prop_assume!(!run.warnings().iter().any(is_doubtful));
        let summary = run.finish();
        prop_assert!(matches!(summary.end, Some(End::AllOut | End::Assembled)), "{:?} in {}", summary.left_behind, project.to_link("").unwrap());
    }

    #[test]
    fn any_moment_of_a_drill_is_as_a_fresh_run_has_it(project in troubled_drill(), times in prop::collection::vec(0.0..50.0, 3)) {
        let Ok(run) = Run::new(&project) else { return Ok(()) };
        let mut replay = Replay::new(run, 5_000_000);
        replay.seek(f64::INFINITY, usize::MAX);
        for time in times {
            replay.seek(time, usize::MAX);
            let mut fresh = Run::new(&project).unwrap();
            run_until(&mut fresh, time);
            prop_assert_eq!(state(replay.shown()), state(fresh.simulation()));
        }
    }
}

#[test]
fn a_large_drill_has_one_hash_on_any_number_of_cores() {
    let hall = Drawing::open(70.0, 50.0, 0.2)
        .zone([1.0, 1.0, 66.0, 49.0], 5000)
        .with("journey = [{ go = [] }, { wait = [0, 6] }, { leave = [] }]")
        .exit([67.0, 10.0, 70.0, 40.0], None)
        .with("[[areas]]\npolygon = [[40, 0], [66, 0], [66, 50], [40, 50]]\n[ship]\nheel = 10");
    let [one, three] = [1, 3].map(|threads| {
        let mut run = start(&hall, &["preset=measured", "duration=8"]);
        if threads > 1 {
            run.use_all_cores();
        }
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| run.finish())
    });
    assert!(one.assembled > 1000 && one.evacuated > 0, "{}", one.assembled);
    assert_eq!(one, three);
}
