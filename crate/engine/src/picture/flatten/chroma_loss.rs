//! Undoes what JPEG does to the edges of colours. It keeps luma sharp but blurs chroma, which gives
//! pixels that are no mixture of those beside them.

use super::thin::is_same_hue;
use super::{Flattening, UNDECIDED, UNEXPLAINED};
use crate::picture::mixture::chroma;

/// Blurred chroma reaches so many pixels from an edge.
const REACH: usize = 8;
/// Compression moves a pixel's luma by no more than this.
const LUMA_NOISE: f32 = 14.0;
/// A darker colour cannot be told from a wall by its luma.
const LEAST_LUMA: f32 = 60.0;

impl Flattening<'_> {
    /// Gives each pixel on the edge between two colours the one whose luma it has. Its hue lies between
    /// theirs, and may be that of an exit.
    pub(super) fn mark_seams(&mut self) {
        let (width, count) = (self.picture.width, self.picture.indices.len());
        let rows = (0..count).step_by(width).map(|first| (first..first + width, 1));
        let columns = (0..width).map(|first| (first..count, width));
        for (line, step) in rows.chain(columns) {
            let mut last_flat = None;
            for pixel in line.step_by(step) {
                if self.picture.indices[pixel] == UNDECIDED {
                    continue;
                }
                let before = last_flat.replace(pixel).unwrap_or(pixel);
                if (2 * step..=2 * REACH * step).contains(&(pixel - before)) {
                    self.mark_seam(before, pixel, step);
                }
            }
        }
    }

    /// The pixels between two of flat colours are marked only if all of them fit.
    fn mark_seam(&mut self, before: usize, after: usize, step: usize) {
        let entries = [before, after].map(|pixel| self.picture.indices[pixel]);
        let [one, other] = entries.map(|entry| self.colour_of(entry));
        let is_vivid = [one, other].iter().all(|own| own.is_marker() && own.luma() > LEAST_LUMA);
        if !is_vivid || one == other || is_same_hue(one, other) {
            return;
        }
        let (start, span) = (chroma(one), chroma(other) - chroma(one));
        let entry_at = |pixel: usize| {
            let own = self.raster.colour_at(pixel);
            let along = ((chroma(own) - start).dot(span) / span.length_squared()).clamp(0.0, 1.0);
            let misses = [one, other].map(|flat| (flat.luma() - own.luma()).abs());
            let is_blend = chroma(own).distance(start + span * along) < 2.0 * UNEXPLAINED;
            let side = match misses.map(|miss| miss < LUMA_NOISE) {
                [true, true] => usize::from(along > 0.5),
                [first, second] if first || second => usize::from(second),
                _ => return None,
            };
            is_blend.then_some(entries[side])
        };
        let pixels = || (before + step..after).step_by(step);
        let seam: Option<Vec<u16>> = pixels().map(entry_at).collect();
        for (pixel, entry) in pixels().zip(seam.unwrap_or_default()) {
            self.picture.indices[pixel] = entry;
        }
    }

    /// Gives a lone pixel of ink back to a colour beside it whose hue and luma it has. The corner of a
    /// deep colour loses most of its chroma, and then looks dark.
    pub(super) fn clear_corners(&mut self, ink: u16) {
        let (width, count) = (self.picture.width, self.picture.indices.len());
        for pixel in width + 1..count.saturating_sub(width + 1) {
            if self.picture.indices[pixel] != ink {
                continue;
            }
            let steps = [1, width - 1, width, width + 1].into_iter();
            let round = steps.flat_map(|step| [pixel - step, pixel + step]);
            let mut entries = round.map(|other| self.picture.indices[other]);
            let own = self.raster.colour_at(pixel);
            let is_its_own = |&entry: &u16| {
                let flat = self.colour_of(entry);
                is_same_hue(flat, own) && (flat.luma() - own.luma()).abs() < LUMA_NOISE
            };
            if entries.clone().all(|entry| entry != ink) {
                self.picture.indices[pixel] = entries.find(is_its_own).unwrap_or(ink);
            }
        }
    }
}
