//! Writes pictures as PNG.

use png::{ColorType, Compression, Encoder, Filter, PixelDimensions, Unit};

/// The most colours of an indexed PNG.
pub const LONGEST_PALETTE: usize = 256;

/// A picture with a palette, which is written out as colours if that is too long.
pub fn indexed(width: usize, palette: &[[u8; 3]], indices: &[u16]) -> Vec<u8> {
    if palette.len() > LONGEST_PALETTE {
        let colours: Vec<u8> =
            indices.iter().flat_map(|&index| palette[usize::from(index)]).collect();
        return write(width, ColorType::Rgb, &colours, |_| {});
    }
    let indices: Vec<u8> = indices.iter().map(|&index| index as u8).collect();
    write(width, ColorType::Indexed, &indices, |encoder| encoder.set_palette(palette.concat()))
}

/// A picture of shades, with so many pixels to a metre of its paper.
pub fn scanned(width: usize, shades: &[u8], dots_a_metre: u32) -> Vec<u8> {
    let resolution = PixelDimensions { xppu: dots_a_metre, yppu: dots_a_metre, unit: Unit::Meter };
    write(width, ColorType::Grayscale, shades, |encoder| encoder.set_pixel_dims(Some(resolution)))
}

fn write(
    width: usize,
    kind: ColorType,
    data: &[u8],
    set_up: impl Fn(&mut Encoder<&mut Vec<u8>>),
) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder =
        Encoder::new(&mut file, width as u32, (data.len() / kind.samples() / width) as u32);
    encoder.set_color(kind);
    encoder.set_compression(Compression::Fast);
    encoder.set_filter(Filter::Up);
    set_up(&mut encoder);
    encoder
        .write_header()
        .and_then(|mut png| png.write_image_data(data))
        .expect("a picture has a pixel for every place");
    file
}
