//! Finds the columns that have a pen of their own, which no trial of walls would take.

use std::ops::Range;

use glam::{DVec2, Vec2};

use super::Stroke;
use super::curves::direction_at;
use super::drawing::Drawing;
use crate::Role;
use crate::frame::{Bounds, distance_to, sides, signed_area};
use crate::storey::{Cell, Storey};

/// The width of a column, m. What is wider may be a table.
const WIDTHS: Range<f64> = 0.25..0.95;
/// Columns come in at least this number, with widths that agree to within this share.
const FEWEST: usize = 3;
const ALIKE: f64 = 0.05;
/// They stand at least this far apart, m, which stools and chairs do not.
const SPAN: f64 = 2.5;
/// Most have no corner of anything else within this, m, where a chair has its desk.
const ALONE: f64 = 0.5;
/// One is left out unless it has so much floor all round, m, so that no guess shuts a way.
const PASSAGE: f64 = 0.6;
/// On paper the pieces of an outline meet only to within their rounding, m.
const JOINT: f64 = 0.003;
/// Keeps the search short in a drawing of countless small shapes.
const MOST_SHAPES: usize = 3000;

/// A circle or a square.
struct Shape {
    layer: usize,
    points: Vec<DVec2>,
    middle: DVec2,
    /// How far its outline reaches from its middle.
    radius: f64,
    is_round: bool,
}

impl Shape {
    fn of(pieces: &[Stroke]) -> Option<Self> {
        let onwards = pieces.iter().flat_map(|piece| &piece.points[1..]);
        let points = Vec::from_iter(pieces[0].points[..1].iter().chain(onwards).copied());
        let middle = Bounds::of(points.iter().copied()).middle();
        let radius = middle.distance(points[0]);
        let is_closed = points[0].distance(points[points.len() - 1]) < ALIKE * radius;
        let is_even = points.iter().all(|own| (own.distance(middle) / radius - 1.0).abs() < ALIKE);
        // A square has the least area of these, at twice the square of its radius.
        let is_stout = signed_area(&points).abs() > 1.9 * radius * radius;
        let (layer, is_round) = (pieces[0].layer, points.len() > 5);
        (is_closed && is_even && is_stout).then_some(Self {
            layer,
            points,
            middle,
            radius,
            is_round,
        })
    }

    fn width(&self) -> f64 {
        self.radius * if self.is_round { 2.0 } else { std::f64::consts::SQRT_2 }
    }

    fn is_like(&self, other: &Self) -> bool {
        (self.layer, self.is_round) == (other.layer, other.is_round)
            && (self.radius / other.radius - 1.0).abs() < ALIKE
    }
}

impl Drawing<'_> {
    /// Makes wall of the like circles or squares that stand far apart on the open floor, on a layer that no
    /// name tells.
    pub fn add_columns(&self, storey: &mut Storey, bounds: Bounds) {
        let goes_on = |one: &Stroke, next: &Stroke| {
            let (start, end) = (one.points[0], one.points[one.points.len() - 1]);
            one.layer == next.layer
                && start != end
                && end.distance(next.points[0]) < self.units(JOINT)
        };
        let is_untold = |pieces: &&[Stroke]| {
            !self.are_named[pieces[0].layer] && self.roles[pieces[0].layer] != Role::Wall
        };
        let shapes =
            self.linework.strokes.chunk_by(goes_on).filter(is_untold).filter_map(Shape::of);
        let mut shapes: Vec<Shape> = shapes
            .filter(|own| bounds.holds(own.middle) && WIDTHS.contains(&(own.width() * self.unit)))
            .take(MOST_SHAPES)
            .collect();
        while let Some(first) = shapes.pop() {
            let mut kind = Vec::from_iter(shapes.extract_if(.., |other| first.is_like(other)));
            kind.push(first);
            if !self.are_columns(&kind) {
                continue;
            }
            kind.retain(|shape| self.stands_free(shape, storey));
            if kind.is_empty() {
                continue;
            }
            let frame = storey.frame;
            for shape in kind {
                frame.fill(&[&shape.points], |index| storey.cells[index] = Cell::Wall);
            }
            storey.doubts.push("like circles or squares that stand far apart are taken for columns. If they are none, give their layer the role \"shown\"");
        }
    }

    fn are_columns(&self, kind: &[Shape]) -> bool {
        // One shape may be drawn twice.
        let is_apart = |one: &Shape| {
            let distances = kind.iter().map(|other| other.middle.distance(one.middle));
            !distances.into_iter().any(|own| (one.radius..self.units(SPAN)).contains(&own))
        };
        let alone = kind.iter().filter(|shape| is_apart(shape) && self.is_alone(shape));
        kind.len() >= FEWEST && 2 * alone.count() > kind.len()
    }

    /// Whether a shape has no text in it as a tag does, and no line ends near it.
    fn is_alone(&self, shape: &Shape) -> bool {
        let near = Bounds::of([shape.middle]).grown(shape.radius + self.units(ALONE));
        let off = |point: DVec2| {
            sides(&shape.points).map(|side| distance_to(point, side)).fold(f64::MAX, f64::min)
        };
        // The lines of a grid run through a column, and those of its hatch end within it.
        let is_beside = |end: &DVec2| {
            end.distance(shape.middle) > (1.0 + ALIKE) * shape.radius
                && off(*end) < self.units(ALONE)
        };
        let lines = self.lines_near(near).into_iter().map(|line| &self.lines[line]);
        !lines.flat_map(|line| line.ends).any(|end| is_beside(&end))
            && self.linework.texts.iter().all(|text| text.at.distance(shape.middle) > shape.radius)
    }

    fn stands_free(&self, shape: &Shape, storey: &Storey) -> bool {
        const DIRECTIONS: u8 = 32;
        let frame = storey.frame;
        let reach = ((shape.radius * self.unit + PASSAGE) / frame.pixel) as usize;
        let middle = frame.at(shape.middle);
        (0..DIRECTIONS).all(|step| {
            let turn = std::f64::consts::TAU * f64::from(step) / f64::from(DIRECTIONS);
            let direction: Vec2 = direction_at(turn).as_vec2();
            (0..=reach).all(|gone| storey.at(middle + direction * gone as f32) == Cell::Floor)
        })
    }
}
