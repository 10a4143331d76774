//! The cells where a person has reached an exit.

use glam::Vec2;

use super::WallField;
use super::tiles::Tiles;
use crate::geometry::{Geometry, Grid, Role};

/// Says whether a person has reached an exit.
#[derive(Debug)]
pub struct Thresholds {
    grid: Grid,
    /// Each cell's role, with shallow exits deepened.
    roles: Vec<Role>,
    /// The index of each cell where an exit is reached, with that exit.
    exit_cells: Vec<(usize, u16)>,
    near_exits: Tiles<bool>,
}

impl Thresholds {
    pub fn new(geometry: &Geometry, walls: &WallField, largest_radius: f32) -> Self {
        let (grid, roles) = (geometry.grid, deepen_exits(geometry, walls, largest_radius));
        let (mut exit_cells, mut near_exits) = (Vec::new(), Tiles::new(grid, false));
        let reach = largest_radius + grid.cell_size;
        grid.for_each_index(|index| {
            if let Some(exit) = roles[index].as_exit() {
                exit_cells.push((index, exit as u16));
                near_exits.fill(grid.centre(index) - reach, grid.centre(index) + reach, true);
            }
        });
        Self { grid, roles, exit_cells, near_exits }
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

    /// True wherever an exit can be reached within the largest body's radius.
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
