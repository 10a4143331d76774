//! The rooms of Zünd and Schmid: 10 m square, with doors in various places.

use super::{Drawing, FLOOR, WALL};

const ZONE: u16 = 2;
const SIDE: f32 = 10.0;
const MARGIN: f32 = 0.5;
/// Nobody starts nearer than this to a wall or a pillar, m.
const CLEAR: f32 = 0.75;

/// A door's middle from the room's top-left corner, and its width.
type Door = [f32; 3];
/// A square pillar's middle, and its side.
type Pillar = [f32; 3];

pub fn all() -> Vec<(&'static str, Drawing)> {
    let three = [2.0, 5.0, 8.0].map(|y| [0.0, y, 1.0]);
    let corner = [[0.0, 8.5, 0.8], [2.5, SIDE, 0.8]];
    let screen = [[1.2, 7.6, 0.2], [1.2, 8.6, 0.2], [2.2, 8.6, 0.2], [3.2, 8.6, 0.2]];
    vec![
        (
            "doors-four",
            room(&[[5.0, 0.0, 1.0], [5.0, SIDE, 1.0], [SIDE, 5.0, 1.0], [0.0, 5.0, 1.0]], &[]),
        ),
        ("doors-one-wall", room(&[[0.0, 3.5, 1.0], [0.0, 6.5, 0.6]], &[])),
        ("doors-corner", room(&corner, &[])),
        ("doors-corner-pillars", room(&corner, &screen)),
        ("doors-three", room(&three, &[])),
        ("doors-three-pillars", room(&three, &[2.0, 5.0, 8.0].map(|y| [2.0, y, 1.0]))),
    ]
}

fn room(doors: &[Door], pillars: &[Pillar]) -> Drawing {
    let size = SIDE + 2.0 * MARGIN;
    let mut drawing = Drawing::at_scale(0.05, size, size, 1, doors.len() as u8);
    let square = |x: f32, y: f32, side: f32| {
        [x - side / 2.0, y - side / 2.0, x + side / 2.0, y + side / 2.0].map(|edge| edge + MARGIN)
    };
    for (index, &[x, y, width]) in (ZONE + 1..).zip(doors) {
        let [left, top, right, bottom] = square(x, y, width);
        let is_in_side_wall = x == 0.0 || x == SIDE;
        let [across, down] = [x, y].map(|middle| [middle + 0.1, middle + 2.0 * MARGIN - 0.1]);
        drawing.rectangle(
            if is_in_side_wall {
                [across[0], top, across[1], bottom]
            } else {
                [left, down[0], right, down[1]]
            },
            index,
        );
    }
    drawing.rectangle(square(5.0, 5.0, SIDE), FLOOR);
    drawing.rectangle(square(5.0, 5.0, SIDE - 2.0 * CLEAR), ZONE);
    for (grown, index) in [(2.0 * CLEAR, FLOOR), (0.0, WALL)] {
        for &[x, y, side] in pillars {
            drawing.rectangle(square(x, y, side + grown), index);
        }
    }
    drawing
}
