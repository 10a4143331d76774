//! Shares a run's steps among the cores, but only while they are free. Where other programs hold them, each
//! wait for another core lasts a whole slice of time, and one core alone is quicker. The result is the same.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use muster::Run;

/// A thread that has let others run for longer than this was kept from its core.
const KEPT_AWAY: Duration = Duration::from_micros(500);
/// The cores are busy if a thread was kept away for this share of a batch.
const BUSY_SHARE: f64 = 0.3;
/// Busy cores are left alone for a batch of steps, then for twice as many, up to so many.
const LONGEST_PAUSE: u32 = 64;

#[derive(Default)]
pub struct Pacing {
    /// For how many more batches one core works alone, and for how many it did last time.
    pause_left: u32,
    pause: u32,
}

impl Pacing {
    /// Lets `batch` take some steps. Call within the pool whose cores are to be used.
    pub fn step(&mut self, run: &mut Run, batch: impl FnOnce(&mut Run)) {
        run.use_all_cores();
        if self.pause_left > 0 || !run.shares_steps() {
            self.pause_left = self.pause_left.saturating_sub(1);
            if self.pause > 0 {
                run.use_one_core();
            }
            return batch(run);
        }
        let started = Instant::now();
        let away = with_cores_awake(|| batch(run));
        let are_busy = away > started.elapsed().mul_f64(BUSY_SHARE);
        self.pause = if are_busy { (2 * self.pause).clamp(1, LONGEST_PAUSE) } else { 0 };
        self.pause_left = self.pause;
    }
}

/// Keeps the pool's other threads looking for jobs, since waking one takes longer than a part of a step
/// does. Returns the longest time for which one of them was kept from its core.
fn with_cores_awake(work: impl FnOnce()) -> Duration {
    /// Also a panic must let the other threads go.
    struct Release<'a>(&'a AtomicBool);
    impl Drop for Release<'_> {
        fn drop(&mut self) {
            self.0.store(true, Ordering::Relaxed);
        }
    }
    let (is_done, longest, own) =
        (AtomicBool::new(false), AtomicU64::new(0), rayon::current_thread_index());
    rayon::in_place_scope(|scope| {
        scope.spawn_broadcast(|_, thread| {
            let mut away = Duration::ZERO;
            while Some(thread.index()) != own && !is_done.load(Ordering::Relaxed) {
                if rayon::yield_now() != Some(rayon::Yield::Executed) {
                    let yielded = Instant::now();
                    std::thread::yield_now();
                    away +=
                        Some(yielded.elapsed()).filter(|&own| own > KEPT_AWAY).unwrap_or_default();
                }
            }
            longest.fetch_max(away.as_micros() as u64, Ordering::Relaxed);
        });
        let _release = Release(&is_done);
        work();
    });
    Duration::from_micros(longest.into_inner())
}
