//! Changes a project's scenario by dotted keys.

use std::collections::BTreeMap;

use super::draft::Draft;
use super::opening::BLURRED_SPOTS;
use super::{Project, overridden_counts, rooms, with_all_spots_counted};
use crate::error::{Error, Result, listed};
use crate::scenario::{
    Distribution, Guess, Preset, Scenario, Smoke, Use, doubtful_setting, key_covers, use_covers,
    with_setting,
};

impl Project {
    /// Changes one dotted key of the scenario, such as `people.speed` or `exits.0.capacity`.
    /// `value` is written as in a scenario file; `none` removes the key.
    ///
    /// # Errors
    /// When the key is unknown or the value is not allowed. The project is then unchanged.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let mut changed = with_setting(&self.scenario, key, value)?;
        if changed.floors.len() != self.pictures.len()
            || changed
                .floors
                .iter()
                .zip(&self.scenario.floors)
                .any(|(new, old)| new.image != old.image)
        {
            return Err(Error::at_key(
                key,
                "The image cannot be set here. Name it in the scenario file.",
            ));
        }
        if changed.fire.fds.is_some() && changed.fire.fds != self.scenario.fire.fds {
            return Err(Error::at_key(
                key,
                "The fire's file cannot be set here. Name it in the scenario file.",
            ));
        }
        let mut guesses = self.guesses.clone();
        guesses.stated.retain(|stated| !key_covers(key, stated) && key != "preset");
        guesses.scale &= key != "metres_per_pixel";
        changed.unconfirmed.retain(|&guess| guess != Guess::Scale || key != "metres_per_pixel");
        if key == "spawns" {
            changed = rooms::count_list(changed, value, &self.pictures)?;
        } else if key.starts_with("spawns") && !key.ends_with(".count") || key == "metres_per_pixel"
        {
            changed = rooms::follow(&self.scenario, changed, &self.pictures)?;
        }
        guesses.counts.retain(|name| {
            changed.spawns.iter().all(|spawn| spawn.name != *name || spawn.r#use.is_none())
        });
        for (position, spawn) in changed.spawns.iter().enumerate() {
            if ["spawns", "spawns.*.count", &format!("spawns.{position}.count")].contains(&key) {
                guesses.counts.retain(|name| *name != spawn.name);
            }
        }
        if key == "metres_per_pixel" && !guesses.counts.is_empty() {
            for (floor, picture) in self.pictures.iter().enumerate() {
                let mut draft = Draft::new(&changed, floor, picture)?;
                draft.guess_counts(0..changed.spawns.len());
                for (spawn, guessed) in changed.spawns.iter_mut().zip(draft.scenario.spawns) {
                    if guesses.counts.contains(&spawn.name) {
                        spawn.count = guessed.count;
                    }
                }
            }
        }
        // Measures, fixed walls, dangers, smoke, polygons, bulkheads and the ends of stairs stay on their part of the picture.
        let growth = changed.metres_per_pixel / self.scenario.metres_per_pixel;
        let corners =
            changed.measures.iter_mut().flat_map(|measure| [&mut measure.from, &mut measure.to]);
        let points = corners.chain(changed.dangers.iter_mut().map(|danger| &mut danger.at));
        points
            .chain(
                changed.fixed_walls.iter_mut().flat_map(|fixed| [&mut fixed.from, &mut fixed.to]),
            )
            .chain(changed.areas.iter_mut().flat_map(|area| area.polygon.iter_mut().flatten()))
            .chain(changed.smoke.iter_mut().flat_map(Smoke::points_mut))
            .chain(changed.stairs.iter_mut().flat_map(|stair| {
                [&mut stair.offset, &mut stair.foot, &mut stair.head].into_iter().flatten()
            }))
            .flatten()
            .chain(&mut changed.ship.bulkheads)
            .for_each(|coordinate| *coordinate *= growth);
        if changed.spawns != self.scenario.spawns && changed.spawns.iter().any(|spawn| spawn.spots)
        {
            let counted = with_all_spots_counted(changed.clone(), &self.pictures);
            let overridden =
                overridden_counts(&changed, &counted).filter(|_| key.ends_with(".count"));
            changed = counted.validated()?;
            self.warn(overridden);
            let is_new = self.scenario.spawns.iter().all(|spawn| !spawn.spots);
            self.warn((is_new && guesses.has_soft_edges).then(|| BLURRED_SPOTS.to_owned()));
        } else if growth != 1.0 {
            changed = changed.validated()?;
        }
        self.fire.take_if(|_| changed.fire.fds.is_none());
        (self.scenario, self.guesses) = (changed, guesses);
        Ok(())
    }

    /// Makes several settings in turn, and warns of those that a later one undoes. `place` says
    /// where a key and a value were given, for an error. For this workspace's own crates.
    #[doc(hidden)]
    pub fn set_all(
        &mut self,
        settings: &[(String, String)],
        place: impl Fn(&str, &str) -> String,
    ) -> Result<()> {
        // A change of scale moves points with the picture, and must not move those that are set here.
        let mut settings = settings.to_vec();
        settings.sort_by_key(|(key, _)| key != "metres_per_pixel");
        // A use gives a count and a response, and must not replace those that are set here.
        for position in 0..settings.len() {
            let since_list = settings[..position].iter().rposition(|(key, _)| key == "spawns");
            let mut earlier = since_list.map_or(0, |list| list + 1)..position;
            if let Some(first) =
                earlier.find(|&at| use_covers(&settings[position].0, &settings[at].0))
            {
                settings[first..=position].rotate_right(1);
            }
        }
        let mut undone: Vec<String> = Vec::new();
        for (position, (key, value)) in settings.iter().enumerate() {
            let bounds_before = value.contains("log_mean").then(|| self.lognormal_bounds(key));
            let own_before = match key.as_str() {
                "preset" => self.scenario.own_values(&self.stated_with(&settings[..position])),
                _ => Vec::new(),
            };
            let may_lose_count = key.ends_with(".spots") && self.guesses.counts.is_empty();
            let before_spots = may_lose_count.then(|| self.scenario.clone());
            let before_use = key.ends_with(".use").then(|| self.clone());
            let before_table = value.trim_start().starts_with('{').then(|| self.scenario.clone());
            let may_be_filled_in =
                value.trim() == "none" && (key.ends_with(".response") || key.ends_with(".mix"));
            let before_none = may_be_filled_in.then(|| self.scenario.clone());
            let (duration, own_model) = (self.scenario.duration, self.scenario.own_model());
            self.set(key, value).map_err(|error| error.within(place(key, value)))?;
            let (earlier, later) = (&settings[..position], &settings[position + 1..]);
            // A preset leaves a response time that is set here, even one of none.
            let response = earlier.iter().rfind(|(other, _)| other == "people.response");
            if let Some((other, value)) = response.filter(|_| key == "preset") {
                self.set(other, value)?;
            }
            self.warn(before_spots.and_then(|before| overridden_counts(&before, &self.scenario)));
            let has_filler = |before: &Scenario| {
                before.preset == Some(Preset::Imo)
                    || before.spawns.iter().any(|zone| zone.r#use.is_some())
            };
            if before_none.is_some_and(|before| before == self.scenario && has_filler(&before)) {
                self.warn([format!(
                    "`{key}` = none changes nothing, since it gives what the preset or a zone's `use` does. \
                     Write 0 for no response time, or {{}} for no mix."
                )]);
            }
            // A use may raise the default time limit, but not one that is set here.
            if key != "duration" && earlier.iter().any(|(other, _)| other == "duration") {
                self.scenario.duration = duration;
            }
            if let Some(before) = before_use {
                let mut lost = self.replaced_figures(&before)?;
                lost.retain(|key| !later.iter().any(|(other, _)| key_covers(other, key)));
                undone.extend(lost.iter().map(|key| format!("`{key}` by the zone's `use`")));
            }
            if let Some(before) = before_table {
                let mut lost = dropped_keys(&before, &self.scenario, key, value);
                lost.retain(|key| {
                    earlier.iter().all(|(other, _)| other != key)
                        && later.iter().all(|(other, _)| !key_covers(other, key))
                });
                self.warn((!lost.is_empty()).then(|| {
                    format!(
                        "A table replaces all of `{key}`, so the scenario loses its {}. Add what you need \
                         to the table, or set each dotted key on its own.",
                        listed(lost.iter().map(|key| format!("`{key}`")))
                    )
                }));
            }
            let is_undone =
                |(other, before): &&(String, String)| key_covers(key, other) && before != value;
            undone.extend(
                earlier
                    .iter()
                    .filter(is_undone)
                    .map(|(other, _)| format!("`{other}` by a later value")),
            );
            self.warn(doubtful_setting(key, value));
            self.warn(self.empty_wildcard(key));
            for (name, _) in ["shift", "max"]
                .into_iter()
                .zip(bounds_before.unwrap_or_default())
                .filter(|own| own.1)
            {
                undone.extend(
                    (!value.contains(name))
                        .then(|| format!("`{key}.{name}` by a lognormal without one")),
                );
            }
            self.warn((value.trim().is_empty() && !key.ends_with("name")).then(|| {
                format!(
                    "`{key}` is given no value, which removes it. Write `none` if you mean that."
                )
            }));
            let is_model_lost = key == "preset"
                && own_model.is_some_and(|model| model != self.scenario.movement.model)
                && settings
                    .iter()
                    .all(|(other, _)| !matches!(other.as_str(), "movement" | "movement.model"));
            undone.extend(is_model_lost.then(|| "`movement.model` by the preset".to_owned()));
            if !own_before.is_empty() {
                let now: BTreeMap<_, _> = self
                    .scenario
                    .values()
                    .into_iter()
                    .map(|(key, _, value)| (key, value))
                    .collect();
                let is_kept = |(key, value): &(String, _)| {
                    now.get(key) == Some(value) || later.iter().any(|other| other.0 == *key)
                };
                let lost = own_before.iter().filter(|own| !is_kept(own));
                undone.extend(lost.map(|(key, _)| format!("`{key}` by the preset")));
            }
        }
        let since_preset = settings.rsplit(|(key, _)| key == "preset").next().unwrap_or_default();
        self.guesses.stated = self.stated_with(since_preset);
        self.guesses.stated.retain(|key| key.starts_with("people."));
        self.warn((!undone.is_empty()).then(|| {
            format!("Settings are overridden: {}. To keep one, set it last.", listed(undone))
        }));
        Ok(())
    }

    /// The keys that the user has stated, with those to which some settings give a value.
    fn stated_with(&self, settings: &[(String, String)]) -> Vec<String> {
        let given = settings.iter().filter(|(_, value)| !matches!(value.trim(), "none" | ""));
        self.guesses.stated.iter().chain(given.map(|(key, _)| key)).cloned().collect()
    }

    /// Gives a picture that has replaced the scenario's its own scale. Points keep their metres.
    pub(crate) fn set_scale_of_picture(&mut self, value: &str) -> Result<()> {
        let changed = with_setting(&self.scenario, "metres_per_pixel", value)?;
        self.scenario = rooms::follow(&self.scenario, changed, &self.pictures)?;
        Ok(())
    }

    /// The count that each zone's use would give it. A zone without a use keeps its own.
    pub(crate) fn counts_by_use(&self) -> Vec<u32> {
        let counted = rooms::counted(self.scenario.clone(), &self.pictures, |_| true);
        counted.as_ref().unwrap_or(&self.scenario).spawns.iter().map(|zone| zone.count).collect()
    }

    /// The keys of the counts and responses that have changed since `before`, where they were the
    /// user's own: neither guessed nor given by a use.
    fn replaced_figures(&self, before: &Self) -> Result<Vec<String>> {
        let by_use = rooms::counted(before.scenario.clone(), &before.pictures, |_| true)?;
        let mut keys = Vec::new();
        for (zone, (old, new)) in
            before.scenario.spawns.iter().zip(&self.scenario.spawns).enumerate()
        {
            let has_own_count = match old.r#use {
                Some(_) => old.count != by_use.spawns[zone].count,
                None => old.count > 0 && !before.guesses.counts.contains(&old.name),
            };
            if has_own_count && old.count != new.count {
                keys.push(format!("spawns.{zone}.count"));
            }
            if ![None, old.r#use.and_then(Use::response), new.response].contains(&old.response) {
                keys.push(format!("spawns.{zone}.response"));
            }
        }
        Ok(keys)
    }

    /// Whether a key holds a lognormal with a shift, and one with a maximum.
    fn lognormal_bounds(&self, key: &str) -> [bool; 2] {
        match self.scenario.values().into_iter().find(|own| own.0 == key) {
            Some((.., Some(Distribution::LogNormal(own)))) => [own.shift != 0.0, own.max.is_some()],
            _ => [false; 2],
        }
    }

    /// A warning if a key is for every item of a list that has none.
    fn empty_wildcard(&self, key: &str) -> Option<String> {
        let (list, _) = key.split_once(".*.")?;
        let is_empty = self.scenario.values().iter().all(|(key, ..)| !key.starts_with(list));
        is_empty.then(|| format!("`{key}` has no effect, since there are no {list}."))
    }

    /// Adds warnings that the project does not have yet.
    pub(crate) fn warn(&mut self, warnings: impl IntoIterator<Item = String>) {
        for warning in warnings {
            self.warnings.extend((!self.warnings.contains(&warning)).then_some(warning));
        }
    }
}

/// The dotted keys whose values have changed because the table `given` for `key` leaves them out.
fn dropped_keys(before: &Scenario, after: &Scenario, key: &str, given: &str) -> Vec<String> {
    let at_key = |scenario: &Scenario| {
        let root = toml::Value::try_from(scenario).ok()?;
        let child = |parent: &toml::Value, part: &str| match part.parse::<usize>() {
            Ok(position) => parent.get(position).cloned(),
            Err(_) => parent.get(part).cloned(),
        };
        key.split('.').try_fold(root, |parent, part| child(&parent, part))
    };
    let (Some(old), Ok(given)) = (at_key(before), given.trim().parse::<toml::Value>()) else {
        return Vec::new();
    };
    dropped_below(key, &old, at_key(after).as_ref(), Some(&given))
}

fn dropped_below(
    key: &str,
    old: &toml::Value,
    new: Option<&toml::Value>,
    given: Option<&toml::Value>,
) -> Vec<String> {
    // A distribution is one value, and so is a table of shares.
    let is_one_value = old.get("mean").or(old.get("log_mean")).is_some()
        || matches!(key.rsplit('.').next(), Some("mix" | "familiarity"));
    let Some(table) = old.as_table().filter(|_| !is_one_value) else {
        return Vec::from_iter((given.is_none() && new != Some(old)).then(|| key.to_owned()));
    };
    let below = |(name, old): (&String, &toml::Value)| {
        let [new, given] = [new, given].map(|table| table?.get(name));
        dropped_below(&format!("{key}.{name}"), old, new, given)
    };
    table.iter().flat_map(below).collect()
}
