//! Finds the flat colours of a noisy image, from its smooth areas.

use super::{Flattening, MOST_FLAT_COLOURS, UNDECIDED};
use crate::picture::Patches;
use crate::picture::mixture::luma_chroma;
use crate::picture::smoothness::{Tally, smooth_pixels};
use crate::scenario::Colour;

const LEAST_PIXELS: u32 = 4;
/// Smooth areas whose means are closer than this are one colour.
const SAME_COLOUR: f32 = 16.0;
/// An area this close to a colour that the scenario names may be that colour.
const CLAIMED_COLOUR: f32 = 40.0;
/// From this many pixels on, an area's mean is sure to within [`SURE_MEAN`].
const LARGE_AREA: u32 = 150;
const SURE_MEAN: f32 = 6.0;
/// A smaller area than this may have a named colour by chance.
const TELLING_AREA: u32 = 12;

fn distance(a: Colour, b: Colour) -> f32 {
    luma_chroma(a).distance(luma_chroma(b))
}

impl Flattening<'_> {
    pub(super) fn mark_smooth_areas(&mut self, claimed_ids: &[usize], claimed_colours: &[Colour]) {
        let areas = Patches::find(&smooth_pixels(self.raster), self.raster.width, |smooth| smooth);
        let mut tallies = vec![Tally::default(); areas.list.len()];
        for (&area, &id) in areas.of_pixel.iter().zip(&self.raster.pixels) {
            if let Some(tally) = tallies.get_mut(area as usize) {
                tally.add(self.raster.colours[id as usize]);
            }
        }
        claimed_ids.iter().for_each(|&id| _ = self.add_flat(self.raster.colours[id], Some(id)));
        claimed_colours.iter().for_each(|&colour| _ = self.add_flat(colour, None));

        let pixels = |area: usize| areas.list[area].pixels;
        let colour = |area: usize| tallies[area].colour(pixels(area), self.raster.lossy);
        let mut by_size: Vec<usize> =
            (0..tallies.len()).filter(|&area| pixels(area) >= LEAST_PIXELS).collect();
        by_size.sort_by_key(|&area| std::cmp::Reverse(pixels(area)));
        let means: Vec<(u32, Colour)> = by_size
            .iter()
            .take_while(|&&area| pixels(area) >= TELLING_AREA)
            .map(|&area| (pixels(area), colour(area).0))
            .collect();
        // An exit is often small, and must not lose its name to a large area of a like colour.
        let closest = |&entry: &u16| {
            let fits = means.iter().filter_map(|&(pixels, mean)| {
                let apart = distance(mean, self.colour_of(entry));
                (pixels >= LARGE_AREA || apart <= SURE_MEAN).then_some(apart)
            });
            fits.fold(f32::MAX, f32::min)
        };
        let best_fits: Vec<f32> = self.flats.iter().map(closest).collect();

        let mut entries = vec![UNDECIDED; tallies.len()];
        for area in by_size {
            let (mean, is_exact) = colour(area);
            entries[area] = match self.flat_for(mean, is_exact, pixels(area), &best_fits) {
                Some(entry) => entry,
                None if self.flats.len() < MOST_FLAT_COLOURS => self.add_flat(mean, None),
                None => UNDECIDED,
            };
        }
        for (index, &area) in self.picture.indices.iter_mut().zip(&areas.of_pixel) {
            *index = entries.get(area as usize).copied().unwrap_or(UNDECIDED);
        }
    }

    /// The flat colour that an area has, if it is one of those so far. The first of them are claimed,
    /// and `best_fits` has the distance from each of these to the area that bears it out best.
    fn flat_for(
        &self,
        mean: Colour,
        is_exact: bool,
        pixels: u32,
        best_fits: &[f32],
    ) -> Option<u16> {
        // A small area's mean is less sure, and more likely a blur than a colour of its own.
        let leeway = 1.0 + 24.0 / pixels as f32;
        let is_near = |&(at, entry): &(usize, u16)| {
            let (flat, apart) = (self.colour_of(entry), distance(mean, self.colour_of(entry)));
            let limit = match best_fits.get(at) {
                // Otherwise a pale zone or exit would take over the whole floor.
                Some(_)
                    if self.regions.contains(&flat) && distance(mean, Colour::WHITE) < apart =>
                {
                    0.0
                }
                Some(best) if self.regions.contains(&flat) && pixels >= LARGE_AREA => {
                    (best + SURE_MEAN).min(CLAIMED_COLOUR)
                }
                Some(_) => CLAIMED_COLOUR,
                None if is_exact => 0.0,
                None => SAME_COLOUR,
            };
            apart < leeway * limit && self.may_join(mean, flat)
        };
        let near = self.flats.iter().copied().enumerate().filter(is_near).map(|(_, entry)| entry);
        near.min_by(|&a, &b| {
            distance(mean, self.colour_of(a)).total_cmp(&distance(mean, self.colour_of(b)))
        })
    }
}
