//! The operational level: how people move, with one module a model. A model reads the frozen
//! current state, and writes the next.

mod anticipation;
mod automaton;
mod bodies;
mod containment;
mod ghosts;
mod look_ahead;
mod potential;
mod social_force;
mod swarm;
mod wall_points;

use std::fmt::Debug;

pub use look_ahead::HeadingScores;
pub use potential::Landscape;

use crate::agents::{Crowd, NeighbourSearch};
use crate::context::{StepContext, Surroundings};
use crate::routing::Router;
use crate::scenario::{MovementModel, Scenario};

/// A model of movement, set up for one run and one configuration of doors.
///
/// A model holds constants and working memory only, so that a new one can take over at any step.
/// What it must keep of a person goes in the crowd's `model_state`.
pub trait Movement: Debug + Send + Sync {
    /// The width of the model's state for one person, as [`crate::agents::words_of`] gives it.
    fn state_words(&self) -> usize {
        0
    }

    /// The length of one step, s.
    fn time_step(&self) -> f64;

    /// How the model finds neighbours, and how far it looks for them and for walls.
    fn neighbour_search(&self) -> NeighbourSearch {
        NeighbourSearch::None
    }

    /// The speed that people reach, if it is the model's own and not theirs, m/s.
    fn own_speed(&self) -> Option<f32> {
        None
    }

    /// The potentials that people move in, if the model has any.
    fn landscape(&self) -> Option<&Landscape> {
        None
    }

    /// How one person scores each heading, if the model has scores.
    fn heading_scores(&self, _: &Crowd, _slot: usize, _: StepContext) -> Option<HeadingScores> {
        None
    }

    /// Works out what changes slowly, each time that people look at their route.
    fn look_around(&mut self, _: &mut Crowd, _: StepContext) {}

    /// Moves everyone on by one step.
    fn advance(&mut self, crowd: &mut Crowd, surroundings: Surroundings);
}

/// The model that the scenario names, for the doors of a router, which have stood as they are
/// since the step `first_step`.
pub fn model(scenario: &Scenario, router: &Router, first_step: u64) -> Box<dyn Movement> {
    let slots = Crowd::slots_for(scenario.starting_count() as usize);
    match scenario.movement.model {
        MovementModel::SocialForce => Box::new(social_force::SocialForce::new(scenario, slots)),
        MovementModel::Swarm => Box::new(swarm::Swarm::new(scenario, slots)),
        MovementModel::Anticipation => Box::new(anticipation::Anticipation::new(scenario, slots)),
        MovementModel::Grid => {
            Box::new(automaton::Automaton::new(scenario, slots, router, first_step))
        }
        MovementModel::LookAhead => {
            Box::new(look_ahead::LookAhead::new(scenario, slots, router.geometry()))
        }
        MovementModel::Potential => Box::new(potential::Potential::new(scenario, slots, router)),
    }
}
