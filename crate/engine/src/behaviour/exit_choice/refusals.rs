//! Counts those whom each exit turned away by being full.

use crate::scenario::Scenario;

/// Each person counts once, at the first such exit. The last boat to fill would otherwise seem
/// the most wanted, since all who are left over try it.
#[derive(Debug, Clone)]
pub struct Refusals {
    /// For each exit that has filled, how many it has turned away.
    counts: Vec<Option<u32>>,
    /// By id.
    is_counted: Vec<bool>,
}

impl Refusals {
    pub fn new(scenario: &Scenario) -> Self {
        let has_seats = scenario.exits.iter().any(|exit| exit.capacity.is_some());
        let people = if has_seats { scenario.starting_count() as usize } else { 0 };
        Self { counts: vec![None; scenario.exits.len()], is_counted: vec![false; people] }
    }

    pub fn note_filled(&mut self, exit: usize) {
        self.counts[exit] = Some(0);
    }

    /// A person has learnt that the exit they were bound for takes nobody more.
    pub fn note(&mut self, id: u32, exit: usize) {
        if let Some(count) = &mut self.counts[exit] {
            self.is_counted.resize(self.is_counted.len().max(id as usize + 1), false);
            *count += u32::from(!std::mem::replace(&mut self.is_counted[id as usize], true));
        }
    }

    /// With those among the ids `still_bound` for it, who have yet to learn.
    pub fn count(&self, exit: usize, still_bound: impl Iterator<Item = u32>) -> u32 {
        let is_new = |id: &u32| self.is_counted.get(*id as usize) != Some(&true);
        self.counts[exit].map_or(0, |count| count + still_bound.filter(is_new).count() as u32)
    }

    pub fn bytes(&self) -> usize {
        self.is_counted.len()
    }
}
