//! The cells where a person has reached an exit.

use super::WallField;
use super::tiles::Tiles;
use crate::plan::{Floor, Grid, Role};

/// Each cell's role, with shallow exits deepened.
///
/// An exit painted as a thin strip against a wall or the picture's edge is too shallow for a
/// body's centre to enter. It is reached from the cells where the body stands against it.
pub fn deepen_exits(floor: &Floor, walls: &WallField, largest_radius: f32) -> Vec<Role> {
    let grid = floor.grid;
    let mut roles = floor.roles.clone();
    grid.for_each_index(|index| {
        let role = floor.roles[index];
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
            let is_exit = floor.roles[between].as_exit().is_some();
            if is_exit {
                roles[index] = floor.roles[between];
            }
            is_exit
        });
    });
    roles
}

/// Marks all that lies within `reach` of one of `cells`, m, and a little more.
pub fn approaches(grid: Grid, cells: impl Iterator<Item = usize>, reach: f32) -> Tiles<bool> {
    let (mut tiles, reach) = (Tiles::new(grid, false), reach + grid.cell_size);
    cells
        .map(|index| grid.centre(index))
        .for_each(|centre| tiles.fill(centre - reach, centre + reach, true));
    tiles
}
