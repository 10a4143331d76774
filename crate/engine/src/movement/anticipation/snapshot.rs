//! A frozen copy of what each person shows to the others, laid out for fetching four at a time.

use glam::Vec2;
use wide::f32x4;

use crate::agents::{Crowd, LANES, Leaver, VACANT};
use crate::context::Surroundings;
use crate::cores::PART;
use crate::simd::{Vec2x4, load};

/// Four people, as their neighbours see them.
#[derive(Debug, Clone, Copy)]
pub struct Seen {
    pub position: Vec2x4,
    pub radius: f32x4,
    /// The crowd's column of that name.
    pub outnumbered: f32x4,
    pub velocity: Vec2x4,
    /// The unit direction of the route; zero for someone who is not going anywhere.
    pub route: Vec2x4,
}

/// One entry for each floor slot, and after those one for each leaver and each ghost.
#[derive(Debug, Clone)]
pub struct Snapshot(Vec<Entry>);

/// The position, the radius and how far the person is outnumbered; then the velocity and the route's direction.
type Entry = [f32x4; 2];

impl Snapshot {
    pub fn new(entries: usize) -> Self {
        Self(Vec::with_capacity(entries))
    }

    pub fn take(&mut self, crowd: &Crowd, around: Surroundings) {
        let (entries, slots) = (&mut self.0, crowd.slot_count());
        entries.truncate(slots);
        // Doubling would leave half of a large crowd's memory unused.
        if entries.capacity() < slots + around.leavers.len() {
            entries.reserve_exact(slots * 17 / 16 + around.leavers.len() - entries.len());
        }
        let nobody = [f32x4::from_array([VACANT, VACANT, 0.0, 0.0]), f32x4::ZERO];
        entries.resize(slots, nobody);
        entries[crowd.vacant_slot() as usize] = nobody;
        let parts = entries.as_chunks_mut().0[..crowd.blocks()].chunks_mut(PART / LANES);
        around.cores.each(parts.enumerate(), |(part, blocks)| {
            for (block, entries) in (part * PART / LANES..).zip(blocks) {
                *entries = entries_of(crowd, block, around.context.time);
            }
        });
        for &Leaver { position, direction, speed, radius, .. } in around.leavers {
            let velocity = direction * speed;
            entries.push([
                [position.x, position.y, radius, 0.0].into(),
                [velocity.x, velocity.y, direction.x, direction.y].into(),
            ]);
        }
    }

    /// Adds the person in a slot once more, at another position.
    pub fn repeat(&mut self, slot: usize, position: Vec2) {
        let [body, motion] = self.0[slot];
        let [_, _, radius, outnumbered] = body.to_array();
        self.0.push([[position.x, position.y, radius, outnumbered].into(), motion]);
    }

    /// Fetches four entries at a time. It holds the list itself, so that a loop need not look that up again.
    #[inline(always)]
    pub fn reader(&self) -> impl Fn([u32; LANES]) -> Seen + Copy {
        let entries = &self.0[..];
        move |[a, b, c, d]| {
            let entry = |at: u32| &entries[at as usize];
            let (a, b, c, d) = (entry(a), entry(b), entry(c), entry(d));
            let [x, y, radius, outnumbered] = f32x4::transpose([a[0], b[0], c[0], d[0]]);
            let [velocity_x, velocity_y, route_x, route_y] =
                f32x4::transpose([a[1], b[1], c[1], d[1]]);
            Seen {
                position: Vec2x4 { x, y },
                radius,
                outnumbered,
                velocity: Vec2x4 { x: velocity_x, y: velocity_y },
                route: Vec2x4 { x: route_x, y: route_y },
            }
        }
    }
}

#[inline]
fn entries_of(crowd: &Crowd, block: usize, time: f32) -> [Entry; LANES] {
    let Vec2x4 { x, y } = Vec2x4::load(&crowd.x, &crowd.y, block);
    let (radius, outnumbered) = (load(&crowd.radius, block), load(&crowd.outnumbered, block));
    let bodies = f32x4::transpose([x, y, radius, outnumbered]);
    let velocity = Vec2x4::load(&crowd.velocity_x, &crowd.velocity_y, block);
    let route = routes(crowd, block, time);
    let motions = f32x4::transpose([velocity.x, velocity.y, route.x, route.y]);
    let entry = |lane: usize| [bodies[lane], motions[lane]];
    [entry(0), entry(1), entry(2), entry(3)]
}

/// The unit directions of a block's routes. Someone who waits at their goal still faces it, so that those
/// behind queue and do not push past.
#[inline]
fn routes(crowd: &Crowd, block: usize, time: f32) -> Vec2x4 {
    let desired = Vec2x4::load(&crowd.desired_x, &crowd.desired_y, block);
    let mut routes = desired.normalize_or(Vec2x4::default());
    let has_started = load(&crowd.start_time, block).simd_le(f32x4::splat(time));
    let stopped = (desired.is_zero() & has_started).to_bitmask();
    if stopped != 0 {
        for (lane, slot) in (0..LANES).zip(block * LANES..) {
            if stopped >> lane & 1 == 1 && crowd.has_goal(slot) {
                let [x, y] = crowd.model_state.get(slot);
                (routes.x.as_mut_array()[lane], routes.y.as_mut_array()[lane]) = (x, y);
            }
        }
    }
    routes
}
