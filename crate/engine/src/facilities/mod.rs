//! Facilities: the parts of a building that can be closed, and that take, hold or carry people.
//!
//! The step knows them only through [`Facility`].

mod boats;
mod doors;
mod exits;
mod lifts;
mod occurrences;
mod rescue;
mod stairs;

use doors::Doors;
pub use doors::clear_doorways;
pub use exits::{ExitState, Exits};
use glam::Vec2;
pub use lifts::{Lifts, Phase};
pub use occurrences::Occurrence;
use rescue::Rescue;
pub use stairs::QueueStairs;

use crate::agents::{Crowd, LastSort, Neighbours, Occupancy, Population, RiderSlot};
use crate::behaviour::ExitChoice;
use crate::clock::Clock;
use crate::context::StepContext;
use crate::geometry::cars::Car;
use crate::routing::{Closures, Router};
use crate::scenario::{RegionKind, Scenario};

/// What a facility may read and change when its turn comes.
pub struct Service<'a> {
    pub context: StepContext<'a>,
    pub clock: Clock,
    /// When the last facility opens, s.
    pub last_opening: f64,
    pub population: &'a Population,
    /// The centroid of each exit, m.
    pub exit_centroids: &'a [Vec2],
    pub neighbours: &'a Neighbours,
    pub crowd: &'a mut Crowd,
    /// A facility invalidates this when it puts someone on a floor.
    pub last_sort: &'a mut LastSort,
    /// A facility closes a door or blocks a stair by changing this. The routes follow in that step.
    pub closures: &'a mut Closures,
    pub choice: &'a mut ExitChoice,
    /// Working memory for finding free spots.
    pub occupancy: &'a mut Occupancy,
    pub occurrences: &'a mut Vec<Occurrence>,
    /// The run does not count as stalled until a while after this time, s.
    pub last_progress: &'a mut f64,
}

impl Service<'_> {
    /// The simulated time, s.
    pub fn time(&self) -> f64 {
        self.clock.time_at(self.context.step)
    }

    /// Says that someone is getting on, until a time, s.
    pub fn note_progress(&mut self, until: f64) {
        *self.last_progress = self.last_progress.max(until);
    }

    /// The first of some spots where a rider fits, and nobody stands. The occupancy must be up to date.
    fn vacancy_for(&self, rider: RiderSlot, spots: &[Vec2]) -> Option<Vec2> {
        self.vacancy(self.crowd.radius[self.crowd.slot_of_rider(rider)], spots)
    }

    /// The same for a body of a radius, m.
    fn vacancy(&self, radius: f32, spots: &[Vec2]) -> Option<Vec2> {
        let router = self.context.router;
        let fits = router.fits(router.body_size(radius));
        let mut spots = spots.iter().filter(|&&spot| fits[router.geometry().grid.index_at(spot)]);
        spots.find_map(|&spot| self.occupancy.vacancy(self.crowd, router, spot, radius))
    }

    /// Puts a rider on a floor and on their way, and returns their slot.
    fn set_down(&mut self, rider: RiderSlot, spot: Vec2) -> usize {
        let slot = self.crowd.stop_riding(rider, spot);
        self.occupancy.insert(slot, spot);
        self.last_sort.invalidate();
        self.crowd.reroute(slot, self.context.router);
        self.crowd.last_progress[slot] = self.context.time;
        slot
    }
}

/// All facilities of one kind. A `position` picks one from the scenario's list of that kind.
pub trait Facility {
    /// The kind of region that marks these facilities on the plan.
    fn kind(&self) -> RegionKind;

    /// Whether a facility takes nobody now.
    fn is_closed(&self, position: usize, closures: &Closures) -> bool;

    /// Carries out a command to open or close a facility.
    fn set_open(&mut self, position: usize, is_open: bool, service: &mut Service);

    /// Takes in, carries and lets out people. It is called after every move.
    fn serve(&mut self, _: &mut Service) {}

    /// Tells people what they can learn of the facilities. It is called before they choose.
    fn inform(&mut self, _: &mut Service) {}

    /// The memory that a copy takes.
    fn bytes(&self) -> usize {
        0
    }
}

/// The state of every facility in a run.
#[derive(Debug, Clone)]
pub struct Facilities {
    pub exits: Exits,
    pub stairs: QueueStairs,
    pub lifts: Lifts,
    doors: Doors,
    /// It carries people too, but is no part of the building, and cannot be closed.
    pub rescue: Rescue,
}

impl Facilities {
    /// `cars` are those of each lift, and `open` has nothing shut.
    pub fn new(
        scenario: &Scenario,
        population: &Population,
        cars: &[Vec<Car>],
        open: &Router,
    ) -> Self {
        Self {
            exits: Exits::new(scenario, population),
            stairs: QueueStairs::new(scenario, open),
            lifts: Lifts::new(scenario, cars, open),
            doors: Doors,
            rescue: Rescue::new(scenario, open),
        }
    }

    pub fn all(&self) -> [&dyn Facility; 4] {
        [&self.exits, &self.stairs, &self.lifts, &self.doors]
    }

    /// Every kind of facility, in the order in which they are served.
    pub fn all_mut(&mut self) -> [&mut dyn Facility; 4] {
        [&mut self.exits, &mut self.stairs, &mut self.lifts, &mut self.doors]
    }
}
