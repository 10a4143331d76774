//! Picks the finalists. All designs run on the same seeds; the poor ones drop out early, and the good ones are
//! varied and get more seeds (successive halving, after Karnin, Koren and Somekh 2013).

use std::collections::BTreeSet;

use statrs::statistics::Statistics;

use super::{Aim, Design, Search, Space};
use crate::study::Outcome;

/// The designs that go on after one run each, and the seeds that they and their variations get.
const SURVIVORS: usize = 8;
pub(super) const FEW_SEEDS: u32 = 3;
/// How many designs are varied in the first round, and in later ones.
const PARENTS: [usize; 2] = [3, 2];
/// The last heats: how many designs, on how many seeds.
const HEATS: [(usize, u32); 2] = [(5, 6), (3, 10)];
/// A percentile needs so many times the seeds in those.
const FOR_PERCENTILE: u32 = 3;
/// The 95th percentile of a normal distribution, in standard deviations.
const Z_95: f64 = 1.645;

/// A result, or else the runs that it waits for: each a design and a number.
pub(super) type Pending<T> = Result<T, Vec<(Design, u32)>>;

impl Search {
    /// The outcomes of a design's runs with some numbers. `None` if any strands someone, or has not been run.
    pub(super) fn safe_outcomes(
        &self,
        design: &Design,
        numbers: std::ops::Range<u32>,
    ) -> Option<Vec<&Outcome>> {
        numbers.map(|number| self.trials.get(&(design.clone(), number))?.safe_outcome()).collect()
    }

    pub(super) fn require(&self, designs: &[Design], numbers: std::ops::Range<u32>) -> Pending<()> {
        let all = designs
            .iter()
            .flat_map(|design| numbers.clone().map(|number| (design.clone(), number)));
        let missing = Vec::from_iter(all.filter(|key| !self.trials.contains_key(key)));
        if missing.is_empty() { Ok(()) } else { Err(missing) }
    }

    /// What a run costs by the aim, s. A run that meets no untenable place has the margin of its time limit.
    pub(super) fn cost(&self, outcome: &Outcome) -> f64 {
        match self.brief.aim {
            Aim::Mean | Aim::P95 => outcome.time,
            Aim::Margin => -outcome
                .figures
                .get("margin_s")
                .copied()
                .unwrap_or(self.project.scenario().duration - outcome.time),
        }
    }

    /// A design's cost on its first seeds; `None` if it strands anyone.
    pub(super) fn score(&self, design: &Design, seeds: u32) -> Option<f64> {
        let costs = Vec::from_iter(
            self.safe_outcomes(design, 0..seeds)?.into_iter().map(|own| self.cost(own)),
        );
        // On fewer seeds the spread is mostly chance.
        let has_spread = self.brief.aim == Aim::P95 && seeds > FEW_SEEDS;
        Some((&costs).mean() + if has_spread { Z_95 * (&costs).std_dev() } else { 0.0 })
    }

    /// The designs that strand nobody, the best first.
    fn ranked(&self, designs: Vec<Design>, seeds: u32) -> Pending<Vec<Design>> {
        self.require(&designs, 0..seeds)?;
        let mut scored = Vec::from_iter(
            designs.into_iter().filter_map(|design| Some((self.score(&design, seeds)?, design))),
        );
        scored.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(scored.into_iter().map(|(_, design)| design).collect())
    }

    /// The best design of a space, and the best that differs from it.
    fn race(&self, space: &dyn Space) -> Pending<Vec<Design>> {
        let mut tried = BTreeSet::new();
        let mut pool = self.ranked(
            space.starts().into_iter().filter(|own| tried.insert(own.clone())).collect(),
            1,
        )?;
        pool.truncate(SURVIVORS);
        pool = self.ranked(pool, FEW_SEEDS)?;
        for round in 0..space.rounds() {
            let parents = pool.iter().take(PARENTS[round.min(1)]);
            let variations = parents.flat_map(|design| {
                space.variations(design, round, &self.trials[&(design.clone(), 0)])
            });
            let mut new =
                self.ranked(variations.filter(|own| tried.insert(own.clone())).collect(), 1)?;
            new.truncate(SURVIVORS - 2);
            pool = self.ranked([pool, new].concat(), FEW_SEEDS)?;
        }
        let mut heat = pool.clone();
        for (designs, seeds) in HEATS {
            heat.truncate(designs);
            if heat.len() > 1 {
                heat = self.ranked(
                    heat,
                    seeds * if self.brief.aim == Aim::P95 { FOR_PERCENTILE } else { 1 },
                )?;
            }
        }
        let Some(best) = heat.first() else { return Ok(Vec::new()) };
        let other = heat.iter().chain(&pool).find(|other| space.differ(best, other));
        Ok([best].into_iter().chain(other).cloned().collect())
    }

    /// The best of each space, and the best that they give together. A space alone gives its second best too.
    pub(super) fn finalists(&self) -> Pending<Vec<Design>> {
        let mut missing = self.require(&[Design::new()], 0..FEW_SEEDS).err().unwrap_or_default();
        let races = Vec::from_iter(self.spaces.iter().map(|space| self.race(space.as_ref())));
        missing.extend(races.iter().filter_map(|race| race.clone().err()).flatten());
        if !missing.is_empty() {
            let mut seen = BTreeSet::new();
            missing.retain(|key| seen.insert(key.clone()));
            return Err(missing);
        }
        let each = if races.len() == 1 { 2 } else { 1 };
        let winners = races.into_iter().flatten().flat_map(|race| race.into_iter().take(each));
        let mut finalists = Vec::from_iter(winners.filter(|design| !design.is_empty()));
        if each == 1 {
            let baseline = self.score(&Design::new(), FEW_SEEDS).unwrap_or(f64::INFINITY);
            let helpful = Vec::from_iter(
                finalists.iter().filter(|own| self.score(own, FEW_SEEDS) < Some(baseline)),
            );
            let subsets = (1..1_u32 << helpful.len()).filter(|subset| subset.count_ones() > 1);
            let joined = |subset: u32| {
                let parts = helpful.iter().enumerate().filter(|(at, _)| subset >> at & 1 == 1);
                parts.flat_map(|(_, design)| design.iter().cloned()).collect()
            };
            let best = self.ranked(subsets.map(joined).collect(), HEATS[0].1)?.into_iter().next();
            finalists.extend(best);
        }
        Ok(finalists)
    }

    /// About how many runs the whole search takes.
    pub(super) fn expected_runs(&self) -> usize {
        let is_percentile = self.brief.aim == Aim::P95;
        let of_space = |space: &dyn Space| {
            let starts = space.starts().len();
            let later = 15 * space.rounds() + if is_percentile { 110 } else { 27 };
            starts + 2 * starts.min(SURVIVORS) + later * starts.min(SURVIVORS) / SURVIVORS
        };
        let finalists = (self.spaces.len() + 1).max(2) + 1;
        self.spaces.iter().map(|space| of_space(space.as_ref())).sum::<usize>()
            + finalists * if is_percentile { 80 } else { 12 }
    }
}
