//! The smooth areas of a noisy image, and their colours.

use glam::DVec3;

use super::Raster;
use super::mixture::luma_chroma;
use crate::scenario::Colour;

/// The colours of one smooth area.
#[derive(Clone, Default)]
pub struct Tally {
    sum: DVec3,
    /// Boyer and Moore's (1981) majority vote: a colour, and its lead over all others together.
    leader: [u8; 3],
    lead: u32,
}

impl Tally {
    pub fn add(&mut self, Colour(colour): Colour) {
        self.sum += DVec3::from_array(colour.map(f64::from));
        if self.lead == 0 {
            self.leader = colour;
        }
        self.lead = if self.leader == colour { self.lead + 1 } else { self.lead - 1 };
    }

    /// The colour of most of the area, as where only edges were resampled; or else its mean.
    pub fn colour(&self, pixels: u32, lossy: bool) -> (Colour, bool) {
        let is_exact = !lossy && self.lead >= (pixels / 2).max(150);
        let mean = (self.sum / f64::from(pixels)).round().to_array().map(|channel| channel as u8);
        (Colour(if is_exact { self.leader } else { mean }), is_exact)
    }
}

/// Whether each pixel differs from its eight neighbours by no more than noise does.
pub fn smooth_pixels(raster: &Raster) -> Vec<bool> {
    const NOISE: [i16; 3] = [16, 10, 10];
    let places: Vec<[i16; 3]> = raster
        .colours
        .iter()
        .map(|&colour| luma_chroma(colour).to_array().map(|part| part as i16))
        .collect();
    let mut smooth = vec![true; raster.pixels.len()];
    for (pixel, &id) in raster.pixels.iter().enumerate() {
        let (has_left, has_right) = (pixel % raster.width > 0, (pixel + 1) % raster.width > 0);
        let below = pixel + raster.width;
        for (exists, other) in
            [(has_right, pixel + 1), (has_left, below - 1), (true, below), (has_right, below + 1)]
        {
            if let Some(&other_id) =
                raster.pixels.get(other).filter(|&&other_id| exists && other_id != id)
                && (0..3).any(|part| {
                    (places[id as usize][part] - places[other_id as usize][part]).abs()
                        > NOISE[part]
                })
            {
                (smooth[pixel], smooth[other]) = (false, false);
            }
        }
    }
    smooth
}
