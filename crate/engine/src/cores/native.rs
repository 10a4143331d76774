//! The cores of rayon's current pool.

use std::sync::Mutex;

use rayon::prelude::*;

pub fn count() -> usize {
    rayon::current_num_threads()
}

pub fn together(most: usize, work: &(dyn Fn() + Sync)) {
    rayon::in_place_scope(|scope| {
        (1..count().min(most)).for_each(|_| scope.spawn(|_| work()));
        work();
    });
}

/// Works on a value that cores share.
pub fn locked<T, R>(value: &Mutex<T>, work: impl FnOnce(&mut T) -> R) -> R {
    work(&mut value.lock().unwrap_or_else(std::sync::PoisonError::into_inner))
}

pub fn sort(keys: &mut [u64]) {
    keys.par_sort_unstable();
}
