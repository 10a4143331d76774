//! The building: floors as a grid of roles, and what follows from its walls.
//!
//! All floors lie in one grid, the highest at the top, with bands of wall between them. That layout
//! is called the sheet. The engine's positions are metres from the sheet's top-left corner, so one
//! position also says which floor, and whatever a wall stops cannot reach another.

mod approach;
pub mod clearance;
mod doorway;
pub mod eikonal;
pub mod flights;
mod floor;
pub mod gaps;
mod grid;
pub mod guess;
pub mod legend;
mod plausibility;
pub mod resolution;
mod role;
mod sight;
pub mod thresholds;
mod tiles;
pub mod wall_exits;
mod walls;

pub use doorway::{Doorway, Face};
pub use flights::Flight;
pub use floor::Floor;
use glam::Vec2;
pub use grid::{Grid, by_rows};
pub use role::Role;
pub use walls::WallField;

use crate::error::Result;
use crate::picture::{Patch, Patches, Picture};
use crate::scenario::{RegionKind, Scenario};

/// The cells of all floors.
#[derive(Debug, Clone, PartialEq)]
pub struct Geometry {
    /// The size and scale of the cells.
    pub grid: Grid,
    /// Where each of the scenario's floors lies.
    pub floors: Vec<Floor>,
    pub(crate) roles: Vec<Role>,
}

impl Geometry {
    /// The role at a position. Outside the picture is wall.
    pub fn role_at(&self, position: Vec2) -> Role {
        self.roles[self.grid.index_at(position)]
    }

    /// The separate patches of every zone and exit, with bounds in cells.
    pub fn patches(&self) -> Vec<Patch<Role>> {
        let cells: Vec<Role> = self.grid.indices().map(|index| self.roles[index]).collect();
        Patches::find(&cells, self.grid.width, |role| role > Role::FREE).list
    }

    pub(crate) fn wall_between(&self, from: Vec2, to: Vec2) -> bool {
        self.grid.any_on_line(from, to, |index| self.roles[index] == Role::WALL)
    }

    /// The index of the first cell, in reading order, of each zone or of each exit.
    pub(crate) fn first_cells(
        &self,
        count: usize,
        position_of: fn(Role) -> Option<usize>,
    ) -> Vec<usize> {
        let mut firsts = vec![usize::MAX; count];
        for (index, &role) in self.roles.iter().enumerate().rev() {
            if let Some(position) = position_of(role) {
                firsts[position] = index;
            }
        }
        firsts
    }

    /// The centroid of each exit, over all of its patches.
    pub(crate) fn exit_centroids(&self, exit_count: usize) -> Vec<Vec2> {
        let mut sums = vec![(glam::DVec2::ZERO, 0_u32); exit_count];
        self.grid.for_each_index(|index| {
            if let Some(exit) = self.roles[index].as_exit() {
                sums[exit].0 += self.grid.centre(index).as_dvec2();
                sums[exit].1 += 1;
            }
        });
        sums.iter().map(|&(sum, cells)| (sum / f64::from(cells.max(1))).as_vec2()).collect()
    }
}

impl Geometry {
    /// Gives every pixel of each floor's picture its role.
    pub(crate) fn new(
        scenario: &Scenario,
        pictures: &[Picture],
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let mut legends = Vec::new();
        for (floor, picture) in pictures.iter().enumerate() {
            let mut own = Vec::new();
            legends.push(legend::roles_by_index(scenario, floor, picture, &mut own)?);
            let name = &scenario.floors[floor].name;
            warnings.extend(own.into_iter().map(|warning| {
                if pictures.len() > 1 { format!("{name}: {warning}") } else { warning }
            }));
        }
        let floors = resolution::sample(scenario, pictures, legends, warnings)?;
        warnings.extend(
            floors.iter().find_map(|geometry| plausibility::scale_warning(scenario, geometry)),
        );
        warnings.extend(plausibility::mass_warning(scenario));
        Ok(Self::stacked(floors))
    }

    /// A copy of the geometry in which some doors are wall. `doors` are positions in the scenario's
    /// list, rising.
    pub(crate) fn with_doors_shut(&self, doors: &[usize]) -> Self {
        let is_shut = |role: Role| match role.region() {
            Some((RegionKind::Door, door)) => doors.binary_search(&door).is_ok(),
            _ => false,
        };
        let roles =
            self.roles.iter().map(|&role| if is_shut(role) { Role::WALL } else { role }).collect();
        Self { grid: self.grid, floors: self.floors.clone(), roles }
    }
}
