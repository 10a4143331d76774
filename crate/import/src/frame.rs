//! Lays a raster over a file's coordinates, and draws lines and shapes on it.

use glam::{DVec2, Vec2};
use muster_plan::Mask;

use crate::refusal::{Refusal, Result, counted};

/// The side of a pixel, m, and the largest plan that gets it, m² on all floors.
const PIXELS: [(f64, f64); 3] = [(0.025, 600.0), (0.05, 40_000.0), (0.1, 400_000.0)];
/// The longest side of a plan, m.
const LONGEST_SIDE: f64 = 1200.0;

/// An upright box.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bounds {
    pub min: DVec2,
    pub max: DVec2,
}

impl Bounds {
    pub const EMPTY: Self = Self { min: DVec2::MAX, max: DVec2::MIN };

    pub fn of(points: impl IntoIterator<Item = DVec2>) -> Self {
        points
            .into_iter()
            .fold(Self::EMPTY, |bounds, point| bounds.union(Self { min: point, max: point }))
    }

    pub fn between([x, y, other_x, other_y]: [f64; 4]) -> Self {
        Self::of([DVec2::new(x, y), DVec2::new(other_x, other_y)])
    }

    pub fn to_array(self) -> [f64; 4] {
        [self.min.x, self.min.y, self.max.x, self.max.y]
    }

    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn intersection(self, other: Self) -> Self {
        Self { min: self.min.max(other.min), max: self.max.min(other.max) }
    }

    pub fn grown(self, by: f64) -> Self {
        Self { min: self.min - by, max: self.max + by }
    }

    pub fn is_empty(self) -> bool {
        !self.min.cmple(self.max).all()
    }

    pub fn size(self) -> DVec2 {
        if self.is_empty() { DVec2::ZERO } else { self.max - self.min }
    }

    pub fn area(self) -> f64 {
        self.size().element_product()
    }

    pub fn middle(self) -> DVec2 {
        self.min.midpoint(self.max)
    }

    pub fn holds(self, point: DVec2) -> bool {
        point.cmpge(self.min).all() && point.cmple(self.max).all()
    }

    /// The outline, which ends where it starts.
    pub fn ring(self) -> Vec<DVec2> {
        vec![self.min, self.min.with_x(self.max.x), self.max, self.min.with_y(self.max.y), self.min]
    }

    /// The part of a line that is within the box.
    pub fn clipped(self, [from, to]: [DVec2; 2]) -> Option<[DVec2; 2]> {
        let (mut enters, mut leaves, step) = (0.0_f64, 1.0_f64, to - from);
        for axis in 0..2 {
            if step[axis] == 0.0 {
                (self.min[axis]..=self.max[axis]).contains(&from[axis]).then_some(())?;
            } else {
                let [one, other] =
                    [self.min, self.max].map(|edge| (edge[axis] - from[axis]) / step[axis]);
                (enters, leaves) = (enters.max(one.min(other)), leaves.min(one.max(other)));
            }
        }
        (enters <= leaves && step.is_finite()).then(|| [from + step * enters, from + step * leaves])
    }
}

/// The raster that all floors of a building share. A position in it is in pixels from its top-left corner.
#[derive(Debug, Clone, Copy)]
pub struct Frame {
    /// The bottom-left corner, in the file's coordinates.
    pub origin: DVec2,
    /// The length of the file's unit, m.
    pub unit: f64,
    /// The side of a pixel, m.
    pub pixel: f64,
    pub width: usize,
    pub height: usize,
}

impl Frame {
    /// A frame for so many floors, with a margin, m.
    pub fn round(bounds: Bounds, unit: f64, margin: f64, floors: usize) -> Result<Self> {
        let size = bounds.size() * unit;
        let pixel = PIXELS
            .iter()
            .find(|(_, most)| (size + margin).element_product() * floors as f64 <= *most);
        match pixel.filter(|_| size.max_element() <= LONGEST_SIDE) {
            Some(&(pixel, _)) if size.min_element() >= 0.5 => {
                Ok(Self::with_pixel(bounds, unit, margin, pixel))
            }
            Some(_) => Err(Refusal::new(format!(
                "The plan is only {:.2} × {:.2} m. Give the length of the file's unit.",
                size.x, size.y
            ))),
            None => Err(Refusal::new(format!(
                "The plan is {:.0} × {:.0} m, which is too large for {}. Give the length of the file's unit, or import a part.",
                size.x,
                size.y,
                counted(floors, "floor")
            ))),
        }
    }

    /// Pixels lie on whole multiples of their side, so that round coordinates fall between two.
    pub fn with_pixel(bounds: Bounds, unit: f64, margin: f64, pixel: f64) -> Self {
        let in_pixels = |point: DVec2, by: f64| (point * unit + by) / pixel;
        let (min, max) = (
            (in_pixels(bounds.min, -margin) + 1e-6).floor(),
            (in_pixels(bounds.max, margin) - 1e-6).ceil(),
        );
        let size = (max - min).max(DVec2::ONE).as_usizevec2();
        Self { origin: min * pixel / unit, unit, pixel, width: size.x, height: size.y }
    }

    /// What the frame covers, in the file's coordinates.
    pub fn bounds(&self) -> Bounds {
        Bounds::of([self.origin, self.point_at(Vec2::new(self.width as f32, 0.0))])
    }

    pub fn len(&self) -> usize {
        self.width * self.height
    }

    /// A length in pixels.
    pub fn pixels(&self, metres: f32) -> f32 {
        metres / self.pixel as f32
    }

    /// The area of so many pixels, m².
    pub fn area(&self, pixels: u32) -> f64 {
        f64::from(pixels) * self.pixel * self.pixel
    }

    fn exactly_at(&self, point: DVec2) -> DVec2 {
        let from_origin = (point - self.origin) * (self.unit / self.pixel);
        DVec2::new(from_origin.x, self.height as f64 - from_origin.y)
    }

    /// Where a point of the file is in the frame.
    pub fn at(&self, point: DVec2) -> Vec2 {
        self.exactly_at(point).as_vec2()
    }

    /// A position as a scenario gives it, m from the bottom-left corner.
    pub fn in_metres(&self, position: Vec2) -> DVec2 {
        DVec2::new(position.x.into(), self.height as f64 - f64::from(position.y)) * self.pixel
    }

    /// The point of the file at a position.
    pub fn point_at(&self, position: Vec2) -> DVec2 {
        self.origin + self.in_metres(position) / self.unit
    }

    pub fn index_at(&self, position: Vec2) -> Option<usize> {
        let is_within = position.cmpge(Vec2::ZERO).all()
            && position.x < self.width as f32
            && position.y < self.height as f32;
        is_within.then(|| position.y as usize * self.width + position.x as usize)
    }

    pub fn centre(&self, index: usize) -> Vec2 {
        Vec2::new((index % self.width) as f32, (index / self.width) as f32) + 0.5
    }

    /// The four pixels beside one that is not on the edge.
    pub fn beside(&self, index: usize) -> [usize; 4] {
        [index - 1, index + 1, index - self.width, index + self.width]
    }

    pub fn is_on_edge(&self, index: usize) -> bool {
        let (column, row) = (index % self.width, index / self.width);
        column == 0 || row == 0 || column + 1 == self.width || row + 1 == self.height
    }

    /// The pixels that are not on the edge.
    pub fn inner(&self) -> impl Iterator<Item = usize> + use<> {
        let Self { width, height, .. } = *self;
        (1..height.saturating_sub(1)).flat_map(move |row| row * width + 1..(row + 1) * width - 1)
    }

    pub fn mask(&self) -> Mask {
        Mask { width: self.width, pixels: vec![false; self.len()] }
    }

    /// Visits the pixels of a line between two points of the file, which join at least by their corners. Each
    /// comes with the step to its neighbour across the line, on the side where its own middle lies.
    pub fn line(&self, ends: [DVec2; 2], mut visit: impl FnMut(usize, isize)) {
        // The nudge keeps a line between two pixels from wavering between them.
        const NUDGE: f64 = 1e-4;
        let size = DVec2::new(self.width as f64, self.height as f64);
        let within = Bounds { min: DVec2::ZERO, max: size - NUDGE };
        let Some([from, to]) = within.clipped(ends.map(|end| self.exactly_at(end) + NUDGE)) else {
            return;
        };
        let step = to - from;
        let (major, minor) = if step.x.abs() >= step.y.abs() { (0, 1) } else { (1, 0) };
        let across = if minor == 0 { 1 } else { self.width as isize };
        let mut visit_at = |point: DVec2| {
            let pixel = point.clamp(within.min, within.max).as_usizevec2();
            visit(
                pixel.y * self.width + pixel.x,
                if point[minor].fract() < 0.5 { across } else { -across },
            );
        };
        let (low, high) = (from[major].min(to[major]), from[major].max(to[major]));
        for whole in (low - 0.5).ceil() as usize..(high - 0.5).ceil() as usize {
            visit_at(from + step * ((whole as f64 + 0.5 - from[major]) / step[major]));
        }
        [from, to].into_iter().for_each(visit_at);
    }

    /// Visits the pixels whose middles are within an odd number of some rings of the file's points.
    pub fn fill(&self, rings: &[impl AsRef<[DVec2]>], visit: impl FnMut(usize)) {
        let sides = rings
            .iter()
            .map(AsRef::as_ref)
            .flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        self.fill_within(sides.map(|(&from, &to)| [from, to]), visit);
    }

    /// The same for the sides of some rings, in any order. A row in which they leave a gap stays empty.
    pub fn fill_within(
        &self,
        sides: impl Iterator<Item = [DVec2; 2]>,
        mut visit: impl FnMut(usize),
    ) {
        let mut crossings: Vec<(usize, f64)> = Vec::new();
        for [from, to] in sides.map(|ends| ends.map(|end| self.exactly_at(end))) {
            let [first, last] = [from.y.min(to.y), from.y.max(to.y)]
                .map(|y| ((y - 0.5).ceil() as usize).min(self.height));
            crossings.extend((first..last).map(|row| {
                (row, from.x + (to.x - from.x) * (row as f64 + 0.5 - from.y) / (to.y - from.y))
            }));
        }
        crossings.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let rows = crossings.chunk_by(|a, b| a.0 == b.0).filter(|row| row.len() % 2 == 0);
        for &[(row, left), (_, right)] in rows.flat_map(|row| row.as_chunks().0) {
            let [first, last] = [left, right].map(|x| ((x - 0.5).ceil() as usize).min(self.width));
            (row * self.width + first..row * self.width + last).for_each(&mut visit);
        }
    }
}

/// The sides of a line of points.
pub fn sides(points: &[DVec2]) -> impl Iterator<Item = [DVec2; 2]> + Clone {
    points.windows(2).map(|pair| [pair[0], pair[1]])
}

/// The area within a ring, which is positive if that runs anticlockwise.
pub fn signed_area(ring: &[DVec2]) -> f64 {
    sides(ring).map(|[from, to]| (from - ring[0]).perp_dot(to - ring[0])).sum::<f64>() / 2.0
}

/// How far a point is from a line between two others.
pub fn distance_to(point: DVec2, [from, to]: [DVec2; 2]) -> f64 {
    let share = (point - from).dot(to - from) / from.distance_squared(to).max(f64::MIN_POSITIVE);
    point.distance(from.lerp(to, share.clamp(0.0, 1.0)))
}
