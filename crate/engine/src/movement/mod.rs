//! How people move: one module a model. A model reads the frozen current state, and writes the
//! next.

mod anticipation;
mod automaton;
mod bodies;
mod containment;
mod lanes;
mod look_ahead;
mod potential;
mod social_force;
mod steering;
mod swarm;
mod wall_points;

use std::fmt::Debug;

pub use look_ahead::HeadingScores;
pub use potential::Landscape;
pub use steering::Steering;

use crate::choice::Setting;
use crate::cores::Cores;
use crate::crowd::{Crowd, Finding, Neighbours};
use crate::field::Fields;
use crate::plan::Floor;
use crate::scenario::{MovementModel, Scenario};

/// What a model may look at, besides the crowd.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    pub setting: Setting<'a>,
    pub neighbours: &'a Neighbours,
    pub cores: Cores,
}

dyn_clone::clone_trait_object!(Movement);

/// A model of movement, set up for one run.
pub trait Movement: Debug + Send + dyn_clone::DynClone {
    /// The length of one step, s.
    fn time_step(&self) -> f64;

    /// How the model finds neighbours, and how far it looks for them and for walls.
    fn finding(&self) -> Finding {
        Finding::Own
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
    fn heading_scores(&self, _: &Crowd, _slot: usize, _: Setting) -> Option<HeadingScores> {
        None
    }

    /// The memory that a copy takes, beyond a little for each person.
    fn bytes(&self) -> usize {
        0
    }

    /// Works out what changes slowly, each time that people look at their route.
    fn look_around(&mut self, _: &mut Crowd, _: Setting) {}

    /// Moves everyone on by one step.
    fn advance(&mut self, crowd: &mut Crowd, surroundings: Surroundings);
}

/// The model that the scenario names.
pub fn model(
    scenario: &Scenario,
    crowd: &mut Crowd,
    floor: &Floor,
    fields: &Fields,
) -> Box<dyn Movement> {
    match scenario.movement.model {
        MovementModel::SocialForce => Box::new(social_force::SocialForce::new(scenario, crowd)),
        MovementModel::Swarm => Box::new(swarm::Swarm::new(scenario, crowd)),
        MovementModel::Anticipation => Box::new(anticipation::Anticipation::new(scenario, crowd)),
        MovementModel::Grid => Box::new(automaton::Automaton::new(scenario, crowd, fields)),
        MovementModel::LookAhead => Box::new(look_ahead::LookAhead::new(scenario, crowd, floor)),
        MovementModel::Potential => {
            Box::new(potential::Potential::new(scenario, crowd, floor, fields))
        }
    }
}
