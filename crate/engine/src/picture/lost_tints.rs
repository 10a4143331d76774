//! Finds a thin line in the hue of a zone or an exit, which compression has left too dull to be one.

use std::collections::BTreeSet;

use glam::{IVec2, UVec2, Vec2};

use super::faint_lines::largest_patch;
use super::mixture::chroma;
use super::{Claims, Picture, Raster};

/// Noise gives a pixel no more chroma than this beyond the colours round it, and ringing no more than
/// this share of theirs besides.
const NOISE: f32 = 7.0;
const RINGING: f32 = 0.15;
const LEAST_PIXELS: u32 = 8;
/// JPEG codes chroma in blocks of this many pixels, all of which may ring.
const TILE: usize = 16;
/// Two hues with a larger cosine are alike.
const SAME_HUE: f32 = 0.85;

impl Raster {
    /// A warning if a line has the hue of a region, but no flat colour near it has.
    pub fn lost_tints(&self, flat: &Picture, claims: &Claims) -> Option<String> {
        if self.is_kept_in(flat) {
            return None;
        }
        let columns = self.width.div_ceil(TILE);
        let tile_of = |pixel: usize| [pixel % self.width / TILE, pixel / self.width / TILE];
        let flats: Vec<Vec2> = flat.palette.iter().copied().map(chroma).collect();
        let mut ranges = vec![[Vec2::ZERO; 2]; columns * self.height.div_ceil(TILE)];
        for (pixel, &index) in flat.indices.iter().enumerate() {
            let [column, row] = tile_of(pixel);
            let range = &mut ranges[row * columns + column];
            *range = hull(*range, [flats[usize::from(index)]; 2]);
        }
        let ranges = widened(&ranges, columns);
        let hues = hues(claims);
        let is_lost = |(pixel, &id): (usize, &u32)| {
            let ([column, row], own) = (tile_of(pixel), chroma(self.colours[id as usize]));
            let [min, max] = ranges[row * columns + column];
            let (hue, excess) = (own - own.clamp(min, max)).normalize_and_length();
            let is_of_a_region = |hue: Vec2| hues.iter().any(|other| other.dot(hue) > SAME_HUE);
            (excess > NOISE + RINGING * max.max(-min).length() && is_of_a_region(hue))
                || self.tint_of_wall(flat, pixel).is_some_and(is_of_a_region)
        };
        let lost: Vec<bool> = self.pixels.iter().enumerate().map(is_lost).collect();
        let (pixels, UVec2 { x, y }) = largest_patch(&lost, self.width);
        (pixels >= LEAST_PIXELS).then(|| {
            format!(
                "A line or mark {x} pixels from the left and {y} from the top has the hue of a zone, an exit or \
                 the like, but is too thin or dull to count as one. Check the plan in the page, or draw it \
                 bolder and save it as PNG."
            )
        })
    }

    /// The hue of a pixel that has become wall, if it is much lighter than that and no colour near it can
    /// have tinted it. A thin doorway of a dark colour is such.
    fn tint_of_wall(&self, flat: &Picture, pixel: usize) -> Option<Vec2> {
        /// Chroma bleeds this many pixels.
        const BLEEDING: usize = 6;
        const LIGHTER: f32 = 40.0;
        let flat_at = |pixel: usize| flat.palette[usize::from(flat.indices[pixel])];
        let (own, wall) = (self.colours[self.pixels[pixel] as usize], flat_at(pixel));
        if !wall.is_near_black() || own.luma() < wall.luma() + LIGHTER {
            return None;
        }
        let (hue, strength) = (chroma(own) - chroma(wall)).normalize_and_length();
        if strength <= NOISE + 1.0 {
            return None;
        }
        let near =
            |at: usize, count: usize| at.saturating_sub(BLEEDING)..(at + BLEEDING + 1).min(count);
        let rows = near(pixel / self.width, self.height);
        let round = rows.flat_map(|row| {
            near(pixel % self.width, self.width).map(move |column| row * self.width + column)
        });
        let mut tinted = round.map(flat_at).filter(|&other| chroma(other).length() > NOISE);
        let Some(first) = tinted.next() else { return Some(hue) };
        // Two colours can mix to any hue between theirs.
        let is_foreign =
            chroma(first).normalize().dot(hue) < SAME_HUE && tinted.all(|other| other == first);
        is_foreign.then_some(hue)
    }
}

/// The regions' hues as unit vectors, rounded so that they are few.
fn hues(claims: &Claims) -> Vec<Vec2> {
    let coloured = claims.regions.iter().filter(|colour| !colour.is_grey());
    let rounded: BTreeSet<[i32; 2]> = coloured
        .map(|&colour| (chroma(colour).normalize_or_zero() * 8.0).round().as_ivec2().into())
        .collect();
    rounded.into_iter().map(|hue| IVec2::from(hue).as_vec2().normalize_or_zero()).collect()
}

fn hull(one: [Vec2; 2], other: [Vec2; 2]) -> [Vec2; 2] {
    [one[0].min(other[0]), one[1].max(other[1])]
}

/// The range over each tile and the eight round it.
fn widened(ranges: &[[Vec2; 2]], columns: usize) -> Vec<[Vec2; 2]> {
    let round = |tile: usize| super::lost_marks::tiles_round(ranges, columns, tile).reduce(hull);
    (0..ranges.len()).filter_map(round).collect()
}
