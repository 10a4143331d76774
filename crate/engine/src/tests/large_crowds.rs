//! What makes a large crowd quick changes no result.

use proptest::prelude::*;

use super::drawing::{Drawing, start};
use super::generated::{crowded_case, seeded};
use crate::Run;
use crate::agents::{Candidates, LANES, LastSort, NeighbourSearch, Neighbours};
use crate::cores::Cores;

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

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn lists_and_searches_find_exactly_those_in_range_and_in_sight(case in crowded_case(), range in 0.1_f32..2.0) {
        let Ok(mut run) = Run::new(&case.project()) else { return Err(TestCaseError::reject("no way out")) };
        (0..60).for_each(|_| run.step());
        let (site, radius) = (run.simulation().site(), run.scenario().traits().radius);
        let (mut crowd, mut found) = (run.simulation().crowd().clone(), Candidates::default());
        let mut neighbours = Neighbours::new(crowd.slot_count(), radius, NeighbourSearch::VerletList(range));
        neighbours.refresh(&mut crowd, &mut LastSort::new(0), &site.open, Cores::One);
        for slot in crowd.occupied() {
            let gap = |other| crowd.position(slot).distance(crowd.position(other)) - crowd.radius[slot] - crowd.radius[other];
            let is_in_range = |&other: &usize| gap(other) < range - 1e-4;
            let in_sight = |&other: &usize| !site.geometry().wall_between(crowd.position(slot.min(other)), crowd.position(slot.max(other)));
            let expected: Vec<usize> = crowd.occupied().filter(|&other| other != slot).filter(is_in_range).filter(in_sight).collect();
            let disc = (crowd.position(slot), crowd.radius[slot] + range + radius.max);
            neighbours.search(&crowd, &site.open, [slot as u32; LANES], [disc; LANES], &mut found);
            let searched = found.of(0).iter().map(|&other| other as usize);
            prop_assert_eq!(&searched.filter(is_in_range).collect::<Vec<_>>(), &expected);
            prop_assert_eq!(&neighbours.of(slot).filter(is_in_range).collect::<Vec<_>>(), &expected);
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
    // Each waits for 20 steps or more, and looks at every other one until just before the start.
    assert!(dozed >= 12 * 9, "{dozed}");
}
