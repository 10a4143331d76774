//! The set-ups of laboratory experiments, turned as the archive has them. Zones have the indices from
//! 2, and exits those after them. Here y runs up from the bottom, as in a scenario's measures.

use muster::internal::{Vec2, vec2};

use super::{Drawing, FLOOR, WALL};

const PIXEL: f32 = 0.05;
const ZONE: u16 = 2;
/// The distance between people who wait at 3 a square metre, m.
const WAITING: f32 = 0.62;

/// Left, bottom, right and top, and an index.
type Area = ([f32; 4], u16);

pub fn all() -> Vec<(&'static str, Drawing)> {
    let light =
        [([1.0, 1.0, 19.0, 6.0], FLOOR), ([16.0, 1.6, 19.0, 5.4], ZONE), ([1.0, 1.0, 2.0, 6.0], 3)];
    let bend = [
        ([1.0, 1.0, 13.0, 4.0], FLOOR),
        ([1.0, 1.0, 4.0, 11.0], FLOOR),
        ([9.0, 1.0, 13.0, 4.0], ZONE),
        ([1.0, 10.0, 4.0, 11.0], 3),
    ];
    vec![
        ("test-crowd-wide-240", wide_door(2.4)),
        ("test-crowd-wide-300", wide_door(3.0)),
        ("test-crowd-wide-360", wide_door(3.6)),
        ("test-crowd-wide-440", wide_door(4.4)),
        ("test-crowd-wide-500", wide_door(5.0)),
        ("test-crowd-gate", gate()),
        ("test-crowd-corridor", corridor(3.0, 349)),
        ("test-crowd-corridor-narrowed", corridor(2.0, 351)),
        ("test-crowd-corridor-light", plan([20.0, 7.0], [1, 1], &light)),
        ("test-crowd-bend", plan([14.0, 12.0], [1, 1], &bend)),
        ("test-crowd-two-way-300", two_ways_to_given_sides()),
        ("test-crowd-two-way-400", two_ways_to_either_side()),
        ("test-crowd-file-08", single_file(8.0)),
        ("test-crowd-file-20", single_file(20.0)),
    ]
}

fn plan([width, height]: [f32; 2], [zones, exits]: [u8; 2], areas: &[Area]) -> Drawing {
    let mut drawing = Drawing::at_scale(PIXEL, width, height, zones, exits);
    for &([left, bottom, right, top], index) in areas {
        drawing.rectangle([left, height - top, right, height - bottom], index);
    }
    drawing
}

/// Marks one person's starting place.
fn spot(drawing: &mut Drawing, place: Vec2) {
    let (column, row) =
        ((place.x / PIXEL) as usize, drawing.picture.height - 1 - (place.y / PIXEL) as usize);
    drawing.picture.indices[row * drawing.picture.width + column] = ZONE;
}

/// Stands people in staggered rows within some bounds, as near to a point on the lowest row as they fit.
fn gather(drawing: &mut Drawing, people: usize, focus: Vec2, [left, right]: [f32; 2]) {
    let mut places = Vec::new();
    for row in 0..60_i16 {
        for column in -20..20_i16 {
            // No crowd stands in perfect rows.
            let unevenness = vec2(
                f32::from((row * 7 + column * 3).rem_euclid(5) - 2),
                f32::from((row * 3 + column * 11).rem_euclid(5) - 2),
            );
            let even = vec2(f32::from(column) + f32::from(row % 2) / 2.0, f32::from(row) * 0.866);
            places.push(focus + even * WAITING + unevenness * 0.03);
        }
    }
    places.retain(|place| (left..right).contains(&place.x));
    places.sort_by(|a, b| a.distance(focus).total_cmp(&b.distance(focus)));
    places[..people].iter().for_each(|&place| spot(drawing, place));
}

/// 349 people in a half circle before a gap in a wall 1 m thick.
fn wide_door(width: f32) -> Drawing {
    let gap = [11.0 - width / 2.0, 8.0, 11.0 + width / 2.0, 10.0];
    let areas = [
        ([1.0, 9.5, 21.0, 20.5], FLOOR),
        (gap, FLOOR),
        ([1.0, 1.0, 21.0, 8.5], FLOOR),
        ([1.0, 1.0, 21.0, 2.0], 3),
    ];
    let mut drawing = plan([22.0, 21.5], [1, 1], &areas);
    gather(&mut drawing, 349, vec2(11.0, 9.85), [1.4, 20.6]);
    drawing
}

/// 75 people before a gate 0.5 m wide and 1.1 m long, with a bevelled mouth.
fn gate() -> Drawing {
    let areas = [
        ([1.0, 5.0, 6.6, 12.0], FLOOR),
        ([3.45, 4.95, 4.15, 5.0], FLOOR),
        ([3.5, 4.9, 4.1, 5.0], FLOOR),
        ([3.55, 3.9, 4.05, 5.0], FLOOR),
        ([1.0, 1.0, 6.6, 3.9], FLOOR),
        ([1.0, 1.0, 6.6, 2.0], 3),
    ];
    let mut drawing = plan([7.6, 13.0], [1, 1], &areas);
    gather(&mut drawing, 75, vec2(3.8, 5.3), [1.7, 5.9]);
    drawing
}

/// A holding area, an entrance, 4 m of open floor, 8 m of corridor 3 m wide, and a way out.
fn corridor(way_out: f32, people: usize) -> Drawing {
    let areas = [
        ([1.0, 17.6, 6.0, 45.0], FLOOR),
        ([2.0, 5.0, 5.0, 18.0], FLOOR),
        ([1.0, 13.0, 6.0, 17.0], FLOOR),
        ([3.5 - way_out / 2.0, 4.9, 3.5 + way_out / 2.0, 5.0], FLOOR),
        ([1.0, 1.0, 6.0, 4.9], FLOOR),
        ([1.0, 1.0, 6.0, 2.0], 3),
    ];
    let mut drawing = plan([7.0, 46.0], [1, 1], &areas);
    gather(&mut drawing, people, vec2(3.5, 17.95), [1.25, 5.75]);
    drawing
}

/// 8 m of corridor 3 m wide. Each stream enters by 1.8 m, and half of it is sent to each side.
fn two_ways_to_given_sides() -> Drawing {
    let areas = [
        ([3.0, 7.0, 6.0, 15.0], FLOOR),
        ([1.0, 4.0, 8.0, 7.0], FLOOR),
        ([1.0, 15.0, 8.0, 18.0], FLOOR),
        ([3.6, 18.0, 5.4, 21.0], 2),
        ([3.6, 1.0, 5.4, 4.0], 4),
        ([1.0, 4.0, 1.5, 5.0], 6),
        ([7.5, 4.0, 8.0, 5.0], 7),
        ([1.0, 17.0, 1.5, 18.0], 8),
        ([7.5, 17.0, 8.0, 18.0], 9),
    ];
    let mut drawing = plan([9.0, 22.0], [4, 4], &areas);
    drawing.shade(|point, index| {
        let is_odd = (point / 0.2).floor().element_sum() % 2.0 == 1.0;
        (is_odd && [2, 4].contains(&index)).then_some(index + 1)
    });
    drawing
}

/// 10 m of corridor 4 m wide. Each stream enters by 3.6 m, and leaves to either side.
fn two_ways_to_either_side() -> Drawing {
    let areas = [
        ([4.0, 1.0, 20.0, 9.0], FLOOR),
        ([7.0, 1.0, 17.0, 3.0], WALL),
        ([7.0, 7.0, 17.0, 9.0], WALL),
        ([20.0, 3.2, 23.0, 6.8], 2),
        ([1.0, 3.2, 4.0, 6.8], 3),
        ([4.0, 1.0, 5.0, 1.5], 4),
        ([4.0, 8.5, 5.0, 9.0], 4),
        ([19.0, 1.0, 20.0, 1.5], 5),
        ([19.0, 8.5, 20.0, 9.0], 5),
    ];
    plan([24.0, 10.0], [2, 2], &areas)
}

/// An oval of 14.96 m with so many people on it, unrolled into a lane too narrow to overtake in.
fn single_file(people: f32) -> Drawing {
    let mut drawing = plan(
        [112.0, 2.6],
        [1, 1],
        &[([1.0, 1.0, 111.0, 1.6], FLOOR), ([110.0, 1.0, 111.0, 1.6], 3)],
    );
    let places = (0..200_u8).map(|rank| {
        vec2(1.5 + f32::from(rank) * 14.96 / people, 1.275 + f32::from(rank % 2) * PIXEL)
    });
    places.take_while(|place| place.x < 80.0).for_each(|place| spot(&mut drawing, place));
    drawing
}
