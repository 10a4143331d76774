//! What their neighbours do to a block of people.

use std::f32::consts::{LOG2_E, PI};

use wide::f32x4;

use super::REACH;
use crate::crowd::LANES;
use crate::movement::bodies::{BATCH, Pair};
use crate::movement::lanes::{Vec2x4, exp2, gather};
use crate::scenario::Anticipation;

/// The gap over which the wish to turn aside fades by a factor of e, where nobody is closing in, m.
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
    /// The unit direction that is wished for.
    route: Vec2x4,
}

impl Motion {
    #[inline(always)]
    pub fn of(motions: &[f32x4], slots: &[u32; LANES]) -> Self {
        let [a, b, x, y] = gather(motions, slots);
        Self { velocity: Vec2x4 { x: a, y: b }, route: Vec2x4 { x, y } }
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
    /// m/s
    closing: f32x4,
    /// A mask. Of two who converge, the one behind gives way.
    heeds: f32x4,
}

pub struct Influence {
    /// People a square metre, weighted towards those near and ahead.
    pub crowding: f32x4,
    /// The like on the right, less that on the left.
    pub lopsidedness: f32x4,
    pub turn: f32x4,
    /// m/s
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
            crowding: ZERO,
            lopsidedness: ZERO,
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
        let Motion { velocity, route } = self.own;
        let back = route * -1.0;
        let (mut crowding, mut lopsidedness, mut parting) = (ZERO, ZERO, self.parting);
        for ((pair, other), meeting) in pairs.iter().zip(others).zip(meetings.iter_mut()) {
            let bearing = Vec2x4 { x: pair.normal.dot(back), y: pair.normal.dot(back.perp()) };
            let nearness =
                (1.0 - pair.distance * pair.distance * (1.0 / (REACH * REACH))).fast_max(ZERO);
            let (alike, relative) = (route.dot(other.route), other.velocity - velocity);
            let heeds = alike.simd_le(ZERO) | bearing.x.simd_gt(pair.normal.dot(other.route));
            *meeting =
                Meeting { bearing, nearness, alike, closing: relative.dot(pair.normal), heeds };

            let (in_view, drawing_away) =
                (nearness * (1.0 + bearing.x), relative.dot(route).fast_max(ZERO));
            let held = (1.0 - drawing_away * (1.0 / model.release as f32)).fast_max(ZERO);
            crowding += in_view
                * in_view
                * held
                * (1.0 - alike.fast_min(ZERO) * (model.oncoming as f32 - 1.0));
            lopsidedness += nearness * nearness * bearing.y;
            parting += pair.normal * pair.overlap.fast_max(ZERO);
        }
        self.crowding += crowding * (2.0 / 3.0 * PER_AREA);
        self.lopsidedness += lopsidedness * PER_AREA;
        self.parting = parting;
        self.turn_aside(model, pairs, meetings);
        self.brake(model, pairs, meetings);
    }

    #[inline]
    fn turn_aside(&mut self, model: &Anticipation, pairs: &[Pair], meetings: &[Meeting]) {
        let mut turn = ZERO;
        for (pair, meeting) in pairs.iter().zip(meetings) {
            let aside =
                meeting.bearing.y * pair.distance + meeting.alike.fast_min(ZERO) * KEEPING_RIGHT;
            let in_path =
                (1.0 - aside.abs() / (pair.distance + pair.overlap + PASSING_ROOM)).fast_max(ZERO);
            let range = meeting.closing.fast_max(ZERO) * model.foresight as f32 + PERSONAL_SPACE;
            let urgency =
                exp2((pair.overlap.fast_min(ZERO) * LOG2_E / range).fast_max(f32x4::splat(-30.0)));
            let fading = (meeting.nearness * 4.0).fast_min(f32x4::ONE)
                * (meeting.bearing.x * 4.0).fast_max(ZERO).fast_min(f32x4::ONE);
            turn -= aside / (aside.abs() + 0.05) * in_path * fading * urgency;
        }
        self.turn += turn * model.avoidance as f32;
    }

    #[inline]
    fn brake(&mut self, model: &Anticipation, pairs: &[Pair], meetings: &[Meeting]) {
        let (facing, mut speed_limit) = (self.facing, self.speed_limit);
        for (pair, meeting) in pairs.iter().zip(meetings) {
            let (to, contact) = (meeting.bearing * pair.distance, pair.distance + pair.overlap);
            let (ahead, beside) = (to.dot(facing), to.dot(facing.perp()));
            let spare = contact * contact - beside * beside;
            let free = ahead - spare.fast_max(ZERO).sqrt();
            let blocks =
                ahead.fast_min(spare).fast_min(meeting.nearness).simd_gt(ZERO) & meeting.heeds;
            let limit = (free * (1.0 / model.time_gap as f32))
                .fast_max(f32x4::splat(EDGING) & meeting.alike.simd_le(ZERO));
            speed_limit = speed_limit.fast_min(blocks.select(limit, f32x4::splat(f32::MAX)));
        }
        self.speed_limit = speed_limit;
    }
}
