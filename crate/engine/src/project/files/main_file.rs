//! Chooses which of several files is the one to open.

use super::{Entry, Files};
use crate::error::{Error, Result, listed};
use crate::project::kind::{FileKind, extension};
use crate::project::paths;
use crate::scenario::{matrix, text};

/// The extensions of pictures and zips.
const PLANS: [&str; 10] = ["png", "gif", "bmp", "dib", "jpg", "jpeg", "jpe", "jfif", "webp", "zip"];
/// The extensions under which a scenario, a matrix or a link may have been saved.
const TEXTS: [&str; 8] = ["txt", "csv", "tsv", "m", "dat", "link", "url", ""];

/// The file that is opened, and that names any others.
pub struct MainFile {
    pub path: String,
    pub kind: FileKind,
    pub bytes: Vec<u8>,
    /// The paths of any plans that lie above it, one of which may have been meant.
    pub passed_over: Vec<String>,
}

/// What a file could be opened as, the weakest claim first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    None,
    /// A picture, a room matrix, a link or a zip.
    Plan,
    Bundle,
    /// A `.toml` or `.conf` without the keys of one of ours.
    ScenarioByName,
    Scenario,
    Study,
}

impl Files {
    /// A study or a scenario goes before a plan alone, and a file goes before those in folders
    /// beside it. Two with an equal claim are refused.
    pub(crate) fn main_file(&self) -> Result<MainFile> {
        self.check_count()?;
        let visible = self.visible();
        if let [only] = visible[..] {
            return only.as_main_file(&[]);
        }
        let (mut first_plans, mut by_name) = (Vec::new(), Vec::new());
        for level in levels(&visible) {
            let those = |test: &dyn Fn(Claim) -> bool| -> Vec<&Entry> {
                level.iter().filter(|(_, claim)| test(*claim)).map(|&(entry, _)| entry).collect()
            };
            let best = level.iter().map(|&(_, claim)| claim).max().unwrap_or(Claim::None);
            if best > Claim::ScenarioByName {
                let passed_over = [first_plans, by_name].concat();
                return only(&those(&|claim| claim == best))?.as_main_file(&passed_over);
            }
            if best == Claim::ScenarioByName && by_name.is_empty() {
                by_name = those(&|claim| claim == best);
            } else if first_plans.is_empty() && by_name.is_empty() {
                first_plans = those(&|claim| claim > Claim::None);
            }
        }
        if !by_name.is_empty() {
            return only(&by_name)?.as_main_file(&first_plans);
        }
        match (&first_plans[..], &visible[..]) {
            ([], []) => Err(Error::new("There are no files here. Open a scenario or an image.")),
            ([], _) => Err(Error::new(format!(
                "There is no scenario or image here, only {}. Open an image, alone or with its .toml or .conf.",
                listed(visible.iter().map(|entry| &entry.path))
            ))),
            _ => only(&first_plans)?.as_main_file(&[]),
        }
    }

    /// The study, for someone who asked for one: it may lie in a folder below its scenario.
    pub(crate) fn study_file(&self) -> Result<Option<MainFile>> {
        self.check_count()?;
        let studies = |level: Vec<_>| -> Vec<&Entry> {
            level
                .into_iter()
                .filter(|&(_, claim)| claim == Claim::Study)
                .map(|(entry, _)| entry)
                .collect()
        };
        let first = levels(&self.visible()).map(studies).find(|studies| !studies.is_empty());
        first.map(|studies| only(&studies)?.as_main_file(&[])).transpose()
    }

    /// Whether there is any scenario, study or bundle, or too many files to tell.
    pub(super) fn has_scenario(&self) -> bool {
        self.check_count().is_err()
            || levels(&self.visible()).flatten().any(|(_, claim)| claim >= Claim::Bundle)
    }

    fn check_count(&self) -> Result<()> {
        if self.entries.len() > Self::MOST {
            return Err(Error::new(format!(
                "There are over {} files here. Keep the scenario and its plan in a folder of their own.",
                Self::MOST
            )));
        }
        Ok(())
    }

    /// The files that are no clutter, the least deep first.
    pub(super) fn visible(&self) -> Vec<&Entry> {
        // What was handed over may itself have a hidden name.
        let top = |entry: &Entry| paths::parts(&entry.path).next().map(String::from);
        let mut tops =
            self.entries.iter().map(top).filter(|top| top.as_deref() != Some("__MACOSX"));
        let shared =
            tops.next().flatten().filter(|first| tops.all(|other| other.as_ref() == Some(first)));
        let is_visible = |entry: &&Entry| {
            let skipped = usize::from(shared.is_some() && top(entry) == shared);
            !paths::parts(&entry.path).skip(skipped).any(paths::is_clutter)
        };
        let mut visible: Vec<&Entry> = self.entries.iter().filter(is_visible).collect();
        visible.sort_by_cached_key(|&entry| (entry.depth(), &entry.path));
        visible
    }
}

/// The files of each depth in turn, with their claims. Only those that are asked for are read.
fn levels<'a>(visible: &[&'a Entry]) -> impl Iterator<Item = Vec<(&'a Entry, Claim)>> {
    // Beyond this much, notes and tables are not searched for a matrix or a misnamed scenario.
    let mut bytes_to_search: u64 = 16 << 20;
    visible.chunk_by(|a, b| a.depth() == b.depth()).map(move |level| {
        let mut smallest_first = level.to_vec();
        smallest_first.sort_by_key(|entry| entry.bytes);
        let claimed =
            smallest_first.into_iter().map(|entry| (entry, entry.claim(&mut bytes_to_search)));
        let mut level: Vec<_> = claimed.collect();
        level.sort_by_key(|&(entry, _)| &entry.path);
        level
    })
}

fn only<'a>(entries: &[&'a Entry]) -> Result<&'a Entry> {
    match entries {
        [only] => Ok(only),
        _ => Err(Error::new(format!(
            "There are {} scenarios or images here ({}). Open one image, alone or with its .toml or .conf.",
            entries.len(),
            listed(entries.iter().map(|entry| &entry.path))
        ))),
    }
}

impl Entry {
    pub(super) fn depth(&self) -> usize {
        self.path.matches('/').count()
    }

    fn claim(&self, bytes_to_search: &mut u64) -> Claim {
        let extension = extension(&self.path);
        let is_named_as_scenario = matches!(extension.as_str(), "toml" | "conf");
        let is_searched = TEXTS.contains(&extension.as_str()) && self.bytes <= *bytes_to_search;
        let is_read = (is_named_as_scenario || is_searched) && self.bytes <= text::MAX_BYTES as u64;
        *bytes_to_search -= if is_read && is_searched { self.bytes } else { 0 };
        let source =
            is_read.then(|| text::decode(&self.read().ok()?).ok()).flatten().unwrap_or_default();
        match FileKind::by_keys(&source, &extension) {
            Some(FileKind::Study) => Claim::Study,
            Some(_) => Claim::Scenario,
            None if is_named_as_scenario => Claim::ScenarioByName,
            None if extension == "muster" => Claim::Bundle,
            None if PLANS.contains(&extension.as_str())
                || source.contains("#muster")
                || matrix::is_matrix(&source) =>
            {
                Claim::Plan
            }
            None => Claim::None,
        }
    }

    fn as_main_file(&self, passed_over: &[&Self]) -> Result<MainFile> {
        let path = self.path.clone();
        let bytes = self
            .read()
            .map_err(|cause| Error::new(format!("\"{path}\" cannot be read: {cause}.")))?;
        let passed_over = passed_over.iter().map(|entry| entry.path.clone()).collect();
        Ok(MainFile { kind: FileKind::of(&path, &bytes), path, bytes, passed_over })
    }
}
