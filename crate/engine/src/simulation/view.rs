//! What the rest of the engine may read of a run.

use std::sync::Arc;

use super::{End, Event, ExitState, Simulation, Site};
use crate::choice::{NewsCircle, Setting};
use crate::crowd::Crowd;
use crate::movement::{HeadingScores, Landscape};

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

    /// Whether the best way of the person in a slot leads through a danger.
    pub fn is_cut_off(&self, slot: usize) -> bool {
        self.chooser.is_cut_off(&self.crowd, slot, self.setting())
    }

    pub(crate) fn setting(&self) -> Setting<'_> {
        super::setting(&self.site, &self.dangers, self.time())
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

    /// Everyone who is inside.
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
