//! Turns an architect's files, and those of other simulators, into a Muster scenario with its pictures.
//!
//! It serves the page and the command line, and may change in any release. It reads nothing but the bytes
//! that it is given.

// The layers, each using only those above it.

mod refusal;

mod choices;
mod frame;

mod storey;

mod building;
mod treads;

mod output;

mod linework;

pub mod read;

use std::panic::{AssertUnwindSafe, catch_unwind};

pub use choices::{Choices, LayerNote, Overview, Role};
pub use muster_files::Format;
pub use output::Imported;
pub use refusal::Refusal;
use refusal::{Result, quoted};

/// A file's name and its contents.
pub type NamedFile = (String, Vec<u8>);

/// No floorplan comes near this size, and a reader needs many times a file's size in memory.
const MOST_BYTES: usize = 300_000_000;

/// What a reader is asked to do.
pub struct Job<'a> {
    /// The files of the format that is read, of which there is at least one.
    files: Vec<&'a NamedFile>,
    /// The files that are of no format to import.
    others: Vec<&'a NamedFile>,
    choices: &'a Choices,
    /// Is told what share of the work is done.
    progress: &'a dyn Fn(f32),
}

/// Reads the files of some formats.
pub type Reader = fn(&Job) -> Result<Imported>;

/// Imports files with the reader that they need.
///
/// # Errors
/// When a file is damaged, locked, empty or too large, or shows no plan.
pub fn import(files: &[NamedFile], choices: &Choices) -> Result<Imported> {
    let reader: Reader = match best_format(files)? {
        Format::Ifc => read::ifc,
        Format::Dwg | Format::Dxf => read::cad,
        Format::Wkt | Format::Fds => read::simulators,
        Format::Pdf => read::pdf,
        Format::Svg => read::svg,
    };
    import_with(reader, files, choices, &|_| {})
}

/// As [`import`], for a program that holds only one reader.
///
/// # Errors
/// As for [`import`].
pub fn import_with(
    reader: Reader,
    files: &[NamedFile],
    choices: &Choices,
    progress: &dyn Fn(f32),
) -> Result<Imported> {
    choices.check()?;
    let best = best_format(files)?;
    let format = |(name, bytes): &NamedFile| Format::of(name, bytes);
    let (sources, others): (Vec<_>, Vec<_>) = files.iter().partition(|file| format(file).is_some());
    let is_own = |file: &&NamedFile| format(file).is_some_and(|own| own.reader() == best.reader());
    let (mut own, mut unread): (Vec<_>, Vec<_>) = sources.into_iter().partition(is_own);
    // A drawing often comes as both DWG and DXF.
    own.sort_by_key(|file| (stem(&file.0).to_lowercase(), format(file)));
    own.dedup_by(|copy, file| {
        let is_copy = stem(&copy.0).eq_ignore_ascii_case(stem(&file.0));
        unread.extend(is_copy.then_some(*copy));
        is_copy
    });
    for (name, bytes) in &own {
        if bytes.trim_ascii().is_empty() {
            return Err(
                Refusal::new("The file is empty. Save, copy or download it again.").within(name)
            );
        }
    }
    let names = own.iter().map(|file| file_name(&file.0)).collect::<Vec<_>>().join(", ");
    if own.iter().map(|file| file.1.len()).sum::<usize>() > MOST_BYTES {
        return Err(Refusal::new(
            "That is over the limit of 300 MB. Export only the floors that you need.",
        )
        .within(&names));
    }
    let job = Job { files: own, others, choices, progress };
    // The libraries behind the readers may stumble on a damaged file.
    let stumbled = |_| Err(Refusal::damaged("its reader broke off"));
    let mut imported = catch_unwind(AssertUnwindSafe(|| reader(&job)))
        .unwrap_or_else(stumbled)
        .map_err(|refusal| refusal.within(&names))?;
    if !unread.is_empty() {
        let unread = quoted(unread.iter().map(|file| file_name(&file.0)));
        imported.warnings.push(format!(
            "{names} is imported, and not {unread}. To import another, give it alone."
        ));
    }
    Ok(imported)
}

/// The format that says most of a building, among those of some files.
///
/// # Errors
/// When none of the files is of a format to import.
pub fn best_format(files: &[NamedFile]) -> Result<Format> {
    let formats = files.iter().filter_map(|(name, bytes)| Format::of(name, bytes));
    formats.min().ok_or(Refusal::new(
        "There is nothing to import. Give a DWG, DXF, IFC, PDF, SVG, WKT or FDS file.",
    ))
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

fn stem(path: &str) -> &str {
    file_name(path).rsplit_once('.').map_or(file_name(path), |(stem, _)| stem)
}

impl Job<'_> {
    /// The one file of a format that holds a whole building.
    fn only_file(&self) -> Result<&NamedFile> {
        match self.files[..] {
            [only] => Ok(only),
            _ => Err(Refusal::new(
                "Each of these files holds a whole building. Import one at a time.",
            )),
        }
    }
}
