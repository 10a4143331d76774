//! Distance to walls, and travel distance to each exit, with their directions.

mod body_sizes;
mod clearance;
mod doorway;
mod gaps;
mod network;
mod route;
mod sight;
mod squares;
mod sweep;
mod thresholds;
mod walls;

use std::sync::OnceLock;

use clearance::{Clearance, Widths, brushing_cost};
pub use doorway::{Doorway, Face};
pub use gaps::NarrowGap;
use glam::Vec2;
pub use network::{Frontier, NOWHERE, Network, Ways};
pub use route::{Route, Way};
pub use squares::{Hop, Slope, Squares};
pub use walls::WallField;

use crate::plan::{Floor, Grid, Role};
use crate::scenario::Scenario;

/// The routes for bodies up to one size.
#[derive(Debug)]
pub struct BodyRoutes {
    /// The largest radius that these routes are for, m.
    pub radius: f32,
    /// One for each of [`Fields::destinations`].
    pub routes: Vec<Route>,
    /// Whether the body fits in each cell.
    pub(crate) fits: Vec<bool>,
}

/// Everything about one floor that is worked out before a run.
#[derive(Debug)]
pub struct Fields {
    /// The nearest wall from anywhere.
    pub walls: WallField,
    /// Smallest body first.
    pub bodies: Vec<BodyRoutes>,
    /// The exits that each route leads to, in the order in which they come on the plan. No result
    /// then depends on the order of the scenario's list.
    pub destinations: Vec<Vec<usize>>,
    /// The position in `destinations` of each exit.
    pub destination_of: Vec<usize>,
    /// The openings that the largest body cannot pass.
    pub narrow_gaps: Vec<NarrowGap>,
    /// The automaton's cells, if it is the model in use.
    pub(crate) squares: Option<Squares>,
    grid: Grid,
    radius_range: [f32; 2],
    brushing_cost: f32,
    thresholds: Vec<Role>,
    /// Only some models need these two.
    doorways: OnceLock<Vec<Doorway>>,
    network: OnceLock<Network>,
}

impl Fields {
    /// `progress` is told the share of the work that is done.
    pub(crate) fn new(scenario: &Scenario, floor: &Floor, progress: &mut dyn FnMut(f32)) -> Self {
        let radius = scenario.traits().radius;
        let (destinations, destination_of) = order_destinations(scenario, floor);
        let walls = WallField::new(floor);
        progress(0.05);
        let widths = Widths::new(floor, &walls, radius.max);
        let thresholds = thresholds::deepen_exits(floor, &walls, radius.max);
        progress(0.1);
        let radii =
            body_sizes::group_radii(floor, &thresholds, &widths, radius, destinations.len());
        let mut narrow_gaps = Vec::new();
        let (mut done, total) = (0.0, (radii.len() * destinations.len()) as f32);
        let routes_for = |radius: f32| {
            let clearance = Clearance::new(floor, &walls, &widths, radius, brushing_cost(scenario));
            narrow_gaps = gaps::find(floor.grid, &widths, &clearance);
            let route = |exits: &Vec<usize>| {
                progress(0.2 + 0.8 * done / total);
                done += 1.0;
                Route::new(floor.grid, &thresholds, &clearance, exits)
            };
            BodyRoutes {
                radius,
                routes: destinations.iter().map(route).collect(),
                fits: clearance.slowness.iter().map(|slowness| slowness.is_finite()).collect(),
            }
        };
        let bodies: Vec<BodyRoutes> = radii.into_iter().map(routes_for).collect();
        let squares = scenario.automaton().map(|rules| {
            Squares::new(rules.cell as f32, floor, &bodies, &thresholds, &destinations)
        });
        let radius_range = [radius.min, radius.max];
        Self {
            walls,
            bodies,
            destinations,
            destination_of,
            narrow_gaps,
            squares,
            grid: floor.grid,
            radius_range,
            brushing_cost: brushing_cost(scenario),
            thresholds,
            doorways: OnceLock::new(),
            network: OnceLock::new(),
        }
    }

    /// Whether these fields also serve another scenario on the same floor.
    pub(crate) fn suit(&self, scenario: &Scenario) -> bool {
        let radius = scenario.traits().radius;
        let groups = scenario.exit_groups();
        let same_routes = groups.len() == self.destinations.len()
            && groups.iter().all(|group| self.destinations.contains(group));
        same_routes
            && self.radius_range == [radius.min, radius.max]
            && self.brushing_cost == brushing_cost(scenario)
            && self.squares.as_ref().map(|squares| squares.side)
                == scenario.automaton().map(|rules| rules.cell as f32)
    }

    /// One for each exit. `floor` is the one that the fields were made for.
    pub(crate) fn doorways(&self, floor: &Floor) -> &[Doorway] {
        self.doorways.get_or_init(|| Doorway::all(floor, self.destination_of.len()))
    }

    /// For the largest body, and so for all.
    pub(crate) fn network(&self, floor: &Floor) -> &Network {
        let (body, exits) = (&self.bodies[self.bodies.len() - 1], self.destination_of.len());
        self.network.get_or_init(|| Network::new(floor, &self.walls, body, &self.thresholds, exits))
    }

    /// The position in `bodies` of the routes for a person of this radius.
    #[inline]
    pub(crate) fn body_size(&self, radius: f32) -> usize {
        self.bodies.iter().position(|body| radius <= body.radius).unwrap_or(self.bodies.len() - 1)
    }

    /// The route that takes a person of this radius to an exit.
    #[inline]
    pub fn route(&self, radius: f32, exit: usize) -> &Route {
        &self.bodies[self.body_size(radius)].routes[self.destination_of[exit]]
    }

    /// Whether a route leads from a position to `exit`, or to any exit if none is named.
    pub(crate) fn has_way_out(
        &self,
        body: &BodyRoutes,
        position: Vec2,
        exit: Option<usize>,
    ) -> bool {
        let own = exit.map(|exit| std::slice::from_ref(&body.routes[self.destination_of[exit]]));
        own.unwrap_or(&body.routes).iter().any(|route| route.way_from(position).is_some())
    }

    /// The exit that a person standing here has reached.
    #[inline]
    pub(crate) fn exit_at(&self, position: Vec2) -> Option<usize> {
        self.thresholds[self.grid.index_at(position)].as_exit()
    }
}

fn order_destinations(scenario: &Scenario, floor: &Floor) -> (Vec<Vec<usize>>, Vec<usize>) {
    let first_cells = floor.first_cells(scenario.exits.len(), Role::as_exit);
    let mut destinations = scenario.exit_groups();
    destinations.sort_by_key(|exits| exits.iter().map(|&exit| first_cells[exit]).min());
    let mut destination_of = vec![0; scenario.exits.len()];
    for (destination, exits) in destinations.iter().enumerate() {
        exits.iter().for_each(|&exit| destination_of[exit] = destination);
    }
    (destinations, destination_of)
}
