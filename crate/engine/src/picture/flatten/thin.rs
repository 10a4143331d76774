//! Keeps the colours of lines, such as an exit one pixel deep, which have no solid area.

use super::{
    Census, Flattening, LEAST_DARKENING, MOST_FLAT_COLOURS, RIDGE_INK, UNDECIDED, UNEXPLAINED,
};
use crate::picture::Patches;
use crate::picture::mixture::chroma;
use crate::scenario::Colour;

/// A blurred line is at least this colourful somewhere, and half as much along the rest.
const LEAST_CHROMA: f32 = 36.0;
const LEAST_LINE_PIXELS: u32 = 8;
/// Hues under 25° apart are the same.
const SAME_HUE_COSINE: f32 = 0.9;

impl Flattening<'_> {
    /// Keeps each colour of a clean image that no mixture explains.
    pub(super) fn mark_thin_colours(&mut self, ink: u16, census: &Census) {
        const LEAST_PIXELS: u32 = 3;
        let mut unexplained = vec![0_u32; self.raster.colours.len()];
        for pixel in (0..self.picture.indices.len())
            .filter(|&pixel| self.picture.indices[pixel] == UNDECIDED)
        {
            let is_explained = self.is_beside_a_fuller_shade(pixel)
                || self
                    .explain_nearby(pixel, ink)
                    .is_some_and(|mixture| mixture.error < UNEXPLAINED);
            unexplained[self.raster.pixels[pixel] as usize] += u32::from(!is_explained);
        }
        let stands_out = |&id: &usize| {
            unexplained[id] >= LEAST_PIXELS && 2 * unexplained[id] > census.pixels[id]
        };
        let mut candidates: Vec<usize> = (0..unexplained.len()).filter(stands_out).collect();
        candidates.sort_by_key(|&id| std::cmp::Reverse(unexplained[id]));
        // Among many shades, most candidates are the blurred edges of a few lines.
        let has_blur = self.has_blur(census);
        let mut thin = Vec::new();
        for id in candidates {
            let colour = self.raster.colours[id];
            let is_ink = is_same_hue(colour, self.picture.palette[usize::from(ink)]);
            let is_mixture = (has_blur || colour.is_grey())
                && self.explain_by_any(self.place(colour), ink, |_| true).error < 2.0 * UNEXPLAINED;
            let is_corner = has_blur && unexplained[id] < 8 * LEAST_PIXELS;
            if !is_ink && !is_mixture && !is_corner && self.flats.len() < MOST_FLAT_COLOURS {
                self.add_flat(colour, Some(id));
                thin.push(id);
            }
        }
        self.mark(&thin);
    }

    fn has_blur(&self, census: &Census) -> bool {
        census.pixels.iter().filter(|&&pixels| pixels > 0).count() > self.flats.len() + 32
    }

    /// Keeps the shade of a sharp line that is too faint to be wall, so that the legend can name it.
    pub(super) fn mark_faint_lines(&mut self, ink: u16, census: &Census) {
        if self.has_blur(census) {
            return;
        }
        let (raster, ink_luma) = (self.raster, self.colour_of(ink).luma());
        let is_faint = |colour: Colour| {
            colour.is_grey()
                && (LEAST_DARKENING..RIDGE_INK * (255.0 - ink_luma))
                    .contains(&(255.0 - colour.luma()))
        };
        let mut on_lines = vec![0_u32; raster.colours.len()];
        for pixel in
            (0..raster.pixels.len()).filter(|&pixel| self.picture.indices[pixel] == UNDECIDED)
        {
            let own = raster.colour_at(pixel);
            // The edge of a wall has a darker pixel beside it.
            let is_line =
                is_faint(own) && self.colours_beside(pixel).all(|other| other.luma() >= own.luma());
            on_lines[raster.pixels[pixel] as usize] += u32::from(is_line);
        }
        let is_kept =
            |&id: &usize| on_lines[id] >= LEAST_LINE_PIXELS && 2 * on_lines[id] > census.pixels[id];
        self.mark(&(0..on_lines.len()).filter(is_kept).collect::<Vec<_>>());
    }

    fn colours_beside(&self, pixel: usize) -> impl Iterator<Item = Colour> {
        let width = self.picture.width;
        let sides = [pixel.wrapping_sub(1), pixel + 1, pixel.wrapping_sub(width), pixel + width];
        sides
            .into_iter()
            .filter(|&side| side < self.raster.pixels.len())
            .map(|side| self.raster.colour_at(side))
    }

    fn is_beside_a_fuller_shade(&self, pixel: usize) -> bool {
        let own = self.raster.colour_at(pixel);
        self.colours_beside(pixel).any(|other| {
            is_same_hue(own, other) && chroma(other).length() > 1.1 * chroma(own).length()
        })
    }

    /// Whether a pixel is a blend of a flat colour that the blur round it leads to. In an enlarged
    /// picture that lies beyond the reach of [`Self::explain_nearby`].
    fn is_rim(&self, pixel: usize, ink: u16) -> bool {
        self.explain_across_blur(pixel, ink).is_some_and(|mixture| mixture.error <= UNEXPLAINED)
    }

    /// Keeps each run of pixels whose hue is not that of anything near them. In a blurred line no
    /// two pixels need be alike.
    pub(super) fn mark_blurred_lines(&mut self, ink: u16) {
        let colour_at = |pixel: usize| self.raster.colour_at(pixel);
        let is_foreign = |pixel: usize| {
            let is_like = |entry: u16| {
                is_same_hue(colour_at(pixel), self.picture.palette[usize::from(entry)])
            };
            self.picture.indices[pixel] == UNDECIDED
                && chroma(colour_at(pixel)).length() > LEAST_CHROMA / 2.0
                && !is_like(ink)
                && self
                    .explain_nearby(pixel, ink)
                    .is_none_or(|mixture| mixture.error > UNEXPLAINED && !is_like(mixture.entry))
                && !self.is_rim(pixel, ink)
        };
        let foreign: Vec<bool> = (0..self.picture.indices.len()).map(is_foreign).collect();
        let lines = Patches::find(&foreign, self.picture.width, |foreign| foreign);
        let members = || {
            lines
                .of_pixel
                .iter()
                .map(|&line| line as usize)
                .enumerate()
                .filter(|&(pixel, _)| foreign[pixel])
        };
        let mut fullest = vec![Colour::BLACK; lines.list.len()];
        for (pixel, line) in members() {
            if chroma(colour_at(pixel)).length() > chroma(fullest[line]).length() {
                fullest[line] = colour_at(pixel);
            }
        }
        let mut entries = vec![UNDECIDED; fullest.len()];
        for (line, &colour) in fullest.iter().enumerate() {
            if lines.list[line].pixels >= LEAST_LINE_PIXELS
                && chroma(colour).length() >= LEAST_CHROMA
                && self.flats.len() < MOST_FLAT_COLOURS
            {
                let flat = |entry: &u16| self.picture.palette[usize::from(*entry)];
                let alike =
                    self.flats.iter().copied().filter(|entry| is_same_hue(colour, flat(entry)));
                let nearest = alike.min_by_key(|entry| flat(entry).difference(colour));
                entries[line] = nearest.unwrap_or_else(|| self.add_flat(colour, None));
            }
        }
        for (pixel, line) in members() {
            if 2.0 * chroma(colour_at(pixel)).length() >= chroma(fullest[line]).length() {
                self.picture.indices[pixel] = entries[line];
            }
        }
    }
}

pub(super) fn is_same_hue(a: Colour, b: Colour) -> bool {
    chroma(b).length() > LEAST_CHROMA / 2.0
        && chroma(a).normalize_or_zero().dot(chroma(b).normalize()) > SAME_HUE_COSINE
}
