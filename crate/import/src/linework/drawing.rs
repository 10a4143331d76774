//! A file's linework with its unit, its doors and the roles of its layers.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use glam::DVec2;

use super::names::{role_by_name, speaks_of_walls};
use super::revolving::Drum;
use super::swings::{self, Swing};
use super::{Fill, Layer, Linework, units};
use crate::building::Building;
use crate::frame::{Bounds, distance_to, sides, signed_area};
use crate::refusal::quoted;
use crate::{Choices, Role};

/// The radius of any door's swing, m.
const SWINGS: RangeInclusive<f64> = 0.48..=1.7;
/// The small leaf of an unequal double door is at least this wide, m.
const SMALLEST_LEAF: f64 = 0.2;
/// The side of the squares by which lines are found, m.
const SQUARE: f64 = 1.0;
/// A longer line is no part of a building, m.
const LONGEST_LINE: f64 = 1500.0;
/// A leaf is drawn within this of the line from its hinge to its arc, m.
const LEAF_THICKNESS: f64 = 0.075;
/// A thicker filled shape is a tinted floor or a piece of furniture, unless its layer is named as wall, m.
const THICKEST_FILL: f64 = 0.9;

/// One straight side of a stroke or of a filled shape.
#[derive(Debug, Clone, Copy)]
pub struct Line {
    pub ends: [DVec2; 2],
    pub layer: usize,
    /// The swing whose arc or leaf it is.
    pub swing: Option<usize>,
    /// Whether it is too slight or too regular to be a wall, where no name says that it is one.
    pub is_clutter: bool,
}

impl Line {
    pub fn length(&self) -> f64 {
        self.ends[0].distance(self.ends[1])
    }

    pub fn along(&self) -> DVec2 {
        (self.ends[1] - self.ends[0]).normalize_or(DVec2::X)
    }

    pub fn middle(&self) -> DVec2 {
        self.ends[0].midpoint(self.ends[1])
    }
}

/// A square of the drawing, by its column and row.
pub type Square = [i64; 2];

pub struct Drawing<'a> {
    pub linework: &'a Linework,
    /// The length of the unit, m.
    pub unit: f64,
    /// The part that the user chose, or else all.
    pub region: Bounds,
    pub roles: Vec<Role>,
    /// Whether each layer's role was given by its name or by the user.
    pub are_named: Vec<bool>,
    pub lines: Vec<Line>,
    /// The swings that have the size of a door.
    pub swings: Vec<Swing>,
    pub drums: Vec<Drum>,
    /// The layer and the box of each large symbol, whose filled shapes are no walls.
    pub symbols: Vec<(usize, Bounds)>,
    /// The positions of the lines that pass each square.
    pub by_square: BTreeMap<Square, Vec<u32>>,
}

impl<'a> Drawing<'a> {
    pub fn new(linework: &'a Linework, choices: &Choices, building: &mut Building) -> Self {
        let given: Vec<Option<Role>> = linework
            .layers
            .iter()
            .map(|layer| choices.layers.get(&layer.name).copied().or(layer.role))
            .collect();
        let region = choices.region.map_or_else(|| linework.bounds().grown(1e-3), Bounds::between);
        let may_be_door = |swing: &Swing| {
            region.holds(swing.hinge)
                && !matches!(given[swing.layer], Some(Role::Stair | Role::Shown | Role::Hidden))
        };
        let arcs: Vec<Swing> = swings::find(linework).into_iter().filter(may_be_door).collect();
        linework.doubts.iter().for_each(|doubt| building.doubt(doubt));
        let is_overruled = |layer: &&Layer| {
            layer.role >= Some(Role::Stair)
                && role_by_name(&layer.name) == layer.role
                && speaks_of_walls(&layer.name)
                && !choices.layers.contains_key(&layer.name)
        };
        let overruled =
            quoted(linework.layers.iter().filter(is_overruled).map(|layer| &layer.name));
        if !overruled.is_empty() {
            building.doubt(format!(
                "what is on {overruled} is taken for no wall of this floor, by the rest of its name"
            ));
        }
        let unit = choices.metres_per_unit.unwrap_or_else(|| {
            units::judge(
                &linework.unit,
                &leaves(&given, &arcs),
                extent(linework, &given, region),
                building,
            )
        });
        let is_door_layer = |layer: usize| matches!(given[layer], Some(Role::Door | Role::Opening));
        let of_size = |radii: RangeInclusive<f64>| {
            let is_leaf = |swing: &&Swing| {
                radii.contains(&(swing.radius * unit))
                    && (swing.has_leaf() || is_door_layer(swing.layer))
            };
            Vec::from_iter(arcs.iter().filter(is_leaf).cloned())
        };
        let small = of_size(SMALLEST_LEAF..=SWINGS.start().next_down());
        let swings = swings::with_small_leaves(of_size(SWINGS), small);
        let mut drawing = Self {
            linework,
            unit,
            region,
            roles: given.iter().map(|role| role.unwrap_or(Role::Shown)).collect(),
            are_named: given.iter().map(Option::is_some).collect(),
            lines: Vec::new(),
            swings,
            drums: Vec::new(),
            symbols: Vec::new(),
            by_square: BTreeMap::new(),
        };
        drawing.gather_lines();
        drawing.drums = drawing.find_drums(&arcs);
        drawing.find_chords();
        drawing.mark_leaves();
        drawing
    }

    /// A length in the drawing's units.
    pub fn units(&self, metres: f64) -> f64 {
        metres / self.unit
    }

    /// Whether a swing is a door only together with a wider one.
    pub fn is_small_leaf(&self, swing: &Swing) -> bool {
        swing.radius * self.unit < *SWINGS.start()
    }

    pub fn square_at(&self, point: DVec2) -> Square {
        (point * (self.unit / SQUARE)).floor().as_i64vec2().to_array()
    }

    /// The filled shapes that could be walls.
    pub fn solid_fills(&self) -> impl Iterator<Item = &'a Fill> {
        self.linework.fills.iter().filter(|fill| {
            let mut areas: Vec<f64> = fill.rings.iter().map(|ring| signed_area(ring)).collect();
            areas.sort_by(|a, b| b.abs().total_cmp(&a.abs()));
            let area = areas.iter().sum::<f64>().abs().min(
                (2.0 * areas[0].abs() - areas.iter().map(|area| area.abs()).sum::<f64>()).abs(),
            );
            let perimeter: f64 = fill
                .rings
                .iter()
                .flat_map(|ring| sides(ring))
                .map(|[from, to]| from.distance(to))
                .sum();
            self.are_named[fill.layer] || 2.0 * area < self.units(THICKEST_FILL) * perimeter
        })
    }

    fn gather_lines(&mut self) {
        let mut arcs = BTreeMap::<usize, Vec<usize>>::new();
        self.swings
            .iter()
            .enumerate()
            .for_each(|(position, swing)| arcs.entry(swing.stroke).or_default().push(position));
        let mut lines = Vec::new();
        let mut add = |ends: [DVec2; 2], layer: usize, swing: Option<usize>| {
            let ends = self
                .region
                .clipped(ends)
                .filter(|[from, to]| from != to && from.distance(*to) < self.units(LONGEST_LINE));
            lines.extend(ends.filter(|_| self.roles[layer] != Role::Hidden).map(|ends| Line {
                ends,
                layer,
                swing,
                is_clutter: false,
            }));
        };
        for (position, stroke) in self.linework.strokes.iter().enumerate() {
            let arcs = arcs.get(&position).map_or(&[][..], Vec::as_slice);
            for (side, ends) in sides(&stroke.points).enumerate() {
                let arc =
                    arcs.get(arcs.partition_point(|&swing| self.swings[swing].sides.end <= side));
                add(
                    ends,
                    stroke.layer,
                    arc.copied().filter(|&swing| self.swings[swing].sides.contains(&side)),
                );
            }
        }
        for fill in self.solid_fills() {
            fill.rings
                .iter()
                .flat_map(|ring| sides(ring))
                .for_each(|ends| add(ends, fill.layer, None));
        }
        /// Keeps a drawing of countless long lines within memory.
        const MOST_ENTRIES: usize = 30_000_000;
        let mut entries = 0;
        for (position, line) in (0..).zip(&lines) {
            let steps = (2.0 * line.length() * self.unit / SQUARE).ceil() as usize;
            entries += steps;
            for step in (0..=steps).take_while(|_| entries < MOST_ENTRIES) {
                let square = self
                    .square_at(line.ends[0].lerp(line.ends[1], step as f64 / steps.max(1) as f64));
                let own = self.by_square.entry(square).or_default();
                own.extend((own.last() != Some(&position)).then_some(position));
            }
        }
        self.lines = lines;
    }

    /// The positions of the lines that pass a box, and of a few more. One may come twice.
    pub fn lines_in(&self, bounds: Bounds) -> impl Iterator<Item = usize> {
        /// Keeps a search short where lines lie in heaps.
        const MOST_A_SQUARE: usize = 2000;
        let [min, max] = [bounds.min, bounds.max].map(|corner| self.square_at(corner));
        let squares = (min[0]..=max[0])
            .flat_map(move |column| self.by_square.range([column, min[1]]..=[column, max[1]]));
        squares.flat_map(|(_, lines)| lines.iter().take(MOST_A_SQUARE)).map(|&line| line as usize)
    }

    /// The same with each line once, and with those that only clip the corner of a square.
    pub fn lines_near(&self, bounds: Bounds) -> Vec<usize> {
        let mut near = Vec::from_iter(self.lines_in(bounds.grown(self.units(SQUARE / 4.0))));
        near.sort_unstable();
        near.dedup();
        near
    }

    /// Whether no layer is known to be wall.
    pub fn are_walls_guessed(&self) -> bool {
        !self
            .lines
            .iter()
            .any(|line| self.roles[line.layer] == Role::Wall && self.are_named[line.layer])
    }

    /// A closed line on any layer that runs tightly round all the walls, as that of the gross area does.
    pub fn outline(&self) -> Option<&'a [DVec2]> {
        /// It lies within this of the box round the walls, m.
        const PLAY: f64 = 0.6;
        let walls = self.lines.iter().filter(|line| {
            matches!(self.roles[line.layer], Role::Wall | Role::Glass) && self.are_named[line.layer]
        });
        let all = Bounds::of(walls.flat_map(|line| line.ends));
        let is_tight = |ring: &&[DVec2]| {
            let own = Bounds::of(ring.iter().copied());
            ring.first() == ring.last()
                && (own.min - all.min).abs().max((own.max - all.max).abs()).max_element()
                    < self.units(PLAY)
        };
        let rings = self
            .linework
            .strokes
            .iter()
            .filter(|stroke| self.roles[stroke.layer] != Role::Wall)
            .map(|stroke| &stroke.points[..]);
        rings.filter(is_tight).max_by(|a, b| signed_area(a).abs().total_cmp(&signed_area(b).abs()))
    }

    /// A door's leaf must not pass for a wall or a pane.
    fn mark_leaves(&mut self) {
        for (position, swing) in self.swings.iter().enumerate() {
            for end in swing
                .ends
                .into_iter()
                .zip(swing.leaves)
                .filter_map(|(end, lines)| (lines > 0).then_some(end))
            {
                let (leaf, thickness) = ([swing.hinge, end], self.units(LEAF_THICKNESS));
                for near in self.lines_near(Bounds::of(leaf)) {
                    let line = &mut self.lines[near];
                    let is_own = line.layer == swing.layer || !self.are_named[line.layer];
                    if is_own && line.ends.iter().all(|&point| distance_to(point, leaf) < thickness)
                    {
                        line.swing.get_or_insert(position);
                    }
                }
            }
        }
    }

    /// Whether the file draws any door or window.
    pub fn draws_openings(&self) -> bool {
        !self.swings.is_empty()
            || self.lines.iter().any(|line| {
                matches!(self.roles[line.layer], Role::Glass | Role::Door | Role::Opening)
            })
    }
}

/// The width of each door, in the file's units. Those on layers of doors go before any others.
fn leaves(given: &[Option<Role>], swings: &[Swing]) -> Vec<f64> {
    let radii = |test: &dyn Fn(&Swing) -> bool| -> Vec<f64> {
        swings.iter().filter(|swing| test(swing)).map(|swing| swing.radius).collect()
    };
    let is_door_layer =
        |swing: &Swing| matches!(given[swing.layer], Some(Role::Door | Role::Opening));
    let kinds = [
        radii(&|swing| is_door_layer(swing) && swing.has_leaf()),
        radii(&is_door_layer),
        radii(&Swing::has_leaf),
    ];
    kinds.into_iter().find(|leaves| !leaves.is_empty()).unwrap_or_default()
}

/// The longer side of the plan in the file's units, without what strays far from it.
fn extent(linework: &Linework, given: &[Option<Role>], region: Bounds) -> f64 {
    let has_walls = linework.strokes.iter().any(|stroke| given[stroke.layer] == Some(Role::Wall));
    let strokes = linework
        .strokes
        .iter()
        .filter(|stroke| !has_walls || given[stroke.layer] == Some(Role::Wall));
    let points = strokes.flat_map(|stroke| &stroke.points).chain(
        linework.fills.iter().filter(|_| !has_walls).flat_map(|fill| fill.rings.iter().flatten()),
    );
    let span = |axis: usize| {
        let mut values: Vec<f64> =
            points.clone().filter(|&&point| region.holds(point)).map(|point| point[axis]).collect();
        values.sort_by(f64::total_cmp);
        let strays = values.len() / 20;
        values.get(strays).map_or(0.0, |least| values[values.len() - 1 - strays] - least)
    };
    span(0).max(span(1))
}
