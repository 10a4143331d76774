//! One run of a case, and what an assessment keeps of it.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use serde::{Deserialize, Serialize};

use super::cases::EMBARKATION;
use super::ship::vertical_zone_of;
use crate::error::Result;
use crate::facilities::Occurrence;
use crate::project::Project;
use crate::record::{CrowdedPlace, CrowdingWatch, Passage, Summary, tidy_seconds};
use crate::run::Run;
use crate::scenario::RegionKind;
use crate::simulation::{End, Simulation, Site};

/// A run keeps so many of its longest queues.
const QUEUES_KEPT: usize = 12;
/// A congested place is named after a passage within this distance, m.
const NEAR_PASSAGE: f64 = 6.0;

/// One run that an assessment needs.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Job {
    /// The circular's number for the case.
    pub case: u8,
    /// The seed, from 1.
    pub seed: u32,
}

/// What an assessment keeps of one run.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct CaseRun {
    /// Which run it is.
    pub job: Job,
    /// A digest of the case's scenario. Cases 3 and 4 depend on how many runs came before them.
    pub digest: u32,
    /// What the user should know about the case.
    pub warnings: Vec<String>,
    /// Why the run ended.
    pub end: End,
    /// When the last had assembled, or in embarkation when the last boat was away, s; `None` if anyone was left behind.
    pub time: Option<f64>,
    /// Who was left behind and why, in sentences.
    pub left_behind: Vec<String>,
    /// For each area, how many assembled there, and when the last did, s.
    pub stations: Vec<(u32, f64)>,
    /// For each main vertical zone, when the last who started there assembled, s.
    pub vertical_zones: Vec<f64>,
    /// How many passed each stair.
    pub stairs: Vec<u32>,
    /// The places that were above 4 people/m² for over a tenth of the time, with those seconds.
    pub congested: Vec<Spot>,
    /// The passages before which most time was lost, with those person-seconds.
    pub queues: Vec<Spot>,
    /// The run's state hash, as `muster run` gives it.
    pub state_hash: String,
}

/// A place where people were held up in one run.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Spot {
    pub name: String,
    pub floor: usize,
    /// Metres from the deck's bottom-left corner.
    pub at: [f64; 2],
    pub seconds: f64,
}

/// Runs one case on any seed, from a site that is prepared once.
#[derive(Debug)]
pub struct CaseRunner {
    project: Project,
    site: Arc<Site>,
}

impl CaseRunner {
    /// `project` is that of a case.
    pub fn new(project: Project) -> Result<Self> {
        let site =
            Site::new(project.scenario(), project.pictures(), project.fire(), None, &mut |_| {})?;
        Ok(Self { project, site: Arc::new(site) })
    }

    /// One run at its first moment.
    pub fn start(&self, seed: u32) -> Result<Run> {
        let mut project = self.project.clone();
        project.set("seed", &seed.to_string())?;
        let run = Run::on_site(&project, Arc::clone(&self.site));
        run.map_err(|error| error.within(&project.scenario().name))
    }

    /// One run, to its end.
    pub fn run(&self, job: Job) -> Result<CaseRun> {
        self.run_unless(job, &AtomicBool::new(false))
    }

    /// The same, but it fails once `stop` is set.
    pub fn run_unless(&self, job: Job, stop: &AtomicBool) -> Result<CaseRun> {
        let mut run = self.start(job.seed)?;
        let (scenario, mut watch) = (self.project.scenario(), CrowdingWatch::new(run.simulation()));
        let (mut homes, mut vertical_zones) = (BTreeMap::new(), Vec::new());
        loop {
            self.follow_vertical_zones(run.simulation(), &mut homes, &mut vertical_zones);
            if run.end().is_some() {
                break;
            }
            run.step_unless(stop)?;
            watch.observe(run.simulation());
        }
        let summary = run.summary_without_hand_calculation();
        let users = |name: &String| {
            let mut passages = summary.passages.iter();
            passages
                .find(|passage| passage.kind == "stair" && passage.name == *name)
                .map_or(0, |passage| passage.count)
        };
        let time = match job.case {
            EMBARKATION => Some(summary.time.max(summary.launch_time.unwrap_or_default())),
            _ => summary.assembly_time,
        };
        let end = summary.end.expect("the run has finished");
        Ok(CaseRun {
            job,
            digest: digest(&self.project),
            warnings: self.site.warnings.clone(),
            end,
            time: time.filter(|_| end.is_complete() && summary.left_behind.is_empty()),
            left_behind: summary
                .left_behind
                .iter()
                .map(|group| format!("{} {}", group.count, group.explanation))
                .collect(),
            stations: summary
                .areas
                .iter()
                .map(|area| (area.count, area.last_at.unwrap_or_default()))
                .collect(),
            vertical_zones,
            stairs: scenario.stairs.iter().map(|stair| users(&stair.name)).collect(),
            congested: watch
                .crowded_places()
                .iter()
                .map(|place| self.congested_spot(place, &summary))
                .collect(),
            queues: longest_queues(&summary.passages),
            state_hash: summary.state_hash,
        })
    }

    /// Notes, by id, in which vertical zone each person appears, and for each zone when its latest assembled, s.
    fn follow_vertical_zones(
        &self,
        simulation: &Simulation,
        homes: &mut BTreeMap<u32, usize>,
        times: &mut Vec<f64>,
    ) {
        let scenario = self.project.scenario();
        for occurrence in simulation.occurrences() {
            match *occurrence {
                Occurrence::Placed { slot } => {
                    let person = simulation.frame().in_slot(slot);
                    let spawn = &scenario.spawns[person.zone()];
                    // Crew who start at a station belong to no vertical zone's people.
                    if !matches!(scenario.host_of(spawn), Some((RegionKind::Area, _))) {
                        homes.insert(
                            person.id(),
                            vertical_zone_of(scenario, spawn, person.plan_position()),
                        );
                    }
                }
                Occurrence::Arrived { id, assembles: true, .. } => {
                    let Some(&zone) = homes.get(&id) else { continue };
                    times.resize(times.len().max(zone + 1), 0.0);
                    times[zone] = tidy_seconds(simulation.time());
                }
                _ => {}
            }
        }
    }

    fn congested_spot(&self, place: &CrowdedPlace, summary: &Summary) -> Spot {
        let (floor, point) = self.site.geometry().point_of(place.middle);
        let distance = |passage: &&Passage| point.as_dvec2().distance(passage.at.into());
        let near = summary
            .passages
            .iter()
            .filter(|passage| passage.floor == floor && distance(passage) < NEAR_PASSAGE);
        Spot {
            name: near
                .min_by_key(|passage| distance(passage).to_bits())
                .map_or("Open floor".into(), |passage| format!("By {}", name_of(passage))),
            floor,
            at: point.as_dvec2().round().into(),
            seconds: place.seconds.round().into(),
        }
    }
}

/// Tells the scenario of one case from another's.
pub fn digest(case: &Project) -> u32 {
    crc32fast::hash(case.to_toml().as_bytes())
}

fn longest_queues(passages: &[Passage]) -> Vec<Spot> {
    let mut passages: Vec<&Passage> =
        passages.iter().filter(|passage| passage.delay > 0.0).collect();
    passages.sort_by(|a, b| b.delay.total_cmp(&a.delay));
    let spot = |passage: &&Passage| Spot {
        name: name_of(passage),
        floor: passage.floor,
        at: passage.at,
        seconds: passage.delay,
    };
    passages.iter().take(QUEUES_KEPT).map(spot).collect()
}

fn name_of(passage: &Passage) -> String {
    format!("{}, {:.1} m wide", passage.name, passage.width)
}
