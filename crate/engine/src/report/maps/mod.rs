//! The plan and its heat maps, as pictures inside the report.

pub mod plans;
mod sheet;

use glam::Vec2;
use maud::{Markup, html};
use sheet::{Sheet, Size};

use crate::error::Result;
use crate::geometry::{Building, Geometry, Role};
use crate::picture::Picture;
use crate::project::{Project, backdrop};
use crate::record::{FireMap, HeatKind, HeatMap, Lattice, round_up};
use crate::run::Run;
use crate::scenario::Colour;

const BANDS: u16 = 16;
/// The colours of a heat map, from pale yellow through green and blue to navy. Lightness falls
/// steadily, so the scale reads without colour vision and in grey print.
const RAMP: [[f32; 3]; 4] =
    [[255.0, 247.0, 190.0], [130.0, 205.0, 175.0], [40.0, 125.0, 185.0], [35.0, 30.0, 115.0]];
const PLAIN: [Colour; 9] = [
    Colour([168, 177, 186]),
    Colour([255; 3]),
    Colour([253, 234, 180]),
    Colour([20, 160, 110]),
    Colour([225, 60, 40]),
    Colour([200, 206, 212]),
    Colour([150, 185, 240]),
    Colour([222, 200, 240]),
    Colour([240, 243, 246]),
];
const WALL: u16 = 0;
const FLOOR: u16 = 1;
const ZONE: u16 = 2;
const EXIT: u16 = 3;
const NOT_OUT: u16 = 4;
const LETTERING: u16 = 5;
const STAIR: u16 = 6;
const AREA: u16 = 7;
const OUTSIDE: u16 = 8;

fn band_colour(band: u16) -> Colour {
    let along = f32::from(band) / f32::from(BANDS - 1) * 3.0;
    let (stop, beyond) = ((along as usize).min(2), along - (along as usize).min(2) as f32);
    Colour([0, 1, 2].map(|channel| {
        (RAMP[stop][channel] * (1.0 - beyond) + RAMP[stop + 1][channel] * beyond) as u8
    }))
}

/// `top` is the end of the colour scale.
pub fn heat(
    project: &Project,
    geometry: &Geometry,
    kind: HeatKind,
    map: &HeatMap,
    top: f32,
) -> Markup {
    let (caption, unit) = match kind {
        HeatKind::PeakDensity => ("Peak density", "people/m²"),
        HeatKind::PeakPressure => ("Peak pressure", "N/m"),
        HeatKind::Crowding => ("Time above 4 people/m²", "s"),
        HeatKind::Congestion => ("Time spent congested", "s"),
        HeatKind::ExitTime => ("Exit time by starting place; red did not get out", "s"),
    };
    let band = |value: f32| if value.is_finite() { band_of(value / top) } else { NOT_OUT };
    let shade = |position, role| if kind.covers(role) { map.at(position).map(band) } else { None };
    scaled(project, geometry, [caption, unit], top, shade)
}

/// One of the maps of a run with a fire.
pub fn fire(project: &Project, run: &Run, kind: FireMap) -> Markup {
    let (caption, unit) = match kind {
        FireMap::Available => ("Available time (ASET); white stays tenable, grey has no data", "s"),
        FireMap::Required => ("Required time (RSET); nobody came where it is white", "s"),
        FireMap::Margin => ("Margin; red is negative", "s"),
    };
    let geometry = run.simulation().site().geometry();
    let value = |position: Vec2| run.record().fire_map(kind, run.simulation(), position);
    let top = round_up(Lattice::over(geometry, value).quantile(1.0));
    let shade = |position, _| match (value(position), kind) {
        (None, FireMap::Available) => Some(LETTERING),
        (Some(f32::INFINITY), FireMap::Available) => None,
        (value, _) => value.map(|value| if value < 0.0 { NOT_OUT } else { band_of(value / top) }),
    };
    scaled(project, geometry, [caption, unit], top, shade)
}

/// The palette entry for a share of the colour scale.
fn band_of(share: f32) -> u16 {
    PLAIN.len() as u16 + ((share * f32::from(BANDS)) as u16).min(BANDS - 1)
}

/// A map of all floors over its colour scale.
fn scaled(
    project: &Project,
    geometry: &Geometry,
    [caption, unit]: [&str; 2],
    top: f32,
    shade: impl Fn(Vec2, Role) -> Option<u16>,
) -> Markup {
    let sheet =
        Sheet::new(project, geometry, &Vec::from_iter(0..geometry.floors.len()), Size::Half);
    let (corner, step) = (sheet.key_corner(), 0.7 * sheet.letter);
    let ramp = html! {
        text.key x=(corner.x) y=(corner.y) dy="0.7em" { "0" }
        @for band in 0..BANDS {
            rect x=(corner.x + f32::from(band + 2) * step) y=(corner.y) width=(1.05 * step) height=(step) fill=(band_colour(band)) {}
        }
        text.key.top x=(corner.x + f32::from(BANDS + 3) * step) y=(corner.y) dy="0.7em" { (top) " " (unit) }
    };
    sheet.figure(caption, ramp, shade)
}

/// Paints floors in the report's colours.
struct Shading<'a> {
    project: &'a Project,
    geometry: &'a Geometry,
}

impl<'a> Shading<'a> {
    fn new(project: &'a Project, geometry: &'a Geometry) -> Self {
        Self { project, geometry }
    }

    /// One floor, with pixels of at least a size, m. `shade` gives the palette entry of a cell of floor.
    fn picture(
        &self,
        floor: usize,
        least_pixel: f32,
        shade: impl Fn(Vec2, Role) -> Option<u16>,
    ) -> Picture {
        let (geometry, pictures) = (self.geometry, self.project.pictures());
        let (grid, own) = (geometry.grid, &geometry.floors[floor]);
        let cells = (least_pixel / grid.cell_size).ceil().max(1.0) as usize;
        let columns = ((own.extent.x / grid.cell_size).round() as usize).clamp(1, grid.width);
        let palette = PLAIN.into_iter().chain((0..BANDS).map(band_colour)).collect();
        let mut picture = Picture::filled(
            columns.div_ceil(cells),
            own.rows.len().div_ceil(cells),
            palette,
            FLOOR,
        );
        let darkness = own.darkness_of_floor(&pictures[floor]);
        let entry_of = |index: usize| {
            let (position, role) = (grid.centre(index), geometry.roles[index]);
            let drawn =
                geometry.entry_at(pictures, self.project.scenario().metres_per_pixel, position);
            let drawn = drawn.filter(|drawn| drawn.0 == floor).map(|drawn| usize::from(drawn.1));
            if role == Role::WALL {
                let is_outside =
                    drawn.is_some_and(|entry| backdrop::is_outside(pictures[floor].palette[entry]));
                return if is_outside { OUTSIDE } else { WALL };
            }
            let lettering = drawn.filter(|&entry| darkness[entry] > 0.1).map(|_| LETTERING);
            role.as_exit().map(|_| EXIT).or(shade(position, role)).or(lettering).unwrap_or(FLOOR)
        };
        for (row, on_sheet) in own.rows.clone().enumerate() {
            for column in 0..columns {
                let entry = &mut picture.indices[row / cells * picture.width + column / cells];
                // Where cells share a pixel, an exit keeps it, and otherwise a wall.
                let new = entry_of((on_sheet + 1) * grid.stride() + column + 1);
                if *entry != EXIT && (*entry != WALL || new == EXIT) {
                    *entry = new;
                }
            }
        }
        picture
    }
}

/// For this workspace's own crates; see [`crate::internal`].
#[doc(hidden)]
impl Project {
    /// A floor as a PNG in the report's colours.
    pub fn plain_plan(&self, floor: usize) -> Result<Vec<u8>> {
        let geometry = Building::new(self.scenario(), self.pictures(), &mut Vec::new())?.painted;
        let floor = floor.min(geometry.floors.len() - 1);
        let least_pixel = geometry.floors[floor].extent.max_element() / 1600.0;
        Ok(Shading::new(self, &geometry).picture(floor, least_pixel, plans::by_role).encode())
    }
}
