//! The engine's and the command's errors as Python's exceptions.

use std::io;

use pyo3::prelude::*;

pyo3::import_exception!(muster._errors, Error);
pyo3::import_exception!(muster._errors, MissingFileError);

/// What the command's errors say of its flags, and what stands for that here.
const FLAGS: [(&str, &str); 11] = [
    ("--afresh", "`afresh=True`"),
    ("--exit", "`exits`"),
    ("--layer", "`layers`"),
    ("--pdf-page", "`pdf_page`"),
    ("--region", "`region`"),
    ("--revises", "`revises`"),
    ("--seeds", "`seeds`"),
    ("--set", "`set`"),
    ("--shard", "`out`"),
    ("--unit", "`unit`"),
    ("with `muster study`", "with `muster.study`, and no `seeds`, `set`, `variants` or `sweeps`"),
];

pub fn exception(error: impl Into<anyhow::Error>) -> PyErr {
    let error = error.into();
    let message = FLAGS
        .iter()
        .fold(format!("{error:#}"), |message, (flag, argument)| message.replace(flag, argument));
    if error.downcast_ref::<io::Error>().is_some_and(|own| own.kind() == io::ErrorKind::NotFound) {
        return MissingFileError::new_err(message);
    }
    let key = error.downcast_ref::<muster::Error>().and_then(|own| own.key().map(str::to_owned));
    Error::new_err((message, key))
}
