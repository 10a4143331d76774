//! Carries out the timeline: exits, doors and stairs closing and opening.

use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;

use glam::Vec2;

use super::timeline::Phase;
use super::{Event, Simulation, Site};
use crate::crowd::Occupancy;
use crate::movement;
use crate::scenario::RegionKind;

impl Simulation {
    /// Whether the run would be where it is on another site too: the same, with more shut later.
    pub(crate) fn can_move_to(&self, site: &Site) -> bool {
        let is_plain =
            self.site.changes.iter().all(|change| Arc::ptr_eq(&change.phase.fields, &site.fields));
        let later = &site.changes[self.changes_done.min(site.changes.len())..];
        is_plain
            && Arc::ptr_eq(&self.site.fields, &site.fields)
            && later.iter().all(|change| change.time > self.time() + 1e-9 && !change.opens)
    }

    pub(crate) fn move_to(&mut self, site: &Arc<Site>) {
        (self.phase, self.site) = (site.all_open(), Arc::clone(site));
    }

    /// Returns whether anything changed.
    pub(super) fn follow_timeline(&mut self) -> bool {
        let (site, time, done_before) = (Arc::clone(&self.site), self.time(), self.changes_done);
        while let Some(change) =
            site.changes.get(self.changes_done).filter(|change| change.time <= time + 1e-9)
        {
            self.changes_done += 1;
            if change.kind == RegionKind::Exit {
                self.shut_exit(change.position, !change.opens);
            }
            if !Arc::ptr_eq(&change.phase.fields, &self.phase.fields) {
                self.enter(change.phase.clone());
            }
        }
        self.changes_done > done_before
    }

    pub(super) fn shut_exit(&mut self, exit: usize, is_shut: bool) {
        let (time, state) = (self.time() as f32, &mut self.exits[exit]);
        let was_closed = state.is_closed();
        state.is_shut = is_shut && !state.is_full();
        match (was_closed, state.is_closed()) {
            (false, true) => {
                self.events.push(Event::ExitShut { exit });
                self.chooser.announce_closed(exit, self.site.exit_centroids[exit], time);
            }
            (true, false) => self.chooser.announce_open(&mut self.crowd, exit),
            _ => {}
        }
    }

    fn enter(&mut self, phase: Phase) {
        let before = std::mem::replace(&mut self.phase, phase);
        let Phase { floor, fields } = &self.phase;
        (0..self.crowd.slots_used()).for_each(|slot| self.crowd.reroute(slot, fields));
        self.chooser.replan(&self.scenario, floor, fields);
        if !Arc::ptr_eq(&before.floor, floor) {
            self.movement = movement::model(&self.scenario, &mut self.crowd, floor, fields);
            self.neighbours.invalidate();
            self.clear_doorways(&before);
        }
    }

    /// Moves whoever a door would shut on to the nearest free spot that they could have walked to.
    fn clear_doorways(&mut self, before: &Phase) {
        let (Phase { floor, fields }, crowd) = (&self.phase, &mut self.crowd);
        let mut occupancy =
            Occupancy::new(crowd, 3.0 * fields.bodies[fields.bodies.len() - 1].radius);
        for slot in 0..crowd.slots_used() {
            let (position, radius) = (crowd.position(slot), crowd.radius[slot]);
            let clearance = |phase: &Phase| phase.fields.walls.nearest(position).distance;
            let is_caught = || match &fields.squares {
                Some(squares) => squares
                    .nearest(floor, position)
                    .is_none_or(|cell| squares.centres[cell] != position),
                None => clearance(&self.phase) < radius.min(clearance(before)),
            };
            if !crowd.is_occupied(slot) || !is_caught() {
                continue;
            }
            (crowd.x[slot], crowd.y[slot]) = Vec2::NEG_ONE.into();
            occupancy.fill(crowd);
            let start = floor.grid.index_at(position);
            let (mut seen, mut frontier) = (BTreeSet::from([start]), VecDeque::from([start]));
            let reachable = std::iter::from_fn(|| {
                let index = frontier.pop_front()?;
                frontier.extend(floor.grid.sides(index).into_iter().filter(|&side| {
                    before.floor.roles[side] != crate::plan::Role::WALL && seen.insert(side)
                }));
                Some(index)
            });
            let fitting =
                reachable.filter(|&index| fields.bodies[fields.body_size(radius)].fits[index]);
            let spot = fitting.into_iter().find_map(|index| {
                occupancy.vacancy(crowd, (floor, fields), floor.grid.centre(index), 0.8 * radius)
            });
            (crowd.x[slot], crowd.y[slot]) = spot.unwrap_or(position).into();
        }
    }
}
