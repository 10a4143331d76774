//! Draws the paths of a real crowd beside Muster's, on the same plan.

use std::fmt::Write;

use glam::{Vec2, vec2};
use maud::{Markup, html};

use super::experiments::Paths;
use crate::geometry::{Geometry, Role};

/// Each line has an example's name, and then one real path on its plan, as x and y in cm.
const REAL_PATHS: &str = include_str!("real_paths.txt");
/// Every so-manieth position of Muster's tracks is drawn.
const THINNING: usize = 4;
/// The picture shows this much beyond the real paths, m.
const MARGIN: f32 = 0.5;

/// `None` for an experiment whose real paths are not at hand.
pub fn beside_real(ours: &Paths) -> Option<Markup> {
    let real = real_paths(ours);
    let points = || real.iter().flatten().copied();
    let (min, max) = (points().reduce(Vec2::min)? - MARGIN, points().reduce(Vec2::max)? + MARGIN);
    let is_shown = |point: &Vec2| point.clamp(min - 1.0, max + 1.0) == *point;
    let tracks = ours.tracks.iter().step_by(ours.tracks.len().div_ceil(real.len()).max(1));
    let simulated: Vec<Vec<Vec2>> = tracks
        .map(|track| track.iter().copied().step_by(THINNING).filter(is_shown).collect())
        .collect();
    let (walls, size) = (walls(&ours.geometry, min, max), max - min);
    let view = format!("{:.2} {:.2} {:.2} {:.2}", min.x, min.y, size.x, size.y);
    let name = ours.experiment.name;
    Some(html! { figure.paths {
        figcaption { (name) @if !ours.experiment.is_fitted { " " small { "held out" } } }
        div { @for (who, paths, series) in [("Real", &real, "series-1"), ("Muster", &simulated, "series-0")] {
            div class=(series) {
                svg viewBox=(view) role="img" aria-label={ (who) " paths: " (name) } {
                    path.walls d=(walls) {}
                    path.tracks d=(outline(paths)) {}
                }
                small { (who) }
            }
        } }
    } })
}

fn real_paths(ours: &Paths) -> Vec<Vec<Vec2>> {
    let path = |line: &str| {
        let numbers = line.strip_prefix(ours.experiment.example)?.strip_prefix(' ')?.split(' ');
        let metres: Vec<f64> =
            numbers.filter_map(|word| Some(word.parse::<f64>().ok()? / 100.0)).collect();
        Some(metres.as_chunks().0.iter().map(|&point| ours.geometry.locate(0, point)).collect())
    };
    REAL_PATHS.lines().filter_map(path).collect()
}

/// The data of an SVG path.
fn outline(paths: &[Vec<Vec2>]) -> String {
    let mut data = String::new();
    for path in paths {
        for (point, command) in path.iter().zip(std::iter::once('M').chain(std::iter::repeat(' ')))
        {
            let _ = write!(data, "{command}{:.2} {:.2}", point.x, point.y);
        }
    }
    data
}

/// The walls between two corners, as an SVG path of rectangles. Equal rows are joined.
fn walls(geometry: &Geometry, min: Vec2, max: Vec2) -> String {
    let side = geometry.grid.cell_size;
    let (first, last) = ((min / side).floor().as_ivec2(), (max / side).ceil().as_ivec2());
    let row = |y: i32| -> Vec<bool> {
        let is_wall =
            |x: i32| geometry.role_at((vec2(x as f32, y as f32) + 0.5) * side) == Role::WALL;
        (first.x..last.x).map(is_wall).collect()
    };
    let rows: Vec<_> = (first.y..last.y).map(row).collect();
    let (mut data, mut top) = (String::new(), first.y as f32 * side);
    for band in rows.chunk_by(PartialEq::eq) {
        let (height, mut left) = (band.len() as f32 * side, first.x as f32 * side);
        for run in band[0].chunk_by(PartialEq::eq) {
            let width = run.len() as f32 * side;
            if run[0] {
                let _ = write!(data, "M{left:.2} {top:.2}h{width:.2}v{height:.2}h-{width:.2}z");
            }
            left += width;
        }
        top += height;
    }
    data
}
