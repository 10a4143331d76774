//! Where a wall stops, and the gap from there to the next wall in its line.

use glam::Vec2;

use super::contours::{Contour, Edge};
use super::mask::quantile;
use super::{Mask, Opening};

/// The two faces of a wall are opposite to within about 30°.
const OPPOSITE: f32 = -0.85;
/// A corner turns by at least about 55°.
const CORNER: f32 = 0.57;
/// What stands by itself is a block unless it is so many usual thicknesses long.
const SHORTEST_WALL: f32 = 3.0;
/// A wall ends within so many edges of its outline.
const MOST_END_EDGES: usize = 7;

/// How a wall stops at one side of a gap.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Jamb {
    /// The gap meets the face of another wall.
    Face,
    /// The wall turns a corner.
    Corner,
    /// A pillar stands there, or some other block by itself.
    Block,
    /// The wall ends.
    End,
}

/// A place where a wall stops.
#[derive(Debug, Clone, Copy)]
pub struct Stop {
    pub jamb: Jamb,
    /// The middle of the wall there, and the unit direction in which it would go on.
    pub tip: Vec2,
    pub onwards: Vec2,
    pub thickness: f32,
    /// For how far the wall has been straight.
    pub length: f32,
}

/// What may be an opening. The wall stops at its first jamb.
#[derive(Debug, Clone, Copy)]
pub struct Gap {
    pub opening: Opening,
    pub jambs: [Jamb; 2],
}

/// The sizes that walls have in a picture.
#[derive(Debug, Clone, Copy)]
pub struct WallSizes {
    pub usual: f32,
    pub thickest: f32,
}

/// The ends and the outer corners of the walls.
pub fn stops(walls: &Mask, contours: &[Contour], sizes: WallSizes) -> Vec<Stop> {
    let axes = Axes::of(contours);
    let mut stops = Vec::new();
    for contour in contours {
        let (size, _) = contour.smallest_box();
        let is_squat = size.x < 2.2 * size.y && contour.area > 0.7 * size.element_product();
        let is_block = contour.area > 0.0 && (is_squat || size.x < SHORTEST_WALL * sizes.usual);
        // The long side of a short pier is no end of a wall.
        let is_flank = |stop: &Stop| contour.area > 0.0 && stop.thickness > 2.0 * size.y;
        for first in 0..contour.edges.len() {
            stops.extend(end_after(walls, contour, first, sizes, &axes).map(|stop| {
                if is_block || is_flank(&stop) { Stop { jamb: Jamb::Block, ..stop } } else { stop }
            }));
            stops.extend(corner_after(contour, first, sizes, &axes).into_iter().flatten());
        }
    }
    stops
}

/// The end of a wall, if its outline turns back soon after one edge.
fn end_after(
    walls: &Mask,
    contour: &Contour,
    first: usize,
    sizes: WallSizes,
    axes: &Axes,
) -> Option<Stop> {
    let edges = &contour.edges;
    let (one, mut between) = (edges[first], Vec::<Edge>::new());
    let later = edges.iter().cycle().skip(first + 1).take(MOST_END_EDGES.min(edges.len() - 1));
    let mut other = None;
    for &edge in later {
        if edge.direction.dot(one.direction) < OPPOSITE {
            other = Some(edge);
            break;
        }
        // A later edge of the same face is a better start.
        if edge.direction.dot(one.direction) > -OPPOSITE {
            return None;
        }
        between.push(edge);
    }
    let other = other?;
    let length = one.length.max(other.length);
    let onwards = axes
        .snapped((one.direction * one.length - other.direction * other.length).normalize(), length);
    let shorter = one.length.min(other.length);
    // The two faces are measured a little way back, where rounded corners do not pull them together.
    let back = (shorter / 2.0).min(sizes.usual);
    let (near, far) = (one.to - one.direction * back, other.from + other.direction * back);
    let apart = (far - near).dot(onwards.perp());
    let round: f32 = between.iter().map(|edge| edge.length).sum();
    if apart < -0.5 || apart > sizes.thickest || round > 1.6 * apart + 3.0 + sizes.usual / 2.0 {
        return None;
    }
    let points = between.iter().map(|edge| edge.to).chain([one.to, other.from]);
    let furthest = points.map(|point| (point - near).dot(onwards)).fold(0.0, f32::max);
    let middle = near + onwards.perp() * (apart / 2.0) + onwards * furthest;
    // The pixels give the thickness more exactly than the polygon does.
    let inside = middle - onwards * (shorter / 2.0).clamp(0.7, 1.0 + apart / 3.0);
    let [left, right] = [-1.0, 1.0].map(|side| {
        walls.run(inside, onwards.perp() * side, true, apart / 2.0 + 2.0).unwrap_or(apart / 2.0)
    });
    let tip = middle + onwards.perp() * ((right - left) / 2.0);
    let stop = Stop { jamb: Jamb::End, tip, onwards, thickness: left + right, length };
    (stop.thickness > 0.0).then_some(stop)
}

/// Where the outline turns an outer corner after one edge, each of the two faces stops.
fn corner_after(
    contour: &Contour,
    first: usize,
    sizes: WallSizes,
    axes: &Axes,
) -> Option<[Stop; 2]> {
    let (edges, one) = (&contour.edges, contour.edges[first]);
    let is_long = |edge: &Edge| edge.length >= 1.5 * sizes.usual + 2.0;
    let next = [1, 2].map(|by| edges[(first + by) % edges.len()]);
    // A short edge is the corner's rounding.
    let other = if next[0].length <= sizes.usual / 2.0 + 1.5 { next[1] } else { next[0] };
    if !is_long(&one)
        || !is_long(&other)
        || one.direction.dot(other.direction).abs() > CORNER
        || one.direction.perp_dot(other.direction) < 0.0
    {
        return None;
    }
    let corner = one.to
        + one.direction
            * ((other.from - one.to).perp_dot(other.direction)
                / one.direction.perp_dot(other.direction));
    Some([(one, 1.0), (other, -1.0)].map(|(edge, sense)| {
        let direction = axes.snapped(edge.direction, edge.length);
        let tip = corner + direction.perp() * (sizes.usual / 2.0);
        Stop {
            jamb: Jamb::Corner,
            tip,
            onwards: direction * sense,
            thickness: sizes.usual,
            length: edge.length,
        }
    }))
}

/// The gap beyond each stop that meets a wall within `longest`.
pub fn beyond(walls: &Mask, stops: &[Stop], longest: f32) -> Vec<Option<Gap>> {
    let mut by_x: Vec<&Stop> = stops.iter().collect();
    by_x.sort_by(|a, b| a.tip.x.total_cmp(&b.tip.x));
    let gap = |stop: &Stop| {
        let opening = stop.cast(walls, longest)?;
        let (end, reach) = (opening.jambs[1], 2.0 * stop.thickness + 3.0);
        let near = by_x[by_x.partition_point(|other| other.tip.x < end.x - reach)..].iter();
        let facing = near.take_while(|other| other.tip.x <= end.x + reach).filter(|other| {
            let off = other.tip - end;
            other.onwards.dot(stop.onwards) < OPPOSITE
                && off.dot(stop.onwards).abs() <= 2.5 + stop.thickness / 2.0
                && off.perp_dot(stop.onwards).abs()
                    <= (stop.thickness.max(other.thickness) / 2.0 + 1.0)
        });
        Some(Gap {
            opening,
            jambs: [stop.jamb, facing.map(|other| other.jamb).max().unwrap_or(Jamb::Face)],
        })
    };
    stops.iter().map(gap).collect()
}

impl Stop {
    /// The opening from here to the next wall. Some lines side by side are followed, since the two jambs
    /// need not be alike.
    fn cast(&self, walls: &Mask, longest: f32) -> Option<Opening> {
        let back = 1.0 + (self.thickness / 4.0).min(self.length / 2.0);
        let follow = |share: f32| {
            let start =
                self.tip + self.onwards.perp() * (share * self.thickness) - self.onwards * back;
            let leaves = walls
                .run(start, self.onwards, true, 2.0 * back + 2.0)
                .filter(|&gone| gone > 0.0)?;
            let meets = walls.run(start + self.onwards * leaves, self.onwards, false, longest);
            Some((leaves - back, meets.map(|gone| leaves - back + gone)))
        };
        let lines: Vec<_> = [-0.3, -0.15, 0.0, 0.15, 0.3].into_iter().filter_map(follow).collect();
        let from = quantile(lines.iter().map(|line| (line.0, 1.0)), 0.5)?;
        let meetings = || lines.iter().filter_map(|line| line.1);
        let first = meetings().reduce(f32::min)?;
        let alike = meetings().filter(|&met| met <= first + 2.0 + self.thickness / 6.0);
        let to = quantile(alike.map(|met| (met, 1.0)), 0.5)?;
        let jambs = [from, to].map(|gone| self.tip + self.onwards * gone);
        (to - from >= 1.0).then_some(Opening { jambs, depth: self.thickness })
    }
}

/// The directions that most walls run in. Each stands for the one across it too.
struct Axes(Vec<Vec2>);

impl Axes {
    /// Directions within about 4° are one axis. It needs this share of all walls.
    const ALIKE: f32 = 0.07;
    const LEAST_SHARE: f32 = 0.06;

    fn of(contours: &[Contour]) -> Self {
        let mut edges: Vec<Edge> =
            contours.iter().flat_map(|contour| contour.edges.iter().copied()).collect();
        edges.sort_by(|a, b| b.length.total_cmp(&a.length));
        let total: f32 = edges.iter().map(|edge| edge.length).sum();
        let mut axes = Vec::new();
        for _ in 0..6 {
            let Some(axis) = edges.first().map(|edge| edge.direction) else { break };
            let (mut sum, mut length) = (Vec2::ZERO, 0.0);
            edges.retain(|edge| {
                let turned = nearest_turn(edge.direction, axis);
                let is_alike = turned.perp_dot(axis).abs() < Self::ALIKE;
                if is_alike {
                    // A long edge has its direction the more exactly.
                    sum += turned * (edge.length * edge.length);
                    length += edge.length;
                }
                !is_alike
            });
            let mean = sum.normalize_or(axis);
            let upright = nearest_turn(Vec2::X, mean);
            let mean = if upright.perp_dot(mean).abs() < 0.003 { upright } else { mean };
            axes.extend((length >= Self::LEAST_SHARE * total).then_some(mean));
        }
        Self(axes)
    }

    /// The axis that a wall of some length may lie on, for all that its pixels tell, or else its own direction.
    fn snapped(&self, direction: Vec2, length: f32) -> Vec2 {
        let tolerance = 0.03 + 2.2 / length;
        let mut axes = self.0.iter().map(|&axis| nearest_turn(axis, direction));
        axes.find(|axis| axis.perp_dot(direction).abs() < tolerance).unwrap_or(direction)
    }
}

/// Of a direction and its quarter turns, that which is nearest to another.
fn nearest_turn(direction: Vec2, to: Vec2) -> Vec2 {
    let turned = if direction.dot(to).abs() >= direction.perp().dot(to).abs() {
        direction
    } else {
        direction.perp()
    };
    turned * turned.dot(to).signum()
}
