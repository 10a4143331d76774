//! Runs a study's runs, in any order and on any number of threads.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use serde::{Deserialize, Serialize};

use super::Study;
use crate::error::Result;
use crate::record::tidy_seconds;
use crate::run::Run;
use crate::simulation::{End, Site};

/// A run's curve gives the time at which each of so many equal shares of the people was out.
pub const CURVE_SHARES: usize = 20;

/// What a study keeps of one run. Its size does not depend on the run's.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Outcome {
    /// Which of the study's runs, from 0.
    pub run: usize,
    /// Why the run ended.
    pub end: End,
    /// When the run ended, s.
    pub time: f64,
    /// Everyone in the scenario.
    pub people: u32,
    /// How many people got out.
    pub evacuated: u32,
    /// How many took each exit.
    pub exits: Vec<u32>,
    /// When each twentieth of the people was out, for as many as were, s.
    pub curve: Vec<f64>,
    /// The run's other numbers, by their keys.
    pub figures: BTreeMap<String, f64>,
    /// The run's state hash, as `muster run` gives it.
    pub state_hash: String,
}

impl Outcome {
    pub(crate) fn has_injured(&self) -> bool {
        self.figures.get("injured").is_some_and(|&injured| injured > 0.0)
    }
}

/// Keeps the latest case's prepared site, which all of its seeds share. The next case takes over
/// its fields if they still hold.
#[derive(Debug)]
pub struct Runner {
    study: Study,
    latest: Mutex<Option<(usize, Arc<Site>)>>,
}

impl Runner {
    /// A runner that has prepared no site yet.
    pub fn new(study: Study) -> Self {
        Self { study, latest: Mutex::new(None) }
    }

    /// The study that is being run.
    pub fn study(&self) -> &Study {
        &self.study
    }

    /// One run, at its first moment.
    pub fn start(&self, run: usize) -> Result<Run> {
        let (project, case) = (self.study.project_of_run(run)?, run / self.study.seeds.len());
        let start = || {
            // Other threads wait here for a site that they would otherwise prepare too.
            let mut latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
            let site = match latest.as_ref() {
                Some((prepared, site)) if *prepared == case => Arc::clone(site),
                earlier => Arc::new(Site::new(
                    project.scenario(),
                    project.pictures(),
                    earlier.map(|(_, site)| &**site),
                    &mut |_| {},
                )?),
            };
            *latest = Some((case, Arc::clone(&site)));
            drop(latest);
            Run::on_site(&project, site)
        };
        start().map_err(|error| error.within(self.study.label(case)))
    }

    /// One run, to its end.
    pub fn run(&self, run: usize) -> Result<Outcome> {
        let mut started = self.start(run)?;
        let summary = started.finish();
        let departures = started.record().departures();
        let needed = |share: usize| (summary.people as usize * share).div_ceil(CURVE_SHARES).max(1);
        Ok(Outcome {
            run,
            end: summary.end.expect("the run has finished"),
            time: summary.time,
            people: summary.people,
            evacuated: summary.evacuated,
            exits: summary.exits.iter().map(|exit| exit.count).collect(),
            curve: (1..=CURVE_SHARES)
                .map_while(|share| departures.get(needed(share) - 1))
                .map(|left| tidy_seconds(left.time))
                .collect(),
            figures: super::metrics::of(&summary),
            state_hash: summary.state_hash,
        })
    }

    /// Fails if any case cannot start, and otherwise gives every distinct warning.
    pub fn check(&self) -> Result<Vec<String>> {
        let mut warnings = Vec::new();
        for case in (0..self.study.case_count()).rev() {
            for warning in
                self.start(case * self.study.seeds.len())?.summary().warnings.into_iter().rev()
            {
                warnings.retain(|known| *known != warning);
                warnings.insert(0, warning);
            }
        }
        Ok(warnings)
    }
}
