//! Widens a doorway or an exit, by drawing what lies just within each jamb on into the wall.

use glam::Vec2;
use muster_plan::{Mask, Opening};

use super::is_plain_floor;
use crate::error::{Error, Result};
use crate::geometry::Role;
use crate::project::backdrop::{WINDOW, is_outside};
use crate::project::draft::Draft;
use crate::project::{OpeningShape, Project};

/// A jamb that runs on for longer than this is the side of a room, m.
const DEEPEST_JAMB: f32 = 3.0;
/// The pixels from a jamb to where the opening's own paint is taken, and to where its wall is looked for.
const WITHIN: f32 = 1.5;
const BEYOND: f32 = 1.2;

/// One side of an opening, in pixels.
struct Jamb {
    /// The jamb's middle.
    at: Vec2,
    /// The unit direction into the wall, and one through the opening.
    aside: Vec2,
    through: Vec2,
    /// From where to where along `through` the jamb reaches, and whether the wall has a face at each.
    ends: [(f32, bool); 2],
    /// Whether the opening is an exit that is painted on the floor, along a wall.
    is_on_floor: bool,
}

impl Jamb {
    fn point(&self, aside: f32, through: f32) -> Vec2 {
        self.at + self.aside * aside + self.through * through
    }
}

impl Project {
    /// By how much an opening can be widened, up to `most`, m.
    pub(crate) fn room_to_widen(
        &self,
        floor: usize,
        shape: &OpeningShape,
        most: f32,
    ) -> Result<f32> {
        let draft = self.draft(floor)?;
        let jambs = draft.jambs(shape, (most / draft.pixel()).ceil() as u32);
        Ok(jambs.iter().map(|(_, room)| *room as f32 * draft.pixel()).sum())
    }
}

impl Draft {
    pub(super) fn widen(&mut self, shape: &OpeningShape, by: f32) -> Result<()> {
        let mut left = (by / self.pixel()).round() as u32;
        let mut jambs = self.jambs(shape, left);
        jambs.sort_by_key(|(_, room)| *room);
        let frame = Mask::of(&self.picture.indices, self.picture.width, |_| false);
        let mut painted = Vec::new();
        for (position, (jamb, room)) in jambs.iter().enumerate() {
            let own = (left / (jambs.len() - position) as u32).min(*room);
            left -= own;
            painted.extend(self.exit_beyond(jamb, own as f32, &frame));
            // A slanting wall's face is ragged, so the cut reaches a little past it.
            let [near, far] =
                jamb.ends.map(|(end, is_face)| end + if is_face { end.signum() } else { 0.0 });
            let middle = jamb.point((own as f32 - WITHIN) / 2.0, (near + far) / 2.0);
            let half = Vec2::new(own as f32 + WITHIN, far - near) / 2.0;
            frame.each_within(middle, jamb.aside, half, |pixel| {
                let depth = (frame.centre(pixel) - jamb.at).dot(jamb.through);
                let depth = depth.min(jamb.ends[1].0 - 0.5).max(jamb.ends[0].0 + 0.5);
                let source =
                    [WITHIN, 2.0 * WITHIN].map(|within| self.pixel_at(jamb.point(-within, depth)));
                let source =
                    source.into_iter().flatten().find(|&own| self.role_of(own) != Role::WALL);
                let gives_way = if jamb.is_on_floor {
                    is_plain_floor(self.role_of(pixel))
                } else {
                    self.is_solid(pixel)
                };
                painted.extend(
                    source
                        .filter(|_| gives_way && own > 0)
                        .map(|own| (pixel, self.picture.indices[own])),
                );
            });
        }
        if left > 0 {
            return Err(Error::new("There is too little wall beside the opening."));
        }
        painted.into_iter().for_each(|(pixel, entry)| self.picture.indices[pixel] = entry);
        Ok(())
    }

    /// The floor by which an exit that is painted just beyond a jamb's wall grows with it, with the exit's entry.
    fn exit_beyond(&self, jamb: &Jamb, by: f32, frame: &Mask) -> Vec<(usize, u16)> {
        let mut painted = Vec::new();
        for (end, _) in
            jamb.ends.into_iter().filter(|&(_, is_face)| is_face && by > 0.0 && !jamb.is_on_floor)
        {
            let exit_at = |depth: f32| {
                let pixel = self.pixel_at(jamb.point(-WITHIN, end + end.signum() * depth))?;
                self.role_of(pixel).as_exit().map(|_| self.picture.indices[pixel])
            };
            let Some(entry) = exit_at(1.0) else { continue };
            let depth = (1_u16..)
                .take_while(|&gone| exit_at(f32::from(gone) + 0.5).is_some())
                .count() as f32
                + 1.0;
            let middle = jamb.point((by - WITHIN) / 2.0, end + end.signum() * depth / 2.0);
            frame.each_within(middle, jamb.aside, Vec2::new(by + WITHIN, depth) / 2.0, |pixel| {
                painted.extend(is_plain_floor(self.role_of(pixel)).then_some((pixel, entry)));
            });
        }
        painted
    }

    /// Whether a pixel is wall that can be cut: neither a window nor the outside.
    fn is_solid(&self, pixel: usize) -> bool {
        let colour = self.picture.palette[usize::from(self.picture.indices[pixel])];
        self.role_of(pixel) == Role::WALL && colour != WINDOW && !is_outside(colour)
    }

    /// The sides of an opening that can move, each with by how many pixels, up to `most`.
    fn jambs(&self, shape: &OpeningShape, most: u32) -> Vec<(Jamb, u32)> {
        let opening = shape.in_pixels(self.pixel());
        let with_room = |jamb: Jamb| {
            let room =
                (0..most).take_while(|&gone| self.can_move(&jamb, gone as f32 + 0.5)).count();
            (jamb, room as u32)
        };
        [-1.0, 1.0]
            .into_iter()
            .filter_map(|side| self.jamb(&opening, side))
            .map(with_room)
            .collect()
    }

    fn jamb(&self, opening: &Opening, side: f32) -> Option<Jamb> {
        let aside = opening.along() * side;
        let at = opening.middle() + aside * (opening.width() / 2.0);
        let mut jamb =
            Jamb { at, aside, through: aside.perp(), ends: [(0.0, false); 2], is_on_floor: false };
        let is_wall = |point: Vec2| self.role_under(point) == Role::WALL;
        let is_exit = |point: Vec2| self.role_under(point).as_exit().is_some();
        jamb.is_on_floor = !is_wall(jamb.point(BEYOND, 0.0));
        if jamb.is_on_floor && !is_exit(jamb.point(-WITHIN, 0.0)) {
            return None;
        }
        let end = |direction: f32| {
            let mut has_met_exit = is_exit(jamb.point(-WITHIN, 0.0));
            for step in 0..(2.0 * DEEPEST_JAMB / self.pixel()) as u32 {
                let depth = direction * (step as f32 / 2.0 + 0.25);
                let (within, reached) = (jamb.point(-WITHIN, depth), depth - direction * 0.249);
                has_met_exit |= is_exit(within);
                if is_wall(within) && is_wall(jamb.point(-2.0 * WITHIN, depth)) {
                    return has_met_exit.then_some((reached, false));
                }
                if if jamb.is_on_floor {
                    !is_exit(within)
                } else {
                    !is_wall(jamb.point(BEYOND, depth))
                } {
                    return Some((reached, true));
                }
            }
            None
        };
        jamb.ends = [end(-1.0)?, end(1.0)?];
        (!jamb.is_on_floor || jamb.ends[0].1 != jamb.ends[1].1).then_some(jamb)
    }

    /// Whether a jamb can move through the pixels that lie so far aside, and still have its wall.
    fn can_move(&self, jamb: &Jamb, aside: f32) -> bool {
        let [near, far] = jamb.ends.map(|end| end.0);
        let depths = [0.25, 0.5, 0.75].map(|share| near + (far - near) * share);
        // In a thin slanting wall only the middle is sure to be wall.
        let depths = if far - near < 4.0 { &depths[1..2] } else { &depths[..] };
        let is_clear_before = |&(end, is_face): &(f32, bool)| {
            let is_wall =
                self.role_under(jamb.point(aside, end + end.signum() * WITHIN)) == Role::WALL;
            is_wall != is_face
        };
        let gives_way = |&depth: &f32| {
            let (own, next) =
                (jamb.point(aside.max(BEYOND), depth), jamb.point(aside + WITHIN, depth));
            match jamb.is_on_floor {
                true => is_plain_floor(self.role_under(own)),
                false => {
                    self.pixel_at(own).is_some_and(|pixel| self.is_solid(pixel))
                        && self.role_under(next) == Role::WALL
                }
            }
        };
        jamb.ends.iter().all(is_clear_before)
            && depths.iter().all(gives_way)
            && ![near, (near + far) / 2.0, far]
                .iter()
                .any(|&depth| self.is_fixed(jamb.point(aside, depth)))
    }
}
