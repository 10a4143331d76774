//! Doors: floor while they are open, and wall while they are shut.

use std::collections::{BTreeSet, VecDeque};

use glam::Vec2;

use super::{Facility, Service};
use crate::agents::{Crowd, Occupancy};
use crate::geometry::Role;
use crate::routing::{Closures, Router};
use crate::scenario::RegionKind;

/// Someone whom a door moves aside needs this share of their radius free of others.
const SQUEEZED_ROOM: f32 = 0.8;

/// A door's whole state is its entry in [`Closures`].
#[derive(Debug, Clone)]
pub struct Doors;

impl Facility for Doors {
    fn kind(&self) -> RegionKind {
        RegionKind::Door
    }

    fn is_closed(&self, door: usize, closures: &Closures) -> bool {
        closures.shut_doors[door]
    }

    fn set_open(&mut self, door: usize, is_open: bool, service: &mut Service) {
        service.closures.shut_doors[door] = !is_open;
    }
}

/// Moves whoever a door would shut on to the nearest free spot that they could have walked to.
/// `before` and `after` are the routers on the two sides of the change.
pub fn clear_doorways(
    crowd: &mut Crowd,
    before: &Router,
    after: &Router,
    occupancy: &mut Occupancy,
) {
    let grid = after.geometry().grid;
    for slot in 0..crowd.slots_used() {
        let (position, radius) = (crowd.position(slot), crowd.radius[slot]);
        if !crowd.is_occupied(slot) || !is_caught(position, radius, before, after) {
            continue;
        }
        // Off the plan, the person is not in their own way.
        crowd.set_position(slot, Vec2::NEG_ONE);
        occupancy.fill(crowd);
        let fits = after.fits(after.body_size(radius));
        let spot =
            cells_outwards(before, grid.index_at(position)).filter(|&index| fits[index]).find_map(
                |index| occupancy.vacancy(crowd, after, grid.centre(index), SQUEEZED_ROOM * radius),
            );
        crowd.set_position(slot, spot.unwrap_or(position));
    }
}

fn is_caught(position: Vec2, radius: f32, before: &Router, after: &Router) -> bool {
    let clearance = |router: &Router| router.walls().nearest(position).distance;
    match after.cell_graph() {
        Some(cells) => cells
            .nearest(after.geometry(), position)
            .is_none_or(|cell| cells.centres[cell] != position),
        None => clearance(after) < radius.min(clearance(before)),
    }
}

/// The cells that can be reached from `start` without crossing a wall, nearest first.
pub(super) fn cells_outwards(router: &Router, start: usize) -> impl Iterator<Item = usize> {
    let geometry = router.geometry();
    let (mut seen, mut frontier) = (BTreeSet::from([start]), VecDeque::from([start]));
    std::iter::from_fn(move || {
        let index = frontier.pop_front()?;
        let sides = geometry.grid.sides(index).into_iter();
        frontier
            .extend(sides.filter(|&side| geometry.roles[side] != Role::WALL && seen.insert(side)));
        Some(index)
    })
}
