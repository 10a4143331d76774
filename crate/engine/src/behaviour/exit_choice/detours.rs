//! When a person leaves the shortest path for a quicker one.

use crate::agents::Crowd;
use crate::random;
use crate::routing::Router;

/// Starting a detour must save this share of the delay, beyond the person's patience.
const DETOUR_GAIN: f32 = 0.1;
/// A detour leads on if the cosine between it and the shortest path is above this.
const LEADING_ON: f32 = 0.3;
/// Someone with this share of opposed people around goes straight through them. That crowd is slow
/// for those who queue in it, and not for someone who passes the other way.
const OUTNUMBERED: f32 = 0.3;
/// That does not hold for someone who backs out of a queue, whose detour has a cosine below this.
const PASSING_THROUGH: f32 = 0.2;
/// Someone who would have to turn away for a detour does so at one review in this many. If all turned
/// at once, the other way would be the fuller one when they got there, and they would turn again.
const REVIEWS_TO_TURN: u64 = 3;
/// People hold their course while they keep this share of their speed and no wall is within this
/// distance ahead, m, and give it up at one review in this many.
const UNDER_WAY: f32 = 0.15;
const CLEAR_AHEAD: f32 = 1.5;
const REVIEWS_TO_TURN_BACK: u64 = 30;
/// Someone who keeps this share of their speed has no place in a queue to lose.
const WALKING: f32 = 0.4;
/// With live routes, a detour is kept to while it saves this share of what starting it must.
const KEEPING: f32 = 0.3;

/// Starting a detour takes a clear gain, and keeping to it less. With live routes, those who walk
/// bear to the quicker side for any gain, and nobody turns round to join their own queue anew.
/// `patience` is the least gain that is clear, s, and `review` counts the reviews so far.
pub fn is_worthwhile(
    crowd: &Crowd,
    slot: usize,
    router: &Router,
    patience: f32,
    review: u32,
) -> bool {
    let (leg, position, speed) =
        (crowd.leg[slot] as usize, crowd.position(slot), crowd.attainable_speed(slot));
    let delays = router.delays(leg, position);
    let (gain, is_on_detour) = (delays.shortest - delays.best, crowd.on_detour[slot] != 0);
    let (any_gain, clear_gain) =
        (crowd.radius[slot], patience * speed + DETOUR_GAIN * delays.shortest);
    if gain <= any_gain.min(clear_gain) {
        return false;
    }
    let Some(detour) = router.detour(leg, position) else {
        return gain > if is_on_detour { any_gain } else { clear_gain };
    };
    let circles_own_queue = detour.joins_same_queue && detour.onwards < LEADING_ON;
    let passes_through = crowd.outnumbered[slot] > OUTNUMBERED && detour.onwards > PASSING_THROUGH;
    let must_turn = crowd.heading(slot).dot(detour.direction) < LEADING_ON;
    if circles_own_queue
        || passes_through
        || (must_turn && !is_time_to_turn(crowd, slot, review, REVIEWS_TO_TURN))
    {
        return false;
    }
    let is_walking = crowd.velocity(slot).dot(crowd.heading(slot)) > WALKING * speed;
    (is_walking && detour.onwards > LEADING_ON)
        || gain > clear_gain * if is_on_detour { KEEPING } else { 1.0 }
}

/// Whether someone on a detour walks straight on, although their way has turned against them. Near
/// the divide between two ways each survey may favour the other, and a few steps settle it.
pub fn holds_course(
    crowd: &Crowd,
    slot: usize,
    router: &Router,
    is_worthwhile: bool,
    review: u32,
) -> bool {
    let (position, heading, radius) =
        (crowd.position(slot), crowd.heading(slot), crowd.radius[slot]);
    let is_under_way = crowd.velocity(slot).dot(heading) > UNDER_WAY * crowd.attainable_speed(slot);
    if crowd.on_detour[slot] == 0 || !is_under_way {
        return false;
    }
    let way = router.live_direction(crowd.leg[slot] as usize, radius, position, is_worthwhile);
    way.dot(heading) < 0.0
        && !is_time_to_turn(crowd, slot, review, REVIEWS_TO_TURN_BACK)
        && router.walls().line_is_clear_by(position, position + heading * CLEAR_AHEAD, 0.5 * radius)
}

/// Draws a lot that comes up at one review in so many.
fn is_time_to_turn(crowd: &Crowd, slot: usize, review: u32, one_in: u64) -> bool {
    random::mix(u64::from(crowd.id[slot]) << 32 | u64::from(review)).is_multiple_of(one_in)
}
