//! Finds the arcs that doors are drawn with, however a file has cut them into pieces.

use std::ops::Range;

use glam::DVec2;

use super::Linework;
use super::curves::angle_between;
use crate::frame::{distance_to, sides};

/// A door is drawn open by from the first to the second of these angles, rad.
const SWEEPS: Range<f64> = 0.42..3.3;
/// A line runs on smoothly where the cosine of its turn is above this, and one side is at most so many times
/// the next.
const SMOOTH: [f64; 2] = [0.8, 5.0];
/// The points of an arc stray from its circle by at most this share of its radius.
const ROUNDNESS: f64 = 0.04;
/// A leaf ends within this share of the radius from the hinge, and from the arc.
const LEAF_PLAY: f64 = 0.22;

/// An arc that may be the swing of a door.
#[derive(Debug, Clone)]
pub struct Swing {
    pub layer: usize,
    pub hinge: DVec2,
    pub radius: f64,
    /// The arc's two ends, and its middle.
    pub ends: [DVec2; 2],
    pub middle: DVec2,
    /// How many lines run from the hinge to each end. A leaf may have two, where a sill has one.
    pub leaves: [usize; 2],
    /// The stroke that holds the arc, and which of its sides.
    pub stroke: usize,
    pub sides: Range<usize>,
}

impl Swing {
    pub fn has_leaf(&self) -> bool {
        self.leaves != [0; 2]
    }

    /// Whether a straight line stands for the arc. The door is then shut at the second end.
    pub fn is_chord(&self) -> bool {
        self.sides.is_empty()
    }
}

pub fn find(linework: &Linework) -> Vec<Swing> {
    let mut swings = Vec::new();
    for (position, stroke) in
        linework.strokes.iter().enumerate().filter(|(_, stroke)| stroke.points.len() > 3)
    {
        let (points, mut first) = (&stroke.points, 0);
        for last in 1..points.len() {
            if points
                .get(last + 1)
                .is_none_or(|&next| !is_smooth([points[last - 1], points[last], next]))
            {
                let fit = |sides: Range<usize>| {
                    let own = points.get(sides.start..=sides.end).filter(|_| sides.len() >= 3)?;
                    Some(Swing { layer: stroke.layer, stroke: position, ..fitted(own, sides)? })
                };
                // A short jamb may run on smoothly from either end, and two doors that open opposite ways make an S.
                let whole = [first..last, first + 1..last, first..last - 1, first + 1..last - 1]
                    .into_iter()
                    .find_map(fit);
                let halves =
                    || fit(first..first.midpoint(last)).zip(fit(first.midpoint(last)..last));
                swings.extend(whole.map_or_else(
                    || halves().map_or(Vec::new(), |(one, other)| vec![one, other]),
                    |own| vec![own],
                ));
                first = last;
            }
        }
    }
    find_leaves(linework, &mut swings);
    swings
}

/// Adds to some swings those `small` ones that meet one of them tip to tip, as in an unequal double door. They
/// stay in the order of their strokes.
pub fn with_small_leaves(mut swings: Vec<Swing>, mut small: Vec<Swing>) -> Vec<Swing> {
    /// Keeps the search short where arcs lie in heaps.
    const MOST_TRIED: usize = 200;
    let mut leaves: Vec<[DVec2; 2]> =
        swings.iter().flat_map(|swing| swing.ends.map(|tip| [swing.hinge, tip])).collect();
    leaves.sort_by(|a, b| a[1].x.total_cmp(&b[1].x));
    small.retain(|swing| {
        let play = LEAF_PLAY * swing.radius;
        swing.ends.iter().any(|&end| {
            let near = &leaves[leaves.partition_point(|[_, tip]| tip.x < end.x - play)..];
            near.iter().take(MOST_TRIED).take_while(|[_, tip]| tip.x < end.x + play).any(
                |&[hinge, tip]| {
                    tip.distance(end) < play
                        && (tip - hinge).normalize().dot((end - swing.hinge).normalize()) < -0.97
                },
            )
        })
    });
    swings.extend(small);
    swings.sort_by_key(|swing| (swing.stroke, swing.sides.start));
    swings
}

fn is_smooth([before, at, after]: [DVec2; 3]) -> bool {
    let ((one, one_length), (other, other_length)) =
        ((at - before).normalize_and_length(), (after - at).normalize_and_length());
    one.dot(other) > SMOOTH[0]
        && one_length.max(other_length) < SMOOTH[1] * one_length.min(other_length)
}

/// The arc that some points lie on, if they do.
fn fitted(points: &[DVec2], sides: Range<usize>) -> Option<Swing> {
    let [first, middle, last] = [points[0], points[points.len() / 2], points[points.len() - 1]];
    let (one, other) = (middle - first, last - first);
    let hinge = first
        + (one * other.length_squared() - other * one.length_squared()).perp()
            / (2.0 * one.perp_dot(other));
    let radius = hinge.distance(first);
    let is_round = points.len() > 3
        && radius.is_normal()
        && points.iter().all(|point| (point.distance(hinge) / radius - 1.0).abs() < ROUNDNESS);
    let sweep =
        angle_between(first - hinge, middle - hinge) + angle_between(middle - hinge, last - hinge);
    (is_round && SWEEPS.contains(&sweep.abs())).then_some(Swing {
        layer: 0,
        hinge,
        radius,
        ends: [first, last],
        middle,
        leaves: [0; 2],
        stroke: 0,
        sides,
    })
}

fn find_leaves(linework: &Linework, swings: &mut [Swing]) {
    /// Keeps the search short in a dense drawing.
    const MOST_TRIED: usize = 3000;
    let shortest =
        swings.iter().map(|swing| swing.radius).fold(f64::MAX, f64::min) * (1.0 - 2.0 * LEAF_PLAY);
    let lines = linework
        .strokes
        .iter()
        .map(|stroke| &stroke.points)
        .chain(linework.fills.iter().flat_map(|fill| &fill.rings))
        .flat_map(|points| sides(points));
    // By the power of two of its length, and then by the x of its middle.
    let size = |length: f64| libm::ilogb(length);
    let mut lines: Vec<(i32, f64, [DVec2; 2])> = lines
        .filter(|[from, to]| from.distance(*to) >= shortest)
        .map(|[from, to]| (size(from.distance(to)), from.midpoint(to).x, [from, to]))
        .collect();
    lines.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    for swing in swings {
        let (hinge, play) = (swing.hinge, LEAF_PLAY * swing.radius);
        swing.leaves = swing.ends.map(|end| {
            let x = hinge.midpoint(end).x;
            let near = (size(swing.radius - 2.0 * play)..=size(swing.radius + 2.0 * play))
                .flat_map(|own| {
                    let first = lines.partition_point(|line| (line.0, line.1) < (own, x - play));
                    lines[first..]
                        .iter()
                        .take(MOST_TRIED)
                        .take_while(move |line| line.0 == own && line.1 <= x + play)
                });
            let is_leaf = |[from, to]: [DVec2; 2]| {
                from.distance(hinge) < play
                    && to.distance(end) < play
                    && distance_to(from.midpoint(to), [hinge, end]) < play / 2.0
            };
            near.filter(|&&(_, _, [from, to])| is_leaf([from, to]) || is_leaf([to, from])).count()
        });
    }
}
