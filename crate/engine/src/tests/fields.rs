//! The fields against brute force.

use glam::{Vec2, vec2};
use proptest::prelude::*;

use super::drawing::{Drawing, start};
use super::generated::{SIZE, layout, seeded};
use super::invariants::wall_distance;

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
    let distance = router
        .route(
            crate::routing::Traveller::on_foot(0.25),
            crate::routing::Goal::Exit(0),
            vec2(5.0, 2.0),
        )
        .unwrap()
        .distance;
    assert!((22.4..24.0).contains(&distance), "{distance}");
    assert!(router.direction(0, 0.25, vec2(5.0, 2.0)).angle_to(vec2(4.5, 10.2)).abs() < 0.06);
}
