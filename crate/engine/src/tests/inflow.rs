//! Arrivals, and mixes of profiles.

use super::drawing::{Drawing, finish, start};
use super::generated::MOVEMENTS;
use crate::{End, Run};

fn corridor() -> Drawing {
    Drawing::open(10.0, 4.0, 0.1).zone([0.0, 0.0, 2.0, 4.0], 0).exit([9.0, 0.0, 10.0, 4.0], None)
}

#[test]
fn every_model_takes_arrivals_until_they_stop() {
    for model in MOVEMENTS {
        let summary = finish(
            &corridor(),
            &[
                &format!("movement.model={model}"),
                "spawns.0.rate=2",
                "spawns.0.until=30",
                "spawns.0.random_arrivals=false",
            ],
        );
        assert_eq!(
            (summary.end, summary.people, summary.evacuated),
            (Some(End::AllOut), 60, 60),
            "{model}"
        );
        let traffic = summary.traffic.unwrap();
        // Little's law.
        assert!(
            (traffic.mean_present / (traffic.throughput * traffic.mean_travel_time.unwrap()) - 1.0)
                .abs()
                < 0.01,
            "{traffic:?}"
        );
        assert!((7.0..10.5).contains(&traffic.mean_distance.unwrap()), "{model}: {traffic:?}");
    }
}

#[test]
fn arrivals_come_at_their_rate_singly_or_in_bursts() {
    let arrived = |settings: &[&str]| {
        finish(&corridor(), &[&["movement.model=grid", "spawns.0.rate=0.5"], settings].concat())
            .people
    };
    assert!(arrived(&["duration=8000"]).abs_diff(4000) < 200);
    let in_bursts =
        |duration| arrived(&["spawns.0.burst=50", "spawns.0.random_arrivals=false", duration]);
    assert_eq!([in_bursts("duration=99"), in_bursts("duration=101")], [50, 100]);
}

#[test]
fn those_who_find_no_room_wait_and_are_counted() {
    let summary = finish(
        &corridor(),
        &["spawns.0.rate=20", "spawns.0.random_arrivals=false", "exits.0.rate=0.5", "duration=30"],
    );
    assert_eq!(summary.people, 601);
    assert_eq!(summary.people, summary.evacuated + summary.inside + summary.not_placed);
    assert!(summary.not_placed > 400 && summary.traffic.unwrap().mean_wait > 5.0);
}

#[test]
fn memory_follows_the_people_present() {
    let peak = |duration: &str| {
        let project = corridor().project(&[
            "movement.model=look-ahead",
            "spawns.0.rate=1",
            "spawns.0.random_arrivals=false",
            duration,
        ]);
        let mut run = Run::new(&project).unwrap();
        allocation_counter::measure(|| {
            while run.end().is_none() {
                run.step()
            }
        })
        .bytes_max
    };
    assert!(peak("duration=5000") <= 2 * peak("duration=50"));
}

#[test]
fn a_mix_has_its_shares_and_each_profile_its_traits() {
    let hall = Drawing::open(30.0, 30.0, 0.1)
        .zone([0.0, 0.0, 28.0, 30.0], 400)
        .exit([29.0, 0.0, 30.0, 30.0], None);
    let run = start(&hall, &["spawns.0.mix={ hurried = 0.25, slow = 0.5 }"]);
    let crowd = run.simulation().crowd();
    for (kind, count, speed) in [(0, 100, 1.3), (1, 100, 2.0), (2, 200, 0.8)] {
        let speeds: Vec<f32> = crowd
            .occupied()
            .filter(|&slot| crowd.profile_of(slot) == kind)
            .map(|slot| crowd.free_speed[slot])
            .collect();
        assert!(
            speeds.len().abs_diff(count) <= 2
                && (speeds.iter().sum::<f32>() / speeds.len() as f32 - speed).abs() < 0.06
        );
    }
    let error = hall.project(&["seed=1"]).set("spawns.0.mix.huried", "1").unwrap_err();
    assert!(error.to_string().contains("Did you mean \"hurried\""));
}

#[test]
fn wanderers_walk_further() {
    let long = Drawing::open(40.0, 10.0, 0.1)
        .zone([0.0, 3.0, 2.0, 7.0], 6)
        .exit([39.0, 0.0, 40.0, 10.0], None);
    let distance = |mix| {
        finish(&long, &["movement.model=look-ahead", mix]).traffic.unwrap().mean_distance.unwrap()
    };
    assert!(distance("spawns.0.mix.wandering=1") > 1.05 * distance("spawns.0.mix.slow=1"));
}
