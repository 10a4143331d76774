//! A new revision keeps the people, the exits and the settings.

use std::path::Path;

use serde_json::json;

use crate::support::desk::{Desk, assert_warns};
use crate::support::drawings::{OFFICE, Office, dxf};
use crate::support::model::house;

const SETTINGS: [&str; 5] = [
    "--set=spawns.0.count=9",
    "--set=spawns.1.use=classroom",
    "--set=exits.0.name=Front door",
    "--set=people.speed=1.1",
    "--set=measures=[{ name = 'line', shape = 'line', from = [4, 2], to = [4, 5] }]",
];

#[test]
fn a_revision_keeps_what_the_user_gave_when_walls_doors_and_the_whole_plan_move() {
    let desk = Desk::new();
    let first =
        desk.import(&[&[desk.write("a.dxf", OFFICE.dxf()).as_str()], &SETTINGS[..]].concat());
    assert_eq!(first["people"], 9 + 16);
    let revision = Office { partition: 4.0, exit: Some(8.5), at: [40.0, -7.0], ..OFFICE };
    let second = desk.import(&[&desk.write("b.dxf", revision.dxf())]);
    assert_eq!(second["people"], 9 + 19, "the classroom has grown");
    assert_warns(&second, "28 people, where there were 25");
    let scenario = json!(desk.scenario());
    let kept = json!([
        scenario["exits"][0]["name"],
        scenario["people"]["speed"],
        scenario["measures"][0]["from"]
    ]);
    assert_eq!(kept, json!(["Front door", 1.1, [4.0, 2.0]]));
    assert!(Path::new(&desk.path("out/earlier-1.muster")).exists());
    desk.empty();
}

#[test]
fn an_exit_of_the_users_stays_and_one_that_the_architect_removed_is_named() {
    let desk = Desk::new();
    desk.import(&[&desk.write("a.dxf", OFFICE.dxf()), "--exit=0,0,1000,1000"]);
    let imported = desk.import(&[&desk.write("b.dxf", Office { exit: None, ..OFFICE }.dxf())]);
    assert_eq!(imported["floors"][0]["exits"], 1);
    assert_warns(&imported, "has no place for \\\"Exit 1\\\"");
    assert!(!imported["warnings"].to_string().contains("shows no exit"));
    desk.empty();
}

#[test]
fn another_building_takes_nothing_over_and_a_models_stair_keeps_its_name() {
    let desk = Desk::new();
    desk.import(&[&[desk.write("a.dxf", OFFICE.dxf()).as_str()], &SETTINGS[..]].concat());
    let model = desk.write("a.ifc", house(37.0));
    desk.import(&[&model, "--set=stairs.0.name=Main stair"]);
    assert_eq!(desk.scenario()["exits"][0]["name"].as_str(), Some("Exit 1"));
    desk.import(&[&model]);
    let stairs = json!(desk.scenario()["stairs"]);
    assert_eq!(json!([stairs[0]["name"], stairs[1]]), json!(["Main stair", null]));
    desk.empty();
}

#[test]
fn a_new_basement_leaves_the_ground_floor_its_exit_and_a_renamed_room_is_named() {
    let desk = Desk::new();
    let first = OFFICE.dxf().replace("Meeting", "Storage");
    desk.import(&[&desk.write("a.dxf", first), "--set=exits.0.name=Front door"]);
    let below = Office { at: [-20.0, 0.0], exit: None, ..OFFICE };
    let plans = [(below, "Level -1"), (OFFICE, "Level 0")]
        .map(|(own, title)| own.entities() + &own.stair() + &own.text([5.0, -2.0], title));
    let imported = desk.import(&[&desk.write("b.dxf", dxf(4, &OFFICE.blocks(), &plans.concat()))]);
    assert_warns(&imported, "one with more people: \\\"Storage");
    let exits = json!(desk.scenario()["exits"]);
    assert_eq!(
        json!([exits[0]["name"], exits[0]["floor"], exits[1]]),
        json!(["Front door", 1, null])
    );
    desk.empty();
}
