//! Stairs that are painted whole: what is understood of each, and where it lies on the sheet.
//!
//! In a stairwell one stair lies over another, so a floor has no room for them. A floor keeps only a
//! *stub* of each stair that meets it: a dead end that is walled at its sides. The whole of a walked
//! stair lies in the *annex*, a band of the sheet below the lowest floor. Half way along a stub is
//! its *seam*, where people pass from the one copy to the other without noticing.

mod carving;
mod course;
mod seams;
mod survey;

use std::sync::Arc;

pub use carving::carve;
use course::Course;
use glam::{IVec2, Vec2};
pub use seams::Surface;

use super::tiles::Tiles;
use super::{Geometry, Grid};
use crate::error::Error;
use crate::scenario::RegionKind;

/// The depth of a stub, m, and the most that it is of its stair's length.
const STUB: [f32; 2] = [1.6, 0.95];
/// The same for the depth of a seam.
const SEAM: [f32; 2] = [0.8, 0.42];

/// A stair, a ramp or an escalator with a footprint.
#[derive(Debug, Clone, PartialEq)]
pub struct Stairway {
    /// The stair's position in the scenario's list.
    pub stair: usize,
    /// The lower floor and the upper one.
    pub floors: [usize; 2],
    /// The height from the one to the other, m.
    pub rise: f32,
    /// The walk along the slope and over the landings, m.
    pub walk: f32,
    /// How many steps there are; 0 on a ramp.
    pub risers: u32,
    course: Arc<Course>,
    /// Whether each point of the walking line lies on a landing.
    is_level: Vec<bool>,
    /// The metres on the plan for each metre along the slope.
    foreshortening: f32,
    /// The sheet's cell at the corner of the course's grid, on the lower floor and on the upper.
    corners: [IVec2; 2],
    /// The same in the annex, if the stair is walked.
    annex_corner: Option<IVec2>,
}

/// A stair or a lift that cannot be used as it is painted.
#[derive(Debug, Clone)]
pub struct Fault {
    /// A point of it on the sheet, m.
    pub position: Vec2,
    pub error: Error,
}

/// The stairways of all floors.
#[derive(Debug, PartialEq)]
pub struct Stairways {
    /// One for each of the scenario's stairs.
    of_stairs: Vec<Option<Stairway>>,
    /// For each floor, the walked stairs that meet it, each with its end there: 0 for the foot.
    ends_on_floors: Vec<Vec<(usize, usize)>>,
    /// Whether someone on a floor may see across a seam.
    near_seams: Tiles<bool>,
    /// Where the annex starts on the sheet, m.
    annex_top: f32,
}

/// A spot on a stairway.
#[derive(Debug, Clone, Copy)]
pub struct Foothold<'a> {
    pub stairway: &'a Stairway,
    pub surface: Surface,
    /// The index in the course's grid.
    cell: usize,
}

impl Stairway {
    /// The clear width, m.
    pub fn width(&self) -> f32 {
        self.course.width
    }

    /// How much nearer the cells of wall are than the stair's true sides, m.
    #[inline]
    pub(crate) fn roughness(&self) -> f32 {
        self.course.roughness
    }

    /// The length of the walking line on the plan, m.
    pub fn length(&self) -> f32 {
        self.course.length
    }

    /// How much of that length is landings, m.
    pub fn landing_length(&self) -> f32 {
        let level = self.is_level.iter().filter(|&&is_level| is_level).count();
        self.length() * level as f32 / self.is_level.len() as f32
    }

    /// Whether people stay in the crowd on it.
    pub fn is_walked(&self) -> bool {
        self.annex_corner.is_some()
    }

    /// How far each seam is from its end, m.
    #[inline]
    pub(crate) fn seam_depth(&self) -> f32 {
        SEAM[0].min(SEAM[1] * self.length())
    }

    fn stub_depth(&self) -> f32 {
        STUB[0].min(STUB[1] * self.length())
    }

    /// How far a cell of the course is from the foot, which is the end 0, or from the head, m.
    #[inline]
    fn depth(&self, cell: usize, end: usize) -> f32 {
        if end == 0 { self.course.along[cell] } else { self.length() - self.course.along[cell] }
    }

    #[inline]
    fn corner(&self, surface: Surface) -> IVec2 {
        match surface {
            Surface::Lower => self.corners[0],
            Surface::Annex => self.annex_corner.unwrap_or_default(),
            Surface::Upper => self.corners[1],
        }
    }

    /// What is added to a position of the course to get that on the sheet, m.
    #[inline]
    pub(crate) fn origin(&self, surface: Surface) -> Vec2 {
        self.corner(surface).as_vec2() * self.course.outline.grid.cell_size
    }

    fn on_sheet(&self, sheet: Grid, cell: usize, surface: Surface) -> usize {
        sheet.index(self.corner(surface) + self.course.outline.grid.cell(cell))
    }

    /// The sheet's cells of a surface that lie within some depths of an end, m.
    pub(crate) fn cells_within(
        &self,
        sheet: Grid,
        surface: Surface,
        end: usize,
        depths: std::ops::Range<f32>,
    ) -> impl Iterator<Item = usize> {
        let cells = self.course.outline.cells();
        cells
            .filter(move |&cell| depths.contains(&self.depth(cell, end)))
            .map(move |cell| self.on_sheet(sheet, cell, surface))
    }

    /// The point of the walking line that lies so far from the foot, m, on the sheet's lower floor,
    /// and the unit direction up there.
    pub fn point_at(&self, along: f32) -> (Vec2, Vec2) {
        let (point, upwards) = self.course.point_at(along);
        (point + self.origin(Surface::Lower), upwards)
    }

    /// The spot on the sheet's lower floor that lies so far from the foot, and up to so far beside the
    /// walking line, m. It keeps clear of the stair's side.
    pub(crate) fn spot_at(&self, along: f32, aside: f32) -> Vec2 {
        const SHOULDER: f32 = 0.2;
        let (point, upwards) = self.course.point_at(along);
        let across = upwards.perp() * aside.signum();
        let room = self.course.outline.reach(point, across, aside.abs() + SHOULDER) - SHOULDER;
        point + across * room.clamp(0.0, aside.abs()) + self.origin(Surface::Lower)
    }

    /// What is added to a position on the sheet's lower floor to get the one above it, m.
    pub fn to_upper_floor(&self) -> Vec2 {
        self.origin(Surface::Upper) - self.origin(Surface::Lower)
    }

    /// The edges of the steps, as lines on the sheet's lower floor, m.
    pub fn nosings(&self) -> Vec<[Vec2; 2]> {
        let sloping: Vec<usize> =
            (0..self.is_level.len()).filter(|&at| !self.is_level[at]).collect();
        let nosing = |step: u32| {
            let number = sloping[step as usize * (sloping.len() - 1) / self.risers as usize];
            let (point, upwards) = self
                .course
                .point_at(self.length() * number as f32 / (self.is_level.len() - 1) as f32);
            [upwards.perp(), -upwards.perp()].map(|across| {
                let reach = self.course.outline.reach(point, across, self.width());
                point + across * reach + self.origin(Surface::Lower)
            })
        };
        (1..self.risers).map(nosing).collect()
    }
}

impl Foothold<'_> {
    /// How far the spot is from the foot, which is the end 0, or from the head, m.
    #[inline]
    pub fn depth(self, end: usize) -> f32 {
        self.stairway.depth(self.cell, end)
    }

    /// The unit direction to walk in.
    #[inline]
    pub fn direction(self, is_up: bool) -> Vec2 {
        self.stairway.course.directions[self.cell][usize::from(is_up)]
    }

    /// The metres on the plan for each metre that is walked here.
    #[inline]
    pub fn foreshortening(self) -> f32 {
        let Stairway { course, is_level, foreshortening, .. } = self.stairway;
        if is_level[course.point_number(self.depth(0))] { 1.0 } else { *foreshortening }
    }
}

impl Geometry {
    /// The stairways that can be used, in the order of the scenario's stairs.
    pub fn stairways(&self) -> impl Iterator<Item = &Stairway> {
        self.stairways.iter().flat_map(|all| all.of_stairs.iter().flatten())
    }

    /// The stairway of one of the scenario's stairs, if it has a footprint and can be used.
    #[inline]
    pub fn stairway(&self, stair: usize) -> Option<&Stairway> {
        self.stairways.as_ref()?.of_stairs[stair].as_ref()
    }

    /// Whether these are floors as they are walked, of a plan with footprints or lifts.
    #[inline]
    pub(crate) fn has_stairways(&self) -> bool {
        self.stairways.is_some()
    }

    /// Whether a position lies in the annex.
    #[inline]
    pub(crate) fn is_in_annex(&self, position: Vec2) -> bool {
        self.stairways.as_ref().is_some_and(|all| position.y > all.annex_top)
    }

    /// The spot at a position on a stub or in the annex.
    #[inline]
    pub(crate) fn foothold(&self, position: Vec2) -> Option<Foothold<'_>> {
        self.stairways.as_ref()?;
        let cell = self.grid.clamp(self.grid.in_cells(position));
        let (RegionKind::Stair, stair) = self.roles[self.grid.index(cell)].region()? else {
            return None;
        };
        let stairway = self.stairway(stair)?;
        let surface = if self.is_in_annex(position) {
            Surface::Annex
        } else {
            Surface::of_end(usize::from(self.floor_at(position) == stairway.floors[1]))
        };
        let cell = stairway.course.outline.grid.index(cell - stairway.corner(surface));
        Some(Foothold { stairway, surface, cell })
    }

    /// Where a position is as the plan shows it. A stair is shown on its lower floor.
    #[inline]
    pub fn on_plan(&self, position: Vec2) -> Vec2 {
        self.foothold(position).map_or(position, |Foothold { stairway, surface, .. }| {
            position + (stairway.origin(Surface::Lower) - stairway.origin(surface))
        })
    }
}
