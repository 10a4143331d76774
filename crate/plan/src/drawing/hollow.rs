//! Fills the walls that are drawn as two lines, with or without hatching between them.
//!
//! A *cell* is a patch of paper that strokes enclose. A wall's are narrow, and lie in a band.

use super::solid::Solid;
use super::symbols;
use crate::Patches;
use crate::mask::{STEP, quantile};
use crate::{Mask, Opening};

/// No wall is thicker than the picture's longer side over this.
const LEAST_SLENDERNESS: f32 = 22.0;
/// The thickest wall's cells are at most so many times as wide as the usual cell.
const SPREAD: [f32; 2] = [2.2, 4.2];

pub struct Cells<'a> {
    strokes: &'a Mask,
    patches: Patches<bool>,
    /// The width of the widest disc in each cell.
    widths: Vec<f32>,
}

impl<'a> Cells<'a> {
    pub fn of(strokes: &'a Mask) -> Self {
        let patches = strokes.patches(false);
        let mut deepest = vec![0; patches.list.len()];
        for (&cell, distance) in patches.of_pixel.iter().zip(strokes.distances_to(true)) {
            if let Some(deepest) = deepest.get_mut(cell as usize) {
                *deepest = distance.max(*deepest);
            }
        }
        let widths =
            deepest.iter().map(|&own| 2.0 * f32::from(own) / f32::from(STEP) - 0.5).collect();
        Self { strokes, patches, widths }
    }

    /// The widths up to which cells may be those of walls, rising.
    pub fn cuts(&self) -> Vec<f32> {
        let side = self.strokes.width.max(self.strokes.height()) as f32;
        let narrow = || {
            self.patches
                .list
                .iter()
                .zip(&self.widths)
                .filter(|(_, width)| **width < side / LEAST_SLENDERNESS)
        };
        let lengths = || narrow().map(|(cell, &width)| (width, cell.pixels as f32 / width));
        // The outer walls alone are longer than this.
        if lengths().map(|own| own.1).sum::<f32>() < side {
            return Vec::new();
        }
        let usual = quantile(lengths(), 0.4).unwrap_or(1.0);
        let mut cuts =
            SPREAD.map(|factor| (factor * (usual + 1.0)).min(side / LEAST_SLENDERNESS)).to_vec();
        cuts.dedup_by_key(|cut| narrow().filter(|(_, width)| **width <= *cut).count());
        cuts
    }

    /// The strokes, with the cells up to a width filled.
    pub fn filled(&self, widest: f32) -> Solid {
        let is_wall = |cell: usize| self.widths[cell] <= widest && !self.is_threshold(cell, widest);
        let mut is_wall: Vec<bool> = (0..self.patches.list.len()).map(is_wall).collect();
        let fill = |is_wall: &[bool]| {
            let is_filled = |cell: u32| is_wall.get(cell as usize) != Some(&false);
            Solid::new(Mask::of(&self.patches.of_pixel, self.strokes.width, is_filled))
        };
        let filled = fill(&is_wall);
        // Tiles and the treads of a stair are narrow cells too, but fill a whole area.
        let Some((cores, width)) = filled.masses() else { return filled };
        drop(filled);
        let (mut within, reach) = (vec![0; is_wall.len()], u16::from(width) * STEP * 2 / 3);
        for (&cell, distance) in self.patches.of_pixel.iter().zip(cores.distances_to(true)) {
            if let Some(within) = within.get_mut(cell as usize) {
                *within += u32::from(distance <= reach);
            }
        }
        for ((is_wall, cell), within) in is_wall.iter_mut().zip(&self.patches.list).zip(within) {
            *is_wall &= 10 * within < 9 * cell.pixels;
        }
        fill(&is_wall)
    }

    /// The shape of a cell that is a box, and long enough to span an opening.
    fn strip(&self, cell: usize) -> Option<Opening> {
        const SHORTEST: f32 = 12.0;
        const MOST_SLENDERNESS: f32 = 60.0;
        let (patch, width) = (self.patches.list[cell], self.widths[cell]);
        if !((2.0 * width).max(SHORTEST)..MOST_SLENDERNESS * width)
            .contains(&(patch.pixels as f32 / width))
        {
            return None;
        }
        let strip = Opening::of_patch(&self.patches, cell, self.strokes.width, |_| false)?;
        (patch.pixels as f32 > 0.8 * strip.width() * strip.depth).then_some(strip)
    }

    /// The cell beyond the line on each side of a strip.
    fn beside(&self, strip: &Opening) -> [Option<usize>; 2] {
        [-1.0, 1.0].map(|side| {
            let outwards = strip.along().perp() * side;
            let line = strip.middle()
                + outwards
                    * self.strokes.run(strip.middle(), outwards, false, strip.depth + 1.0)?;
            let beyond = line + outwards * (self.strokes.run(line, outwards, true, 8.0)? + 0.3);
            Some(self.patches.of_pixel[self.strokes.index_at(beyond)?] as usize)
                .filter(|&cell| cell < self.patches.list.len())
        })
    }

    /// Whether a cell lies between the two lines across a doorway, as a door's swing beside it shows.
    fn is_threshold(&self, cell: usize, widest: f32) -> bool {
        self.strip(cell).is_some_and(|strip| {
            let opening = Opening { depth: strip.depth + 2.0, ..strip };
            self.beside(&strip)
                .iter()
                .all(|other| other.is_some_and(|other| self.widths[other] > widest))
                && symbols::swing(self.strokes, &opening).is_some_and(|swing| swing.fills(&opening))
        })
    }

    /// The filled cells that lie beside another of their length, as those of a window do.
    pub fn panes(&self, widest: f32) -> Vec<Opening> {
        let strip = |cell: usize| if self.widths[cell] <= widest { self.strip(cell) } else { None };
        let has_twin = |own: &Opening| {
            let mut others = self.beside(own).into_iter().flatten().filter_map(strip);
            others.any(|other| (other.width() / own.width() - 1.0).abs() < 0.1)
        };
        (0..self.patches.list.len()).filter_map(strip).filter(has_twin).collect()
    }
}
