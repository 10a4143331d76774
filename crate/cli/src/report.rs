//! Writes a report, with its figures and tables as files of their own.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use muster::internal::{TitleBlock, report_parts};

use crate::output::{create_folder, write_whole};

const PARTS: &str = "report-parts";

/// The title block, with today's date if it has none.
pub fn dated(block: &TitleBlock) -> TitleBlock {
    let today = || jiff::ZonedDateTime::now().date().to_string();
    TitleBlock {
        date: if block.date.is_empty() { today() } else { block.date.clone() },
        ..block.clone()
    }
}

/// Returns the report's path.
pub fn write(folder: &Path, report: &str) -> Result<PathBuf> {
    let (path, parts) = (folder.join("report.html"), folder.join(PARTS));
    write_whole(&path, report.as_bytes())?;
    create_folder(&parts)?;
    // The parts of an earlier report would pass for this one's.
    for entry in fs::read_dir(&parts)?.flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with("figure-") && name.ends_with(".svg")
            || name.starts_with("table-") && name.ends_with(".csv")
        {
            fs::remove_file(entry.path()).ok();
        }
    }
    for (name, bytes) in report_parts(report) {
        write_whole(&parts.join(name), &bytes)?;
    }
    Ok(path)
}
