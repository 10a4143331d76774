//! What never changes during a run.

use std::sync::Arc;

use super::Site;
use super::schedule::Schedule;
use crate::agents::{Injuries, Population, SpawnRules};
use crate::clock::Clock;
use crate::context::StepContext;
use crate::hazards::Hazards;
use crate::routing::Router;
use crate::scenario::Scenario;

/// A site, with all that follows from one scenario's seed and events.
#[derive(Debug)]
pub struct World {
    pub(super) scenario: Scenario,
    pub(super) site: Arc<Site>,
    pub(super) clock: Clock,
    pub(super) schedule: Schedule,
    pub(super) hazards: Hazards,
    pub(super) population: Population,
    /// How pressure injures people; `None` where nobody can be injured.
    pub(super) injuries: Option<Injuries>,
    /// Whether anyone makes for an exit in the end.
    pub(super) anyone_leaves: bool,
    /// Whether the ship has any heel or trim, at any time.
    pub(super) lists: bool,
}

impl World {
    pub(super) fn new(scenario: &Scenario, site: Arc<Site>, clock: Clock) -> Self {
        Self {
            scenario: scenario.clone(),
            clock,
            schedule: Schedule::new(scenario, &site),
            hazards: Hazards::new(scenario, site.geometry(), site.air.clone()),
            population: Population::new(scenario, site.geometry()),
            injuries: scenario.injures().then(|| Injuries(scenario.injury.clone())),
            lists: scenario.ship.lists(),
            anyone_leaves: scenario.anyone_leaves(),
            site,
        }
    }

    /// The world of a scenario that differs from this one's only in its events.
    pub fn with_events_of(&self, scenario: &Scenario) -> Self {
        Self::new(scenario, Arc::clone(&self.site), self.clock)
    }

    pub(super) fn context<'a>(&'a self, router: &'a Router, step: u64) -> StepContext<'a> {
        StepContext::new(router, &self.hazards, step, self.clock.time_at(step) as f32)
    }

    pub(super) fn spawn_rules(&self) -> SpawnRules<'_> {
        let Site { spawn_areas, open, .. } = &*self.site;
        SpawnRules { population: &self.population, areas: spawn_areas, open }
    }
}
