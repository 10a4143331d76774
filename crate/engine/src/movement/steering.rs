//! Turns each person's target into the velocity that they try for.

use glam::Vec2;
use rand::RngExt;

use super::Surroundings;
use crate::choice::{Chooser, Setting};
use crate::crowd::{Company, Crowd, NO_EXIT, Neighbours};
use crate::field::Fields;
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

/// Someone who wanders swings from one direction to the next in this time, s.
const SWING: f32 = 2.5;
/// Whoever is further ahead of their group than this, m, slows down, to this share of their speed.
const GROUP_SPREAD: f32 = 2.0;
const DAWDLING: f32 = 0.4;
/// At a danger's edge, the wish to get away is this many times that to go on.
const FLIGHT: f32 = 2.0;
/// The weight that a swarm's lost give to their neighbours' direction.
const FOLLOWING: f32 = 0.8;
/// People step round someone who lies this many radii ahead, or nearer.
const SIDESTEP_DISTANCE: f32 = 3.0;

/// Follows routes, flees, herds, and breaks the standoffs that evenly matched people would hold
/// for ever.
#[derive(Debug, Clone)]
pub struct Steering {
    seed: u64,
    jostle: f32,
    /// For each kind of person, rad.
    wander: Vec<f32>,
    /// The time between two calls, s.
    interval: f32,
    /// A swarm has its own flight.
    flees: bool,
    /// The weight of the neighbours' direction for someone who is lost, and in full panic.
    following: f32,
    herding: f32,
    haste: f32,
    /// For each zone, the share of their speed that people keep in it. Empty if none slows them.
    paces: Vec<f32>,
    /// For each group, the longest way that one of them has left, m.
    rears: Vec<f32>,
}

impl Steering {
    pub fn new(scenario: &Scenario, interval: f32, groups: usize) -> Self {
        let any_slows = scenario.spawns.iter().any(|spawn| spawn.pace < 1.0);
        Self {
            paces: scenario
                .spawns
                .iter()
                .filter(|_| any_slows)
                .map(|spawn| spawn.pace as f32)
                .collect(),
            rears: vec![0.0; groups],
            seed: scenario.seed,
            jostle: if scenario.movement.model.has_own_step() {
                0.0
            } else {
                scenario.movement.jostle as f32
            },
            wander: scenario.kinds().iter().map(|kind| kind.wander).collect(),
            interval,
            flees: scenario.has_flight() && scenario.swarm().is_none(),
            following: scenario.swarm().filter(|swarm| swarm.swarming).map_or(0.0, |_| FOLLOWING),
            herding: scenario.contagion.herding as f32,
            haste: scenario.contagion.haste as f32,
        }
    }

    /// Sets everyone's heading and desired velocity. Returns the latest time of anyone's progress,
    /// or `None` if nobody knows an open exit.
    pub fn steer(
        &mut self,
        crowd: &mut Crowd,
        chooser: &Chooser,
        around: Surroundings,
        company: Option<&Company>,
    ) -> Option<f32> {
        let (setting, mut latest_progress) = (around.setting, None);
        let Setting { fields, time, .. } = setting;
        self.find_rears(crowd);
        for slot in 0..crowd.slots_used() {
            let (mut heading, mut wish) = (Vec2::ZERO, Vec2::ZERO);
            if !crowd.is_occupied(slot) || crowd.has_fallen(slot) {
                continue;
            }
            let threat = setting.dangers.threat(crowd.position(slot), time);
            if threat.is_some() {
                crowd.start_time[slot] = crowd.start_time[slot].min(time);
            }
            if crowd.target[slot] != NO_EXIT {
                if time < crowd.start_time[slot] {
                    crowd.last_progress[slot] = time;
                } else {
                    let guidance = chooser.guidance(crowd, slot, setting, self.interval);
                    heading = follow(crowd, fields, slot, guidance, time);
                    if let Some(company) = company {
                        heading = self.herd(crowd, slot, heading, company, setting);
                    }
                    if crowd.fallen() > 0 {
                        heading = sidestep(crowd, slot, heading, around.neighbours);
                    }
                    wish = self.stray(crowd, slot, heading, time)
                        + self.jostling(crowd, fields, slot, heading, time);
                }
                latest_progress =
                    Some(crowd.last_progress[slot].max(latest_progress.unwrap_or_default()));
            }
            if let Some(threat) = threat.filter(|_| self.flees) {
                wish = (wish + threat.away * (FLIGHT * threat.closeness)).clamp_length_max(1.0);
            }
            let speed = crowd.free_speed[slot]
                * (1.0 + self.haste * crowd.panic_of(slot))
                * self.pace(crowd, slot, setting);
            (crowd.heading_x[slot], crowd.heading_y[slot]) = heading.into();
            (crowd.desired_x[slot], crowd.desired_y[slot]) = (wish * speed).into();
        }
        latest_progress
    }

    fn find_rears(&mut self, crowd: &Crowd) {
        self.rears.fill(0.0);
        if self.rears.is_empty() {
            return;
        }
        for slot in crowd.standing().filter(|&slot| crowd.closest_approach[slot].is_finite()) {
            crowd.group_of(slot).into_iter().for_each(|group| {
                self.rears[group] = self.rears[group].max(crowd.closest_approach[slot])
            });
        }
    }

    /// The share of their speed that the ground and their group leave a person.
    #[inline]
    fn pace(&self, crowd: &Crowd, slot: usize, setting: Setting) -> f32 {
        let zone = (!self.paces.is_empty())
            .then(|| setting.floor.role_at(crowd.position(slot)).as_spawn())
            .flatten();
        let lead = crowd
            .group_of(slot)
            .map_or(0.0, |group| self.rears[group] - crowd.closest_approach[slot]);
        zone.map_or(1.0, |zone| self.paces[zone])
            * (2.0 - lead.max(GROUP_SPREAD) / GROUP_SPREAD).max(DAWDLING)
    }

    /// Blends in the neighbours' mean velocity, as Helbing, Farkas and Vicsek (2000) do. The lost
    /// follow only those who have an exit, or they would follow each other in circles.
    fn herd(
        &self,
        crowd: &Crowd,
        slot: usize,
        heading: Vec2,
        company: &Company,
        setting: Setting,
    ) -> Vec2 {
        let weight = (self.herding * crowd.panic_of(slot)).max(if crowd.is_lost(slot) {
            self.following
        } else {
            0.0
        });
        if weight < 0.01 {
            return heading;
        }
        let others =
            company.of(crowd, slot, setting.floor, &setting.fields.walls).map(|(other, _)| other);
        let leaders = others.filter(|&other| crowd.exit(other).is_some());
        let (sum, count) = leaders.fold((Vec2::ZERO, 0.0_f32), |(sum, count), other| {
            (sum + crowd.velocity(other) / crowd.free_speed[other], count + 1.0)
        });
        (heading * (1.0 - weight) + (sum / count.max(1.0)).clamp_length_max(1.0) * weight)
            .normalize_or(heading)
    }

    fn stray(&self, crowd: &Crowd, slot: usize, heading: Vec2, time: f32) -> Vec2 {
        let most = self.wander[crowd.kind_of(slot)];
        if most == 0.0 {
            return heading;
        }
        let swings = (time - crowd.start_time[slot]) / SWING;
        let [from, to] = [0.0, 1.0].map(|later| {
            let subject = random::person_at(crowd.id[slot], swings.floor() + later);
            random::stream(self.seed, Purpose::Straying, subject).random_range(-most..most)
        });
        Vec2::from_angle(from + (to - from) * swings.fract()).rotate(heading)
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
        if blocked_for < 0.0 || is_walking || heading == Vec2::ZERO || self.jostle == 0.0 {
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
    let route = crowd.exit(slot).map(|_| fields.route(radius, crowd.leg[slot] as usize));
    let left = crowd.way(slot, fields).map_or(f32::INFINITY, |way| way.distance);
    // A search or a detour may lead away from the exit, so there it is enough to be walking.
    let is_under_way = guidance
        .is_some_and(|heading| crowd.velocity(slot).dot(heading) > 0.5 * crowd.free_speed[slot]);
    if is_under_way || left + PROGRESS * radius < crowd.closest_approach[slot] {
        crowd.closest_approach[slot] = left;
        crowd.last_progress[slot] = time;
    }
    guidance.or_else(|| Some(route?.direction(position))).unwrap_or_default()
}

/// Turns a heading to pass beside the nearest of the fallen who lies in the way.
fn sidestep(crowd: &Crowd, slot: usize, heading: Vec2, neighbours: &Neighbours) -> Vec2 {
    let in_the_way =
        neighbours.of(slot).filter(|&other| crowd.has_fallen(other)).filter_map(|other| {
            let to = crowd.position(other) - crowd.position(slot);
            let (ahead, aside, room) = (
                to.dot(heading),
                to.dot(heading.perp()),
                1.5 * crowd.radius[slot] + crowd.radius[other],
            );
            ((0.0..SIDESTEP_DISTANCE * crowd.radius[slot]).contains(&ahead) && aside.abs() < room)
                .then_some((ahead, aside - room.copysign(aside)))
        });
    let nearest = in_the_way.min_by(|a, b| a.0.total_cmp(&b.0));
    nearest.map_or(heading, |(ahead, aside)| {
        (heading * ahead.max(crowd.radius[slot]) + heading.perp() * aside).normalize_or(heading)
    })
}
