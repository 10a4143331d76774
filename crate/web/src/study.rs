//! A study, as each of the page's study workers holds it.

use std::collections::BTreeMap;

use js_sys::Uint8Array;
use muster::internal::{Files, Outcome, Reference, Runner, Study, StudyFindings, Sweep, Variant};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use crate::boundary::{Refusal, from_js, to_js};
use crate::improve::project_in;

/// A study without its variants' scenarios, which travel beside it as bundles.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Outline {
    name: String,
    variants: Vec<String>,
    /// For each variant, the one that it is compared with, if not the first.
    against: Vec<Option<String>>,
    references: Vec<Reference>,
    sweeps: Vec<Sweep>,
    #[cfg_attr(feature = "typescript", ts(type = "number[]"))]
    seeds: Vec<u64>,
    /// The target time that all variants share, s.
    target_time: Option<f64>,
}

/// Runs a study's runs, and gathers outcomes, its own or those of other workers.
#[wasm_bindgen]
pub struct StudySession {
    runner: Runner,
    outcomes: BTreeMap<usize, Outcome>,
}

#[wasm_bindgen]
impl StudySession {
    /// Opens a study's bundle.
    #[wasm_bindgen(constructor)]
    pub fn new(bundle: &[u8]) -> Result<Self, Refusal> {
        Ok(Self { runner: Runner::new(Study::from_bundle(bundle)?), outcomes: BTreeMap::new() })
    }

    /// The bundle of a study, from its outline and a bundle for each variant.
    pub fn compose(
        #[wasm_bindgen(unchecked_param_type = "Outline")] outline: JsValue,
        bundles: Vec<Uint8Array>,
    ) -> Result<Vec<u8>, Refusal> {
        let Outline { name, variants, against, references, sweeps, seeds, target_time } =
            from_js(outline)?;
        let variant = |((name, against), bundle): ((String, Option<String>), Uint8Array)| {
            Ok(Variant {
                name,
                against,
                project: Files::from_bundle(&bundle.to_vec())?.open(None)?,
            })
        };
        let variants = variants
            .into_iter()
            .zip(against)
            .zip(bundles)
            .map(variant)
            .collect::<Result<_, muster::Error>>()?;
        let study = Study::new(name, variants, sweeps, seeds)?.beside(references)?;
        Ok(study.with_target_time(target_time)?.to_bundle()?)
    }

    /// The bundle of the study of a scenario with each exit and stairwell lost in turn.
    pub fn of_losses(bundle: &[u8], runs: u32) -> Result<Vec<u8>, Refusal> {
        Ok(Study::of_losses(&project_in(bundle)?, runs.into())?.to_bundle()?)
    }

    /// The figures and the tables of a report, as a zip.
    pub fn report_parts(report: &str) -> Vec<u8> {
        muster::internal::zipped_report_parts(report)
    }

    /// The outline that the study was composed from.
    #[wasm_bindgen(unchecked_return_type = "Outline")]
    pub fn outline(&self) -> JsValue {
        let study = self.runner.study();
        to_js(&Outline {
            name: study.name().to_owned(),
            variants: study.variants().iter().map(|variant| variant.name.clone()).collect(),
            against: study.variants().iter().map(|variant| variant.against.clone()).collect(),
            references: study.references().to_vec(),
            sweeps: study.sweeps().to_vec(),
            seeds: study.seeds().to_vec(),
            target_time: study.target_time(),
        })
    }

    /// Changes what plays no part in a run, and keeps the runs so far.
    pub fn relabel(
        &mut self,
        title: String,
        variants: Vec<String>,
        target_time: Option<f64>,
    ) -> Result<(), Refusal> {
        let study = self.runner.study().clone().renamed(title, &variants)?;
        self.runner = Runner::new(study.with_target_time(target_time)?);
        Ok(())
    }

    /// Each variant's scenario.
    pub fn variant_bundles(&self) -> Result<Vec<Uint8Array>, Refusal> {
        self.runner
            .study()
            .variants()
            .iter()
            .map(|variant| Ok(variant.project.to_bundle()?.as_slice().into()))
            .collect()
    }

    /// The scenario of one run, with its seed.
    pub fn run_bundle(&self, run: usize) -> Result<Vec<u8>, Refusal> {
        Ok(self.runner.study().project_of_run(run)?.to_bundle()?)
    }

    /// The name of each case.
    pub fn labels(&self) -> Vec<String> {
        (0..self.runner.study().case_count()).map(|case| self.runner.study().label(case)).collect()
    }

    /// Fails if any case cannot start, and otherwise gives the warnings.
    pub fn check(&self) -> Result<Vec<String>, Refusal> {
        Ok(self.runner.check()?)
    }

    /// Does one run.
    #[wasm_bindgen(unchecked_return_type = "Outcome")]
    pub fn run(&self, run: usize) -> Result<JsValue, Refusal> {
        Ok(to_js(&self.runner.run(run)?))
    }

    /// Adds a run to the findings.
    pub fn add(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Outcome")] outcome: JsValue,
    ) -> Result<(), Refusal> {
        let outcome: Outcome = from_js(outcome)?;
        self.outcomes.insert(outcome.run, outcome);
        Ok(())
    }

    /// The findings as HTML, with one case in detail.
    pub fn panel(&self, case: usize, against: Option<usize>) -> String {
        self.with_findings(|findings| findings.panel(case, against))
    }

    /// The report, whose link opens the page at this address.
    pub fn report(
        &self,
        page: &str,
        #[wasm_bindgen(unchecked_param_type = "TitleBlock")] title: JsValue,
    ) -> Result<String, Refusal> {
        let title = from_js(title)?;
        Ok(self.with_findings(|findings| findings.report(&self.runner, page, &title))?)
    }

    /// A row for each run.
    pub fn runs_csv(&self) -> Vec<u8> {
        self.with_findings(|findings| findings.runs_csv())
    }

    /// A row for each case.
    pub fn cases_csv(&self) -> Vec<u8> {
        self.with_findings(|findings| findings.cases_csv())
    }

    /// The share link, for the page at this address.
    pub fn link(&self, page: &str) -> Result<String, Refusal> {
        Ok(self.runner.study().to_link(page)?)
    }
}

impl StudySession {
    fn with_findings<T>(&self, read: impl FnOnce(&StudyFindings) -> T) -> T {
        let outcomes: Vec<Outcome> = self.outcomes.values().cloned().collect();
        read(&StudyFindings::new(self.runner.study(), &outcomes))
    }
}
