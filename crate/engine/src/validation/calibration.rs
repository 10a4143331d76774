//! What the anticipation model's constants are fitted to. The other measured points are left out.

use super::Bench;
use super::crowds::{BOTTLENECKS, ONE_WAY, TWO_WAY, door_flow, in_corridor};
use crate::error::Result;

/// The keys that are fitted.
pub const KEYS: [&str; 5] = [
    "movement.anticipation.time_gap",
    "movement.anticipation.half_speed_density",
    "movement.anticipation.least_pace",
    "movement.anticipation.wall_crowding",
    "movement.anticipation.oncoming",
];

/// How far off each fitted point is, in units of its tolerance: doors of 0.8 and 2 m, one way at
/// 1.14 and 2.46 people a square metre, and two ways at 1.61.
pub fn misfits(bench: &Bench) -> Result<Vec<f64>> {
    let doors = [BOTTLENECKS[0], BOTTLENECKS[3]]
        .map(|[width, flow]| Ok((door_flow(bench, width)? / flow - 1.0) / 0.1));
    let corridors = [
        ("test-one-way", ONE_WAY[2], 0.12),
        ("test-one-way", ONE_WAY[5], 0.12),
        ("test-two-way", TWO_WAY[2], 0.15),
    ];
    let speeds = corridors.map(|(example, [density, speed], tolerance)| {
        Ok((in_corridor(bench, example, density)?[1] - speed) / tolerance)
    });
    doors.into_iter().chain(speeds).collect()
}
