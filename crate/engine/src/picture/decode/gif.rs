//! GIF, by its first frame.

use super::{Decoded, Fault, Layout, Raster, Read, checked_size};

/// Where the logical screen descriptor has the pixels' aspect ratio.
const ASPECT_OFFSET: usize = 12;

pub fn layout(bytes: &[u8]) -> Read<Layout> {
    let mut options = gif::DecodeOptions::new();
    options.skip_frame_decoding(true);
    let mut decoder = options.read_info(bytes)?;
    checked_size(decoder.width(), decoder.height())?;
    let frame = decoder.next_frame_info()?.ok_or(Fault::CutOff)?.clone();
    let mut layout = Layout::new(canvas(&decoder, &frame)?);
    if bytes[ASPECT_OFFSET] > 0 {
        layout.set_resolution([64.0, f64::from(bytes[ASPECT_OFFSET]) + 15.0]);
    }
    layout.has_more_frames = matches!(decoder.next_frame_info(), Ok(Some(_)));
    Ok(layout)
}

/// The logical screen, widened to hold the first frame, as browsers do.
fn canvas(decoder: &gif::Decoder<&[u8]>, frame: &gif::Frame) -> Read<[usize; 2]> {
    let side = |screen: u16, start: u16, length: u16| {
        u32::from(screen).max(u32::from(start) + u32::from(length))
    };
    checked_size(
        side(decoder.width(), frame.left, frame.width),
        side(decoder.height(), frame.top, frame.height),
    )
}

pub fn pixels(bytes: &[u8]) -> Decoded {
    let mut decoder = gif::Decoder::new(bytes)?;
    let frame = decoder.next_frame_info()?.ok_or(Fault::CutOff)?.clone();
    let size = canvas(&decoder, &frame)?;
    let [width, height] = checked_size(frame.width, frame.height)?;
    let mut data = vec![0; width * height];
    decoder.read_into_buffer(&mut data)?;
    let alphas: Vec<u8> =
        (0..=255).map(|index| if Some(index) == frame.transparent { 0 } else { 255 }).collect();
    let background = frame.transparent.map(usize::from).or(decoder.bg_color()).unwrap_or_default();
    let mut pixels = vec![background as u32; size[0] * size[1]];
    for (row, source) in pixels.chunks_mut(size[0]).skip(frame.top.into()).zip(data.chunks(width)) {
        row.iter_mut()
            .skip(frame.left.into())
            .zip(source)
            .for_each(|(pixel, &index)| *pixel = index.into());
    }
    Raster::from_indices(size, decoder.palette()?, &alphas, pixels)
}

impl From<gif::DecodingError> for Fault {
    fn from(error: gif::DecodingError) -> Self {
        match error {
            gif::DecodingError::Io(_) | gif::DecodingError::UnexpectedEof => Self::CutOff,
            other => Self::Damaged(other.to_string()),
        }
    }
}
