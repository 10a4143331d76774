//! Laboratory crowds whose trajectories are known, and Muster's runs of the same set-ups.
//!
//! The figures are from the Pedestrian Dynamics Data Archive of Forschungszentrum Jülich
//! (doi:10.34735/ped.da, CC BY 4.0), by way of public copies. Each is from one real run.

use glam::Vec2;
use serde::Serialize;

use super::observation::Quantity::{self, Density, Flow, Offset, Spacing, Speed, Spread};
use super::observation::{Method, Observation};
use super::{Bench, Verdict};
use crate::error::Result;
use crate::geometry::Geometry;

/// One set-up, and what real people did in it.
#[derive(Debug)]
pub struct Experiment {
    pub name: &'static str,
    /// The example that rebuilds the set-up.
    pub example: &'static str,
    /// Whether the constants are fitted to it. The others are held out.
    pub is_fitted: bool,
    method: Method,
    measured: &'static [(Quantity, f64)],
}

const USUAL: Method = Method { half_span: 0.5, settling: None };
const AT_WIDE_DOORS: Method = Method { half_span: 0.3, settling: None };
const IN_FILE: Method = Method { half_span: 0.5, settling: Some(8.0) };

pub const EXPERIMENTS: [Experiment; 15] = [
    Experiment {
        name: "A door of 2.4 m",
        example: "test-crowd-wide-240",
        is_fitted: true,
        method: AT_WIDE_DOORS,
        measured: &[(Flow, 6.07), (Density, 5.569), (Speed, 0.32)],
    },
    Experiment {
        name: "A door of 3 m",
        example: "test-crowd-wide-300",
        is_fitted: false,
        method: AT_WIDE_DOORS,
        measured: &[(Flow, 7.134), (Density, 5.047), (Speed, 0.364), (Spacing, 0.34)],
    },
    Experiment {
        name: "A door of 3.6 m",
        example: "test-crowd-wide-360",
        is_fitted: false,
        method: AT_WIDE_DOORS,
        measured: &[(Flow, 8.96), (Density, 4.827), (Speed, 0.445)],
    },
    Experiment {
        name: "A door of 4.4 m",
        example: "test-crowd-wide-440",
        is_fitted: false,
        method: AT_WIDE_DOORS,
        measured: &[(Flow, 10.874), (Density, 4.025), (Speed, 0.553)],
    },
    Experiment {
        name: "A door of 5 m",
        example: "test-crowd-wide-500",
        is_fitted: true,
        method: AT_WIDE_DOORS,
        measured: &[(Flow, 13.87), (Density, 4.087), (Speed, 0.617), (Spacing, 0.374)],
    },
    Experiment {
        name: "A calm queue at a gate of 0.5 m",
        example: "test-crowd-gate",
        is_fitted: true,
        method: USUAL,
        measured: &[(Flow, 1.161), (Density, 5.523), (Spacing, 0.319)],
    },
    Experiment {
        name: "A full corridor of 3 m",
        example: "test-crowd-corridor",
        is_fitted: true,
        method: USUAL,
        measured: &[(Flow, 5.155), (Density, 1.798), (Speed, 0.955), (Spacing, 0.54)],
    },
    Experiment {
        name: "A corridor of 3 m that ends in 2 m",
        example: "test-crowd-corridor-narrowed",
        is_fitted: true,
        method: USUAL,
        measured: &[(Flow, 3.965), (Density, 2.224), (Speed, 0.604), (Spacing, 0.49)],
    },
    Experiment {
        name: "Light traffic in a corridor of 5 m",
        example: "test-crowd-corridor-light",
        is_fitted: false,
        method: USUAL,
        measured: &[(Flow, 2.119), (Density, 0.298), (Speed, 1.427), (Spacing, 1.017)],
    },
    Experiment {
        name: "A full bend of 3 m",
        example: "test-crowd-bend",
        is_fitted: true,
        method: USUAL,
        measured: &[
            (Flow, 4.134),
            (Density, 1.171),
            (Speed, 0.849),
            (Spacing, 0.563),
            (Offset, 1.509),
            (Spread, 0.785),
        ],
    },
    Experiment {
        name: "Light traffic in a bend of 3 m",
        example: "test-crowd-bend-light",
        is_fitted: false,
        method: USUAL,
        measured: &[
            (Flow, 3.061),
            (Density, 0.574),
            (Speed, 1.111),
            (Spacing, 0.631),
            (Offset, 1.452),
            (Spread, 0.738),
        ],
    },
    Experiment {
        name: "Two ways in a corridor of 3 m",
        example: "test-crowd-two-way-300",
        is_fitted: true,
        method: USUAL,
        measured: &[(Flow, 4.106), (Density, 1.706), (Speed, 0.813), (Spacing, 0.563)],
    },
    Experiment {
        name: "Two ways in a corridor of 4 m",
        example: "test-crowd-two-way-400",
        is_fitted: false,
        method: USUAL,
        measured: &[(Flow, 4.071), (Density, 1.004), (Speed, 1.019), (Spacing, 0.628)],
    },
    Experiment {
        name: "Single file, 1.87 m apart",
        example: "test-crowd-file-08",
        is_fitted: false,
        method: IN_FILE,
        measured: &[(Speed, 1.036)],
    },
    Experiment {
        name: "Single file, 0.75 m apart",
        example: "test-crowd-file-20",
        is_fitted: true,
        method: IN_FILE,
        measured: &[(Speed, 0.383)],
    },
];

/// One figure of an experiment, beside Muster's.
#[derive(Debug, Clone, Serialize)]
pub struct Figure {
    /// The experiment's name.
    pub experiment: &'static str,
    /// What was measured, with its unit.
    pub quantity: &'static str,
    /// The real crowd's value.
    pub measured: f64,
    /// The mean of Muster's runs.
    pub simulated: f64,
    /// Whether the figure is a flow, of which too much is worse than too little.
    #[serde(skip)]
    pub is_flow: bool,
}

impl Figure {
    /// How far Muster is off, as a share of the measured value.
    pub fn error(&self) -> f64 {
        self.simulated / self.measured - 1.0
    }
}

/// The paths of one of Muster's runs of an experiment.
#[derive(Debug, Clone)]
pub struct Paths {
    pub experiment: &'static Experiment,
    pub geometry: Geometry,
    /// Each person's positions on the sheet, m.
    pub tracks: Vec<Vec<Vec2>>,
}

impl Experiment {
    /// The figures, and the paths of the first run.
    pub fn run(&'static self, bench: &Bench) -> Result<(Vec<Figure>, Paths)> {
        let mut geometry = None;
        let mut runs = bench.each(self.example, &[], |run| {
            geometry.get_or_insert_with(|| run.simulation().site().geometry().clone());
            Observation::of(run, self.method)
        })?;
        let figure = |&(quantity, measured): &(Quantity, f64)| Figure {
            experiment: self.name,
            quantity: quantity.label(),
            measured,
            simulated: runs.iter().map(|run| run.value(quantity)).sum::<f64>() / runs.len() as f64,
            is_flow: quantity == Flow,
        };
        let figures = self.measured.iter().map(figure).collect();
        let tracks = runs.swap_remove(0).tracks.into_iter().map(|track| track.positions).collect();
        Ok((
            figures,
            Paths { experiment: self, geometry: geometry.expect("there is a seed"), tracks },
        ))
    }
}

pub fn fitted(bench: &Bench, _: &str) -> Result<Verdict> {
    judge(bench, true)
}

pub fn held_out(bench: &Bench, _: &str) -> Result<Verdict> {
    judge(bench, false)
}

fn judge(bench: &Bench, is_fitted: bool) -> Result<Verdict> {
    let (mut figures, mut paths) = (Vec::new(), Vec::new());
    for experiment in EXPERIMENTS.iter().filter(|experiment| experiment.is_fitted == is_fitted) {
        let (own_figures, own_paths) = experiment.run(bench)?;
        figures.extend(own_figures);
        paths.push(own_paths);
    }
    let mean =
        figures.iter().map(|figure| figure.error().abs()).sum::<f64>() / figures.len() as f64;
    let flows = || figures.iter().filter(|figure| figure.is_flow).map(Figure::error);
    let (least, most) = (flows().fold(f64::MAX, f64::min), flows().fold(f64::MIN, f64::max));
    let [mean, least, most] = [mean, least, most].map(|share| 100.0 * share);
    Ok(Verdict {
        passes: mean <= 12.0 && least >= -30.0 && most <= 10.0,
        result: format!(
            "{} figures are off by {mean:.1}% on average, and flows by {least:+.0}% to {most:+.0}%",
            figures.len()
        ),
        figures,
        paths,
        ..Verdict::default()
    })
}
