//! Finds a patch that has joined a zone or an exit whose colour is only near its own.

use std::collections::BTreeMap;

use glam::{DVec3, UVec2, Vec3};

use super::mixture::{colour_at_place, luma_chroma};
use super::{Claims, Patch, Patches, Picture, Raster};

/// The inside of a patch is within this of its colour, in luma and chroma, after blur and compression.
const NOISE: f32 = 12.0;
/// Fewer pixels than this give no sure colour.
const LEAST_PIXELS: u32 = 12;
/// JPEG blurs chroma this many pixels into a patch, and luma only one.
const CHROMA_BLUR: usize = 3;
/// A pixel on the slope of a soft edge has a darker and a lighter neighbour, each by this much luma.
const SLOPE: f32 = 3.0;
/// A patch is judged in squares of this side, since it may be an exit and a line that leads to it.
const PIECE: u32 = 32;

/// The part of a patch within one square.
#[derive(Default)]
struct Piece {
    first: usize,
    /// All but the pixels of its edge.
    inner: Mean,
    /// The pixels whose chroma is their own.
    deep: Mean,
}

/// The mean colour of some pixels.
#[derive(Clone, Copy, Default)]
struct Mean {
    sum: DVec3,
    pixels: u32,
}

impl Mean {
    fn add(&mut self, place: Vec3) {
        self.pixels += 1;
        self.sum += place.as_dvec3();
    }

    fn if_sure(self) -> Option<Vec3> {
        (self.pixels >= LEAST_PIXELS).then(|| (self.sum / f64::from(self.pixels)).as_vec3())
    }
}

impl Raster {
    /// A warning if a patch of a zone, an exit or the like has another colour than the scenario gives.
    pub fn mistaken_colours(&self, flat: &Picture, claims: &Claims) -> Option<String> {
        let own = |pixel: usize| self.colours[self.pixels[pixel] as usize];
        let is_region: Vec<bool> =
            flat.palette.iter().map(|colour| claims.regions.contains(colour)).collect();
        let is_changed = |(pixel, &index): (usize, &u16)| {
            is_region[usize::from(index)] && own(pixel) != flat.palette[usize::from(index)]
        };
        if !flat.indices.iter().enumerate().any(is_changed) {
            return None;
        }
        let pieces = self.pieces(flat, |index| is_region[usize::from(index)]);
        // Near an edge JPEG keeps only luma, and a PNG may once have been a JPEG.
        let near_edges = if self.lossy { Vec3::X } else { Vec3::new(1.0, 0.5, 0.5) };
        let (first, named, mean) =
            pieces.into_iter().find_map(|Piece { first, inner, deep }| {
                let named = flat.palette[usize::from(flat.indices[first])];
                let if_unlike = |mean: Mean, weights: Vec3| {
                    mean.if_sure()
                        .filter(|&mean| ((mean - luma_chroma(named)) * weights).length() > NOISE)
                };
                let mean = if_unlike(deep, Vec3::ONE).or(if_unlike(inner, near_edges))?;
                Some((first, named, colour_at_place(mean)))
            })?;
        Some(format!(
            "A patch of about {mean}, {} pixels from the left and {} from the top, counts as {named}, which \
             the scenario names. If it is something else, name its colour in the floor's `free` or `walls`, or \
             paint it in one that is less alike.",
            first % flat.width,
            first / flat.width
        ))
    }

    /// The pieces of each patch of the wanted palette entries.
    fn pieces(&self, flat: &Picture, is_wanted: impl Fn(u16) -> bool) -> Vec<Piece> {
        let place = |pixel: usize| luma_chroma(self.colours[self.pixels[pixel] as usize]);
        // A dithered picture has millions of tiny patches, which are not kept.
        let (mut patches, mut count) = (BTreeMap::new(), 0_u32);
        let of_pixel = Patches::each(&flat.indices, flat.width, is_wanted, |patch| {
            patches.extend((patch.pixels >= LEAST_PIXELS).then_some((count, patch)));
            count += 1;
        });
        let mut pieces = BTreeMap::new();
        for (pixel, &patch) in of_pixel.iter().enumerate() {
            let Some(&Patch { min, max, .. }) = patches.get(&patch) else { continue };
            let is_within = |reach: usize| {
                cross(flat, pixel, reach).into_iter().all(|other| of_pixel[other] == patch)
            };
            let [left, right, above, below] =
                cross(flat, pixel, 1).map(|other| place(other).x - place(pixel).x);
            let is_slope = |one: f32, other: f32| one.min(other) < -SLOPE && one.max(other) > SLOPE;
            if is_within(1) && !is_slope(left, right) && !is_slope(above, below) {
                // The last square takes the remainder, which alone might be all overshoot.
                let at = UVec2::new((pixel % flat.width) as u32, (pixel / flat.width) as u32);
                let last = ((max - min) / PIECE).saturating_sub(UVec2::ONE);
                let square = ((at - min) / PIECE).min(last).to_array();
                let piece = pieces
                    .entry((patch, square))
                    .or_insert(Piece { first: pixel, ..Piece::default() });
                piece.inner.add(place(pixel));
                if is_within(CHROMA_BLUR) {
                    piece.deep.add(place(pixel));
                }
            }
        }
        pieces.into_values().collect()
    }
}

/// The pixels at some distance to the left, right, top and bottom, or else on the picture's border.
fn cross(flat: &Picture, pixel: usize, reach: usize) -> [usize; 4] {
    let (column, row) = (pixel % flat.width, pixel / flat.width);
    [
        pixel - reach.min(column),
        pixel + reach.min(flat.width - 1 - column),
        pixel - reach.min(row) * flat.width,
        pixel + reach.min(flat.height - 1 - row) * flat.width,
    ]
}
