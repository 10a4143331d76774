//! Shares the work of one step among the processor's cores.
//!
//! No part of the work reads what another writes, so the result is the same on any number of cores.

#[cfg_attr(target_family = "wasm", path = "wasm.rs")]
#[cfg_attr(not(target_family = "wasm"), path = "native.rs")]
mod platform;

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

pub use platform::locked;
#[cfg(target_family = "wasm")]
pub use platform::{Threads, lend_threads};

/// The people in one part of the work.
pub const PART: usize = 256;
/// A crowd of up to so many has all its working memory from the start. That of a larger one grows to fit.
pub const SMALL_CROWD: usize = 2048;
/// A smaller crowd than this is stepped before another core could help.
const LEAST_SHARED: usize = 1024;

/// Where a step's work is done.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cores {
    One,
    /// All cores of rayon's current pool, or in wasm all threads that have been lent.
    All,
}

impl Cores {
    pub fn for_crowd(self, people: usize) -> Self {
        if people < LEAST_SHARED || self.count() == 1 { Self::One } else { self }
    }

    pub fn count(self) -> usize {
        if self == Self::All { platform::count() } else { 1 }
    }

    #[inline]
    pub fn each<Job: Send>(
        self,
        jobs: impl Iterator<Item = Job> + Send,
        work: impl Fn(Job) + Sync + Send,
    ) {
        self.each_with(&mut [(); usize::MAX], jobs, |(), job| work(job));
    }

    /// The same where each core needs working memory of its own. No more cores work than there are `memories`.
    #[inline]
    pub fn each_with<Memory: Send, Job: Send>(
        self,
        memories: &mut [Memory],
        mut jobs: impl Iterator<Item = Job> + Send,
        work: impl Fn(&mut Memory, Job) + Sync + Send,
    ) {
        let most = self.count().min(memories.len()).min(jobs.size_hint().1.unwrap_or(usize::MAX));
        if most <= 1 {
            return drain(&mut memories[0], &mut || jobs.next(), &work);
        }
        let jobs: Vec<Option<Job>> = jobs.map(Some).collect();
        let (shares, memories) = (Shares::new(jobs.len(), most), memories[..most].iter_mut());
        let (left, memories) = (Mutex::new((shares, jobs)), Mutex::new(memories.enumerate()));
        platform::together(most, &|| {
            if let Some((core, memory)) = locked(&memories, Iterator::next) {
                let next =
                    &mut || locked(&left, |(shares, jobs)| jobs[shares.next_for(core)?].take());
                drain(memory, next, &work);
            }
        });
    }

    pub fn sort(self, keys: &mut [u64]) {
        if self == Self::All { platform::sort(keys) } else { keys.sort_unstable() }
    }
}

/// The jobs that each core has left. A core gets the same stretch in every pass, and so finds its people
/// in its own cache. Once it is through, it helps from the far end of the longest.
struct Shares(Vec<Range<usize>>);

impl Shares {
    fn new(jobs: usize, cores: usize) -> Self {
        Self((0..cores).map(|core| core * jobs / cores..(core + 1) * jobs / cores).collect())
    }

    fn next_for(&mut self, core: usize) -> Option<usize> {
        self.0[core]
            .next()
            .or_else(|| self.0.iter_mut().max_by_key(|share| share.len())?.next_back())
    }
}

/// One copy of the work serves one core and many, which keeps the page's download small.
#[inline(never)]
fn drain<Memory, Job>(
    memory: &mut Memory,
    next: &mut dyn FnMut() -> Option<Job>,
    work: &impl Fn(&mut Memory, Job),
) {
    while let Some(job) = next() {
        work(memory, job);
    }
}

/// Whether any part of the work has found something.
#[derive(Debug, Default)]
pub struct Flag(AtomicBool);

impl Clone for Flag {
    fn clone(&self) -> Self {
        Self(self.is_raised().into())
    }
}

impl Flag {
    #[inline]
    pub fn raise_if(&self, has_found: bool) {
        // Writing again would take the cache line from the other cores.
        if has_found && !self.is_raised() {
            self.0.store(true, Ordering::Relaxed);
        }
    }

    #[inline]
    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// Whether the flag was raised. It is lowered again.
    #[inline]
    pub fn take(&mut self) -> bool {
        std::mem::take(self.0.get_mut())
    }
}
