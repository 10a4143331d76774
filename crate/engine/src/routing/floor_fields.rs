//! Everything that is solved for one configuration of doors.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use glam::Vec2;

use super::body_sizes::WaysOut;
use super::distance_field::DistanceField;
use super::solving::{FieldSet, LegEnd, Solving};
use super::{CellGraph, Closures, Mesh, Network, RouteSpec, body_sizes};
use crate::cores::Cores;
use crate::geometry::clearance::{Clearance, NO_ANCHOR, Widths};
use crate::geometry::flights::{self, Flights};
use crate::geometry::gaps::{self, NarrowGap};
use crate::geometry::thresholds::Thresholds;
use crate::geometry::{AreaCells, Doorway, Flight, FlightKind, Geometry, Role, WallField};

/// Someone this near to a flight can step on it, m.
const STAIR_REACH: f32 = 0.3;
/// What the roles, the wall field and the thresholds take for each cell.
const CELL_BYTES: usize = 10;

/// The part of [`Closures`] that needs fields of its own. Blocked stairs only change the cost to go.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct DoorConfiguration {
    /// Positions in the scenario's list, rising.
    shut_doors: Vec<usize>,
    exits_apart: bool,
}

impl DoorConfiguration {
    pub fn of(closures: &Closures) -> Self {
        let doors = 0..closures.shut_doors.len();
        Self {
            shut_doors: doors.filter(|&door| closures.shut_doors[door]).collect(),
            exits_apart: closures.exits_apart,
        }
    }
}

/// The fields for bodies up to one size.
#[derive(Debug)]
pub struct BodyFields {
    /// The largest radius that these fields are for, m.
    pub radius: f32,
    /// One for each leg: for each of [`FloorFields::destinations`], for each area that people go to,
    /// and then for each stair and direction.
    pub distance_fields: Vec<Arc<DistanceField>>,
    /// Where each of those ends.
    ends: Vec<LegEnd>,
    /// Whether the body fits in each cell.
    pub fits: Vec<bool>,
    /// Whether the body fits along each flight.
    pub fits_flights: Vec<bool>,
    /// For each flight, whether the body gets in, and whether it gets out, on each of its rides.
    pub fits_rides: Vec<Vec<[bool; 2]>>,
    /// Kept only once a route to a spot has been asked for.
    clearance: OnceLock<Clearance>,
}

/// The walls and the distance fields of all floors, with some doors shut.
#[derive(Debug)]
pub struct FloorFields {
    /// Shut doors are wall here.
    pub geometry: Arc<Geometry>,
    pub walls: WallField,
    pub thresholds: Thresholds,
    /// Smallest body first.
    pub bodies: Vec<BodyFields>,
    /// The same for every configuration of doors.
    pub flights: Arc<Flights>,
    /// For each floor, the legs that end at its stairs and lifts.
    pub stair_legs: Vec<Vec<usize>>,
    /// For each leg that ends at a stair, the flights that it may end at.
    pub flights_of_legs: Vec<Vec<usize>>,
    /// For each flight, the leg that ends at it.
    pub leg_of_flights: Vec<usize>,
    /// For each stair, the flights that are walked: the one up first.
    pub walked_flights: Vec<Vec<usize>>,
    /// For each lift, whether those who can use stairs may take it.
    pub lifts_for_everyone: Vec<bool>,
    /// A destination is a set of exits that share a distance field. They are listed in the order in
    /// which they come on the plan, so that no result depends on the order of the scenario's list.
    pub destinations: Vec<Vec<usize>>,
    /// The position in `destinations` of each exit.
    pub destination_of: Vec<usize>,
    /// The cells of each area, and the leg that ends at it.
    pub areas: Arc<[AreaCells]>,
    pub area_legs: Vec<Option<usize>>,
    /// How many legs end where the crowd does: at exits and stations. They are the first.
    pub final_legs: usize,
    /// How many legs end at a goal, which is an exit or any area. Those to flights follow.
    pub goal_legs: usize,
    /// The openings that the largest body cannot pass.
    pub narrow_gaps: Vec<NarrowGap>,
    /// The automaton's cells, if it is the movement model.
    pub cell_graph: Option<CellGraph>,
    wall_penalty: f32,
    largest_radius: f32,
    /// These three are worked out when a model first asks for them.
    doorways: OnceLock<Vec<Doorway>>,
    network: OnceLock<Network>,
    mesh: OnceLock<Mesh>,
}

/// Fields that lack their distance fields, with the set that will give them for each body size.
pub(super) struct Unfinished {
    fields: FloorFields,
    pub sets: Vec<FieldSet>,
}

/// Is shown the set of each body size in turn, and says whether it will have that solved elsewhere.
pub(super) type Delegate<'a> = &'a mut dyn FnMut(&FieldSet, &Clearance) -> bool;

impl Unfinished {
    pub fn geometry(&self) -> &Geometry {
        &self.fields.geometry
    }

    pub fn finish(self, spec: &RouteSpec) -> FloorFields {
        let Self { mut fields, sets } = self;
        for (body, set) in fields.bodies.iter_mut().zip(sets) {
            (body.distance_fields, body.ends) = (set.finish(&fields.geometry), set.legs);
        }
        fields.cell_graph = spec.automaton_cell.map(|side| CellGraph::new(side, &fields));
        fields
    }
}

impl FloorFields {
    /// Solves the fields with nothing shut. Distance fields are taken over
    /// from a `similar` plan wherever it has the same floor, the same body and the same end.
    pub fn open(
        spec: &RouteSpec,
        geometry: Arc<Geometry>,
        similar: Option<&Self>,
        solving: Solving,
    ) -> Self {
        Self::start(spec, geometry, false, &[], similar, solving, &mut |_, _| false).finish(spec)
    }

    /// Solves the fields of another configuration. Distance fields are taken over from these, which
    /// have nothing shut, or from `others`, wherever their floor is the same.
    pub fn with_doors(
        &self,
        spec: &RouteSpec,
        doors: &DoorConfiguration,
        others: &[&Self],
    ) -> Self {
        let geometry = Arc::new(self.geometry.with_doors_shut(&doors.shut_doors));
        Self::start(
            spec,
            geometry,
            doors.exits_apart,
            &[&[self], others].concat(),
            None,
            Solving { cores: Cores::One, progress: &mut |_| {} },
            &mut |_, _| false,
        )
        .finish(spec)
    }

    /// The first of `earlier`, if there is any, has nothing shut, and gives body sizes and flights.
    pub(super) fn start(
        spec: &RouteSpec,
        geometry: Arc<Geometry>,
        exits_apart: bool,
        earlier: &[&Self],
        similar: Option<&Self>,
        Solving { cores, progress }: Solving,
        delegate: Delegate,
    ) -> Unfinished {
        let largest_radius = spec.radii[1];
        let (destinations, destination_of) = order_destinations(spec, &geometry, exits_apart);
        let mut area_legs = vec![None; spec.areas.len()];
        (destinations.len()..)
            .zip(spec.routed_areas())
            .for_each(|(leg, area)| area_legs[area] = Some(leg));
        let final_legs = destinations.len() + spec.routed_areas[0].len();
        let goal_legs = final_legs + spec.routed_areas[1].len();
        let walls = WallField::new(&geometry);
        progress(0.05);
        let widths = Widths::new(&geometry, &walls, largest_radius);
        let thresholds =
            Thresholds::new(&geometry, &walls, largest_radius, spec.has_doorways_in_walls);
        progress(0.1);
        let radii = match earlier.first() {
            Some(open) => open.bodies.iter().map(|body| body.radius).collect(),
            None => body_radii(spec, &geometry, &thresholds, &widths),
        };
        let same_floor = |floor: usize| {
            let cells = geometry.band(floor).1;
            earlier.iter().find(|other| {
                other.destinations == destinations
                    && other.geometry.roles[cells.clone()] == geometry.roles[cells.clone()]
            })
        };
        let solved_floors: Vec<_> = (0..geometry.floors.len()).map(same_floor).collect();
        let similar = similar.filter(|other| {
            (other.wall_penalty, other.largest_radius) == (spec.wall_penalty, largest_radius)
        });
        let are_alike: Vec<bool> = (0..geometry.floors.len())
            .map(|floor| {
                similar.is_some_and(|other| other.geometry.has_same_floor(&geometry, floor))
            })
            .collect();

        let mut flights = earlier.first().map(|open| Arc::clone(&open.flights));
        let (mut bodies, mut narrow_gaps, mut legs) = (Vec::new(), Vec::new(), Vec::new());
        let mut sets = Vec::new();
        for (body, &radius) in radii.iter().enumerate() {
            let clearance = Clearance::new(&geometry, &walls, &widths, radius, spec.wall_penalty);
            let flights = flights.get_or_insert_with(|| {
                Arc::new(flights::find(&spec.flights, &spec.goal_floors(), &geometry, &clearance))
            });
            legs = legs_to_exits(spec, &destinations, &thresholds, &clearance);
            legs.extend(legs_to_areas(spec, &clearance));
            legs.extend(legs_to_stairs(&flights.usable, &clearance));
            let known = |leg: usize| match solved_floors[legs[leg].floor] {
                Some(other) => Some(Arc::clone(&other.bodies[body].distance_fields[leg])),
                None => {
                    similar.filter(|_| are_alike[legs[leg].floor])?.field_like(radius, &legs[leg])
                }
            };
            let progress =
                &mut |done| progress(0.2 + 0.8 * (body as f32 + done) / radii.len() as f32);
            let set = FieldSet::new(&geometry, &clearance, &legs, known);
            if !delegate(&set, &clearance) {
                set.solve(&geometry, &clearance, Solving { cores, progress });
            }
            sets.push(set);
            if body + 1 == radii.len() {
                narrow_gaps = gaps::find(geometry.grid, &widths, &clearance);
            }
            let fits = clearance.slowness.iter().map(|slowness| slowness.is_finite()).collect();
            let fits_flights =
                flights.usable.iter().map(|flight| flight.admits(&geometry, &clearance)).collect();
            bodies.push(BodyFields {
                radius,
                distance_fields: Vec::new(),
                ends: Vec::new(),
                fits,
                fits_flights,
                fits_rides: Vec::from_iter(
                    flights.usable.iter().map(|flight| flight.rides_admit(&geometry, &clearance)),
                ),
                clearance: OnceLock::new(),
            });
        }
        let mut stair_legs = vec![Vec::new(); geometry.floors.len()];
        for (leg, end) in legs.iter().enumerate().skip(goal_legs) {
            stair_legs[end.floor].push(leg);
        }

        let flights = flights.expect("there is at least one body size");
        let flights_of_legs = flights_of_legs(&flights.usable);
        let mut leg_of_flights = vec![0; flights.usable.len()];
        for (leg, own) in (goal_legs..).zip(&flights_of_legs) {
            own.iter().for_each(|&flight| leg_of_flights[flight] = leg);
        }
        let mut walked_flights = vec![Vec::new(); spec.flights.stairs.len()];
        for (position, flight) in flights.usable.iter().enumerate() {
            if flight.kind == FlightKind::Walked {
                walked_flights[flight.owner].push(position);
            }
        }
        let fields = Self {
            geometry,
            walls,
            thresholds,
            bodies,
            flights_of_legs,
            leg_of_flights,
            walked_flights,
            lifts_for_everyone: spec.flights.lifts.iter().map(|lift| lift.for_everyone).collect(),
            flights,
            stair_legs,
            destinations,
            destination_of,
            areas: Arc::clone(&spec.areas),
            area_legs,
            final_legs,
            goal_legs,
            narrow_gaps,
            cell_graph: None,
            wall_penalty: spec.wall_penalty,
            largest_radius,
            doorways: OnceLock::new(),
            network: OnceLock::new(),
            mesh: OnceLock::new(),
        };
        Unfinished { fields, sets }
    }

    fn field_like(&self, radius: f32, end: &LegEnd) -> Option<Arc<DistanceField>> {
        let body = self.bodies.iter().find(|body| body.radius == radius)?;
        Some(Arc::clone(&body.distance_fields[body.ends.iter().position(|own| own == end)?]))
    }

    pub fn leg_count(&self) -> usize {
        self.bodies[0].distance_fields.len()
    }

    /// Whether a leg ends at a position.
    pub fn is_end_of_leg(&self, body: usize, leg: usize, position: Vec2) -> bool {
        match self.destinations.get(leg) {
            Some(exits) => {
                self.thresholds.exit_at(position).is_some_and(|exit| exits.contains(&exit))
            }
            None => self.flight_at(body, leg, position).is_some(),
        }
    }

    /// The flight that someone on this leg has reached.
    #[inline]
    pub fn flight_at(&self, body: usize, leg: usize, position: Vec2) -> Option<usize> {
        let field = &self.bodies[body].distance_fields[leg];
        if leg < self.goal_legs || !field.may_end_within(position, STAIR_REACH) {
            return None;
        }
        let sample = field.sample(position)?;
        (sample.distance <= STAIR_REACH).then_some(sample.label)
    }

    /// Solves the distance field of a body size to a cell, or to the nearest that it fits in.
    pub fn field_to(&self, body: usize, cell: usize) -> DistanceField {
        let Self { geometry, walls, bodies, .. } = self;
        let clearance = bodies[body].clearance.get_or_init(|| {
            let widths = Widths::new(geometry, walls, bodies[bodies.len() - 1].radius);
            Clearance::new(geometry, walls, &widths, bodies[body].radius, self.wall_penalty)
        });
        let anchor = Some(clearance.anchors[cell]).filter(|&anchor| anchor != NO_ANCHOR);
        let goals = Vec::from_iter(anchor.map(|anchor| (anchor as usize, 0)));
        DistanceField::new(
            geometry,
            geometry.floor_at(geometry.grid.centre(cell)),
            clearance,
            &goals,
        )
    }

    /// One for each exit.
    pub fn doorways(&self) -> &[Doorway] {
        self.doorways.get_or_init(|| Doorway::all(&self.geometry, self.destination_of.len()))
    }

    /// The network of the largest body, which therefore serves all.
    pub fn network(&self) -> &Network {
        self.network.get_or_init(|| Network::new(self))
    }

    /// The places of live routes, which are also those of the largest body.
    #[inline]
    pub fn mesh(&self) -> &Mesh {
        self.mesh.get_or_init(|| Mesh::new(self))
    }

    /// The floor that a leg lies on.
    pub fn floor_of(&self, leg: usize) -> usize {
        self.bodies[0].distance_fields[leg].floor
    }

    /// About the memory of all but the distance fields, which configurations share.
    pub fn unshared_bytes(&self) -> usize {
        self.geometry.roles.len() * (CELL_BYTES + self.bodies.len())
            + self.network.get().map_or(0, Network::bytes)
            + self.mesh.get().map_or(0, Mesh::bytes)
            + self.cell_graph.as_ref().map_or(0, CellGraph::bytes)
    }
}

/// The largest radius of each body size, m, smallest first.
fn body_radii(
    spec: &RouteSpec,
    geometry: &Geometry,
    thresholds: &Thresholds,
    widths: &Widths,
) -> Vec<f32> {
    let walkers = spec.walkers_radius.filter(|_| spec.most_body_sizes > 1);
    let most = spec.most_body_sizes - usize::from(walkers.is_some());
    let ways_out = WaysOut::new(spec, geometry, thresholds);
    let mut radii = body_sizes::group_radii(geometry, &ways_out, widths, spec.radii, most);
    radii.extend(walkers);
    // Otherwise a lift's door that is too narrow for some would turn away all of their size.
    let stops = spec.flights.cars.iter().flatten().flatten();
    for radius in stops.flat_map(|stop| &stop.doors).map(|door| door.width / 2.0) {
        let parts_bodies = (spec.radii[0]..spec.radii[1]).contains(&radius);
        if parts_bodies && !radii.contains(&radius) && radii.len() < spec.most_body_sizes {
            radii.push(radius);
        }
    }
    radii.sort_by(f32::total_cmp);
    radii.dedup();
    radii
}

/// One for each destination.
fn legs_to_exits(
    spec: &RouteSpec,
    destinations: &[Vec<usize>],
    thresholds: &Thresholds,
    clearance: &Clearance,
) -> Vec<LegEnd> {
    let end = |exits: &Vec<usize>| {
        let cells = thresholds.exit_cells().iter().copied().filter(|&(index, exit)| {
            clearance.admits(index) && exits.binary_search(&exit.into()).is_ok()
        });
        LegEnd { floor: spec.exit_floors[exits[0]], cells: cells.collect() }
    };
    destinations.iter().map(end).collect()
}

fn legs_to_areas(spec: &RouteSpec, clearance: &Clearance) -> impl Iterator<Item = LegEnd> {
    spec.routed_areas().map(|area| {
        let cells = spec.areas[area].indices().filter(|&index| clearance.admits(index));
        LegEnd {
            floor: spec.areas[area].floor,
            cells: cells.map(|index| (index, area as u16)).collect(),
        }
    })
}

/// The flights of each stair and direction, and then each flight of a lift alone.
fn flights_of_legs(flights: &[Flight]) -> Vec<Vec<usize>> {
    let mut legs = BTreeMap::<_, Vec<usize>>::new();
    for (position, flight) in flights.iter().enumerate() {
        let Flight { kind, owner, is_return, from, to, .. } = *flight;
        let is_lift = kind == FlightKind::Lift;
        legs.entry((is_lift, owner, is_return, from, to, is_lift.then_some(position)))
            .or_default()
            .push(position);
    }
    legs.into_values().collect()
}

/// One for each stair and direction. It leads to the nearest of that stair's flights.
fn legs_to_stairs(flights: &[Flight], clearance: &Clearance) -> impl Iterator<Item = LegEnd> {
    let cells = move |&flight: &usize| {
        // The nearest cell that a body fits in may lie short of a seam, where the leg must not end.
        let Flight { kind, entrance, .. } = &flights[flight];
        let cells = entrance
            .iter()
            .filter(move |&&index| *kind != FlightKind::Walked || clearance.admits(index));
        let anchors = cells.map(|&index| clearance.anchors[index]);
        let anchors = anchors.filter(|&anchor| anchor != NO_ANCHOR);
        anchors.map(move |anchor| (anchor as usize, flight as u16))
    };
    flights_of_legs(flights).into_iter().map(move |own| LegEnd {
        floor: flights[own[0]].from,
        cells: own.iter().flat_map(cells).collect(),
    })
}

fn order_destinations(
    spec: &RouteSpec,
    geometry: &Geometry,
    exits_apart: bool,
) -> (Vec<Vec<usize>>, Vec<usize>) {
    let exits = spec.exit_floors.len();
    let first_cells = geometry.first_cells(exits, Role::as_exit);
    let mut destinations = if exits_apart {
        (0..exits).map(|exit| vec![exit]).collect()
    } else {
        spec.exit_groups.clone()
    };
    destinations.sort_by_key(|exits| exits.iter().map(|&exit| first_cells[exit]).min());
    let mut destination_of = vec![0; exits];
    for (destination, exits) in destinations.iter().enumerate() {
        exits.iter().for_each(|&exit| destination_of[exit] = destination);
    }
    (destinations, destination_of)
}
