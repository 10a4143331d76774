//! How one person turns and changes speed, given what they perceive.

use glam::Vec2;

use super::perception::Perception;
use super::side_walls::SideWalls;
use super::underfoot::Underfoot;
use crate::agents::Crowd;
use crate::numbers::Limited;
use crate::scenario::Anticipation;

/// The tangent of the sharpest turn off the route.
const SHARPEST_TURN: f32 = 1.0;
/// Gathering speed takes this many reaction times. Braking and giving room take a fixed time, s.
const GATHERING_SPEED: f32 = 4.0 / 3.0;
const REFLEX: f32 = 0.1;
/// People get used to a crowd, or to being out of it, in this time, s.
const HABITUATION: f32 = 3.0;
/// A queue counts as moving when those ahead make this speed, m/s.
const MOVING_QUEUE: f32 = 0.07;
/// Someone with less than this share of their speed is queueing.
const HELD_UP: f32 = 0.5;
/// Those who walk freely close up by this share of what a moving queue does.
const CLOSING_UP_WHEN_FREE: f32 = 0.2;
/// People start to get used to a crush at the first density, and do so fully at the second, 1/m².
const CRUSH: [f32; 2] = [1.6, 2.8];
/// Someone who is used to a crush heeds the walls this much less.
const WALLS_IN_A_CRUSH: f32 = 0.5;
/// A wall beside a crowd turns people away as this share of more crowd would.
const WALL_SPREADING: f32 = 0.85;
/// The share of a shortfall in distance that is made up for in a second, when standing and in a
/// moving queue.
const SPACING: [f32; 2] = [1.15, 0.6];

/// What the model keeps of one person from step to step. All zeros is someone new.
#[derive(Debug, Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct AgentState {
    /// The unit direction that the person walks in, and their speed along it, m/s.
    pub facing: [f32; 2],
    pub speed: f32,
    /// The velocity by which the person gives others room, m/s.
    pub drift: [f32; 2],
    /// From 0 in a queue that moves, where people close up, to 1 in a crowd that stands.
    pub aloofness: f32,
    /// From 0 to 1: how used the person is to a dense crowd. It outlasts a doorway.
    pub used_to_crush: f32,
    /// For how many steps the person sleeps after their latest look.
    pub sleep_steps: u32,
}

/// The shares of a change that are taken on between two looks.
#[derive(Debug, Clone, Copy)]
pub struct Uptake {
    turning: f32,
    speeding_up: f32,
    reflex: f32,
    habit: f32,
}

impl Uptake {
    pub fn over(seconds: f32, model: &Anticipation) -> Self {
        let share = |time: f32| -libm::expm1f(-seconds / time);
        Self {
            turning: share(model.reaction as f32),
            speeding_up: share(GATHERING_SPEED * model.reaction as f32),
            reflex: share(REFLEX),
            habit: share(HABITUATION),
        }
    }
}

impl AgentState {
    /// The unit direction of the route, and the speed that is desired along it, m/s. Someone who
    /// waits at their goal still faces it, so that those behind queue and do not push past.
    #[inline]
    pub fn route(&self, crowd: &Crowd, slot: usize, time: f32) -> (Vec2, f32) {
        let desired = crowd.desired(slot);
        if desired != Vec2::ZERO {
            let speed = desired.length();
            (desired * (1.0 / speed), speed)
        } else if crowd.has_goal(slot) && time >= crowd.start_time[slot] {
            (self.facing.into(), 0.0)
        } else {
            (Vec2::ZERO, 0.0)
        }
    }

    /// The gap that the person leaves before them when standing, m. In single file there are no
    /// others at the sides, and people stand as close as in a moving queue.
    #[inline]
    pub fn standing_gap(&self, model: &Anticipation, walls: &SideWalls) -> f32 {
        blend(
            model.standing_gap as f32,
            model.queueing_gap as f32,
            (1.0 - self.aloofness).at_least(walls.confinement),
        )
    }

    /// The time that the person keeps behind the one ahead, s.
    #[inline]
    pub fn time_gap(&self, model: &Anticipation, walls: &SideWalls) -> f32 {
        let (abreast, in_file) = (model.time_gap as f32, model.file_time_gap as f32);
        blend(abreast, in_file.at_least(abreast), walls.confinement * (1.0 - self.used_to_crush))
    }

    /// The share of a shortfall in distance that the person makes up for in a second.
    #[inline]
    pub fn spacing(&self) -> f32 {
        blend(SPACING[0], SPACING[1], 1.0 - self.aloofness)
    }

    /// Takes in one lane of a perception, and updates the crowd's column `outnumbered` too.
    /// Returns the speed that the person is trying for, m/s.
    #[inline]
    pub fn respond(
        &mut self,
        model: &Anticipation,
        (route, desired_speed): (Vec2, f32),
        (seen, lane): (&Perception, usize),
        (walls, underfoot): (&SideWalls, Underfoot),
        uptake: Uptake,
        outnumbered: &mut f32,
    ) -> f32 {
        let own = |values: wide::f32x4| values.as_array()[lane];
        let wall_crowding =
            model.wall_crowding as f32 * (1.0 - WALLS_IN_A_CRUSH * self.used_to_crush);
        let crowding = own(seen.hindrance) * underfoot.crowding
            / ((1.0 - wall_crowding * walls.taken).at_least(0.2)
                * (1.0 + model.urging as f32 * own(seen.urging)));

        let opposed = own(seen.opponents) / (own(seen.company) + 0.5);
        *outnumbered = settle(*outnumbered, opposed, uptake.speeding_up);
        // With nobody ahead, the way is as good as a moving queue.
        let speed_ahead = (own(seen.flow) + 0.002) / (own(seen.density) + 0.002);
        let closing_up = (speed_ahead / MOVING_QUEUE).clamp(0.0, 1.0)
            * if self.speed < HELD_UP * desired_speed { 1.0 } else { CLOSING_UP_WHEN_FREE };
        self.aloofness = settle(self.aloofness, 1.0 - closing_up, uptake.habit);
        let crush = ((own(seen.density) - CRUSH[0]) / (CRUSH[1] - CRUSH[0])).clamp(0.0, 1.0);
        self.used_to_crush = settle(self.used_to_crush, crush, uptake.habit);

        let lopsidedness =
            own(seen.lopsidedness) + WALL_SPREADING * walls.taken_on_right * crowding;
        let turn = model.avoidance as f32 * own(seen.evasion)
            - model.spreading as f32 * lopsidedness
            - model.lane_keeping as f32 * own(seen.oncoming_on_right);
        let aim =
            (route + route.perp() * turn.clamp(-SHARPEST_TURN, SHARPEST_TURN)).normalize_or_zero();
        let facing = Vec2::from(self.facing);
        // Stepping aside from the route costs no speed, but turning with it does.
        let misalignment = 1.0 - aim.dot(facing).at_least(route.dot(facing)).clamp(0.0, 1.0);
        if desired_speed > 0.0 {
            // Someone who must turn right round starts to one side.
            let aim = if aim.dot(facing) < -0.5 {
                aim + facing.perp() * facing.perp_dot(aim).signum()
            } else {
                aim
            };
            self.facing = facing.lerp(aim, uptake.turning).normalize_or(aim).into();
        }

        let least_pace = (model.least_pace as f32
            + model.squeezing as f32 * underfoot.squeezing * *outnumbered)
            .at_most(1.0);
        let ratio = crowding / model.half_speed_density as f32;
        let pace = least_pace + (1.0 - least_pace) / (1.0 + (ratio * ratio) * (ratio * ratio));
        // The limit joins the desired speed smoothly, as speeds do in single file.
        let limit = own(seen.speed_limit).at_most(Perception::UNLIMITED);
        let limit =
            limit * desired_speed / (limit * limit + desired_speed * desired_speed + 1e-12).sqrt();
        let wanted = (desired_speed * pace / (1.0 + model.bend_slowing as f32 * misalignment))
            .at_most(limit);
        let change = if self.speed > limit { uptake.reflex } else { uptake.speeding_up };
        self.speed = settle(self.speed, wanted, change);

        let ahead = if route == Vec2::ZERO { Vec2::X } else { route };
        let drift = ahead.rotate(seen.drift.lane(lane) + Vec2::Y * walls.drift);
        self.drift = [0, 1].map(|axis| settle(self.drift[axis], drift[axis], uptake.reflex));
        wanted
    }

    #[inline]
    pub fn velocity(&self) -> Vec2 {
        Vec2::from(self.facing) * self.speed + Vec2::from(self.drift)
    }
}

#[inline]
fn blend(from: f32, to: f32, share: f32) -> f32 {
    from + (to - from) * share
}

/// Blends, and ends a decay before it reaches the denormal numbers, which are slow.
#[inline]
fn settle(from: f32, to: f32, share: f32) -> f32 {
    let value = blend(from, to, share);
    if value.abs() < 1e-7 { 0.0 } else { value }
}
