//! A whole building as pixels: its floors, the stairs between them, and what had to be guessed.

mod rooms;
mod ways;

use std::collections::BTreeSet;

use glam::Vec2;
use serde::Serialize;

pub use rooms::Rooms;

use crate::storey::{Enclosed, Storey};

/// The most floors of a scenario.
pub const MOST_FLOORS: usize = 64;

/// The guesses that a scenario lists as unconfirmed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Guess {
    Scale,
    Walls,
    Outside,
    SealedRooms,
    Exits,
    Uses,
    Source,
}

/// A way between two floors. It is painted on `floor`.
#[derive(Debug, Clone)]
pub struct Stair {
    pub floor: usize,
    pub to: usize,
    /// A position on each of the two floors from which people step on it.
    pub landings: [Vec2; 2],
    pub shape: StairShape,
}

/// How people pass a stair. Lengths are in m, and positions in the frame.
#[derive(Debug, Clone, Copy)]
pub enum StairShape {
    /// `steps` has the riser and the tread, which a ramp lacks.
    Walked { foot: Vec2, head: Vec2, steps: Option<[f64; 2]> },
    /// People come out at the second landing.
    Queue { length: f64, width: f64 },
}

/// All floors share one frame.
#[derive(Debug, Clone, Default)]
pub struct Building {
    /// From the lowest up.
    pub storeys: Vec<Storey>,
    pub stairs: Vec<Stair>,
    /// The floor whose outer doors lead to the ground.
    pub ground: usize,
    /// Whether the file draws doors and windows, so that an empty gap in an outer wall may be either.
    pub draws_openings: bool,
    pub guesses: BTreeSet<Guess>,
    /// Each is a sentence that follows "Not confirmed:".
    pub doubts: Vec<String>,
    /// Further keys of the scenario.
    pub settings: toml::Table,
}

impl Building {
    pub fn note_enclosure(&mut self, enclosed: Enclosed) {
        match enclosed {
            Enclosed::Wholly => {}
            Enclosed::WithHoles => drop(self.guesses.insert(Guess::Outside)),
            Enclosed::Not => self.doubt("the walls enclose no room, so all of the plan is floor, and the file cannot tell where people are out"),
        }
    }

    pub fn doubt(&mut self, doubt: impl Into<String>) {
        let doubt = doubt.into();
        self.doubts.extend((!self.doubts.contains(&doubt)).then_some(doubt));
    }
}
