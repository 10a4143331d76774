//! Lays the pictures of a scanned page together, for the engine to read as any other picture.

use glam::DVec2;
use hayro_interpret::font::GlyphRun;
use hayro_interpret::hayro_syntax::page::Page;
use hayro_interpret::kurbo::{Affine, BezPath, Point};
use hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageData, ImageDrawProps, LumaData,
    Paint, SoftMask,
};

use super::page::{Sheet, interpret};
use crate::frame::{Bounds, Frame};
use crate::linework::POINT;
use crate::output::picture;
use crate::refusal::{Refusal, Result};
use crate::{Imported, Job, LayerNote, Overview, Role};

/// The most pixels of the picture that is made, and of one that is decoded.
const MOST_PIXELS: [f64; 2] = [16e6, 300e6];
/// The longer side of the overview, in pixels.
const OVERVIEW: f64 = 1000.0;

/// The shades of a part of a page.
struct Paper {
    frame: Frame,
    shades: Vec<u8>,
    /// Whether a picture was too large or too damaged to decode.
    has_unread: bool,
}

/// `numbers` has the page's own, and that of all pages.
pub fn import(
    page: &Page,
    sheet: &Sheet,
    region: Bounds,
    numbers: [u32; 2],
    job: &Job,
) -> Result<Imported> {
    if region.area() < 1.0 {
        return Err(Refusal::new(
            "The region lies off the page. Give it in points from the bottom-left corner.",
        ));
    }
    let dot = sheet
        .dot
        .max((region.area() / MOST_PIXELS[0]).sqrt())
        .max(region.size().max_element() / 16_000.0);
    let paper = Paper::of(page, region, dot)?;
    let small = Paper::of(page, sheet.bounds, sheet.bounds.size().max_element() / OVERVIEW)?;
    let overview = Overview {
        layers: vec![LayerNote { name: "Scan".into(), role: Role::Wall, shapes: 0 }],
        page: numbers[0],
        pages: numbers[1],
        bounds: small.frame.bounds().to_array(),
        taken: Some(region.to_array()),
        width: small.frame.width,
        pixels: small.shades.iter().map(|&shade| u16::from(shade < 200)).collect(),
    };
    let file =
        picture::scanned(paper.frame.width, &paper.shades, (1.0 / (dot * POINT)).round() as u32);
    Ok(Imported {
        files: vec![(format!("{}.png", sheet.linework.name), file)],
        metres_per_pixel: job.choices.metres_per_unit.map(|unit| unit * dot),
        overview: Some(overview),
        warnings: Vec::new(),
    })
}

impl Paper {
    /// `dot` is the side of a pixel, in points.
    fn of(page: &Page, region: Bounds, dot: f64) -> Result<Self> {
        let frame = Frame::with_pixel(region, 1.0, 0.0, dot);
        let mut paper = Self { frame, shades: vec![u8::MAX; frame.len()], has_unread: false };
        interpret(page, &mut paper);
        if paper.has_unread {
            return Err(Refusal::new(
                "The scan is too large or too damaged to read. Export the page as PNG.",
            ));
        }
        Ok(paper)
    }

    /// Paints a picture of a size, whose `pixel` gives a shade and how much it covers, both up to 255.
    /// Each pixel of the paper takes the mean of a few of them.
    fn paint(
        &mut self,
        transform: Affine,
        [width, height]: [u32; 2],
        pixel: impl Fn(u32, u32) -> [u32; 2],
    ) {
        let frame = self.frame;
        let corners = [[0, 0], [width, 0], [width, height], [0, height]]
            .map(|[x, y]| transform * Point::new(x.into(), y.into()));
        let (back, samples) = (
            transform.inverse(),
            (frame.pixel / transform.determinant().abs().sqrt()).round().clamp(1.0, 4.0) as u32,
        );
        frame.fill(&[corners.map(|corner| DVec2::new(corner.x, corner.y))], |index| {
            let middle = frame.point_at(frame.centre(index));
            let shade = |sample: u32| {
                let at = middle
                    + (DVec2::new((sample % samples).into(), (sample / samples).into()) + 0.5)
                        * (frame.pixel / f64::from(samples))
                    - frame.pixel / 2.0;
                let own = back * Point::new(at.x, at.y);
                let [shade, cover] =
                    pixel((own.x as u32).min(width - 1), (own.y as u32).min(height - 1));
                (shade * cover + u32::from(self.shades[index]) * (255 - cover)) / 255
            };
            self.shades[index] =
                ((0..samples * samples).map(shade).sum::<u32>() / (samples * samples)) as u8;
        });
    }
}

/// The value of a picture of one channel at a pixel of another size.
fn value_at(own: &LumaData, [x, y]: [u32; 2], [width, height]: [u32; 2]) -> u32 {
    let [column, row] = [(x, own.width, width), (y, own.height, height)]
        .map(|(at, own, other)| at as usize * own as usize / other as usize);
    own.data.get(row * own.width as usize + column).map_or(0, |&value| value.into())
}

impl<'a> Device<'a> for Paper {
    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        let (mut is_read, scaled) = (false, |(x, y): (f32, f32)| {
            props.transform * Affine::scale_non_uniform(x.into(), y.into())
        });
        match image {
            _ if f64::from(image.width()) * f64::from(image.height()) > MOST_PIXELS[1] => {}
            Image::Stencil(stencil) => stencil.with_stencil(
                |mask, paint| {
                    let shade = if let Paint::Color(colour) = paint {
                        colour.to_rgba().to_rgba8()[1]
                    } else {
                        0
                    };
                    let size = [mask.width.max(1), mask.height.max(1)];
                    self.paint(scaled(mask.scale_factors), size, |x, y| {
                        [shade.into(), value_at(&mask, [x, y], size)]
                    });
                    is_read = true;
                },
                None,
            ),
            Image::Raster(raster) => raster.with_rgba(
                |own, alpha| {
                    let size = [own.width().max(1), own.height().max(1)];
                    let (data, channels) = match &own {
                        ImageData::Rgb(own) => (&own.data, 3),
                        ImageData::Luma(own) => (&own.data, 1),
                    };
                    self.paint(scaled(own.scale_factors()), size, |x, y| {
                        let colour = data
                            .chunks(channels)
                            .nth(y as usize * size[0] as usize + x as usize)
                            .unwrap_or_default();
                        let shade = colour.iter().map(|&channel| u32::from(channel)).sum::<u32>()
                            / channels as u32;
                        [shade, alpha.as_ref().map_or(255, |alpha| value_at(alpha, [x, y], size))]
                    });
                    is_read = true;
                },
                None,
            ),
        }
        self.has_unread |= !is_read;
    }

    fn draw_path(&mut self, _: &BezPath, _: DrawProps<'a>, _: &DrawMode) {}

    fn draw_glyph_run(&mut self, _: &GlyphRun<'_, 'a>, _: DrawProps<'a>, _: &DrawMode) {}

    fn push_clip_path(&mut self, _: &ClipPath) {}

    fn pop_clip(&mut self) {}

    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}

    fn pop_transparency_group(&mut self) {}
}
