//! Draws each person's traits. They depend on the seed, the zone and the id alone.

use std::ops::Range;

use glam::Vec2;

use super::{Crowd, Newcomer};
use crate::geometry::{Geometry, Role};
use crate::random::{self, Purpose};
use crate::scenario::{Bounded, ResolvedProfile, Scenario, Spawn};

/// The golden ratio's fraction of 2⁶⁴. Its multiples spread evenly, so even a few people come
/// close to the shares of a mix.
const GOLDEN_STEP: u64 = 0x9e37_79b9_7f4a_7c15;

/// The speed down a stair and up one, as a share of that on the flat, as in IMO's table overall, and
/// that on a ramp, as SFPE has it.
const ON_STAIRS: [f32; 3] = [0.62, 0.48, 1.0];

/// Who there is in a run, whether or not they have appeared yet.
#[derive(Debug)]
pub struct Population {
    seed: u64,
    profiles: Vec<ResolvedProfile>,
    /// For each zone, the profiles that it has, each with the sum of the shares up to its own.
    mixes: Vec<Vec<(usize, f64)>>,
    /// The floor of each zone.
    floors: Vec<usize>,
    /// The pre-movement time of each zone that has its own.
    responses: Vec<Option<Bounded>>,
    /// The ids of each group, in order.
    pub groups: Vec<Range<u32>>,
    /// The zones in the order in which they come on the sheet, so that the order of the scenario's
    /// list decides nothing.
    pub(super) zones: Vec<ZoneIds>,
}

/// The people who start in one zone.
#[derive(Debug, Clone)]
pub(super) struct ZoneIds {
    /// The zone's position in the scenario's list.
    pub zone: usize,
    pub ids: Range<u32>,
    /// Tells the zone's random streams from those of the others.
    pub subject: u64,
}

impl Population {
    pub fn new(scenario: &Scenario, geometry: &Geometry) -> Self {
        let mix = |spawn| {
            let shares =
                scenario.shares(spawn).into_iter().enumerate().filter(|(_, share)| *share > 1e-9);
            shares
                .scan(0.0, |sum, (profile, share)| {
                    *sum += share;
                    Some((profile, *sum))
                })
                .collect()
        };
        let mut population = Self {
            groups: Vec::new(),
            zones: Vec::new(),
            floors: scenario.spawns.iter().map(|spawn| spawn.floor).collect(),
            responses: scenario.spawns.iter().map(Spawn::own_response).collect(),
            seed: scenario.seed,
            profiles: scenario.resolved_profiles(),
            mixes: scenario.spawns.iter().map(mix).collect(),
        };
        let first_cells = geometry.first_cells(scenario.spawns.len(), Role::as_spawn);
        let mut zones: Vec<usize> = (0..scenario.spawns.len()).collect();
        zones.sort_by_key(|&zone| first_cells[zone]);
        for zone in zones {
            let (spawn, first_id) = (&scenario.spawns[zone], population.starting_count());
            let ids = first_id..first_id + scenario.people_in(spawn);
            population.form_groups(spawn, ids.clone());
            let subject = if spawn.within.is_some() {
                u64::MAX - zone as u64
            } else {
                first_cells[zone] as u64
            };
            population.zones.push(ZoneIds { zone, ids, subject });
        }
        population
    }

    /// How many people are there at the start. Arrivals get the ids from that number on.
    pub fn starting_count(&self) -> u32 {
        self.zones.last().map_or(0, |zone| zone.ids.end)
    }

    fn form_groups(&mut self, spawn: &Spawn, mut ids: Range<u32>) {
        let sizes = spawn.group.bounded(1.0, 100.0);
        while !ids.is_empty() && sizes.max >= 1.5 {
            let size = sizes
                .sample(&mut random::stream(self.seed, Purpose::Groups, ids.start.into()))
                .round() as u32;
            let group = ids.start..ids.end.min(ids.start + size);
            ids.start = group.end;
            if group.len() > 1 {
                self.groups.push(group);
            }
        }
    }

    /// Someone who appears at time zero, and has no position yet. A group sets off with its first
    /// member, at the speed of its slowest.
    pub fn draw(&self, zone: usize, id: u32) -> Newcomer {
        let (person, group) =
            (self.alone(zone, id), self.groups.partition_point(|group| group.end <= id));
        let Some(members) = self.groups.get(group).filter(|members| members.contains(&id)) else {
            return person;
        };
        let speed =
            members.clone().map(|member| self.alone(zone, member).speed).fold(f32::MAX, f32::min);
        Newcomer {
            group: Some(group),
            speed,
            stair_speeds: self.stair_speeds(person.profile as usize, id, speed),
            start_time: self.alone(zone, members.start).start_time,
            ..person
        }
    }

    pub fn floor_of(&self, zone: usize) -> usize {
        self.floors[zone]
    }

    /// The profile of the person in a slot.
    pub fn profile_of(&self, crowd: &Crowd, slot: usize) -> &ResolvedProfile {
        &self.profiles[crowd.profile_of(slot)]
    }

    /// The speeds down a stair, up one and on a ramp, m/s. Each takes the same lot as the `speed` on
    /// the flat, so the quick are quick on all.
    fn stair_speeds(&self, profile: usize, id: u32, speed: f32) -> [f32; 3] {
        let profile = &self.profiles[profile];
        std::array::from_fn(|way| {
            profile.stair_speeds[way].map_or(ON_STAIRS[way] * speed, |own| {
                let mut random = random::stream(self.seed, Purpose::Traits, id.into());
                profile.traits.radius.sample(&mut random);
                own.sample(&mut random)
            })
        })
    }

    fn alone(&self, zone: usize, id: u32) -> Newcomer {
        let lot = random::mix(self.seed).wrapping_add(GOLDEN_STEP.wrapping_mul(id.into())) as f64
            / u64::MAX as f64;
        let mix = &self.mixes[zone];
        let (profile, _) = mix[mix.partition_point(|(_, sum)| *sum < lot).min(mix.len() - 1)];
        let (traits, mut random) =
            (&self.profiles[profile].traits, random::stream(self.seed, Purpose::Traits, id.into()));
        let (radius, speed) = (traits.radius.sample(&mut random), traits.speed.sample(&mut random));
        let response = self.responses[zone].filter(|_| !self.profiles[profile].has_own_response);
        Newcomer {
            id,
            zone: zone as u32,
            profile: profile as u32,
            group: None,
            position: Vec2::ZERO,
            radius,
            speed,
            stair_speeds: self.stair_speeds(profile, id, speed),
            needs_helpers: self.profiles[profile].helpers > 0,
            is_step_free: self.profiles[profile].is_step_free,
            appeared: 0.0,
            start_time: response.unwrap_or(traits.response).sample(&mut random),
        }
    }
}
