//! The fields against brute force.

use glam::{Vec2, vec2};
use proptest::prelude::*;
use wide::f32x4;

use super::drawing::{Drawing, building, start};
use super::generated::{SIZE, layout, seeded};
use super::invariants::wall_distance;
use crate::Run;
use crate::geometry::WallLanes;
use crate::routing::{Goal, Traveller};
use crate::simd::Vec2x4;

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn wall_distance_is_that_to_the_nearest_wall_pixel(layout in layout(), points in prop::collection::vec((0.0..SIZE.x, 0.0..SIZE.y), 200)) {
        let drawing = layout.drawing().zone([1.0, 1.0, 2.0, 2.0], 0).exit([13.0, 0.0, 14.0, 9.0], None);
        let run = start(&drawing, &[]);
        let mut inexact = 0;
        for point in points.into_iter().map(Vec2::from) {
            let exact = wall_distance(&drawing.picture, drawing.pixel, point, 1.2);
            let walls = run.simulation().site().open.walls();
            let found = walls.nearest(point).distance.min(1.2);
            // Where three walls compete, the four cells around a point can all miss its nearest.
            prop_assert!((-1e-5..0.5 * drawing.pixel).contains(&(found - exact)), "{found} against {exact} at {point}");
            inexact += u32::from(found - exact > 1e-3);
            prop_assert!(exact == 1.2 || walls.clearance_at_least(point) <= exact);
        }
        prop_assert!(inexact <= 4, "{inexact} of 200 are off by over a millimetre");
    }

    #[test]
    fn four_positions_at_once_find_the_walls_that_each_does_alone(layout in layout(), points in prop::collection::vec((0.0..SIZE.x, 0.0..SIZE.y), 400)) {
        let drawing = layout.drawing().zone([1.0, 1.0, 2.0, 2.0], 0).exit([13.0, 0.0, 14.0, 9.0], None);
        let run = start(&drawing, &[]);
        let (walls, reach) = (run.simulation().site().open.walls(), 1.0);
        for four in points.as_chunks::<4>().0 {
            let positions = Vec2x4 { x: four.map(|own| own.0).into(), y: four.map(|own| own.1).into() };
            let found = walls.two_nearest(positions, !f32x4::ZERO, f32x4::splat(reach));
            for (lane, position) in four.map(Vec2::from).into_iter().enumerate() {
                let first = Some(walls.nearest(position)).filter(|wall| wall.distance <= reach);
                let alone = [first, first.and_then(|first| walls.second_nearest(position, &first))];
                let of_lane = |own: WallLanes| (own.distance.to_array()[lane], own.normal.lane(lane));
                let expected = alone.map(|wall| wall.map_or(of_lane(WallLanes::NONE), |wall| (wall.distance, wall.normal)));
                prop_assert_eq!(found.map(of_lane), expected);
            }
        }
    }
}

#[test]
fn route_distance_is_the_walk_round_a_wall() {
    let hall = Drawing::open(20.0, 20.0, 0.1)
        .wall([10.0, 0.0, 10.1, 12.0])
        .zone([1.0, 1.0, 2.0, 2.0], 1)
        .exit([14.9, 1.9, 15.1, 2.1], None);
    let run = start(&hall, &["people.radius=0.25"]);
    let router = run.simulation().router();
    // Two legs of √(5² + 10²) = 11.18 m, and half a metre of clearance round the wall's end.
    let distance =
        router.route(Traveller::on_foot(0.25), Goal::Exit(0), vec2(5.0, 2.0)).unwrap().distance;
    assert!((22.4..24.0).contains(&distance), "{distance}");
    assert!(router.direction(0, 0.25, vec2(5.0, 2.0)).angle_to(vec2(4.5, 10.2)).abs() < 0.06);
}

#[test]
fn floors_that_are_drawn_alike_have_routes_of_their_own() {
    let storey = |keys: &str| {
        let floor = Drawing::open(20.0, 10.0, 0.1).zone([1.0, 1.0, 3.0, 3.0], 1);
        floor.stair([17.0, 1.0, 19.0, 2.2], keys)
    };
    let ground = Drawing::open(20.0, 10.0, 0.1).exit([0.0, 3.0, 0.5, 5.0], None);
    let walled = storey("to = 2").wall([10.0, 0.0, 10.2, 8.0]);
    let floors = [ground, storey("to = 0"), storey("to = 1"), walled];
    let mut run = Run::new(&building(&floors, &["preset=measured"])).unwrap();
    let router = run.simulation().router();
    let [first, second, third] = [1, 2, 3].map(|floor| {
        let position = router.geometry().locate(floor, [2.0, 8.0]);
        let route = router.route(Traveller::on_foot(0.15), Goal::Exit(0), position).unwrap();
        let flight = &router.flights()[router.flight_ahead(route.leg).unwrap()];
        assert_eq!((flight.from, flight.to), (floor, floor - 1));
        (router.left_of_leg(route.leg, 0.15, position).unwrap(), route.distance)
    });
    assert!((14.5..15.5).contains(&first.0) && second.0 == first.0, "{first:?} {second:?}");
    assert!(second.1 > first.1 + 2.0 && third.0 > first.0 + 3.0, "{second:?} {third:?}");
    assert_eq!(run.finish().evacuated, 3);
}
