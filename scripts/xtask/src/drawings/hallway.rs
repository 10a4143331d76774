//! The hallways of Moser, Suter and Theiler. Each stream appears at one end, and has arrived 2 m
//! before the other.

use muster::internal::vec2;

use super::{Drawing, FLOOR, WALL, every};

const MARGIN: f32 = 0.5;

pub fn all() -> Vec<(&'static str, Drawing)> {
    let straight = |width: f32| hallway(&[(30.0, width)]);
    vec![
        ("hallway", straight(2.8)),
        ("hallway-22", straight(2.2)),
        ("hallway-25", straight(2.5)),
        ("hallway-30", straight(3.0)),
        ("hallway-35", straight(3.5)),
        ("hallway-station", hallway(&[(19.0, 2.75), (25.0, 2.5), (16.0, 3.4)])),
        ("hallway-concourse", concourse()),
    ]
}

/// Each section's length and width.
fn hallway(sections: &[(f32, f32)]) -> Drawing {
    let length: f32 = sections.iter().map(|section| section.0).sum();
    let widest = sections.iter().map(|section| section.1).fold(0.0, f32::max);
    let mut drawing = Drawing::at_scale(0.05, length + 2.0 * MARGIN, widest + 2.0 * MARGIN, 2, 2);
    sections.iter().fold(MARGIN, |x, (length, width)| {
        drawing.rectangle([x, MARGIN, x + length, MARGIN + width], FLOOR);
        x + length
    });
    drawing.shade(|point, index| {
        let from_ends = [point.x - MARGIN, length + MARGIN - point.x];
        let zone = from_ends.iter().position(|&metres| metres < 1.0).map(|end| 2 + end);
        let exit =
            from_ends.iter().position(|metres| (1.5..2.0).contains(metres)).map(|end| 4 + end);
        if index == FLOOR { zone.or(exit).map(|index| index as u16) } else { None }
    });
    drawing
}

/// A wider passage, with pillars and a snack bar's tables.
fn concourse() -> Drawing {
    let mut drawing = hallway(&[(30.0, 7.0)]);
    for x in every(8.0, 7.5, 3) {
        drawing.disc(vec2(x, 4.0), 0.35, WALL);
    }
    drawing.rectangle([12.0, MARGIN, 19.0, 1.3], WALL);
    for x in every(11.0, 3.0, 4) {
        drawing.disc(vec2(x, 6.7), 0.4, WALL);
    }
    drawing
}
