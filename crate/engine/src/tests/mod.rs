//! Tests that span the layers: whole runs, and whole files.

mod bad_input;
mod corpus;
pub mod drawing;
mod editing;
mod exits;
mod fields;
mod formats;
pub mod generated;
mod invariants;
mod limits;
mod pictures;
mod saving;
mod sharing;
mod spawning;
mod walking;
