//! The places whose air counts for riders, since the plan does not show the length of a queue stair or a lift's shaft.

use glam::Vec2;

use super::{Simulation, State, World};
use crate::geometry::{Flight, Geometry, Role};
use crate::routing::Router;

/// Each rider's slot with a point of the sheet, and a rider's points together. On a queue stair they are its two ends
/// and the floor that it is passing. In a lift it is the stop that the car is nearest to.
pub fn of_riders(world: &World, state: &State, router: &Router) -> Vec<(usize, Vec2)> {
    let (geometry, elevations, mut points) =
        (router.geometry(), world.scenario.elevations(), Vec::new());
    for ride in state.facilities.stairs.rides() {
        let (flight, slot) =
            (&router.flights()[ride.flight], state.crowd.slot_of_rider(ride.rider));
        let passed = floor_passed(flight, ride.progress, &elevations, geometry);
        points.extend(flight.waypoints(geometry).chain(passed).map(|point| (slot, point)));
    }
    for (car, stop) in state.facilities.lifts.stops_passed(world.clock.time_at(state.step)) {
        points.extend(car.riders().map(|rider| (state.crowd.slot_of_rider(rider), stop)));
    }
    points
}

/// The point over or under a flight's entrance, on the floor between its ends that a rider is nearest to.
fn floor_passed(
    flight: &Flight,
    progress: f32,
    elevations: &[f64],
    geometry: &Geometry,
) -> Option<Vec2> {
    let [from, to] = [flight.from, flight.to].map(|floor| elevations[floor]);
    let height = from + (to - from) * f64::from(progress / flight.length);
    let distance = |floor: usize| (elevations[floor] - height).abs();
    let floor = (0..elevations.len()).min_by(|&a, &b| distance(a).total_cmp(&distance(b)))?;
    let entrance = geometry.grid.centre(flight.entrance[flight.entrance.len() / 2]);
    let point = geometry.locate(floor, geometry.point_of(entrance).1.as_dvec2().into());
    let is_between = (elevations[floor] - from) * (to - elevations[floor]) > 0.0;
    (is_between && geometry.floor_at(point) == floor && geometry.role_at(point) != Role::WALL)
        .then_some(point)
}

impl Simulation {
    /// See [`of_riders`].
    pub(crate) fn riders_surroundings(&self) -> Vec<(usize, Vec2)> {
        of_riders(&self.world, &self.state, self.router())
    }
}
