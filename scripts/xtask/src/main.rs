//! Build steps, run as `cargo xtask`.

mod bindings;
mod drawings;
mod licences;
mod reference;
mod starter;

use std::fs;
use std::path::Path;

use anyhow::{Result, bail, ensure};
use muster::internal::Picture;

const USAGE: &str = "usage: cargo xtask bindings WASM FOLDER | importer WASM FOLDER | starter WASM STARTER | generate | check-generated";

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["bindings", wasm, folder] => bindings::write(Path::new(wasm), Path::new(folder)),
        ["importer", wasm, folder] => bindings::write_importer(Path::new(wasm), Path::new(folder)),
        ["starter", wasm, starter] => starter::split(Path::new(wasm), Path::new(starter)),
        ["generate"] => generate(),
        ["check-generated"] => check_generated(),
        _ => bail!(USAGE),
    }
}

/// Writes the committed files that come from code: the examples' plans, the parameter tables and the
/// notice of licences.
fn generate() -> Result<()> {
    for (path, picture) in drawings::all() {
        fs::write(path, picture.encode())?;
    }
    fs::write(licences::PATH, licences::notice()?)?;
    Ok(fs::write(reference::PATH, reference::page())?)
}

fn check_generated() -> Result<()> {
    const REMEDY: &str = "is out of date. Run `cargo xtask generate`.";
    for (path, picture) in drawings::all() {
        ensure!(
            Picture::decode(&fs::read(&path)?)? == Picture::decode(&picture.encode())?,
            "{path} {REMEDY}"
        );
    }
    ensure!(
        fs::read_to_string(reference::PATH)? == reference::page(),
        "{} {REMEDY}",
        reference::PATH
    );
    ensure!(
        fs::read_to_string(licences::PATH)? == licences::notice()?,
        "{} {REMEDY}",
        licences::PATH
    );
    Ok(())
}
