//! Closes the gaps in a floor's walls, to tell its rooms from its outside.

use glam::Vec2;
use muster_plan::{Mask, Opening, Patches, openings_in};

use super::holes::HOLES;
use super::{Cell, Door, Evidence, Storey};

/// The widest gap between two rooms that is a doorway, the widest empty gap in an outer wall, and the widest
/// with lines across it, m.
const WIDEST: [f32; 3] = [2.0, 4.0, 10.0];
/// A deeper gap between two rooms is a short corridor, m.
const DEEPEST: f32 = 0.6;
/// A bay behind a narrow mouth is a room if it has more than this share of the floor.
const MOST_BAY: f64 = 0.12;
/// Rooms that cover less than this share of their frame suggest that a hall lies open.
const LEAST_COVER: f64 = 0.25;
/// A wider door without a swing is a gate for vehicles, which may not open by hand, m.
const WIDEST_SLIDING_DOOR: f32 = 3.0;
/// A smaller patch without a door is a shaft or the inside of a wall, m².
pub const SMALLEST_ROOM: f64 = 2.0;

/// What else a file says of a floor.
#[derive(Default)]
pub struct Clues<'a> {
    /// Says why a gap may be a door. Without it, every gap is known to be a way through.
    pub evidence: Option<&'a dyn Fn(&Opening) -> Evidence>,
    /// Gives the part of a sliding door's gap that opens.
    pub clear_part: Option<&'a dyn Fn(&Opening) -> Opening>,
    /// Lines that are windows where they part the outside from a room.
    pub panes: Option<Mask>,
    /// Floor that is known to be indoors.
    pub indoors: Option<Mask>,
    /// What lies within a line round the building, which stands for an outer wall that is not drawn.
    pub outline: Option<Mask>,
    /// Gives the lines of each layer that may mark where a plan is cut out of a larger one.
    pub limits: Option<&'a dyn Fn() -> Vec<Mask>>,
    /// Whether the walls were told by their looks, so that part of the outer one may have been missed.
    pub are_walls_guessed: bool,
}

/// How sure the outside is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Enclosed {
    /// The walls enclose the rooms.
    Wholly,
    /// Holes in the outer wall were closed, or doors stand in the open.
    WithHoles,
    /// The walls enclose nothing, so all is floor.
    Not,
}

impl Storey {
    /// Makes doors of the gaps in the walls, and finds the outside.
    pub fn enclose(&mut self, clues: &Clues) -> Enclosed {
        let first_gap = self.doors.len();
        self.close_gaps(clues);
        if let Some(panes) = &clues.panes {
            self.glaze(panes);
        }
        let mut outside = self.reached_from_edge(&self.mask(|cell| cell == Cell::Floor));
        let mut enclosed = Enclosed::Wholly;
        let covering = LEAST_COVER * self.frame.area(self.frame.len() as u32);
        let least_area = match () {
            () if clues.are_walls_guessed => covering.max(
                (1.0 - MOST_BAY) * self.indoor_area(&self.without_holes(&outside, &HOLES[1..2])[0]),
            ),
            () if clues.outline.is_some() => covering,
            () => SMALLEST_ROOM,
        };
        let faults = |outside: &Mask| {
            (self.indoor_area(outside) < least_area, self.stray_doors(outside, first_gap))
        };
        let is_leaky = faults(&outside) > (false, first_gap / 6);
        if let Some(indoors) =
            clues.indoors.as_ref().or(clues.outline.as_ref().filter(|_| is_leaky))
        {
            outside
                .pixels
                .iter_mut()
                .zip(&indoors.pixels)
                .for_each(|(own, is_indoors)| *own &= !is_indoors);
            enclosed = if clues.indoors.is_none() { Enclosed::WithHoles } else { enclosed };
        } else if is_leaky {
            enclosed = Enclosed::WithHoles;
            let closed = self.without_holes(&outside, &HOLES);
            let best = [&outside].into_iter().chain(&closed).min_by_key(|own| faults(own));
            let best = best.expect("the first is there");
            // A drawn limit is believed where it keeps the doors along an open corridor from being exits.
            let exits = 1..self.outer_doors(best, first_gap);
            let limits =
                clues.limits.filter(|_| !exits.is_empty()).into_iter().flat_map(|all| all());
            let limited = limits
                .map(|lines| self.beyond_limit(&outside, &lines, best))
                .filter(|own| {
                    faults(own) <= faults(best) && exits.contains(&self.outer_doors(own, first_gap))
                })
                .max_by_key(|own| self.outer_doors(own, first_gap));
            self.doubts.extend(limited.as_ref().map(|_| "the walls leave the plan open, so a line that runs round it is taken for its limit. Add an exit where people may cross that line"));
            outside = limited.unwrap_or_else(|| best.clone());
        }
        if self.indoor_area(&outside) < SMALLEST_ROOM {
            (first_gap..self.doors.len()).for_each(|gap| self.remove_door(gap, Cell::Floor));
            return Enclosed::Not;
        }
        self.make_outside(&outside);
        self.sort_doors(first_gap);
        let hemmed_in = self.doors[..first_gap]
            .iter()
            .filter(|door| door.is_outer && self.faces_wall(&door.opening));
        if hemmed_in.count() >= 3 { Enclosed::WithHoles } else { enclosed }
    }

    /// Whether the outside before a door is as narrow as a corridor, which it may be.
    fn faces_wall(&self, opening: &Opening) -> bool {
        const WIDEST_CORRIDOR: f32 = 3.0;
        let cells = |side: f32| {
            (0..self.frame.pixels(WIDEST_CORRIDOR) as usize).map(move |gone| {
                self.at(opening.middle()
                    + opening.along().perp() * (side * (opening.depth / 2.0 + 2.0 + gone as f32)))
            })
        };
        [-1.0, 1.0].into_iter().any(|side| {
            cells(side).next() == Some(Cell::Outside)
                && cells(side).any(|cell| cell != Cell::Outside)
        })
    }

    /// Makes doors of the gaps between the rooms of a floor whose outside is known.
    pub fn part_rooms(&mut self) {
        let first_gap = self.doors.len();
        self.close_gaps(&Clues::default());
        self.sort_doors(first_gap);
    }

    fn close_gaps(&mut self, clues: &Clues) {
        let (pixel, walls) = (self.frame.pixel as f32, self.mask(|cell| cell != Cell::Floor));
        let evidence =
            |opening: &Opening| clues.evidence.map_or(Evidence::Certain, |of| of(opening));
        let is_wanted = |gap: &Opening| {
            gap.width() * pixel <= WIDEST[1]
                || matches!(evidence(gap), Evidence::Leaf | Evidence::Lines)
        };
        let widest = if clues.evidence.is_some() { WIDEST[2] } else { WIDEST[1] };
        let swings = self.doors.len();
        for gap in openings_in(&walls, pixel, widest, is_wanted) {
            if evidence(&gap) == Evidence::Gap && self.is_reveal(&gap, swings) {
                continue;
            }
            // What stands in line with a door that has its swing is a fixed panel.
            let beyond = [0.05, 0.15, 0.3].map(|off| gap.along() * self.frame.pixels(off));
            let mut cells = beyond
                .iter()
                .flat_map(|&off| [gap.jambs[0] - off, gap.jambs[1] + off])
                .map(|point| self.at(point));
            let is_panel = evidence(&gap) == Evidence::Leaf
                && cells
                    .any(|cell| matches!(cell, Cell::Door(number) if usize::from(number) < swings));
            let own = if is_panel { Evidence::Lines } else { evidence(&gap) };
            let clear =
                clues.clear_part.filter(|_| own == Evidence::Leaf).map_or(gap, |of| of(&gap));
            if clear != gap {
                self.repaint(&gap, Vec2::new(1.5, 0.0), |cell| {
                    if cell == Cell::Floor { Cell::Glass } else { cell }
                });
                self.repaint(&clear, Vec2::ZERO, |cell| {
                    if cell == Cell::Glass { Cell::Floor } else { cell }
                });
            }
            self.add_opening(clear, own, |cell| cell == Cell::Floor);
        }
    }

    /// Whether a gap is only the other face of the wall that one of the first doors stands in.
    fn is_reveal(&self, gap: &Opening, doors: usize) -> bool {
        const DEEPEST_REVEAL: f32 = 0.4;
        self.doors[..doors].iter().any(|Door { opening, .. }| {
            let off = opening.middle() - gap.middle();
            opening.along().perp_dot(gap.along()).abs() < 0.15
                && off.perp_dot(gap.along()).abs() < self.frame.pixels(DEEPEST_REVEAL)
                && off.dot(gap.along()).abs() < opening.width() / 4.0
        })
    }

    /// Makes glass of those lines that alone keep the outside from a room.
    fn glaze(&mut self, panes: &Mask) {
        let mut floor = self.mask(|cell| cell == Cell::Floor);
        let open = self.reached_from_edge(&floor);
        floor.pixels.iter_mut().zip(&panes.pixels).for_each(|(own, is_pane)| *own &= !is_pane);
        let outside = self.reached_from_edge(&floor);
        let kept_out = open
            .pixels
            .iter()
            .zip(&outside.pixels)
            .zip(&floor.pixels)
            .filter(|((open, outside), floor)| **open && !**outside && **floor);
        if self.frame.area(kept_out.count() as u32) < 3.0 * SMALLEST_ROOM {
            return;
        }
        for index in self.frame.inner().filter(|&index| panes.pixels[index] && open.pixels[index]) {
            if self.frame.beside(index).iter().any(|&near| outside.pixels[near]) {
                self.cells[index] = Cell::Glass;
            }
        }
    }

    pub(super) fn reached_from_edge(&self, open: &Mask) -> Mask {
        let patches = open.patches(true);
        let size = glam::UVec2::new(self.frame.width as u32, self.frame.height as u32);
        let is_at_edge: Vec<bool> = patches
            .list
            .iter()
            .map(|patch| patch.min.min_element() == 0 || patch.max.cmpeq(size).any())
            .collect();
        Mask::of(&patches.of_pixel, open.width, |patch| {
            is_at_edge.get(patch as usize) == Some(&true)
        })
    }

    fn indoor_area(&self, outside: &Mask) -> f64 {
        let indoors = self
            .cells
            .iter()
            .zip(&outside.pixels)
            .filter(|&(&cell, &is_outside)| cell == Cell::Floor && !is_outside);
        self.frame.area(indoors.count() as u32)
    }

    /// For each side of an opening, whether the outside lies there.
    pub(super) fn outer_sides(&self, opening: &Opening, outside: &Mask) -> [bool; 2] {
        self.beyond(opening).map(|points| {
            let is_open = |point: &&Vec2| matches!(self.at(**point), Cell::Floor | Cell::Outside);
            points.iter().find(is_open).is_some_and(|&point| {
                self.frame.index_at(point).is_none_or(|index| outside.pixels[index])
            })
        })
    }

    /// How many of the first doors have the outside on both sides.
    fn stray_doors(&self, outside: &Mask, doors: usize) -> usize {
        self.doors[..doors]
            .iter()
            .filter(|door| self.outer_sides(&door.opening, outside) == [true; 2])
            .count()
    }

    pub(super) fn make_outside(&mut self, outside: &Mask) {
        for (cell, _) in
            self.cells.iter_mut().zip(&outside.pixels).filter(|(_, is_outside)| **is_outside)
        {
            *cell = Cell::Outside;
        }
    }

    /// For each side of an opening, its patch of floor, or `None` for the outside. There is neither where it
    /// ends at a wall.
    pub fn spaces_beside(
        &self,
        opening: &Opening,
        rooms: &Patches<bool>,
    ) -> [Option<Option<usize>>; 2] {
        self.beyond(opening).map(|points| {
            points.into_iter().find_map(|point| match self.at(point) {
                Cell::Outside => Some(None),
                Cell::Floor => Some(Some(rooms.of_pixel[self.frame.index_at(point)?] as usize)),
                _ => None,
            })
        })
    }

    /// Takes out the gaps that part nothing, and notes which doors lead outside.
    pub(super) fn sort_doors(&mut self, first_gap: usize) {
        let rooms = self.mask(|cell| cell == Cell::Floor).patches(true);
        let spaces: Vec<_> =
            self.doors.iter().map(|door| self.spaces_beside(&door.opening, &rooms)).collect();
        for (number, sides) in spaces.into_iter().enumerate() {
            let door = &mut self.doors[number];
            door.is_outer = sides.contains(&Some(None));
            let [width, depth] = [door.opening.width(), door.opening.depth]
                .map(|pixels| pixels * self.frame.pixel as f32);
            if door.is_outer && door.evidence == Evidence::Leaf && width > WIDEST_SLIDING_DOOR {
                door.evidence = Evidence::Lines;
                self.doubts.push(
                    "an outer door over 3 m wide is shut, as a gate that may not open by hand",
                );
            }
            let is_large = depth > DEEPEST
                || (width > WIDEST[0]
                    && !matches!(door.evidence, Evidence::Leaf | Evidence::Lines));
            let is_idle = sides[0] == sides[1] || sides.contains(&None) || is_large;
            if door.is_outer && !sides.iter().any(|side| matches!(side, Some(Some(_)))) {
                self.remove_door(number, Cell::Outside);
            } else if number >= first_gap && !door.is_outer && is_idle {
                self.remove_door(number, Cell::Floor);
            }
        }
    }
}
