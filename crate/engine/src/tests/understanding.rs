//! Architects' drawings, understood as buildings.

use glam::{Vec2, vec2};
use image::{GrayImage, ImageFormat};

use super::blueprint::{Blueprint, Manner, Quirk, Walls};
use super::pictures::{bare, corpus_file, hash, site};
use crate::project::Edit;
use crate::scenario::{Guess, RegionKind, Use};
use crate::{End, Project, Run};
use muster_plan::Opening;
use muster_plan::drawing::{Ink, Kind, Reading, threshold};

const PLAIN: Manner = Manner {
    walls: Walls::Solid,
    pixel: 0.025,
    degrees: 0.0,
    blur: 0.0,
    is_jpeg: false,
    has_swings: true,
    quirk: None,
};

fn png(shades: &GrayImage) -> Vec<u8> {
    let mut file = std::io::Cursor::new(Vec::new());
    shades.write_to(&mut file, ImageFormat::Png).unwrap();
    file.into_inner()
}

/// A small office, with its true scale.
pub fn office() -> (Blueprint, Project) {
    let plan = Blueprint::drawn(1, PLAIN, vec2(12.0, 10.0));
    let mut project = bare(&png(&plan.shades()));
    project.set("metres_per_pixel", "0.025").unwrap();
    (plan, project)
}

/// The doorways and exits as a run has them, in pixels.
fn ways(project: &Project) -> Vec<(Opening, Kind)> {
    let (site, pixel) = (site(project), project.scenario().metres_per_pixel as f32);
    let kind =
        |region| if let Some((RegionKind::Exit, _)) = region { Kind::Exit } else { Kind::Doorway };
    site.places()
        .doorways
        .iter()
        .map(|own| (own.opening.mapped(1.0 / pixel, Vec2::ZERO), kind(own.region)))
        .collect()
}

fn assert_found(seeds: std::ops::Range<u64>) {
    let (mut all, mut right, mut false_ways) = (0, 0, 0);
    for seed in seeds {
        let plan = Blueprint::generated(seed);
        let project = bare(&png(&plan.shades()));
        let scale = project.scenario().metres_per_pixel as f32 / plan.manner.pixel;
        assert!((0.8..1.15).contains(&scale), "{seed}: {scale}");
        let tally = plan.tally(&ways(&project));
        (all, right, false_ways) =
            (all + tally.doorways, right + tally.right, false_ways + tally.false_ways);
    }
    println!(
        "Of {all} doorways, {right} are found with their width right to a pixel. {false_ways} are false."
    );
    assert!(
        100 * right >= 95 * all && 100 * false_ways <= 3 * all,
        "{right} of {all}, and {false_ways}"
    );
}

#[test]
fn nearly_all_doorways_are_found_to_a_pixel_in_every_style() {
    assert_found(200..208);
}

#[test]
#[ignore = "It takes some minutes."]
fn nearly_all_doorways_of_a_hundred_drawings_are_found() {
    assert_found(1000..1100);
}

#[test]
fn no_quirk_of_drawing_loses_a_room_or_a_doorway_or_adds_an_exit() {
    use Quirk::*;
    for quirk in [ThinPartitions, HollowPartitions, WallsThroughDoors, BoldLeaves, BayWindows] {
        for (seed, degrees) in [(1, 0.0), (2, 25.0)] {
            let manner = Manner { pixel: 0.02, degrees, quirk: Some(quirk), ..PLAIN };
            let plan = Blueprint::drawn(seed, manner, vec2(12.0, 10.0));
            let shades = plan.shades();
            let (shades, width) = (shades.as_raw(), shades.width() as usize);
            let ink = Ink::of(shades, width, threshold(shades, width));
            let reading = Reading::quickly(&ink, None).unwrap();
            let tally = plan.tally(&reading.openings);
            assert_eq!(
                (reading.rooms.len(), tally.found, tally.false_ways),
                (plan.rooms, tally.doorways, 0),
                "{manner:?}"
            );
        }
    }
}

#[test]
fn the_real_drawings_have_their_exits_and_scales_and_empty() {
    // The middle of each way out, in pixels, and the scale by the rooms' printed sizes.
    let drawings: [(_, &[[f32; 2]], _); 4] = [
        ("example.png", &[[1055.0, 286.0]], Some(0.015)),
        (
            "example2.png",
            &[[585.0, 500.0], [686.0, 538.0], [796.0, 541.0], [788.0, 645.0]],
            Some(0.0195),
        ),
        ("example3.png", &[[492.0, 413.0]], None),
        ("example4.png", &[[182.0, 389.0], [352.0, 389.0]], Some(0.0241)),
    ];
    for (name, exits, scale) in drawings {
        let Some(bytes) = corpus_file("drawings", name) else { return };
        let mut project = bare(&bytes);
        let found: Vec<Vec2> = ways(&project)
            .iter()
            .filter(|way| way.1 == Kind::Exit)
            .map(|way| way.0.middle())
            .collect();
        let is_found =
            |exit: &[f32; 2]| found.iter().any(|own| own.distance((*exit).into()) < 10.0);
        assert!(found.len() == exits.len() && exits.iter().all(is_found), "{name}: {found:?}");
        assert!(
            scale.is_none_or(
                |scale| (project.scenario().metres_per_pixel / scale - 1.0).abs() < 0.15
            ),
            "{name}"
        );
        let doors = ways(&project).iter().filter(|way| way.1 == Kind::Doorway).count();
        assert!(doors >= project.scenario().doors.len(), "{name}");
        project.set("spawns.*.response", "1").unwrap();
        let summary = Run::new(&project).unwrap().finish();
        assert!(summary.end == Some(End::AllOut) && summary.people >= 8, "{name}");
        assert!(summary.rooms.iter().all(|room| room.longest_travel.is_some()), "{name}");
    }
}

#[test]
fn guesses_stand_beside_the_result_and_in_a_link_until_they_are_confirmed() {
    let plan = Blueprint::drawn(1, PLAIN, vec2(12.0, 10.0));
    let mut project = bare(&png(&plan.shades()));
    let standing = |project: &Project| {
        let run = Run::new(project).unwrap();
        run.warnings().iter().filter(|warning| warning.starts_with("Not confirmed")).count()
    };
    assert_eq!(
        project.scenario().unconfirmed,
        [Guess::Scale, Guess::Walls, Guess::Exits, Guess::Uses]
    );
    let shared = Project::from_link(&project.to_link("").unwrap()).unwrap();
    assert_eq!((standing(&shared), hash(&shared)), (4, hash(&project)));
    project.set("metres_per_pixel", "0.025").unwrap();
    project.edit(0, &Edit::Confirm { guesses: vec![Guess::Walls, Guess::Exits] }).unwrap();
    assert_eq!(standing(&project), 1);
}

#[test]
fn every_room_is_a_zone_whose_people_follow_its_use_and_the_scale() {
    let (plan, mut project) = office();
    let scenario = project.scenario();
    let corridors =
        scenario.spawns.iter().filter(|spawn| spawn.r#use == Some(Use::Unoccupied)).count();
    assert_eq!((scenario.spawns.len(), corridors), (plan.rooms, 1));
    let area = |project: &Project| f64::from(site(project).places().rooms[0].area);
    project.set("spawns.0.use", "classroom").unwrap();
    let count = |project: &Project| f64::from(project.scenario().spawns[0].count);
    assert!((count(&project) - area(&project) / 1.858 - 0.5).abs() <= 0.6, "{}", count(&project));
    project.set("spawns.1.count", "17").unwrap();
    project.set("metres_per_pixel", "0.05").unwrap();
    assert!((count(&project) - area(&project) / 1.858 - 0.5).abs() <= 1.0, "{}", count(&project));
    assert_eq!(project.scenario().spawns[1].count, 17);
}

#[test]
fn a_use_gives_pre_movement_times_and_none_gets_a_warning() {
    let (_, mut project) = office();
    project.set("spawns.*.use", "classroom").unwrap();
    let run = Run::new(&project).unwrap();
    let starts: Vec<f32> =
        run.simulation().frame().everyone().map(|person| person.start_time()).collect();
    let within = starts.iter().filter(|start| (60.0..180.0).contains(*start)).count();
    assert!(starts.len() > 50 && 100 * within >= 92 * starts.len(), "{starts:?}");

    project.set("spawns.0.use", "hotel").unwrap();
    assert!(project.scenario().duration > 2400.0);
    let warns = |project: &Project| {
        project.warnings().iter().any(|warning| warning.contains("pre-movement time in"))
    };
    assert!(!warns(&project));
    project.set("spawns.1.response", "0").unwrap();
    assert!(warns(&project));
}

#[test]
fn a_file_that_gives_a_use_and_no_count_gets_its_people_by_area() {
    let (pictures, _) = super::drawing::Drawing::open(10.0, 10.0, 0.1)
        .zone([0.0, 0.0, 6.5, 10.0], 1)
        .exit([9.5, 0.0, 10.0, 10.0], None)
        .project(&["seed=1"])
        .export("a")
        .unwrap();
    let count = |keys: &str| {
        let toml = format!(
            "version = 1\nmetres_per_pixel = 0.1\nfloors = [{{ image = 'a.png' }}]\nexits = [{{ index = 3 }}]\n\
             spawns = [{{ index = 2, {keys} }}]"
        );
        Project::open("a.toml", toml.as_bytes(), |_| Ok(pictures[0].1.clone()))
            .unwrap()
            .scenario()
            .spawns[0]
            .count
    };
    assert_eq!(
        ["use = 'assembly'", "use = 'cabin'", "use = 'assembly', count = 0"].map(count),
        [100, 2, 0]
    );
}

#[test]
fn the_resolution_of_a_scan_gives_the_printed_scale() {
    let shades = Blueprint::drawn(1, Manner { pixel: 0.0254, ..PLAIN }, vec2(12.0, 10.0)).shades();
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, shades.width(), shades.height());
    // 200 dots an inch, at 1 to 200.
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: 7874,
        yppu: 7874,
        unit: png::Unit::Meter,
    }));
    encoder.write_header().unwrap().write_image_data(shades.as_raw()).unwrap();
    assert_eq!(bare(&file).scenario().metres_per_pixel, 0.0254);
}

#[test]
fn a_frame_or_a_hole_in_the_outer_wall_does_not_move_the_outside() {
    let (plan, whole) = office();
    let rooms = |project: &Project| project.scenario().spawns.len();
    let (mut framed, mut holed) = (plan.shades(), plan.shades());
    let (width, height) = framed.dimensions();
    for (x, y, shade) in framed.enumerate_pixels_mut() {
        shade.0[0] = if (3..9).contains(&x.min(y).min(width - 1 - x).min(height - 1 - y)) {
            0
        } else {
            shade.0[0]
        };
    }
    let framed = bare(&png(&framed));
    assert_eq!(
        (rooms(&framed), framed.scenario().exits.len()),
        (rooms(&whole), whole.scenario().exits.len())
    );

    // The corner of a room is left out.
    let corner = plan.in_picture(Vec2::ZERO);
    for (x, y, shade) in holed.enumerate_pixels_mut() {
        shade.0[0] =
            if vec2(x as f32, y as f32).distance(corner) < 22.0 { 255 } else { shade.0[0] };
    }
    let holed = bare(&png(&holed));
    assert_eq!(
        (rooms(&holed), holed.scenario().exits.len()),
        (rooms(&whole), whole.scenario().exits.len())
    );
    assert!(holed.scenario().unconfirmed.contains(&Guess::Outside));
}

#[test]
fn a_drawing_that_is_added_as_an_upper_floor_brings_no_exit() {
    let (_, mut project) = office();
    let (before, upper) = (project.scenario().clone(), project.clone());
    project.add_floor(&upper).unwrap();
    let after = project.scenario();
    assert_eq!(
        (after.exits.len(), after.doors.len()),
        (before.exits.len(), 2 * before.doors.len())
    );
    assert_eq!(after.head_count(), 2 * before.head_count());
}
