//! Stands: the places in an area where people wait, laid out evenly and clear of its entrances.

use std::collections::BTreeSet;

use glam::Vec2;

use super::approaches::Approaches;
use crate::geometry::AreaCells;
use crate::places::Places;
use crate::routing::Router;
use crate::scenario::Scenario;

/// The least clear deck for each person at an assembly station (SOLAS III/11), m².
const FLOOR_A_PERSON: f32 = 0.35;
/// Stands lie at least and at most this far apart, m. The least gives 3.4 people a square metre.
const PITCHES: [f32; 2] = [0.58, 1.3];
/// The gap between a body at its stand and a wall or another body, m.
const ELBOW_ROOM: f32 = 0.05;
/// Stands lie this far within an area's open edge, so that nobody who is jostled stands outside it, m.
const INSET: f32 = 0.25;
/// Stands keep the first of these distances from doorways, stairs and exits that leaves enough of them, m.
const KEPT_CLEAR: [f32; 4] = [1.5, 1.0, 0.5, 0.0];
/// The first layout has this share more stands than people are expected.
const SPARE: f32 = 0.1;
/// Each further layout has at least so many times the stands of the one before, and there are about so many.
const LEAST_TIGHTENING: f32 = 1.3;
const MOST_TIGHTENINGS: f32 = 5.0;

#[derive(Debug, Clone, Copy)]
pub struct Stand {
    /// On the sheet, m.
    pub position: Vec2,
    /// The distance from the nearest point where people come in, m.
    pub depth: f32,
    /// The room that the stand lies in.
    pub room: Option<usize>,
}

/// The stands of one area.
#[derive(Debug, Clone, Default)]
pub struct Stands {
    /// The first layout is for those who are expected, and each further one is tighter, up to all that the
    /// area takes. Each has the deepest stand first.
    layouts: Vec<Vec<Stand>>,
    pub capacity: u32,
    /// A point near the area's middle, m.
    pub middle: Vec2,
    /// The exits that the ways to the area lead over.
    pub exits_crossed: BTreeSet<usize>,
}

/// What decides where one area can have stands.
struct Ground<'a> {
    cells: &'a AreaCells,
    open: &'a Router,
    bounds: [Vec2; 2],
    /// The radius of the largest who walks, m.
    radius: f32,
    /// The doorways in and round the area, and the points where people come in, each as a line, m.
    entrances: Vec<[Vec2; 2]>,
    /// Whether each cell of the sheet can be walked to from where people come.
    is_reached: Vec<bool>,
}

impl Stands {
    /// About `expected` people will stay in the area, who set off from `origins`.
    pub fn new(
        scenario: &Scenario,
        area: usize,
        expected: f32,
        origins: &[Vec2],
        open: &Router,
        places: &Places,
    ) -> Self {
        let (cells, geometry) = (&open.areas()[area], open.geometry());
        let unit = geometry.grid.unit;
        let Approaches { entries, within, exits_crossed } = Approaches::trace(area, origins, open);
        let bounds @ [min, max] = cells.bounds(geometry);
        let is_near = |jambs: &[Vec2; 2]| {
            jambs.iter().any(|jamb| jamb.distance(jamb.clamp(min, max)) < KEPT_CLEAR[0] * unit)
        };
        let doorways = places.doorways.iter().map(|doorway| doorway.opening.jambs).filter(is_near);
        let walkers = scenario.resolved_profiles_in_use().filter(|profile| !profile.is_step_free);
        let ground = Ground {
            cells,
            open,
            bounds,
            radius: walkers
                .map(|profile| profile.traits.radius.max)
                .reduce(f32::max)
                .unwrap_or(open.largest_radius()),
            entrances: doorways.chain(entries.iter().map(|&entry| [entry; 2])).collect(),
            is_reached: reached_from(&[&entries[..], &within].concat(), open),
        };
        let by_size =
            ((cells.size(geometry) / (FLOOR_A_PERSON * unit * unit) + 1e-3) as usize).max(1);
        let allowed = scenario.areas[area].capacity.map_or(by_size, |capacity| capacity as usize);
        let needed = (expected.ceil() as usize).clamp(1, allowed);
        let least_pitch = (PITCHES[0] * unit).max(2.0 * ground.radius + ELBOW_ROOM * unit);
        let leaves_enough = |&clear: &f32| ground.lattice(least_pitch, clear).len() >= needed;
        let clear = KEPT_CLEAR
            .map(|clear| clear * unit)
            .into_iter()
            .find(leaves_enough)
            .unwrap_or_default();
        let middle = cells.middle(geometry);
        let layout = |count: usize| {
            let mut positions = ground.widest_lattice(count, least_pitch, clear);
            if positions.is_empty() {
                positions.push(ground.roomiest_point());
            }
            let stand = |position: Vec2| Stand {
                position,
                depth: entries
                    .iter()
                    .map(|entry| entry.distance(position))
                    .reduce(f32::min)
                    .unwrap_or_default(),
                room: places.room_at(geometry.grid.index_at(position)),
            };
            let mut stands: Vec<Stand> = positions.into_iter().map(stand).collect();
            stands.sort_by(|a, b| b.depth.total_cmp(&a.depth));
            stands
        };
        let least = ((needed as f32 * (1.0 + SPARE)) as usize).min(allowed);
        let growth =
            libm::powf(allowed as f32 / least as f32, 1.0 / MOST_TIGHTENINGS).max(LEAST_TIGHTENING);
        let mut layouts = vec![layout(least)];
        while let Some(stands) = layouts.last().map(Vec::len).filter(|&stands| stands < allowed) {
            let tighter = layout(((stands as f32 * growth) as usize + 1).min(allowed));
            if tighter.len() <= stands {
                break;
            }
            layouts.push(tighter);
        }
        let capacity = allowed.min(layouts.last().map_or(0, Vec::len)) as u32;
        Self { capacity, layouts, middle, exits_crossed }
    }

    /// The stands of one layout; none in an area that nobody goes to.
    pub fn layout(&self, tightness: usize) -> &[Stand] {
        self.layouts.get(tightness).map_or(&[], Vec::as_slice)
    }

    /// Where the first to come will stand, m.
    pub fn first(&self) -> Vec2 {
        self.layouts[0][0].position
    }
}

impl Ground<'_> {
    /// The lattice of the widest pitch that has `count` points, or else that of the least.
    fn widest_lattice(&self, count: usize, least_pitch: f32, clear: f32) -> Vec<Vec2> {
        const HALVINGS: usize = 8;
        let mut best = self.lattice(least_pitch, clear);
        let [mut enough, mut too_wide] =
            [least_pitch, least_pitch.max(PITCHES[1] * self.open.geometry().grid.unit)];
        for _ in 0..HALVINGS {
            let pitch = enough.midpoint(too_wide);
            let points = self.lattice(pitch, clear);
            if points.len() >= count {
                (best, enough) = (points, pitch);
            } else {
                too_wide = pitch;
            }
        }
        best
    }

    /// The points of a hexagonal lattice where someone can stand, at least `clear` from every entrance, m.
    fn lattice(&self, pitch: f32, clear: f32) -> Vec<Vec2> {
        let [min, max] = self.bounds;
        let inset = (INSET * self.open.geometry().grid.unit).max(self.radius);
        let (spacing, extent) =
            (Vec2::new(pitch, pitch * 0.75_f32.sqrt()), (max - min - 2.0 * inset).max(Vec2::ZERO));
        let steps = (extent / spacing).floor();
        let first = min.midpoint(max) - steps * spacing / 2.0;
        let rows = (0..=steps.y as u32).flat_map(|row| {
            let shift = 0.5 * (row % 2) as f32;
            (0..=steps.x as u32)
                .map(move |column| first + Vec2::new(column as f32 + shift, row as f32) * spacing)
        });
        rows.filter(|&point| self.has_room_at(point) && self.is_clear_of_entrances(point, clear))
            .collect()
    }

    fn has_room_at(&self, point: Vec2) -> bool {
        let (geometry, inset) = (self.open.geometry(), INSET * self.open.geometry().grid.unit);
        let is_within = |offset: Vec2| {
            self.cells.contains(geometry, point + offset * inset)
                || geometry.wall_between(point, point + offset * inset)
        };
        self.cells.contains(geometry, point)
            && self.is_reached.get(geometry.grid.index_at(point)) != Some(&false)
            && self.open.walls().nearest(point).distance
                >= self.radius + ELBOW_ROOM * geometry.grid.unit
            && [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y].into_iter().all(is_within)
    }

    fn is_clear_of_entrances(&self, point: Vec2, clear: f32) -> bool {
        let is_blocked = |&[from, to]: &[Vec2; 2]| {
            let share = ((point - from).dot(to - from) / from.distance_squared(to).max(1e-12))
                .clamp(0.0, 1.0);
            let nearest = from.lerp(to, share);
            nearest.distance(point) < clear
                && !self.open.geometry().wall_between(point, nearest.lerp(from.midpoint(to), 0.2))
        };
        !self.entrances.iter().any(is_blocked)
            && self.open.walk_to_passage(point).is_none_or(|walk| walk >= clear)
    }

    /// The point of the area that is furthest from walls, m.
    fn roomiest_point(&self) -> Vec2 {
        let (grid, middle) = (self.open.geometry().grid, self.bounds[0].midpoint(self.bounds[1]));
        let rank = |&index: &usize| {
            let room = self.open.walls().clearance(index).min(2.0 * self.radius);
            (room.to_bits(), std::cmp::Reverse(grid.centre(index).distance(middle).to_bits()))
        };
        self.cells.indices().max_by_key(rank).map_or(middle, |index| grid.centre(index))
    }
}

/// For each cell, whether the smallest body can walk there from some points. It is empty without any.
fn reached_from(points: &[Vec2], open: &Router) -> Vec<bool> {
    let (grid, fits) = (open.geometry().grid, open.fits(0));
    let mut frontier: Vec<usize> =
        points.iter().map(|&point| grid.index_at(point)).filter(|&index| fits[index]).collect();
    let mut is_reached = vec![false; if frontier.is_empty() { 0 } else { fits.len() }];
    while let Some(index) = frontier.pop() {
        if fits[index] && !std::mem::replace(&mut is_reached[index], true) {
            frontier.extend(grid.sides(index));
        }
    }
    is_reached
}
