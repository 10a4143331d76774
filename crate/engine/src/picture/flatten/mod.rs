//! Brings an image down to its flat colours. Anti-aliasing and noise join a neighbouring colour,
//! and walls win ties, so that none gets a gap.
//!
//! In a clean image, every colour that covers a solid area stays, however close it is to another.
//! In a noisy one, such as a JPEG or a scan, the flat colours are the means of its smooth areas.

mod areas;
mod chroma_loss;
mod fringes;
mod hidden_walls;
mod thin;

use std::collections::BTreeSet;

use glam::Vec3;

use super::census::Census;
use super::mixture::{Mixture, explain, is_other_hue, luma_chroma, resembles};
use super::{Patches, Picture, Raster};
use crate::scenario::Colour;

/// More flat colours than this are no plan's; the image is treated as noisy.
const MOST_FLAT_COLOURS: usize = 2100;
/// A clean pixel further than this from every mixture has a colour of its own.
const UNEXPLAINED: f32 = 10.0;
/// A pixel with this share of ink is wall. A one-pixel line always leaves half in some pixel.
pub const WALL_INK: f32 = 0.4;
/// A pixel along the middle of a line thinner than a pixel is wall with this share of ink.
pub const RIDGE_INK: f32 = 0.24;
/// The middle of such a thin line must be darker by this much luma, which JPEG's ringing is not.
const LEAST_DARKENING: f32 = 24.0;
/// Each further colour of wall takes a pass over the picture.
const MOST_OTHER_INKS: usize = 3;
/// The blur of an enlarged picture reaches this many pixels from a flat colour.
const WIDEST_BLUR: isize = 16;
const UNDECIDED: u16 = u16::MAX;

/// What a scenario says is in the picture, and must be kept as it is.
#[derive(Debug, Clone, Default)]
pub struct Claims {
    /// The palette indices that the scenario names.
    pub indices: Vec<u16>,
    /// The colours that the scenario names.
    pub colours: Vec<Colour>,
    /// The colours of the scenario's zones, exits, stairs and doors.
    pub regions: BTreeSet<Colour>,
    /// The colours that the scenario names as wall.
    pub walls: Vec<Colour>,
}

impl Raster {
    /// The picture in flat colours. An indexed image keeps its palette.
    pub fn flatten(&self, claims: &Claims) -> Picture {
        let census = Census::take(self);
        let claimed_colours: BTreeSet<&Colour> = claims.colours.iter().collect();
        let is_claimed = |id: usize| {
            claimed_colours.contains(&self.colours[id])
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

        let mut flattening = Flattening::new(
            self,
            &claims.regions,
            !keep_all && (census.is_noisy || flat.len() > MOST_FLAT_COLOURS),
        );
        if flattening.is_noisy {
            flattening.mark_smooth_areas(
                &used().filter(|&id| self.indexed && is_claimed(id)).collect::<Vec<_>>(),
                &claims.colours,
            );
        } else {
            flattening.mark(&flat);
            flattening.dissolve_fringes(claims);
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
        Patches::each(&self.pixels, self.width, is_doubtful, |patch| {
            patches[patch.value as usize] += 1
        });
        patches
            .iter()
            .zip(&census.pixels)
            .all(|(&patches, &pixels)| patches <= 1 || (patches <= 4 && pixels >= 4 * patches))
    }
}

struct Flattening<'a> {
    raster: &'a Raster,
    regions: &'a BTreeSet<Colour>,
    is_noisy: bool,
    picture: Picture,
    /// The palette entries that are flat colours.
    flats: Vec<u16>,
}

impl<'a> Flattening<'a> {
    fn new(raster: &'a Raster, regions: &'a BTreeSet<Colour>, is_noisy: bool) -> Self {
        let Raster { width, height, indexed, .. } = *raster;
        let palette = if indexed { raster.colours.clone() } else { Vec::new() };
        let picture =
            Picture { width, height, palette, indices: vec![UNDECIDED; width * height], indexed };
        Self { raster, regions, is_noisy, picture, flats: Vec::new() }
    }

    /// JPEG keeps less of chroma than of luma, so in a noisy image it counts for less.
    fn place(&self, colour: Colour) -> Vec3 {
        luma_chroma(colour) * if self.is_noisy { Vec3::new(1.0, 0.5, 0.5) } else { Vec3::ONE }
    }

    fn colour_of(&self, entry: u16) -> Colour {
        self.picture.palette[usize::from(entry)]
    }

    fn place_of(&self, entry: u16) -> Vec3 {
        self.place(self.colour_of(entry))
    }

    /// Whether a flat colour can only be wall or floor.
    fn is_plain(&self, flat: Colour) -> bool {
        flat.is_grey() && !self.regions.contains(&flat)
    }

    /// Whether a pixel may join a flat colour: any may join a plain one, but a neutral shade joins
    /// no other.
    fn may_join(&self, pixel: Colour, flat: Colour) -> bool {
        self.is_plain(flat) || resembles(pixel, flat)
    }

    /// The lightest neutral flat colour, which is white if the picture has none.
    fn paper(&mut self, ink: u16) -> u16 {
        let is_paper = |&entry: &u16| entry != ink && self.is_plain(self.colour_of(entry));
        let greys = self.flats.iter().copied().filter(is_paper);
        let lightest = greys.max_by_key(|&entry| self.colour_of(entry).luma() as u8);
        let lightest = lightest.filter(|&entry| !self.colour_of(entry).looks_like_wall());
        lightest.unwrap_or_else(|| self.add_flat(Colour::WHITE, None))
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

    fn decide_the_rest(&mut self, census: &Census, claims: &Claims) {
        let named = claims.walls.iter().min_by(|a, b| a.luma().total_cmp(&b.luma()));
        let ink = match named {
            Some(&colour) => self.add_flat(colour, None),
            None => self.choose_ink(census),
        };
        if !self.is_noisy {
            self.mark_thin_colours(ink, census);
            self.mark_faint_lines(ink, census);
        }
        if self.raster.lossy {
            self.mark_seams();
        }
        self.mark_blurred_lines(ink);
        let mut inks = vec![0_u8; self.picture.indices.len()];
        let (mut decided, mut paper) = (self.picture.indices.clone(), None);
        for pixel in 0..decided.len() {
            if decided[pixel] == ink {
                inks[pixel] = u8::MAX;
            } else if decided[pixel] == UNDECIDED {
                let is_good = |mixture: &Mixture| mixture.error <= UNEXPLAINED;
                let nearby = self.explain_nearby(pixel, ink);
                let mixture = nearby
                    .filter(is_good)
                    .or_else(|| self.explain_across_blur(pixel, ink).filter(is_good))
                    .or(nearby.filter(|mixture| mixture.error < 3.0 * UNEXPLAINED));
                let colour = self.raster.colour_at(pixel);
                let mut mixture = mixture.unwrap_or_else(|| self.explain_by_alike(colour, ink));
                let darkening =
                    mixture.ink * self.place_of(mixture.entry).distance(self.place_of(ink));
                if mixture.entry != ink && !self.may_join(colour, self.colour_of(mixture.entry)) {
                    mixture.entry = *paper.get_or_insert_with(|| self.paper(ink));
                    // A dark grey wall in a dark zone is hardly darker than that, and must not turn white.
                    if mixture.ink > 0.0 && mixture.error > UNEXPLAINED && colour.looks_like_wall()
                    {
                        mixture.ink = 1.0;
                    }
                }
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
        if self.raster.lossy {
            self.clear_corners(ink);
        }
        self.restore_hidden_walls(ink);
        let others = claims.walls.iter().filter(|&colour| Some(colour) != named);
        for &colour in others.take(MOST_OTHER_INKS) {
            let ink = self.add_flat(colour, None);
            self.restore_hidden_walls(ink);
        }
    }

    /// The darkest flat colour if it looks like a wall's, or else that of the thinnest lines. A dark
    /// exit or zone is never the ink.
    fn choose_ink(&mut self, census: &Census) -> u16 {
        let by_luma = |a: &Colour, b: &Colour| a.luma().total_cmp(&b.luma());
        let palette = &self.picture.palette;
        let walls = self
            .flats
            .iter()
            .map(|&entry| (entry, palette[usize::from(entry)]))
            .filter(|(_, colour)| colour.looks_like_wall() && !self.regions.contains(colour));
        let flat = walls.min_by(|a, b| by_luma(&a.1, &b.1));
        let used = self
            .raster
            .colours
            .iter()
            .copied()
            .enumerate()
            .filter(|(id, colour)| census.pixels[*id] > 0 && !self.regions.contains(colour));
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

    /// Explains a pixel as a mixture of the first flat colours in each of eight directions.
    fn explain_across_blur(&self, pixel: usize, ink: u16) -> Option<Mixture> {
        let Picture { width, height, ref indices, .. } = self.picture;
        let first_flat = |[across, down]: [isize; 2]| {
            let at = |by: isize| {
                let column = (pixel % width).checked_add_signed(by * across)?;
                let row = (pixel / width).checked_add_signed(by * down)?;
                (column < width && row < height).then(|| indices[row * width + column])
            };
            (1..=WIDEST_BLUR).map_while(at).find(|&entry| entry != UNDECIDED)
        };
        let directions = [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [1, -1], [-1, 1], [-1, -1]];
        let entries: BTreeSet<u16> =
            directions.into_iter().filter_map(first_flat).filter(|&entry| entry != ink).collect();
        let flats: Vec<_> =
            entries.into_iter().map(|entry| (entry, self.place_of(entry))).collect();
        explain(self.place_at(pixel), self.place_of(ink), &flats, !self.is_noisy)
    }

    /// Explains a colour by the flat colours that it has a tint of, wherever they are. Otherwise a
    /// grey could pass for half magenta and half green.
    fn explain_by_alike(&mut self, colour: Colour, ink: u16) -> Mixture {
        let is_alike = |this: &Self, flat: Colour| {
            this.is_plain(flat)
                || (!flat.is_grey() && resembles(colour, flat) && !is_other_hue(colour, flat))
        };
        if !self.flats.iter().any(|&entry| entry != ink && is_alike(self, self.colour_of(entry))) {
            self.paper(ink);
        }
        self.explain_by_any(self.place(colour), ink, |flat| is_alike(self, flat))
    }

    /// Explains a colour as a mixture of the first dozen distinct flat colours that are admitted.
    fn explain_by_any(
        &self,
        place: Vec3,
        ink: u16,
        is_admitted: impl Fn(Colour) -> bool,
    ) -> Mixture {
        let mut flats: Vec<(u16, Vec3)> = Vec::new();
        for &entry in
            self.flats.iter().filter(|&&entry| entry != ink && is_admitted(self.colour_of(entry)))
        {
            let is_new =
                flats.iter().all(|flat| flat.1.distance(self.place_of(entry)) > UNEXPLAINED);
            flats.extend(is_new.then(|| (entry, self.place_of(entry))));
            if flats.len() == 12 {
                break;
            }
        }
        let all_ink = Mixture { entry: ink, ink: 1.0, error: place.distance(self.place_of(ink)) };
        explain(place, self.place_of(ink), &flats, !self.is_noisy).unwrap_or(all_ink)
    }
}
