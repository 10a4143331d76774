//! Draws each person's traits. They depend on the seed, the zone and the id alone.

use glam::Vec2;

use super::Newcomer;
use crate::random::{self, Purpose};
use crate::scenario::{Kind, Scenario};

/// The golden ratio's fraction of 2⁶⁴. Its multiples spread evenly, so even a few people come
/// close to the shares of a mix.
const GOLDEN_STEP: u64 = 0x9e37_79b9_7f4a_7c15;

#[derive(Debug, Clone)]
pub struct Population {
    seed: u64,
    kinds: Vec<Kind>,
    /// For each zone, the kinds that it has, each with the sum of the shares up to its own.
    mixes: Vec<Vec<(usize, f64)>>,
}

impl Population {
    pub fn new(scenario: &Scenario) -> Self {
        let mix = |spawn| {
            let shares =
                scenario.shares(spawn).into_iter().enumerate().filter(|(_, share)| *share > 1e-9);
            shares
                .scan(0.0, |sum, (kind, share)| {
                    *sum += share;
                    Some((kind, *sum))
                })
                .collect()
        };
        Self {
            seed: scenario.seed,
            kinds: scenario.kinds(),
            mixes: scenario.spawns.iter().map(mix).collect(),
        }
    }

    /// Someone who appears at time zero, and has no position yet.
    pub fn draw(&self, zone: usize, id: u32) -> Newcomer {
        let lot = random::mix(self.seed).wrapping_add(GOLDEN_STEP.wrapping_mul(id.into())) as f64
            / u64::MAX as f64;
        let mix = &self.mixes[zone];
        let (kind, _) = mix[mix.partition_point(|(_, sum)| *sum < lot).min(mix.len() - 1)];
        let (traits, mut random) =
            (&self.kinds[kind].traits, random::stream(self.seed, Purpose::Traits, id.into()));
        Newcomer {
            id,
            zone: zone as u32,
            kind: kind as u32,
            position: Vec2::ZERO,
            radius: traits.radius.sample(&mut random),
            speed: traits.speed.sample(&mut random),
            appeared: 0.0,
            start_time: traits.response.sample(&mut random),
        }
    }
}
