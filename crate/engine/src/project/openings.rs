//! Doorways and windows as things to edit: their kind, their width and their place in the wall.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::Project;
use super::backdrop::{WINDOW, is_outside};
use super::draft::Draft;
use super::edit::Paint;
use crate::error::{Error, Result};
use crate::geometry::Role;
use crate::picture::Picture;
use crate::scenario::RegionKind;
use muster_plan::{Mask, Opening, THICKEST_WALL};

/// The widths that an opening can be given, m.
const WIDTHS: std::ops::RangeInclusive<f32> = 0.1..=50.0;
/// A wall is looked for this far from a click, m.
const NEAR_A_CLICK: f32 = 0.3;

/// What an opening is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum OpeningKind {
    /// A doorway that is open at the start.
    Doorway,
    /// A door that is shut at the start.
    Shut,
    /// An exit in a wall.
    Exit,
    /// A window, which nobody passes.
    Window,
    /// No opening at all.
    Wall,
}

/// The rectangle that an opening takes out of its wall.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct OpeningShape {
    /// The middle of each jamb, m from the top-left corner of the floor's picture.
    pub jambs: [[f32; 2]; 2],
    /// The thickness of the wall, m.
    pub depth: f32,
}

impl OpeningShape {
    /// The shape of an opening whose unit is so many metres, moved by `shift`, m.
    pub fn of(opening: &Opening, unit: f32, shift: Vec2) -> Self {
        let Opening { jambs, depth } = opening.mapped(unit, shift);
        Self { jambs: jambs.map(Into::into), depth }
    }

    pub(super) fn in_pixels(&self, pixel: f32) -> Opening {
        Opening { jambs: self.jambs.map(Vec2::from), depth: self.depth }
            .mapped(1.0 / pixel, Vec2::ZERO)
    }
}

/// The walls of a picture, without its windows and its outside.
fn solid_walls(picture: &Picture, roles: &[Role]) -> Mask {
    let is_solid = |(&role, &colour)| role == Role::WALL && colour != WINDOW && !is_outside(colour);
    let are_solid: Vec<bool> = roles.iter().zip(&picture.palette).map(is_solid).collect();
    Mask::of(&picture.indices, picture.width, |index| are_solid[usize::from(index)])
}

/// For this workspace's own crates; see [`crate::internal`].
#[doc(hidden)]
impl Project {
    /// The windows of a floor. `legend` has the role of each entry of its palette.
    pub fn windows(&self, floor: usize, legend: &[Role]) -> Vec<OpeningShape> {
        let picture = &self.pictures[floor];
        let is_window =
            |entry: usize| legend[entry] == Role::WALL && picture.palette[entry] == WINDOW;
        let Some(entry) = (0..legend.len()).find(|&entry| is_window(entry)) else {
            return Vec::new();
        };
        let glass = Mask::of(&picture.indices, picture.width, |index| usize::from(index) == entry);
        let walls = solid_walls(picture, legend);
        let pixel = self.scenario.metres_per_pixel as f32;
        let windows = Opening::of_patches(&glass, |point| walls.has(point)).into_iter();
        windows.map(|opening| OpeningShape::of(&opening, pixel, Vec2::ZERO)).collect()
    }

    /// Whether an opening has the outside on one side, so that only an exit would lead anywhere.
    pub fn is_in_outer_wall(&self, floor: usize, shape: &OpeningShape) -> bool {
        let (picture, opening) =
            (&self.pictures[floor], shape.in_pixels(self.scenario.metres_per_pixel as f32));
        opening.sides(3.0).as_flattened().iter().any(|point| {
            let [column, row] = point.floor().as_ivec2().to_array().map(|at| at as usize);
            column >= picture.width
                || row >= picture.height
                || is_outside(
                    picture.palette[usize::from(picture.indices[row * picture.width + column])],
                )
        })
    }
}

impl Draft {
    pub(super) fn pixel(&self) -> f32 {
        self.scenario.metres_per_pixel as f32
    }

    /// Cuts a doorway of some width, m, through the wall at a point. In an outer wall it is an exit.
    pub(super) fn add_doorway(&mut self, at: Vec2, width: f32) -> Result<()> {
        check_width(width)?;
        let (walls, pixel) = (solid_walls(&self.picture, &self.roles), self.pixel());
        let reach = (NEAR_A_CLICK / pixel).min(200.0);
        let opening = Opening::through(&walls, at / pixel, width / pixel, reach, THICKEST_WALL / pixel).ok_or(Error::new(
            "There is no wall there that a doorway could go through. Point at one that is at most 1 m thick.",
        ))?;
        let is_outer = |point: &Vec2| {
            let entry = |index: usize| usize::from(self.picture.indices[index]);
            walls
                .index_at(*point)
                .is_none_or(|index| is_outside(self.picture.palette[entry(index)]))
        };
        let leads_out = opening.sides(3.0).as_flattened().iter().any(is_outer);
        let entry = self.entry_of(
            if leads_out { OpeningKind::Exit } else { OpeningKind::Doorway },
            Role::WALL,
        )?;
        self.cut(&walls, &opening, 0.0, entry)
    }

    /// Gives an opening another kind, and with `to` another width or place.
    pub(super) fn change_opening(
        &mut self,
        from: &OpeningShape,
        to: Option<&OpeningShape>,
        kind: OpeningKind,
    ) -> Result<()> {
        let (mut walls, old) =
            (solid_walls(&self.picture, &self.roles), from.in_pixels(self.pixel()));
        let gone = || Error::new("That opening is no longer on the plan.");
        let middle =
            walls.index_at(old.middle()).filter(|&index| !walls.pixels[index]).ok_or_else(gone)?;
        let role = self.roles[usize::from(self.picture.indices[middle])];
        let mut pixels = Vec::new();
        if role == Role::FREE || role.as_spawn().is_some() {
            old.each_pixel(&walls, Vec2::new(1.0, 0.0), |index| {
                pixels.extend((!walls.pixels[index]).then_some(index))
            });
        } else {
            let own = self.picture.indices[middle];
            old.each_pixel(&walls, Vec2::splat(3.0), |index| {
                pixels.extend((self.picture.indices[index] == own).then_some(index))
            });
        }
        let entry = self.entry_of(kind, role)?;
        let Some(new) = to.map(|to| to.in_pixels(self.pixel())) else {
            pixels.into_iter().for_each(|index| self.picture.indices[index] = entry);
            return Ok(());
        };
        check_width(new.width() * self.pixel())?;
        let wall = self.plain_entry(Role::WALL);
        for index in pixels {
            (self.picture.indices[index], walls.pixels[index]) = (wall, true);
        }
        self.cut(&walls, &new, (new.width() - old.width()).max(0.0) / 2.0, entry)
    }

    /// The entry that paints a kind of opening. A door or an exit that stays one keeps its name and settings.
    fn entry_of(&mut self, kind: OpeningKind, before: Role) -> Result<u16> {
        let kept = |wanted: RegionKind| {
            before.region().filter(|(own, _)| *own == wanted).map(|(_, position)| position)
        };
        let paint = match kind {
            OpeningKind::Wall => return Ok(self.plain_entry(Role::WALL)),
            OpeningKind::Window => return Ok(self.add_entry(WINDOW, Role::WALL)),
            OpeningKind::Exit => Paint::Exit { position: kept(RegionKind::Exit) },
            OpeningKind::Doorway | OpeningKind::Shut => {
                Paint::Door { position: kept(RegionKind::Door) }
            }
        };
        let role = self.role_for(paint)?;
        if let Some((RegionKind::Door, door)) = role.region() {
            self.scenario.doors[door].open = kind == OpeningKind::Doorway;
        }
        Ok(self.paint_entry(role))
    }

    /// Paints an opening through all the thickness of its wall. It may slide by `play` pixels either way to
    /// keep both jambs.
    fn cut(&mut self, walls: &Mask, wanted: &Opening, play: f32, entry: u16) -> Result<()> {
        let is_in_wall = |opening: &Opening| {
            let [from, to] = [
                opening.jambs[0] - opening.along() * 0.6,
                opening.jambs[1] + opening.along() * 0.6,
            ];
            let steps = opening.width() as usize + 2;
            (0..=steps).all(|step| walls.has(from.lerp(to, step as f32 / steps as f32)))
        };
        let slides = (0..=play.ceil() as usize).flat_map(|by| [by as f32, -(by as f32)]);
        let opening = slides.map(|by| wanted.mapped(1.0, wanted.along() * by).in_whole_pixels()).find(is_in_wall).ok_or(Error::new(
            "The opening would run past the end of its wall, or into another. Make it narrower, or move it.",
        ))?;
        // Where another wall joins, the thickness has no end, and that of the rest holds.
        let [near, far] = [-1.0, 1.0].map(|side| {
            let points = (1..8_u8)
                .map(|eighths| opening.jambs[0].lerp(opening.jambs[1], f32::from(eighths) / 8.0));
            let most = (THICKEST_WALL / self.pixel()).min(3.0 * opening.depth);
            let depths = points
                .filter_map(|point| walls.run(point, opening.along().perp() * side, true, most));
            depths.fold(opening.depth / 2.0, f32::max)
        });
        let whole = Opening { depth: near + far, ..opening }
            .mapped(1.0, opening.along().perp() * ((far - near) / 2.0));
        whole.each_pixel(walls, Vec2::new(0.0, 0.75), |index| {
            if walls.pixels[index] {
                self.picture.indices[index] = entry;
            }
        });
        Ok(())
    }
}

fn check_width(width: f32) -> Result<()> {
    let problem = || {
        Error::new(format!(
            "An opening must be from {} to {} m wide.",
            WIDTHS.start(),
            WIDTHS.end()
        ))
    };
    WIDTHS.contains(&width).then_some(()).ok_or_else(problem)
}
