//! Draws shapes on a picture.

use glam::Vec2;

use super::Picture;
use crate::scenario::Colour;

/// An area of a picture, in pixels from its top-left corner.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Shape {
    /// Between two opposite corners.
    Rectangle(Vec2, Vec2),
    /// Within the box between two opposite corners.
    Ellipse(Vec2, Vec2),
    /// Between two ends, with a width and round caps.
    Line(Vec2, Vec2, f32),
}

impl Shape {
    fn bounds(self) -> (Vec2, Vec2) {
        match self {
            Self::Rectangle(a, b) | Self::Ellipse(a, b) => (a.min(b), a.max(b)),
            Self::Line(a, b, width) => (a.min(b) - width / 2.0, a.max(b) + width / 2.0),
        }
    }

    fn contains(self, point: Vec2) -> bool {
        let (min, max) = self.bounds();
        match self {
            Self::Rectangle(..) => point.cmpge(min).all() && point.cmplt(max).all(),
            Self::Ellipse(..) => ((2.0 * point - min - max) / (max - min)).length_squared() <= 1.0,
            Self::Line(a, b, width) => {
                let along =
                    (point - a).dot(b - a) / (b - a).length_squared().max(f32::MIN_POSITIVE);
                // The nudge gives a pixel exactly on the edge to one side only, keeping the width true.
                let nudged = point + Vec2::new(0.002, 0.001);
                nudged.distance(a.lerp(b, along.clamp(0.0, 1.0))) <= width / 2.0
            }
        }
    }
}

impl Picture {
    /// A picture with one palette index everywhere.
    pub fn filled(width: usize, height: usize, palette: Vec<Colour>, index: u16) -> Self {
        Self { width, height, palette, indices: vec![index; width * height] }
    }

    /// Gives `index` to every pixel whose centre is in the shape.
    pub fn draw(&mut self, shape: Shape, index: u16) {
        let (min, max) = shape.bounds();
        for row in min.y as usize..(max.y as usize).saturating_add(1).min(self.height) {
            for column in min.x as usize..(max.x as usize).saturating_add(1).min(self.width) {
                if shape.contains(Vec2::new(column as f32, row as f32) + 0.5) {
                    self.indices[row * self.width + column] = index;
                }
            }
        }
    }
}
