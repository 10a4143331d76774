//! Files that came together: in a folder, in a zip, or dropped on the page. All three open alike.

mod finder;
mod fire;
mod main_file;
mod sources;

use std::{fmt, io};

pub use finder::Finder;
pub use main_file::MainFile;

use super::opening::{Described, Opener};
use super::paths::{self, LegacyPath};
use super::{FileKind, NamedFile, Project, archive, link};
use crate::error::{Error, Result};
use crate::fetch::Parts;
use crate::scenario::text;

/// Files with their paths. Each is read only if it is needed, so a video beside a plan does no harm.
#[derive(Debug, Default)]
pub struct Files {
    entries: Vec<Entry>,
}

struct Entry {
    /// A tidy path.
    path: String,
    /// The path as a zip holds it, where that is not Unicode.
    legacy_path: Option<LegacyPath>,
    bytes: u64,
    read: Box<dyn Fn() -> io::Result<Vec<u8>>>,
    /// Opens the file for reading in parts, where that saves memory.
    open: Option<Box<dyn Fn() -> io::Result<Parts>>>,
}

impl fmt::Debug for Entry {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path.fmt(out)
    }
}

impl From<Vec<NamedFile>> for Files {
    fn from(named: Vec<NamedFile>) -> Self {
        let mut files = Self::default();
        for (path, bytes) in named {
            files.add(&path, bytes.len() as u64, move || Ok(bytes.clone()));
        }
        files
    }
}

impl Files {
    /// The most files that may come together.
    pub const MOST: usize = 10_000;
    /// No plan or scenario within the limits comes near this size.
    pub const LARGEST_BYTES: u64 = 400_000_000;

    /// Adds a file of so many `bytes`, which `read` fetches.
    pub fn add(
        &mut self,
        path: &str,
        bytes: u64,
        read: impl Fn() -> io::Result<Vec<u8>> + 'static,
    ) {
        self.entries.push(Entry {
            path: paths::tidy(path),
            legacy_path: None,
            bytes,
            read: Box::new(read),
            open: None,
        });
    }

    /// The same for a file that `open` can also give in parts, as large slices of FDS are read.
    pub fn add_large(
        &mut self,
        path: &str,
        bytes: u64,
        read: impl Fn() -> io::Result<Vec<u8>> + 'static,
        open: impl Fn() -> io::Result<Parts> + 'static,
    ) {
        self.add(path, bytes, read);
        self.entries.last_mut().expect("it was just added").open = Some(Box::new(open));
    }

    /// The same for a path as a zip holds it. In a zip that `has_code_page`, some names are valid Unicode by chance.
    pub(super) fn add_packed(
        &mut self,
        path: &[u8],
        has_code_page: bool,
        bytes: u64,
        read: impl Fn() -> io::Result<Vec<u8>> + 'static,
    ) {
        let legacy_path = LegacyPath::new(path);
        self.entries.push(Entry {
            path: str::from_utf8(path).map_or_else(|_| legacy_path.shown(), paths::tidy),
            legacy_path: (has_code_page && !path.is_ascii()).then_some(legacy_path),
            bytes,
            read: Box::new(read),
            open: None,
        });
    }

    /// The files in a share link.
    pub fn from_link(text: &str) -> Result<Self> {
        Self::from_bundle(&link::read(text)?)
    }

    /// The files in a bundle.
    pub fn from_bundle(bytes: &[u8]) -> Result<Self> {
        archive::list(bytes.to_vec())?.unpacked()
    }

    /// The files in the bundle or the link that these files come down to, or else themselves.
    pub fn unpacked(mut self) -> Result<Self> {
        /// A bundle may be zipped for the mail, and that zip be in a folder.
        const MOST_LAYERS: usize = 3;
        for _ in 0..=MOST_LAYERS {
            let Ok(MainFile { path, kind, bytes, .. }) = self.main_file() else { return Ok(self) };
            let bundle = match kind {
                FileKind::Bundle => Ok(bytes),
                FileKind::Link => link::read(&text::letters(&bytes)),
                _ => return Ok(self),
            };
            self = bundle
                .and_then(archive::list)
                .map_err(|error| error.within(paths::file_name(&path)))?;
        }
        Err(Error::new(format!(
            "The zips are packed more than {MOST_LAYERS} deep in each other. Unpack them."
        )))
    }

    /// Opens the one scenario or plan among the files. A scenario file that comes all alone may use
    /// the pictures of the project that is `open`.
    pub fn open(&self, open: Option<&Project>) -> Result<Project> {
        let mut opener = Opener::default();
        let described = self.describe(&mut opener, open)?;
        let mut project = opener.finish(described)?;
        project.warn(self.unused_fire(&project));
        Ok(project)
    }

    pub(super) fn describe(
        &self,
        opener: &mut Opener,
        open: Option<&Project>,
    ) -> Result<Described> {
        let main = self.main_file()?;
        let mut finder = Finder::new(self, &main, open.filter(|_| self.entries.len() == 1));
        let mut described =
            opener.describe(paths::file_name(&main.path), &main.bytes, &mut finder)?;
        described.warnings.extend(finder.warnings());
        Ok(described)
    }

    /// The error for a file of over [`Self::LARGEST_BYTES`].
    pub fn too_large() -> io::Error {
        io::Error::other("it is over the limit of 400 MB. Scale the plan down or crop it")
    }
}

impl Entry {
    fn read(&self) -> io::Result<Vec<u8>> {
        if self.bytes > Files::LARGEST_BYTES { Err(Files::too_large()) } else { (self.read)() }
    }
}
