//! Thin walls beside colours, and colours that are alike, in pictures that were compressed or resampled.

use std::ops::Range;

use image::imageops::FilterType;
use image::{DynamicImage, ImageFormat, Rgb, RgbImage};

use super::saving::{jpeg, save};
use crate::Project;
use crate::picture::{Picture, Raster};
use crate::scenario::Colour;

const BLUE: &str = "#0000ff";
const MAGENTA: &str = "#ff00ff";
const GREEN: &str = "#008000";
/// Plans are drawn this much finer than they are saved.
const FINE: u32 = 4;

/// A room of 120 × 80 pixels with black walls, and an exit in the upper one.
struct Plan(RgbImage);

impl Plan {
    fn new(exit: &str) -> Self {
        Self(RgbImage::new(120 * FINE, 80 * FINE)).with("#ffffff", 4.0..116.0, 4.0..76.0).with(
            exit,
            90.0..105.0,
            0.0..4.0,
        )
    }

    fn with(mut self, colour: &str, across: Range<f32>, down: Range<f32>) -> Self {
        let fine = |Range { start, end }: Range<f32>| {
            (start * FINE as f32) as u32..(end * FINE as f32) as u32
        };
        for y in fine(down) {
            for x in fine(across.clone()) {
                self.0.put_pixel(x, y, Rgb(colour.parse::<Colour>().unwrap().0));
            }
        }
        self
    }

    /// A zone that reaches from the left wall to a column.
    fn zoned(zone: &str, edge: f32) -> Self {
        Self::new(GREEN).with(zone, 4.0..edge, 4.0..76.0)
    }

    fn image(&self) -> DynamicImage {
        DynamicImage::from(self.0.clone()).thumbnail(120, 80)
    }

    fn resampled(&self, filter: FilterType) -> Vec<u8> {
        save(&DynamicImage::from(self.0.clone()).resize(120, 80, filter), ImageFormat::Png)
    }

    /// With chroma of half the resolution, as most programs save it and our encoder does not.
    fn jpeg(&self) -> Vec<u8> {
        let mut image = self.image().into_rgb8();
        let half = self.image().thumbnail(60, 40).resize(120, 80, FilterType::Triangle).into_rgb8();
        for (own, blurred) in image.pixels_mut().zip(half.pixels()) {
            let lighter = Colour(own.0).luma() - Colour(blurred.0).luma();
            own.0 = blurred.0.map(|channel| (f32::from(channel) + lighter).round() as u8);
        }
        jpeg(&image.into(), 95)
    }
}

fn open(bytes: &[u8], floor: &str, zone: &str, exit: &str) -> Project {
    let toml = format!(
        "version = 1\nmetres_per_pixel = 0.1\nfloors = [{{ image = 'a'{floor} }}]\n\
         spawns = [{{ colour = '{zone}', count = 1 }}]\nexits = [{{ colour = '{exit}' }}]"
    );
    Project::open("a.toml", toml.as_bytes(), |_| Ok(bytes.to_vec())).unwrap()
}

/// The rows that have a colour somewhere in the middle of the room.
fn rows_with(project: &Project, is_wanted: impl Fn(Colour) -> bool) -> Vec<usize> {
    let picture = &project.pictures()[0];
    let has = |&row: &usize| {
        let middle =
            &picture.indices[row * picture.width..][picture.width / 4..picture.width * 2 / 3];
        middle.iter().any(|&index| is_wanted(picture.palette[usize::from(index)]))
    };
    (picture.height / 12..picture.height * 11 / 12).filter(has).collect()
}

fn walled_rows(project: &Project) -> Vec<usize> {
    rows_with(project, |colour| colour.looks_like_wall() || colour.to_string() == "#1f3864")
}

fn assert_is_closed(project: &Project, case: &str) {
    assert_eq!(walled_rows(project), Vec::from_iter(6..73), "{case}");
}

#[test]
fn a_thin_wall_beside_a_colour_stays_in_a_jpeg() {
    for (colour, wall, width, floor) in [
        (BLUE, "#404040", 1.0, ""),
        (GREEN, "#404040", 1.0, ""),
        ("#4472c4", "#808080", 2.0, ""),
        (MAGENTA, "#000000", 0.5, ""),
        (BLUE, "#1f3864", 1.0, ", walls = ['#000000', '#1f3864']"),
    ] {
        for edge in [60.0, 61.0] {
            let plan = Plan::zoned(colour, edge).with(wall, edge..edge + width, 4.0..76.0);
            let zone = if colour == GREEN { MAGENTA } else { colour };
            assert_is_closed(
                &open(&plan.jpeg(), floor, zone, GREEN),
                &format!("{colour} {wall} {edge}"),
            );
        }
    }
}

#[test]
fn a_soft_grey_wall_beside_a_zone_stays_in_a_resampled_png() {
    let plan = Plan::zoned(MAGENTA, 61.0).with("#808080", 60.5..61.5, 4.0..76.0);
    assert_is_closed(&open(&plan.resampled(FilterType::Lanczos3), "", MAGENTA, GREEN), "");
}

#[test]
fn a_grey_wall_across_a_zone_stays_in_a_jpeg_or_gets_a_warning() {
    let across = |width: f32| {
        let plan = Plan::zoned(MAGENTA, 86.0).with("#808080", 60.5..60.5 + width, 4.0..76.0);
        open(&plan.jpeg(), "", MAGENTA, GREEN)
    };
    assert_is_closed(&across(2.0), "");
    assert!(across(1.0).warnings().concat().contains("pixels from the left"));
}

#[test]
fn the_bare_edge_of_a_zone_is_no_wall_and_gets_no_warning() {
    for zone in [BLUE, MAGENTA, "#4472c4", "#9dc3e6", "#ffe080"] {
        for edge in [60.0, 60.5, 61.0] {
            let plan = Plan::zoned(zone, edge);
            for bytes in [plan.jpeg(), plan.resampled(FilterType::Lanczos3)] {
                let project = open(&bytes, "", zone, GREEN);
                assert_eq!(walled_rows(&project), [0; 0], "{zone} {edge}");
                assert_eq!(project.warnings().concat(), "", "{zone} {edge}");
            }
        }
    }
}

#[test]
fn a_doorway_in_a_thin_wall_beside_a_zone_stays_open() {
    for edge in [60.0, 61.0] {
        let plan = Plan::zoned(BLUE, edge).with("#404040", edge..edge + 1.0, 4.0..30.0).with(
            "#404040",
            edge..edge + 1.0,
            40.0..76.0,
        );
        let walled = walled_rows(&open(&plan.jpeg(), "", BLUE, GREEN));
        assert!((31..39).all(|row| !walled.contains(&row)), "{edge}: {walled:?}");
        assert!((6..29).chain(41..73).all(|row| walled.contains(&row)), "{edge}: {walled:?}");
    }
}

#[test]
fn a_faint_line_along_the_edge_of_a_zone_gets_a_warning() {
    for zone in ["#9dc3e6", BLUE, "#e8e8e8"] {
        let plan = Plan::zoned(zone, 61.0).with("#a8a8a8", 60.5..61.5, 4.0..76.0);
        let warnings =
            open(&plan.resampled(FilterType::CatmullRom), "", zone, GREEN).warnings().concat();
        assert!(warnings.contains("pixels from the left"), "{zone}: {warnings}");
    }
}

#[test]
fn the_rim_of_a_zone_in_an_enlarged_picture_is_no_exit_of_its_hue() {
    let (plan, exit) = (Plan::new("#00c800").with(GREEN, 40.0..64.0, 30.0..54.0), "#00c800");
    for width in [300, 420, 600] {
        let enlarged = plan.image().resize(width, width, FilterType::CatmullRom);
        let project = open(&save(&enlarged, ImageFormat::Png), "", GREEN, exit);
        assert_eq!(rows_with(&project, |colour| colour.to_string() == exit), [0; 0], "{width}");
    }
}

#[test]
fn a_large_patch_of_a_like_colour_is_no_exit() {
    let plan = Plan::zoned(MAGENTA, 20.0).with("#006400", 40.0..64.0, 30.0..54.0);
    for bytes in [plan.jpeg(), plan.resampled(FilterType::Lanczos3)] {
        let project = open(&bytes, "", MAGENTA, GREEN);
        assert_eq!(rows_with(&project, |colour| colour.to_string() == GREEN), [0; 0]);
    }
}

#[test]
fn a_small_patch_or_a_line_that_joins_an_exit_gets_a_warning() {
    let patch = Plan::zoned(MAGENTA, 20.0).with("#006400", 40.0..50.0, 30.0..40.0);
    let route = Plan::new("#00c800").with("#00e000", 95.5..99.5, 4.0..70.0);
    for (bytes, exit) in [(patch.jpeg(), GREEN), (route.resampled(FilterType::Lanczos3), "#00c800")]
    {
        let warnings = open(&bytes, "", MAGENTA, exit).warnings().concat();
        assert!(warnings.contains(&format!("from the top, counts as {exit}")), "{warnings}");
    }
}

#[test]
fn spots_with_soft_edges_get_a_warning() {
    let warnings = |left: f32| {
        let plan = Plan::new(GREEN).with(MAGENTA, left..left + 5.0, 30.0..35.0);
        let toml = "version = 1\nmetres_per_pixel = 0.1\nfloors = [{ image = 'a.png' }]\n\
                    spawns = [{ colour = '#ff00ff', spots = true }]\nexits = [{ colour = '#008000' }]";
        let png = save(&plan.image(), ImageFormat::Png);
        Project::open("a.toml", toml.as_bytes(), |_| Ok(png.clone())).unwrap().warnings().concat()
    };
    assert_eq!(warnings(40.0), "");
    assert!(warnings(40.5).contains("can lose small spots"));

    // The same with a palette, and where a setting asks for the spots.
    let mut plan = Plan::new(GREEN);
    for left in (0..8).map(|seat| 20.0 + 6.25 * seat as f32) {
        plan = plan.with(MAGENTA, left..left + 4.5, 30.25..34.75).with(
            "#000000",
            left..left + 4.5,
            40.25..44.75,
        );
    }
    let raster = Raster::decode(&save(&plan.image(), ImageFormat::Png), &mut Vec::new()).unwrap();
    let Raster { width, height, colours, pixels, .. } = raster;
    let indices = pixels.into_iter().map(|pixel| pixel as u16).collect();
    let png = Picture { width, height, palette: colours, indices, indexed: true }.encode();
    let mut project = open(&png, "", MAGENTA, GREEN);
    assert!(!project.warnings().concat().contains("small spots"));
    project.set("spawns.0.spots", "true").unwrap();
    assert!(project.warnings().concat().contains("can lose small spots"));
}

#[test]
fn a_thin_exit_that_a_jpeg_dulls_is_kept_or_gets_a_warning() {
    for exit in [GREEN, "#22b14c", "#00b050"] {
        for row in [76.0, 77.0] {
            let plan = Plan::new(exit).with("#ffffff", 4.0..116.0, 70.0..row);
            let plan =
                plan.with(MAGENTA, 4.0..20.0, 4.0..20.0).with(exit, 60.0..72.0, row..row + 1.0);
            let project = open(&plan.jpeg(), "", MAGENTA, exit);
            let picture = &project.pictures()[0];
            let own = picture.palette[usize::from(picture.indices[row as usize * 120 + 66])];
            assert!(own.to_string() == exit || !project.warnings().is_empty(), "{exit} {row}");
        }
    }
}

#[test]
fn dithering_that_leaves_specks_of_wall_gets_a_warning() {
    let mut plan = Plan::zoned(MAGENTA, 30.0).with("#cccccc", 60.0..64.0, 30.0..50.0);
    for (x, y) in [(61.0, 32.0), (62.0, 36.0), (61.0, 40.0), (62.0, 44.0)] {
        plan = plan.with("#999999", x..x + 1.0, y..y + 1.0);
    }
    let project = open(&save(&plan.image(), ImageFormat::Png), "", MAGENTA, GREEN);
    assert!(walled_rows(&project).is_empty() || project.warnings().concat().contains("specks"));
}

/// The files in `compressed` were drawn in flat colours, and saved by Pillow with chroma of half the resolution.
fn open_compressed(bytes: &[u8], zones: &[&str], exit: &str) -> Project {
    let zones: String =
        zones.iter().map(|zone| format!("{{ colour = '{zone}', count = 1 }},")).collect();
    let toml = format!(
        "version = 1\nmetres_per_pixel = 0.05\nfloors = [{{ image = 'a' }}]\n\
         spawns = [{zones}]\nexits = [{{ colour = '{exit}' }}]"
    );
    Project::open("a.toml", toml.as_bytes(), |_| Ok(bytes.to_vec())).unwrap()
}

fn colour_at(project: &Project, x: usize, y: usize) -> Colour {
    let picture = &project.pictures()[0];
    picture.palette[usize::from(picture.indices[y * picture.width + x])]
}

#[test]
fn the_seam_between_two_zones_in_a_jpeg_is_no_exit_of_the_hue_between() {
    for (bytes, zones, exit) in [
        (&include_bytes!("compressed/seam.jpg")[..], ["#ffff00", "#00ffff"], "#00c800"),
        (include_bytes!("compressed/office-seam.jpg"), ["#92d050", "#00b0f0"], "#00b050"),
    ] {
        let project = open_compressed(bytes, &zones, exit);
        let across: Vec<String> =
            (59..63).map(|y| colour_at(&project, 80, y).to_string()).collect();
        assert_eq!(across, [zones[0], zones[0], zones[1], zones[1]]);
    }
}

#[test]
fn the_corners_of_a_red_exit_in_a_jpeg_are_no_posts() {
    let project =
        open_compressed(include_bytes!("compressed/corners.jpg"), &[MAGENTA, "#ffff00"], "#ff0000");
    assert_eq!([20, 43].map(|y| colour_at(&project, 175, y)), [Colour([255, 0, 0]); 2]);
}

#[test]
fn a_thin_doorway_that_has_become_wall_gets_a_warning() {
    for (bytes, zone, exit) in [
        (&include_bytes!("compressed/doorway-beside-zone.jpg")[..], MAGENTA, "#22b14c"),
        (include_bytes!("compressed/dark-doorway.jpg"), MAGENTA, "#385723"),
        (include_bytes!("compressed/resized-doorway.png"), "#fff200", "#385723"),
    ] {
        let warnings = open_compressed(bytes, &[zone], exit).warnings().concat();
        assert!(warnings.contains("too thin or dull"), "{exit} beside {zone}: {warnings}");
    }
}
