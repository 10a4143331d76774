//! Pictures as cameras and scanners write them, and shades that must take no colour's role.

use glam::vec2;
use image::metadata::Orientation;
use image::{DynamicImage, ImageFormat, Rgb, Rgba, RgbaImage};
use proptest::prelude::*;

use super::bad_input::assert_says;
use super::drawing::Drawing;
use super::generated::seeded;
use super::pictures::{bare, by_colour, hash, site, two_rooms};
use super::saving::{gif, indexed_bmp, jpeg, reordered, save, to_rgb};
use crate::geometry::Role;
use crate::picture::{Picture, Raster, Shape};
use crate::scenario::Colour;
use crate::{Project, Run};

fn decode(bytes: &[u8]) -> (Raster, Vec<String>) {
    let mut warnings = Vec::new();
    let raster = Raster::decode(bytes, &mut warnings).unwrap();
    assert_eq!(Raster::size_of(bytes).unwrap(), [raster.width, raster.height]);
    (raster, warnings)
}

/// Big-endian Exif with an orientation and a resolution.
fn exif(orientation: u8, [across, down]: [u8; 2]) -> Vec<u8> {
    [
        &b"MM\0\x2a\0\0\0\x08\0\x03"[..],
        &[1, 0x12, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0],
        &[1, 0x1a, 0, 5, 0, 0, 0, 1, 0, 0, 0, 50],
        &[1, 0x1b, 0, 5, 0, 0, 0, 1, 0, 0, 0, 58],
        &[0, 0, 0, 0, 0, 0, 0, across, 0, 0, 0, 1, 0, 0, 0, down, 0, 0, 0, 1],
    ]
    .concat()
}

/// Puts a chunk just before a PNG's end.
fn with_chunk(png: &[u8], name: &[u8; 4], data: &[u8]) -> Vec<u8> {
    let (chunk, (start, end)) = ([name, data].concat(), png.split_at(png.len() - 12));
    [start, &(data.len() as u32).to_be_bytes(), &chunk, &crc32fast::hash(&chunk).to_be_bytes(), end]
        .concat()
}

fn with_exif_segment(jpeg: &[u8], exif: &[u8]) -> Vec<u8> {
    [
        &jpeg[..2],
        &[0xff, 0xe1],
        &(exif.len() as u16 + 8).to_be_bytes(),
        b"Exif\0\0",
        exif,
        &jpeg[2..],
    ]
    .concat()
}

#[test]
fn whatever_follows_a_picture_is_passed_over() {
    let picture = two_rooms().picture;
    let (rgb, video) = (to_rgb(&picture), b"\0\0\0\x18ftypmp42 VP8L \xff\xd9 \xff\xda\0\x02 data");
    for file in [
        jpeg(&rgb, 90),
        picture.encode(),
        gif(&picture),
        indexed_bmp(&picture),
        save(&rgb, ImageFormat::WebP),
    ] {
        assert_eq!(decode(&[&file[..], video].concat()), decode(&file));
    }
}

#[test]
fn a_jpeg_is_cut_off_although_its_thumbnail_is_whole() {
    let whole = jpeg(&to_rgb(&two_rooms().picture), 90);
    let file = with_exif_segment(&whole, &whole);
    assert_says(Raster::size_of(&file[..file.len() - 100]).unwrap_err(), &["cut off"]);
}

#[test]
fn each_orientation_is_turned_upright() {
    let picture = two_rooms().picture;
    let (png, photo) = (save(&to_rgb(&picture), ImageFormat::Png), jpeg(&to_rgb(&picture), 90));
    for number in 1..=8 {
        let upright = |file: &[u8]| {
            let mut image = image::load_from_memory(file).unwrap();
            image.apply_orientation(Orientation::from_exif(number).unwrap());
            decode(&save(&image, ImageFormat::Png)).0
        };
        let exif = exif(number, [72, 72]);
        assert_eq!(decode(&with_chunk(&png, b"eXIf", &exif)), (upright(&png), vec![]));
        let (found, expected) = (decode(&with_exif_segment(&photo, &exif)).0, upright(&photo));
        assert_eq!(
            (found.width, found.colours, found.pixels),
            (expected.width, expected.colours, expected.pixels)
        );
    }
}

#[test]
fn pixels_that_are_not_square_are_made_so_with_a_warning() {
    let room = Drawing::open(8.0, 6.0, 0.1)
        .wall([6.0, 1.0, 6.2, 6.0])
        .zone([0.0, 0.0, 5.0, 6.0], 9)
        .exit([7.0, 0.0, 8.0, 6.0], None);
    let rows = room.picture.indices.chunks(80).step_by(2);
    let squat =
        Picture { height: 30, indices: rows.flatten().copied().collect(), ..room.picture.clone() };
    let resolution = [&200_u32.to_be_bytes()[..], &100_u32.to_be_bytes(), &[1]].concat();
    let (mut gif, mut bmp) = (gif(&squat), indexed_bmp(&squat));
    gif[12] = 32 - 15;
    bmp[38..46].copy_from_slice(&[200, 0, 0, 0, 100, 0, 0, 0]);
    for file in [with_chunk(&squat.encode(), b"pHYs", &resolution), gif, bmp] {
        let project =
            Project::open("a.toml", room.toml().as_bytes(), |_| Ok(file.clone())).unwrap();
        assert_eq!(hash(&project), hash(&room.project(&["seed=1"])));
        assert_says(&project.warnings()[0], &["not square", "80 × 60"]);
    }
    let photo = jpeg(&to_rgb(&squat), 90);
    let mut scan = photo.clone();
    scan[14..18].copy_from_slice(&[0, 200, 0, 100]);
    let turned = with_exif_segment(&photo, &exif(6, [200, 100]));
    assert_eq!([scan, turned].map(|file| Raster::size_of(&file).unwrap()), [[80, 60], [60, 80]]);
    let (raster, warnings) = decode(&with_exif_segment(&photo, &exif(1, [200, 1])));
    assert_says(format!("{} {}", raster.height, warnings[0]), &["30 ", "cannot be right"]);
}

#[test]
fn a_format_that_is_not_read_is_named() {
    for (file, says) in [
        (&b"II*\0 tiff"[..], "TIFF"),
        (b"\0\0\0\x18ftypheic", "HEIC"),
        (b"", "empty"),
        (b"Rar!\x1a", "Unpack"),
    ] {
        assert_says(Raster::size_of(file).unwrap_err(), &[says]);
    }
}

/// A long room with its only exit at the far end, and a short wall half way.
fn long_room() -> Drawing {
    let mut room = Drawing::open(20.0, 6.0, 0.1)
        .zone([0.0, 0.0, 4.0, 6.0], 8)
        .exit([19.0, 2.0, 20.0, 4.0], None)
        .wall([10.0, 1.0, 11.0, 5.0]);
    room.picture.palette[2..].copy_from_slice(&[[255, 0, 255], [0, 255, 0]].map(Colour));
    room
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn shading_and_specks_of_other_hues_never_become_an_exit_or_a_zone(
        shades in prop::collection::vec(40..230_u8, 400),
        tint in prop::sample::select(vec![[0, 0, 0], [0, 2, 0], [1, 0, 2], [20, 10, 0]]),
        quality in prop::option::of(70..95_u8),
    ) {
        let mut image = to_rgb(&long_room().picture).into_rgb8();
        for (at, shade) in (0..).zip(shades) {
            image.put_pixel(90 + at % 10, 10 + at / 10, Rgb(tint.map(|more: u8| shade + more)));
        }
        image.put_pixel(140, 30, Rgb([120, 160, 250]));
        let image = DynamicImage::from(image);
        let file = quality.map_or_else(|| save(&image, ImageFormat::Png), |quality| jpeg(&image, quality));
        let site = site(&by_colour(&long_room().project(&["seed=1"]), &file));
        for point in (50..180).flat_map(|x| (0..60).map(move |y| vec2(x as f32, y as f32) * 0.1 + 0.05)) {
            prop_assert_eq!(site.geometry().role_at(point).region(), None, "{}", point);
        }
    }
}

#[test]
fn a_grey_entry_of_a_coloured_palette_is_no_zone_or_exit() {
    let mut picture = long_room().picture;
    picture.palette.push(Colour([200; 3]));
    picture.draw(Shape::Rectangle(vec2(80.0, 0.0), vec2(90.0, 10.0)), 4);
    let project = bare(&picture.encode());
    assert_eq!(hash(&project), hash(&bare(&long_room().picture.encode())));
    assert_says(&project.warnings()[0], &["#c8c8c8"]);
}

#[test]
fn a_stray_pixel_of_an_exit_gets_a_warning() {
    let stray = Drawing::open(20.0, 6.0, 0.1)
        .zone([0.0, 0.0, 4.0, 6.0], 8)
        .exit([19.0, 2.0, 20.0, 4.0], None)
        .patch([8.0, 1.0, 8.1, 1.1]);
    assert_says(&site(&stray.project(&["seed=1"])).warnings[0], &["Stray", "x = 8.1 m, y = 4.9 m"]);
}

#[test]
fn a_run_that_a_reordered_palette_stops_names_the_palette() {
    let room = long_room().wall([6.0, 0.0, 6.5, 2.0]);
    let file = reordered(&room.picture, &[1, 3, 0, 2]).encode();
    let project = Project::open("a.toml", room.toml().as_bytes(), |_| Ok(file.clone())).unwrap();
    assert_says(
        Run::new(&project).unwrap_err(),
        &["palette seems to have been reordered", "`colour`"],
    );
}

fn area_of(project: &Project, role: Role) -> usize {
    site(project).geometry().roles.iter().filter(|&&own| own == role).count()
}

#[test]
fn a_pale_exit_or_a_similar_red_takes_no_more_of_a_jpeg_than_its_own_area() {
    let mut room = long_room();
    room.picture.palette.push(Colour([0xed, 0x1c, 0x24]));
    room.picture.draw(Shape::Rectangle(vec2(130.0, 10.0), vec2(170.0, 50.0)), 4);
    room.picture.palette[2] = Colour([255, 0, 0]);
    for exit in [[0xe2, 0xef, 0xda], [0xdd, 0xeb, 0xf7], [0xd9; 3]] {
        room.picture.palette[3] = Colour(exit);
        let project = by_colour(&room.project(&["seed=1"]), &jpeg(&to_rgb(&room.picture), 90));
        let areas = [Role::spawn(0), Role::exit(0)].map(|role| area_of(&project, role));
        assert!(
            areas[0].abs_diff(2400) <= 120 && areas[1].abs_diff(200) <= 40,
            "{exit:?} {areas:?}"
        );
    }
}

#[test]
fn the_blurred_edge_of_one_exit_is_not_another_exit_of_that_colour() {
    let mut room = long_room().exit([15.0, 0.0, 16.0, 1.0], None);
    room.picture.palette[4] = Colour([128, 255, 128]);
    room.picture.draw(Shape::Rectangle(vec2(189.0, 20.0), vec2(190.0, 40.0)), 4);
    let project =
        by_colour(&room.project(&["seed=1"]), &save(&to_rgb(&room.picture), ImageFormat::Png));
    assert_eq!(area_of(&project, Role::exit(1)), 100);
}

#[test]
fn walls_that_are_faint_or_white_do_not_vanish_in_silence() {
    let mut image = to_rgb(&long_room().picture).into_rgba8();
    (0..50).for_each(|row| image.put_pixel(150, row, Rgba([211, 211, 211, 255])));
    let opened = |image: &RgbaImage| {
        by_colour(&long_room().project(&["seed=1"]), &save(&image.clone().into(), ImageFormat::Png))
    };
    assert_says(&site(&opened(&image)).warnings[0], &["count as floor: #d3d3d3"]);
    for Rgba(pixel) in image.pixels_mut() {
        *pixel = match *pixel {
            [0, 0, 0, _] => [255; 4],
            [255, 255, 255, _] => [0; 4],
            other => other,
        };
    }
    assert_says(&opened(&image).warnings()[0], &["white on a transparent ground"]);
    let mostly_zone = RgbaImage::from_fn(60, 40, |x, _| {
        Rgba(match x {
            ..50 => [255, 0, 255, 255],
            50..55 => [255; 4],
            _ => [0; 4],
        })
    });
    let mut warnings = Vec::new();
    crate::picture::Raster::decode(&save(&mostly_zone.into(), ImageFormat::Png), &mut warnings)
        .unwrap();
    assert_says(warnings.concat(), &["white on a transparent ground"]);
}

#[test]
fn a_tinted_floor_that_has_taken_the_index_of_an_exit_gets_a_warning() {
    for floor in [[0xe0; 3], [0xff, 0xf8, 0xdc]] {
        let mut picture = long_room().picture;
        picture.palette[1] = crate::scenario::Colour(floor);
        let file = reordered(&picture, &[0, 3, 2, 1]).encode();
        let project = Project::open("a.toml", long_room().toml().as_bytes(), |_| Ok(file.clone()));
        assert_says(&site(&project.unwrap()).warnings[0], &["reordered", "index 3"]);
    }
}

#[test]
fn a_zone_and_an_exit_that_have_swapped_indices_get_a_warning() {
    let file = reordered(&long_room().picture, &[0, 1, 3, 2]).encode();
    let project = Project::open("a.toml", long_room().toml().as_bytes(), |_| Ok(file.clone()));
    assert_says(&site(&project.unwrap()).warnings[0], &["reordered", "#ff00ff"]);
}

#[test]
fn a_jpeg_that_the_decoder_would_garble_is_refused() {
    let mut file = jpeg(&to_rgb(&long_room().picture), 90);
    let frame = file.windows(2).position(|marker| marker == [0xff, 0xc0]).unwrap();
    // The second component's sampling.
    file[frame + 14] = 0x22;
    assert_says(Raster::size_of(&file).unwrap_err(), &["rare way"]);
}

#[test]
fn a_jpeg_that_has_lost_some_of_its_middle_is_nearly_always_refused_or_doubted() {
    let whole = jpeg(&to_rgb(&two_rooms().picture), 90);
    let scan = whole.windows(2).position(|marker| marker == [0xff, 0xda]).unwrap() + 14;
    let is_unnoticed = |&at: &usize| {
        let mut warnings = Vec::new();
        Raster::decode(&[&whole[..at], &whole[at + 64..]].concat(), &mut warnings).is_ok()
            && warnings.is_empty()
    };
    // By chance, what is left may hold the right number of blocks.
    let places = (scan..whole.len() - 70).step_by(7);
    assert!(10 * places.clone().filter(is_unnoticed).count() < places.count());
}

#[test]
fn a_progressive_jpeg_with_restarts_is_whole_until_a_byte_is_lost() {
    let whole = include_bytes!("samples/progressive.jpg");
    assert_eq!(decode(whole).1, [] as [String; 0]);
    let shortened = [&whole[..whole.len() - 6], &whole[whole.len() - 2..]].concat();
    assert_says(Raster::decode(&shortened, &mut Vec::new()).unwrap_err(), &["damaged"]);
}

#[test]
fn a_floor_that_was_saved_at_another_resolution_gets_a_warning() {
    let warnings = |pixel: f32| {
        let toml =
            "version = 1\nmetres_per_pixel = 0.1\nfloors = [{ image = 'a' }, { image = 'b' }]";
        let read = |name: &str| {
            let (pixel, dots) = if name == "a" { (0.1, 3780_u32) } else { (pixel, 7560) };
            let resolution = [&dots.to_be_bytes()[..], &dots.to_be_bytes(), &[1]].concat();
            Ok(with_chunk(&Drawing::open(8.0, 6.0, pixel).picture.encode(), b"pHYs", &resolution))
        };
        Project::open("a.toml", toml.as_bytes(), read).unwrap().warnings().concat()
    };
    assert_says(warnings(0.05), &["\"b\"", "192", "96 dots"]);
    assert!(!warnings(0.1).contains("dots"));
}
