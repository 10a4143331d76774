//! Floors as grids of roles: wall, free, spawn zone or exit.

mod grid;
pub mod guess;
pub mod legend;
mod plausibility;
pub mod resolution;

use glam::Vec2;
pub use grid::Grid;

use crate::error::Result;
use crate::picture::{Patch, Patches, Picture};
use crate::scenario::Scenario;

/// What a cell is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Role(u16);

impl Role {
    /// Nobody can enter.
    pub const WALL: Self = Self(0);
    /// Plain floor.
    pub const FREE: Self = Self(1);
    const FIRST_SPAWN: u16 = 2;
    const FIRST_EXIT: u16 = 0x8000;

    /// Part of the spawn zone at this position in the scenario's list.
    pub fn spawn(zone: usize) -> Self {
        Self(Self::FIRST_SPAWN + zone as u16)
    }

    /// Part of the exit at this position in the scenario's list.
    pub fn exit(exit: usize) -> Self {
        Self(Self::FIRST_EXIT + exit as u16)
    }

    /// The spawn zone that the cell is part of.
    pub fn as_spawn(self) -> Option<usize> {
        self.0.checked_sub(Self::FIRST_SPAWN).filter(|_| self.0 < Self::FIRST_EXIT).map(usize::from)
    }

    /// The exit that the cell is part of.
    pub fn as_exit(self) -> Option<usize> {
        self.0.checked_sub(Self::FIRST_EXIT).map(usize::from)
    }
}

/// One floor's cells.
#[derive(Debug, Clone, PartialEq)]
pub struct Floor {
    /// The size and scale of the cells.
    pub grid: Grid,
    /// The role of each entry of the picture's palette.
    pub legend: Vec<Role>,
    pub(crate) roles: Vec<Role>,
}

impl Floor {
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
            position_of(role).into_iter().for_each(|position| firsts[position] = index);
        }
        firsts
    }

    /// The centroid of each exit, over all of its patches.
    pub(crate) fn exit_centroids(&self, exit_count: usize) -> Vec<Vec2> {
        let mut sums = vec![(glam::DVec2::ZERO, 0_u32); exit_count];
        for index in self.grid.indices() {
            if let Some(exit) = self.roles[index].as_exit() {
                sums[exit].0 += self.grid.centre(index).as_dvec2();
                sums[exit].1 += 1;
            }
        }
        sums.iter().map(|&(sum, cells)| (sum / f64::from(cells.max(1))).as_vec2()).collect()
    }
}

/// All floors of a scenario.
#[derive(Debug, Clone, PartialEq)]
pub struct Plan {
    /// In the order of the scenario's list.
    pub floors: Vec<Floor>,
}

impl Plan {
    /// Gives every pixel of each floor's picture its role.
    pub(crate) fn new(
        scenario: &Scenario,
        pictures: &[Picture],
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let floor = |(described, picture): (_, &Picture)| {
            let legend = legend::roles_by_index(scenario, described, picture, warnings)?;
            let floor = resolution::sample(scenario, picture, &legend, warnings)?;
            warnings.extend(plausibility::scale_warning(scenario, &floor));
            warnings.extend(plausibility::mass_warning(scenario));
            Ok(floor)
        };
        Ok(Self { floors: scenario.floors.iter().zip(pictures).map(floor).collect::<Result<_>>()? })
    }
}
