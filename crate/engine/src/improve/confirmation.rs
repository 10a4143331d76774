//! Runs the finalists and the baseline on fresh seeds. The scores that chose them are too good, by the luck that
//! made them win.

use super::racing::Pending;
use super::trials::FRESH;
use super::{Aim, Design, Search};
use crate::random::mix;
use crate::study::Outcome;
use crate::study::statistics::{Statistics, quantile, sorted};

/// Seeds are added in batches of the first of these, up to the second.
const SEEDS: [u32; 2] = [10, 60];
/// A 95th percentile needs 72 runs for the upper end of its interval.
const SEEDS_FOR_PERCENTILE: u32 = 80;
/// The interval of each design's mean time must reach no further than this share of it.
const PRECISION: f64 = 0.03;
const RESAMPLES: u64 = 2000;

impl Search {
    /// The finalists, and on how many fresh seeds they and the baseline have been run.
    pub(super) fn confirmed(&self) -> Pending<(Vec<Design>, u32)> {
        let finalists = self.finalists()?;
        let mut designs = [vec![Design::new()], finalists.clone()].concat();
        let mut seeds = if self.brief.aim == Aim::P95 { SEEDS_FOR_PERCENTILE } else { SEEDS[0] };
        loop {
            self.require(&designs, FRESH..FRESH + seeds)?;
            designs
                .retain(|design| design.is_empty() || self.fresh_outcomes(design, seeds).is_some());
            let is_precise = |design: &Design| {
                let times =
                    self.fresh_outcomes(design, seeds).into_iter().flatten().map(|own| own.time);
                let mean = Statistics::of(&Vec::from_iter(times)).map(|found| found.mean);
                mean.is_none_or(|mean| mean.high <= Some((1.0 + PRECISION) * mean.value))
            };
            if seeds >= SEEDS[1] || designs.iter().all(is_precise) {
                return Ok((finalists, seeds));
            }
            seeds += SEEDS[0];
        }
    }

    /// `None` if the design strands anyone in any of them.
    pub(super) fn fresh_outcomes(&self, design: &Design, seeds: u32) -> Option<Vec<&Outcome>> {
        self.safe_outcomes(design, FRESH..FRESH + seeds)
    }

    /// The seconds that a design gains by the aim, and their 95% interval. The runs are paired by their seeds.
    pub(super) fn gain(&self, baseline: &[&Outcome], design: &[&Outcome]) -> Option<[f64; 3]> {
        let pairs = Vec::from_iter(
            baseline
                .iter()
                .zip(design)
                .map(|(before, after)| [self.cost(before), self.cost(after)]),
        );
        if self.brief.aim == Aim::P95 {
            return Some(gain_in_percentile(&pairs));
        }
        let mean =
            Statistics::of(&Vec::from_iter(pairs.iter().map(|[before, after]| before - after)))?
                .mean;
        Some([mean.value, mean.low.unwrap_or(mean.value), mean.high.unwrap_or(mean.value)])
    }
}

/// The interval is Efron's bootstrap over the pairs.
fn gain_in_percentile(pairs: &[[f64; 2]]) -> [f64; 3] {
    let gain = |pairs: &[[f64; 2]]| {
        let percentile = |side: usize| {
            quantile(&sorted(&Vec::from_iter(pairs.iter().map(|pair| pair[side]))), 0.95)
        };
        percentile(0) - percentile(1)
    };
    let count = pairs.len() as u64;
    let resampled = |resample: u64| {
        gain(&Vec::from_iter(
            (0..count).map(|draw| pairs[(mix(resample * count + draw + 1) % count) as usize]),
        ))
    };
    let gains = sorted(&Vec::from_iter((0..RESAMPLES).map(resampled)));
    [gain(pairs), quantile(&gains, 0.025), quantile(&gains, 0.975)]
}
