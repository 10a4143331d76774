//! Solves the distance fields of many legs: each only once, and on several cores if there are any.

use std::sync::{Arc, OnceLock};

use super::distance_field::{DistanceField, make_directions};
use crate::cores::Cores;
use crate::geometry::Geometry;
use crate::geometry::clearance::{Clearance, NO_ANCHOR};

/// Solving a field takes this much working memory for each cell of its floor. Fields are solved at once
/// only while that stays within the second figure, and no more of them than the third.
const SOLVER_BYTES: usize = 12;
const SHARED_BYTES: usize = 128 << 20;
const MOST_AT_ONCE: usize = 16;

/// Where one leg ends.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LegEnd {
    pub floor: usize,
    /// The index of each cell, with the exit, the area or the flight that is reached there.
    pub cells: Vec<(usize, u16)>,
}

/// How fields are solved. `progress` is told the share that is done.
pub struct Solving<'a> {
    pub cores: Cores,
    pub progress: &'a mut dyn FnMut(f32),
}

/// The fields of one body size's legs, while they are being solved.
pub(super) struct FieldSet {
    pub legs: Vec<LegEnd>,
    fields: Vec<OnceLock<Arc<DistanceField>>>,
    /// For each leg, the first that has the same field.
    originals: Vec<usize>,
}

impl FieldSet {
    /// `known` gives the fields that need no solving.
    pub fn new(
        geometry: &Geometry,
        clearance: &Clearance,
        legs: &[LegEnd],
        known: impl Fn(usize) -> Option<Arc<DistanceField>>,
    ) -> Self {
        make_directions();
        let field = |leg| known(leg).map_or(OnceLock::new(), OnceLock::from);
        Self {
            legs: legs.to_vec(),
            fields: (0..legs.len()).map(field).collect(),
            originals: originals(geometry, clearance, legs),
        }
    }

    pub fn unsolved(&self) -> Vec<usize> {
        let is_unsolved =
            |&leg: &usize| self.originals[leg] == leg && self.fields[leg].get().is_none();
        (0..self.legs.len()).filter(is_unsolved).collect()
    }

    /// How many fields the working memory allows to be solved at once.
    pub fn most_at_once(&self, geometry: &Geometry) -> usize {
        let cells = self.legs.iter().map(|leg| geometry.band(leg.floor).1.len()).max();
        (SHARED_BYTES / (SOLVER_BYTES * cells.unwrap_or(1))).clamp(1, MOST_AT_ONCE)
    }

    pub fn solve(&self, geometry: &Geometry, clearance: &Clearance, solving: Solving) {
        let (Solving { cores, progress }, unsolved) = (solving, self.unsolved());
        let at_once = if cores.count() == 1 { 1 } else { self.most_at_once(geometry) };
        for (done, batch) in unsolved.chunks(at_once).enumerate() {
            progress((done * at_once) as f32 / unsolved.len() as f32);
            cores.each(batch.iter(), |&leg| {
                let LegEnd { floor, cells } = &self.legs[leg];
                self.put(leg, DistanceField::new(geometry, *floor, clearance, cells));
            });
        }
    }

    pub fn put(&self, leg: usize, field: DistanceField) {
        _ = self.fields[leg].set(Arc::new(field));
    }

    /// A field for each leg. None may be left unsolved.
    pub fn finish(&self, geometry: &Geometry) -> Vec<Arc<DistanceField>> {
        let field = |(leg, LegEnd { floor, cells }): (usize, &LegEnd)| {
            let original = self.fields[self.originals[leg]].get();
            Arc::clone(self.fields[leg].get_or_init(|| {
                let original = original.expect("an original has been solved");
                Arc::new(original.on_floor(geometry, *floor, cells))
            }))
        };
        self.legs.iter().enumerate().map(field).collect()
    }
}

/// Towers and ships repeat their floors.
fn originals(geometry: &Geometry, clearance: &Clearance, legs: &[LegEnd]) -> Vec<usize> {
    let band = |floor: usize| geometry.band(floor).1;
    let anchors = |floor: usize| {
        let (first, own) = (band(floor).start as u32, clearance.anchors[band(floor)].iter());
        own.map(move |&anchor| (anchor != NO_ANCHOR).then(|| anchor - first))
    };
    let is_twin = |one: usize, other: usize| {
        clearance.slowness[band(one)] == clearance.slowness[band(other)]
            && anchors(one).eq(anchors(other))
    };
    let first_twins: Vec<usize> = (0..geometry.floors.len())
        .map(|floor| (0..floor).find(|&other| is_twin(floor, other)).unwrap_or(floor))
        .collect();
    let has_one_label = |leg: &LegEnd| leg.cells.iter().all(|cell| cell.1 == leg.cells[0].1);
    let is_same = |one: &LegEnd, other: &LegEnd| {
        let [first, others_first] = [one, other].map(|leg| band(leg.floor).start);
        first_twins[one.floor] == first_twins[other.floor]
            && one.cells.len() == other.cells.len()
            && one.cells.iter().zip(&other.cells).all(|(a, b)| a.0 - first == b.0 - others_first)
            && has_one_label(one)
            && has_one_label(other)
    };
    let original =
        |leg: usize| (0..leg).find(|&other| is_same(&legs[leg], &legs[other])).unwrap_or(leg);
    (0..legs.len()).map(original).collect()
}
