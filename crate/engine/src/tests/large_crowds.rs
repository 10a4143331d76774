//! What makes a large crowd quick changes no result.

use std::sync::Arc;

use glam::vec2;
use proptest::prelude::*;

use super::drawing::{Drawing, example, run_until, start};
use super::generated::{crowded_case, seeded};
use crate::Run;
use crate::agents::{Candidates, LastSort, NeighbourSearch, Neighbours};
use crate::cores::Cores;
use crate::record::HeatKind;
use crate::routing::{Orders, solve_order};
use crate::simulation::{PendingSite, Site};

#[test]
fn any_number_of_cores_gives_one_hash() {
    let hall = Drawing::open(70.0, 50.0, 0.2)
        .zone([1.0, 1.0, 66.0, 49.0], 6000)
        .wall([30.0, 5.0, 30.2, 45.0])
        .exit([67.0, 10.0, 70.0, 40.0], Some(40))
        .exit([0.0, 0.0, 1.0, 5.0], None);
    for preset in ["preset=helbing", "preset=measured"] {
        let [one, two, five] = [1, 2, 5].map(|threads| {
            let mut run = start(&hall, &[preset, "duration=3"]);
            if threads > 1 {
                run.use_all_cores();
            }
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| run.finish())
        });
        assert!(one.evacuated > 10 && one.inside > 5000, "{one:?}");
        assert_eq!([two.state_hash, five.state_hash], [one.state_hash.as_str(); 2], "{preset}");
    }
}

#[test]
fn cores_change_nothing_that_a_ship_records() {
    let project = example("cruise-day", &["duration=60"]);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            let site =
                Site::on_all_cores(project.scenario(), project.pictures(), None, None, &mut |_| {});
            let mut run = Run::on_site(&project, Arc::new(site.unwrap())).unwrap().analysed();
            run.use_all_cores();
            assert_eq!(run.shares_steps(), threads > 1);
            let summary = run.finish();
            let maps = [HeatKind::PeakDensity, HeatKind::Congestion]
                .map(|kind| run.analysis().unwrap().heat_map(kind));
            (summary, Run::TABLES.map(|name| run.table(name)), maps)
        })
    });
    assert!(one.0.passages.iter().any(|passage| passage.count > 20 && passage.delay > 0.0));
    assert_eq!(one.0, three.0);
    assert!(one.1 == three.1 && one.2 == three.2);
}

#[derive(Default)]
struct Answers(Vec<Vec<u32>>);

impl Orders for Answers {
    fn place(&mut self, ground: &[u32], ends: &[Vec<u32>], _: usize) {
        self.0.extend(ends.iter().map(|end| solve_order(ground, end)));
    }
}

#[test]
fn routes_that_workers_solve_give_the_same_run() {
    for name in ["cruise-day", "tower"] {
        let project = example(name, &["duration=90"]);
        let (scenario, pictures) = (project.scenario(), project.pictures());
        let mut answers = Answers::default();
        let mut site =
            PendingSite::new(scenario, pictures, None, &mut |_| {}, &mut answers).unwrap();
        assert!(answers.0.len() > 1, "{name}");
        for (order, answer) in answers.0.iter().enumerate().rev() {
            assert!(site.is_waiting());
            site.take(order, answer);
        }
        assert!(!site.is_waiting());
        let site = Arc::new(site.finish(scenario, pictures, None));
        let summary = Run::on_site(&project, site).unwrap().finish();
        assert_eq!(summary.state_hash, Run::new(&project).unwrap().finish().state_hash, "{name}");
    }
}

#[test]
fn a_small_plan_orders_no_routes() {
    let (project, mut answers) = (example("hall", &[]), Answers::default());
    let site =
        PendingSite::new(project.scenario(), project.pictures(), None, &mut |_| {}, &mut answers);
    assert!(!site.unwrap().is_waiting() && answers.0.is_empty());
}

#[test]
fn someone_who_waits_is_dormant_until_a_walker_touches_them() {
    let passage = Drawing::open(20.0, 0.7, 0.05)
        .zone([1.0, 0.0, 2.0, 0.7], 1)
        .zone([9.0, 0.0, 10.0, 0.7], 1)
        .exit([19.0, 0.0, 20.0, 0.7], None);
    let mut run =
        start(&passage, &["preset=measured", "people.radius=0.18", "spawns.1.response=60"]);
    let waiter = |run: &Run| {
        let crowd = run.simulation().crowd();
        let slot = crowd.occupied().find(|&slot| crowd.zone[slot] == 1).unwrap();
        (slot, crowd.position(slot), crowd.is_dormant(slot))
    };
    let spot = run.simulation().site().geometry().locate(0, [9.5, 0.35]);
    run.put(waiter(&run).0, spot);
    run_until(&mut run, 3.0);
    assert_eq!((waiter(&run).1, waiter(&run).2), (spot, true));
    // Left alone, they would not look round before 10 s.
    run_until(&mut run, 9.5);
    assert!((waiter(&run).1 - spot).abs().cmpgt(vec2(0.02, 0.02)).any(), "{:?}", waiter(&run));
    let summary = run.finish();
    assert!(summary.evacuated == 2 && (66.0..69.0).contains(&summary.time), "{summary:?}");
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn lists_and_searches_find_exactly_those_in_range_and_in_sight(case in crowded_case(), range in 0.1_f32..2.0) {
        let Ok(mut run) = Run::new(&case.project()) else { return Err(TestCaseError::reject("no way out")) };
        (0..60).for_each(|_| run.step());
        let (site, radius) = (run.simulation().site(), run.scenario().traits().radius);
        let (mut crowd, mut found) = (run.simulation().crowd().clone(), Candidates::default());
        for search in [NeighbourSearch::VerletList(range), NeighbourSearch::CellList(range + 2.0 * radius.max)] {
          let mut neighbours = Neighbours::new(&crowd, &site.open, radius, search);
          neighbours.refresh(&mut crowd, &mut LastSort::new(0), &site.open, Cores::One);
          for slot in crowd.occupied() {
            let gap = |other| crowd.position(slot).distance(crowd.position(other)) - crowd.radius[slot] - crowd.radius[other];
            let is_in_range = |&other: &usize| gap(other) < range - 1e-4;
            let in_sight = |&other: &usize| !site.geometry().wall_between(crowd.position(slot.min(other)), crowd.position(slot.max(other)));
            let expected: Vec<usize> = crowd.occupied().filter(|&other| other != slot).filter(is_in_range).filter(in_sight).collect();
            let disc = (crowd.position(slot), crowd.radius[slot] + range + radius.max);
            let listed: Vec<usize> = if search == NeighbourSearch::VerletList(range) {
                neighbours.of(slot).collect()
            } else {
                let clearance = site.open.walls().clearance_at_least(crowd.position(slot));
                neighbours.search(&crowd, &site.open, (slot, clearance), disc, (&mut found, 0));
                found.of(0).iter().map(|&other| other as usize).collect()
            };
            prop_assert_eq!(listed.into_iter().filter(is_in_range).collect::<Vec<_>>(), expected);
          }
        }
    }
}

#[test]
fn those_who_wait_sleep_and_yet_start_on_time() {
    let room = Drawing::open(20.0, 10.0, 0.1)
        .zone([1.0, 1.0, 9.0, 9.0], 12)
        .exit([19.0, 0.0, 20.0, 10.0], None);
    let (mut run, mut dozed) = (start(&room, &["preset=measured", "people.response=[2, 3]"]), 0);
    while run.time() < 3.2 {
        let time = run.time() as f32;
        run.step();
        let crowd = run.simulation().crowd();
        for slot in crowd.occupied() {
            dozed += usize::from(crowd.is_sleeping(slot));
            assert_eq!(
                crowd.velocity(slot).length() > 0.0,
                time >= crowd.start_time[slot],
                "at {time} s"
            );
        }
    }
    // Each waits for 20 steps or more, and looks only at the first and the last few.
    assert!(dozed >= 12 * 15, "{dozed}");
}
