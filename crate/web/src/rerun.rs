//! A scenario run unseen: for trajectories, for the package's API, and for benchmarks.

use js_sys::Uint8Array;
use muster::Run;
use muster::internal::{Files, TrajectoryWriter};
use wasm_bindgen::prelude::*;

use crate::boundary::{Refusal, files_from, to_js};

/// A run that keeps nothing but its result.
#[wasm_bindgen]
pub struct Rerun {
    run: Run,
    trajectories: Option<TrajectoryWriter<Vec<u8>>>,
}

impl Rerun {
    pub(crate) fn new(run: Run, frame_rate: Option<f64>) -> Result<Self, Refusal> {
        let trajectories = frame_rate
            .map(|rate| TrajectoryWriter::new(Vec::new(), rate))
            .transpose()
            .map_err(Refusal::new)?;
        Ok(Self { run, trajectories })
    }
}

#[wasm_bindgen]
impl Rerun {
    /// Starts the scenario in some files, or in a link if there is one, with dotted keys changed.
    pub fn open(
        names: Vec<String>,
        contents: Vec<Uint8Array>,
        link: Option<String>,
        keys: Vec<String>,
        values: Vec<String>,
    ) -> Result<Self, Refusal> {
        let files =
            link.map_or_else(|| files_from(names, &contents), |link| Files::from_link(&link))?;
        let mut project = files.open(None)?;
        keys.iter().zip(&values).try_for_each(|(key, value)| project.set(key, value))?;
        Self::new(Run::new(&project)?, None)
    }

    /// Does about `person_steps` of work, and returns whether the run has ended.
    pub fn advance(&mut self, person_steps: usize) -> Result<bool, Refusal> {
        let mut work = 0;
        loop {
            if let Some(writer) = &mut self.trajectories {
                writer.write(self.run.simulation()).map_err(Refusal::new)?;
            }
            if self.run.end().is_some() || work >= person_steps {
                return Ok(self.run.end().is_some());
            }
            self.run.step();
            work += self.run.simulation().inside() + 1;
        }
    }

    /// The trajectories written since the last call.
    pub fn take_text(&mut self) -> Vec<u8> {
        self.trajectories.as_mut().map(|writer| std::mem::take(writer.output())).unwrap_or_default()
    }

    /// Simulated seconds so far.
    pub fn time(&self) -> f64 {
        self.run.time()
    }

    /// The result so far.
    #[wasm_bindgen(unchecked_return_type = "Summary")]
    pub fn summary(&self) -> JsValue {
        to_js(&self.run.summary())
    }
}
