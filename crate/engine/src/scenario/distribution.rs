//! A value that may differ from person to person.

use std::fmt;

use rand::{Rng, RngExt};
use rand_distr::StandardNormal;
use serde::{Deserialize, Serialize};

/// Normal distributions are cut this many standard deviations from the mean.
const NORMAL_CUT: f64 = 3.0;

/// One number for everyone, a uniform range, or a normal or lognormal distribution.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(untagged, expecting = "expected a number, [min, max] or { mean = …, sd = … }")]
pub enum Distribution {
    /// The same for everyone.
    Fixed(f64),
    /// Uniform between a minimum and a maximum.
    Uniform([f64; 2]),
    /// Normal, cut at three standard deviations.
    Normal(Normal),
    /// Lognormal, with a shift and a cut.
    LogNormal(LogNormal),
    /// A published lognormal.
    Named(Named),
}

/// ln(value − `shift`) is normal.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct LogNormal {
    /// The mean of the logarithm.
    pub log_mean: f64,
    /// The standard deviation of the logarithm.
    pub log_sd: f64,
    /// The least value.
    #[serde(default)]
    pub shift: f64,
    /// The value at which the distribution is cut. Absent means at three standard deviations.
    pub max: Option<f64>,
}

/// The response times of IMO's MSC.1/Circ.1238.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Named {
    /// The response time by day, up to 300 s.
    ImoDay,
    /// The response time at night, from 400 to 700 s.
    ImoNight,
}

impl Named {
    pub(super) fn meaning(self) -> LogNormal {
        match self {
            Self::ImoDay => {
                LogNormal { log_mean: 3.44, log_sd: 0.94, shift: 0.0, max: Some(300.0) }
            }
            Self::ImoNight => {
                LogNormal { log_mean: 3.95, log_sd: 0.84, shift: 400.0, max: Some(700.0) }
            }
        }
    }
}

impl LogNormal {
    /// The value so many standard deviations from the median.
    pub(super) fn at(self, deviations: f64) -> f64 {
        self.shift + libm::exp(self.log_mean + deviations * self.log_sd)
    }
}

/// A normal distribution.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Normal {
    /// The mean.
    pub mean: f64,
    /// The standard deviation.
    pub sd: f64,
}

/// A distribution together with the least and greatest value it can give.
#[derive(Debug, Clone, Copy)]
pub struct Bounded {
    distribution: Distribution,
    pub min: f32,
    pub max: f32,
}

impl Distribution {
    /// The mean, or for a lognormal the median.
    pub(crate) fn mean(self) -> f64 {
        match self {
            Self::LogNormal(spread) => spread.at(0.0),
            Self::Named(name) => name.meaning().at(0.0),
            Self::Fixed(mean) | Self::Normal(Normal { mean, .. }) => mean,
            Self::Uniform([min, max]) => (min + max) / 2.0,
        }
    }

    /// Keeps a normal distribution's tails inside the parameter's allowed range.
    pub(crate) fn bounded(self, allowed_min: f64, allowed_max: f64) -> Bounded {
        let [min, max] = match self {
            Self::Named(name) => {
                return Self::LogNormal(name.meaning()).bounded(allowed_min, allowed_max);
            }
            Self::LogNormal(spread) => [
                spread.shift.max(allowed_min),
                spread.max.unwrap_or(spread.at(NORMAL_CUT)).min(allowed_max),
            ],
            Self::Fixed(value) => [value; 2],
            Self::Uniform(bounds) => bounds,
            Self::Normal(Normal { mean, sd }) => [
                (mean - NORMAL_CUT * sd).max(allowed_min),
                (mean + NORMAL_CUT * sd).min(allowed_max),
            ],
        };
        Bounded { distribution: self, min: min as f32, max: max as f32 }
    }
}

impl Bounded {
    /// The even spread that covers both.
    pub fn hull(self, other: Self) -> Self {
        let (min, max) = (self.min.min(other.min), self.max.max(other.max));
        Self { distribution: Distribution::Uniform([min.into(), max.into()]), min, max }
    }

    pub fn sample(&self, random: &mut impl Rng) -> f32 {
        loop {
            let value = match self.distribution {
                Distribution::Normal(Normal { mean, sd }) => {
                    mean + sd * random.sample::<f64, _>(StandardNormal)
                }
                Distribution::LogNormal(spread) => spread.at(random.sample(StandardNormal)),
                _ => {
                    return (self.min + (self.max - self.min) * random.random::<f32>())
                        .min(self.max);
                }
            } as f32;
            if (self.min..=self.max).contains(&value) {
                return value;
            }
        }
    }
}

/// Writes the value as it stands in a scenario file.
impl fmt::Display for Distribution {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Named(name) => name.serialize(out),
            Self::LogNormal(LogNormal { log_mean, log_sd, shift, max }) => {
                let max = max.map_or(String::new(), |max| format!(", max = {max}"));
                write!(out, "{{ log_mean = {log_mean}, log_sd = {log_sd}, shift = {shift}{max} }}")
            }
            Self::Fixed(value) => write!(out, "{value}"),
            Self::Uniform([min, max]) => write!(out, "[{min}, {max}]"),
            Self::Normal(Normal { mean, sd }) => write!(out, "{{ mean = {mean}, sd = {sd} }}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    fn samples(distribution: Distribution) -> Vec<f32> {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let bounded = distribution.bounded(0.5, 10.0);
        (0..20_000).map(|_| bounded.sample(&mut random)).collect()
    }

    #[test]
    fn a_normal_value_has_its_mean_and_sd() {
        let values = samples(Distribution::Normal(Normal { mean: 2.0, sd: 0.25 }));
        let mean = values.iter().sum::<f32>() / 20_000.0;
        let variance = values.iter().map(|v| (v - mean).powi(2)).sum::<f32>() / 20_000.0;
        assert!((mean - 2.0).abs() < 0.01 && (variance.sqrt() - 0.25).abs() < 0.01);
    }

    #[test]
    fn a_normal_value_is_cut_at_three_sd_and_at_the_allowed_range() {
        let values = samples(Distribution::Normal(Normal { mean: 1.0, sd: 1.0 }));
        assert!(values.iter().all(|value| (0.5..=4.0).contains(value)));
    }

    #[test]
    fn a_uniform_value_fills_its_range_evenly() {
        let values = samples(Distribution::Uniform([1.0, 2.0]));
        let lowest_quarter = values.iter().filter(|&&value| value < 1.25).count();
        assert!(values.iter().all(|value| (1.0..=2.0).contains(value)));
        assert!((4800..5200).contains(&lowest_quarter));
    }
}
