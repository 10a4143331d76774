//! Gives rooms their uses, and counts their people by that.

use std::sync::Arc;

use glam::Vec2;

use super::backdrop::THIN_STROKES;
use super::draft::Draft;
use super::edit::Paint;
use crate::error::{Error, Result};
use crate::geometry::Role;
use crate::picture::Picture;
use crate::scenario::{Scenario, Use, toml_file};
use muster_plan::Layout;

/// A run needs at least this long after the last person has started, s. If it has less, it gets the second.
const TIME_TO_LEAVE: [f64; 2] = [600.0, 1800.0];

impl Draft {
    /// The area of each zone on this floor, m². Lettering and furniture count with the zone beside them.
    fn zone_areas(&self) -> Vec<f64> {
        let (mut pixels, mut above) =
            (vec![0_u32; self.scenario.spawns.len()], vec![None; self.picture.width]);
        for row in self.picture.indices.chunks(self.picture.width) {
            let mut left = None;
            for (&index, above) in row.iter().zip(&mut above) {
                let (role, colour) =
                    (self.roles[usize::from(index)], self.picture.palette[usize::from(index)]);
                left = if role == Role::FREE && colour == THIN_STROKES {
                    left.or(*above)
                } else {
                    role.as_spawn()
                };
                *above = left;
                left.into_iter().for_each(|zone| pixels[zone] += 1);
            }
        }
        pixels
            .into_iter()
            .map(|pixels| f64::from(pixels) * self.scenario.metres_per_pixel.powi(2))
            .collect()
    }

    /// Gives the wanted zones of this floor the people that their use has on their area.
    pub(super) fn count_by_use(&mut self, is_wanted: impl Fn(usize) -> bool) {
        let areas = self.zone_areas();
        for (zone, spawn) in self.scenario.spawns.iter_mut().enumerate() {
            if let Some(own) =
                spawn.r#use.filter(|_| spawn.floor == self.floor && !spawn.spots && is_wanted(zone))
            {
                spawn.count = own.count(areas[zone]);
            }
        }
    }

    /// Makes the room at a point a zone with a use. The point is in metres from the picture's top-left
    /// corner. A zone that is there already gets the use.
    pub(super) fn furnish(&mut self, at: Vec2, own: Use) -> Result<()> {
        let (pixel, width) = (self.scenario.metres_per_pixel as f32, self.picture.width);
        let have_uses = self.scenario.have_uses();
        let surfaces: Vec<_> = self
            .picture
            .indices
            .iter()
            .map(|&index| self.roles[usize::from(index)].surface(&have_uses))
            .collect();
        let (layout, cell) = (Layout::of(&surfaces, width, pixel), (at / pixel).as_usizevec2());
        let room = layout
            .room_at(cell.y.saturating_mul(width).saturating_add(cell.x))
            .filter(|_| cell.x < width);
        let room = room.ok_or(Error::new("That is in no room. Point at its floor."))?;
        let pixels = || (0..surfaces.len()).filter(|&index| layout.room_at(index) == Some(room));
        let zone_at =
            |index: usize| self.roles[usize::from(self.picture.indices[index])].as_spawn();
        let known = zone_at(cell.y * width + cell.x).or_else(|| pixels().find_map(zone_at));
        let role = self.role_for(Paint::Zone { position: known })?;
        let zone = role.as_spawn().expect("it paints a zone");
        if known.is_none() {
            let entry = self.paint_entry(role);
            for index in pixels() {
                let under = usize::from(self.picture.indices[index]);
                if self.roles[under] == Role::FREE && self.picture.palette[under] != THIN_STROKES {
                    self.picture.indices[index] = entry;
                }
            }
        }
        let spawn = &mut self.scenario.spawns[zone];
        (spawn.r#use, spawn.response) = (Some(own), own.response());
        self.count_by_use(|other| other == zone);
        make_time(&mut self.scenario);
        Ok(())
    }
}

/// Counts the people of the wanted zones by their use.
pub fn counted(
    mut scenario: Scenario,
    pictures: &[Arc<Picture>],
    is_wanted: impl Fn(usize) -> bool,
) -> Result<Scenario> {
    for (floor, picture) in pictures.iter().enumerate() {
        let mut zones = scenario.spawns.iter().enumerate();
        if zones
            .any(|(zone, spawn)| spawn.floor == floor && spawn.r#use.is_some() && is_wanted(zone))
        {
            let mut draft = Draft::new(&scenario, floor, picture)?;
            draft.count_by_use(&is_wanted);
            scenario = draft.scenario;
        }
    }
    Ok(scenario)
}

/// Counts the zones that a new list of them, as it was written, leaves to their uses. A scenario file does the same.
pub fn count_list(
    mut scenario: Scenario,
    written: &str,
    pictures: &[Arc<Picture>],
) -> Result<Scenario> {
    let uncounted = toml_file::uncounted_zones(written.trim().parse().ok().as_ref());
    if uncounted.is_empty() {
        return Ok(scenario);
    }
    make_time(&mut scenario);
    counted(scenario, pictures, |zone| uncounted.contains(&zone))?.validated()
}

/// Lets counts and pre-movement times follow a change of uses or of the scale. A count that the user gave
/// stays with the scale.
pub fn follow(
    before: &Scenario,
    mut after: Scenario,
    pictures: &[Arc<Picture>],
) -> Result<Scenario> {
    if before.spawns.iter().chain(&after.spawns).all(|spawn| spawn.r#use.is_none()) {
        return Ok(after);
    }
    let is_rescaled = before.metres_per_pixel != after.metres_per_pixel;
    let by_use = counted(before.clone(), pictures, |_| is_rescaled)?;
    let mut follows = Vec::new();
    for (zone, spawn) in after.spawns.iter_mut().enumerate() {
        let old = before.spawns.get(zone);
        let has_new_use =
            old.is_some_and(|old| old.r#use != spawn.r#use && old.count == spawn.count);
        if has_new_use && old.is_some_and(|old| old.response == spawn.response) {
            spawn.response = spawn.r#use.and_then(Use::response);
        }
        let is_by_use =
            old.is_some_and(|old| is_rescaled && old.count == by_use.spawns[zone].count);
        let is_uncounted = spawn.count == 0 && old.is_none_or(|old| old.r#use != spawn.r#use);
        follows.push(has_new_use || is_by_use || is_uncounted);
    }
    if !follows.contains(&true) {
        return Ok(after);
    }
    if !is_rescaled {
        make_time(&mut after);
    }
    counted(after, pictures, |zone| follows[zone])?.validated()
}

/// Raises the time limit if sleepers would otherwise not be out by then.
fn make_time(scenario: &mut Scenario) {
    let last_start = f64::from(scenario.traits().response.max);
    if scenario.duration < last_start + TIME_TO_LEAVE[0]
        && scenario.duration == Scenario::default().duration
    {
        scenario.duration = ((last_start + TIME_TO_LEAVE[1]) / 600.0).ceil() * 600.0;
    }
}
