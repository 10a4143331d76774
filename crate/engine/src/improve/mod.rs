//! The search for a better design: a new exit, wider passages, or zones sent elsewhere.
//!
//! A [`Search`] only says which runs it needs, and takes their results in any order. What it needs next follows
//! from the results alone, so threads, workers, shards and a resumed search all come to the same findings.

mod assignments;
mod confirmation;
mod exits;
mod findings;
mod racing;
mod trials;
mod widenings;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use assignments::Assignments;
use exits::Exits;
pub use findings::{Figures, Findings, Mark};
use serde::{Deserialize, Serialize};
pub use trials::{Trial, TrialJob, TrialRunner};
use widenings::Widenings;

use crate::error::{Error, Result};
use crate::project::{Alteration, Project};
use crate::run::Run;

/// What is tried where the brief asks for nothing: the width of an exit, and the width to share out, m.
const USUAL_EXIT: f64 = 1.2;
const USUAL_WIDENING: f64 = 1.0;

/// What a better design is better in.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Aim {
    /// The mean of the evacuation time.
    #[default]
    Mean,
    /// Its 95th percentile.
    P95,
    /// The mean of the least margin against a fire.
    Margin,
}

/// What a search may change, and to what end.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Brief {
    /// The width of an exit to add, m.
    pub add_exit: Option<f64>,
    /// The width to share out among doorways, exits and stairwells, m.
    pub widen: Option<f64>,
    /// Whether zones may be sent to other exits, stations or boats.
    pub assign: bool,
    /// What to make better.
    pub aim: Aim,
}

/// One change, by its place in a [`Space`].
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Change {
    /// A new exit at a site.
    Exit(usize),
    /// A passage, and the steps by which it is widened.
    Widen(usize, u32),
    /// A choice that a zone has, and the options that it is given.
    Send(usize, Vec<usize>),
}

/// Some changes, in their order. None is the design as it is, which is called the baseline.
pub type Design = Vec<Change>;

/// The designs that one kind of change leads to.
trait Space: std::fmt::Debug + Send + Sync {
    /// The designs to try first, the likeliest first.
    fn starts(&self) -> Vec<Design>;
    /// How often the best designs are varied.
    fn rounds(&self) -> usize;
    /// The variations of a design in a round, given one of its runs.
    fn variations(&self, design: &Design, round: usize, trial: &Trial) -> Vec<Design>;
    /// Whether two designs are different enough to be proposed side by side.
    fn differ(&self, one: &Design, other: &Design) -> bool;
    /// What to do for a change. `None` if it is of another space.
    fn alteration(&self, change: &Change) -> Option<Alteration>;
    /// A sentence on those of a design's changes that are of this space, and their places on the plan.
    fn describe(&self, design: &Design) -> Option<(String, Vec<Mark>)>;
}

/// A search, and its runs so far.
#[derive(Debug)]
pub struct Search {
    project: Project,
    brief: Brief,
    spaces: Vec<Box<dyn Space>>,
    warnings: Vec<String>,
    /// By design and number.
    trials: BTreeMap<(Design, u32), Trial>,
}

impl Brief {
    fn check(&self, project: &Project) -> Result<()> {
        let scenario = project.scenario();
        let is_outside = |value: Option<f64>, least: f64| {
            value.is_some_and(|own| !(least..=20.0).contains(&own))
        };
        let problem = if is_outside(self.add_exit, 0.5) {
            "A new exit must be from 0.5 to 20 m wide. Give its width in metres."
        } else if is_outside(self.widen, 0.05) {
            "The width to share out must be from 0.05 to 20 m. Give it in metres."
        } else if scenario.is_open_ended() {
            "People never stop arriving, so there is no time to improve. Give each zone with a `rate` an `until`."
        } else if scenario.stop_after.is_some() {
            "With `stop_after`, people are still inside at the end, so there is no time to improve. Remove it."
        } else if scenario.is_tiny() {
            "Designs can be improved only for crowds of people. Check `people.radius`."
        } else if scenario.head_count() == 0 {
            "There is nobody on the plan. Give a zone a `count`."
        } else if self.aim == Aim::Margin && !scenario.has_fire() {
            "There is no fire to have a margin against. Add one, or aim at the time."
        } else {
            return Ok(());
        };
        Err(Error::new(problem))
    }
}

impl Search {
    /// Runs the design once, to learn where people go.
    pub fn new(project: Project, brief: Brief) -> Result<Self> {
        Self::new_unless(project, brief, &AtomicBool::new(false))
    }

    /// The same, but it fails once `stop` is set.
    pub fn new_unless(project: Project, brief: Brief, stop: &AtomicBool) -> Result<Self> {
        brief.check(&project)?;
        let is_open = brief.add_exit.is_none() && brief.widen.is_none() && !brief.assign;
        let usual = Brief {
            add_exit: Some(USUAL_EXIT),
            widen: Some(USUAL_WIDENING),
            assign: true,
            ..brief
        };
        let brief = if is_open { usual } else { brief };
        let mut run = Run::new(&project)?;
        run.step_to_end_unless(stop)?;
        let (summary, site) =
            (run.summary_without_hand_calculation(), Arc::clone(run.simulation().site()));

        let (mut spaces, mut warnings) = (Vec::<Box<dyn Space>>::new(), summary.warnings.clone());
        let mut out_of_reach = None;
        let mut add = |space: Option<Box<dyn Space>>, lack: &str| match space {
            Some(space) => spaces.push(space),
            None => warnings.push(lack.to_owned()),
        };
        if let Some(width) = brief.add_exit {
            let exits = Exits::new(&project, &site, &summary, width as f32)?;
            add(exits.map(|own| Box::new(own) as _), exits::LACK);
        }
        if let Some(budget) = brief.widen {
            let widenings = Widenings::new(&project, &site, &summary, budget as f32)?;
            let worst = summary.diagnosis.iter().flat_map(|own| &own.bottlenecks).next();
            out_of_reach =
                worst.filter(|worst| !widenings.as_ref().is_some_and(|own| own.has(worst)));
            add(widenings.map(|own| Box::new(own) as _), widenings::LACK);
        }
        if brief.assign {
            let assignments = Assignments::new(project.scenario(), &site);
            add(assignments.map(|own| Box::new(own) as _), assignments::LACK);
        }
        warnings.extend(out_of_reach.map(|worst| {
            format!(
                "The worst bottleneck is {}, which the search cannot widen. Try a change there by hand.",
                worst.describe()
            )
        }));
        Ok(Self { project, brief, spaces, warnings, trials: BTreeMap::new() })
    }

    /// Adds warnings about the files that the design was read from, which its bundle does not keep.
    pub fn warn(&mut self, warnings: Vec<String>) {
        let new = Vec::from_iter(warnings.into_iter().filter(|own| !self.warnings.contains(own)));
        self.warnings.splice(..0, new);
    }

    /// The design as it is.
    pub fn project(&self) -> &Project {
        &self.project
    }

    /// A digest that is equal for equal searches on the same version of the engine, whose runs may be pooled.
    pub fn fingerprint(&self) -> Result<String> {
        let mut checksum = crc32fast::Hasher::new();
        checksum.update(&self.project.with_title_block(Default::default()).to_bundle()?);
        checksum.update(format!("{:?}", self.brief).as_bytes());
        Ok(format!("{}-{:08x}", crate::VERSION, checksum.finalize()))
    }

    /// The runs that are needed next, design by design. There are none when the search is over.
    pub fn jobs(&self) -> Vec<TrialJob> {
        let wanted = self.confirmed().err().unwrap_or_default();
        let job = |(design, number): (Design, u32)| TrialJob {
            alterations: self.alterations(&design),
            design,
            number,
        };
        wanted.into_iter().map(job).collect()
    }

    /// Takes the result of a run.
    pub fn add(&mut self, trial: Trial) {
        self.trials.insert((trial.design.clone(), trial.number), trial);
    }

    fn alterations(&self, design: &Design) -> Vec<Alteration> {
        let alteration = |change| self.spaces.iter().find_map(|space| space.alteration(change));
        design.iter().filter_map(alteration).collect()
    }

    fn describe(&self, design: &Design) -> (String, Vec<Mark>) {
        let (sentences, marks): (Vec<_>, Vec<_>) =
            self.spaces.iter().filter_map(|space| space.describe(design)).unzip();
        (sentences.join(" "), marks.concat())
    }
}

#[cfg(test)]
impl Search {
    /// The design with a new exit at each site.
    pub(crate) fn every_exit(&self) -> impl Iterator<Item = Project> {
        let sites = (0..).map_while(|site| self.spaces[0].alteration(&Change::Exit(site)));
        sites.map(|alteration| self.project.altered(&alteration).unwrap())
    }
}
