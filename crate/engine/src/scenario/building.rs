//! The tables of doors and timed events.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::parameter::section;
use super::{Colour, RegionKind, Scenario};
use crate::error::{Error, Result, did_you_mean};

section! {
    /// Floor that is wall while it is shut.
    Door in "doors.*." {
        /// A name for people to read, and for events to refer to.
        name: String,
        /// The position of the door's floor.
        floor: usize,
        /// The palette index that marks the door.
        index: Option<u16>,
        /// The colour that marks the door.
        colour: Option<Colour>,
    }
    /// Whether the door is open at the start.
    open: bool = true, "Open at the start", "", 0..=1;
}

/// What an event does.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Action {
    /// Closes an exit, shuts a door or blocks a stair.
    #[default]
    Close,
    /// Opens an exit, a door or a stair again.
    Open,
}

/// One half of a floor's picture.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Side {
    /// The upper half.
    Top,
    /// The lower half.
    Bottom,
    /// The left half.
    Left,
    /// The right half.
    Right,
}

section! {
    /// Exits, doors, stairs or lifts closing or opening.
    Event in "events.*." {
        /// Whether the event closes or opens its targets.
        action: Action,
        /// The names of the exits, doors, stairs and lifts that the event acts on.
        targets: Vec<String>,
        /// The event also acts on every exit in this half of its floor's picture.
        side: Option<Side>,
    }
    /// When the event happens.
    time: f64 = 0.0, "Time", "s", 0..=86_400;
}

impl Scenario {
    /// The exits, doors, stairs and lifts of each name.
    pub(crate) fn closables(&self) -> BTreeMap<&str, Vec<(RegionKind, usize)>> {
        let mut by_name = BTreeMap::<_, Vec<_>>::new();
        for region in self.regions().into_iter().filter(|region| region.kind.can_close()) {
            // A lift is a region on each of its floors.
            let own = by_name.entry(region.name).or_default();
            own.push((region.kind, region.position));
            own.dedup();
        }
        by_name
    }

    pub(super) fn check_building(&self) -> Result<()> {
        let regions = self.regions();
        let floors = regions.iter().map(|region| {
            let name = if region.kind == RegionKind::Lift { "floors" } else { "floor" };
            (format!("{}.{name}", region.key()), region.floor)
        });
        let ends = (0..)
            .zip(&self.stairs)
            .filter_map(|(at, stair): (u32, _)| Some((format!("stairs.{at}.to"), stair.to?)));
        let dangers = (0..)
            .zip(&self.dangers)
            .map(|(at, danger): (u32, _)| (format!("dangers.{at}.floor"), danger.floor));
        let measures = (0..)
            .zip(&self.measures)
            .map(|(at, measure): (u32, _)| (format!("measures.{at}.floor"), measure.floor));
        let areas = (0..)
            .zip(&self.areas)
            .map(|(at, area): (u32, _)| (format!("areas.{at}.floor"), area.floor));
        let smoke = (0..)
            .zip(&self.smoke)
            .map(|(at, smoke): (u32, _)| (format!("smoke.{at}.floor"), smoke.floor));
        if let Some((key, floor)) = floors
            .chain(areas)
            .chain(ends)
            .chain(dangers)
            .chain(smoke)
            .chain(measures)
            .find(|(_, floor)| *floor >= self.floors.len())
        {
            return Err(Error::at_key(
                &key,
                format!(
                    "`{key}` is {floor}, but the floors count from 0 to {}.",
                    self.floors.len() - 1
                ),
            ));
        }
        self.check_stairs()?;
        self.check_lifts()?;
        let closables = self.closables();
        for (position, event) in self.events.iter().enumerate() {
            let key = format!("events.{position}.targets");
            if event.targets.is_empty() && event.side.is_none() {
                return Err(Error::at_key(
                    &key,
                    "An event needs `targets`, which name exits, doors or stairs, or a `side`.",
                ));
            }
            let is_unknown = |name: &&String| !closables.contains_key(name.as_str());
            if let Some(name) = event.targets.iter().find(is_unknown) {
                let hint = did_you_mean(name, closables.keys().copied());
                return Err(Error::at_key(
                    &key,
                    format!(
                        "An event names \"{name}\", but no exit, door, stair or lift has that name.{hint}"
                    ),
                ));
            }
        }
        Ok(())
    }

    /// Forgets whatever refers by name to something that is no longer there.
    pub(crate) fn drop_dangling_names(&mut self) {
        self.drop_dangling_stages();
        let before = self.clone();
        let is_exit = |name: &String| before.exits.iter().any(|exit| exit.name == *name);
        self.spawns.iter_mut().for_each(|spawn| drop(spawn.exit.take_if(|name| !is_exit(name))));
        let known = self
            .spawns
            .iter_mut()
            .map(|spawn| &mut spawn.familiarity)
            .chain(self.profiles.iter_mut().map(|profile| &mut profile.familiarity));
        known.flatten().for_each(|shares| shares.retain(|name, _| is_exit(name)));
        let closables = before.closables();
        self.events.retain_mut(|event| {
            event.targets.retain(|name| closables.contains_key(name.as_str()));
            !event.targets.is_empty() || event.side.is_some()
        });
        let is_stair = |name: &String| before.stairs.iter().any(|stair| stair.name == *name);
        self.ship.lost_stairs.retain(is_stair);
    }
}
