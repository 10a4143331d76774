//! Sees the triangles of an element from above.

use glam::{DVec2, DVec3};

use super::model::{Element, Triangle};
use crate::frame::Frame;

/// The box round an element's plan that has the least area.
#[derive(Debug, Clone, Copy)]
pub struct Footprint {
    pub middle: DVec2,
    /// The unit direction of its first side, and the length of that and of the other.
    pub along: DVec2,
    pub size: DVec2,
}

impl Footprint {
    /// The same box, with that side first which runs more nearly along a direction.
    pub fn running(self, direction: DVec2) -> Self {
        if self.along.dot(direction).abs() >= self.along.perp_dot(direction).abs() {
            self
        } else {
            self.turned()
        }
    }

    pub fn turned(self) -> Self {
        Self { along: self.along.perp(), size: DVec2::new(self.size.y, self.size.x), ..self }
    }
}

impl Element {
    /// The longer side comes first.
    pub fn footprint(&self) -> Footprint {
        /// Only so many of the longest edges are tried as a side.
        const TRIED: usize = 24;
        let first = self.points().next().unwrap_or_default();
        let mut edges: Vec<DVec2> = self
            .triangles
            .iter()
            .flat_map(|[a, b, c]| [*b - *a, *c - *b, *a - *c])
            .map(DVec3::truncate)
            .collect();
        edges.sort_by(|a, b| b.length_squared().total_cmp(&a.length_squared()));
        let boxed = |along: DVec2| {
            let turned =
                self.points().map(|point| DVec2::new(along.x, -along.y).rotate(point - first));
            let (min, max) = turned.fold((DVec2::MAX, DVec2::MIN), |(min, max), point| {
                (min.min(point), max.max(point))
            });
            Footprint { middle: first + along.rotate(min.midpoint(max)), along, size: max - min }
        };
        let boxes = edges
            .iter()
            .take(TRIED)
            .filter_map(|edge| edge.try_normalize())
            .chain([DVec2::X])
            .map(boxed);
        let least = boxes
            .min_by(|a, b| a.size.element_product().total_cmp(&b.size.element_product()))
            .expect("the x axis is tried");
        if least.size.x < least.size.y { least.turned() } else { least }
    }

    /// The lines in which a level plane cuts the element.
    pub fn section(&self, height: f64) -> impl Iterator<Item = [DVec2; 2]> {
        self.triangles.iter().filter_map(move |&[a, b, c]| {
            let crossing = |[from, to]: [DVec3; 2]| {
                ((from.z < height) != (to.z < height))
                    .then(|| from.lerp(to, (height - from.z) / (to.z - from.z)).truncate())
            };
            let mut crossings = [[a, b], [b, c], [c, a]].into_iter().filter_map(crossing);
            Some([crossings.next()?, crossings.next()?])
        })
    }

    /// Visits each pixel under each triangle that slopes by at most an angle with some cosine, with its height there.
    pub fn faces(&self, frame: &Frame, least_cosine: f64, mut visit: impl FnMut(usize, f64)) {
        for triangle in &self.triangles {
            let normal = normal_of(triangle);
            if normal.z.abs() >= least_cosine {
                frame.fill(&[triangle.map(DVec3::truncate)], |index| {
                    let off = frame.point_at(frame.centre(index)) - triangle[0].truncate();
                    visit(index, triangle[0].z - off.dot(normal.truncate()) / normal.z);
                });
            }
        }
    }
}

fn normal_of([a, b, c]: &Triangle) -> DVec3 {
    (*b - *a).cross(*c - *a).normalize_or_zero()
}
