//! Tells a floor's slab, walls and windows from the air round them.

use muster::internal::{RegionKind, Role, Vec2, backdrop, vec2};
use serde::Serialize;

use super::contours::Window;
use super::storeys::{Outline, Storey};
use crate::draw::Subject;
use crate::draw::plan_raster::{PlanRaster, Surface};
use crate::footprints::Wells;

const SIDES: [[i32; 2]; 4] = [[1, 0], [-1, 0], [0, 1], [0, -1]];
const CORNERS: [[i32; 2]; 4] = [[1, 1], [-1, 1], [1, -1], [-1, -1]];
/// The widest gap between two faces of wall that is that wall's core, m.
const THICKEST_CORE: f32 = 0.6;

#[derive(Serialize)]
pub struct Fabric {
    slab: Vec<Outline>,
    walls: Vec<Outline>,
    windows: Vec<Outline>,
}

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Outside,
    /// A hole in the slab, for a stair or a lift.
    Well,
    Floor(Role),
    Wall,
    /// The edge of the picture, which is a wall to the engine.
    Border,
    Glass,
}

impl Fabric {
    /// `raster` has a pixel for each cell.
    pub fn new(subject: Subject, raster: &PlanRaster, floor: usize, storey: &Storey) -> Self {
        let (window, mut parts) = parts_of(subject, raster, floor);
        fill_cores(window, &mut parts);
        open_exits(window, &mut parts, (-2.0 * raster.origin.x / raster.pixel) as i32);
        // A zone within a polygon is not painted, so floor that looks unused may hold people.
        let zones = &subject.project.scenario().spawns;
        if zones.iter().all(|zone| zone.floor != floor || zone.within.is_none()) {
            clear_margin(window, &mut parts);
        }
        let outlines = |is_wanted: fn(Part) -> bool| {
            let mask: Vec<bool> = parts.iter().map(|&part| is_wanted(part)).collect();
            window.trace(&mask).iter().map(|shape| storey.outline(shape)).collect()
        };
        Self {
            slab: outlines(|part| !matches!(part, Part::Outside | Part::Well)),
            walls: outlines(|part| matches!(part, Part::Wall | Part::Border)),
            windows: outlines(|part| part == Part::Glass),
        }
    }
}

fn parts_of(subject: Subject, raster: &PlanRaster, floor: usize) -> (Window, Vec<Part>) {
    let (geometry, pictures) = (subject.site.geometry(), subject.project.pictures());
    let (own, scale) = (&geometry.floors[floor], subject.project.scenario().metres_per_pixel);
    // The raster's margin lies round each floor too, but the floors must not share a row.
    let gap = geometry.floors.get(1).map(|next| geometry.floors[0].top - next.top - next.extent.y);
    let margin = (-raster.origin.y).min(gap.unwrap_or(f32::MAX) / 2.0);
    let [first, last] = [own.top - margin, own.top + own.extent.y + margin]
        .map(|y| (((y - raster.origin.y) / raster.pixel).round() as usize).min(raster.height));
    let window = Window {
        origin: raster.origin + Vec2::Y * first as f32 * raster.pixel,
        pixel: raster.pixel,
        size: [raster.width as i32, (last - first) as i32],
        unit: geometry.grid.unit,
    };
    let wells = Wells::near(subject.site, vec2(0.0, own.top + own.extent.y / 2.0));
    let palette = &pictures[floor].palette;
    let is_drawn = palette.contains(&backdrop::OUTSIDE);
    let part = |(pixel, &surface): ([i32; 2], &Surface)| {
        let centre = window.centre(pixel);
        if let Surface::Walkable(role) = surface {
            return match role.region() {
                Some((RegionKind::Lift, _)) => Part::Well,
                Some((RegionKind::Stair, _)) if wells.stair_below(centre).is_some() => Part::Well,
                _ => Part::Floor(role),
            };
        }
        let entry = geometry.entry_at(pictures, scale, centre).filter(|entry| entry.0 == floor);
        match entry.map(|(_, entry)| palette[usize::from(entry)]) {
            None if surface == Surface::WallEdge && !is_drawn => Part::Border,
            None | Some(backdrop::OUTSIDE | backdrop::OUTSIDE_STROKES) => Part::Outside,
            Some(backdrop::WINDOW) => Part::Glass,
            Some(_) if surface == Surface::Outside && !is_drawn => Part::Outside,
            Some(_) => Part::Wall,
        }
    };
    (window, window.pixels().zip(&raster.surfaces[first * raster.width..]).map(part).collect())
}

/// The plan counts the core of a wall to the outside where the two touch, which would leave it hollow.
fn fill_cores(window: Window, parts: &mut [Part]) {
    let (widest, mut cores) = ((THICKEST_CORE * window.unit / window.pixel) as usize, Vec::new());
    for (pixel, _) in window.pixels().zip(&*parts).filter(|(_, part)| **part == Part::Wall) {
        for step in [[1, 0], [0, 1]] {
            let mut way = ray(window, pixel, step).take(widest + 1).enumerate();
            if let Some((width, beyond)) = way.find(|&(_, at)| parts[at] != Part::Outside)
                && parts[beyond] == Part::Wall
            {
                cores.extend(ray(window, pixel, step).take(width));
            }
        }
    }
    cores.into_iter().for_each(|at| parts[at] = Part::Wall);
}

/// Takes away the blank floor round a building that nobody can get to, which would hide the floors below.
fn clear_margin(window: Window, parts: &mut [Part]) {
    let beside = |[x, y]: [i32; 2]| {
        let sides = SIDES.into_iter().map(move |[dx, dy]| [x + dx, y + dy]);
        sides.filter_map(move |side| Some((side, window.index(side)?)))
    };
    let (blank, mut is_seen) = (Part::Floor(Role::FREE), vec![false; parts.len()]);
    let is_beyond = |part: Part| matches!(part, Part::Border | Part::Outside);
    for (start, at) in window.pixels().zip(0..) {
        if is_seen[at] || parts[at] != blank || !beside(start).any(|side| is_beyond(parts[side.1]))
        {
            continue;
        }
        is_seen[at] = true;
        let (mut patch, mut visited, mut is_used) = (vec![(start, at)], 0, false);
        while let Some(&(pixel, _)) = patch.get(visited) {
            for (side, at) in beside(pixel) {
                match parts[at] {
                    Part::Floor(Role::FREE) if !std::mem::replace(&mut is_seen[at], true) => {
                        patch.push((side, at));
                    }
                    Part::Floor(role) => is_used |= role != Role::FREE && role.as_exit().is_none(),
                    part => is_used |= part == Part::Well,
                }
            }
            visited += 1;
        }
        if is_used {
            continue;
        }
        for (pixel, at) in patch {
            parts[at] = Part::Outside;
            for step in SIDES.into_iter().chain(CORNERS) {
                for at in ray(window, pixel, step) {
                    if parts[at] != Part::Border {
                        break;
                    }
                    parts[at] = Part::Outside;
                }
            }
        }
    }
}

/// Takes away any wall of up to `thickest` pixels that only parts an exit from the outside.
fn open_exits(window: Window, parts: &mut [Part], thickest: i32) {
    let mut cleared = Vec::new();
    let is_exit = |part: Part| matches!(part, Part::Floor(role) if role.as_exit().is_some());
    for (pixel, _) in window.pixels().zip(&*parts).filter(|(_, part)| is_exit(**part)) {
        for step in SIDES.into_iter().chain(CORNERS) {
            let way = || ray(window, pixel, step).take(thickest as usize);
            let depth = way().position(|at| !matches!(parts[at], Part::Wall | Part::Border));
            let beyond = depth.and_then(|depth| way().nth(depth)).map(|at| parts[at]);
            if beyond == Some(Part::Outside) {
                cleared.extend(way().take(depth.unwrap_or_default()));
            }
        }
    }
    cleared.into_iter().for_each(|at| parts[at] = Part::Outside);
}

/// The pixels after one in a direction, as far as the window goes.
fn ray(window: Window, [x, y]: [i32; 2], [dx, dy]: [i32; 2]) -> impl Iterator<Item = usize> {
    (1..).map_while(move |steps| window.index([x + steps * dx, y + steps * dy]))
}
