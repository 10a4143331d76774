//! Each kind of door is an exit as wide as it opens, however its plan is drawn.

use crate::support::desk::{Desk, assert_warns};
use crate::support::sketch::{Manner, Sketch, manners, towards};

/// Asserts the widths of the exits, m, from the narrowest up, and that everyone gets out. The file leaves no
/// doubt but one that `says` something.
#[track_caller]
fn assert_exits(sketch: &Sketch, manner: Manner, widths: &[f64], says: Option<&str>) {
    let desk = Desk::new();
    let imported = desk.import(&[&desk.write("a.dxf", sketch.dxf(manner))]);
    let doubts = desk.doubts();
    let found = desk.exit_widths();
    let are_right = found.len() == widths.len()
        && found.iter().zip(widths).all(|(found, width)| (-0.09..0.05).contains(&(found - width)));
    let is_said = doubts.len() == says.iter().len()
        && doubts.iter().zip(says).all(|(doubt, says)| doubt.contains(says));
    assert!(are_right && is_said, "{manner:?}: {found:?} {doubts:?}");
    assert_eq!(imported["floors"][0]["rooms"], 2, "{manner:?}");
}

#[test]
fn a_stray_swing_cuts_no_exit() {
    for (thickness, y, open) in [(0.15, 0.0, 90.0), (0.3, -0.3, -90.0), (0.5, 0.0, 90.0)] {
        let sketch = Sketch::rooms(thickness, 0.0).swing([7.0, y], 0.9, [0.0, open]);
        manners()
            .for_each(|manner| assert_exits(&sketch, manner, &[0.8], Some("taken for a stray")));
    }
}

#[test]
fn walls_of_any_thickness_may_be_drawn_through_their_doors() {
    for thickness in [0.38, 0.5, 0.7] {
        let sketch = Sketch::default()
            .boxed("A-WALL", [-thickness, -thickness, 12.0 + thickness, 6.0 + thickness])
            .boxed("A-WALL", [0.0, 0.0, 4.0, 6.0])
            .boxed("A-WALL", [4.0 + thickness, 0.0, 12.0, 6.0])
            .swing([4.0, 1.0], 0.9, [90.0, 180.0])
            .swing([7.0, 0.0], 1.0, [0.0, 90.0]);
        for manner in manners() {
            assert_exits(&sketch, manner, &[1.0], Some("is cut through a wall"));
        }
    }
}

#[test]
fn an_unequal_double_door_has_both_its_leaves() {
    for small in [0.3, 0.45] {
        let sketch = Sketch::rooms(0.3, 0.9 + small).swing([6.0, 0.0], 0.9, [0.0, 90.0]).swing(
            [6.9 + small, 0.0],
            small,
            [180.0, 90.0],
        );
        manners().for_each(|manner| assert_exits(&sketch, manner, &[0.8, 0.9 + small], None));
    }
}

#[test]
fn fixed_panels_beside_a_swing_are_glass() {
    for panel in [0.4, 1.2] {
        let sketch = Sketch::rooms(0.3, 1.0 + 2.0 * panel)
            .boxed("A-DOOR", [6.0, -0.06, 6.0 + panel, 0.0])
            .swing([6.0 + panel, 0.0], 1.0, [0.0, 90.0])
            .boxed("A-DOOR", [7.0 + panel, -0.06, 7.0 + 2.0 * panel, 0.0]);
        manners().for_each(|manner| assert_exits(&sketch, manner, &[0.8, 1.0], None));
    }
}

#[test]
fn a_revolving_door_is_shut() {
    for (radius, wings, first) in [(1.0, 4, 45.0), (1.8, 3, 20.0)] {
        let middle = [6.0 + radius, -0.15];
        let with_wings = (0..wings).fold(Sketch::rooms(0.3, 2.0 * radius), |sketch, wing| {
            let tip = towards(middle, radius, first + f64::from(360 * wing / wings));
            sketch.line("A-DOOR", &[middle, tip])
        });
        let circle = with_wings.clone().arc("A-DOOR", middle, radius, [0.0, 360.0]);
        let sides = with_wings.arc("A-DOOR", middle, radius, [-45.0, 45.0]).arc(
            "A-DOOR",
            middle,
            radius,
            [135.0, 225.0],
        );
        for manner in manners() {
            assert_exits(&circle, manner, &[0.8], Some("a revolving door is shut"));
            assert_exits(&sides, manner, &[0.8], Some("a revolving door is shut"));
        }
    }
}

#[test]
fn a_revolving_door_of_two_wings_or_without_its_drum_is_shut() {
    let (middle, rooms) = ([7.0, -0.15], Sketch::rooms(0.3, 2.0));
    let wings = rooms.line("A-DOOR", &[[6.0, -0.15], [8.0, -0.15]]);
    let cross = wings.clone().line("A-DOOR", &[[7.0, -1.15], [7.0, 0.85]]);
    let drum =
        wings.arc("A-DOOR", middle, 1.0, [-45.0, 45.0]).arc("A-DOOR", middle, 1.0, [135.0, 225.0]);
    for manner in manners().filter(|manner| manner.has_layers) {
        assert_exits(&drum, manner, &[0.8], Some("a revolving door is shut"));
        assert_exits(&cross, manner, &[0.8], Some("shows no door, and is shut"));
    }
}

#[test]
fn a_turning_circle_in_a_corridor_is_no_revolving_door() {
    let sketch = Sketch::rooms(0.3, 0.0)
        .boxed("A-WALL", [4.15, 1.95, 10.0, 2.1])
        .boxed("A-WALL", [4.15, 0.0, 10.0, 0.3])
        .arc("Access", [7.0, 1.125], 0.75, [0.0, 360.0])
        .line("Access", &[[6.25, 1.125], [7.75, 1.125]])
        .line("Access", &[[7.0, 0.375], [7.0, 1.875]]);
    for manner in manners().filter(|manner| manner.has_layers) {
        let desk = Desk::new();
        desk.import(&[&desk.write("a.dxf", sketch.dxf(manner))]);
        assert_eq!(desk.doubts(), [""; 0], "{manner:?}");
    }
}

#[test]
fn a_swing_at_a_window_is_an_exit_only_with_a_warning() {
    for window in [0.9, 3.0] {
        let sketch = Sketch::rooms(0.3, window)
            .boxed("A-GLAZ", [6.0, -0.3, 6.0 + window, 0.0])
            .swing([6.0, 0.0], 0.9, [0.0, 90.0]);
        for manner in manners().filter(|manner| manner.has_layers) {
            assert_exits(&sketch, manner, &[0.8, 0.9], Some("glass that is drawn whole"));
        }
    }
}

#[test]
fn a_swing_that_fits_a_window_on_layer_0_is_an_exit_only_with_a_warning() {
    for width in [0.9, 1.1] {
        let sketch = Sketch::rooms(0.3, width)
            .boxed("A-GLAZ", [6.0, -0.3, 6.0 + width, 0.0])
            .line("A-GLAZ", &[[6.0, -0.15], [6.0 + width, -0.15]])
            .swing([6.0, 0.0], width, [0.0, 90.0]);
        for manner in manners().filter(|manner| !manner.has_layers) {
            assert_exits(&sketch, manner, &[0.8, width], Some("glass that is drawn whole"));
        }
    }
}

#[test]
fn a_sliding_door_is_as_wide_as_its_panels_open() {
    // The gap, each panel by its start, its end and its track, and the clear width.
    let doors: [(f64, &[[f64; 3]], f64); 5] = [
        (2.0, &[[0.0, 1.03, 0.0], [0.97, 2.0, 1.0]], 1.0),
        (2.8, &[[0.0, 0.7, 0.0], [0.7, 1.4, 1.0], [1.4, 2.1, 1.0], [2.1, 2.8, 0.0]], 1.4),
        (3.6, &[[0.0, 0.9, 0.0], [0.9, 1.8, 1.0], [1.8, 2.7, 1.0], [2.7, 3.6, 0.0]], 1.8),
        (2.4, &[[0.0, 1.2, 0.0], [0.1, 1.3, 1.0]], 1.1),
        (1.0, &[[0.0, 1.0, 0.0]], 1.0),
    ];
    for (gap, panels, clear) in doors {
        let sketch = panels.iter().fold(Sketch::rooms(0.3, gap), |sketch, [start, end, track]| {
            let y = -0.2 + 0.06 * track;
            sketch.boxed("A-DOOR", [6.0 + start, y, 6.0 + end, y + 0.04])
        });
        for manner in manners().filter(|manner| manner.has_layers) {
            assert_exits(&sketch, manner, &[0.8, clear], Some("has no swing"));
        }
        // Without a layer's name, nothing tells it from a window.
        for manner in manners().filter(|manner| !manner.has_layers) {
            let desk = Desk::new();
            let imported = desk.import(&[&desk.write("a.dxf", sketch.dxf(manner))]);
            assert_eq!(imported["floors"][0]["exits"], 1, "{manner:?}");
        }
    }
}

#[test]
fn the_doors_along_a_corridor_that_runs_off_the_plan_are_no_exits() {
    // A hall with the exit, and three rooms on a corridor whose east wall is not drawn.
    let walls = [
        [-0.2, -0.2, 3.0, 0.0],
        [4.0, -0.2, 12.2, 0.0],
        [-0.2, 0.0, 0.0, 20.2],
        [12.0, 0.0, 12.2, 5.2],
        [8.8, 5.0, 12.0, 5.2],
        [0.0, 5.0, 4.0, 5.2],
    ];
    let hall = walls.into_iter().fold(Sketch::default(), |sketch, own| sketch.boxed("A-WALL", own));
    let rooms = [5.0, 10.0, 15.0].into_iter().fold(hall, |sketch, y| {
        sketch
            .boxed("A-WALL", [4.0, y, 4.2, y + 2.0])
            .boxed("A-WALL", [4.0, y + 2.9, 4.2, y + 5.2])
            .boxed("A-WALL", [0.0, y + 5.0, 4.0, y + 5.2])
            .swing([4.0, y + 2.0], 0.9, [90.0, 180.0])
    });
    let dashes = (0..19).map(|dash| 5.2 + 0.8 * f64::from(dash));
    let sketch = dashes
        .fold(rooms, |sketch, y| sketch.line("Limit", &[[8.9, y], [8.9, y + 0.6]]))
        .line("Limit", &[[4.2, 20.2], [8.9, 20.2]])
        // A canopy.
        .line("Limit", &[[2.0, -0.2], [2.0, -1.2], [5.0, -1.2], [5.0, -0.2]])
        .swing([3.0, 0.0], 1.0, [0.0, 90.0])
        .boxed("A-WALL", [8.8, 0.0, 9.0, 2.0])
        .boxed("A-WALL", [8.8, 2.9, 9.0, 5.0])
        .swing([9.0, 2.0], 0.9, [90.0, 0.0]);
    for manner in manners().filter(|manner| manner.has_layers) {
        let desk = Desk::new();
        let imported = desk.import(&[&desk.write("a.dxf", sketch.dxf(manner))]);
        assert_eq!(imported["floors"][0]["exits"], 1, "{manner:?} {imported}");
        assert_warns(&imported, "taken for its limit");
        desk.empty();
    }
}
