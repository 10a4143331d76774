//! IMO's people, groups, and ground that slows.

use super::drawing::{Drawing, counts, finish, start};
use crate::End;
use crate::agents::Population;
use crate::study::statistics::{quantile, sorted};

fn field(people: u32) -> Drawing {
    Drawing::open(200.0, 200.0, 0.25)
        .zone([0.0, 0.0, 190.0, 200.0], people)
        .exit([199.0, 0.0, 200.0, 200.0], None)
}

#[test]
fn passengers_have_imos_shares_and_speeds() {
    let run = start(&field(10_000), &["spawns.0.mix.imo-passengers=1"]);
    let (crowd, population) = (
        run.simulation().crowd(),
        Population::new(run.scenario(), run.simulation().site().geometry()),
    );
    for (name, share, ranges) in [
        ("women impaired 2", 0.1, [[0.37, 0.61], [0.29, 0.49], [0.23, 0.39]]),
        ("men over 50", 0.16, [[0.84, 1.4], [0.5, 0.84], [0.38, 0.64]]),
    ] {
        let kind =
            1 + run.scenario().profiles.iter().position(|profile| profile.name == name).unwrap();
        let slots: Vec<usize> =
            crowd.occupied().filter(|&slot| crowd.profile_of(slot) == kind).collect();
        assert!((slots.len() as f64 / 10_000.0 - share).abs() < 0.001);
        for (way, [least, most]) in [None, Some(false), Some(true)].into_iter().zip(ranges) {
            let speed = |&slot: &usize| {
                f64::from(way.map_or(crowd.free_speed[slot], |is_up| {
                    population.draw(0, crowd.id[slot]).stair_speeds[usize::from(is_up)]
                }))
            };
            let speeds = sorted(&slots.iter().map(speed).collect::<Vec<_>>());
            for level in [0.0, 0.25, 0.5, 0.75, 1.0] {
                assert!(
                    ((quantile(&speeds, level) - least) / (most - least) - level).abs() < 0.05,
                    "{name}, {way:?}"
                );
            }
        }
    }
}

#[test]
fn response_times_are_lognormal_and_cut() {
    // Quartiles of the truncated distributions.
    for (response, quartiles, range) in [
        ("imo-day", [16.4, 30.9, 57.8], 0.0..300.0),
        ("imo-night", [429.1, 450.9, 488.3], 400.0..700.0),
        ("{ log_mean = 2, log_sd = 0.5, shift = 10 }", [15.3, 17.4, 20.3], 10.0..43.2),
    ] {
        let run = start(&field(10_000), &[&format!("people.response={response}")]);
        let crowd = run.simulation().crowd();
        let times =
            sorted(&crowd.occupied().map(|slot| crowd.start_time[slot].into()).collect::<Vec<_>>());
        assert!(times.iter().all(|time| range.contains(time)));
        for (level, expected) in [0.25, 0.5, 0.75].into_iter().zip(quartiles) {
            assert!(
                (quantile(&times, level) - expected).abs() < 0.04 * (expected - range.start),
                "{response}"
            );
        }
    }
}

fn deck(people: u32, seats: [u32; 2]) -> Drawing {
    Drawing::open(60.0, 12.0, 0.1)
        .zone([20.0, 0.0, 34.0, 12.0], people)
        .exit([0.0, 5.0, 1.0, 7.0], Some(seats[0]))
        .exit([59.0, 5.0, 60.0, 7.0], Some(seats[1]))
}

#[test]
fn a_family_keeps_together_and_boards_one_boat() {
    let mut run = start(
        &deck(40, [22, 30]),
        &["spawns.0.group=4", "people.speed=[0.6, 1.6]", "people.response=[0, 10]"],
    )
    .analysed();
    while run.time() < 14.0 {
        run.step();
    }
    let crowd = run.simulation().crowd();
    let apart: f32 = crowd
        .occupied()
        .filter_map(|slot| {
            Some(
                crowd
                    .position(slot)
                    .distance(crowd.position(crowd.slot_of(crowd.id[slot] / 4 * 4)?)),
            )
        })
        .sum();
    assert!(apart / (crowd.standing_count() as f32) < 1.5, "{apart}");
    assert_eq!(counts(&run.finish()), [20, 20]);
    let boats: Vec<usize> = run
        .analysis()
        .unwrap()
        .agents()
        .iter()
        .map(|agent| agent.unwrap().departure.unwrap().0)
        .collect();
    assert!(boats.chunks(4).all(|family| family == [family[0]; 4]));
}

#[test]
fn a_family_splits_only_where_no_boat_has_room_for_all() {
    let summary = finish(&deck(12, [6, 6]), &["spawns.0.group=4"]);
    assert_eq!((summary.end, counts(&summary)), (Some(End::AllOut), vec![6, 6]));
}

#[test]
fn a_zone_slows_those_who_cross_it() {
    let corridor = Drawing::open(20.0, 2.0, 0.1)
        .zone([0.0, 0.0, 1.0, 2.0], 1)
        .zone([5.0, 0.0, 15.0, 2.0], 0)
        .exit([19.0, 0.0, 20.0, 2.0], None);
    let time = |pace| finish(&corridor, &["people.speed=1", pace]).time;
    assert!((time("spawns.1.pace=0.5") - time("spawns.1.pace=1") - 10.0).abs() < 0.5);
}

#[test]
fn a_profile_has_its_own_knowledge_of_exits() {
    let hidden = deck(20, [99, 99]).wall([3.0, 2.0, 3.2, 12.0]).wall([56.0, 2.0, 56.2, 12.0]);
    let guests = "profiles=[{ name = \"guest\", familiarity = { \"Exit 1\" = 0 } }]";
    assert_eq!(
        counts(&finish(&hidden, &["choice.model=best-response", guests, "spawns.0.mix.guest=1"])),
        [0, 20]
    );
}
