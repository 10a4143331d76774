//! The four chambers of Shiwakoti and others (2011), drawn in millimetres.

use muster::internal::vec2;

use super::{Drawing, FLOOR, WALL};

const ZONE: u16 = 2;
const EXIT: u16 = 3;
const MIDDLE: f32 = 20.0;
const RADIUS: f32 = 17.0;
/// Half the side of the square with the circle's area.
const HALF_SIDE: f32 = 15.0;
const EXIT_WIDTH: f32 = 2.5;
const PASSAGE: f32 = 1.0;
const COLUMN_RADIUS: f32 = 2.5;
/// The distance from the column's edge to the exit.
const COLUMN_GAP: f32 = 3.0;

pub fn all() -> Vec<(&'static str, Drawing)> {
    let square = |exit_at: f32| {
        let mut drawing = with_exit(MIDDLE + HALF_SIDE, exit_at);
        drawing.rectangle(
            [MIDDLE - HALF_SIDE, MIDDLE - HALF_SIDE, MIDDLE + HALF_SIDE, MIDDLE + HALF_SIDE],
            ZONE,
        );
        drawing
    };
    let round = || {
        let mut drawing = with_exit(MIDDLE + RADIUS, MIDDLE);
        drawing.disc(vec2(MIDDLE, MIDDLE), RADIUS, ZONE);
        drawing
    };
    let mut with_column = round();
    with_column.disc(
        vec2(MIDDLE + RADIUS - COLUMN_GAP - COLUMN_RADIUS, MIDDLE),
        COLUMN_RADIUS,
        WALL,
    );
    vec![
        ("ants-middle", square(MIDDLE)),
        ("ants-corner", square(MIDDLE - HALF_SIDE + EXIT_WIDTH / 2.0)),
        ("ants-round", round()),
        ("ants-column", with_column),
    ]
}

/// A short passage through the right-hand wall at `x`, with the exit beyond it.
fn with_exit(x: f32, y: f32) -> Drawing {
    let mut drawing = Drawing::at_scale(0.05, 2.0 * MIDDLE, 2.0 * MIDDLE, 1, 1);
    let [top, bottom] = [y - EXIT_WIDTH / 2.0, y + EXIT_WIDTH / 2.0];
    drawing.rectangle([x - PASSAGE, top, x + PASSAGE, bottom], FLOOR);
    drawing.rectangle([x + PASSAGE, top, x + PASSAGE + 1.5, bottom], EXIT);
    drawing
}
