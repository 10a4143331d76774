//! A standing concert hall with a foyer, a main entrance and two side doors.

use muster::internal::vec2;

use super::{Drawing, FLOOR, WALL, every};

const AUDIENCE: u16 = 2;
const FOYER: u16 = 3;
const MAIN_ENTRANCE: u16 = 4;
const NORTH_DOOR: u16 = 5;
const SOUTH_DOOR: u16 = 6;

pub fn draw() -> Drawing {
    let mut drawing = Drawing::new(46.0, 26.0, 2, 3);
    drawing.room([2.0, 6.0, 10.0, 20.0], FOYER);
    drawing.room([10.2, 2.0, 44.0, 24.0], AUDIENCE);
    drawing.mirrored = true;
    drawing.rectangle([10.0, 8.0, 10.2, 9.8], FLOOR);
    drawing.rectangle([1.8, 11.5, 2.0, 13.0], FLOOR);
    drawing.rectangle([0.6, 11.5, 1.8, 13.0], MAIN_ENTRANCE);
    // The cloakroom counters, the mixing desk and the stage.
    drawing.rectangle([4.0, 6.0, 8.0, 7.0], WALL);
    drawing.rectangle([16.0, 11.4, 18.4, 13.0], WALL);
    drawing.rectangle([38.0, 6.0, 44.0, 13.0], WALL);
    for x in every(16.0, 6.0, 4) {
        drawing.disc(vec2(x, 5.5), 0.4, WALL);
    }
    drawing.rectangle([30.2, 1.8, 31.8, 2.0], FLOOR);
    drawing.mirrored = false;
    drawing.rectangle([30.2, 0.6, 31.8, 1.8], NORTH_DOOR);
    drawing.rectangle([30.2, 24.2, 31.8, 25.4], SOUTH_DOOR);
    drawing
}
