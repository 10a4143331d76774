//! Routes from anywhere to a goal. Other layers reach them only through a [`Router`].
//!
//! A route is walked in legs. A leg lies on one floor and ends at an exit, at an area or at a flight: a
//! stair or a lift.
//! Each leg has a distance field (a static floor field) for each body size, and a table gives the
//! cost to go from each flight onwards. Costs are in metres of free walking.

mod body_sizes;
mod cache;
mod cell_graph;
mod closures;
mod delegation;
mod detours;
mod distance_field;
mod floor_fields;
mod goal;
mod live;
mod network;
mod places;
mod router;
mod solving;
mod spec;

pub use cache::FieldCache;
pub use cell_graph::{CellGraph, Edge, StaticFloorField};
pub use closures::Closures;
pub use delegation::{Delegation, Orders, solve_order};
pub use goal::{Delays, Goal, Route, Traveller};
pub use live::{Detour, Load, Mesh};
pub use network::Network;
pub use places::NOWHERE;
pub use router::Router;
pub use solving::Solving;
pub use spec::RouteSpec;
