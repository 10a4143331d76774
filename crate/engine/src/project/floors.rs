//! Adding and removing floors.

use super::backdrop::WINDOW;
use super::draft::Draft;
use super::{Project, rooms};
use crate::error::{Error, Result, listed};
use crate::geometry::Role;
use crate::scenario::conf::SECOND_EXIT;
use crate::scenario::{Door, Exit, Floor, Guess, Region, RegionKind, Spawn};

/// For this workspace's own crates; see [`crate::internal`].
#[doc(hidden)]
impl Project {
    /// Puts another project's first floor on top, with its zones and exits.
    pub fn add_floor(&mut self, other: &Self) -> Result<()> {
        let (mut scenario, floor, theirs) =
            (self.scenario.clone(), self.pictures.len(), &other.scenario);
        scenario.floors.push(Floor {
            name: String::new(),
            elevation: None,
            ..theirs.floors[0].clone()
        });
        let spawns =
            theirs.spawns.iter().filter(|spawn| spawn.floor == 0 && spawn.within.is_none());
        let first_zone = scenario.spawns.len();
        scenario.spawns.extend(spawns.map(
            |&Spawn { index, colour, count, spots, r#use, .. }| Spawn {
                floor,
                index,
                colour,
                count,
                spots,
                r#use,
                ..Spawn::default()
            },
        ));
        let doors = theirs.doors.iter().filter(|door| door.floor == 0);
        scenario.doors.extend(doors.map(|door| Door {
            name: String::new(),
            floor,
            ..door.clone()
        }));
        let exits = theirs.exits.iter().filter(|exit| exit.floor == 0);
        scenario.exits.extend(exits.map(|exit| Exit {
            name: String::new(),
            floor,
            signal: None,
            ..exit.clone()
        }));
        let mut pictures = [&self.pictures[..], &other.pictures[..1]].concat();
        if theirs.unconfirmed.contains(&Guess::Exits) {
            // Upstairs, what seemed to lead outside leads to a balcony at best.
            let mut draft = Draft::new(&scenario, floor, &pictures[floor])?;
            for (role, colour) in draft.roles.iter_mut().zip(&mut draft.picture.palette) {
                if role.as_exit().is_some() {
                    (*role, *colour) = (Role::WALL, WINDOW);
                }
            }
            let (tidied, picture) = draft.tidy()?;
            (scenario, pictures[floor]) = (tidied, picture.into());
        }
        scenario.unconfirmed.extend(
            theirs.unconfirmed.iter().filter(|guess| ![Guess::Scale, Guess::Exits].contains(guess)),
        );
        scenario.unconfirmed.sort();
        scenario.unconfirmed.dedup();
        self.scenario =
            rooms::counted(scenario, &pictures, |zone| zone >= first_zone)?.validated()?;
        self.pictures = pictures;
        self.warn(other.warnings.iter().chain(&other.guesses.doubts).cloned());
        Ok(())
    }

    /// Puts a floor on top that has the walls of another.
    pub(super) fn copy_floor(&mut self, floor: usize) -> Result<()> {
        let mut draft = self.draft(floor)?;
        draft.roles.iter_mut().for_each(|role| *role = Role::FREE.min(*role));
        draft.merge_plain_colours();
        let (mut scenario, picture) = draft.tidy()?;
        (scenario.floors, scenario.spawns, scenario.exits) =
            (vec![scenario.floors[floor].clone()], Vec::new(), Vec::new());
        scenario.doors.clear();
        self.add_floor(&Self { scenario, pictures: vec![picture.into()], ..self.clone() })
    }

    /// Removes a floor with all that is on it. Stairs to it then lead nowhere.
    pub(super) fn remove_floor(&mut self, gone: usize) -> Result<()> {
        if self.pictures.len() == 1 {
            return Err(Error::new("This is the only floor. Add another before removing it."));
        }
        let mut scenario = self.scenario.clone();
        let renumbered = |floor: usize| (floor != gone).then(|| floor - usize::from(floor > gone));
        let stays = |floor: &mut usize| renumbered(*floor).map(|new| *floor = new).is_some();
        scenario.areas.retain_mut(|area| area.polygon.is_none() || stays(&mut area.floor));
        scenario.remark(|region| Some((renumbered(region.floor)?, region.marker())));
        scenario.stairs.iter_mut().for_each(|stair| stair.to = stair.to.and_then(renumbered));
        scenario.dangers.retain_mut(|danger| stays(&mut danger.floor));
        scenario.smoke.retain_mut(|smoke| stays(&mut smoke.floor));
        scenario.measures.retain_mut(|measure| stays(&mut measure.floor));
        scenario.fixed_walls.retain_mut(|fixed| stays(&mut fixed.floor));
        scenario.floors.remove(gone);
        self.scenario = scenario.validated()?;
        self.pictures.remove(gone);
        self.guesses.drawing = None;
        Ok(())
    }

    /// A multi-floor `.conf` implies every colour on every floor. Boats it names, so those stay.
    pub(super) fn without_absent_colours(mut self) -> Self {
        let counts: Vec<Vec<u32>> =
            self.pictures.iter().map(|picture| picture.pixel_counts()).collect();
        let exits = self.scenario.exits.clone();
        let stays = |region: &Region| {
            let is_named = region.index.is_some()
                || (region.kind == RegionKind::Exit && exits[region.position].capacity.is_some());
            is_named
                || self.pictures[region.floor]
                    .palette
                    .iter()
                    .zip(&counts[region.floor])
                    .any(|(&colour, &pixels)| pixels > 0 && region.colour == Some(colour))
        };
        let zones = self.scenario.spawns.clone();
        self.scenario.remark(|region| stays(&region).then(|| (region.floor, region.marker())));
        let is_lost = |zone: &&Spawn| {
            zone.count > 0 && self.scenario.spawns.iter().all(|kept| kept.floor != zone.floor)
        };
        let empty: Vec<usize> = zones.iter().filter(is_lost).map(|zone| zone.floor + 1).collect();
        if !empty.is_empty() {
            self.warnings.push(format!(
                "Nobody starts on floor {}, which has no pure magenta (#ff00ff), whatever `agents_per_floor` says.",
                listed(empty)
            ));
        }
        if self.scenario.exits.iter().any(|exit| exit.colour == Some(SECOND_EXIT)) {
            self.warnings.push(format!(
                "Cyan ({SECOND_EXIT}) is taken as a second exit, as one variant of this format has it. \
                 If it is not one, paint it white."
            ));
        }
        self
    }
}
