//! A scenario run unseen: for trajectories, for the package's API, and for benchmarks.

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
    /// With a frame rate, it also writes the trajectories of one floor, or of all.
    pub(crate) fn new(
        run: Run,
        frame_rate: Option<f64>,
        floor: Option<usize>,
    ) -> Result<Self, Refusal> {
        let writer = frame_rate.map(|rate| TrajectoryWriter::new(Vec::new(), rate));
        let writer = writer.transpose().map_err(Refusal::new)?;
        Ok(Self { run, trajectories: writer.map(|writer| writer.of_floor(floor)) })
    }
}

#[wasm_bindgen]
impl Rerun {
    /// Starts the scenario in some files, or in a link if there is one, with dotted keys changed.
    pub fn open(
        names: Vec<String>,
        #[wasm_bindgen(unchecked_param_type = "Uint8Array[]")] contents: Vec<JsValue>,
        link: Option<String>,
        keys: Vec<String>,
        values: Vec<String>,
    ) -> Result<Self, Refusal> {
        let files =
            link.map_or_else(|| files_from(names, contents), |link| Files::from_link(&link))?;
        let mut project = files.open(None)?;
        let settings: Vec<_> = keys.into_iter().zip(values).collect();
        project.set_all(&settings, |key, _| format!("setting `{key}`"))?;
        Self::new(Run::new(&project)?, None, None)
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
