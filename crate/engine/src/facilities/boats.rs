//! Boats that are launched. Until a boat has cast off it can be lost, and those aboard step back on deck.

use std::sync::Arc;

use glam::Vec2;

use super::doors::cells_outwards;
use super::{Occurrence, Service};
use crate::scenario::Exit;

/// Those who step back look for room in so many cells round where they boarded.
const CELLS_TRIED: usize = 1000;

/// Someone in a boat.
#[derive(Debug, Clone)]
struct Occupant {
    /// Their row of the crowd.
    row: Arc<[u32]>,
    /// Where they boarded, and their body's radius, m.
    position: Vec2,
    radius: f32,
}

/// One exit that has a `launch`.
#[derive(Debug, Clone)]
pub struct Boat {
    /// When the boat casts off whatever seats are left, s.
    closes: f64,
    /// Those who would have to step back, the first to board first.
    occupants: Vec<Occupant>,
    /// Whether the boat has been lost, and still has people aboard.
    is_emptying: bool,
}

impl Boat {
    pub fn of(exit: &Exit) -> Option<Self> {
        let closes = exit.closes.unwrap_or(f64::INFINITY);
        exit.launch.map(|_| Self { closes, occupants: Vec::new(), is_emptying: false })
    }

    /// Call before the person in a slot is taken from the crowd.
    pub fn board(&mut self, slot: usize, service: &mut Service) {
        let (position, radius) = (service.crowd.position(slot), service.crowd.radius[slot]);
        self.occupants.push(Occupant { row: service.crowd.row(slot).into(), position, radius });
    }

    /// Call when the boat's last seat is taken.
    pub fn cast_off(&mut self) {
        self.occupants = Vec::new();
    }

    /// Call when the boat is shut or opened. Shut at its own closing time, it casts off.
    pub fn set_shut(&mut self, is_shut: bool, service: &Service) {
        if !self.is_emptying && service.clock.has_reached(service.context.step, self.closes) {
            self.cast_off();
        }
        self.is_emptying = is_shut && !self.occupants.is_empty();
    }

    pub fn is_emptying(&self) -> bool {
        self.is_emptying
    }

    /// Lets the last to board step back, if there is room on deck. Returns whether they did.
    pub fn disembark(&mut self, exit: usize, service: &mut Service) -> bool {
        let (router, grid) = (service.context.router, service.context.geometry.grid);
        let Some(Occupant { row, position, radius }) = self.occupants.last() else { return false };
        let cells = cells_outwards(router, grid.index_at(*position)).take(CELLS_TRIED);
        let spots: Vec<Vec2> = cells.map(|index| grid.centre(index)).collect();
        service.occupancy.fill(service.crowd);
        let Some(spot) = service.vacancy(*radius, &spots) else { return false };
        let slot = service.crowd.bring_back(row, spot);
        service.crowd.knows_closed.insert(slot, exit);
        service.crowd.last_progress[slot] = service.context.time;
        service.last_sort.invalidate();
        service.occurrences.push(Occurrence::Disembarked { slot, exit });
        self.occupants.pop();
        self.is_emptying = !self.occupants.is_empty();
        true
    }

    /// The memory that a copy takes. Copies share the rows.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.occupants)
    }
}
