//! One look round, by four people at once: whom they see, and what they make of them.

use bytemuck::cast;
use glam::Vec2;
use wide::f32x4;

use super::Anticipation;
use super::perception::{Meeting, Observers, Perception, VIEW_AHEAD};
use super::response::{AgentState, Uptake};
use super::side_walls::SideWalls;
use super::snapshot::Seen;
use super::underfoot::Underfoot;
use crate::agents::{Candidates, Crowd, LANES};
use crate::context::{StepContext, Surroundings};
use crate::geometry::Stairway;
use crate::movement::bodies::BATCH;
use crate::movement::ghosts::Sighting;
use crate::simd::Vec2x4;

/// Four people who look round. A lane that nobody needs has the vacant slot.
#[derive(Debug, Clone, Copy)]
pub struct Lookers {
    pub slots: [u32; LANES],
    pub own: Seen,
    pub state: AgentState,
    /// The speed that each wants along their route, m/s.
    pub desired_speed: f32x4,
    /// No wall is within this distance of each, m.
    pub clearance: [f32; LANES],
    pub walls: SideWalls,
    pub underfoot: Underfoot<f32x4>,
    pub uptake: Uptake<f32x4>,
}

impl Anticipation {
    #[inline]
    pub(super) fn lookers(
        &self,
        crowd: &Crowd,
        slots: [u32; LANES],
        context: StepContext,
    ) -> Lookers {
        let [a, b, c, d] = slots.map(|slot| slot as usize);
        let (own, stored) = (self.snapshot.reader()(slots), |slot| crowd.model_state.get(slot));
        let mut state = AgentState::of([stored(a), stored(b), stored(c), stored(d)]);
        state.facing = own.route.where_else(state.facing.is_zero(), state.facing);
        let lanes =
            |column: &[f32]| f32x4::from_array([column[a], column[b], column[c], column[d]]);
        let desired = Vec2x4 { x: lanes(&crowd.desired_x), y: lanes(&crowd.desired_y) };

        let (mut roughness, mut underfoot) = ([0.0; LANES], [Underfoot::FLOOR; LANES]);
        let (mut clearance, reach) = ([f32::MAX; LANES], VIEW_AHEAD + self.view_radius);
        for lane in (0..LANES).filter(|&lane| slots[lane] != crowd.vacant_slot()) {
            let position = own.position.lane(lane);
            let stairway = context.geometry.foothold(position).map(|foothold| foothold.stairway);
            underfoot[lane] = stairway.map_or(Underfoot::FLOOR, Underfoot::on);
            clearance[lane] = context.walls.clearance_up_to(position, reach);
            roughness[lane] = stairway.map_or(0.0, Stairway::roughness);
        }
        let after_looks: [u32; LANES] = cast(state.after_look);
        let uptake = |lane: usize| {
            let slept = match after_looks[lane] {
                0 => 0,
                after_look => (context.step as u32).wrapping_sub(after_look) as usize,
            };
            &self.uptakes[slept.min(self.uptakes.len() - 1)]
        };
        state.after_look = cast([context.step as u32 + 1; LANES]);
        Lookers {
            slots,
            own,
            state,
            desired_speed: desired.dot(desired).sqrt(),
            clearance,
            walls: SideWalls::around(context.walls, &own, clearance.into(), roughness.into()),
            underfoot: Underfoot::in_lanes(underfoot),
            uptake: Uptake::in_lanes([uptake(0), uptake(1), uptake(2), uptake(3)]),
        }
    }

    /// Lists, in `found`, the entries of the snapshot that four people see.
    #[inline]
    pub(super) fn find_neighbours(
        &self,
        crowd: &Crowd,
        around: Surroundings,
        lookers: &Lookers,
        found: &mut Candidates,
    ) {
        let first_leaver = crowd.slot_count() as u32;
        let first_ghost = first_leaver + around.leavers.len() as u32;
        for lane in 0..LANES {
            if lookers.slots[lane] == crowd.vacant_slot() {
                found.clear(lane);
                continue;
            }
            let slot = lookers.slots[lane] as usize;
            let (position, route) = (lookers.own.position.lane(lane), lookers.own.route.lane(lane));
            // Someone who is going nowhere heeds only those who may touch them.
            let view @ (centre, radius) = if route == Vec2::ZERO {
                (position, 2.0 * self.largest_radius)
            } else {
                (position + route * VIEW_AHEAD, self.view_radius)
            };
            let looker = (slot, lookers.clearance[lane]);
            around.neighbours.search(crowd, around.context.router, looker, view, (found, lane));
            let see = |ghost: Sighting| found.push(lane, first_ghost + ghost.number);
            self.ghosts.for_each_seen(around.context, position, view, see);
            if crowd.closest_approach[slot] > VIEW_AHEAD + radius {
                continue;
            }
            for (entry, leaver) in (first_leaver..).zip(around.leavers) {
                let is_in_view = leaver.position.distance_squared(centre) < radius * radius;
                if is_in_view && crowd.exit(slot) == Some(leaver.exit) {
                    found.push(lane, entry);
                }
            }
        }
    }

    #[inline]
    pub(super) fn perceive<'a>(
        &self,
        lookers: &Lookers,
        [a, b, c, d]: [&'a [u32]; LANES],
        meetings: &mut [Meeting; BATCH],
    ) -> Perception {
        let (model, Lookers { own, state, walls, .. }) = (&self.constants, lookers);
        let observers = Observers {
            seen: *own,
            facing: state.facing,
            standing_gap: state.standing_gap(model, walls),
            time_gap: state.time_gap(model, walls),
            spacing: state.spacing() & !own.route.is_zero(),
            is_walker: lookers.desired_speed.simd_gt(f32x4::ZERO),
        };
        let as_numbers = |entries: [u32; LANES]| f32x4::from_i32x4(cast(entries));
        let (read, mut seen) = (self.snapshot.reader(), Perception::of_nobody());
        for first in (0..a.len()).step_by(BATCH) {
            let entries = |at: usize| [a[first + at], b[first + at], c[first + at], d[first + at]];
            let side =
                |at| f32x4::ONE.copysign(as_numbers(entries(at)) - as_numbers(lookers.slots));
            let pairs = |one: &'a [u32], other: &'a [u32]| one[first..].iter().zip(&other[first..]);
            let others = pairs(a, b).zip(pairs(c, d));
            let others = others.map(move |((&a, &b), (&c, &d))| read([a, b, c, d]));
            let meetings = &mut meetings[..BATCH.min(a.len() - first)];
            seen.add(model, &observers, (others, side), meetings);
            if self.is_anyone_dormant {
                self.note_touches(entries, meetings);
            }
        }
        seen
    }

    /// Marks those who stand idle and are touched, so that they wake if they are dormant.
    #[inline]
    fn note_touches(&self, entries: impl Fn(usize) -> [u32; LANES], meetings: &[Meeting]) {
        for (at, meeting) in meetings.iter().enumerate() {
            let touches = meeting.touches_someone_idle();
            if touches != 0 {
                let lanes = (0..LANES).filter(|lane| touches >> lane & 1 == 1);
                let marks = lanes.filter_map(|lane| self.touched.get(entries(at)[lane] as usize));
                marks.for_each(|mark| mark.raise_if(true));
            }
        }
    }
}
