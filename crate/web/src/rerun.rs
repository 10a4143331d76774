//! The open scenario run again from its start, unseen: for trajectories, and for benchmarks.

use muster::Run;
use muster::internal::TrajectoryWriter;
use wasm_bindgen::prelude::*;

use crate::boundary::{Refusal, to_js};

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
