//! A floorplan picture as a palette and one index a pixel.

use std::io::Cursor;

use crate::error::{Error, Result};
use crate::scenario::Colour;

/// The longest side of a picture, in pixels.
const MAX_SIDE: u32 = 16_384;
/// The most pixels in a picture.
const MAX_PIXELS: u64 = 8192 * 8192;

/// A decoded floorplan.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Picture {
    /// Pixels a row.
    pub width: usize,
    /// Rows.
    pub height: usize,
    /// The colour of each index.
    pub palette: Vec<Colour>,
    /// The palette index of each pixel, row by row from the top.
    pub indices: Vec<u16>,
}

impl Picture {
    /// Reads an indexed PNG of any bit depth.
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        if !bytes.starts_with(b"\x89PNG") {
            return Err(Error::new("This is not a PNG image. Save the plan as an indexed PNG."));
        }
        let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info().map_err(damaged)?;
        let info = reader.info();
        check_size(info.width, info.height)?;
        let (width, height, bits) =
            (info.width as usize, info.height as usize, info.bit_depth as usize);
        let Some(palette) =
            info.palette.as_ref().filter(|_| info.color_type == png::ColorType::Indexed)
        else {
            return Err(Error::new("This PNG has no palette. Save the plan as an indexed PNG."));
        };
        let palette: Vec<Colour> = palette.as_chunks().0.iter().copied().map(Colour).collect();
        let mut packed = vec![0; reader.output_buffer_size().unwrap_or_default()];
        let row_bytes = reader.next_frame(&mut packed).map_err(damaged)?.line_size;
        let mut indices = Vec::with_capacity(width * height);
        for row in packed.chunks(row_bytes) {
            indices.extend((0..width).map(|column| {
                let bit = column * bits;
                u16::from(row[bit / 8] << (bit % 8) >> (8 - bits))
            }));
        }
        if indices.iter().any(|&index| usize::from(index) >= palette.len()) {
            return Err(Error::new(
                "The PNG uses colours that its palette lacks. Export it again.",
            ));
        }
        Ok(Self { width, height, palette, indices })
    }

    /// Writes an indexed PNG.
    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(self.palette.iter().flat_map(|colour| colour.0).collect::<Vec<_>>());
        let pixels: Vec<u8> = self.indices.iter().map(|&index| index as u8).collect();
        let written = encoder.write_header().and_then(|mut png| png.write_image_data(&pixels));
        written.expect("a picture has a pixel for every place");
        bytes
    }

    /// How many pixels have each palette index.
    pub fn pixel_counts(&self) -> Vec<u32> {
        let mut counts = vec![0; self.palette.len()];
        for &index in &self.indices {
            counts[usize::from(index)] += 1;
        }
        counts
    }
}

fn check_size(width: u32, height: u32) -> Result<()> {
    if width.max(height) > MAX_SIDE || u64::from(width) * u64::from(height) > MAX_PIXELS {
        return Err(Error::new(format!(
            "The picture is {width} × {height} pixels. The limit is as many pixels as 8192 × 8192, \
             and {MAX_SIDE} a side. Scale it down or crop it."
        )));
    }
    Ok(())
}

fn damaged(fault: png::DecodingError) -> Error {
    let cause = match fault {
        png::DecodingError::IoError(_) => "cut off before its end".to_owned(),
        other => format!("damaged ({other})"),
    };
    Error::new(format!("The PNG is {cause}. Export or download it again."))
}
