//! Measures, heat maps and tables, against runs whose answers are known.

use glam::vec2;

use super::drawing::{Drawing, finish, start};
use crate::Run;
use crate::record::HeatKind;

fn analysed(drawing: &Drawing, settings: &[&str]) -> Run {
    let mut run = start(drawing, settings).analysed();
    run.finish();
    run
}

/// The named column of a table, without its heading.
fn column(run: &Run, table: &str, heading: &str) -> Vec<String> {
    let bytes = run.table(table).unwrap();
    let mut reader = csv::Reader::from_reader(&bytes[..]);
    let at = reader.headers().unwrap().iter().position(|name| name == heading).expect(heading);
    reader.records().map(|row| row.unwrap()[at].to_owned()).collect()
}

fn numbers(run: &Run, table: &str, heading: &str) -> Vec<f32> {
    column(run, table, heading).iter().filter_map(|cell| cell.parse().ok()).collect()
}

fn corridor() -> Drawing {
    Drawing::open(22.0, 4.0, 0.1)
        .wall([0.0, 2.0, 22.0, 4.0])
        .zone([1.0, 0.9, 1.1, 1.1], 1)
        .exit([21.0, 0.0, 22.0, 2.0], None)
}

fn room() -> Drawing {
    Drawing::open(16.0, 10.0, 0.1)
        .wall([10.0, 0.0, 10.2, 4.5])
        .wall([10.0, 5.5, 10.2, 10.0])
        .zone([0.0, 0.0, 6.0, 10.0], 70)
        .exit([15.0, 0.0, 16.0, 10.0], None)
}

#[test]
fn analysis_and_measures_change_nothing_in_a_run() {
    let measured =
        analysed(&room(), &[r#"measures=[{ shape = "line", from = [10.1, 0], to = [10.1, 10] }]"#]);
    assert_eq!(measured.summary(), finish(&room(), &[]));
}

#[test]
fn a_line_counts_one_walker_at_their_speed_whichever_way_it_was_drawn() {
    let lines = r#"measures=[
        { name = "up", shape = "line", from = [10, 0], to = [10, 4] },
        { name = "down", shape = "line", from = [10, 4], to = [10, 0] },
        { name = "beside", shape = "line", from = [10, 3.6], to = [10, 4] }]"#;
    let run = analysed(&corridor(), &["people.speed=1.25", lines]);
    let most =
        |heading: &str| numbers(&run, "timeline.csv", heading).into_iter().fold(0.0, f32::max);
    for name in ["up", "down"] {
        // One person in the window of 5 s, over the 2 m of the line that are not wall.
        for (quantity, expected) in
            [("people", 1.0), ("flow_per_s", 0.2), ("speed_m_s", 1.25), ("density_per_m2", 0.08)]
        {
            assert!((most(&format!("{quantity}:{name}")) - expected).abs() < 0.003, "{quantity}");
        }
    }
    assert_eq!(most("people:beside"), 0.0);
}

#[test]
fn an_area_gives_density_over_its_floor_alone() {
    let area = r#"measures=[{ name = "a", shape = "area", from = [10, 0], to = [15, 4] }]"#;
    let run = analysed(&corridor(), &["people.speed=1.25", area]);
    let present: Vec<f32> = numbers(&run, "timeline.csv", "density_per_m2:a")
        .into_iter()
        .filter(|&density| density > 0.0)
        .collect();
    // 5 m at 1.25 m/s is 40 samples.
    assert!((39..=41).contains(&present.len()) && present.iter().all(|&density| density == 0.1));
    assert!(
        numbers(&run, "timeline.csv", "speed_m_s:a")
            .iter()
            .all(|speed| (speed - 1.25).abs() < 0.003)
    );
}

#[test]
fn the_heat_maps_show_the_jam_before_the_door() {
    let run = analysed(&room(), &[]);
    let map = |kind| run.analysis().unwrap().heat_map(kind);
    let (jam, beyond) = (vec2(9.0, 5.0), vec2(13.5, 5.0));
    let density = map(HeatKind::PeakDensity);
    assert!((1.8..4.5).contains(&density.at(jam).unwrap()) && density.at(beyond).unwrap() < 1.5);
    assert_eq!(density.at(vec2(13.0, 0.5)), None);
    let congested = map(HeatKind::Congestion);
    assert!((0.6..1.0).contains(&(f64::from(congested.at(jam).unwrap()) / run.time())));
    assert_eq!(congested.at(beyond), None);
    assert_eq!(map(HeatKind::ExitTime).peak(), run.time() as f32);
}

#[test]
fn someone_who_did_not_get_out_has_no_exit_time() {
    let run = analysed(&corridor(), &["duration=3"]);
    assert_eq!(
        run.analysis().unwrap().heat_map(HeatKind::ExitTime).at(vec2(1.0, 1.0)),
        Some(f32::INFINITY)
    );
    assert_eq!(column(&run, "people.csv", "outcome"), ["inside"]);
    assert_eq!(column(&run, "people.csv", "exit_time_s"), [""]);
}

#[test]
fn a_row_tells_one_walkers_story() {
    let run =
        analysed(&corridor(), &["people.speed=1", "people.response=4", "exits.0.name==cmd()"]);
    for (heading, expected) in [
        ("start_x_m", 1.05),
        ("start_y_m", 3.0),
        ("start_time_s", 4.0),
        ("distance_m", 19.95),
        ("exit_time_s", 24.45),
        ("held_up_s", 0.0),
    ] {
        assert!((numbers(&run, "people.csv", heading)[0] - expected).abs() < 0.15, "{heading}");
    }
    assert_eq!(column(&run, "people.csv", "exit"), ["'=cmd()"]);
    assert_eq!(column(&run, "exits.csv", "exit"), ["'=cmd()"]);
}

#[test]
fn every_time_step_accounts_for_everyone() {
    let run = analysed(&room(), &["spawns.0.count=200", "exits.0.rate=0.5", "duration=30"]);
    let [out, inside, waiting] =
        ["evacuated", "inside", "not_placed"].map(|heading| numbers(&run, "timeline.csv", heading));
    assert_eq!(out.len(), 301);
    assert!(waiting[0] > 0.0 && (0..301).all(|at| out[at] + inside[at] + waiting[at] == 200.0));
    assert_eq!(numbers(&run, "exits.csv", "count"), [out[300]]);
    assert!((numbers(&run, "exits.csv", "mean_flow_per_s")[0] - 0.5).abs() < 0.03);
    assert_eq!(column(&run, "people.csv", "id").len(), 200);
}
