//! Draws a whole sheet in small, with each pixel's layer, for the user to choose by.

use std::collections::BTreeMap;

use super::drawing::Drawing;
use super::plans::Plan;
use crate::frame::{Bounds, Frame, sides};
use crate::{LayerNote, Overview};

/// The longer side of the picture, in pixels.
const SIDE: f64 = 1000.0;
/// The picture shows what lies within so many times the plans' size of them.
const SURROUNDINGS: f64 = 3.0;

/// The picture is of the first drawing. Layers of one name in several drawings are one.
pub fn of(drawings: &[Drawing], plans: &[Plan], [page, pages]: [u32; 2]) -> Overview {
    let mut notes = BTreeMap::<&str, LayerNote>::new();
    for drawing in drawings {
        let linework = drawing.linework;
        for layer in linework
            .strokes
            .iter()
            .map(|stroke| stroke.layer)
            .chain(linework.fills.iter().map(|fill| fill.layer))
        {
            let name = &linework.layers[layer].name;
            notes
                .entry(name)
                .or_insert_with(|| LayerNote {
                    name: name.clone(),
                    role: drawing.roles[layer],
                    shapes: 0,
                })
                .shapes += 1;
        }
    }
    let layers: Vec<LayerNote> = notes.into_values().collect();
    let (drawing, linework) = (&drawings[0], drawings[0].linework);
    let taken = plans
        .iter()
        .filter(|plan| std::ptr::eq(plan.drawing, drawing))
        .map(|plan| plan.bounds)
        .reduce(Bounds::union);
    let bounds = taken.map_or(linework.bounds(), |taken| {
        linework.bounds().intersection(taken.grown(SURROUNDINGS * taken.size().max_element()))
    });
    let mut overview =
        Overview { layers, page, pages, taken: taken.map(Bounds::to_array), ..Overview::default() };
    let pixel = bounds.size().max_element() / SIDE;
    if !pixel.is_normal() {
        return overview;
    }
    let frame = Frame::with_pixel(bounds, 1.0, 10.0 * pixel, pixel);
    let numbers: Vec<u16> = linework
        .layers
        .iter()
        .map(|layer| overview.layers.partition_point(|note| note.name <= layer.name) as u16)
        .collect();
    let rings =
        linework.fills.iter().flat_map(|fill| fill.rings.iter().map(|ring| (fill.layer, ring)));
    let mut lines: Vec<_> =
        rings.chain(linework.strokes.iter().map(|stroke| (stroke.layer, &stroke.points))).collect();
    // What matters most is drawn last.
    lines.sort_by_key(|&(layer, _)| std::cmp::Reverse(drawing.roles[layer]));
    let mut pixels = vec![0; frame.len()];
    for (layer, points) in lines {
        sides(points).for_each(|ends| frame.line(ends, |index, _| pixels[index] = numbers[layer]));
    }
    (overview.bounds, overview.width, overview.pixels) =
        (frame.bounds().to_array(), frame.width, pixels);
    overview
}
