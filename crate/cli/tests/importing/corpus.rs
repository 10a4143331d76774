//! Other people's files, against the figures that were measured on them with other programs.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use serde_json::{Value, json};

use crate::support::assert_refused;
use crate::support::desk::{Desk, assert_warns, is_near};

/// A file's path, and its figures.
fn file(name: &str) -> Option<(String, Value)> {
    let Some(corpus) = std::env::var_os("MUSTER_CORPUS") else {
        eprintln!("skipped: MUSTER_CORPUS is not set");
        return None;
    };
    let folder = PathBuf::from(corpus).join("cad").join(name.rsplit('.').next().unwrap());
    let expected: Value =
        serde_json::from_slice(&std::fs::read(folder.join("EXPECTED.json")).unwrap()).unwrap();
    Some((folder.join(name).to_str().unwrap().to_owned(), expected[name].clone()))
}

/// A file, how many exits it shows, and one to add if that is none. A plan that is cut out of a larger one has
/// doors that may or may not lead out.
type Case = (&'static str, RangeInclusive<u64>, Option<&'static str>);

/// What the measured area of a floor takes in, though nobody can stand there, m². Those areas are the outlines
/// of spaces, or sections through the air. The lengths are the files' own, the model's as IfcOpenShell reads them.
const NO_FLOOR: [(&str, usize, f64); 3] = [
    // The hole in the gallery's slab.
    ("fzk-haus.ifc", 1, 4.26 * 3.71),
    // The two eaves, as far as the roof is under 1 m. One runs over that hole.
    ("fzk-haus.ifc", 1, 0.566 * (2.0 * 11.4 - 4.26)),
    // The well of the stair, from its top step to the sloping ceiling.
    ("thouse5.fds", 1, 1.2 * (5.25 - 4.0)),
];

fn assert_imports((name, exits, exit): Case, is_run: bool) {
    let Some((path, expected)) = file(name) else { return };
    let desk = Desk::new();
    let imported = desk.import(&[&path]);
    let floors = imported["floors"].as_array().unwrap();
    assert!(exits.contains(&floors[0]["exits"].as_u64().unwrap()), "{name}: {imported}");
    for unit in ["metres_per_unit_judged", "metres_per_unit", "metres_per_pt"]
        .iter()
        .filter_map(|key| expected[key].as_f64())
    {
        assert!(is_near(&imported["metres_per_unit"], unit, 0.02), "{name}: {imported}");
    }
    let storeys = expected["storeys"].as_array().into_iter().flatten();
    let by_spaces = storeys.filter_map(|storey| {
        let floor = floors.iter().position(|floor| floor["name"] == storey["name"])?;
        Some((floor, &storey["space_union_area_m2"]))
    });
    let sections = expected["sections"].as_array().into_iter().flatten();
    let by_sections = sections.map(|section| &section["free_area_m2"]).enumerate();
    for (floor, area) in by_spaces.chain(by_sections).chain([(0, &expected["walkable_area_m2"])]) {
        let Some(area) = area.as_f64() else { continue };
        let no_floor = NO_FLOOR.iter().filter(|own| (own.0, own.1) == (name, floor));
        let area = area - no_floor.map(|own| own.2).sum::<f64>();
        assert!(is_near(&floors[floor]["walkable_area"], area, 0.03), "{name}: {}", floors[floor]);
    }
    assert!(expected["people"].is_null() || expected["people"] == imported["people"], "{name}");
    if let Some(exit) = exit {
        assert_warns(&imported, "shows no exit");
        desk.import(&[&path, "--afresh", "--exit", exit]);
    }
    if is_run {
        let rooms = desk.empty()["rooms"].clone();
        let is_reached =
            |room: &Value| room["people"] == json!(0) || !room["longest_travel"].is_null();
        assert!(rooms.as_array().unwrap().iter().all(is_reached), "{name}");
    }
}

const SMALL: [Case; 14] = [
    ("barcelona-plan.dxf", 3..=3, None),
    ("cabin.dxf", 1..=1, None),
    ("floorplan.dxf", 1..=1, None),
    ("jps-gallery.dxf", 2..=2, None),
    ("duplex.ifc", 4..=4, None),
    ("fzk-haus.ifc", 2..=2, None),
    ("jps-ISO1.ifc", 1..=1, None),
    ("basic.wkt", 0..=0, Some("29,5,30,7")),
    ("bottleneck-zone.wkt", 0..=0, Some("24,4,25,6")),
    ("rimea-10.wkt", 2..=2, None),
    ("room-fire.fds", 1..=1, None),
    ("thouse5.fds", 0..=0, Some("3.5,0,4.5,0.3")),
    ("ha-home.svg", 2..=2, None),
    ("hobbyshop-dupont.svg", 5..=6, None),
];

const LARGE: [Case; 6] = [
    ("contoso-office-ground.dwg", 6..=6, None),
    ("contoso-office.dxf", 6..=6, None),
    ("contoso-simple-ground.dwg", 0..=0, Some("0,8000,500,13000")),
    ("finish-plan.pdf", 2..=2, None),
    ("hobbyshop-n51.pdf", 3..=3, None),
    ("hobbyshop-new.svg", 5..=7, None),
];

#[test]
fn the_small_buildings_have_their_figures_and_empty() {
    SMALL.into_iter().for_each(|case| assert_imports(case, true));
}

#[test]
fn the_large_buildings_have_their_figures() {
    LARGE.into_iter().for_each(|(name, exits, _)| assert_imports((name, exits, None), false));
}

#[test]
#[ignore = "takes minutes"]
fn the_large_buildings_empty() {
    LARGE.into_iter().for_each(|case| assert_imports(case, true));
}

#[test]
fn the_exits_on_paper_are_where_the_drawings_have_their_outer_doors() {
    // The middle of each door as it is drawn, and how far off an exit may be, in the file's units.
    let files: [(&str, &[[f64; 2]], f64); 2] = [
        ("hobbyshop-n51.pdf", &[[465.0, 1095.0], [2190.0, 255.0], [2517.0, 1343.0]], 18.0),
        ("ha-home.svg", &[[11.0, 130.0], [92.0, 24.0]], 4.0),
    ];
    for (name, doors, play) in files {
        let Some((path, _)) = file(name) else { return };
        let desk = Desk::new();
        desk.import(&[&path]);
        let exits: Vec<[f64; 2]> = desk.scenario()["source"]["exits"].clone().try_into().unwrap();
        let is_exit =
            |[x, y]: &[f64; 2]| exits.iter().any(|own| (own[0] - x).hypot(own[1] - y) < play);
        assert!(exits.len() == doors.len() && doors.iter().all(is_exit), "{name}: {exits:?}");
    }
}

#[test]
fn columns_and_doors_without_a_swing_on_paper_are_named() {
    for (name, says) in [
        ("hobbyshop-n51.pdf", "taken for columns"),
        ("ha-home.svg", "each of 2 openings in the outer wall may be a door that slides"),
    ] {
        let Some((path, _)) = file(name) else { return };
        assert_warns(&Desk::new().import(&[&path]), says);
    }
}

#[test]
fn a_drawing_of_no_building_is_refused() {
    let Some((path, _)) = file("netdxf-binary.dxf") else { return };
    assert_refused(&["check", &path], "may be no floorplan");
}
