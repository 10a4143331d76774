//! The patches of floor that are no rooms: shafts, the insides of walls, and porches.

use muster_plan::{Mask, Patch, Patches, STEP};

use super::enclosure::SMALLEST_ROOM;
use super::{Cell, Evidence, Storey};

/// The porches of a building have at most this share of its floor.
const PORCH_SHARE: f64 = 0.2;
/// A porch's single line is at least this long, m, and at least the second times the root of its area.
const PORCH_FRONT: [f32; 2] = [1.0, 0.85];

impl Storey {
    /// Makes wall of the small or narrow patches of floor that have no door and no stair.
    pub fn fill_shafts(&mut self) {
        /// A narrower patch is the inside of a thick wall, m.
        const NARROWEST_ROOM: f32 = 1.0;
        let rooms = self.mask(|cell| cell == Cell::Floor).patches(true);
        let breadths = self.breadths(&rooms);
        let is_roomy = |(patch, &breadth): (&Patch<bool>, &f32)| {
            self.frame.area(patch.pixels) >= SMALLEST_ROOM && breadth >= NARROWEST_ROOM
        };
        let mut stays: Vec<bool> = rooms.list.iter().zip(&breadths).map(is_roomy).collect();
        for index in self
            .frame
            .inner()
            .filter(|&index| matches!(self.cells[index], Cell::Door(_) | Cell::Stair(_)))
        {
            for near in self.frame.beside(index) {
                stays
                    .get_mut(rooms.of_pixel[near] as usize)
                    .into_iter()
                    .for_each(|stays| *stays = true);
            }
        }
        for (cell, &patch) in self.cells.iter_mut().zip(&rooms.of_pixel) {
            if stays.get(patch as usize) == Some(&false) {
                *cell = Cell::Wall;
            }
        }
    }

    /// The width of the widest disc in each patch of floor, m.
    pub fn breadths(&self, rooms: &Patches<bool>) -> Vec<f32> {
        let mut breadths = vec![0.0_f32; rooms.list.len()];
        for (&room, clearance) in
            rooms.of_pixel.iter().zip(self.mask(|cell| cell == Cell::Floor).distances_to(false))
        {
            if let Some(breadth) = breadths.get_mut(room as usize) {
                *breadth = breadth.max(
                    (2.0 * f32::from(clearance) / f32::from(STEP) - 1.0) * self.frame.pixel as f32,
                );
            }
        }
        breadths
    }

    /// Counts as outside the porch of a building that has no other way out. That is a small room which only a
    /// single line parts from the open, where the other walls have two.
    pub fn open_porches(&mut self) {
        let rooms = self.mask(|cell| cell == Cell::Floor).patches(true);
        let buildings = self.mask(|cell| matches!(cell, Cell::Floor | Cell::Door(_))).patches(true);
        let building_of = |room: &Patch<bool>| {
            buildings.of_pixel[room.first.y as usize * self.frame.width + room.first.x as usize]
                as usize
        };
        let mut fronts = vec![0.0; rooms.list.len()];
        for index in self.frame.inner().filter(|&index| self.cells[index] == Cell::Wall) {
            let near = self.frame.beside(index);
            for (inner, outer) in [(0, 1), (1, 0), (2, 3), (3, 2)] {
                if self.cells[near[inner]] == Cell::Floor
                    && self.cells[near[outer]] == Cell::Outside
                {
                    fronts[rooms.of_pixel[near[inner]] as usize] += self.frame.pixel as f32;
                }
            }
        }
        let is_small = |room: &Patch<bool>| {
            f64::from(room.pixels)
                < PORCH_SHARE * f64::from(buildings.list[building_of(room)].pixels)
        };
        let mut needs_porch = vec![true; buildings.list.len()];
        for (room, _) in rooms
            .list
            .iter()
            .zip(&fronts)
            .filter(|&(room, &front)| !is_small(room) && front > PORCH_FRONT[0])
        {
            needs_porch[building_of(room)] = false;
        }
        for door in
            self.doors.iter().filter(|door| door.is_outer && door.evidence <= Evidence::Leaf)
        {
            let inside = self.spaces_beside(&door.opening, &rooms).into_iter().flatten().flatten();
            inside.for_each(|room| needs_porch[building_of(&rooms.list[room])] = false);
        }
        let is_porch = |(room, front): (&Patch<bool>, f32)| {
            let least =
                PORCH_FRONT[0].max(PORCH_FRONT[1] * self.frame.area(room.pixels).sqrt() as f32);
            is_small(room) && front > least && needs_porch[building_of(room)]
        };
        let mut are_porches: Vec<bool> =
            rooms.list.iter().zip(fronts.clone()).map(is_porch).collect();
        // One is all that a building needs, and a second with a door may be a room whose window is one line.
        let doors =
            self.doors.iter().filter(|door| !door.is_outer && door.evidence < Evidence::Lines);
        let entered =
            doors.flat_map(|door| self.spaces_beside(&door.opening, &rooms)).flatten().flatten();
        let mut entered = Vec::from_iter(entered.filter(|&room| are_porches[room]));
        entered.sort_by(|&a, &b| fronts[b].total_cmp(&fronts[a]).then(a.cmp(&b)));
        entered.dedup();
        for room in entered {
            are_porches[room] = std::mem::take(&mut needs_porch[building_of(&rooms.list[room])]);
        }
        let pixels = |is_counted: &dyn Fn(usize) -> bool| -> f64 {
            (0..rooms.list.len())
                .filter(|&room| is_counted(room))
                .map(|room| f64::from(rooms.list[room].pixels))
                .sum()
        };
        if are_porches.contains(&true)
            && pixels(&|room| are_porches[room]) < PORCH_SHARE * pixels(&|_| true)
        {
            self.doubts.push("a small space that only a single line parts from the open is taken for a porch, and so for the outside");
            self.make_outside(&Mask::of(&rooms.of_pixel, self.frame.width, |room| {
                are_porches.get(room as usize) == Some(&true)
            }));
            self.sort_doors(self.doors.len());
        }
    }
}
