//! SVG.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};

use glam::DVec2;
use usvg::roxmltree::{Document, ParsingOptions};
use usvg::tiny_skia_path::{PathSegment, Point};
use usvg::{Group, ImageHrefResolver, Node, Options, Paint, Resolvers, Tree};

use super::pens::{Path, Pen};
use crate::frame::Bounds;
use crate::linework::{self, Linework, Stated, printed_scales, role_by_name};
use crate::refusal::{Refusal, Result};
use crate::{Imported, Job, NamedFile, Role, stem};

/// A CSS pixel, m.
const PIXEL: f64 = 0.0254 / 96.0;
/// Elements lie at most so deep in each other.
const DEEPEST: usize = 200;

/// Reads SVG files, each of which holds one or more floors.
///
/// # Errors
/// When a file is damaged, or shows no plan.
pub fn svg(job: &Job) -> Result<Imported> {
    let lineworks = job.files.iter().map(|file| linework_of(file)).collect::<Result<Vec<_>>>()?;
    (job.progress)(0.4);
    linework::import(&lineworks, job, [1, 1])
}

fn linework_of((name, bytes): &NamedFile) -> Result<Linework> {
    let text = muster_files::letters(bytes);
    let options =
        || ParsingOptions { allow_dtd: true, nodes_limit: 4_000_000, ..ParsingOptions::default() };
    if depth_of(&text) > DEEPEST {
        return Err(Refusal::new(format!(
            "Its groups lie over {DEEPEST} deep in each other. Ungroup them, and export it again."
        )));
    }
    let document = Document::parse_with_options(text.trim_start_matches('\u{feff}'), options())
        .map_err(Refusal::damaged)?;
    let (marked, words) = with_marks_for_texts(&document);
    let document = Document::parse_with_options(&marked, options()).map_err(Refusal::damaged)?;
    // No picture is fetched, from the file itself or from anywhere else.
    let has_pictures = AtomicBool::new(false);
    let refuse = || {
        has_pictures.store(true, Ordering::Relaxed);
        None
    };
    let image_href = ImageHrefResolver {
        resolve_data: Box::new(|_, _, _, _| refuse()),
        resolve_string: Box::new(|_, _, _| refuse()),
    };
    let tree = Tree::from_xmltree(&document, &Options::default(), &Resolvers { image_href })
        .map_err(Refusal::damaged)?;

    let labels = document.descendants().filter_map(|node| {
        Some((
            node.attribute("id")?,
            node.attributes().find(|own| matches!(own.name(), "label" | "data-name"))?.value(),
        ))
    });
    let mut walk = Walk {
        linework: Linework::named(stem(name)),
        labels: labels.collect(),
        words,
        height: tree.size().height().into(),
    };
    walk.group(tree.root(), None)?;
    let mut linework = walk.linework;
    linework.unit = Stated::Printed(
        printed_scales(&linework.texts).iter().map(|scale| scale * PIXEL).collect(),
    );
    if has_pictures.load(Ordering::Relaxed) {
        if linework.strokes.len() + linework.fills.len() < 10 {
            return Err(Refusal::new(
                "This holds a picture, and no drawing. Open the picture itself, as PNG or JPEG.",
            ));
        }
        linework.doubts.push(
            "the pictures in the file are left out. If one shows walls, open it by itself".into(),
        );
    }
    Ok(linework)
}

/// The parser drops texts, which need fonts. So each gets a short path before it, which tells where it ends up.
/// Returns the file with those, and by the id of each its words.
fn with_marks_for_texts(document: &Document) -> (String, BTreeMap<String, Vec<String>>) {
    let (source, mut marked, mut words, mut copied) =
        (document.input_text(), String::new(), BTreeMap::new(), 0);
    for text in document.descendants().filter(|node| node.tag_name().name() == "text") {
        let Some(before) = source.get(copied..text.range().start) else { continue };
        let [x, y] = ["x", "y"].map(|axis| {
            let first = text.descendants().find_map(|node| {
                node.attribute(axis)?.split([' ', ',', 'p']).next()?.parse::<f64>().ok()
            });
            first.unwrap_or(0.0)
        });
        let transform =
            text.attribute("transform").unwrap_or_default().replace(['<', '&', '\''], "");
        let id = format!("muster-text-{}", words.len());
        marked += before;
        marked += &format!(
            "<path xmlns='http://www.w3.org/2000/svg' id='{id}' transform='{transform}' d='M{x} {y}l1 -1' stroke='black'/>"
        );
        words.insert(
            id,
            text.descendants()
                .filter(|node| node.is_text())
                .filter_map(|node| node.text())
                .map(String::from)
                .collect(),
        );
        copied = text.range().start;
    }
    (marked + &source[copied..], words)
}

/// About how deep the elements of a text lie in each other. The parser has no limit of its own.
fn depth_of(text: &str) -> usize {
    let steps =
        text.split('<').skip(1).map(|tag| match tag.split('>').next().unwrap_or_default() {
            tag if tag.starts_with('/') => -1,
            tag => isize::from(!tag.ends_with('/') && !tag.starts_with(['!', '?'])),
        });
    steps
        .fold((0, 0), |(depth, most): (isize, isize), step| (depth + step, most.max(depth + step)))
        .1
        .unsigned_abs()
}

struct Walk<'a> {
    linework: Linework,
    /// By its id, the name that an editor shows for a group.
    labels: BTreeMap<&'a str, &'a str>,
    /// By the id of its mark, the lines of each text.
    words: BTreeMap<String, Vec<String>>,
    height: f64,
}

impl Walk<'_> {
    /// `layer` is the innermost group round it whose name tells a role.
    fn group(&mut self, group: &Group, layer: Option<&str>) -> Result<()> {
        let name = self.labels.get(group.id()).copied().unwrap_or(group.id());
        // A group is often named for its room, which says nothing of its lines.
        let tells = role_by_name(name).is_some_and(|role| role < Role::Shown);
        let layer = if tells { Some(name) } else { layer };
        for node in group.children() {
            match node {
                Node::Group(inner) => self.group(inner, layer)?,
                Node::Path(path) if path.is_visible() => self.path(path, layer)?,
                _ => {}
            }
        }
        Ok(())
    }

    fn path(&mut self, own: &usvg::Path, layer: Option<&str>) -> Result<()> {
        let transform = own.abs_transform();
        let place = |mut point: Point| {
            transform.map_point(&mut point);
            DVec2::new(point.x.into(), self.height - f64::from(point.y))
        };
        if let Some(lines) = self.words.get(own.id()) {
            let at = place(own.data().points()[0]);
            lines.iter().for_each(|line| self.linework.add_text(at, line));
            return Ok(());
        }
        let mut path = Path::default();
        for segment in own.data().segments() {
            match segment {
                PathSegment::MoveTo(to) => path.move_to(place(to)),
                PathSegment::LineTo(to) => path.curve_to(&[place(to)]),
                PathSegment::QuadTo(control, to) => path.curve_to(&[control, to].map(place)),
                PathSegment::CubicTo(one, other, to) => path.curve_to(&[one, other, to].map(place)),
                PathSegment::Close => path.close(),
            }
        }
        let colour = |paint: &Paint| {
            if let Paint::Color(own) = paint { Some([own.red, own.green, own.blue]) } else { None }
        };
        let scale =
            f64::from(transform.sx * transform.sy - transform.kx * transform.ky).abs().sqrt();
        let fill = own
            .fill()
            .filter(|fill| fill.opacity().get() > 0.05)
            .map(|fill| Pen { colour: colour(fill.paint()), line: None });
        let stroke = own.stroke().map(|stroke| Pen {
            colour: colour(stroke.paint()),
            line: Some((f64::from(stroke.width().get()) * scale, stroke.dasharray().is_some())),
        });
        let everywhere = Bounds { min: DVec2::MIN, max: DVec2::MAX };
        fill.into_iter()
            .chain(stroke)
            .try_for_each(|pen| self.linework.add_path(path.clone(), pen, layer, everywhere))
    }
}
