//! The engine's boundary with the page, and its drawing. Only the page in `www/` uses this crate.

mod assessment;
mod boundary;
mod description;
mod draw;
mod figures;
mod footprints;
mod improve;
mod occupation;
mod person;
mod preparing;
mod progress;
mod rerun;
mod review;
mod session;
mod study;
#[cfg(target_family = "wasm")]
mod threads;
mod workspace;

pub use assessment::{AssessmentSession, CaseSession};
pub use improve::{SearchSession, TrialSession};
pub use preparing::solve_order;
pub use rerun::Rerun;
pub use session::Session;
pub use study::StudySession;

/// Writes a TypeScript declaration for every type that crosses the boundary.
#[cfg(feature = "typescript")]
pub fn export_types(config: &ts_rs::Config) -> Result<(), ts_rs::ExportError> {
    use ts_rs::TS;
    boundary::Refusal::export_all(config)?;
    description::Description::export_all(config)?;
    progress::Status::export_all(config)?;
    progress::Series::export_all(config)?;
    person::Person::export_all(config)?;
    progress::Closable::export_all(config)?;
    study::Outline::export_all(config)?;
    muster::internal::Outcome::export_all(config)?;
    assessment::CaseTitle::export_all(config)?;
    muster::internal::CaseRun::export_all(config)?;
    muster::internal::Brief::export_all(config)?;
    muster::internal::Improvements::export_all(config)?;
    muster::internal::Trial::export_all(config)?;
    muster::internal::TrialJob::export_all(config)?;
    draw::Camera::export_all(config)?;
    draw::Appearance::export_all(config)?;
    muster::internal::Edit::export_all(config)?;
    muster::Summary::export_all(config)?;
    muster::internal::Parameter::export_all(config)
}
