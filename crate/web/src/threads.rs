//! Lends the engine the page's workers, which run this module on the same memory.
//!
//! The module has no atomic instructions, so that one build also serves where memory cannot be shared. All
//! waiting and locking is done by `www/engine/threads.ts`, and each call to it orders the accesses to memory round it.

#![allow(
    unsafe_code,
    reason = "a borrow is passed to other threads, and the allocator gets a lock"
)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicPtr, Ordering};

use muster::internal::{Threads, lend_threads};
use wasm_bindgen::prelude::*;

/// The size of each other thread's stack, which is that of the first.
const STACK_BYTES: usize = 1 << 20;
const ENGINE_LOCK: u32 = 0;
const ALLOCATOR_LOCK: u32 = 1;

// They take only numbers. The table that holds JavaScript's objects belongs to the first thread.
#[wasm_bindgen(js_namespace = musterThreads)]
extern "C" {
    /// Lets so many other threads call [`take_part`].
    fn invite(others: u32);
    /// Lets no more start, and waits for those that have.
    fn gather();
    fn lock(which: u32);
    fn unlock(which: u32);
}

type Work<'a> = &'a (dyn Fn() + Sync);

/// The work that is being shared; null while there is none. Only the first thread writes it, while it is alone.
static SHARED: AtomicPtr<Work> = AtomicPtr::new(std::ptr::null_mut());

fn is_sharing() -> bool {
    !SHARED.load(Ordering::Relaxed).is_null()
}

#[inline]
fn holding<T>(which: u32, work: impl FnOnce() -> T) -> T {
    let is_sharing = is_sharing();
    if is_sharing {
        lock(which);
    }
    let result = work();
    if is_sharing {
        unlock(which);
    }
    result
}

struct Workers(usize);

impl Threads for Workers {
    fn count(&self) -> usize {
        1 + self.0
    }

    fn together(&self, most: usize, mut work: Work) {
        if is_sharing() {
            return work();
        }
        SHARED.store((&raw mut work).cast(), Ordering::Relaxed);
        invite(most as u32 - 1);
        work();
        gather();
        SHARED.store(std::ptr::null_mut(), Ordering::Relaxed);
    }

    fn alone(&self, work: &mut dyn FnMut()) {
        holding(ENGINE_LOCK, work);
    }
}

/// Shares later work with so many other threads. Returns the top of a stack for each.
#[wasm_bindgen]
pub fn share_work(others: usize) -> Vec<usize> {
    lend_threads(Box::leak(Box::new(Workers(others))));
    // The items give the stack its alignment.
    let stack =
        |_| vec![0_u128; STACK_BYTES / size_of::<u128>()].leak().as_mut_ptr_range().end as usize;
    (0..others).map(stack).collect()
}

/// Another thread calls this between `invite` and the end of `gather`.
#[wasm_bindgen]
pub fn take_part() {
    // SAFETY: `together` keeps the borrow alive until `gather` has returned, and the work is `Sync`.
    if let Some(work) = unsafe { SHARED.load(Ordering::Relaxed).as_ref() } {
        work();
    }
}

/// The usual allocator, which knows of no threads, behind a lock.
struct LockedAllocator;

#[global_allocator]
static ALLOCATOR: LockedAllocator = LockedAllocator;

// SAFETY: each call is passed on as it is, and to one thread at a time.
unsafe impl GlobalAlloc for LockedAllocator {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        holding(ALLOCATOR_LOCK, || unsafe { System.alloc(layout) })
    }

    #[inline(never)]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        holding(ALLOCATOR_LOCK, || unsafe { System.alloc_zeroed(layout) })
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        holding(ALLOCATOR_LOCK, || unsafe { System.realloc(block, layout, size) })
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        holding(ALLOCATOR_LOCK, || unsafe { System.dealloc(block, layout) });
    }
}
