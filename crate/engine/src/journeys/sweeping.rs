//! Duties that take crew to rooms: sweeping them, and walking against the flow to the furthest.

use super::drill::nearest_area;
use super::rooms::Room;
use super::turn::{Outcome, Turn};
use super::{Progress, Search};
use crate::facilities::Occurrence;
use crate::routing::Goal;
use crate::scenario::Task;

/// In choosing the next room, a floor up or down counts as this far, m.
const FLOOR_APART: f32 = 30.0;
/// Of the rooms that are nearest as the crow flies, so many are compared by the walk to them.
const ROOMS_COMPARED: usize = 6;
/// Someone is well inside a room within the first distance of its middle, and stops at the second, m.
const NEAR_THE_MIDDLE: [f32; 2] = [3.0, 0.5];
/// Someone who is held up for this long, s, within this walk of the furthest room, m, turns back there.
const AT_ITS_DOOR: [f32; 2] = [3.0, 4.0];

impl Turn<'_, '_> {
    /// Sweepers share the rooms out as they go: each takes the nearest that nobody has.
    pub fn sweep(&mut self, slot: usize, own: &mut Progress, zones: &[usize]) -> Outcome {
        own.visit = None;
        if own.room.is_none() {
            own.room = self.next_room(slot, zones);
            self.stay(slot);
        }
        let Some(number) = own.room else { return Outcome::Done };
        self.census.are_claimed[number] = true;
        let (room, position) =
            (&self.setting.drill.rooms[number], self.service.crowd.position(slot));
        if own.timer.is_none() && self.is_well_inside(slot, room) {
            own.timer = Some(self.time + self.setting.scenario.crew.search_time as f32);
            self.wake(number);
        }
        if own.timer.is_some_and(|until| self.has_waited_until(until.into())) {
            (self.journeys.searches[number], self.journeys.last_search) =
                (Search::Done, self.service.time());
            (own.room, own.timer) = (None, None);
        } else if own.timer.is_some()
            && position.distance(room.middle) < NEAR_THE_MIDDLE[1] * self.unit
        {
            self.stay(slot);
        } else if !self.walk_to(slot, room.middle) {
            // Others may get where someone who cannot use stairs does not.
            if self.service.crowd.is_step_free(slot) {
                return Outcome::Done;
            }
            (self.journeys.searches[number], own.room, own.timer) =
                (Search::OutOfReach, None, None);
        }
        Outcome::Pending
    }

    /// Whether someone has come to the middle of a room, or as near to it as the crowd lets them.
    fn is_well_inside(&self, slot: usize, room: &Room) -> bool {
        let position = self.service.crowd.position(slot);
        room.holds(position, self.service.context.router, self.setting.places)
            && (position.distance(room.middle) < NEAR_THE_MIDDLE[0] * self.unit
                || self.held_up_for(slot) > AT_ITS_DOOR[0])
    }

    fn next_room(&self, slot: usize, zones: &[usize]) -> Option<usize> {
        let (crowd, router, rooms) =
            (&*self.service.crowd, self.service.context.router, &self.setting.drill.rooms);
        let (geometry, position) = (router.geometry(), crowd.position(slot));
        let (floor, point) = geometry.point_of(geometry.on_plan(position));
        let is_due = |&number: &usize| {
            self.journeys.searches[number] == Search::Due
                && !self.census.are_claimed[number]
                && zones.binary_search(&rooms[number].zone).is_ok()
        };
        let as_the_crow_flies = |number: usize| {
            let (own_floor, own) = geometry.point_of(rooms[number].middle);
            (
                own.distance(point) + FLOOR_APART * self.unit * own_floor.abs_diff(floor) as f32,
                number,
            )
        };
        let mut due: Vec<(f32, usize)> =
            (0..rooms.len()).filter(is_due).map(as_the_crow_flies).collect();
        due.sort_by(|a, b| a.0.total_cmp(&b.0));
        let walks = due.iter().take(ROOMS_COMPARED).map(|&(distance, number)| {
            let walk = router.waypoint(crowd.radius[slot], position, rooms[number].middle);
            (walk.map_or(distance + FLOOR_APART * self.unit, |(_, length)| length), number)
        });
        walks.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, number)| number)
    }

    /// Cuts short the pre-movement time of those in a room.
    fn wake(&mut self, room: usize) {
        let (room, latest) = (
            &self.setting.drill.rooms[room],
            self.time + self.setting.scenario.crew.rousing_time as f32,
        );
        let crowd = &mut *self.service.crowd;
        for slot in 0..crowd.slots_used() {
            if crowd.is_standing(slot)
                && crowd.start_time[slot] > latest
                && room.holds(
                    crowd.position(slot),
                    self.service.context.router,
                    self.setting.places,
                )
            {
                crowd.start_time[slot] = latest;
                crowd.wake(slot);
                self.service.occurrences.push(Occurrence::Woken { slot });
            }
        }
    }

    pub fn go_to_furthest(&mut self, slot: usize, own: &mut Progress, zones: &[usize]) -> Outcome {
        own.visit = None;
        own.room = own.room.or_else(|| self.furthest_room(slot, own, zones));
        let Some(room) = own.room.map(|room| &self.setting.drill.rooms[room]) else {
            return Outcome::Done;
        };
        let has_way = self.walk_by_field(slot, room.middle);
        let crowd = &*self.service.crowd;
        let is_at_door = self.held_up_for(slot) > AT_ITS_DOOR[0]
            && crowd.closest_approach[slot] < AT_ITS_DOOR[1] * self.unit;
        let is_over = !has_way || is_at_door || self.is_well_inside(slot, room);
        if is_over {
            // Without a goal the room's field is not forgotten, and others still follow it.
            self.service.crowd.goal.set(slot, Goal::None);
        }
        Outcome::done_if(is_over)
    }

    /// Of the rooms whose people assemble at the person's next area, or else of all, the furthest from it.
    fn furthest_room(&self, slot: usize, own: &Progress, zones: &[usize]) -> Option<usize> {
        let (crowd, router, drill) =
            (&*self.service.crowd, self.service.context.router, self.setting.drill);
        let mut later = drill.itineraries.of(crowd.zone[slot] as usize)[own.task..].iter();
        let areas = later.find_map(|task| match task {
            Task::Go { areas, .. } => Some(areas),
            _ => None,
        });
        let area = areas
            .and_then(|areas| nearest_area(areas, crowd.position(slot), router))
            .map(|(area, _)| area);
        let rank = |number: usize| {
            let room = &drill.rooms[number];
            zones.binary_search(&room.zone).ok()?;
            let walk = match area {
                Some(area) => {
                    router.route(crowd.traveller(slot), Goal::Area(area), room.middle)?.distance
                }
                None => room.middle.distance(crowd.position(slot)),
            };
            Some((area.is_some() && room.station == area, walk.to_bits(), number))
        };
        (0..drill.rooms.len()).filter_map(rank).max().map(|(.., number)| number)
    }
}
