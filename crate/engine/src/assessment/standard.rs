//! The performance standard of IMO's MSC.1/Circ.1533, and its test of convergence (annex 3, appendix 3).

use crate::study::statistics::sorted;

/// The limits for ro-ro ships or up to three main vertical zones, and for larger ships, min.
pub const LIMITS: [f64; 2] = [60.0, 80.0];
/// Convergence is tested after each batch of so many runs, and is not needed after so many.
pub const BATCH: usize = 50;
pub const ENOUGH_RUNS: usize = 500;

/// 1.25 T + ⅔ (E + L) must not exceed the limit.
#[derive(Debug, Clone, Copy)]
pub struct Standard {
    /// The limit, n, and the time for embarkation and launching, E + L, min.
    pub limit: f64,
    pub embarkation: f64,
}

impl Standard {
    /// 1.25 T + ⅔ (E + L), min, for a travel time in seconds.
    pub fn total(self, travel: f64) -> f64 {
        1.25 * travel / 60.0 + 2.0 / 3.0 * self.embarkation
    }

    /// The longest travel time that meets the limit, s.
    pub fn longest_travel(self) -> f64 {
        (self.limit - 2.0 / 3.0 * self.embarkation) * 60.0 / 1.25
    }
}

/// The least of some times that is higher than 95% of them all, or else the highest.
pub fn centile(times: &[f64]) -> f64 {
    let sorted = sorted(times);
    let highest_below = sorted[(95 * sorted.len()).div_ceil(100) - 1];
    sorted.iter().copied().find(|&time| time > highest_below).unwrap_or(highest_below)
}

/// The mean and the range, over the last whole batch, of the centile of the runs so far; `None` before the first.
pub fn settled_centile(times: &[f64]) -> Option<[f64; 2]> {
    let tested = times.len() / BATCH * BATCH;
    let centiles = sorted(
        &(tested.checked_sub(BATCH)?..tested)
            .map(|last| centile(&times[..=last]))
            .collect::<Vec<_>>(),
    );
    Some([centiles.iter().sum::<f64>() / BATCH as f64, centiles[BATCH - 1] - centiles[0]])
}

/// Whether so many runs decide against the longest time allowed, s: the centile must vary by no more than
/// its mean is from that.
pub fn has_converged(times: &[f64], longest: f64) -> bool {
    times.len() >= ENOUGH_RUNS
        || settled_centile(times).is_some_and(|[mean, range]| (longest - mean).abs() >= range)
}

#[cfg(test)]
mod tests {
    use super::*;

    const STANDARDS: [Standard; 2] = [
        Standard { limit: LIMITS[0], embarkation: 30.0 },
        Standard { limit: LIMITS[1], embarkation: 30.0 },
    ];

    #[test]
    fn the_hour_is_used_up_by_32_minutes_of_travel() {
        assert!((STANDARDS[0].total(32.0 * 60.0) - 60.0).abs() < 1e-9);
    }

    #[test]
    fn the_limits_leave_32_and_48_minutes_of_travel() {
        assert_eq!(STANDARDS.map(Standard::longest_travel), [1920.0, 2880.0]);
    }

    #[test]
    fn the_centile_is_higher_than_95_percent_of_the_runs() {
        let of_ranks = |runs: u32| centile(&(1..=runs).rev().map(f64::from).collect::<Vec<_>>());
        assert_eq!([1, 10, 50, 100, 500].map(of_ranks), [1.0, 10.0, 49.0, 96.0, 476.0]);
        assert_eq!(centile(&[[5.0; 49].as_slice(), &[6.0]].concat()), 6.0);
    }

    #[test]
    fn fifty_runs_are_enough_unless_their_centile_wavers_near_the_limit() {
        let enough = |runs: u32, least: f64| {
            let times: Vec<f64> = (0..runs).map(|run| least + f64::from(run * run % 97)).collect();
            STANDARDS.map(|standard| has_converged(&times, standard.longest_travel()))
        };
        assert_eq!([enough(49, 600.0), enough(50, 600.0)], [[false; 2], [true; 2]]);
        assert_eq!([enough(50, 1830.0), enough(99, 1830.0)], [[false, true]; 2]);
        assert_eq!(enough(500, 1825.0), [true; 2]);
    }

    #[test]
    fn the_settled_centile_is_the_mean_of_the_last_fifty() {
        let times: Vec<f64> = [[100.0; 49].as_slice(), &[150.0]].concat();
        assert_eq!([&times[..49], &times].map(settled_centile), [None, Some([101.0, 50.0])]);
    }
}
