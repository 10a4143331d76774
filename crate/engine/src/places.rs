//! The doorways and rooms of a plan, by which results name their places.

use std::sync::OnceLock;

use glam::Vec2;

use crate::geometry::{Geometry, Role};
use crate::picture::Patches;
use crate::routing::Router;
use crate::scenario::{RegionKind, Scenario};
use muster_plan::{Layout, Mask, Opening, THICKEST_WALL};

/// Travel distances are taken at about so many points in all, and at most so close together, m.
const TRAVEL_SAMPLES: usize = 60_000;
const CLOSEST_SAMPLES: f32 = 0.1;

/// A doorway of any floor.
#[derive(Debug, Clone, Copy)]
pub struct PlacedDoorway {
    /// Where it is on the sheet, m.
    pub opening: Opening,
    /// The door or the exit that is painted in it, if any.
    pub region: Option<(RegionKind, usize)>,
    /// The room on each side, as a position in [`Places::rooms`].
    pub rooms: [Option<usize>; 2],
}

/// A part of a floor between walls and doorways.
#[derive(Debug, Clone, Default)]
pub struct PlacedRoom {
    /// The floor's position in the scenario's list.
    pub floor: usize,
    /// The area, m².
    pub area: f32,
    /// A point of the room near its middle, m on the sheet.
    pub middle: Vec2,
    /// The zone that has most of the room's painted cells.
    pub zone: Option<usize>,
    /// Whether the room holds nearly all of that zone.
    pub holds_zone: bool,
    /// Whether it lies round the building.
    pub is_outside: bool,
}

/// The doorways and the rooms of all floors.
#[derive(Debug)]
pub struct Places {
    /// The mere gaps in reading order, then the doors, and then the exits.
    pub doorways: Vec<PlacedDoorway>,
    /// The rooms, in reading order.
    pub rooms: Vec<PlacedRoom>,
    layout: Layout,
    travel_distances: OnceLock<Vec<Option<f32>>>,
}

impl Places {
    /// `painted` has the floors as they are painted.
    pub(crate) fn new(painted: &Geometry, have_uses: &[bool]) -> Self {
        let (grid, roles) = (painted.grid, &painted.roles);
        let surfaces: Vec<_> = roles.iter().map(|role| role.surface(have_uses)).collect();
        let layout = Layout::of(&surfaces, grid.stride(), grid.cell_size / grid.unit);
        // The layout's pixels count the grid's ring.
        let on_sheet =
            |opening: &Opening| opening.mapped(grid.cell_size, Vec2::splat(-grid.cell_size));
        let gaps = layout.doorways.iter().map(|(opening, rooms)| PlacedDoorway {
            opening: on_sheet(opening),
            region: None,
            rooms: *rooms,
        });
        let mut doorways: Vec<PlacedDoorway> = gaps.collect();
        let walls = Mask::of(roles, grid.stride(), |role| role == Role::WALL);
        let is_wall = |point: Vec2| walls.index_at(point).is_none_or(|index| walls.pixels[index]);
        let is_wanted =
            |role: Role| matches!(role.region(), Some((RegionKind::Door | RegionKind::Exit, _)));
        let patches = Patches::find(roles, grid.stride(), is_wanted);
        let mut painted_ones = Vec::new();
        for (number, patch) in patches.list.iter().enumerate() {
            let Some(opening) = Opening::of_patch(&patches, number, grid.stride(), is_wall) else {
                continue;
            };
            let beyond = opening.along() * (opening.width() / 2.0 + 1.2);
            let is_in_wall = [beyond, -beyond].iter().all(|&off| is_wall(opening.middle() + off))
                && opening.depth * grid.cell_size <= THICKEST_WALL * grid.unit;
            let room_at = |point: &Vec2| layout.room_at(walls.index_at(*point)?);
            let rooms = opening.sides(2.0).map(|points| points.iter().find_map(room_at));
            let doorway =
                PlacedDoorway { opening: on_sheet(&opening), region: patch.value.region(), rooms };
            painted_ones.extend((is_in_wall || patch.value.as_exit().is_none()).then_some(doorway));
        }
        painted_ones.sort_by_key(|doorway| doorway.region);
        doorways.append(&mut painted_ones);
        Self { doorways, rooms: rooms(painted, &layout), layout, travel_distances: OnceLock::new() }
    }

    /// The room that holds a cell.
    #[inline]
    pub fn room_at(&self, cell: usize) -> Option<usize> {
        self.layout.room_at(cell)
    }

    /// The name of each room: that of its zone, or else a number.
    pub fn room_names(&self, scenario: &Scenario) -> Vec<String> {
        let is_free = |name: &String| scenario.spawns.iter().all(|spawn| spawn.name != *name);
        let mut numbered = (1..).map(|number: u32| format!("Room {number}")).filter(is_free);
        let name = |room: &PlacedRoom| match room.zone.filter(|_| room.holds_zone) {
            Some(zone) => scenario.spawns[zone].name.clone(),
            None if room.is_outside => "Outside".into(),
            None => numbered.next().unwrap_or_default(),
        };
        self.rooms.iter().map(name).collect()
    }

    /// The name of each doorway: that of its door or exit, or else a number.
    pub fn doorway_names(&self, scenario: &Scenario) -> Vec<String> {
        let mut numbers = 1..;
        let name = |doorway: &PlacedDoorway| match doorway.region {
            Some((RegionKind::Exit, exit)) => scenario.exits[exit].name.clone(),
            Some((_, door)) => scenario.doors[door].name.clone(),
            None => format!("Doorway {}", numbers.next().unwrap_or(0_u32)),
        };
        self.doorways.iter().map(name).collect()
    }

    /// For each room, the longest walk from it to the nearest exit or stair with nothing shut, m. `None`
    /// if there is none.
    pub(crate) fn travel_distances(&self, painted: &Geometry, open: &Router) -> &[Option<f32>] {
        self.travel_distances.get_or_init(|| {
            let (grid, mut longest) = (painted.grid, vec![None::<f32>; self.rooms.len()]);
            let cells: u64 = self.layout.room_sizes.iter().map(|&size| u64::from(size)).sum();
            let closest = (CLOSEST_SAMPLES * grid.unit / grid.cell_size) as usize;
            let apart = (cells as usize / TRAVEL_SAMPLES).isqrt().max(closest).max(1);
            let rows = (1..=grid.height).step_by(apart);
            for cell in rows.flat_map(|row| {
                (1..=grid.width).step_by(apart).map(move |column| row * grid.stride() + column)
            }) {
                let Some(room) = self.room_at(cell) else { continue };
                if let Some(walk) = open.walk_off_floor(grid.centre(cell)) {
                    longest[room] = Some(longest[room].map_or(walk, |longest| longest.max(walk)));
                }
            }
            longest
        })
    }
}

/// What the cells of one room add up to.
#[derive(Clone, Default)]
struct Tally {
    sum: glam::DVec2,
    /// The cells of each zone.
    zones: Vec<(usize, u32)>,
    /// A bit for each side of the floor's picture that the room touches.
    edges: u8,
}

fn rooms(painted: &Geometry, layout: &Layout) -> Vec<PlacedRoom> {
    let (grid, mut tallies) = (painted.grid, vec![Tally::default(); layout.room_sizes.len()]);
    let mut zone_sizes = std::collections::BTreeMap::<usize, u32>::new();
    // Each run of cells along a row that have one room and one role: its room, first cell and length.
    let runs = || {
        let mut first = 0;
        std::iter::from_fn(move || {
            let key = |cell: usize| (layout.room_at(cell), painted.roles[cell]);
            let start =
                (first..painted.roles.len()).find(|&cell| layout.room_at(cell).is_some())?;
            first = (start..painted.roles.len()).find(|&cell| key(cell) != key(start))?;
            Some((layout.room_at(start)?, start, first - start))
        })
    };
    for (room, start, length) in runs() {
        let (tally, [left, right]) =
            (&mut tallies[room], [start, start + length - 1].map(|cell| grid.centre(cell)));
        tally.sum += left.midpoint(right).as_dvec2() * length as f64;
        let (floor, point) = painted.point_of(left);
        let extent = painted.floors[floor].extent;
        let gaps = [left.x, extent.x - right.x, point.y, extent.y - point.y];
        tally.edges |= (0..4).map(|side| u8::from(gaps[side] < grid.cell_size) << side).sum::<u8>();
        if let Some(zone) = painted.roles[start].as_spawn() {
            *zone_sizes.entry(zone).or_default() += length as u32;
            match tally.zones.iter_mut().find(|own| own.0 == zone) {
                Some(own) => own.1 += length as u32,
                None => tally.zones.push((zone, length as u32)),
            }
        }
    }
    let centroids: Vec<Vec2> = tallies
        .iter()
        .zip(&layout.room_sizes)
        .map(|(tally, &size)| (tally.sum / f64::from(size)).as_vec2())
        .collect();
    let mut middles = vec![Vec2::MAX; centroids.len()];
    for (room, start, length) in runs() {
        let [left, right] = [start, start + length - 1].map(|cell| grid.centre(cell));
        let nearest = centroids[room].clamp(left, right);
        if nearest.distance_squared(centroids[room])
            < middles[room].distance_squared(centroids[room])
        {
            middles[room] = nearest;
        }
    }
    let room = |((tally, &size), middle): ((&Tally, &u32), Vec2)| {
        let largest = tally.zones.iter().max_by_key(|own| own.1);
        PlacedRoom {
            floor: painted.floor_at(middle),
            area: size as f32 * grid.cell_area(),
            middle,
            zone: largest.map(|own| own.0),
            holds_zone: largest.is_some_and(|&(zone, cells)| {
                u64::from(cells) * 10 >= u64::from(zone_sizes[&zone]) * 8
            }),
            is_outside: largest.is_none() && tally.edges == 0b1111,
        }
    };
    tallies.iter().zip(&layout.room_sizes).zip(middles).map(room).collect()
}
