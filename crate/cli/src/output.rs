//! Writes files.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

pub fn cannot_write(path: &Path) -> String {
    format!("\"{}\" cannot be written", path.display())
}

pub fn create_folder(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).with_context(|| cannot_write(folder))
}

/// The file is either as it was or complete, whenever the program is killed, and whoever else is
/// writing it.
pub fn write_whole(path: &Path, bytes: &[u8]) -> Result<()> {
    let write = || {
        let mut builder = tempfile::Builder::new();
        // As for any new file, not the owner-only rights of a temporary one.
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let draft = builder.tempfile_in(path.parent().unwrap_or(Path::new(".")))?;
        fs::write(draft.path(), bytes)?;
        anyhow::Ok(draft.persist(path).map(drop)?)
    };
    write().with_context(|| cannot_write(path))
}
