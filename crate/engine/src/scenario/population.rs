//! Who the people are and how many: profiles, their mix in each zone, and arrivals.

use std::collections::{BTreeMap, BTreeSet};

use super::distribution::Normal;
use super::parameter::section;
use super::{Bounded, Distribution, LEAST_HUMAN, MovementModel, People, Scenario, Spawn, imo};
use crate::error::{Error, Result, nearest};

section! {
    /// A kind of person. What it leaves out is as in `[people]`.
    Profile in "profiles.*." {
        /// The name by which a zone's `mix` refers to the profile.
        name: String,
        /// By an exit's name, the share of such people who know it, in place of any other.
        familiarity: Option<BTreeMap<String, f64>>,
    }
    /// The speed at which such a person would walk alone.
    speed: Option<Distribution> = None, "Walking speed", "m/s", 0.0001..=20;
    /// The speed up a stair. Absent means 0.48 of that on the flat.
    speed_up: Option<Distribution> = None, "Speed up stairs", "m/s", 0.05..=10;
    /// The speed down a stair. Absent means 0.62 of that on the flat.
    speed_down: Option<Distribution> = None, "Speed down stairs", "m/s", 0.05..=10;
    /// The speed on a ramp. Absent means that on the flat.
    speed_ramp: Option<Distribution> = None, "Speed on ramps", "m/s", 0.05..=10;
    /// Whether such a person can use stairs and escalators. Everyone can use ramps and lifts.
    stairs: bool = true, "Can use stairs", "", 0..=1;
    /// How many of the places in a lift's car such a person takes.
    lift_places: u32 = 1, "Places in a lift", "", 1..=100;
    /// How many helpers must fetch such a person, who moves only with them.
    helpers: u32 = 0, "Helpers needed", "", 0..=8;
    /// The time that the helpers need to make such a person ready.
    preparation: f64 = 0.0, "Preparation", "s", 0..=3600;
    /// Whether such a person is a helper, who fetches others before leaving.
    assists: bool = false, "Fetches others", "", 0..=1;
    /// Half the width of such a person's body.
    radius: Option<Distribution> = None, "Body radius", "m", 0.0001..=1;
    /// How long such a person stands before starting to move.
    response: Option<Distribution> = None, "Response time", "s", 0..=86_400;
    /// People with a higher priority move first, and give way last.
    priority: u32 = 0, "Priority", "", 0..=100;
    /// The furthest that such a person strays from their route's direction.
    wander: f64 = 0.0, "Wandering", "rad", 0..=1.4;
}

/// The distributions that each person's traits are drawn from.
#[derive(Debug, Clone, Copy)]
pub struct Traits {
    pub speed: Bounded,
    pub radius: Bounded,
    pub response: Bounded,
}

/// A profile with nothing left out.
#[derive(Debug, Clone, Copy)]
pub struct ResolvedProfile {
    pub traits: Traits,
    /// The speeds down a stair, up one and on a ramp, where the profile has them.
    pub stair_speeds: [Option<Bounded>; 3],
    /// Whether the pre-movement time is the profile's own, which goes before a zone's.
    pub has_own_response: bool,
    /// Whether such people need ways without steps.
    pub is_step_free: bool,
    pub lift_places: u32,
    /// How many helpers such a person needs, and for how long they prepare, s.
    pub helpers: u32,
    pub preparation: f32,
    pub assists: bool,
    pub priority: u32,
    /// The furthest that a person strays from their route's direction, rad.
    pub wander: f32,
}

/// The profiles that a mix may name without declaring them.
fn built_in() -> Vec<Profile> {
    let walker = |name: &str, mean: f64, sd: f64| Profile {
        name: name.into(),
        speed: Some(Distribution::Normal(Normal { mean, sd })),
        ..Profile::default()
    };
    vec![
        Profile { priority: 1, ..walker("hurried", 2.0, 0.2) },
        walker("slow", 0.8, 0.15),
        Profile { wander: 1.0, ..walker("wandering", 1.1, 0.2) },
        // The speeds are a standard deviation either side of the mean of Boyce, Shields and Silcock
        // (1999), second-hand. The radius is half the width, since a larger disc would pass no door.
        Profile {
            name: "wheelchair".into(),
            speed: Some(Distribution::Uniform([0.34, 1.04])),
            radius: Some(Distribution::Fixed(0.35)),
            stairs: false,
            lift_places: 5,
            ..Profile::default()
        },
        // Hunt, Galea and Lawrence (2015), second-hand. The speed up and the size are assumptions.
        Profile {
            name: "evacuation-chair".into(),
            speed: Some(Distribution::Fixed(1.46)),
            speed_down: Some(Distribution::Fixed(0.83)),
            speed_up: Some(Distribution::Fixed(0.3)),
            radius: Some(Distribution::Fixed(0.3)),
            helpers: 2,
            preparation: 33.0,
            lift_places: 5,
            ..Profile::default()
        },
        // The speed and the preparation are those of their stretcher. The rest are assumptions.
        Profile {
            name: "bed".into(),
            speed: Some(Distribution::Fixed(1.04)),
            radius: Some(Distribution::Fixed(0.5)),
            stairs: false,
            helpers: 2,
            preparation: 78.0,
            lift_places: 13,
            ..Profile::default()
        },
        Profile { name: "helper".into(), assists: true, ..Profile::default() },
    ]
}

impl Profile {
    /// The profile of the same name that a mix may use without declaring it.
    pub(super) fn built_in(&self) -> Option<Self> {
        let groups = imo::mix(imo::MIXES[0]).into_iter().map(|(profile, _)| profile);
        built_in().into_iter().chain(groups).find(|known| known.name == self.name)
    }
}

impl Spawn {
    /// The zone's own pre-movement time, s.
    pub(crate) fn own_response(&self) -> Option<Bounded> {
        self.response.map(|response| response.bounded(0.0, 86_400.0))
    }
}

impl People {
    /// What stands for a metre in the engine's own distances, m: 1, except among ants.
    pub fn length_unit(&self) -> f64 {
        let radius = self.radius.mean();
        if radius < LEAST_HUMAN { radius / 0.25 } else { 1.0 }
    }

    fn kind(&self, profile: &Profile) -> ResolvedProfile {
        let parameters = self.parameters();
        let bounded = |name: &str, value: Distribution| {
            let declared = parameters.iter().find(|(p, _)| p.key.ends_with(name));
            let (parameter, _) = declared.expect("every trait is a declared parameter");
            let least = if parameter.min > 0.0 { LEAST_HUMAN * self.length_unit() } else { 0.0 };
            value.bounded(least.min(value.mean()), parameter.max)
        };
        let traits = Traits {
            speed: bounded("speed", profile.speed.unwrap_or(self.speed)),
            radius: bounded("radius", profile.radius.unwrap_or(self.radius)),
            response: bounded("response", profile.response.unwrap_or(self.response)),
        };
        let stair_speeds = [profile.speed_down, profile.speed_up, profile.speed_ramp]
            .map(|speed| speed.map(|speed| bounded("speed", speed)));
        ResolvedProfile {
            traits,
            stair_speeds,
            has_own_response: profile.response.is_some(),
            is_step_free: !profile.stairs,
            lift_places: profile.lift_places,
            helpers: profile.helpers,
            preparation: profile.preparation as f32,
            assists: profile.assists && profile.helpers == 0,
            priority: profile.priority,
            wander: profile.wander as f32,
        }
    }
}

impl Scenario {
    /// `[people]`, and then each profile.
    pub(crate) fn resolved_profiles(&self) -> Vec<ResolvedProfile> {
        let plain = Profile::default();
        [&plain]
            .into_iter()
            .chain(&self.profiles)
            .map(|profile| self.people.kind(profile))
            .collect()
    }

    /// The share of each of [`Self::resolved_profiles`] in a zone. They add up to 1.
    pub(crate) fn shares(&self, spawn: &Spawn) -> Vec<f64> {
        let share = |profile: &Profile| spawn.mix.as_ref()?.get(&profile.name).copied();
        let named: Vec<f64> =
            self.profiles.iter().map(|profile| share(profile).unwrap_or_default()).collect();
        let sum: f64 = named.iter().sum();
        [(1.0 - sum).max(0.0)].into_iter().chain(named).map(|share| share / sum.max(1.0)).collect()
    }

    /// Whether any zone has a share of each of [`Self::resolved_profiles`].
    pub(super) fn profiles_in_use(&self) -> Vec<bool> {
        self.profiles_among(&mut self.spawns.iter())
    }

    /// The same for some of the zones.
    pub(super) fn profiles_among(&self, zones: &mut dyn Iterator<Item = &Spawn>) -> Vec<bool> {
        let mut positions = BTreeMap::<&str, Vec<usize>>::new();
        for (position, profile) in self.profiles.iter().enumerate() {
            positions.entry(&profile.name).or_default().push(position + 1);
        }
        let mut is_used = vec![false; self.profiles.len() + 1];
        for spawn in zones {
            let shares = || {
                spawn.mix.iter().flatten().flat_map(|(name, &share)| {
                    positions.get(name.as_str()).into_iter().flatten().map(move |&at| (at, share))
                })
            };
            let sum: f64 = shares().map(|(_, share)| share).sum();
            is_used[0] |= 1.0 - sum > 1e-9;
            shares().for_each(|(at, share)| is_used[at] |= share / sum.max(1.0) > 1e-9);
        }
        is_used
    }

    /// The ranges that cover everyone.
    pub(crate) fn traits(&self) -> Traits {
        let (resolved_profiles, is_used) = (self.resolved_profiles(), self.profiles_in_use());
        let in_use = resolved_profiles.iter().enumerate().filter(|&(kind, _)| is_used[kind]);
        let cover = |a: Traits, b: Traits| Traits {
            speed: a.speed.hull(b.speed),
            radius: a.radius.hull(b.radius),
            response: a.response.hull(b.response),
        };
        let traits = in_use
            .map(|(_, kind)| kind.traits)
            .reduce(cover)
            .unwrap_or(resolved_profiles[0].traits);
        let response =
            self.spawns.iter().filter_map(Spawn::own_response).fold(traits.response, Bounded::hull);
        Traits { response, ..traits }
    }

    /// The profiles that anyone is of, with `[people]` if anyone is as it says.
    pub(crate) fn resolved_profiles_in_use(&self) -> impl Iterator<Item = ResolvedProfile> {
        let profiles = self.resolved_profiles().into_iter().zip(self.profiles_in_use());
        profiles.filter_map(|(profile, is_used)| is_used.then_some(profile))
    }

    /// Whether anyone needs ways without steps.
    pub(crate) fn has_step_free_people(&self) -> bool {
        self.profiles.iter().any(|profile| !profile.stairs)
            && self.resolved_profiles_in_use().any(|profile| profile.is_step_free)
    }

    /// Whether anyone must be fetched by helpers.
    pub(crate) fn has_people_to_fetch(&self) -> bool {
        self.profiles.iter().any(|profile| profile.helpers > 0)
            && self.resolved_profiles_in_use().any(|profile| profile.helpers > 0)
    }

    /// A zone's count at the scenario's occupancy.
    pub fn people_in(&self, spawn: &Spawn) -> u32 {
        (f64::from(spawn.count) * self.occupancy).round() as u32
    }

    /// A zone's arrivals at the scenario's occupancy, 1/s.
    pub fn rate_in(&self, spawn: &Spawn) -> f64 {
        spawn.rate.unwrap_or_default() * self.occupancy
    }

    /// Whether anyone starts in a zone, or arrives there.
    pub(crate) fn is_peopled(&self, spawn: &Spawn) -> bool {
        self.people_in(spawn) > 0 || self.rate_in(spawn) > 0.0
    }

    /// How many people are there at the start.
    pub(crate) fn starting_count(&self) -> u64 {
        self.spawns.iter().map(|spawn| u64::from(self.people_in(spawn))).sum()
    }

    /// How many people there are, with those who are expected to arrive.
    pub fn head_count(&self) -> u64 {
        let arrivals = |spawn: &Spawn| {
            self.rate_in(spawn) * spawn.until.unwrap_or(f64::MAX).min(self.duration)
        };
        self.starting_count() + self.spawns.iter().map(arrivals).sum::<f64>().round() as u64
    }

    /// Whether people go on arriving until the time limit, so that the place never empties.
    pub fn is_open_ended(&self) -> bool {
        self.spawns.iter().any(|spawn| {
            self.rate_in(spawn) > 0.0 && spawn.until.is_none_or(|until| until >= self.duration)
        })
    }

    /// Whether anyone keeps to a family or the like.
    pub(crate) fn has_groups(&self) -> bool {
        self.spawns.iter().any(|spawn| spawn.group != Distribution::Fixed(1.0))
    }

    /// Whether the run is about passing through rather than only getting out.
    pub fn has_traffic(&self) -> bool {
        self.movement.model == MovementModel::LookAhead
            || self.spawns.iter().any(|spawn| self.rate_in(spawn) > 0.0)
    }

    /// The names that a zone's mix can use.
    pub fn profile_names(&self) -> Vec<String> {
        let is_new = |profile: &Profile| self.profiles.iter().all(|own| own.name != profile.name);
        self.profiles
            .iter()
            .cloned()
            .chain(built_in().into_iter().filter(is_new))
            .map(|profile| profile.name)
            .chain(imo::MIXES.map(String::from))
            .collect()
    }

    /// Copies in the built-in profiles that a mix names, so that a saved file holds their values.
    pub(super) fn resolve_mixes(&mut self) -> Result<()> {
        let built_in = built_in();
        for mix in self.spawns.iter_mut().filter_map(|spawn| spawn.mix.as_mut()) {
            for name in imo::MIXES {
                let Some(whole) = mix.remove(name) else { continue };
                for (profile, share) in imo::mix(name) {
                    let sum = mix.entry(profile.name.clone()).or_default();
                    *sum = ((*sum + whole * share) * 1e9).round() / 1e9;
                    if self.profiles.iter().all(|own| own.name != profile.name) {
                        self.profiles.push(profile);
                    }
                }
            }
        }

        let mut declared: BTreeSet<String> =
            self.profiles.iter().map(|profile| profile.name.clone()).collect();
        for (zone, spawn) in self.spawns.iter().enumerate() {
            let key = format!("spawns.{zone}.mix");
            for (name, share) in spawn.mix.iter().flatten() {
                if !(0.0..=1e6).contains(share) {
                    return Err(Error::at_key(
                        &key,
                        format!("`{key}` is {share} for \"{name}\". Give a share, such as 0.25."),
                    ));
                }
                if declared.contains(name) {
                    continue;
                }
                let Some(profile) = built_in.iter().find(|profile| profile.name == *name) else {
                    let known = self
                        .profiles
                        .iter()
                        .chain(&built_in)
                        .map(|profile| profile.name.as_str())
                        .chain(imo::MIXES);
                    let hint = nearest(name, known).unwrap_or_default();
                    return Err(Error::at_key(
                        &key,
                        format!(
                            "`{key}` names \"{name}\", but no profile has that name. Did you mean \"{hint}\"?"
                        ),
                    ));
                };
                declared.insert(name.clone());
                self.profiles.push(profile.clone());
            }
        }
        Ok(())
    }
}
