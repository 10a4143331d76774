//! Pictures as people have them: any format, reordered, blurred, noisy, or plain drawings.

use glam::vec2;
use image::ImageFormat;
use image::imageops::FilterType;
use proptest::prelude::*;

use super::corpus;
use super::drawing::Drawing;
use super::generated::seeded;
use super::saving::{self, every_way, jpeg, reordered, save, to_rgb};
use crate::geometry::Role;
use crate::picture::{Patches, Picture, Raster, Shape};
use crate::project::{Edit, Paint};
use crate::scenario::{Colour, toml_file};
use crate::simulation::Site;
use crate::{Project, Run};

pub fn bare(bytes: &[u8]) -> Project {
    Project::open("plan.png", bytes, |_| unreachable!()).unwrap()
}

pub fn site(project: &Project) -> Site {
    Site::new(project.scenario(), project.pictures(), project.fire(), None, &mut |_| {}).unwrap()
}

pub fn hash(project: &Project) -> String {
    let mut project = project.clone();
    project.set("duration", "20").unwrap();
    Run::new(&project).unwrap().finish().state_hash
}

fn zones_and_exits(project: &Project) -> (usize, usize) {
    (project.scenario().spawns.len(), project.scenario().exits.len())
}

pub fn corpus_file(folder: &str, name: &str) -> Option<Vec<u8>> {
    Some(std::fs::read(corpus::folder(folder)?.join(name)).unwrap())
}

/// Two rooms with a door, a red zone, and two green exits of which one is a pixel deep.
pub fn two_rooms() -> Drawing {
    let mut rooms = Drawing::open(16.0, 10.0, 0.1)
        .zone([1.0, 1.0, 7.0, 9.0], 30)
        .exit([15.0, 1.0, 16.0, 3.0], Some(10))
        .exit([15.9, 7.0, 16.0, 9.0], None)
        .wall([8.0, 0.0, 8.1, 4.0])
        .wall([8.0, 5.5, 8.1, 10.0])
        .pillar(vec2(12.0, 5.0), 0.6);
    rooms.picture.palette[2..].copy_from_slice(&[
        Colour([255, 0, 0]),
        Colour([0, 255, 0]),
        Colour([0, 136, 0]),
    ]);
    rooms
}

/// The project's scenario with its regions given by colour, on another file of its picture.
pub fn by_colour(project: &Project, bytes: &[u8]) -> Project {
    let mut scenario = project.scenario().clone();
    let colour = |index: &mut Option<u16>| {
        index.take().map(|index| project.pictures()[0].palette[usize::from(index)])
    };
    scenario.spawns.iter_mut().for_each(|spawn| spawn.colour = colour(&mut spawn.index));
    scenario.exits.iter_mut().for_each(|exit| exit.colour = colour(&mut exit.index));
    Project::open("plan.toml", toml_file::write(&scenario).as_bytes(), |_| Ok(bytes.to_vec()))
        .unwrap()
}

fn assert_one_hash_however_saved(project: &Project) {
    let expected = hash(project);
    for (way, bytes) in every_way(&project.pictures()[0]) {
        assert_eq!(hash(&by_colour(project, &bytes)), expected, "{way}");
    }
}

#[test]
fn every_pngsuite_image_decodes_as_an_independent_decoder_has_it() {
    let Some(folder) = corpus::folder("pngsuite") else { return };
    let expected =
        include_str!("samples/pngsuite.txt").lines().filter(|line| !line.starts_with('#'));
    let mut checked = 0;
    for (name, checksum) in expected.map(|line| line.split_once(' ').unwrap()) {
        let bytes = std::fs::read(folder.join(name)).unwrap();
        let raster = Raster::decode(&bytes, &mut Vec::new()).unwrap();
        let sample = |&id: &u32| {
            if raster.indexed { vec![id as u8] } else { raster.colours[id as usize].0.to_vec() }
        };
        let samples: Vec<u8> = raster.pixels.iter().flat_map(sample).collect();
        assert_eq!(format!("{:08x}", crc32fast::hash(&samples)), checksum, "{name}");
        assert_eq!(site(&bare(&bytes)).geometry().grid.width, raster.width, "{name}");
        checked += 1;
    }
    assert_eq!(
        checked,
        folder
            .read_dir()
            .unwrap()
            .filter(|file| file.as_ref().unwrap().path().extension().unwrap() == "png")
            .count()
    );
}

#[test]
fn a_plan_gives_one_hash_however_it_was_saved() {
    assert_one_hash_however_saved(&two_rooms().project(&["seed=3"]));
}

#[test]
fn the_real_ship_gives_one_hash_however_it_was_saved() {
    let Some(ship) = corpus::ship("costa_voyager_31.conf") else { return };
    assert_one_hash_however_saved(&ship);
}

#[test]
fn gif_and_bmp_keep_their_indices() {
    let picture = two_rooms().picture;
    for bytes in [saving::gif(&picture), saving::indexed_bmp(&picture)] {
        let decoded = Picture::decode(&bytes).unwrap();
        assert!(decoded.indexed && decoded.indices == picture.indices);
    }
}

#[test]
fn a_bare_picture_gets_the_same_roles_and_run_however_it_was_saved() {
    let original = bare(&two_rooms().picture.encode());
    assert_eq!(zones_and_exits(&original), (1, 2));
    for (way, bytes) in every_way(&two_rooms().picture) {
        assert_eq!(hash(&bare(&bytes)), hash(&original), "{way}");
    }
}

#[test]
fn the_order_of_zones_and_exits_in_the_scenario_changes_nothing() {
    let project = two_rooms().zone([9.0, 6.0, 11.0, 9.0], 8).project(&["seed=3"]);
    let mut scenario = project.scenario().clone();
    scenario.spawns.reverse();
    scenario.exits.reverse();
    let reversed = Project::open("a.toml", toml_file::write(&scenario).as_bytes(), |_| {
        Ok(project.pictures()[0].encode())
    });
    assert_eq!(hash(&reversed.unwrap()), hash(&project));
}

#[test]
fn wall_and_floor_are_never_swapped_silently() {
    let rooms = two_rooms();
    let floor_first = reordered(&rooms.picture, &[1, 0, 2, 3, 4]).encode();
    assert!(bare(&floor_first).warnings()[0].contains("reordered"));
    assert!(
        site(&by_colour(&rooms.project(&["seed=1"]), &floor_first)).warnings[0]
            .contains("reordered")
    );
    let by_index =
        Project::open("a.toml", rooms.toml().as_bytes(), |_| Ok(floor_first.clone())).unwrap();
    assert!(site(&by_index).warnings[0].contains("index 0 (#ffffff) is taken as wall"));

    let mut white_walls = rooms.picture.clone();
    white_walls.palette.swap(0, 1);
    let project = bare(&white_walls.encode());
    assert!(project.warnings()[0].contains("is taken as wall"));
    assert_eq!(hash(&project), hash(&bare(&rooms.picture.encode())));
}

#[test]
fn a_well_formed_plan_follows_the_index_rule_whatever_its_colours() {
    let mut greys = two_rooms().picture;
    greys.palette = (0..5).map(|grey| Colour([grey; 3])).collect();
    assert_eq!(hash(&bare(&greys.encode())), hash(&bare(&two_rooms().picture.encode())));
}

#[test]
fn indices_on_a_picture_without_a_palette_are_refused() {
    let rgb = save(&to_rgb(&two_rooms().picture), ImageFormat::Png);
    let project =
        Project::open("a.toml", two_rooms().toml().as_bytes(), |_| Ok(rgb.clone())).unwrap();
    assert!(Run::new(&project).unwrap_err().to_string().contains("has no palette"));
}

#[test]
fn the_real_plans_are_guessed_right() {
    for (folder, name, expected) in [
        ("ship-deck", "costa_voyager_deck6.png", (2, 8)),
        ("ship-deck", "singleSpawnMultiExit.png", (1, 3)),
        ("ship-11-decks", "ship_deck_04.png", (1, 26)),
    ] {
        let Some(bytes) = corpus_file(folder, name) else { return };
        assert_eq!(zones_and_exits(&bare(&bytes)), expected, "{name}");
    }
}

#[test]
fn solid_regions_one_colour_step_apart_stay_distinct_among_blurred_edges() {
    let mut quay = Drawing::open(62.0, 14.0, 0.1)
        .zone([0.0, 5.0, 62.0, 14.0], 10)
        .hairline(vec2(0.0, 4.0), vec2(40.0, 12.0));
    quay.picture.palette[2] = Colour([255, 0, 255]);
    for boat in 0..26 {
        quay = quay.exit([1.0 + 2.3 * boat as f32, 0.0, 3.0 + 2.3 * boat as f32, 2.5], None);
        *quay.picture.palette.last_mut().unwrap() = Colour([0, 255 - boat, 0]);
    }
    for filter in
        [FilterType::Nearest, FilterType::Triangle, FilterType::CatmullRom, FilterType::Lanczos3]
    {
        let project =
            bare(&save(&to_rgb(&quay.picture).resize(853, 853, filter), ImageFormat::Png));
        assert_eq!(zones_and_exits(&project), (1, 26), "{filter:?}");
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    /// A ring wall one pixel thick, drawn smoothly, with a zone against its inside or not.
    #[test]
    fn blur_and_noise_open_no_gap_in_a_thin_wall(
        corners in [4.0..20.0_f32, 4.0..20.0, 70.0..96.0, 50.0..96.0],
        inside in prop::sample::select(vec![[255, 255, 255], [255, 0, 255], [255, 200, 120]]),
        quality in prop::option::of(70..95_u8),
    ) {
        const FINE: f32 = 8.0;
        let (min, max) = (vec2(corners[0], corners[1]) * FINE, vec2(corners[2], corners[3]) * FINE);
        let mut fine = Picture::filled(800, 800, vec![Colour::BLACK, Colour::WHITE, Colour(inside)], 1);
        fine.draw(Shape::Ellipse(min, max), 0);
        fine.draw(Shape::Ellipse(min + 1.05 * FINE, max - 1.05 * FINE), 2);
        let smooth = to_rgb(&fine).thumbnail(100, 100);
        let project = bare(&quality.map_or_else(|| save(&smooth, ImageFormat::Png), |quality| jpeg(&smooth, quality)));

        let site = site(&project);
        let is_floor: Vec<bool> = project.pictures()[0].indices.iter().map(|&index| site.geometry().floors[0].legend[usize::from(index)] != Role::WALL).collect();
        let floors = Patches::find(&is_floor, 100, |floor| floor);
        let middle = ((min + max) / FINE / 2.0).as_usizevec2();
        prop_assert_ne!(floors.of_pixel[0], floors.of_pixel[middle.y * 100 + middle.x]);
        prop_assert!(is_floor.iter().filter(|&&floor| !floor).count() < 600, "the wall has spread");
        prop_assert_eq!(zones_and_exits(&project), (usize::from(inside != [255; 3]), 0));
    }

    #[test]
    fn a_damaged_image_is_refused_or_read_but_never_a_panic(way in 0..13_usize, at in 0.0..1.0_f64, byte: u8, cut: bool) {
        let picture = two_rooms().picture;
        let mut bytes = every_way(&picture).get(way).map_or_else(|| jpeg(&to_rgb(&picture), 80), |way| way.1.clone());
        let at = (at * at * at * (bytes.len() - 40) as f64) as usize;
        if cut { bytes.truncate(at) } else { bytes[at] = byte }
        match Project::open("plan.png", &bytes, |_| unreachable!()) {
            Ok(project) => prop_assert!(!cut && !project.pictures()[0].indices.is_empty()),
            Err(error) => prop_assert!(error.to_string().starts_with("plan.png: ")),
        }
    }
}

#[test]
fn a_jpeg_gets_no_wall_between_a_zone_and_the_floor() {
    let project = bare(&jpeg(&to_rgb(&two_rooms().picture), 75));
    let site = site(&project);
    let walls_round_zone =
        (0..75).flat_map(|x| (0..100).map(move |y| vec2(x as f32, y as f32) * 0.1 + 0.05));
    assert_eq!(
        walls_round_zone.filter(|&point| site.geometry().role_at(point) == Role::WALL).count(),
        0
    );
    assert!(site.blocking_error.is_none());
}

#[test]
fn colours_named_in_the_scenario_are_found_in_a_jpeg() {
    let rooms = two_rooms()
        .patch([14.0, 8.0, 15.0, 9.0])
        .floor([15.9, 7.0, 16.0, 9.0])
        .exit([14.0, 6.0, 16.0, 8.0], None);
    let project = rooms.project(&["seed=1"]);
    let summary =
        Run::new(&by_colour(&project, &jpeg(&to_rgb(&rooms.picture), 80))).unwrap().finish();
    assert_eq!(summary.evacuated, 30);
}

#[test]
fn a_real_drawing_keeps_its_walls_and_loses_its_text_and_door_arcs() {
    let Some(bytes) = corpus_file("drawings", "example2.png") else { return };
    let mut project = bare(&bytes);
    let is_wall = |project: &Project, [left, top, right, bottom]: [usize; 4]| {
        let picture = &project.pictures()[0];
        (top..bottom).any(|row| picture.indices[row * picture.width..][left..right].contains(&0))
    };
    // Pixels of the picture: an outer and an inner wall, a room's name, a door's arc, a sink.
    let (walls, clutter) = (
        [[90, 150, 96, 151], [150, 232, 151, 238]],
        [[155, 95, 230, 130], [690, 385, 730, 420], [342, 225, 370, 270]],
    );
    assert_eq!(walls.map(|area| is_wall(&project, area)), [true; 2]);
    assert_eq!(clutter.map(|area| is_wall(&project, area)), [false; 3]);
    let tracing = crate::picture::Tracing { threshold: 128, thinnest_wall: 6 };
    project.edit(0, &Edit::Trace { tracing }).unwrap();
    assert_eq!((project.tracing(), is_wall(&project, walls[0])), (Some(tracing), true));
}

#[test]
fn tracing_again_keeps_what_was_painted() {
    let mut picture =
        Picture::filled(200, 100, vec![Colour::BLACK, Colour::WHITE, Colour([170; 3])], 1);
    picture.draw(Shape::Rectangle(vec2(20.0, 0.0), vec2(32.0, 100.0)), 0);
    picture.draw(Shape::Rectangle(vec2(60.0, 0.0), vec2(61.0, 100.0)), 0);
    picture.draw(Shape::Rectangle(vec2(100.0, 0.0), vec2(110.0, 100.0)), 2);
    picture.indexed = false;
    let mut project = bare(&picture.encode());
    for (x, paint) in [(2.0, Paint::Floor), (15.0, Paint::Wall)] {
        project.edit(0, &super::editing::rectangle([x, 0.0, x + 1.2, 2.0], paint)).unwrap();
    }
    for (threshold, thinnest_wall, expected) in
        [(128, 3, [1, 0, 0]), (128, 1, [1, 1, 0]), (200, 3, [1, 0, 1]), (200, 11, [1, 0, 0])]
    {
        project
            .edit(0, &Edit::Trace { tracing: crate::picture::Tracing { threshold, thinnest_wall } })
            .unwrap();
        let is_wall = |column: usize, row: usize| {
            u8::from(project.pictures()[0].indices[row * 200 + column] == 0)
        };
        assert_eq!([25, 60, 105].map(|column| is_wall(column, 50)), expected);
        assert_eq!([is_wall(25, 10), is_wall(155, 10)], [0, 1]);
    }
}
