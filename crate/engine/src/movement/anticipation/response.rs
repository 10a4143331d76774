//! How four people turn and change speed, given what they perceive.

use wide::f32x4;

use super::looking::Lookers;
use super::perception::Perception;
use super::side_walls::SideWalls;
use crate::agents::LANES;
use crate::scenario::Anticipation;
use crate::simd::{Vec2x4, clamp};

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
/// A drift that is kept for longer than this would overshoot, s. Only this share of it is taken on.
const LONG_KEPT: f32 = 0.25;
const CAUTIOUS_DRIFT: f32 = 0.5;

const ZERO: f32x4 = f32x4::ZERO;
const ONE: f32x4 = f32x4::ONE;

/// What the model keeps of four people from step to step. All zeros is someone new.
#[derive(Debug, Clone, Copy)]
pub struct AgentState {
    /// The unit direction that the person walks in, and their speed along it, m/s.
    pub facing: Vec2x4,
    pub speed: f32x4,
    /// The velocity by which the person gives others room, m/s.
    pub drift: Vec2x4,
    /// From 0 in a queue that moves, where people close up, to 1 in a crowd that stands.
    pub aloofness: f32x4,
    /// From 0 to 1: how used the person is to a dense crowd. It outlasts a doorway.
    pub used_to_crush: f32x4,
    /// The bits of the step after the person's latest look.
    pub after_look: f32x4,
}

/// One person's lane of an [`AgentState`], as the crowd stores it. The direction comes first.
pub type StoredState = [[f32; 4]; 2];

/// The shares of a change that are taken on between two looks.
#[derive(Debug, Clone, Copy)]
pub struct Uptake<T = f32> {
    turning: T,
    speeding_up: T,
    braking: T,
    drifting: T,
    habit: T,
}

impl Uptake {
    pub fn over(seconds: f32, model: &Anticipation) -> Self {
        let share = |time: f32| -libm::expm1f(-seconds / time);
        Self {
            turning: share(model.reaction as f32),
            speeding_up: share(GATHERING_SPEED * model.reaction as f32),
            braking: share(REFLEX),
            drifting: if seconds > LONG_KEPT { CAUTIOUS_DRIFT } else { share(REFLEX) },
            habit: share(HABITUATION),
        }
    }

    #[inline]
    pub fn in_lanes([a, b, c, d]: [&Self; LANES]) -> Uptake<f32x4> {
        let lanes = |of: fn(&Self) -> f32| f32x4::from_array([of(a), of(b), of(c), of(d)]);
        Uptake {
            turning: lanes(|own| own.turning),
            speeding_up: lanes(|own| own.speeding_up),
            braking: lanes(|own| own.braking),
            drifting: lanes(|own| own.drifting),
            habit: lanes(|own| own.habit),
        }
    }
}

impl AgentState {
    #[inline]
    pub fn of([a, b, c, d]: [StoredState; LANES]) -> Self {
        let half =
            |at: usize| f32x4::transpose([a[at].into(), b[at].into(), c[at].into(), d[at].into()]);
        let ([facing_x, facing_y, drift_x, drift_y], rest) = (half(0), half(1));
        let [speed, aloofness, used_to_crush, after_look] = rest;
        let (facing, drift) =
            (Vec2x4 { x: facing_x, y: facing_y }, Vec2x4 { x: drift_x, y: drift_y });
        Self { facing, speed, drift, aloofness, used_to_crush, after_look }
    }

    #[inline]
    pub fn stored(&self) -> [StoredState; LANES] {
        let first = f32x4::transpose([self.facing.x, self.facing.y, self.drift.x, self.drift.y]);
        let second =
            f32x4::transpose([self.speed, self.aloofness, self.used_to_crush, self.after_look]);
        let of = |lane: usize| [first[lane].to_array(), second[lane].to_array()];
        [of(0), of(1), of(2), of(3)]
    }

    /// The gap that the person leaves before them when standing, m. In single file there are no
    /// others at the sides, and people stand as close as in a moving queue.
    #[inline]
    pub fn standing_gap(&self, model: &Anticipation, walls: &SideWalls) -> f32x4 {
        let closing_up = (ONE - self.aloofness).fast_max(walls.confinement);
        blend(model.standing_gap as f32, model.queueing_gap as f32, closing_up)
    }

    /// The time that the person keeps behind the one ahead, s.
    #[inline]
    pub fn time_gap(&self, model: &Anticipation, walls: &SideWalls) -> f32x4 {
        let (abreast, in_file) = (model.time_gap as f32, model.file_time_gap as f32);
        let in_file = if in_file > abreast { in_file } else { abreast };
        blend(abreast, in_file, walls.confinement * (ONE - self.used_to_crush))
    }

    /// The share of a shortfall in distance that the person makes up for in a second.
    #[inline]
    pub fn spacing(&self) -> f32x4 {
        blend(SPACING[0], SPACING[1], ONE - self.aloofness)
    }

    #[inline]
    pub fn velocity(&self) -> Vec2x4 {
        self.facing * self.speed + self.drift
    }
}

impl Lookers {
    /// Changes the state, and how far each is outnumbered. Returns the speed that each is trying for, m/s.
    #[inline]
    pub fn respond(&mut self, model: &Anticipation, seen: &Perception) -> f32x4 {
        let wall_crowding =
            (ONE - self.state.used_to_crush * WALLS_IN_A_CRUSH) * model.wall_crowding as f32;
        let crowding = seen.hindrance * self.underfoot.crowding
            / ((ONE - wall_crowding * self.walls.taken).fast_max(f32x4::splat(0.2))
                * (ONE + seen.urging * model.urging as f32));
        self.get_used_to(seen);
        let misalignment = self.turn(model, seen, crowding);
        let wanted = self.change_speed(model, seen, crowding, misalignment);

        let (route, drift) = (self.own.route, &mut self.state.drift);
        let ahead = Vec2x4 { x: route.is_zero().select(ONE, route.x), y: route.y };
        let room = ahead * seen.drift.x + ahead.perp() * (seen.drift.y + self.walls.drift);
        drift.x = settle(drift.x, room.x, self.uptake.drifting);
        drift.y = settle(drift.y, room.y, self.uptake.drifting);
        wanted
    }

    #[inline]
    fn get_used_to(&mut self, seen: &Perception) {
        let (state, uptake) = (&mut self.state, &self.uptake);
        let opposed = seen.opponents / (seen.company + 0.5);
        self.own.outnumbered = settle(self.own.outnumbered, opposed, uptake.speeding_up);
        let is_queueing = state.speed.simd_lt(self.desired_speed * HELD_UP);
        let closing_up = clamp(seen.speed_ahead() * (1.0 / MOVING_QUEUE), 0.0, 1.0)
            * is_queueing.select(ONE, f32x4::splat(CLOSING_UP_WHEN_FREE));
        state.aloofness = settle(state.aloofness, ONE - closing_up, uptake.habit);
        let crush = clamp((seen.density - CRUSH[0]) * (1.0 / (CRUSH[1] - CRUSH[0])), 0.0, 1.0);
        state.used_to_crush = settle(state.used_to_crush, crush, uptake.habit);
    }

    /// Returns how far each faced away from where they are turning to, from 0 to 1.
    #[inline]
    fn turn(&mut self, model: &Anticipation, seen: &Perception, crowding: f32x4) -> f32x4 {
        let (route, facing) = (self.own.route, self.state.facing);
        let lopsidedness =
            seen.lopsidedness + self.walls.taken_on_right * crowding * WALL_SPREADING;
        let turn = seen.evasion * model.avoidance as f32
            - lopsidedness * model.spreading as f32
            - seen.oncoming_on_right * model.lane_keeping as f32;
        let turn = clamp(turn, -SHARPEST_TURN, SHARPEST_TURN);
        let aim = (route + route.perp() * turn).normalize_or(Vec2x4::default());
        // Stepping aside from the route costs no speed, but turning with it does.
        let misalignment = ONE - clamp(aim.dot(facing).fast_max(route.dot(facing)), 0.0, 1.0);
        // Someone who must turn right round starts to one side.
        let side = facing.perp().dot(aim).simd_lt(ZERO).select(-ONE, ONE);
        let aim = aim + facing.perp() * (side & aim.dot(facing).simd_lt(f32x4::splat(-0.5)));
        let turned = (facing + (aim - facing) * self.uptake.turning).normalize_or(aim);
        self.state.facing = turned.where_else(self.desired_speed.simd_gt(ZERO), facing);
        misalignment
    }

    #[inline]
    fn change_speed(
        &mut self,
        model: &Anticipation,
        seen: &Perception,
        crowding: f32x4,
        misalignment: f32x4,
    ) -> f32x4 {
        let (desired, speed) = (self.desired_speed, &mut self.state.speed);
        let squeezing = self.underfoot.squeezing * self.own.outnumbered * model.squeezing as f32;
        let least_pace = (squeezing + model.least_pace as f32).fast_min(ONE);
        let ratio = crowding * (1.0 / model.half_speed_density as f32);
        let pace = least_pace + (ONE - least_pace) / (ONE + (ratio * ratio) * (ratio * ratio));
        // The limit joins the desired speed smoothly, as speeds do in single file.
        let limit = seen.speed_limit.fast_min(f32x4::splat(Perception::UNLIMITED));
        let limit = limit * desired / (limit * limit + desired * desired + 1e-12).sqrt();
        let wanted =
            (desired * pace / (ONE + misalignment * model.bend_slowing as f32)).fast_min(limit);
        let change = speed.simd_gt(limit).select(self.uptake.braking, self.uptake.speeding_up);
        *speed = settle(*speed, wanted, change);
        wanted
    }
}

#[inline]
fn blend(from: f32, to: f32, share: f32x4) -> f32x4 {
    share * (to - from) + from
}

/// Blends, and ends a decay before it reaches the denormal numbers, which are slow.
#[inline]
fn settle(from: f32x4, to: f32x4, share: f32x4) -> f32x4 {
    let value = from + (to - from) * share;
    value & value.abs().simd_ge(f32x4::splat(1e-7))
}
