//! Finds the files that a scenario or a study names.

use std::collections::BTreeMap;
use std::io;

use super::{Entry, Files, MainFile};
use crate::error::{listed, quoted};
use crate::fetch::{Fetch, Parts};
use crate::project::Project;
use crate::project::paths::{self, file_name, folded};

/// Looks for a file at its path from the file that names it. If none is there, the only file of that
/// name *stands in* for it, since files that are dropped loose have lost their folders.
pub struct Finder<'a> {
    entries: &'a [Entry],
    main: &'a MainFile,
    open: Option<&'a Project>,
    /// The positions in `entries` of the files of each folded name.
    by_name: BTreeMap<String, Vec<usize>>,
    /// The path for which each entry has been read.
    read_as: BTreeMap<usize, String>,
    stand_ins: Vec<String>,
    /// The names that were matched only by their length, in a zip whose names cannot be read.
    guessed: Vec<String>,
}

impl<'a> Finder<'a> {
    /// The pictures of the project that is `open` stand in for those that the files lack.
    pub fn new(files: &'a Files, main: &'a MainFile, open: Option<&'a Project>) -> Self {
        let mut by_name = BTreeMap::<_, Vec<_>>::new();
        for (position, entry) in files.entries.iter().enumerate() {
            by_name.entry(folded(file_name(&entry.path))).or_default().push(position);
        }
        Self {
            entries: &files.entries,
            main,
            open,
            by_name,
            read_as: BTreeMap::new(),
            stand_ins: Vec::new(),
            guessed: Vec::new(),
        }
    }

    /// The file that a name stands for; `None` if there is none.
    fn find(&mut self, named: &str) -> io::Result<Option<&'a Entry>> {
        let wanted = paths::tidy(&paths::beside(&self.main.path, named));
        let namesakes = self.namesakes(&wanted);
        let at_path = self.only(self.at_path(&wanted, &namesakes))?;
        let Some(position) =
            at_path.map_or_else(|| self.only(namesakes), |found| Ok(Some(found)))?
        else {
            return Ok(None);
        };
        let entry = &self.entries[position];
        match self.read_as.insert(position, wanted.clone()) {
            Some(other) if folded(&other) != folded(&wanted) => {
                return Err(io::Error::other(format!(
                    "\"{}\" would have to serve as both \"{other}\" and \"{wanted}\". Open the \
                     whole folder, with both files in it",
                    entry.path
                )));
            }
            None if at_path.is_none() => {
                self.stand_ins.push(format!("\"{}\" for \"{named}\"", entry.path))
            }
            None if entry
                .legacy_path
                .as_ref()
                .is_some_and(|path| path.only_resembles(file_name(named))) =>
            {
                self.guessed.push(named.to_owned())
            }
            _ => {}
        }
        Ok(Some(entry))
    }

    /// Says which files stood in for others, and which plans were passed over.
    pub fn warnings(self) -> impl Iterator<Item = String> + use<> {
        let is_unread = |path: &&String| {
            self.read_as.keys().all(|&position| self.entries[position].path != **path)
        };
        let unread: Vec<_> = self.main.passed_over.iter().filter(is_unread).collect();
        let passed_over = (!unread.is_empty()).then(|| {
            format!(
                "\"{}\" is opened, and not {}. To open another, give it alone.",
                self.main.path,
                quoted(unread)
            )
        });
        let stand_ins = (!self.stand_ins.is_empty()).then(|| {
            format!(
                "A file is not where it is said to be, so one of its name is used: {}. Check that \
                 it is the right one.",
                listed(self.stand_ins)
            )
        });
        let guessed = (!self.guessed.is_empty()).then(|| {
            format!(
                "The zip's names are not Unicode, so a file with a name as long is taken for {}. Check \
                 that it is the right one, or open the folder instead.",
                quoted(&self.guessed)
            )
        });
        passed_over.into_iter().chain(stand_ins).chain(guessed)
    }

    fn namesakes(&self, wanted: &str) -> Vec<usize> {
        let name = file_name(wanted);
        let mut found = self.by_name.get(&folded(name)).cloned().unwrap_or_default();
        if found.is_empty() {
            let has_name = |entry: &Entry| {
                entry.legacy_path.as_ref().is_some_and(|path| path.has_file_name(name))
            };
            found.extend(
                (0..self.entries.len()).filter(|&position| has_name(&self.entries[position])),
            );
        }
        found
    }

    /// Those with just that path, or else with another spelling of it.
    fn at_path(&self, wanted: &str, namesakes: &[usize]) -> Vec<usize> {
        let those = |test: &dyn Fn(&Entry) -> bool| -> Vec<usize> {
            namesakes.iter().copied().filter(|&position| test(&self.entries[position])).collect()
        };
        let (exact, loose) = (those(&|entry| entry.path == wanted), folded(wanted));
        if !exact.is_empty() {
            return exact;
        }
        those(&|entry| {
            folded(&entry.path) == loose
                || entry.legacy_path.as_ref().is_some_and(|path| path.spells(wanted))
        })
    }

    fn only(&self, found: Vec<usize>) -> io::Result<Option<usize>> {
        if found.len() < 2 {
            return Ok(found.first().copied());
        }
        let entries = || found.iter().map(|&position| &self.entries[position]);
        let remedy = if entries().any(|entry| entry.legacy_path.is_some()) {
            "The zip's names are not Unicode; open the folder instead"
        } else {
            "Give its path from the file that names it, and open the whole folder"
        };
        Err(io::Error::other(format!(
            "it could be any of {}. {remedy}",
            quoted(entries().map(|entry| &entry.path))
        )))
    }

    fn read_from_open_project(&mut self, named: &str) -> io::Result<Vec<u8>> {
        let project = self.open.ok_or_else(missing)?;
        if let Some(fire) = project.fire().filter(|fire| fire.name() == file_name(named)) {
            self.stand_ins.push(format!("the fire that was open for \"{named}\""));
            return Ok(fire.to_stored().to_vec());
        }
        let pictures = |spelling: fn(&str) -> String| -> Vec<_> {
            let floors = project.scenario.floors.iter().zip(project.pictures.iter());
            floors
                .filter(|(floor, _)| spelling(&floor.image) == spelling(named))
                .map(|(_, picture)| picture)
                .collect()
        };
        let found = [paths::tidy, |path: &str| folded(file_name(path))].map(pictures);
        match found.iter().find(|found| !found.is_empty()).map(Vec::as_slice) {
            Some([first, others @ ..]) if others.iter().all(|other| other == first) => {
                self.stand_ins.push(format!("the plan that was open for \"{named}\""));
                Ok(first.encode())
            }
            _ => Err(missing()),
        }
    }
}

impl Fetch for Finder<'_> {
    fn whole(&mut self, named: &str) -> io::Result<Vec<u8>> {
        match self.find(named)? {
            Some(entry) => entry.read(),
            None => self.read_from_open_project(named),
        }
    }

    fn in_parts(&mut self, named: &str) -> io::Result<Parts> {
        let entry = self.find(named)?.ok_or_else(missing)?;
        entry.open.as_ref().map_or_else(|| entry.read().map(Parts::from), |open| open())
    }
}

fn missing() -> io::Error {
    io::Error::new(io::ErrorKind::NotFound, "it is not among the files. Pick or drop both together")
}
