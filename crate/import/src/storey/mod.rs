//! One floor of a building as pixels, whatever file it came from.

mod doors;
mod enclosure;
mod holes;
mod hollows;
mod limits;
mod nooks;
mod swingless;
mod uses;
mod walls;

use glam::Vec2;
use muster_plan::{Mask, Opening};

pub use doors::{PARTLY_FIXED, REVOLVING, Threshold};
pub use enclosure::{Clues, Enclosed};
pub use swingless::{LIKE_A_WINDOW, Swingless};
pub use uses::Use;
pub use walls::Barriers;

use crate::frame::Frame;

/// What a pixel is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cell {
    /// What lies round the building, and a void in its floor.
    Outside,
    Wall,
    Glass,
    Floor,
    /// Part of a door, by its position in [`Storey::doors`].
    Door(u16),
    /// Part of a stair, by its position in the building's list.
    Stair(u16),
}

/// An opening that people may pass.
#[derive(Debug, Clone, Copy)]
pub struct Door {
    pub opening: Opening,
    pub evidence: Evidence,
    /// Whether the outside lies on one side.
    pub is_outer: bool,
    /// A shut door is painted as a window.
    pub is_open: bool,
}

/// Why an opening is taken for a door, the best reason first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// The file says so, or draws its swing.
    Certain,
    /// Its swing stands between jambs, where no layer tells a sill's lines from a window's.
    OnSill,
    /// Its swing stands at glass that is drawn whole.
    InGlass,
    /// Its swing stands at a wall that is drawn whole, and may be a stray.
    InWall,
    /// Lines of a layer of doors lie in it, as those of a sliding door do.
    Leaf,
    /// It is an empty gap.
    Gap,
    /// Lines run across it that may be a door's or a window's.
    Lines,
    /// It has panels or a sill as a door without a swing does, but a window may too.
    Swingless,
}

/// A text that may name the room in which it stands.
#[derive(Debug, Clone)]
pub struct Label {
    pub at: Vec2,
    pub text: String,
}

/// An exit that a file marks on the floor.
#[derive(Debug, Clone)]
pub struct MarkedExit {
    pub name: String,
    pub pixels: Vec<usize>,
    /// The most people who pass in a second.
    pub rate: Option<f64>,
    /// Whether the user added it.
    pub is_chosen: bool,
}

/// People whom a file puts on the floor.
#[derive(Debug, Clone)]
pub struct Group {
    pub name: String,
    pub pixels: Vec<usize>,
    /// Further keys of their spawn zone. Without a `count`, they are counted as an office's.
    pub settings: toml::Table,
}

/// One floor.
#[derive(Debug, Clone)]
pub struct Storey {
    pub frame: Frame,
    pub name: String,
    /// The height of the floor, m, if the file gives it.
    pub elevation: Option<f64>,
    pub cells: Vec<Cell>,
    /// The file's other lines, which show under the crowd.
    pub strokes: Mask,
    pub doors: Vec<Door>,
    pub labels: Vec<Label>,
    pub exits: Vec<MarkedExit>,
    pub groups: Vec<Group>,
    /// What is doubtful about the floor.
    pub doubts: Vec<&'static str>,
}

impl Cell {
    pub fn is_solid(self) -> bool {
        matches!(self, Self::Wall | Self::Glass)
    }
}

impl Storey {
    pub fn filled(frame: Frame, cell: Cell) -> Self {
        Self {
            frame,
            name: String::new(),
            elevation: None,
            cells: vec![cell; frame.len()],
            strokes: frame.mask(),
            doors: Vec::new(),
            labels: Vec::new(),
            exits: Vec::new(),
            groups: Vec::new(),
            doubts: Vec::new(),
        }
    }

    /// The cell at a position. Beyond the frame is the outside.
    pub fn at(&self, position: Vec2) -> Cell {
        self.frame.index_at(position).map_or(Cell::Outside, |index| self.cells[index])
    }

    pub fn mask(&self, test: impl Fn(Cell) -> bool) -> Mask {
        Mask::of(&self.cells, self.frame.width, test)
    }

    /// Changes each pixel of an opening, which is longer at each end and deeper on each side by a margin.
    pub fn repaint(&mut self, opening: &Opening, margin: Vec2, change: impl Fn(Cell) -> Cell) {
        opening.each_pixel(&self.strokes, margin, |index| {
            self.cells[index] = change(self.cells[index])
        });
    }

    /// Points just beyond each face of an opening, the nearest first.
    pub fn beyond(&self, opening: &Opening) -> [Vec<Vec2>; 2] {
        let rows = [1.0, 2.0 + self.frame.pixels(0.05), self.frame.pixels(0.3)]
            .map(|off| opening.sides(off));
        [0, 1].map(|side| rows.iter().flat_map(|row| row[side]).collect())
    }

    /// Draws a wall wherever floor ends in the open.
    pub fn rim(&mut self) {
        let reach = (self.frame.pixels(0.1).round() as u16).max(1) * muster_plan::STEP + 2;
        let distances = self.mask(|cell| cell == Cell::Floor).distances_to(true);
        let mut is_before_door = self.frame.mask();
        for door in &self.doors {
            door.opening.each_pixel(
                &self.strokes,
                Vec2::new(0.0, self.frame.pixels(0.2)),
                |index| is_before_door.pixels[index] = true,
            );
        }
        for (index, cell) in self.cells.iter_mut().enumerate() {
            if *cell == Cell::Outside && distances[index] <= reach && !is_before_door.pixels[index]
            {
                *cell = Cell::Wall;
            }
        }
    }
}
