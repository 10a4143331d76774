//! The one memory budget. It is the same on every machine, so that results and refusals are too.
//!
//! It covers the files and pictures of all floors and variants, with the larger of two kinds of work:
//! decoding a picture, and running a plan. Each is estimated before its memory is taken.

use crate::error::{Error, Result};

/// WebAssembly can address 4 GB. The rest is for what is not counted, such as checkpoints.
pub const MOST_BYTES: u64 = 3 << 30;

/// What a pixel takes in a picture that is kept.
pub const PIXEL_BYTES: u64 = 2;
/// What a pixel takes while its picture is decoded and flattened.
pub const DECODING_BYTES: u64 = 20;

/// Refuses what needs more than the budget. `subject` starts the message, and `remedy` ends it.
pub fn check(bytes: u64, subject: &str, remedy: &str) -> Result<()> {
    if bytes <= MOST_BYTES {
        return Ok(());
    }
    let tenths = (10 * u128::from(bytes)).div_ceil(1 << 30);
    Err(Error::new(format!(
        "{subject} needs {}.{} GB of memory, and the limit is 3. {remedy}",
        tenths / 10,
        tenths % 10
    )))
}
