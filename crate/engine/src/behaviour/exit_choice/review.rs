//! The part of a review that each person does alone, and that cores can therefore share.

use std::ops::Range;

use super::{ChoiceScratch, ExitChoice, ExitRoute, detours};
use crate::agents::{Crowd, CrowdPart, HOLDING_COURSE};
use crate::context::StepContext;
use crate::cores::{Cores, Flag};
use crate::routing::{Goal, Router};

/// With live routes, people keep their first plan until this long before they start, s. Each has a turn in that time.
const GETTING_READY: f32 = 5.0;
/// In a crowd of so many with live routes, only those take their turn who would change their route
/// by the queues of the last review.
const SCREENED_CROWD: usize = 1024;

/// Some slots, each with its new `on_detour`.
pub type Detours = Vec<(u32, u32)>;

impl ExitChoice {
    /// Adds those whose turn it is to `turns`, and lets the others weigh a detour. Returns whether anyone
    /// has looked at the queues.
    pub(super) fn review(
        &self,
        crowd: &mut Crowd,
        context: StepContext,
        cores: Cores,
        ChoiceScratch { turns, has_turn, detours, .. }: &mut ChoiceScratch,
    ) -> bool {
        let (time, is_called) = (context.time, self.next_review == 0.0);
        let is_screened =
            self.has_live_routes && !is_called && crowd.slots_used() >= SCREENED_CROWD;
        if is_screened && self.known.queues.are_counted() {
            // They are found when first asked for, which must be by one core.
            context.router.doorways();
        }
        let mut anyone_looked = Flag::default();
        has_turn.resize_with(crowd.slots_used(), Flag::default);
        turns.drain(..).for_each(|slot| has_turn[slot as usize].raise_if(true));
        let find = |crowd: &Crowd, slots: Range<usize>, found: &mut Detours| {
            found.clear();
            for slot in slots.filter(|&slot| chooses(crowd, slot) && !has_turn[slot].is_raised()) {
                if self.has_live_routes && !is_called && is_long_before_start(crowd, slot, time) {
                    continue;
                }
                let is_due = (is_called
                    || (crowd.id[slot] + self.reviews).is_multiple_of(self.reviews_a_turn))
                    && !is_committed(crowd, slot, context.router);
                anyone_looked.raise_if(is_due);
                if is_due && (!is_screened || self.would_change(crowd, slot, context)) {
                    has_turn[slot].raise_if(true);
                } else if crowd.follows_legs(slot) {
                    found.push((slot as u32, self.detour(crowd, slot, context.router)));
                }
            }
        };
        let store = |part: &mut CrowdPart, found: &Detours| {
            found.iter().for_each(|&(slot, own)| part.on_detour[slot as usize - part.first] = own);
        };
        detours.run(crowd, cores, find, store);
        turns.extend((0..).zip(has_turn).filter_map(|(slot, own)| own.take().then_some(slot)));
        anyone_looked.take() || !turns.is_empty()
    }

    fn would_change(&self, crowd: &Crowd, slot: usize, context: StepContext) -> bool {
        match crowd.goal.get(slot) {
            Goal::Area(_) => self.better_leg(crowd, slot, context).is_some(),
            Goal::Exit(exit) => {
                let current = ExitRoute::followed_by(crowd, slot, context.router);
                let of_group = crowd.group_of(slot).map(|group| self.known.group_exits[group]);
                current.is_none_or(|current| current.exit != exit)
                    || of_group.is_some_and(|own| own != Some(exit))
                    || self.knows_closed(crowd, slot, exit)
                    || self.pick(crowd, slot, current, context) != current
            }
            _ => true,
        }
    }

    /// What someone's `on_detour` is to be.
    pub(super) fn detour(&self, crowd: &Crowd, slot: usize, router: &Router) -> u32 {
        let is_worthwhile =
            detours::is_worthwhile(crowd, slot, router, self.patience, self.reviews);
        let holds_course = self.may_hold_course
            && detours::holds_course(crowd, slot, router, is_worthwhile, self.reviews);
        if holds_course { HOLDING_COURSE } else { is_worthwhile.into() }
    }
}

/// Whether exit choice has a say in someone's route.
#[inline]
pub fn chooses(crowd: &Crowd, slot: usize) -> bool {
    let has_say = match crowd.goal.get(slot) {
        Goal::Spot(_) | Goal::Waypoint => false,
        Goal::None => crowd.intent_of(slot).wants_exit(),
        Goal::Exit(_) | Goal::Area(_) | Goal::Search => true,
    };
    has_say && crowd.is_standing(slot) && !crowd.is_helpless(slot)
}

/// Whether someone has no need yet to weigh their route again, at a time, s.
#[inline]
pub fn is_long_before_start(crowd: &Crowd, slot: usize, time: f32) -> bool {
    crowd.start_time[slot] - time > GETTING_READY
}

/// Whether someone keeps to their route without weighing others. Nobody turns round in the middle of a
/// stair, and a lift weighs its own wait.
fn is_committed(crowd: &Crowd, slot: usize, router: &Router) -> bool {
    let leg = crowd.leg[slot] as usize;
    router.flight_walked(leg).or(router.lift_ahead(leg)).is_some()
        && crowd.route(slot, router).is_some()
}
