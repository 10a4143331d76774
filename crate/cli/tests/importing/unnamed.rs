//! Doors and columns on layers whose names say nothing.

use serde_json::{Value, json};

use crate::support::desk::{Desk, assert_warns, is_near};
use crate::support::sketch::{Manner, Sketch, manners, towards};

const OUTER: &str = "1 opening in the outer wall may be a door that slides or revolves";

/// Each sliding door by its gap, its panels by their starts, ends and tracks, and its clear width.
const SLIDING: [(f64, &[[f64; 3]], f64); 4] = [
    (2.0, &[[0.0, 1.03, 0.0], [0.97, 2.0, 1.0]], 1.0),
    (2.8, &[[0.0, 0.7, 0.0], [0.7, 1.4, 1.0], [1.4, 2.1, 1.0], [2.1, 2.8, 0.0]], 1.4),
    (1.6, &[[0.0, 0.8, 0.0], [0.8, 1.6, 0.0]], 1.6),
    (1.0, &[[0.0, 1.0, 0.0]], 1.0),
];

fn import(sketch: &Sketch, manner: Manner) -> (Desk, Value) {
    let desk = Desk::new();
    let imported = desk.import(&[&desk.write("a.dxf", sketch.dxf(manner))]);
    (desk, imported)
}

/// Asserts the numbers of rooms and exits, and that the file leaves just one doubt if it `says` something.
#[track_caller]
fn assert_read(sketch: &Sketch, manner: Manner, counts: [u8; 2], says: Option<&str>) -> Desk {
    let (desk, imported) = import(sketch, manner);
    let (floor, doubts) = (&imported["floors"][0], desk.doubts());
    let is_said = doubts.len() == says.iter().len()
        && doubts.iter().zip(says).all(|(doubt, says)| doubt.contains(says));
    assert!(
        is_said && json!([floor["rooms"], floor["exits"]]) == json!(counts),
        "{manner:?}: {floor} {doubts:?}"
    );
    desk
}

/// Draws panels in the south wall's gap.
fn with_panels(sketch: Sketch, panels: &[[f64; 3]]) -> Sketch {
    panels.iter().fold(sketch, |sketch, [start, end, track]| {
        let y = -0.2 + 0.06 * track;
        sketch.boxed("L7", [6.0 + start, y, 6.0 + end, y + 0.04])
    })
}

/// The two rooms, and a third behind the south wall's gap. It `has_exit` to the south, or else no other door.
fn with_annex(gap: f64, has_exit: bool) -> Sketch {
    let sketch = Sketch::rooms(0.3, gap)
        .boxed("A-WALL", [4.0, -4.3, 4.3, -0.3])
        .boxed("A-WALL", [12.0, -4.3, 12.3, -0.3])
        .boxed("A-WALL", [4.3, -4.3, if has_exit { 10.0 } else { 10.9 }, -4.0])
        .boxed("A-WALL", [10.9, -4.3, 12.0, -4.0]);
    if has_exit { sketch.swing([10.0, -4.0], 0.9, [0.0, 90.0]) } else { sketch }
}

#[test]
fn a_sliding_door_in_an_outer_wall_is_shut_with_a_warning() {
    for (gap, panels, _) in SLIDING {
        let sketch = with_panels(Sketch::rooms(0.3, gap), panels);
        for manner in manners() {
            assert_read(&sketch, manner, [2, 1], Some(OUTER));
        }
    }
}

#[test]
fn no_manner_of_drawing_a_sliding_door_is_passed_over() {
    let gap = |width: f64| Sketch::rooms(0.3, width);
    let doors = [
        ("before the wall", gap(1.0).boxed("L7", [5.9, 0.02, 7.1, 0.06])),
        ("in a pocket", gap(0.9).boxed("L7", [6.3, -0.17, 7.2, -0.13])),
        (
            "of single lines",
            gap(2.0)
                .line("L7", &[[6.0, -0.1], [7.05, -0.1]])
                .line("L7", &[[6.95, -0.2], [8.0, -0.2]]),
        ),
        ("with sills", with_panels(gap(1.0), SLIDING[3].1).boxed("L7", [6.0, -0.3, 7.0, 0.0])),
    ];
    for (name, sketch) in doors {
        for manner in manners() {
            let (desk, imported) = import(&sketch, manner);
            let is_said = desk.doubts().concat().contains("is shut");
            assert!(is_said && imported["floors"][0]["exits"] == 1, "{name} {manner:?}");
        }
    }
}

#[test]
fn panels_that_overlap_are_told_from_a_window_also_between_sills() {
    let sills = Sketch::rooms(0.3, 2.0).boxed("L7", [6.0, -0.3, 8.0, 0.0]);
    let half_open = with_panels(sills.clone(), &[[0.0, 1.0, 0.0], [0.5, 1.5, 1.0]]);
    let window = with_panels(sills, &[[0.0, 1.0, 0.0], [1.0, 2.0, 0.0]]);
    for manner in manners() {
        assert_read(&half_open, manner, [2, 1], Some(OUTER));
        assert_read(&window, manner, [2, 1], Some("It may be a sliding door"));
    }
}

#[test]
fn a_room_behind_a_sliding_door_keeps_its_people() {
    for (gap, panels, clear) in SLIDING {
        let sketch = with_panels(with_annex(gap, false), panels);
        for manner in manners() {
            let summary = assert_read(&sketch, manner, [3, 1], Some("is taken for a door")).empty();
            let passages = summary["passages"].as_array().unwrap();
            let widths = passages.iter().map(|own| own["width"].as_f64().unwrap());
            let widest = widths.fold(0.0, f64::max);
            // The diagonal of a pixel is up to 0.07 m.
            assert!((-0.12..0.07).contains(&(widest - clear)), "{manner:?}: {widest} for {clear}");
        }
    }
}

#[test]
fn a_sliding_door_that_no_room_needs_is_shut_with_a_warning() {
    let sketch = with_panels(with_annex(2.0, true), SLIDING[0].1);
    for manner in manners() {
        assert_read(&sketch, manner, [3, 2], Some("1 inner opening may be a door without a swing"));
    }
}

#[test]
fn a_sill_of_another_pen_seals_no_room() {
    // The thin pen is wall, since a partition is drawn with it too.
    let sketch = with_annex(1.0, false)
        .line("L7", &[[6.0, -0.3], [7.0, -0.3]])
        .line("L7", &[[6.0, 0.0], [7.0, 0.0]])
        .boxed("L7", [9.0, 1.5, 9.1, 6.0]);
    for manner in manners().filter(|manner| manner.has_layers) {
        assert_read(&sketch, manner, [4, 1], Some("is taken for a door")).empty();
    }
}

#[test]
fn a_revolving_door_of_two_wings_is_shut_with_a_warning() {
    let middle = [7.0, -0.15];
    let wings = |sketch: Sketch, degrees: f64| {
        sketch.line("L7", &[towards(middle, 1.0, degrees), towards(middle, -1.0, degrees)])
    };
    let drum = |sketch: Sketch| {
        sketch.arc("L7", middle, 1.0, [-45.0, 45.0]).arc("L7", middle, 1.0, [135.0, 225.0])
    };
    let says = Some("a revolving door is shut");
    for manner in manners() {
        for degrees in [0.0, 45.0, 90.0] {
            assert_read(&drum(wings(Sketch::rooms(0.3, 2.0), degrees)), manner, [2, 1], says);
        }
        let round = wings(with_annex(2.0, true), 60.0).arc("L7", middle, 1.0, [0.0, 360.0]);
        assert_read(&round, manner, [3, 2], says);
        assert_warns(
            &import(&wings(Sketch::rooms(0.3, 2.0), 0.0), manner).1,
            "is shut as a window",
        );
    }
}

#[test]
fn two_doors_on_one_post_do_not_revolve() {
    let sketch = Sketch::rooms(0.1, 1.8)
        .swing([6.9, -0.05], 0.9, [180.0, 90.0])
        .swing([6.9, -0.05], 0.9, [0.0, -90.0])
        .boxed("A-WALL", [6.86, -0.1, 6.94, 0.0]);
    for manner in manners() {
        let doubts = import(&sketch, manner).0.doubts();
        assert!(!doubts.concat().contains("revolving"), "{manner:?}: {doubts:?}");
    }
}

#[test]
fn like_shapes_far_apart_are_columns_and_stools_and_tags_are_not() {
    let rooms = Sketch::rooms(0.3, 0.0);
    let round = |sketch: Sketch, at| sketch.arc("L7", at, 0.3, [0.0, 360.0]);
    let square = |sketch: Sketch, [x, y]: [f64; 2]| {
        sketch.boxed("L7", [x - 0.25, y - 0.25, x + 0.25, y + 0.25])
    };
    // As on paper, the pieces of a circle meet only to within their rounding.
    let pieces = |sketch: Sketch, at| {
        (0..36).map(|side| f64::from(10 * side)).fold(sketch, |sketch, degrees| {
            sketch.line("L7", &[towards(at, 0.3, degrees), towards(at, 0.3004, degrees + 10.0)])
        })
    };
    let tag = |sketch: Sketch, at| round(sketch, at).text(at, "7");
    let grid = [[6.0, 1.5], [10.0, 1.5], [6.0, 4.5], [10.0, 4.5]].into_iter();
    let row = [[6.0, 3.0], [7.2, 3.0], [8.4, 3.0], [9.6, 3.0]].into_iter();
    // The area of each shape that is a column, m².
    let cases = [
        (grid.clone().fold(rooms.clone(), round), Some(0.283)),
        (grid.clone().fold(rooms.clone(), pieces), Some(0.283)),
        (grid.clone().fold(rooms.clone(), square), Some(0.25)),
        (grid.fold(rooms.clone(), tag), None),
        (row.fold(rooms.clone(), round), None),
    ];
    for manner in manners().filter(|manner| manner.has_layers) {
        let whole = import(&rooms, manner).1["floors"][0]["walkable_area"].as_f64().unwrap();
        for (sketch, area) in &cases {
            let (desk, imported) = import(sketch, manner);
            let left = whole - 4.0 * area.unwrap_or(0.0);
            assert!(is_near(&imported["floors"][0]["walkable_area"], left, 0.003), "{manner:?}");
            assert_eq!(desk.doubts().concat().contains("for columns"), area.is_some());
        }
    }
}
