//! A run that can be wound back and forth, in bounded memory.
//!
//! A run is the same every time, so the past need not be stored: any moment is found again by
//! stepping on from a checkpoint of an earlier one.

mod checkpoints;

use std::sync::Arc;

use checkpoints::Checkpoints;

use crate::project::Project;
use crate::record::Tracks;
use crate::run::{Run, SavedRun};
use crate::simulation::{Simulation, State};

/// The time between checkpoints while memory allows, s.
const FIRST_INTERVAL: f64 = 0.5;

/// A run, and a cursor at or before the furthest moment that it has reached.
#[derive(Debug)]
pub struct Replay {
    run: Run,
    /// The earlier moment that is shown; `None` when the cursor is at the run itself.
    past: Option<Simulation>,
    /// Checkpoints that serve to show an earlier moment.
    states: Checkpoints<State>,
    /// Checkpoints that also hold the record, so that the run itself can go back to them. They are
    /// larger, and fewer.
    saves: Checkpoints<SavedRun>,
    tracks: Tracks,
}

impl Replay {
    /// Keeps about `bytes` of checkpoints and tracks, however long the run.
    pub fn new(run: Run, bytes: usize) -> Self {
        let steps_between = ((FIRST_INTERVAL / run.simulation().time_step()) as u64).max(1);
        let mut tracks = Tracks::new(bytes / 4);
        tracks.observe(run.simulation());
        Self {
            past: None,
            states: Checkpoints::new(steps_between, bytes / 2),
            saves: Checkpoints::new(steps_between, bytes / 4),
            tracks,
            run: run.analysed(),
        }
    }

    /// Takes on a project that differs only in its events and its target time. What they leave as it
    /// was is kept; the run and the cursor go back only if they are past the first moment that changes.
    pub fn amend(&mut self, project: &Project) {
        let simulation = self.run.simulation();
        let world = Arc::new(simulation.world().with_events_of(project.scenario()));
        let first_changed = simulation.first_step_changed_by(&world);
        self.run.amend(project, &world);
        let Some(first_changed) = first_changed else {
            if let Some(past) = &mut self.past {
                past.move_to(&world);
            }
            return;
        };
        self.past = None;
        match first_changed.checked_sub(1).and_then(|step| self.saves.latest_by(step)) {
            Some((_, saved)) => self.run.restore(saved.clone()),
            None => self.run.restart(),
        }
        let simulation = self.run.simulation();
        self.states.forget_after(simulation.steps());
        self.saves.forget_after(simulation.steps());
        self.tracks.go_back_to(simulation);
    }

    /// The run as far as it has come.
    pub fn run(&self) -> &Run {
        &self.run
    }

    /// The moment at the cursor.
    pub fn shown(&self) -> &Simulation {
        self.past.as_ref().unwrap_or(self.run.simulation())
    }

    /// Where everyone has been.
    pub fn tracks(&self) -> &Tracks {
        &self.tracks
    }

    /// Moves the cursor towards a time, either way, but stops after about `person_steps` of work.
    /// Returns whether it is there, which is the first step not before that time, or at the run's end.
    pub fn seek(&mut self, time: f64, person_steps: usize) -> bool {
        let wanted = (time / self.shown().time_step() - 1e-6).ceil() as u64;
        self.jump_towards(wanted);
        let is_there = |shown: &Simulation| shown.steps() >= wanted || shown.end().is_some();
        let mut work = 0;
        while !is_there(self.shown()) && work < person_steps {
            match &mut self.past {
                Some(past) => past.step(),
                None => self.extend(),
            }
            work += self.shown().inside() + 1;
        }
        is_there(self.shown())
    }

    /// Puts the cursor on the latest known moment that is not after the wanted step.
    fn jump_towards(&mut self, wanted: u64) {
        let simulation = self.run.simulation();
        if wanted >= simulation.steps() {
            self.past = None;
            return;
        }
        let checkpoint = self.states.latest_by(wanted);
        if (checkpoint.map_or(0, |(step, _)| step)..=wanted).contains(&self.shown().steps()) {
            return;
        }
        match (checkpoint, &mut self.past) {
            (Some((_, state)), Some(past)) => past.restore(state.clone()),
            (Some((_, state)), None) => self.past = Some(simulation.at(state.clone())),
            (None, _) => self.past = Some(self.run.first_moment()),
        }
    }

    fn extend(&mut self) {
        self.run.step();
        let (run, simulation) = (&self.run, self.run.simulation());
        let (step, state) = (simulation.steps(), simulation.state());
        self.tracks.observe(simulation);
        self.states.offer(step, || state.bytes(), || state.clone());
        self.saves.offer(step, || run.saved_bytes(), || run.save());
    }
}
