//! The examples that are built into the command.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::LazyLock;

use anyhow::{Result, bail};
use include_dir::{Dir, include_dir};
use muster::Project;
use muster::internal::{FileKind, Study};

/// All folders but that of the notebooks.
static FOLDERS: [Dir; 3] = [
    include_dir!("$CARGO_MANIFEST_DIR/../../examples/papers"),
    include_dir!("$CARGO_MANIFEST_DIR/../../examples/showcase"),
    include_dir!("$CARGO_MANIFEST_DIR/../../examples/validation"),
];

/// Each file by its base name, so that `example:NAME` does not depend on the example's folder.
static FILES: LazyLock<BTreeMap<&str, &[u8]>> = LazyLock::new(|| {
    let mut files = BTreeMap::new();
    let mut folders = Vec::from_iter(&FOLDERS);
    while let Some(folder) = folders.pop() {
        folders.extend(folder.dirs());
        for file in folder.files() {
            if let Some(name) = file.path().file_name().and_then(|name| name.to_str()) {
                files.insert(name, file.contents());
            }
        }
    }
    files
});

pub fn names() -> impl Iterator<Item = &'static str> {
    FILES.keys().filter_map(|file| file.strip_suffix(".toml"))
}

pub fn read(file: &str) -> io::Result<Vec<u8>> {
    Ok(FILES.get(file).ok_or(io::ErrorKind::NotFound)?.to_vec())
}

/// An example's file name and contents.
pub fn find(name: &str) -> Result<(String, Vec<u8>)> {
    let file = format!("{name}.toml");
    let Ok(bytes) = read(&file) else {
        bail!(
            "There is no example \"{name}\". Choose one of: {}.",
            names().collect::<Vec<_>>().join(", ")
        );
    };
    Ok((file, bytes))
}

pub fn list(out: &mut impl Write) -> Result<()> {
    let width = names().map(str::len).max().unwrap_or_default();
    let mut studies = Vec::new();
    writeln!(out, "For muster run:")?;
    for name in names() {
        let (file, bytes) = find(name)?;
        if FileKind::of(&file, &bytes) == FileKind::Study {
            studies.push((name, Study::open(&file, &bytes, &mut read)?));
        } else {
            let project = Project::open(&file, &bytes, read)?;
            writeln!(
                out,
                "  example:{name:width$}  {} ({} people)",
                project.scenario().name,
                project.scenario().head_count()
            )?;
        }
    }
    writeln!(out, "For muster study:")?;
    for (name, study) in studies {
        writeln!(out, "  example:{name:width$}  {} ({} runs)", study.name(), study.run_count())?;
    }
    Ok(())
}
