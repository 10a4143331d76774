//! One leg on an empty floor: its shortest paths, and the lines that a stream of people follows.

use glam::{I8Vec2, Vec2};

use super::marching::Marcher;
use super::mesh::{FloorMesh, Mesh};
use crate::routing::floor_fields::FloorFields;

/// A stream keeps its shape round obstacles up to about this size, m.
const STREAM_SCALE: f64 = 2.5;
/// The passes over the floor in which streamlines settle. They need about twice the square of
/// [`STREAM_SCALE`], counted in places.
const PASSES: usize = 30;

/// Places are counted from the first of the leg's floor.
#[derive(Debug)]
pub struct FreeFlow {
    pub floor: usize,
    /// The places where the leg ends, each with the exit or the flight that is reached there.
    pub ends: Vec<(u32, usize)>,
    /// The length of the shortest path from each place, in squares.
    pub costs: Vec<f32>,
    /// Every place on a path but its end, nearest to the end first.
    pub outwards: Vec<Descent>,
    /// For each place, the direction of the shortest path and that of the streamline, in 127ths.
    directions: Vec<[I8Vec2; 2]>,
}

/// How the shortest path leaves a place: between two of its neighbours.
#[derive(Debug, Clone, Copy)]
pub struct Descent {
    pub place: u32,
    /// The neighbour along x, and the one along y.
    pub next: [u32; 2],
    /// The sizes of the path's unit direction along x and y, in 255ths.
    pub shares: [u8; 2],
}

impl FreeFlow {
    pub fn new(fields: &FloorFields, mesh: &Mesh, leg: usize, marcher: &mut Marcher) -> Self {
        let floor = &mesh.floors[fields.floor_of(leg)];
        let distances = &fields.bodies[fields.bodies.len() - 1].distance_fields[leg];
        let end = |&place: &u32| {
            let label = distances.sample(mesh.places.centres[place as usize])?.label;
            Some((place - floor.places.start as u32, label))
        };
        let ends: Vec<_> = mesh.places.arrivals[leg].iter().filter_map(end).collect();
        let mut costs = vec![0.0; floor.places.len()];
        marcher.march(
            floor,
            ends.iter().map(|&(place, _)| (place, 0.0)),
            |_| Some(1.0),
            &mut costs,
        );

        let is_on_path = |&place: &usize| costs[place] > 0.0 && costs[place].is_finite();
        let mut order: Vec<usize> = (0..costs.len()).filter(is_on_path).collect();
        order.sort_by_key(|&place| costs[place].to_bits());
        let descent = |&place: &usize| Descent {
            place: place as u32,
            next: floor.upwind(&costs, place).map(|(side, _)| side.to),
            shares: (floor.downhill(&costs, place).abs() * 255.0).round().as_u8vec2().into(),
        };
        let potential = stream_potential(mesh, floor, &costs, &order);
        let directions = |place: usize| {
            let rises = floor.sides(place).iter().map(|side| {
                let rise = potential[side.to as usize] / potential[place] - 1.0;
                side.outwards() * side.opening() * rise as f32
            });
            [floor.downhill(&costs, place), rises.sum::<Vec2>().normalize_or_zero()]
                .map(|direction| (direction * 127.0).round().as_i8vec2())
        };
        Self {
            floor: fields.floor_of(leg),
            ends,
            outwards: order.iter().map(descent).collect(),
            directions: (0..costs.len()).map(directions).collect(),
            costs,
        }
    }

    /// The unit direction of the shortest path from a place, and that of the streamline.
    #[inline]
    pub fn directions(&self, place: usize) -> [Vec2; 2] {
        self.directions[place].map(|direction| direction.as_vec2() * (1.0 / 127.0))
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.costs) + size_of_val(&*self.outwards) + size_of_val(&*self.directions)
    }
}

/// Solves L²∇²u = u, with u = 1 where the leg ends, no flux through walls, and L the stream's scale.
///
/// Far from walls, −L ln u is the distance (Varadhan 1967). Near them its streamlines run side by
/// side round a corner, as the trajectories of real crowds do, where shortest paths all meet.
fn stream_potential(mesh: &Mesh, floor: &FloorMesh, costs: &[f32], order: &[usize]) -> Vec<f64> {
    let decay = f64::from(mesh.square) / STREAM_SCALE;
    let fullness = &mesh.places.fullness[floor.places.clone()];
    let mut potential: Vec<f64> =
        costs.iter().map(|&cost| libm::exp(-decay * f64::from(cost))).collect();
    let damping = |&place: &usize| {
        let openings: f32 = floor.sides(place).iter().map(|side| side.opening()).sum();
        1.0 / (f64::from(openings) + decay * decay * f64::from(fullness[place]))
    };
    let dampings: Vec<f64> = order.iter().map(damping).collect();
    for _ in 0..PASSES {
        for (&place, damping) in order.iter().zip(&dampings) {
            let sides = floor.sides(place).iter();
            let inflow = sides.map(|side| f64::from(side.opening()) * potential[side.to as usize]);
            potential[place] = inflow.sum::<f64>() * damping;
        }
    }
    potential
}
