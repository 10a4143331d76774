//! The building: floors as a grid of roles, and what follows from its walls.
//!
//! All floors lie in one grid, the highest at the top, with bands of wall between them. That layout
//! is called the sheet. The engine's positions are metres from the sheet's top-left corner, so one
//! position also says which floor, and whatever a wall stops cannot reach another.

mod approach;
mod areas;
pub mod cars;
pub mod clearance;
mod doorway;
pub mod eikonal;
pub mod flights;
mod floor;
pub mod footprint;
pub mod gaps;
mod grid;
pub mod guess;
pub mod legend;
pub mod lobbies;
mod outline;
mod plausibility;
mod resolution;
mod role;
mod sight;
mod stairways;
pub mod thresholds;
mod tiles;
pub mod wall_exits;
mod walls;

use std::collections::BTreeSet;
use std::sync::Arc;

pub use areas::AreaCells;
pub use doorway::{Doorway, Face};
pub use flights::{Flight, FlightKind};
pub use floor::Floor;
use footprint::Footprint;
use glam::Vec2;
pub use grid::{Grid, by_rows};
use outline::PlacedOutline;
pub use role::Role;
use stairways::Stairways;
pub use stairways::{Fault, Stairway, Surface};
pub use walls::{WallField, WallLanes};

use crate::budget;
use crate::error::{Error, Result};
use crate::picture::{Patch, Patches, Picture};
use crate::scenario::{Region, RegionKind, Scenario, Stair};

/// The most separate patches of stair, lift and area, and of those and exits together.
const MOST_FLIGHTS: usize = 2048;
const MOST_PATCHES: usize = 100_000;
/// The bounding boxes of the former may cover the sheet so many times, since each gets a grid.
const MOST_BOXES: u64 = 3;

/// The cells of all floors.
#[derive(Debug, Clone, PartialEq)]
pub struct Geometry {
    /// The size and scale of the cells.
    pub grid: Grid,
    /// Where each of the scenario's floors lies.
    pub floors: Vec<Floor>,
    pub(crate) roles: Vec<Role>,
    /// `None` for the floors as they are painted, and where that is how they are walked.
    stairways: Option<Arc<Stairways>>,
}

/// A scenario's floors, both ways.
pub struct Building {
    /// The floors as they are painted, with a void over each stair.
    pub painted: Arc<Geometry>,
    /// The floors as they are walked. A cell has the same index in both.
    pub walked: Arc<Geometry>,
    pub footprint: Footprint,
    /// The cars of each lift.
    pub cars: Vec<Vec<cars::Car>>,
    /// The cells of each area.
    pub areas: Arc<[AreaCells]>,
    pub faults: Vec<Fault>,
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

    /// The cell nearest to the middle of each patch of the wanted roles.
    pub(crate) fn middle_cells(&self, is_wanted: impl Fn(Role) -> bool) -> Vec<usize> {
        let middle = |patch: &PlacedOutline| {
            let centroid = patch.centroid(self.grid);
            patch
                .cells(self.grid)
                .min_by_key(|&index| self.grid.centre(index).distance(centroid).to_bits())
        };
        PlacedOutline::all(self, is_wanted).iter().filter_map(middle).collect()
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

impl Building {
    pub fn new(
        scenario: &Scenario,
        pictures: &[Arc<Picture>],
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let (mut painted, footprint) = Geometry::new(scenario, pictures, warnings)?;
        if scenario.lifts.is_empty() && !scenario.stairs.iter().any(Stair::has_footprint) {
            let (painted, cars, faults) = (Arc::new(painted), Vec::new(), Vec::new());
            let areas = AreaCells::all(scenario, &painted)?.into();
            return Ok(Self {
                walked: Arc::clone(&painted),
                painted,
                footprint,
                cars,
                areas,
                faults,
            });
        }
        let carving = stairways::carve(scenario, &mut painted, warnings);
        budget::check(
            footprint.with_annex(painted.grid, carving.annex_rows),
            "This plan with its walked stairs",
            "Scale its pictures down, or crop them.",
        )?;
        let (walked, mut faults) = carving.walked(scenario, &painted);
        let cars = cars::find(scenario, &painted, &walked, &mut faults);
        walked.check_regions_remain(scenario)?;
        let areas = AreaCells::all(scenario, &walked)?.into();
        Ok(Self {
            painted: Arc::new(painted),
            walked: Arc::new(walked),
            footprint,
            cars,
            areas,
            faults,
        })
    }
}

impl Geometry {
    /// Fails if a stair's void or sides have taken all of an exit, a door or a queue stair.
    fn check_regions_remain(&self, scenario: &Scenario) -> Result<()> {
        let runs = self.roles.chunk_by(Role::eq).map(|run| run[0]);
        let remaining: BTreeSet<Role> = runs.filter(|&role| role > Role::FREE).collect();
        let is_lost = |region: &Region| match region.kind {
            RegionKind::Zone | RegionKind::Lift => false,
            RegionKind::Stair if scenario.stairs[region.position].has_footprint() => false,
            kind => !remaining.contains(&Role::of(kind, region.position)),
        };
        scenario.regions().into_iter().find(is_lost).map_or(Ok(()), |region| {
            let message = format!(
                "\"{}\" lies over a stair or along its side, where there is no floor. Paint it beyond \
                 the stair's end.",
                region.name
            );
            Err(Error::at_key(&region.key(), message))
        })
    }

    /// Gives every pixel of each floor's picture its role.
    pub(crate) fn new(
        scenario: &Scenario,
        pictures: &[Arc<Picture>],
        warnings: &mut Vec<String>,
    ) -> Result<(Self, Footprint)> {
        let legends = legends(scenario, pictures, warnings)?;
        let footprint = resolution::footprint(scenario, pictures, &legends)?;
        let floors = resolution::sample(scenario, pictures, legends, footprint, warnings);
        warnings.extend(
            floors.iter().find_map(|geometry| plausibility::scale_warning(scenario, geometry)),
        );
        warnings.extend(plausibility::mass_warning(scenario));
        let geometry = Self::stacked(floors);
        let patches = geometry.checked_patches(scenario)?;
        warnings.extend(plausibility::speck_warning(scenario, &geometry, &patches));
        warnings.extend(plausibility::off_plan_warning(scenario, &geometry));
        Ok((geometry, footprint))
    }

    /// The cells that [`Self::new`] would choose, and the memory that a run on them takes.
    pub(crate) fn footprint(scenario: &Scenario, pictures: &[Arc<Picture>]) -> Result<Footprint> {
        resolution::footprint(scenario, pictures, &legends(scenario, pictures, &mut Vec::new())?)
    }

    /// The patches of exits, stairs, lifts and areas, with bounds that count the grid's ring. Each is
    /// given tables of its own, so there must not be too many.
    fn checked_patches(&self, scenario: &Scenario) -> Result<Vec<Patch<Role>>> {
        let is_wanted = |role: Role| {
            role.region()
                .is_some_and(|(kind, _)| !matches!(kind, RegionKind::Zone | RegionKind::Door))
        };
        let mut patches = Vec::new();
        Patches::each(&self.roles, self.grid.stride(), is_wanted, |patch| {
            patches.extend((patches.len() <= MOST_PATCHES).then_some(patch));
        });
        let outlined = || patches.iter().filter(|patch| patch.value.as_exit().is_none());
        let boxes: u64 =
            outlined().map(|patch| (patch.max - patch.min).as_u64vec2().element_product()).sum();
        let problem = if outlined().count() > MOST_FLIGHTS {
            format!(
                "The stairs, lifts and areas are painted in over {MOST_FLIGHTS} separate patches."
            )
        } else if patches.len() > MOST_PATCHES {
            format!("The exits and stairs are painted in over {MOST_PATCHES} separate patches.")
        } else if boxes > MOST_BOXES * self.roles.len() as u64 {
            "The stairs, lifts or areas are painted in long thin patches all over the plan.".into()
        } else {
            return Ok(patches);
        };
        Err(Error::at_key(
            if scenario.stairs.is_empty() { "exits" } else { "stairs" },
            format!("{problem} Paint each solid, in a colour that nothing else has."),
        ))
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
        Self {
            grid: self.grid,
            floors: self.floors.clone(),
            roles,
            stairways: self.stairways.clone(),
        }
    }
}

/// For each floor, the role of each entry of its picture's palette.
fn legends(
    scenario: &Scenario,
    pictures: &[Arc<Picture>],
    warnings: &mut Vec<String>,
) -> Result<Vec<Vec<Role>>> {
    let legend = |(floor, picture): (usize, &Arc<Picture>)| {
        let mut own = Vec::new();
        let legend = legend::roles_by_index(scenario, floor, picture, &mut own)?;
        let name = &scenario.floors[floor].name;
        warnings.extend(own.into_iter().map(|warning| {
            if pictures.len() > 1 { format!("{name}: {warning}") } else { warning }
        }));
        Ok(legend)
    };
    pictures.iter().enumerate().map(legend).collect()
}
