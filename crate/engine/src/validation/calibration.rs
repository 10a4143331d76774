//! Fits the calibrated model's constants to measured crowds.
//!
//! A run's figures are noisy in the constants, so no single pair of runs gives a slope. Each round
//! instead tries many sets of constants near the present one, regresses the figures on them, and
//! steps to where the regression fits best (an iterative ensemble method; Chen and Oliver 2012).

use std::array::from_fn;

use rand_distr::{Distribution, StandardNormal};

use super::Bench;
use super::crowds::{BOTTLENECKS, ONE_WAY, TWO_WAY, door_flow, flow, in_corridor};
use super::experiments::{EXPERIMENTS, Figure};
use super::least_squares::LeastSquares;
use crate::error::Result;
use crate::random::{self, Purpose};

/// A key of `movement.anticipation`, the round number that its search starts from, and the spread
/// of the trials in its logarithm.
const CONSTANTS: [(&str, f64, f64); 14] = [
    ("time_gap", 0.25, 0.2),
    ("file_time_gap", 1.0, 0.08),
    ("queueing_gap", 0.08, 0.2),
    ("keeping_up", 0.3, 0.15),
    ("half_speed_density", 1.6, 0.07),
    ("least_pace", 0.15, 0.12),
    ("wall_crowding", 1.2, 0.12),
    ("oncoming", 0.8, 0.2),
    ("release", 3.0, 0.2),
    ("urging", 0.3, 0.3),
    ("avoidance", 0.6, 0.2),
    ("spreading", 1.5, 0.25),
    ("lane_keeping", 0.1, 0.3),
    ("bend_slowing", 5.0, 0.25),
];
/// How many rounds a calibration has.
pub const ROUNDS: u32 = 8;
/// The weight that a trial keeps from one round to the next.
const FORGETTING: f64 = 0.65;
/// What a step of one spread costs within a round, and what a distance of one from the start does.
const STEP_COST: f64 = 0.6;
const DRIFT_COST: f64 = 0.02;
/// The error that counts as one unit of misfit, for a flow and for any other figure.
const FLOW_TOLERANCE: f64 = 0.1;
const TOLERANCE: f64 = 0.15;
/// Too much flow gives too short a time, so it counts this many times as much as too little.
const CAUTION: f64 = 3.0;
/// No flow is to be 30% too low. A shortfall beyond this logarithm has a tolerance of its own.
const LOWEST_FLOW: f64 = -0.29;
const SHORTFALL_TOLERANCE: f64 = 0.01;

/// The constants, each as its distance from the start in spreads.
type Point = [f64; CONSTANTS.len()];

/// One set of constants to try, on one seed.
#[derive(Debug, Clone)]
pub struct Trial {
    point: Point,
    seed: u32,
}

impl Trial {
    /// The figures that are fitted, under these constants.
    pub fn run(&self, bench: &Bench) -> Result<Vec<Figure>> {
        let mut bench = bench.clone();
        (bench.seeds, bench.settings) =
            (self.seed..=self.seed, [settings(&self.point), bench.settings].concat());
        figures(&bench, true)
    }
}

/// The search so far. It depends on nothing but the results that it is given.
#[derive(Debug, Default)]
pub struct Calibration {
    point: Point,
    round: u32,
    /// Each trial's constants, the logarithms of its figures over the measured ones, and its weight.
    history: Vec<(Point, Vec<f64>, f64)>,
}

impl Calibration {
    /// The best constants so far, each as `key=value`.
    pub fn settings(&self) -> Vec<String> {
        settings(&self.point)
    }

    /// The trials of the next round, in pairs on opposite sides of the present constants.
    pub fn trials(&self, pairs: u32) -> Vec<Trial> {
        let mut random = random::stream(0, Purpose::Calibration, self.round.into());
        let pair = |number: u32| {
            let offset: Point = from_fn(|_| StandardNormal.sample(&mut random));
            // Seeds from 1000 on are not those that the checks use.
            let seed = 1000 + self.round * pairs + number;
            [1.0, -1.0]
                .map(|side| Trial { point: from_fn(|at| self.point[at] + side * offset[at]), seed })
        };
        (0..pairs).flat_map(pair).collect()
    }

    /// Takes the figures of each of a round's trials, and moves on. Returns their mean misfit.
    pub fn learn(&mut self, results: Vec<(Trial, Vec<Figure>)>) -> f64 {
        self.history.iter_mut().for_each(|(.., weight)| *weight *= FORGETTING);
        let log_error = |figure: &Figure| libm::log((1.0 + figure.error()).max(0.2));
        for (trial, figures) in &results {
            self.history.push((trial.point, figures.iter().map(log_error).collect(), 1.0));
        }
        let trend = |(at, figure): (usize, &Figure)| {
            let errors = results.iter().map(|(_, figures)| log_error(&figures[at]));
            let error = errors.sum::<f64>() / results.len() as f64;
            Trend { error, slopes: self.slopes(at), is_flow: figure.is_flow }
        };
        let trends: Vec<Trend> = results[0].1.iter().enumerate().map(trend).collect();
        let step = best_step(&trends, self.point);
        (self.point, self.round) = (from_fn(|at| self.point[at] + step[at]), self.round + 1);
        let misfit = |trend: &Trend| (trend.error / tolerance(trend.error, trend.is_flow)).abs();
        trends.iter().map(misfit).sum::<f64>() / trends.len() as f64
    }

    /// The slope of one figure's logarithm in each constant, by ridge regression.
    fn slopes(&self, figure: usize) -> Point {
        /// The term of the intercept is so large that the ridge does not hold it back.
        const INTERCEPT: f64 = 100.0;
        let mut regression = LeastSquares::near([0.0; CONSTANTS.len() + 1], 1.0);
        for (point, logs, weight) in &self.history {
            let terms =
                from_fn(|at| point.get(at).map_or(INTERCEPT, |value| value - self.point[at]));
            regression.add(&terms, logs[figure], *weight);
        }
        let solved = regression.solve();
        from_fn(|at| solved[at])
    }
}

/// The logarithm of one figure over its measured value, as a plane through the present constants.
struct Trend {
    error: f64,
    slopes: Point,
    is_flow: bool,
}

/// The step of least misfit, by reweighted least squares. A figure that the model cannot meet
/// counts by its size and not its square, so that it does not spoil the others.
fn best_step(trends: &[Trend], point: Point) -> Point {
    let (mut step, cost) = (Point::default(), STEP_COST + DRIFT_COST);
    for _ in 0..50 {
        let mut fit = LeastSquares::near(point.map(|distance| -distance * DRIFT_COST / cost), cost);
        for Trend { error, slopes, is_flow } in trends {
            let after =
                error + slopes.iter().zip(step).map(|(slope, step)| slope * step).sum::<f64>();
            let tolerance = tolerance(after, *is_flow);
            fit.add(slopes, -error, 1.0 / (tolerance * libm::hypot(tolerance, after)));
            if *is_flow && after < LOWEST_FLOW {
                fit.add(
                    slopes,
                    LOWEST_FLOW - error,
                    1.0 / (SHORTFALL_TOLERANCE * SHORTFALL_TOLERANCE),
                );
            }
        }
        let solved = fit.solve();
        step = from_fn(|at| f64::midpoint(step[at], solved[at]));
    }
    step
}

fn tolerance(error: f64, is_flow: bool) -> f64 {
    match (is_flow, error > 0.0) {
        (true, true) => FLOW_TOLERANCE / CAUTION,
        (true, false) => FLOW_TOLERANCE,
        (false, _) => TOLERANCE,
    }
}

/// Each constant is rounded to three digits, and kept within its allowed range.
fn settings(point: &Point) -> Vec<String> {
    let declared = crate::scenario::Scenario::declarations();
    let setting = |(&(name, start, spread), distance): (&(&str, f64, f64), &f64)| {
        let key = format!("movement.anticipation.{name}");
        let range =
            declared.iter().find(|parameter| parameter.key == key).expect("the key is declared");
        let value = (start * libm::exp(spread * distance)).clamp(range.min, range.max);
        format!("{key}={}", format!("{value:.2e}").parse().unwrap_or(value))
    };
    CONSTANTS.iter().zip(point).map(setting).collect()
}

/// The measured figures that are fitted, or those that are held out, beside Muster's.
pub fn figures(bench: &Bench, is_fitted: bool) -> Result<Vec<Figure>> {
    let mut figures = Vec::new();
    for experiment in EXPERIMENTS.iter().filter(|experiment| experiment.is_fitted == is_fitted) {
        figures.extend(experiment.run(bench)?.0);
    }
    let doors = [
        ("A door of 0.8 m", true),
        ("A door of 1 m", true),
        ("A door of 1.2 m", false),
        ("A door of 2 m", true),
    ];
    for ((experiment, is_in_fit), [width, measured]) in doors.into_iter().zip(BOTTLENECKS) {
        if is_in_fit == is_fitted {
            let simulated = door_flow(bench, width)?;
            figures.push(Figure {
                experiment,
                quantity: "Flow, 1/s",
                measured,
                simulated,
                is_flow: true,
            });
        }
    }
    if is_fitted {
        // The measured flow is a mean over thin walls and long passages alike.
        let (experiment, measured) = ("A door of 1 m in a thin wall", BOTTLENECKS[1][1]);
        let [simulated] = bench.mean("test-exit-beyond", &[], flow)?;
        figures.push(Figure {
            experiment,
            quantity: "Flow, 1/s",
            measured,
            simulated,
            is_flow: true,
        });
    }
    let corridors = [
        ("One way at 0.67/m²", "test-one-way", ONE_WAY[1], false),
        ("One way at 1.14/m²", "test-one-way", ONE_WAY[2], true),
        ("One way at 1.56/m²", "test-one-way", ONE_WAY[3], true),
        ("One way at 2.06/m²", "test-one-way", ONE_WAY[4], false),
        ("One way at 2.46/m²", "test-one-way", ONE_WAY[5], true),
        ("One way at 3.06/m²", "test-one-way", ONE_WAY[6], false),
        ("Two ways at 0.45/m²", "test-two-way", TWO_WAY[0], true),
        ("Two ways at 0.99/m²", "test-two-way", TWO_WAY[1], true),
        ("Two ways at 1.61/m²", "test-two-way", TWO_WAY[2], true),
        ("Two ways at 2.25/m²", "test-two-way", TWO_WAY[3], false),
    ];
    for (experiment, example, [density, measured], is_in_fit) in corridors {
        if is_in_fit == is_fitted {
            let simulated = in_corridor(bench, example, density)?[1];
            figures.push(Figure {
                experiment,
                quantity: "Speed, m/s",
                measured,
                simulated,
                is_flow: false,
            });
        }
    }
    Ok(figures)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each figure is a power of two constants, with noise, and is met at a known point.
    #[test]
    fn the_search_finds_the_constants_that_made_the_data() {
        let truth: Point = from_fn(|at| [2.0, -1.5, 0.5][at % 3]);
        let (mut search, mut noise) =
            (Calibration::default(), random::stream(1, Purpose::Calibration, 0));
        for _ in 0..ROUNDS {
            let result = |trial: Trial| {
                let off: Point = from_fn(|at| trial.point[at] - truth[at]);
                let figure = |at: usize| {
                    let noise: f64 = StandardNormal.sample(&mut noise);
                    let log = 0.1 * off[at % off.len()]
                        + 0.03 * off[(at * 5 + 1) % off.len()]
                        + 0.02 * noise;
                    Figure {
                        experiment: "",
                        quantity: "",
                        measured: 1.0,
                        simulated: libm::exp(log),
                        is_flow: false,
                    }
                };
                let figures = (0..3 * off.len()).map(figure).collect();
                (trial, figures)
            };
            let results = search.trials(15).into_iter().map(result).collect();
            search.learn(results);
        }
        assert!(
            search.point.iter().zip(truth).all(|(found, real)| (found - real).abs() < 0.3),
            "{:?}",
            search.point
        );
    }
}
