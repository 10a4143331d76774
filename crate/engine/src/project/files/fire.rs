//! Finds the results of an FDS run among files that came together.

use super::{Entry, Files, Finder, MainFile};
use crate::error::{Error, Result, quoted};
use crate::fire;
use crate::project::kind::extension;
use crate::project::{FileKind, Project};

impl Entry {
    /// Whether the file is the index of an FDS run, or Muster's copy of one.
    pub(super) fn is_fire(&self) -> bool {
        ["smv", fire::EXTENSION].contains(&extension(&self.path).as_str())
    }
}

impl Files {
    /// Whether the files are the results of FDS without a scenario, and so belong on a plan that is open.
    pub fn are_of_a_fire(&self) -> bool {
        self.visible().iter().any(|entry| entry.is_fire()) && !self.has_scenario()
    }

    /// Gives a project the one run among the files.
    pub fn add_fire_to(&self, project: &mut Project) -> Result<()> {
        let runs: Vec<&Entry> =
            self.visible().into_iter().filter(|entry| entry.is_fire()).collect();
        let [run] = runs[..] else {
            return Err(Error::new(format!(
                "There are {} runs of FDS here ({}). Drop the folder of one, or its .smv file with its .sf files.",
                runs.len(),
                quoted(runs.iter().map(|entry| &entry.path))
            )));
        };
        let top = MainFile {
            path: String::new(),
            kind: FileKind::Scenario,
            bytes: Vec::new(),
            passed_over: Vec::new(),
        };
        let mut finder = Finder::new(self, &top, None);
        project.set_fire(&run.path, &mut finder)?;
        project.warn(finder.warnings());
        Ok(())
    }

    /// A warning if a project without FDS's results was opened from beside some.
    pub fn unused_fire(&self, project: &Project) -> Option<String> {
        let run = self
            .visible()
            .into_iter()
            .find(|entry| entry.is_fire())
            .filter(|_| project.fire().is_none())?;
        Some(format!(
            "The results of FDS in \"{}\" are not used. To run with that fire, name the file as `fire.fds`.",
            run.path
        ))
    }
}
