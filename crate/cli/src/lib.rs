//! What the `muster` command does with files. It serves the command and the Python package, and may
//! change in any release.

#![expect(missing_docs, reason = "the comments of options are the command's help")]

pub mod batch;
pub mod check;
mod disk;
pub mod examples;
pub mod imo;
pub mod import;
pub mod improve;
pub mod input;
mod journal;
pub mod link;
pub mod observer;
pub mod output;
pub mod pacing;
mod report;
pub mod run;
pub mod source;
pub mod study;
pub mod validate;

use observer::print_warnings;
pub use observer::printable;
