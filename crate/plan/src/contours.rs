//! The outlines of walls, as polygons.

use glam::{IVec2, Vec2};

use super::Mask;

/// One straight side of an outline. The wall lies towards `direction.perp()`.
#[derive(Debug, Clone, Copy)]
pub struct Edge {
    /// Where the side starts.
    pub from: Vec2,
    /// Where it ends.
    pub to: Vec2,
    /// Its unit direction.
    pub direction: Vec2,
    /// Its length.
    pub length: f32,
}

/// A closed outline: that of a piece of wall, or of a hole in one.
#[derive(Debug, Clone)]
pub struct Contour {
    /// The sides, in their order.
    pub edges: Vec<Edge>,
    /// A pixel of the wall.
    pub pixel: usize,
    /// The area within, which is negative for a hole.
    pub area: f32,
}

impl Contour {
    /// Every outline of a mask. Its edges stray from the pixels by at most `tolerance`.
    pub fn all(mask: &Mask, tolerance: f32) -> Vec<Self> {
        let (mut contours, mut is_traced) = (Vec::new(), vec![false; mask.pixels.len()]);
        for (pixel, &is_set) in mask.pixels.iter().enumerate() {
            if is_set
                && !is_traced[pixel]
                && (pixel < mask.width || !mask.pixels[pixel - mask.width])
            {
                let points = trace(mask, pixel, &mut is_traced);
                let pairs = points.iter().zip(points.iter().cycle().skip(1));
                let area =
                    pairs.map(|(&a, &b)| (a - points[0]).perp_dot(b - points[0])).sum::<f32>()
                        / 2.0;
                contours.push(Self { edges: edges(&simplified(&points, tolerance)), pixel, area });
            }
        }
        contours
    }

    /// The length and the breadth of the smallest box that holds the outline, and the unit direction of
    /// its length.
    pub fn smallest_box(&self) -> (Vec2, Vec2) {
        /// Only so many of the longest edges are tried as the box's side.
        const TRIED: usize = 8;
        let mut longest: Vec<&Edge> = self.edges.iter().collect();
        longest.sort_by(|a, b| b.length.total_cmp(&a.length));
        let boxed = |along: Vec2| {
            let turned =
                self.edges.iter().map(|edge| Vec2::new(along.x, -along.y).rotate(edge.from));
            let size =
                turned.clone().fold(Vec2::MIN, Vec2::max) - turned.fold(Vec2::MAX, Vec2::min);
            if size.x >= size.y { (size, along) } else { (Vec2::new(size.y, size.x), along.perp()) }
        };
        let boxes = longest.iter().take(TRIED).map(|edge| boxed(edge.direction));
        let smallest = boxes.min_by(|a, b| a.0.element_product().total_cmp(&b.0.element_product()));
        smallest.unwrap_or((Vec2::ZERO, Vec2::X))
    }

    /// The length of the outline.
    pub fn perimeter(&self) -> f32 {
        self.edges.iter().map(|edge| edge.length).sum()
    }
}

/// The middles of the pixels' sides round an outline, from the top side of one pixel on. Pixels that
/// share a corner are joined. `is_traced` notes the top sides.
fn trace(mask: &Mask, first: usize, is_traced: &mut [bool]) -> Vec<Vec2> {
    let size = IVec2::new(mask.width as i32, mask.height() as i32);
    let index = |pixel: IVec2| pixel.y as usize * mask.width + pixel.x as usize;
    let is_set = |pixel: IVec2| {
        pixel.min_element() >= 0 && pixel.cmplt(size).all() && mask.pixels[index(pixel)]
    };
    let start = (mask.centre(first).as_ivec2(), IVec2::X);
    let ((mut pixel, mut heading), mut points) = (start, Vec::new());
    loop {
        let outwards = -heading.perp();
        points.push(pixel.as_vec2() + 0.5 + outwards.as_vec2() / 2.0);
        is_traced[index(pixel)] |= heading == IVec2::X;
        if is_set(pixel + heading + outwards) {
            (pixel, heading) = (pixel + heading + outwards, outwards);
        } else if is_set(pixel + heading) {
            pixel += heading;
        } else {
            heading = heading.perp();
        }
        if (pixel, heading) == start {
            return points;
        }
    }
}

/// The corners of a closed line, by the method of Douglas and Peucker (1973).
fn simplified(points: &[Vec2], tolerance: f32) -> Vec<Vec2> {
    /// A longer stretch is halved, so that a line that winds costs no more than its length times this.
    const LONGEST_STRETCH: usize = 1 << 14;
    let furthest = |from: Vec2| {
        (0..points.len()).max_by_key(|&at| points[at].distance_squared(from).to_bits()).unwrap_or(0)
    };
    let first = furthest(points[0]);
    let second = furthest(points[first]);
    let (first, second) = (first.min(second), first.max(second));
    let point = |at: usize| points[at % points.len()];
    let (mut corners, mut stretches) =
        (Vec::new(), vec![(second, first + points.len()), (first, second)]);
    while let Some((from, to)) = stretches.pop() {
        if to - from > LONGEST_STRETCH {
            stretches.extend([(from.midpoint(to), to), (from, from.midpoint(to))]);
            continue;
        }
        let (along, length) = (point(to) - point(from)).normalize_and_length();
        let strays = |at: usize| {
            let off = point(at) - point(from);
            off.distance(along * off.dot(along).clamp(0.0, length))
        };
        match (from + 1..to)
            .max_by_key(|&at| strays(at).to_bits())
            .filter(|&at| strays(at) > tolerance)
        {
            Some(at) => stretches.extend([(at, to), (from, at)]),
            None => corners.push(point(from)),
        }
    }
    without_slight_bends(corners, tolerance)
}

/// Douglas and Peucker's method can split a side that is parallel to a chord anywhere along it.
fn without_slight_bends(corners: Vec<Vec2>, tolerance: f32) -> Vec<Vec2> {
    let mut kept: Vec<Vec2> = Vec::new();
    for (at, &corner) in corners.iter().enumerate() {
        let before = kept.last().or(corners.last()).copied().unwrap_or(corner);
        let after = corners.get(at + 1).or(kept.first()).copied().unwrap_or(corner);
        let is_slight = (corner - before).dot(after - corner) > 0.0
            && (after - before).normalize_or_zero().perp_dot(corner - before).abs() < tolerance;
        kept.extend((!is_slight || corners.len() <= 4).then_some(corner));
    }
    kept
}

fn edges(corners: &[Vec2]) -> Vec<Edge> {
    let edge = |(&from, &to): (&Vec2, &Vec2)| {
        let (direction, length) = (to - from).normalize_and_length();
        Edge { from, to, direction, length }
    };
    corners.iter().zip(corners.iter().cycle().skip(1)).map(edge).collect()
}
