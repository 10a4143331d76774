//! Zip files, such as `.muster` bundles.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Cursor, Read, Write};
use std::rc::Rc;

use zip::result::ZipError;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, SUPPORTED_COMPRESSION_METHODS, ZipArchive, ZipWriter};

use super::Files;
use crate::error::{Error, Result};

/// Room for the largest picture as an uncompressed BMP. Files that are not needed do not count.
const MOST_UNPACKED_BYTES: u64 = 300 << 20;

/// Whether a file is a zip, by its first bytes. The second sign is that of an empty one.
pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

/// Packs files into a zip. The same files always give the same bytes.
pub fn pack(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let write = || {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        let options = SimpleFileOptions::default()
            .compression_method(CompressionMethod::Deflated)
            .compression_level(Some(9));
        for (name, bytes) in files {
            // A fire's data is packed already.
            let own = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
            zip.start_file(name, if crate::fire::is_stored(bytes) { own } else { options })?;
            zip.write_all(bytes)?;
        }
        zip.finish()
    };
    write().expect("writing to memory cannot fail").into_inner()
}

/// The files in a zip. Each is unpacked when it is read.
pub fn list(bytes: Vec<u8>) -> Result<Files> {
    let unreadable =
        |error: ZipError| Error::new(format!("The bundle cannot be read: {}.", explain(error)));
    let start = ZipArchive::new(Cursor::new(&bytes)).map_err(unreadable)?.central_directory_start();
    let ambiguous = ambiguous_names(bytes.get(start as usize..).unwrap_or_default());
    let zip = ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    if ["[Content_Types].xml", "META-INF/manifest.xml"]
        .iter()
        .any(|name| zip.index_for_name(name).is_some())
    {
        return Err(Error::new(
            "This is a spreadsheet or a document. Save a room matrix as CSV, and a scenario as plain text.",
        ));
    }
    let (count, mut files) = (zip.len(), Files::default());
    let has_code_page = (0..count).any(|position| {
        zip.by_index_data(position).is_ok_and(|entry| str::from_utf8(entry.name_raw()).is_err())
    });
    let archive =
        Rc::new(RefCell::new(Archive { zip, unpacked: BTreeSet::new(), unpacked_bytes: 0 }));
    for position in 0..count {
        let borrowed = archive.borrow();
        let entry = borrowed.zip.by_index_data(position).map_err(unreadable)?;
        if entry.encrypted() {
            return Err(Error::new(
                "The zip is locked with a password. Unpack it, and open the folder.",
            ));
        }
        if !entry.is_dir() {
            let archive = Rc::clone(&archive);
            // What is larger is refused when it is unpacked, by the zip's own limit.
            let size = entry.size().min(MOST_UNPACKED_BYTES);
            let is_ambiguous = ambiguous.contains(entry.name_raw());
            files.add_packed(entry.name_raw(), has_code_page, size, move || {
                if is_ambiguous {
                    return Err(io::Error::other(
                        "the zip holds two different files of that name. Zip the folder anew",
                    ));
                }
                archive.borrow_mut().unpack(position)
            });
        }
    }
    Ok(files)
}

/// The names that a zip's central directory gives to files of different content, as adding to a zip
/// can. The library lists only the last of each. The offsets are those of APPNOTE.TXT, 4.3.12.
fn ambiguous_names(mut directory: &[u8]) -> BTreeSet<Vec<u8>> {
    let (mut checksums, mut ambiguous) = (BTreeMap::new(), BTreeSet::new());
    while let Some((header @ [b'P', b'K', 1, 2, ..], rest)) = directory.split_first_chunk::<46>() {
        let [name, extra, comment] =
            [28, 30, 32].map(|at| usize::from(u16::from_le_bytes([header[at], header[at + 1]])));
        let Some((fields, next)) = rest.split_at_checked(name + extra + comment) else { break };
        let (name, checksum) = (&fields[..name], &header[16..20]);
        if checksums.insert(name, checksum).is_some_and(|earlier| earlier != checksum) {
            ambiguous.insert(name.to_vec());
        }
        directory = next;
    }
    ambiguous
}

struct Archive {
    zip: ZipArchive<Cursor<Vec<u8>>>,
    /// The positions of the files that have been read, and the sum of their sizes.
    unpacked: BTreeSet<usize>,
    unpacked_bytes: u64,
}

impl Archive {
    fn unpack(&mut self, position: usize) -> io::Result<Vec<u8>> {
        let mut file =
            self.zip.by_index(position).map_err(|error| io::Error::other(explain(error)))?;
        if !SUPPORTED_COMPRESSION_METHODS.contains(&file.compression()) {
            return Err(io::Error::other(explain(ZipError::UnsupportedArchive(
                "it is not packed by Deflate",
            ))));
        }
        if file.is_symlink() {
            return Err(io::Error::other(
                "the zip holds only a symbolic link to it. Zip the file itself",
            ));
        }
        let size = file.size();
        if !self.unpacked.contains(&position) {
            let total = self.unpacked_bytes.saturating_add(size);
            if total > MOST_UNPACKED_BYTES {
                return Err(io::Error::other(format!(
                    "the zip would unpack to {} MB, and the limit is 300. Open the folder instead",
                    total >> 20
                )));
            }
            self.unpacked.insert(position);
            self.unpacked_bytes = total;
        }
        // The declared size may be a lie, so no more than one byte beyond it is read.
        let mut bytes = Vec::new();
        let read = file.by_ref().take(size + 1).read_to_end(&mut bytes);
        match read {
            Ok(length) if length as u64 == size => Ok(bytes),
            Ok(_) => Err(io::Error::other(damaged(&"a file is not the size that it declares"))),
            Err(cause) => Err(io::Error::other(damaged(&cause))),
        }
    }
}

fn explain(error: ZipError) -> String {
    match error {
        ZipError::CompressionMethodNotSupported(_) | ZipError::UnsupportedArchive(_) => {
            format!(
                "the zip is of a kind that Muster does not read ({error}). Unpack it, and open the folder"
            )
        }
        _ => damaged(&error),
    }
}

fn damaged(cause: &dyn std::fmt::Display) -> String {
    format!("the zip is cut off or damaged ({cause}). Save or download it again")
}
