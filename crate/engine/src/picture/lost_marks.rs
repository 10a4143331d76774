//! Finds what was drawn in a picture, and may have been given the wrong flat colour.

use glam::{UVec2, Vec3};

use super::faint_lines::largest_patch;
use super::mixture::luma_chroma;
use super::{Picture, Raster};
use crate::scenario::Colour;

/// A pixel this near to its flat colour in every channel bears that colour out.
const BORNE_OUT: u8 = 32;
/// Noise takes a pixel no further than this in luma and chroma beyond the colours round it.
const NOISE: Vec3 = Vec3::new(28.0, 17.0, 17.0);
const LEAST_PIXELS: u32 = 14;
/// Blur and ringing reach one or two tiles of so many pixels from an edge.
const TILE: usize = 4;

/// The least and the greatest luma and chroma of some colours.
type Range = [Vec3; 2];
const EMPTY: Range = [Vec3::MAX, Vec3::MIN];

impl Raster {
    /// Whether every pixel has kept its colour in the `flat` picture.
    pub(crate) fn is_kept_in(&self, flat: &Picture) -> bool {
        let is_kept = |(&id, &index): (&u32, &u16)| {
            self.colours[id as usize] == flat.palette[usize::from(index)]
        };
        self.pixels.iter().zip(&flat.indices).all(is_kept)
    }

    /// A warning if some lines or marks are no blend of the flat colours that are borne out near them.
    /// Thin lines in a JPEG are such, whether they were lost, or taken for wall or for an exit.
    /// Failing that, a warning if a line was too faint to be wall, or specks became wall.
    pub fn lost_marks(&self, flat: &Picture) -> Option<String> {
        let colours = |(&id, &index): (&u32, &u16)| {
            (self.colours[id as usize], flat.palette[usize::from(index)])
        };
        let pixels = || self.pixels.iter().zip(&flat.indices).map(colours);
        if pixels().all(|(own, flat)| own == flat) {
            return None;
        }
        let columns = self.width.div_ceil(TILE);
        let tile_of =
            |pixel: usize| pixel / self.width / TILE * columns + pixel % self.width / TILE;
        let mut ranges = vec![EMPTY; columns * self.height.div_ceil(TILE)];
        for (pixel, (own, flat)) in pixels().enumerate() {
            if own.difference(flat) <= BORNE_OUT || flat.looks_like_wall() {
                ranges[tile_of(pixel)] = hull(ranges[tile_of(pixel)], [luma_chroma(flat); 2]);
            }
        }
        let is_lost = |(pixel, (own, flat)): (usize, (Colour, Colour))| {
            f32::from(own.difference(flat)) > NOISE.y && {
                let ([min, max], place) = (
                    tiles_round(&ranges, columns, tile_of(pixel)).fold(EMPTY, hull),
                    luma_chroma(own),
                );
                place.cmplt(min - NOISE).any() || place.cmpgt(max + NOISE).any()
            }
        };
        let lost: Vec<bool> = pixels().enumerate().map(is_lost).collect();
        let (pixels, UVec2 { x, y }) = largest_patch(&lost, self.width);
        let untold = (pixels >= LEAST_PIXELS).then(|| {
            format!(
                "Some lines or marks are too thin, small or pale for their colour to be told, such as one {x} \
                 pixels from the left and {y} from the top. Each may be lost, or count as wall or as a zone or \
                 an exit of a like colour. Check the plan in the page, or draw them bolder and save it as PNG."
            )
        });
        untold.or_else(|| self.lost_lines(flat)).or_else(|| self.specks(flat))
    }
}

fn hull(one: Range, other: Range) -> Range {
    [one[0].min(other[0]), one[1].max(other[1])]
}

/// The values of a tile and the eight round it.
pub(super) fn tiles_round<T: Copy>(
    tiles: &[T],
    columns: usize,
    tile: usize,
) -> impl Iterator<Item = T> {
    let near = move |at: usize, count: usize| at.saturating_sub(1)..(at + 2).min(count);
    let rows = near(tile / columns, tiles.len() / columns);
    rows.flat_map(move |row| &tiles[row * columns..][near(tile % columns, columns)]).copied()
}
