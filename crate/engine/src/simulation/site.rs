//! A scenario's plan, prepared for running.

use std::sync::Arc;

use glam::Vec2;

use crate::crowd::SpawnArea;
use crate::error::{Error, Result};
use crate::field::Fields;
use crate::picture::Picture;
use crate::plan::{Floor, Plan};
use crate::scenario::Scenario;

/// Everything that is worked out before a run and does not depend on its seed.
#[derive(Debug)]
pub struct Site {
    /// The role of every cell.
    pub plan: Plan,
    /// Wall distances and routes.
    pub fields: Arc<Fields>,
    /// One for each spawn zone.
    pub spawn_areas: Vec<SpawnArea>,
    /// Where the news of each exit starts from, m.
    pub exit_centroids: Vec<Vec2>,
    /// What the user should know about this plan and crowd.
    pub warnings: Vec<String>,
    /// Why no run can start here. The plan can still be shown, and mended.
    pub obstacle: Option<Error>,
}

impl Site {
    /// Takes over the fields of `earlier` if they still hold. `progress` is told the share of the
    /// work that is done.
    pub fn new(
        scenario: &Scenario,
        pictures: &[Picture],
        earlier: Option<&Self>,
        progress: &mut dyn FnMut(f32),
    ) -> Result<Self> {
        let mut warnings = Vec::new();
        let plan = Plan::new(scenario, pictures, &mut warnings)?;
        let floor = &plan.floors[0];
        let fields = match earlier.filter(|site| site.fields.suit(scenario) && site.plan == plan) {
            Some(site) => Arc::clone(&site.fields),
            None => Arc::new(Fields::new(scenario, floor, progress)),
        };
        let spawn_areas = SpawnArea::survey(scenario, floor, &fields);
        let checked = scenario
            .check_runnable()
            .and_then(|()| SpawnArea::check(&spawn_areas, scenario, floor, &fields));
        let obstacle = checked
            .map(|more| warnings.extend(more.into_iter().chain(too_few_seats(scenario))))
            .err();
        let exit_centroids = floor.exit_centroids(scenario.exits.len());
        Ok(Self { plan, fields, spawn_areas, exit_centroids, warnings, obstacle })
    }

    /// Whether a position is in a spawn zone, but has no way out for even the smallest body.
    pub fn is_cut_off(&self, position: Vec2) -> bool {
        let area = self.floor().role_at(position).as_spawn().map(|zone| &self.spawn_areas[zone]);
        area.is_some_and(|area| {
            area.area_left_out > 0.0
                && !self.fields.has_way_out(&self.fields.bodies[0], position, area.exit)
        })
    }

    /// The floor that the run takes place on.
    pub fn floor(&self) -> &Floor {
        &self.plan.floors[0]
    }
}

fn too_few_seats(scenario: &Scenario) -> Option<String> {
    let seats: u64 =
        scenario.exits.iter().map(|exit| exit.capacity.map(u64::from)).sum::<Option<_>>()?;
    let people = scenario.head_count();
    (seats < people).then(|| format!("There are {people} people but only {seats} seats."))
}
