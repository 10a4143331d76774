//! Gathers the lines, the shapes and the words of a page, in points from its bottom-left corner.

use glam::DVec2;
use hayro_interpret::font::GlyphRun;
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::hayro_syntax::object::{self, Dict};
use hayro_interpret::hayro_syntax::page::Page;
use hayro_interpret::kurbo::{Affine, BezPath, PathEl, Point, Rect, Shape};
use hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps,
    InterpreterCache, InterpreterSettings, Paint, RenderContent, SoftMask, TransformExt,
    interpret_page,
};

use crate::frame::{Bounds, sides};
use crate::linework::{Linework, POINT, Stated, printed_scales};
use crate::read::pens::{Path, Pen};
use crate::refusal::Result;

/// A page is a scan if pictures cover this share of it, and it has fewer strokes than the second.
const SCAN: (f64, usize) = (0.15, 200);
/// A line of the sheet's border has at least this share of the page's side, and lies within the second of its edge.
const BORDER: [f64; 2] = [0.8, 0.2];

/// What a page holds.
pub struct Sheet {
    pub linework: Linework,
    pub bounds: Bounds,
    /// The area that pictures cover, and the side of the largest one's pixels.
    pub pictured: f64,
    pub dot: f64,
}

struct Gatherer {
    sheet: Sheet,
    /// The box round each clipping path and those before it.
    clips: Vec<Bounds>,
    /// The name of each open stretch of marked content that is a layer.
    layers: Vec<Option<String>>,
    /// The line of text so far: its letters, and where its first and last stand.
    line: Option<(String, [DVec2; 2])>,
    largest_picture: f64,
    outcome: Result<()>,
}

/// Draws a page without its annotations.
pub fn interpret<'a>(page: &Page<'a>, device: &mut impl Device<'a>) {
    let ((width, height), cache) = (page.render_dimensions(), InterpreterCache::new());
    let settings = InterpreterSettings {
        render_content: RenderContent::PAGE,
        ..InterpreterSettings::default()
    };
    let area = Rect::new(0.0, 0.0, width.into(), height.into());
    interpret_page(
        page,
        &mut Context::new(
            page.initial_transform(false).to_kurbo(),
            area,
            &cache,
            page.xref(),
            settings,
        ),
        device,
    );
}

pub fn bounds_of(rect: Rect) -> Bounds {
    Bounds::between([rect.x0, rect.y0, rect.x1, rect.y1])
}

fn place(transform: Affine, point: Point) -> DVec2 {
    let point = transform * point;
    DVec2::new(point.x, point.y)
}

impl Sheet {
    pub fn of(page: &Page, name: &str) -> Result<Self> {
        let (width, height) = page.render_dimensions();
        let bounds = Bounds::between([0.0, 0.0, width.into(), height.into()]);
        let sheet = Self { linework: Linework::named(name), bounds, pictured: 0.0, dot: 1.0 };
        let mut gatherer = Gatherer {
            sheet,
            clips: vec![bounds],
            layers: Vec::new(),
            line: None,
            largest_picture: 0.0,
            outcome: Ok(()),
        };
        interpret(page, &mut gatherer);
        gatherer.end_line();
        let mut sheet = gatherer.outcome.map(|()| gatherer.sheet)?;
        let scales = printed_scales(&sheet.linework.texts);
        sheet.linework.unit = Stated::Printed(scales.iter().map(|scale| scale * POINT).collect());
        sheet.hide_border();
        if !sheet.is_scan() && sheet.pictured > SCAN.0 * bounds.area() {
            sheet.linework.doubts.push(
                "the pictures on the page are left out. If one shows walls, export the page as PNG"
                    .into(),
            );
        }
        Ok(sheet)
    }

    pub fn is_scan(&self) -> bool {
        self.pictured > SCAN.0 * self.bounds.area()
            && self.linework.strokes.len() + self.linework.fills.len() < SCAN.1
    }

    /// The border would join the plan to the title block. It is told from a wall by spanning the page both ways.
    fn hide_border(&mut self) {
        let size = self.bounds.size();
        let spans = |[from, to]: [DVec2; 2], axis: usize| {
            let share = from.midpoint(to)[1 - axis] / size[1 - axis];
            (from - to)[axis].abs() >= BORDER[0] * size[axis] && share.min(1.0 - share) <= BORDER[1]
        };
        let has_side = |points: &[DVec2], axis: usize| sides(points).any(|ends| spans(ends, axis));
        let has_title_block = self.linework.texts.len() >= 40;
        if has_title_block
            && [0, 1].iter().all(|&axis| {
                self.linework.strokes.iter().any(|stroke| has_side(&stroke.points, axis))
            })
        {
            let layer = self.linework.layer("The sheet's border", || Some(crate::Role::Hidden));
            let is_border = |points: &[DVec2]| {
                points.len() <= 5 && (has_side(points, 0) || has_side(points, 1))
            };
            self.linework
                .strokes
                .iter_mut()
                .filter(|stroke| is_border(&stroke.points))
                .for_each(|stroke| stroke.layer = layer);
        }
    }
}

impl Gatherer {
    fn clip(&self) -> Bounds {
        self.clips.last().copied().unwrap_or(self.sheet.bounds)
    }

    fn end_line(&mut self) {
        if let Some((words, [first, last])) = self.line.take() {
            self.sheet.linework.add_text(first.midpoint(last), &words);
        }
    }
}

impl<'a> Device<'a> for Gatherer {
    fn draw_path(&mut self, own: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        let colour = match &props.paint {
            Paint::Color(colour) => colour.to_rgba().to_rgba8().first_chunk().copied(),
            Paint::Pattern(_) => None,
        };
        let scale = props.transform.determinant().abs().sqrt();
        let line = match mode {
            DrawMode::Fill(_) | DrawMode::FillAndStroke(..) => None,
            DrawMode::Stroke(stroke) => {
                Some((f64::from(stroke.line_width) * scale, !stroke.dash_array.is_empty()))
            }
            DrawMode::Invisible => return,
        };
        let (mut path, place) = (Path::default(), |point: Point| place(props.transform, point));
        for element in own.iter() {
            match element {
                PathEl::MoveTo(to) => path.move_to(place(to)),
                PathEl::LineTo(to) => path.curve_to(&[place(to)]),
                PathEl::QuadTo(control, to) => path.curve_to(&[control, to].map(place)),
                PathEl::CurveTo(one, other, to) => path.curve_to(&[one, other, to].map(place)),
                PathEl::ClosePath => path.close(),
            }
        }
        if self.outcome.is_ok() {
            let (layer, clip) = (self.layers.iter().rev().find_map(Option::as_deref), self.clip());
            self.outcome = self.sheet.linework.add_path(path, Pen { colour, line }, layer, clip);
        }
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, _: &DrawMode) {
        /// A glyph's outline counts in thousandths of its font's size.
        const EM: f64 = 1000.0;
        for glyph in run.glyphs() {
            let transform = props.transform * glyph.transform();
            let at = place(transform, Point::new(0.0, 0.3 * EM));
            let along = place(transform, Point::new(EM, 0.3 * EM)) - at;
            let goes_on = |(_, [_, last]): &(String, [DVec2; 2])| {
                let step = (at - *last) / along.length_squared();
                (0.0..1.5).contains(&step.dot(along)) && step.perp_dot(along).abs() < 0.3
            };
            if !self.line.as_ref().is_some_and(goes_on) {
                self.end_line();
            }
            let (words, ends) = self.line.get_or_insert((String::new(), [at; 2]));
            ends[1] = at;
            match glyph.as_unicode() {
                Some(BfString::Char(letter)) => words.push(letter),
                Some(BfString::String(letters)) => words.push_str(&letters),
                None => {}
            }
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        let whole = props.transform.transform_rect_bbox(Rect::new(
            0.0,
            0.0,
            image.width().into(),
            image.height().into(),
        ));
        let area = bounds_of(whole).intersection(self.clip()).area();
        self.sheet.pictured += area;
        if area > self.largest_picture {
            (self.largest_picture, self.sheet.dot) =
                (area, props.transform.determinant().abs().sqrt());
        }
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.clips.push(self.clip().intersection(bounds_of(clip.path.bounding_box())));
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn begin_marked_content(&mut self, tag: &[u8], properties: Option<&Dict<'_>>) {
        let name = properties
            .filter(|_| tag == b"OC")
            .and_then(|own| own.get::<object::String>(b"Name".as_slice()));
        self.layers
            .push(name.map(|name| muster_files::letters(name.as_bytes()).replace('\u{feff}', "")));
    }

    fn end_marked_content(&mut self) {
        self.layers.pop();
    }

    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}

    fn pop_transparency_group(&mut self) {}
}
