//! Travel cost over the places of one floor, by fast marching (Sethian 1996).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::mesh::{FloorMesh, Mesh};
use crate::numbers::Limited;

/// A front is a line across a floor, so that even a vast one has fewer entries than this.
const LONGEST_FRONT: usize = 1 << 16;

/// The working memory of a march, kept so that marching allocates nothing.
#[derive(Debug)]
pub struct Marcher {
    /// Each entry has the bits of a cost above those of its place.
    front: BinaryHeap<Reverse<u64>>,
    /// For each place, the least cost beside it along x and along y.
    upwind: Vec<[f32; 2]>,
    /// For each place that the latest march reached, the neighbour that its way mostly leads to.
    /// An end has itself.
    pub next: Vec<u32>,
    /// The places that the latest march reached, the cheapest first.
    pub order: Vec<u32>,
}

impl Marcher {
    pub fn new(mesh: &Mesh) -> Self {
        let places = mesh.largest_floor();
        let sides = mesh.floors.iter().map(FloorMesh::side_count).max().unwrap_or_default();
        Self {
            front: BinaryHeap::with_capacity((places + sides).min(LONGEST_FRONT)),
            upwind: Vec::with_capacity(places),
            next: vec![0; places],
            order: Vec::with_capacity(places),
        }
    }

    /// Fills `costs` with the least cost from each place, in squares; infinite where there is no
    /// way. `ends` gives each place where a way ends, with the cost of going on from there. A place without
    /// a `slowness` is left out.
    pub fn march(
        &mut self,
        floor: &FloorMesh,
        ends: impl Iterator<Item = (u32, f32)>,
        slowness: impl Fn(usize) -> Option<f32>,
        costs: &mut [f32],
    ) {
        let entry =
            |cost: f32, place: u32| Reverse(u64::from(cost.to_bits()) << 32 | u64::from(place));
        costs.fill(f32::INFINITY);
        self.upwind.clear();
        self.upwind.resize(costs.len(), [f32::INFINITY; 2]);
        self.order.clear();
        for (place, cost) in ends {
            self.next[place as usize] = place;
            costs[place as usize] = cost;
            self.front.push(entry(cost, place));
        }
        while let Some(Reverse(bits)) = self.front.pop() {
            let (cost, place) = (f32::from_bits((bits >> 32) as u32), bits as u32 as usize);
            if cost > costs[place] {
                continue;
            }
            self.order.push(place as u32);
            for side in floor.sides(place) {
                let (other, axis) = (side.to as usize, side.axis());
                if costs[other] <= cost || self.upwind[other][axis] <= cost {
                    continue;
                }
                let Some(slowness) = slowness(other) else { continue };
                self.upwind[other][axis] = cost;
                let through = godunov(self.upwind[other], slowness);
                if through < costs[other] {
                    if cost <= self.upwind[other][1 - axis] {
                        self.next[other] = place as u32;
                    }
                    costs[other] = through;
                    self.front.push(entry(through, side.to));
                }
            }
        }
    }
}

/// Godunov's upwind update of |∇cost| = slowness.
#[inline]
fn godunov([across, along]: [f32; 2], slowness: f32) -> f32 {
    let (least, difference) = (across.at_most(along), (across - along).abs());
    if difference < slowness {
        least + (difference + (2.0 * slowness * slowness - difference * difference).sqrt()) / 2.0
    } else {
        least + slowness
    }
}
