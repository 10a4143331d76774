//! Going to an area: choosing it, being let in, being sent on, and being driven out.

use super::census::last_go;
use super::turn::{Outcome, Turn};
use super::{Admission, Progress, Visit};
use crate::agents::Intent;
use crate::facilities::Occurrence;
use crate::routing::Goal;
use crate::scenario::Task;

/// People get their place in an area, or wait for one, at this walk from it, m.
const GATE: f32 = 3.0;
/// People hear that an area is full at this walk from it, m. It is an assumption.
const HEARING: f32 = 20.0;
/// People think about their area again after this long, s.
const RETHINKING: f32 = 1.0;

impl Turn<'_, '_> {
    pub fn go(
        &mut self,
        slot: usize,
        own: &mut Progress,
        areas: &[usize],
        is_to_station: bool,
        stays: bool,
    ) -> Outcome {
        if own.timer.is_none() {
            own.visit.take_if(|visit| !areas.contains(&visit.area));
        }
        if own.timer.is_none_or(|due| self.time >= due) {
            own.timer = Some(self.time + RETHINKING);
            let area = self.choose_area(slot, own, areas, is_to_station, stays);
            if area != own.visit.map(|visit| visit.area) {
                own.visit = area.map(|area| Visit {
                    area,
                    admission: Admission::Bound,
                    stand: None,
                    rests_at: None,
                });
            }
        }
        let Some(visit) = &mut own.visit else {
            let is_driven_out = areas.iter().all(|&area| self.journeys.areas[area].is_lost);
            own.has_fled = is_driven_out && !self.setting.scenario.exits.is_empty();
            self.set_intent(slot, Intent::Reach(areas[0]));
            return Outcome::Pending;
        };
        let is_inside = self.is_in_area(slot, visit.area);
        if !is_inside || (stays && visit.admission == Admission::Bound) {
            self.head_for(slot, visit.area);
            if stays && visit.admission == Admission::Bound {
                self.apply(slot, is_inside);
            }
            return Outcome::Pending;
        }
        visit.admission = Admission::Present;
        let (id, area) = (self.service.crowd.id[slot], visit.area);
        self.service.occurrences.push(Occurrence::Arrived { id, area, assembles: is_to_station });
        if is_to_station && !std::mem::replace(&mut own.has_assembled, true) {
            self.journeys.assembled += 1;
            self.journeys.last_assembly = self.service.time();
        }
        (own.visit, own.sent_by) = (own.visit.filter(|_| stays), None);
        Outcome::Done
    }

    /// People keep to their area until they hear that it is full, or lose their way to it. Then they take the
    /// nearest that will do: of those that a director named, else of their own, else of all stations.
    fn choose_area(
        &mut self,
        slot: usize,
        own: &Progress,
        areas: &[usize],
        is_to_station: bool,
        stays: bool,
    ) -> Option<usize> {
        let (crowd, router, drill) =
            (&*self.service.crowd, self.service.context.router, self.setting.drill);
        let walk = |area: usize| {
            let route =
                router.route(crowd.traveller(slot), Goal::Area(area), crowd.position(slot))?;
            (!self.journeys.areas[area].is_lost).then_some(route.distance)
        };
        let has_room =
            |area: usize| !stays || self.census.areas[area].holders < drill.capacity(area);
        let current = own.visit.and_then(|visit| Some((visit, walk(visit.area)?)));
        if let Some((visit, walk)) = current
            && (visit.admission != Admission::Bound
                || has_room(visit.area)
                || walk > HEARING * self.unit)
        {
            return Some(visit.area);
        }
        let group = crowd.group_of(slot);
        let with_group = group
            .and_then(|group| self.census.groups[group].choice)
            .filter(|choice| choice.0 == own.task);
        let with_group = with_group.filter(|_| own.sent_by.is_none()).map(|(_, area)| area);
        let directed = match own.sent_by.map(|(zone, task)| &drill.itineraries.of(zone)[task]) {
            Some(Task::DirectToAreas(areas)) => &areas[..],
            _ => &[],
        };
        let spare = if is_to_station { &drill.itineraries.spare_stations[..] } else { &[] };
        let nearest = |areas: &[usize]| {
            let open = areas.iter().copied().filter(|&area| current.is_none() || has_room(area));
            open.filter_map(|area| Some((area, walk(area)?)))
                .min_by(|a, b| a.1.total_cmp(&b.1))
                .map(|(area, _)| area)
        };
        let chosen = [directed, with_group.as_slice(), areas, spare].into_iter().find_map(nearest);
        if let Some((group, area)) = group.zip(chosen) {
            self.census.groups[group].choice = Some((own.task, area));
        }
        chosen.or(current.map(|(visit, _)| visit.area))
    }

    pub fn is_in_area(&self, slot: usize, area: usize) -> bool {
        let router = self.service.context.router;
        router.areas()[area].contains(router.geometry(), self.service.crowd.position(slot))
    }

    /// Keeps a person on a route to an area. Someone who needs helpers has none until those have come.
    pub fn head_for(&mut self, slot: usize, area: usize) {
        let (crowd, router) = (&*self.service.crowd, self.service.context.router);
        let is_on_route = crowd.goal.get(slot) == Goal::Area(area)
            && (!self.is_glance || crowd.route(slot, router).is_some());
        if is_on_route && !crowd.is_helpless(slot) {
            return;
        }
        self.set_intent(slot, Intent::Reach(area));
        let crowd = &mut *self.service.crowd;
        let route = router.route(crowd.traveller(slot), Goal::Area(area), crowd.position(slot));
        if let Some(route) = route.filter(|_| !crowd.is_helpless(slot)) {
            crowd.set_off(slot, route, self.time);
        }
    }

    /// Lists a person for a place, if they have come to the gate.
    fn apply(&mut self, slot: usize, is_inside: bool) {
        let (crowd, gate) = (&*self.service.crowd, GATE * self.unit);
        // Sampling the route is the costly part, and those who were never near need not.
        let route = (crowd.closest_approach[slot] <= gate)
            .then(|| crowd.route(slot, self.service.context.router));
        let walk = if is_inside { Some(0.0) } else { route.flatten().map(|route| route.distance) };
        self.applicants.extend(walk.filter(|&walk| walk <= gate).map(|walk| (walk, slot)));
    }

    /// Gives places to the nearest applicants, and stops the others.
    pub fn admit(&mut self) {
        self.applicants.sort_by(|a, b| a.0.total_cmp(&b.0));
        for &(_, slot) in &self.applicants {
            let Some(visit) = &mut self.journeys.people[self.service.crowd.id[slot] as usize].visit
            else {
                continue;
            };
            let holders = &mut self.census.areas[visit.area].holders;
            if *holders < self.setting.drill.capacity(visit.area) {
                (*holders, visit.admission) = (*holders + 1, Admission::Admitted);
            } else {
                self.service.crowd.restraint[slot] = 1.0;
            }
        }
    }

    /// An area is lost once a hazard covers its middle, or anyone who waits there notices one. Those in it
    /// then go to another.
    pub fn heed_hazards(&mut self, slot: usize, own: &mut Progress) {
        let (context, crowd, drill) =
            (self.service.context, &*self.service.crowd, self.setting.drill);
        let Some(visit) = own.visit.filter(|_| !context.hazards.is_empty()) else { return };
        let is_threatened =
            visit.rests_at.is_some() && context.threat(crowd.position(slot)).is_some();
        let is_lost = &mut self.journeys.areas[visit.area].is_lost;
        *is_lost |=
            is_threatened || context.hazards.covers(drill.stands[visit.area].middle, self.time);
        let tasks = drill.itineraries.of(crowd.zone[slot] as usize);
        let Some(go) =
            last_go(tasks, own.task).filter(|_| *is_lost && visit.admission == Admission::Present)
        else {
            return;
        };
        if matches!(tasks[go], Task::Go { is_to_station: true, .. })
            && std::mem::take(&mut own.has_assembled)
        {
            self.journeys.assembled -= 1;
        }
        (own.task, own.timer, own.visit) = (go, None, None);
    }
}
