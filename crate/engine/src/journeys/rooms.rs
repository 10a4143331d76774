//! The rooms that crew go to. A room is a patch of a zone, or its part between walls and doorways.

use std::collections::BTreeMap;

use glam::Vec2;

use super::drill::nearest_area;
use crate::geometry::Role;
use crate::picture::Patches;
use crate::places::Places;
use crate::routing::Router;
use crate::scenario::{Itineraries, Scenario};

/// A zone that spills into a room by less than this does not make it one to search, m².
const LEAST_SPILL: f32 = 1.0;
/// People this near to a zone's patch, in the same room, are found with those on it, m.
const MARGIN: f32 = 1.0;

/// A zone, its patch unless it is of spots, and a room of the plan.
type Part = (usize, Option<usize>, Option<usize>);

#[derive(Debug, Clone)]
pub struct Room {
    pub zone: usize,
    /// A point near its middle where a body fits, m.
    pub middle: Vec2,
    /// The station of those who start there.
    pub station: Option<usize>,
    /// The position among the plan's rooms.
    enclosure: Option<usize>,
    /// The least and the greatest coordinates of its cells, m.
    bounds: [Vec2; 2],
}

impl Room {
    /// Whether someone at a position on the sheet is in the room.
    pub fn holds(&self, position: Vec2, router: &Router, places: &Places) -> bool {
        let grid = router.geometry().grid;
        position.distance(position.clamp(self.bounds[0], self.bounds[1])) <= MARGIN * grid.unit
            && places.room_at(grid.index_at(position)) == self.enclosure
    }
}

/// The rooms of the zones that anyone searches. The spots of one zone in one room count as one.
pub fn find(
    scenario: &Scenario,
    itineraries: &Itineraries,
    open: &Router,
    places: &Places,
) -> Vec<Room> {
    let (zones, geometry) = (itineraries.zones_searched(), open.geometry());
    if zones.is_empty() {
        return Vec::new();
    }
    let grid = geometry.grid;
    let is_searched = |role: Role| role.as_spawn().is_some_and(|zone| zones.contains(&zone));
    let patches = Patches::find(&geometry.roles, grid.stride(), is_searched);
    let mut parts = BTreeMap::<_, Vec<u32>>::new();
    for index in grid.indices() {
        let number = patches.of_pixel[index] as usize;
        let Some(zone) = patches.list.get(number).and_then(|patch| patch.value.as_spawn()) else {
            continue;
        };
        let patch = (!scenario.spawns[zone].spots).then_some(number);
        parts.entry((zone, patch, places.room_at(index))).or_default().push(index as u32);
    }
    let room = |(&(zone, patch, enclosure), cells): (&Part, &Vec<u32>)| {
        let is_small = cells.len() as f32 * grid.cell_area() < LEAST_SPILL * grid.unit * grid.unit;
        let is_spill = patch
            .is_some_and(|patch| is_small && 2 * cells.len() < patches.list[patch].pixels as usize);
        let cells = cells.iter().map(|&index| index as usize);
        let centres = cells.clone().map(|index| grid.centre(index));
        let bounds = centres
            .fold([Vec2::MAX, Vec2::MIN], |[min, max], centre| [min.min(centre), max.max(centre)]);
        let rank = |&index: &usize| {
            (
                !open.fits(open.body_sizes() - 1)[index],
                grid.centre(index).distance(bounds[0].midpoint(bounds[1])).to_bits(),
            )
        };
        let middle =
            grid.centre(cells.filter(|&index| open.fits(0)[index] && !is_spill).min_by_key(rank)?);
        let station =
            itineraries.station_of(zone).and_then(|(_, areas)| nearest_area(areas, middle, open));
        Some(Room { zone, middle, station: station.map(|(area, _)| area), enclosure, bounds })
    };
    parts.iter().filter_map(room).collect()
}
