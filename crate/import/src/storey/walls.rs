//! Turns the outlines of walls into solid walls.

use std::f32::consts::SQRT_2;

use glam::DVec2;
use muster_plan::{Mask, STEP};

use super::{Cell, Storey};

/// Nobody passes a narrower gap, so it is the inside of a wall or a crack in the drawing, m.
const WIDEST_CAVITY: f32 = 0.42;

/// What stands in people's way, in the file's coordinates.
#[derive(Debug, Clone, Default)]
pub struct Barriers {
    /// The faces of walls and panes.
    pub lines: Vec<([DVec2; 2], Cell)>,
    /// Solid shapes, each as the sides of its outlines.
    pub shapes: Vec<(Vec<[DVec2; 2]>, Cell)>,
}

impl Storey {
    /// Fills the space between the two faces of each wall, once the barriers have been drawn.
    pub fn solidify(&mut self, barriers: &Barriers) {
        self.fill_cavities();
        self.trim(&barriers.lines);
    }

    /// Glass goes over wall, since walls are often drawn through their windows.
    pub fn draw(&mut self, Barriers { lines, shapes }: &Barriers) {
        for wanted in [Cell::Wall, Cell::Glass] {
            for (sides, _) in shapes.iter().filter(|(_, cell)| *cell == wanted) {
                self.frame.fill_within(sides.iter().copied(), |index| self.cells[index] = wanted);
            }
            for (ends, _) in lines.iter().filter(|(_, cell)| *cell == wanted) {
                self.frame.line(*ends, |index, _| self.cells[index] = wanted);
            }
        }
    }

    /// Floor is kept where a body has room, and is grown from there into the corners.
    fn fill_cavities(&mut self) {
        let frame = self.frame;
        let radius = frame.pixels(WIDEST_CAVITY / 2.0) + 0.5;
        let drawn = self.mask(Cell::is_solid);
        let clearances = drawn.distances_to(true);
        let to_glass = self.mask(|cell| cell == Cell::Glass).distances_to(true);
        let (least, mut narrow) = ((radius * f32::from(STEP)) as u16, Vec::new());
        for index in frame.inner().filter(|&index| (1..least).contains(&clearances[index])) {
            self.cells[index] =
                if to_glass[index] <= clearances[index] { Cell::Glass } else { Cell::Wall };
            narrow.extend(
                (!is_between_faces(&drawn, index, frame.pixels(WIDEST_CAVITY))).then_some(index),
            );
        }
        for round in 0..(1.5 * radius).ceil() as usize {
            // Growing by sides and by corners in turn keeps the front about round.
            let touches = |&index: &usize| {
                let near = self.neighbours(index);
                near.iter().step_by(2 - round % 2).any(|&is_floor| is_floor)
            };
            let (front, mut rest): (Vec<usize>, Vec<usize>) = narrow.into_iter().partition(touches);
            let later: Vec<usize> =
                front.into_iter().filter(|&index| !self.open_if_harmless(index)).collect();
            rest.extend(later.into_iter().filter(|&index| !self.open_if_harmless(index)));
            narrow = rest;
        }
    }

    /// A line takes a whole pixel, and so would make each wall one thicker. Those whose middles lie beyond
    /// the face become floor again.
    pub fn trim(&mut self, lines: &[([DVec2; 2], Cell)]) {
        let (frame, mut surplus) = (self.frame, Vec::new());
        for (ends, _) in lines {
            frame.line(*ends, |index, across| {
                let cell = |step: isize| self.cells[index.wrapping_add_signed(step)];
                if !frame.is_on_edge(index)
                    && cell(across) == Cell::Floor
                    && cell(-across) != Cell::Floor
                {
                    surplus.push((index, index.wrapping_add_signed(-across)));
                }
            });
        }
        for (index, behind) in surplus {
            if self.cells[behind] != Cell::Floor {
                self.open_if_harmless(index);
            }
        }
    }

    /// Whether each of the eight pixels round one is floor, clockwise from the one above.
    fn neighbours(&self, index: usize) -> [bool; 8] {
        let (above, below) = (index - self.frame.width, index + self.frame.width);
        [above, above + 1, index + 1, below + 1, below, below - 1, index - 1, above - 1]
            .map(|near| self.cells[near] == Cell::Floor)
    }

    /// Makes a pixel floor unless that would join two sides of a wall, by Yokoi's connectivity number (1975).
    fn open_if_harmless(&mut self, index: usize) -> bool {
        let near = self.neighbours(index);
        let sides =
            (0..8).step_by(2).filter(|&at| near[at] && !(near[at + 1] && near[(at + 2) % 8]));
        let is_harmless = sides.count() == 1;
        if is_harmless {
            self.cells[index] = Cell::Floor;
        }
        is_harmless
    }
}

/// Whether a pixel lies between two parallel lines that are at most `widest` apart. Floor would otherwise grow
/// into a wall whose end is not drawn.
fn is_between_faces(drawn: &Mask, index: usize, widest: f32) -> bool {
    /// In a corner, a line this many pixels to the side has another length.
    const ASIDE: isize = 3;
    let row = drawn.width as isize;
    let directions =
        [(1, row, 1.0), (row, 1, 1.0), (row + 1, row - 1, SQRT_2), (row - 1, row + 1, SQRT_2)];
    directions.into_iter().any(|(step, aside, length)| {
        let most = (widest / length) as isize;
        let is_drawn = |from: usize, steps: isize| {
            drawn.pixels.get(from.wrapping_add_signed(step * steps)) != Some(&false)
        };
        let width = |from: usize| {
            let ahead =
                (0..=most).find(|&steps| is_drawn(from, steps)).filter(|&steps| steps > 0)?;
            Some(ahead + (1..=most - ahead + 1).find(|&steps| is_drawn(from, -steps))?)
        };
        width(index).is_some_and(|own| {
            let is_alike = |side: isize| {
                (1..=ASIDE).all(|by| {
                    width(index.wrapping_add_signed(side * by * aside))
                        .is_some_and(|other| other.abs_diff(own) <= 1)
                })
            };
            is_alike(1) || is_alike(-1)
        })
    })
}
