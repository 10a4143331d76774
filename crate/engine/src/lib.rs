//! Crowd evacuation on floorplans. The engine knows no browser, file system or clock.
//!
//! Open a [`Project`], start a [`Run`] and read its [`Summary`]:
//!
//! ```no_run
//! use muster::{Project, Run};
//!
//! let scenario = std::fs::read("ferry.toml")?;
//! let mut project = Project::open("ferry.toml", &scenario, |image| std::fs::read(image))?;
//! project.set("people.speed", "[1.0, 1.5]")?;
//! let summary = Run::new(&project)?.finish();
//! println!("{} of {} out after {} s", summary.evacuated, summary.people, summary.time);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// The layers, each using only those above it.
mod angle;
mod cores;
mod error;
mod random;

mod scenario;

mod picture;

mod plan;

mod field;

mod danger;

mod crowd;

mod condition;

mod choice;

mod movement;

mod simulation;

mod record;

mod project;

mod run;

mod replay;

mod study;

mod report;

mod validation;

#[cfg(test)]
mod tests;

pub use error::Error;
pub use project::Project;
pub use record::{ExitSummary, LeftBehind, Queueing, Summary, Traffic};
pub use run::Run;
pub use simulation::End;

/// The version of the engine.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// What the page, the command line and the tests of this workspace need beyond the public API.
/// It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use glam::{Affine2, Mat2, Vec2, vec2};

    pub use crate::angle::direction_at;
    pub use crate::choice::NewsCircle;
    pub use crate::crowd::{Crowd, DETOURING, STUMBLED};
    pub use crate::error::nearest;
    pub use crate::field::{Fields, Route};
    pub use crate::movement::HeadingScores;
    pub use crate::picture::{Patch, Patches, Picture, Shape, Tracing};
    pub use crate::plan::{Floor, Grid, Role, by_rows};
    pub use crate::project::{
        Edit, Figure, Files, History, LONG_LINK, Paint, archive::is_zip, is_link, is_study_file,
    };
    pub use crate::record::{
        HeatKind, HeatMap, Lattice, Reading, Record, TrajectoryWriter, is_held_up, round_up,
    };
    pub use crate::replay::Replay;
    pub use crate::scenario::{ChoiceModel, Colour, Distribution, Parameter, RegionKind, Scenario};
    pub use crate::simulation::{Simulation, Site};
    pub use crate::study::{Findings, Outcome, Reference, Runner, Study, Sweep, Variant};
    pub use crate::validation::{Bench, CHECKS, Check, Finding, calibration, validation_page};
}
