//! Maps of one moment: from where an exit can be seen, and the potential that people move in.

use glam::{IVec2, Vec2};

use crate::geometry::{Geometry, Role};
use crate::routing::{Goal, Traveller};
use crate::simulation::Simulation;

const MOST_POINTS: f32 = 160_000.0;

/// Values at evenly spaced points of a floor. NaN where there is none.
#[derive(Debug, Clone, PartialEq)]
pub struct Lattice {
    /// The distance between two points, m.
    spacing: f32,
    size: IVec2,
    values: Vec<f32>,
}

impl Lattice {
    /// `value` is asked at every point that is not wall.
    pub fn over(geometry: &Geometry, value: impl Fn(Vec2) -> Option<f32>) -> Self {
        let grid = geometry.grid;
        let spacing =
            grid.cell_size * ((grid.width * grid.height) as f32 / MOST_POINTS).sqrt().ceil();
        let mut lattice =
            Self { spacing, size: (grid.extent() / spacing).ceil().as_ivec2(), values: Vec::new() };
        let at = |point: Vec2| {
            (geometry.role_at(point) != Role::WALL)
                .then(|| value(point))
                .flatten()
                .unwrap_or(f32::NAN)
        };
        lattice.values =
            nodes(IVec2::ZERO, lattice.size).map(|node| at(lattice.point(node))).collect();
        lattice
    }

    /// 1 wherever an exit is in sight.
    pub fn sight(simulation: &Simulation, exit: usize) -> Self {
        let (geometry, open) = (simulation.site().geometry(), &simulation.site().open);
        Self::over(geometry, |point| {
            open.doorways().get(exit)?.is_visible(geometry, open.walls(), point).then_some(1.0)
        })
    }

    /// The potential of the walls and one exit, m²/s², if the model has one.
    pub fn still_potential(simulation: &Simulation, exit: usize) -> Self {
        let open = &simulation.site().open;
        Self::over(simulation.site().geometry(), |point| {
            let route = simulation
                .exits()
                .get(exit)
                .and_then(|_| open.route(Traveller::on_foot(0.0), Goal::Exit(exit), point))?;
            Some(simulation.landscape()?.still_potential(point, route.distance))
        })
    }

    /// Adds everyone's potential.
    pub fn with_people(mut self, simulation: &Simulation) -> Self {
        let Some(landscape) = simulation.landscape() else {
            return self;
        };
        for position in simulation.frame().on_floors().map(|person| person.sheet_position()) {
            let [first, last] = [-1.0, 1.0].map(|side| {
                ((position + side * landscape.people_range()) / self.spacing).as_ivec2()
            });
            for node in nodes(first.max(IVec2::ZERO), (last + 1).min(self.size)) {
                let added = landscape.person_potential(self.point(node).distance(position));
                self.values[(node.y * self.size.x + node.x) as usize] += added;
            }
        }
        self
    }

    fn point(&self, node: IVec2) -> Vec2 {
        (node.as_vec2() + 0.5) * self.spacing
    }

    fn value(&self, node: IVec2) -> Option<f32> {
        let is_inside = node.cmpge(IVec2::ZERO).all() && node.cmplt(self.size).all();
        is_inside
            .then(|| self.values[(node.y * self.size.x + node.x) as usize])
            .filter(|value| !value.is_nan())
    }

    /// The value at the nearest point.
    pub fn at(&self, position: Vec2) -> Option<f32> {
        self.value((position / self.spacing).floor().as_ivec2())
    }

    /// The value that a share of the finite ones stay within.
    pub fn quantile(&self, share: f32) -> f32 {
        let mut values: Vec<f32> =
            self.values.iter().copied().filter(|value| value.is_finite()).collect();
        let rank = (share * values.len().saturating_sub(1) as f32) as usize;
        if values.is_empty() { 0.0 } else { *values.select_nth_unstable_by(rank, f32::total_cmp).1 }
    }

    /// The pieces of the lines along which the value is a multiple of `step`, up to `top`.
    pub fn contours(&self, step: f32, top: f32) -> Vec<[Vec2; 2]> {
        let mut pieces = Vec::new();
        for node in nodes(IVec2::ZERO, self.size - 1) {
            let corners = [IVec2::ZERO, IVec2::X, IVec2::ONE, IVec2::Y].map(|offset| node + offset);
            let [Some(a), Some(b), Some(c), Some(d)] = corners.map(|corner| self.value(corner))
            else {
                continue;
            };
            let values = [a, b, c, d];
            let [least, most] = [a.min(b).min(c).min(d), a.max(b).max(c).max(d).min(top)]
                .map(|value| (value / step) as u32);
            for level in (least + 1..=most).map(|multiple| multiple as f32 * step) {
                let mut crossings = (0..4).filter_map(|from| {
                    let to = (from + 1) % 4;
                    let share = (level - values[from]) / (values[to] - values[from]);
                    ((values[from] < level) != (values[to] < level))
                        .then(|| self.point(corners[from]).lerp(self.point(corners[to]), share))
                });
                while let (Some(start), Some(end)) = (crossings.next(), crossings.next()) {
                    pieces.push([start, end]);
                }
            }
        }
        pieces
    }
}

fn nodes(first: IVec2, end: IVec2) -> impl Iterator<Item = IVec2> {
    (first.y..end.y).flat_map(move |y| (first.x..end.x).map(move |x| IVec2::new(x, y)))
}
