//! The width and the flow of queue stairs.

use super::drawing::{Drawing, building, mean_steady_flow};
use super::pictures::site;
use crate::{End, Run};

fn room() -> Drawing {
    Drawing::open(14.0, 10.0, 0.02)
}

/// The width that is found for a stair on the upper of two floors.
fn width_of(upper: Drawing, degrees: f32) -> f32 {
    let floors = [room().exit([0.0, 0.0, 0.5, 10.0], None), upper.zone([1.0, 0.0, 5.0, 10.0], 1)];
    site(&building(&floors.map(|floor| floor.turned(degrees, 0.1)), &[])).open.flights()[0].width
}

#[test]
fn a_flight_has_its_true_width_however_it_is_drawn() {
    let niche = || room().wall([9.0, 0.0, 14.0, 10.0]);
    let cases = [
        ("straight", niche().stair([9.0, 4.0, 13.0, 5.2], "to = 0"), 1.2),
        ("in the open", room().stair([8.0, 4.0, 12.0, 5.2], "to = 0"), 1.2),
        ("narrow, along a wall", niche().stair([8.2, 0.0, 9.0, 4.0], "to = 0"), 0.8),
        ("half a metre wide", niche().stair([9.0, 4.0, 13.0, 4.5], "to = 0"), 0.5),
        (
            "turning back",
            niche().stair([9.0, 3.0, 13.0, 5.6], "to = 0").wall([9.0, 4.2, 11.8, 4.4]),
            1.2,
        ),
        (
            "turning a corner",
            niche().stair([9.0, 3.0, 13.0, 7.0], "to = 0").wall([9.0, 4.5, 11.5, 7.0]),
            1.5,
        ),
        ("its top step", niche().stair([9.0, 3.0, 9.5, 6.0], "to = 0"), 3.0),
        ("a deep top step", niche().stair([9.0, 3.0, 9.8, 6.0], "to = 0"), 3.0),
    ];
    for (case, upper, width) in cases {
        for degrees in [0.0, 20.0, 45.0, 90.0] {
            let found = width_of(upper.clone(), degrees);
            assert!((found - width).abs() < 0.06 + 0.04 * width, "{case} at {degrees}°: {found}");
        }
    }
}

fn two_floors(below: u32, above: u32) -> [Drawing; 2] {
    let floor = |people| {
        Drawing::open(14.0, 10.0, 0.1)
            .zone([1.0, 0.0, 8.0, 10.0], people)
            .exit([0.0, 0.0, 0.5, 10.0], None)
    };
    [floor(below), floor(above).stair([11.0, 4.0, 14.0, 6.0], "to = 0")]
}

const SENT_ACROSS: [&str; 3] = ["preset=measured", "spawns.0.exit=Exit 2", "spawns.1.exit=Exit 1"];

#[test]
fn the_flow_rises_smoothly_with_the_width() {
    for width in [0.6, 0.85, 1.0, 1.1, 1.5, 2.0] {
        let setting = format!("stairs.0.width={width}");
        let flow = mean_steady_flow(&building(
            &two_floors(0, 70),
            &[&SENT_ACROSS[..], &[&setting]].concat(),
        ));
        assert!((flow / width / 1.1 - 1.0).abs() < 0.07, "{width}: {flow}");
    }
}

#[test]
fn counterflow_costs_capacity_and_does_not_lock() {
    for width in ["stairs.0.width=0.6", "stairs.0.width=1.2"] {
        let settings =
            [&SENT_ACROSS[..], &[width, "stairs.0.speed_up=0.8", "stairs.0.speed_down=0.8"]]
                .concat();
        let [both_ways, one_way] = [two_floors(80, 80), two_floors(0, 160)]
            .map(|floors| Run::new(&building(&floors, &settings)).unwrap().finish());
        assert_eq!(both_ways.end, Some(End::AllOut));
        assert!(
            (1.05..1.5).contains(&(both_ways.time / one_way.time)),
            "{width}: {} {}",
            both_ways.time,
            one_way.time
        );
    }
}

#[test]
fn a_stair_that_leads_nowhere_is_blamed_for_a_zone_without_a_way_out() {
    let floors = [
        room().exit([0.0, 0.0, 0.5, 10.0], None),
        room().zone([1.0, 0.0, 5.0, 10.0], 1).stair([8.0, 4.0, 12.0, 5.2], "to = 0"),
    ];
    let project = building(
        &floors.map(|floor| floor.turned(0.0, 0.1)),
        &["stairs.0.name=Main stair", "stairs.0.offset=[0, 20]"],
    );
    let error = Run::new(&project).unwrap_err().to_string();
    assert!(
        error.starts_with("\"Main stair\" leads nowhere") && !error.contains("scale"),
        "{error}"
    );
}
