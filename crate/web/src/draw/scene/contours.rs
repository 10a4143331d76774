//! Turns patches of pixels into polygons, in which a slanting edge is straight again.

use muster::internal::{Vec2, vec2};

use super::rings::{Ring, distance_to_edge};

/// How far the steps of a slanting edge stray from its line, in pixels.
const RAGGEDNESS: f32 = 0.8;
/// Pixels that are larger than this are blocks that were meant as they are drawn, m.
const LARGEST_SMOOTHED: f32 = 0.3;

/// The outer ring, and then those of the holes.
pub type Shape = Vec<Ring>;

/// A rectangle of pixels on the sheet.
#[derive(Clone, Copy)]
pub struct Window {
    /// The top-left corner, m.
    pub origin: Vec2,
    /// The side of a pixel, m.
    pub pixel: f32,
    pub size: [i32; 2],
    /// What stands for a metre, m.
    pub unit: f32,
}

impl Window {
    pub fn centre(self, [x, y]: [i32; 2]) -> Vec2 {
        self.origin + (vec2(x as f32, y as f32) + 0.5) * self.pixel
    }

    /// The position of a pixel in reading order, if it lies within the window.
    pub fn index(self, [x, y]: [i32; 2]) -> Option<usize> {
        let [width, height] = self.size;
        ((0..width).contains(&x) && (0..height).contains(&y)).then(|| (y * width + x) as usize)
    }

    /// All pixels, in reading order.
    pub fn pixels(self) -> impl Iterator<Item = [i32; 2]> {
        (0..self.size[1]).flat_map(move |y| (0..self.size[0]).map(move |x| [x, y]))
    }

    /// The shapes of the pixels that `mask` has in reading order. Those that share a corner are joined.
    pub fn trace(self, mask: &[bool]) -> Vec<Shape> {
        let is_inside = |pixel: [i32; 2]| self.index(pixel).is_some_and(|at| mask[at]);
        let [width, height] = self.size;
        let edge = |[x, y]: [i32; 2]| (y * (width + 1) + x) as usize;
        // For the left edge of each pixel, the shape whose ring runs along it.
        let mut owners = vec![u32::MAX; edge([0, height])];
        let mut shapes: Vec<Shape> = Vec::new();
        for y in 0..height {
            let (mut shape, mut was_inside) = (0, false);
            for x in 0..=width {
                if is_inside([x, y]) == was_inside {
                    continue;
                }
                was_inside = !was_inside;
                if owners[edge([x, y])] != u32::MAX {
                    shape = owners[edge([x, y])];
                    continue;
                }
                // A new ring on the way in is an outer one, and on the way out a hole.
                if was_inside {
                    shape = shapes.len() as u32;
                    shapes.push(Vec::new());
                }
                let start = if was_inside { ([x, y + 1], [0, -1]) } else { ([x, y], [0, 1]) };
                let corners = follow(start, is_inside, |pixel| owners[edge(pixel)] = shape);
                shapes[shape as usize].push(self.on_sheet(corners));
            }
        }
        shapes
    }

    fn on_sheet(self, corners: Ring) -> Ring {
        let smoothed = (self.pixel <= LARGEST_SMOOTHED * self.unit).then(|| straighten(&corners));
        let ring = smoothed.filter(|ring| ring.len() >= 3).unwrap_or(corners);
        ring.into_iter().map(|point| self.origin + point * self.pixel).collect()
    }
}

/// The corners of the ring that starts at a point in a direction. `pass` is told each pixel whose left edge it takes.
fn follow(
    start: ([i32; 2], [i32; 2]),
    is_inside: impl Fn([i32; 2]) -> bool,
    mut pass: impl FnMut([i32; 2]),
) -> Ring {
    let (([mut x, mut y], [mut dx, mut dy]), mut corners) = (start, Vec::new());
    loop {
        if dx == 0 {
            pass([x, y.min(y + dy)]);
        }
        (x, y) = (x + dx, y + dy);
        let ahead = |side: i32| [x + (dx - side * dy - 1) / 2, y + (dy + side * dx - 1) / 2];
        let turn = if is_inside(ahead(-1)) { -1 } else { i32::from(!is_inside(ahead(1))) };
        if turn != 0 {
            corners.push(vec2(x as f32, y as f32));
            (dx, dy) = (-turn * dy, turn * dx);
        }
        if ([x, y], [dx, dy]) == start {
            return corners;
        }
    }
}

/// Keeps the square corners, and lays straight lines through the steps of one pixel between them.
fn straighten(corners: &[Vec2]) -> Ring {
    let count = corners.len();
    let side = |at: usize| corners[(at + 1) % count] - corners[at % count];
    let turns_back = |at: usize| side(at + count - 1).dot(side(at + 1)) < 0.0;
    let is_step = |at: usize| side(at).length_squared() == 1.0 && !turns_back(at);
    // Each with whether it must stay.
    let mut points: Vec<(Vec2, bool)> = Vec::new();
    for (at, &corner) in corners.iter().enumerate() {
        let (follows_step, half) = (is_step(at + count - 1), side(at).normalize() / 2.0);
        if is_step(at) || (follows_step && turns_back(at)) {
            points.push((corner + half, false));
        } else if !follows_step {
            points.push((corner, true));
        }
        if turns_back(at) && is_step(at + 1) {
            points.push((corner + side(at) - half, false));
        }
    }
    // A ring without a square corner is begun at one of its ends.
    let leftmost = (0..points.len()).min_by(|&a, &b| points[a].0.x.total_cmp(&points[b].0.x));
    let first = points.iter().position(|point| point.1).or(leftmost).unwrap_or_default();
    points.rotate_left(first);
    points[0].1 = true;
    points.push(points[0]);
    let fixed: Vec<usize> = (0..points.len()).filter(|&at| points[at].1).collect();
    // Douglas and Peucker's simplification.
    let mut spans: Vec<[usize; 2]> = fixed.windows(2).map(|pair| [pair[0], pair[1]]).collect();
    while let Some([from, to]) = spans.pop() {
        let off = |at: usize| (distance_to_edge(points[at].0, [points[from].0, points[to].0]), at);
        let furthest = (from + 1..to).map(off).max_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((_, at)) = furthest.filter(|(off, _)| *off > RAGGEDNESS) {
            points[at].1 = true;
            spans.extend([[from, at], [at, to]]);
        }
    }
    points.pop();
    points.into_iter().filter_map(|(point, stays)| stays.then_some(point)).collect()
}
