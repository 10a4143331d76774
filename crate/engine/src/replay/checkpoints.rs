//! Copies of a run's moments, evenly spread within a budget of memory.

/// One kept moment.
#[derive(Debug)]
struct Checkpoint<T> {
    step: u64,
    bytes: usize,
    copy: T,
}

/// Copies at each multiple of some number of steps. When they outgrow their budget, every other
/// one is dropped, and that number doubles.
#[derive(Debug)]
pub struct Checkpoints<T> {
    /// The checkpoints, earliest first.
    list: Vec<Checkpoint<T>>,
    steps_between: u64,
    budget_bytes: usize,
}

impl<T> Checkpoints<T> {
    pub fn new(steps_between: u64, budget_bytes: usize) -> Self {
        Self { list: Vec::new(), steps_between, budget_bytes }
    }

    /// Call after each step. `bytes` gives the size of what `copy` makes; both are called only if a
    /// checkpoint is due.
    pub fn offer(&mut self, step: u64, bytes: impl FnOnce() -> usize, copy: impl FnOnce() -> T) {
        if !step.is_multiple_of(self.steps_between) {
            return;
        }
        let bytes = bytes();
        while self.list.iter().map(|kept| kept.bytes).sum::<usize>() + bytes > self.budget_bytes {
            self.steps_between *= 2;
            self.list.retain(|kept| kept.step.is_multiple_of(self.steps_between));
            if !step.is_multiple_of(self.steps_between) {
                return;
            }
        }
        self.list.push(Checkpoint { step, bytes, copy: copy() });
    }

    /// The latest copy that is not after a step, with its own step.
    pub fn latest_by(&self, step: u64) -> Option<(u64, &T)> {
        let kept = self.list[..self.list.partition_point(|kept| kept.step <= step)].last()?;
        Some((kept.step, &kept.copy))
    }

    pub fn forget_after(&mut self, step: u64) {
        self.list.retain(|kept| kept.step <= step);
    }
}
