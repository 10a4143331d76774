//! The plans of the tests of walked stairs, and of the other tests of NIST TN 1822 and ISO 20414.
//!
//! A picture with a stair serves both of its floors, since the stair is a void on the upper one.

use super::trials::{Area, plan};
use super::{Drawing, FLOOR, WALL};

/// A zone has the index 2, and so on from here.
const ZONE: u16 = 2;
/// The widths of the stairs of ISO's test 12, and one wider, m.
const WIDTHS: [f32; 6] = [1.0, 1.2, 1.4, 1.6, 1.8, 2.4];

pub fn all() -> Vec<(&'static str, Drawing)> {
    // The walk from the zone to the exit is 100 m.
    let long_corridor = [
        ([1.0, 1.0, 101.5, 3.0], FLOOR),
        ([1.4, 1.9, 1.6, 2.1], ZONE),
        ([101.5, 1.5, 102.5, 2.5], ZONE + 1),
    ];
    let square_room = [
        ([1.0, 1.0, 11.0, 11.0], FLOOR),
        ([5.8, 5.8, 6.2, 6.2], ZONE),
        ([11.0, 5.5, 11.8, 6.5], ZONE + 1),
    ];
    let imo_11 =
        [([1.0, 1.0, 6.0, 9.0], 2), ([6.0, 4.0, 25.0, 6.0], FLOOR), ([24.0, 4.0, 25.0, 6.0], 3)];
    let lobby =
        [([1.0, 1.0, 9.0, 5.0], FLOOR), ([1.0, 2.5, 2.0, 3.5], 2), ([1.0, 0.4, 3.0, 1.0], 3)];
    let group = [
        ([1.0, 1.0, 16.0, 21.0], FLOOR),
        ([6.5, 1.0, 10.5, 3.0], 2),
        ([4.5, 10.0, 12.5, 12.0], 3),
        ([8.0, 21.0, 9.0, 21.6], 4),
    ];
    let two_rooms = [
        ([1.0, 1.0, 6.0, 5.0], 2),
        ([4.8, 2.4, 6.0, 3.6], 3),
        ([8.0, 1.0, 13.0, 5.0], FLOOR),
        ([13.0, 2.5, 13.6, 3.5], 4),
    ];
    let two_exits = [
        ([1.0, 1.0, 11.0, 16.0], FLOOR),
        ([5.7, 14.8, 6.3, 15.4], 2),
        ([5.7, 12.0, 6.3, 12.6], 3),
        ([0.4, 2.0, 1.0, 3.0], 4),
        ([11.0, 2.0, 11.6, 3.0], 5),
    ];
    vec![
        ("test-walked-10", corridor_with_stair(8.4)),
        ("test-walked-100", corridor_with_stair(84.3)),
        (
            "test-walked-queue",
            with_patch(plan([26.0, 10.0], [1, 1], &imo_11), [18.0, 4.0, 21.0, 6.0]),
        ),
        ("test-walked-widths", side_by_side()),
        ("test-walked-merging", stairwell()),
        ("test-nist-lift", with_patch(plan([12.0, 6.0], [1, 1], &lobby), [9.0, 2.0, 11.0, 4.0])),
        ("test-nist-group", plan([17.0, 22.0], [2, 1], &group)),
        ("test-nist-ramp", with_patch(plan([14.0, 6.0], [2, 1], &two_rooms), [6.0, 2.2, 8.0, 3.7])),
        ("test-nist-exits", plan([12.0, 17.0], [2, 2], &two_exits)),
        ("test-nist-smoke", plan([103.0, 4.0], [1, 1], &long_corridor)),
        ("test-nist-dose", plan([12.0, 12.0], [1, 1], &square_room)),
    ]
}

/// Adds a stair or a lift, with the next index.
fn with_patch(mut drawing: Drawing, area: [f32; 4]) -> Drawing {
    let index = drawing.add_colour([0, 20 * drawing.picture.palette.len() as u8, 255]);
    drawing.rectangle(area, index);
    drawing
}

/// A stair of some length from x = 5 m, with a zone and an exit at either end.
fn corridor_with_stair(length: f32) -> Drawing {
    let end = length + 10.0;
    let areas: [Area; 5] = [
        ([1.0, 1.0, end - 1.0, 3.0], FLOOR),
        ([2.0, 1.6, 2.8, 2.4], ZONE),
        ([end - 2.8, 1.6, end - 2.0, 2.4], ZONE + 1),
        ([0.4, 1.0, 1.0, 3.0], ZONE + 2),
        ([end - 1.0, 1.0, end - 0.4, 3.0], ZONE + 3),
    ];
    with_patch(plan([end, 4.0], [2, 2], &areas), [5.0, 1.0, 5.0 + length, 3.0])
}

/// A room, a stair and an exit for each width, 8 m apart. Each stair's middle is 4 m into its strip.
fn side_by_side() -> Drawing {
    let count = WIDTHS.len() as u16;
    let mut drawing = plan([8.0 * f32::from(count), 19.0], [count as u8; 2], &[]);
    for (at, width) in (0..).zip(WIDTHS) {
        let left = 8.0 * f32::from(at);
        drawing.rectangle([left + 0.5, 1.0, left + 7.5, 9.0], ZONE + at);
        drawing.rectangle([left + 0.5, 13.8, left + 7.5, 17.0], FLOOR);
        drawing.rectangle([left + 0.5, 17.0, left + 7.5, 18.0], ZONE + count + at);
        let stair = drawing.add_colour([0, 30 * at as u8, 255]);
        drawing.rectangle([left + 4.0 - width / 2.0, 9.0, left + 4.0 + width / 2.0, 13.8], stair);
    }
    drawing
}

/// A stair 1.2 m wide that turns back, whose landing has a door of 1 m opposite the two runs.
fn stairwell() -> Drawing {
    let areas = [
        ([1.0, 6.4, 11.0, 13.0], ZONE),
        ([1.0, 13.0, 11.0, 13.6], ZONE + 1),
        ([4.7, 4.6, 7.3, 6.4], FLOOR),
    ];
    let mut drawing = plan([12.0, 14.0], [1, 1], &areas);
    drawing.rectangle([4.7, 6.2, 5.5, 6.4], WALL);
    drawing.rectangle([6.5, 6.2, 7.3, 6.4], WALL);
    let stair = drawing.add_colour([0, 0, 255]);
    drawing.half_turn([4.7, 7.3], 4.6, 2.4, stair);
    drawing
}
