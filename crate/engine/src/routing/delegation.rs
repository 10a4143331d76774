//! Has distance fields solved by workers that share no memory with the engine.
//!
//! An *order* asks for one field. It is two lists of words: a floor as one body size finds it, which
//! several orders may share, and the cells where the leg ends. Its *answer* is a third.

use std::collections::BTreeMap;
use std::sync::Arc;

use bytemuck::cast_slice;

use super::distance_field::{DistanceField, Ground, Tiles};
use super::floor_fields::{FloorFields, Unfinished};
use super::solving::{FieldSet, LegEnd};
use super::{FieldCache, RouteSpec, Solving};
use crate::geometry::clearance::Clearance;
use crate::geometry::{Geometry, Grid};

/// Fields of fewer cells than this in all are solved in about the time that workers take to start.
const LEAST_CELLS: usize = 2 << 20;

/// Takes the orders for one plan. They are numbered from 0 as they come.
pub trait Orders {
    /// One order for each of `ends`. The memory allows `at_once` of them to be worked on together.
    fn place(&mut self, ground: &[u32], ends: &[Vec<u32>], at_once: usize);
}

/// The fields of a plan, while some of them are on order.
pub struct Delegation {
    spec: RouteSpec,
    unfinished: Unfinished,
    /// The body size and the leg of each order.
    orders: Vec<(usize, usize)>,
}

impl Delegation {
    /// Like [`FieldCache::new`], but it orders the fields that are worth it.
    pub fn new(
        spec: RouteSpec,
        geometry: Arc<Geometry>,
        similar: Option<&FieldCache>,
        solving: Solving,
        taker: &mut dyn Orders,
    ) -> Self {
        let (mut orders, mut bodies) = (Vec::new(), 0..);
        let mut delegate = |set: &FieldSet, clearance: &Clearance| {
            let (body, legs) = (bodies.next(), place_orders(&geometry, set, clearance, taker));
            orders.extend(legs.iter().filter_map(|&leg| Some((body?, leg))));
            !legs.is_empty()
        };
        let (own, similar) = (Arc::clone(&geometry), similar.map(|other| &*other.open));
        let unfinished =
            FloorFields::start(&spec, own, false, &[], similar, solving, &mut delegate);
        Self { spec, unfinished, orders }
    }

    /// Whether an order is still to be answered.
    pub fn is_waiting(&self) -> bool {
        self.unfinished.sets.iter().any(|set| !set.unsolved().is_empty())
    }

    /// Takes what [`solve_order`] gave for an order.
    pub fn take(&mut self, order: usize, answer: &[u32]) {
        let ((body, leg), geometry) = (self.orders[order], self.unfinished.geometry());
        let (starts, rest) = answer[2..].split_at(answer[0] as usize);
        let (cells, labels) = rest.split_at(answer[1] as usize);
        let labels = labels.iter().map(|&label| label as u16).collect();
        let tiles = Tiles { starts: starts.into(), cells: cells.into(), labels };
        let set = &self.unfinished.sets[body];
        let LegEnd { floor, cells } = &set.legs[leg];
        set.put(leg, DistanceField::from_tiles(geometry, *floor, cells, tiles));
    }

    /// It must not be waiting.
    pub fn finish(self) -> FieldCache {
        let open = self.unfinished.finish(&self.spec);
        FieldCache::holding(self.spec, open)
    }
}

/// Returns the legs that were ordered: all that are unsolved, or none.
fn place_orders(
    geometry: &Geometry,
    set: &FieldSet,
    clearance: &Clearance,
    taker: &mut dyn Orders,
) -> Vec<usize> {
    let (unsolved, at_once) = (set.unsolved(), set.most_at_once(geometry));
    let cells = unsolved.iter().map(|&leg| geometry.band(set.legs[leg].floor).1.len());
    if unsolved.len().min(at_once) < 2 || cells.fold(0, usize::saturating_add) < LEAST_CELLS {
        return Vec::new();
    }
    let mut floors = BTreeMap::<usize, Vec<usize>>::new();
    unsolved.iter().for_each(|&leg| floors.entry(set.legs[leg].floor).or_default().push(leg));
    for (&floor, legs) in &floors {
        let Ground { grid, first_index, radius, slowness, anchors } =
            Ground::new(geometry, floor, clearance);
        let [width, height, first] = [grid.width, grid.height, first_index].map(|own| own as u32);
        let header = [width, height, first, grid.cell_size.to_bits(), radius.to_bits()];
        let end = |&leg: &usize| {
            let cells = set.legs[leg].cells.iter();
            cells.flat_map(|&(index, label)| [index as u32, label.into()]).collect()
        };
        let ground = [&header, cast_slice(slowness), anchors].concat();
        taker.place(&ground, &Vec::from_iter(legs.iter().map(end)), at_once);
    }
    floors.into_values().flatten().collect()
}

/// The answer to an order.
pub fn solve_order(ground: &[u32], end: &[u32]) -> Vec<u32> {
    let (&[width, height, first_index, cell_size, radius], cells) =
        ground.split_first_chunk().expect("an order has a header");
    let (slowness, anchors) = cells.split_at(cells.len() / 2);
    let cell_size = f32::from_bits(cell_size).into();
    let ground = Ground {
        grid: Grid::over_pixels(width as usize, height as usize, cell_size, 1),
        first_index: first_index as usize,
        radius: f32::from_bits(radius),
        slowness: cast_slice(slowness),
        anchors,
    };
    let goals = end.as_chunks().0.iter().map(|&[index, label]| (index as usize, label as u16));
    let Tiles { starts, cells, labels } = ground.solve(&Vec::from_iter(goals));
    let mut answer = [&[starts.len() as u32, cells.len() as u32][..], &starts, &cells].concat();
    answer.extend(labels.into_iter().map(u32::from));
    answer
}
