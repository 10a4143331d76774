//! The table of areas, and the zones whose people start within an area or another zone.

use super::parameter::section;
use super::{Colour, RegionKind, Scenario, Spawn};
use crate::error::{Error, Result, did_you_mean};

/// The most corners of one polygon.
const MOST_CORNERS: usize = 1000;

section! {
    /// A part of a floor that people go to: an assembly station, a post or a refuge.
    Area in "areas.*." {
        /// A name for people to read, and for journeys to refer to.
        name: String,
        /// The position of the area's floor.
        floor: usize,
        /// The palette index that marks the area.
        index: Option<u16>,
        /// The colour that marks the area.
        colour: Option<Colour>,
        /// The area's corners, in place of an `index` or a `colour`: x and y in metres from the picture's
        /// bottom-left corner. It may overlap zones.
        polygon: Option<Vec<[f64; 2]>>,
    }
    /// Whether those on its floor who cannot use stairs, and have no other way out, wait here.
    refuge: bool = false, "Refuge", "", 0..=1;
    /// Whether reaching the area counts as assembling. A refuge never does.
    station: bool = true, "Assembly station", "", 0..=1;
    /// The most people who may wait here at once. Absent means one for each 0.35 m² of floor, if their bodies fit.
    capacity: Option<u32> = None, "Capacity", "", 1..=1_000_000;
}

impl Area {
    /// Whether people assemble here.
    pub fn is_station(&self) -> bool {
        self.station && !self.refuge
    }
}

impl Scenario {
    /// The area or the painted zone that a zone's people start within, if it is not painted itself.
    pub fn host_of(&self, spawn: &Spawn) -> Option<(RegionKind, usize)> {
        let name = spawn.within.as_ref()?;
        let area = self.areas.iter().position(|area| area.name == *name);
        let is_host = |zone: &Spawn| zone.name == *name && zone.within.is_none();
        area.map(|area| (RegionKind::Area, area))
            .or_else(|| Some((RegionKind::Zone, self.spawns.iter().position(is_host)?)))
    }

    /// Puts each zone that lies within something on the floor of that.
    pub(super) fn resolve_hosts(&mut self) -> Result<()> {
        for zone in 0..self.spawns.len() {
            let spawn = &self.spawns[zone];
            let Some(host) = &spawn.within else { continue };
            let fail = |problem: String| {
                Err(Error::at_key(
                    &format!("spawns.{zone}.within"),
                    format!("\"{}\" {problem}", spawn.name),
                ))
            };
            if spawn.index.is_some()
                || spawn.colour.is_some()
                || spawn.spots
                || spawn.r#use.is_some()
            {
                return fail(format!(
                    "lies within \"{host}\", so it cannot have an `index`, a `colour`, `spots` or a `use` of its own."
                ));
            }
            let painted = self
                .spawns
                .iter()
                .filter(|zone| zone.within.is_none())
                .map(|zone| zone.name.as_str());
            let names = painted.chain(self.areas.iter().map(|area| area.name.as_str()));
            if names.clone().filter(|name| name == host).count() > 1 {
                return fail(format!(
                    "lies within \"{host}\", but several zones or areas have that name. Rename them."
                ));
            }
            self.spawns[zone].floor = match self.host_of(spawn) {
                Some((RegionKind::Area, area)) => self.areas[area].floor,
                Some((_, other)) => self.spawns[other].floor,
                None => {
                    return fail(format!(
                        "lies within \"{host}\", but no area or painted zone has that name.{}",
                        did_you_mean(host, names)
                    ));
                }
            };
        }
        Ok(())
    }

    pub(super) fn check_polygons(&self) -> Result<()> {
        for (position, area) in self.areas.iter().enumerate() {
            let Some(corners) = &area.polygon else { continue };
            let problem = if area.index.is_some() || area.colour.is_some() {
                "has a `polygon`, so it cannot have an `index` or a `colour` too.".to_owned()
            } else if let Some(problem) = polygon_problem(corners) {
                problem
            } else {
                continue;
            };
            return Err(Error::at_key(
                &format!("areas.{position}.polygon"),
                format!("\"{}\" {problem}", area.name),
            ));
        }
        Ok(())
    }
}

/// What is wrong with a polygon, in words that follow its owner's name.
pub(super) fn polygon_problem(corners: &[[f64; 2]]) -> Option<String> {
    if !(3..=MOST_CORNERS).contains(&corners.len()) {
        return Some(format!(
            "needs a `polygon` of 3 to {MOST_CORNERS} corners, such as [[0, 0], [4, 0], [4, 3]]."
        ));
    }
    let is_off_plan = !corners.iter().flatten().all(|coordinate| coordinate.abs() < 1e6);
    is_off_plan.then(|| "has a corner that is not on the plan. Give x and y in metres.".to_owned())
}
