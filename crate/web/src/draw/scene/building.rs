//! The building in space: its shapes for the page, and the heights that people and cars go by.

use std::collections::BTreeMap;

use muster::internal::{FlightKind, Geometry, LiftCar, RegionKind, Role, Site, Vec2, vec2};
use serde::Serialize;

use super::contours::{Shape, Window};
use super::fabric::Fabric;
use super::queues::Queue;
use super::rings;
use super::steps::Steps;
use super::storeys::{Outline, Spot, Storey, between};
use crate::draw::Subject;
use crate::draw::plan_raster::PlanRaster;

/// All that stays as it is through a run. `Model` in `www/engine/scene.ts` describes it.
#[derive(Serialize)]
pub struct Model {
    unit: f32,
    storeys: Vec<Storey>,
    fabrics: Vec<Fabric>,
    regions: Vec<Region>,
    flights: Vec<FlightModel>,
    cars: Vec<CarModel>,
}

#[derive(Serialize)]
struct Region {
    kind: &'static str,
    position: usize,
    floor: usize,
    outlines: Vec<Outline>,
}

#[derive(Serialize)]
struct FlightModel {
    kind: &'static str,
    stair: usize,
    treads: Vec<Vec<Spot>>,
}

#[derive(Serialize)]
struct CarModel {
    lift: usize,
    ring: Vec<[f32; 2]>,
    stops: Vec<Spot>,
}

pub struct Building {
    pub storeys: Vec<Storey>,
    /// For each of the scenario's stairs, if it has a footprint.
    steps: Vec<Option<Steps>>,
    /// By the flight that starts on the stair's patch.
    pub queues: BTreeMap<usize, Queue>,
    /// The middle of each car at each of its stops, from the lowest.
    stops: Vec<Vec<Spot>>,
}

impl Building {
    pub fn new(subject: Subject) -> (Self, Model) {
        let (site, scenario) = (subject.site, subject.project.scenario());
        let geometry = site.geometry();
        let (storeys, shapes) = (Storey::all(scenario, geometry), shapes_of_regions(geometry));
        let mut flights = Vec::new();

        let steps = (0..scenario.stairs.len()).map(|stair| {
            let stairway = site.open.geometry().stairway(stair)?;
            let own = shapes.get(&(Role::of(RegionKind::Stair, stair), stairway.floors[0]))?;
            let steps = Steps::new(stairway, own.first()?[0].clone(), &storeys);
            let kind = match scenario.stairs[stair].escalator {
                Some(_) => "escalator",
                None if stairway.risers == 0 => "ramp",
                None => "stair",
            };
            flights.push(FlightModel { kind, stair, treads: steps.tops() });
            Some(steps)
        });
        let steps: Vec<_> = steps.collect();

        let mut queues = BTreeMap::new();
        for (at, flight) in site.open.flights().iter().enumerate() {
            let stair = flight.owner;
            if flight.kind == FlightKind::Queue && !flight.is_return && steps[stair].is_none() {
                let [x, y] = scenario.stairs[stair].offset.unwrap_or_default();
                let queue = Queue::new(flight, vec2(x as f32, y as f32), geometry, &storeys);
                flights.push(FlightModel { kind: "queue", stair, treads: queue.tops() });
                queues.insert(at, queue);
            }
        }

        let cars = cars(site, &storeys, &shapes);
        let stops = cars.iter().map(|car| car.stops.clone()).collect();
        let region = |(&(role, floor), shapes): (&(Role, usize), &Vec<Shape>)| {
            let (kind @ ("exit" | "door"), position) = named(role)? else { return None };
            let outlines = shapes.iter().map(|shape| storeys[floor].outline(shape)).collect();
            Some(Region { kind, position, floor, outlines })
        };
        // A coarser raster could lose a thin wall.
        let raster = PlanRaster::new(site, usize::MAX);
        let fabric = |(floor, storey)| Fabric::new(subject, &raster, floor, storey);
        let model = Model {
            unit: geometry.grid.unit,
            storeys: storeys.clone(),
            fabrics: storeys.iter().enumerate().map(fabric).collect(),
            regions: shapes.iter().filter_map(region).collect(),
            flights,
            cars,
        };
        (Self { storeys, steps, queues, stops }, model)
    }

    /// Where someone stands whom the plan shows at a position.
    #[inline]
    pub fn spot(&self, geometry: &Geometry, position: Vec2) -> Spot {
        if !self.steps.is_empty()
            && let Some((RegionKind::Stair, stair)) = geometry.role_at(position).region()
            && let Some(steps) = &self.steps[stair]
        {
            return steps.spot(position);
        }
        self.storeys[geometry.floor_at(position)].spot(position)
    }

    /// The middle of a car's floor. `number` counts the cars of all lifts.
    pub fn spot_of_car(&self, number: usize, car: LiftCar) -> Spot {
        let stops = &self.stops[number];
        let above = stops.partition_point(|stop| stop[2] < car.elevation).min(stops.len() - 1);
        let (from, to) = (stops[above.saturating_sub(1)], stops[above]);
        let share =
            if to[2] > from[2] { (car.elevation - from[2]) / (to[2] - from[2]) } else { 1.0 };
        between(from, to, share.min(1.0))
    }
}

/// The kind of a region that can be closed, as the page names it, and its position in the scenario's list.
pub fn named(role: Role) -> Option<(&'static str, usize)> {
    let (kind, position) = role.region()?;
    let name = match kind {
        RegionKind::Exit => "exit",
        RegionKind::Door => "door",
        RegionKind::Stair => "stair",
        RegionKind::Lift => "lift",
        RegionKind::Zone | RegionKind::Area => return None,
    };
    Some((name, position))
}

/// The shapes of each such region on each floor.
fn shapes_of_regions(geometry: &Geometry) -> BTreeMap<(Role, usize), Vec<Shape>> {
    let (pixel, unit, mut bounds) = (geometry.grid.cell_size, geometry.grid.unit, BTreeMap::new());
    for patch in geometry.patches().iter().filter(|patch| named(patch.value).is_some()) {
        let [min, max] = [patch.min, patch.max].map(|cell| cell.as_vec2());
        let floor = geometry.floor_at(min.midpoint(max) * pixel);
        let own = bounds.entry((patch.value, floor)).or_insert([min, max]);
        *own = [own[0].min(min), own[1].max(max)];
    }
    let trace = |(key, [min, max]): ((Role, usize), [Vec2; 2])| {
        let window =
            Window { origin: min * pixel, pixel, size: (max - min).as_ivec2().into(), unit };
        let is_own = |own| geometry.role_at(window.centre(own)) == key.0;
        (key, window.trace(&Vec::from_iter(window.pixels().map(is_own))))
    };
    bounds.into_iter().map(trace).collect()
}

/// In the order of a frame's cars.
fn cars(
    site: &Site,
    storeys: &[Storey],
    shapes: &BTreeMap<(Role, usize), Vec<Shape>>,
) -> Vec<CarModel> {
    let (geometry, mut models) = (site.geometry(), Vec::new());
    for (lift, cars) in site.cars.iter().enumerate() {
        for car in cars {
            let middle = car[0].middle;
            let own = shapes.get(&(Role::of(RegionKind::Lift, lift), geometry.floor_at(middle)));
            let patches = own.into_iter().flatten().map(|shape| &shape[0]);
            let ring = patches.min_by_key(|ring| rings::distance(ring, middle).to_bits());
            let corners = ring.into_iter().flatten().rev();
            let ring = corners.map(|corner| [corner.x - middle.x, middle.y - corner.y]).collect();
            let middles = car.iter().map(|stop| stop.middle);
            let mut stops: Vec<Spot> =
                middles.map(|own| storeys[geometry.floor_at(own)].spot(own)).collect();
            stops.sort_by(|a, b| a[3].total_cmp(&b[3]));
            models.push(CarModel { lift, ring, stops });
        }
    }
    models
}
