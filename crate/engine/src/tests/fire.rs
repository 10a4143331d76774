//! The results of FDS on a plan: how they are read, placed, stored and refused.

use glam::vec2;

use super::corpus;
use super::drawing::{Drawing, building, with_settings};
use super::fds_files::{CO, EXTINCTION, FdsRun, nodes};
use crate::fire::Quantity;
use crate::project::Files;
use crate::{End, Error, FireVerdict, Project, Run};

type NamedFiles = Vec<(String, Vec<u8>)>;

/// A room of 12 × 6 m whose one person walks to the right.
pub fn room() -> Drawing {
    Drawing::open(12.0, 6.0, 0.1).zone([0.8, 2.8, 1.2, 3.2], 1).exit([11.5, 2.0, 12.0, 4.0], None)
}

pub fn over_room(obstacles: &[[usize; 6]]) -> FdsRun {
    FdsRun::new(nodes(0.0, 100.0, 10))
        .mesh([nodes(0.0, 12.0, 24), nodes(0.0, 6.0, 12), nodes(0.0, 6.0, 12)], obstacles)
}

pub fn try_with_fire(mut project: Project, files: NamedFiles) -> Result<Project, Error> {
    Files::from(files).add_fire_to(&mut project).map(|()| project)
}

pub fn with_fire(drawing: &Drawing, settings: &[&str], run: &FdsRun) -> Project {
    try_with_fire(
        drawing.project(&[&["preset=measured", "fire.alarm=0"], settings].concat()),
        run.files(),
    )
    .unwrap()
}

/// The extinction coefficient at some points of a floor and a time.
fn smoke_at<const N: usize>(
    project: &Project,
    floor: usize,
    points: [[f64; 2]; N],
    time: f32,
) -> [f32; N] {
    let run = Run::new(project).unwrap();
    let (air, geometry) =
        (run.simulation().site().air.as_ref().unwrap(), run.simulation().site().geometry());
    points.map(|point| {
        (air.at(geometry.locate(floor, point), time)[Quantity::Extinction] * 100.0).round() / 100.0
    })
}

pub fn warnings(project: &Project) -> String {
    Run::new(project).unwrap().finish().warnings.join("\n")
}

#[test]
fn the_dose_in_the_real_room_is_that_of_its_slices() {
    let Some(folder) = corpus::folder("fire/room") else { return };
    let drawing = Drawing::open(16.0, 8.0, 0.05)
        .zone([3.95, 5.95, 4.05, 6.05], 1)
        .exit([15.5, 6.0, 16.0, 7.0], None);
    let mut project = drawing.project(&[
        "preset=measured",
        "people.response=1000",
        "duration=180",
        "fire.alarm=0",
    ]);
    project.set_fire("room.smv", &mut |name: &str| std::fs::read(folder.join(name))).unwrap();
    let summary = Run::new(&project).unwrap().finish();
    let fire = summary.fire.unwrap();
    assert!((summary.max_fed / 0.1396 - 1.0).abs() < 0.05, "{}", summary.max_fed);
    assert!((fire.max_heat_fed / 0.5664 - 1.0).abs() < 0.05, "{}", fire.max_heat_fed);
    assert!((20.0..=40.02).contains(&fire.least_margin.available_time.unwrap()), "{fire:?}");
    assert_eq!(
        (fire.verdict, fire.required_time, fire.above_dose_limit),
        (Some(FireVerdict::Fail), None, 1)
    );
}

#[test]
fn nodes_cells_and_volumes_on_stretched_meshes_give_their_values() {
    let stretched = vec![4.0, 4.5, 5.5, 7.0, 9.0, 12.0];
    let run = FdsRun::new(vec![0.0, 10.0, 30.0])
        .mesh([nodes(0.0, 4.0, 8), nodes(0.0, 6.0, 6), nodes(0.0, 3.0, 6)], &[])
        .mesh([stretched, nodes(0.0, 6.0, 3), nodes(0.0, 3.0, 6)], &[]);
    let value = |[x, y, z]: [f32; 3], time: f32| x + 0.1 * y + z + 0.1 * time;
    let at = |keyword, levels| {
        smoke_at(
            &with_fire(&room(), &[], &run.clone().slice(keyword, EXTINCTION, levels, value)),
            0,
            [[1.1, 1.4], [8.6, 2.5]],
            20.0,
        )
    };
    assert_eq!(at("SLCF", [4, 4]), [5.24, 12.85]);
    assert_eq!(at("SLCF", [0, 6]), [5.24, 12.85]);
    // The cells' centres are (1.25, 1.5, 1.75) and (8, 3, 1.75).
    assert_eq!(at("SLCC", [4, 4]), [5.15, 12.05]);
    assert_eq!(at("SLCC", [0, 6]), [5.15, 12.05]);
}

#[test]
fn the_origin_the_rotation_and_the_alarm_move_the_fire() {
    let run = FdsRun::new(vec![0.0, 100.0])
        .mesh([nodes(-20.0, 0.0, 20), nodes(0.0, 20.0, 20), nodes(0.0, 3.0, 6)], &[]);
    let run = run.slice("SLCF", EXTINCTION, [4, 4], |[x, y, _], time| -x + 0.1 * y + 0.01 * time);
    assert_eq!(
        smoke_at(&with_fire(&room(), &["fire.origin=[-15, 2]"], &run), 0, [[3.0, 1.0]], 0.0),
        [12.3]
    );
    let turned =
        with_fire(&room(), &["fire.origin=[-5, 2]", "fire.rotation=90", "fire.alarm=40"], &run);
    assert_eq!(smoke_at(&turned, 0, [[3.0, 1.0]], 10.0), [7.0]);
}

#[test]
fn floor_within_an_obstacle_takes_the_gas_of_its_own_side() {
    // FDS's wall is from 5 to 6.5 m, and the plan's from 6.2 to 6.4 m. The nearest gas to x = 5.9 is beyond it.
    let drawing = room().wall([6.2, 0.0, 6.4, 4.5]);
    for keyword in ["SLCF", "SLCC"] {
        let run = over_room(&[[10, 13, 3, 12, 0, 12]]).slice(
            keyword,
            EXTINCTION,
            [4, 4],
            |[x, ..], _| if x <= 5.0 { 2.0 } else { 0.0 },
        );
        assert_eq!(
            smoke_at(
                &with_fire(&drawing, &[], &run),
                0,
                [[5.3, 4.0], [5.85, 4.0], [6.7, 4.0]],
                5.0
            ),
            [2.0, 2.0, 0.0],
            "{keyword}"
        );
    }
}

#[test]
fn each_floor_and_each_half_of_a_stair_has_the_plane_at_its_head_height() {
    let lower = room().stair([4.0, 0.0, 9.0, 1.5], "to = 1\nfoot = [9, 5.25]\nhead = [4, 5.25]");
    let upper = Drawing::open(12.0, 6.0, 0.1).zone([0.8, 2.8, 1.2, 3.2], 1);
    let run = [1, 4, 6, 10].into_iter().fold(over_room(&[]), |run, level| {
        run.slice("SLCF", EXTINCTION, [level; 2], |[.., z], _| z)
    });
    let project =
        try_with_fire(building(&[lower, upper], &["preset=measured", "fire.alarm=0"]), run.files())
            .unwrap();
    assert_eq!([0, 1].map(|floor| smoke_at(&project, floor, [[2.0, 1.0]], 0.0)[0]), [2.0, 5.0]);
    let (mut run, mut met) = (Run::new(&project).unwrap(), Vec::new());
    while run.end().is_none() {
        let air = run.simulation().site().air.as_ref().unwrap();
        let on_stair =
            run.simulation().frame().on_floors().filter(|person| person.stair().is_some());
        met.extend(on_stair.map(|person| air.extinction(person.sheet_position(), 0.0).round()));
        run.step();
    }
    met.dedup();
    assert_eq!((met, run.end()), (vec![5.0, 3.0, 2.0], Some(End::AllOut)));
}

#[test]
fn what_the_data_lacks_is_never_taken_for_clean_air_in_silence() {
    let clear = over_room(&[]).slice("SLCF", EXTINCTION, [4, 4], |_, _| 0.0);
    let outcome = |settings: &[&str], run: &FdsRun| {
        let summary = Run::new(&with_fire(&room(), settings, run)).unwrap().finish();
        (summary.fire.unwrap().verdict.unwrap(), summary.warnings.join("\n"))
    };
    let gas_alone = over_room(&[]).slice("SLCF", CO, [4, 4], |_, _| 0.0);
    let low = over_room(&[]).slice("SLCF", EXTINCTION, [1, 1], |_, _| 0.0);
    for (settings, run, verdict, words) in [
        (&[][..], &clear, FireVerdict::Pass, "lacks these near head height: carbon monoxide"),
        (&["fire.origin=[6, 0]"], &clear, FireVerdict::Partial, "m² of Floor 1"),
        (&["fire.origin=[60, 0]"], &clear, FireVerdict::Unknown, "does not cover any of Floor 1"),
        (&["fire.alarm=95"], &clear, FireVerdict::Unknown, "data ends at 100 s"),
        (&["fire.alarm=none"], &clear, FireVerdict::Pass, "No time of detection"),
        (&[], &gas_alone, FireVerdict::Partial, "head height: smoke"),
        (&[], &low, FireVerdict::Pass, "0.5 m above Floor 1"),
    ] {
        let (found, warnings) = outcome(settings, run);
        assert!(found == verdict && warnings.contains(words), "{settings:?}: {found}, {warnings}");
    }
    assert!(!outcome(&[], &clear).1.contains("does not cover"));
}

#[test]
fn a_run_that_is_not_finished_is_read_as_far_as_it_goes() {
    let mut files = over_room(&[]).slice("SLCF", EXTINCTION, [4, 4], |_, time| time / 10.0).files();
    let length = files[1].1.len();
    files[1].1.truncate(length * 6 / 11 + 300);
    let project = try_with_fire(room().project(&["fire.alarm=0"]), files).unwrap();
    assert_eq!(smoke_at(&project, 0, [[3.0, 3.0]], 90.0), [5.0]);
    assert!(warnings(&project).contains("ends at 50 s of 100 s"));
}

#[test]
fn a_damaged_or_missing_slice_is_named_in_an_error() {
    let run = FdsRun::new(nodes(0.0, 100.0, 10))
        .mesh([nodes(0.0, 6.0, 6), nodes(0.0, 6.0, 6), nodes(0.0, 3.0, 6)], &[])
        .mesh([nodes(6.0, 12.0, 6), nodes(0.0, 6.0, 6), nodes(0.0, 3.0, 6)], &[]);
    let sound = run
        .slice("SLCF", EXTINCTION, [4, 4], |_, _| 1.0)
        .slice("SLCF", CO, [4, 4], |_, _| 0.001)
        .files();
    const FRAME: usize = 20 + 4 * 49;
    type Damage = fn(&mut NamedFiles);
    let damages: [(Damage, &str); 9] = [
        (|files| drop(files.remove(2)), "\"run_2_1.sf\" is missing"),
        (|files| files.truncate(1), "slices are missing"),
        (|files| files[2].1.truncate(100), "\"run_2_1.sf\" is damaged: it ends within its header"),
        (|files| files[2].1.truncate(200), "no whole frame"),
        (|files| files[2].1 = files[3].1.clone(), "holds another slice"),
        (|files| files[2].1[146 + 3 * FRAME + 12] ^= 1, "frame 4 of 11 is broken"),
        (|files| files[2].1[146 + 3 * FRAME + 40..][..4].fill(255), "the value NaN"),
        (|files| files[2].1[146 + 3 * FRAME + 4..][..4].fill(0), "runs backwards"),
        (|files| files[0].1.truncate(70), "cut off or damaged at line"),
    ];
    for (damage, words) in damages {
        let mut files = sound.clone();
        damage(&mut files);
        let error = try_with_fire(room().project(&["seed=1"]), files).unwrap_err().to_string();
        assert!(error.contains(words), "{words}: {error}");
    }
    let without_gas = try_with_fire(room().project(&["seed=1"]), sound[..3].to_vec()).unwrap();
    assert!(warnings(&without_gas).contains("CARBON MONOXIDE VOLUME FRACTION in \"run_1_2.sf\""));
}

#[test]
fn a_bundle_a_link_and_a_printed_scenario_keep_the_fire() {
    let run =
        over_room(&[[4, 6, 0, 3, 0, 12]])
            .slice("SLCF", EXTINCTION, [4, 4], |[x, y, _], time| (x + y) * time / 50.0);
    let project = with_fire(
        &room(),
        &["fire.origin=[0.2, 0]"],
        &run.slice("SLCC", CO, [4, 4], |[x, ..], _| x / 1000.0),
    );
    let result = |project: &Project| {
        let summary = Run::new(project).unwrap().finish();
        (summary.state_hash, summary.max_fed, summary.fire)
    };
    let missing = |_: &str| Err(std::io::ErrorKind::NotFound.into());
    let printed = project.to_runnable_toml(&mut missing.clone()).unwrap();
    for copy in [
        Project::open("a.muster", &project.to_bundle().unwrap(), missing),
        Project::from_link(&project.to_link("https://example.org/").unwrap()),
        Project::open("a.toml", printed.as_bytes(), missing),
    ] {
        assert_eq!(result(&copy.unwrap()), result(&project));
    }
    assert_ne!(result(&with_settings(project.clone(), &["fire.fds=none"])).0, result(&project).0);

    let (mut files, toml) = project.export("plan").unwrap();
    files.push(("a.toml".into(), toml.into()));
    let middle = files[1].1.len() / 2;
    files[1].1[middle] ^= 1;
    assert!(Files::from(files.clone()).open(None).unwrap_err().to_string().contains("damaged"));
    files.remove(1);
    assert!(
        Files::from(files)
            .open(None)
            .unwrap_err()
            .to_string()
            .contains("\"plan.fire\" cannot be read")
    );
}

#[test]
fn a_link_that_cannot_carry_the_fire_is_refused() {
    let noise = |[x, y, _]: [f32; 3], time: f32| {
        (crate::random::mix(u64::from((x * 1000.0 + y + time / 7.0).to_bits())) % 50_000) as f32
            / 1000.0
    };
    let run = FdsRun::new(nodes(0.0, 40.0, 40))
        .mesh([nodes(0.0, 12.0, 120), nodes(0.0, 6.0, 60), nodes(0.0, 3.0, 6)], &[]);
    let project = with_fire(&room(), &[], &run.slice("SLCF", EXTINCTION, [4, 4], noise));
    assert!(project.to_link("").unwrap_err().to_string().contains("cannot carry the fire"));
}

#[test]
fn a_fire_that_lies_off_the_walls_gets_a_warning_with_the_origin_that_fits() {
    let drawing = room().wall([6.0, 0.0, 6.5, 4.5]).wall([2.0, 4.0, 6.0, 4.5]);
    let run = FdsRun::new(vec![0.0, 100.0]).mesh(
        [nodes(3.0, 15.0, 24), nodes(-2.0, 4.0, 12), nodes(0.0, 3.0, 6)],
        &[[12, 13, 3, 12, 0, 6], [4, 12, 3, 4, 0, 6]],
    );
    let project = with_fire(&drawing, &[], &run.slice("SLCF", EXTINCTION, [4, 4], |_, _| 0.0));
    assert!(warnings(&project).contains("do not lie on the plan's walls"));
    let run = Run::new(&project).unwrap();
    let [x, y] =
        run.simulation().site().best_fire_origin(project.scenario(), project.pictures()).unwrap();
    assert!(vec2(x as f32, y as f32).distance(vec2(3.0, -2.0)) < 0.3, "{x}, {y}");
    assert!(!warnings(&with_settings(project, &["fire.origin=[3, -2]"])).contains("do not lie"));
}
