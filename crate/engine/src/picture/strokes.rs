//! Finds the colour that a picture's walls are drawn in, where that is not black.

use glam::Vec3;

use super::Raster;
use super::mixture::luma_chroma;
use crate::scenario::Colour;

/// A pixel differs from the paper by this much in some channel to be part of a stroke.
const LEAST_CONTRAST: u8 = 70;
/// Walls are on average no thicker than the picture's longer side over this.
const LEAST_SLENDERNESS: u64 = 30;
/// The hue in which all three channels differ from the paper's alike.
const NEUTRAL: usize = 7;

/// What the walls seem to be.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Strokes {
    /// Lines of a colour on light paper, with few or no dark ones.
    Coloured(Colour),
    /// Thin light lines on dark paper. Narrow corridors in solid wall look the same.
    LightOnDark,
}

impl Raster {
    /// Walls are the strokes with by far the longest outline. Blur changes how far a pixel is from
    /// the paper but not in which channels, so pixels are grouped by that.
    pub fn unusual_strokes(&self) -> Option<Strokes> {
        let mut pixels = vec![0_u64; self.colours.len()];
        self.pixels.iter().for_each(|&id| pixels[id as usize] += 1);
        let paper = self.colours[(0..pixels.len()).max_by_key(|&id| pixels[id])?];
        let hues: Vec<usize> = self.colours.iter().map(|&colour| hue(colour, paper)).collect();

        let (mut areas, mut outlines) = ([0_u64; 8], [0_u64; 8]);
        let mut on_outline = vec![0_u64; pixels.len()];
        for (pixel, &id) in self.pixels.iter().enumerate().filter(|(_, id)| hues[**id as usize] > 0)
        {
            let own = hues[id as usize];
            let differs = |step: &usize| {
                self.pixels.get(pixel + step).is_some_and(|&other| hues[other as usize] == 0)
            };
            let edges = [1, self.width].into_iter().filter(differs).count() as u64;
            areas[own] += 1;
            outlines[own] += edges;
            on_outline[id as usize] += edges;
        }
        let longest = (1..8).max_by_key(|&hue| outlines[hue])?;
        let side = self.width.max(self.height) as u64;
        let slenderness = side * outlines[longest] / areas[longest].max(1);
        if outlines[longest] < side || slenderness < LEAST_SLENDERNESS {
            return None;
        }
        if paper.looks_like_wall() {
            return (longest == NEUTRAL && slenderness > 2 * LEAST_SLENDERNESS)
                .then_some(Strokes::LightOnDark);
        }
        if outlines[longest] < 4 * outlines[NEUTRAL] {
            return None;
        }

        // The outline may be all blur, so it gives only the shade. The fullest quarter of the pixels
        // of that shade gives the colour.
        let mut ids: Vec<usize> = (0..pixels.len()).filter(|&id| hues[id] == longest).collect();
        ids.sort_by_key(|&id| std::cmp::Reverse(self.colours[id].difference(paper)));
        let shade = |id: usize| (luma_chroma(self.colours[id]) - luma_chroma(paper)).normalize();
        let typical =
            ids.iter().map(|&id| shade(id) * on_outline[id] as f32).sum::<Vec3>().normalize();
        ids.retain(|&id| shade(id).dot(typical) > 0.95);
        let (total, mut passed) = (ids.iter().map(|&id| pixels[id]).sum::<u64>(), 0);
        let full = ids.into_iter().find(|&id| {
            passed += pixels[id];
            4 * passed >= total
        });
        full.map(|id| Strokes::Coloured(self.colours[id]))
    }
}

/// A bit for each channel that differs from the paper's nearly as much as any; 0 for paper.
fn hue(colour: Colour, paper: Colour) -> usize {
    let most = colour.difference(paper);
    let differs = |&channel: &usize| {
        most >= LEAST_CONTRAST && colour.0[channel].abs_diff(paper.0[channel]) >= most / 3 * 2
    };
    (0..3).filter(differs).map(|channel| 1 << channel).sum()
}
