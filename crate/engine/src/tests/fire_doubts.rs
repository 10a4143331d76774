//! A run passes against a fire only as far as the data shows it, on stairs and in lifts too.

use super::bad_input::assert_says;
use super::drawing::{Drawing, building, finish, with_settings};
use super::fds_files::{EXTINCTION, FdsRun, nodes};
use super::fire::{over_room, room, try_with_fire, warnings, with_fire};
use super::lifts::shaft;
use crate::{FireVerdict, Project, Run};

const MEASURED: &str = "preset=measured";

fn verdict(project: &Project) -> FireVerdict {
    Run::new(project).unwrap().finish().fire.unwrap().verdict.unwrap()
}

fn with_smoke(project: &Project, smoke: &str) -> Project {
    with_settings(project.clone(), &[format!("smoke=[{smoke}]")])
}

fn clear(run: FdsRun, levels: [usize; 2]) -> FdsRun {
    run.slice("SLCF", EXTINCTION, levels, |_, _| 0.0)
}

/// A straight stair between walls joins a room at its foot to one at its head.
fn two_storeys(settings: &[&str]) -> Project {
    let lower = room()
        .wall([4.0, 1.5, 9.0, 1.7])
        .stair([4.0, 0.0, 9.0, 1.5], "to = 1\nfoot = [9, 5.25]\nhead = [4, 5.25]");
    let upper = Drawing::open(12.0, 6.0, 0.1).zone([0.8, 2.8, 1.2, 3.2], 1);
    building(&[lower, upper], &[&[MEASURED, "fire.alarm=0"], settings].concat())
}

#[test]
fn a_late_limit_does_not_hide_what_the_data_lacks() {
    let late = "smoke=[{ radiation = [[0, 0], [600, 3]] }]";
    for (setting, expected) in [
        ("seed=1", FireVerdict::Pass),
        ("fire.alarm=95", FireVerdict::Unknown),
        ("fire.origin=[60, 0]", FireVerdict::Unknown),
        ("fire.origin=[6, 0]", FireVerdict::Partial),
        ("fire.alarm=550", FireVerdict::Fail),
    ] {
        let project = with_fire(&room(), &[late, setting], &clear(over_room(&[]), [4, 4]));
        let fire = Run::new(&project).unwrap().finish().fire.unwrap();
        assert_eq!(fire.verdict, Some(expected), "{setting}");
        assert!(
            fire.least_margin.margin.is_none_or(|margin| margin < 100.0),
            "{setting}: {fire:?}"
        );
    }
}

#[test]
fn a_stair_and_a_lift_have_the_smoke_of_their_rooms() {
    let dose = |project: &Project, smoke: &str| {
        Run::new(&with_smoke(project, smoke)).unwrap().finish().max_fed
    };
    // The second pair is on the stair. Upstairs only its head is floor, and the rest is a void.
    for (project, points) in [
        (two_storeys(&[]), ["[2, 1]"; 2]),
        (two_storeys(&[]), ["[6, 5.2]", "[5, 5.2]"]),
        (shaft(&[0, 1], 1, None, &[]), ["[5, 5]"; 2]),
    ] {
        for (floor, point) in points.into_iter().enumerate() {
            let whole = dose(&project, &format!("{{ floor = {floor}, co = 1000 }}"));
            let by_room =
                dose(&project, &format!("{{ floor = {floor}, room = {point}, co = 1000 }}"));
            assert!(
                (by_room / whole - 1.0).abs() < 0.06,
                "{point}, {floor}: {by_room} for {whole}"
            );
        }
    }
}

#[test]
fn riders_are_judged_by_the_air_that_they_pass() {
    let floor = || Drawing::open(8.0, 4.0, 0.1);
    let queue = building(
        &[
            floor().exit([7.5, 0.0, 8.0, 4.0], None),
            floor(),
            floor()
                .zone([0.5, 1.5, 1.0, 2.0], 1)
                .stair([3.0, 1.0, 4.5, 3.0], "to = 0\nlength = 30"),
        ],
        &[MEASURED],
    );
    for project in [&queue, &shaft(&[0, 0, 1], 1, None, &[])] {
        let burning = with_smoke(project, "{ floor = 1, temperature = 90 }");
        let fire = Run::new(&burning).unwrap().finish().fire.unwrap();
        assert!(fire.verdict == Some(FireVerdict::Fail) && fire.max_heat_fed > 0.0, "{fire:?}");
    }
    let at_foot =
        with_smoke(&queue, "{ polygon = [[0, 0], [6, 0], [6, 4], [0, 4]], temperature = 90 }");
    assert!(Run::new(&at_foot).unwrap().finish().fire.unwrap().max_heat_fed > 0.04);
    let above = with_smoke(&shaft(&[0, 1, 0], 1, None, &[]), "{ floor = 2, temperature = 90 }");
    assert_eq!(verdict(&above), FireVerdict::Pass);
}

#[test]
fn a_run_fails_if_people_stay_in_an_area_that_becomes_untenable() {
    let drawing = room().area([6.0, 1.0, 9.0, 5.0], "Station");
    let fire = |peak: u32| {
        let smoke = format!("smoke=[{{ temperature = [[200, 20], [300, {peak}]] }}]");
        finish(&drawing, &[MEASURED, "spawns.0.journey=[{ go = 'Station' }]", &smoke]).fire.unwrap()
    };
    assert_eq!(
        [50, 100].map(|peak| fire(peak).verdict.unwrap()),
        [FireVerdict::Pass, FireVerdict::Fail]
    );
    assert_says(
        fire(100).explanation,
        &["1 person stays in an area that is untenable from 250.0 s"],
    );
}

#[test]
fn doubtful_heights_get_a_warning() {
    let volume = clear(over_room(&[]), [0, 12]);
    let project = with_fire(&room(), &["fire.head_height=1.7"], &volume);
    let is_stale = |height: f32| {
        let moved = with_settings(project.clone(), &[format!("fire.head_height={height}")]);
        warnings(&moved).contains("nearer to head height")
    };
    assert_eq!([1.7, 1.6, 1.8].map(is_stale), [false, false, true]);

    let of = |settings: &[&str], run: &FdsRun| {
        warnings(&try_with_fire(two_storeys(settings), run.files()).unwrap())
    };
    let on_floors = clear(clear(over_room(&[]), [4, 4]), [10, 10]);
    assert_says(of(&[], &on_floors), &["Add slices at z = 3.3 m", "only assumed: Floor 2 at 3 m"]);
    let sound = of(&["floors.1.elevation=3"], &volume);
    assert!(!sound.contains("Add slices") && !sound.contains("assumed"), "{sound}");
}

#[test]
fn a_fire_that_is_turned_or_has_thin_walls_is_lined_up_too() {
    let drawing = room().wall([3.9, 0.0, 4.1, 4.5]).wall([1.0, 4.4, 4.1, 4.6]);
    let of = |obstacles: &[[usize; 6]], settings: &[&str]| {
        warnings(&with_fire(&drawing, settings, &clear(over_room(obstacles), [4, 4])))
    };
    let (thin, turned) =
        ([[8, 8, 3, 12, 0, 6], [2, 8, 3, 3, 0, 6]], [[16, 16, 0, 9, 0, 6], [16, 22, 9, 9, 0, 6]]);
    assert_says(of(&thin, &["fire.origin=[1, 1]"]), &["fit better with `fire.origin"]);
    assert_says(of(&turned, &[]), &["`fire.rotation = 180`"]);
    for sound in [of(&thin, &[]), of(&turned, &["fire.rotation=180", "fire.origin=[12, 6]"])] {
        assert!(!sound.contains("do not lie"), "{sound}");
    }
}

#[test]
fn sparse_frames_a_second_smoke_and_cut_cells_get_a_warning() {
    let mesh = [nodes(0.0, 12.0, 24), nodes(0.0, 6.0, 12), nodes(0.0, 3.0, 6)];
    let run = clear(FdsRun::new(vec![0.0, 300.0]).mesh(mesh, &[]), [4, 4]);
    let mut files =
        run.slice("SLCF", ["DUST EXTINCTION COEFFICIENT", "1/m"], [4, 4], |_, _| 3.0).files();
    files[0].1.extend(b"GEOM 1\n run_1.ge\n");
    let words = ["300 s apart", "several kinds of smoke", "GEOM"];
    assert_says(warnings(&try_with_fire(room().project(&[MEASURED]), files).unwrap()), &words);
    let sound = warnings(&with_fire(&room(), &[], &clear(over_room(&[]), [4, 4])));
    assert!(words.iter().all(|own| !sound.contains(own)), "{sound}");
}

#[test]
fn the_verdict_names_the_limit_that_is_passed_first() {
    for (hot_at, name) in [(20, "temperature"), (400, "visibility")] {
        let smoke = format!(
            "smoke=[{{ temperature = [[0, 20], [{hot_at}, 70]], extinction = [[0, 0], [100, 1]] }}]"
        );
        let fire = finish(&room(), &[MEASURED, &smoke]).fire.unwrap();
        assert_says(fire.explanation, &[&format!("The limit of {name} is passed there first.")]);
    }
}
