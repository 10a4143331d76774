//! The plan and its heat maps, as pictures inside the report.

use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use glam::Vec2;
use maud::{Markup, html};

use super::frame::round_step;
use crate::geometry::{Geometry, Role};
use crate::picture::Picture;
use crate::record::{FireMap, HeatKind, HeatMap, Lattice, round_up};
use crate::run::Run;
use crate::scenario::{Colour, RegionKind};

const LONGEST_SIDE: usize = 1400;
const BANDS: u16 = 16;
/// The colours of a heat map, from pale yellow through green and blue to navy. Lightness falls
/// steadily, so the scale reads without colour vision and in grey print.
const RAMP: [[f32; 3]; 4] =
    [[255.0, 247.0, 190.0], [130.0, 205.0, 175.0], [40.0, 125.0, 185.0], [35.0, 30.0, 115.0]];
const PLAIN: [Colour; 8] = [
    Colour([150, 160, 170]),
    Colour([255; 3]),
    Colour([253, 234, 180]),
    Colour([20, 160, 110]),
    Colour([225, 60, 40]),
    Colour([200, 206, 212]),
    Colour([150, 185, 240]),
    Colour([222, 200, 240]),
];
const WALL: u16 = 0;
const FLOOR: u16 = 1;
const ZONE: u16 = 2;
const EXIT: u16 = 3;
const NOT_OUT: u16 = 4;
const LETTERING: u16 = 5;
const STAIR: u16 = 6;
const AREA: u16 = 7;

fn band_colour(band: u16) -> Colour {
    let along = f32::from(band) / f32::from(BANDS - 1) * 3.0;
    let (stop, beyond) = ((along as usize).min(2), along - (along as usize).min(2) as f32);
    Colour([0, 1, 2].map(|channel| {
        (RAMP[stop][channel] * (1.0 - beyond) + RAMP[stop + 1][channel] * beyond) as u8
    }))
}

/// The plan with its zones, the names of its exits and areas, and a scale bar.
pub fn plan(run: &Run, pictures: &[Arc<Picture>]) -> Markup {
    let geometry = run.simulation().site().geometry();
    let (extent, mut patches) = (landscape_size(geometry.grid.extent()), geometry.patches());
    patches.sort_by_key(|patch| patch.pixels);
    let (letter, bar) = (extent.x / 70.0, round_step(f64::from(extent.x) / 15.0));
    let label = |(exit, name): (usize, &str)| {
        let patch = patches.iter().rfind(|patch| patch.value == Role::exit(exit))?;
        let middle = landscape(
            (patch.min + patch.max).as_vec2() * geometry.grid.cell_size / 2.0,
            geometry.grid.extent(),
        );
        let margin = Vec2::new(0.3 * name.chars().count() as f32, 0.6) * letter;
        let middle = middle.max(margin).min(extent - margin);
        Some(html! { text x=(middle.x) y=(middle.y) dy="0.35em" text-anchor="middle" { (name) } })
    };
    let names = run.scenario().exits.iter().map(|exit| exit.name.as_str());
    let areas = run.simulation().router().areas();
    let marks = html! {
        g.map-labels font-size=(letter) stroke-width=(letter / 4.0) {
            @for text in names.enumerate().filter_map(label) { (text) }
            @for (area, cells) in run.scenario().areas.iter().zip(areas) {
                @let middle = landscape(cells.middle(geometry), geometry.grid.extent());
                text x=(middle.x) y=(middle.y) dy="0.35em" text-anchor="middle" { (area.name) }
            }
        }
    };
    let darkness: Vec<_> = pictures
        .iter()
        .zip(&geometry.floors)
        .map(|(picture, floor)| floor.darkness_of_floor(picture))
        .collect();
    let shade = |position: Vec2, role: Role| {
        let (floor, entry) =
            geometry.entry_at(pictures, run.scenario().metres_per_pixel, position)?;
        let is_lettering = darkness[floor][usize::from(entry)] > 0.1;
        match role.region() {
            _ if areas
                .iter()
                .any(|cells| cells.floor == floor && cells.contains(geometry, position)) =>
            {
                Some(AREA)
            }
            Some((RegionKind::Zone, _)) => Some(ZONE),
            Some((RegionKind::Stair | RegionKind::Lift, _)) => Some(STAIR),
            _ => is_lettering.then_some(LETTERING),
        }
    };
    // The plan fills the figure's width or its greatest height, whichever makes it smaller.
    let [across, up] = extent.to_array().map(|length| bar / f64::from(length));
    let bar_width = format!("width:min({:.2}%,{up:.4}*var(--map-height))", 100.0 * across);
    html! {
        figure.map {
            figcaption { "Plan" }
            (drawn(geometry, marks, shade))
            div.ramp {
                i.scale style=(bar_width) {}
                (bar) " m. Spawn zones are yellow and exits green."
                @if geometry.floors.len() > 1 { " Stairs and lifts are blue." }
                @if !areas.is_empty() { " Areas are violet." }
            }
        }
    }
}

/// `top` is the end of the colour scale.
pub fn heat(geometry: &Geometry, kind: HeatKind, map: &HeatMap, top: f32) -> Markup {
    let (caption, unit) = match kind {
        HeatKind::PeakDensity => ("Peak density", "people/m²"),
        HeatKind::PeakPressure => ("Peak pressure", "N/m"),
        HeatKind::Crowding => ("Time above 4 people/m²", "s"),
        HeatKind::Congestion => ("Time spent congested", "s"),
        HeatKind::ExitTime => ("Exit time by starting place", "s; red did not get out"),
    };
    let band = |value: f32| if value.is_finite() { band_of(value / top) } else { NOT_OUT };
    let shade = |position, role| if kind.covers(role) { map.at(position).map(band) } else { None };
    scaled(caption, drawn(geometry, html! {}, shade), top, unit)
}

/// One of the maps of a run with a fire.
pub fn fire(run: &Run, kind: FireMap) -> Markup {
    let (caption, unit) = match kind {
        FireMap::Available => ("Available time (ASET)", "s; white stays tenable, grey has no data"),
        FireMap::Required => ("Required time (RSET)", "s; nobody came where it is white"),
        FireMap::Margin => ("Margin", "s; red is negative"),
    };
    let geometry = run.simulation().site().geometry();
    let value = |position: Vec2| run.record().fire_map(kind, run.simulation(), position);
    let top = round_up(Lattice::over(geometry, value).quantile(1.0));
    let shade = |position, _| match (value(position), kind) {
        (None, FireMap::Available) => Some(LETTERING),
        (Some(f32::INFINITY), FireMap::Available) => None,
        (value, _) => value.map(|value| if value < 0.0 { NOT_OUT } else { band_of(value / top) }),
    };
    scaled(caption, drawn(geometry, html! {}, shade), top, unit)
}

/// The palette entry for a share of the colour scale.
fn band_of(share: f32) -> u16 {
    PLAIN.len() as u16 + ((share * f32::from(BANDS)) as u16).min(BANDS - 1)
}

/// A map over its colour scale.
fn scaled(caption: &str, map: Markup, top: f32, unit: &str) -> Markup {
    let stops: Vec<String> = (0..BANDS).map(|band| band_colour(band).to_string()).collect();
    let ramp = format!("background:linear-gradient(to right,{})", stops.join(","));
    html! {
        figure.map {
            figcaption { (caption) }
            (map)
            div.ramp { "0" i style=(ramp) {} (top) " " (unit) }
        }
    }
}

/// A tall plan is turned a quarter to the left, to suit the page.
fn landscape(position: Vec2, extent: Vec2) -> Vec2 {
    if is_turned(extent) { Vec2::new(position.y, extent.x - position.x) } else { position }
}

fn landscape_size(extent: Vec2) -> Vec2 {
    if is_turned(extent) { Vec2::new(extent.y, extent.x) } else { extent }
}

fn is_turned(extent: Vec2) -> bool {
    extent.y > 2.0 * extent.x
}

fn drawn(geometry: &Geometry, marks: Markup, shade: impl Fn(Vec2, Role) -> Option<u16>) -> Markup {
    let (grid, extent) = (geometry.grid, geometry.grid.extent());
    let pixel = grid.cell_size * grid.width.max(grid.height).div_ceil(LONGEST_SIDE) as f32;
    let size = landscape_size(extent);
    let [width, height] = (size / pixel).round().max(Vec2::ONE).as_usizevec2().to_array();
    let palette = PLAIN.into_iter().chain((0..BANDS).map(band_colour)).collect();
    let mut picture = Picture::filled(width, height, palette, FLOOR);
    for index in grid.indices() {
        let (position, role) = (grid.centre(index), geometry.roles[index]);
        let at = (landscape(position, extent) / pixel).as_usizevec2();
        let entry = &mut picture.indices[at.y.min(height - 1) * width + at.x.min(width - 1)];
        // Where cells share a pixel, a wall keeps it.
        if *entry != WALL {
            *entry = if role == Role::WALL {
                WALL
            } else {
                role.as_exit().map(|_| EXIT).or(shade(position, role)).unwrap_or(FLOOR)
            };
        }
    }
    let source = format!("data:image/png;base64,{}", STANDARD.encode(picture.encode()));
    html! {
        svg viewBox={ "0 0 " (size.x) " " (size.y) } role="img" {
            image width=(size.x) height=(size.y) preserveAspectRatio="none" href=(source) {}
            (marks)
        }
    }
}
