//! The boat deck of a small cruise ship, bow to the right. Port is drawn, and starboard mirrored.

use muster::internal::{Vec2, vec2};

use super::{Drawing, FLOOR, WALL, every};

const RESTAURANT: u16 = 2;
const CABINS: u16 = 3;
const ATRIUM: u16 = 4;
const LOUNGE: u16 = 5;
const THEATRE: u16 = 6;
const FIRST_BOAT: u16 = 7;

const CENTRE_LINE: f32 = 16.0;
const HALF_BEAM: f32 = 12.0;
/// The rail, and the inner side of the promenade.
const RAIL: f32 = CENTRE_LINE - HALF_BEAM;
const DECKHOUSE: f32 = 7.2;

pub fn draw() -> Drawing {
    let mut drawing = Drawing::new(122.0, 2.0 * CENTRE_LINE, 5, 8);
    drawing.mirrored = true;
    drawing.shade(|point, _| in_hull(point, 0.0).then_some(FLOOR));
    restaurant(&mut drawing);
    stair_lobby(&mut drawing, 23.2);
    cabins(&mut drawing);
    atrium(&mut drawing);
    lounge(&mut drawing);
    stair_lobby(&mut drawing, 82.0);
    theatre(&mut drawing);
    inner_doors(&mut drawing);
    boats(&mut drawing);
    drawing
}

fn in_hull(point: Vec2, inset: f32) -> bool {
    let stern = ((7.0 - point.x) / (6.0 - inset)).max(0.0);
    let bow = ((point.x - 90.0) / (31.0 - 2.0 * inset)).max(0.0);
    let half_width = (HALF_BEAM - inset)
        * (0.62 + 0.38 * (1.0 - stern * stern).sqrt())
        * (1.0 - bow * bow * bow.sqrt());
    (point.y - CENTRE_LINE).abs() < half_width
}

fn restaurant(drawing: &mut Drawing) {
    drawing.shade(|point, index| (index == FLOOR && point.x < 23.0).then_some(RESTAURANT));
    drawing.rectangle([23.0, RAIL, 23.2, CENTRE_LINE], WALL);
    drawing.rectangle([23.0, 4.8, 23.2, 6.4], FLOOR);
    for (x, y) in every(7.4, 3.2, 5).flat_map(|x| [6.1, 9.2].map(|y| (x, y))) {
        drawing.disc(vec2(x, y), 0.7, WALL);
    }
    for (x, y) in every(3.8, 3.0, 2).flat_map(|x| [11.6, 14.5].map(|y| (x, y))) {
        drawing.disc(vec2(x, y + (x - 3.8) * 0.1), 0.6, WALL);
    }
    // The galley, and the buffet that curves round its end.
    drawing.rectangle([12.4, 13.2, 19.0, CENTRE_LINE], WALL);
    drawing.disc(vec2(12.4, CENTRE_LINE), 2.8, WALL);
}

/// Six metres long, with the stairs and lifts in the middle and doors to both promenades.
fn stair_lobby(drawing: &mut Drawing, x: f32) {
    drawing.rectangle([x - 0.2, DECKHOUSE - 0.2, x + 6.2, CENTRE_LINE], WALL);
    drawing.rectangle([x, DECKHOUSE, x + 6.0, CENTRE_LINE], FLOOR);
    drawing.rectangle([x + 1.8, DECKHOUSE - 0.2, x + 4.2, DECKHOUSE], FLOOR);
    drawing.rectangle([x + 1.8, 13.6, x + 4.2, CENTRE_LINE], WALL);
}

/// Outside and inside cabins along two corridors, each with a bathroom and a bed.
fn cabins(drawing: &mut Drawing) {
    drawing.rectangle([29.2, DECKHOUSE - 0.2, 54.6, CENTRE_LINE], WALL);
    drawing.rectangle([29.2, 10.8, 54.6, 12.4], FLOOR);
    for x in every(29.4, 2.8, 9) {
        for (far_side, corridor_side, inwards) in [(DECKHOUSE, 10.7, 1.0), (15.9, 12.5, -1.0)] {
            drawing.rectangle([x, far_side, x + 2.7, corridor_side], CABINS);
            drawing
                .rectangle([x + 1.4, corridor_side - 1.2 * inwards, x + 2.7, corridor_side], WALL);
            drawing.rectangle([x, far_side, x + 1.9, far_side + 0.8 * inwards], WALL);
            drawing
                .rectangle([x + 0.2, corridor_side, x + 1.1, corridor_side + 0.1 * inwards], FLOOR);
        }
    }
}

fn atrium(drawing: &mut Drawing) {
    drawing.rectangle([54.6, DECKHOUSE - 0.2, 67.0, CENTRE_LINE], WALL);
    drawing.rectangle([54.7, DECKHOUSE, 66.8, CENTRE_LINE], ATRIUM);
    drawing.rectangle([59.6, DECKHOUSE - 0.2, 62.0, DECKHOUSE], FLOOR);
    drawing.disc(vec2(60.8, CENTRE_LINE), 2.4, WALL);
    for x in [57.4, 64.2] {
        drawing.disc(vec2(x, 9.8), 0.35, WALL);
    }
}

fn lounge(drawing: &mut Drawing) {
    drawing.rectangle([67.0, DECKHOUSE - 0.2, 82.0, CENTRE_LINE], WALL);
    drawing.rectangle([67.0, DECKHOUSE, 81.8, CENTRE_LINE], LOUNGE);
    // Booths along the windows, and an island bar.
    for x in every(69.2, 2.5, 5) {
        drawing.rectangle([x, DECKHOUSE, x + 0.5, 9.0], WALL);
    }
    drawing.rectangle([72.0, 14.4, 77.0, CENTRE_LINE], WALL);
    for x in [72.0, 77.0] {
        drawing.disc(vec2(x, CENTRE_LINE), 1.6, WALL);
    }
}

/// Curved rows that face a stage in the bow, with an aisle on each side of the stalls.
fn theatre(drawing: &mut Drawing) {
    const STAGE: Vec2 = vec2(116.0, CENTRE_LINE);
    drawing.rectangle([88.0, RAIL, 88.2, CENTRE_LINE], WALL);
    drawing.rectangle([88.0, 4.8, 88.2, 6.4], FLOOR);
    drawing.shade(|point, index| {
        let from_stage = point.distance(STAGE);
        let aisle = 2.4 + 0.085 * (STAGE.x - point.x);
        let in_aisle = ((point.y - CENTRE_LINE).abs() - aisle).abs() < 0.8 || !in_hull(point, 1.5);
        let is_seat =
            (11.0..24.5).contains(&from_stage) && (from_stage - 11.0) % 1.45 < 0.45 && !in_aisle;
        let is_stage = from_stage < 9.0;
        (index == FLOOR && point.x > 88.2).then_some(if is_seat || is_stage {
            WALL
        } else {
            THEATRE
        })
    });
    // The stage, and behind its backdrop the mooring deck. Passengers reach neither.
    drawing.shade(|point, _| (in_hull(point, 0.0) && point.distance(STAGE) < 8.7).then_some(FLOOR));
    drawing.rectangle([112.6, RAIL, 112.9, CENTRE_LINE], WALL);
    drawing.disc(vec2(115.0, 14.7), 0.5, WALL);
}

fn inner_doors(drawing: &mut Drawing) {
    for x in [23.0, 29.2, 54.5, 66.8, 81.8, 88.0] {
        drawing.rectangle([x, 10.8, x + 0.2, 12.4], FLOOR);
    }
}

/// Odd numbers to starboard and even to port, counted from the bow, as at sea.
fn boats(drawing: &mut Drawing) {
    drawing.mirrored = false;
    for (pair, x) in (0..).zip([80.0, 64.0, 48.0, 32.0]) {
        for (side, outwards) in [(0, 1.0), (1, -1.0)] {
            let boat = FIRST_BOAT + 2 * pair + side;
            let rail = CENTRE_LINE + outwards * HALF_BEAM;
            drawing.lifeboat(x, rail, outwards, boat);
        }
    }
}
