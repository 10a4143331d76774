//! Shares the work of one step among the processor's cores.
//!
//! The work is cut into the same parts whatever the number of cores, and no part reads what another
//! writes, so the result is the same too.

#[cfg(not(target_family = "wasm"))]
use rayon::prelude::*;

/// The people in one part of the work.
pub const PART: usize = 2048;

/// Where a step's work is done. In wasm there is only one core.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cores {
    One,
    /// All cores of rayon's current pool.
    All,
}

impl Cores {
    /// A small crowd is stepped before another core has woken.
    pub fn for_crowd(self, people: usize) -> Self {
        if people < 2 * PART { Self::One } else { self }
    }

    pub fn each<Job: Send>(
        self,
        jobs: impl Iterator<Item = Job> + Send,
        work: impl Fn(Job) + Sync + Send,
    ) {
        #[cfg(not(target_family = "wasm"))]
        if self == Self::All {
            return jobs.par_bridge().for_each(work);
        }
        jobs.for_each(work);
    }

    pub fn sort(self, keys: &mut [u64]) {
        #[cfg(not(target_family = "wasm"))]
        if self == Self::All {
            return keys.par_sort_unstable();
        }
        keys.sort_unstable();
    }

    /// Finds a value for each number below `count`, and stores them in order. `find` must not read
    /// what `store` writes for another number.
    #[inline]
    pub fn find_and_store<State: Sync, T: Send>(
        self,
        state: &mut State,
        count: usize,
        find: impl Fn(&State, usize) -> T + Sync,
        mut store: impl FnMut(&mut State, usize, T),
    ) {
        #[cfg(not(target_family = "wasm"))]
        if self == Self::All {
            const BATCH: usize = 8 * PART;
            let mut found = Vec::new();
            for first in (0..count).step_by(BATCH) {
                let batch =
                    (first..count.min(first + BATCH)).into_par_iter().with_min_len(PART / 4);
                batch.map(|at| find(state, at)).collect_into_vec(&mut found);
                (first..).zip(found.drain(..)).for_each(|(at, value)| store(state, at, value));
            }
            return;
        }
        for at in 0..count {
            let value = find(state, at);
            store(state, at, value);
        }
    }
}
