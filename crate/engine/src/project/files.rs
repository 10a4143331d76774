//! Makes one project of files that came together: dropped on the page, or in a zip.

use std::io;

use super::{Project, archive, link};
use crate::error::{Error, Result};
use crate::scenario::text;

/// Files that came together, each with its name and its contents.
#[derive(Debug, Clone, Default)]
pub struct Files(pub Vec<(String, Vec<u8>)>);

impl Files {
    /// The files in a share link.
    pub fn from_link(text: &str) -> Result<Self> {
        Self::from_bundle(&link::read(text)?)
    }

    /// The files in a bundle. One within it is left out, since that could go on for ever.
    pub fn from_bundle(bytes: &[u8]) -> Result<Self> {
        let mut files = archive::unpack(bytes)?;
        files.0.retain(|(name, bytes)| {
            !archive::is_zip(bytes) && !name.to_lowercase().ends_with(".muster")
        });
        Ok(files)
    }

    /// The files in the bundle, if these files are one bundle; otherwise the files themselves.
    pub fn unpacked(self) -> Result<Self> {
        match &self.0[..] {
            [(name, bytes)] if archive::is_zip(bytes) => {
                Self::from_bundle(bytes).map_err(|error| error.within(name))
            }
            _ => Ok(self),
        }
    }

    /// A scenario file that comes without its image may use that of the project that is `open`.
    pub fn open(&self, open: Option<&Project>) -> Result<Project> {
        let is_scenario =
            |name: &str| [".toml", ".conf"].iter().any(|end| name.to_lowercase().ends_with(end));
        let study = self.0.iter().find(|(name, bytes)| is_study_file(name, bytes));
        let (scenarios, others): (Vec<_>, Vec<_>) =
            self.0.iter().partition(|(name, _)| is_scenario(name));
        let candidates = study
            .map_or(if scenarios.is_empty() { others } else { scenarios }, |study| vec![study]);
        let [(name, bytes)] = candidates[..] else {
            let names: Vec<&str> =
                candidates.iter().take(8).map(|(name, _)| name.as_str()).collect();
            return Err(Error::new(format!(
                "There are {} scenarios or images here ({}). Open one image, alone or with its .toml or .conf.",
                candidates.len(),
                names.join(", ")
            )));
        };
        Project::open(file_name(name), bytes, |image| self.read(image, open))
    }

    pub(crate) fn read(&self, path: &str, open: Option<&Project>) -> io::Result<Vec<u8>> {
        let is_wanted =
            |name: &str| file_name(name).to_lowercase() == file_name(path).to_lowercase();
        let exact = self.0.iter().find(|(name, _)| name == path);
        let given = exact
            .or(self.0.iter().find(|(name, _)| is_wanted(name)))
            .map(|(_, bytes)| bytes.clone());
        let already_open = || {
            let project = open?;
            let floor = project.scenario.floors.iter().position(|floor| is_wanted(&floor.image))?;
            Some(project.pictures[floor].encode())
        };
        let missing = || io::Error::other("it is not among the files. Pick or drop both together");
        given.or_else(already_open).ok_or_else(missing)
    }
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or_default()
}

/// Whether a file is meant as a study, by the keys that it has.
pub fn is_study_file(name: &str, bytes: &[u8]) -> bool {
    let has_any = |source: &str, wanted: &[&str]| {
        let keys = source.lines().map(|line| line.split('=').next().unwrap_or_default());
        keys.map(|key| key.trim_matches(['[', ']', ' ', '\t'])).any(|key| wanted.contains(&key))
    };
    let is_study = |source: String| {
        has_any(&source, &["seeds", "scenario", "variants", "sweeps"])
            && !has_any(&source, &["floors"])
    };
    name.to_lowercase().ends_with(".toml") && text::decode(bytes).is_ok_and(is_study)
}
