//! DXF, SVG and PDF.

use std::f64::consts::TAU;

use serde_json::{Value, json};

use crate::support::desk::{Desk, assert_warns, is_near};
use crate::support::drawings::{AREA, OFFICE, Office, Walls, block, dxf, line, pdf};
use crate::support::sketch::towards;
use crate::support::{assert_refused, stdout};

#[track_caller]
fn assert_is_office(imported: &Value, office: &Office, share: f64) {
    let floor = &imported["floors"][0];
    assert_eq!(
        json!([floor["rooms"], floor["doors"], floor["exits"]]),
        json!([2, 2, 1]),
        "{office:?}"
    );
    assert!(is_near(&imported["metres_per_unit"], office.unit, share), "{office:?} {imported}");
    assert!(is_near(&floor["walkable_area"], AREA, 0.02 + 2.0 * share), "{office:?} {imported}");
}

#[test]
fn the_office_is_the_same_however_it_is_drawn() {
    let manners = [Walls::Outlined, Walls::Open, Walls::Hatched, Walls::WidePolylines];
    let units = [(0.001, 4), (0.0254, 4), (1.0, 0), (0.01, 6), (0.3048, 2)];
    for case in 0..16 {
        let (unit, header) = units[case % 5];
        let (degrees, at) =
            [(0.0, [0.0, 0.0]), (31.0, [500_000.013, -70.0]), (225.0, [3.31, 0.77])][case % 3];
        let office = Office {
            unit,
            header,
            degrees,
            at,
            has_layers: case / 4 % 2 == 0,
            walls: manners[case % 4],
            ..OFFICE
        };
        let desk = Desk::new();
        assert_is_office(&desk.import(&[&desk.write("a.dxf", office.dxf())]), &office, 1e-6);
        let summary = desk.empty();
        let widths =
            summary["passages"].as_array().unwrap().iter().map(|passage| &passage["width"]);
        assert!(
            widths.clone().count() == 2 && widths.clone().all(|width| is_near(width, 0.9, 0.07)),
            "{office:?} {}",
            summary["passages"]
        );
    }
}

#[test]
fn a_header_that_lies_is_overruled_with_a_warning_that_a_link_keeps() {
    let desk = Desk::new();
    let file = desk.write("a.dxf", Office { unit: 0.0254, ..OFFICE }.dxf());
    let link = stdout(&["link", &file]);
    let summary: Value =
        serde_json::from_str(&stdout(&["run", link.trim(), "--json", "--set=duration=1"])).unwrap();
    assert_warns(&summary, "states millimetres. By its doors, it is taken to be in inches");
}

#[test]
fn a_rooms_name_gives_its_use() {
    let desk = Desk::new();
    assert_eq!(desk.import(&[&desk.write("a.dxf", OFFICE.dxf())])["people"], 22 + 4);
    assert_eq!(desk.scenario()["spawns"][0]["name"].as_str(), Some("Meeting"));
}

#[test]
fn strays_title_blocks_and_outlines_across_doorways_are_left_out() {
    let sides = |[left, bottom, right, top]: [f64; 4]| {
        [
            [[left, bottom], [right, bottom]],
            [[right, bottom], [right, top]],
            [[right, top], [left, top]],
            [[left, top], [left, bottom]],
        ]
    };
    let boxed = |layer: &str, own: [f64; 4]| sides(own).map(|ends| line(layer, ends)).concat();
    let clutter = [
        boxed("A-WALL", [-9e3, -9e3, 25e3, 15e3]),
        boxed("A-WALL", [18e3, -9e3, 25e3, -5e3]),
        line("A-WALL", [[9e8, 9e8], [9e8 + 500.0, 9e8]]),
        boxed("Net area", [0.0, 0.0, 5e3, 6e3]),
        boxed("S-STEM-WALL", [-300.0, -300.0, 10_300.0, 6300.0]),
        boxed("Unheard of", [5150.0, 0.0, 10e3, 6e3]),
    ];
    let desk = Desk::new();
    let file =
        desk.write("a.dxf", dxf(4, &OFFICE.blocks(), &(OFFICE.entities() + &clutter.concat())));
    assert_is_office(&desk.import(&[&file]), &OFFICE, 1e-6);
    desk.empty();
}

#[test]
fn a_layers_role_can_be_corrected() {
    let desk = Desk::new();
    let screen = line("Screens", [[5150.0, 4000.0], [10_000.0, 4000.0]]);
    let file = desk.write("a.dxf", dxf(4, &OFFICE.blocks(), &(OFFICE.entities() + &screen)));
    assert_is_office(&desk.import(&[&file]), &OFFICE, 1e-6);
    let corrected =
        desk.import(&[&file, "--layer=Screens=wall", "--layer=Nothing=door", "--afresh"]);
    assert_warns(&corrected, "some rooms have no door");
    assert_warns(&corrected, "has no layer \\\"Nothing\\\"");
    assert_refused(&["check", &file, "--layer=Screens=fence"], "is no role");
    assert_refused(&["check", "example:hall", "--pdf-page=1"], "are for a DWG");
}

#[test]
fn windows_never_stand_in_for_a_missing_exit() {
    for has_layers in [true, false] {
        let desk = Desk::new();
        let file = desk.write("a.dxf", Office { exit: None, has_layers, ..OFFICE }.dxf());
        let imported = desk.import(&[&file]);
        assert_eq!(imported["floors"][0]["exits"], 0);
        assert_warns(&imported, "shows no exit");
        desk.import(&[&file, "--exit=9000,0,10000,1000", "--afresh"]);
        desk.empty();
    }
}

#[test]
fn plans_on_one_sheet_and_in_several_files_become_floors_with_a_stair() {
    let upper = Office { at: [-20.0, 1.0], exit: None, partition: 6.0, ..OFFICE };
    let entities = [(upper, "First floor"), (OFFICE, "Ground floor")]
        .map(|(own, title)| own.entities() + &own.stair() + &own.text([5.0, -2.0], title));
    let desk = Desk::new();
    let whole = desk.write("a.dxf", dxf(4, &OFFICE.blocks(), &entities.concat()));
    let parts = [("level 1.dxf", 0), ("level 0.dxf", 1)]
        .map(|(name, at)| desk.write(name, dxf(4, &OFFICE.blocks(), &entities[at])));
    for files in [vec![whole.as_str()], parts.iter().map(String::as_str).collect()] {
        let imported = desk.import(&[&files[..], &["--afresh"]].concat());
        let exits: Vec<&Value> =
            imported["floors"].as_array().unwrap().iter().map(|floor| &floor["exits"]).collect();
        assert_eq!(json!([exits, imported["stairs"]]), json!([[1, 0], 1]), "{imported}");
        desk.empty();
    }
}

const POINT: f64 = 0.0254 / 72.0;

#[test]
fn a_pdf_gives_its_plan_at_the_printed_scale() {
    let office = Office { unit: 50.0 * POINT, at: [2.0, 2.0], ..OFFICE };
    let desk = Desk::new();
    let file = desk.write("a.pdf", pdf(&["0 0 m 9 9 l S".into(), office.page("Scale 1:50")], ""));
    let imported = desk.import(&[&file]);
    assert_is_office(&imported, &office, 1e-6);
    assert_warns(&imported, "Page 2 of 2");
    desk.empty();
    assert_refused(&["check", &file, "--pdf-page=1"], "may be no floorplan");
    assert_refused(&["check", &file, "--pdf-page=3"], "has 2 pages");
    assert_refused(&["check", &file, "--region=700,500,800,590"], "may be no floorplan");

    let halved =
        desk.import(&[&desk.write("b.pdf", pdf(&[office.page("Scale 1:25")], "")), "--afresh"]);
    assert_is_office(&halved, &office, 0.05);
    assert_warns(&halved, "does not agree with the doors");
}

#[test]
fn a_scanned_pdf_is_read_as_a_picture() {
    let office = Office { unit: 0.02, at: [1.0, 1.0], ..OFFICE };
    let (width, height) = (600, 400);
    let mut shades = vec!["ff"; width * height];
    let mut ink = |[x, y]: [f64; 2]| shades[(height - 1 - y as usize) * width + x as usize] = "00";
    for [left, bottom, right, top] in
        office.boxes().into_iter().map(|own| own.map(|side| ((side + 1.0) / 0.02).round() as u32))
    {
        (left..right)
            .flat_map(|x| (bottom..top).map(move |y| [x, y].map(f64::from)))
            .for_each(&mut ink);
    }
    for points in office.swings().into_iter().chain(office.panes().into_iter().map(Vec::from)) {
        let along = |pair: &[[f64; 2]], share: f64| {
            [0, 1].map(|axis| pair[0][axis] + share * (pair[1][axis] - pair[0][axis]))
        };
        points
            .windows(2)
            .flat_map(|pair| (0..200).map(move |step| along(pair, f64::from(step) / 200.0)))
            .for_each(&mut ink);
    }
    let page = format!(
        "q {width} 0 0 {height} 50 50 cm BI /W {width} /H {height} /CS /G /BPC 8 /F /AHx ID\n{}>\nEI Q",
        shades.concat()
    );
    let desk = Desk::new();
    assert_is_office(&desk.import(&[&desk.write("a.pdf", pdf(&[page], ""))]), &office, 0.1);
    desk.empty();
}

#[test]
fn an_svg_gets_its_scale_from_its_doors_and_reads_no_other_file() {
    let office = Office { unit: 0.02, degrees: 12.0, at: [3.0, 2.0], ..OFFICE };
    let desk = Desk::new();
    let across = "<svg xmlns='http://www.w3.org/2000/svg' width='900' height='900'><path d='M0 600H900' stroke='black'/></svg>";
    let picture =
        format!("<image href='{}' width='900' height='900'/>", desk.write("other.svg", across));
    let imported = desk.import(&[&desk.write(
        "a.svg",
        office.svg(&(picture + "<text transform='translate(200 600)' x='20' y='5'>Canteen</text>")),
    )]);
    assert_eq!(
        desk.scenario()["spawns"][0]["use"]
            .as_str()
            .min(desk.scenario()["spawns"][1]["use"].as_str()),
        Some("dining")
    );
    assert_is_office(&imported, &office, 0.05);
    assert_warns(&imported, "is a guess from the drawing");
    assert_warns(&imported, "pictures in the file are left out");
    desk.empty();
}

#[test]
fn a_casement_is_no_exit_and_a_frozen_option_is_left_out() {
    let casement = "0\nARC\n8\nA-GLAZ\n10\n10000\n20\n2000\n40\n1000\n50\n90\n51\n180\n".to_owned()
        + &line("A-GLAZ", [[10e3, 2e3], [9e3, 2e3]]);
    let door = "0\nARC\n8\nA-DOOR\n10\n2000\n20\n0\n40\n900\n50\n0\n51\n90\n";
    let blocks =
        OFFICE.blocks() + &block("Porta", &OFFICE.entities()) + &block("Second exit", door);
    let inserts = "0\nINSERT\n8\n0\n2\nPorta\n0\nINSERT\n8\nOption B\n2\nSecond exit\n";
    let layers = "0\nSECTION\n2\nTABLES\n0\nTABLE\n2\nLAYER\n0\nLAYER\n2\nOption B\n70\n1\n62\n7\n0\nENDTAB\n0\nENDSEC\n";
    let blocks_start = "0\nSECTION\n2\nBLOCKS";
    let file = dxf(4, &blocks, &(casement + inserts))
        .replace(blocks_start, &format!("{layers}{blocks_start}"));
    let desk = Desk::new();
    let imported = desk.import(&[&desk.write("a.dxf", file)]);
    assert_is_office(&imported, &OFFICE, 1e-6);
    assert_warns(&imported, "Option B");
}

#[test]
fn a_floor_without_doors_is_not_lost() {
    let upper = Office { at: [20.0, 0.0], exit: None, ..OFFICE };
    let walls = upper.entities().split("0\nINSERT").next().unwrap().to_owned();
    let desk = Desk::new();
    let imported = desk
        .import(&[&desk.write("a.dxf", dxf(4, &OFFICE.blocks(), &(OFFICE.entities() + &walls)))]);
    assert_eq!(imported["floors"].as_array().unwrap().len(), 2);
    assert_warns(&imported, "no stair was found");
}

#[test]
fn a_fixed_panel_beside_a_door_is_no_exit() {
    let wall = "A-WALL\n90\n4\n70\n1\n10\n7900\n20\n-300\n10\n10300\n20\n-300\n10\n10300\n20\n0\n10\n7900\n";
    assert!(OFFICE.entities().contains(wall));
    let panel = [-100.0, -200.0].map(|y| line("A-DOOR", [[7900.0, y], [9400.0, y]])).concat();
    let entities = OFFICE.entities().replace(wall, &wall.replace("7900", "9400")) + &panel;
    let desk = Desk::new();
    assert_is_office(
        &desk.import(&[&desk.write("a.dxf", dxf(4, &OFFICE.blocks(), &entities))]),
        &OFFICE,
        1e-6,
    );
}

#[test]
fn a_large_symbol_is_no_wall_and_a_round_column_is_one() {
    let office = Office { unit: 0.02, degrees: 12.0, at: [3.0, 2.0], ..OFFICE };
    let shape = |[x, y]: [f64; 2], sides: u32, radius: &dyn Fn(f64) -> f64| {
        let angles = (0..sides).map(|side| TAU * f64::from(side) / f64::from(sides));
        let corners = angles.map(|angle| {
            let [x, y] = office.place(towards([x, y], radius(angle), angle.to_degrees()));
            format!("{x},{} ", 900.0 - y)
        });
        format!("<polygon points='{}' fill='none' stroke='black'/>", String::from_iter(corners))
    };
    let area = |more: &str| {
        let desk = Desk::new();
        let file = desk.write("a.svg", office.svg(more));
        desk.import(&[&file, "--unit=0.02"])["floors"][0]["walkable_area"].as_f64().unwrap()
    };
    let fan = shape([2.5, 3.5], 400, &|angle| 0.55 + 0.35 * (4.0 * angle).cos());
    let column = shape([7.5, 3.5], 64, &|_| 0.5);
    let taken = [fan, column].map(|own| area("") - area(&own));
    assert!(taken[0].abs() < 0.11 && (taken[1] - TAU / 8.0).abs() < 0.15, "{taken:?}");
}
