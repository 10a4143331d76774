//! Finds revolving doors, and shuts them. They pass few people, and lock when pushed from two sides.

use std::f64::consts::TAU;
use std::ops::Range;

use glam::DVec2;

use super::Stroke;
use super::curves::{angle_between, arc, circle_axes, direction_at};
use super::drawing::Drawing;
use super::swings::Swing;
use crate::Role;
use crate::frame::{Bounds, distance_to};
use crate::storey::{Cell, REVOLVING, Storey};

/// The radius of a drum, m.
const RADII: Range<f64> = 0.7..3.3;
/// A larger drum on a layer of doors needs no wings to be told from two swings, m.
const WIDEST_LEAF: f64 = 1.35;
/// Arcs of one drum have their middles and radii within this, and its wings pass so near its middle, m.
const PLAY: f64 = 0.12;
/// Two lines are of one wing within this angle, and wings are evenly spaced to within it, rad.
const SAME_WING: f64 = 0.26;
/// The wall that a drum stands in starts within this of it, m.
const JOINT: f64 = 0.2;

/// The circle in which the wings of a revolving door turn.
#[derive(Debug, Clone, Copy)]
pub struct Drum {
    layer: usize,
    middle: DVec2,
    radius: f64,
    /// The unit direction in which a wall must meet it, if it could else be two doors on one post. Their
    /// wall meets the ends of their arcs, and not the middles.
    wall_at: Option<DVec2>,
}

impl Drum {
    pub fn holds(&self, point: DVec2) -> bool {
        point.distance(self.middle) < 0.8 * self.radius
    }

    fn of_circle(Stroke { layer, points }: &Stroke) -> Option<Self> {
        let middle = Bounds::of(points.iter().copied()).middle();
        let radius = middle.distance(points[0]);
        let is_round = points.len() > 12
            && points.first() == points.last()
            && points.iter().all(|point| (point.distance(middle) / radius - 1.0).abs() < 0.04);
        is_round.then_some(Self { layer: *layer, middle, radius, wall_at: None })
    }
}

impl Drawing<'_> {
    /// The circles, and the pairs of opposite `arcs`, that have wings.
    pub fn find_drums(&self, arcs: &[Swing]) -> Vec<Drum> {
        /// Keeps the search short where arcs lie in heaps.
        const MOST_TRIED: usize = 200;
        let (play, has_size) =
            (self.units(PLAY), |radius: f64| RADII.contains(&(radius * self.unit)));
        let mut arcs = Vec::from_iter(arcs.iter().filter(|own| has_size(own.radius)));
        arcs.sort_by(|a, b| a.hinge.x.total_cmp(&b.hinge.x));
        let pairs = arcs.iter().enumerate().filter(|&(position, one)| {
            let near =
                arcs[position + 1..].iter().take_while(|other| other.hinge.x < one.hinge.x + play);
            near.take(MOST_TRIED).any(|other| {
                other.hinge.distance(one.hinge) < play
                    && (other.radius - one.radius).abs() < play
                    && angle_between(one.middle - one.hinge, other.middle - other.hinge).abs()
                        > TAU / 3.0
            })
        });
        pairs
            .map(|(_, own)| Drum {
                layer: own.layer,
                middle: own.hinge,
                radius: own.radius,
                wall_at: own.has_leaf().then(|| (own.middle - own.hinge).normalize()),
            })
            .chain(self.linework.strokes.iter().filter_map(Drum::of_circle))
            .filter(|drum| has_size(drum.radius))
            .filter_map(|drum| self.as_revolving(drum))
            .collect()
    }

    fn as_revolving(&self, drum: Drum) -> Option<Drum> {
        let (role, is_named) = (self.roles[drum.layer], self.are_named[drum.layer]);
        if is_named && role >= Role::Stair {
            return None;
        }
        // A circle that is halved by a line and holds a text refers to another sheet.
        let is_mark = || self.linework.texts.iter().any(|text| drum.holds(text.at));
        match self.wings(&drum) {
            _ if role == Role::Door && drum.radius > self.units(WIDEST_LEAF) => {
                Some(Drum { wall_at: None, ..drum })
            }
            3 | 4 => Some(Drum { wall_at: None, ..drum }),
            2 if role == Role::Door || !is_mark() => Some(drum),
            _ => None,
        }
    }

    /// How many lines run from the middle to the rim, if they are evenly spaced.
    fn wings(&self, drum: &Drum) -> usize {
        let mut wings: Vec<f64> = Vec::new();
        for near in self.lines_near(Bounds::of([drum.middle]).grown(drum.radius / 2.0)) {
            let line = &self.lines[near];
            if line.length() < 0.6 * drum.radius
                || distance_to(drum.middle, line.ends) > drum.radius / 2.0
                || (drum.middle - line.ends[0]).perp_dot(line.along()).abs() > self.units(PLAY)
            {
                continue;
            }
            let tips = line.ends.map(|end| end - drum.middle);
            for tip in
                tips.into_iter().filter(|tip| (0.8..1.1).contains(&(tip.length() / drum.radius)))
            {
                if wings
                    .iter()
                    .all(|&wing| angle_between(direction_at(wing), tip).abs() > SAME_WING)
                {
                    wings.push(angle_between(DVec2::X, tip));
                }
            }
        }
        wings.sort_by(f64::total_cmp);
        let are_even = wings
            .windows(2)
            .all(|pair| (pair[1] - pair[0] - TAU / wings.len() as f64).abs() < SAME_WING);
        if are_even { wings.len() } else { 0 }
    }

    /// Makes glass of each drum that has a wall on two opposite sides, and returns those.
    pub fn shut_revolving_doors(&self, storey: &mut Storey, within: Bounds) -> Vec<Drum> {
        /// A wall is looked for in so many directions, which lie less than a pixel apart.
        const DIRECTIONS: u16 = 1440;
        let frame = storey.frame;
        let stands_in_wall = |drum: &&Drum| {
            let directions = (0..DIRECTIONS)
                .map(|step| direction_at(TAU * f64::from(step) / f64::from(DIRECTIONS)));
            let is_wall = |direction: DVec2, off: f64, aside: f64| {
                let off = direction
                    .rotate(DVec2::new(drum.radius + self.units(off), aside * drum.radius));
                storey.at(frame.at(drum.middle + off)).is_solid()
            };
            // A wall runs past a wheelchair's turning circle, and not away from it.
            let runs_past = |direction: DVec2| {
                let offs = (0..=12).map(|step| JOINT * f64::from(step) / 10.0);
                [-0.6, 0.0, 0.6]
                    .into_iter()
                    .all(|aside| offs.clone().any(|off| is_wall(direction, off, aside)))
            };
            let walls = Vec::from_iter(directions.clone().filter(|&own| is_wall(own, JOINT, 0.0)));
            walls.iter().any(|one| walls.iter().any(|other| one.dot(*other) < -0.3))
                && drum
                    .wall_at
                    .is_none_or(|at| [at, -at].iter().all(|&own| is_wall(own, JOINT, 0.0)))
                && (self.are_named[drum.layer] || !directions.step_by(8).any(runs_past))
        };
        let drums = self.drums.iter().filter(|drum| within.holds(drum.middle));
        let shut: Vec<Drum> = drums.filter(stands_in_wall).copied().collect();
        for drum in &shut {
            let rim = arc(drum.middle, circle_axes(drum.radius + self.units(0.05)), 0.0, TAU);
            frame.fill(&[rim], |index| storey.cells[index] = Cell::Glass);
            storey.doubts.push(REVOLVING);
        }
        shut
    }
}
