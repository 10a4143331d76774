//! The tactical level: turns each person's goal into the velocity that they try for.

mod obstruction;

use std::ops::Range;

use glam::Vec2;
use obstruction::sidestep;
use rand::RngExt;

use super::congestion::IN_HAZARD;
use super::wandering;
use crate::agents::{Crowd, CrowdPart, HOLDING_COURSE, Pass, Slope, StairPace, VisibleNeighbours};
use crate::clock::Clock;
use crate::context::{StepContext, Surroundings};
use crate::cores::{Flag, PART};
use crate::numbers::{Limited, direction_at};
use crate::random::{self, Purpose};
use crate::routing::{Goal, Router};
use crate::scenario::Scenario;

/// Coming this much nearer to the exit counts as progress, in body radii.
const PROGRESS: f32 = 0.5;
/// A jam that has locked still creeps and churns. So a run goes on only while someone gains this
/// many body radii, or what they walk alone in this share of the stall time.
const MILESTONES_APART: f32 = 6.0;
const SHARE_OF_STALL_TIME: f32 = 0.1;
/// People wait this far before a lift, and in the calibrated model before an exit that is yet to
/// open, m.
const WAITING_DISTANCE: f32 = 1.0;
/// Someone who wanders swings from one direction to the next in this time, s.
const SWING: f32 = 2.5;
/// Whoever is further ahead of their group than this, m, slows down, to this share of their speed.
const GROUP_SPREAD: f32 = 2.0;
const DAWDLING: f32 = 0.4;
/// At a hazard's edge, the direction away from it has this many times the weight of the route's.
const HAZARD_AVOIDANCE: f32 = 2.0;
/// The weight that a swarm's lost give to their neighbours' direction.
const FOLLOWING: f32 = 0.8;
/// The routes of a larger crowd do not stay in the processor's cache.
const LARGE_CROWD: usize = 8192;
/// In the calibrated model, people keep their heading for this share of the distance to the nearest wall
/// or to the end of their route, and at least and at most so far, m.
const LEEWAY_SHARE: f32 = 0.3;
const LEEWAY: [f32; 2] = [0.07, 0.35];

/// What one person makes of their route, until they look again. The crowd has a column for each.
#[derive(Debug, Clone)]
struct Intention {
    slot: usize,
    heading: Vec2,
    desired: Vec2,
    start_time: f32,
    closest_approach: f32,
    last_progress: f32,
    milestone: f32,
    leeway: f32,
    steered_by: u32,
    /// Whether the person is waiting to start, under way, or has passed a milestone.
    keeps_run_going: bool,
}

/// Follows routes, flees, herds, and breaks the standoffs that evenly matched people would hold
/// for ever.
#[derive(Debug, Clone)]
pub struct Steering {
    seed: u64,
    jostle: f32,
    /// The scenario's `stall_time`, s.
    stall_time: f32,
    /// For each profile, the most that people stray from their route, rad.
    wander: Vec<f32>,
    /// The time between two calls, s.
    interval: f32,
    /// Sleepers are skipped only if every step steers, or someone might never be found awake.
    skips_sleepers: bool,
    /// Whether routes go round hazards.
    avoids_hazards: bool,
    /// Whether people also back away from a hazard. A swarm does that by a force of its own.
    flees: bool,
    /// The weight of the neighbours' direction for someone who is lost, and in full panic.
    following: f32,
    herding: f32,
    haste: f32,
    /// For each zone, the share of their speed that people keep in it. Empty if none slows them.
    paces: Vec<f32>,
    stair_paces: Vec<StairPace>,
    slope: Option<Slope>,
    /// Whether people stop before an exit that is yet to open.
    waits_before_exits: bool,
    /// For each group, the longest way that one of them has left, m.
    rears: Vec<f32>,
    pass: Pass<Vec<Intention>>,
}

impl Steering {
    /// `groups` is the number of groups in the population.
    pub fn new(scenario: &Scenario, clock: Clock, groups: usize) -> Self {
        let any_slows = scenario.spawns.iter().any(|spawn| spawn.pace < 1.0);
        Self {
            paces: if any_slows {
                scenario.spawns.iter().map(|spawn| spawn.pace as f32).collect()
            } else {
                Vec::new()
            },
            waits_before_exits: scenario.is_calibrated(),
            slope: Slope::of(scenario),
            stair_paces: StairPace::all(scenario),
            rears: vec![0.0; groups],
            pass: Pass::new(Vec::with_capacity(PART)),
            seed: scenario.seed,
            stall_time: scenario.stall_time as f32,
            jostle: if scenario.movement.model.jostles() {
                scenario.movement.jostle as f32
            } else {
                0.0
            },
            wander: scenario.resolved_profiles().iter().map(|profile| profile.wander).collect(),
            interval: clock.decision_interval(),
            skips_sleepers: clock.steps_per_decision == 1,
            avoids_hazards: scenario.avoids_hazards(),
            flees: scenario.avoids_hazards() && scenario.swarm().is_none(),
            following: if scenario.swarm().is_some_and(|swarm| swarm.swarming) {
                FOLLOWING
            } else {
                0.0
            },
            herding: scenario.contagion.herding as f32,
            haste: scenario.contagion.haste as f32,
        }
    }

    /// Sets everyone's heading and desired velocity. Returns whether anyone is getting anywhere, or
    /// `None` if nobody has a goal.
    pub fn steer(
        &mut self,
        crowd: &mut Crowd,
        around: Surroundings,
        visible: Option<&VisibleNeighbours>,
    ) -> Option<bool> {
        self.find_rears(crowd);
        self.slope.iter_mut().for_each(|slope| slope.set_time(around.context.time));
        let (mut anyone_has_a_goal, mut anyone_advances) = (Flag::default(), Flag::default());
        let mut pass = std::mem::take(&mut self.pass);
        let find = |crowd: &Crowd, slots: Range<usize>, found: &mut Vec<Intention>| {
            found.clear();
            self.prefetch_routes(crowd, slots.clone(), around.context.router);
            for slot in slots.clone().filter(|&slot| self.steers(crowd, slot)) {
                found.push(self.intention(crowd, slot, around, visible));
            }
            let has_goal = |&slot: &usize| crowd.has_goal(slot) && crowd.is_occupied(slot);
            let is_yet_to_start = |slot: usize| {
                around.context.time < crowd.start_time[slot]
                    && crowd.is_dormant(slot)
                    && has_goal(&slot)
            };
            anyone_has_a_goal.raise_if(slots.clone().any(|slot| has_goal(&slot)));
            anyone_advances.raise_if(
                found.iter().any(|own| own.keeps_run_going) || slots.clone().any(is_yet_to_start),
            );
        };
        pass.run(crowd, around.cores, find, |part, found| {
            found.iter().for_each(|own| own.store(part))
        });
        self.pass = pass;
        anyone_has_a_goal.take().then_some(anyone_advances.take())
    }

    #[inline]
    fn steers(&self, crowd: &Crowd, slot: usize) -> bool {
        let is_skipped = crowd.is_sleeping(slot)
            && (crowd.is_dormant(slot) || (self.skips_sleepers && !crowd.is_searching(slot)));
        !is_skipped && crowd.is_standing(slot)
    }

    /// Brings some people's routes into the processor's cache, if the crowd is too large to keep them there.
    fn prefetch_routes(&self, crowd: &Crowd, slots: Range<usize>, router: &Router) {
        if crowd.slots_used() <= LARGE_CROWD {
            return;
        }
        for slot in slots.filter(|&slot| self.steers(crowd, slot)) {
            if crowd.follows_legs(slot) && !keeps_heading(crowd, slot) {
                router.prefetch(crowd.leg[slot] as usize, crowd.radius[slot], crowd.position(slot));
            }
        }
    }

    #[inline]
    fn intention(
        &self,
        crowd: &Crowd,
        slot: usize,
        around: Surroundings,
        visible: Option<&VisibleNeighbours>,
    ) -> Intention {
        let context @ StepContext { router, time, .. } = around.context;
        let threat = context.threat(crowd.position(slot));
        let mut own = Intention {
            slot,
            leeway: 0.0,
            steered_by: crowd.route_tag(slot),
            heading: Vec2::ZERO,
            desired: Vec2::ZERO,
            // Noticing a hazard ends the pre-movement time.
            start_time: crowd.start_time[slot].at_most(threat.map_or(f32::INFINITY, |_| time)),
            closest_approach: crowd.closest_approach[slot],
            last_progress: crowd.last_progress[slot],
            milestone: crowd.milestone[slot].at_least(crowd.closest_approach[slot]),
            keeps_run_going: false,
        };
        let mut desired_direction = Vec2::ZERO;
        if crowd.has_goal(slot) && time < own.start_time {
            (own.last_progress, own.keeps_run_going) = (time, true);
        } else if crowd.has_goal(slot) {
            // The dormant are not steered, and may have been woken before their time.
            if !crowd.sleep.is_empty() {
                own.last_progress = own.last_progress.at_least(own.start_time);
            }
            if keeps_heading(crowd, slot) {
                (own.heading, own.leeway) = (crowd.heading(slot), crowd.leeway[slot]);
                own.note_milestone(crowd, slot, self.stall_time, self.interval);
            } else {
                self.read_route(&mut own, crowd, threat.is_some(), around, visible);
            }
            if !self.waits_for_opening(crowd, slot, around) && !waits_for_lift(crowd, slot, router)
            {
                desired_direction = self.stray(crowd, slot, &own, time)
                    + self.jostling(crowd, router, slot, &own, time);
            }
        }
        if self.flees
            && let Some(threat) = threat
        {
            desired_direction = (desired_direction
                + threat.away * (HAZARD_AVOIDANCE * threat.closeness))
                .clamp_length_max(1.0);
        }
        let speed = self.speed_alone(crowd, slot, own.heading, context)
            * (1.0 + self.haste * crowd.panic_of(slot))
            * self.speed_factor(crowd, slot, own.closest_approach, context);
        Intention { desired: desired_direction * speed, ..own }
    }

    /// Sets someone's heading, and notes their progress.
    #[inline]
    fn read_route(
        &self,
        own: &mut Intention,
        crowd: &Crowd,
        is_threatened: bool,
        around: Surroundings,
        visible: Option<&VisibleNeighbours>,
    ) {
        let (slot, context @ StepContext { router, time, .. }) = (own.slot, around.context);
        let guidance = self.guidance(crowd, slot, context);
        // Jostling at the edge of a hazard that bars the way is no progress.
        if !(is_threatened && self.avoids_hazards && is_barred_by_hazard(crowd, slot, router)) {
            own.note_progress(crowd, router, slot, guidance, time);
            own.note_milestone(crowd, slot, self.stall_time, self.interval);
        }
        own.heading = guidance.or_else(|| route_direction(crowd, router, slot)).unwrap_or_default();
        if let Some(visible) = visible {
            own.heading = self.herd(crowd, slot, own.heading, visible, context);
        }
        if crowd.incapacitated_count() > 0 {
            own.heading = sidestep(crowd, slot, own.heading, around);
        } else if !crowd.leeway.is_empty() && visible.is_none() && crowd.follows_legs(slot) {
            let room =
                context.walls.clearance_up_to(crowd.position(slot), LEEWAY[1] / LEEWAY_SHARE);
            let leeway = LEEWAY_SHARE * room.at_most(own.closest_approach);
            own.leeway = leeway.at_least(LEEWAY[0]).at_most(LEEWAY[1]);
        }
    }

    /// The speed on the plan of someone who walks alone where they are, m/s.
    #[inline]
    fn speed_alone(&self, crowd: &Crowd, slot: usize, heading: Vec2, context: StepContext) -> f32 {
        let foothold = context.geometry.foothold(crowd.position(slot));
        let on_slope = |has_steps| {
            self.slope.as_ref().map_or(1.0, |slope| slope.speed_factor(heading, has_steps))
        };
        let Some(foothold) = foothold.filter(|foothold| foothold.stairway.is_walked()) else {
            return crowd.free_speed[slot] * on_slope(false);
        };
        let (pace, is_up) = (
            self.stair_paces[foothold.stairway.stair],
            heading.dot(foothold.direction(true)) > 0.0,
        );
        pace.speed(crowd, slot, is_up) * foothold.foreshortening() * on_slope(!pace.is_ramp)
    }

    /// Whether someone has come as near as they will to an exit that is yet to open.
    #[inline]
    fn waits_for_opening(&self, crowd: &Crowd, slot: usize, around: Surroundings) -> bool {
        let Surroundings { context, opening_times, .. } = around;
        self.waits_before_exits
            && crowd.exit(slot).is_some_and(|exit| context.time < opening_times[exit])
            && crowd
                .route(slot, context.router)
                .is_some_and(|route| route.distance < WAITING_DISTANCE)
    }

    fn find_rears(&mut self, crowd: &Crowd) {
        self.rears.fill(0.0);
        if self.rears.is_empty() {
            return;
        }
        for slot in crowd.standing().filter(|&slot| crowd.closest_approach[slot].is_finite()) {
            if let Some(group) = crowd.group_of(slot) {
                self.rears[group] = self.rears[group].at_least(crowd.closest_approach[slot]);
            }
        }
    }

    /// The unit direction of someone who is not following the shortest route to an exit or an area.
    #[inline]
    fn guidance(&self, crowd: &Crowd, slot: usize, context: StepContext) -> Option<Vec2> {
        match crowd.goal.get(slot) {
            Goal::Search => {
                let subject = random::person_at(crowd.id[slot], context.time);
                let random = random::stream(self.seed, Purpose::Wandering, subject);
                let StepContext { geometry, walls, .. } = context;
                Some(wandering::heading(crowd, slot, geometry, walls, self.interval, random))
            }
            Goal::Exit(_) | Goal::Area(_) if crowd.on_detour[slot] == HOLDING_COURSE => {
                Some(crowd.heading(slot))
            }
            Goal::Exit(_) | Goal::Area(_) if crowd.on_detour[slot] != 0 => {
                let (leg, radius) = (crowd.leg[slot] as usize, crowd.radius[slot]);
                context.router.detour_direction(leg, radius, crowd.position(slot))
            }
            Goal::Spot(cell) => {
                let (leg, radius) = (crowd.leg[slot] as usize, crowd.radius[slot]);
                Some(context.router.direction_to_spot(cell, leg, radius, crowd.position(slot)))
            }
            Goal::Waypoint => Some(crowd.to_waypoint(slot).normalize_or_zero()),
            Goal::Exit(_) | Goal::Area(_) | Goal::None => None,
        }
    }

    /// The share of their speed that the ground, the smoke, their manners, their journey and their group leave a person.
    #[inline]
    fn speed_factor(&self, crowd: &Crowd, slot: usize, left: f32, context: StepContext) -> f32 {
        let zone = if self.paces.is_empty() {
            None
        } else {
            context.geometry.role_at(crowd.position(slot)).as_spawn()
        };
        let lead = crowd.group_of(slot).map_or(0.0, |group| self.rears[group] - left);
        zone.map_or(1.0, |zone| self.paces[zone])
            * crowd.pace_in_smoke(slot)
            * crowd.deference.get(slot).map_or(1.0, |share| 1.0 - share)
            * crowd.restraint.get(slot).map_or(1.0, |share| 1.0 - share)
            * (2.0 - lead.at_least(GROUP_SPREAD) / GROUP_SPREAD).at_least(DAWDLING)
    }

    /// Blends in the neighbours' mean velocity, as Helbing, Farkas and Vicsek (2000) do. The lost
    /// follow only those who have an exit, or they would follow each other in circles.
    fn herd(
        &self,
        crowd: &Crowd,
        slot: usize,
        heading: Vec2,
        visible: &VisibleNeighbours,
        context: StepContext,
    ) -> Vec2 {
        let weight = (self.herding * crowd.panic_of(slot)).at_least(if crowd.is_searching(slot) {
            self.following
        } else {
            0.0
        });
        if weight < 0.01 {
            return heading;
        }
        let others =
            visible.of(crowd, slot, context.geometry, context.walls).map(|(other, _)| other);
        let leaders = others.filter(|&other| crowd.follows_legs(other));
        let (sum, count) = leaders.fold((Vec2::ZERO, 0.0_f32), |(sum, count), other| {
            (sum + crowd.velocity(other) / crowd.free_speed[other], count + 1.0)
        });
        (heading * (1.0 - weight) + (sum / count.at_least(1.0)).clamp_length_max(1.0) * weight)
            .normalize_or(heading)
    }

    #[inline]
    fn stray(&self, crowd: &Crowd, slot: usize, own: &Intention, time: f32) -> Vec2 {
        let (heading, most) = (own.heading, self.wander[crowd.profile_of(slot)]);
        if most == 0.0 {
            return heading;
        }
        let swings = (time - own.start_time) / SWING;
        let [from, to] = [0.0, 1.0].map(|later| {
            let subject = random::person_at(crowd.id[slot], swings.floor() + later);
            random::stream(self.seed, Purpose::Straying, subject).random_range(-most..most)
        });
        direction_at(from + (to - from) * swings.fract()).rotate(heading)
    }
}

impl Intention {
    #[inline]
    fn store(&self, part: &mut CrowdPart) {
        let at = self.slot - part.first;
        (part.heading_x[at], part.heading_y[at]) = self.heading.into();
        (part.desired_x[at], part.desired_y[at]) = self.desired.into();
        part.start_time[at] = self.start_time;
        part.closest_approach[at] = self.closest_approach;
        part.last_progress[at] = self.last_progress;
        part.milestone[at] = self.milestone;
        if !part.leeway.is_empty() {
            (part.leeway[at], part.steered_by[at]) = (self.leeway, self.steered_by);
        }
    }

    #[inline]
    fn note_progress(
        &mut self,
        crowd: &Crowd,
        router: &Router,
        slot: usize,
        guidance: Option<Vec2>,
        time: f32,
    ) {
        let left = crowd.route(slot, router).map_or(f32::INFINITY, |route| route.distance);
        // A search or a detour may lead away from the exit, so there it is enough to be walking.
        let is_under_way = guidance.is_some_and(|heading| {
            crowd.velocity(slot).dot(heading) > 0.5 * crowd.attainable_speed(slot)
        });
        if is_under_way || left + PROGRESS * crowd.radius[slot] < self.closest_approach {
            (self.closest_approach, self.last_progress) = (left, time);
        }
        self.keeps_run_going |= is_under_way;
    }

    #[inline]
    fn note_milestone(&mut self, crowd: &Crowd, slot: usize, stall_time: f32, interval: f32) {
        let apart = (MILESTONES_APART * crowd.radius[slot])
            .at_most(SHARE_OF_STALL_TIME * stall_time * crowd.attainable_speed(slot));
        // Ground that was gained long ago is forgotten.
        self.milestone =
            (self.milestone - apart * interval / stall_time).at_least(self.closest_approach);
        if self.closest_approach + apart < self.milestone {
            (self.milestone, self.keeps_run_going) = (self.closest_approach, true);
        }
    }
}

/// Whether even the best route of the person in a slot leads through a hazard.
pub fn is_barred_by_hazard(crowd: &Crowd, slot: usize, router: &Router) -> bool {
    let delay = || router.delays(crowd.leg[slot] as usize, crowd.position(slot)).best;
    crowd.follows_legs(slot) && delay() > IN_HAZARD / 2.0 * router.geometry().grid.unit
}

/// Whether someone has come as near as they will to a lift's door.
#[inline]
fn waits_for_lift(crowd: &Crowd, slot: usize, router: &Router) -> bool {
    let leg = crowd.leg[slot] as usize;
    let left = || router.left_of_leg(leg, crowd.radius[slot], crowd.position(slot));
    router.lift_ahead(leg).is_some() && left().is_some_and(|left| left < WAITING_DISTANCE)
}

/// The unit direction of the shortest route, for someone who has an exit or an area.
#[inline]
fn route_direction(crowd: &Crowd, router: &Router, slot: usize) -> Option<Vec2> {
    let (leg, radius) = (crowd.leg[slot] as usize, crowd.radius[slot]);
    crowd
        .follows_legs(slot)
        .then(|| router.live_direction(leg, radius, crowd.position(slot), false))
}

/// Whether someone walks on as they last read their route.
#[inline]
fn keeps_heading(crowd: &Crowd, slot: usize) -> bool {
    crowd.leeway.get(slot).is_some_and(|&leeway| leeway > 0.0)
        && crowd.steered_by[slot] == crowd.route_tag(slot)
}
