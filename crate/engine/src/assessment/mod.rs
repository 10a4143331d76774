//! The assessment of IMO's MSC.1/Circ.1533: its cases built from one ship, run until they converge, and judged.
//!
//! An [`Assessment`] only says which runs it needs, and takes their results in any order. So the command's
//! threads and the page's workers come to the same findings.

mod cases;
mod degraded;
mod findings;
mod population;
mod runs;
mod ship;
pub mod standard;

use std::collections::BTreeMap;

use cases::{Case, EMBARKATION};
pub use findings::{AssessmentFindings, CaseFindings, Place, Verdict};
pub use population::Population;
use population::{Occasion, has_large_open_deck};
pub use runs::{CaseRun, CaseRunner, Job};
use ship::Ship;
use standard::{BATCH, ENOUGH_RUNS, has_converged};

use crate::error::{Error, Result};
use crate::project::Project;

/// The cases of one ship, and their runs so far.
#[derive(Debug)]
pub struct Assessment {
    ship: Ship,
    /// By their numbers. Cases 3 and 4 come once 1 and 2 are over, as `None` if they cannot be built.
    cases: BTreeMap<u8, Option<Case>>,
    runs: BTreeMap<Job, CaseRun>,
    most_runs: usize,
}

impl Assessment {
    /// No case gets more than `most_runs`, or than the circular's 500.
    pub fn new(project: &Project, most_runs: Option<usize>) -> Result<Self> {
        let ship = Ship::survey(project)?;
        let mut cases = vec![
            cases::assembly(1, &ship, Occasion::Night)?,
            cases::assembly(2, &ship, Occasion::Day)?,
        ];
        if has_large_open_deck(&ship) {
            cases.push(cases::assembly(5, &ship, Occasion::DayWithOpenDecks)?);
        }
        if !ship.given.exits.is_empty() {
            cases.push(cases::embarkation(&ship)?);
        }
        cases.retain(|case| case.project.scenario().head_count() > 0);
        if cases.is_empty() {
            return Err(Error::at_key(
                "spawns",
                "The ship's spaces hold nobody. Give each a `capacity` above 0.",
            ));
        }
        let cases = cases.into_iter().map(|case| (case.number, Some(case))).collect();
        Ok(Self {
            ship,
            cases,
            runs: BTreeMap::new(),
            most_runs: most_runs.unwrap_or(ENOUGH_RUNS).clamp(1, ENOUGH_RUNS),
        })
    }

    /// The number and the project of each case that has been built.
    pub fn cases(&self) -> impl Iterator<Item = (u8, &Project)> {
        self.cases.values().flatten().map(|case| (case.number, &case.project))
    }

    /// The runs that are needed next, case by case. There are none when the assessment is over.
    pub fn jobs(&self) -> Vec<Job> {
        let of_case =
            |(case, _)| (1..=self.runs_wanted(case) as u32).map(move |seed| Job { case, seed });
        self.cases().flat_map(of_case).filter(|job| !self.runs.contains_key(job)).collect()
    }

    /// Takes the result of a run, and builds the case that follows from its own, once that is over. A run of
    /// a case that this assessment does not have is left out.
    pub fn add(&mut self, run: CaseRun) -> Result<()> {
        let number = run.job.case;
        if self.digest_of(number) != Some(run.digest) {
            return Ok(());
        }
        self.runs.insert(run.job, run);
        let Some(Some(intact)) = self
            .cases
            .get(&number)
            .filter(|_| number <= 2 && !self.cases.contains_key(&(number + 2)))
        else {
            return Ok(());
        };
        let runs = self.runs_of(number);
        if runs.len() == self.runs_wanted(number) {
            let degraded = degraded::case(&self.ship, intact, &runs)?;
            self.cases.insert(number + 2, degraded);
        }
        Ok(())
    }

    /// The digest that the runs of a case must carry, if the case has been built.
    pub fn digest_of(&self, case: u8) -> Option<u32> {
        Some(runs::digest(&self.cases.get(&case)?.as_ref()?.project))
    }

    /// A digest that is equal for equal ships on the same version of the engine, whose runs may be pooled.
    pub fn fingerprint(&self) -> Result<String> {
        let mut checksum = crc32fast::Hasher::new();
        for (_, project) in self.cases().filter(|(number, _)| ![3, 4].contains(number)) {
            checksum.update(&project.to_bundle()?);
        }
        let ship = &self.ship.given.ship;
        checksum.update(format!("{:?} {:?}", ship.lost_stairs, self.ship.standard).as_bytes());
        Ok(format!("{}-{:08x}", crate::VERSION, checksum.finalize()))
    }

    /// The longest time that a case may take, s.
    fn longest_time(&self, case: u8) -> f64 {
        if case == EMBARKATION {
            self.ship.given.ship.embarkation_time
        } else {
            self.ship.standard.longest_travel()
        }
    }

    /// How many runs a case needs, as far as its finished batches tell.
    fn runs_wanted(&self, case: u8) -> usize {
        let times = self.unbroken_runs(case).map(|run| run.time).collect::<Vec<_>>();
        let is_decided = |runs: usize| match times.get(..runs) {
            Some(batches) => match batches.iter().copied().collect::<Option<Vec<f64>>>() {
                Some(times) => has_converged(&times, self.longest_time(case)),
                // A run that leaves anyone behind fails the case.
                None => true,
            },
            None => true,
        };
        (BATCH..self.most_runs)
            .step_by(BATCH)
            .find(|&runs| is_decided(runs))
            .unwrap_or(self.most_runs)
    }

    /// The runs of a case from its first seed up to the first that is missing.
    fn unbroken_runs(&self, case: u8) -> impl Iterator<Item = &CaseRun> {
        (1..).map_while(move |seed| self.runs.get(&Job { case, seed }))
    }

    /// The runs that count.
    fn runs_of(&self, case: u8) -> Vec<CaseRun> {
        self.unbroken_runs(case).take(self.runs_wanted(case)).cloned().collect()
    }
}
