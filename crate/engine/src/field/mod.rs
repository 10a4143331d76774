//! Distance to walls, and travel distance to each exit, with their directions.

mod approach;
mod body_sizes;
mod clearance;
mod doorway;
mod flights;
mod gaps;
mod network;
mod route;
mod sight;
mod squares;
mod sweep;
mod thresholds;
mod tiles;
mod walls;
mod ways;

use std::sync::{Arc, OnceLock};

use clearance::{Clearance, NO_ANCHOR, Widths, brushing_cost};
pub use doorway::{Doorway, Face};
pub use flights::Flight;
pub use gaps::NarrowGap;
use glam::Vec2;
pub use network::{Frontier, NOWHERE, Network, Ways};
pub use route::{Route, Way};
pub use squares::{Hop, Slope, Squares};
use tiles::Tiles;
pub use walls::WallField;

use crate::plan::{Floor, Grid, Role};
use crate::scenario::{Scenario, Stair};

/// The routes for bodies up to one size.
#[derive(Debug)]
pub struct BodyRoutes {
    /// The largest radius that these routes are for, m.
    pub radius: f32,
    /// The legs: one for each of [`Fields::destinations`], and then for each stair and direction.
    pub routes: Vec<Arc<Route>>,
    /// Whether the body fits in each cell.
    pub(crate) fits: Vec<bool>,
}

/// Everything about a plan that is worked out before a run.
#[derive(Debug, Clone)]
pub struct Fields {
    /// The nearest wall from anywhere.
    pub walls: Arc<WallField>,
    /// Smallest body first.
    pub bodies: Arc<[BodyRoutes]>,
    /// Those of all stairs.
    pub flights: Arc<[Flight]>,
    /// The stair and the place of each flight that leads nowhere.
    pub dead_ends: Vec<(usize, Vec2)>,
    /// For each floor, the legs to its stairs, and where it starts, m.
    stair_legs: Vec<Vec<usize>>,
    storey_tops: Vec<f32>,
    /// For each body size, flight and destination: the way from stepping on it, m, and its exit.
    onwards: Vec<Option<(f32, u16)>>,
    stairs: Vec<Stair>,
    /// The exits that each route leads to, in the order in which they come on the plan. No result
    /// then depends on the order of the scenario's list.
    pub destinations: Vec<Vec<usize>>,
    /// The position in `destinations` of each exit.
    pub destination_of: Vec<usize>,
    /// The openings that the largest body cannot pass.
    pub narrow_gaps: Vec<NarrowGap>,
    /// The automaton's cells, if it is the model in use.
    pub(crate) squares: Option<Arc<Squares>>,
    grid: Grid,
    radius_range: [f32; 2],
    brushing_cost: f32,
    thresholds: Arc<[Role]>,
    approaches: Arc<Tiles<bool>>,
    /// Only some models need these two.
    doorways: Arc<OnceLock<Vec<Doorway>>>,
    network: Arc<OnceLock<Network>>,
}

impl Fields {
    /// `base` is the same plan with nothing shut, whose body sizes and unchanged routes are taken
    /// over. `apart` gives every exit its own route. `progress` is told the share that is done.
    pub(crate) fn new(
        scenario: &Scenario,
        floor: &Floor,
        base: Option<(&Floor, &Self)>,
        apart: bool,
        progress: &mut dyn FnMut(f32),
    ) -> Self {
        let radius = scenario.traits().radius;
        let (destinations, destination_of) = order_destinations(scenario, floor, apart);
        let walls = Arc::new(WallField::new(floor));
        progress(0.05);
        let widths = Widths::new(floor, &walls, radius.max);
        let thresholds: Arc<[Role]> = thresholds::deepen_exits(floor, &walls, radius.max).into();
        progress(0.1);
        let radii = match base {
            Some((_, base)) => base.bodies.iter().map(|body| body.radius).collect(),
            None => body_sizes::group_radii(
                floor,
                &thresholds,
                &widths,
                radius,
                destinations.len() + scenario.stairs.len(),
            ),
        };
        let mut exit_cells = Vec::new();
        floor.grid.for_each_index(|index| {
            exit_cells.extend(thresholds[index].as_exit().map(|exit| (index, exit)))
        });
        let (mut flights, mut dead_ends) =
            base.map(|(_, base)| (base.flights.clone(), base.dead_ends.clone())).unzip();
        let (mut bodies, mut narrow_gaps, mut stair_legs) = (Vec::new(), Vec::new(), Vec::new());
        for (body, &radius) in radii.iter().enumerate() {
            let clearance = Clearance::new(floor, &walls, &widths, radius, brushing_cost(scenario));
            let flights = flights.get_or_insert_with(|| {
                let (usable, others) = flights::find(scenario, floor, &clearance);
                dead_ends = Some(others);
                usable.into()
            });
            let to_exits = |exits: &Vec<usize>| {
                let cells = exit_cells.iter().filter(|(index, exit)| {
                    clearance.admits(*index) && exits.binary_search(exit).is_ok()
                });
                (
                    scenario.exits[exits[0]].floor,
                    cells.map(|&(index, exit)| (index, exit as u16)).collect(),
                )
            };
            let legs: Vec<Leg> = destinations
                .iter()
                .map(to_exits)
                .chain(legs_to_stairs(flights, &clearance))
                .collect();
            let route = |(leg, (storey, goals)): (usize, &Leg)| {
                progress(
                    0.2 + 0.8 * (body * legs.len() + leg) as f32
                        / (radii.len() * legs.len()) as f32,
                );
                let band = floor.band(*storey).1;
                match base.filter(|(open, base)| {
                    base.destinations == destinations
                        && open.roles[band.clone()] == floor.roles[band.clone()]
                }) {
                    Some((_, base)) => Arc::clone(&base.bodies[body].routes[leg]),
                    None => Arc::new(Route::new(floor, *storey, leg, &clearance, goals)),
                }
            };
            let routes = legs.iter().enumerate().map(route).collect();
            stair_legs = (0..floor.storeys.len())
                .map(|storey| {
                    (destinations.len()..legs.len()).filter(|&leg| legs[leg].0 == storey).collect()
                })
                .collect();
            narrow_gaps = gaps::find(floor.grid, &widths, &clearance);
            bodies.push(BodyRoutes {
                radius,
                routes,
                fits: clearance.slowness.iter().map(|slowness| slowness.is_finite()).collect(),
            });
        }
        let mut fields = Self {
            walls,
            bodies: bodies.into(),
            flights: flights.unwrap_or_default(),
            dead_ends: dead_ends.unwrap_or_default(),
            stair_legs,
            storey_tops: floor.storeys.iter().map(|storey| storey.top).collect(),
            onwards: Vec::new(),
            stairs: scenario.stairs.clone(),
            destinations,
            destination_of,
            narrow_gaps,
            squares: None,
            grid: floor.grid,
            radius_range: [radius.min, radius.max],
            brushing_cost: brushing_cost(scenario),
            thresholds,
            approaches: Arc::new(thresholds::approaches(
                floor.grid,
                exit_cells.iter().map(|cell| cell.0),
                radius.max,
            )),
            doorways: Arc::default(),
            network: Arc::default(),
        };
        fields.squares = scenario
            .automaton()
            .map(|rules| Arc::new(Squares::new(rules.cell as f32, floor, &fields)));
        fields.plan_onwards(&[]);
        fields
    }

    /// Shares all that is large.
    pub(crate) fn with_stairs_blocked(&self, stairs: &[usize]) -> Self {
        let mut fields = self.clone();
        fields.plan_onwards(stairs);
        fields
    }

    /// Whether a leg ends at a position.
    fn is_goal(&self, body: usize, leg: usize, position: Vec2) -> bool {
        match self.destinations.get(leg) {
            Some(exits) => self.exit_at(position).is_some_and(|exit| exits.contains(&exit)),
            None => self.flight_at(self.bodies[body].radius, leg, position).is_some(),
        }
    }

    /// Whether these fields also serve another scenario on the same floor.
    pub(crate) fn suit(&self, scenario: &Scenario) -> bool {
        let radius = scenario.traits().radius;
        let groups = scenario.exit_groups(false);
        let same_routes = groups.len() == self.destinations.len()
            && groups.iter().all(|group| self.destinations.contains(group));
        same_routes
            && self.stairs == scenario.stairs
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
        self.network.get_or_init(|| Network::new(floor, self))
    }

    /// The position in `bodies` of the routes for a person of this radius.
    #[inline]
    pub(crate) fn body_size(&self, radius: f32) -> usize {
        self.bodies.iter().position(|body| radius <= body.radius).unwrap_or(self.bodies.len() - 1)
    }

    /// True wherever an exit can be reached within the largest body's radius.
    #[inline]
    pub(crate) fn is_near_an_exit(&self, position: Vec2) -> bool {
        self.approaches.at(position)
    }

    /// The exit that a person standing here has reached.
    #[inline]
    pub(crate) fn exit_at(&self, position: Vec2) -> Option<usize> {
        self.is_near_an_exit(position)
            .then(|| self.thresholds[self.grid.index_at(position)].as_exit())?
    }
}

/// A floor, and the index and label of each cell where a route on it ends.
type Leg = (usize, Vec<(usize, u16)>);

/// One for each stair and direction. It leads to the nearest flight.
fn legs_to_stairs(flights: &[Flight], clearance: &Clearance) -> impl Iterator<Item = Leg> + use<> {
    let mut legs = std::collections::BTreeMap::new();
    for (label, flight) in (0..).zip(flights) {
        let anchors = flight
            .entrance
            .iter()
            .map(|&index| clearance.anchors[index])
            .filter(|&anchor| anchor != NO_ANCHOR);
        let (_, goals): &mut Leg =
            legs.entry((flight.stair, flight.is_return)).or_insert((flight.from, Vec::new()));
        goals.extend(anchors.map(|anchor| (anchor as usize, label)));
    }
    legs.into_values()
}

fn order_destinations(
    scenario: &Scenario,
    floor: &Floor,
    apart: bool,
) -> (Vec<Vec<usize>>, Vec<usize>) {
    let first_cells = floor.first_cells(scenario.exits.len(), Role::as_exit);
    let mut destinations = scenario.exit_groups(apart);
    destinations.sort_by_key(|exits| exits.iter().map(|&exit| first_cells[exit]).min());
    let mut destination_of = vec![0; scenario.exits.len()];
    for (destination, exits) in destinations.iter().enumerate() {
        exits.iter().for_each(|&exit| destination_of[exit] = destination);
    }
    (destinations, destination_of)
}
