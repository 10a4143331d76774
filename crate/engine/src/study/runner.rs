//! Runs a study's runs, in any order and on any number of threads.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use serde::{Deserialize, Serialize};

use super::Study;
use crate::budget::{self, MOST_BYTES};
use crate::error::Result;
use crate::geometry::Geometry;
use crate::project::Project;
use crate::record::{Diagnosis, FireVerdict, tidy_seconds};
use crate::run::Run;
use crate::simulation::{End, Site};

/// A run's curve gives the time at which each of so many equal shares of the people was out.
pub const CURVE_SHARES: usize = 20;

/// So many of a case's first runs keep their diagnosis. More would add memory, and little knowledge.
const DIAGNOSED_RUNS: usize = 20;

/// What a study keeps of one run. Its size does not depend on the run's.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Outcome {
    /// Which of the study's runs, from 0.
    pub run: usize,
    /// Why the run ended.
    pub end: End,
    /// When the run ended, s. For one that ended assembled, it is when the last had assembled or left.
    pub time: f64,
    /// Everyone in the scenario.
    pub people: u32,
    /// How many people got out.
    pub evacuated: u32,
    /// How many people ended their journey in an area.
    #[serde(default)]
    pub remaining: u32,
    /// How many took each exit.
    pub exits: Vec<u32>,
    /// When each twentieth of the people was out, or else had assembled, for as many as were, s.
    pub curve: Vec<f64>,
    /// The run's other numbers, by their keys.
    pub figures: BTreeMap<String, f64>,
    /// The verdict of a run with a fire.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub fire_verdict: Option<FireVerdict>,
    /// What held the crowd up, in the first runs of a case. Only the very first has a hand calculation.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub diagnosis: Option<Box<Diagnosis>>,
    /// The run's state hash, as `muster run` gives it.
    pub state_hash: String,
}

impl Outcome {
    /// The outcome of a run that has ended. `place` counts the runs of its case, from 0.
    pub(crate) fn of(ended: &Run, run: usize, place: usize) -> Self {
        let summary =
            if place == 0 { ended.summary() } else { ended.summary_without_hand_calculation() };
        let record = ended.record();
        let mut times: Vec<f64> =
            record.departures().iter().map(|departure| departure.time).collect();
        if summary.evacuated == 0 {
            let stations = (0..summary.areas.len()).filter(|&area| summary.areas[area].station);
            times.extend(stations.flat_map(|area| record.arrivals(area)));
            times.sort_by(f64::total_cmp);
        }
        let left_behind: u32 = summary.left_behind.iter().map(|group| group.count).sum();
        let needed = |share: usize| (summary.people as usize * share).div_ceil(CURVE_SHARES).max(1);
        Self {
            run,
            end: summary.end.expect("the run has finished"),
            time: record.result_time(ended.simulation()),
            people: summary.people,
            evacuated: summary.evacuated,
            remaining: summary.people - summary.evacuated - left_behind,
            exits: summary.exits.iter().map(|exit| exit.count).collect(),
            curve: (1..=CURVE_SHARES)
                .map_while(|share| times.get(needed(share) - 1))
                .map(|&time| tidy_seconds(time))
                .collect(),
            figures: super::metrics::of(&summary),
            fire_verdict: summary.fire.and_then(|fire| fire.verdict),
            diagnosis: summary.diagnosis.filter(|_| place < DIAGNOSED_RUNS).map(Box::new),
            state_hash: summary.state_hash,
        }
    }

    /// How many people neither got out nor ended their journey in an area.
    pub(crate) fn left_behind(&self) -> u32 {
        self.people - self.evacuated - self.remaining
    }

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
    picture_bytes: u64,
    /// The most memory that any site so far has been estimated to take.
    heaviest_bytes: AtomicU64,
}

impl Runner {
    /// A runner that has prepared no site yet.
    pub fn new(study: Study) -> Self {
        Self {
            picture_bytes: study.picture_bytes(),
            study,
            latest: Mutex::new(None),
            heaviest_bytes: 0.into(),
        }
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
            let site = match latest.take() {
                Some((prepared, site)) if prepared == case => site,
                earlier => self.prepare(&project, earlier.map(|(_, site)| site))?,
            };
            *latest = Some((case, Arc::clone(&site)));
            drop(latest);
            Run::on_site(&project, site)
        };
        start().map_err(|error| error.within(self.study.label(case)))
    }

    /// Lets go of the `earlier` site first, if the budget does not hold both.
    fn prepare(&self, project: &Project, earlier: Option<Arc<Site>>) -> Result<Arc<Site>> {
        let (scenario, pictures) = (project.scenario(), project.pictures());
        let bytes = Geometry::footprint(scenario, pictures)?.bytes;
        let remedy = "Split the study, or scale its pictures down.";
        budget::check(
            self.picture_bytes + bytes,
            "This case, with the pictures of all variants,",
            remedy,
        )?;
        self.heaviest_bytes.fetch_max(bytes, Ordering::Relaxed);
        let earlier = earlier.filter(|_| self.sites_in_budget() > 1);
        Ok(Arc::new(Site::new(
            scenario,
            pictures,
            project.fire(),
            earlier.as_deref(),
            &mut |_| {},
        )?))
    }

    fn sites_in_budget(&self) -> usize {
        let heaviest = self.heaviest_bytes.load(Ordering::Relaxed).max(1);
        (MOST_BYTES.saturating_sub(self.picture_bytes) / heaviest).clamp(1, u32::MAX.into())
            as usize
    }

    /// How many runs the memory budget allows at once, after [`Self::check`]. Each may hold the site
    /// of another case.
    pub fn most_runs_at_once(&self) -> usize {
        if self.study.case_count() == 1 { usize::MAX } else { (self.sites_in_budget() - 1).max(1) }
    }

    /// One run, to its end.
    pub fn run(&self, run: usize) -> Result<Outcome> {
        self.run_unless(run, &AtomicBool::new(false))
    }

    /// The same, but it fails once `stop` is set.
    pub fn run_unless(&self, run: usize, stop: &AtomicBool) -> Result<Outcome> {
        let mut started = self.start(run)?;
        started.step_to_end_unless(stop)?;
        Ok(Outcome::of(&started, run, run % self.study.seeds.len()))
    }

    /// Fails if any case cannot start, and otherwise gives every distinct warning.
    pub fn check(&self) -> Result<Vec<String>> {
        Ok(self.warnings_with_cases()?.into_iter().map(|(warning, _)| warning).collect())
    }

    /// The same, each with the cases that it is about, from the last. One about the whole study has none.
    pub(crate) fn warnings_with_cases(&self) -> Result<Vec<(String, Vec<usize>)>> {
        let mut warnings = Vec::<(String, Vec<usize>)>::new();
        for case in (0..self.study.case_count()).rev() {
            for warning in
                self.start(case * self.study.seeds.len())?.summary().warnings.into_iter().rev()
            {
                let known = warnings.iter().position(|known| known.0 == warning);
                let mut cases = known.map(|at| warnings.remove(at).1).unwrap_or_default();
                cases.push(case);
                warnings.insert(0, (warning, cases));
            }
        }
        Ok(self.study.warnings().map(|warning| (warning, Vec::new())).chain(warnings).collect())
    }
}
