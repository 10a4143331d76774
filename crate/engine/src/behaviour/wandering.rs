//! How someone who knows no exit looks for one: in straight legs, towards where the view is long.

use glam::Vec2;
use rand::RngExt;

use crate::agents::Crowd;
use crate::geometry::Geometry;
use crate::geometry::WallField;
use crate::random::{self, Random};

/// The mean duration of a leg, and of one on which the person is blocked, s.
const LEG: f32 = 5.0;
const BLOCKED_LEG: f32 = 1.0;
/// A wall this many radii ahead ends a leg.
const TURNING_DISTANCE: f32 = 2.5;
const GLANCES: usize = 12;
/// A longer view is no more inviting, m.
const LONGEST_VIEW: f32 = 15.0;

/// `elapsed` is the time since the last call for this person, s.
pub fn heading(
    crowd: &Crowd,
    slot: usize,
    geometry: &Geometry,
    walls: &WallField,
    elapsed: f32,
    mut random: Random,
) -> Vec2 {
    let (position, heading) = (crowd.position(slot), crowd.heading(slot));
    let room = TURNING_DISTANCE * crowd.radius[slot];
    let is_blocked = crowd.velocity(slot).dot(heading) < 0.2 * crowd.free_speed[slot];
    let goes_on = heading != Vec2::ZERO
        && random.random::<f32>() > elapsed / if is_blocked { BLOCKED_LEG } else { LEG }
        && walls.sight_distance(geometry, position, heading, room) >= room;
    if goes_on {
        return heading;
    }
    let glance = |_| {
        let direction = random::in_unit_disc(&mut random).normalize_or(Vec2::X);
        // Turning back counts for less, or people would pace the longest line of one room.
        let appeal = (1.3 + direction.dot(heading)) * (0.3 + random.random::<f32>());
        (
            appeal
                * walls.sight_distance(
                    geometry,
                    position,
                    direction,
                    LONGEST_VIEW * geometry.grid.unit,
                ),
            direction,
        )
    };
    (0..GLANCES)
        .map(glance)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map_or(heading, |(_, direction)| direction)
}
