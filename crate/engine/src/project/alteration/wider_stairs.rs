//! Widens the stairs of a stairwell along one side, and moves the wall that encloses them there.

use glam::Vec2;
use muster_plan::{Mask, STEP};

use super::is_plain_floor;
use crate::error::{Error, Result};
use crate::geometry::{Building, Geometry, Role, Stairway};
use crate::project::Project;
use crate::project::draft::Draft;
use crate::scenario::RegionKind;
use crate::simulation::Site;

/// The thickness of the moved wall, m.
const WALL: f32 = 0.2;
/// The wall moves for up to this far before the stair's end, so that people can reach the new part, m.
const LOBBY: f32 = 1.0;
/// A corridor or a room that gives up floor keeps at least this width, m.
const LEAST_LEFT: f32 = 1.1;
/// The walking line is taken at points so far apart, m.
const SPACING: f32 = 0.1;
/// A stair must gain this share of the width that it was meant to. It may have a neck elsewhere.
const LEAST_GAIN: f32 = 0.7;

/// The pixels of one floor that change, in the order in which they are painted.
#[derive(Default)]
struct Works {
    wall: Vec<usize>,
    floor: Vec<usize>,
    stair: Vec<(usize, usize)>,
}

/// A stair's walking line on one floor's picture, from the end that meets that floor. Lengths are in pixels.
struct Line {
    /// Each point, with the unit direction towards the side that moves.
    points: Vec<(Vec2, Vec2)>,
    /// The unit direction from each end away from the stair.
    outwards: [Vec2; 2],
    half_width: f32,
}

impl Project {
    pub(super) fn with_wider_stairs(&self, stairs: &[usize], by: f32) -> Result<Self> {
        let (walked, queues): (Vec<usize>, Vec<usize>) =
            stairs.iter().partition(|&&stair| self.scenario.stairs[stair].has_footprint());
        let mut project = self.clone();
        if !queues.is_empty() {
            let site =
                Site::new(&self.scenario, &self.pictures, self.fire.as_ref(), None, &mut |_| {})?;
            for flight in site
                .open
                .flights()
                .iter()
                .filter(|own| own.stair().is_some_and(|own| queues.contains(&own)))
            {
                project.scenario.stairs[flight.owner].width =
                    Some((f64::from(flight.width + by) * 1e3).round() / 1e3);
            }
        }
        if walked.is_empty() {
            return Ok(project);
        }
        let before = Building::new(&self.scenario, &self.pictures, &mut Vec::new())?.walked;
        let has_gained = |wider: &Self| {
            let Ok(after) = Building::new(&wider.scenario, &wider.pictures, &mut Vec::new()) else {
                return false;
            };
            let width = |geometry: &Geometry, stair: usize| {
                geometry.stairway(stair).map_or(0.0, Stairway::width)
            };
            after.faults.is_empty()
                && walked.iter().all(|&stair| {
                    width(&after.walked, stair) >= width(&before, stair) + LEAST_GAIN * by
                })
        };
        let attempts = [1.0, -1.0]
            .into_iter()
            .filter_map(|side| project.with_side_moved(&before, &walked, side, by).ok());
        attempts
            .into_iter()
            .find(has_gained)
            .ok_or(Error::new("The stair has no room on either side."))
    }

    fn with_side_moved(
        &self,
        geometry: &Geometry,
        stairs: &[usize],
        side: f32,
        by: f32,
    ) -> Result<Self> {
        let no_room = || Error::new("Something is in the way.");
        let mut all_works = Vec::from_iter(self.pictures.iter().map(|_| Works::default()));
        for &stair in stairs {
            let stairway = geometry.stairway(stair).ok_or_else(no_room)?;
            let lower = self.draft(stairway.floors[0])?;
            let is_own =
                |&pixel: &usize| lower.role_of(pixel) == Role::of(RegionKind::Stair, stair);
            let footprint = Vec::from_iter((0..lower.picture.indices.len()).filter(is_own));
            for (end, floor) in stairway.floors.into_iter().enumerate() {
                let draft = self.draft(floor)?;
                // Floors share their bottom-left corner.
                let shift = Vec2::Y * (draft.picture.height as f32 - lower.picture.height as f32);
                let centre = |&pixel: &usize| {
                    Vec2::new(
                        (pixel % lower.picture.width) as f32,
                        (pixel / lower.picture.width) as f32,
                    ) + 0.5
                        + shift
                };
                let top = Vec2::Y * geometry.floors[stairway.floors[0]].top;
                let line = Line::of(stairway, end, side, draft.pixel(), |point| {
                    (point - top) / draft.pixel() + shift
                });
                let footprint = Vec::from_iter(footprint.iter().map(centre));
                draft
                    .plan_works(
                        &footprint,
                        &line,
                        by,
                        (end == 0).then_some(stair),
                        &mut all_works[floor],
                    )
                    .ok_or_else(no_room)?;
            }
        }
        let mut project = self.clone();
        for (floor, works) in all_works
            .iter()
            .enumerate()
            .filter(|(_, works)| works.stair.len() + works.floor.len() > 0)
        {
            project.redraw(floor, |draft| draft.carry_out(works, stairs).ok_or_else(no_room))?;
        }
        Ok(project)
    }
}

impl Line {
    fn of(
        stairway: &Stairway,
        end: usize,
        side: f32,
        pixel: f32,
        on_picture: impl Fn(Vec2) -> Vec2,
    ) -> Self {
        let steps = (stairway.length() / SPACING).ceil() as u32;
        let point = |step: u32| {
            let (point, upwards) =
                stairway.point_at(stairway.length() * step as f32 / steps as f32);
            (on_picture(point), upwards.perp() * side)
        };
        let mut points: Vec<_> = (0..=steps).map(point).collect();
        let mut outwards = [-stairway.point_at(0.0).1, stairway.point_at(stairway.length()).1];
        if end == 1 {
            points.reverse();
            outwards.reverse();
        }
        Self { points, outwards, half_width: stairway.width() / 2.0 / pixel }
    }

    /// Whether a point lies on the side that moves, and how far beyond each end it is if it is nearest to that.
    fn place(&self, point: Vec2) -> (bool, [f32; 2]) {
        let last = self.points.len() - 1;
        let nearest =
            (0..=last).min_by_key(|&at| self.points[at].0.distance_squared(point).to_bits());
        let nearest = nearest.unwrap_or_default();
        let (off, aside) = (point - self.points[nearest].0, self.points[nearest].1);
        let beyond =
            [0, 1].map(|end| if nearest == end * last { off.dot(self.outwards[end]) } else { 0.0 });
        (off.dot(aside) > 0.0, beyond)
    }
}

impl Draft {
    /// `stair` is given on the floor that the stair is painted on. `None` if the floor beside it would become too narrow.
    fn plan_works(
        &self,
        footprint: &[Vec2],
        line: &Line,
        by: f32,
        stair: Option<usize>,
        works: &mut Works,
    ) -> Option<()> {
        let (by, wall) = ((by / self.pixel()).round(), (WALL / self.pixel()).round().max(2.0));
        let margin = LOBBY / self.pixel() + by + 2.0 * wall + 2.0;
        let corner = (footprint.iter().copied().fold(Vec2::MAX, Vec2::min) - margin).floor();
        let size = (footprint.iter().copied().fold(Vec2::MIN, Vec2::max) + margin - corner)
            .as_usizevec2()
            + 1;
        let mut old = Mask { width: size.x, pixels: vec![false; size.element_product()] };
        for &point in footprint {
            old.index_at(point - corner).into_iter().for_each(|at| old.pixels[at] = true);
        }

        // From a reach beside a point, how much further it is to the first wall, up to `most`.
        let to_wall = |(point, aside): (Vec2, Vec2), from: f32, most: f32| {
            let reaches = (0..(2.0 * most) as u32).map(|step| step as f32 / 2.0);
            reaches
                .into_iter()
                .find(|reach| self.role_under(point + aside * (from + reach)) == Role::WALL)
        };
        let wall_beside = |point: (Vec2, Vec2)| to_wall(point, line.half_width, by + wall);
        let is_enclosed = 4 * line.points.iter().filter_map(|&point| wall_beside(point)).count()
            > line.points.len();

        let squeezes = |&(point, aside): &(Vec2, Vec2)| {
            let side = old.run(point - corner, aside, true, f32::MAX).unwrap_or(line.half_width);
            let edge = side + by + if is_enclosed { wall } else { 0.0 };
            let takes_floor = self.role_under(point + aside * (edge - 0.5)) != Role::WALL;
            takes_floor && to_wall((point, aside), edge, LEAST_LEFT / self.pixel()).is_some()
        };
        // At the ends, a line to the side runs along the face of whatever wall the stair comes out of.
        if line.points.iter().skip(3).rev().skip(3).any(squeezes) {
            return None;
        }

        // The lobby lasts for as long as the stair's own wall runs on. Where that goes on beyond, a piece across joins it
        // to the moved one.
        let ((start, aside), longest) = (line.points[0], (LOBBY / self.pixel()) as u32);
        let own_wall = wall_beside((start - line.outwards[0] * 2.0, aside)).filter(|_| is_enclosed);
        let is_lobby = |&gone: &u32| {
            let point = start + line.outwards[0] * (gone as f32 + 0.5);
            let runs_on = wall_beside((point, aside))
                .zip(own_wall)
                .is_some_and(|(reach, own)| reach <= own + 1.5);
            runs_on && self.role_under(point) != Role::WALL
        };
        let walled = (0..longest + 2).take_while(is_lobby).count() as u32;
        let (lobby, cap) =
            if walled > longest + 1 { (longest as f32, wall) } else { (walled as f32, 0.0) };

        let mut covered = Vec::new();
        let half = Vec2::new((lobby + cap) / 2.0, line.half_width);
        old.each_within(start + line.outwards[0] * half.x - corner, line.outwards[0], half, |at| {
            covered.extend((self.role_under(old.centre(at) + corner) != Role::WALL).then_some(at))
        });
        covered.into_iter().for_each(|at| old.pixels[at] = true);

        for (at, distance) in old.distances_to(true).into_iter().enumerate() {
            let (distance, point) =
                (f32::from(distance) / f32::from(STEP), old.centre(at) + corner);
            let Some(pixel) =
                self.pixel_at(point).filter(|_| distance > 0.0 && distance <= by + wall)
            else {
                continue;
            };
            match line.place(point) {
                (false, _) => {}
                (_, [before, after]) if before > lobby + cap + 0.5 || after > 0.0 => {}
                (_, [before, _]) if distance > by || (cap > 0.0 && before > lobby) => {
                    works.wall.extend(is_enclosed.then_some(pixel))
                }
                (_, [before, _]) => match stair.filter(|_| before <= 0.0) {
                    Some(stair) => works.stair.push((pixel, stair)),
                    None => works.floor.push(pixel),
                },
            }
        }
        Some(())
    }

    /// `None` if a fixed wall, or a region other than a zone or one of `stairs`, is in the way.
    fn carry_out(&mut self, works: &Works, stairs: &[usize]) -> Option<()> {
        let width = self.picture.width;
        let is_own = |role: Role| matches!(role.region(), Some((RegionKind::Stair, own)) if stairs.contains(&own));
        let can_change = |pixel: usize| match self.role_of(pixel) {
            Role::WALL => {
                !self.is_fixed(Vec2::new((pixel % width) as f32, (pixel / width) as f32) + 0.5)
            }
            role => is_plain_floor(role) || is_own(role),
        };
        let all = works
            .wall
            .iter()
            .chain(&works.floor)
            .copied()
            .chain(works.stair.iter().map(|own| own.0));
        all.into_iter().all(can_change).then_some(())?;
        let wall = works.wall.iter().map(|&pixel| (pixel, Role::WALL));
        let floor = works.floor.iter().map(|&pixel| (pixel, Role::FREE));
        let stair =
            works.stair.iter().map(|&(pixel, stair)| (pixel, Role::of(RegionKind::Stair, stair)));
        for (pixel, role) in wall.chain(floor).chain(stair) {
            let before = self.role_of(pixel);
            let stays = is_own(before) || (role == Role::FREE && before != Role::WALL);
            if !stays {
                self.picture.indices[pixel] = self.paint_entry(role);
            }
        }
        Some(())
    }
}
