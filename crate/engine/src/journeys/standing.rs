//! Waiting in an area: each person takes a stand, walks to it, and rests there.

use glam::Vec2;

use super::stands::Stand;
use super::turn::Turn;
use super::{Progress, Visit};
use crate::routing::Goal;
use crate::scenario::Task;

/// People rest this near to their stand, m.
const AT_THE_STAND: f32 = 0.08;
/// Someone who is held up for this long, s, rests within this distance of it, m.
const NEAR_ENOUGH: [(f32, f32); 2] = [(1.0, 0.2), (8.0, f32::INFINITY)];
/// Someone who is pushed this far from where they rest goes back, m.
const PUSHED_OFF: f32 = 0.2;
/// People slow down over this last distance to their stand, m, to this share of their speed.
const SLOWING: [f32; 2] = [1.0, 0.2];
/// Someone further than this from their area and their stand goes back by the area's route, m.
const STRAYED: f32 = 2.0;
/// In choosing a stand, a metre of walking counts as this much less depth.
const WALKING_COST: f32 = 0.5;
/// A stand in another room counts as this much further, m.
const OTHER_ROOM: f32 = 30.0;
/// People swap stands with those within this distance, m, and with someone who rests only if they are
/// this near to their line, m.
const SWAPPING: [f32; 2] = [0.9, 0.4];
/// Two who walk swap if that takes this much from the sum of the squares of their walks, m².
const LEAST_GAIN: f32 = 0.1;

impl<'a> Turn<'a, '_> {
    fn layout_of(&self, area: usize) -> &'a [Stand] {
        self.setting.drill.stands[area].layout(self.journeys.areas[area].tightness)
    }

    /// Lets those in an area close up towards its back, if it has more people than stands. Each stand of the
    /// tighter layout, the deepest first, goes to whoever is nearest.
    pub fn close_up(&mut self, area: usize) {
        let holders = self.census.areas[area].holders as usize;
        if holders <= self.layout_of(area).len() {
            return;
        }
        while holders > self.layout_of(area).len() {
            self.journeys.areas[area].tightness += 1;
        }
        let (layout, crowd) = (self.layout_of(area), &*self.service.crowd);
        let mut unplaced = Vec::new();
        for slot in crowd.standing().chain(crowd.riders()) {
            let visit = self.journeys.people[crowd.id[slot] as usize].visit.as_mut();
            let had_stand = visit
                .filter(|visit| visit.area == area)
                .and_then(|visit| visit.stand.take())
                .is_some();
            unplaced.extend(had_stand.then_some(slot));
        }
        let standing = unplaced.len();
        self.census.areas[area].are_taken =
            (0..layout.len()).map(|number| number < standing).collect();
        for (number, stand) in layout.iter().enumerate() {
            let distance = |&at: &usize| {
                crowd.position(unplaced[at]).distance_squared(stand.position).to_bits()
            };
            let Some(nearest) = (0..unplaced.len()).min_by_key(distance) else { break };
            if let Some(visit) =
                &mut self.journeys.people[crowd.id[unplaced.swap_remove(nearest)] as usize].visit
            {
                (visit.stand, visit.rests_at) = (Some(number), None);
            }
        }
    }

    /// Keeps a person at their stand, or where they are if they are in no area.
    pub fn keep_place(&mut self, slot: usize, own: &mut Progress) {
        let crowd = &*self.service.crowd;
        let (position, is_helpless) = (crowd.position(slot), crowd.is_helpless(slot));
        let is_leader = self.is_leader(slot, own);
        let Some(visit) = own.visit.as_mut().filter(|_| !is_helpless) else {
            return self.stay(slot);
        };
        let Some(stand) = self.stand_of(slot, visit, is_leader) else { return self.stay(slot) };
        if visit.rests_at.is_some_and(|rest| rest.distance(position) < PUSHED_OFF * self.unit) {
            return self.stay(slot);
        }
        visit.rests_at = None;
        let (distance, goal) =
            (position.distance(stand) / self.unit, self.service.crowd.goal.get(slot));
        let is_inside = self.is_in_area(slot, visit.area);
        if !is_inside && distance > STRAYED && !matches!(goal, Goal::Waypoint | Goal::Spot(_)) {
            return self.head_for(slot, visit.area);
        }
        let held_up_for = if matches!(goal, Goal::Waypoint | Goal::Spot(_)) {
            self.held_up_for(slot)
        } else {
            0.0
        };
        let gives_up =
            NEAR_ENOUGH.iter().any(|&(seconds, near)| held_up_for > seconds && distance < near);
        if distance < AT_THE_STAND || (gives_up && is_inside) || !self.walk_to(slot, stand) {
            visit.rests_at = Some(position);
            return self.stay(slot);
        }
        self.service.crowd.restraint[slot] = 1.0 - (distance / SLOWING[0]).clamp(SLOWING[1], 1.0);
        if self.is_glance && self.service.crowd.goal.get(slot) == Goal::Waypoint {
            self.swap_stands(slot, visit, stand);
        }
    }

    /// A leader stands near the way in, and is not moved up.
    fn is_leader(&self, slot: usize, own: &Progress) -> bool {
        let tasks = self.setting.drill.itineraries.of(self.service.crowd.zone[slot] as usize);
        tasks.iter().skip(own.task).any(|task| matches!(task, Task::Lead(_)))
    }

    /// The position of a person's stand, m. They take one if they have none.
    fn stand_of(&mut self, slot: usize, visit: &mut Visit, is_leader: bool) -> Option<Vec2> {
        let layout = self.layout_of(visit.area);
        if let Some(stand) = visit.stand {
            return Some(layout[stand].position);
        }
        let (are_taken, position) =
            (&mut self.census.areas[visit.area].are_taken, self.service.crowd.position(slot));
        let room =
            self.setting.places.room_at(self.service.context.geometry.grid.index_at(position));
        // Those who walk in go to the back. Those who were there already only step aside.
        let goes_deep = !is_leader && self.service.crowd.velocity(slot) != Vec2::ZERO;
        let mut best: Option<(usize, f32)> = None;
        for (number, stand) in layout.iter().enumerate().filter(|&(number, _)| !are_taken[number]) {
            let depth = if goes_deep { stand.depth } else { 0.0 };
            if best.is_some_and(|(_, merit)| merit >= depth) {
                break;
            }
            let detour =
                if room.is_some() && stand.room != room { OTHER_ROOM * self.unit } else { 0.0 };
            let merit = depth - WALKING_COST * (stand.position.distance(position) + detour);
            best = best.filter(|best| best.1 >= merit).or(Some((number, merit)));
        }
        let (number, _) = best?;
        are_taken[number] = true;
        (visit.stand, visit.rests_at) = (Some(number), None);
        Some(layout[number].position)
    }

    /// Someone who rests in a walker's way moves up to the walker's stand, and two walkers whose ways cross
    /// take each other's. So nobody has to push through those who stand.
    fn swap_stands(&mut self, slot: usize, visit: &mut Visit, stand: Vec2) {
        let others = self.others_near(slot, SWAPPING[0] * self.unit);
        let (crowd, router) = (&*self.service.crowd, self.service.context.router);
        let layout = self.layout_of(visit.area);
        let (position, heading) =
            (crowd.position(slot), crowd.to_waypoint(slot).normalize_or_zero());
        let is_worthwhile = |&other: &usize| {
            let progress = self.journeys.progress(crowd, other);
            let Some(theirs) = progress.visit.filter(|theirs| theirs.area == visit.area) else {
                return false;
            };
            let Some(number) = theirs.stand else {
                return false;
            };
            let (their_position, their_stand) = (crowd.position(other), layout[number].position);
            let gain = 2.0 * (their_position - position).dot(stand - their_stand);
            let is_gain = gain > LEAST_GAIN * self.unit * self.unit;
            if crowd.is_helpless(other) || self.is_leader(other, &progress) {
                false
            } else if theirs.rests_at.is_some() {
                let to = their_position - position;
                let is_in_the_way =
                    to.dot(heading) > 0.0 && to.perp_dot(heading).abs() < SWAPPING[1] * self.unit;
                is_in_the_way && (is_gain || crowd.waypoint.get::<Vec2>(slot) != stand)
            } else {
                is_gain
                    && crowd.goal.get(other) == Goal::Waypoint
                    && router.is_straight_walk(crowd.radius[slot], position, their_stand)
                    && router.is_straight_walk(crowd.radius[other], their_position, stand)
            }
        };
        let Some(other) = others.into_iter().find(is_worthwhile) else { return };
        if let Some(theirs) = &mut self.journeys.people[crowd.id[other] as usize].visit {
            std::mem::swap(&mut theirs.stand, &mut visit.stand);
            theirs.rests_at = None;
        }
    }
}
