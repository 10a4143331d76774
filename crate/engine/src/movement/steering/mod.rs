//! Turns each person's target into the velocity that they try for.

mod obstruction;

use glam::Vec2;
use obstruction::sidestep;
use rand::RngExt;

use super::Surroundings;
use crate::choice::{Chooser, Setting};
use crate::crowd::{Company, Crowd, NO_EXIT};
use crate::field::Fields;
use crate::numbers::Limited;
use crate::numbers::direction_at;
use crate::random::{self, Purpose};
use crate::scenario::Scenario;

/// Coming this much nearer to the exit counts as progress, in body radii.
const PROGRESS: f32 = 0.5;
/// Someone who wanders swings from one direction to the next in this time, s.
const SWING: f32 = 2.5;
/// Whoever is further ahead of their group than this, m, slows down, to this share of their speed.
const GROUP_SPREAD: f32 = 2.0;
const DAWDLING: f32 = 0.4;
/// At a danger's edge, the wish to get away is this many times that to go on.
const FLIGHT: f32 = 2.0;
/// The weight that a swarm's lost give to their neighbours' direction.
const FOLLOWING: f32 = 0.8;
/// People whose routes are brought into the cache together.
const FETCHED_AT_ONCE: usize = 64;

/// What one person makes of their route, until they look again. The crowd has a column for each.
struct Intention {
    heading: Vec2,
    desired: Vec2,
    start_time: f32,
    closest_approach: f32,
    last_progress: f32,
}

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
    /// Only if it is called at every step, or someone might never be found awake.
    skips_dozers: bool,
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
    /// It is called every `interval` seconds, which are so many `steps`.
    pub fn new(scenario: &Scenario, interval: f32, steps: u64, groups: usize) -> Self {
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
            skips_dozers: steps == 1,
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
        let mut latest_progress = f32::NEG_INFINITY;
        self.find_rears(crowd);
        let is_standing = |crowd: &Crowd, slot| crowd.is_occupied(slot) && !crowd.has_fallen(slot);
        let intend = |crowd: &Crowd, slot: usize| {
            if slot.is_multiple_of(FETCHED_AT_ONCE) {
                crowd.fetch_routes(slot..slot + FETCHED_AT_ONCE, around.setting.fields);
            }

            (is_standing(crowd, slot)
                && !(self.skips_dozers && crowd.is_dozing(slot) && !crowd.is_lost(slot)))
            .then(|| self.intention(crowd, slot, chooser, around, company))
        };
        around.cores.find_and_store(crowd, crowd.slots_used(), intend, |crowd, slot, intention| {
            if let Some(intention) = intention {
                (crowd.heading_x[slot], crowd.heading_y[slot]) = intention.heading.into();
                (crowd.desired_x[slot], crowd.desired_y[slot]) = intention.desired.into();
                crowd.start_time[slot] = intention.start_time;
                crowd.closest_approach[slot] = intention.closest_approach;
                crowd.last_progress[slot] = intention.last_progress;
            }
            if is_standing(crowd, slot) && crowd.target[slot] != NO_EXIT {
                latest_progress = latest_progress.at_least(crowd.last_progress[slot]);
            }
        });
        latest_progress.is_finite().then_some(latest_progress)
    }

    #[inline]
    fn intention(
        &self,
        crowd: &Crowd,
        slot: usize,
        chooser: &Chooser,
        around: Surroundings,
        company: Option<&Company>,
    ) -> Intention {
        let setting @ Setting { fields, time, .. } = around.setting;
        let threat = setting.dangers.threat(crowd.position(slot), time);
        let mut own = Intention {
            heading: Vec2::ZERO,
            desired: Vec2::ZERO,
            start_time: crowd.start_time[slot].at_most(threat.map_or(f32::INFINITY, |_| time)),
            closest_approach: crowd.closest_approach[slot],
            last_progress: crowd.last_progress[slot],
        };
        let mut wish = Vec2::ZERO;
        if crowd.target[slot] != NO_EXIT && time < own.start_time {
            own.last_progress = time;
        } else if crowd.target[slot] != NO_EXIT {
            let guidance = chooser.guidance(crowd, slot, setting, self.interval);
            // Jostling at the edge of a danger that bars the way is no progress.
            if threat.is_none() || !chooser.is_cut_off(crowd, slot, setting) {
                own.note_progress(crowd, fields, slot, guidance, time);
            }
            own.heading =
                guidance.or_else(|| route_direction(crowd, fields, slot)).unwrap_or_default();
            if let Some(company) = company {
                own.heading = self.herd(crowd, slot, own.heading, company, setting);
            }
            if crowd.fallen() > 0 {
                own.heading = sidestep(crowd, slot, own.heading, around);
            }
            wish = self.stray(crowd, slot, &own, time)
                + self.jostling(crowd, fields, slot, &own, time);
        }
        if let Some(threat) = threat.filter(|_| self.flees) {
            wish = (wish + threat.away * (FLIGHT * threat.closeness)).clamp_length_max(1.0);
        }
        let speed = crowd.free_speed[slot]
            * (1.0 + self.haste * crowd.panic_of(slot))
            * self.pace(crowd, slot, own.closest_approach, setting);
        Intention { desired: wish * speed, ..own }
    }

    fn find_rears(&mut self, crowd: &Crowd) {
        self.rears.fill(0.0);
        if self.rears.is_empty() {
            return;
        }
        for slot in crowd.standing().filter(|&slot| crowd.closest_approach[slot].is_finite()) {
            crowd.group_of(slot).into_iter().for_each(|group| {
                self.rears[group] = self.rears[group].at_least(crowd.closest_approach[slot])
            });
        }
    }

    /// The share of their speed that the ground and their group leave a person.
    #[inline]
    fn pace(&self, crowd: &Crowd, slot: usize, left: f32, setting: Setting) -> f32 {
        let zone = (!self.paces.is_empty())
            .then(|| setting.floor.role_at(crowd.position(slot)).as_spawn())
            .flatten();
        let lead = crowd.group_of(slot).map_or(0.0, |group| self.rears[group] - left);
        zone.map_or(1.0, |zone| self.paces[zone])
            * (2.0 - lead.at_least(GROUP_SPREAD) / GROUP_SPREAD).at_least(DAWDLING)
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
        let weight = (self.herding * crowd.panic_of(slot)).at_least(if crowd.is_lost(slot) {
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
        (heading * (1.0 - weight) + (sum / count.at_least(1.0)).clamp_length_max(1.0) * weight)
            .normalize_or(heading)
    }

    #[inline]
    fn stray(&self, crowd: &Crowd, slot: usize, own: &Intention, time: f32) -> Vec2 {
        let (heading, most) = (own.heading, self.wander[crowd.kind_of(slot)]);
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
    fn note_progress(
        &mut self,
        crowd: &Crowd,
        fields: &Fields,
        slot: usize,
        guidance: Option<Vec2>,
        time: f32,
    ) {
        let left = crowd.way(slot, fields).map_or(f32::INFINITY, |way| way.distance);
        // A search or a detour may lead away from the exit, so there it is enough to be walking.
        let is_under_way = guidance.is_some_and(|heading| {
            crowd.velocity(slot).dot(heading) > 0.5 * crowd.free_speed[slot]
        });
        if is_under_way || left + PROGRESS * crowd.radius[slot] < self.closest_approach {
            (self.closest_approach, self.last_progress) = (left, time);
        }
    }
}

/// That of the shortest way, for someone who has an exit.
#[inline]
fn route_direction(crowd: &Crowd, fields: &Fields, slot: usize) -> Option<Vec2> {
    let route =
        crowd.exit(slot).map(|_| fields.route(crowd.radius[slot], crowd.leg[slot] as usize))?;
    Some(route.direction(crowd.position(slot)))
}
