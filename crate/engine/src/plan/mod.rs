//! Floors as a grid of roles: wall, free, spawn zone, stair, door or exit.
//!
//! All floors lie in one grid, the highest at the top, with bands of wall between them. So one
//! position says which floor, and whatever a wall stops cannot reach another.

mod grid;
pub mod guess;
pub mod legend;
mod plausibility;
pub mod resolution;
mod storey;

use glam::Vec2;
pub use grid::{Grid, by_rows};
pub use storey::Storey;

use crate::error::Result;
use crate::picture::{Patch, Patches, Picture};
use crate::scenario::{RegionKind, Scenario};

/// What a cell is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Role(u16);

impl Role {
    /// Nobody can enter.
    pub const WALL: Self = Self(0);
    /// Plain floor.
    pub const FREE: Self = Self(1);
    const FIRST_EXIT: u16 = 0x8000;
    /// In the order of [`RegionKind`].
    const FIRSTS: [(RegionKind, u16); 4] = [
        (RegionKind::Zone, 2),
        (RegionKind::Stair, 0x2000),
        (RegionKind::Door, 0x4000),
        (RegionKind::Exit, Self::FIRST_EXIT),
    ];

    /// Part of the region at this position in the scenario's list of its kind.
    pub fn of(kind: RegionKind, position: usize) -> Self {
        Self(Self::FIRSTS[kind as usize].1 + position as u16)
    }

    /// Part of a spawn zone.
    pub fn spawn(zone: usize) -> Self {
        Self::of(RegionKind::Zone, zone)
    }

    /// Part of an exit.
    pub fn exit(exit: usize) -> Self {
        Self::of(RegionKind::Exit, exit)
    }

    /// The region that the cell is part of.
    pub fn region(self) -> Option<(RegionKind, usize)> {
        Self::FIRSTS
            .into_iter()
            .rev()
            .find_map(|(kind, first)| Some((kind, self.0.checked_sub(first)?.into())))
    }

    /// The spawn zone that the cell is part of.
    pub fn as_spawn(self) -> Option<usize> {
        (2..Self::FIRSTS[1].1).contains(&self.0).then(|| usize::from(self.0 - 2))
    }

    /// The exit that the cell is part of.
    pub fn as_exit(self) -> Option<usize> {
        self.0.checked_sub(Self::FIRST_EXIT).map(usize::from)
    }
}

/// The cells of all floors.
#[derive(Debug, Clone, PartialEq)]
pub struct Floor {
    /// The size and scale of the cells.
    pub grid: Grid,
    /// Where each of the scenario's floors lies.
    pub storeys: Vec<Storey>,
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
        self.grid.for_each_index(|index| {
            if let Some(exit) = self.roles[index].as_exit() {
                sums[exit].0 += self.grid.centre(index).as_dvec2();
                sums[exit].1 += 1;
            }
        });
        sums.iter().map(|&(sum, cells)| (sum / f64::from(cells.max(1))).as_vec2()).collect()
    }
}

impl Floor {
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
        warnings
            .extend(floors.iter().find_map(|floor| plausibility::scale_warning(scenario, floor)));
        warnings.extend(plausibility::mass_warning(scenario));
        Ok(Self::stacked(floors))
    }

    /// The same with some doors as wall.
    pub(crate) fn with_doors_shut(&self, doors: &[usize]) -> Self {
        let is_shut = |role: Role| matches!(role.region(), Some((RegionKind::Door, door)) if doors.contains(&door));
        let roles =
            self.roles.iter().map(|&role| if is_shut(role) { Role::WALL } else { role }).collect();
        Self { grid: self.grid, storeys: self.storeys.clone(), roles }
    }
}
