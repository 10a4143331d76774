//! Writes a picture as a small PNG.

use png::{BitDepth, ColorType, Compression, Filter};

use super::Picture;

/// Above this many pixels, the search for the smallest file is not worth its time.
const SMALL_PICTURE: usize = 4 << 20;

impl Picture {
    /// Whether [`Self::encode`] keeps the indices. Otherwise it keeps the colours.
    pub fn encodes_indices(&self) -> bool {
        self.indexed && self.palette.len() <= 256
    }

    /// Writes a PNG: indexed where it can be, at the least bit depth that holds the palette.
    pub fn encode(&self) -> Vec<u8> {
        let depths = [BitDepth::One, BitDepth::Two, BitDepth::Four, BitDepth::Eight];
        let depth = depths
            .into_iter()
            .find(|&depth| self.encodes_indices() && self.palette.len() <= 1 << depth as u8);
        let data = match depth {
            Some(depth) => self.packed(depth as usize),
            None => {
                self.indices.iter().flat_map(|&index| self.palette[usize::from(index)].0).collect()
            }
        };
        let write = |filter: Filter, compression: Compression| {
            let mut bytes = Vec::new();
            let mut encoder = png::Encoder::new(&mut bytes, self.width as u32, self.height as u32);
            encoder.set_color(if depth.is_some() { ColorType::Indexed } else { ColorType::Rgb });
            if let Some(depth) = depth {
                encoder.set_depth(depth);
                encoder.set_palette(
                    self.palette.iter().flat_map(|colour| colour.0).collect::<Vec<_>>(),
                );
            }
            encoder.set_compression(compression);
            encoder.set_filter(filter);
            let written = encoder.write_header().and_then(|mut png| png.write_image_data(&data));
            written.expect("a picture has a pixel for every place");
            bytes
        };
        if self.indices.len() > SMALL_PICTURE {
            return write(Filter::Up, Compression::Balanced);
        }
        let [plain, differences] =
            [Filter::NoFilter, Filter::Up].map(|filter| write(filter, Compression::High));
        if plain.len() < differences.len() { plain } else { differences }
    }

    fn packed(&self, bits: usize) -> Vec<u8> {
        let byte = |pixels: &[u16]| {
            (1..).zip(pixels).fold(0, |byte, (at, &index)| byte | (index as u8) << (8 - at * bits))
        };
        self.indices.chunks(self.width).flat_map(|row| row.chunks(8 / bits).map(byte)).collect()
    }
}
