//! A run that Python steps, and whose events it changes.

use std::sync::{Arc, Mutex, TryLockError};
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, bail, ensure};
use muster::internal::{Activity, Reach, Replay, nearest};
use pyo3::prelude::*;

use crate::errors::exception;
use crate::plan::closables;
use crate::project::Project;
use crate::runs::{self, Outcome};
use crate::waiting::{SIGNAL_INTERVAL, wait_for};

/// The memory for checkpoints. A change at the present moment goes on from the latest of them.
const CHECKPOINT_BYTES: usize = 64 << 20;
/// The work between two looks at the clock.
const PERSON_STEPS: usize = 10_000;

/// An id, x and y in metres, a floor, a speed in m/s and an activity.
type Position = (u32, f32, f32, usize, f32, &'static str);

struct Live {
    project: Arc<muster::Project>,
    replay: Replay,
    stepping: Duration,
}

/// A run, which may be wound on and amended.
#[pyclass(frozen, module = "muster._native")]
pub struct Stepper(Mutex<Live>);

impl Stepper {
    /// Works on the run without the GIL.
    fn with<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce(&mut Live) -> Result<T> + Send,
    ) -> PyResult<T> {
        let result = py.detach(|| match self.0.try_lock() {
            Ok(mut live) => work(&mut live),
            Err(TryLockError::WouldBlock) => {
                bail!("Another thread is using this simulation. Give each thread its own.")
            }
            Err(TryLockError::Poisoned(_)) => bail!("This simulation broke off. Start a new one."),
        });
        result.map_err(exception)
    }
}

#[pymethods]
impl Stepper {
    #[new]
    fn new(listener: &Bound<PyAny>, project: &Project) -> PyResult<Self> {
        let project = project.shared();
        wait_for(listener, move |observer| {
            let run = runs::pool(None)?.install(|| runs::start(&project, observer))?;
            let replay = Replay::new(run, CHECKPOINT_BYTES);
            Ok(Self(Mutex::new(Live { project, replay, stepping: Duration::ZERO })))
        })
    }

    /// The time and the length of a step in seconds, and why the run ended.
    fn clock(&self, py: Python) -> PyResult<(f64, f64, Option<String>)> {
        self.with(py, |live| {
            let run = live.replay.run();
            Ok((run.time(), run.simulation().time_step(), run.end().map(|end| end.to_string())))
        })
    }

    /// Steps to the first moment that is not before a time, or to the end.
    fn run_until(&self, py: Python, time: f64) -> PyResult<()> {
        let advance = |live: &mut Live| {
            let (started, time) = (Instant::now(), time.max(live.replay.run().time()));
            let mut is_there = false;
            while !is_there && started.elapsed() < SIGNAL_INTERVAL {
                is_there = live.replay.seek(time, PERSON_STEPS);
            }
            live.stepping += started.elapsed();
            Ok(is_there)
        };
        while !self.with(py, advance)? {
            py.check_signals()?;
        }
        Ok(())
    }

    /// Takes on a project with other events. The run goes back to before the first that it has missed.
    fn amend(&self, py: Python, project: &Project) -> PyResult<()> {
        self.with(py, |live| {
            ensure!(
                matches!(live.project.reach_of_change_to(&project.0), Reach::Verdict | Reach::Events),
                "The routes for this change need so much memory that the plan must be prepared anew. \
                 Add it to the scenario's `events`, and start again."
            );
            live.replay.amend(&project.0);
            live.project = project.shared();
            Ok(())
        })
    }

    /// Whether all exits, doors, stairs and lifts of a name take nobody now.
    fn is_closed(&self, py: Python, name: &str) -> PyResult<bool> {
        self.with(py, |live| {
            let (all, simulation) = (closables(live.project.scenario()), live.replay.shown());
            let named = all.iter().filter(|own| own.2 == name);
            let states = named.map(|&(kind, position, _)| simulation.is_closed(kind, position));
            states.reduce(|one, other| one && other).ok_or_else(|| {
                let hint = nearest(name, all.iter().map(|own| own.2))
                    .map_or(String::new(), |known| format!(" Did you mean \"{known}\"?"));
                anyhow!("No exit, door, stair or lift is named \"{name}\".{hint}")
            })
        })
    }

    fn positions(&self, py: Python) -> PyResult<Vec<Position>> {
        self.with(py, |live| {
            let mut people = Vec::from_iter(live.replay.shown().frame().everyone());
            people.sort_unstable_by_key(|person| person.id());
            let rows = people.into_iter().map(|person| {
                let activity = match person.activity() {
                    Activity::Waiting => "waiting",
                    Activity::Walking => "walking",
                    Activity::Riding => "riding",
                    Activity::Incapacitated => "incapacitated",
                };
                let (place, speed) = (person.location(), person.velocity().length());
                (person.id() + 1, place.point.x, place.point.y, place.floor, speed, activity)
            });
            Ok(rows.collect())
        })
    }

    fn summary(&self, py: Python) -> PyResult<String> {
        self.with(py, |live| runs::summary(live.replay.run(), live.stepping))
    }

    fn outcome(&self, py: Python) -> PyResult<Outcome> {
        self.with(py, |live| Outcome::of(live.replay.run(), live.stepping))
    }
}
