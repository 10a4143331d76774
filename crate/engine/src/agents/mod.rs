//! The agents, which are the simulated people: their table, their arrival, and their neighbours.

mod activity;
mod columns;
mod crowd;
mod inflow;
mod injury;
mod leaver;
mod neighbours;
mod occupancy;
mod population;
mod rows;
mod slope;
mod slots;
mod spawn;
mod spawn_area;
mod stair_pace;
mod visible_neighbours;

pub use activity::{Activity, Intent, Manoeuvre};
pub use columns::words_of;
pub use crowd::{Crowd, HOLDING_COURSE, Newcomer};
pub use injury::Injuries;
pub use leaver::Leaver;
pub use neighbours::{LastSort, NeighbourSearch, Neighbours};
pub use occupancy::Occupancy;
pub use population::Population;
pub use rows::Candidates;
pub use slope::Slope;
pub use slots::{LANES, RiderSlot, VACANT, slots_of};
pub use spawn::{SpawnRules, Spawner};
pub use spawn_area::SpawnArea;
pub use stair_pace::StairPace;
pub use visible_neighbours::VisibleNeighbours;
