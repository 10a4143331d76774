//! The part of a scenario that its distance fields depend on.

use crate::scenario::{Bounded, MovementModel, Scenario, Stair};

/// Two scenarios with the same geometry and the same spec can share their distance fields.
#[derive(Debug, Clone, PartialEq)]
pub struct RouteSpec {
    /// The smallest and the largest body radius, m.
    pub(super) radii: [f32; 2],
    /// How many body sizes the memory allows routes of their own.
    pub(super) most_body_sizes: usize,
    /// The extra cost of brushing along a wall, as a share of the distance.
    pub(super) wall_penalty: f32,
    /// Whether an exit that is painted along a wall is a doorway in that wall.
    pub(super) has_doorways_in_walls: bool,
    pub(super) stairs: Vec<Stair>,
    /// The floor of each exit.
    pub(super) exit_floors: Vec<usize>,
    /// The exits that share each distance field while nothing is closed.
    pub(super) exit_groups: Vec<Vec<usize>>,
    /// The side of the automaton's cells, m, if that is the movement model.
    pub(super) automaton_cell: Option<f32>,
}

impl RouteSpec {
    pub fn of(scenario: &Scenario, most_body_sizes: usize) -> Self {
        let Bounded { min, max, .. } = scenario.traits().radius;
        let mut exit_groups = scenario.exit_groups();
        exit_groups.sort();
        Self {
            radii: [min, max],
            most_body_sizes,
            wall_penalty: wall_penalty(scenario.movement.model),
            has_doorways_in_walls: scenario.is_calibrated(),
            stairs: scenario.stairs.clone(),
            exit_floors: scenario.exits.iter().map(|exit| exit.floor).collect(),
            exit_groups,
            automaton_cell: scenario.automaton().map(|rules| rules.cell as f32),
        }
    }
}

/// The look-ahead model scores walls itself, and would lose the sides of a hallway to a penalty.
fn wall_penalty(model: MovementModel) -> f32 {
    match model {
        MovementModel::LookAhead => 0.0,
        MovementModel::Anticipation => 0.2,
        _ => 2.0,
    }
}
