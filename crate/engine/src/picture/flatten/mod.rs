//! Brings an image down to its flat colours. Anti-aliasing and noise join a neighbouring colour,
//! and walls win ties, so that none gets a gap.
//!
//! In a clean image, every colour that covers a solid area stays, however close it is to another.
//! In a noisy one, such as a JPEG or a scan, the flat colours are the means of its smooth areas.

mod thin;

use glam::Vec3;

use super::census::Census;
use super::mixture::{Mixture, explain, luma_chroma};
use super::smoothness::{Tally, smooth_pixels};
use super::{Patches, Picture, Raster};
use crate::scenario::Colour;

/// More flat colours than this are no plan's; the image is treated as noisy.
const MOST_FLAT_COLOURS: usize = 2100;
/// In a noisy image, smooth areas whose means are closer than this are one colour.
const SAME_COLOUR: f32 = 16.0;
/// An area this close to a colour that the scenario names is that colour.
const CLAIMED_COLOUR: f32 = 40.0;
/// A clean pixel further than this from every mixture has a colour of its own.
const UNEXPLAINED: f32 = 10.0;
/// A pixel with this share of ink is wall. A one-pixel line always leaves half in some pixel.
const WALL_INK: f32 = 0.4;
/// A pixel along the middle of a line thinner than a pixel is wall with this share of ink.
const RIDGE_INK: f32 = 0.24;
/// The middle of such a thin line must be darker by this much luma, which JPEG's ringing is not.
const LEAST_DARKENING: f32 = 24.0;
const UNDECIDED: u16 = u16::MAX;

/// What a scenario says is in the picture, and must be kept as it is.
#[derive(Debug, Clone, Default)]
pub struct Claims {
    /// The palette indices that the scenario names.
    pub indices: Vec<u16>,
    /// The colours that the scenario names.
    pub colours: Vec<Colour>,
    /// The colours that the scenario names as wall.
    pub walls: Vec<Colour>,
}

impl Raster {
    /// The picture in flat colours. An indexed image keeps its palette.
    pub fn flatten(&self, claims: &Claims) -> Picture {
        let census = Census::take(self);
        let is_claimed = |id: usize| {
            claims.colours.contains(&self.colours[id])
                || (self.indexed && claims.indices.contains(&(id as u16)))
        };
        let used = || (0..self.colours.len()).filter(|&id| census.pixels[id] > 0);
        let few = used().count() <= MOST_FLAT_COLOURS;
        let keep_all = few
            && (used().all(|id| is_claimed(id) || census.is_solid(id))
                || self.is_drawn_by_index(&census));
        let flat: Vec<usize> = used()
            .filter(|&id| {
                keep_all || census.is_solid(id) || (few || !census.is_noisy) && is_claimed(id)
            })
            .collect();

        let mut flattening =
            Flattening::new(self, !keep_all && (census.is_noisy || flat.len() > MOST_FLAT_COLOURS));
        if flattening.is_noisy {
            flattening.mark_smooth_areas(
                &used().filter(|&id| self.indexed && is_claimed(id)).collect::<Vec<_>>(),
                &claims.colours,
            );
        } else {
            flattening.mark(&flat);
        }
        if flattening.picture.indices.contains(&UNDECIDED) {
            flattening.decide_the_rest(&census, claims);
        }
        flattening.picture
    }

    fn colour_at(&self, pixel: usize) -> Colour {
        self.colours[self.pixels[pixel] as usize]
    }

    /// Whether every index beyond wall and floor marks a few patches, where anti-aliasing would
    /// scatter many. Such a plan may have any colours at all.
    fn is_drawn_by_index(&self, census: &Census) -> bool {
        let is_doubtful = |id: u32| id > 1 && !census.is_solid(id as usize);
        if !self.indexed || census.is_noisy {
            return false;
        }
        let mut patches = vec![0; self.colours.len()];
        for patch in Patches::find(&self.pixels, self.width, is_doubtful).list {
            patches[patch.value as usize] += 1;
        }
        patches
            .iter()
            .zip(&census.pixels)
            .all(|(&patches, &pixels)| patches <= 1 || (patches <= 4 && pixels >= 4 * patches))
    }
}

struct Flattening<'a> {
    raster: &'a Raster,
    is_noisy: bool,
    picture: Picture,
    /// The palette entries that are flat colours.
    flats: Vec<u16>,
}

impl<'a> Flattening<'a> {
    fn new(raster: &'a Raster, is_noisy: bool) -> Self {
        let Raster { width, height, indexed, .. } = *raster;
        let palette = if indexed { raster.colours.clone() } else { Vec::new() };
        let picture =
            Picture { width, height, palette, indices: vec![UNDECIDED; width * height], indexed };
        Self { raster, is_noisy, picture, flats: Vec::new() }
    }

    /// JPEG keeps less of chroma than of luma, so in a noisy image it counts for less.
    fn place(&self, colour: Colour) -> Vec3 {
        luma_chroma(colour) * if self.is_noisy { Vec3::new(1.0, 0.5, 0.5) } else { Vec3::ONE }
    }

    fn place_of(&self, entry: u16) -> Vec3 {
        self.place(self.picture.palette[usize::from(entry)])
    }

    fn add_flat(&mut self, colour: Colour, own_index: Option<usize>) -> u16 {
        let palette = &mut self.picture.palette;
        let entry = match own_index {
            Some(index) if self.raster.indexed => Some(index),
            _ => palette.iter().position(|&other| other == colour),
        };
        let entry = entry.unwrap_or_else(|| {
            palette.push(colour);
            palette.len() - 1
        });
        if !self.flats.contains(&(entry as u16)) {
            self.flats.push(entry as u16);
        }
        entry as u16
    }

    /// Makes these colours of the raster flat colours.
    fn mark(&mut self, ids: &[usize]) {
        let mut entries = vec![UNDECIDED; self.raster.colours.len()];
        for &id in ids {
            entries[id] = self.add_flat(self.raster.colours[id], Some(id));
        }
        for (index, &id) in self.picture.indices.iter_mut().zip(&self.raster.pixels) {
            *index = (*index).min(entries[id as usize]);
        }
    }

    fn mark_smooth_areas(&mut self, claimed_ids: &[usize], claimed_colours: &[Colour]) {
        const LEAST_PIXELS: u32 = 4;
        let areas = Patches::find(&smooth_pixels(self.raster), self.raster.width, |smooth| smooth);
        let mut tallies = vec![Tally::default(); areas.list.len()];
        for (&area, &id) in areas.of_pixel.iter().zip(&self.raster.pixels) {
            if let Some(tally) = tallies.get_mut(area as usize) {
                tally.add(self.raster.colours[id as usize]);
            }
        }
        claimed_ids.iter().for_each(|&id| _ = self.add_flat(self.raster.colours[id], Some(id)));
        claimed_colours.iter().for_each(|&colour| _ = self.add_flat(colour, None));
        let claimed = self.flats.len();

        let mut by_size: Vec<usize> =
            (0..tallies.len()).filter(|&area| areas.list[area].pixels >= LEAST_PIXELS).collect();
        by_size.sort_by_key(|&area| std::cmp::Reverse(areas.list[area].pixels));
        let mut entries = vec![UNDECIDED; tallies.len()];
        for area in by_size {
            let pixels = areas.list[area].pixels;
            let (mean, is_exact) = tallies[area].colour(pixels, self.raster.lossy);
            // A small area's mean is less sure, and more likely a blur than a colour of its own.
            let leeway = 1.0 + 24.0 / pixels as f32;
            let same_colour = if is_exact { 0.0 } else { SAME_COLOUR };
            let distances = self.flats.iter().enumerate().map(|(at, &entry)| {
                let distance = luma_chroma(mean)
                    .distance(luma_chroma(self.picture.palette[usize::from(entry)]));
                (entry, distance, leeway * if at < claimed { CLAIMED_COLOUR } else { same_colour })
            });
            let nearest = distances
                .filter(|(_, distance, limit)| distance < limit)
                .min_by(|a, b| a.1.total_cmp(&b.1));
            entries[area] = nearest.map_or_else(|| self.add_flat(mean, None), |(entry, ..)| entry);
        }
        for (index, &area) in self.picture.indices.iter_mut().zip(&areas.of_pixel) {
            *index = entries.get(area as usize).copied().unwrap_or(UNDECIDED);
        }
    }

    fn decide_the_rest(&mut self, census: &Census, claims: &Claims) {
        let named = claims.walls.iter().min_by(|a, b| a.luma().total_cmp(&b.luma()));
        let ink = match named {
            Some(&colour) => self.add_flat(colour, None),
            None => self.choose_ink(census),
        };
        if !self.is_noisy {
            self.mark_thin_colours(ink, census);
        }
        self.mark_blurred_lines(ink);
        let mut inks = vec![0_u8; self.picture.indices.len()];
        let mut decided = self.picture.indices.clone();
        for pixel in 0..decided.len() {
            if decided[pixel] == ink {
                inks[pixel] = u8::MAX;
            } else if decided[pixel] == UNDECIDED {
                let mixture = self
                    .explain_nearby(pixel, ink)
                    .filter(|mixture| mixture.error < 3.0 * UNEXPLAINED);
                let mixture =
                    mixture.unwrap_or_else(|| self.explain_by_any(self.place_at(pixel), ink));
                let darkening =
                    mixture.ink * self.place_of(mixture.entry).distance(self.place_of(ink));
                decided[pixel] = mixture.entry;
                inks[pixel] = if darkening >= LEAST_DARKENING || mixture.ink > 0.6 {
                    (mixture.ink * 255.0) as u8
                } else {
                    0
                };
            }
        }
        let width = self.picture.width;
        for (pixel, index) in decided.iter_mut().enumerate().filter(|&(pixel, _)| inks[pixel] > 0) {
            let is_peak = |step: usize| {
                let sides = [pixel.wrapping_sub(step), pixel + step]
                    .map(|side| inks.get(side).copied().unwrap_or(0));
                inks[pixel] > sides[0] && inks[pixel] >= sides[1]
            };
            let share = f32::from(inks[pixel]) / 255.0;
            if share >= WALL_INK || (share >= RIDGE_INK && (is_peak(1) || is_peak(width))) {
                *index = ink;
            }
        }
        self.picture.indices = decided;
    }

    /// The darkest flat colour if it looks like a wall's, or else that of the thinnest lines.
    fn choose_ink(&mut self, census: &Census) -> u16 {
        let by_luma = |a: &Colour, b: &Colour| a.luma().total_cmp(&b.luma());
        let palette = &self.picture.palette;
        let walls = self
            .flats
            .iter()
            .map(|&entry| (entry, palette[usize::from(entry)]))
            .filter(|(_, colour)| colour.looks_like_wall());
        let flat = walls.min_by(|a, b| by_luma(&a.1, &b.1));
        let used = self
            .raster
            .colours
            .iter()
            .copied()
            .enumerate()
            .filter(|&(id, _)| census.pixels[id] > 0);
        let darkest =
            used.min_by(|a, b| by_luma(&a.1, &b.1)).filter(|(_, colour)| colour.is_near_black());
        match (flat, darkest) {
            (Some((entry, colour)), _) if colour.is_near_black() || darkest.is_none() => entry,
            (_, Some((id, colour))) => self.add_flat(colour, Some(id)),
            _ => self.add_flat(Colour::BLACK, None),
        }
    }

    fn place_at(&self, pixel: usize) -> Vec3 {
        self.place(self.raster.colour_at(pixel))
    }

    /// Explains a pixel as a mixture of the flat colours within a few pixels.
    fn explain_nearby(&self, pixel: usize, ink: u16) -> Option<Mixture> {
        let Picture { width, height, ref indices, .. } = self.picture;
        let reach = if self.is_noisy { 6 } else { 3 };
        let (column, row) = (pixel % width, pixel / width);
        let (mut flats, mut found) = ([(ink, Vec3::ZERO); 4], 0);
        for row in row.saturating_sub(reach)..(row + reach + 1).min(height) {
            for &entry in &indices[row * width..]
                [column.saturating_sub(reach)..(column + reach + 1).min(width)]
            {
                if entry != UNDECIDED
                    && entry != ink
                    && found < flats.len()
                    && flats.iter().all(|flat| flat.0 != entry)
                {
                    flats[found] = (entry, self.place_of(entry));
                    found += 1;
                }
            }
        }
        explain(self.place_at(pixel), self.place_of(ink), &flats[..found], !self.is_noisy)
    }

    /// Explains a colour as a mixture of the first dozen distinct flat colours, wherever they are.
    fn explain_by_any(&self, place: Vec3, ink: u16) -> Mixture {
        let mut flats: Vec<(u16, Vec3)> = Vec::new();
        for &entry in self.flats.iter().filter(|&&entry| entry != ink) {
            let is_new =
                flats.iter().all(|flat| flat.1.distance(self.place_of(entry)) > UNEXPLAINED);
            flats.extend((is_new && flats.len() < 12).then(|| (entry, self.place_of(entry))));
        }
        let all_ink = Mixture { entry: ink, ink: 1.0, error: place.distance(self.place_of(ink)) };
        explain(place, self.place_of(ink), &flats, !self.is_noisy).unwrap_or(all_ink)
    }
}
