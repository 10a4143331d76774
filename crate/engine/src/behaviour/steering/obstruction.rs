//! What people do when the way is blocked: by each other, or by someone who has fallen.

use glam::Vec2;
use rand::RngExt;

use super::{Intention, PROGRESS, Steering};
use crate::agents::Crowd;
use crate::context::Surroundings;
use crate::numbers::Limited;
use crate::random::{self, Purpose};
use crate::routing::Router;

/// Someone who has made no progress for this long starts to jostle, s.
const PATIENCE: f32 = 2.0;
/// How long they keep to each try, s.
const TRY_DURATION: f32 = 1.5;
/// Someone still stuck between two walls after so many tries steps back on one try in three.
const TRIES_BEFORE_YIELDING: u32 = 3;
/// Walls this near on two sides can hold a wedge of people, in body radii.
const WEDGE_REACH: f32 = 3.5;

/// People step round someone who lies this many radii ahead, or nearer.
const SIDESTEP_DISTANCE: f32 = 3.0;

impl Steering {
    #[inline]
    pub(super) fn jostling(
        &self,
        crowd: &Crowd,
        router: &Router,
        slot: usize,
        &Intention { heading, last_progress, .. }: &Intention,
        time: f32,
    ) -> Vec2 {
        let time_to_progress = PROGRESS * crowd.radius[slot] / crowd.attainable_speed(slot);
        let blocked_for = time - last_progress - time_to_progress - PATIENCE;
        let is_walking = crowd.velocity(slot).dot(heading) > 0.5 * crowd.attainable_speed(slot);
        if blocked_for < 0.0 || is_walking || heading == Vec2::ZERO || self.jostle == 0.0 {
            return Vec2::ZERO;
        }
        let tries = (blocked_for / TRY_DURATION) as u32;
        let try_started = last_progress + tries as f32;
        let subject = random::person_at(crowd.id[slot], try_started);
        let mut random = random::stream(self.seed, Purpose::Jostling, subject);
        let sideways = random::in_unit_disc(&mut random);
        let yields = tries >= TRIES_BEFORE_YIELDING
            && random.random_ratio(1, 3)
            && is_between_walls(crowd, router, slot);
        (if yields { 0.5 * sideways - 1.5 * heading } else { sideways }) * self.jostle
    }
}

fn is_between_walls(crowd: &Crowd, router: &Router, slot: usize) -> bool {
    let (position, walls) = (crowd.position(slot), router.walls());
    let other = walls.second_nearest(position, &walls.nearest(position));
    other.is_some_and(|wall| wall.distance < WEDGE_REACH * crowd.radius[slot])
}

/// Turns a heading to pass beside the nearest of the fallen who lies in the way.
pub fn sidestep(crowd: &Crowd, slot: usize, heading: Vec2, around: Surroundings) -> Vec2 {
    let (position, radius) = (crowd.position(slot), crowd.radius[slot]);
    let mut nearest: Option<(f32, f32)> = None;
    around.neighbours.for_each_around(crowd, slot, |other| {
        if !crowd.is_incapacitated(other) {
            return;
        }
        let to = crowd.position(other) - position;
        let (ahead, aside) = (to.dot(heading), to.dot(heading.perp()));
        let room = 1.5 * radius + crowd.radius[other];
        if (0.0..nearest.map_or(SIDESTEP_DISTANCE * radius, |own| own.0)).contains(&ahead)
            && aside.abs() < room
            && !around.context.geometry.wall_between(position, crowd.position(other))
        {
            nearest = Some((ahead, aside - room.copysign(aside)));
        }
    });
    nearest.map_or(heading, |(ahead, aside)| {
        (heading * ahead.at_least(crowd.radius[slot]) + heading.perp() * aside)
            .normalize_or(heading)
    })
}
