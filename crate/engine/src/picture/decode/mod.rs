//! Reads image files, keeping palette indices where the file has them.

mod bmp;
mod gif;
mod jpeg;
mod layout;
mod png;
mod webp;

use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat};
use layout::Layout;

use super::check_size;
use crate::error::{Error, Result};
use crate::scenario::Colour;

/// An image as decoded: upright, with square pixels, and with anything transparent laid over white.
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
    /// A warning about what decoding may have lost.
    doubt: Option<&'static str>,
}

/// Why a file did not decode.
enum Fault {
    CutOff,
    Damaged(String),
    Refused(Error),
}

type Read<T> = std::result::Result<T, Fault>;
type Decoded = Read<Raster>;

/// How one format is read.
struct Format {
    name: &'static str,
    /// Reads no pixels.
    layout: fn(&[u8]) -> Read<Layout>,
    /// Gives the pixels as they are stored.
    pixels: fn(&[u8]) -> Decoded,
}

impl Format {
    /// Tells the format from the content, not from a file name.
    fn of(bytes: &[u8]) -> Result<Self> {
        Ok(match image::guess_format(bytes) {
            Ok(ImageFormat::Png) => Self { name: "PNG", layout: png::layout, pixels: png::pixels },
            Ok(ImageFormat::Gif) => Self { name: "GIF", layout: gif::layout, pixels: gif::pixels },
            Ok(ImageFormat::Bmp) => Self { name: "BMP", layout: bmp::layout, pixels: bmp::pixels },
            Ok(ImageFormat::Jpeg) => {
                Self { name: "JPEG", layout: jpeg::layout, pixels: jpeg::pixels }
            }
            Ok(ImageFormat::WebP) => {
                Self { name: "WebP", layout: webp::layout, pixels: webp::pixels }
            }
            _ => return Err(other_format(bytes)),
        })
    }

    fn explain(&self, fault: Fault) -> Error {
        let cause = match fault {
            Fault::Refused(error) => return error,
            Fault::CutOff => "cut off before its end".to_owned(),
            Fault::Damaged(detail) => format!("damaged ({})", detail.trim_end_matches('.')),
        };
        Error::new(format!("The {} image is {cause}. Export or download it again.", self.name))
    }
}

/// Says what a file is instead of a picture that Muster reads.
fn other_format(bytes: &[u8]) -> Error {
    const EXPORT: &str = "Export the plan as PNG, or take a screenshot of it.";
    const UNPACK: &str = "Unpack it, or pack it as a zip.";
    let holds =
        |sign: &[u8]| bytes[..bytes.len().min(1024)].windows(sign.len()).any(|part| part == sign);
    let (what, remedy) = match bytes {
        [] => return Error::new("The file is empty. Save, copy or download it again."),
        [b'%', b'P', b'D', b'F', ..] => ("is a PDF, not", EXPORT),
        [b'I', b'I', 42, 0, ..] | [b'M', b'M', 0, 42, ..] => ("is a TIFF, not", EXPORT),
        [_, _, _, _, b'f', b't', b'y', b'p', ..] => {
            ("is a HEIC or AVIF photo or a video, not", EXPORT)
        }
        [b'A', b'C', b'1', b'0', ..] => ("is a DWG drawing, not", EXPORT),
        [b'7', b'z', 0xbc, ..] | [b'R', b'a', b'r', b'!', ..] | [0x1f, 0x8b, ..] => {
            ("is a 7z, RAR or gzip archive, not a zip or", UNPACK)
        }
        _ if holds(b"NUMPY") || bytes.starts_with(b"MATLAB") => {
            ("is a binary array, not", "Save a room matrix as CSV.")
        }
        _ if holds(b"<svg") => ("is an SVG drawing, not", EXPORT),
        _ if holds(b"<html") => ("is a web page, not", "Download the file itself."),
        _ if holds(b"git-lfs") => {
            ("is a pointer of Git LFS, not", "Fetch the file with `git lfs pull`.")
        }
        _ => ("is not", EXPORT),
    };
    Error::new(format!("This {what} a PNG, GIF, BMP, JPEG or WebP image. {remedy}"))
}

impl Raster {
    /// The width and height that [`Self::decode`] gives, from the file's headers alone.
    pub fn size_of(bytes: &[u8]) -> Result<[usize; 2]> {
        let format = Format::of(bytes)?;
        (format.layout)(bytes)
            .and_then(|layout| layout.size())
            .map_err(|fault| format.explain(fault))
    }

    /// The pixels on a metre of paper, if the file states that.
    pub fn dots_a_metre(bytes: &[u8]) -> Option<f64> {
        (Format::of(bytes).ok()?.layout)(bytes).ok()?.dots_a_metre
    }

    /// `warnings` gets whatever had to be changed or left out.
    pub fn decode(bytes: &[u8], warnings: &mut Vec<String>) -> Result<Self> {
        let format = Format::of(bytes)?;
        let mut decode = || {
            let layout = (format.layout)(bytes)?;
            layout.size()?;
            let raster = layout.apply((format.pixels)(bytes)?, warnings)?;
            warnings.extend(raster.doubt.map(String::from));
            Ok(raster)
        };
        decode().map_err(|fault| format.explain(fault))
    }

    /// `rgb` is the palette. `alphas` may be shorter than it.
    fn from_indices(
        [width, height]: [usize; 2],
        rgb: &[u8],
        alphas: &[u8],
        pixels: Vec<u32>,
    ) -> Decoded {
        let alphas = alphas.iter().copied().chain(std::iter::repeat(u8::MAX));
        let entries: Vec<([u8; 3], u8)> = rgb.as_chunks().0.iter().copied().zip(alphas).collect();
        if pixels.iter().any(|&index| index as usize >= entries.len()) {
            return Err(Fault::Damaged("it uses colours that its palette lacks".into()));
        }
        let colours = entries.iter().map(|&(colour, alpha)| over_white(colour, alpha)).collect();
        let has_alpha = entries.iter().any(|&(_, alpha)| alpha < u8::MAX);
        let doubt = has_alpha
            .then(|| lost_white(pixels.iter().map(|&index| entries[index as usize])))
            .flatten();
        Ok(Self { width, height, colours, pixels, indexed: true, lossy: false, doubt })
    }

    /// `samples` has one to four bytes a pixel: grey, grey and alpha, RGB or RGBA.
    fn from_samples([width, height]: [usize; 2], samples: &[u8]) -> Self {
        let mut colours = Vec::new();
        // By red and green, then by blue; 0 stands for a colour not met yet.
        let mut numbers: Vec<Option<Box<[u32; 256]>>> = vec![None; 1 << 16];
        let number = |sample: &[u8]| {
            let (colour, alpha) = with_alpha(sample);
            let colour = over_white(colour, alpha);
            let [red, green, blue] = colour.0.map(usize::from);
            let number =
                &mut numbers[red << 8 | green].get_or_insert_with(|| Box::new([0; 256]))[blue];
            if *number == 0 {
                colours.push(colour);
                *number = colours.len() as u32;
            }
            *number - 1
        };
        let samples = samples.chunks_exact(samples.len() / (width * height));
        let pixels = samples.clone().map(number).collect();
        let has_alpha = samples.clone().next().is_some_and(|sample| sample.len() % 2 == 0);
        let doubt = has_alpha.then(|| lost_white(samples.map(with_alpha))).flatten();
        Self { width, height, colours, pixels, indexed: false, lossy: false, doubt }
    }
}

fn with_alpha(sample: &[u8]) -> ([u8; 3], u8) {
    match *sample {
        [grey] => ([grey; 3], u8::MAX),
        [grey, alpha] => ([grey; 3], alpha),
        [red, green, blue, alpha] => ([red, green, blue], alpha),
        _ => ([sample[0], sample[1], sample[2]], u8::MAX),
    }
}

/// A warning if white may be drawn on a transparent floor. A white floor would cover more, and have dark walls.
fn lost_white(pixels: impl Iterator<Item = ([u8; 3], u8)>) -> Option<&'static str> {
    const HALF: u8 = 128;
    let (mut clear, mut white, mut has_walls) = (0_usize, 0_usize, false);
    for (colour, alpha) in pixels {
        clear += usize::from(alpha < HALF);
        white += usize::from(alpha >= HALF && Colour(colour).is_near_white());
        has_walls = has_walls || (alpha >= HALF && Colour(colour).looks_like_wall());
    }
    (white > 0 && (2 * white < clear || (clear > 0 && !has_walls))).then_some(
        "The picture has white on a transparent ground, and both are read as white. If its walls \
         are white, make them black.",
    )
}

fn over_white(colour: [u8; 3], alpha: u8) -> Colour {
    Colour(
        colour
            .map(|channel| 255 - ((u32::from(255 - channel) * u32::from(alpha) + 127) / 255) as u8),
    )
}

fn checked_size(width: impl Into<u64>, height: impl Into<u64>) -> Read<[usize; 2]> {
    let size = [width.into(), height.into()];
    check_size(size[0], size[1]).map_err(Fault::Refused)?;
    Ok(size.map(|side| side as usize))
}

fn by_colour(decoder: impl ImageDecoder) -> Decoded {
    let size = checked_size(decoder.dimensions().0, decoder.dimensions().1)?;
    Ok(Raster::from_samples(size, DynamicImage::from_decoder(decoder)?.as_bytes()))
}

impl From<ImageError> for Fault {
    fn from(error: ImageError) -> Self {
        match error {
            ImageError::IoError(_) => Self::CutOff,
            other => Self::Damaged(other.to_string()),
        }
    }
}
