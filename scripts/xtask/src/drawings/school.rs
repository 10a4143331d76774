//! A school with classrooms along one corridor, and a stair behind a fire door at each end.

use super::{Drawing, FLOOR, WALL, every};

const CLASSROOMS: u16 = 2;
const LENGTH: f32 = 62.0;

pub fn all() -> Vec<(&'static str, Drawing)> {
    let mut ground = storey(3);
    ground.rectangle([26.8, 11.2, 35.2, 18.0], FLOOR);
    for (exit, area) in (CLASSROOMS + 1..).zip([
        [30.0, 18.0, 32.0, 19.4],
        [0.6, 9.2, 2.0, 10.8],
        [LENGTH - 2.0, 9.2, LENGTH - 0.6, 10.8],
    ]) {
        ground.rectangle(area, exit);
    }
    vec![("school-ground", ground), ("school-upper", storey(0))]
}

fn storey(exits: u8) -> Drawing {
    let mut drawing = Drawing::new(LENGTH, 20.0, 1, exits);
    drawing.rectangle([2.0, 8.8, LENGTH - 2.0, 11.2], FLOOR);
    for (end, (from, to)) in (0..).zip([(2.0, 9.6), (LENGTH - 2.0, LENGTH - 9.6)]) {
        let inwards = (to - from).signum();
        drawing.rectangle([from, 8.6, to - 2.0 * inwards, 12.0], FLOOR);
        let [stair, door] =
            [[0, 60 * end, 255], [255, 140 + 30 * end, 0]].map(|colour| drawing.add_colour(colour));
        drawing.half_turn([from + 0.6 * inwards, from + 4.4 * inwards], 8.6, 2.8, stair);
        drawing.rectangle([to - inwards, 8.8, to - 1.3 * inwards, 11.2], WALL);
        drawing.rectangle([to - inwards, 9.2, to - 1.3 * inwards, 10.8], door);
    }
    drawing.mirrored = true;
    for x in every(9.8, 8.5, 5) {
        drawing.rectangle([x, 2.0, x + 8.3, 8.6], CLASSROOMS);
        drawing.rectangle([x + 0.6, 8.6, x + 1.7, 8.8], FLOOR);
        drawing.rectangle([x + 6.6, 4.4, x + 7.3, 6.2], WALL);
    }
    drawing.mirrored = false;
    drawing
}
