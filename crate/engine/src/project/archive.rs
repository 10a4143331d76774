//! Zip files, such as `.muster` bundles.

use std::io::{Cursor, Read, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::Files;
use crate::error::{Error, Result};

/// Room for the largest picture as an uncompressed BMP.
const MOST_UNPACKED_BYTES: u64 = 300 << 20;
const MOST_FILES: usize = 1000;

/// Whether a file is a zip, by its first bytes.
pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// Packs files into a zip. The same files always give the same bytes.
pub fn pack(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let write = || {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        let options = SimpleFileOptions::default()
            .compression_method(CompressionMethod::Deflated)
            .compression_level(Some(9));
        for (name, bytes) in files {
            zip.start_file(name, options)?;
            zip.write_all(bytes)?;
        }
        zip.finish()
    };
    write().expect("writing to memory cannot fail").into_inner()
}

pub fn unpack(bytes: &[u8]) -> Result<Files> {
    let damaged = |cause: &dyn std::fmt::Display| {
        Error::new(format!(
            "The bundle is cut off or damaged ({cause}). Save or download it again."
        ))
    };
    let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(|cause| damaged(&cause))?;
    let mut declared = 0_u64;
    for position in 0..zip.len().min(MOST_FILES) {
        declared = declared
            .saturating_add(zip.by_index_raw(position).map_err(|cause| damaged(&cause))?.size());
    }
    if zip.len() > MOST_FILES || declared > MOST_UNPACKED_BYTES {
        return Err(Error::new(format!(
            "The bundle would unpack to {} files of {} MB. The limit is {MOST_FILES} files and \
             300 MB; keep only the scenario and its plan in it.",
            zip.len(),
            declared >> 20
        )));
    }
    let mut files = Vec::new();
    for position in 0..zip.len() {
        let mut file = zip.by_index(position).map_err(|cause| damaged(&cause))?;
        let (name, size) =
            (file.name().map_err(|cause| damaged(&cause))?.into_owned(), file.size());
        // macOS adds hidden companions when it zips a folder.
        if file.is_dir() || name.split('/').any(|part| part.starts_with('.') || part == "__MACOSX")
        {
            continue;
        }
        // The declared size may be a lie, so no more than one byte beyond it is read.
        let mut bytes = Vec::new();
        file.by_ref().take(size + 1).read_to_end(&mut bytes).map_err(|cause| damaged(&cause))?;
        if bytes.len() as u64 != size {
            return Err(damaged(&format!("\"{name}\" is not the size that it declares")));
        }
        files.push((name, bytes));
    }
    Ok(Files(files))
}
