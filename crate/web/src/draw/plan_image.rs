//! Colours the plan, with its overlay.

use muster::internal::{Role, Vec2};

use super::Subject;
use super::look::{Look, Overlay, Rgba, blend, opaque};
use super::masonry::{Masonry, Surface};

/// An overlay is drawn in this many bands, whose edges read as contour lines.
const BANDS: f32 = 20.0;

pub fn paint(masonry: &Masonry, subject: Subject, look: &Look) -> Vec<Rgba> {
    let palette = &look.palette;
    let floor = opaque(palette.floor);
    let walkable = |role: Role, centre: Vec2| {
        if let Some(exit) = role.as_exit() {
            if !subject.is_full(exit) {
                return blend(floor, palette.exit(exit), 0.8);
            }
            let on_stripe =
                (((centre.x + centre.y) / masonry.pixel + 0.5) as usize / 3).is_multiple_of(2);
            return blend(floor, opaque(palette.closed), if on_stripe { 0.9 } else { 0.35 });
        }
        let value = match look.overlay {
            Overlay::None if role.as_spawn().is_some() => return opaque(palette.zone),
            Overlay::None => None,
            Overlay::Routes => subject.nearest_open_route(centre).map(|(_, distance)| distance),
            Overlay::WallDistance => Some(subject.site.fields.walls.nearest(centre).distance),
        };
        let band = look.overlay_ramp.top / BANDS;
        value.map_or(floor, |value| {
            look.overlay_ramp.at(((value / band) as u32 as f32 + 0.5) * band)
        })
    };
    let colour = |(&surface, centre): (&Surface, Vec2)| match surface {
        Surface::Walkable(role) => walkable(role, centre),
        Surface::WallEdge => opaque(palette.wall),
        Surface::Solid => opaque(palette.solid),
        Surface::Outside => opaque(palette.background),
    };
    masonry.surfaces.iter().zip(masonry.centres()).map(colour).collect()
}
