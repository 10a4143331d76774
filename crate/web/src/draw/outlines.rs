//! What a scenario gives in metres, and the picture therefore lacks: polygons and bulkheads.

use muster::internal::{Vec2, vec2};

use super::appearance::{Appearance, Camera, opaque, with_alpha};
use super::{Stroke, Subject};

/// A dash of a bulkhead with the gap after it, in CSS pixels.
const DASH: f32 = 12.0;
/// However far in the view is, a bulkhead has no more dashes on one deck.
const MOST_DASHES: f32 = 200.0;
/// Lines stay this far within their floor, so that they move with its pane, m.
const INSET: f32 = 1e-3;

/// The edge of each area that is given by its corners.
pub fn polygons(subject: Subject, appearance: &Appearance, strokes: &mut Vec<Stroke>) {
    let (geometry, colour) = (subject.site.geometry(), opaque(appearance.palette.area));
    for area in &subject.project.scenario().areas {
        let Some(polygon) = &area.polygon else { continue };
        let floor = &geometry.floors[area.floor];
        let first = vec2(0.0, floor.top);
        let corners = polygon.iter().map(|&corner| {
            geometry.locate(area.floor, corner).max(first + INSET).min(first + floor.extent - INSET)
        });
        let edges = corners.clone().zip(corners.cycle().skip(1));
        strokes.extend(edges.map(|(from, to)| Stroke::new(from, to, 1.5, colour)));
    }
}

/// A dashed line across every deck, between each two main vertical zones.
pub fn bulkheads(
    subject: Subject,
    camera: &Camera,
    appearance: &Appearance,
    strokes: &mut Vec<Stroke>,
) {
    let colour = with_alpha(opaque(appearance.palette.lift), 0.8);
    for &x in &subject.project.scenario().ship.bulkheads {
        let decks = subject.site.geometry().floors.iter();
        for deck in decks.filter(|deck| (0.0..deck.extent.x).contains(&(x as f32))) {
            let pixels = deck.extent.y * camera.scale() / camera.density;
            let dashes = (pixels / DASH).round().clamp(1.0, MOST_DASHES);
            let point =
                |along: f32| -> Vec2 { vec2(x as f32, deck.top + deck.extent.y * along / dashes) };
            strokes.extend((0..dashes as u32).map(|dash| {
                Stroke::new(point(dash as f32 + 0.2), point(dash as f32 + 0.8), 1.5, colour)
            }));
        }
    }
}
