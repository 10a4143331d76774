//! Architects' files and other simulators' become scenarios that run.

#[path = "../support/mod.rs"]
mod support;

mod corpus;
mod doors;
mod drawings;
mod models;
mod mutations;
mod refusals;
mod revisions;
mod stairs;
mod unnamed;
