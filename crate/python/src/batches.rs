//! Studies, searches and assessments. Each writes the command's files to a folder, which Python then reads.

use std::io::sink;
use std::num::NonZero;
use std::path::PathBuf;

use anyhow::Result;
use muster::internal::{Brief, Study, Sweep, Variant};
use muster_cli::batch::{Batch, Shard};
use muster_cli::{imo, input, study};
use pyo3::prelude::*;

use crate::project::Project;
use crate::waiting::wait_for;

/// Where and how the runs are done, as a `muster._batch.Batch` says.
#[derive(FromPyObject)]
pub struct Asked<'py> {
    listener: Bound<'py, PyAny>,
    folder: PathBuf,
    jobs: Option<NonZero<usize>>,
    page: String,
}

impl Asked<'_> {
    fn wait_for(self, work: impl FnOnce(Batch) -> Result<()> + Send + 'static) -> PyResult<()> {
        let Self { listener, folder, jobs, page } = self;
        wait_for(&listener, move |observer| {
            work(Batch { folder: &folder, jobs, page: &page, observer })
        })
    }
}

/// Runs a study that is stored, linked or bundled as an example.
#[pyfunction]
pub fn study_file(batch: Asked, input: String) -> PyResult<()> {
    batch.wait_for(move |batch| {
        study::conduct(input::open_study(&input, batch.observer)?, Shard::WHOLE, batch, &mut sink())
    })
}

/// Runs named variants. With `lose_each`, the variants are the first one's losses instead.
#[pyfunction]
pub fn study_variants(
    batch: Asked,
    name: String,
    variants: Vec<(String, PyRef<Project>)>,
    sweeps: Vec<(String, Vec<String>)>,
    seeds: Vec<u64>,
    lose_each: bool,
) -> PyResult<()> {
    let variant = |(name, project): (String, PyRef<Project>)| Variant {
        name,
        project: muster::Project::clone(&project.0),
        against: None,
    };
    let variants: Vec<Variant> = variants.into_iter().map(variant).collect();
    let sweeps = sweeps.into_iter().map(|(key, values)| Sweep { key, values }).collect();
    batch.wait_for(move |batch| {
        let (name, variants) = match variants.first() {
            Some(first) if lose_each => {
                let losses = Study::of_losses(&first.project, 1)?;
                (losses.name().to_owned(), losses.variants().to_vec())
            }
            _ => (name, variants),
        };
        study::conduct(Study::new(name, variants, sweeps, seeds)?, Shard::WHOLE, batch, &mut sink())
    })
}

/// Searches for a better design. The `brief` is JSON.
#[pyfunction]
pub fn improve(batch: Asked, project: &Project, brief: String) -> PyResult<()> {
    let project = project.shared();
    batch.wait_for(move |batch| {
        let brief: Brief = serde_json::from_str(&brief)?;
        let search = muster_cli::improve::conduct(&project, brief, Shard::WHOLE, batch)?;
        muster_cli::improve::write_results(&search, batch, true, &mut sink())
    })
}

/// Gives IMO's assessment of a ship.
#[pyfunction]
pub fn assess(batch: Asked, project: &Project, runs: Option<NonZero<usize>>) -> PyResult<()> {
    let project = project.shared();
    batch.wait_for(move |batch| imo::assess(&project, runs, batch, true, &mut sink()))
}
