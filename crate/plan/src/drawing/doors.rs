//! Finds doors by their swings alone, before any wall is known.
//!
//! They show where a wall is drawn through a doorway, and which doors a reading has failed to place.

use std::f32::consts::FRAC_PI_2;

use glam::Vec2;

use super::arcs::{self, Arc};
use super::ink::nearest;
use super::symbols::Swing;
use crate::mask::quantile;
use crate::{Contour, Edge, Mask, Opening, direction_at};

/// So many swings are no accident of the furniture.
pub const SEVERAL: usize = 3;
/// Outlines follow the strokes to within this, in pixels.
const TOLERANCE: f32 = 0.9;
/// A leaf is from the first to the second of these shares of the usual one.
const LEAF_SPREAD: [f32; 2] = [0.6, 1.6];
/// No wall with a door in it is thicker than this, in leaves.
const THICKEST_WALL: f32 = 0.8;
/// A line is looked at in so many places, and is whole if so many are inked.
const PLACES: usize = 10;
const WHOLE: usize = 9;

/// One leaf, drawn open at a right angle, with its arc.
#[derive(Debug, Clone, Copy)]
pub struct Door {
    pub hinge: Vec2,
    /// The leaf's width, and its unit directions when shut and when open.
    pub leaf: f32,
    pub shut: Vec2,
    pub open: Vec2,
}

/// The doors of a drawing, if it has several.
pub fn find(strokes: &Mask) -> Vec<Door> {
    let contours = Contour::all(strokes, TOLERANCE);
    let arcs = arcs::find(strokes, &contours);
    let mut edges: Vec<Edge> = contours.into_iter().flat_map(|contour| contour.edges).collect();
    edges.retain(|edge| edge.length > 6.0);
    let mut doors: Vec<Door> =
        arcs.iter().filter_map(|arc| Door::of(arc, &edges, strokes)).collect();
    let usual = usual_leaf(&doors).unwrap_or(1.0);
    doors.retain(|door| (LEAF_SPREAD[0]..LEAF_SPREAD[1]).contains(&(door.leaf / usual)));
    let is_hung = |door: &&Door| {
        door.jamb(strokes) >= PLACES / 2 || doors.iter().any(|other| door.meets(other))
    };
    let hung: Vec<Door> = doors.iter().filter(is_hung).copied().collect();
    if hung.len() >= SEVERAL { hung } else { Vec::new() }
}

/// The median width of some doors' leaves.
pub fn usual_leaf(doors: &[Door]) -> Option<f32> {
    quantile(doors.iter().map(|door| (door.leaf, door.leaf)), 0.5)
}

/// Shares of a length, spread evenly between two.
fn places(from: f32, to: f32) -> impl Iterator<Item = f32> {
    (0..PLACES).map(move |at| from + (to - from) * at as f32 / (PLACES - 1) as f32)
}

impl Door {
    /// The door that sweeps an arc. `None` if neither of its radii is more like a leaf than the other, as
    /// with a shower in a corner.
    fn of(arc: &Arc, edges: &[Edge], strokes: &Mask) -> Option<Self> {
        let first = first_radius(arc, edges)?;
        let [one, other] = [[first, first.perp()], [first.perp(), first]]
            .map(|[shut, open]| Self { hinge: arc.centre, leaf: arc.radius, shut, open });
        let is_drawn = |door: &Self| door.leaf_places(strokes) >= WHOLE;
        match (is_drawn(&one), is_drawn(&other)) {
            (false, false) => None,
            (true, false) => Some(one),
            (false, true) => Some(other),
            _ if one.jamb(strokes) >= other.jamb(strokes) + PLACES / 2 => Some(one),
            _ if other.jamb(strokes) >= one.jamb(strokes) + PLACES / 2 => Some(other),
            _ => None,
        }
    }

    /// How far a line may lie from where the arc puts it, in pixels.
    pub fn slack(&self) -> f32 {
        2.0 + 0.07 * self.leaf
    }

    /// The leaf's free edge when it is shut.
    pub fn latch(&self) -> Vec2 {
        self.hinge + self.shut * self.leaf
    }

    /// Whether two leaves make a double door.
    pub fn meets(&self, other: &Self) -> bool {
        self.shut.dot(other.shut) < -0.9
            && self.latch().distance(other.latch()) < 2.0 * self.slack()
    }

    /// The pixel of a mask that is nearest to a point along a unit direction, within the slack.
    pub fn near(&self, mask: &Mask, point: Vec2, across: Vec2) -> Option<Vec2> {
        nearest(mask, point, across, self.slack())
    }

    /// At how many places the open leaf is drawn.
    fn leaf_places(&self, strokes: &Mask) -> usize {
        places(0.15, 0.85)
            .filter_map(|share| {
                self.near(strokes, self.hinge + self.open * (share * self.leaf), self.shut)
            })
            .count()
    }

    /// At how many places just beyond the latch something is drawn that may be a wall.
    fn jamb(&self, strokes: &Mask) -> usize {
        let start = self.latch() + self.shut * self.slack() - self.open * (self.slack() / 2.0);
        places(0.0, 0.25)
            .filter_map(|share| {
                self.near(strokes, start + self.shut * (share * self.leaf), self.open)
            })
            .count()
    }

    /// The middle and the thickness of what a mask has at a point, across a unit direction.
    fn section(&self, mask: &Mask, point: Vec2, across: Vec2, most: f32) -> Option<(Vec2, f32)> {
        let inked = self.near(mask, point, across)?;
        let ahead = mask.run(inked, across, true, most)?;
        let behind = mask.run(inked, -across, true, most - ahead)?;
        Some((inked + across * ((ahead - behind) / 2.0), ahead + behind))
    }

    /// Takes the leaf and its arc out of the walls, where they stand free of them.
    pub fn erase(&self, walls: &mut Mask) {
        let (thickest, slack) = (2.0 + 0.09 * self.leaf, self.slack());
        // What goes on beyond the leaf's edge is a thin wall that the leaf lies against.
        let beyond = self.hinge + self.open * (self.leaf + 2.0 * slack);
        let is_free = self.section(walls, beyond, self.shut, thickest).is_none();
        let on_leaf = (slack as usize / 2..(self.leaf + slack) as usize)
            .filter(|_| is_free)
            .map(|step| (self.hinge + self.open * step as f32, self.shut));
        let on_arc = (1..(FRAC_PI_2 * self.leaf) as usize).map(|step| {
            let turn = direction_at(step as f32 / self.leaf);
            let outwards = self.shut * turn.x + self.open * turn.y;
            (self.hinge + outwards * self.leaf, outwards)
        });
        let mut pixels = Vec::new();
        for (point, across) in on_leaf.chain(on_arc) {
            if let Some((middle, thickness)) = self.section(walls, point, across, thickest) {
                Opening::about(middle, across, thickness + 1.0, 2.0).each_pixel(
                    walls,
                    Vec2::ZERO,
                    |pixel| pixels.push(pixel),
                );
            }
        }
        pixels.into_iter().for_each(|pixel| walls.pixels[pixel] = false);
    }

    /// Cuts the doorway out of a wall that is drawn through it.
    pub fn cut_through(&self, walls: &mut Mask) {
        let section = |share: f32| {
            let point = self.hinge + self.shut * (share * self.leaf);
            self.section(walls, point, self.open, THICKEST_WALL * self.leaf)
        };
        let mut sections: Vec<(Vec2, f32)> = places(0.15, 0.85).filter_map(section).collect();
        if sections.len() < WHOLE {
            return;
        }
        sections.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (middle, depth) = sections[sections.len() / 2];
        let shift = self.open * (middle - self.hinge).dot(self.open);
        let doorway = Opening { jambs: [self.hinge + shift, self.latch() + shift], depth };
        let mut pixels = Vec::new();
        doorway.each_pixel(walls, Vec2::new(0.0, 1.5), |pixel| pixels.push(pixel));
        pixels.into_iter().for_each(|pixel| walls.pixels[pixel] = false);
    }

    /// Whether the door, when shut, lies in an opening.
    pub fn is_in(&self, opening: &Opening) -> bool {
        let (off, along) = (self.hinge.midpoint(self.latch()) - opening.middle(), opening.along());
        along.dot(self.shut).abs() > 0.95
            && off.perp_dot(along).abs() < opening.depth / 2.0 + 1.5 * self.slack()
            && off.dot(along).abs() + self.leaf / 2.0 < opening.width() / 2.0 + 2.0 * self.slack()
    }

    /// The doorway from the wall behind the hinge to that beyond the latch, if both are near.
    pub fn between(&self, walls: &Mask) -> Option<Opening> {
        let reach = 0.85 * self.leaf;
        let at_depth = |share: f32| {
            let middle = self.hinge.midpoint(self.latch()) - self.open * (share * self.slack());
            let jamb = |way: Vec2| Some(middle + way * walls.run(middle, way, false, reach)?);
            Some(Opening { jambs: [jamb(-self.shut)?, jamb(self.shut)?], depth: self.slack() })
        };
        let openings = [0.5, 0.0, 1.0, -0.5, 1.5].into_iter().filter_map(at_depth);
        openings.filter(|own| own.width() > 0.8 * self.leaf).min_by_key(|own| own.width() as usize)
    }
}

/// The swing of those doors that lie in an opening.
pub fn swing(doors: &[Door], opening: &Opening) -> Option<Swing> {
    let mut within = doors.iter().filter(|door| door.is_in(opening));
    let door = within.next()?;
    let twin = within.find(|other| door.meets(other));
    let [one, other] = [door.hinge, twin.map_or(door.latch(), |twin| twin.hinge)]
        .map(|end| (end - opening.jambs[0]).dot(opening.along()).clamp(0.0, opening.width()));
    Some(Swing {
        leaf: door.leaf,
        span: [one.min(other), one.max(other)],
        is_double: twin.is_some(),
        is_plain: true,
    })
}

/// The unit direction of the radius that an arc starts from. A long edge near its centre gives that more
/// exactly than the arc's own ends do.
fn first_radius(arc: &Arc, edges: &[Edge]) -> Option<Vec2> {
    /// The cosine of the most that the two may differ by.
    const AGREEMENT: f32 = 0.96;
    let rough = (arc.towards - arc.towards.perp()).normalize();
    let near = edges.iter().filter(|edge| {
        let gone = (arc.centre - edge.from).dot(edge.direction).clamp(0.0, edge.length);
        edge.length > 0.4 * arc.radius
            && arc.centre.distance(edge.from + edge.direction * gone) < 0.5 * arc.radius
    });
    let turns = near.flat_map(|Edge { direction, length, .. }| {
        [*direction, direction.perp(), -*direction, -direction.perp()].map(|turn| (turn, *length))
    });
    let alike = turns.filter(|(turn, _)| turn.dot(rough) > AGREEMENT);
    alike.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(turn, _)| turn)
}
