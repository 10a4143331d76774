//! What their neighbours do to a block of people.

use std::f32::consts::{LOG2_E, PI};

use wide::f32x4;

use super::REACH;
use crate::agents::LANES;
use crate::movement::bodies::{BATCH, Pair};
use crate::movement::simd::{Vec2x4, exp2, gather, loop_constant};
use crate::scenario::Anticipation;

/// The gap over which the urge to turn aside fades by a factor of e, where nobody is closing in, m.
const PERSONAL_SPACE: f32 = 0.25;
/// The room that people like to pass each other with, m.
const PASSING_ROOM: f32 = 0.15;
/// Someone oncoming is taken to be this far further left, so that both keep right, m.
const KEEPING_RIGHT: f32 = 0.05;
/// People edge on at this speed past those who stand or come the other way, so nothing locks, m/s.
const EDGING: f32 = 0.25;
/// Turns a sum of weights into people a square metre.
const PER_AREA: f32 = 3.0 / (PI * REACH * REACH);

const ZERO: f32x4 = f32x4::ZERO;

/// How four people move.
#[derive(Debug, Clone, Copy)]
pub struct Motion {
    velocity: Vec2x4,
    /// The unit direction that is desired.
    desired_direction: Vec2x4,
}

impl Motion {
    #[inline(always)]
    pub fn of(motions: &[f32x4], slots: &[u32; LANES]) -> Self {
        let [a, b, x, y] = gather(motions, slots);
        Self { velocity: Vec2x4 { x: a, y: b }, desired_direction: Vec2x4 { x, y } }
    }
}

/// A pair, as seen along the route of the one who looks.
#[derive(Debug, Clone, Copy, Default)]
pub struct Meeting {
    /// The direction to the other: x is ahead, and y to the right.
    bearing: Vec2x4,
    /// From 0 at the edge of reach to 1.
    nearness: f32x4,
    /// The cosine between the two routes.
    alike: f32x4,
    /// The speed at which the two draw nearer, m/s.
    closing: f32x4,
    /// A mask. Of two who converge, the one behind gives way.
    heeds: f32x4,
}

pub struct Influence {
    /// People a square metre, weighted towards those near and ahead.
    pub perceived_density: f32x4,
    /// The density on the right, less that on the left.
    pub lateral_density_gradient: f32x4,
    pub turn: f32x4,
    /// The most speed that the gap ahead allows, m/s.
    pub speed_limit: f32x4,
    pub parting: Vec2x4,
    own: Motion,
    /// The unit direction that they walk in, in the terms of a bearing.
    facing: Vec2x4,
}

impl Influence {
    /// `turn` is the tangent of each one's present turn off their route.
    #[inline]
    pub fn new(own: Motion, turn: f32x4) -> Self {
        Self {
            perceived_density: ZERO,
            lateral_density_gradient: ZERO,
            turn: ZERO,
            speed_limit: f32x4::splat(f32::MAX),
            parting: Vec2x4::default(),
            own,
            facing: Vec2x4 { x: f32x4::ONE, y: turn } * (1.0 / (1.0 + turn * turn).sqrt()),
        }
    }

    /// `others` has the motion of the neighbours in each of `pairs`.
    #[inline]
    pub fn add(
        &mut self,
        model: &Anticipation,
        pairs: &[Pair],
        others: impl Iterator<Item = Motion>,
        meetings: &mut [Meeting; BATCH],
    ) {
        let Motion { velocity, desired_direction } = self.own;
        let (back, one, per_reach_squared) =
            (desired_direction * -1.0, loop_constant(1.0), loop_constant(1.0 / (REACH * REACH)));
        let (mut perceived_density, mut lateral_density_gradient, mut parting) =
            (ZERO, ZERO, self.parting);
        for ((pair, other), meeting) in pairs.iter().zip(others).zip(meetings.iter_mut()) {
            let bearing = Vec2x4 { x: pair.normal.dot(back), y: pair.normal.dot(back.perp()) };
            let nearness = (one - pair.distance * pair.distance * per_reach_squared).fast_max(ZERO);
            let (alike, relative) =
                (desired_direction.dot(other.desired_direction), other.velocity - velocity);
            let heeds =
                alike.simd_le(ZERO) | bearing.x.simd_gt(pair.normal.dot(other.desired_direction));
            *meeting =
                Meeting { bearing, nearness, alike, closing: relative.dot(pair.normal), heeds };

            let (in_view, drawing_away) =
                (nearness * (one + bearing.x), relative.dot(desired_direction).fast_max(ZERO));
            let counted = (one - drawing_away * (1.0 / model.release as f32)).fast_max(ZERO);
            perceived_density += in_view
                * in_view
                * counted
                * (one - alike.fast_min(ZERO) * (model.oncoming as f32 - 1.0));
            lateral_density_gradient += nearness * nearness * bearing.y;
            parting += pair.normal * pair.overlap.fast_max(ZERO);
        }
        self.perceived_density += perceived_density * (2.0 / 3.0 * PER_AREA);
        self.lateral_density_gradient += lateral_density_gradient * PER_AREA;
        self.parting = parting;
        self.turn_aside(model, pairs, meetings);
        self.brake(model, pairs, meetings);
    }

    #[inline]
    fn turn_aside(&mut self, model: &Anticipation, pairs: &[Pair], meetings: &[Meeting]) {
        let (mut turn, exp2) = (ZERO, exp2());
        let (one, steepness, softness, least_power) =
            (loop_constant(1.0), loop_constant(4.0), loop_constant(0.05), loop_constant(-30.0));
        let (keeping_right, passing_room) =
            (loop_constant(KEEPING_RIGHT), loop_constant(PASSING_ROOM));
        let (halving_gap, foresight) =
            (loop_constant(PERSONAL_SPACE / LOG2_E), model.foresight as f32 / LOG2_E);
        for (pair, meeting) in pairs.iter().zip(meetings) {
            let aside =
                meeting.bearing.y * pair.distance + meeting.alike.fast_min(ZERO) * keeping_right;
            let in_path =
                (one - aside.abs() / (pair.distance + pair.overlap + passing_room)).fast_max(ZERO);
            let range = meeting.closing.fast_max(ZERO) * foresight + halving_gap;
            let urgency = exp2((pair.overlap.fast_min(ZERO) / range).fast_max(least_power));
            let fading = (meeting.nearness * steepness).fast_min(one)
                * (meeting.bearing.x * steepness).fast_max(ZERO).fast_min(one);
            turn -= aside / (aside.abs() + softness) * in_path * fading * urgency;
        }
        self.turn += turn * model.avoidance as f32;
    }

    #[inline]
    fn brake(&mut self, model: &Anticipation, pairs: &[Pair], meetings: &[Meeting]) {
        let (facing, mut speed_limit) = (self.facing, self.speed_limit);
        let (edging, unlimited) = (loop_constant(EDGING), loop_constant(f32::MAX));
        for (pair, meeting) in pairs.iter().zip(meetings) {
            let (to, contact) = (meeting.bearing * pair.distance, pair.distance + pair.overlap);
            let (ahead, beside) = (to.dot(facing), to.dot(facing.perp()));
            let spare = contact * contact - beside * beside;
            let free = ahead - spare.fast_max(ZERO).sqrt();
            let blocks =
                ahead.fast_min(spare).fast_min(meeting.nearness).simd_gt(ZERO) & meeting.heeds;
            let limit = (free * (1.0 / model.time_gap as f32))
                .fast_max(edging & meeting.alike.simd_le(ZERO));
            speed_limit = speed_limit.fast_min(blocks.select(limit, unlimited));
        }
        self.speed_limit = speed_limit;
    }
}
