//! The cells where a person has reached an exit.

use glam::Vec2;

use super::WallField;
use super::tiles::Tiles;
use super::wall_exits::WallExit;
use crate::geometry::{Geometry, Grid, Role};

/// An exit along a wall has no jambs, so people must keep this far from its ends instead, in radii
/// of the largest body.
const JAMB_ROOM: f32 = 1.0;
/// People have passed such an exit when they are this near to its wall, in the same radii.
const AT_THE_WALL: f32 = 1.5;

/// Says whether a person has reached an exit.
#[derive(Debug)]
pub struct Thresholds {
    grid: Grid,
    /// Each cell's role, with shallow exits deepened.
    roles: Vec<Role>,
    /// The index of each cell where an exit is reached, with that exit.
    exit_cells: Vec<(usize, u16)>,
    near_exits: Tiles<bool>,
    /// The exits along walls that are taken as doorways.
    doorways: Vec<WallExit>,
    largest_radius: f32,
}

impl Thresholds {
    /// With `has_doorways_in_walls`, an exit along a wall is reached only where a body could pass
    /// through a doorway of its width.
    pub fn new(
        geometry: &Geometry,
        walls: &WallField,
        largest_radius: f32,
        has_doorways_in_walls: bool,
    ) -> Self {
        let (grid, mut roles) = (geometry.grid, deepen_exits(geometry, walls, largest_radius));
        let doorways =
            if has_doorways_in_walls { WallExit::all(geometry, walls) } else { Vec::new() };
        for doorway in doorways.iter().filter(|doorway| doorway.has_open_end) {
            narrow_to_doorway(&mut roles, doorway, grid, walls, largest_radius);
        }
        let (mut exit_cells, mut near_exits) = (Vec::new(), Tiles::new(grid, false));
        let reach = 1.5 * largest_radius + grid.cell_size;
        grid.for_each_index(|index| {
            if let Some(exit) = roles[index].as_exit() {
                exit_cells.push((index, exit as u16));
                near_exits.fill(grid.centre(index) - reach, grid.centre(index) + reach, true);
            }
        });
        Self { grid, roles, exit_cells, near_exits, doorways, largest_radius }
    }

    /// A cell's role, with shallow exits deepened.
    #[inline]
    pub fn role(&self, index: usize) -> Role {
        self.roles[index]
    }

    /// The index of each cell where an exit is reached, with that exit.
    pub fn exit_cells(&self) -> &[(usize, u16)] {
        &self.exit_cells
    }

    /// True wherever an exit can be reached within one and a half radii of the largest body.
    #[inline]
    pub fn is_near_an_exit(&self, position: Vec2) -> bool {
        self.near_exits.at(position)
    }

    /// The exit that a person standing here has reached.
    #[inline]
    pub fn exit_at(&self, position: Vec2) -> Option<usize> {
        if !self.is_near_an_exit(position) {
            return None;
        }
        self.roles[self.grid.index_at(position)].as_exit()
    }

    /// The exit that a person has reached or stepped over, who came to a position by a `stride`, m.
    #[inline]
    pub fn exit_reached(&self, position: Vec2, stride: Vec2) -> Option<usize> {
        let mut exit = self.exit_at(position);
        if exit.is_some() || stride == Vec2::ZERO || !self.is_near_an_exit(position) {
            return exit;
        }
        self.grid.any_on_line(position - stride, position, |index| {
            exit = self.roles[index].as_exit();
            exit.is_some()
        });
        // Whole cells would make a doorway's width jump with the size of the pixels.
        let is_passed = |doorway: &&WallExit| {
            let ([along, before], radius) = (doorway.offsets(position), self.largest_radius);
            doorway.has_open_end
                && along <= half_opening(doorway, radius)
                && (0.0..AT_THE_WALL * radius).contains(&before)
        };
        exit.or_else(|| Some(self.doorways.iter().find(is_passed)?.exit))
    }

    /// The unit direction through the doorway that a position lies before; zero before none.
    pub fn inwards(&self, position: Vec2) -> Vec2 {
        let doorway =
            self.doorways.iter().find(|doorway| doorway.is_before(position, self.grid.cell_size));
        doorway.map_or(Vec2::ZERO, |doorway| doorway.inwards)
    }
}

/// How far from a doorway's middle a centre can pass, m. `radius` is that of the largest body.
fn half_opening(doorway: &WallExit, radius: f32) -> f32 {
    doorway.half_width - JAMB_ROOM * radius
}

/// Keeps only those cells of an exit where a body stands against the wall, clear of both ends. An
/// exit that no body could then reach is left as it is.
fn narrow_to_doorway(
    roles: &mut [Role],
    doorway: &WallExit,
    grid: Grid,
    walls: &WallField,
    radius: f32,
) {
    let extent = Vec2::splat(doorway.half_width + 1.0);
    let [min, max] =
        [-extent, extent].map(|corner| grid.clamp(grid.in_cells(doorway.middle + corner)));
    let cells =
        (min.y..=max.y).flat_map(|y| (min.x..=max.x).map(move |x| grid.index([x, y].into())));
    let before = cells.filter(|&index| {
        roles[index] != Role::WALL && doorway.is_before(grid.centre(index), 2.0 * grid.cell_size)
    });
    let half_opening = (half_opening(doorway, radius) - grid.cell_size / 2.0).max(grid.cell_size);
    let (kept, dropped): (Vec<usize>, Vec<usize>) = before.partition(|&index| {
        let [along, before] = doorway.offsets(grid.centre(index));
        let is_at_wall = (0.0..=radius + 2.0 * grid.cell_size).contains(&before);
        along <= half_opening && is_at_wall && walls.clearance(index) <= radius + grid.cell_size
    });
    if !kept.iter().any(|&index| walls.clearance(index) >= radius) {
        return;
    }
    let exit = Role::exit(doorway.exit);
    for index in dropped {
        if roles[index] == exit {
            roles[index] = Role::FREE;
        }
    }
    // Deepening misses most of the cells before a slanting wall.
    for index in kept {
        if roles[index].as_exit().is_none() {
            roles[index] = exit;
        }
    }
}

/// An exit painted as a thin strip against a wall or the picture's edge is too shallow for a
/// body's centre to enter. It is reached from the cells where the body stands against it.
fn deepen_exits(geometry: &Geometry, walls: &WallField, largest_radius: f32) -> Vec<Role> {
    let grid = geometry.grid;
    let mut roles = geometry.roles.clone();
    grid.for_each_index(|index| {
        let role = geometry.roles[index];
        if role == Role::WALL
            || role.as_exit().is_some()
            || walls.clearance(index) > largest_radius + grid.cell_size
        {
            return;
        }
        let centre = grid.centre(index);
        let wall = walls.nearest(centre);
        let at_wall = centre - wall.normal * (wall.distance - 0.1 * grid.cell_size);
        grid.any_on_line(centre, at_wall, |between| {
            let is_exit = geometry.roles[between].as_exit().is_some();
            if is_exit {
                roles[index] = geometry.roles[between];
            }
            is_exit
        });
    });
    roles
}
