//! Reads image files, keeping palette indices where the file has them.

use std::io::Cursor;

use image::codecs::bmp::BmpDecoder;
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader};

use super::check_size;
use crate::error::{Error, Result};
use crate::scenario::Colour;

/// An image exactly as decoded, with anything transparent laid over white.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Raster {
    /// The number of pixels in a row.
    pub width: usize,
    /// The number of rows.
    pub height: usize,
    /// The file's palette, or else every colour that occurs.
    pub colours: Vec<Colour>,
    /// Each pixel's position in `colours`, row by row from the top.
    pub pixels: Vec<u32>,
    /// Whether `colours` is the file's palette.
    pub indexed: bool,
    /// Whether the file's compression has changed its colours.
    pub lossy: bool,
}

/// Why a file did not decode.
enum Fault {
    CutOff,
    Damaged(String),
    Refused(Error),
}

type Decoded = std::result::Result<Raster, Fault>;

impl Raster {
    /// Tells the format from the content, not from a file name.
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        let (format, decoded) = match image::guess_format(bytes) {
            Ok(ImageFormat::Png) => ("PNG", png(bytes)),
            Ok(ImageFormat::Gif) => ("GIF", gif(bytes)),
            Ok(ImageFormat::Bmp) => ("BMP", bmp(bytes)),
            Ok(ImageFormat::Jpeg) => ("JPEG", jpeg(bytes)),
            Ok(ImageFormat::WebP) => ("WebP", webp(bytes)),
            _ => {
                let what = if bytes.starts_with(b"%PDF") { "is a PDF, not" } else { "is not" };
                return Err(Error::new(format!(
                    "This {what} a PNG, GIF, BMP, JPEG or WebP image. Export the plan as PNG, or \
                     take a screenshot of it."
                )));
            }
        };
        let cause = match decoded {
            Ok(raster) => return Ok(raster),
            Err(Fault::Refused(error)) => return Err(error),
            Err(Fault::CutOff) => "cut off before its end".to_owned(),
            Err(Fault::Damaged(detail)) => format!("damaged ({})", detail.trim_end_matches('.')),
        };
        Err(Error::new(format!("The {format} image is {cause}. Export or download it again.")))
    }

    fn from_indices(size: [usize; 2], colours: Vec<Colour>, pixels: Vec<u32>) -> Decoded {
        if pixels.iter().any(|&index| index as usize >= colours.len()) {
            return Err(Fault::Damaged("it uses colours that its palette lacks".into()));
        }
        Ok(Self { width: size[0], height: size[1], colours, pixels, indexed: true, lossy: false })
    }

    /// `samples` has one to four bytes a pixel: grey, grey and alpha, RGB or RGBA.
    fn from_samples([width, height]: [usize; 2], samples: &[u8]) -> Self {
        let mut colours = Vec::new();
        // By red and green, then by blue; 0 stands for a colour not met yet.
        let mut numbers: Vec<Option<Box<[u32; 256]>>> = vec![None; 1 << 16];
        let number = |sample: &[u8]| {
            let colour = match *sample {
                [grey] => Colour([grey; 3]),
                [grey, alpha] => over_white([grey; 3], alpha),
                [red, green, blue, alpha] => over_white([red, green, blue], alpha),
                _ => Colour([sample[0], sample[1], sample[2]]),
            };
            let [red, green, blue] = colour.0.map(usize::from);
            let number =
                &mut numbers[red << 8 | green].get_or_insert_with(|| Box::new([0; 256]))[blue];
            if *number == 0 {
                colours.push(colour);
                *number = colours.len() as u32;
            }
            *number - 1
        };
        let pixels = samples.chunks_exact(samples.len() / (width * height)).map(number).collect();
        Self { width, height, colours, pixels, indexed: false, lossy: false }
    }
}

fn over_white(colour: [u8; 3], alpha: u8) -> Colour {
    Colour(
        colour
            .map(|channel| 255 - ((u32::from(255 - channel) * u32::from(alpha) + 127) / 255) as u8),
    )
}

fn checked_size(
    width: impl Into<u64>,
    height: impl Into<u64>,
) -> std::result::Result<[usize; 2], Fault> {
    let size = [width.into(), height.into()];
    check_size(size[0], size[1]).map_err(Fault::Refused)?;
    Ok(size.map(|side| side as usize))
}

/// `alphas` may be shorter than the palette.
fn palette(rgb: &[u8], alphas: &[u8]) -> Vec<Colour> {
    let alphas = alphas.iter().copied().chain(std::iter::repeat(255));
    rgb.as_chunks().0.iter().zip(alphas).map(|(&colour, alpha)| over_white(colour, alpha)).collect()
}

fn png(bytes: &[u8]) -> Decoded {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    // Both are compressed, and could unpack to anything.
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info()?;
    let size = checked_size(header.width, header.height)?;
    let (indexed, bits) = (header.color_type == png::ColorType::Indexed, header.bit_depth as usize);
    if !indexed {
        decoder.set_transformations(png::Transformations::normalize_to_color8());
    }
    let mut reader = decoder.read_info()?;
    let mut data = vec![0; reader.output_buffer_size().unwrap_or_default()];
    let frame = reader.next_frame(&mut data)?;
    if [frame.width as usize, frame.height as usize] != size {
        return Err(Fault::Damaged("its first frame is smaller than the image".into()));
    }
    if !indexed {
        return Ok(Raster::from_samples(size, &data));
    }
    let mut pixels = Vec::with_capacity(size[0] * size[1]);
    for row in data.chunks(frame.line_size) {
        pixels.extend(
            (0..size[0] * bits)
                .step_by(bits)
                .map(|bit| u32::from(row[bit / 8] << (bit % 8) >> (8 - bits))),
        );
    }
    let info = reader.info();
    let colours = palette(
        info.palette.as_deref().unwrap_or_default(),
        info.trns.as_deref().unwrap_or_default(),
    );
    Raster::from_indices(size, colours, pixels)
}

/// The first frame, where there are several.
fn gif(bytes: &[u8]) -> Decoded {
    let mut decoder = gif::Decoder::new(bytes)?;
    let size = checked_size(decoder.width(), decoder.height())?;
    let frame = decoder.next_frame_info()?.ok_or(Fault::CutOff)?.clone();
    let [width, height] = checked_size(frame.width, frame.height)?;
    let mut data = vec![0; width * height];
    decoder.read_into_buffer(&mut data)?;
    let alphas: Vec<u8> =
        (0..=255).map(|index| if Some(index) == frame.transparent { 0 } else { 255 }).collect();
    let colours = palette(decoder.palette()?, &alphas);
    let background = frame.transparent.map(usize::from).or(decoder.bg_color()).unwrap_or_default();
    let mut pixels = vec![background as u32; size[0] * size[1]];
    for (row, source) in pixels.chunks_mut(size[0]).skip(frame.top.into()).zip(data.chunks(width)) {
        row.iter_mut()
            .skip(frame.left.into())
            .zip(source)
            .for_each(|(pixel, &index)| *pixel = index.into());
    }
    Raster::from_indices(size, colours, pixels)
}

fn bmp(bytes: &[u8]) -> Decoded {
    let mut decoder = BmpDecoder::new(Cursor::new(bytes))?;
    let size = checked_size(decoder.dimensions().0, decoder.dimensions().1)?;
    // The decoder gives true indices only for uncompressed files of 8 bits a pixel.
    let gives_indices = bytes.get(28..34) == Some(&[8, 0, 0, 0, 0, 0]);
    let Some(colours) = decoder.get_palette().map(|rgb| palette(rgb.as_flattened(), &[])) else {
        return by_colour(decoder);
    };
    if gives_indices {
        decoder.set_indexed_color(true);
        let mut data = vec![0; size[0] * size[1]];
        decoder.read_image(&mut data)?;
        return Raster::from_indices(size, colours, data.into_iter().map(u32::from).collect());
    }
    let raster = by_colour(decoder)?;
    let index_of =
        |colour| colours.iter().position(|entry| entry == colour).unwrap_or_default() as u32;
    let indices: Vec<u32> = raster.colours.iter().map(index_of).collect();
    Raster::from_indices(
        size,
        colours,
        raster.pixels.iter().map(|&pixel| indices[pixel as usize]).collect(),
    )
}

fn jpeg(bytes: &[u8]) -> Decoded {
    // The decoder would fill the missing rows with grey and say nothing.
    let last = |marker: [u8; 2]| bytes.windows(2).rposition(|pair| pair == marker);
    let (scan_start, image_end) = (last([0xff, 0xda]), last([0xff, 0xd9]));
    if image_end <= scan_start {
        return Err(Fault::CutOff);
    }
    let decoder = ImageReader::with_format(Cursor::new(bytes), ImageFormat::Jpeg).into_decoder()?;
    Ok(Raster { lossy: true, ..by_colour(decoder)? })
}

fn webp(bytes: &[u8]) -> Decoded {
    let declared_length = bytes[4..].first_chunk().map_or(0, |&length| u32::from_le_bytes(length));
    if (bytes.len() as u64) < u64::from(declared_length) + 7 {
        return Err(Fault::CutOff);
    }
    let decoder = ImageReader::with_format(Cursor::new(bytes), ImageFormat::WebP).into_decoder()?;
    Ok(Raster {
        lossy: !bytes.windows(4).any(|chunk_name| chunk_name == b"VP8L"),
        ..by_colour(decoder)?
    })
}

fn by_colour(mut decoder: impl ImageDecoder) -> Decoded {
    checked_size(decoder.dimensions().0, decoder.dimensions().1)?;
    let orientation = decoder.orientation()?;
    let mut image = DynamicImage::from_decoder(decoder)?;
    image.apply_orientation(orientation);
    Ok(Raster::from_samples([image.width() as usize, image.height() as usize], image.as_bytes()))
}

impl From<png::DecodingError> for Fault {
    fn from(error: png::DecodingError) -> Self {
        match error {
            png::DecodingError::IoError(_) => Self::CutOff,
            other => Self::Damaged(other.to_string()),
        }
    }
}

impl From<gif::DecodingError> for Fault {
    fn from(error: gif::DecodingError) -> Self {
        match error {
            gif::DecodingError::Io(_) | gif::DecodingError::UnexpectedEof => Self::CutOff,
            other => Self::Damaged(other.to_string()),
        }
    }
}

impl From<ImageError> for Fault {
    fn from(error: ImageError) -> Self {
        match error {
            ImageError::IoError(_) => Self::CutOff,
            other => Self::Damaged(other.to_string()),
        }
    }
}
