//! Restores the thin walls that have passed, wholly or in part, for the blurred edge of a colour.

use super::Flattening;
use crate::picture::hidden_ink::Gauge;
use crate::picture::inked_lines::open_cuts;

/// A line is a wall if half of the cuts across it leave no doubt, and at least so many.
const LEAST_SURE_CUTS: u32 = 8;
/// A stretch with less than this share of its wall's ink may be a doorway.
const LEAST_SHARE: f32 = 0.7;

impl Flattening<'_> {
    /// `ink` is the palette entry of the walls to look for.
    pub(super) fn restore_hidden_walls(&mut self, ink: u16) {
        let gauge = Gauge { raster: self.raster, flat: &self.picture, ink: self.colour_of(ink) };
        let walls = open_cuts(&gauge.cuts(), &self.picture, |cut, line| {
            line.wall_cuts >= LEAST_SURE_CUTS.max(line.cuts / 2)
                && cut.ink >= LEAST_SHARE * line.ink
        });
        walls.iter().for_each(|cut| self.picture.indices[cut.pixel] = ink);
    }
}
