//! What the rest of the engine may read of a run.

use std::sync::Arc;

use super::{End, Event, ExitState, Simulation, Site};
use crate::choice::{NewsCircle, Setting};
use crate::crowd::Crowd;
use crate::field::Fields;
use crate::movement::{HeadingScores, Landscape};
use crate::scenario::RegionKind;

impl Simulation {
    /// Simulated seconds since the start.
    pub fn time(&self) -> f64 {
        self.steps as f64 * self.time_step()
    }

    /// The length of one step, s.
    pub fn time_step(&self) -> f64 {
        self.movement.time_step()
    }

    /// What happened in the latest step, or before the first.
    pub fn events(&self) -> &[Event] {
        &self.events
    }

    /// Whether the person in a slot knows that an exit is full.
    pub fn knows_full(&self, slot: usize, exit: usize) -> bool {
        self.chooser.news().knows_full(&self.crowd, slot, exit)
    }

    /// How often anyone has given up one exit for another.
    pub fn changes_of_mind(&self) -> u32 {
        self.chooser.changes_of_mind
    }

    /// For how many an exit was the first that they found full, or will.
    pub(crate) fn turned_away(&self, exit: usize) -> u32 {
        let bound = self.crowd.occupied().filter(|&slot| self.crowd.exit(slot) == Some(exit));
        self.chooser.refusals.count(exit, bound.map(|slot| self.crowd.id[slot]))
    }

    pub(crate) fn landscape(&self) -> Option<&Landscape> {
        self.movement.landscape()
    }

    /// About the most memory that a copy takes.
    pub(crate) fn bytes(&self) -> usize {
        100_000 + 400 * self.crowd.slot_count() + self.chooser.bytes() + self.movement.bytes()
    }

    /// The highest pressure on anyone so far, N/m.
    pub fn peak_pressure(&self) -> f32 {
        self.peak_pressure
    }

    /// Whether the best way of the person in a slot leads through a danger, or shut doors and
    /// blocked stairs leave them none to an exit that is open.
    pub fn is_cut_off(&self, slot: usize) -> bool {
        let (radius, position) = (self.crowd.radius[slot], self.crowd.position(slot));
        let has_way = |fields: &Fields| {
            (0..self.exits.len()).any(|exit| {
                !self.exits[exit].is_closed() && fields.way(radius, exit, position).is_some()
            })
        };
        (has_way(&self.site.fields) && !has_way(self.fields()))
            || self.chooser.is_cut_off(&self.crowd, slot, self.setting())
    }

    pub(crate) fn setting(&self) -> Setting<'_> {
        super::setting(&self.phase, &self.dangers, self.time())
    }

    /// How many steps have been taken.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Why the run ended, if it has.
    pub fn end(&self) -> Option<End> {
        self.end
    }

    /// The plan and its fields.
    pub fn site(&self) -> &Arc<Site> {
        &self.site
    }

    /// The fields as they stand, with any doors shut and stairs blocked.
    pub fn fields(&self) -> &Fields {
        &self.phase.fields
    }

    /// Whether an exit, a door or a stair takes nobody now.
    pub fn is_closed(&self, kind: RegionKind, position: usize) -> bool {
        let latest = self.site.changes[..self.changes_done]
            .iter()
            .rfind(|change| (change.kind, change.position) == (kind, position));
        if kind == RegionKind::Exit {
            self.exits[position].is_closed()
        } else {
            latest.is_some_and(|change| !change.opens)
        }
    }

    /// How many are on their feet, on a floor or a stair.
    pub fn inside(&self) -> usize {
        self.crowd.inside() + self.stairs.people()
    }

    /// Each person on a stair: their id, their flight, and how far along it they are, m.
    pub fn climbers(&self) -> impl Iterator<Item = (u32, usize, f32)> {
        self.stairs.climbers().map(|(flight, climber)| (climber.id, flight, climber.progress))
    }

    /// How many are on their feet on each floor, or on a stair from it.
    pub fn head_counts(&self) -> Vec<u32> {
        let mut counts = vec![0; self.phase.floor.storeys.len()];
        let on_floors =
            self.crowd.standing().map(|slot| self.phase.floor.storey_at(self.crowd.position(slot)));
        on_floors
            .chain(self.climbers().map(|(_, flight, _)| self.fields().flights[flight].from))
            .for_each(|storey| counts[storey] += 1);
        counts
    }

    /// Everyone who is on a floor.
    pub fn crowd(&self) -> &Crowd {
        &self.crowd
    }

    /// One for each of the scenario's exits.
    pub fn exits(&self) -> &[ExitState] {
        &self.exits
    }

    /// The news that is still spreading.
    pub fn news(&self) -> &[NewsCircle] {
        self.chooser.news().circles()
    }

    /// How the person in a slot rates each heading, if the model has scores.
    pub fn heading_scores(&self, slot: usize) -> Option<HeadingScores> {
        self.movement.heading_scores(&self.crowd, slot, self.setting())
    }

    /// How many were there at the start or have arrived since, placed or not.
    pub fn people(&self) -> usize {
        self.spawner.people()
    }

    /// How many people are waiting for room in their zone.
    pub fn waiting(&self) -> usize {
        self.spawner.waiting()
    }

    /// How many people are too large to leave their zone, and so are never placed.
    pub fn too_large(&self) -> usize {
        self.spawner.too_large()
    }

    /// Force evaluations so far: one a person a step.
    pub fn person_steps(&self) -> u64 {
        self.person_steps
    }
}
