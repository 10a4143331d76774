//! A study's statistics, against SciPy's for the same samples.

use serde::Deserialize;

use crate::study::statistics::{Comparison, Estimate, Statistics};

#[derive(Deserialize)]
struct Samples {
    cases: Vec<Case>,
}

/// Each estimate is its value and its interval, with NaN for an end that does not exist.
#[derive(Deserialize)]
struct Case {
    first: Vec<f64>,
    second: Vec<f64>,
    mean: [f64; 3],
    sd: [f64; 3],
    median: [f64; 3],
    percentile_95: [f64; 3],
    difference: [f64; 3],
    mann_whitney: [f64; 2],
}

fn assert_close(ours: f64, theirs: f64) {
    let is_close = (ours - theirs).abs() <= 1e-6 * theirs.abs();
    assert!(is_close || (ours.is_nan() && theirs.is_nan()), "{ours} against {theirs}");
}

#[test]
fn every_figure_is_scipys() {
    let Samples { cases } = toml::from_str(include_str!("samples/statistics.toml")).unwrap();
    assert!(cases.len() >= 5);
    for case in cases {
        let found = Statistics::of(&case.first).unwrap();
        let compared = Comparison::of(&case.first, &case.second).unwrap();
        for (Estimate { value, low, high }, theirs) in [
            (found.mean, case.mean),
            (found.sd.unwrap(), case.sd),
            (found.median, case.median),
            (found.percentile_95, case.percentile_95),
            (compared.difference, case.difference),
        ] {
            for (ours, theirs) in [Some(value), low, high].into_iter().zip(theirs) {
                assert_close(ours.unwrap_or(f64::NAN), theirs);
            }
        }
        assert_close(compared.u, case.mann_whitney[0]);
        assert_close(compared.p, case.mann_whitney[1]);
    }
}

#[test]
fn convergence_needs_enough_runs_and_a_narrow_interval() {
    let converged = |runs: u32, spread: f64| {
        let times: Vec<f64> =
            (0..runs).map(|run| 100.0 + spread * f64::from(run) / f64::from(runs)).collect();
        Statistics::of(&times).map(|found| (found.mean_converged, found.percentile_converged))
    };
    assert_eq!(converged(0, 1.0), None);
    assert_eq!(converged(9, 0.1), Some((false, false)));
    assert_eq!(converged(71, 1.0), Some((true, false)));
    assert_eq!(converged(72, 1.0), Some((true, true)));
    assert_eq!(converged(72, 500.0), Some((false, false)));
}

#[test]
fn samples_without_any_spread_give_no_nan() {
    let compared = Comparison::of(&[5.0; 12], &[5.0; 12]).unwrap();
    assert_eq!(
        (compared.difference.value, compared.difference.high, compared.p),
        (0.0, Some(0.0), 1.0)
    );
    assert_eq!(Statistics::of(&[5.0]).unwrap().mean.high, None);
}
