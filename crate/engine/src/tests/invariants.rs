//! The seven invariants of docs/developers/architecture.md, on generated plans.

use glam::{Vec2, vec2};
use proptest::prelude::*;

use super::drawing::{Drawing, trace};
use super::generated::{SIZE, crowded_case, layout, movement, seeded};
use crate::picture::Picture;
use crate::{End, Project, Run};

fn started(project: &Project) -> Result<Run, TestCaseError> {
    Run::new(project).map_err(|error| TestCaseError::reject(error.to_string()))
}

/// The distance from a point to the wall pixels within `reach`, straight from the picture.
pub fn wall_distance(picture: &Picture, pixel: f32, point: Vec2, reach: f32) -> f32 {
    let (first, last) =
        (((point - reach) / pixel).floor().as_ivec2(), ((point + reach) / pixel).as_ivec2());
    let cells = (first.y..=last.y).flat_map(|y| (first.x..=last.x).map(move |x| (x, y)));
    let is_wall = |&(x, y): &(i32, i32)| {
        let inside =
            (0..picture.width as i32).contains(&x) && (0..picture.height as i32).contains(&y);
        !inside || picture.indices[y as usize * picture.width + x as usize] == 0
    };
    let distance = |(x, y): (i32, i32)| {
        let corner = vec2(x as f32, y as f32) * pixel;
        point.distance(point.clamp(corner, corner + pixel))
    };
    cells.filter(is_wall).map(distance).fold(reach, f32::min)
}

/// Whether a disc can slide from the left end to the right, by a flood on a quarter-pixel lattice.
fn disc_gets_through(drawing: &Drawing, radius: f32) -> bool {
    let step = (drawing.pixel / 4.0).min(0.025);
    let size = (SIZE / step).as_usizevec2() + 20;
    let mut seen = vec![false; size.x * size.y];
    let mut frontier = vec![(vec2(2.0, 4.5) / step).as_usizevec2()];
    while let Some(node) = frontier.pop() {
        let point = node.as_vec2() * step;
        if std::mem::replace(&mut seen[node.y * size.x + node.x], true)
            || wall_distance(&drawing.picture, drawing.pixel, point, radius) < radius
        {
            continue;
        }
        if point.x > 12.5 {
            return true;
        }
        frontier.extend(
            [(0, 1), (1, 0), (1, 2), (2, 1)].map(|to| node + glam::USizeVec2::from(to) - 1),
        );
    }
    false
}

/// A move shorter than the distance to the nearest wall cannot cross one. A longer one is halved.
fn is_clear(picture: &Picture, pixel: f32, from: Vec2, to: Vec2) -> bool {
    let (middle, half) = (from.midpoint(to), from.distance(to) / 2.0 + 1e-4);
    wall_distance(picture, pixel, middle, half) >= half
        || (half > 2e-4
            && is_clear(picture, pixel, from, middle)
            && is_clear(picture, pixel, middle, to))
}

/// Steps to the end.
pub fn assert_nobody_enters_a_wall(project: &Project, run: &mut Run) {
    let (picture, pixel) = (&project.pictures()[0], project.scenario().metres_per_pixel as f32);
    let mut last_seen = vec![None; project.scenario().head_count() as usize];
    while run.end().is_none() {
        let crowd = run.simulation().crowd();
        for slot in crowd.occupied() {
            let position = crowd.position(slot);
            let previous = last_seen[crowd.id[slot] as usize].replace(position).unwrap_or(position);
            assert!(
                is_clear(picture, pixel, previous, position),
                "{previous} to {position} meets a wall at {} s",
                run.time()
            );
        }
        run.step();
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn nobody_enters_or_crosses_a_wall(case in crowded_case()) {
        let project = case.project();
        assert_nobody_enters_a_wall(&project, &mut started(&project)?);
    }

    #[test]
    fn everyone_is_accounted_for_at_every_step(case in crowded_case()) {
        let mut run = started(&case.project())?;
        while run.end().is_none() {
            run.step();
            let (simulation, crowd) = (run.simulation(), run.simulation().crowd());
            let out = run.record().departures().iter().map(|departure| departure.id);
            let mut ids: Vec<u32> = crowd.occupied().map(|slot| crowd.id[slot]).chain(out).collect();
            ids.sort_unstable();
            ids.dedup();
            prop_assert_eq!((ids.len() + simulation.waiting() + simulation.too_large()) as u64, run.scenario().head_count());
        }
        let summary = run.summary();
        prop_assert_eq!(summary.people, summary.evacuated + summary.injured + summary.inside + summary.not_placed);
    }

    #[test]
    fn no_exit_takes_more_than_its_seats(case in crowded_case()) {
        let mut run = started(&case.project())?;
        for (position, exit) in (0..).zip(run.finish().exits) {
            let departures = run.record().departures().iter().filter(|departure| departure.exit == position);
            prop_assert_eq!(departures.count() as u32, exit.count);
            prop_assert!(exit.count <= exit.capacity.unwrap_or(u32::MAX));
        }
    }

    #[test]
    fn a_person_alone_gets_out_exactly_if_they_fit(layout in layout(), radius in 0.15..0.4_f32, speed in 0.3..5.0_f32, model in movement()) {
        /// Closer than this to an exact fit, either answer is right to within the lattice, m.
        const MARGIN: f32 = 0.015;
        let drawing = layout.drawing().zone([1.0, 1.0, 3.0, 8.0], 1).exit([12.5, 0.0, 14.0, 9.0], None);
        match Run::new(&drawing.project(&[format!("people.radius={radius}"), format!("people.speed={speed}"), model])) {
            Ok(mut run) => {
                prop_assert!(disc_gets_through(&drawing, radius - MARGIN), "routed through too narrow a gap");
                prop_assert_eq!(run.finish().end, Some(End::AllOut));
            }
            Err(error) => prop_assert!(!disc_gets_through(&drawing, radius + MARGIN), "{error}"),
        }
    }

    #[test]
    fn a_crowd_behind_a_thin_wall_is_not_felt(layout in layout(), left in 1.2..2.0_f32, right in 1.2..3.0_f32, speed in 1.0..5.0_f32, model in movement()) {
        let path = |people| {
            let drawing = Drawing::open(SIZE.x, SIZE.y, layout.pixel)
                .zone([0.3, 0.3, 1.0, 0.9], 1)
                .zone([0.0, 2.5, 5.0, 9.0], people)
                .exit([13.0, 0.5, 14.0, 1.2], None)
                // One seat at the very wall packs the crowd against it.
                .exit([6.0, (left + right) / 2.0 + 0.3, 7.0, (left + right) / 2.0 + 1.0], None)
                .hairline(vec2(0.0, left), vec2(SIZE.x, right));
            let settings = [format!("people.speed={speed}"), "exits.1.rate=0.1".into(), "duration=15".into(), model.clone()];
            trace(&mut Run::new(&drawing.project(&settings)).unwrap())
        };
        prop_assert_eq!(path(0), path(80));
    }

    #[test]
    fn every_run_ends_with_a_reason_and_finite_numbers(case in crowded_case()) {
        let mut run = started(&case.project())?;
        let summary = run.finish();
        let crowd = run.simulation().crowd();
        prop_assert!(summary.end.is_some() && summary.time <= 40.01);
        prop_assert!(crowd.occupied().all(|slot| crowd.position(slot).is_finite() && crowd.velocity(slot).is_finite()));
        prop_assert_eq!(summary.left_behind.iter().map(|group| group.count).sum::<u32>(), summary.people - summary.evacuated);
        prop_assert_eq!(summary.end == Some(End::AllOut), summary.evacuated + summary.injured == summary.people);
    }

    /// The browser tests compare wasm with native on generated plans too.
    #[test]
    fn a_seed_gives_the_same_hash_on_any_thread(case in crowded_case()) {
        let mut project = case.project();
        project.set("duration", "3").unwrap();
        let mut twin = started(&project)?;
        let elsewhere = std::thread::spawn(move || twin.finish());
        let here = started(&project)?.finish();
        prop_assert_eq!(&here, &elsewhere.join().unwrap());
        prop_assume!(here.not_placed < here.people);
        project.set("seed", "1000").unwrap();
        prop_assert_ne!(here.state_hash, started(&project)?.finish().state_hash);
    }

    #[test]
    fn a_step_allocates_nothing(case in crowded_case()) {
        let mut run = started(&case.project())?;
        let allocations = allocation_counter::measure(|| (0..1500).for_each(|_| run.step()));
        prop_assert_eq!(allocations.count_total, 0);
    }
}

#[test]
fn extreme_constants_give_no_nan() {
    let room = Drawing::open(6.0, 6.0, 0.1)
        .zone([0.0, 0.0, 4.0, 6.0], 80)
        .exit([5.0, 2.5, 6.0, 3.5], None);
    for extremes in [
        ["repulsion=100000", "repulsion_range=0.01", "mass=5"],
        ["repulsion=100000", "repulsion_range=1", "friction=1e7"],
        ["repulsion=0", "stiffness=0", "friction=1e7"],
        ["max_force=1", "relaxation_time=0.01", "repulsion_range=0.01"],
    ] {
        let mut settings =
            extremes.map(|setting| format!("movement.social_force.{setting}")).to_vec();
        settings.extend(["people.speed=20".into(), "duration=2".into(), "exits.0.rate=0.1".into()]);
        let project = room.project(&settings);
        let mut run = Run::new(&project).unwrap();
        assert_nobody_enters_a_wall(&project, &mut run);
        let crowd = run.simulation().crowd();
        assert!(crowd.occupied().all(|slot| crowd.velocity(slot).is_finite()), "{extremes:?}");
    }
}
