//! The readers. A program that names only one of them holds only its libraries.

mod areas;
mod cad;
mod fds;
mod ifc;
mod jupedsim;
mod pdf;
mod pens;
mod svg;

pub use cad::cad;
pub use ifc::ifc;
pub use pdf::pdf;
pub use svg::svg;

use crate::refusal::Result;
use crate::{Format, Imported, Job};

/// Reads JuPedSim's WKT and web projects, and FDS input files.
///
/// # Errors
/// When the file is damaged, or holds no area.
pub fn simulators(job: &Job) -> Result<Imported> {
    let (name, bytes) = job.only_file()?;
    let text = muster_files::letters(bytes);
    let text = text.trim_start_matches('\u{feff}');
    let building = match Format::of(name, bytes) {
        Some(Format::Fds) => fds::building(text, job.choices)?,
        _ => jupedsim::from_wkt(text, job)?,
    };
    building.into_scenario(job)
}
