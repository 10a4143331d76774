//! Tells the edges of walls from their insides, so that a plan reads like a drawing.

use std::collections::BTreeMap;
use std::ops::Range;

use muster::internal::{Geometry, Patches, Role, Site, Vec2, by_rows, vec2};

use crate::footprints::Wells;

/// How thick the line round a wall is at most, m.
const OUTLINE: f32 = 0.25;

/// What one pixel of the plan's image shows.
#[derive(Clone, Copy, PartialEq)]
pub enum Surface {
    Walkable(Role),
    WallEdge,
    /// Deep inside a wall.
    Solid,
    /// Deep inside the wall that surrounds everything, such as the sea round a ship.
    Outside,
}

/// The surfaces of a floor, with a margin that shows the picture's border as the wall it is.
pub struct PlanRaster {
    pub width: usize,
    pub height: usize,
    /// The top-left corner, m.
    pub origin: Vec2,
    /// The side of a pixel, m.
    pub pixel: f32,
    pub surfaces: Vec<Surface>,
    /// The rows that each exit, door, stair and lift lies in.
    pub closable_rows: BTreeMap<Role, Range<usize>>,
}

impl PlanRaster {
    /// A floor longer than `longest_side` cells is sampled more coarsely.
    pub fn new(site: &Site, longest_side: usize) -> Self {
        let geometry = site.geometry();
        let grid = geometry.grid;
        let cells_a_pixel = (grid.width.max(grid.height) + 32).div_ceil(longest_side);
        let pixel = grid.cell_size * cells_a_pixel as f32;
        let outline = (OUTLINE.min(geometry.floors[0].extent.max_element() / 200.0) / pixel)
            .round()
            .clamp(1.0, 12.0) as usize;
        let margin = outline + 2;
        let [width, height] =
            [grid.width, grid.height].map(|cells| cells.div_ceil(cells_a_pixel) + 2 * margin);
        let origin = Vec2::splat(-(margin as f32) * pixel);
        let mut raster = Self {
            width,
            height,
            origin,
            pixel,
            surfaces: Vec::new(),
            closable_rows: BTreeMap::new(),
        };
        let mut roles = Vec::with_capacity(width * height);
        by_rows(0..height, |row| {
            let wells = Wells::near(site, origin + Vec2::Y * (row as f32 + 0.5) * pixel);
            roles.extend(raster.centres(row).map(|centre| wells.role_at(centre)))
        });
        for (row, role) in roles
            .chunks(width)
            .enumerate()
            .flat_map(|(row, roles)| roles.chunk_by(Role::eq).map(move |run| (row, run[0])))
        {
            if role > Role::FREE && role.as_spawn().is_none() {
                raster.closable_rows.entry(role).or_insert(row..row).end = row + 1;
            }
        }
        let depths = depths_in_wall(&roles, width);
        let is_deep: Vec<bool> =
            depths.iter().map(|&depth| usize::from(depth) > 3 * outline + 1).collect();
        let masses = Patches::find(&is_deep, width, |deep| deep).of_pixel;
        let surface = |(&role, &mass): (&Role, &u32)| match mass {
            _ if role != Role::WALL => Surface::Walkable(role),
            Patches::<bool>::NONE => Surface::WallEdge,
            0 => Surface::Outside,
            _ => Surface::Solid,
        };
        raster.surfaces = roles.iter().zip(&masses).map(surface).collect();
        raster.pale_the_borders_of_margins(geometry, margin as f32 * pixel);
        raster
    }

    /// Round the blank margin of a drawing, a dark border would read as a second wall.
    fn pale_the_borders_of_margins(&mut self, geometry: &Geometry, border: f32) {
        for floor in &geometry.floors {
            let (first, last) = (vec2(0.0, floor.top), vec2(0.0, floor.top) + floor.extent);
            let pixel_at = |point: Vec2| ((point - self.origin) / self.pixel).round().as_ivec2();
            let (inner_min, inner_max) = (pixel_at(first), pixel_at(last) - 1);
            let (outer_min, outer_max) = (pixel_at(first - border), pixel_at(last + border) - 1);
            let at = |x: i32, y: i32| y as usize * self.width + x as usize;
            let across =
                (inner_min.x..=inner_max.x).flat_map(|x| [at(x, inner_min.y), at(x, inner_max.y)]);
            let down =
                (inner_min.y..=inner_max.y).flat_map(|y| [at(inner_min.x, y), at(inner_max.x, y)]);
            let is_blank = |at: usize| matches!(self.surfaces[at], Surface::Walkable(role) if role.as_spawn().is_none());
            let has_walls = || {
                (inner_min.y..=inner_max.y).any(|y| {
                    self.surfaces[at(inner_min.x, y)..=at(inner_max.x, y)]
                        .contains(&Surface::WallEdge)
                })
            };
            if !(across.chain(down).all(is_blank) && has_walls()) {
                continue;
            }
            for y in outer_min.y..=outer_max.y {
                for x in outer_min.x..=outer_max.x {
                    let is_within = (inner_min.x..=inner_max.x).contains(&x)
                        && (inner_min.y..=inner_max.y).contains(&y);
                    if !is_within
                        && let Some(surface @ Surface::WallEdge) = self.surfaces.get_mut(at(x, y))
                    {
                        *surface = Surface::Solid;
                    }
                }
            }
        }
    }

    /// The width and height, m.
    pub fn extent(&self) -> Vec2 {
        vec2(self.width as f32, self.height as f32) * self.pixel
    }

    /// The centre of every pixel of a row, m.
    pub fn centres(&self, row: usize) -> impl Iterator<Item = Vec2> + use<> {
        let Self { width, origin, pixel, .. } = *self;
        (0..width).map(move |column| origin + (vec2(column as f32, row as f32) + 0.5) * pixel)
    }
}

/// The distance of each pixel from the floor, in thirds of a pixel (the 3-4 chamfer metric).
fn depths_in_wall(roles: &[Role], width: usize) -> Vec<u8> {
    let mut depths: Vec<u8> =
        roles.iter().map(|&role| if role == Role::WALL { u8::MAX } else { 0 }).collect();
    for _ in 0..2 {
        by_rows(1..depths.len() / width, |row| {
            for at in row * width + 1..(row + 1) * width {
                if depths[at] == 0 {
                    continue;
                }
                let straight = depths[at - 1].min(depths[at - width]).saturating_add(3);
                let slanted = depths[at - width - 1].min(depths[at - width + 1]).saturating_add(4);
                depths[at] = depths[at].min(straight).min(slanted);
            }
        });
        depths.reverse();
    }
    depths
}
