//! One run of a project, with its record.

use std::sync::Arc;

use crate::error::Result;
use crate::project::Project;
use crate::record::{Analysis, Record, Summary, tables};
use crate::scenario::Scenario;
use crate::simulation::{End, Simulation, Site};

/// One evacuation, from its first moment to its end.
#[derive(Debug)]
pub struct Run {
    scenario: Scenario,
    simulation: Simulation,
    record: Record,
    analysis: Option<Analysis>,
    warnings: Vec<String>,
}

impl Run {
    /// Prepares the plan and places the people.
    ///
    /// # Errors
    /// When the scenario does not suit its plan: it lacks an exit, say, or a zone has no way out.
    pub fn new(project: &Project) -> Result<Self> {
        let site = Site::new(project.scenario(), project.pictures(), None, &mut |_| {})?;
        Self::on_site(project, Arc::new(site))
    }

    /// Advances by one time step. Does nothing once the run has ended.
    pub fn step(&mut self) {
        if self.end().is_none() {
            self.simulation.step();
            self.record.note(&self.simulation);
            self.analysis
                .iter_mut()
                .for_each(|analysis| analysis.observe(&self.simulation, &self.record));
        }
    }

    /// Steps until the run ends.
    pub fn finish(&mut self) -> Summary {
        while self.end().is_none() {
            self.step();
        }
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
        Summary::new(&self.scenario, &self.simulation, &self.record, self.warnings.clone())
    }
}

/// For this workspace's own crates; see [`crate::internal`].
#[doc(hidden)]
impl Run {
    /// Starts a run on a site that is already prepared.
    pub fn on_site(project: &Project, site: Arc<Site>) -> Result<Self> {
        site.obstacle.clone().map_or(Ok(()), Err)?;
        let scenario = project.scenario().clone();
        let warnings = [project.warnings(), site.warnings.clone()].concat();
        let simulation = Simulation::new(&scenario, site);
        let mut record = Record::new(&scenario, &simulation);
        record.note(&simulation);
        Ok(Self { scenario, simulation, record, analysis: None, warnings })
    }

    /// Shares each later step among the cores of rayon's current pool. No result changes by it.
    pub fn use_all_cores(&mut self) {
        self.simulation.use_all_cores();
    }

    /// Also keeps journeys, series and heat maps. Call before the first step.
    pub fn analysed(mut self) -> Self {
        self.record.list_departures();
        Self {
            analysis: Some(Analysis::new(&self.scenario, &self.simulation, &self.record)),
            ..self
        }
    }

    /// Goes on under a project that differs only by further events, if they leave the past as it is.
    pub(crate) fn amend(&mut self, project: &Project, site: &Arc<Site>) -> bool {
        let only_adds = project.scenario().events.starts_with(&self.scenario.events)
            && Scenario { events: self.scenario.events.clone(), ..project.scenario().clone() }
                == self.scenario;
        let is_possible = only_adds && self.end().is_none() && self.simulation.can_move_to(site);
        if is_possible {
            self.scenario = project.scenario().clone();
            self.simulation.move_to(site);
        }
        is_possible
    }

    pub(crate) fn set_target_time(&mut self, seconds: Option<f64>) {
        self.scenario.target_time = seconds;
    }

    pub fn analysis(&self) -> Option<&Analysis> {
        self.analysis.as_ref()
    }

    /// The CSV file of one of the names in [`Self::TABLES`], if the run was analysed.
    pub fn table(&self, name: &str) -> Option<Vec<u8>> {
        let (scenario, analysis) = (&self.scenario, self.analysis.as_ref()?);
        match name {
            "people.csv" => Some(tables::people(scenario, analysis, &self.simulation)),
            "exits.csv" => Some(tables::exits(scenario, &self.record)),
            "timeline.csv" => Some(tables::timeline(scenario, &self.record, analysis)),
            _ => None,
        }
    }

    pub const TABLES: [&str; 3] = ["people.csv", "exits.csv", "timeline.csv"];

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

    pub(crate) fn fell(&mut self, slot: usize) {
        self.simulation.fell(slot);
    }
}
