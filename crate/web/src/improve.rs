//! The search for a better design, as the page's study workers hold it.

use muster::Project;
use muster::internal::{Files, Search, TrialRunner};
use wasm_bindgen::prelude::*;

use crate::boundary::{Refusal, from_js, to_js};

#[wasm_bindgen(typescript_custom_section)]
const TYPE_IMPORTS: &str = r#"
import type { Brief, Improvements, TitleBlock, Trial, TrialJob } from "./types/index.js";
"#;

pub fn project_in(bundle: &[u8]) -> Result<Project, Refusal> {
    Ok(Files::from_bundle(bundle)?.open(None)?)
}

/// Says which runs a search needs, and gathers those that other workers do.
#[wasm_bindgen]
pub struct SearchSession(Search);

#[wasm_bindgen]
impl SearchSession {
    /// Opens a scenario's bundle, and runs it once.
    #[wasm_bindgen(constructor)]
    pub fn new(
        bundle: &[u8],
        #[wasm_bindgen(unchecked_param_type = "Brief")] brief: JsValue,
    ) -> Result<Self, Refusal> {
        Ok(Self(Search::new(project_in(bundle)?, from_js(brief)?)?))
    }

    /// The runs that are needed next. There are none when the search is over.
    #[wasm_bindgen(unchecked_return_type = "TrialJob[]")]
    pub fn jobs(&self) -> JsValue {
        to_js(&self.0.jobs())
    }

    /// Adds a run to the findings.
    pub fn add(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Trial")] trial: JsValue,
    ) -> Result<(), Refusal> {
        self.0.add(from_js(trial)?);
        Ok(())
    }

    /// The findings so far.
    #[wasm_bindgen(unchecked_return_type = "Improvements")]
    pub fn findings(&self) -> JsValue {
        to_js(&self.0.findings())
    }

    /// About how many runs the whole search takes.
    pub fn expected_runs(&self) -> usize {
        self.0.findings().expected_runs
    }

    /// One of the present proposals as a scenario.
    pub fn proposal_bundle(&self, position: usize) -> Result<Vec<u8>, Refusal> {
        Ok(self.0.proposed(&self.0.findings(), position)?.to_bundle()?)
    }

    /// The report, whose link opens the page at this address.
    pub fn report(
        &self,
        page: &str,
        #[wasm_bindgen(unchecked_param_type = "TitleBlock")] title: JsValue,
    ) -> Result<String, Refusal> {
        Ok(self.0.report(page, &from_js(title)?)?)
    }
}

/// Does the runs of a search.
#[wasm_bindgen]
pub struct TrialSession(TrialRunner);

#[wasm_bindgen]
impl TrialSession {
    /// Opens the bundle of the design as it is, and prepares its plan.
    #[wasm_bindgen(constructor)]
    pub fn new(bundle: &[u8]) -> Result<Self, Refusal> {
        Ok(Self(TrialRunner::new(project_in(bundle)?)?))
    }

    /// Does one run.
    #[wasm_bindgen(unchecked_return_type = "Trial")]
    pub fn run(
        &self,
        #[wasm_bindgen(unchecked_param_type = "TrialJob")] job: JsValue,
    ) -> Result<JsValue, Refusal> {
        Ok(to_js(&self.0.run(&from_js(job)?)?))
    }
}
