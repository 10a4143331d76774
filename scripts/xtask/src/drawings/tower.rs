//! An office tower whose core has a stairwell at each end, and four lifts between them.

use super::{Drawing, FLOOR, WALL, every};

const OFFICE: u16 = 2;
/// The left side of each stairwell, and its width, m.
const WELLS: [f32; 2] = [9.0, 24.4];
const WELL: f32 = 2.6;

pub fn all() -> Vec<(&'static str, Drawing)> {
    let mut ground = storey(2);
    for (exit, area) in (OFFICE + 1..).zip([[16.5, 21.0, 19.5, 21.8], [16.5, 0.2, 19.5, 1.0]]) {
        ground.rectangle(area, exit);
    }
    vec![("tower-ground", ground), ("tower-office", storey(0))]
}

fn storey(exits: u8) -> Drawing {
    let mut drawing = Drawing::new(36.0, 22.0, 1, exits);
    drawing.rectangle([1.0, 1.0, 35.0, 21.0], OFFICE);
    drawing.rectangle([7.0, 5.2, 29.0, 15.4], FLOOR);
    for (side, left) in (0..).zip(WELLS) {
        let stair = drawing.add_colour([0, 60 * side, 255]);
        drawing.room([left, 7.0, left + WELL, 12.6], WALL);
        drawing.half_turn([left, left + WELL], 11.0, 2.8, stair);
        drawing.rectangle([left, 11.0, left + WELL, 12.6], FLOOR);
        drawing.rectangle([left + 0.8, 12.6, left + 1.8, 12.8], FLOOR);
    }
    let lift = drawing.add_colour([130, 40, 230]);
    drawing.rectangle([13.5, 6.8, 22.5, 9.0], WALL);
    for left in every(13.7, 2.2, 4) {
        drawing.rectangle([left, 7.0, left + 2.0, 8.8], lift);
        drawing.rectangle([left + 0.4, 8.8, left + 1.6, 9.0], lift);
    }
    drawing
}
