//! Runs the bundled scenarios for the checks and the calibration.

use std::collections::BTreeMap;
use std::io;
use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex, PoisonError};

use glam::Vec2;

use crate::error::{Error, Result};
use crate::project::Project;
use crate::run::Run;
use crate::simulation::{End, Person, Site};

/// How the scenarios are run.
#[derive(Debug, Clone)]
pub struct Bench {
    /// Fetches an example's file.
    read: fn(&str) -> io::Result<Vec<u8>>,
    /// Each result is the mean of the runs on these seeds.
    pub seeds: RangeInclusive<u32>,
    /// Made in every scenario, each as `key=value`.
    pub settings: Vec<String>,
    /// The latest site of each example, whose fields the next may take over. Clones share them.
    sites: Arc<Mutex<BTreeMap<String, Arc<Site>>>>,
}

impl Bench {
    /// Each result is the mean of so many `seeds`.
    pub fn new(read: fn(&str) -> io::Result<Vec<u8>>, seeds: u32, settings: Vec<String>) -> Self {
        Self { read, seeds: 1..=seeds, settings, sites: Arc::default() }
    }

    /// The same bench with so many seeds, from its first.
    pub(super) fn on_seeds(&self, count: u32) -> Self {
        Self { seeds: *self.seeds.start()..=self.seeds.start() + count - 1, ..self.clone() }
    }

    /// What `measure` finds in each seed's run.
    pub(super) fn each<T>(
        &self,
        example: &str,
        settings: &[&str],
        mut measure: impl FnMut(&mut Run) -> T,
    ) -> Result<Vec<T>> {
        let name = format!("{example}.toml");
        let bytes = (self.read)(&name)
            .map_err(|cause| Error::new(format!("{name} cannot be read: {cause}.")))?;
        let mut project = Project::open(&name, &bytes, self.read)?;
        for setting in settings.iter().copied().chain(self.settings.iter().map(String::as_str)) {
            let (key, value) = setting.split_once('=').unwrap_or((setting, ""));
            let before = lengths(&project);
            project.set(key, value)?;
            if lengths(&project) != before {
                return Err(Error::new(format!(
                    "`{key}` changes how many zones, exits or measures {name} has, and its test \
                     needs those. Set their values instead."
                )));
            }
        }
        let sites = || self.sites.lock().unwrap_or_else(PoisonError::into_inner);
        let earlier = sites().get(&name).cloned();
        let site = Site::new(
            project.scenario(),
            project.pictures(),
            project.fire(),
            earlier.as_deref(),
            &mut |_| {},
        )?;
        let site = Arc::new(site);
        sites().insert(name, Arc::clone(&site));
        let on_seed = |seed: u32| {
            project.set("seed", &seed.to_string())?;
            Ok(measure(&mut Run::on_site(&project, Arc::clone(&site))?))
        };
        self.seeds.clone().map(on_seed).collect()
    }

    pub(super) fn mean<const N: usize>(
        &self,
        example: &str,
        settings: &[&str],
        measure: impl FnMut(&mut Run) -> [f64; N],
    ) -> Result<[f64; N]> {
        let found = self.each(example, settings, measure)?;
        Ok(std::array::from_fn(|at| {
            found.iter().map(|values| values[at]).sum::<f64>() / found.len() as f64
        }))
    }

    /// The mean time to all out, s. It is NaN, which passes nothing, unless every run ends so.
    pub(super) fn time(&self, example: &str, settings: &[&str]) -> Result<f64> {
        Ok(self.mean(example, settings, |run| [time_all_out(run)])?[0])
    }
}

/// The lengths of the lists whose items the checks know by their positions.
fn lengths(project: &Project) -> [usize; 3] {
    let scenario = project.scenario();
    [scenario.spawns.len(), scenario.exits.len(), scenario.measures.len()]
}

/// Finishes a run, and gives its time, s; NaN unless everyone got out.
pub fn time_all_out(run: &mut Run) -> f64 {
    let summary = run.finish();
    if summary.end == Some(End::AllOut) { summary.time } else { f64::NAN }
}

/// Steps to the end, and looks after each step.
pub fn watch(run: &mut Run, mut look: impl FnMut(&Run)) {
    while run.end().is_none() {
        run.step();
        look(run);
    }
}

/// The two points of one of the scenario's measures, on the sheet.
pub fn points_of(run: &Run, measure: usize) -> [Vec2; 2] {
    let measure = &run.scenario().measures[measure];
    [measure.from, measure.to]
        .map(|point| run.simulation().site().geometry().locate(measure.floor, point))
}

/// Those in one of the scenario's measuring areas.
pub fn in_area(run: &Run, measure: usize) -> impl Iterator<Item = Person<'_>> {
    let [from, to] = points_of(run, measure);
    run.simulation().frame().on_floors().filter(move |person| {
        person.plan_position().clamp(from.min(to), from.max(to)) == person.plan_position()
    })
}

/// The size of one of the scenario's measuring areas, m².
pub fn size_of_area(run: &Run, measure: usize) -> f64 {
    let [from, to] = points_of(run, measure);
    (to - from).abs().element_product().into()
}
