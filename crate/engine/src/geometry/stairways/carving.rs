//! Turns the floors as they are painted into the floors as they are walked.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use glam::IVec2;

use super::survey::{Survey, is_footprint};
use super::{Fault, Stairway, Stairways, Surface};
use crate::error::Error;
use crate::geometry::floor::GAP;
use crate::geometry::outline::PlacedOutline;
use crate::geometry::tiles::Tiles;
use crate::geometry::{Geometry, Grid, Role};
use crate::scenario::{RegionKind, Scenario};

/// The wall between two stairs in the annex, m. People look this far for neighbours in vain.
const APART: f32 = 1.0;
/// A stub must be its own for this far beyond its seam, m.
const BEYOND_SEAM: f32 = 0.3;

/// The stairs of a plan, before the sheet has an annex.
pub struct Carving {
    stairways: Vec<Option<Stairway>>,
    /// The rows that the annex adds to the sheet.
    pub annex_rows: usize,
    pub faults: Vec<Fault>,
}

/// Reads the stairs that have footprints, and makes each a void on its upper floor.
pub fn carve(scenario: &Scenario, painted: &mut Geometry, warnings: &mut Vec<String>) -> Carving {
    let patches = PlacedOutline::all(painted, |role| is_footprint(scenario, role));
    let mut survey = Survey { scenario, painted, warnings, courses: Vec::new() };
    let (mut stairways, mut faults) = (Vec::new(), Vec::new());
    for (position, stair) in scenario.stairs.iter().enumerate() {
        let role = Role::of(RegionKind::Stair, position);
        let own: Vec<_> = patches.iter().filter(|patch| patch.role == role).collect();
        let read =
            stair.to.filter(|_| stair.has_footprint()).map(|to| survey.read(position, to, &own));
        stairways.push(read.and_then(|read| read.map_err(|fault| faults.push(fault)).ok()));
    }
    for stairway in stairways.iter().flatten() {
        for cell in stairway.course.outline.cells() {
            let role = &mut painted.roles[stairway.on_sheet(painted.grid, cell, Surface::Upper)];
            if !is_footprint(scenario, *role) {
                *role = Role::WALL;
            }
        }
    }
    let walked = stairways.iter_mut().flatten();
    let walked = walked.filter(|stairway| scenario.is_walked(&scenario.stairs[stairway.stair]));
    let annex_rows = shelve(walked, painted.grid);
    Carving { stairways, annex_rows, faults }
}

/// Gives each stair its place in the annex, in rows. Returns how many rows of cells that adds.
fn shelve<'a>(stairways: impl Iterator<Item = &'a mut Stairway>, sheet: Grid) -> usize {
    let [gap, apart] = [GAP, APART].map(|metres| ((metres / sheet.cell_size) as usize).max(2));
    let (mut column, mut top, mut bottom) = (0, sheet.height + gap, sheet.height);
    for stairway in stairways {
        let Grid { width, height, .. } = stairway.course.outline.grid;
        if column + width > sheet.width {
            (column, top) = (0, bottom + apart);
        }
        stairway.annex_corner = Some(IVec2::new(column as i32, top as i32));
        (column, bottom) = (column + width + apart, bottom.max(top + height));
    }
    bottom - sheet.height
}

impl Carving {
    /// The floors with stubs in place of footprints, with the annex, and with lifts' cars as wall.
    pub fn walked(mut self, scenario: &Scenario, painted: &Geometry) -> (Geometry, Vec<Fault>) {
        let grid = painted.grid.resized(painted.grid.width, painted.grid.height + self.annex_rows);
        let is_cut_out = |role: Role| {
            is_footprint(scenario, role) || matches!(role.region(), Some((RegionKind::Lift, _)))
        };
        let mut roles = Vec::with_capacity(grid.cell_count());
        roles.extend(
            painted.roles.iter().map(|&role| if is_cut_out(role) { Role::WALL } else { role }),
        );
        roles.resize(grid.cell_count(), Role::WALL);

        let stubs = self.claim_stubs(scenario, grid);
        self.cut_stubs(&stubs, grid, &mut roles);
        self.check_ends(scenario, grid, &roles);
        let mut ends_on_floors = vec![Vec::new(); painted.floors.len()];
        let mut near_seams = Tiles::new(grid, false);
        for stairway in self.stairways.iter().flatten().filter(|stairway| stairway.is_walked()) {
            for cell in stairway.course.outline.cells() {
                roles[stairway.on_sheet(grid, cell, Surface::Annex)] =
                    Role::of(RegionKind::Stair, stairway.stair);
            }
            for end in 0..2 {
                ends_on_floors[stairway.floors[end]].push((stairway.stair, end));
                let (middle, reach) = stairway.sight_of_seam(end);
                near_seams.fill(middle - reach, middle + reach, true);
            }
        }
        let annex_top = painted.grid.extent().y + grid.cell_size;
        let stairways =
            Stairways { of_stairs: self.stairways, ends_on_floors, near_seams, annex_top };
        let (floors, stairways) = (painted.floors.clone(), Some(Arc::new(stairways)));
        (Geometry { grid, floors, roles, stairways }, self.faults)
    }

    /// For each cell of a stub, its depth and its stair. Where two stubs overlap, the shallower wins.
    fn claim_stubs(&mut self, scenario: &Scenario, grid: Grid) -> BTreeMap<usize, (f32, usize)> {
        let (mut stubs, mut clashes) = (BTreeMap::<usize, (f32, usize)>::new(), BTreeMap::new());
        for (stairway, end) in self.ends() {
            let outline = &stairway.course.outline;
            for cell in
                outline.cells().filter(|&cell| stairway.depth(cell, end) < stairway.stub_depth())
            {
                let own = (stairway.depth(cell, end), stairway.stair);
                let held =
                    stubs.entry(stairway.on_sheet(grid, cell, Surface::of_end(end))).or_insert(own);
                let (winner, loser) = if own < *held { (own, *held) } else { (*held, own) };
                *held = winner;
                let lost = self.stairways[loser.1].as_ref().expect("it has a stub");
                if winner != loser && loser.0 < lost.seam_depth() + BEYOND_SEAM {
                    clashes.entry(loser.1).or_insert((winner.1, stairway.floors[end]));
                }
            }
        }
        for (stair, (other, floor)) in clashes {
            let problem = format!(
                "and \"{}\" meet \"{}\" in the same place, where there would be no headroom. Move one, \
                 or exchange its `foot` and `head`.",
                scenario.stairs[other].name, scenario.floors[floor].name
            );
            self.refuse(scenario, stair, "foot", &problem);
        }
        stubs.retain(|_, (_, stair)| self.stairways[*stair].is_some());
        stubs
    }

    /// Opens the stubs, and walls them in but for their mouths. The wall is taken from the floor
    /// beside them, so that a stair keeps the width that it is painted with.
    fn cut_stubs(&self, stubs: &BTreeMap<usize, (f32, usize)>, grid: Grid, roles: &mut [Role]) {
        let mut mouths = BTreeSet::new();
        for (stairway, end) in self.ends() {
            for face in &stairway.course.ends[end].faces {
                let outer = stairway.on_sheet(grid, face.outer, Surface::of_end(end));
                mouths.insert((outer, stairway.stair));
            }
        }
        for (&index, &(_, stair)) in stubs {
            roles[index] = Role::of(RegionKind::Stair, stair);
        }
        for (&index, &own) in stubs {
            for side in
                grid.sides(index).into_iter().filter(|&side| !mouths.contains(&(side, own.1)))
            {
                if stubs.get(&side).is_none_or(|&other| other.1 != own.1 && other > own) {
                    roles[side] = Role::WALL;
                }
            }
        }
    }

    /// Refuses the stairs that end against a wall.
    fn check_ends(&mut self, scenario: &Scenario, grid: Grid, roles: &[Role]) {
        let is_walled = |&(stairway, end): &(&Stairway, usize)| {
            let mut faces = stairway.course.ends[end].faces.iter();
            faces.all(|face| {
                roles[stairway.on_sheet(grid, face.outer, Surface::of_end(end))] == Role::WALL
            })
        };
        let walled: BTreeMap<_, _> = self
            .ends()
            .filter(is_walled)
            .map(|(own, end)| (own.stair, (end, own.floors[end])))
            .collect();
        for (stair, (end, floor)) in walled {
            let key = ["foot", "head"][end];
            let problem = format!(
                "leads nowhere: its `{key}` meets a wall or a void on \"{}\". Paint floor there, or move \
                 the `{key}` to the edge that people step over.",
                scenario.floors[floor].name
            );
            self.refuse(scenario, stair, key, &problem);
        }
    }

    fn ends(&self) -> impl Iterator<Item = (&Stairway, usize)> {
        self.stairways.iter().flatten().flat_map(|stairway| [(stairway, 0), (stairway, 1)])
    }

    fn refuse(&mut self, scenario: &Scenario, stair: usize, key: &str, problem: &str) {
        let stairway = self.stairways[stair].take().expect("a stair is refused once");
        let message = format!("\"{}\" {problem}", scenario.stairs[stair].name);
        self.faults.push(Fault {
            position: stairway.point_at(stairway.length() / 2.0).0,
            error: Error::at_key(&format!("stairs.{stair}.{key}"), message),
        });
    }
}
