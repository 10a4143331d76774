//! Finds the anti-aliased edge of one region where it happens to have the colour of another.

use super::{Claims, Flattening, UNDECIDED};
use crate::scenario::Colour;

/// A blend is told only between colours that differ by this much in some channel.
const LEAST_CONTRAST: u8 = 60;
/// Rounding leaves a blend this near to the line between its two colours.
const ROUNDING: f32 = 2.0;

impl Flattening<'_> {
    /// Gives each pixel that is one pixel of blend between a region and something else to the side
    /// that it is nearer to. A region that is given by index is meant as it is.
    pub(super) fn dissolve_fringes(&mut self, claims: &Claims) {
        let is_named =
            |colour: &Colour| self.regions.contains(colour) && claims.colours.contains(colour);
        let is_region: Vec<bool> = self.picture.palette.iter().map(is_named).collect();
        if is_region.iter().filter(|&&is_region| is_region).count() < 2 {
            return;
        }
        let (width, indices) = (self.picture.width, &self.picture.indices);
        let is_region = |entry: u16| is_region.get(usize::from(entry)) == Some(&true);
        let mut changes = Vec::new();
        for (pixel, &own) in indices.iter().enumerate().filter(|&(_, &own)| is_region(own)) {
            let has_both_sides = pixel % width > 0 && (pixel + 1) % width > 0;
            let nearer =
                [1, width].into_iter().skip(usize::from(!has_both_sides)).find_map(|step| {
                    let sides =
                        [*indices.get(pixel.checked_sub(step)?)?, *indices.get(pixel + step)?];
                    let is_edge = !sides.contains(&own)
                        && !sides.contains(&UNDECIDED)
                        && sides.into_iter().any(is_region);
                    is_edge.then(|| self.nearer_side(own, sides))?
                });
            changes.extend(nearer.map(|entry| (pixel, entry)));
        }
        // A region that is drawn nowhere else, such as a door one pixel deep, is no fringe.
        let mut pixels_left = vec![0_usize; self.picture.palette.len()];
        for &entry in indices.iter().filter(|&&entry| is_region(entry)) {
            pixels_left[usize::from(entry)] += 1;
        }
        changes.iter().for_each(|&(pixel, _)| pixels_left[usize::from(indices[pixel])] -= 1);
        changes.retain(|&(pixel, _)| pixels_left[usize::from(indices[pixel])] > 0);
        changes.into_iter().for_each(|(pixel, entry)| self.picture.indices[pixel] = entry);
    }

    /// The one of two entries that has the larger share, if a third is a blend of them.
    fn nearer_side(&self, own: u16, [first, second]: [u16; 2]) -> Option<u16> {
        let [own, from, to] = [own, first, second].map(|entry| self.place_of(entry));
        let share = (own - from).dot(to - from) / from.distance_squared(to).max(1.0);
        let is_blend = self.colour_of(first).difference(self.colour_of(second)) >= LEAST_CONTRAST
            && (0.1..=0.9).contains(&share)
            && from.lerp(to, share).distance(own) <= ROUNDING;
        // The darker side wins a tie, so that no wall gets a gap.
        let is_second = if (share - 0.5).abs() < 0.02 { to.x < from.x } else { share > 0.5 };
        is_blend.then_some(if is_second { second } else { first })
    }
}
