//! Makes one project of files that came together: dropped on the page, or in a zip.

use std::io;

use super::Project;
use crate::error::{Error, Result};

/// Names and contents.
#[derive(Debug, Clone, Default)]
pub struct Files(pub Vec<(String, Vec<u8>)>);

impl Files {
    /// A scenario file that comes without its image may use that of the project that is `open`.
    pub fn open(&self, open: Option<&Project>) -> Result<Project> {
        let is_scenario =
            |name: &str| [".toml", ".conf"].iter().any(|end| name.to_lowercase().ends_with(end));
        let (scenarios, others): (Vec<_>, Vec<_>) =
            self.0.iter().partition(|(name, _)| is_scenario(name));
        let candidates = if scenarios.is_empty() { others } else { scenarios };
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

    fn read(&self, path: &str, open: Option<&Project>) -> io::Result<Vec<u8>> {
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
