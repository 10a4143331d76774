//! Whoever waits for some work: the terminal, or a Python program.

use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, ensure};
use indicatif::ProgressBar;

/// Hears of warnings and progress, and may ask for the work to stop.
pub trait Observer: Sync {
    fn warn(&self, warnings: &[String]);

    /// Tells something that is no warning.
    fn note(&self, text: &str);

    /// A bar that counts so many runs.
    fn progress_bar(&self, runs: usize) -> ProgressBar;

    /// Once this is set, the work fails as soon as it can.
    fn stop(&self) -> &AtomicBool;

    /// Fails if the work is to stop.
    fn go_on(&self) -> Result<()> {
        ensure!(!self.stop().load(Ordering::Relaxed), "The work was stopped.");
        Ok(())
    }
}

/// Standard error. Ctrl-C kills the command, so it never asks for a stop.
pub struct Terminal;

impl Observer for Terminal {
    fn warn(&self, warnings: &[String]) {
        print_warnings(warnings);
    }

    fn note(&self, text: &str) {
        eprintln!("{text}");
    }

    fn progress_bar(&self, runs: usize) -> ProgressBar {
        ProgressBar::new(runs as u64)
    }

    fn stop(&self) -> &AtomicBool {
        static NEVER: AtomicBool = AtomicBool::new(false);
        &NEVER
    }
}

pub(crate) fn print_warnings(warnings: &[String]) {
    for warning in warnings {
        eprintln!("warning: {}", printable(warning));
    }
}

/// Keeps a name from a file from moving the cursor or recolouring the terminal.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}
