//! What a sample of run times says, and how sure that is. All intervals are 95% and two-sided.

use serde::Serialize;
use statrs::distribution::{Binomial, ChiSquared, ContinuousCDF, DiscreteCDF, Normal, StudentsT};
use statrs::statistics::Statistics as _;

const TAIL: f64 = 0.025;
/// The mean has converged when its interval reaches no further than this share of it.
pub const MEAN_TOLERANCE: f64 = 0.02;
/// The 95th percentile has converged when its interval reaches no further than this share of it.
pub const PERCENTILE_TOLERANCE: f64 = 0.05;
/// With fewer runs than this, a narrow interval may be luck.
pub const LEAST_RUNS: usize = 10;
/// SciPy's rule: up to this many in the smaller sample, and without ties, U is tested exactly.
const MOST_FOR_EXACT_TEST: usize = 8;

/// A value with its confidence interval. An end is `None` where the runs are too few to give it.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Estimate {
    pub value: f64,
    pub low: Option<f64>,
    pub high: Option<f64>,
}

impl Estimate {
    fn around(value: f64, reach: Option<f64>) -> Self {
        Self {
            value,
            low: reach.map(|reach| value - reach),
            high: reach.map(|reach| value + reach),
        }
    }

    fn is_within(&self, share: f64) -> bool {
        self.low.zip(self.high).is_some_and(|(low, high)| {
            (self.value - low).max(high - self.value) <= share * self.value
        })
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Statistics {
    /// The mean, with its interval by Student's t.
    pub mean: Estimate,
    /// The standard deviation, with its interval by chi-squared, which takes the times to be
    /// normal. `None` for one run.
    pub sd: Option<Estimate>,
    /// The median, with its interval by order statistics, which assume nothing.
    pub median: Estimate,
    pub percentile_95: Estimate,
    pub mean_converged: bool,
    pub percentile_converged: bool,
}

impl Statistics {
    /// The statistics of some values; `None` if there are none.
    pub fn of(values: &[f64]) -> Option<Self> {
        let sorted = sorted(values);
        sorted.first()?;
        let (count, freedom) = (values.len() as f64, values.len() as f64 - 1.0);
        let sd = (values.len() > 1).then(|| sorted.as_slice().std_dev());
        let mean = Estimate::around(
            sorted.as_slice().mean(),
            sd.and_then(|sd| Some(t_reach(freedom)? * sd / count.sqrt())),
        );
        let sd_bound = |sd: f64, tail: f64| {
            Some(sd * (freedom / ChiSquared::new(freedom).ok()?.inverse_cdf(tail)).sqrt())
        };
        let percentile_95 = quantile_estimate(&sorted, 0.95);
        Some(Self {
            mean,
            sd: sd.map(|sd| Estimate {
                value: sd,
                low: sd_bound(sd, 1.0 - TAIL),
                high: sd_bound(sd, TAIL),
            }),
            median: quantile_estimate(&sorted, 0.5),
            percentile_95,
            mean_converged: values.len() >= LEAST_RUNS && mean.is_within(MEAN_TOLERANCE),
            percentile_converged: percentile_95.is_within(PERCENTILE_TOLERANCE),
        })
    }
}

pub fn sorted(values: &[f64]) -> Vec<f64> {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted
}

/// Interpolates linearly, as NumPy does by default. `sorted` is not empty.
pub fn quantile(sorted: &[f64], share: f64) -> f64 {
    let place = share * (sorted.len() - 1) as f64;
    let (below, above) = (sorted[place as usize], sorted[place.ceil() as usize]);
    below + (above - below) * place.fract()
}

fn quantile_estimate(sorted: &[f64], share: f64) -> Estimate {
    // How many of the values lie below the true quantile.
    let below = Binomial::new(share, sorted.len() as u64).expect("the share is a probability");
    let ranks: Vec<u64> = (0..sorted.len() as u64).collect();
    let low = ranks.partition_point(|&rank| below.cdf(rank) <= TAIL).checked_sub(1);
    let high = ranks.partition_point(|&rank| below.sf(rank) > TAIL);
    Estimate {
        value: quantile(sorted, share),
        low: low.map(|rank| sorted[rank]),
        high: sorted.get(high).copied(),
    }
}

fn t_reach(freedom: f64) -> Option<f64> {
    Some(StudentsT::new(0.0, 1.0, freedom).ok()?.inverse_cdf(1.0 - TAIL))
}

/// How a second sample differs from a first.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Comparison {
    /// The second mean less the first, with Welch's interval.
    pub difference: Estimate,
    /// Mann and Whitney's U of the first sample.
    pub u: f64,
    /// The two-sided p-value, as SciPy's `mannwhitneyu` gives it by default.
    pub p: f64,
}

impl Comparison {
    /// Compares two samples; `None` unless each has at least two values.
    pub fn of(first: &[f64], second: &[f64]) -> Option<Self> {
        first.get(1).and(second.get(1))?;
        let errors = [first, second].map(|values| values.variance() / values.len() as f64);
        let spread = errors[0].powi(2) / (first.len() - 1) as f64
            + errors[1].powi(2) / (second.len() - 1) as f64;
        let error = errors[0] + errors[1];
        let reach =
            if spread > 0.0 { t_reach(error * error / spread)? * error.sqrt() } else { 0.0 };
        let (u, p) = mann_whitney(first, second);
        Some(Self { difference: Estimate::around(second.mean() - first.mean(), Some(reach)), u, p })
    }
}

fn mann_whitney(first: &[f64], second: &[f64]) -> (f64, f64) {
    let others = sorted(second);
    let wins = |value: &f64| {
        (others.partition_point(|other| other < value)
            + others.partition_point(|other| other <= value)) as f64
            / 2.0
    };
    let u: f64 = first.iter().map(wins).sum();
    let (pairs, all) =
        (first.len() as f64 * second.len() as f64, (first.len() + second.len()) as f64);
    let smaller_u = u.min(pairs - u);
    let ties: f64 = sorted(&[first, second].concat())
        .chunk_by(f64::eq)
        .map(|tied| (tied.len() as f64).powi(3) - tied.len() as f64)
        .sum();
    let (fewer, more) = (first.len().min(second.len()), first.len().max(second.len()));
    let tail = if ties == 0.0 && fewer <= MOST_FOR_EXACT_TEST {
        exact_tail(fewer, more, smaller_u as usize)
    } else {
        let variance = pairs / 12.0 * (all + 1.0 - ties / (all * (all - 1.0)));
        Normal::standard().cdf((smaller_u + 0.5 - pairs / 2.0) / variance.max(0.0).sqrt())
    };
    (u, (2.0 * tail).min(1.0))
}

/// The chance of at most `u`. The orderings with each U are the coefficients of a Gaussian
/// binomial, which is built up one factor at a time.
fn exact_tail(fewer: usize, more: usize, u: usize) -> f64 {
    let mut chances = vec![0.0; u + 1];
    chances[0] = 1.0;
    for factor in 1..=fewer {
        (more + factor..=u).rev().for_each(|at| chances[at] -= chances[at - more - factor]);
        (factor..=u).for_each(|at| chances[at] += chances[at - factor]);
        chances.iter_mut().for_each(|chance| *chance *= factor as f64 / (more + factor) as f64);
    }
    chances.iter().sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Cases with SciPy's and NumPy's answers. `tests/interop` checks them against SciPy itself.
    const CASES: &str = include_str!("../tests/samples/statistics.toml");

    #[track_caller]
    fn assert_close(found: &[Option<f64>], expected: &toml::Value) {
        for (found, expected) in found.iter().zip(expected.clone().try_into::<Vec<f64>>().unwrap())
        {
            assert!(
                found.map_or(expected.is_nan(), |found| (found - expected).abs()
                    <= 1e-7 * expected.abs()),
                "{found:?} is not {expected}"
            );
        }
    }

    #[test]
    fn every_figure_agrees_with_scipy() {
        let parts = |estimate: Estimate| [Some(estimate.value), estimate.low, estimate.high];
        for case in CASES.parse::<toml::Table>().unwrap()["cases"].as_array().unwrap() {
            let [first, second] =
                ["first", "second"].map(|key| case[key].clone().try_into::<Vec<f64>>().unwrap());
            let (statistics, comparison) =
                (Statistics::of(&first).unwrap(), Comparison::of(&first, &second).unwrap());
            assert_close(&parts(statistics.mean), &case["mean"]);
            assert_close(&parts(statistics.sd.unwrap()), &case["sd"]);
            assert_close(&parts(statistics.median), &case["median"]);
            assert_close(&parts(statistics.percentile_95), &case["percentile_95"]);
            assert_close(&parts(comparison.difference), &case["difference"]);
            assert_close(&[Some(comparison.u), Some(comparison.p)], &case["mann_whitney"]);
        }
    }

    #[test]
    fn few_or_equal_values_give_no_nan() {
        assert_eq!(Statistics::of(&[]), None);
        assert_eq!(
            Statistics::of(&[3.0]).unwrap().mean,
            Estimate { value: 3.0, low: None, high: None }
        );
        let same = Comparison::of(&[3.0; 4], &[3.0; 5]).unwrap();
        assert_eq!((same.difference, same.p), (Estimate::around(0.0, Some(0.0)), 1.0));
    }

    #[test]
    fn convergence_needs_enough_runs_and_a_narrow_interval() {
        let converged = |runs: u32, spread: f64| {
            let statistics = Statistics::of(
                &(0..runs).map(|run| 100.0 + spread * f64::from(run % 5)).collect::<Vec<_>>(),
            )
            .unwrap();
            (statistics.mean_converged, statistics.percentile_converged)
        };
        assert_eq!(
            [converged(9, 0.1), converged(10, 0.1), converged(10, 9.0)],
            [(false, false), (true, false), (false, false)]
        );
        assert_eq!([converged(71, 0.1), converged(72, 0.1)], [(true, false), (true, true)]);
    }
}
