//! A run that can be wound back and forth, in bounded memory.
//!
//! A run is the same every time, so the past need not be stored: any moment is found again by
//! stepping on from a copy of an earlier one.

use std::sync::Arc;

use crate::project::Project;
use crate::record::Tracks;
use crate::run::Run;
use crate::simulation::{Simulation, Site};

/// s
const FIRST_INTERVAL: f64 = 0.5;

/// A run, and a cursor at or before the furthest moment that it has reached.
#[derive(Debug)]
pub struct Replay {
    run: Run,
    /// `None` when the cursor is at the run itself.
    past: Option<Simulation>,
    /// Copies at each multiple of `steps_between` but the zeroth, which can be made anew.
    checkpoints: Vec<Simulation>,
    steps_between: u64,
    /// For the checkpoints, in bytes.
    budget: usize,
    tracks: Tracks,
}

impl Replay {
    /// Keeps about `bytes` of checkpoints and tracks, however long the run.
    pub fn new(run: Run, bytes: usize) -> Self {
        let mut tracks = Tracks::new(bytes / 4);
        tracks.observe(run.simulation());
        Self {
            past: None,
            checkpoints: Vec::new(),
            steps_between: ((FIRST_INTERVAL / run.simulation().time_step()) as u64).max(1),
            budget: bytes / 4 * 3,
            tracks,
            run: run.analysed(),
        }
    }

    /// Takes in events that are yet to come without starting again, and says whether it could.
    pub fn amend(&mut self, project: &Project, site: &Arc<Site>) -> bool {
        let is_amended = self.run.amend(project, site);
        self.past
            .iter_mut()
            .chain(&mut self.checkpoints)
            .filter(|_| is_amended)
            .for_each(|moment| moment.move_to(site));
        is_amended
    }

    /// Changes what the result is set against, which is no part of the run.
    pub fn set_target_time(&mut self, seconds: Option<f64>) {
        self.run.set_target_time(seconds);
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
            work += self.shown().crowd().inside() + 1;
        }
        is_there(self.shown())
    }

    /// To the latest known moment that is not after the wanted one.
    fn jump_towards(&mut self, wanted: u64) {
        if wanted >= self.run.simulation().steps() {
            self.past = None;
            return;
        }
        let passed = ((wanted / self.steps_between) as usize).min(self.checkpoints.len());
        if !(passed as u64 * self.steps_between..=wanted).contains(&self.shown().steps()) {
            let start =
                || Simulation::new(self.run.scenario(), self.run.simulation().site().clone());
            self.past = Some(self.checkpoints[..passed].last().cloned().unwrap_or_else(start));
        }
    }

    fn extend(&mut self) {
        self.run.step();
        let simulation = self.run.simulation();
        self.tracks.observe(simulation);
        let most_checkpoints = self.budget / simulation.bytes();
        if simulation.steps().is_multiple_of(self.steps_between)
            && self.checkpoints.len() >= most_checkpoints
        {
            self.checkpoints =
                std::mem::take(&mut self.checkpoints).into_iter().skip(1).step_by(2).collect();
            self.steps_between *= 2;
        }
        if simulation.steps().is_multiple_of(self.steps_between)
            && self.checkpoints.len() < most_checkpoints
        {
            self.checkpoints.push(simulation.clone());
        }
    }
}
