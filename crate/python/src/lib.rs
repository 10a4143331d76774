//! `muster._native`, the compiled part of the Python package. It passes plain values, JSON and CSV, and
//! the Python code beside it makes frames of them. `muster/_native.pyi` declares its types.

mod batches;
mod errors;
mod plan;
mod project;
mod runs;
mod stepping;
mod waiting;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::batches::{assess, improve, study_file, study_variants};
    #[pymodule_export]
    use crate::plan::plan;
    #[pymodule_export]
    use crate::project::{Project, examples, import_files, open_input, open_memory};
    #[pymodule_export]
    use crate::runs::{run, trace};
    #[pymodule_export]
    use crate::stepping::Stepper;

    #[pymodule_export]
    const VERSION: &str = muster::VERSION;
}
