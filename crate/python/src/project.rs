//! Opens, imports, changes and stores projects.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::path::PathBuf;
use std::sync::Arc;

use muster::internal::Files;
use muster_cli::input::{self, Input};
use muster_cli::source::Corrections;
use muster_cli::{import, output};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::errors::exception;
use crate::waiting::wait_for;

/// A scenario with its pictures. It never changes.
#[pyclass(frozen, module = "muster._native")]
pub struct Project(pub Arc<muster::Project>);

impl From<muster::Project> for Project {
    fn from(project: muster::Project) -> Self {
        Self(Arc::new(project))
    }
}

impl Project {
    pub fn shared(&self) -> Arc<muster::Project> {
        Arc::clone(&self.0)
    }
}

fn set(project: muster::Project, settings: Vec<(String, String)>) -> anyhow::Result<Project> {
    Ok(input::with_settings(project, settings, |key, _| format!("Setting `{key}`"))?.into())
}

#[pymethods]
impl Project {
    /// Opens a bundle, and gives it back the warnings that a bundle does not keep.
    #[new]
    fn new(py: Python, bundle: &[u8], mut warnings: Vec<String>) -> PyResult<Self> {
        let project = py.detach(|| Files::from_bundle(bundle)?.open(None)).map_err(exception)?;
        let kept = project.warnings();
        warnings.retain(|warning| !kept.contains(warning));
        Ok(project.into_imported(warnings).into())
    }

    fn with_settings(
        &self,
        listener: &Bound<PyAny>,
        settings: Vec<(String, String)>,
    ) -> PyResult<Self> {
        let project = muster::Project::clone(&self.0);
        wait_for(listener, move |_| set(project, settings))
    }

    fn name(&self) -> &str {
        &self.0.scenario().name
    }

    fn head_count(&self) -> u64 {
        self.0.scenario().head_count()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings()
    }

    fn to_toml(&self) -> String {
        self.0.to_toml()
    }

    fn to_bundle(&self, py: Python) -> PyResult<Vec<u8>> {
        py.detach(|| self.0.to_bundle()).map_err(exception)
    }

    fn to_link(&self, py: Python, page: &str) -> PyResult<String> {
        py.detach(|| self.0.to_link(page)).map_err(exception)
    }

    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        let bundle = self.to_bundle(py)?;
        py.detach(|| output::write_whole(&path, &bundle)).map_err(exception)
    }

    fn walkable_area(&self, py: Python, floor: usize) -> PyResult<String> {
        py.detach(|| self.0.walkable_area(floor)).map_err(exception)
    }
}

/// Opens whatever the command takes as its input.
#[pyfunction]
pub fn open_input(listener: &Bound<PyAny>, input: String) -> PyResult<Project> {
    wait_for(listener, move |observer| Ok(input::open_project(&input, observer)?.into()))
}

/// Opens the file `name` among files that are on no disk.
#[pyfunction]
pub fn open_memory(
    listener: &Bound<PyAny>,
    name: String,
    files: BTreeMap<String, PyBackedBytes>,
) -> PyResult<Project> {
    let files: BTreeMap<_, _> = files.into_iter().map(|(name, own)| (name, own.to_vec())).collect();
    wait_for(listener, move |_| {
        let read = |name: &str| files.get(name).cloned().ok_or(ErrorKind::NotFound.into());
        Ok(muster::Project::open(&name, &read(&name)?, read)?.into())
    })
}

/// The arguments of `muster.import_plan`, as a dictionary.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Import {
    file: String,
    floors: Vec<String>,
    out: PathBuf,
    settings: Vec<String>,
    layers: Vec<String>,
    pdf_page: Option<u32>,
    region: Option<[f64; 4]>,
    unit: Option<f64>,
    exits: Vec<[f64; 4]>,
    revises: Option<String>,
    afresh: bool,
}

/// Does what `muster import` does, and returns the project with the command's JSON.
#[pyfunction]
pub fn import_files(listener: &Bound<PyAny>, asked: Import) -> PyResult<(Project, String)> {
    let Import { layers, pdf_page, region, unit, exits, .. } = asked;
    let corrections = Corrections { layers, pdf_page, region, unit, exits };
    let options = import::Options {
        input: Input { input: asked.file, settings: asked.settings, seed: None, corrections },
        floors: asked.floors,
        out: asked.out,
        json: true,
        revises: asked.revises,
        afresh: asked.afresh,
    };
    wait_for(listener, move |observer| {
        let (project, imported) = import::convert(&options, observer)?;
        Ok((project.into(), serde_json::to_string(&imported)?))
    })
}

/// The names of the bundled examples.
#[pyfunction]
pub fn examples() -> Vec<&'static str> {
    muster_cli::examples::names().collect()
}
