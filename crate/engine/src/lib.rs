//! Crowd evacuation on floorplans. The engine knows no browser, file system or clock.
//!
//! Open a [`Project`], start a [`Run`] and read its [`Summary`]. This plan is a room matrix, in
//! which -1 is wall, 0 floor, 1 an exit and 2 a person:
//!
//! ```
//! use muster::{End, Project, Run};
//!
//! let room = "
//!     -1 -1 -1 -1 -1 -1
//!      1  0  2  2  2 -1
//!     -1 -1 -1 -1 -1 -1";
//! // The last argument reads the pictures that a scenario file names.
//! let mut project = Project::open("room.txt", room.as_bytes(), |image| std::fs::read(image))?;
//! project.set("seed", "7")?;
//! let summary = Run::new(&project)?.finish();
//! assert_eq!((summary.end, summary.evacuated), (Some(End::AllOut), 3));
//! # Ok::<(), muster::Error>(())
//! ```

// The layers, each using only those above it.

mod cores;
mod error;
mod fetch;
mod numbers;
mod random;
mod simd;

mod budget;

mod scenario;

mod picture;

mod geometry;

mod routing;

mod places;

mod narrowings;

mod fire;

mod hazards;

mod agents;

mod clock;
mod context;

mod behaviour;

mod movement;

mod facilities;

mod journeys;

mod simulation;

mod record;

mod project;

mod run;

mod replay;

mod study;

mod assessment;

mod improve;

mod report;

mod validation;

#[cfg(test)]
mod tests;

pub use error::Error;
pub use project::Project;
pub use record::{
    AreaSummary, Bottleneck, Diagnosis, ExitSummary, FireSummary, FireVerdict, HandCalculation,
    HandPassage, IdleExit, LastPerson, LeftBehind, Margin, Passage, Queueing, RoomSummary,
    SignalSummary, Summary, SweepSummary, TimeSpent, Traffic,
};
pub use run::Run;
pub use simulation::End;

/// The version of the engine.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// What the page, the command line and the tests of this workspace need beyond the public API.
/// It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use glam::{Affine2, Vec2, vec2};

    pub use crate::agents::{Activity, Manoeuvre};
    pub use crate::assessment::{
        Assessment, AssessmentFindings, CaseRun, CaseRunner, Job, Verdict,
    };
    #[cfg(target_family = "wasm")]
    pub use crate::cores::{Threads, lend_threads};
    pub use crate::error::nearest;
    pub use crate::facilities::Phase;
    pub use crate::fetch::{Fetch, Parts};
    pub use crate::fire::{Air, Quantity, SOURCES as FIRE_SOURCES};
    pub use crate::geometry::{AreaCells, Flight, FlightKind, Geometry, Role, Stairway, by_rows};
    pub use crate::improve::{
        Aim, Brief, Findings as Improvements, Search, Trial, TrialJob, TrialRunner,
    };
    pub use crate::journeys::Pursuit;
    pub use crate::movement::HeadingScores;
    pub use crate::numbers::direction_at;
    pub use crate::picture::{Patch, Patches, Picture, Raster, Shape, Tracing};
    pub use crate::places::{PlacedDoorway, PlacedRoom, Places};
    pub use crate::project::{
        Alteration, Edit, FileKind, Files, History, LONG_LINK, OpeningKind, OpeningShape, Paint,
        Reach, StairShape, Stencil, backdrop, is_link, paths,
    };
    pub use crate::record::{
        FireMap, HeatKind, HeatMap, Lattice, Reading, TrajectoryWriter, round_up,
    };
    pub use crate::replay::Replay;
    pub use crate::report::{report_parts, zipped_report_parts};
    pub use crate::routing::{Goal, Orders, Route, Router, Traveller, solve_order};
    pub use crate::scenario::{
        CURVE_SOURCES, ChoiceModel, Colour, Distribution, Escalator, Guess, Parameter, RegionKind,
        Scenario, Side, Source, Stage, TitleBlock, Use, UseNote,
    };
    pub use crate::simulation::{Frame, LiftCar, Location, PendingSite, Person, Simulation, Site};
    pub use crate::study::{Outcome, Reference, Runner, Study, StudyFindings, Sweep, Variant};
    pub use crate::validation::{Bench, CHECKS, Check, Figure, calibration, validation_page};
    pub use muster_plan::Opening;
}
