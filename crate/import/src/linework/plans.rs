//! Finds the plans on a sheet, leaves out what strays from them, and stacks them as floors.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec2;

use super::drawing::{Drawing, Line, Square};
use super::names::level_by_name;
use crate::Role;
use crate::building::Building;
use crate::frame::{Bounds, Frame};
use crate::refusal::quoted;

/// What lies this near a building's box belongs to it, m.
const NEAR: f64 = 5.0;
/// A plan has at least this share of the lines of the largest, and a floor at least the second.
const LEAST_SHARES: [f64; 2] = [0.04, 0.25];
/// Two plans are floors of one building if they share this much of their walls.
const LEAST_LIKENESS: f64 = 0.45;
/// Walls are compared in squares of this side, m.
const FINE: f64 = 0.25;

/// The part of a drawing that shows one floor.
pub struct Plan<'a> {
    pub drawing: &'a Drawing<'a>,
    pub bounds: Bounds,
    pub name: String,
    /// The storey that its title tells.
    pub level: Option<i32>,
    /// What is added to a place on this plan to give it on the lowest, m.
    shift: DVec2,
}

/// Lines that hang together.
struct Cluster {
    bounds: Bounds,
    length: f64,
    doors: usize,
}

fn is_built(drawing: &Drawing, line: &Line) -> bool {
    matches!(drawing.roles[line.layer], Role::Wall | Role::Glass)
        || line.swing.is_some()
        || (drawing.are_named[line.layer]
            && matches!(drawing.roles[line.layer], Role::Door | Role::Opening))
}

fn clusters(drawing: &Drawing, is_wanted: impl Fn(&Line) -> bool) -> Vec<Cluster> {
    let mut left: BTreeSet<Square> = drawing
        .by_square
        .iter()
        .filter(|(_, lines)| lines.iter().any(|&line| is_wanted(&drawing.lines[line as usize])))
        .map(|(&square, _)| square)
        .collect();
    let (mut cluster_of, mut clusters) = (BTreeMap::new(), Vec::new());
    while let Some(first) = left.pop_first() {
        let mut front = vec![first];
        while let Some([x, y]) = front.pop() {
            cluster_of.insert([x, y], clusters.len());
            front.extend(
                (0..9)
                    .map(|near| [x + near % 3 - 1, y + near / 3 - 1])
                    .filter(|near| left.remove(near)),
            );
        }
        clusters.push(Cluster { bounds: Bounds::EMPTY, length: 0.0, doors: 0 });
    }
    for line in drawing.lines.iter().filter(|line| is_wanted(line)) {
        if let Some(&own) = cluster_of.get(&drawing.square_at(line.ends[0])) {
            clusters[own].bounds = clusters[own].bounds.union(Bounds::of(line.ends));
            clusters[own].length += line.length();
        }
    }
    for swing in &drawing.swings {
        cluster_of
            .get(&drawing.square_at(swing.ends[0]))
            .into_iter()
            .for_each(|&own| clusters[own].doors += 1);
    }
    clusters
}

/// The box round each separate plan, the largest first. Where doors are drawn, a plan has some.
pub fn parts(drawing: &Drawing, is_wanted: impl Fn(&Line) -> bool) -> Vec<Bounds> {
    let mut clusters = clusters(drawing, is_wanted);
    clusters.sort_by(|a, b| b.doors.cmp(&a.doors).then(b.length.total_cmp(&a.length)));
    let Some(first) = clusters.first() else { return Vec::new() };
    let is_plan = |own: &&Cluster| {
        own.length >= LEAST_SHARES[0] * first.length
            && if first.doors > 0 {
                12 * own.doors >= first.doors
            } else {
                own.length >= LEAST_SHARES[1] * first.length
            }
    };
    let mut parts: Vec<Bounds> = Vec::new();
    for cluster in clusters.iter().filter(is_plan).take(200) {
        match parts.iter_mut().find(|part| !part.intersection(cluster.bounds).is_empty()) {
            Some(part) => *part = part.union(cluster.bounds),
            None => parts.push(cluster.bounds),
        }
    }
    let cores = parts.clone();
    for cluster in clusters.iter().filter(|own| !is_plan(own)) {
        let is_near = |core: &Bounds| {
            let near = core.grown(drawing.units(NEAR));
            near.holds(cluster.bounds.min)
                && near.holds(cluster.bounds.max)
                && !core.intersection(cluster.bounds).is_empty()
        };
        cores
            .iter()
            .position(is_near)
            .into_iter()
            .for_each(|part| parts[part] = parts[part].union(cluster.bounds));
    }
    parts
}

/// The boxes round large groups of walls that draw few doors or none, and lie clear of some `parts`.
fn without_doors(drawing: &Drawing, parts: &[Bounds]) -> Vec<Bounds> {
    let clusters = clusters(drawing, |line| !line.is_clutter && is_built(drawing, line));
    let is_apart = |own: &Bounds| parts.iter().all(|part| part.intersection(*own).is_empty());
    let is_large = |own: &Bounds| own.area() >= LEAST_SHARES[1] * parts[0].area();
    clusters
        .into_iter()
        .map(|own| own.bounds)
        .filter(|own| is_apart(own) && is_large(own))
        .take(100)
        .collect()
}

/// The floors that some drawings show, from the lowest up.
pub fn find<'a>(drawings: &'a [Drawing<'a>], building: &mut Building) -> Vec<Plan<'a>> {
    let mut plans: Vec<Plan> = drawings
        .iter()
        .flat_map(|drawing| on_sheet(drawing, drawings.len() > 1, building))
        .collect();
    if plans.len() < 2 {
        return plans;
    }
    let are_titled = plans.iter().all(|plan| plan.level.is_some());
    if are_titled {
        plans.sort_by_key(|plan| plan.level);
    }
    for upper in 1..plans.len() {
        plans[upper].shift = plans[upper - 1].shift + plans[upper].fit_on(&plans[upper - 1]).0;
    }
    for (number, plan) in (1..).zip(&mut plans).filter(|(_, plan)| plan.name.is_empty()) {
        plan.name = format!("Floor {number}");
    }
    building.doubt(format!(
        "the plans {} are taken as floors, from the lowest up in the order {}, and 3 m apart unless a stair tells more",
        quoted(plans.iter().map(|plan| &plan.name)),
        if are_titled { "that their titles tell" } else { "in which they come" }
    ));
    plans
}

/// The floors on one sheet. Plans that are neither titled as floors nor alike stand side by side on one.
fn on_sheet<'a>(
    drawing: &'a Drawing<'a>,
    is_one_of_many: bool,
    building: &mut Building,
) -> Vec<Plan<'a>> {
    let has_walls = drawing.lines.iter().any(|line| drawing.roles[line.layer] == Role::Wall);
    let whole = drawing
        .outline()
        .map(|ring| vec![Bounds::of(ring.iter().copied()).grown(drawing.units(1.0))]);
    let parts = whole.unwrap_or_else(|| {
        parts(drawing, |line| has_walls && !line.is_clutter && is_built(drawing, line))
    });
    let plan = |bounds: Bounds| Plan {
        drawing,
        bounds,
        name: String::new(),
        level: None,
        shift: DVec2::ZERO,
    };
    let Some(&largest) = parts.first() else {
        building.doubts.extend(is_one_of_many.then(|| {
            format!("no walls were found in \"{}\", which is left out", drawing.linework.name)
        }));
        return Vec::new();
    };
    let all = [parts.clone(), without_doors(drawing, &parts)].concat();
    let mut plans: Vec<Plan> = all.iter().map(|&bounds| plan(bounds).titled(&all)).collect();
    let (first, others) = plans.split_first().expect("there is a part");
    let is_floor = |other: &Plan| match first.level.zip(other.level) {
        Some((own, others)) if own != others => true,
        _ => {
            other.bounds.area() >= LEAST_SHARES[1] * largest.area()
                && other.fit_on(first).1 >= LEAST_LIKENESS
        }
    };
    let are_floors: Vec<bool> = [true].into_iter().chain(others.iter().map(is_floor)).collect();
    if are_floors[1..].contains(&true) {
        if are_floors.contains(&false) {
            building.doubt("a plan on the sheet is neither titled as another floor nor like one, and is left out");
        }
        plans = plans
            .into_iter()
            .zip(are_floors)
            .filter_map(|(plan, is_floor)| is_floor.then_some(plan))
            .collect();
        // In rows from the top, and from the left in each.
        let row = |plan: &Plan| {
            ((largest.middle().y - plan.bounds.middle().y) / largest.size().y).round() as i64
        };
        plans.sort_by(|a, b| row(a).cmp(&row(b)).then(a.bounds.min.x.total_cmp(&b.bounds.min.x)));
        return plans;
    }
    let reach = largest.grown(largest.size().max_element().max(drawing.units(30.0)));
    let (near, far): (Vec<Bounds>, Vec<Bounds>) =
        parts.iter().partition(|part| reach.holds(part.middle()));
    if !far.is_empty() || (all.len() > parts.len() && !drawing.are_walls_guessed()) {
        building.doubt("walls that lie far from the largest plan, or apart and without doors, are left out. Choose a region to import them");
    }
    let mut whole = plan(near.into_iter().fold(Bounds::EMPTY, Bounds::union));
    whole.name.clone_from(&first.name);
    if is_one_of_many || level_by_name(&drawing.linework.name).is_some() {
        (whole.name, whole.level) =
            (drawing.linework.name.clone(), level_by_name(&drawing.linework.name).or(first.level));
    }
    vec![whole]
}

impl Plan<'_> {
    /// Takes the nearest text outside the plan that names a storey, unless another plan is nearer to it.
    fn titled(self, all: &[Bounds]) -> Self {
        let distance = |bounds: &Bounds, at: DVec2| at.distance(at.clamp(bounds.min, bounds.max));
        let is_own = |at: DVec2| {
            let own = distance(&self.bounds, at);
            own > 0.0
                && own < self.bounds.size().max_element() / 2.0
                && all.iter().all(|other| distance(other, at) >= own)
        };
        let titles = self.drawing.linework.texts.iter().filter(|text| {
            text.words.len() <= 50 && is_own(text.at) && level_by_name(&text.words).is_some()
        });
        match titles
            .min_by(|a, b| distance(&self.bounds, a.at).total_cmp(&distance(&self.bounds, b.at)))
        {
            Some(title) => {
                Self { name: title.words.clone(), level: level_by_name(&title.words), ..self }
            }
            None => self,
        }
    }

    /// Points along the walls, m.
    fn wall_points(&self) -> Vec<DVec2> {
        let drawing = self.drawing;
        let walls = drawing.lines.iter().filter(|line| {
            matches!(drawing.roles[line.layer], Role::Wall | Role::Glass)
                && line.swing.is_none()
                && self.bounds.holds(line.middle())
        });
        let along = |line: &Line| {
            let (steps, [from, to]) =
                ((line.length() * drawing.unit / FINE).ceil() as usize, line.ends);
            (0..=steps)
                .map(move |step| from.lerp(to, step as f64 / steps.max(1) as f64) * drawing.unit)
        };
        walls.flat_map(along).take(400_000).collect()
    }

    /// The shift, m, that lays most of this plan's walls on another's, and their share.
    fn fit_on(&self, other: &Self) -> (DVec2, f64) {
        let square = |point: DVec2| (point / FINE).round().as_i64vec2().to_array();
        let (own, others) = (self.wall_points(), other.wall_points());
        let (from, to) = (Bounds::of(own.iter().copied()), Bounds::of(others.iter().copied()));
        let squares: BTreeSet<Square> = others.into_iter().map(square).collect();
        let edges = |axis: usize| {
            [
                to.min[axis] - from.min[axis],
                to.max[axis] - from.max[axis],
                to.middle()[axis] - from.middle()[axis],
            ]
        };
        let shifts = edges(0).into_iter().flat_map(|x| edges(1).map(|y| DVec2::new(x, y)));
        let likeness = |shift: DVec2| {
            own.iter().filter(|&&point| squares.contains(&square(point + shift))).count() as f64
                / own.len().max(1) as f64
        };
        // The files of one building mostly share their coordinates, and an upper floor may be much smaller.
        let as_drawn = (from.intersection(to).area() > 0.5 * from.area().min(to.area()))
            .then(|| (DVec2::ZERO, likeness(DVec2::ZERO) + 0.15));
        let fits = shifts.filter(|shift| shift.is_finite()).map(|shift| (shift, likeness(shift)));
        fits.chain(as_drawn).max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
    }

    /// The plan's box in the coordinates of the lowest plan.
    pub fn bounds_on_first(&self, first: &Self) -> Bounds {
        Bounds::of(
            [self.bounds.min, self.bounds.max]
                .map(|corner| (corner * self.drawing.unit + self.shift) / first.drawing.unit),
        )
    }

    /// The building's frame in this plan's coordinates.
    pub fn frame(&self, shared: Frame, first: &Self) -> Frame {
        Frame {
            origin: (shared.origin * first.drawing.unit - self.shift) / self.drawing.unit,
            unit: self.drawing.unit,
            ..shared
        }
    }
}
