//! Groups body sizes that can reach the same places, so that each group shares its routes.

use std::collections::BTreeSet;

use super::RouteSpec;
use crate::geometry::clearance::Widths;
use crate::geometry::thresholds::Thresholds;
use crate::geometry::{Geometry, Role};
use crate::scenario::RegionKind;

/// The cells of exits, of stairs, and of the areas that people go to.
pub struct WaysOut<'a> {
    thresholds: &'a Thresholds,
    /// The area of each cell, or plain floor. It is empty if nobody goes to one.
    areas: Vec<Role>,
}

impl<'a> WaysOut<'a> {
    pub fn new(spec: &RouteSpec, geometry: &Geometry, thresholds: &'a Thresholds) -> Self {
        let mut areas = Vec::new();
        for area in spec.routed_areas() {
            areas.resize(geometry.grid.cell_count(), Role::FREE);
            spec.areas[area]
                .indices()
                .for_each(|index| areas[index] = Role::of(RegionKind::Area, area));
        }
        Self { thresholds, areas }
    }

    fn at(&self, index: usize) -> Option<Role> {
        Some(self.thresholds.role(index))
            .filter(|role| matches!(role.region(), Some((RegionKind::Exit | RegionKind::Stair, _))))
            .or_else(|| self.areas.get(index).copied().filter(|&role| role != Role::FREE))
    }
}

/// What bodies of one size can do on a floor.
#[derive(PartialEq)]
struct Reach {
    /// Pairs of a spawn zone and an exit with a way between them.
    connections: BTreeSet<(usize, Role)>,
    /// Spawn cells that have a way out, counting only those where the largest body could stand.
    roomy_spawn_cells: usize,
}

/// The largest radius of each group, smallest first. Most plans need one group. Another appears
/// where a gap lets only smaller people out of a room or through to an exit.
pub fn group_radii(
    geometry: &Geometry,
    ways_out: &WaysOut,
    widths: &Widths,
    [smallest_radius, largest_radius]: [f32; 2],
    most_groups: usize,
) -> Vec<f32> {
    let in_range = |fit: &f32| (smallest_radius..largest_radius).contains(fit);
    let fits = geometry.grid.indices().map(|index| widths.fit(index)).filter(in_range);
    let mut candidates: BTreeSet<u32> = fits.map(f32::to_bits).collect();
    candidates.extend([smallest_radius.to_bits(), largest_radius.to_bits()]);
    let candidates: Vec<f32> = candidates.into_iter().map(f32::from_bits).collect();
    if candidates.len() == 1 {
        return candidates;
    }

    let reach_of = |size: f32| reach(geometry, ways_out, widths, size, largest_radius);
    let largest = reach_of(largest_radius);
    let mut radii = Vec::new();
    let mut rest = &candidates[..];
    while radii.len() + 1 < most_groups {
        let smallest = reach_of(rest[0]);
        if smallest == largest {
            break;
        }
        let alike = rest.partition_point(|&size| reach_of(size) == smallest);
        radii.push(rest[alike - 1]);
        rest = &rest[alike..];
    }
    radii.push(largest_radius);
    radii
}

fn reach(
    geometry: &Geometry,
    ways_out: &WaysOut,
    widths: &Widths,
    size: f32,
    largest: f32,
) -> Reach {
    let mut reach = Reach { connections: BTreeSet::new(), roomy_spawn_cells: 0 };
    let mut seen = vec![false; geometry.grid.cell_count()];
    let mut frontier = Vec::new();
    let is_start = |&index: &usize| ways_out.at(index).is_some();
    for start in geometry.grid.indices().filter(is_start) {
        let (mut zones, mut exits, mut roomy) = (BTreeSet::new(), BTreeSet::new(), 0);
        frontier.push(start);
        while let Some(index) = frontier.pop() {
            if !widths.admits(index, size) || std::mem::replace(&mut seen[index], true) {
                continue;
            }
            exits.extend(ways_out.at(index));
            if let Some(zone) = geometry.roles[index].as_spawn() {
                zones.insert(zone);
                roomy += usize::from(widths.admits(index, largest));
            }
            frontier.extend(geometry.grid.sides(index).into_iter().filter(|&side| !seen[side]));
        }
        reach.roomy_spawn_cells += roomy;
        for zone in zones {
            reach.connections.extend(exits.iter().map(|&exit| (zone, exit)));
        }
    }
    reach
}
