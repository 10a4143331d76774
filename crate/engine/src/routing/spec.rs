//! The part of a scenario that its distance fields depend on.

use std::sync::Arc;

use crate::geometry::flights::FlightSpec;
use crate::geometry::{AreaCells, Building};
use crate::scenario::{Bounded, Itineraries, MovementModel, Scenario};

/// Two scenarios with the same geometry and the same spec can share their distance fields.
#[derive(Debug, Clone, PartialEq)]
pub struct RouteSpec {
    /// The smallest and the largest body radius, m.
    pub(super) radii: [f32; 2],
    /// The largest radius of those who use stairs, m, if wheelchairs or beds are larger. Their routes
    /// would keep walkers needlessly far from walls.
    pub(super) walkers_radius: Option<f32>,
    /// How many body sizes the memory allows routes of their own.
    pub(super) most_body_sizes: usize,
    /// The extra cost of brushing along a wall, as a share of the distance.
    pub(super) wall_penalty: f32,
    /// Whether an exit that is painted along a wall is a doorway in that wall.
    pub(super) has_doorways_in_walls: bool,
    pub(super) flights: FlightSpec,
    /// The floor of each exit.
    pub(super) exit_floors: Vec<usize>,
    /// The exits that share each distance field while nothing is closed.
    pub(super) exit_groups: Vec<Vec<usize>>,
    /// The cells of each area.
    pub(super) areas: Arc<[AreaCells]>,
    /// The areas that have legs: first the stations, and then the others.
    pub(super) routed_areas: [Vec<usize>; 2],
    /// The side of the automaton's cells, m, if that is the movement model.
    pub(super) automaton_cell: Option<f32>,
}

impl RouteSpec {
    pub fn of(scenario: &Scenario, building: &Building) -> Self {
        let Bounded { min, max, .. } = scenario.traits().radius;
        let mut exit_groups = scenario.exit_groups();
        exit_groups.sort();
        let walkers = scenario.resolved_profiles_in_use().filter(|profile| !profile.is_step_free);
        let walkers_radius = walkers.map(|profile| profile.traits.radius.max).reduce(f32::max);
        let itineraries = Itineraries::new(scenario);
        let is_station = |area: &usize| itineraries.spare_stations.contains(area);
        let (stations, others) = itineraries.areas_in_use().into_iter().partition(is_station);
        Self {
            areas: Arc::clone(&building.areas),
            routed_areas: [stations, others],
            radii: [min, max],
            walkers_radius: walkers_radius.filter(|&radius| radius < max),
            most_body_sizes: building.footprint.body_sizes,
            wall_penalty: wall_penalty(scenario.movement.model),
            has_doorways_in_walls: scenario.is_calibrated(),
            flights: FlightSpec {
                stairs: scenario.stairs.clone(),
                lifts: scenario.lifts.clone(),
                cars: building.cars.clone(),
                elevations: scenario.elevations(),
            },
            exit_floors: scenario.exits.iter().map(|exit| exit.floor).collect(),
            exit_groups,
            automaton_cell: scenario.automaton().map(|rules| rules.cell as f32),
        }
    }

    /// The areas that have legs, in the order of those.
    pub(super) fn routed_areas(&self) -> impl Iterator<Item = usize> {
        self.routed_areas.iter().flatten().copied()
    }

    /// The floor of each exit, and of each area that has a leg.
    pub(super) fn goal_floors(&self) -> Vec<usize> {
        let areas = self.routed_areas().map(|area| self.areas[area].floor);
        self.exit_floors.iter().copied().chain(areas).collect()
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
