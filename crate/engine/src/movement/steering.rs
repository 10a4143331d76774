//! Turns each person's target into the velocity that they try for.

use glam::Vec2;
use rand::RngExt;

use crate::choice::Chooser;
use crate::crowd::{Crowd, NO_EXIT};
use crate::field::Fields;
use crate::plan::Floor;
use crate::random::{self, Purpose};
use crate::scenario::Scenario;

/// Coming this much nearer to the exit counts as progress, in body radii.
const PROGRESS: f32 = 0.5;
/// Someone who has made no progress for this long starts to jostle, s.
const PATIENCE: f32 = 2.0;
/// How long they keep to each try, s.
const TRY_DURATION: f32 = 1.5;
/// Someone still stuck between two walls after so many tries steps back on one try in three.
const TRIES_BEFORE_YIELDING: u32 = 3;
/// Walls this near on two sides can hold a wedge of people, in body radii.
const WEDGE_REACH: f32 = 3.5;

/// Follows routes, and breaks the standoffs that evenly matched people would hold for ever.
#[derive(Debug, Clone)]
pub struct Steering {
    seed: u64,
    jostle: f32,
    /// The time between two calls, s.
    interval: f32,
}

impl Steering {
    pub fn new(scenario: &Scenario, interval: f64) -> Self {
        Self {
            interval: interval as f32,
            seed: scenario.seed,
            jostle: scenario.movement.jostle as f32,
        }
    }

    /// Sets everyone's heading and desired velocity. Returns the latest time of anyone's progress,
    /// or `None` if nobody knows an open exit.
    pub fn steer(
        &self,
        crowd: &mut Crowd,
        chooser: &Chooser,
        floor: &Floor,
        fields: &Fields,
        time: f32,
    ) -> Option<f32> {
        let mut latest_progress = None;
        for slot in 0..crowd.slots_used() {
            let (mut heading, mut desired) = (Vec2::ZERO, Vec2::ZERO);
            if crowd.is_occupied(slot) && crowd.target[slot] != NO_EXIT {
                if time < crowd.start_time[slot] {
                    crowd.last_progress[slot] = time;
                } else {
                    let guidance =
                        chooser.guidance(crowd, slot, floor, fields, time, self.interval);
                    heading = follow(crowd, fields, slot, guidance, time);
                    desired = (heading + self.jostling(crowd, fields, slot, heading, time))
                        * crowd.free_speed[slot];
                }
                latest_progress =
                    Some(crowd.last_progress[slot].max(latest_progress.unwrap_or_default()));
            }
            (crowd.heading_x[slot], crowd.heading_y[slot]) = heading.into();
            (crowd.desired_x[slot], crowd.desired_y[slot]) = desired.into();
        }
        latest_progress
    }

    fn jostling(
        &self,
        crowd: &Crowd,
        fields: &Fields,
        slot: usize,
        heading: Vec2,
        time: f32,
    ) -> Vec2 {
        let time_to_progress = PROGRESS * crowd.radius[slot] / crowd.free_speed[slot];
        let blocked_for = time - crowd.last_progress[slot] - time_to_progress - PATIENCE;
        let is_walking = crowd.velocity(slot).dot(heading) > 0.5 * crowd.free_speed[slot];
        if blocked_for < 0.0 || is_walking || heading == Vec2::ZERO {
            return Vec2::ZERO;
        }
        let tries = (blocked_for / TRY_DURATION) as u32;
        let try_started = crowd.last_progress[slot] + tries as f32;
        let subject = random::person_at(crowd.id[slot], try_started);
        let mut random = random::stream(self.seed, Purpose::Jostling, subject);
        let sideways = random::in_unit_disc(&mut random);
        let yields = tries >= TRIES_BEFORE_YIELDING
            && random.random_ratio(1, 3)
            && is_between_walls(crowd, fields, slot);
        (if yields { 0.5 * sideways - 1.5 * heading } else { sideways }) * self.jostle
    }
}

fn is_between_walls(crowd: &Crowd, fields: &Fields, slot: usize) -> bool {
    let (position, walls) = (crowd.position(slot), &fields.walls);
    let other = walls.second_nearest(position, &walls.nearest(position));
    other.is_some_and(|wall| wall.distance < WEDGE_REACH * crowd.radius[slot])
}

/// The heading, by `guidance` or else by the shortest way. It also notes any progress.
fn follow(
    crowd: &mut Crowd,
    fields: &Fields,
    slot: usize,
    guidance: Option<Vec2>,
    time: f32,
) -> Vec2 {
    let (position, radius) = (crowd.position(slot), crowd.radius[slot]);
    let route = crowd.exit(slot).map(|exit| fields.route(radius, exit));
    let left =
        route.and_then(|route| route.way_from(position)).map_or(f32::INFINITY, |way| way.distance);
    // A search or a detour may lead away from the exit, so there it is enough to be walking.
    let is_under_way = guidance
        .is_some_and(|heading| crowd.velocity(slot).dot(heading) > 0.5 * crowd.free_speed[slot]);
    if is_under_way || left + PROGRESS * radius < crowd.closest_approach[slot] {
        crowd.closest_approach[slot] = left;
        crowd.last_progress[slot] = time;
    }
    guidance.or_else(|| Some(route?.direction(position))).unwrap_or_default()
}
