//! The duty of taking those who wait in an area to the exits, a party at a time.

use super::Progress;
use super::turn::{Outcome, Turn};
use crate::agents::Intent;
use crate::routing::Goal;

/// A leader turns back at this walk from the exit, m.
const HANDING_OVER: f32 = 3.0;
/// Someone who is further than this ahead of their leader, m, gives up this share of their speed.
const KEEPING_BEHIND: [f32; 2] = [1.0, 0.6];

impl Turn<'_, '_> {
    /// The duty ends when nobody is left to lead. `exits` is a position in the list of sets.
    pub fn lead(&mut self, slot: usize, own: &mut Progress, exits: usize) -> Outcome {
        let Some(visit) = &mut own.visit else { return Outcome::Done };
        let area = visit.area;
        if self.is_escorting(slot) {
            (visit.stand, visit.rests_at) = (None, None);
            return Outcome::Pending;
        }
        let attendance = &self.census.areas[area];
        let are_more_to_come = (attendance.followers_to_come > 0 || self.setting.are_more_to_come)
            && !self.is_hopeless;
        let (waiting, most) =
            (attendance.followers.len(), self.setting.scenario.crew.party as usize);
        if waiting == 0 && !are_more_to_come {
            return Outcome::Done;
        }
        let is_full = attendance.holders >= self.setting.drill.capacity(area) && waiting > 0;
        if !self.is_in_area(slot, area) && visit.stand.is_none() {
            self.head_for(slot, area);
        } else if waiting >= most || is_full || !are_more_to_come {
            return self.gather_party(slot, area, exits);
        } else {
            self.keep_place(slot, own);
        }
        Outcome::Pending
    }

    /// Whether a leader is still on the way with a party. They keep to its mean speed.
    fn is_escorting(&mut self, slot: usize) -> bool {
        let (crowd, router) = (&mut *self.service.crowd, self.service.context.router);
        let Intent::Escort(exit) = crowd.intent_of(slot) else { return false };
        let Some(party) =
            self.census.parties.get(&crowd.id[slot]).filter(|party| party.followers > 0)
        else {
            return false;
        };
        let pace = party.speeds / party.followers as f32 / crowd.free_speed[slot];
        crowd.restraint[slot] = (1.0 - pace).max(0.0);
        crowd.exit(slot) == Some(exit)
            && crowd
                .route(slot, router)
                .is_some_and(|route| route.distance > HANDING_OVER * self.unit)
    }

    /// Sets off with those who are nearest to the leader's exit, and with the rest of their groups.
    fn gather_party(&mut self, slot: usize, area: usize, exits: usize) -> Outcome {
        let Some((exit, seats)) = self.exit_with_seats(slot, exits) else { return Outcome::Done };
        let (crowd, router) = (&*self.service.crowd, self.service.context.router);
        let waiting = &mut self.census.areas[area].followers;
        waiting.sort_by_cached_key(|&other| {
            let route =
                router.route(crowd.traveller(other), Goal::Exit(exit), crowd.position(other));
            route.map_or(u32::MAX, |route| route.distance.to_bits())
        });
        let size = waiting.len().min(seats.min(self.setting.scenario.crew.party) as usize);
        let mut party: Vec<usize> = waiting.drain(..size).collect();
        let groups: Vec<usize> = party.iter().filter_map(|&other| crowd.group_of(other)).collect();
        party.extend(waiting.extract_if(.., |other| {
            crowd.group_of(*other).is_some_and(|group| groups.contains(&group))
        }));
        for &other in &party {
            let follower = &mut self.journeys.people[crowd.id[other] as usize];
            follower.task = self.setting.drill.itineraries.of(crowd.zone[other] as usize).len() - 1;
            // The first sets hold each exit alone.
            (follower.sent_to, follower.leader) = (Some(exit), Some(crowd.id[slot]));
        }
        self.census.promised[exit] += party.len() as u32;
        self.set_intent(slot, Intent::Escort(exit));
        self.service.note_progress(self.time.into());
        Outcome::Pending
    }

    /// The nearest exit with seats that are not promised, and how many those are. It is of the leader's own
    /// set while any of that has some.
    fn exit_with_seats(&self, slot: usize, exits: usize) -> Option<(usize, u32)> {
        let (crowd, router, states) =
            (&*self.service.crowd, self.service.context.router, self.setting.exits.states());
        let own = &self.setting.drill.itineraries.exit_sets[exits];
        let rank = |exit: usize| {
            let seats = states[exit]
                .free_seats()
                .checked_sub(self.census.promised[exit])
                .filter(|&seats| seats > 0)?;
            let route =
                router.route(crowd.traveller(slot), Goal::Exit(exit), crowd.position(slot))?;
            Some((!own.contains(&exit), route.distance.to_bits(), exit, seats))
        };
        (0..states.len()).filter_map(rank).min().map(|(.., exit, seats)| (exit, seats))
    }

    /// Keeps a follower from running ahead of their leader, until the leader turns back.
    pub fn follow_leader(&mut self, slot: usize, own: &mut Progress) {
        let Some(party) = own.leader.and_then(|leader| self.census.parties.get(&leader)) else {
            return;
        };
        let crowd = &mut *self.service.crowd;
        match party.leader_left {
            Some(left) if crowd.closest_approach[slot] + KEEPING_BEHIND[0] * self.unit < left => {
                crowd.restraint[slot] = KEEPING_BEHIND[1];
            }
            Some(_) => {}
            None => own.leader = None,
        }
    }
}
