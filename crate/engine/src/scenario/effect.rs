//! Which settings take effect, and warnings about those that do not.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    ChoiceModel, Distribution, Exit, MovementModel, Parameter, Preset, Profile, Scenario, Spawn,
    Stage, Stair, Use,
};
use crate::error::{listed, quoted};

type Values = Vec<(String, Parameter, Option<Distribution>)>;

impl Scenario {
    /// The parameters of [`Self::values`] that the chosen models use.
    pub fn values_in_use(&self) -> Values {
        self.values().into_iter().filter(|(key, ..)| self.why_unused(key).is_none()).collect()
    }

    /// Why the chosen models do not use a parameter, in words that follow "since".
    fn why_unused(&self, key: &str) -> Option<&'static str> {
        const OTHER_MODEL: &str = "another movement model is in use";
        const NO_PRESSURE: &str = "the movement model has no pressure";
        let (model, choice) = (self.movement.model, self.choice.model);
        let (is_used, reason) = match key.split('.').collect::<Vec<_>>()[..] {
            ["target_time"] => (!self.is_open_ended(), "people arrive until the time limit"),
            ["movement", table, _] => (table.replace('_', "-") == model.to_string(), OTHER_MODEL),
            ["movement", "dt"] => (!model.has_own_step(), "the movement model has its own `step`"),
            ["movement", "jostle"] => (model.jostles(), OTHER_MODEL),
            ["choice", "live_routes"] => (self.is_calibrated(), OTHER_MODEL),
            ["choice", "patience" | "imitation"] if self.has_live_routes() => return None,
            ["spawns", zone, "until" | "burst" | "random_arrivals"] => (
                zone.parse().is_ok_and(|zone: usize| self.spawns[zone].rate.is_some()),
                "the zone has no `rate` of arrivals",
            ),
            ["profiles", _, "speed_up" | "speed_down"] => {
                (!self.stairs.is_empty(), "there are no stairs")
            }
            ["profiles", _, "speed_ramp"] => {
                (self.stairs.iter().any(|stair| stair.ramp), "there are no ramps")
            }
            ["profiles", _, "lift_places"] => (!self.lifts.is_empty(), "there are no lifts"),
            ["profiles", _, "assists"] | ["areas", _, "refuge"] if !self.has_errands() => {
                (false, "with this movement model nobody runs errands")
            }
            ["ship", "heel" | "trim" | "final_heel" | "final_trim"] => (
                !matches!(self.movement.model, MovementModel::Grid | MovementModel::Potential),
                "no slope slows people in this movement model",
            ),
            ["fire" | "tenability", _] if !self.has_fire() => {
                (false, "there is no `fire.fds` and no `[[smoke]]`")
            }
            ["fire", "rotation" | "ground" | "head_height"] => {
                (self.fire.fds.is_some(), "there is no `fire.fds`")
            }
            ["crew", name] => {
                let has_duty = |stage: &Stage| match name {
                    "hailing_distance" => stage.direct.is_some(),
                    "party" => stage.lead.is_some(),
                    _ => stage.sweep.is_some(),
                };
                (self.stages().any(has_duty), "no journey has that duty")
            }
            ["profiles", position, "preparation"] => (
                position.parse().is_ok_and(|position: usize| self.profiles[position].helpers > 0),
                "the profile needs no `helpers`",
            ),
            ["stairs", position, name] => {
                return why_unused_by(self.stairs.get(position.parse::<usize>().ok()?)?, name);
            }
            ["profiles", _, "priority"] => (model == MovementModel::LookAhead, OTHER_MODEL),
            ["exits" | "spawns" | "profiles", _, "familiarity"] => {
                (choice == ChoiceModel::BestResponse, "`choice.model` is not \"best-response\"")
            }
            ["exits", _, "flow"] | ["choice", "patience" | "imitation" | "specific_flow"] => {
                (choice != ChoiceModel::Nearest, "`choice.model` is \"nearest\"")
            }
            ["injury", _] if !model.has_pressure() => (false, NO_PRESSURE),
            ["injury", "threshold"] if self.contagion.enabled => return None,
            ["injury", name] => {
                (name == "enabled" || self.injury.enabled, "`injury.enabled` is false")
            }
            ["contagion", "pushing"] if !model.has_pressure() => (false, NO_PRESSURE),
            ["contagion", "haste"] | ["profiles", _, "wander"] if model == MovementModel::Grid => {
                (false, "on a grid everyone steps from cell to cell")
            }
            ["contagion", name] => {
                (name == "enabled" || self.contagion.enabled, "`contagion.enabled` is false")
            }
            _ => return None,
        };
        (!is_used).then_some(reason)
    }

    /// The keys and values that are `stated`, or are neither the default, the preset's nor a built-in profile's.
    pub(crate) fn own_values(&self, stated: &[String]) -> Vec<(String, Option<Distribution>)> {
        let mut usual: BTreeMap<_, _> =
            self.preset.iter().flat_map(|preset| preset.values()).collect();
        for (position, profile) in self.profiles.iter().enumerate() {
            let values = profile.built_in().into_iter().flat_map(|known| known.parameters());
            usual.extend(
                values.map(|(own, value)| (own.key.replace('*', &position.to_string()), value)),
            );
        }
        let own = self.values().into_iter().filter(|(key, parameter, value)| {
            *value != *usual.get(key).unwrap_or(&parameter.default) || stated.contains(key)
        });
        own.map(|(key, _, value)| (key, value)).collect()
    }

    /// A warning for each kind of setting that is overridden, or changes nothing. The keys that are `stated`
    /// count as settings even where they have their defaults.
    pub(crate) fn idle_settings(&self, stated: &[String]) -> Vec<String> {
        let mut own: Vec<String> =
            self.own_values(stated).into_iter().map(|(key, _)| key).collect();
        let zones = self.spawns.iter().map(|spawn| &spawn.familiarity).enumerate();
        let profiles = self.profiles.iter().map(|profile| &profile.familiarity).enumerate();
        let tables =
            zones.map(|item| ("spawns", item)).chain(profiles.map(|item| ("profiles", item)));
        own.extend(tables.filter_map(|(list, (position, shares))| {
            shares.as_ref().filter(|shares| !shares.is_empty())?;
            Some(format!("{list}.{position}.familiarity"))
        }));
        let in_use = self.profiles_among(&mut self.peopled_zones());
        let lost_speeds = self.lost_speeds(&own, &in_use);
        let mut by_reason = BTreeMap::<&str, Vec<String>>::new();
        for key in own {
            if let Some(reason) =
                self.why_unused(&key).or_else(|| self.why_overridden(&key, &in_use))
            {
                by_reason.entry(reason).or_default().push(format!("`{key}`"));
            }
        }
        let sentence = |(reason, keys): (&str, Vec<String>)| {
            let verb = if keys.len() == 1 { "has" } else { "have" };
            format!("{} {verb} no effect, since {reason}.", listed(keys))
        };
        by_reason
            .into_iter()
            .map(sentence)
            .chain(lost_speeds)
            .chain(self.idle_people(&self.profiles_in_use()))
            .chain(self.shadowing_profiles())
            .chain(self.ignored_rise())
            .chain(self.idle_journeys())
            .chain(self.doubtful_smoke())
            .collect()
    }

    /// A warning for each profile that has the name of a built-in one, and defaults where that has values.
    fn shadowing_profiles(&self) -> impl Iterator<Item = String> {
        self.profiles.iter().filter_map(|profile| {
            let pairs = profile.parameters().into_iter().zip(profile.built_in()?.parameters());
            let lost = pairs.filter(|((own, value), (_, usual))| *value == own.default && value != usual);
            let name = |key: &str| format!("`{}`", key.trim_start_matches("profiles.*."));
            let keys: Vec<String> = lost.map(|((own, _), _)| name(&own.key)).collect();
            (!keys.is_empty()).then(|| {
                format!(
                    "The profile \"{}\" lacks the {} of the built-in one, which it replaces. Give those \
                     values, or another name.",
                    profile.name,
                    keys.join(", ")
                )
            })
        })
    }

    /// A warning if a queue stair keeps its default length, although it rises by more than a usual storey.
    fn ignored_rise(&self) -> Option<String> {
        /// A stair of 6 m climbs no more than this, m.
        const HIGHEST: f64 = 3.5;
        let elevations = self.elevations();
        let is_short = |stair: &&Stair| {
            let rise = || Some((elevations.get(stair.to?)? - elevations.get(stair.floor)?).abs());
            let is_given =
                |floor: usize| self.floors.get(floor).is_some_and(|own| own.elevation.is_some());
            !stair.has_footprint()
                && stair.queue_length() == super::stairs::QUEUE_LENGTH
                && (is_given(stair.floor) || stair.to.is_some_and(is_given))
                && rise() > Some(HIGHEST)
        };
        let names: Vec<&String> =
            self.stairs.iter().filter(is_short).map(|stair| &stair.name).collect();
        (!names.is_empty()).then(|| {
            format!(
                "{} rises by over {HIGHEST} m, but a queue stair is 6 m long whatever the floors' `elevation`. \
                 Give its `length`.",
                quoted(names)
            )
        })
    }

    /// A warning if the model ignores the speeds of built-in profiles, which are not among the user's `own` keys.
    fn lost_speeds(&self, own: &[String], in_use: &[bool]) -> Option<String> {
        let reason = self.why_overridden("profiles.0.speed", in_use)?;
        let is_lost = |&(position, profile): &(usize, &Profile)| {
            in_use[position + 1]
                && profile.speed.is_some()
                && !own.contains(&format!("profiles.{position}.speed"))
        };
        let lost = self.profiles.iter().enumerate().filter(is_lost);
        let names: Vec<&String> = lost.map(|(_, profile)| &profile.name).collect();
        (!names.is_empty())
            .then(|| format!("The speed of {} has no effect, since {reason}.", quoted(names)))
    }

    /// Why a parameter that the models use changes nothing in this scenario. `in_use` says which profiles
    /// anyone is of.
    fn why_overridden(&self, key: &str, in_use: &[bool]) -> Option<&'static str> {
        const TOO_LATE: &str = "the time limit comes first";
        let parts: Vec<&str> = key.split('.').collect();
        let position = parts.get(1).and_then(|part| part.parse::<usize>().ok()).unwrap_or_default();
        let is_replaced = |own| self.all_have(own, in_use);
        let has_response_by_profile = |zone: &Spawn| {
            self.all_have(|profile| profile.response, &self.profiles_among(&mut [zone].into_iter()))
        };
        let replaced = if self.preset == Some(Preset::Imo) {
            "everyone is of a profile with its own value. The preset `imo` gives a zone IMO's \
             passengers; set the zone's `mix` to {} to have people as in `[people]`"
        } else {
            "everyone is of a profile with its own value. Lower the shares in a zone's `mix` to \
             have people as in `[people]`"
        };
        let (is_idle, reason) = match parts[..] {
            ["people", "speed"] | ["profiles", _, "speed"]
                if self.automaton().is_some() && self.stairs.is_empty() =>
            {
                (true, "on a grid everyone walks a `movement.grid.cell` in a `movement.grid.step`")
            }
            ["people", "speed"] | ["profiles", _, "speed"]
                // People of the potential model still judge their walk to an exit by this speed.
                if self.movement.model == MovementModel::Potential
                    && self.choice.model == ChoiceModel::Nearest
                    && self.stairs.is_empty() =>
            {
                (true, "in the potential model the forces set the pace, up to its `max_speed`")
            }
            ["people", "speed"] => (is_replaced(|profile| profile.speed), replaced),
            ["people", "radius"] => (is_replaced(|profile| profile.radius), replaced),
            ["people", "response"] if self.every_zone_has_a_response() => {
                (true, "every zone has a `response` of its own. Set `spawns.*.response`")
            }
            ["people", "response"] if is_replaced(|profile| profile.response) => (true, replaced),
            ["people", "response"] => (
                in_use.contains(&true)
                    && self.peopled_zones().all(|zone| zone.response.is_some() || has_response_by_profile(zone)),
                "everyone has the `response` of their zone or of their profile",
            ),
            ["spawns", _, "response"] => {
                let zone = &self.spawns[position];
                (
                    zone.response != zone.r#use.and_then(Use::response) && has_response_by_profile(zone),
                    "everyone there is of a profile with its own `response`, which goes first",
                )
            }
            ["profiles", _, name @ ("speed_up" | "speed_down")] => (
                self.stairs.iter().all(|stair| {
                    if name == "speed_up" { stair.speed_up } else { stair.speed_down }.is_some()
                }),
                "every stair has a speed of its own",
            ),
            ["ship", "growth_start" | "growth_time"] => (
                self.ship.final_heel.or(self.ship.final_trim).is_none(),
                "there is no `ship.final_heel` or `ship.final_trim`",
            ),
            ["ship", "boats_lost_at"] if !self.exits.iter().any(Exit::is_boat) => {
                (true, "no exit has the seats or the `launch` of a boat")
            }
            ["ship", "boats_lost_at"] => (
                [1.0, -1.0].iter().all(|&side| self.ship.boats_lost_when(side).is_none()),
                "the ship never heels that far",
            ),
            ["areas", _, "capacity"] => {
                (self.areas[position].refuge && !self.has_journeys(), "a refuge takes all who come")
            }
            ["choice", "news_speed"] => (
                self.exits.iter().all(|exit| !exit.is_boat() && exit.closes.is_none())
                    && self.events.is_empty()
                    && self.dangers.is_empty(),
                "no exit fills or closes",
            ),
            ["contagion", "enabled"] => (
                self.dangers.is_empty() && !self.movement.model.has_pressure(),
                "there is neither a danger nor pressure to start a panic",
            ),
            ["stop_after"] => (
                self.stop_after.is_some_and(|count| u64::from(count) > self.head_count()),
                "there are fewer people than that",
            ),
            ["spawns", _, "group"] => {
                (self.spawns[position].count == 0, "only those who start in a zone form groups")
            }
            ["spawns", _, "rate"] => {
                let spawn = &self.spawns[position];
                (spawn.until == Some(0.0) && spawn.rate > Some(0.0), "arrivals end at 0 s")
            }
            ["exits", _, "closes"] => (self.exits[position].closes > Some(self.duration), TOO_LATE),
            ["events", _, "time"] => (self.events[position].time > self.duration, TOO_LATE),
            ["dangers", _, "start"] => (self.dangers[position].start > self.duration, TOO_LATE),
            _ => return None,
        };
        is_idle.then_some(reason)
    }

    /// Whether there are people, and all are of profiles that have a value of their `own`.
    fn all_have(&self, own: fn(&Profile) -> Option<Distribution>, in_use: &[bool]) -> bool {
        let mut profiles = self.profiles.iter().zip(&in_use[1..]);
        !in_use[0]
            && in_use.contains(&true)
            && profiles.all(|(profile, &is_used)| !is_used || own(profile).is_some())
    }

    fn peopled_zones(&self) -> impl Iterator<Item = &Spawn> {
        self.spawns.iter().filter(|spawn| self.is_peopled(spawn))
    }

    fn every_zone_has_a_response(&self) -> bool {
        let mut peopled = self.peopled_zones().peekable();
        peopled.peek().is_some() && peopled.all(|spawn| spawn.response.is_some())
    }

    /// Warnings about profiles, mixes and counts that give other people than they seem to.
    fn idle_people(&self, in_use: &[bool]) -> impl Iterator<Item = String> {
        let about = |names: Vec<&str>, sentence: &str| {
            (!names.is_empty()).then(|| sentence.replace("{}", &quoted(names)))
        };
        let profiles = || self.profiles.iter().zip(&in_use[1..]);
        let unused = profiles().filter(|(profile, is_used)| {
            !**is_used && profile.built_in().as_ref() != Some(profile)
        });
        let mut seen = BTreeSet::new();
        let repeated = self.profiles.iter().filter(|profile| !seen.insert(&profile.name));
        let zones = |test: &dyn Fn(&Spawn) -> bool| {
            self.spawns
                .iter()
                .filter(|spawn| test(spawn))
                .map(|spawn| spawn.name.as_str())
                .collect()
        };
        let has_weights = |spawn: &Spawn| {
            let sum: f64 = spawn.mix.iter().flatten().map(|(_, share)| share).sum();
            sum > 1.01 && (sum - 100.0).abs() > 1.0
        };
        [
            about(
                unused.map(|(profile, _)| profile.name.as_str()).collect(),
                "Nobody is of the profile {}. Give it a share in a zone's `mix`.",
            ),
            about(
                repeated.map(|profile| profile.name.as_str()).collect(),
                "Several profiles are named {}, and each gets the whole share. Give each its own name.",
            ),
            about(
                zones(&has_weights),
                "The shares in the `mix` of {} add up to more than 1, so they are scaled down and \
                 nobody there is as in `[people]`. Write 30% as 0.3.",
            ),
            about(
                zones(&|spawn| spawn.count > 0 && self.occupancy > 0.0 && self.people_in(spawn) == 0),
                "The `occupancy` rounds the people of {} down to none.",
            ),
        ]
        .into_iter()
        .flatten()
    }
}

/// Why a kind of stair does not use one of the parameters of stairs, in words that follow "since".
fn why_unused_by(stair: &Stair, name: &str) -> Option<&'static str> {
    let (is_used, reason) = match name {
        "length" | "width" => (!stair.has_footprint(), "the stair is walked"),
        "ramp" => (stair.has_footprint() && stair.escalator.is_none(), "the stair is not walked"),
        "riser" | "tread" => (stair.step().is_some(), "the stair has no steps that are walked"),
        "escalator_speed" => (stair.is_running(), "the stair is no running escalator"),
        _ => (!stair.is_running(), "a running escalator carries everyone one way"),
    };
    (!is_used).then_some(reason)
}
