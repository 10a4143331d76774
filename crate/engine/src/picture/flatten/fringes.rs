//! Finds the anti-aliased edge of one region where it happens to have the colour of another.

use std::collections::BTreeSet;

use super::{Claims, Flattening, UNDECIDED};
use crate::picture::Picture;
use crate::scenario::Colour;

/// A blend is told only between colours that differ by this much in some channel.
const LEAST_CONTRAST: u8 = 60;
/// Rounding leaves a blend this near to the line between its two colours.
const ROUNDING: f32 = 2.0;

impl Flattening<'_> {
    /// Gives each pixel that is one pixel of blend between a region and something else to the side
    /// that it is nearer to. One amid a wider blur is decided with that. A region that is given by index is meant as it is.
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
            let nearer =
                nearer.or_else(|| self.is_amid_blur(pixel, &is_region).then_some(UNDECIDED));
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

    /// Whether a region's pixel lies in no square of its own, among undecided pixels, and is a blend of
    /// another region near it with ink, paper or a flat colour.
    fn is_amid_blur(&self, pixel: usize, is_region: &impl Fn(u16) -> bool) -> bool {
        const REACH: isize = 3;
        let Picture { width, height, ref indices, .. } = self.picture;
        let at = |across: isize, down: isize| {
            let column = (pixel % width).checked_add_signed(across).filter(|&own| own < width)?;
            let row = (pixel / width).checked_add_signed(down).filter(|&own| own < height)?;
            Some(indices[row * width + column])
        };
        let within = |reach: isize| {
            (-reach..=reach).flat_map(move |y| (-reach..=reach).filter_map(move |x| at(x, y)))
        };
        let own = indices[pixel];
        let is_square = |[x, y]: [isize; 2]| [at(x, 0), at(0, y), at(x, y)] == [Some(own); 3];
        if [[1, 1], [1, -1], [-1, 1], [-1, -1]].into_iter().any(is_square)
            || !within(1).any(|entry| entry == UNDECIDED)
        {
            return false;
        }
        let near: BTreeSet<u16> =
            within(REACH).filter(|&entry| entry != own && entry != UNDECIDED).collect();
        near.iter().filter(|&&entry| is_region(entry)).any(|&region| {
            let mut others = near
                .iter()
                .map(|&entry| self.colour_of(entry))
                .chain([Colour::BLACK, Colour::WHITE]);
            others.any(|other| self.share_in_blend(own, [self.colour_of(region), other]).is_some())
        })
    }

    /// The share of the second of two colours, if an entry is a blend of them.
    fn share_in_blend(&self, own: u16, [first, second]: [Colour; 2]) -> Option<f32> {
        let (own, from, to) = (self.place_of(own), self.place(first), self.place(second));
        let share = (own - from).dot(to - from) / from.distance_squared(to).max(1.0);
        let is_blend = first.difference(second) >= LEAST_CONTRAST
            && (0.1..=0.9).contains(&share)
            && from.lerp(to, share).distance(own) <= ROUNDING;
        is_blend.then_some(share)
    }

    /// The one of two entries that has the larger share, if a third is a blend of them.
    fn nearer_side(&self, own: u16, [first, second]: [u16; 2]) -> Option<u16> {
        let share = self.share_in_blend(own, [first, second].map(|entry| self.colour_of(entry)))?;
        let [from, to] = [first, second].map(|entry| self.place_of(entry));
        // The darker side wins a tie, so that no wall gets a gap.
        let is_second = if (share - 0.5).abs() < 0.02 { to.x < from.x } else { share > 0.5 };
        Some(if is_second { second } else { first })
    }
}
