//! The table of people: its columns, and what can be read from one slot.

use glam::Vec2;

use super::activity::{Activity, Intent, Mobility};
use super::columns::{Column, Stretch, Typed, Wide, Word, WordColumn, table};
use super::sleep::Sleep;
use super::slots::Slots;
use crate::routing::{Goal, Route, Router, Traveller};
use crate::scenario::Scenario;

/// The value of `on_detour` for someone who keeps their heading until the next review.
pub const HOLDING_COURSE: u32 = 2;

table! {
    /// Everyone who has appeared and not yet left: one column a property, and one slot a person.
    ///
    /// Slots are sorted as people move, to keep neighbours close in memory; `id` stays with the
    /// person. [`Slots`] says how the slots are laid out.
    pub struct Crowd;
    /// Some slots of every column, counted from the part's first.
    pub struct CrowdPart;
    fn(scenario: &Scenario, model_words: usize);

    /// The person's number, from 0, through the spawn zones from the top of the sheet down, then by
    /// arrival.
    pub id: Vec<u32>,
    /// The spawn zone that the person came from.
    pub zone: Vec<u32>,
    /// 0 for `[people]`, or one more than the position of the person's profile.
    profile: Vec<u32> = !scenario.profiles.is_empty(),
    /// The position of the person's group in the population's list.
    pub(super) group: Typed<Option<usize>> = scenario.has_groups(),
    /// The body's radius, m.
    pub radius: Vec<f32>,
    /// The speed when walking alone, m/s. No model moves someone whose free speed is zero.
    pub free_speed: Vec<f32>,
    /// The speeds down a stair, up one and on a ramp, along the slope, m/s.
    pub(super) stair_speeds: Wide = 3 * usize::from(!scenario.stairs.is_empty()),
    /// 1 for someone who needs ways without steps.
    step_free: Vec<u32> = scenario.has_step_free_people(),
    /// 1 for someone who cannot move until helpers have come.
    pub helpless: Vec<u32> = scenario.has_people_to_fetch(),
    /// When the pre-movement time ends, s.
    pub start_time: Vec<f32>,

    /// The position on the sheet, m. A rider's is as the plan shows it, or where they got on.
    pub x: Vec<f32>,
    pub y: Vec<f32>,
    /// The velocity, m/s.
    pub velocity_x: Vec<f32>,
    pub velocity_y: Vec<f32>,
    pub(super) mobility: Typed<Mobility>,

    /// What the person's journey asks of them.
    pub intent: Typed<Intent> = scenario.has_drill(),
    /// Where [`Goal::Waypoint`] lies on the sheet, m.
    pub waypoint: Wide = 2 * usize::from(scenario.has_drill()),
    /// The share of their speed that the person gives up for their journey, as before a full area.
    pub restraint: Vec<f32> = scenario.has_drill(),
    pub goal: Typed<Goal>,
    /// The leg that the person follows on this floor, towards their goal.
    pub leg: Vec<u32>,
    /// 1 while the person is going round a jam instead of by the shortest way, or
    /// [`HOLDING_COURSE`].
    pub on_detour: Vec<u32>,
    /// The set of exits that the person has learnt are closed.
    pub knows_closed: Wide = scenario.exits.len().div_ceil(32),
    /// How often the person has given up one exit for another.
    pub changes_of_mind: Vec<u32>,

    /// The unit direction of the route; zero while standing.
    pub heading_x: Vec<f32>,
    pub heading_y: Vec<f32>,
    /// The velocity that the person is trying for, m/s.
    pub desired_x: Vec<f32>,
    pub desired_y: Vec<f32>,
    /// The share of their speed that the person gives up, to let others on a stair first.
    pub deference: Vec<f32> = scenario.stairs.iter().any(|stair| scenario.is_walked(stair)),
    /// The shortest walk to the goal that the person has had left so far, m.
    pub closest_approach: Vec<f32>,
    /// When `closest_approach` last became shorter, s.
    pub last_progress: Vec<f32>,
    /// What `closest_approach` was when the person last made headway that keeps a run going, m.
    pub milestone: Vec<f32>,

    /// The sum of the forces that compress the body, over its circumference, N/m.
    pub pressure: Vec<f32>,
    /// The share of health that is lost.
    pub harm: Vec<f32> = scenario.injures(),
    /// The level of panic, from 0 to 1.
    pub panic: Vec<f32> = scenario.contagion.enabled,
    /// The dose of gases and that of heat, each of which incapacitates at 1, and how fast they grow, 1/s.
    pub doses: Wide = 2 * usize::from(scenario.has_fire()),
    pub dose_rates: Wide = 2 * usize::from(scenario.has_fire()),
    /// The share of their speed that smoke takes from the person.
    pub slowing: Vec<f32> = scenario.has_fire(),
    /// When the person was placed, s.
    pub appeared: Vec<f32> = scenario.has_traffic(),
    /// How far the person has walked, m.
    pub walked: Vec<f32> = scenario.has_traffic(),

    /// What the movement model keeps of the person from step to step.
    pub model_state: Wide = model_words,
    /// In the calibrated model, the share of those around who go the other way or stand idle. Whoever
    /// has more of them has the right of way, which lets people out of a doorway before others go in.
    pub outnumbered: Vec<f32> = scenario.is_calibrated(),
    pub sleep: Vec<Sleep> = scenario.is_calibrated(),
    /// In the calibrated model, how far the person keeps their heading without looking at their route, m,
    /// and the [`Crowd::route_tag`] of the route that the heading was taken from.
    pub leeway: Vec<f32> = scenario.is_calibrated(),
    pub steered_by: Vec<u32> = scenario.is_calibrated(),
    /// In a swarm, the strongest of egress, swarming and collision, as 0, 1 or 2. On a grid, 0 or a
    /// [`super::Manoeuvre`].
    pub behaviour: Vec<u32> = scenario.swarm().is_some() || scenario.automaton().is_some(),
    /// On a grid, the people queueing behind, each shared among their ways on.
    pub queue_pressure: Vec<f32> = scenario.automaton().is_some(),
}

/// One person, as they enter the crowd.
#[derive(Debug, Clone, Copy, Default)]
pub struct Newcomer {
    pub id: u32,
    pub zone: u32,
    pub profile: u32,
    pub group: Option<usize>,
    pub position: Vec2,
    pub radius: f32,
    pub speed: f32,
    pub stair_speeds: [f32; 3],
    pub is_step_free: bool,
    pub needs_helpers: bool,
    pub appeared: f32,
    pub start_time: f32,
}

impl Crowd {
    /// An empty table with room for those who are there at the start. `model_words` is the width of
    /// the movement model's state.
    pub fn new(scenario: &Scenario, model_words: usize) -> Self {
        let slots = Slots::for_people(scenario.starting_count() as usize);
        let mut crowd = Self::zeros(slots, scenario, model_words);
        (0..crowd.slot_count()).for_each(|slot| crowd.vacate(slot));
        crowd
    }

    pub fn add(&mut self, person: Newcomer) {
        let slot = self.take_floor_slot();
        self.id[slot] = person.id;
        self.zone[slot] = person.zone;
        self.set_position(slot, person.position);
        self.radius[slot] = person.radius;
        self.free_speed[slot] = person.speed;
        self.start_time[slot] = person.start_time;
        self.stair_speeds.set(slot, person.stair_speeds);
        if !self.step_free.is_empty() {
            self.step_free[slot] = person.is_step_free.into();
        }
        if !self.helpless.is_empty() {
            self.helpless[slot] = person.needs_helpers.into();
        }
        if !self.profile.is_empty() {
            self.profile[slot] = person.profile;
        }
        if !self.group.is_empty() {
            self.group.set(slot, person.group);
        }
        if !self.appeared.is_empty() {
            self.appeared[slot] = person.appeared;
        }
    }

    /// What the person is doing at a time, s.
    #[inline]
    pub fn activity(&self, slot: usize, time: f32) -> Activity {
        match self.mobility.get(slot) {
            Mobility::OnFoot if time < self.start_time[slot] => Activity::Waiting,
            Mobility::OnFoot => Activity::Walking,
            Mobility::Riding => Activity::Riding,
            Mobility::Incapacitated => Activity::Incapacitated,
        }
    }

    #[inline]
    pub fn is_incapacitated(&self, slot: usize) -> bool {
        self.mobility.get(slot) == Mobility::Incapacitated
    }

    /// Whether the slot holds someone who is not incapacitated.
    #[inline]
    pub fn is_standing(&self, slot: usize) -> bool {
        self.is_occupied(slot) && !self.is_incapacitated(slot)
    }

    /// The exit that the person is heading for, if any.
    #[inline]
    pub fn exit(&self, slot: usize) -> Option<usize> {
        self.goal.get(slot).exit()
    }

    #[inline]
    pub fn intent_of(&self, slot: usize) -> Intent {
        if self.intent.is_empty() { Intent::Leave } else { self.intent.get(slot) }
    }

    /// Whether the person follows legs, to an exit or an area.
    #[inline]
    pub fn follows_legs(&self, slot: usize) -> bool {
        self.goal.get(slot).has_legs()
    }

    /// The spot that the person goes to as a helper, or for refuge.
    pub fn errand(&self, slot: usize) -> Option<usize> {
        match self.goal.get(slot) {
            Goal::Spot(cell) if self.intent_of(slot) != Intent::Approach => Some(cell),
            _ => None,
        }
    }

    #[inline]
    pub fn has_goal(&self, slot: usize) -> bool {
        self.goal.get(slot) != Goal::None
    }

    /// Whether the person is looking for an exit.
    #[inline]
    pub fn is_searching(&self, slot: usize) -> bool {
        self.goal.get(slot) == Goal::Search
    }

    /// Whether the person needs ways without steps.
    #[inline]
    pub fn is_step_free(&self, slot: usize) -> bool {
        self.step_free.get(slot).is_some_and(|&word| word != 0)
    }

    #[inline]
    pub fn traveller(&self, slot: usize) -> Traveller {
        Traveller { radius: self.radius[slot], is_step_free: self.is_step_free(slot) }
    }

    /// Whether the person cannot move until helpers have come.
    #[inline]
    pub fn is_helpless(&self, slot: usize) -> bool {
        self.helpless.get(slot).is_some_and(|&word| word != 0)
    }

    /// What is left of the route that the person is on.
    #[inline(always)]
    pub fn route(&self, slot: usize, router: &Router) -> Option<Route> {
        let (leg, goal) = (self.leg[slot] as usize, self.goal.get(slot));
        if goal == Goal::Waypoint {
            return Some(Route { distance: self.to_waypoint(slot).length(), goal, leg });
        }
        router.route_by(leg, self.traveller(slot), goal, self.position(slot))
    }

    /// A number that changes when the person takes another route, or starts or ends a detour.
    #[inline]
    pub fn route_tag(&self, slot: usize) -> u32 {
        self.goal.get(slot).to_word() << 18 ^ self.leg[slot] << 2 ^ self.on_detour[slot]
    }

    /// The way from a person to their waypoint, m.
    #[inline]
    pub fn to_waypoint(&self, slot: usize) -> Vec2 {
        self.waypoint.get::<Vec2>(slot) - self.position(slot)
    }

    /// Sends a person on a route to a new goal at a time, s.
    pub fn set_off(&mut self, slot: usize, route: Route, time: f32) {
        self.goal.set(slot, route.goal);
        self.take_route(slot, Some(route));
        self.last_progress[slot] = time;
    }

    /// Puts a person on the shortest route to their goal from where they now are.
    pub fn reroute(&mut self, slot: usize, router: &Router) {
        let route = router.route(self.traveller(slot), self.goal.get(slot), self.position(slot));
        self.take_route(slot, route);
        self.closest_approach[slot] = f32::INFINITY;
    }

    /// Puts a person on another route to their goal. That in itself is no progress.
    pub fn take_route(&mut self, slot: usize, route: Option<Route>) {
        self.leg[slot] = route.map_or(0, |route| route.leg as u32);
        self.on_detour[slot] = 0;
        self.leeway.get_mut(slot).into_iter().for_each(|leeway| *leeway = 0.0);
        self.closest_approach[slot] = route.map_or(f32::INFINITY, |route| route.distance);
    }

    /// The share of their speed that smoke leaves the person.
    #[inline]
    pub fn pace_in_smoke(&self, slot: usize) -> f32 {
        self.slowing.get(slot).map_or(1.0, |share| 1.0 - share)
    }

    /// The free speed in the air where the person is, m/s.
    #[inline]
    pub fn attainable_speed(&self, slot: usize) -> f32 {
        self.free_speed[slot] * self.pace_in_smoke(slot)
    }

    /// Whether gases or heat have incapacitated the person, or will once they stand on a floor.
    #[inline]
    pub fn is_overcome(&self, slot: usize) -> bool {
        self.doses.get::<Vec2>(slot).max_element() >= 1.0
    }

    /// The person's level of panic; 0 in a run without contagion.
    #[inline]
    pub fn panic_of(&self, slot: usize) -> f32 {
        self.panic.get(slot).copied().unwrap_or_default()
    }

    /// 0 for `[people]`, or one more than the position of the person's profile.
    #[inline]
    pub fn profile_of(&self, slot: usize) -> usize {
        self.profile.get(slot).copied().unwrap_or_default() as usize
    }

    #[inline]
    pub fn group_of(&self, slot: usize) -> Option<usize> {
        if self.group.is_empty() { None } else { self.group.get(slot) }
    }

    /// The highest pressure on anyone at this moment, N/m.
    pub fn highest_pressure(&self) -> f32 {
        // Bits order as non-negative numbers do, and their maximum vectorises.
        let bits = self.pressure[..self.slots_used()].iter().map(|each| each.to_bits() as i32);
        f32::from_bits(bits.max().unwrap_or_default().max(0) as u32)
    }

    /// The position on the sheet, m.
    #[inline]
    pub fn position(&self, slot: usize) -> Vec2 {
        Vec2::new(self.x[slot], self.y[slot])
    }

    #[inline]
    pub fn set_position(&mut self, slot: usize, position: Vec2) {
        (self.x[slot], self.y[slot]) = position.into();
    }

    /// The velocity, m/s.
    #[inline]
    pub fn velocity(&self, slot: usize) -> Vec2 {
        Vec2::new(self.velocity_x[slot], self.velocity_y[slot])
    }

    #[inline]
    pub fn set_velocity(&mut self, slot: usize, velocity: Vec2) {
        (self.velocity_x[slot], self.velocity_y[slot]) = velocity.into();
    }

    /// Gives a person a velocity, and moves them by it for a time.
    #[inline]
    pub fn stride(&mut self, slot: usize, velocity: Vec2, seconds: f32) {
        self.set_velocity(slot, velocity);
        self.set_position(slot, self.position(slot) + velocity * seconds);
    }

    /// The unit direction of the route; zero while standing.
    #[inline]
    pub fn heading(&self, slot: usize) -> Vec2 {
        Vec2::new(self.heading_x[slot], self.heading_y[slot])
    }

    /// The velocity that the person is trying for, m/s.
    #[inline]
    pub fn desired(&self, slot: usize) -> Vec2 {
        Vec2::new(self.desired_x[slot], self.desired_y[slot])
    }
}
