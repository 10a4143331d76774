//! Distance to walls, and travel distance to each exit, with their directions.

mod body_sizes;
mod clearance;
mod route;
mod sweep;
mod thresholds;
mod walls;

use clearance::{Clearance, Widths};
use glam::Vec2;
pub use route::{Route, Way};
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
    /// The exits that each route leads to. An exit that can fill, or that people are sent to, has
    /// a route of its own. All others share one, since the nearest of them never changes.
    pub destinations: Vec<Vec<usize>>,
    /// The position in `destinations` of each exit.
    pub destination_of: Vec<usize>,
    grid: Grid,
    radius_range: [f32; 2],
    thresholds: Vec<Role>,
}

impl Fields {
    /// `progress` is told the share of the work that is done.
    pub(crate) fn new(scenario: &Scenario, floor: &Floor, progress: &mut dyn FnMut(f32)) -> Self {
        let radius = scenario.people.traits().radius;
        let (destinations, destination_of) = group_exits(scenario);
        let walls = WallField::new(floor);
        progress(0.05);
        let widths = Widths::new(floor, &walls, radius.max);
        let thresholds = thresholds::deepen_exits(floor, &walls, radius.max);
        progress(0.1);
        let radii = body_sizes::group_radii(floor, &thresholds, &widths, radius);
        let (mut done, total) = (0.0, (radii.len() * destinations.len()) as f32);
        let routes_for = |radius: f32| {
            let clearance = Clearance::new(floor, &walls, &widths, radius);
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
        let bodies = radii.into_iter().map(routes_for).collect();
        let radius_range = [radius.min, radius.max];
        Self {
            walls,
            bodies,
            destinations,
            destination_of,
            grid: floor.grid,
            radius_range,
            thresholds,
        }
    }

    /// Whether these fields also serve another scenario on the same floor.
    pub(crate) fn suit(&self, scenario: &Scenario) -> bool {
        let radius = scenario.people.traits().radius;
        self.radius_range == [radius.min, radius.max]
            && self.destinations == group_exits(scenario).0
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
    pub fn has_way_out(&self, body: &BodyRoutes, position: Vec2, exit: Option<usize>) -> bool {
        let own = exit.map(|exit| std::slice::from_ref(&body.routes[self.destination_of[exit]]));
        own.unwrap_or(&body.routes).iter().any(|route| route.way_from(position).is_some())
    }

    /// The exit that a person standing here has reached.
    #[inline]
    pub(crate) fn exit_at(&self, position: Vec2) -> Option<usize> {
        self.thresholds[self.grid.index_at(position)].as_exit()
    }
}

fn group_exits(scenario: &Scenario) -> (Vec<Vec<usize>>, Vec<usize>) {
    let assigned: Vec<usize> =
        scenario.spawns.iter().filter_map(|spawn| scenario.assigned_exit(spawn)).collect();
    let (own, shared): (Vec<usize>, Vec<usize>) = (0..scenario.exits.len())
        .partition(|exit| scenario.exits[*exit].capacity.is_some() || assigned.contains(exit));
    let mut destinations: Vec<Vec<usize>> = own.into_iter().map(|exit| vec![exit]).collect();
    destinations.extend(Some(shared).filter(|exits| !exits.is_empty()));
    let mut destination_of = vec![0; scenario.exits.len()];
    for (destination, exits) in destinations.iter().enumerate() {
        exits.iter().for_each(|&exit| destination_of[exit] = destination);
    }
    (destinations, destination_of)
}
