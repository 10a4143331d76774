//! Whole runs: for their results, and again for their trajectories.

use std::collections::BTreeMap;
use std::num::NonZero;
use std::time::{Duration, Instant};

use anyhow::Result;
use muster::Run;
use muster::internal::{Location, Simulation};
use muster_cli::observer::Observer;
use muster_cli::pacing::Pacing;
use muster_cli::run::{STEPS_PER_BATCH, on_all_cores};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::plan::{self, Floor};
use crate::project::Project;
use crate::waiting::wait_for;

/// What is kept of a run, as a dictionary.
#[derive(IntoPyObject)]
pub struct Outcome {
    /// As JSON.
    summary: String,
    /// Each CSV file by its name.
    tables: BTreeMap<&'static str, Vec<u8>>,
    steps: u64,
    /// The time that a study would count, s.
    result_time: f64,
}

impl Outcome {
    pub fn of(run: &Run, stepping: Duration) -> Result<Self> {
        let table = |name| (name, run.table(name).unwrap_or_default());
        Ok(Self {
            summary: summary(run, stepping)?,
            tables: Run::TABLES.map(table).into(),
            steps: run.simulation().steps(),
            result_time: run.record().result_time(run.simulation()),
        })
    }
}

pub fn summary(run: &Run, stepping: Duration) -> Result<String> {
    let mut summary = run.summary();
    summary.stepping_seconds = stepping.as_secs_f64();
    Ok(serde_json::to_string(&summary)?)
}

/// Each call has its own pool, since the threads of a lasting one would be missing after a fork.
pub fn pool(jobs: Option<NonZero<usize>>) -> Result<ThreadPool> {
    Ok(ThreadPoolBuilder::new().num_threads(jobs.map_or(0, NonZero::get)).build()?)
}

/// Starts a run, and gives the warnings that the command would. Call within a pool.
pub fn start(project: &muster::Project, observer: &dyn Observer) -> Result<Run> {
    let run = on_all_cores(project).inspect_err(|_| observer.warn(&project.warnings()))?;
    observer.warn(run.warnings());
    Ok(run)
}

/// Steps until the run ends or has taken `steps`, and lets `look` see each new moment.
fn step(
    run: &mut Run,
    steps: u64,
    observer: &dyn Observer,
    mut look: impl FnMut(&Simulation),
) -> Result<()> {
    let goes_on = |run: &Run| run.end().is_none() && run.simulation().steps() < steps;
    let mut pacing = Pacing::default();
    while goes_on(run) {
        observer.go_on()?;
        pacing.step(run, |run| {
            for _ in 0..STEPS_PER_BATCH {
                if goes_on(run) {
                    run.step();
                    look(run.simulation());
                }
            }
        });
    }
    Ok(())
}

/// Runs a project to its end.
#[pyfunction]
pub fn run(
    listener: &Bound<PyAny>,
    project: &Project,
    jobs: Option<NonZero<usize>>,
) -> PyResult<Outcome> {
    let project = project.shared();
    wait_for(listener, move |observer| {
        pool(jobs)?.install(|| {
            let mut run = start(&project, observer)?.analysed();
            let started = Instant::now();
            step(&mut run, u64::MAX, observer, |_| {})?;
            Outcome::of(&run, started.elapsed())
        })
    })
}

/// A run's frames, as a dictionary.
#[derive(Default, IntoPyObject)]
pub struct Trace {
    /// For each person in each frame: id, frame and floor as `u32`, then x and y as `f32`, little-endian.
    rows: Vec<u8>,
    frames: u32,
    /// The names of all that is closed, from each frame in which that changes.
    closures: Vec<(u32, Vec<String>)>,
    floors: Vec<Floor>,
}

impl Trace {
    /// Adds the people of a moment so many seconds ago, within the latest step.
    fn add_frame(&mut self, simulation: &Simulation, seconds_ago: f32, closed: Vec<String>) {
        let mut people = Vec::from_iter(simulation.frame().on_plan());
        people.sort_unstable_by_key(|person| person.id());
        for person in people {
            let Location { floor, point } = person.location_before(seconds_ago);
            let row =
                [person.id() + 1, self.frames, floor as u32, point.x.to_bits(), point.y.to_bits()];
            self.rows.extend(row.map(u32::to_le_bytes).as_flattened());
        }
        if self.closures.last().is_none_or(|(_, before)| *before != closed) {
            self.closures.push((self.frames, closed));
        }
        self.frames += 1;
    }
}

/// Repeats the first `steps` of a run, and keeps the frames that the command's trajectories have.
#[pyfunction]
pub fn trace(
    listener: &Bound<PyAny>,
    project: &Project,
    steps: u64,
    fps: f64,
    jobs: Option<NonZero<usize>>,
) -> PyResult<Trace> {
    let project = project.shared();
    wait_for(listener, move |observer| {
        pool(jobs)?.install(|| {
            let mut run = on_all_cores(&project)?;
            let floors = plan::floors(&project, run.simulation().site());
            let mut trace = Trace { floors, ..Trace::default() };
            let closables = plan::closables(project.scenario());
            let mut look = |simulation: &Simulation| {
                while f64::from(trace.frames) / fps <= simulation.time() + 1e-9 {
                    let seconds_ago = simulation.time() - f64::from(trace.frames) / fps;
                    let closed = closables.iter().filter(|own| simulation.is_closed(own.0, own.1));
                    let closed = closed.map(|own| own.2.to_owned()).collect();
                    trace.add_frame(simulation, seconds_ago as f32, closed);
                }
            };
            look(run.simulation());
            step(&mut run, steps, observer, look)?;
            Ok(trace)
        })
    })
}
