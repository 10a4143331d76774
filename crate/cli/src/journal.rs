//! The finished runs of a study or an assessment on disk, one line of JSON each, so that a kill loses none.

use std::collections::BTreeMap;
use std::fs::{self, File, OpenOptions};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::output::cannot_write;

const ENDING: &str = ".journal";

#[derive(Serialize, Deserialize)]
struct Entry<T> {
    /// The study's fingerprint.
    study: String,
    #[serde(flatten)]
    outcome: T,
}

/// One shard's file, locked for as long as it is open.
pub struct Journal {
    file: File,
    path: PathBuf,
    fingerprint: String,
}

impl Journal {
    pub fn open(folder: &Path, name: &str, fingerprint: &str) -> Result<Self> {
        let path = folder.join(format!("{name}{ENDING}"));
        let mut file = OpenOptions::new()
            .read(true)
            .append(true)
            .create(true)
            .open(&path)
            .with_context(|| cannot_write(&path))?;
        // Some network file systems have no locks. Reading drops repeated runs in any case.
        if let Err(fs::TryLockError::WouldBlock) = file.try_lock() {
            bail!(
                "Another muster is working on \"{}\". Wait for it, or give this one another --shard.",
                path.display()
            );
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes)?;
        file.set_len(whole_lines(&bytes).len() as u64)?;
        Ok(Self { file, path, fingerprint: fingerprint.to_owned() })
    }

    pub fn add(&mut self, outcome: impl Serialize) -> Result<()> {
        let line =
            serde_json::to_string(&Entry { study: self.fingerprint.clone(), outcome })? + "\n";
        self.file.write_all(line.as_bytes()).with_context(|| cannot_write(&self.path))
    }
}

/// The bytes up to the last line break, since a kill can leave half a line at the end.
fn whole_lines(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1)]
}

/// Every run in the folders' journals, once each and in the order of their keys.
pub fn read<T, K>(folders: &[PathBuf], fingerprint: &str, key: fn(&T) -> K) -> Result<Vec<T>>
where
    T: DeserializeOwned + Clone + PartialEq,
    K: Ord,
{
    let mut outcomes = BTreeMap::new();
    for folder in folders {
        for entry in fs::read_dir(folder)
            .with_context(|| format!("\"{}\" cannot be read", folder.display()))?
        {
            let path = entry?.path();
            if !path.to_string_lossy().ends_with(ENDING) {
                continue;
            }
            let (bytes, name) = (fs::read(&path)?, path.display());
            for (number, line) in
                (1..).zip(whole_lines(&bytes).split_inclusive(|&byte| byte == b'\n'))
            {
                let Entry::<T> { study, outcome } =
                    serde_json::from_slice(line).with_context(|| {
                        format!(
                            "Line {number} of \"{name}\" is damaged. Delete the \
                         line, and its run is done again"
                        )
                    })?;
                ensure!(
                    study == fingerprint,
                    "\"{name}\" holds runs of another study, or of another version of Muster. \
                     Use an empty folder."
                );
                let earlier = outcomes.entry(key(&outcome)).or_insert_with(|| outcome.clone());
                ensure!(
                    *earlier == outcome,
                    "Line {number} of \"{name}\" disagrees with another record of the same run. \
                     Delete both lines."
                );
            }
        }
    }
    Ok(outcomes.into_values().collect())
}
