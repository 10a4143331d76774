//! Finds the files that have to be imported, where there is nothing to open as it is.

use muster_files::Format;

use super::{Entry, Files};
use crate::error::{Error, Result};
use crate::project::kind::extension;
use crate::project::{FileKind, NamedFile};

impl Files {
    /// The files to import, if that is how these files open. They are the least deep of their kind, and any
    /// JSON beside them, which may be the rest of a JuPedSim project.
    pub fn sources(&self) -> Result<Option<Vec<NamedFile>>> {
        let visible = self.visible();
        if visible.len() == 1 {
            let main = self.main_file()?;
            return Ok((main.kind == FileKind::Source).then(|| vec![(main.path, main.bytes)]));
        }
        let is_source = |entry: &Entry| Format::by_name(&entry.path).is_some();
        let Some(first) = visible.iter().find(|entry| is_source(entry)) else { return Ok(None) };
        let wanted = visible.iter().filter(|entry| {
            entry.depth() == first.depth() && (is_source(entry) || extension(&entry.path) == "json")
        });
        let has = |own: &str| wanted.clone().any(|entry| extension(&entry.path) == own);
        let goes_first = match self.main_file() {
            // A JuPedSim project may come with a picture of itself.
            Ok(main) => main.kind == FileKind::Picture && has("wkt") && has("json"),
            Err(_) => !self.has_scenario(),
        };
        if !goes_first {
            return Ok(None);
        }
        if wanted.clone().map(|entry| entry.bytes).sum::<u64>() > Self::LARGEST_BYTES {
            return Err(Error::new("The files are over the limit of 400 MB together. Open fewer."));
        }
        let read = |entry: &&Entry| {
            let unreadable =
                |cause| Error::new(format!("\"{}\" cannot be read: {cause}.", entry.path));
            Ok((entry.path.clone(), entry.read().map_err(unreadable)?))
        };
        wanted.map(read).collect::<Result<_>>().map(Some)
    }
}
