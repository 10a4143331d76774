//! What a run works with but need not keep, because its world and its state give it again.

use super::{State, World};
use crate::agents::{Crowd, Neighbours, Occupancy, VisibleNeighbours};
use crate::behaviour::{ChoiceScratch, Panic, Steering};
use crate::cores::Cores;
use crate::movement::{self, Movement};
use crate::routing::Router;

/// Solved routes, neighbour lists, and the models with their working memory.
#[derive(Debug)]
pub struct Cache {
    pub router: Router,
    pub neighbours: Neighbours,
    pub movement: Box<dyn Movement>,
    pub steering: Steering,
    /// The model of how panic spreads; `None` without contagion.
    pub panic: Option<Panic>,
    /// Who sees whom; `None` unless panic spreads, or those who search follow others.
    pub visible: Option<VisibleNeighbours>,
    pub choice_scratch: ChoiceScratch,
    pub occupancy: Occupancy,
    pub cores: Cores,
}

impl Cache {
    /// The cache of a crowd that has not been sorted yet. `movement` is set up for `router`.
    pub fn new(world: &World, crowd: &Crowd, router: Router, movement: Box<dyn Movement>) -> Self {
        let scenario = &world.scenario;
        let slots = Crowd::slots_for(scenario.starting_count() as usize);
        let (radius, contagion) = (scenario.traits().radius, &scenario.contagion);
        let spreading = contagion.enabled.then(|| contagion.reach * scenario.people.length_unit());
        let following = scenario.swarm().map(|swarm| swarm.attraction_range * swarm.scale());
        let sight = spreading.into_iter().chain(following).reduce(f64::max);
        let interval = world.clock.decision_interval();
        Self {
            neighbours: Neighbours::new(crowd, &router, radius, movement.neighbour_search()),
            router,
            movement,
            steering: Steering::new(scenario, world.clock, world.population.groups.len()),
            panic: contagion.enabled.then(|| Panic::new(scenario, slots, interval)),
            visible: sight.map(|sight| VisibleNeighbours::new(slots, sight as f32)),
            choice_scratch: ChoiceScratch::new(scenario),
            occupancy: Occupancy::new(slots, 3.0 * radius.max),
            cores: Cores::One,
        }
    }

    /// Builds from nothing what a run had when it was in a state.
    pub fn for_state(world: &World, state: &State) -> Self {
        let router = world.site.router(&state.closures);
        let movement = movement::model(&world.scenario, &router, state.doors_changed_at);
        let mut cache = Self::new(world, &state.crowd, router, movement);
        cache.follow(world, state, state);
        cache
    }

    /// Brings the cache to another state, keeping what still holds from the state `before`.
    pub fn follow(&mut self, world: &World, before: &State, state: &State) {
        let has_same_doors = before.closures.has_doors_of(&state.closures);
        if before.closures != state.closures {
            self.router = world.site.router(&state.closures);
        }
        if !has_same_doors || before.doors_changed_at != state.doors_changed_at {
            self.movement = movement::model(&world.scenario, &self.router, state.doors_changed_at);
        }
        if let Some(congestion) = &state.congestion {
            self.router.set_slowness(congestion.slowness());
        }
        if let Some(crowd_map) = &state.crowd_map {
            crowd_map.inform(&mut self.router, self.cores);
        }
        self.neighbours.restore(&state.crowd, &state.last_sort, &self.router);
    }
}
