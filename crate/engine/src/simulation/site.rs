//! A scenario's plan, prepared for running.

use std::sync::Arc;

use glam::Vec2;

use super::timeline::{self, Change, Phase};
use crate::crowd::SpawnArea;
use crate::error::{Error, Result};
use crate::field::{Doorway, Fields};
use crate::picture::Picture;
use crate::plan::Floor;
use crate::scenario::Scenario;

/// Everything that is worked out before a run and does not depend on its seed.
#[derive(Debug)]
pub struct Site {
    floor: Arc<Floor>,
    pub(crate) changes: Vec<Change>,
    /// Wall distances and routes, with nothing shut.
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
        let plan = Arc::new(Floor::new(scenario, pictures, &mut warnings)?);
        let floor = &*plan;
        let fields = match earlier.filter(|site| site.fields.suit(scenario) && site.floor == plan) {
            Some(site) => Arc::clone(&site.fields),
            None => Arc::new(Fields::new(scenario, floor, None, false, progress)),
        };
        warnings.extend(dead_ends(scenario, &fields));
        let spawn_areas = SpawnArea::survey(scenario, floor, &fields);
        let checked = scenario
            .check_runnable()
            .and_then(|()| SpawnArea::check(&spawn_areas, scenario, floor, &fields));
        let obstacle = checked
            .map(|more| warnings.extend(more.into_iter().chain(too_few_seats(scenario))))
            .err();
        let exit_centroids = floor.exit_centroids(scenario.exits.len());
        let changes = timeline::changes(
            scenario,
            &Phase { floor: Arc::clone(&plan), fields: Arc::clone(&fields) },
            &exit_centroids,
        )?;
        Ok(Self { floor: plan, changes, fields, spawn_areas, exit_centroids, warnings, obstacle })
    }

    /// Whether a position is in a spawn zone, but has no way out for even the smallest body.
    pub fn is_cut_off(&self, position: Vec2) -> bool {
        let area = self.floor().role_at(position).as_spawn().map(|zone| &self.spawn_areas[zone]);
        area.is_some_and(|area| {
            area.area_left_out > 0.0 && !self.fields.has_way_out(0, position, area.exit)
        })
    }

    /// The narrowest opening that leads to each exit, m.
    pub fn exit_widths(&self) -> Vec<f32> {
        self.fields.doorways(&self.floor).iter().map(Doorway::clear_width).collect()
    }

    pub(super) fn all_open(&self) -> Phase {
        Phase { floor: Arc::clone(&self.floor), fields: Arc::clone(&self.fields) }
    }

    /// The role of every cell, with nothing shut.
    pub fn floor(&self) -> &Floor {
        &self.floor
    }
}

fn too_few_seats(scenario: &Scenario) -> Option<String> {
    let seats: u64 =
        scenario.exits.iter().map(|exit| exit.capacity.map(u64::from)).sum::<Option<_>>()?;
    let people = scenario.head_count();
    (seats < people).then(|| format!("There are {people} people but only {seats} seats."))
}

fn dead_ends(scenario: &Scenario, fields: &Fields) -> Option<String> {
    let mut names: Vec<String> = fields
        .dead_ends
        .iter()
        .map(|&(stair, _)| format!("\"{}\"", scenario.stairs[stair].name))
        .collect();
    let count = names.len();
    names.sort();
    names.dedup();
    (count > 0).then(|| {
        format!(
            "{count} of the flights of {} lead nowhere, and are not used. \
             Give each stair another floor to lead to, with room where it comes out.",
            names.join(", ")
        )
    })
}
