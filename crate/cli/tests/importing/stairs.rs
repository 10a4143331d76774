//! A stair in a drawing is walked where its plans tell the foot from the head.

use serde_json::json;

use crate::support::desk::{Desk, assert_warns, is_near};
use crate::support::sketch::{Manner, Sketch, manners};

/// Adds so many risers 1.2 m wide and 0.28 m apart, eastwards from the south end of the first.
fn flight(sketch: Sketch, [x, y]: [f64; 2], risers: u32) -> Sketch {
    let xs = (0..risers).map(|riser| x + 0.28 * f64::from(riser));
    xs.fold(sketch, |sketch, x| sketch.line("A-FLOR-STRS", &[[x, y], [x, y + 1.2]]))
}

fn straight(risers: u32) -> Sketch {
    flight(Sketch::rooms(0.3, 0.0), [5.8, 4.8], risers)
}

/// Two flights side by side, whose half-landing is at the east wall.
fn turning() -> Sketch {
    flight(flight(Sketch::rooms(0.3, 0.0), [8.56, 4.8], 9), [8.56, 3.5], 9)
}

/// Imports a plan for each floor, from the lowest up.
fn import(floors: &[Sketch], manner: Manner) -> (Desk, serde_json::Value) {
    let desk = Desk::new();
    let files = floors
        .iter()
        .enumerate()
        .map(|(level, floor)| desk.write(&format!("level {level}.dxf"), floor.dxf(manner)));
    let files = Vec::from_iter(files);
    let imported = desk.import(&Vec::from_iter(files.iter().map(String::as_str)));
    (desk, imported)
}

/// `ends` has the distance from foot to head as the crow flies, and that from the foot to the exit, m.
#[track_caller]
fn assert_walked(floors: &[Sketch], risers: f64, ends: [f64; 2]) {
    for manner in manners().filter(|manner| manner.has_layers) {
        let (desk, imported) = import(floors, manner);
        let scenario = json!(desk.scenario());
        let riser = (3.0 / risers).max(0.17);
        assert_eq!(imported["stairs"], floors.len() - 1, "{manner:?}");
        assert!(is_near(&imported["floors"][1]["elevation"], riser * risers, 0.001), "{imported}");
        for stair in scenario["stairs"].as_array().unwrap() {
            assert!(!stair["foot"].is_null(), "{manner:?} {stair}");
            let point = |own: &serde_json::Value| [0, 1].map(|axis| own[axis].as_f64().unwrap());
            let source = &scenario["source"];
            let [exit, origin] = [&source["exits"][0], &source["origin"]].map(point);
            let exit = [0, 1].map(|axis| (exit[axis] - origin[axis]) * manner.unit.0);
            let [x, y] = point(&stair["foot"]);
            let found =
                [point(&stair["head"]), exit].map(|[to_x, to_y]| (to_x - x).hypot(to_y - y));
            assert!(
                (0..2).all(|own| (found[own] - ends[own]).abs() < 0.15)
                    && is_near(&stair["riser"], riser, 0.03)
                    && is_near(&stair["tread"], 0.28, 0.05),
                "{manner:?} {found:?} {stair}"
            );
        }
        let summary = desk.empty();
        let mut passages = summary["passages"].as_array().unwrap().iter();
        let stair = passages.find(|own| own["name"] == "Stair 1").unwrap();
        assert!(is_near(&stair["width"], 1.2, 0.1), "{manner:?} {stair}");
    }
}

#[test]
fn up_and_down_tell_the_ends() {
    assert_walked(&[straight(17).text([5.4, 5.4], "UP"), straight(17)], 17.0, [4.48, 4.46]);
    assert_walked(&[straight(17), straight(17).text([5.4, 5.4], "DN")], 17.0, [4.48, 8.91]);
    assert_walked(&[turning().text([8.2, 4.1], "Up"), turning()], 18.0, [1.3, 7.45]);
}

#[test]
fn the_lower_plan_shows_the_foot_of_a_stair_that_it_cuts() {
    assert_walked(&[straight(7), straight(17)], 17.0, [4.48, 4.46]);
    assert_walked(&[straight(7), straight(20)], 20.0, [5.32, 4.46]);
}

#[test]
fn one_stairwell_serves_several_floors() {
    let [up, down] = [([8.2, 4.1], "UP"), ([8.2, 5.4], "DN")];
    let floors = [
        turning().text(up.0, up.1),
        turning().text(up.0, up.1).text(down.0, down.1),
        turning().text(down.0, down.1),
    ];
    assert_walked(&floors, 18.0, [1.3, 7.45]);
}

#[test]
fn a_stair_whose_ends_are_untold_or_in_doubt_is_a_queue() {
    let label = |words| straight(17).text([5.4, 5.4], words);
    for floors in [[straight(17), straight(17)], [label("UP"), label("DN")]] {
        let (desk, imported) = import(&floors, manners().next().unwrap());
        assert_warns(&imported, "is a queue");
        assert_eq!(desk.scenario()["stairs"][0].get("foot"), None);
        desk.empty();
    }
}
