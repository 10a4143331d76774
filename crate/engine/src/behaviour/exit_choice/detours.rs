//! When a person leaves the shortest path for a quicker one.

use crate::agents::Crowd;
use crate::routing::Router;

/// Starting a detour must save this share of the delay, beyond the person's patience.
const DETOUR_GAIN: f32 = 0.1;
/// A detour leads on if the cosine between it and the shortest path is above this.
const LEADING_ON: f32 = 0.3;
/// Someone with this share of opposed people around goes straight through them. That crowd is slow
/// for those who queue in it, and not for someone who passes the other way.
const OUTNUMBERED: f32 = 0.3;
/// Someone who keeps this share of their speed has no place in a queue to lose.
const WALKING: f32 = 0.4;
/// With live routes, a detour is kept to while it saves this share of what starting it must.
const KEEPING: f32 = 0.3;

/// Starting a detour takes a clear gain, and keeping to it less. With live routes, those who walk
/// bear to the quicker side for any gain, and nobody turns round to join their own queue anew.
/// `patience` is the least gain that is clear, s.
pub fn is_worthwhile(crowd: &Crowd, slot: usize, router: &Router, patience: f32) -> bool {
    let (leg, position, speed) =
        (crowd.leg[slot] as usize, crowd.position(slot), crowd.free_speed[slot]);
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
    if circles_own_queue || crowd.outnumbered[slot] > OUTNUMBERED {
        return false;
    }
    let is_walking = crowd.velocity(slot).dot(crowd.heading(slot)) > WALKING * speed;
    (is_walking && detour.onwards > LEADING_ON)
        || gain > clear_gain * if is_on_detour { KEEPING } else { 1.0 }
}
