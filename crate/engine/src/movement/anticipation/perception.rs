//! What four people make of their neighbours. Each rule is a short loop over the same pairs, which
//! a processor overlaps far better than one long one.

use std::f32::consts::PI;

use wide::f32x4;

use super::snapshot::Seen;
use crate::movement::bodies::SAME_SPOT;
use crate::scenario::Anticipation;
use crate::simd::{Vec2x4, loop_constant};

/// A person heeds those in a disc of this radius, whose centre lies so far along their route, m.
pub const VIEW_RADIUS: f32 = 1.5;
pub const VIEW_AHEAD: f32 = 0.7;
/// The density ahead is judged in an ellipse as long as that disc, and twice this wide, m.
pub const VIEW_HALF_WIDTH: f32 = 0.8;
/// Those who follow within this distance urge a person on, m.
const AT_ONES_HEELS: f32 = 0.8;
/// Those within this distance may outnumber a person, m.
const SURROUNDINGS: f32 = 1.3;
/// The gap over which the urge to turn aside fades, where nobody is closing in, m.
const PERSONAL_SPACE: f32 = 0.25;
/// The room that people like to pass each other with, m.
const PASSING_ROOM: f32 = 0.15;
/// Someone oncoming is taken to be this far further left, so that both keep right, m.
const KEEPING_RIGHT: f32 = 0.18;
/// Two who pass each other turn their shoulders, and take this much less room.
const TURNED_SHOULDERS: f32 = 0.15;
/// For the headway, a distance to the side counts this many times.
const SIDEWAYS: f32 = 1.15;
/// Two routes cross if their cosine is below the first of these, and meet if it is below the second.
const CROSSING: [f32; 2] = [0.2, -0.3];
/// Of two who meet, the more outnumbered edges on faster by up to this share, and the other slower.
const RIGHT_OF_WAY: f32 = 0.4;
/// Bodies that overlap part at this many times their overlap a second.
const PARTING: f32 = 3.0;
/// People drift apart until their centres are this far apart, m.
const COMFORTABLE_DISTANCE: f32 = 0.62;

/// An entry that only pads a list is further off than this, m.
const NOBODY: f32 = 1e4;

const ZERO: f32x4 = f32x4::ZERO;

/// Four people who look.
#[derive(Debug, Clone, Copy)]
pub struct Observers {
    pub seen: Seen,
    /// The unit direction that each walks in.
    pub facing: Vec2x4,
    /// The gap that each leaves before them when standing, m.
    pub standing_gap: f32x4,
    /// The time that each keeps behind the one ahead, s.
    pub time_gap: f32x4,
    /// The share of a shortfall in distance that each makes up for in a second.
    pub spacing: f32x4,
    /// A mask of those who want to walk.
    pub is_walker: f32x4,
}

/// A neighbour, in the frame of the observer's route: x is ahead, and y to the right.
#[derive(Debug, Clone, Copy, Default)]
pub struct Meeting {
    /// The way to the neighbour, m.
    to: Vec2x4,
    /// The unit direction to the neighbour, and the distance between centres, m.
    bearing: Vec2x4,
    distance: f32x4,
    /// The distance at which the two touch, m.
    contact: f32x4,
    velocity: Vec2x4,
    route: Vec2x4,
    /// From 0 for someone who goes the same way to 1 for someone oncoming, or standing idle. It is set only
    /// where someone is opposed.
    opposition: f32x4,
    /// The neighbour's distance to the right, as it is taken for passing, m.
    aside: f32x4,
    outnumbered: f32x4,
}

impl Meeting {
    /// A bit for each lane in which the neighbour is going nowhere, and the two bodies overlap.
    #[inline]
    pub fn touches_someone_idle(&self) -> u32 {
        let touches = (self.distance * (1.0 - TURNED_SHOULDERS)).simd_lt(self.contact);
        (touches & self.route.is_zero()).to_bitmask()
    }
}

/// Sums over the neighbours. Vectors are in the frame of the route.
#[derive(Debug, Clone, Copy, Default)]
pub struct Perception {
    /// People a square metre ahead.
    pub density: f32x4,
    /// The same, with each counted by how much they hinder.
    pub hindrance: f32x4,
    /// The same, with each counted by their speed along their own route, 1/(m·s).
    pub flow: f32x4,
    /// How closely others follow, summed over them.
    pub urging: f32x4,
    /// Those around, and those of them who are opposed, weighted by nearness.
    pub company: f32x4,
    pub opponents: f32x4,
    /// The density on the right less that on the left, 1/m².
    pub lopsidedness: f32x4,
    /// The oncoming on the right less those on the left, weighted by nearness.
    pub oncoming_on_right: f32x4,
    /// The tangent of the turn that avoids those in the path, before it is scaled.
    pub evasion: f32x4,
    /// The most speed that the headway allows, m/s.
    pub speed_limit: f32x4,
    /// The velocity that gives others room, m/s.
    pub drift: Vec2x4,
    /// A mask of those who see anyone who crosses their way, comes towards them or stands idle.
    pub sees_opposed: f32x4,
}

impl Perception {
    /// The speed limit of someone with nobody ahead, m/s.
    pub const UNLIMITED: f32 = 1000.0;

    pub fn of_nobody() -> Self {
        Self { speed_limit: f32x4::splat(Self::UNLIMITED), ..Self::default() }
    }

    /// The mean speed of those ahead along their routes, m/s. With nobody ahead it is 1.
    #[inline]
    pub fn speed_ahead(&self) -> f32x4 {
        (self.flow + 0.002) / (self.density + 0.002)
    }

    /// Takes in one of the `others` for each of the `meetings`, which are working memory. `side` says, as 1 or
    /// -1, where the so-manieth is taken to be if both stand on one spot.
    #[inline]
    pub fn add(
        &mut self,
        model: &Anticipation,
        own: &Observers,
        (others, side): (impl Iterator<Item = Seen>, impl Fn(usize) -> f32x4),
        meetings: &mut [Meeting],
    ) {
        let route = own.seen.route;
        // Someone who is going nowhere has no frame of their own.
        let is_idle = route.dot(route).simd_eq(ZERO);
        let ahead = Vec2x4 { x: is_idle.select(f32x4::ONE, route.x), y: route.y };
        let in_frame =
            |vector: Vec2x4| Vec2x4 { x: vector.dot(ahead), y: vector.dot(ahead.perp()) };
        let (one, nudge) = (loop_constant(1.0), loop_constant(SAME_SPOT));
        let (alike, idle, nobody) =
            (loop_constant(CROSSING[0]), loop_constant(0.5), loop_constant(NOBODY));
        let mut is_any_opposed = ZERO;
        let mut nearest = nobody;
        for (other, meeting) in others.zip(&mut *meetings) {
            let (to, route) = (in_frame(other.position - own.seen.position), in_frame(other.route));
            let distance = to.dot(to).sqrt().fast_max(nudge);
            nearest = nearest.fast_min(distance);
            is_any_opposed |= route.x.simd_lt(alike) & distance.simd_lt(nobody);
            (meeting.to, meeting.bearing, meeting.distance) = (to, to * (one / distance), distance);
            (meeting.contact, meeting.aside) = (own.seen.radius + other.radius, to.y);
            (meeting.velocity, meeting.route) = (in_frame(other.velocity), route);
            meeting.outnumbered = other.outnumbered;
        }
        if nearest.simd_le(nudge).any() {
            let apart = in_frame(Vec2x4 { x: one, y: ZERO });
            for (at, other) in meetings.iter_mut().enumerate() {
                other.bearing =
                    (apart * side(at)).where_else(other.distance.simd_le(nudge), other.bearing);
            }
        }
        let frame = [in_frame(own.seen.velocity), in_frame(own.facing)];
        self.sees_opposed |= is_any_opposed;
        if is_any_opposed.none() {
            return self.judge::<false>(model, own, frame, meetings);
        }
        let (shoulders, keeping_right) =
            (loop_constant(TURNED_SHOULDERS), loop_constant(KEEPING_RIGHT));
        for other in &mut *meetings {
            let is_idle = other.route.dot(other.route).simd_lt(idle);
            other.opposition = (-other.route.x).fast_max(one & is_idle);
            other.contact *= one - other.opposition * shoulders;
            other.aside += other.route.x.fast_min(ZERO) * keeping_right;
        }
        self.judge::<true>(model, own, frame, meetings);
    }

    /// Without `OPPOSED`, the terms are left out that are zero where all go one way.
    #[inline]
    fn judge<const OPPOSED: bool>(
        &mut self,
        model: &Anticipation,
        own: &Observers,
        [velocity, facing]: [Vec2x4; 2],
        meetings: &[Meeting],
    ) {
        self.judge_density::<OPPOSED>(model, velocity, meetings);
        self.look_for_a_way::<OPPOSED>(model, velocity, meetings);
        self.keep_headway::<OPPOSED>(model, own, facing, meetings);
        self.give_room::<OPPOSED>(own, meetings);
    }

    #[inline]
    fn judge_density<const OPPOSED: bool>(
        &mut self,
        model: &Anticipation,
        velocity: Vec2x4,
        meetings: &[Meeting],
    ) {
        let zero = loop_constant(0.0);
        let (one, centre) = (loop_constant(1.0), loop_constant(VIEW_AHEAD));
        let (per_length, per_width) =
            (loop_constant(1.0 / VIEW_RADIUS), loop_constant(1.0 / VIEW_HALF_WIDTH));
        let (per_release, oncoming) =
            (loop_constant(1.0 / model.release as f32), loop_constant(model.oncoming as f32 - 1.0));
        let per_heels = loop_constant(1.0 / AT_ONES_HEELS);
        let (mut density, mut hindrance, mut flow, mut urging) = (ZERO, ZERO, ZERO, ZERO);
        for other in meetings {
            let to = other.to;
            let in_ellipse = Vec2x4 { x: (to.x - centre) * per_length, y: to.y * per_width };
            let nearness = (one - in_ellipse.dot(in_ellipse)).fast_max(zero);
            let weight = nearness * nearness * (one + other.bearing.x).fast_min(one);
            let drawing_away = (other.velocity.x - velocity.x).fast_max(zero);
            density += weight;
            let hinders = weight * (one - drawing_away * per_release).fast_max(zero);
            hindrance +=
                if OPPOSED { hinders * (one + other.opposition * oncoming) } else { hinders };
            flow += weight * other.velocity.dot(other.route);
            urging += (one - other.distance * per_heels).fast_max(zero)
                * (-other.bearing.x).fast_max(zero)
                * if OPPOSED { other.route.x.fast_max(zero) } else { other.route.x };
        }
        const PER_AREA: f32 = 3.0 / (PI * VIEW_RADIUS * VIEW_HALF_WIDTH);
        self.density += density * PER_AREA;
        self.hindrance += hindrance * PER_AREA;
        self.flow += flow * PER_AREA;
        self.urging += urging;
    }

    #[inline]
    fn look_for_a_way<const OPPOSED: bool>(
        &mut self,
        model: &Anticipation,
        velocity: Vec2x4,
        meetings: &[Meeting],
    ) {
        let zero = loop_constant(0.0);
        let (one, centre, four) =
            (loop_constant(1.0), loop_constant(VIEW_AHEAD), loop_constant(4.0));
        let (per_view, foresight) = (
            loop_constant(1.0 / (VIEW_RADIUS * VIEW_RADIUS)),
            loop_constant(model.foresight as f32),
        );
        let (passing_room, personal_space) =
            (loop_constant(PASSING_ROOM), loop_constant(PERSONAL_SPACE));
        let (per_sure_side, square, cube) =
            (loop_constant(10.0), loop_constant(0.6), loop_constant(0.3));
        let (mut lopsidedness, mut oncoming_on_right, mut evasion) = (ZERO, ZERO, ZERO);
        for other in meetings {
            let off_centre = Vec2x4 { x: other.to.x - centre, y: other.to.y };
            let in_view = (one - off_centre.dot(off_centre) * per_view).fast_max(zero);
            let side = (other.aside * per_sure_side).fast_max(-one).fast_min(one);
            let in_front = (other.bearing.x * four).fast_max(zero).fast_min(one);
            lopsidedness += in_view * in_view * other.bearing.y;
            if OPPOSED {
                oncoming_on_right += in_view * in_front * side * (-other.route.x).fast_max(zero);
            }

            let closing = (velocity - other.velocity).dot(other.bearing).fast_max(zero);
            let remoteness = (other.distance - other.contact).fast_max(zero)
                / (closing * foresight + personal_space);
            // The urge falls off about as exp(-remoteness).
            let ease = one + remoteness * (one + remoteness * (square + remoteness * cube));
            let path = other.contact + passing_room;
            let in_path = (path - other.aside.abs()).fast_max(zero) / (path * ease);
            evasion -= side * in_path * in_front * (in_view * four).fast_min(one);
        }
        self.lopsidedness += lopsidedness * (3.0 / (PI * VIEW_RADIUS * VIEW_RADIUS));
        self.oncoming_on_right += oncoming_on_right;
        self.evasion += evasion;
    }

    #[inline]
    fn keep_headway<const OPPOSED: bool>(
        &mut self,
        model: &Anticipation,
        own: &Observers,
        facing: Vec2x4,
        meetings: &[Meeting],
    ) {
        let zero = loop_constant(0.0);
        let (one, sideways, keeping_up) =
            (loop_constant(1.0), loop_constant(SIDEWAYS), loop_constant(model.keeping_up as f32));
        let [crossing, meeting] = CROSSING.map(loop_constant);
        let (right_of_way, edging) =
            (loop_constant(RIGHT_OF_WAY), loop_constant(model.edging as f32));
        let (unlimited, least, four) =
            (loop_constant(Self::UNLIMITED), loop_constant(1e-3), loop_constant(4.0));
        let mut speed_limit = self.speed_limit;
        for other in meetings {
            let (ahead, beside) =
                (other.bearing.dot(facing), other.bearing.dot(facing.perp()) * sideways);
            let stretch_squared = ahead * ahead + beside * beside;
            let stretch = stretch_squared.sqrt();
            let standing_gap = if OPPOSED {
                own.standing_gap * (one - other.opposition)
            } else {
                own.standing_gap
            };
            let gap = other.distance * stretch - other.contact - standing_gap;
            // The time gap shrinks with the cube of the cosine to the neighbour.
            let per_time =
                stretch * stretch_squared / (ahead * ahead * ahead * own.time_gap).fast_max(least);
            let following = gap.fast_max(zero) * per_time
                + other.velocity.dot(facing).fast_max(zero) * keeping_up;
            // Of two who converge, only the one behind gives way.
            let is_behind = (other.bearing.x + other.bearing.dot(other.route)).simd_gt(ZERO);
            if !OPPOSED {
                let heeds = ahead.simd_gt(ZERO) & is_behind;
                speed_limit = speed_limit.fast_min(heeds.select(following, unlimited));
                continue;
            }

            let alike = other.route.x.fast_min(one - other.opposition - other.opposition);
            let precedence =
                ((own.seen.outnumbered - other.outnumbered) * four).fast_max(-one).fast_min(one);
            let conflict = ((crossing - alike) + (crossing - alike)).fast_max(zero).fast_min(one);
            let edging_past = edging * conflict * (one + precedence * right_of_way);
            let heeds = ahead.simd_gt(ZERO) & (is_behind | alike.simd_le(meeting));
            speed_limit =
                speed_limit.fast_min(heeds.select(following.fast_max(edging_past), unlimited));
        }
        self.speed_limit = speed_limit;
    }

    #[inline]
    fn give_room<const OPPOSED: bool>(&mut self, own: &Observers, meetings: &[Meeting]) {
        let zero = loop_constant(0.0);
        let (one, parting, comfortable) =
            (loop_constant(1.0), loop_constant(PARTING), loop_constant(COMFORTABLE_DISTANCE));
        let (per_surroundings, per_sure_side) =
            (loop_constant(1.0 / SURROUNDINGS), loop_constant(10.0));
        let (mut drift, mut company, mut opponents) = (self.drift, self.company, self.opponents);
        for other in meetings {
            let nearness = (one - other.distance * per_surroundings).fast_max(zero);
            company += nearness;
            let for_overlap = (other.contact - other.distance).fast_max(zero) * parting;
            let for_comfort = (comfortable - other.distance).fast_max(zero) * own.spacing;
            if !OPPOSED {
                drift = drift - other.bearing * (for_overlap + for_comfort);
                continue;
            }
            let opposition = other.opposition & own.is_walker;
            let away = other.bearing * -(for_overlap + for_comfort * (one - opposition));
            // Someone opposed pushes a walker aside and never back, so that streams cannot lock.
            let turned = away.x.fast_min(zero) * (opposition + opposition).fast_min(one);
            let side = (other.aside * per_sure_side).fast_max(-one).fast_min(one);
            drift += Vec2x4 { x: away.x - turned, y: away.y + turned * side };
            opponents += nearness * other.opposition;
        }
        (self.drift, self.company, self.opponents) = (drift, company, opponents);
    }
}
