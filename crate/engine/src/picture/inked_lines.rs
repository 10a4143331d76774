//! Joins the cuts that have ink in them into lines.

use super::hidden_ink::Cut;
use super::{Patches, Picture};

/// What the cuts across one line have together.
#[derive(Debug, Clone, Copy, Default)]
pub struct Line {
    pub cuts: u32,
    /// How many of the cuts are surely across a wall.
    pub wall_cuts: u32,
    /// The mean ink of a cut, in pixels of width.
    pub ink: f32,
}

/// The cuts where the flat picture has no wall, and that are wanted for the line that they cross.
pub fn open_cuts(cuts: &[Cut], flat: &Picture, is_wanted: impl Fn(&Cut, Line) -> bool) -> Vec<Cut> {
    if !cuts.iter().any(|cut| cut.is_open) {
        return Vec::new();
    }
    // Noise moves the middle of a line by a pixel to either side.
    let mut mask = vec![false; flat.indices.len()];
    for &Cut { pixel, step, .. } in cuts {
        [pixel - step, pixel, pixel + step].into_iter().for_each(|at| mask[at] = true);
    }
    let patches = Patches::find(&mask, flat.width, |is_set| is_set);
    let number = |cut: &Cut| patches.of_pixel[cut.pixel] as usize;
    let mut lines = vec![Line::default(); patches.list.len()];
    for cut in cuts {
        let line = &mut lines[number(cut)];
        line.cuts += 1;
        line.wall_cuts += u32::from(cut.is_surely_wall);
        line.ink += (cut.ink - line.ink) / line.cuts as f32;
    }
    cuts.iter().filter(|cut| cut.is_open && is_wanted(cut, lines[number(cut)])).copied().collect()
}
