//! Whole runs with best response and quickest, and the maps that show them.

use glam::vec2;

use super::corpus;
use super::drawing::{Drawing, counts, finish, start};
use crate::record::Lattice;
use crate::{End, Run, Summary};

/// A narrow door straight ahead, and a wide corridor that goes a long way round to the same exit.
fn two_ways() -> Drawing {
    Drawing::open(30.0, 20.0, 0.1)
        .wall([12.0, 0.0, 24.0, 17.0])
        .floor([12.0, 4.0, 24.0, 5.0])
        .zone([0.0, 0.0, 11.0, 9.0], 150)
        .exit([29.0, 2.0, 30.0, 7.0], None)
}

#[test]
fn quickest_takes_a_longer_corridor_round_a_jam() {
    let way_round = r#"measures=[{ shape = "line", from = [18, 0], to = [18, 3] }]"#;
    let run = |model: &str, people: &str, seed: u32| {
        let mut run =
            start(&two_ways(), &[model, people, way_round, &format!("seed={seed}")]).analysed();
        assert_eq!(run.finish().end, Some(End::AllOut));
        let analysis = run.analysis().unwrap();
        (run.time(), analysis.measurements()[0].reading(analysis.samples().len() - 1).people)
    };
    for seed in 1..=3 {
        let [nearest, quickest] = ["choice.model=nearest", "choice.model=quickest"]
            .map(|model| run(model, "occupancy=1", seed));
        assert!(
            nearest.1 == 0 && quickest.1 > 50 && quickest.0 < 0.7 * nearest.0,
            "{nearest:?} {quickest:?}"
        );
        assert_eq!(run("choice.model=quickest", "occupancy=0.03", seed).1, 0);
    }
}

fn two_doors() -> Drawing {
    Drawing::open(20.0, 12.0, 0.1)
        .wall([0.0, 0.0, 20.0, 0.5])
        .zone([0.0, 1.0, 9.0, 12.0], 160)
        .exit([4.0, 0.0, 5.0, 0.5], None)
        .exit([14.0, 0.0, 15.0, 0.5], None)
}

#[test]
fn a_queue_sends_people_to_a_farther_door_without_dithering() {
    let nearest = finish(&two_doors(), &[]);
    for model in ["choice.model=best-response", "choice.model=quickest"] {
        let mut run = start(&two_doors(), &[model]);
        let mut most_changes = 0;
        while run.end().is_none() {
            run.step();
            let crowd = run.simulation().crowd();
            most_changes = crowd
                .occupied()
                .map(|slot| crowd.changes_of_mind[slot])
                .fold(most_changes, u32::max);
        }
        let summary = run.summary();
        assert!(
            counts(&summary)[1] > 60 && summary.time < 0.9 * nearest.time,
            "{model}: {} against {}",
            summary.time,
            nearest.time
        );
        assert!(
            most_changes <= 3 && summary.changes_of_mind < 160,
            "{model}: {most_changes} {summary:?}"
        );
    }
}

#[test]
fn every_choice_works_with_every_movement_with_seats_and_news() {
    for movement in super::generated::MOVEMENTS {
        for choice in ["nearest", "best-response", "quickest"] {
            let models = [format!("movement.model={movement}"), format!("choice.model={choice}")];
            let summary = finish(
                &two_doors(),
                &[&models[0], &models[1], "exits.0.capacity=20", "choice.news_speed=0.5"],
            );
            assert_eq!(counts(&summary), [20, 140], "{models:?}");
        }
    }
}

fn warren() -> Drawing {
    Drawing::open(18.0, 10.0, 0.1)
        .wall([6.0, 0.0, 6.2, 8.5])
        .wall([12.0, 1.5, 12.2, 10.0])
        .zone([0.0, 0.0, 5.0, 6.0], 10)
        .exit([17.0, 9.0, 18.0, 10.0], None)
}

#[test]
fn those_who_know_no_exit_wander_until_they_see_one() {
    let knowing = finish(&warren(), &["choice.model=best-response"]);
    for seed in 1..=4 {
        let lost = finish(
            &warren(),
            &["choice.model=best-response", "exits.0.familiarity=0", &format!("seed={seed}")],
        );
        assert!(lost.end == Some(End::AllOut) && lost.time > 1.5 * knowing.time, "{lost:?}");
    }
    let cut_short =
        finish(&warren(), &["choice.model=best-response", "exits.0.familiarity=0", "duration=5"]);
    assert_eq!((cut_short.left_behind[0].reason, cut_short.left_behind[0].count), ("lost", 10));
}

#[test]
fn a_zones_familiarity_follows_its_exit_and_is_checked() {
    let mut project =
        two_doors().project(&["spawns.0.familiarity.Exit 2=0.25", "exits.1.name=East"]);
    assert!(project.to_toml().contains("East = 0.25"));
    assert!(
        project
            .set("spawns.0.familiarity.Eest", "1")
            .unwrap_err()
            .to_string()
            .contains("Did you mean \"East\"?")
    );
    assert!(
        project
            .set("spawns.0.familiarity.East", "2")
            .unwrap_err()
            .to_string()
            .contains("from 0 to 1")
    );
}

#[test]
fn an_exit_is_in_sight_exactly_outside_a_pillars_shadow() {
    let room = Drawing::open(10.0, 10.0, 0.05)
        .wall([2.0, 4.5, 3.0, 5.5])
        .zone([5.0, 0.0, 9.0, 9.0], 1)
        .exit([0.0, 4.6, 0.05, 5.4], None);
    let sight = Lattice::sight(start(&room, &[]).simulation(), 0);
    // The shadow's edge runs from the door's middle through the pillar's near corner.
    for (x, y, is_seen) in
        [(1.5, 5.0, true), (4.0, 5.0, false), (8.0, 6.8, false), (8.0, 7.3, true), (8.0, 2.7, true)]
    {
        assert_eq!(sight.at(vec2(x, y)).is_some(), is_seen, "{x}, {y}");
    }
}

#[test]
fn the_potential_map_has_the_doors_bowl_and_a_peak_for_each_person() {
    let hall = Drawing::open(12.0, 8.0, 0.1)
        .zone([5.0, 3.0, 7.0, 5.0], 1)
        .exit([0.0, 0.0, 1.0, 8.0], None);
    let mut run = start(&hall, &["movement.model=potential"]);
    run.put(0, vec2(5.55, 4.05));
    let still = Lattice::still_potential(run.simulation(), 0);
    let whole = still.clone().with_people(run.simulation());
    let point = vec2(5.05, 4.05);
    assert!((still.at(point).unwrap() - 30.0 * (8.1 * 8.1 - 16.0)).abs() < 5.0);
    assert!(
        (whole.at(point).unwrap() - still.at(point).unwrap() - 15.85 * (2.0 - 1.0 / 0.75)).abs()
            < 0.01
    );
    // 30·((d + 4)² − 16) is 1440 at d = 4.
    let line = still.contours(1440.0, 1440.0);
    let in_the_open = line.iter().flatten().filter(|end| (2.0..6.0).contains(&end.y));
    assert!(
        in_the_open.clone().count() > 70
            && in_the_open.into_iter().all(|end| (end.x - 4.95).abs() < 0.03)
    );
}

#[test]
fn quickest_empties_the_real_ship_a_fifth_sooner() {
    let Some(mut ship) = corpus::ship("costa_voyager_9.conf") else { return };
    ship.set("duration", "2000").unwrap();
    let mut total = |model: &str| {
        ship.set("choice.model", model).unwrap();
        let run = |seed: u32| {
            ship.set("seed", &seed.to_string()).unwrap();
            Run::new(&ship).unwrap().finish()
        };
        let runs: Vec<Summary> = (1..=3).map(run).collect();
        assert!(runs.iter().all(|run| run.end == Some(End::AllOut)), "{runs:?}");
        runs.iter().map(|run| run.time).sum::<f64>()
    };
    let (nearest, quickest) = (total("nearest"), total("quickest"));
    assert!(quickest < 0.8 * nearest, "{quickest} against {nearest}");
}
