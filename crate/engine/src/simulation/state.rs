//! All that a run changes, and so all that a checkpoint holds.

use super::termination::Progress;
use super::{End, World};
use crate::agents::{Crowd, LastSort, Spawner};
use crate::behaviour::{Congestion, CrowdMap, ExitChoice, Merging};
use crate::facilities::Facilities;
use crate::journeys::Journeys;
use crate::routing::{Closures, Router};

/// All that a run changes. With its [`World`], a state decides all that follows. It holds no
/// distance field and no neighbour list.
#[derive(Debug, Clone)]
pub struct State {
    /// How many steps have been taken.
    pub(super) step: u64,
    pub(super) crowd: Crowd,
    pub(super) last_sort: LastSort,
    pub(super) spawner: Spawner,
    pub(super) facilities: Facilities,
    /// `None` in a run without journeys or signals.
    pub(super) journeys: Option<Journeys>,
    pub(super) closures: Closures,
    /// The step since which the doors have stood as they are.
    pub(super) doors_changed_at: u64,
    /// How many of the schedule's commands have been carried out.
    pub(super) commands_done: usize,
    pub(super) choice: ExitChoice,
    /// What slows each place, in a run with detours but no live routes.
    pub(super) congestion: Option<Congestion>,
    /// What slows each place, in a run with live routes.
    pub(super) crowd_map: Option<CrowdMap>,
    pub(super) merging: Merging,
    pub(super) progress: Progress,
    /// The highest pressure on anyone so far, N/m.
    pub(super) peak_pressure: f32,
    /// How many people gases or heat have incapacitated.
    pub(super) overcome: u32,
    pub(super) person_steps: u64,
    pub(super) end: Option<End>,
}

impl State {
    /// The state before anybody has been placed. `model_words` is the width of the movement model's
    /// state.
    pub(super) fn new(world: &World, model_words: usize) -> Self {
        let (scenario, open) = (&world.scenario, &world.site.open);
        let crowd = Crowd::new(scenario, model_words);
        Self {
            step: 0,
            last_sort: LastSort::new(crowd.slot_count()),
            crowd,
            spawner: Spawner::new(scenario, world.spawn_rules()),
            facilities: Facilities::new(scenario, &world.population, &world.site.cars, open),
            journeys: world.site.drill.as_ref().map(|drill| Journeys::new(scenario, drill)),
            closures: Closures::none(scenario),
            doors_changed_at: 0,
            commands_done: 0,
            choice: ExitChoice::new(scenario, open, world.population.groups.len()),
            congestion: Congestion::new(scenario, open),
            crowd_map: CrowdMap::new(scenario, open),
            merging: Merging::new(open),
            progress: Progress::default(),
            peak_pressure: 0.0,
            overcome: 0,
            person_steps: 0,
            end: None,
        }
    }

    /// How many people are on their feet, on a floor or in a facility.
    pub(super) fn inside(&self) -> usize {
        self.crowd.standing_count() + self.crowd.rider_count()
    }

    /// Whether someone on a floor waits for helpers or in a refuge, or cannot use stairs and has no other way out.
    pub(super) fn awaits_rescue(&self, world: &World, slot: usize, router: &Router) -> bool {
        let journeys = self.journeys.as_ref().zip(world.site.drill.as_ref());
        self.choice.awaits_rescue(&self.crowd, slot, router)
            || journeys
                .is_some_and(|(journeys, drill)| journeys.is_in_refuge(drill, &self.crowd, slot))
    }

    /// About the memory that a copy takes.
    pub fn bytes(&self) -> usize {
        /// An allowance for the short lists with an entry for each exit, door or stair.
        const SMALL_LISTS: usize = 4096;
        size_of::<Self>()
            + SMALL_LISTS
            + self.crowd.bytes()
            + self.last_sort.bytes()
            + self.spawner.bytes()
            + self.facilities.all().iter().map(|facility| facility.bytes()).sum::<usize>()
            + self.facilities.rescue.bytes()
            + self.journeys.as_ref().map_or(0, Journeys::bytes)
            + self.choice.bytes()
            + self.merging.bytes()
            + self.congestion.as_ref().map_or(0, Congestion::bytes)
            + self.crowd_map.as_ref().map_or(0, CrowdMap::bytes)
    }
}
