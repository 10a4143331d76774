//! How crowds of the calibrated model walk, queue and meet, on plans that it was not fitted to.

use glam::Vec2;

use super::drawing::{Drawing, finish, mean_time, on_seeds, start, with_settings};
use crate::numbers::direction_at;
use crate::{End, Project, Run};

const MEASURED: &[&str] = &["preset=measured"];
const IMO: &[&str] = &["preset=imo", "people.response=0"];

/// People a second between the 10th and the 90th percent out, as a mean of three seeds.
fn flow(project: &Project) -> f64 {
    let on_seed = |seed: u32| {
        let mut run = Run::new(&with_settings(project.clone(), &[format!("seed={seed}")])).unwrap();
        run.finish();
        let left = run.record().departures();
        let (first, last) = (left.len() / 10, left.len() * 9 / 10);
        (last - first) as f64 / (left[last].time - left[first].time)
    };
    (1..=3).map(on_seed).sum::<f64>() / 3.0
}

/// A room whose exit of some width is painted beyond a door, in the wall, and twice along the wall.
fn one_exit_painted_four_ways(width: f32, degrees: f32) -> [Drawing; 4] {
    let (top, bottom) = (10.0 - width / 2.0, 10.0 + width / 2.0);
    let room = Drawing::open(20.0, 20.0, 0.1)
        .wall([0.0, 0.0, 20.0, 20.0])
        .zone([3.0, 5.0, 13.0, 15.0], 150);
    let beyond = room.clone().floor([13.0, top, 13.3, bottom]).floor([13.3, 6.0, 16.0, 14.0]);
    [
        beyond.exit([16.0, 6.0, 17.0, 14.0], None),
        room.clone().exit([13.0, top, 13.3, bottom], None),
        room.clone().exit([12.9, top, 13.0, bottom], None),
        room.exit([12.6, top, 13.0, bottom], None),
    ]
    .map(|drawing| turned(drawing, degrees))
}

fn turned(mut drawing: Drawing, degrees: f32) -> Drawing {
    let (old, side) = (drawing.picture.indices.clone(), drawing.picture.width);
    let middle = Vec2::splat(side as f32 / 2.0);
    for (pixel, index) in drawing.picture.indices.iter_mut().enumerate() {
        let centre = Vec2::new((pixel % side) as f32, (pixel / side) as f32) + 0.5;
        let from = direction_at(degrees.to_radians()).rotate(centre - middle) + middle;
        let from = from.clamp(Vec2::ZERO, Vec2::splat(side as f32 - 1.0)).as_usizevec2();
        *index = old[from.y * side + from.x];
    }
    drawing
}

#[test]
fn an_exit_passes_the_same_however_it_is_painted() {
    for (width, degrees) in [(1.0, 0.0), (1.6, 0.0), (1.2, 35.0)] {
        let flows =
            one_exit_painted_four_ways(width, degrees).map(|plan| flow(&plan.project(MEASURED)));
        for flow in flows {
            assert!((flow / flows[0] - 1.0).abs() < 0.1, "{width} m at {degrees}°: {flows:?}");
            assert!((flow / f64::from(width) / 1.86 - 1.0).abs() < 0.15, "{width} m: {flows:?}");
        }
    }
}

#[test]
fn imos_limit_holds_however_an_exit_is_painted() {
    let settings = [IMO, &["spawns.0.mix={}"]].concat();
    let flows = one_exit_painted_four_ways(1.0, 0.0).map(|plan| flow(&plan.project(&settings)));
    for flow in flows {
        assert!((0.8..=1.33).contains(&flow) && (flow / flows[0] - 1.0).abs() < 0.15, "{flows:?}");
    }
}

#[test]
fn social_force_warns_of_an_exit_along_a_wall() {
    let warns =
        |plan: Drawing| start(&plan, &[]).summary().warnings.concat().contains("along a wall");
    assert_eq!(one_exit_painted_four_ways(1.0, 0.0).map(warns), [false, false, true, true]);
}

#[test]
fn nobody_steps_over_an_exit_one_pixel_thick() {
    let hall = Drawing::open(30.0, 4.0, 0.05)
        .zone([0.0, 0.0, 5.0, 4.0], 10)
        .exit([15.0, 0.0, 15.05, 4.0], None);
    let mut run = start(&hall, &["preset=measured", "people.speed=2"]);
    while run.end().is_none() {
        run.step();
        assert!(
            run.simulation().frame().on_floors().all(|person| person.sheet_position().x < 15.0)
        );
    }
}

/// Two rooms, whose people are sent through a passage to the far side of the other.
fn rooms_joined_by(width: f32, length: f32, people: u32) -> Drawing {
    let end = 20.0 + length;
    Drawing::open(end, 10.0, 0.1)
        .wall([10.0, 0.0, 10.0 + length, 10.0])
        .floor([10.0, 5.0 - width / 2.0, 10.0 + length, 5.0 + width / 2.0])
        .zone([1.0, 0.0, 9.0, 10.0], people)
        .zone([end - 9.0, 0.0, end - 1.0, 10.0], people)
        .exit([end - 0.4, 0.0, end, 10.0], None)
        .exit([0.0, 0.0, 0.4, 10.0], None)
}

const CROSSING_OVER: &[&str] = &["spawns.0.exit=Exit 1", "spawns.1.exit=Exit 2"];

#[test]
fn two_streams_share_a_door_at_little_more_than_the_cost_of_one() {
    for (width, preset) in [
        (0.8, MEASURED),
        (1.0, MEASURED),
        (1.5, MEASURED),
        (2.0, MEASURED),
        (3.0, MEASURED),
        (1.0, IMO),
    ] {
        let both_ways = rooms_joined_by(width, 0.3, 60).project(&[preset, CROSSING_OVER].concat());
        let one_way = with_settings(both_ways.clone(), &["spawns.0.count=120", "spawns.1.count=0"]);
        let ratio = mean_time(&both_ways, 3) / mean_time(&one_way, 3);
        assert!((0.95..=1.6).contains(&ratio), "{width} m, {preset:?}: {ratio}");
    }
}

#[test]
fn large_streams_and_narrow_passages_never_lock() {
    for (width, length, people) in [(1.0, 0.3, 150), (0.6, 3.0, 20), (1.7, 20.0, 50)] {
        for preset in [MEASURED, IMO] {
            let summary =
                finish(&rooms_joined_by(width, length, people), &[preset, CROSSING_OVER].concat());
            assert_eq!(summary.end, Some(End::AllOut), "{width} by {length} m, {preset:?}");
        }
    }
}

#[test]
fn a_published_model_that_locks_stalls_in_time_and_names_the_remedy() {
    for summary in on_seeds(&rooms_joined_by(1.7, 20.0, 50).project(CROSSING_OVER), 3) {
        assert!(summary.end == Some(End::Stalled) && summary.time < 200.0, "{summary:?}");
        assert!(summary.left_behind[0].explanation.contains("`measured`"));
    }
}

#[test]
fn a_crowd_uses_the_whole_of_a_bend_and_loses_little_time_in_it() {
    let bend = Drawing::open(30.0, 24.0, 0.1).wall([0.0, 4.0, 26.0, 24.0]);
    let bend = bend.zone([0.0, 0.0, 21.0, 4.0], 200).exit([26.0, 23.5, 30.0, 24.0], None);
    let straight = Drawing::open(48.0, 4.0, 0.1)
        .zone([0.0, 0.0, 21.0, 4.0], 200)
        .exit([47.5, 0.0, 48.0, 4.0], None);
    let (mut run, mut is_outer) = (start(&bend, MEASURED), [None; 200]);
    while run.end().is_none() {
        run.step();
        for person in
            run.simulation().frame().on_floors().filter(|person| person.sheet_position().y > 4.0)
        {
            is_outer[person.id() as usize].get_or_insert(person.sheet_position().x > 28.0);
        }
    }
    let outer = is_outer.iter().filter(|&&is_outer| is_outer == Some(true)).count();
    let ratio = run.time() / finish(&straight, MEASURED).time;
    assert!(
        (60..140).contains(&outer) && ratio < 1.15,
        "{outer} of 200 outside, {ratio} times as long"
    );
}

#[test]
fn people_who_wait_for_an_exit_stand_calmly_and_apart() {
    let room = Drawing::open(10.3, 10.0, 0.1).wall([10.0, 0.0, 10.3, 10.0]);
    let room = room.zone([0.0, 0.0, 10.0, 10.0], 200).exit([10.0, 4.4, 10.3, 5.6], None);
    for settings in [MEASURED, IMO, &["preset=measured", "spawns.0.count=50"]] {
        let mut run = start(&room, &[settings, &["exits.0.opens=120", "duration=119"]].concat());
        run.finish();
        let people = || run.simulation().frame().on_floors();
        let is_in_front = |at: Vec2| (8.0..10.0).contains(&at.x) && (4.0..6.0).contains(&at.y);
        let density =
            people().filter(|person| is_in_front(person.sheet_position())).count() as f32 / 4.0;
        let speed = people().map(|person| person.velocity().length()).sum::<f32>()
            / people().count() as f32;
        assert!(
            (1.0..4.0).contains(&density) && speed < 0.05,
            "{settings:?}: {density}/m², {speed} m/s"
        );
    }
}

#[test]
fn speed_in_single_file_rises_steadily_with_the_headway() {
    // A time gap of one second through the measured 0.38 m/s at 0.75 m leaves 0.36 m to stand in.
    for spacing in [0.65, 0.9, 1.2] {
        let lane = Drawing::open(100.0, 0.6, 0.05)
            .exit([99.0, 0.0, 100.0, 0.6], None)
            .zone([0.5, 0.25, 0.55, 0.3], 1);
        let spots = (1..(70.0 / spacing) as u32).map(|rank| 0.5 + rank as f32 * spacing);
        let lane = spots.fold(lane, |lane, x| lane.patch([x, 0.25, x + 0.05, 0.3]));
        let mut run = start(&lane, &["preset=measured", "spawns.0.spots=true", "duration=15"]);
        run.finish();
        let middle = run
            .simulation()
            .frame()
            .on_floors()
            .filter(|person| (20.0..45.0).contains(&person.sheet_position().x));
        let speeds: Vec<f32> = middle.map(|person| person.velocity().x).collect();
        let speed = speeds.iter().sum::<f32>() / speeds.len() as f32;
        assert!((speed - (spacing - 0.36)).abs() < 0.15, "{spacing} m: {speed} m/s");
    }
}

#[test]
fn a_sleeper_who_is_pushed_onto_an_exit_is_out_and_blocks_nobody() {
    let plan = Drawing::open(22.0, 6.0, 0.1)
        .wall([5.0, 0.0, 22.0, 6.0])
        .floor([5.0, 2.5, 22.0, 3.5])
        .zone([0.0, 0.0, 5.0, 6.0], 10)
        .zone([11.0, 2.9, 11.2, 3.1], 1)
        .exit([21.0, 2.5, 22.0, 3.5], None);
    let summary =
        finish(&plan, &["profiles=[{ name = \"late\", response = 200 }]", "spawns.1.mix.late=1"]);
    assert!(summary.end == Some(End::AllOut) && summary.time < 45.0, "{summary:?}");
}

#[test]
fn someone_who_is_placed_at_a_thin_exit_still_waits_for_their_response() {
    let plan =
        Drawing::open(3.0, 3.0, 0.1).zone([2.7, 1.4, 2.8, 1.5], 1).exit([2.9, 0.0, 3.0, 3.0], None);
    let summary = finish(&plan, &["preset=measured", "spawns.0.spots=true", "people.response=20"]);
    assert!((20.0..21.0).contains(&summary.time), "{summary:?}");
}

#[test]
fn nobody_stays_in_a_notch_of_a_slanting_wall() {
    let hall = Drawing::open(12.0, 12.0, 0.2)
        .zone([9.0, 1.0, 11.0, 3.0], 1)
        .exit([0.0, 11.0, 12.0, 12.0], None);
    let steps = (0..30).map(|step| 2.0 + 0.2 * step as f32);
    let hall = steps.fold(hall, |hall, at| hall.wall([0.0, at, at + 0.2, at + 0.2]));
    for depth in [[0.01, 0.011], [0.011, 0.01], [0.01, 0.1], [0.1, 0.01], [0.04, 0.05]] {
        let mut run = start(&hall, &["preset=measured", "duration=40"]);
        run.put(0, Vec2::new(5.0 + depth[0], 5.0 - depth[1]));
        assert_eq!(run.finish().end, Some(End::AllOut), "{depth:?}");
    }
}

#[test]
fn nobody_stays_behind_a_door_jamb_on_the_ship() {
    for summary in on_seeds(&super::drawing::example("ship", &["choice.model=quickest"]), 10) {
        assert_eq!(summary.end, Some(End::AllOut), "{summary:?}");
    }
}
