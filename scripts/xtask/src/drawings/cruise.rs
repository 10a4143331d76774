//! The three kinds of deck of a cruise ship with three stair towers, bow to the right.

use muster::internal::{Vec2, vec2};

use super::{Drawing, FLOOR, WALL, every};

const ZONE: u16 = 2;
const CENTRE_LINE: f32 = 17.0;
const RAIL: f32 = 4.0;
/// Where each stair lobby starts, and how long it is, m.
const TOWERS: [f32; 3] = [22.0, 74.0, 126.0];
const LOBBY: f32 = 10.0;
/// The corridors that run the ship's length, and the doors in line with them.
const CORRIDOR: [f32; 2] = [9.4, 11.2];
const BOATS_A_SIDE: u8 = 10;

pub fn all() -> Vec<(&'static str, Drawing)> {
    vec![("cruise-cabins", cabins()), ("cruise-lounges", lounges(0)), ("cruise-boats", boat_deck())]
}

fn in_hull(point: Vec2) -> bool {
    let bow = ((point.x - 138.0) / 30.0).max(0.0);
    point.x > 1.0 && (point.y - CENTRE_LINE).abs() < (CENTRE_LINE - RAIL) * (1.0 - bow * bow)
}

fn hull(index: u16, exits: u8) -> Drawing {
    let mut drawing = Drawing::new(170.0, 2.0 * CENTRE_LINE, 1, exits);
    drawing.shade(|point, _| in_hull(point).then_some(index));
    drawing.mirrored = true;
    drawing
}

/// Each tower has a straight flight on either side, which rises towards the bow.
fn towers(drawing: &mut Drawing, outer: f32) {
    for (tower, x) in (0..).zip(TOWERS) {
        drawing.rectangle([x - 0.2, outer, x + LOBBY + 0.2, CENTRE_LINE], WALL);
        drawing.rectangle([x, outer, x + LOBBY, CENTRE_LINE], FLOOR);
        drawing.rectangle([x - 0.2, CORRIDOR[0], x + LOBBY + 0.2, CORRIDOR[1]], FLOOR);
        drawing.mirrored = false;
        for (side, top) in [(0, 13.2), (1, 2.0 * CENTRE_LINE - 15.6)] {
            let stair = drawing.add_colour([40 * side, 30 * tower, 255]);
            drawing.rectangle([x + 2.6, top, x + 7.4, top + 2.4], stair);
        }
        drawing.mirrored = true;
    }
}

fn cabins() -> Drawing {
    let mut drawing = hull(WALL, 0);
    drawing.rectangle([2.0, CORRIDOR[0], 142.0, CORRIDOR[1]], FLOOR);
    for (start, count) in [(2.0, 6), (32.4, 13), (84.4, 13), (136.4, 2)] {
        for x in every(start, 3.2, count) {
            for (far_side, door_side, inwards) in
                [(RAIL + 0.4, CORRIDOR[0] - 0.1, 1.0), (CENTRE_LINE - 0.1, CORRIDOR[1] + 0.1, -1.0)]
            {
                drawing.rectangle([x, far_side, x + 3.0, door_side], ZONE);
                drawing.rectangle([x + 1.6, door_side - 1.6 * inwards, x + 3.0, door_side], WALL);
                drawing.rectangle([x + 0.3, door_side, x + 1.3, door_side + 0.1 * inwards], FLOOR);
            }
        }
    }
    drawing.rectangle([142.0, CORRIDOR[0], 143.0, CORRIDOR[1]], FLOOR);
    towers(&mut drawing, RAIL);
    let service_space = drawing.add_colour([250, 170, 90]);
    drawing.shade(|point, _| (point.x > 143.0 && in_hull(point)).then_some(service_space));
    drawing
}

/// With boats, a promenade runs outside the lounges.
fn lounges(boats: u8) -> Drawing {
    let (mut drawing, outer) = (hull(ZONE, boats), if boats > 0 { 7.8 } else { RAIL });
    for x in every(6.0, 4.0, 4).chain(every(37.0, 4.0, 9)).chain(every(89.0, 4.0, 9)) {
        drawing.disc(vec2(x, 13.6), 0.7, WALL);
    }
    for x in [47.0, 99.0] {
        drawing.rectangle([x, 15.8, x + 12.0, CENTRE_LINE], WALL);
    }
    drawing.disc(vec2(158.0, CENTRE_LINE), 4.0, WALL);
    towers(&mut drawing, outer);
    drawing
}

/// Odd numbers to starboard and even to port, counted from the bow.
fn boat_deck() -> Drawing {
    let mut drawing = lounges(2 * BOATS_A_SIDE);
    drawing.rectangle([1.0, RAIL, 138.0, 7.6], FLOOR);
    drawing.rectangle([1.0, 7.6, 138.0, 7.8], WALL);
    for x in TOWERS.map(|x| x + 3.0).into_iter().chain([9.0, 51.0, 103.0]) {
        drawing.rectangle([x, 7.6, x + 4.0, 7.8], FLOOR);
    }
    drawing.mirrored = false;
    for (pair, x) in (0..).zip(every(130.0, -13.5, BOATS_A_SIDE.into())) {
        for (side, outwards) in [(0, 1.0), (1, -1.0)] {
            let rail = CENTRE_LINE + outwards * (CENTRE_LINE - RAIL);
            drawing.lifeboat(x, rail, outwards, ZONE + 1 + 2 * pair + side);
        }
    }
    drawing
}
