//! Finds the thin quarter circles among a drawing's strokes.

use glam::{Mat2, Vec2};

use super::ink::nearest;
use crate::{Contour, Edge, Mask, direction_at};

/// A smaller arc cannot be told from a letter or from hatching, in pixels.
const SMALLEST_RADIUS: f32 = 16.0;
/// No radius is longer than the picture's longer side over this.
const LEAST_RADII_A_SIDE: f32 = 6.0;
/// An arc is followed in steps of this angle, rad, and may be hidden for so many in a row.
const STRIDE: f32 = 0.07;
const MOST_HIDDEN: usize = 3;
/// A quarter circle is seen at so many steps. Its ends are lost in the lines that it meets.
const QUARTER: std::ops::RangeInclusive<usize> = 14..=26;
/// Its points stray from the circle by at most this share of the slack, on average.
const MOST_STRAY: f32 = 0.22;
/// Where more than this share of the floor just within it is inked, it may be there by chance.
const MOST_CLUTTER: f32 = 0.35;
/// An arc is followed and fitted so many times, since a short piece tells its circle only roughly.
const ROUNDS: usize = 4;

/// About a quarter of a circle.
#[derive(Debug, Clone, Copy)]
pub struct Arc {
    pub centre: Vec2,
    pub radius: f32,
    /// The unit direction from the centre to the arc's middle.
    pub towards: Vec2,
}

/// `contours` are those of the `strokes`.
pub fn find(strokes: &Mask, contours: &[Contour]) -> Vec<Arc> {
    let radii = SMALLEST_RADIUS..strokes.width.max(strokes.height()) as f32 / LEAST_RADII_A_SIDE;
    let mut arcs: Vec<Arc> = Vec::new();
    for edges in contours.iter().map(|contour| &contour.edges) {
        let pairs = edges.iter().zip(edges.iter().cycle().skip(1));
        for (one, next) in pairs.filter(|(one, next)| is_bend(one, next)) {
            if arcs.iter().any(|arc| arc.passes(one.to)) {
                continue;
            }
            let rough = Arc::through(&[one.from, one.to, next.to]);
            let arc = rough.filter(|arc| radii.contains(&arc.radius));
            let arc = arc.and_then(|arc| arc.grown(strokes)).filter(|arc| {
                radii.contains(&arc.radius) && !arcs.iter().any(|other| other.passes(arc.middle()))
            });
            arcs.extend(arc);
        }
    }
    arcs
}

/// Whether two edges may be chords of one arc: they are about as long, and turn by 6° to 45°.
fn is_bend(one: &Edge, next: &Edge) -> bool {
    let (shorter, longer) = (one.length.min(next.length), one.length.max(next.length));
    shorter >= 4.0
        && longer < 3.0 * shorter
        && (0.7..0.995).contains(&one.direction.dot(next.direction))
}

impl Arc {
    /// The circle that fits some points in their order best (Kåsa 1976).
    fn through(points: &[Vec2]) -> Option<Self> {
        let count = points.len() as f32;
        let mean = points.iter().sum::<Vec2>() / count;
        let (mut scatter, mut skew) = (Mat2::ZERO, Vec2::ZERO);
        for off in points.iter().map(|&point| point - mean) {
            scatter += Mat2::from_cols(off * off.x, off * off.y);
            skew += off * (off.length_squared() / 2.0);
        }
        let centre = mean + (scatter.determinant() > 1.0).then(|| scatter.inverse() * skew)?;
        let radius = points.iter().map(|point| point.distance(centre)).sum::<f32>() / count;
        let towards = (points.first()?.midpoint(*points.last()?) - centre).try_normalize()?;
        Some(Self { centre, radius, towards })
    }

    fn middle(&self) -> Vec2 {
        self.centre + self.towards * self.radius
    }

    /// How far a drawn arc may stray from its circle, in pixels.
    fn slack(&self) -> f32 {
        1.5 + 0.03 * self.radius
    }

    fn passes(&self, point: Vec2) -> bool {
        let off = point - self.centre;
        (off.length() - self.radius).abs() < 2.0 * self.slack()
            && off.dot(self.towards) > 0.7 * self.radius
    }

    /// The whole arc that this is a piece of, if that is a true quarter circle.
    fn grown(mut self, strokes: &Mask) -> Option<Self> {
        let mut points = Vec::new();
        for _ in 0..ROUNDS {
            points = self.followed(strokes, -1.0);
            points.reverse();
            points.extend(self.followed(strokes, 1.0));
            self = Self::through(&points).filter(|_| 2 * points.len() >= *QUARTER.start())?;
        }
        let stray = |point: &Vec2| (point.distance(self.centre) - self.radius).abs();
        let mean_stray = points.iter().map(stray).sum::<f32>() / points.len() as f32;
        let is_inked = |point: &&Vec2| strokes.has(self.centre.lerp(**point, 0.75));
        let clutter = points.iter().filter(is_inked).count() as f32 / points.len() as f32;
        (QUARTER.contains(&points.len())
            && mean_stray < MOST_STRAY * self.slack()
            && clutter < MOST_CLUTTER)
            .then_some(self)
    }

    /// The middles of the thin stroke that runs along the circle, one way from the arc's middle.
    fn followed(&self, strokes: &Mask, sense: f32) -> Vec<Vec2> {
        let turn = direction_at(sense * STRIDE);
        let mut outwards = direction_at(sense * STRIDE / 2.0).rotate(self.towards);
        let (mut points, mut hidden) = (Vec::new(), 0);
        while hidden <= MOST_HIDDEN && points.len() < *QUARTER.end() {
            let point = self.crossing(strokes, outwards);
            hidden = if point.is_some() { 0 } else { hidden + 1 };
            points.extend(point);
            outwards = turn.rotate(outwards);
        }
        points
    }

    /// Where a radius crosses a thin stroke near the circle.
    fn crossing(&self, strokes: &Mask, outwards: Vec2) -> Option<Vec2> {
        let thickest = 3.0 + 0.05 * self.radius;
        let inked = nearest(strokes, self.centre + outwards * self.radius, outwards, self.slack())?;
        let outer = strokes.run(inked, outwards, true, thickest)?;
        let inner = strokes.run(inked, -outwards, true, thickest - outer)?;
        Some(inked + outwards * ((outer - inner) / 2.0))
    }
}
