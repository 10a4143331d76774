//! Six lecture halls of one size, in the spirit of Waldburger and Zehnder's, on cells of 0.5 m.

use super::{Drawing, FLOOR, WALL};

const SEATS: u16 = 2;
const CELL: f32 = 0.5;
/// The width of the hall in cells, without the outer walls.
const COLUMNS: u16 = 23;
const ROWS_OF_SEATS: u16 = 5;
/// The depth of the gangways at the front and the back, which is also the doors' width.
const GANGWAY: u16 = 2;

pub fn all() -> Vec<(&'static str, Drawing)> {
    let (narrow, wide) = ([5, 6, 18, 19], [4, 5, 6, 18, 19, 20]);
    vec![
        ("lecture-1", hall(&narrow, 2)),
        ("lecture-2", hall(&wide, 2)),
        ("lecture-3", hall(&narrow, 4)),
        ("lecture-4", hall(&wide, 4)),
        ("lecture-5", hall(&[3, 4, 12, 20, 21], 4)),
        ("lecture-6", hall(&[1, 4, 7, 10, 14, 17, 20, 23], 4)),
    ]
}

/// The front is at the top, and the first two doors at the back. Columns count from 1.
fn hall(aisles: &[u16], doors: u8) -> Drawing {
    let rows = 2 * (GANGWAY + ROWS_OF_SEATS) + 1;
    let mut drawing =
        Drawing::new(f32::from(COLUMNS + 2) * CELL, f32::from(rows + 2) * CELL, 1, doors);
    let mut paint = |column: u16, row: u16, inset: f32, index: u16| {
        let [x, y] = [column, row].map(|cells| f32::from(cells) * CELL);
        drawing.rectangle([x + inset, y + inset, x + CELL - inset, y + CELL - inset], index);
    };
    for (column, row) in (1..=COLUMNS).flat_map(|column| (1..=rows).map(move |row| (column, row))) {
        let is_seating = (GANGWAY + 1..=rows - GANGWAY).contains(&row) && !aisles.contains(&column);
        let is_desk = is_seating && (row - GANGWAY) % 2 == 1;
        paint(column, row, 0.0, if is_desk { WALL } else { FLOOR });
        if is_seating && !is_desk {
            paint(column, row, 0.1, SEATS);
        }
    }
    let corners =
        [rows - GANGWAY + 1, 1].into_iter().flat_map(|row| [(0, row), (COLUMNS + 1, row)]);
    for (door, (column, row)) in (SEATS + 1..).zip(corners.take(doors.into())) {
        (row..row + GANGWAY).for_each(|row| paint(column, row, 0.0, door));
    }
    drawing
}
