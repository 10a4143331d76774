//! The threads that a page lends. The module is compiled without atomics, so that it also runs where memory
//! cannot be shared. Work that is shared must therefore take every lock through [`locked`], and must neither
//! clone an `Arc` that another thread has nor be the first to ask for a value that is made lazily.

use std::sync::{Mutex, OnceLock, PoisonError};

/// Threads that share the module's memory.
pub trait Threads: Sync {
    /// With this one.
    fn count(&self) -> usize;

    /// Runs `work` on this thread and on others at once, `most` in all, and waits for them.
    fn together(&self, most: usize, work: &(dyn Fn() + Sync));

    /// Runs `work` while no other thread runs any in this way.
    fn alone(&self, work: &mut dyn FnMut());
}

static THREADS: OnceLock<&dyn Threads> = OnceLock::new();

/// Lets all runs that use all cores have these threads from now on.
pub fn lend_threads(threads: &'static dyn Threads) {
    THREADS.get_or_init(|| threads);
}

pub fn count() -> usize {
    THREADS.get().map_or(1, |threads| threads.count())
}

pub fn together(most: usize, work: &(dyn Fn() + Sync)) {
    match THREADS.get() {
        Some(threads) => threads.together(most, work),
        None => work(),
    }
}

/// Works on a value that cores share.
pub fn locked<T, R>(value: &Mutex<T>, work: impl FnOnce(&mut T) -> R) -> R {
    let (mut work, mut result) = (Some(work), None);
    let mut once = || {
        let mut value = value.lock().unwrap_or_else(PoisonError::into_inner);
        result = work.take().map(|work| work(&mut value));
    };
    match THREADS.get() {
        Some(threads) => threads.alone(&mut once),
        None => once(),
    }
    result.expect("the work has been done")
}

pub fn sort(keys: &mut [u64]) {
    keys.sort_unstable();
}
