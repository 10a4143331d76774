//! The plans of the validation tests. Zones have the indices from 2, and exits those after them.

use muster::internal::{Vec2, direction_at, vec2};

use super::{Drawing, FLOOR, WALL, every};

/// Left, top, right and bottom, and an index.
pub(super) type Area = ([f32; 4], u16);

pub fn all() -> Vec<(&'static str, Drawing)> {
    let long_hall = |length: f32| {
        plan(
            [length + 2.0, 22.0],
            [1, 1],
            &[
                ([1.0, 1.0, length + 1.0, 21.0], FLOOR),
                ([1.0, 1.0, 7.0, 21.0], 2),
                ([length, 1.0, length + 1.0, 21.0], 3),
            ],
        )
    };
    let corner = [
        ([1.0, 1.0, 55.0, 21.0], FLOOR),
        ([35.0, 21.0, 55.0, 32.0], FLOOR),
        ([1.0, 1.0, 7.0, 21.0], 2),
        ([35.0, 31.0, 55.0, 32.0], 3),
    ];
    let four_exits = [[5.0, 0.2], [26.0, 0.2], [5.0, 21.0], [26.0, 21.0]]
        .into_iter()
        .zip(3..)
        .flat_map(|([x, y], exit)| door_in_wall(x, y, exit));
    let two_exits =
        [22.0, 28.0].into_iter().zip(3..).flat_map(|(x, exit)| door_in_wall(x, 0.2, exit));
    let both_ways = [
        ([1.0, 1.0, 11.3, 11.0], FLOOR),
        ([11.3, 5.5, 11.6, 6.5], FLOOR),
        ([11.6, 1.0, 22.0, 11.0], FLOOR),
        ([2.0, 1.0, 10.0, 11.0], 2),
        ([13.0, 1.0, 21.0, 11.0], 3),
        ([21.6, 1.0, 22.0, 11.0], 4),
        ([1.0, 1.0, 1.4, 11.0], 5),
    ];
    let two_routes = [
        ([1.0, 1.0, 17.0, 21.0], FLOOR),
        ([1.0, 6.0, 17.0, 21.0], 2),
        ([17.0, 15.5, 23.0, 16.5], FLOOR),
        ([17.0, 4.0, 23.0, 8.0], FLOOR),
        ([23.0, 1.0, 36.0, 21.0], FLOOR),
        ([35.0, 13.0, 36.0, 21.0], 3),
    ];
    let room_with = |exit: &[Area]| {
        plan([16.0, 12.0], [1, 1], &[&[([1.0, 1.0, 11.0, 11.0], 2)], exit].concat())
    };
    vec![
        ("test-door-08", bottleneck(0.8, 0.0, 0.05)),
        ("test-door-10", bottleneck(1.0, 0.0, 0.05)),
        ("test-door-12", bottleneck(1.2, 0.0, 0.05)),
        ("test-door-20", bottleneck(2.0, 0.0, 0.05)),
        ("test-door-turned-30", bottleneck(1.0, 30.0, 0.05)),
        ("test-door-turned-45", bottleneck(1.0, 45.0, 0.05)),
        ("test-door-coarse", bottleneck(1.0, 0.0, 0.1)),
        ("test-door-both-ways", plan([23.0, 12.0], [2, 2], &both_ways)),
        ("test-two-routes", plan([37.0, 22.0], [1, 1], &two_routes)),
        (
            "test-exit-beyond",
            room_with(&[
                ([11.0, 5.5, 11.3, 6.5], FLOOR),
                ([11.3, 1.0, 14.0, 11.0], FLOOR),
                ([14.0, 1.0, 15.0, 11.0], 3),
            ]),
        ),
        ("test-exit-in-wall", room_with(&[([11.0, 5.5, 11.3, 6.5], 3)])),
        ("test-exit-along-wall", room_with(&[([10.9, 5.5, 11.0, 6.5], 3)])),
        ("test-one-way", filled_corridor(90.0, 1.8, 1)),
        ("test-two-way", filled_corridor(110.0, 3.6, 2)),
        ("test-rimea-4", filled_corridor(200.0, 10.0, 1)),
        (
            "test-imo-1",
            plan(
                [44.0, 4.0],
                [1, 1],
                &[
                    ([1.0, 1.0, 43.0, 3.0], FLOOR),
                    ([1.9, 1.9, 2.1, 2.1], 2),
                    ([42.0, 1.0, 43.0, 3.0], 3),
                ],
            ),
        ),
        (
            "test-stair-start",
            plan(
                [8.0, 4.0],
                [2, 0],
                &[
                    ([1.0, 1.0, 7.0, 3.0], FLOOR),
                    ([1.5, 1.5, 2.5, 2.5], 2),
                    ([5.0, 1.0, 7.0, 3.0], 3),
                ],
            ),
        ),
        (
            "test-stair-end",
            plan(
                [12.0, 4.0],
                [0, 1],
                &[([5.0, 1.0, 11.0, 3.0], FLOOR), ([10.0, 1.0, 11.0, 3.0], 2)],
            ),
        ),
        (
            "test-imo-4",
            plan(
                [11.0, 7.0],
                [1, 1],
                &[
                    ([1.0, 1.0, 9.0, 6.0], 2),
                    ([9.0, 3.0, 9.4, 4.0], FLOOR),
                    ([9.4, 3.0, 10.0, 4.0], 3),
                ],
            ),
        ),
        (
            "test-imo-6",
            plan(
                [14.0, 14.0],
                [1, 1],
                &[
                    ([1.0, 11.0, 13.0, 13.0], FLOOR),
                    ([11.0, 1.0, 13.0, 11.0], FLOOR),
                    ([1.0, 11.0, 5.0, 13.0], 2),
                    ([11.0, 0.4, 13.0, 1.0], 3),
                ],
            ),
        ),
        (
            "test-imo-7",
            plan(
                [42.0, 62.0],
                [1, 1],
                &[
                    ([1.0, 1.0, 41.0, 61.0], FLOOR),
                    ([1.0, 1.0, 6.0, 61.0], 2),
                    ([40.0, 1.0, 41.0, 61.0], 3),
                ],
            ),
        ),
        (
            "test-imo-8",
            plan(
                [32.0, 12.0],
                [2, 2],
                &[
                    ([1.0, 1.0, 11.0, 11.0], FLOOR),
                    ([11.0, 5.0, 21.0, 7.0], FLOOR),
                    ([21.0, 1.0, 31.0, 11.0], FLOOR),
                    ([1.5, 1.0, 5.0, 11.0], 2),
                    ([27.0, 1.0, 30.5, 11.0], 3),
                    ([24.0, 1.0, 24.5, 11.0], 4),
                    ([7.5, 1.0, 8.0, 11.0], 5),
                ],
            ),
        ),
        ("test-rimea-8", offices()),
        (
            "test-imo-9",
            plan(
                [32.0, 22.0],
                [1, 4],
                &four_exits.chain([([1.0, 1.0, 31.0, 21.0], 2)]).collect::<Vec<_>>(),
            ),
        ),
        ("test-imo-10", cabins()),
        (
            "test-imo-11",
            plan(
                [24.0, 10.0],
                [2, 0],
                &[
                    ([1.0, 1.0, 6.0, 9.0], 2),
                    ([6.0, 4.0, 20.0, 6.0], FLOOR),
                    ([18.0, 4.0, 20.0, 6.0], 3),
                ],
            ),
        ),
        (
            "test-rimea-11",
            plan(
                [32.0, 22.0],
                [1, 2],
                &two_exits
                    .chain([([1.0, 1.0, 31.0, 21.0], FLOOR), ([1.0, 1.0, 16.0, 21.0], 2)])
                    .collect::<Vec<_>>(),
            ),
        ),
        (
            "test-rimea-12",
            plan(
                [28.0, 12.0],
                [1, 1],
                &[
                    ([1.0, 1.0, 11.0, 11.0], FLOOR),
                    ([1.0, 1.0, 6.0, 11.0], 2),
                    ([11.0, 5.5, 26.4, 6.5], FLOOR),
                    ([16.0, 1.0, 26.0, 11.0], FLOOR),
                    ([26.4, 5.5, 27.0, 6.5], 3),
                ],
            ),
        ),
        (
            "test-rimea-14",
            plan(
                [26.0, 32.0],
                [3, 1],
                &[
                    ([1.0, 1.0, 25.0, 31.0], FLOOR),
                    ([8.0, 4.0, 18.0, 31.0], WALL),
                    ([1.0, 24.0, 5.0, 31.0], 2),
                    ([6.0, 27.0, 8.0, 29.0], 3),
                    ([18.0, 27.0, 20.0, 29.0], 4),
                    ([24.0, 26.0, 25.0, 30.0], 5),
                ],
            ),
        ),
        ("test-rimea-14-upper", plan([26.0, 7.0], [0, 0], &[([6.0, 2.0, 20.0, 6.0], FLOOR)])),
        ("test-rimea-15-short", long_hall(45.0)),
        ("test-rimea-15-long", long_hall(76.4)),
        ("test-rimea-15-corner", plan([56.0, 33.0], [1, 1], &corner)),
    ]
}

pub(super) fn plan([width, height]: [f32; 2], [zones, exits]: [u8; 2], areas: &[Area]) -> Drawing {
    let mut drawing = Drawing::new(width, height, zones, exits);
    areas.iter().for_each(|&(area, index)| drawing.rectangle(area, index));
    drawing
}

/// A door 1 m wide, through the 0.8 m of wall that starts at `y`, with the exit in its outer half.
fn door_in_wall(x: f32, y: f32, exit: u16) -> [Area; 2] {
    let outer = if y < 1.0 { y } else { y + 0.4 };
    [([x, y, x + 1.0, y + 0.8], FLOOR), ([x, outer, x + 1.0, outer + 0.4], exit)]
}

/// A room of 10 by 10 m with a passage 1 m long, and open floor behind it.
fn bottleneck(width: f32, degrees: f32, pixel: f32) -> Drawing {
    let size = if degrees == 0.0 { vec2(16.0, 12.0) } else { Vec2::splat(20.0) };
    let mut drawing = Drawing::at_scale(pixel, size.x, size.y, 1, 1);
    drawing.shade(|point, _| {
        let point = direction_at(degrees.to_radians()).rotate(point - size / 2.0) + vec2(7.0, 0.0);
        let (half_width, index) = match point.x {
            0.0..10.0 => (5.0, 2),
            10.0..11.0 => (width / 2.0, FLOOR),
            11.0..13.5 => (3.0, FLOOR),
            13.5..14.5 => (3.0, 3),
            _ => return None,
        };
        (point.y.abs() < half_width).then_some(index)
    });
    drawing
}

/// With two streams, their zones take turns pixel by pixel, so that they start mixed.
fn filled_corridor(length: f32, width: f32, streams: u8) -> Drawing {
    let east = 2 + u16::from(streams);
    let mut drawing = plan(
        [length + 4.0, width + 2.0],
        [streams; 2],
        &[([length + 2.0, 1.0, length + 3.0, width + 1.0], east)],
    );
    drawing.rectangle([1.0, 1.0, 2.0, width + 1.0], if streams == 2 { east + 1 } else { FLOOR });
    for (column, x) in (0..).zip(every(2.0, 0.1, (length * 10.0) as u16)) {
        drawing.rectangle([x, 1.0, x + 0.1, width + 1.0], 2 + column % u16::from(streams));
    }
    drawing
}

/// Twelve cabins of 3 by 5 m. Those of zone 2 belong to the main exit, and those of zone 3 to the other.
fn cabins() -> Drawing {
    let mut drawing = plan(
        [23.0, 14.0],
        [2, 2],
        &[
            ([1.0, 6.4, 21.6, 7.6], FLOOR),
            ([21.6, 6.4, 22.2, 7.6], 5),
            ([10.6, 1.0, 11.8, 6.4], FLOOR),
            ([10.6, 0.4, 11.8, 1.0], 4),
        ],
    );
    drawing.mirrored = true;
    for (cabin, x) in (1..).zip([1.0, 4.2, 7.4, 12.0, 15.2, 18.4]) {
        drawing.rectangle([x, 1.2, x + 3.0, 6.2], if cabin <= 4 { 2 } else { 3 });
        drawing.rectangle([x + 1.0, 6.2, x + 1.9, 6.4], FLOOR);
    }
    drawing
}

/// One storey of 36 rooms of 2 by 3 m on two corridors, with a stair or an exit at the index 3.
fn offices() -> Drawing {
    let mut drawing = plan(
        [27.0, 17.0],
        [2, 0],
        &[
            ([21.0, 4.2, 23.0, 12.8], FLOOR),
            ([23.0, 7.5, 26.0, 9.5], FLOOR),
            ([24.0, 7.5, 26.0, 9.5], 3),
        ],
    );
    drawing.mirrored = true;
    drawing.rectangle([1.0, 4.2, 21.0, 5.2], FLOOR);
    for x in every(1.0, 2.2, 9) {
        drawing.rectangle([x + 0.5, 4.0, x + 1.5, 5.4], FLOOR);
        for y in [1.0, 5.4] {
            drawing.rectangle([x, y, x + 2.0, y + 3.0], 2);
        }
    }
    drawing
}
