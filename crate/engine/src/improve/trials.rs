//! One run of one design.

use std::collections::VecDeque;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use serde::{Deserialize, Serialize};

use super::Design;
use crate::budget::MOST_BYTES;
use crate::error::Result;
use crate::geometry::Geometry;
use crate::project::{Alteration, Project};
use crate::run::Run;
use crate::simulation::Site;
use crate::study::Outcome;

/// Runs of this number and above confirm. Their seeds have played no part in the choice.
pub(super) const FRESH: u32 = 500;
/// So many of the latest designs stay prepared.
const KEPT: usize = 2;

/// One run that a search needs.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct TrialJob {
    /// Which design.
    pub design: Design,
    /// Which of its runs. All designs have the same seed for a number.
    pub number: u32,
    /// What makes the design.
    pub alterations: Vec<Alteration>,
}

/// What a search keeps of one run.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Trial {
    /// As in the job.
    pub design: Design,
    /// As in the job.
    pub number: u32,
    /// `None` if the design cannot be built, or would lose anyone's place to start.
    pub outcome: Option<Outcome>,
    /// When the last person reached each exit, and then each area, s.
    pub last_at: Vec<f64>,
}

impl TrialJob {
    /// Which of so many shards does the job, from 0.
    pub fn shard(&self, shards: usize) -> usize {
        (crc32fast::hash(format!("{:?}", self.design).as_bytes()) as usize % shards
            + self.number as usize)
            % shards
    }
}

impl Trial {
    /// The outcome, if everyone got out or assembled unhurt.
    pub(super) fn safe_outcome(&self) -> Option<&Outcome> {
        self.outcome
            .as_ref()
            .filter(|own| own.end.is_complete() && own.left_behind() == 0 && !own.has_injured())
    }
}

/// The seed of a run's number. Another seed in the scenario gives a search on others.
pub(super) fn seed_of(project: &Project, number: u32) -> u64 {
    project.scenario().seed % 1_000_000_000 * 1000 + u64::from(number) + 1
}

pub(super) fn built(project: &Project, alterations: &[Alteration]) -> Result<Project> {
    alterations.iter().try_fold(project.clone(), |project, alteration| project.altered(alteration))
}

type Prepared = Arc<OnceLock<Option<(Project, Arc<Site>)>>>;

/// Runs any design. It prepares only the floors that a design changes, and takes the others from the baseline.
#[derive(Debug)]
pub struct TrialRunner {
    project: Project,
    site: Arc<Site>,
    latest: Mutex<VecDeque<(Design, Prepared)>>,
}

impl TrialRunner {
    /// `project` is the baseline.
    pub fn new(project: Project) -> Result<Self> {
        let site =
            Site::new(project.scenario(), project.pictures(), project.fire(), None, &mut |_| {})?;
        Ok(Self { project, site: Arc::new(site), latest: Mutex::default() })
    }

    /// How many runs the memory budget allows at once. Each may hold the site of another design.
    pub fn most_runs_at_once(&self) -> Result<usize> {
        let bytes = Geometry::footprint(self.project.scenario(), self.project.pictures())?.bytes;
        Ok(((MOST_BYTES / bytes.max(1)).min(1 << 16) as usize).saturating_sub(KEPT).max(1))
    }

    fn prepare(&self, alterations: &[Alteration]) -> Option<(Project, Arc<Site>)> {
        if alterations.is_empty() {
            return Some((self.project.clone(), Arc::clone(&self.site)));
        }
        let project = built(&self.project, alterations).ok()?;
        let scenario = project.scenario();
        let site =
            Site::new(scenario, project.pictures(), project.fire(), Some(&self.site), &mut |_| {})
                .ok()?;
        // People are not placed where there is no way out, so cutting a room off would strand nobody.
        let left_out =
            |site: &Site| site.spawn_areas.iter().map(|area| area.area_left_out).sum::<f32>();
        let keeps_everyone = scenario.head_count() == self.project.scenario().head_count()
            && left_out(&site) <= left_out(&self.site) + 0.5;
        (keeps_everyone && site.blocking_error.is_none()).then(|| (project, Arc::new(site)))
    }

    /// One run, to its end.
    pub fn run(&self, job: &TrialJob) -> Result<Trial> {
        self.run_unless(job, &AtomicBool::new(false))
    }

    /// The same, but it fails once `stop` is set.
    pub fn run_unless(&self, job: &TrialJob, stop: &AtomicBool) -> Result<Trial> {
        let prepared = {
            let mut latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
            let known = latest.iter().position(|(design, _)| *design == job.design);
            let prepared =
                known.and_then(|at| latest.remove(at)).map(|own| own.1).unwrap_or_default();
            latest.truncate(KEPT - 1);
            latest.push_front((job.design.clone(), Arc::clone(&prepared)));
            prepared
        };
        let mut trial = Trial {
            design: job.design.clone(),
            number: job.number,
            outcome: None,
            last_at: Vec::new(),
        };
        let Some((project, site)) = prepared.get_or_init(|| self.prepare(&job.alterations)) else {
            return Ok(trial);
        };
        let mut project = project.clone();
        project.set("seed", &seed_of(&self.project, job.number).to_string())?;
        let mut run = Run::on_site(&project, Arc::clone(site))?;
        run.step_to_end_unless(stop)?;
        trial.last_at = vec![0.0; project.scenario().exits.len()];
        run.record()
            .departures()
            .iter()
            .for_each(|own| trial.last_at[own.exit as usize] = own.time);
        let last_arrival = |area| run.record().arrivals(area).last().copied().unwrap_or_default();
        trial.last_at.extend((0..project.scenario().areas.len()).map(last_arrival));
        let place = job.number.checked_sub(FRESH).map_or(usize::MAX, |place| place as usize);
        Ok(Trial { outcome: Some(Outcome::of(&run, 0, place)), ..trial })
    }
}
