//! One run of a project, with its record.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use crate::cores::Cores;
use crate::error::{Error, Result};
use crate::project::Project;
use crate::record::{Analysis, HandCalculation, Record, Summary, tables};
use crate::scenario::Scenario;
use crate::simulation::{End, Simulation, Site, State, World};

/// One evacuation, from its first moment to its end.
#[derive(Debug)]
pub struct Run {
    scenario: Scenario,
    simulation: Simulation,
    record: Record,
    analysis: Option<Analysis>,
    warnings: Vec<String>,
    /// It is worked out when the summary of the ended run is first asked for.
    hand_calculation: OnceLock<Option<HandCalculation>>,
}

/// All that a run needs to go on from one moment, with its record until then.
#[derive(Debug, Clone)]
pub(crate) struct SavedRun {
    state: State,
    record: Record,
    analysis: Option<Analysis>,
}

impl Run {
    /// Prepares the plan and places the people.
    ///
    /// # Errors
    /// When the scenario does not suit its plan: it lacks an exit, say, or a zone has no way out.
    pub fn new(project: &Project) -> Result<Self> {
        let site =
            Site::new(project.scenario(), project.pictures(), project.fire(), None, &mut |_| {})?;
        Self::on_site(project, Arc::new(site))
    }

    /// Advances by one time step. Does nothing once the run has ended.
    pub fn step(&mut self) {
        if self.end().is_none() {
            self.simulation.step();
            self.record.note(&self.simulation);
            if let Some(analysis) = &mut self.analysis {
                analysis.observe(&self.simulation, &self.record);
            }
        }
    }

    /// Steps until the run ends.
    pub fn finish(&mut self) -> Summary {
        self.step_to_end();
        self.summary()
    }

    /// Simulated seconds since the start.
    pub fn time(&self) -> f64 {
        self.simulation.time()
    }

    /// Why the run ended, if it has.
    pub fn end(&self) -> Option<End> {
        self.simulation.end()
    }

    /// The result so far.
    pub fn summary(&self) -> Summary {
        let mut summary = self.summary_without_hand_calculation();
        if let Some(diagnosis) = &mut summary.diagnosis {
            let calculate = || self.record.hand_calculation(&self.scenario, &self.simulation);
            diagnosis.hand_calculation = self.hand_calculation.get_or_init(calculate).clone();
            diagnosis.put_in_words();
        }
        summary
    }
}

/// For this workspace's own crates; see [`crate::internal`].
#[doc(hidden)]
impl Run {
    /// Starts a run on a site that is already prepared.
    pub fn on_site(project: &Project, site: Arc<Site>) -> Result<Self> {
        if let Some(error) = &site.blocking_error {
            return Err(error.clone());
        }
        let run = Self::start(project.scenario().clone(), site, Vec::new());
        Ok(Self { warnings: run.warnings_about(project), ..run })
    }

    pub(crate) fn step_to_end(&mut self) {
        while self.end().is_none() {
            self.step();
        }
    }

    /// Takes a step, or fails if another thread has set `stop`.
    pub(crate) fn step_unless(&mut self, stop: &AtomicBool) -> Result<()> {
        if stop.load(Ordering::Relaxed) {
            return Err(Error::new("The run was stopped."));
        }
        self.step();
        Ok(())
    }

    pub(crate) fn step_to_end_unless(&mut self, stop: &AtomicBool) -> Result<()> {
        while self.end().is_none() {
            self.step_unless(stop)?;
        }
        Ok(())
    }

    /// For the many runs of a study. Its diagnosis has no sentences either.
    pub(crate) fn summary_without_hand_calculation(&self) -> Summary {
        Summary::new(&self.scenario, &self.simulation, &self.record, self.warnings.clone())
    }

    fn warnings_about(&self, project: &Project) -> Vec<String> {
        [project.warnings(), self.simulation.site().warnings.clone(), self.simulation.outlook()]
            .concat()
    }

    /// What the user should know about the input.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn start(scenario: Scenario, site: Arc<Site>, warnings: Vec<String>) -> Self {
        let simulation = Simulation::new(&scenario, site);
        let mut record = Record::new(&scenario, &simulation);
        record.note(&simulation);
        Self {
            scenario,
            simulation,
            record,
            analysis: None,
            warnings,
            hand_calculation: OnceLock::new(),
        }
    }

    /// Shares each later step among the cores of rayon's current pool, or a page's threads. No result changes by it.
    pub fn use_all_cores(&mut self) {
        self.simulation.use_cores(Cores::All);
    }

    pub fn use_one_core(&mut self) {
        self.simulation.use_cores(Cores::One);
    }

    /// Whether the crowd is large enough for its steps to be shared, and may be.
    pub fn shares_steps(&self) -> bool {
        self.simulation.cores() == Cores::All
    }

    /// Makes the run also keep each person's result, series and heat maps. Call before the first
    /// step.
    pub fn analysed(mut self) -> Self {
        self.record.list_departures();
        Self {
            analysis: Some(Analysis::new(&self.scenario, &self.simulation, &self.record)),
            ..self
        }
    }

    /// Takes on a project that differs only in its events and its target time, with its world.
    pub(crate) fn amend(&mut self, project: &Project, world: &Arc<World>) {
        self.scenario = project.scenario().clone();
        self.simulation.move_to(world);
        self.hand_calculation.take();
        self.warnings = self.warnings_about(project);
    }

    pub(crate) fn save(&self) -> SavedRun {
        SavedRun {
            state: self.simulation.state().clone(),
            record: self.record.clone(),
            analysis: self.analysis.clone(),
        }
    }

    /// About the memory that [`Self::save`] takes.
    pub(crate) fn saved_bytes(&self) -> usize {
        self.simulation.state().bytes()
            + self.record.bytes()
            + self.analysis.as_ref().map_or(0, Analysis::bytes)
    }

    pub(crate) fn restore(&mut self, SavedRun { state, record, analysis }: SavedRun) {
        self.simulation.restore(state);
        self.hand_calculation.take();
        (self.record, self.analysis) = (record, analysis);
    }

    /// Goes back to before the first step.
    pub(crate) fn restart(&mut self) {
        let site = Arc::clone(self.simulation.site());
        let mut run = Self::start(self.scenario.clone(), site, self.warnings.clone());
        run.simulation.use_cores_of(&self.simulation);
        *self = if self.analysis.is_some() { run.analysed() } else { run };
    }

    /// Another simulation of this run, before its first step.
    pub(crate) fn first_moment(&self) -> Simulation {
        Simulation::new(&self.scenario, Arc::clone(self.simulation.site()))
    }

    pub fn analysis(&self) -> Option<&Analysis> {
        self.analysis.as_ref()
    }

    /// The CSV file of one of the names in [`Self::TABLES`], if the run was analysed.
    pub fn table(&self, name: &str) -> Option<Vec<u8>> {
        let (scenario, analysis) = (&self.scenario, self.analysis.as_ref()?);
        match name {
            "people.csv" => {
                Some(tables::people(scenario, &self.record, analysis, &self.simulation))
            }
            "exits.csv" => Some(tables::exits(scenario, &self.record)),
            "timeline.csv" => Some(tables::timeline(scenario, &self.record, analysis)),
            "passages.csv" => Some(tables::passages(&self.summary().passages)),
            "rooms.csv" => Some(tables::rooms(&self.summary().rooms)),
            "areas.csv" => Some(tables::areas(&self.summary().areas)),
            "margins.csv" => Some(tables::margins(self.summary().fire.as_ref())),
            _ => None,
        }
    }

    pub const TABLES: [&str; 7] = [
        "people.csv",
        "exits.csv",
        "timeline.csv",
        "passages.csv",
        "rooms.csv",
        "areas.csv",
        "margins.csv",
    ];

    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    pub fn simulation(&self) -> &Simulation {
        &self.simulation
    }

    pub fn record(&self) -> &Record {
        &self.record
    }
}

#[cfg(test)]
impl Run {
    pub(crate) fn put(&mut self, slot: usize, position: glam::Vec2) {
        self.simulation.put(slot, position);
    }

    pub(crate) fn incapacitate(&mut self, slot: usize) {
        self.simulation.incapacitate(slot);
    }
}
