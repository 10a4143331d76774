//! Places joined by their sides: a coarse grid that knows every wall, however thin.

use std::ops::Range;

use glam::Vec2;

use super::free_flow::FreeFlow;
use super::marching::Marcher;
use crate::geometry::Floor;
use crate::routing::floor_fields::FloorFields;
use crate::routing::places::Places;

/// The side of the squares that places are cut from, m.
const SQUARE: f32 = 0.7;

/// The unit direction through each side of a square.
const OUTWARDS: [Vec2; 4] = [Vec2::NEG_X, Vec2::X, Vec2::NEG_Y, Vec2::Y];

/// The way out of a place into one that it touches.
#[derive(Debug, Clone, Copy, Default)]
pub struct Side {
    /// The other place, counted from the first of its floor.
    pub to: u32,
    /// A position in [`OUTWARDS`].
    facing: u8,
    /// The open share of the side, in 255ths.
    opening: u8,
}

impl Side {
    /// 0 for a step along x, and 1 for one along y.
    #[inline]
    pub fn axis(self) -> usize {
        usize::from(self.facing >> 1 & 1)
    }

    #[inline]
    pub fn outwards(self) -> Vec2 {
        OUTWARDS[usize::from(self.facing & 3)]
    }

    #[inline]
    pub fn opening(self) -> f32 {
        f32::from(self.opening) / 255.0
    }
}

/// The places of one floor, counted from its first.
#[derive(Debug)]
pub struct FloorMesh {
    /// The floor's places among those of the sheet.
    pub places: Range<usize>,
    side_starts: Vec<u32>,
    sides: Vec<Side>,
    /// The roomiest point of each of `sides`, m.
    vias: Vec<Vec2>,
}

impl FloorMesh {
    #[inline]
    pub fn sides(&self, place: usize) -> &[Side] {
        &self.sides[self.side_starts[place] as usize..self.side_starts[place + 1] as usize]
    }

    /// The side of a place by which `costs` fall most along each axis, and by how much.
    #[inline]
    pub fn upwind(&self, costs: &[f32], place: usize) -> [(Side, f32); 2] {
        // The bits of a positive number sort as it does, and comparing those takes no branch.
        let (sides, mut steepest) = (self.sides(place), [(0_u32, usize::MAX); 2]);
        for (at, side) in sides.iter().enumerate() {
            let fall = costs[place] - costs[side.to as usize];
            let (bits, best) = (fall.to_bits() * u32::from(fall > 0.0), &mut steepest[side.axis()]);
            *best = std::hint::select_unpredictable(bits > best.0, (bits, at), *best);
        }
        let stay = Side { to: place as u32, ..Side::default() };
        steepest.map(|(bits, at)| (*sides.get(at).unwrap_or(&stay), f32::from_bits(bits)))
    }

    /// The unit direction in which `costs` fall; zero where they are least or infinite.
    #[inline]
    pub fn downhill(&self, costs: &[f32], place: usize) -> Vec2 {
        let [across, along] = self.upwind(costs, place).map(|(side, fall)| side.outwards() * fall);
        (across + along).normalize_or_zero()
    }

    /// Each place that a place touches, with the roomiest point between the two, m.
    pub fn ways(&self, place: usize) -> impl Iterator<Item = (usize, Vec2)> {
        let vias = &self.vias[self.side_starts[place] as usize..];
        self.sides(place).iter().zip(vias).map(|(side, &via)| (side.to as usize, via))
    }

    /// A point just beyond the side of a place by which `costs` fall most, m.
    pub fn way_out(&self, costs: &[f32], place: usize) -> Option<Vec2> {
        /// Someone who has reached the side still has a direction, m.
        const BEYOND: f32 = 0.2;
        let sides = self.sides(place).iter().zip(&self.vias[self.side_starts[place] as usize..]);
        let cost = |side: &Side| costs[side.to as usize];
        let (side, via) = sides.min_by(|a, b| cost(a.0).total_cmp(&cost(b.0)))?;
        Some(via + side.outwards() * BEYOND)
    }

    pub(super) fn side_count(&self) -> usize {
        self.sides.len()
    }
}

/// All that live routes need and no crowd changes.
#[derive(Debug)]
pub struct Mesh {
    pub places: Places,
    /// The side of a square, m.
    pub square: f32,
    pub floors: Vec<FloorMesh>,
    /// One for each leg.
    pub(super) free_flows: Vec<FreeFlow>,
}

impl Mesh {
    pub(in crate::routing) fn new(fields: &FloorFields) -> Self {
        let (geometry, grid) = (&fields.geometry, fields.geometry.grid);
        let cells = ((SQUARE * grid.unit / grid.cell_size).round() as i32).max(2);
        let (places, portals) = Places::new(fields, cells);
        let mut ways: Vec<(u32, Side, Vec2)> = Vec::with_capacity(2 * portals.len());
        for portal in portals {
            let ([one, other], back) = (portal.places, 2 * u8::from(portal.is_downwards));
            let opening = (portal.opening * 255.0).ceil() as u8;
            ways.push((one, Side { to: other, facing: back + 1, opening }, portal.via));
            ways.push((other, Side { to: one, facing: back, opening }, portal.via));
        }
        ways.sort_by_key(|&(from, ..)| from);
        let floor_mesh = |floor: &Floor| {
            let first_below = |y: f32| places.centres.partition_point(|centre| centre.y < y);
            // The walls between floors are far thicker than a square, so no place lies on two.
            let (top, bottom) = (floor.top, floor.top + floor.extent.y);
            let (first, end) = (first_below(top), first_below(bottom + grid.cell_size));
            let start_of = |place: usize| ways.partition_point(|way| (way.0 as usize) < place);
            let (start, own) = (start_of(first), &ways[start_of(first)..start_of(end)]);
            FloorMesh {
                places: first..end,
                side_starts: (first..=end).map(|place| (start_of(place) - start) as u32).collect(),
                sides: own
                    .iter()
                    .map(|way| Side { to: way.1.to - first as u32, ..way.1 })
                    .collect(),
                vias: own.iter().map(|way| way.2).collect(),
            }
        };
        let floors = geometry.floors.iter().map(floor_mesh).collect();
        let square = cells as f32 * grid.cell_size;
        let mut mesh = Self { places, square, floors, free_flows: Vec::new() };
        let mut marcher = Marcher::new(&mesh);
        let free_flow = |leg: usize| FreeFlow::new(fields, &mesh, leg, &mut marcher);
        mesh.free_flows = (0..fields.leg_count()).map(free_flow).collect();
        mesh
    }

    /// The most places on one floor.
    pub(super) fn largest_floor(&self) -> usize {
        self.floors.iter().map(|floor| floor.places.len()).max().unwrap_or_default()
    }

    pub(in crate::routing) fn bytes(&self) -> usize {
        let of_floor = |floor: &FloorMesh| size_of_val(&*floor.sides) + size_of_val(&*floor.vias);
        self.places.bytes()
            + self.floors.iter().map(of_floor).sum::<usize>()
            + self.free_flows.iter().map(FreeFlow::bytes).sum::<usize>()
    }
}
