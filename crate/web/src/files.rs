//! Makes one project of the files that a user dropped together.

use std::io;

use js_sys::Uint8Array;
use muster::Project;

use crate::boundary::Refusal;

pub struct Files(Vec<(String, Vec<u8>)>);

impl Files {
    pub fn new(names: Vec<String>, contents: Vec<Uint8Array>) -> Self {
        Self(names.into_iter().zip(contents.iter().map(Uint8Array::to_vec)).collect())
    }

    /// A scenario file that comes without its image may use the one that is `open`.
    pub fn open(&self, open: Option<&Project>) -> Result<Project, Refusal> {
        let is_scenario =
            |name: &str| [".toml", ".conf"].iter().any(|end| name.to_lowercase().ends_with(end));
        let (scenarios, images): (Vec<_>, Vec<_>) =
            self.0.iter().partition(|(name, _)| is_scenario(name));
        let candidates = if scenarios.is_empty() { images } else { scenarios };
        let [(name, bytes)] = candidates[..] else {
            let names: Vec<&str> = candidates.iter().map(|(name, _)| name.as_str()).collect();
            return Err(Refusal::new(format!(
                "These are separate scenarios: {}. Open one image, alone or with its .toml or .conf.",
                names.join(", ")
            )));
        };
        Ok(Project::open(name, bytes, |image| self.read(image, open))?)
    }

    fn read(&self, path: &str, open: Option<&Project>) -> io::Result<Vec<u8>> {
        let file_name =
            |path: &str| path.rsplit(['/', '\\']).next().unwrap_or_default().to_lowercase();
        let is_wanted = |name: &str| file_name(name) == file_name(path);
        let dropped =
            self.0.iter().find(|(name, _)| is_wanted(name)).map(|(_, bytes)| bytes.clone());
        let already_open = || {
            let project = open?;
            let floor =
                project.scenario().floors.iter().position(|floor| is_wanted(&floor.image))?;
            Some(project.pictures()[floor].encode())
        };
        let missing = || io::Error::other("it is not among the files. Pick or drop both together");
        dropped.or_else(already_open).ok_or_else(missing)
    }
}
