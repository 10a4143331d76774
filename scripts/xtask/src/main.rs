//! Build steps, run as `cargo xtask`.

mod drawings;
mod licences;
mod reference;
mod types;

use std::fs;
use std::path::Path;

use anyhow::{Result, bail, ensure};
use muster::internal::Picture;

const USAGE: &str = "usage: cargo xtask types FOLDER | generate | check-generated";

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["types", folder] => types::write(Path::new(folder)),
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
