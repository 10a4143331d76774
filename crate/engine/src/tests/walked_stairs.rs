//! Stairs, ramps and escalators that are painted whole.

use glam::{Vec2, vec2};

use super::drawing::{Drawing, building, example, mean_steady_flow, on_seeds, steady_flow};
use super::generated::MOVEMENTS;
use super::pictures::{hash, site};
use crate::numbers::direction_at;
use crate::project::{Edit, Paint, StairShape};
use crate::record::{HeatKind, TrajectoryWriter};
use crate::replay::Replay;
use crate::simulation::Frame;
use crate::{End, Project, Run};

/// Two floors of 8 × 16 m with a flight between y = 6 and 10.8 m. Each has a zone and an exit at
/// its own end, and people are sent to the other floor.
pub fn flight(width: f32, [below, above]: [u32; 2], degrees: f32, settings: &[&str]) -> Project {
    let solid = || Drawing::open(8.0, 16.0, 0.02).wall([0.0, 0.0, 8.0, 16.0]);
    let lower = solid().floor([0.0, 10.8, 8.0, 16.0]).zone([0.0, 11.5, 8.0, 15.0], below);
    let upper = solid().floor([0.0, 0.0, 8.0, 6.0]).zone([0.0, 1.0, 8.0, 5.5], above);
    let [foot, head] = [10.8, 6.0].map(|y| lower.turned_point(degrees, vec2(3.0 + width / 2.0, y)));
    let keys = format!("to = 1\nfoot = {foot}\nhead = {head}");
    let floors = [
        lower.exit([0.0, 15.5, 8.0, 16.0], None).stair([3.0, 6.0, 3.0 + width, 10.8], &keys),
        upper.exit([0.0, 0.0, 8.0, 0.5], None),
    ];
    let sent = ["preset=measured", "spawns.0.exit=Exit 2", "spawns.1.exit=Exit 1"];
    building(&floors.map(|floor| floor.turned(degrees, 0.1)), &[&sent, settings].concat())
}

/// Floors of 10 × 12 m, with a stair that turns back, and a landing whose door is on one of its sides.
pub fn stairwell(people: &[u32], door: [f32; 4], settings: &[&str]) -> Project {
    let floor = |(floor, &count): (usize, &u32)| {
        let room = Drawing::open(10.0, 12.0, 0.1).zone([0.0, 0.0, 10.0, 11.0], count);
        let well = room.wall([3.5, 0.0, 6.5, 5.3]).floor([3.7, 3.6, 6.3, 5.1]).floor(door);
        let well = if floor == 0 {
            well.floor([3.7, 5.1, 6.3, 5.3]).exit([0.0, 11.5, 10.0, 12.0], None)
        } else {
            well
        };
        if floor + 1 == people.len() {
            return well;
        }
        let keys = format!("to = {}\nfoot = [4.3, 8.4]\nhead = [5.7, 8.4]", floor + 1);
        well.stair([3.7, 0.0, 6.3, 3.6], &keys).wall([4.9, 1.2, 5.1, 3.6])
    };
    building(
        &people.iter().enumerate().map(floor).collect::<Vec<_>>(),
        &[&["preset=measured"], settings].concat(),
    )
}

pub const DOORS: [[f32; 4]; 3] = [[4.5, 5.1, 5.5, 5.3], [3.5, 3.9, 3.7, 4.9], [6.3, 3.9, 6.5, 4.9]];

fn time(project: &Project) -> f64 {
    let summary = Run::new(project).unwrap().finish();
    assert_eq!(summary.end, Some(End::AllOut));
    summary.time
}

#[test]
fn turning_a_stair_changes_its_flow_by_under_a_tenth() {
    for (width, people) in [(1.0, 80), (2.0, 140)] {
        let [straight, turned @ ..] = [0.0, 20.0, 45.0]
            .map(|degrees| mean_steady_flow(&flight(width, [0, people], degrees, &[])));
        assert!(
            turned.iter().all(|flow| (flow / straight - 1.0).abs() < 0.1),
            "{straight} {turned:?}"
        );
    }
}

#[test]
fn a_stair_is_understood_however_it_is_turned() {
    for degrees in [0.0, 7.0, 30.0, 45.0, 90.0, 200.0] {
        let site = site(&flight(1.4, [1, 0], degrees, &[]));
        let stairway = site.open.geometry().stairway(0).unwrap();
        assert!(
            (stairway.width() - 1.4).abs() < 0.11 && (stairway.length() - 4.8).abs() < 0.16,
            "{degrees}: {} {}",
            stairway.width(),
            stairway.length()
        );
        assert_eq!((stairway.risers, stairway.rise, &site.warnings), (17, 3.0, &vec![]));
    }
}

#[test]
fn people_are_slower_up_than_down_and_on_steep_steps_but_not_on_a_ramp() {
    let alone = |people, settings: &[&str]| {
        let mut run =
            Run::new(&flight(1.2, people, 0.0, &[&["people.speed=1.2"], settings].concat()))
                .unwrap();
        let mut steps = 0;
        while run.end().is_none() {
            steps += run
                .simulation()
                .frame()
                .on_floors()
                .filter(|person| person.stair().is_some())
                .count();
            run.step();
        }
        steps as f64 * run.simulation().time_step()
    };
    let cases: [(_, &[&str], f64); 4] = [
        ([0, 1], &[], 5.66 / (0.62 * 1.2)),
        ([1, 0], &[], 5.66 / (0.48 * 1.2)),
        // These steps need 4 m, and leave a landing.
        ([0, 1], &["stairs.0.riser=0.19", "stairs.0.tread=0.254"], 5.8 / (0.62 * 1.2 * 0.9235)),
        ([1, 0], &["floors.1.elevation=0.4", "stairs.0.ramp=true"], 4.82 / 1.2),
    ];
    for (people, settings, by_hand) in cases {
        let time = alone(people, settings);
        assert!(
            (time / by_hand - 1.0).abs() < 0.06,
            "{people:?} {settings:?}: {time}, not {by_hand}"
        );
    }
}

#[test]
fn nobody_jumps_or_walks_through_anyone_at_a_seam() {
    let ramp = ["floors.1.elevation=0.3", "stairs.0.ramp=true"];
    let published =
        ["social-force", "swarm", "look-ahead"].map(|model| format!("movement.model={model}"));
    let published = published.each_ref().map(|model| [model.as_str()]);
    let cases = [(1.0, &[][..]), (1.6, &[]), (1.2, &ramp)];
    for (width, settings) in
        cases.into_iter().chain(published.iter().map(|model| (1.4, &model[..])))
    {
        let mut run = Run::new(&flight(width, [0, 80], 30.0, settings)).unwrap();
        let (mut closest, mut last) = (f32::MAX, vec![None; 80]);
        while run.end().is_none() {
            let points: Vec<_> = run
                .simulation()
                .frame()
                .on_floors()
                .map(|person| (person.id(), person.location().point))
                .collect();
            for (at, &(id, point)) in points.iter().enumerate() {
                closest = points[..at]
                    .iter()
                    .map(|other| other.1.distance(point))
                    .fold(closest, f32::min);
                let stride = last[id as usize]
                    .replace(point)
                    .map_or(0.0, |before: Vec2| before.distance(point));
                assert!(stride < 0.25, "{stride}");
            }
            run.step();
        }
        assert!(
            run.end() == Some(End::AllOut) && closest > 0.22,
            "{width} {settings:?}: {closest}"
        );
    }
}

#[test]
fn two_streams_on_a_flight_pass_no_more_than_one_and_do_not_lock() {
    for width in [1.0, 1.8] {
        let [both_ways, down] =
            [[50, 50], [0, 100]].map(|people| time(&flight(width, people, 0.0, &[])));
        assert!((1.0..1.6).contains(&(both_ways / down)), "{width}: {both_ways} {down}");
    }
}

#[test]
fn a_seam_is_not_felt() {
    // A ramp without a slope is a corridor, and the same corridor is drawn on one floor.
    let corridor = Drawing::open(8.0, 16.0, 0.1)
        .wall([0.0, 6.0, 3.0, 10.8])
        .wall([4.2, 6.0, 8.0, 10.8])
        .zone([0.0, 1.0, 8.0, 5.5], 120)
        .exit([0.0, 15.5, 8.0, 16.0], None);
    let on_one_floor = steady_flow(&corridor.project(&["preset=measured"]));
    let over_seams = steady_flow(&flight(
        1.2,
        [0, 120],
        0.0,
        &["floors.1.elevation=0.01", "stairs.0.ramp=true"],
    ));
    assert!((over_seams / on_one_floor - 1.0).abs() < 0.06, "{over_seams} {on_one_floor}");
}

#[test]
fn the_quick_overtake_where_there_is_room() {
    let first_out = |width: f32| {
        let profiles = "profiles=[{ name = \"late\", response = 8 }, { name = \"lame\", speed_down = 0.2, speed = 2 }]";
        let mut run = Run::new(&flight(
            width,
            [0, 2],
            0.0,
            &[profiles, "spawns.1.mix={ late = 0.5, lame = 0.5 }"],
        ))
        .unwrap();
        let late = run
            .simulation()
            .frame()
            .on_floors()
            .find(|person| person.start_time() > 0.0)
            .unwrap()
            .id();
        run.finish();
        run.record().departures()[0].id == late
    };
    assert_eq!([0.5, 1.6].map(first_out), [false, true]);
}

#[test]
fn a_floor_gets_about_half_of_a_landing_wherever_its_door_is() {
    for door in DOORS {
        let mut run = Run::new(&stairwell(&[0, 90, 90], door, &[])).unwrap();
        run.finish();
        // Those from the top have the first ids.
        let share = run.record().departures()[30..130].iter().filter(|left| left.id >= 90).count();
        assert!((42..=60).contains(&share), "{door:?}: {share}");
    }
}

#[test]
fn a_stairwell_of_many_floors_empties_with_people_going_up_it_too() {
    let exits = "exits=[{ index = 3 }, { floor = 7, index = 2 }]";
    let zones: Vec<String> = (1..7)
        .map(|floor| format!("{{ floor = {floor}, index = 2, count = 40, exit = \"Exit 1\" }}"))
        .collect();
    let zones =
        format!("spawns=[{{ index = 2, count = 20, exit = \"Exit 2\" }}, {}]", zones.join(", "));
    for preset in ["preset=measured", "preset=imo"] {
        let project = stairwell(
            &[0; 8],
            DOORS[1],
            &["spawns=[]", exits, &zones, preset, "people.response=0", "duration=1200"],
        );
        assert_eq!(on_seeds(&project, 1)[0].end, Some(End::AllOut), "{preset}");
    }
}

#[test]
fn a_spiral_is_walked_round_its_newel_however_thin_that_is() {
    for (newel, pixel) in [(0.5_f32, 0.05), (0.1, 0.1)] {
        // Three quarters of a turn, from due east by way of north to due south.
        let keys = format!("to = 1\nfoot = [{}, 5]\nhead = [5, {}]", 5.6 + newel, 4.4 - newel);
        let mut lower = Drawing::open(10.0, 10.0, pixel)
            .exit([0.0, 9.5, 10.0, 10.0], None)
            .stair([0.0; 4], &keys);
        let side = lower.picture.width;
        for (at, index) in lower.picture.indices.iter_mut().enumerate() {
            let from_middle = (vec2((at % side) as f32, (at / side) as f32) + 0.5) * pixel - 5.0;
            if (newel..newel + 1.2).contains(&from_middle.length())
                && from_middle.min_element() < 0.0
            {
                *index = 3;
            }
        }
        let upper = Drawing::open(10.0, 10.0, pixel).zone([0.0, 0.0, 10.0, 3.0], 60);
        let project = building(&[lower, upper], &["preset=measured", "floors.1.elevation=2"]);
        let width = site(&project).open.geometry().stairway(0).unwrap().width();
        assert!((width - 1.2).abs() < 0.1, "{width}");
        let flow = steady_flow(&project);
        assert!((0.6..1.22).contains(&flow), "{newel}: {flow}");
    }
}

#[test]
fn a_short_wide_flight_has_its_width_and_passes_no_more_than_a_long_one() {
    for length in [1.0, 2.0] {
        let keys = format!("to = 1\nfoot = [4, {}]\nhead = [4, 8]", 8.0 - length);
        let lower = Drawing::open(8.0, 16.0, 0.1)
            .exit([0.0, 15.5, 8.0, 16.0], None)
            .stair([3.2, 8.0, 4.8, 8.0 + length], &keys);
        let upper = Drawing::open(8.0, 16.0, 0.1)
            .wall([0.0, 8.0, 8.0, 16.0])
            .zone([0.0, 0.0, 8.0, 7.0], 110);
        let project = building(
            &[lower, upper],
            &["preset=measured", &format!("floors.1.elevation={}", 0.63 * length)],
        );
        assert!((site(&project).open.geometry().stairway(0).unwrap().width() - 1.6).abs() < 0.01);
        let flow = steady_flow(&project) / 1.3;
        assert!((0.85..1.35).contains(&flow), "{length}: {flow}");
    }
}

#[test]
fn a_half_landing_is_found_at_the_turn() {
    let site = site(&stairwell(&[0, 1], DOORS[0], &[]));
    let stairway = site.open.geometry().stairway(0).unwrap();
    let top = site.geometry().floors[0].top;
    assert!((1.0..2.2).contains(&stairway.landing_length()), "{}", stairway.landing_length());
    let on_runs =
        stairway.nosings().into_iter().filter(|ends| ends[0].midpoint(ends[1]).y - top > 1.0);
    assert_eq!(on_runs.count(), 16);
}

#[test]
fn people_on_a_stair_are_in_trajectories_maps_and_measures_of_its_lower_floor() {
    let line = "measures=[{ shape = \"line\", from = [7, 8], to = [10, 8] }, { shape = \"line\", floor = 1, from = [7, 11], to = [10, 11] }]";
    for model in MOVEMENTS {
        let mut run =
            Run::new(&flight(1.2, [0, 5], 0.0, &[line, &format!("movement.model={model}")]))
                .unwrap()
                .analysed();
        let mut writer = TrajectoryWriter::new(Vec::new(), 2.0).unwrap();
        while run.end().is_none() {
            writer.write(run.simulation()).unwrap();
            run.step();
        }
        let text = String::from_utf8(writer.finish().unwrap()).unwrap();
        let rows = text
            .lines()
            .skip(2)
            .map(|line| line.split(' ').map(|word| word.parse().unwrap()).collect::<Vec<f32>>());
        let mid_flight: Vec<_> = rows.filter(|row| (7.0..10.0).contains(&row[3])).collect();
        assert!(
            mid_flight.len() > 20
                && mid_flight.iter().all(|row| row[4] == 0.0 && (8.0..9.2).contains(&row[2])),
            "{model}"
        );
        let analysis = run.analysis().unwrap();
        let last = analysis.samples().len() - 1;
        assert_eq!(analysis.measurements()[0].reading(last).people, 5, "{model}");
        let middle = run.simulation().site().geometry().locate(0, [8.6, 8.6]);
        assert!(analysis.heat_map(HeatKind::PeakDensity).at(middle).is_some(), "{model}");
        assert!(
            analysis.agents().iter().flatten().all(|agent| (8.0..30.0).contains(&agent.distance)),
            "{model}"
        );
        assert_eq!(
            run.warnings().iter().any(|warning| warning.contains("no rules for stairs")),
            model != "anticipation"
        );
    }
}

#[test]
fn those_on_a_stair_that_is_blocked_walk_on_and_the_others_take_the_exit_that_is_left() {
    let block = "events=[{ time = 12, targets = [\"Stair 1\"] }]";
    let summary = Run::new(&flight(1.2, [0, 40], 0.0, &[block])).unwrap().finish();
    assert_eq!(summary.end, Some(End::AllOut));
    assert!((8..20).contains(&summary.exits[0].count), "{}", summary.exits[0].count);
}

#[test]
fn an_escalator_has_the_capacity_of_en_115_runs_one_way_and_is_walked_when_stopped() {
    for (width, speed, an_hour) in [(1.0, 0.5, 6000.0), (0.6, 0.5, 3600.0)] {
        let speed = format!("stairs.0.escalator_speed={speed}");
        let flow = steady_flow(&flight(width, [0, 90], 0.0, &["stairs.0.escalator=down", &speed]));
        assert!((0.75..1.02).contains(&(3600.0 * flow / an_hour)), "{width}: {flow}");
    }
    assert!(Run::new(&flight(1.0, [5, 0], 0.0, &["stairs.0.escalator=down"])).is_err());
    assert!(
        time(&flight(1.0, [20, 0], 0.0, &["stairs.0.escalator=stopped"]))
            > time(&flight(1.0, [20, 0], 0.0, &[]))
    );
}

#[test]
fn any_moment_with_stairs_lifts_and_helpers_is_as_a_fresh_run_has_it() {
    let mix = "spawns.2.mix={ evacuation-chair = 0.1, helper = 0.2, wheelchair = 0.1 }";
    let project =
        example("tower", &["occupancy=0.2", "people.response=[0, 10]", mix, "duration=90"]);
    let mut replay = Replay::new(Run::new(&project).unwrap(), 50_000_000);
    let positions = |frame: Frame| {
        Vec::from_iter(frame.everyone().map(|person| (person.id(), person.sheet_position())))
    };
    let mut fresh = Run::new(&project).unwrap();
    for time in [7.3, 31.1, 58.7, 80.2] {
        replay.seek(f64::INFINITY, usize::MAX);
        replay.seek(time, usize::MAX);
        while fresh.time() < replay.shown().time() {
            fresh.step();
        }
        assert_eq!(
            positions(replay.shown().frame()),
            positions(fresh.simulation().frame()),
            "{time}"
        );
    }
}

#[test]
fn a_stair_is_drawn_with_one_drag_repeated_up_the_floors_and_shared() {
    let floor = |people| Drawing::open(16.0, 16.0, 0.1).zone([0.0, 0.0, 3.0, 16.0], people);
    for (shape, apart) in [(StairShape::Straight, 4.8), (StairShape::HalfTurn, 1.0)] {
        for degrees in [0.0_f32, 33.0] {
            let floors =
                [floor(0).exit([15.5, 0.0, 16.0, 16.0], None), floor(3), floor(3), floor(3)];
            let mut project = building(&floors, &["preset=measured"]);
            let (foot, head) =
                (vec2(7.0, 8.0), vec2(7.0, 8.0) + direction_at(degrees.to_radians()) * apart);
            project
                .edit(0, &Edit::Stair { foot: foot.into(), head: head.into(), width: 1.2, shape })
                .unwrap();
            project.edit(0, &Edit::Repeat { paint: Paint::Stair { position: Some(0) } }).unwrap();
            let summary = Run::new(&project).unwrap().finish();
            assert_eq!(
                (summary.evacuated, project.scenario().stairs.len(), summary.warnings),
                (9, 3, vec![]),
                "{shape:?} {degrees}"
            );
            assert_eq!(
                hash(&Project::from_link(&project.to_link("").unwrap()).unwrap()),
                hash(&project)
            );
        }
    }
}

#[test]
#[ignore = "takes minutes"]
fn the_tower_empties_on_ten_seeds() {
    assert!(
        on_seeds(&example("tower", &[]), 10).iter().all(|summary| summary.end == Some(End::AllOut))
    );
}

#[test]
fn a_narrow_half_landing_or_a_door_in_the_side_is_understood() {
    let understood = |lower: Drawing, upper: Drawing| {
        let lower = lower.exit([0.0, 11.5, 10.0, 12.0], None);
        let site =
            site(&building(&[lower, upper.zone([0.0, 10.0, 10.0, 12.0], 1)], &["preset=measured"]));
        let stairway = site.open.geometry().stairway(0).unwrap();
        vec2(stairway.width(), stairway.length())
    };
    let floor = || Drawing::open(10.0, 12.0, 0.1);
    let turned = floor().stair([3.0, 1.0, 7.2, 5.0], "to = 1\nfoot = [4, 7]\nhead = [6.2, 7]");
    assert!((understood(turned.wall([5.0, 1.7, 5.2, 5.0]), floor()).x - 0.7).abs() < 0.11);

    let walled = || floor().wall([3.8, 0.8, 5.4, 8.4]);
    let lower = walled().floor([3.8, 1.0, 4.0, 2.0]);
    let lower = lower.stair([4.0, 1.0, 5.2, 8.2], "to = 1\nfoot = [4, 10.5]\nhead = [5.2, 4.3]");
    let size = understood(lower, walled().floor([5.2, 7.2, 5.4, 8.2]));
    assert!(size.abs_diff_eq(vec2(1.0, 6.5), 0.2), "{size}");
}
