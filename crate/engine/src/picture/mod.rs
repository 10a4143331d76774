//! Floorplan pictures: any common image, brought down to a few flat colours.

mod census;
mod decode;
mod encode;
mod faint_lines;
mod flatten;
mod hidden_ink;
mod inked_lines;
mod lost_marks;
mod lost_tints;
mod mistaken_colours;
mod mixture;
mod sketch;
mod smoothness;
mod specks;
mod strokes;
mod trace;

pub use decode::Raster;
pub use flatten::Claims;
pub use muster_plan::{Patch, Patches};
pub use sketch::Shape;
pub use strokes::Strokes;
pub use trace::{Drawing, Ink, Tracing};

use crate::error::{Error, Result};
use crate::scenario::Colour;

/// The longest side of a picture, in pixels.
const MAX_SIDE: u64 = 16_000;
/// The most pixels in a picture.
const MAX_PIXELS: u64 = 8192 * 8192;

/// A floorplan as a palette and one index a pixel.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Picture {
    /// The number of pixels in a row.
    pub width: usize,
    /// The number of rows.
    pub height: usize,
    /// The colour of each index.
    pub palette: Vec<Colour>,
    /// The palette index of each pixel, row by row from the top.
    pub indices: Vec<u16>,
    /// Whether the indices are the file's own. Otherwise their order means nothing.
    pub indexed: bool,
}

impl Picture {
    /// Reads a PNG, GIF, BMP, JPEG or WebP file.
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        Ok(Raster::decode(bytes, &mut Vec::new())?.flatten(&Claims::default()))
    }

    /// How many pixels have each palette index.
    pub fn pixel_counts(&self) -> Vec<u32> {
        let mut counts = vec![0; self.palette.len()];
        for run in self.indices.chunk_by(u16::eq) {
            counts[usize::from(run[0])] += run.len() as u32;
        }
        counts
    }
}

/// Call before allocating for a picture of this size.
pub fn check_size(width: u64, height: u64) -> Result<()> {
    if width == 0 || height == 0 {
        return Err(Error::new("The picture has no pixels. Export it again."));
    }
    if width.max(height) > MAX_SIDE || width * height > MAX_PIXELS {
        return Err(Error::new(format!(
            "The picture is {width} × {height} pixels. The limit is as many pixels as 8192 × 8192, \
             and {MAX_SIDE} a side. Scale it down or crop it."
        )));
    }
    Ok(())
}
