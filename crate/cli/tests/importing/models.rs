//! IFC, WKT and FDS.

use serde_json::{Value, json};

use crate::support::desk::{Desk, assert_warns, is_near};
use crate::support::model::{house, house_with_door, house_with_element, house_with_shaft};
use crate::support::stdout;

#[test]
fn a_model_gives_its_floors_and_a_walked_stair_however_it_is_turned() {
    for degrees in [0.0, 37.0] {
        let desk = Desk::new();
        let imported = desk.import(&[&desk.write("a.ifc", house(degrees))]);
        let floors = imported["floors"].as_array().unwrap();
        let read: Vec<Value> = floors
            .iter()
            .map(|floor| json!([floor["name"], floor["elevation"], floor["exits"]]))
            .collect();
        assert_eq!(
            json!([read, imported["metres_per_unit"]]),
            json!([[["Ground", 0.0, 1], ["Upper", 3.0, 0]], 0.001])
        );
        assert!(
            is_near(&floors[0]["walkable_area"], 60.3, 0.02)
                && is_near(&floors[1]["walkable_area"], 60.0 - 3.44 * 2.4, 0.02),
            "{imported}"
        );
        assert_warns(&imported, "not on the ground floor");
        let stair = &desk.scenario()["stairs"][0];
        assert!(
            is_near(&json!(stair["riser"]), 1.0 / 6.0, 0.03)
                && is_near(&json!(stair["tread"]), 0.28, 0.06),
            "{stair}"
        );
        let summary = desk.empty();
        let passage = summary["passages"]
            .as_array()
            .unwrap()
            .iter()
            .find(|own| own["name"] == "Stair 1")
            .unwrap();
        assert!(is_near(&passage["width"], 1.2, 0.12) && passage["count"] == 6, "{passage}");
    }
}

#[test]
fn a_models_door_is_as_wide_as_it_opens() {
    let doors: [(_, _, &[f64], _); 6] = [
        ("Entrance", Some("DOUBLE_DOOR_SINGLE_SWING"), &[1.0, 2.0], None),
        ("Entrance", Some("REVOLVING"), &[1.0], Some("a revolving door is shut")),
        ("Karusselltuer", None, &[1.0], Some("a revolving door is shut")),
        ("Entrance", Some("DOUBLE_DOOR_SLIDING"), &[1.0, 1.0], Some("open by half")),
        ("Entrance", Some("SWING_FIXED_LEFT"), &[1.0, 1.0], Some("open by half")),
        ("Sliding 2 panel", Some("NOTDEFINED"), &[1.0, 1.0], Some("open by half")),
    ];
    for ((name, operation, widths, says), degrees) in doors.into_iter().zip([0.0, 37.0].repeat(3)) {
        let desk = Desk::new();
        let imported =
            desk.import(&[&desk.write("a.ifc", house_with_door(degrees, name, operation))]);
        says.into_iter().for_each(|says| assert_warns(&imported, says));
        let found = desk.exit_widths();
        assert!(
            found.len() == widths.len()
                && found.iter().zip(widths).all(|(found, width)| (found - width).abs() < 0.08),
            "{name} {operation:?}: {found:?}"
        );
    }
}

#[test]
fn lifts_and_escalators_are_named_as_left_out() {
    let elements = [
        ("TRANSPORTELEMENT", "Car 1", true),
        ("BUILDINGELEMENTPROXY", "Personenaufzug", true),
        ("BUILDINGELEMENTPROXY", "Escalator:30 degrees", true),
        ("BUILDINGELEMENTPROXY", "Cupboard", false),
    ];
    for (kind, name, is_named) in elements {
        let desk = Desk::new();
        let warnings =
            desk.import(&[&desk.write("a.ifc", house_with_element(kind, name))])["warnings"]
                .to_string();
        let says = format!("lifts and escalators are not read: \\\"{name}");
        assert_eq!(warnings.contains(&says), is_named, "{warnings}");
    }
}

#[test]
fn the_door_of_a_shaft_is_no_exit() {
    let desk = Desk::new();
    let ground = &desk.import(&[&desk.write("a.ifc", house_with_shaft())])["floors"][1];
    assert_eq!(json!([ground["name"], ground["exits"]]), json!(["Ground", 1]));
}

const HALL: &str = "POLYGON ((0 0, 10 0, 10 6, 0 6, 0 0), (4 1, 4.01 1, 4.01 5, 4 5, 4 1))";

#[test]
fn each_polygon_of_a_text_counts_and_a_thin_wall_stays() {
    let desk = Desk::new();
    let file =
        desk.write("a.wkt", format!("{HALL}\r\nPOLYGON ((10 2, 14 2, 14 4, 10 4, 10 2))\r\n"));
    assert_warns(&desk.import(&[&file]), "shows no exit");
    let imported = desk.import(&[&file, "--exit=13.5,2,14,4", "--afresh"]);
    assert!(is_near(&imported["floors"][0]["walkable_area"], 68.0, 0.005), "{imported}");
    desk.empty();
    stdout(&["run", &desk.path("out"), "--set=duration=1", "--out", &desk.path("run")]);
    let area = std::fs::read_to_string(desk.path("run/walkable-area.wkt")).unwrap();
    assert_eq!(area.matches('(').count(), 3, "one polygon with one hole: {area}");
    let again = desk.import(&[&desk.path("run/walkable-area.wkt"), "--afresh"]);
    assert!(is_near(&again["floors"][0]["walkable_area"], 68.0, 0.005), "{again}");
}

#[test]
fn a_web_project_brings_its_exits_people_and_journeys() {
    let ring = |x: f64| json!([[x, 0], [x + 1.0, 0], [x + 1.0, 6], [x, 6]]);
    let parameters = json!({ "number": 7, "use_premovement": true, "premovement_distribution": "uniform", "premovement_param_a": 3, "premovement_param_b": 4 });
    let project = json!({
        "exits": { "near": { "coordinates": ring(0.0) }, "far": { "coordinates": ring(9.0), "enable_throughput_throttling": true, "max_throughput": 0.5 } },
        "distributions": { "group": { "coordinates": ring(2.0), "parameters": parameters } },
        "journeys": [{ "stages": ["group", "far"] }],
    });
    let desk = Desk::new();
    desk.write("config.json", project.to_string());
    let file = desk.write("geometry.wkt", HALL);
    for input in [file, desk.path("")] {
        let summary: Value = serde_json::from_str(&stdout(&["run", &input, "--json"])).unwrap();
        assert_eq!(
            json!([summary["exits"][0]["name"], summary["exits"][0]["count"]]),
            json!(["far", 7])
        );
        assert!(summary["time"].as_f64().unwrap() > 3.0 + 6.0 / 0.5);
    }
}

#[test]
fn fds_gives_walls_holes_copies_and_doors_but_no_windows_or_slots() {
    let input = "\
        &HEAD CHID='a/b' /\n\
        OBST XB=0,10,0,6,0,3 / has no ampersand\n\
        &MESH IJK=50,30,15 XB=0,10,\n 0,6, ! over two lines\n 0,3 /\n\
        &OBST XB=4,4,0,6,0,3 / thin as paper\n\
        &HOLE XB=3.9,4.1,1,2,0,2.1 /\n\
        &HOLE XB=3.9,4.1,3,5,1,2.1 / a window\n\
        &OBST XB=0,4,0.3,0.7,0,3 /\n&HOLE XB=1,3,0.2,0.8,0.6,2.6 / a deep sill\n\
        &MULT ID='columns' DX=2 I_UPPER=1 /\n\
        &OBST XB=6,6.5,3,3.5,0,3 MULT_ID='columns' /\n\
        &VENT XB=7,8,2*0,0,2.1 SURF_ID='OPEN' /\n\
        &VENT XB=1,2,0,0,1,2.1 SURF_ID='OPEN' /\n\
        &VENT XB=0,0,1,2,0,0.2 SURF_ID='OPEN' /\n\
        &TAIL /\n\
        &OBST XB=0,10,0,6,0,3 /\n";
    let desk = Desk::new();
    let floor = &desk.import(&[&desk.write("a.fds", input)])["floors"][0];
    assert_eq!(json!([floor["rooms"], floor["doors"], floor["exits"]]), json!([2, 2, 1]));
    assert!(is_near(&floor["walkable_area"], 57.9, 0.005), "{floor}");
    desk.empty();
}

#[test]
fn fds_takes_the_parts_of_a_box_in_any_order() {
    let input = "&MESH XB=0,6,0,4,0,3 /\n&OBST XB(5:6)=0,3 XB(1)=2 XB(2)=4 XB(3:4)=0,1 /\n";
    let desk = Desk::new();
    let floor = &desk.import(&[&desk.write("a.fds", input)])["floors"][0];
    assert!(is_near(&floor["walkable_area"], 22.0, 0.005), "{floor}");
}
