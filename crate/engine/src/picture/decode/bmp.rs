//! BMP.

use std::io::Cursor;

use image::ImageDecoder;
use image::codecs::bmp::BmpDecoder;

use super::{Decoded, Layout, Raster, Read, by_colour, checked_size};

/// The fields of Windows's header, four bytes each, from its own size on. OS/2's first has none.
fn fields(bytes: &[u8]) -> Option<[u32; 10]> {
    let fields = bytes.get(14..)?.as_chunks().0.first_chunk()?.map(u32::from_le_bytes);
    (fields[0] >= 40).then_some(fields)
}

pub fn layout(bytes: &[u8]) -> Read<Layout> {
    let (width, height) = BmpDecoder::new(Cursor::new(bytes))?.dimensions();
    let mut layout = Layout::new(checked_size(width, height)?);
    if let Some([.., across, down, _, _]) = fields(bytes) {
        layout.set_density([across, down].map(f64::from), Some(1.0));
    }
    Ok(layout)
}

pub fn pixels(bytes: &[u8]) -> Decoded {
    let mut decoder = BmpDecoder::new(Cursor::new(bytes))?;
    let size = checked_size(decoder.dimensions().0, decoder.dimensions().1)?;
    // The decoder gives true indices only for uncompressed files of 8 bits a pixel.
    let gives_indices = fields(bytes).is_some() && bytes[28..34] == [8, 0, 0, 0, 0, 0];
    let Some(colours) = decoder.get_palette().map(<[_]>::to_vec) else {
        return by_colour(decoder);
    };
    if gives_indices {
        decoder.set_indexed_color(true);
        let mut data = vec![0; size[0] * size[1]];
        decoder.read_image(&mut data)?;
        return Raster::from_indices(
            size,
            colours.as_flattened(),
            &[],
            data.into_iter().map(u32::from).collect(),
        );
    }
    let raster = by_colour(BmpDecoder::new(Cursor::new(with_indices_as_colours(bytes)))?)?;
    let index_of = |&pixel: &u32| u32::from(raster.colours[pixel as usize].0[0]);
    Raster::from_indices(
        size,
        colours.as_flattened(),
        &[],
        raster.pixels.iter().map(index_of).collect(),
    )
}

/// A copy of a file in which each entry of the palette is as light as its index, so that no two are alike.
fn with_indices_as_colours(bytes: &[u8]) -> Vec<u8> {
    const FILE_HEADER: usize = 14;
    const OS2_HEADER: usize = 12;
    let number = |at: usize| {
        bytes
            .get(at..)
            .and_then(<[u8]>::first_chunk)
            .map_or(0, |&own| u32::from_le_bytes(own) as usize)
    };
    let (header, pixels, mut copy) = (number(FILE_HEADER), number(10), bytes.to_vec());
    let palette = copy.get_mut(header.saturating_add(FILE_HEADER)..pixels).unwrap_or_default();
    let entries = palette.chunks_mut(if header == OS2_HEADER { 3 } else { 4 });
    entries.zip(0..=u8::MAX).for_each(|(entry, index)| entry.fill(index));
    copy
}

#[cfg(test)]
mod tests {
    #[test]
    fn entries_of_one_colour_keep_their_indices_at_four_bits_a_pixel() {
        let header = [66 + 4, 0, 66, 40, 4, 1, 1 | 4 << 16, 0, 4, 0, 0, 3, 0].map(u32::to_le_bytes);
        let palette = [[0, 0, 0, 0], [0, 255, 0, 0], [0, 255, 0, 0]];
        let file =
            [b"BM", header.as_flattened(), palette.as_flattened(), &[0x01, 0x21, 0, 0]].concat();
        assert_eq!(
            crate::picture::Raster::decode(&file, &mut Vec::new()).unwrap().pixels,
            [0, 1, 2, 1]
        );
    }
}
