//! Solves the fields of a configuration of doors when a run first needs them, and keeps them.
//!
//! Fields depend on the configuration alone, so what happens to be in the cache changes no result.

use std::collections::HashSet;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::distance_field::DistanceField;
use super::floor_fields::{DoorConfiguration, FloorFields};
use super::{RouteSpec, Solving};
use crate::geometry::Geometry;
use crate::geometry::footprint::CACHE_BYTES;

/// One configuration. Runs on other threads that need it wait for the first to solve it.
type Entry = (DoorConfiguration, Arc<OnceLock<Arc<FloorFields>>>);

/// The fields of one plan. All of its runs share them, whatever their seeds and events.
#[derive(Debug)]
pub struct FieldCache {
    spec: RouteSpec,
    /// The fields with nothing shut, which are always kept.
    pub(super) open: Arc<FloorFields>,
    /// The least recently used first.
    entries: Mutex<Vec<Entry>>,
    /// The memory for configurations with something shut. Beyond it, the least recently used go.
    budget_bytes: usize,
}

impl FieldCache {
    /// Solves the fields with nothing shut. What holds of the
    /// fields of a `similar` plan is taken over.
    pub fn new(
        spec: RouteSpec,
        geometry: Arc<Geometry>,
        similar: Option<&Self>,
        solving: Solving,
    ) -> Self {
        let similar = similar.map(|other| &*other.open);
        let open = FloorFields::open(&spec, geometry, similar, solving);
        Self::holding(spec, open)
    }

    pub(super) fn holding(spec: RouteSpec, open: FloorFields) -> Self {
        let (open, budget_bytes) = (Arc::new(open), CACHE_BYTES as usize);
        Self { spec, open, entries: Mutex::default(), budget_bytes }
    }

    pub fn serves(&self, spec: &RouteSpec, geometry: &Geometry) -> bool {
        self.spec == *spec && *self.open.geometry == *geometry
    }

    pub(super) fn fields(&self, doors: DoorConfiguration) -> Arc<FloorFields> {
        if doors == DoorConfiguration::default() {
            return Arc::clone(&self.open);
        }
        let cell = {
            let mut entries = self.entries();
            let known = entries.iter().position(|(other, _)| *other == doors);
            let cell = known.map(|at| entries.remove(at).1).unwrap_or_default();
            entries.push((doors.clone(), Arc::clone(&cell)));
            cell
        };
        let fields = Arc::clone(cell.get_or_init(|| {
            let solved: Vec<_> = solved(&self.entries()).cloned().collect();
            let latest_first: Vec<_> = solved.iter().rev().map(Arc::as_ref).collect();
            Arc::new(self.open.with_doors(&self.spec, &doors, &latest_first))
        }));
        let mut entries = self.entries();
        while entries.len() > 1 && self.bytes_of(&entries) > self.budget_bytes {
            entries.remove(0);
        }
        fields
    }

    fn entries(&self) -> MutexGuard<'_, Vec<Entry>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A distance field that several configurations share counts once, and one of `open` not at all.
    fn bytes_of(&self, entries: &[Entry]) -> usize {
        let mut counted: HashSet<_> = distance_fields(&self.open).map(Arc::as_ptr).collect();
        let mut bytes = 0;
        for fields in solved(entries) {
            let new = distance_fields(fields).filter(|field| counted.insert(Arc::as_ptr(field)));
            bytes += fields.unshared_bytes() + new.map(|field| field.bytes()).sum::<usize>();
        }
        bytes
    }
}

fn solved(entries: &[Entry]) -> impl Iterator<Item = &Arc<FloorFields>> {
    entries.iter().filter_map(|(_, cell)| cell.get())
}

fn distance_fields(fields: &FloorFields) -> impl Iterator<Item = &Arc<DistanceField>> {
    fields.bodies.iter().flat_map(|body| &body.distance_fields)
}

#[cfg(test)]
impl FieldCache {
    pub(crate) fn with_budget(self, budget_bytes: usize) -> Self {
        Self { budget_bytes, ..self }
    }

    /// For each distance field with nothing shut, its floor, and whether another cache holds the very same.
    pub(crate) fn shared_with(&self, other: &Self) -> Vec<(usize, bool)> {
        let theirs: HashSet<_> = distance_fields(&other.open).map(Arc::as_ptr).collect();
        distance_fields(&self.open)
            .map(|own| (own.floor, theirs.contains(&Arc::as_ptr(own))))
            .collect()
    }

    /// How many configurations with something shut are kept.
    pub(crate) fn len(&self) -> usize {
        self.entries().len()
    }
}
