//! Winding a run back and forth.

use proptest::prelude::*;

use super::drawing::{Drawing, start};
use super::generated::{crowded_case, seeded};
use crate::Run;
use crate::replay::Replay;
use crate::simulation::Simulation;

fn state(simulation: &Simulation) -> impl PartialEq + std::fmt::Debug + use<> {
    let crowd = simulation.crowd();
    let person =
        |slot| (crowd.id[slot], crowd.position(slot), crowd.velocity(slot), crowd.goal.get(slot));
    let taken: Vec<u32> = simulation.exits().iter().map(|exit| exit.taken).collect();
    (
        simulation.steps(),
        crowd.occupied().map(person).collect::<Vec<_>>(),
        taken,
        simulation.news().to_vec(),
    )
}

fn slow_boat() -> Run {
    let hall = Drawing::open(12.0, 8.0, 0.1)
        .zone([0.0, 0.0, 8.0, 8.0], 60)
        .exit([11.0, 3.0, 12.0, 5.0], None);
    start(&hall, &["exits.0.rate=0.1"])
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn any_moment_is_as_a_fresh_run_has_it(
        case in crowded_case(),
        times in prop::collection::vec(0.0..12.0, 6),
        bytes in prop::sample::select(vec![0, 700_000, 50_000_000]),
    ) {
        let project = case.project();
        let Ok(run) = Run::new(&project) else { return Ok(()) };
        let mut replay = Replay::new(run, bytes);
        for time in times {
            while !replay.seek(time, 5000) {}
            let mut fresh = Run::new(&project).unwrap();
            while fresh.end().is_none() && fresh.time() < time {
                fresh.step();
            }
            prop_assert_eq!(state(replay.shown()), state(fresh.simulation()));
        }
        replay.seek(f64::INFINITY, usize::MAX);
        prop_assert_eq!(replay.run().summary(), Run::new(&project).unwrap().finish());
    }
}

#[test]
fn ten_minutes_stay_within_the_budget() {
    const BUDGET: i64 = 2_000_000;
    let (mut plain, replayed) = (slow_boat().analysed(), slow_boat());
    let without = allocation_counter::measure(|| drop(plain.finish()));
    let mut replay = Replay::new(replayed, BUDGET as usize);
    let with = allocation_counter::measure(|| _ = replay.seek(f64::INFINITY, usize::MAX));
    assert!(replay.run().time() > 590.0);
    let kept = with.bytes_current - without.bytes_current;
    assert!((BUDGET / 10..BUDGET).contains(&kept), "{kept}");
}

#[test]
fn going_back_costs_a_small_part_of_the_run() {
    let mut replay = Replay::new(slow_boat(), 20_000_000);
    replay.seek(f64::INFINITY, usize::MAX);
    let whole = replay.run().summary().person_steps as usize;
    assert!(replay.seek(301.7, whole / 40) && replay.seek(99.9, whole / 40));
    assert!((replay.shown().time() - 99.9).abs() < 1e-6);
}

#[test]
fn a_track_leads_from_where_a_person_started_to_their_exit() {
    let mut replay = Replay::new(slow_boat(), 20_000_000);
    replay.seek(f64::INFINITY, usize::MAX);
    let agent = replay.run().analysis().unwrap().agents()[7].unwrap();
    let track: Vec<_> = replay.tracks().of(7, 0.0, 1e4).collect();
    assert_eq!(track[0], agent.start);
    assert!(track.last().unwrap().x > 10.5);
    assert_eq!(track.len(), (agent.departure.unwrap().1 / 0.25).ceil() as usize);
}
