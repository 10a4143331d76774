//! Colours the plan, with its overlay.

use muster::internal::{Colour, Role, Vec2};

use super::Subject;
use super::look::{Look, Overlay, Rgba, blend, opaque};
use super::map::{BANDS, Map};
use super::masonry::{Masonry, Surface};

pub fn paint(masonry: &Masonry, subject: Subject, look: &Look, map: Option<&Map>) -> Vec<Rgba> {
    let palette = &look.palette;
    let floor = opaque(palette.floor);
    let picture = &subject.project.pictures()[0];
    let pixels_a_metre = (1.0 / subject.project.scenario().metres_per_pixel) as f32;
    let entry_at = |centre: Vec2| {
        let pixel = (centre * pixels_a_metre).as_usizevec2();
        let is_inside =
            centre.min_element() >= 0.0 && pixel.x < picture.width && pixel.y < picture.height;
        is_inside.then(|| picture.indices[pixel.y * picture.width + pixel.x])
    };
    let floor_tints = floor_tints(subject, look);
    let stripe = masonry.pixel * (masonry.width.max(masonry.height) / 400).max(3) as f32;
    let striped = |centre: Vec2, colour: Colour| {
        let on_stripe =
            (((centre.x + centre.y + 0.5 * masonry.pixel) / stripe) as usize).is_multiple_of(2);
        blend(floor, opaque(colour), if on_stripe { 0.75 } else { 0.25 })
    };
    let has_exits = !subject.site.exit_centroids.is_empty();
    let walkable = |role: Role, centre: Vec2| {
        if let Some(exit) = role.as_exit() {
            return if subject.is_closed(exit) {
                striped(centre, palette.closed)
            } else {
                blend(floor, palette.exit(exit), 0.8)
            };
        }
        let value = match look.overlay {
            Overlay::None if has_exits && subject.site.is_cut_off(centre) => {
                return striped(centre, palette.fault);
            }
            // While they are painted, zones stand out in the picture's own colours, as in the legend.
            Overlay::None if role.as_spawn().is_some() => {
                let own = entry_at(centre).filter(|_| subject.replay.is_none());
                let own = own.map(|entry| opaque(picture.palette[usize::from(entry)]));
                return own.map_or(opaque(palette.zone), |own| blend(floor, own, 0.4));
            }
            Overlay::None => {
                return entry_at(centre).map_or(floor, |entry| floor_tints[usize::from(entry)]);
            }
            _ => map.and_then(|map| map.at(centre)),
        };
        if value == Some(f32::INFINITY) {
            return striped(centre, palette.closed);
        }
        if look.overlay == Overlay::Sight {
            return value.map_or(floor, |_| blend(floor, palette.exit(look.exit), 0.22));
        }
        let band = look.overlay_ramp.top / BANDS;
        value.map_or(floor, |value| {
            look.overlay_ramp.at(((value / band) as u32 as f32 + 0.5) * band)
        })
    };
    let colour = |(&surface, centre): (&Surface, Vec2)| match surface {
        Surface::Walkable(role) => walkable(role, centre),
        Surface::WallEdge => opaque(palette.wall),
        Surface::Solid => opaque(palette.solid),
        // Without a run the plan is being edited, and all of its wall should look like wall.
        Surface::Outside if subject.replay.is_none() && entry_at(centre).is_some() => {
            opaque(palette.solid)
        }
        Surface::Outside => opaque(palette.background),
    };
    let lit = |pixel @ (_, centre): (&Surface, Vec2)| match look.highlighted {
        None => colour(pixel),
        wanted if wanted == entry_at(centre) => opaque(palette.highlight),
        _ => blend(colour(pixel), opaque(palette.background), 0.6),
    };
    masonry.surfaces.iter().zip(masonry.centres()).map(lit).collect()
}

/// For each palette entry, how it looks as floor. Floor colours other than the lightest, such as
/// a drawing's text and furniture, show faintly.
fn floor_tints(subject: Subject, look: &Look) -> Vec<Rgba> {
    let entries = || subject.project.pictures()[0].palette.iter().zip(&subject.site.floor().legend);
    let lightest = entries()
        .filter(|entry| *entry.1 == Role::FREE)
        .map(|entry| entry.0.luma())
        .fold(0.0, f32::max);
    let tint = |(colour, &role): (&Colour, &Role)| {
        let darkness =
            if role == Role::FREE { ((lightest - colour.luma()) / 110.0).min(0.5) } else { 0.0 };
        blend(opaque(look.palette.floor), opaque(look.palette.wall), darkness)
    };
    entries().map(tint).collect()
}
