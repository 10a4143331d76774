//! WebP, and the first frame of an animated one.

use std::io::Cursor;

use image::ImageDecoder;
use image::codecs::webp::WebPDecoder;

use super::{Decoded, Fault, Layout, Raster, Read, by_colour, checked_size};

const RIFF_HEADER_BYTES: usize = 12;
const FRAME_HEADER_BYTES: usize = 16;

/// The file without whatever follows it. Some programs leave out its last byte of padding.
fn riff(bytes: &[u8]) -> Read<&[u8]> {
    let declared = bytes[4..].first_chunk().map_or(0, |&length| u32::from_le_bytes(length));
    let length = (u64::from(declared) + 8).max(RIFF_HEADER_BYTES as u64);
    if (bytes.len() as u64) < length - 1 {
        return Err(Fault::CutOff);
    }
    Ok(&bytes[..length.min(bytes.len() as u64) as usize])
}

/// The name and the data of each chunk.
fn chunks(mut rest: &[u8]) -> impl Iterator<Item = (&[u8; 4], &[u8])> {
    std::iter::from_fn(move || {
        let (name, tail) = rest.split_first_chunk()?;
        let (length, tail) = tail.split_first_chunk()?;
        let (data, tail) = tail.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        rest = tail.get(data.len() % 2..).unwrap_or_default();
        Some((name, data))
    })
}

fn named<'a>(file: &'a [u8], wanted: &[u8; 4]) -> impl Iterator<Item = &'a [u8]> {
    chunks(&file[RIFF_HEADER_BYTES..])
        .filter(move |(name, _)| *name == wanted)
        .map(|(_, data)| data)
}

pub fn layout(bytes: &[u8]) -> Read<Layout> {
    let file = riff(bytes)?;
    let (width, height) = WebPDecoder::new(Cursor::new(file))?.dimensions();
    let mut layout = Layout::new(checked_size(width, height)?);
    layout.has_more_frames = named(file, b"ANMF").count() > 1;
    Ok(layout.with_exif(named(file, b"EXIF").next()))
}

pub fn pixels(bytes: &[u8]) -> Decoded {
    let file = riff(bytes)?;
    let frame = named(file, b"ANMF").next().and_then(|frame| frame.get(FRAME_HEADER_BYTES..));
    let lossy =
        chunks(frame.unwrap_or(&file[RIFF_HEADER_BYTES..])).all(|(name, _)| name != b"VP8L");
    Ok(Raster { lossy, ..by_colour(WebPDecoder::new(Cursor::new(file))?)? })
}
