//! Draws shapes on a picture.

use glam::Vec2;

use super::{Patches, Picture};
use crate::scenario::Colour;

/// An area of a picture, in pixels from its top-left corner.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Shape {
    /// The rectangle between two opposite corners.
    Rectangle(Vec2, Vec2),
    /// The ellipse within the box between two opposite corners.
    Ellipse(Vec2, Vec2),
    /// The line between two ends, with a width and round caps.
    Line(Vec2, Vec2, f32),
}

impl Shape {
    /// The pixels of a picture whose centres are in the shape, but not in `hole`.
    pub(crate) fn pixels(
        self,
        width: usize,
        height: usize,
        hole: Option<Self>,
    ) -> impl Iterator<Item = usize> {
        let (min, max) = self.bounds();
        let span = move |min: f32, max: f32, limit: usize| {
            min as usize..(max as usize).saturating_add(1).min(limit)
        };
        let places = span(min.y, max.y, height)
            .flat_map(move |row| span(min.x, max.x, width).map(move |column| (column, row)));
        places.filter_map(move |(column, row)| {
            let centre = Vec2::new(column as f32, row as f32) + 0.5;
            (self.contains(centre) && !hole.is_some_and(|hole| hole.contains(centre)))
                .then_some(row * width + column)
        })
    }

    /// What is left inside an outline of this width, if anything.
    pub(crate) fn shrunk(self, outline: f32) -> Option<Self> {
        let (min, max) = self.bounds();
        let shape = match self {
            Self::Rectangle(..) => Self::Rectangle(min + outline, max - outline),
            // Two ellipses are closest between their axes, so a long one needs a little more.
            Self::Ellipse(..) => Self::Ellipse(min + outline.max(1.5), max - outline.max(1.5)),
            Self::Line(..) => return None,
        };
        ((max - min).min_element() > 2.0 * outline.max(1.5)).then_some(shape)
    }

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
        Self { width, height, palette, indices: vec![index; width * height], indexed: true }
    }

    /// Gives `index` to every pixel whose centre is in the shape.
    pub fn draw(&mut self, shape: Shape, index: u16) {
        shape.pixels(self.width, self.height, None).for_each(|pixel| self.indices[pixel] = index);
    }

    /// The pixels of the patch that holds a point; none if it is outside the picture.
    pub(crate) fn patch_at(&self, point: Vec2) -> Vec<usize> {
        let corner = point.floor();
        let Some(start) =
            Shape::Rectangle(corner, corner + 1.0).pixels(self.width, self.height, None).next()
        else {
            return Vec::new();
        };
        let patches =
            Patches::find(&self.indices, self.width, |index| index == self.indices[start]).of_pixel;
        (0..patches.len()).filter(|&pixel| patches[pixel] == patches[start]).collect()
    }
}
