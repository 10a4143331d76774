//! Turns the compiler's output into the modules that the page loads, with their glue.
//!
//! Unlike `xtask` it does not hold the engine, so the page is built without compiling that twice.

mod bindings;
mod starter;

use std::path::Path;

use anyhow::{Result, bail};

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["engine", wasm, folder] => {
            bindings::write_engine(Path::new(wasm), Path::new(folder))?;
            starter::split(Path::new(wasm), Path::new(folder))
        }
        ["importer", wasm, folder] => bindings::write_importer(Path::new(wasm), Path::new(folder)),
        _ => bail!("usage: packer engine WASM FOLDER | importer WASM FOLDER"),
    }
}
