//! The examples that are built into the command.

use std::io::{self, Write};

use anyhow::{Result, bail};
use include_dir::{Dir, include_dir};
use muster::Project;

static EXAMPLES: Dir = include_dir!("$CARGO_MANIFEST_DIR/../../examples");

fn names() -> impl Iterator<Item = &'static str> {
    EXAMPLES.files().filter_map(|file| file.path().to_str()?.strip_suffix(".toml"))
}

fn read(file: &str) -> io::Result<Vec<u8>> {
    Ok(EXAMPLES.get_file(file).ok_or(io::ErrorKind::NotFound)?.contents().to_vec())
}

pub fn open(name: &str) -> Result<Project> {
    let file = format!("{name}.toml");
    let Ok(bytes) = read(&file) else {
        bail!(
            "There is no example \"{name}\". Choose one of: {}.",
            names().collect::<Vec<_>>().join(", ")
        );
    };
    Ok(Project::open(&file, &bytes, read)?)
}

pub fn list(out: &mut impl Write) -> Result<()> {
    let width = names().map(str::len).max().unwrap_or_default();
    for name in names() {
        let project = open(name)?;
        let scenario = project.scenario();
        writeln!(
            out,
            "example:{name:width$}  {} ({} people)",
            scenario.name,
            scenario.head_count()
        )?;
    }
    Ok(())
}
