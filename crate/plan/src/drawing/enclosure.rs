//! Closes a drawing's openings, to find its rooms and its outside.

use std::collections::BTreeSet;

use glam::Vec2;

use super::candidates::{self, Candidate, DoorWidth, Standing};
use super::doors::Door;
use super::solid::{Walls, erase};
use super::{Ink, indoors};
use crate::Mask;
use crate::gaps::Jamb;
use crate::layout::Taken;
use crate::{Opening, Patch, Patches};

/// A smaller patch of floor is a niche or a shaft, in squares of a door's width.
const SMALLEST_ROOM: f32 = 0.9;
/// A building has at least this share of the floor of the largest.
const SMALLEST_BUILDING: f32 = 0.08;
/// What spans this share of the picture both ways, and has no opening, may be the inside of the sheet's frame.
const FRAME: f32 = 0.75;
/// A reading whose doors are narrower, in pixels, has taken cracks for them.
const LEAST_DOOR: f32 = 5.5;
/// A gap in a thinner line speaks against a reading, unless it has a swing, in doors.
const SLIGHTEST_WALL: f32 = 0.065;
/// Gaps whose places and widths differ by less are one doorway, in doors.
const SAME_DOORWAY: f32 = 0.3;
/// A narrower gap is a crack, in doors.
pub const NARROWEST_DOORWAY: f32 = 0.5;

/// What lies on one side of an opening.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Space {
    Outside,
    /// A position in the list of patches.
    Room(usize),
    Niche,
}

/// One reading of a drawing's walls, with the spaces that they enclose.
pub struct Enclosure {
    pub walls: Walls,
    pub door: DoorWidth,
    /// The openings that part two spaces.
    pub openings: Vec<(Candidate, [Space; 2])>,
    /// The patches of floor when all openings are closed, and what each is.
    pub patches: Patches<bool>,
    pub spaces: Vec<Space>,
    /// How many doors have the outside on both sides.
    pub stray_doors: usize,
    /// The openings, with those that part nothing.
    gaps: Vec<Candidate>,
    /// The pixels that close a hole in the outer wall.
    pub assumed_wall: Vec<usize>,
}

impl Enclosure {
    pub fn new(walls: Walls, ink: &Ink, doors: &[Door]) -> Self {
        let strokes = ink
            .strokes
            .pixels
            .iter()
            .zip(&walls.mask.pixels)
            .map(|(&stroke, &wall)| stroke & !wall);
        let candidates = candidates::find(
            &walls,
            ink,
            &Mask { width: walls.mask.width, pixels: strokes.collect() },
            doors,
        );
        let door = DoorWidth::of(&candidates, doors, walls.sizes.usual);
        let mut ranked: Vec<(Standing, Candidate)> = candidates
            .into_iter()
            .filter_map(|own| Some((own.standing(door.pixels)?, own)))
            .collect();
        ranked.sort_by_key(|(standing, own)| {
            (*standing, std::cmp::Reverse(own.jambs[0]), own.opening.width().to_bits())
        });
        let patches = Patches { list: Vec::new(), of_pixel: Vec::new() };
        let mut this = Self {
            walls,
            door,
            openings: Vec::new(),
            patches,
            spaces: Vec::new(),
            stray_doors: 0,
            gaps: Vec::new(),
            assumed_wall: Vec::new(),
        };

        let (sure, envelope) =
            ranked.split_at(ranked.partition_point(|own| own.0 < Standing::Envelope));
        let mut chosen = this.close(sure.iter().map(|own| own.1));
        let is_in_the_open = |own: &Candidate| this.sides(own) == [Space::Outside; 2];
        let envelope: Vec<Candidate> =
            envelope.iter().map(|own| own.1).filter(is_in_the_open).collect();
        if !envelope.is_empty() {
            // Glass goes first. Only what it leaves open is closed by a bare gap.
            let (glazed, bare): (Vec<_>, Vec<_>) =
                envelope.into_iter().partition(|own| own.lines.count > 0);
            let sure = chosen.len();
            chosen = this.close(chosen.into_iter().chain(glazed).chain(bare));
            let mut position = 0;
            chosen.retain(|own| {
                position += 1;
                position <= sure || this.sides(own).contains(&Space::Outside)
            });
        }
        this.settle(chosen);
        this
    }

    /// Keeps those of the openings, which are closed now, that part two spaces.
    fn settle(&mut self, mut chosen: Vec<Candidate>) {
        self.gaps.clone_from(&chosen);
        let is_stray = |own: &&Candidate| {
            own.has_door(self.door.pixels) && self.sides(own) == [Space::Outside; 2]
        };
        self.stray_doors = chosen.iter().filter(is_stray).count();
        chosen.retain(|own| self.parts_spaces(own));
        self.open_lobbies(&mut chosen);
        self.erase_scraps(&chosen);
        chosen = self.close(chosen.into_iter());
        self.openings = chosen
            .iter()
            .filter(|own| self.parts_spaces(own))
            .map(|own| (*own, self.sides(own)))
            .collect();
    }

    /// Where two doorways between rooms enclose only a niche, drops the less sure one. Nobody is routed
    /// through a niche, so the room behind would be sealed.
    fn open_lobbies(&self, openings: &mut Vec<Candidate>) {
        let mut entered = BTreeSet::new();
        openings.retain(|own| {
            let side = match self.sides(own) {
                [Space::Niche, Space::Room(_)] => 0,
                [Space::Room(_), Space::Niche] => 1,
                _ => return true,
            };
            let mut patches = own.opening.sides(2.0)[side].into_iter().filter_map(|point| {
                self.space_at(point)?;
                Some(self.patches.of_pixel[self.walls.mask.index_at(point)?])
            });
            let is_first = patches.next().is_none_or(|niche| entered.insert(niche));
            is_first || own.lines.has_pane || own.has_door(self.door.pixels)
        });
    }

    /// Closes the holes in the outer wall that leave a hall open to the outside.
    pub fn close_holes(&mut self, strokes: &Mask) {
        let gaps = std::mem::take(&mut self.gaps);
        let gaps = self.close(gaps.into_iter());
        let built = self.keep_buildings();
        let is_outside = |patch: u32| self.spaces.get(patch as usize) == Some(&Space::Outside);
        let outside = Mask::of(&self.patches.of_pixel, strokes.width, is_outside);
        self.assumed_wall =
            indoors::missing_wall(&outside, &built, strokes, self.door.pixels).unwrap_or_default();
        drop((built, outside));
        let gaps = self.close(gaps.into_iter());
        self.settle(gaps);
    }

    /// Counts as outside what stands apart and is far smaller than the building, as a title block is. Returns
    /// the pixels that are left.
    pub fn keep_buildings(&mut self) -> Mask {
        let is_built = |patch: u32| self.spaces.get(patch as usize) != Some(&Space::Outside);
        let built = Mask::of(&self.patches.of_pixel, self.walls.mask.width, is_built).patches(true);
        let building_at = |first: glam::UVec2| {
            built.of_pixel[first.y as usize * self.walls.mask.width + first.x as usize] as usize
        };
        let mut areas = vec![0; built.list.len()];
        for (patch, _) in self
            .patches
            .list
            .iter()
            .zip(&self.spaces)
            .filter(|(_, space)| matches!(space, Space::Room(_)))
        {
            areas[building_at(patch.first)] += patch.pixels;
        }
        let least = (areas.iter().copied().max().unwrap_or(0) as f32 * SMALLEST_BUILDING) as u32;
        let is_kept = |building: usize| areas.get(building).is_some_and(|&area| area > least);
        for (patch, space) in self.patches.list.iter().zip(&mut self.spaces) {
            *space = if is_kept(building_at(patch.first)) { *space } else { Space::Outside };
        }
        let kept =
            Mask::of(&built.of_pixel, self.walls.mask.width, |building| is_kept(building as usize));
        self.openings.retain(|(own, _)| kept.has(own.opening.middle()));
        kept
    }

    /// Takes out the small thin pieces that stand by themselves, and have no opening beside them.
    fn erase_scraps(&mut self, openings: &[Candidate]) {
        let Walls { mask, contours, sizes } = &mut self.walls;
        for contour in contours.iter().filter(|contour| contour.area > 0.0) {
            let (size, _) = contour.smallest_box();
            let thickness = 2.0 * contour.area / contour.perimeter();
            let is_small = size.x < self.door.pixels
                && thickness < 0.5 * sizes.usual.max(0.15 * self.door.pixels);
            let is_near =
                |jamb: &Vec2| jamb.distance(mask.centre(contour.pixel)) < size.length() + 3.0;
            if is_small && !openings.iter().any(|own| own.opening.jambs.iter().any(is_near)) {
                erase(mask, contour.pixel);
            }
        }
    }

    fn parts_spaces(&self, candidate: &Candidate) -> bool {
        let [one, other] = self.sides(candidate);
        one != other || one == Space::Niche
    }

    /// Finds the spaces with some openings closed, and returns those that do not lie on an earlier one.
    fn close(&mut self, openings: impl Iterator<Item = Candidate>) -> Vec<Candidate> {
        let walls = &self.walls.mask;
        let mut taken = Taken(Mask { width: walls.width, pixels: vec![false; walls.pixels.len()] });
        let is_corner_window =
            |own: &Candidate| !walls.has(own.opening.jambs[1] + own.opening.along());
        let (mut closed, mut swung) = (Vec::new(), Vec::new());
        for own in openings {
            if !swung.iter().any(|door| is_same_doorway(door, &own.opening, self.door.pixels))
                && (taken.claim(&own.opening, walls)
                    || (is_corner_window(&own) && taken.force(&own.opening, walls)))
            {
                swung.extend(own.has_door(self.door.pixels).then_some(own.opening));
                closed.push(own);
            }
        }
        let mut mask = taken.0;
        mask.pixels.iter_mut().zip(&walls.pixels).for_each(|(own, wall)| *own |= *wall);
        self.assumed_wall.iter().for_each(|&pixel| mask.pixels[pixel] = true);
        self.patches.of_pixel = Vec::new();
        self.patches = mask.patches(false);
        let size = glam::UVec2::new(mask.width as u32, mask.height() as u32);
        let spaces = self.patches.list.iter().enumerate().map(|(at, patch)| {
            if patch.min.min_element() == 0 || patch.max.cmpeq(size).any() {
                Space::Outside
            } else if patch.pixels as f32 >= SMALLEST_ROOM * self.door.pixels * self.door.pixels {
                Space::Room(at)
            } else {
                Space::Niche
            }
        });
        self.spaces = spaces.collect();
        self.open_frame(&closed, size.as_vec2());
        closed
    }

    /// Counts what a sheet's frame holds round the building as outside.
    fn open_frame(&mut self, openings: &[Candidate], size: Vec2) {
        let rooms = || {
            self.patches
                .list
                .iter()
                .zip(&self.spaces)
                .filter(|(_, space)| matches!(space, Space::Room(_)))
        };
        let spans = |(patch, _): &(&Patch<bool>, &Space)| {
            (patch.max - patch.min).as_vec2().cmpgt(FRAME * size).all()
        };
        let Some((frame, &Space::Room(at))) = rooms().find(spans) else { return };
        let is_within = |(room, _): &(&Patch<bool>, &Space)| {
            room.min.cmpgt(frame.min).all() && room.max.cmplt(frame.max).all()
        };
        let has_exit = openings
            .iter()
            .map(|own| self.sides(own))
            .any(|sides| sides.contains(&Space::Outside) && sides.contains(&Space::Room(at)));
        if !has_exit && rooms().any(|room| is_within(&room)) {
            self.spaces[at] = Space::Outside;
        }
    }

    /// The space at a point. Beyond the picture is the outside.
    pub fn space_at(&self, point: Vec2) -> Option<Space> {
        let Some(index) = self.walls.mask.index_at(point) else { return Some(Space::Outside) };
        self.spaces.get(self.patches.of_pixel[index] as usize).copied()
    }

    fn sides(&self, candidate: &Candidate) -> [Space; 2] {
        let [near, far] = [2.0, 3.0 + candidate.opening.depth / 2.0]
            .map(|beyond| candidate.opening.sides(beyond));
        [0, 1].map(|side| {
            let spaces =
                near[side].iter().chain(&far[side]).filter_map(|&point| self.space_at(point));
            spaces.into_iter().find(|&space| space != Space::Niche).unwrap_or(Space::Niche)
        })
    }

    /// How many of some doors lie in none of the openings.
    pub fn unplaced(&self, doors: &[Door]) -> usize {
        let is_placed = |door: &Door| self.openings.iter().any(|(own, _)| door.is_in(&own.opening));
        doors.iter().filter(|door| !is_placed(door)).count()
    }

    /// How many doors with a swing lie between two rooms.
    pub fn inner_doors(&self) -> usize {
        let is_inner = |(own, sides): &&(Candidate, [Space; 2])| {
            own.has_door(self.door.pixels) && matches!(sides, [Space::Room(_), Space::Room(_)])
        };
        self.openings.iter().filter(is_inner).count()
    }

    /// How much like a building this is: doors count for it, and rooms without one and ragged walls
    /// against it.
    pub fn merit(&self) -> f32 {
        if self.door.pixels < LEAST_DOOR {
            return 0.0;
        }
        let mut has_door = vec![false; self.spaces.len()];
        let mut merit = 0.0_f32;
        for (own, sides) in &self.openings {
            let doors = own.opening.width() / self.door.pixels;
            if sides.contains(&Space::Niche)
                || doors < NARROWEST_DOORWAY
                || own.jambs == [Jamb::Block; 2]
            {
                continue;
            }
            let is_clear = !own.lines.has_pane && own.lines.count < 3;
            merit += match own.has_door(self.door.pixels) {
                true => 3.0,
                // Such gaps lie between the lines of furniture, once those are taken for walls.
                false if own.opening.depth < SLIGHTEST_WALL * self.door.pixels => -1.0,
                false if is_clear && (0.7..1.4).contains(&doors) => 1.0,
                false => 0.5,
            };
            for side in sides {
                if let Space::Room(room) = *side {
                    has_door[room] = true;
                }
            }
        }
        let (mut reached, mut all) = (0.0, 0.0);
        for (patch, (space, has_door)) in
            self.patches.list.iter().zip(self.spaces.iter().zip(has_door))
        {
            let pixels = if *space == Space::Outside { 0.0 } else { patch.pixels as f32 };
            all += pixels;
            reached += if has_door { pixels } else { 0.0 };
            merit -= match space {
                Space::Room(_) if !has_door => 0.5,
                Space::Niche => 0.3,
                _ => 0.0,
            };
        }
        let corners = self.walls.corners();
        let share = reached / self.walls.mask.pixels.len() as f32;
        (1.0 + merit.max(0.0)) / (corners as f32 + 50.0).sqrt() * share * reached / all.max(1.0)
    }
}

/// Whether two gaps lie close behind each other, as those in the two lines of a hollow wall do.
fn is_same_doorway(one: &Opening, other: &Opening, door: f32) -> bool {
    one.middle().distance(other.middle()) < SAME_DOORWAY * door
        && one.along().dot(other.along()).abs() > 0.95
        && (one.width() - other.width()).abs() < SAME_DOORWAY * door
}
