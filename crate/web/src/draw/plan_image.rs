//! Colours the plan, with its overlay.

use std::ops::Range;

use muster::internal::{Colour, RegionKind, Role, Use, Vec2, backdrop, by_rows};

use super::Subject;
use super::appearance::{Appearance, Overlay, Rgba, blend, opaque};
use super::map::{BANDS, Map};
use super::plan_raster::{PlanRaster, Surface};

/// An area is pale enough for those who stand in it to show.
const AREA_TINT: f32 = 0.2;
/// The thickest smoke hides this share of the floor, and smoke of this extinction coefficient half of that, 1/m.
const VEIL: f32 = 0.85;
const HALF_VEIL: f32 = 1.0;

/// The share of the floor that smoke of an extinction coefficient hides.
pub fn veil(extinction: f32) -> f32 {
    VEIL * extinction / (extinction + HALF_VEIL)
}

pub fn paint(
    raster: &PlanRaster,
    rows: Range<usize>,
    subject: Subject,
    appearance: &Appearance,
    map: Option<&Map>,
) -> Vec<Rgba> {
    let palette = &appearance.palette;
    let ground = opaque(palette.floor);
    let (geometry, pictures) = (subject.site.geometry(), subject.project.pictures());
    let (stairs, spawns) = (&subject.project.scenario().stairs, &subject.project.scenario().spawns);
    let scale = subject.project.scenario().metres_per_pixel;
    let entry_at = |centre: Vec2| geometry.entry_at(pictures, scale, centre);
    let tint = |darkness: f32| blend(ground, opaque(palette.wall), darkness);
    let floor_tints: Vec<Vec<Rgba>> = geometry
        .floors
        .iter()
        .zip(pictures)
        .map(|(floor, picture)| floor.darkness_of_floor(picture).into_iter().map(tint).collect())
        .collect();
    let longest_side = raster.width.max(raster.height / geometry.floors.len());
    let stripe = raster.pixel * (longest_side / 400).max(3) as f32;
    let striped = |centre: Vec2, colour: Colour| {
        let on_stripe =
            (((centre.x + centre.y + 0.5 * raster.pixel) / stripe) as usize).is_multiple_of(2);
        blend(ground, opaque(colour), if on_stripe { 0.75 } else { 0.25 })
    };
    let has_exits = !subject.site.exit_centroids.is_empty();
    let band = appearance.overlay_ramp.top / BANDS;
    let banded =
        |value: f32| appearance.overlay_ramp.at(((value / band) as u32 as f32 + 0.5) * band);
    // People stand on walked stairs and in areas, so a heat map covers those.
    let heat_or = |role: Role, centre: Vec2, colour: Colour, share: f32| {
        let map = map.filter(|_| appearance.overlay.heat().is_some_and(|kind| kind.covers(role)));
        let heat = map.and_then(|map| map.at(centre)).filter(|value| value.is_finite());
        heat.map_or(blend(ground, opaque(colour), share), banded)
    };
    let areas = subject.project.scenario().areas.iter().zip(subject.site.open.areas());
    let polygons: Vec<_> = areas
        .filter(|(area, _)| area.polygon.is_some())
        .map(|(_, cells)| (cells, cells.bounds(geometry)))
        .collect();
    let is_in_polygon = |centre: Vec2| {
        polygons.iter().any(|(cells, [min, max])| {
            centre.max(*min).min(*max).abs_diff_eq(centre, geometry.grid.cell_size)
                && cells.contains(geometry, centre)
        })
    };
    let air = subject.site.air.as_ref();
    let is_unknown =
        |centre: Vec2| air.is_some_and(|air| air.availability(centre).known_until.is_none());
    let smoke = map.filter(|_| appearance.overlay == Overlay::None);
    let veiled = |colour: Rgba, centre: Vec2| match smoke.and_then(|smoke| smoke.at(centre)) {
        Some(extinction) => blend(colour, opaque(palette.smoke), veil(extinction)),
        None => colour,
    };
    let walkable = |role: Role, centre: Vec2| {
        match role.region() {
            Some((RegionKind::Zone, _)) | None => {}
            Some(_) if subject.is_full(role) => return blend(ground, opaque(palette.closed), 0.7),
            Some(_) if subject.is_closed(role) => return striped(centre, palette.fault),
            Some((RegionKind::Exit, exit)) => return blend(ground, palette.exit(exit), 0.8),
            Some((RegionKind::Door, _)) => return opaque(palette.door),
            Some((RegionKind::Lift, _)) => return blend(ground, opaque(palette.lift), 0.2),
            Some((RegionKind::Area, _)) => return heat_or(role, centre, palette.area, AREA_TINT),
            // A walked stair's treads are drawn over this. Seen through its void, it is paler.
            Some((RegionKind::Stair, stair)) if stairs[stair].has_footprint() => {
                let is_below = geometry.role_at(centre) != role;
                return heat_or(role, centre, palette.stair, if is_below { 0.1 } else { 0.22 });
            }
            // A queue stair has no direction, so its treads are only a pattern.
            Some((RegionKind::Stair, _)) => {
                return blend(
                    ground,
                    opaque(palette.stair),
                    if ((centre.x / stripe * 1.5) as usize).is_multiple_of(2) { 0.7 } else { 0.35 },
                );
            }
        }
        let value = match appearance.overlay {
            Overlay::None if has_exits && subject.site.is_cut_off(centre) => {
                return striped(centre, palette.fault);
            }
            Overlay::None if is_in_polygon(centre) => {
                return blend(ground, opaque(palette.area), AREA_TINT);
            }
            // Zones with a use fill whole rooms, so they are only hinted at.
            Overlay::None if role.as_spawn().is_some_and(|zone| spawns[zone].r#use.is_some()) => {
                let is_empty =
                    role.as_spawn().is_some_and(|zone| spawns[zone].r#use == Some(Use::Unoccupied));
                return if is_empty { ground } else { opaque(palette.zone) };
            }
            // While they are painted, zones stand out in the picture's own colours, as in the legend.
            Overlay::None if role.as_spawn().is_some() => {
                let own = if subject.replay.is_none() { entry_at(centre) } else { None };
                let own =
                    own.map(|(floor, entry)| opaque(pictures[floor].palette[usize::from(entry)]));
                return own.map_or(opaque(palette.zone), |own| blend(ground, own, 0.4));
            }
            Overlay::None => {
                return entry_at(centre)
                    .map_or(ground, |(floor, entry)| floor_tints[floor][usize::from(entry)]);
            }
            Overlay::FireCover | Overlay::AvailableTime | Overlay::Temperature
                if is_unknown(centre) =>
            {
                return striped(centre, palette.closed);
            }
            Overlay::FireCover => {
                let is_solid = air.is_some_and(|air| air.is_solid(centre));
                return if is_solid { opaque(palette.highlight) } else { ground };
            }
            overlay if overlay.heat().is_some_and(|kind| !kind.covers(role)) => None,
            _ => map.and_then(|map| map.at(centre)),
        };
        match (appearance.overlay, value) {
            (Overlay::AvailableTime, Some(f32::INFINITY)) => return ground,
            (Overlay::Margin, Some(f32::INFINITY)) => return appearance.overlay_ramp.at(f32::MAX),
            (Overlay::Margin, Some(..0.0)) => return opaque(palette.fault),
            _ => {}
        }
        if value == Some(f32::INFINITY) {
            return striped(centre, palette.closed);
        }
        if appearance.overlay == Overlay::Sight {
            return value.map_or(ground, |_| blend(ground, palette.exit(appearance.exit), 0.22));
        }
        value.map_or(ground, banded)
    };
    let are_drawn: Vec<bool> =
        pictures.iter().map(|picture| picture.palette.contains(&backdrop::OUTSIDE)).collect();
    // A building from a drawing has its own walls and outside, and any plan may have windows.
    let as_drawn = |centre: Vec2| {
        let Some((floor, entry)) = entry_at(centre) else {
            return are_drawn[geometry.floor_at(centre)].then_some(opaque(palette.background));
        };
        match pictures[floor].palette[usize::from(entry)] {
            backdrop::WINDOW => Some(blend(ground, opaque(backdrop::WINDOW), 0.75)),
            _ if !are_drawn[floor] => None,
            backdrop::OUTSIDE => Some(opaque(palette.background)),
            backdrop::OUTSIDE_STROKES => {
                Some(blend(opaque(palette.background), opaque(palette.wall), 0.25))
            }
            _ => Some(opaque(palette.wall)),
        }
    };
    let has_backdrop = are_drawn.contains(&true)
        || pictures.iter().any(|picture| picture.palette.contains(&backdrop::WINDOW));
    let plain = |surface: Surface, centre: Vec2| match surface {
        Surface::Walkable(role) if role.as_exit().is_some() => walkable(role, centre),
        Surface::Walkable(role) => veiled(walkable(role, centre), centre),
        Surface::WallEdge => opaque(palette.wall),
        Surface::Solid => opaque(palette.solid),
        // Without a run the plan is being edited, and all of its wall should look like wall.
        Surface::Outside if subject.replay.is_none() && entry_at(centre).is_some() => {
            opaque(palette.solid)
        }
        Surface::Outside => opaque(palette.background),
    };
    let colour = |(&surface, centre): (&Surface, Vec2)| {
        let is_wall = has_backdrop && !matches!(surface, Surface::Walkable(_));
        is_wall.then(|| as_drawn(centre)).flatten().unwrap_or_else(|| plain(surface, centre))
    };
    let lit = |pixel @ (_, centre): (&Surface, Vec2)| match appearance.highlighted {
        None => colour(pixel),
        wanted if wanted == entry_at(centre) => opaque(palette.highlight),
        _ => blend(colour(pixel), opaque(palette.background), 0.6),
    };
    let mut pixels = Vec::with_capacity(rows.len() * raster.width);
    by_rows(rows, |row| {
        pixels
            .extend(raster.surfaces[row * raster.width..].iter().zip(raster.centres(row)).map(lit))
    });
    pixels
}
