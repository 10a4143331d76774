//! IMO's assessment of a ship, as the page's study workers hold it.

use muster::Project;
use muster::internal::{Assessment, CaseRun, CaseRunner, Files};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::boundary::{Refusal, from_js, to_js};

#[wasm_bindgen(typescript_custom_section)]
const TYPE_IMPORTS: &str = r#"
import type { CaseRun, CaseTitle, Job } from "./types/index.js";
"#;

/// A case that has been built.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct CaseTitle {
    number: u8,
    title: String,
}

/// Builds a ship's cases, and gathers the runs that other workers do.
#[wasm_bindgen]
pub struct AssessmentSession {
    ship: Project,
    assessment: Assessment,
}

#[wasm_bindgen]
impl AssessmentSession {
    /// Opens a ship's bundle. Without `most_runs`, each case runs until it converges.
    #[wasm_bindgen(constructor)]
    pub fn new(bundle: &[u8], most_runs: Option<usize>) -> Result<Self, Refusal> {
        let ship = Files::from_bundle(bundle)?.open(None)?;
        Ok(Self { assessment: Assessment::new(&ship, most_runs)?, ship })
    }

    /// The runs that are needed next. There are none when the assessment is over.
    #[wasm_bindgen(unchecked_return_type = "Job[]")]
    pub fn jobs(&self) -> JsValue {
        to_js(&self.assessment.jobs())
    }

    /// Adds a run to the findings.
    pub fn add(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "CaseRun")] run: JsValue,
    ) -> Result<(), Refusal> {
        let run: CaseRun = from_js(run)?;
        // The run is of this session's case, whose text a trip through a bundle may have changed.
        let digest = self.assessment.digest_of(run.job.case).unwrap_or(run.digest);
        Ok(self.assessment.add(CaseRun { digest, ..run })?)
    }

    /// The cases that have been built so far.
    #[wasm_bindgen(unchecked_return_type = "CaseTitle[]")]
    pub fn cases(&self) -> JsValue {
        let cases = self.assessment.findings().cases.into_iter();
        let titles = cases.map(|case| CaseTitle { number: case.number, title: case.title });
        to_js(&titles.collect::<Vec<_>>())
    }

    /// The scenario of one case.
    pub fn case_bundle(&self, number: u8) -> Result<Vec<u8>, Refusal> {
        let case = self.assessment.cases().find(|case| case.0 == number);
        Ok(case.ok_or_else(|| Refusal::new("That case has not been built."))?.1.to_bundle()?)
    }

    /// The findings so far, as HTML.
    pub fn panel(&self) -> String {
        self.assessment.panel()
    }

    /// The report, whose link opens the page at this address.
    pub fn report(
        &self,
        page: &str,
        #[wasm_bindgen(unchecked_param_type = "TitleBlock")] title: JsValue,
    ) -> Result<String, Refusal> {
        Ok(self.assessment.report(&self.ship.to_link(page)?, &from_js(title)?)?)
    }

    /// A row for each run.
    pub fn runs_csv(&self) -> Vec<u8> {
        self.assessment.runs_csv()
    }
}

/// Does the runs of one case.
#[wasm_bindgen]
pub struct CaseSession(CaseRunner);

#[wasm_bindgen]
impl CaseSession {
    /// Opens a case's bundle, and prepares its plan.
    #[wasm_bindgen(constructor)]
    pub fn new(bundle: &[u8]) -> Result<Self, Refusal> {
        Ok(Self(CaseRunner::new(Files::from_bundle(bundle)?.open(None)?)?))
    }

    /// Does one run.
    #[wasm_bindgen(unchecked_return_type = "CaseRun")]
    pub fn run(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Job")] job: JsValue,
    ) -> Result<JsValue, Refusal> {
        Ok(to_js(&self.0.run(from_js(job)?)?))
    }
}
