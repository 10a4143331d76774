//! Lines FDS's run up with the plan, by laying its obstacles on the walls and its gas on the floor.

use glam::{DVec2, Vec2};

use super::laying::candidates;
use super::{Air, Setting};
use crate::fire::{FireData, Height};
use crate::geometry::Role;

/// About so many cells of each kind stand for the run.
const SAMPLES: usize = 200;
/// An obstacle's cell fits less and less up to this distance from a wall, m.
const NEAR_WALL: f32 = 0.6;
/// The first search tries origins this far apart, m, but no more than so many.
const COARSE_STEP: f32 = 0.4;
const MOST_TRIES: f32 = 20_000.0;
/// Origins are given in whole multiples of this, m.
const FINE_STEP: f64 = 0.05;
/// A wall without thickness counts as a cell for each stretch of this length, m, and at most as so many.
const THIN_STEP: f32 = 0.25;
const MOST_THIN_STEPS: f32 = 100.0;
/// Another placing is proposed if its fit is better by the first of these. With obstacles the second is enough, if it
/// mends most of the misfit, since outer walls fit a plan that is turned round as well.
const CLEARLY_BETTER: [f32; 2] = [0.25, 0.08];

/// Cells of FDS on one floor.
pub struct Alignment<'a> {
    setting: Setting<'a>,
    floor: usize,
    /// The centres of some cells of gas and of some of the obstacles, in FDS's x and y, turned as the plan is, m.
    cells: [Vec<Vec2>; 2],
    /// The plan's x axis in FDS.
    along: Vec2,
}

impl<'a> Alignment<'a> {
    /// Goes by the lowest floor that has planes.
    pub fn new(setting: Setting<'a>, data: &FireData) -> Option<Self> {
        let heights = Height::of_floors(setting.scenario);
        let (floor, planes) = heights
            .iter()
            .map(|height| candidates(data, height))
            .enumerate()
            .find(|own| !own.1.is_empty())?;
        let best = &data.planes[planes[0]];
        let planes = planes
            .iter()
            .map(|&plane| &data.planes[plane])
            .filter(|plane| plane.quantity == best.quantity);
        let grids = planes
            .map(|plane| &data.grids[plane.grid])
            .filter(|grid| (grid.z - data.grids[best.grid].z).abs() < 0.3);
        let along = setting.scenario.fire.placement().matrix2.x_axis;
        let mut cells = [Vec::new(), Vec::new()];
        for grid in grids {
            let [xs, ys] = &grid.edges;
            let centres = ys
                .windows(2)
                .flat_map(|y| xs.windows(2).map(|x| Vec2::new(x[0] + x[1], y[0] + y[1]) / 2.0));
            for (centre, &is_solid) in centres.zip(&grid.solid) {
                cells[usize::from(is_solid)].push(turned_back(centre, along));
            }
            for [from, to] in grid.thin_walls.iter().map(|ends| ends.map(Vec2::from)) {
                let steps = (from.distance(to) / THIN_STEP).ceil().min(MOST_THIN_STEPS);
                let points =
                    (0..steps as u32).map(|step| from.lerp(to, (step as f32 + 0.5) / steps));
                cells[1].extend(points.map(|point| turned_back(point, along)));
            }
        }
        let thinned = |all: Vec<Vec2>| {
            // Steps of the golden ratio keep clear of the grid's own rhythm.
            let picks = (0..SAMPLES)
                .map(|pick| ((pick as f64 * 0.618_033_988_75).fract() * all.len() as f64) as usize);
            if all.len() > SAMPLES { picks.map(|pick| all[pick]).collect() } else { all }
        };
        Some(Self { setting, floor, cells: cells.map(thinned), along })
            .filter(|own| !own.cells[0].is_empty())
    }

    /// A warning if the obstacles miss the walls, with the origin and the quarter turn that fit better, if any do.
    pub fn warning(&self) -> Option<String> {
        let (fire, has_obstacles) = (&self.setting.scenario.fire, !self.cells[1].is_empty());
        let present = self.fit(fire.origin);
        let misfit = if has_obstacles { 2.0 } else { 1.0 } - present;
        let least_gain = if has_obstacles {
            (0.6 * misfit).clamp(CLEARLY_BETTER[1], CLEARLY_BETTER[0])
        } else {
            CLEARLY_BETTER[0]
        };
        if misfit <= least_gain {
            return None;
        }
        let (mut to_beat, mut proposal) = (present + least_gain, None);
        for quarters in 0..if has_obstacles { 4 } else { 1 } {
            let turned = self.turned(quarters);
            let [x, y] = turned.best_origin();
            if turned.fit([x, y]) > to_beat {
                to_beat = turned.fit([x, y]) + CLEARLY_BETTER[1];
                let rotation = (fire.rotation + 90.0 * f64::from(quarters)).rem_euclid(360.0);
                let turn = if quarters > 0 {
                    format!(" and `fire.rotation = {rotation}`")
                } else {
                    String::new()
                };
                proposal = Some(format!(
                    "They fit better with `fire.origin = [{x}, {y}]`{turn}. Check that"
                ));
            }
        }
        let remedy =
            proposal.or_else(|| self.misses_most_walls().then(|| "Check the origin".to_owned()))?;
        Some(format!(
            "FDS's obstacles do not lie on the plan's walls. {remedy}, the rotation and the plan's scale."
        ))
    }

    /// The same cells, if the plan were turned further anticlockwise.
    fn turned(&self, quarters: u8) -> Self {
        let turn = (0..quarters).fold(Vec2::X, |turn, _| turn.perp());
        let cells = self
            .cells
            .each_ref()
            .map(|cells| cells.iter().map(|&cell| turned_back(cell, turn)).collect());
        Self { cells, along: self.along.rotate(turn), ..*self }
    }

    /// Whether most of the obstacles that lie on the plan are far from its walls.
    fn misses_most_walls(&self) -> bool {
        let corner =
            turned_back(DVec2::from(self.setting.scenario.fire.origin).as_vec2(), self.along);
        let share = |fit: &dyn Fn(Vec2) -> f32| self.share(&self.cells[1], corner, fit);
        share(&|position| self.nearness_of_wall(position)) < share(&|_| 0.5)
    }

    /// The share of the gas that lies on floor, plus that of the obstacles that lies on wall.
    fn fit(&self, origin: [f64; 2]) -> f32 {
        self.fit_at(turned_back(DVec2::from(origin).as_vec2(), self.along))
    }

    /// `corner` is the origin, turned as the plan is.
    fn fit_at(&self, corner: Vec2) -> f32 {
        let is_floor = |position: Vec2| self.setting.painted.role_at(position) != Role::WALL;
        self.share(&self.cells[0], corner, &|position| u8::from(is_floor(position)).into())
            + self.share(&self.cells[1], corner, &|position| self.nearness_of_wall(position))
    }

    /// The mean `fit` of some cells, by their positions on the sheet. One that is off the plan has none.
    fn share(&self, cells: &[Vec2], corner: Vec2, fit: &dyn Fn(Vec2) -> f32) -> f32 {
        let painted = self.setting.painted;
        let extent = painted.floors[self.floor].extent;
        let points = cells.iter().map(|&cell| cell - corner);
        let on_plan =
            points.filter(|point| point.cmpge(Vec2::ZERO).all() && point.cmple(extent).all());
        let positions = on_plan.map(|point| painted.locate(self.floor, point.as_dvec2().into()));
        positions.map(fit).sum::<f32>() / cells.len().max(1) as f32
    }

    /// From 1 in a wall to 0.
    fn nearness_of_wall(&self, position: Vec2) -> f32 {
        let Setting { painted, walls, .. } = self.setting;
        if painted.role_at(position) == Role::WALL {
            return 1.0;
        }
        (1.0 - walls.clearance(painted.grid.index_at(position)) / NEAR_WALL).clamp(0.0, 1.0)
    }

    /// The origin that fits best. The present one stays unless another is better.
    pub fn best_origin(&self) -> [f64; 2] {
        let (scenario, extent) =
            (self.setting.scenario, self.setting.painted.floors[self.floor].extent);
        let [min, max] = self.cells[0]
            .iter()
            .fold([Vec2::MAX, Vec2::MIN], |[min, max], &cell| [min.min(cell), max.max(cell)]);
        // The smaller of the two lies mostly within the other.
        let (middle, span) = (min.midpoint(max) - extent / 2.0, extent.max(max - min));
        let step = COARSE_STEP
            .max((span.element_product() / MOST_TRIES).sqrt())
            .max(span.max_element() / MOST_TRIES);
        let coarse = self.best_near(middle, span / 2.0, step);
        let fine = self.best_near(coarse, Vec2::splat(step), step / 8.0);
        let searched = self
            .along
            .rotate(fine)
            .as_dvec2()
            .to_array()
            .map(|own| (own / FINE_STEP).round() / (1.0 / FINE_STEP) + 0.0);
        // A plan that was imported from the run's own input file has its coordinates.
        let imported = scenario
            .source
            .as_ref()
            .zip(scenario.metres_per_unit())
            .map(|(source, unit)| source.origin.map(|own| (own * unit * 1e3).round() / 1e3));
        let origins = imported.into_iter().chain([searched]);
        origins.fold(scenario.fire.origin, |best, other| {
            if self.fit(other) > self.fit(best) + 0.05 { other } else { best }
        })
    }

    /// Of corners that fit equally well, the one nearest to `middle`.
    fn best_near(&self, middle: Vec2, reach: Vec2, step: f32) -> Vec2 {
        let steps = (reach / step).ceil().as_ivec2();
        let ways = (-steps.y..=steps.y)
            .flat_map(|y| (-steps.x..=steps.x).map(move |x| Vec2::new(x as f32, y as f32)));
        let rated = ways.map(|way| {
            (self.fit_at(middle + way * step) - 1e-5 * way.length(), middle + way * step)
        });
        rated.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(middle, |best| best.1)
    }
}

fn turned_back(point: Vec2, along: Vec2) -> Vec2 {
    Vec2::new(point.dot(along), along.perp_dot(point))
}

impl Air {
    /// The `fire.origin` at which FDS's obstacles lie best on the plan's walls; `None` without data.
    pub(crate) fn best_origin(&self, setting: Setting) -> Option<[f64; 2]> {
        Some(Alignment::new(setting, &self.data)?.best_origin())
    }
}
