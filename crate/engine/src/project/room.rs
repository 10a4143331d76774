//! A project from a room matrix.

use glam::vec2;

use super::Project;
use super::bare::empty_scenario;
use super::draft::Draft;
use crate::error::{Error, Result};
use crate::geometry::Role;
use crate::picture::{Patches, Picture, Shape, check_size};
use crate::scenario::matrix::{self, Square};
use crate::scenario::{Colour, Distribution, Exit, MAX_REGIONS, MovementModel, Spawn};

/// Pixels along a cell, which makes it as wide as the automaton's by default.
const SIDE: usize = 5;
/// Leaves room to walk along a row of one cell, in any model, m.
const RADIUS: f64 = 0.2;
const WALL: u16 = 0;
const FLOOR: u16 = 1;
const SEATS: u16 = 2;

impl Project {
    /// Each separate patch of ones is an exit.
    pub(super) fn from_matrix(source: &str) -> Result<Self> {
        let (rows, warnings) = matrix::read(source)?;
        let (columns, squares) = (rows[0].len(), rows.concat());
        check_size((columns * SIDE) as u64, (rows.len() * SIDE) as u64)?;
        let doors = Patches::find(&squares, columns, |square| square == Square::Exit);
        let mut scenario = empty_scenario("plan.png");
        scenario.movement.model = MovementModel::Grid;
        scenario.people.radius = Distribution::Fixed(RADIUS);
        scenario.spawns = vec![Spawn { name: "Seats".into(), spots: true, ..Spawn::default() }];
        scenario.exits = vec![Exit::default(); doors.list.len()];
        if doors.list.len() > MAX_REGIONS {
            return Err(Error::new(format!(
                "The matrix has {} separate exits, and the limit is {MAX_REGIONS}. Use 1 for exits only.",
                doors.list.len()
            )));
        }

        let palette = vec![Colour::BLACK, Colour::WHITE, Colour([255, 0, 255])];
        let picture = Picture::filled(columns * SIDE, rows.len() * SIDE, palette, FLOOR);
        let mut draft = Draft {
            floor: 0,
            scenario,
            picture,
            roles: vec![Role::WALL, Role::FREE, Role::spawn(0)],
        };
        let exits: Vec<u16> = (0..doors.list.len())
            .map(|exit| draft.add_entry(Colour([0, 200, 0]), Role::exit(exit)))
            .collect();
        for (at, square) in squares.into_iter().enumerate() {
            let (entry, inset) = match square {
                Square::Free => continue,
                Square::Wall => (WALL, 0.0),
                Square::Exit => (exits[doors.of_pixel[at] as usize], 0.0),
                // Neighbouring seats must stay separate spots.
                Square::Person => (SEATS, 1.0),
            };
            let corner = vec2((at % columns) as f32, (at / columns) as f32) * SIDE as f32;
            draft
                .picture
                .draw(Shape::Rectangle(corner + inset, corner + SIDE as f32 - inset), entry);
        }
        Ok(Self { warnings, ..Self::from_draft(draft)? })
    }
}
