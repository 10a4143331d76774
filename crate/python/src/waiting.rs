//! Does long work on a thread of its own. The calling thread waits without the GIL, passes on warnings
//! and progress, and lets Python handle its signals.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{mem, panic, thread};

use indicatif::ProgressBar;
use muster_cli::observer::Observer;
use pyo3::prelude::*;

use crate::errors::exception;

/// The time between two looks at Python's signals.
pub const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);
/// Stopped work gets so long to let go of its files. An import or the preparing of a plan cannot be
/// stopped, and ends by itself in the background.
const GRACE: Duration = Duration::from_secs(1);
/// As large as the command's main thread has it.
const STACK_BYTES: usize = 8 << 20;

/// What the work and the waiting thread share.
#[derive(Default)]
struct Mailbox {
    warnings: Mutex<Vec<String>>,
    /// An assessment has one bar after another.
    bars: Mutex<Vec<ProgressBar>>,
    stop: AtomicBool,
}

fn locked<T>(value: &Mutex<T>) -> MutexGuard<'_, T> {
    value.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Observer for Mailbox {
    fn warn(&self, warnings: &[String]) {
        locked(&self.warnings).extend_from_slice(warnings);
    }

    fn note(&self, _: &str) {}

    fn progress_bar(&self, runs: usize) -> ProgressBar {
        let bar = ProgressBar::hidden();
        bar.set_length(runs as u64);
        locked(&self.bars).push(bar.clone());
        bar
    }

    fn stop(&self) -> &AtomicBool {
        &self.stop
    }
}

impl Mailbox {
    fn deliver(&self, listener: &Bound<PyAny>) -> PyResult<()> {
        let warnings = mem::take(&mut *locked(&self.warnings));
        for warning in warnings {
            listener.call_method1("warn", (warning,))?;
        }
        let counts = locked(&self.bars).iter().fold((0, 0), |(done, total), bar| {
            (done + bar.position(), total + bar.length().unwrap_or_default())
        });
        if counts.1 > 0 {
            listener.call_method1("count", counts)?;
        }
        listener.py().check_signals()
    }
}

/// The result of some work. An exception from a signal or from the `listener`, which is a
/// `muster._listener.Listener`, stops the work.
pub fn wait_for<T: Send + 'static>(
    listener: &Bound<PyAny>,
    work: impl FnOnce(&dyn Observer) -> anyhow::Result<T> + Send + 'static,
) -> PyResult<T> {
    let (mailbox, (sender, mut receiver)) = (Arc::new(Mailbox::default()), mpsc::channel());
    let shared = Arc::clone(&mailbox);
    let worker = thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || sender.send(work(&*shared)).unwrap_or_default())?;
    let mut receive = |time| {
        // Only a unique reference to it may cross to code that runs without the GIL.
        let receiver = &mut receiver;
        listener.py().detach(move || receiver.recv_timeout(time))
    };
    loop {
        match receive(SIGNAL_INTERVAL) {
            Ok(result) => {
                return mailbox.deliver(listener).and_then(|()| result.map_err(exception));
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                panic::resume_unwind(worker.join().expect_err("only a panic sends no result"))
            }
        }
        if let Err(interruption) = mailbox.deliver(listener) {
            mailbox.stop.store(true, Ordering::Relaxed);
            drop(receive(GRACE));
            return Err(interruption);
        }
    }
}
