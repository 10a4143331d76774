//! Saves a picture the ways that image programs do.

use std::io::{Cursor, Write};

use image::{DynamicImage, ImageFormat, RgbImage};

use crate::picture::Picture;
use crate::scenario::Colour;

pub fn to_rgb(picture: &Picture) -> DynamicImage {
    let samples =
        picture.indices.iter().flat_map(|&index| picture.palette[usize::from(index)].0).collect();
    RgbImage::from_raw(picture.width as u32, picture.height as u32, samples).unwrap().into()
}

pub fn save(image: &DynamicImage, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image.write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

pub fn jpeg(image: &DynamicImage, quality: u8) -> Vec<u8> {
    let mut bytes = Vec::new();
    image::codecs::jpeg::JpegEncoder::new_with_quality(&mut bytes, quality)
        .encode_image(image)
        .unwrap();
    bytes
}

pub fn gif(picture: &Picture) -> Vec<u8> {
    let (width, height) = (picture.width as u16, picture.height as u16);
    let palette: Vec<u8> = picture.palette.iter().flat_map(|colour| colour.0).collect();
    let indices: Vec<u8> = picture.indices.iter().map(|&index| index as u8).collect();
    let mut encoder = gif::Encoder::new(Vec::new(), width, height, &palette).unwrap();
    encoder.write_frame(&gif::Frame::from_indexed_pixels(width, height, indices, None)).unwrap();
    encoder.into_inner().unwrap()
}

pub fn indexed_bmp(picture: &Picture) -> Vec<u8> {
    let palette: Vec<[u8; 3]> = picture.palette.iter().map(|colour| colour.0).collect();
    let indices: Vec<u8> = picture.indices.iter().map(|&index| index as u8).collect();
    let mut bytes = Vec::new();
    let (width, height, grey) =
        (picture.width as u32, picture.height as u32, image::ExtendedColorType::L8);
    image::codecs::bmp::BmpEncoder::new(&mut bytes)
        .encode_with_palette(&indices, width, height, grey, Some(&palette))
        .unwrap();
    bytes
}

/// A PNG of one header and one block of rows, each row with its filter byte.
pub fn raw_png(width: u32, height: u32, interlaced: bool, rows: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(rows).unwrap();
    let header =
        [&width.to_be_bytes()[..], &height.to_be_bytes(), &[8, 2, 0, 0, interlaced.into()]]
            .concat();
    let mut bytes = b"\x89PNG\r\n\x1a\n".to_vec();
    for (name, data) in
        [(b"IHDR", header), (b"IDAT", packer.finish().unwrap()), (b"IEND", Vec::new())]
    {
        let chunk = [&name[..], &data].concat();
        bytes.extend(
            [
                &(data.len() as u32).to_be_bytes()[..],
                &chunk,
                &crc32fast::hash(&chunk).to_be_bytes(),
            ]
            .concat(),
        );
    }
    bytes
}

pub fn interlaced_png(picture: &Picture) -> Vec<u8> {
    const ADAM7: [[usize; 4]; 7] = [
        [0, 0, 8, 8],
        [4, 0, 8, 8],
        [0, 4, 4, 8],
        [2, 0, 4, 4],
        [0, 2, 2, 4],
        [1, 0, 2, 2],
        [0, 1, 1, 2],
    ];
    let mut rows = Vec::new();
    for [left, top, across, down] in ADAM7 {
        for row in picture.indices.chunks(picture.width).skip(top).step_by(down) {
            rows.push(0);
            rows.extend(
                row.iter()
                    .skip(left)
                    .step_by(across)
                    .flat_map(|&index| picture.palette[usize::from(index)].0),
            );
        }
    }
    raw_png(picture.width as u32, picture.height as u32, true, &rows)
}

/// `order` lists the old indices in their new order. One beyond the palette is padding.
pub fn reordered(picture: &Picture, order: &[u16]) -> Picture {
    let colour =
        |&old: &u16| picture.palette.get(usize::from(old)).copied().unwrap_or(Colour::BLACK);
    let new_index = |old: &u16| order.iter().position(|other| other == old).unwrap() as u16;
    Picture {
        palette: order.iter().map(colour).collect(),
        indices: picture.indices.iter().map(new_index).collect(),
        ..*picture
    }
}

/// Every lossless way to save a picture, by name.
pub fn every_way(picture: &Picture) -> Vec<(&'static str, Vec<u8>)> {
    let rgb = to_rgb(picture);
    let last = picture.palette.len() as u16 - 1;
    let mut transparent_floor = rgb.to_rgba8();
    transparent_floor
        .pixels_mut()
        .filter(|pixel| pixel.0 == [255; 4])
        .for_each(|pixel| pixel.0 = [0; 4]);
    vec![
        ("RGB", save(&rgb, ImageFormat::Png)),
        ("RGBA", save(&rgb.to_rgba8().into(), ImageFormat::Png)),
        ("transparent floor", save(&transparent_floor.into(), ImageFormat::Png)),
        ("16-bit", save(&rgb.to_rgb16().into(), ImageFormat::Png)),
        ("interlaced", interlaced_png(picture)),
        ("GIF", gif(picture)),
        ("BMP", save(&rgb, ImageFormat::Bmp)),
        ("indexed BMP", indexed_bmp(picture)),
        ("WebP", save(&rgb, ImageFormat::WebP)),
        ("reversed palette", reordered(picture, &(0..=last).rev().collect::<Vec<_>>()).encode()),
        (
            "floor first",
            reordered(picture, &[1, 0].into_iter().chain(2..=last).collect::<Vec<_>>()).encode(),
        ),
        (
            "padded palette",
            reordered(
                picture,
                &[99, 98].into_iter().chain(0..=last).chain(100..140).collect::<Vec<_>>(),
            )
            .encode(),
        ),
    ]
}
