//! Reads what is drawn at an opening: a door's swing, or the lines of glazing.

use glam::Vec2;

use crate::direction_at;
use crate::{Mask, Opening};

/// An arc is looked for at so many points, between two angles from the wall, rad.
const ARC_POINTS: usize = 14;
const ARC: [f32; 2] = [0.2, 1.4];
/// An arc may miss so many of them. A window's dashed swing misses more.
const MOST_MISSES: usize = 2;
/// A smaller swing cannot be told from a letter, in pixels.
const SMALLEST_LEAF: f32 = 7.0;
/// Lines across an opening are counted at so many places along it, and must be at this share of them.
const CROSSINGS: usize = 16;
const UNBROKEN: f32 = 0.75;

/// The arc that a door's leaf sweeps.
#[derive(Debug, Clone, Copy)]
pub struct Swing {
    /// The width of one leaf.
    pub leaf: f32,
    /// Where the leaves begin and end when shut, as distances from the opening's first jamb.
    pub span: [f32; 2],
    pub is_double: bool,
    /// Whether the arc is whole, and little else is drawn there that could look like an arc by chance.
    pub is_plain: bool,
}

impl Swing {
    /// Whether the door leaves no more of an opening than its frame takes.
    pub fn fills(&self, opening: &Opening) -> bool {
        self.span[1] - self.span[0] >= 0.7 * opening.width()
    }
}

/// The lines that run across an opening, from jamb to jamb.
#[derive(Debug, Clone, Copy, Default)]
pub struct Lines {
    pub count: usize,
    /// Whether one lies within the wall's thickness, as glass does. A threshold has them on its faces.
    pub has_pane: bool,
}

/// One leaf that fits the strokes.
#[derive(Debug, Clone, Copy)]
struct Leaf {
    /// How far the hinge is from its jamb.
    inset: f32,
    width: f32,
    /// How many points of the arc lie exactly on a stroke.
    fit: usize,
    is_plain: bool,
}

/// The swing of the door in an opening.
pub fn swing(strokes: &Mask, opening: &Opening) -> Option<Swing> {
    let width = opening.width();
    let arc: [Vec2; ARC_POINTS] = std::array::from_fn(|at| {
        // The points are taken out of order, so that a wrong arc fails early.
        direction_at(
            ARC[0] + (ARC[1] - ARC[0]) * (at * 5 % ARC_POINTS) as f32 / (ARC_POINTS - 1) as f32,
        )
    });
    let leaf = |jamb: usize, side: f32, reach: [f32; 2]| {
        Search { strokes, opening, arc: &arc, jamb, side }.best(reach.map(|share| share * width))
    };
    let single = |jamb: usize, own: Leaf| {
        let span = [own.inset, (own.inset + own.width).min(width)];
        let span = if jamb == 0 { span } else { [width - span[1], width - span[0]] };
        Swing { leaf: own.width, span, is_double: false, is_plain: own.is_plain }
    };
    let ways = [(0, -1.0), (0, 1.0), (1, -1.0), (1, 1.0)];
    let best = |reach: [f32; 2]| {
        let found =
            ways.into_iter().filter_map(|(jamb, side)| Some((jamb, leaf(jamb, side, reach)?)));
        found.max_by_key(|(_, own)| (own.is_plain, own.fit))
    };
    let double = [-1.0, 1.0].into_iter().find_map(|side| {
        let (one, other) = (leaf(0, side, [0.44, 0.54])?, leaf(1, side, [0.44, 0.54])?);
        Some(Swing {
            leaf: one.width.midpoint(other.width),
            span: [one.inset, width - other.inset],
            is_double: true,
            is_plain: one.is_plain && other.is_plain,
        })
    });
    double.or_else(|| best([0.78, 1.06]).map(|(jamb, own)| single(jamb, own))).or_else(|| {
        let beside_a_pane = best([0.3, 0.78]).filter(|(_, own)| own.fit + 1 >= ARC_POINTS);
        beside_a_pane.map(|(jamb, own)| single(jamb, own))
    })
}

/// Looks for a leaf that is hinged at one jamb, and opens to one side.
struct Search<'a> {
    strokes: &'a Mask,
    opening: &'a Opening,
    arc: &'a [Vec2; ARC_POINTS],
    jamb: usize,
    side: f32,
}

impl Search<'_> {
    /// The leaf that fits best, of those whose shut edge lies between two distances from the jamb.
    fn best(&self, reach: [f32; 2]) -> Option<Leaf> {
        let Opening { jambs, depth } = *self.opening;
        let along = self.opening.along() * if self.jamb == 0 { 1.0 } else { -1.0 };
        let outwards = self.opening.along().perp() * self.side;
        let stride = (reach[1] / 60.0).max(1.0);
        let range = |from: f32, to: f32, stride: f32| {
            (0..=((to - from) / stride) as usize).map(move |at| from + at as f32 * stride)
        };
        let mut best: Option<Leaf> = None;
        // A leaf may be drawn on its jamb's outline, and so a little within the wall.
        for inset in range(0.0, 0.15 * reach[1], 1.5 * stride).chain([-stride]) {
            for out in [0.5 * depth, 0.5 * depth + stride, 0.25 * depth, 0.0, -0.5 * depth] {
                let hinge = jambs[self.jamb] + along * inset + outwards * out;
                // The open leaf is looked for first, since that rules out nearly every hinge.
                if !self.has_leaf(hinge, [along, outwards], reach[0] - inset, stride) {
                    continue;
                }
                for width in range(reach[0] - inset, reach[1] - inset, stride)
                    .filter(|&width| width >= SMALLEST_LEAF)
                {
                    let Some((fit, is_plain)) = self.fit(hinge, [along, outwards], width, stride)
                    else {
                        continue;
                    };
                    // A frame is assumed only where the arc fits clearly better with one.
                    let margin = usize::from(best.is_some_and(|best| best.inset < inset));
                    if best.is_none_or(|best| (is_plain, fit) > (best.is_plain, best.fit + margin))
                    {
                        best = Some(Leaf { inset: inset.max(0.0), width, fit, is_plain });
                    }
                }
            }
        }
        best
    }

    /// How many points of an arc lie exactly on a stroke, and whether it is plain. `None` unless nearly all
    /// lie near one, the paper beside it is mostly clear, and the open leaf is drawn.
    #[inline]
    fn fit(
        &self,
        hinge: Vec2,
        axes @ [along, outwards]: [Vec2; 2],
        radius: f32,
        slack: f32,
    ) -> Option<(usize, bool)> {
        let has = |point: Vec2, radius: f32| {
            self.strokes.has(hinge + (along * point.x + outwards * point.y) * radius)
        };
        let (mut fit, mut misses) = (0, 0);
        for &point in self.arc {
            if has(point, radius) {
                fit += 1;
            } else if !has(point, radius + slack) && !has(point, radius - slack) {
                misses += 1;
                if misses > MOST_MISSES {
                    return None;
                }
            }
        }
        let count = |radius: f32| self.arc.iter().filter(|&&point| has(point, radius)).count();
        let off = (0.13 * radius).max(3.0);
        let beside = count(radius - off) + count(radius + off);
        let is_plain = misses == 0
            && beside + count(0.45 * radius) + count(0.65 * radius) <= ARC_POINTS * 3 / 4;
        ((2 * fit > ARC_POINTS || (is_plain && 3 * fit > ARC_POINTS))
            && beside <= ARC_POINTS * 3 / 4
            && self.has_leaf(hinge, axes, radius, slack))
        .then_some((fit, is_plain))
    }

    /// Whether a line of some length stands out from a hinge.
    fn has_leaf(&self, hinge: Vec2, [along, outwards]: [Vec2; 2], length: f32, slack: f32) -> bool {
        let is_missed = |share: &&f32| {
            let point = hinge + outwards * (**share * length);
            ![0.0, 1.0, -1.0, 2.0, -2.0, 3.0, -3.0]
                .iter()
                .any(|off| self.strokes.has(point + along * (off * slack)))
        };
        [0.9, 0.45, 0.75, 0.6, 0.3].iter().filter(is_missed).nth(1).is_none()
    }
}

/// The lines across an opening.
pub fn lines(strokes: &Mask, opening: &Opening) -> Lines {
    let crossing = |at: usize| {
        let share = (at as f32 + 0.5) / CROSSINGS as f32;
        lines_at(
            strokes,
            opening.jambs[0].lerp(opening.jambs[1], share),
            opening.along(),
            opening.depth,
        )
    };
    let mut crossings: [Lines; CROSSINGS] = std::array::from_fn(crossing);
    crossings.sort_by_key(|lines| lines.count);
    let least = ((1.0 - UNBROKEN) * CROSSINGS as f32) as usize;
    let panes = crossings.iter().filter(|lines| lines.has_pane).count();
    Lines { count: crossings[least].count, has_pane: panes >= CROSSINGS - least }
}

/// The lines that lie side by side at one point of a wall's middle line.
pub fn lines_at(strokes: &Mask, point: Vec2, along: Vec2, depth: f32) -> Lines {
    let reach = 0.65 * depth + 1.5;
    let (mut lines, mut was_inked) = (Lines::default(), false);
    for step in 0..=(4.0 * reach) as usize {
        let off = step as f32 / 2.0 - reach;
        let is_inked = strokes.has(point + along.perp() * off);
        lines.count += usize::from(is_inked && !was_inked);
        lines.has_pane |= is_inked && off.abs() <= (depth / 2.0 - 2.0).min(0.28 * depth);
        was_inked = is_inked;
    }
    lines
}
