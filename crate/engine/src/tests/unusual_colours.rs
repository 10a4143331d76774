//! Pictures whose walls are not black, whose floor is not white, or whose exits are blurred lines.

use glam::vec2;
use image::ImageFormat;

use super::drawing::Drawing;
use super::pictures::{bare, site};
use super::saving::{jpeg, save, to_rgb};
use crate::Project;
use crate::geometry::Role;
use crate::scenario::{Colour, RegionKind};

/// Two rooms with a door, drawn four times too fine and scaled down to 0.1 m a pixel.
fn blurred(wall: [u8; 3], floor: [u8; 3], thickness: f32, exit_depth: f32) -> [Vec<u8>; 2] {
    let (near, far) = (1.05, 1.05 + thickness);
    let mut rooms = Drawing::open(24.0, 16.0, 0.025)
        .wall([near, near, 24.0 - near, 16.0 - near])
        .floor([far, far, 24.0 - far, 16.0 - far])
        .wall([12.05, far, 12.05 + thickness, 12.0])
        .zone([3.0, 3.0, 9.0, 12.0], 1)
        .exit([20.05, 4.0, 20.05 + exit_depth, 7.0], None);
    rooms.picture.palette = [wall, floor, [230, 30, 200], [0, 190, 0]].map(Colour).to_vec();
    let smooth = to_rgb(&rooms.picture).thumbnail(240, 160);
    [save(&smooth, ImageFormat::Png), jpeg(&smooth, 85)]
}

fn assert_reads_as_drawn(project: &Project, case: &str) {
    let site = site(project);
    let role = |x: f32, y: f32| site.geometry().role_at(vec2(x, y));
    let across =
        |x: f32, y: f32, wanted: Role| (0..4).any(|step| role(x + 0.1 * step as f32, y) == wanted);
    assert!(
        (20..110).all(|row| across(11.95, row as f32 / 10.0, Role::WALL)),
        "{case}: a gap in {:?}",
        project.pictures()[0].palette
    );
    assert!((43..68).all(|row| across(19.95, row as f32 / 10.0, Role::exit(0))), "{case}: no exit");
    assert_eq!(
        [role(6.0, 8.0), role(16.0, 8.0), role(12.1, 13.5)],
        [Role::spawn(0), Role::FREE, Role::FREE],
        "{case}"
    );
    assert_eq!(
        (project.scenario().spawns.len(), project.scenario().exits.len()),
        (1, 1),
        "{case}: {:?}",
        project.pictures()[0].palette
    );
}

#[test]
fn coloured_walls_are_walls_and_the_guess_is_told() {
    for (wall, thickness) in
        [([20, 40, 220], 0.125), ([20, 40, 220], 0.5), ([140, 80, 30], 0.125), ([140, 80, 30], 0.4)]
    {
        for (format, bytes) in blurred(wall, [255; 3], thickness, 1.0).iter().enumerate() {
            let project = bare(bytes);
            assert_reads_as_drawn(&project, &format!("{wall:?} {thickness} {format}"));
            assert!(project.warnings()[0].contains("The walls are taken to be"));
        }
    }
}

#[test]
fn thin_walls_take_the_colour_that_the_scenario_names() {
    let open = |bytes: &[u8], walls: &str| {
        let source = format!(
            "version = 1\nmetres_per_pixel = 0.1\nfloors = [{{ image = 'a', walls = [{walls}] }}]
            spawns = [{{ colour = '#e61ec8', count = 1 }}]\nexits = [{{ colour = '#00be00' }}]"
        );
        Project::open("a.toml", source.as_bytes(), |_| Ok(bytes.to_vec())).unwrap()
    };
    for (format, bytes) in blurred([20, 40, 220], [255; 3], 0.125, 0.2).iter().enumerate() {
        assert_reads_as_drawn(&open(bytes, "'#1428dc'"), &format!("{format}"));
        assert!(
            site(&open(bytes, "'#1428dc', '#ffff00'")).warnings[0]
                .contains("No pixel has the colour #ffff00")
        );
    }
}

#[test]
fn an_exit_that_is_a_blurred_line_is_kept() {
    for depth in [0.1, 0.2, 0.3] {
        for (format, bytes) in blurred([0; 3], [255; 3], 0.3, depth).iter().enumerate() {
            assert_reads_as_drawn(&bare(bytes), &format!("{depth} {format}"));
        }
    }
}

#[test]
fn a_beige_floor_is_floor() {
    for bytes in blurred([0; 3], [245, 222, 179], 0.3, 1.0) {
        assert_reads_as_drawn(&bare(&bytes), "beige");
    }
}

#[test]
fn light_lines_on_a_dark_ground_are_doubted_aloud() {
    for bytes in blurred([255; 3], [0; 3], 0.2, 1.0) {
        assert!(bare(&bytes).warnings().iter().any(|warning| warning.contains("swap the roles")));
    }
}

/// A room with walls of some thickness, as a picture without a palette and a scenario by colours.
fn by_colours(palette: [[u8; 3]; 4], thickness: f32, zone: [f32; 4]) -> Project {
    let mut room = Drawing::open(12.0, 8.0, 0.05)
        .zone(zone, 1)
        .wall([6.05, 0.0, 6.05 + thickness, 6.0])
        .exit([11.0, 3.0, 12.0, 5.0], None);
    room.picture.palette = palette.map(Colour).to_vec();
    let png = save(&to_rgb(&room.picture).thumbnail(120, 80), ImageFormat::Png);
    let [_, _, zone, exit] = palette.map(Colour);
    let toml = format!(
        "version = 1\nmetres_per_pixel = 0.1\nfloors = [{{ image = \"a.png\" }}]\n\
         spawns = [{{ colour = \"{zone}\", count = 1 }}]\nexits = [{{ colour = \"{exit}\" }}]"
    );
    Project::open("a.toml", toml.as_bytes(), |_| Ok(png.clone())).unwrap()
}

#[test]
fn thin_walls_do_not_become_a_dark_exit() {
    let site = site(&by_colours(
        [[89; 3], [255; 3], [255, 0, 255], [55, 86, 35]],
        0.15,
        [1.0, 1.0, 4.0, 4.0],
    ));
    assert_eq!(site.geometry().role_at(vec2(6.15, 3.0)), Role::WALL);
}

#[test]
fn a_grey_exit_that_the_edges_of_walls_share_gets_a_warning() {
    let warnings = |thickness: f32| {
        let palette = [[0; 3], [254; 3], [255, 0, 255], [127; 3]];
        site(&by_colours(palette, thickness, [1.0, 1.0, 4.0, 4.0])).warnings.join(" ")
    };
    for thickness in [0.1, 0.4] {
        assert!(warnings(thickness).contains("their soft edges"), "{}", warnings(thickness));
    }
}

#[test]
fn coloured_walls_that_are_taken_for_the_floor_get_a_warning() {
    let project =
        by_colours([[0, 0, 255], [255; 3], [255, 0, 255], [0, 255, 0]], 0.5, [0.0, 0.0, 12.0, 8.0]);
    assert!(site(&project).warnings.join(" ").contains("No colour was taken as wall"));
}

#[test]
fn what_a_picture_loses_in_flattening_gets_a_warning() {
    let warnings = |line: [u8; 3], zone: &str| {
        let image = image::RgbImage::from_fn(160, 100, |x, y| {
            image::Rgb(match (x, y) {
                (0..3 | 157.., _) | (_, 0..3 | 97..) => [0; 3],
                (10..40, 10..40) => [255, 0, 255],
                (140..150, 10..40) => [0, 255, 0],
                (80, _) => line,
                _ => [255; 3],
            })
        });
        let mut jpeg = std::io::Cursor::new(Vec::new());
        image.write_to(&mut jpeg, image::ImageFormat::Jpeg).unwrap();
        let toml = format!(
            "version = 1\nmetres_per_pixel = 0.1\nfloors = [{{ image = 'a.jpg' }}]\nexits = [{{ colour = '#00ff00' }}]\n\
             spawns = [{{ colour = '#ff00ff', {zone} }}]"
        );
        let read = |_: &str| Ok(jpeg.get_ref().clone());
        Project::open("a.toml", toml.as_bytes(), read).unwrap().warnings().join(" ")
    };
    assert_eq!(warnings([255; 3], "count = 1"), "");
    // Lines that are lost, or taken for the exit.
    for line in [[215; 3], [144, 238, 144], [0, 100, 0]] {
        assert!(warnings(line, "count = 1").contains("pixels from the left"), "{line:?}");
    }
    assert!(warnings([255; 3], "spots = true").contains("small spots"));
}

#[test]
fn a_soft_grey_wall_that_is_too_faint_gets_a_warning() {
    // A grey line of one pixel that falls between two columns for part of its length.
    let warnings = |faint: std::ops::Range<u32>, shade: u32| {
        let image = image::RgbImage::from_fn(160, 100, |x, y| {
            image::Rgb(match (x, y) {
                (0..3 | 157.., _) | (_, 0..3 | 97..) => [0; 3],
                (10..40, 10..40) => [255, 0, 255],
                (140..150, 10..40) => [0, 255, 0],
                (80 | 81, _) if faint.contains(&y) => [(shade + y % 5 + x % 2 * 7) as u8; 3],
                (80, _) => [(140 + y % 30) as u8; 3],
                _ => [255; 3],
            })
        });
        let toml = "version = 1\nmetres_per_pixel = 0.1\nfloors = [{ image = 'a.png' }]\n\
                    exits = [{ colour = '#00ff00' }]\nspawns = [{ colour = '#ff00ff', count = 1 }]";
        let png = save(&image.into(), ImageFormat::Png);
        Project::open("a.toml", toml.as_bytes(), |_| Ok(png.clone())).unwrap().warnings().join(" ")
    };
    assert_eq!(warnings(0..0, 204), "");
    for shade in [204, 238] {
        let warnings = warnings(40..55, shade);
        assert!(warnings.contains("too faint to count as wall"), "{shade}: {warnings}");
    }
}

#[test]
fn a_plan_without_white_keeps_its_second_shade_of_wall_and_names_a_forgotten_exit() {
    let open = |extra: [u8; 3]| {
        let image = image::RgbImage::from_fn(100, 60, |x, y| {
            image::Rgb(match (x, y) {
                (0..3 | 97.., _) | (_, 0..3 | 57..) => [0; 3],
                (50..54, ..45) => extra,
                (90.., 20..40) => [0, 255, 0],
                _ => [255, 0, 255],
            })
        });
        let toml = "version = 1\nmetres_per_pixel = 0.1\nfloors = [{ image = 'a.png' }]\n\
                    spawns = [{ colour = '#ff00ff', count = 1 }]\nexits = [{ colour = '#00ff00' }]";
        let png = save(&image.into(), ImageFormat::Png);
        crate::Run::new(&Project::open("a.toml", toml.as_bytes(), |_| Ok(png.clone())).unwrap())
            .unwrap()
    };
    for shade in [1, 64, 102, 127] {
        let role = open([shade; 3]).simulation().site().geometry().role_at(glam::vec2(5.2, 2.0));
        assert_eq!(role, crate::geometry::Role::WALL, "{shade}");
    }
    for other in [[0, 255, 255], [0x70, 0xad, 0x47], [0x8b, 0x45, 0x13], [0x44, 0x54, 0x6a]] {
        let warnings = open(other).warnings().join(" ");
        assert!(warnings.contains("neither a spawn zone nor an exit"), "{other:?}");
    }
}

#[test]
fn a_thin_door_stays_although_its_colour_lies_between_those_beside_it() {
    let image = image::RgbImage::from_fn(100, 60, |x, _| {
        image::Rgb(match x {
            ..40 => [255, 0, 255],
            40 => [255, 128, 255],
            90.. => [0, 255, 0],
            _ => [255; 3],
        })
    });
    let toml = "version = 1\nmetres_per_pixel = 0.1\nfloors = [{ image = 'a.png' }]\n\
                spawns = [{ colour = '#ff00ff', count = 1 }]\nexits = [{ colour = '#00ff00' }]\n\
                doors = [{ colour = '#ff80ff' }]";
    let png = save(&image.into(), ImageFormat::Png);
    let project = Project::open("a.toml", toml.as_bytes(), |_| Ok(png.clone())).unwrap();
    assert_eq!(site(&project).geometry().role_at(vec2(4.05, 3.0)), Role::of(RegionKind::Door, 0));
}

#[test]
fn the_blurred_edge_of_a_wall_in_a_zone_is_no_exit_of_a_darker_shade() {
    let image = image::RgbImage::from_fn(100, 60, |x, y| {
        image::Rgb(match (x, y) {
            (19 | 23, 10..50) => [0, 230, 0],
            (20, 10..50) => [0, 110 + y as u8, 0],
            (21, 10..50) => [0, 10 + y as u8, 0],
            (22, 10..50) => [0, 146 - y as u8, 0],
            (..40, _) => [0, 255, 0],
            (90.., _) => [0, 128, 0],
            _ => [255; 3],
        })
    });
    let toml = "version = 1\nmetres_per_pixel = 0.1\nfloors = [{ image = 'a.png' }]\n\
                spawns = [{ colour = '#00ff00', count = 1 }]\nexits = [{ colour = '#008000' }]";
    let png = save(&image.into(), ImageFormat::Png);
    let site = site(&Project::open("a.toml", toml.as_bytes(), |_| Ok(png.clone())).unwrap());
    let exits = site.geometry().roles.iter().filter(|role| role.as_exit().is_some());
    assert_eq!(exits.count(), 600);
}

#[test]
fn a_forgotten_index_is_named_although_the_plan_has_no_plain_floor() {
    for (forgotten, is_named) in [([0; 3], true), ([0, 255, 0], true), ([255; 3], false)] {
        let mut drawing = Drawing::open(10.0, 4.0, 0.1)
            .zone([0.0, 0.0, 9.0, 4.0], 5)
            .exit([9.0, 0.0, 10.0, 4.0], None);
        let (toml, picture) = (drawing.toml(), &mut drawing.picture);
        picture.palette.push(Colour(forgotten));
        let index = picture.palette.len() as u16 - 1;
        picture.indices.chunks_mut(picture.width).take(30).for_each(|row| row[50..55].fill(index));
        let project = Project::open("a.toml", toml.as_bytes(), |_| Ok(picture.encode())).unwrap();
        let warnings = site(&project).warnings.join("\n");
        assert_eq!(warnings.contains("count as floor"), is_named, "{forgotten:?}: {warnings}");
    }
}
