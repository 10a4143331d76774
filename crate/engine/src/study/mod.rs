//! Many runs: variants and sweeps of a scenario, each on many seeds.

mod file;
mod findings;
mod fire;
mod losses;
pub mod metrics;
mod runner;
pub mod statistics;
mod tables;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

pub use findings::{CaseFindings, StudyFindings};
pub use runner::{CURVE_SHARES, Outcome, Runner};
use serde::{Deserialize, Serialize};

use crate::budget::PIXEL_BYTES;
use crate::error::{Error, Result};
use crate::project::{Project, archive, link};
use crate::scenario::TitleBlock;

/// The most runs in one study.
pub const MAX_RUNS: usize = 1_000_000;
/// The most combinations of a variant and swept values.
pub const MAX_CASES: usize = 2000;

/// One version of the scenario.
#[derive(Debug, Clone, PartialEq)]
pub struct Variant {
    /// The variant's name, for people to read.
    pub name: String,
    /// The project, with the study's and the variant's own settings made.
    pub project: Project,
    /// The name of the variant that this one is compared with, if not the first.
    pub against: Option<String>,
}

/// Published times, to show beside a study's own.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Reference {
    /// Who published the times.
    pub name: String,
    /// The key of the figure that the times are for, if not the evacuation time.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub figure: Option<String>,
    /// The mean for each case in turn, from the first, s.
    pub times: Vec<f64>,
    /// The standard deviation of each of `times`, s; empty if none were published.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sds: Vec<f64>,
}

/// The values that one key takes in turn.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Sweep {
    /// A dotted scenario key.
    pub key: String,
    /// The values, each as it would be typed after `--set`.
    pub values: Vec<String>,
}

/// Every variant is run with every combination of swept values, which makes a *case*, and every
/// case on every seed. Cases count with the last sweep fastest, and runs with the seed fastest.
#[derive(Debug, Clone, PartialEq)]
pub struct Study {
    name: String,
    variants: Vec<Variant>,
    sweeps: Vec<Sweep>,
    seeds: Vec<u64>,
    references: Vec<Reference>,
}

impl Study {
    /// Checks every case's settings, so that no mistake waits for the last run.
    pub fn new(
        name: String,
        mut variants: Vec<Variant>,
        sweeps: Vec<Sweep>,
        seeds: Vec<u64>,
    ) -> Result<Self> {
        let mut names = BTreeSet::new();
        for variant in &mut variants {
            let wanted = if variant.name.is_empty() {
                &variant.project.scenario().name
            } else {
                &variant.name
            }
            .clone();
            let numbered = (1..).map(|number| {
                if number == 1 { wanted.clone() } else { format!("{wanted} ({number})") }
            });
            variant.name =
                numbered.into_iter().find(|name| names.insert(name.clone())).unwrap_or_default();
        }
        let study = Self { name, variants, sweeps, seeds, references: Vec::new() };
        if let Some(name) = study
            .variants
            .iter()
            .filter_map(|variant| variant.against.as_ref())
            .find(|name| !names.contains(*name))
        {
            return Err(Error::new(format!(
                "A variant is set `against` \"{name}\", but no variant has that name."
            )));
        }
        study.check_size()?;
        (0..study.case_count()).try_for_each(|case| study.project(case).map(drop))?;
        let largest_seed = study.seeds.iter().max().copied().unwrap_or_default();
        study.variants[0].project.clone().set("seed", &largest_seed.to_string())?;
        Ok(study)
    }

    /// Adds published times.
    pub fn beside(self, references: Vec<Reference>) -> Result<Self> {
        let cases = self.case_count();
        let fits = |reference: &&Reference| {
            reference.times.len() <= cases
                && [0, reference.times.len()].contains(&reference.sds.len())
                && reference.figure.as_deref().is_none_or(|key| metrics::by_key(key).is_some())
        };
        match references.iter().find(|reference| !fits(reference)) {
            Some(Reference { name, .. }) => Err(Error::new(format!(
                "The reference \"{name}\" needs at most one time for each of the {cases} cases, \
                 as many `sds` or none, and as any `figure` a column of runs.csv."
            ))),
            None => Ok(Self { references, ..self }),
        }
    }

    /// The target time that all variants share, if they do, s.
    pub fn target_time(&self) -> Option<f64> {
        let target = |variant: &Variant| variant.project.scenario().target_time;
        let first = target(&self.variants[0]);
        let is_shared = self.variants.iter().all(|variant| target(variant) == first);
        if is_shared { first } else { None }
    }

    /// The study under another title, and with a new name for each variant. Its runs are the same.
    pub fn renamed(self, name: String, names: &[String]) -> Result<Self> {
        let new_names: BTreeMap<String, &String> =
            self.variants.iter().map(|variant| variant.name.clone()).zip(names).collect();
        let new_name = |old: String| {
            new_names.get(&old).filter(|new| !new.is_empty()).map_or(old, |&new| new.clone())
        };
        let rename = |variant: Variant| Variant {
            name: new_name(variant.name),
            against: variant.against.map(new_name),
            ..variant
        };
        let variants = self.variants.into_iter().map(rename).collect();
        Self::new(name, variants, self.sweeps, self.seeds)?.beside(self.references)
    }

    /// The study with another shared target time. Its runs are the same.
    pub fn with_target_time(mut self, seconds: Option<f64>) -> Result<Self> {
        if seconds != self.target_time() {
            let value = seconds.map_or("none".into(), |seconds| seconds.to_string());
            for variant in &mut self.variants {
                variant.project.set("target_time", &value)?;
            }
        }
        Ok(self)
    }

    /// The published times to show beside the study's own, if any.
    pub fn references(&self) -> &[Reference] {
        &self.references
    }

    fn check_size(&self) -> Result<()> {
        let fail = |message: String| Err(Error::new(message));
        let mut keys = BTreeSet::from(["seed", "target_time"]);
        if let Some(sweep) =
            self.sweeps.iter().find(|sweep| sweep.values.is_empty() || !keys.insert(&sweep.key))
        {
            return fail(format!(
                "The sweep of `{}` needs at least one value, and a key of its own other than \
                 `seed` and `target_time`.",
                sweep.key
            ));
        }
        if self.seeds.is_empty()
            || self.seeds.iter().collect::<BTreeSet<_>>().len() < self.seeds.len()
        {
            return fail(
                "A study needs at least one seed, and none twice: a repeated run would \
                 be counted twice."
                    .into(),
            );
        }
        let cases = self
            .sweeps
            .iter()
            .fold(self.variants.len(), |cases, sweep| cases.saturating_mul(sweep.values.len()));
        if !(1..=MAX_CASES).contains(&cases) || cases.saturating_mul(self.seeds.len()) > MAX_RUNS {
            return fail(format!(
                "A study may have from 1 to {MAX_CASES} cases and up to {MAX_RUNS} runs. Use \
                 fewer seeds or values, or split it."
            ));
        }
        Ok(())
    }

    /// A warning for each sweep that runs one value twice, as a decimal comma would make it.
    pub(crate) fn warnings(&self) -> impl Iterator<Item = String> {
        self.sweeps.iter().filter_map(|sweep| {
            let mut seen = BTreeSet::new();
            let repeated = sweep.values.iter().find(|value| !seen.insert(*value))?;
            Some(format!(
                "The sweep of `{}` has the value {repeated} twice. If its numbers have decimal \
                 commas, write them with points.",
                sweep.key
            ))
        })
    }

    /// Each distinct warning about the variants' files and settings. A bundle does not keep them all.
    pub fn variant_warnings(&self) -> Vec<String> {
        let mut seen = BTreeSet::new();
        let warnings = self.variants.iter().flat_map(|variant| variant.project.warnings());
        warnings.filter(|warning| seen.insert(warning.clone())).collect()
    }

    /// The memory that the variants' pictures take.
    pub(crate) fn picture_bytes(&self) -> u64 {
        let pictures = self.variants.iter().flat_map(|variant| variant.project.pictures());
        let distinct: BTreeMap<_, _> =
            pictures.map(|picture| (Arc::as_ptr(picture), picture.indices.len())).collect();
        distinct.values().map(|&pixels| pixels as u64 * PIXEL_BYTES).sum()
    }

    /// A title for people to read.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The title block of the study's report, which is that of its first variant.
    pub fn title_block(&self) -> &TitleBlock {
        &self.variants[0].project.scenario().report
    }

    /// The study's variants, of which there is at least one.
    pub fn variants(&self) -> &[Variant] {
        &self.variants
    }

    /// The study's sweeps, if any.
    pub fn sweeps(&self) -> &[Sweep] {
        &self.sweeps
    }

    /// The seeds that each case is run on.
    pub fn seeds(&self) -> &[u64] {
        &self.seeds
    }

    /// How many combinations of swept values each variant has.
    pub(crate) fn cases_a_variant(&self) -> usize {
        self.sweeps.iter().map(|sweep| sweep.values.len()).product()
    }

    /// Whether the study's runs have no evacuation time, since people keep arriving.
    pub(crate) fn is_open_ended(&self) -> bool {
        self.variants.iter().all(|variant| variant.project.scenario().is_open_ended())
    }

    /// How many cases there are.
    pub fn case_count(&self) -> usize {
        self.variants.len() * self.cases_a_variant()
    }

    /// How many runs there are.
    pub fn run_count(&self) -> usize {
        self.case_count() * self.seeds.len()
    }

    /// A case's variant, and its value in each sweep.
    pub(crate) fn choices(&self, case: usize) -> (&Variant, Vec<&str>) {
        let mut rest = case;
        let mut values = Vec::new();
        for sweep in self.sweeps.iter().rev() {
            values.insert(0, sweep.values[rest % sweep.values.len()].as_str());
            rest /= sweep.values.len();
        }
        (&self.variants[rest], values)
    }

    /// Tells a case from the others, leaving out the first `skipped` sweeps.
    pub(crate) fn partial_label(&self, case: usize, skipped: usize) -> String {
        let (variant, values) = self.choices(case);
        let settings = self
            .sweeps
            .iter()
            .zip(values)
            .skip(skipped)
            .map(|(sweep, value)| format!("{} = {value}", sweep.key));
        let name =
            (self.variants.len() > 1 || self.sweeps.len() <= skipped).then(|| variant.name.clone());
        name.into_iter().chain(settings).collect::<Vec<_>>().join(", ")
    }

    /// Tells a case from the others.
    pub fn label(&self, case: usize) -> String {
        self.partial_label(case, 0)
    }

    fn project(&self, case: usize) -> Result<Project> {
        let (variant, values) = self.choices(case);
        let mut project = variant.project.clone();
        let settings = self
            .sweeps
            .iter()
            .zip(values)
            .map(|(sweep, value)| (sweep.key.clone(), value.to_owned()));
        project.set_all(&settings.collect::<Vec<_>>(), |_, _| self.label(case))?;
        Ok(project)
    }

    /// The project of one run, with its seed set.
    pub fn project_of_run(&self, run: usize) -> Result<Project> {
        let mut project = self.project(run / self.seeds.len())?;
        project.set("seed", &self.seeds[run % self.seeds.len()].to_string())?;
        Ok(project)
    }

    /// A link that holds the whole study, for the Muster page at the address `page`.
    pub fn to_link(&self, page: &str) -> Result<String> {
        link::check_fires(self.variants.iter().map(|variant| &variant.project))?;
        link::write_fitting(page, |is_plain| Ok(archive::pack(&self.files(is_plain)?)))
    }

    /// A digest that is equal for equal studies on the same version of the engine, whose runs may
    /// be pooled.
    pub fn fingerprint(&self) -> Result<String> {
        let mut checksum = crc32fast::Hasher::new();
        self.files(true)?.iter().for_each(|(_, bytes)| checksum.update(bytes));
        Ok(format!("{}-{:08x}", crate::VERSION, checksum.finalize()))
    }
}
