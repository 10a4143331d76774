//! Tests that span the layers: whole runs, and whole files.

mod analysis;
mod bad_input;
mod choosing;
mod corpus;
pub mod drawing;
mod editing;
mod exits;
mod fields;
mod formats;
pub mod generated;
mod hallway;
mod inflow;
mod invariants;
mod lecture_halls;
mod limits;
mod panic;
mod pictures;
mod replay;
mod saving;
mod sharing;
mod spawning;
mod statistics;
mod studies;
mod unusual_colours;
mod walking;
