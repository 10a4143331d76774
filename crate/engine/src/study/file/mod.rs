//! Reads and writes study files.

mod marker_sweeps;
mod set_table;
mod variants;

use serde::{Deserialize, Serialize};
use set_table::as_setting;
use toml::{Table, Value};

use super::{MAX_RUNS, Reference, Study, Sweep, Variant};
use crate::error::{Error, Result};
use crate::project::opening::Reader;
use crate::project::{self, FileKind, Files, Finder, MainFile, archive, paths};
use crate::scenario::{FORMAT_VERSION, doubtful_numerals, text, toml_file};

/// The name of the study file within a bundle.
const IN_BUNDLE: &str = "study.toml";

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct StudyFile {
    version: u32,
    name: String,
    scenario: Option<String>,
    seeds: Option<Seeds>,
    #[serde(skip_serializing_if = "Table::is_empty")]
    set: Table,
    variants: Vec<VariantEntry>,
    sweeps: Vec<SweepEntry>,
    references: Vec<Reference>,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a number of runs, or a list of seeds")]
enum Seeds {
    Count(u64),
    List(Vec<u64>),
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct VariantEntry {
    name: String,
    scenario: Option<String>,
    image: Option<String>,
    against: Option<String>,
    #[serde(skip_serializing_if = "Table::is_empty")]
    set: Table,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SweepEntry {
    key: String,
    values: Vec<Value>,
}

impl Study {
    /// Opens a study file. `read` fetches each file that it names.
    pub fn open(name: &str, bytes: &[u8], read: Reader) -> Result<Self> {
        let mut open = || {
            let source = text::decode(bytes)?;
            let mut file = toml_file::read_with(&source, toml_file::deserialize::<StudyFile>)?;
            file.keep_shares_whole(&source);
            let mut study = file.resolve(name, read)?;
            study.check_marker_sweeps()?;
            study.variants[0].project.warn(doubtful_numerals(&source));
            Ok(study)
        };
        open().map_err(|error: Error| error.within(name))
    }

    /// The study among files that came together, if that is the one to open.
    pub fn among(files: &Files) -> Option<Result<Self>> {
        let main = files.main_file().ok().filter(|main| main.kind == FileKind::Study)?;
        Some(Self::from_main_file(files, &main))
    }

    /// The study among files that came together, wherever it lies.
    pub fn anywhere_among(files: &Files) -> Result<Option<Self>> {
        files.study_file()?.map(|main| Self::from_main_file(files, &main)).transpose()
    }

    fn from_main_file(files: &Files, main: &MainFile) -> Result<Self> {
        let mut finder = Finder::new(files, main, None);
        let mut study = Self::open(paths::file_name(&main.path), &main.bytes, &mut finder)?;
        study.variants[0].project.warn(finder.warnings());
        Ok(study)
    }

    /// Opens what [`Self::to_bundle`] wrote.
    pub fn from_bundle(bytes: &[u8]) -> Result<Self> {
        Self::among(&Files::from_bundle(bytes)?)
            .unwrap_or(Err(Error::new("The bundle holds no study.")))
    }

    /// A `.muster` bundle of the study, with each variant written out in full.
    pub fn to_bundle(&self) -> Result<Vec<u8>> {
        Ok(archive::pack(&self.files(false)?))
    }

    pub(super) fn files(&self, is_plain: bool) -> Result<Vec<(String, Vec<u8>)>> {
        // A sweep may name any shade of wall or floor.
        let is_plain = is_plain && self.marker_sweep().is_none();
        let is_count = self.seeds.iter().copied().eq(1..=self.seeds.len() as u64);
        let sweep = |sweep: &Sweep| SweepEntry {
            key: sweep.key.clone(),
            values: sweep
                .values
                .iter()
                .map(|value| {
                    // A name such as "1.10" must not come back as the number 1.1.
                    let is_faithful = |parsed: &Value| {
                        !sweep.key.ends_with(".exit") && !sweep.key.ends_with(".name")
                            || parsed.is_str()
                    };
                    value.parse().ok().filter(is_faithful).unwrap_or_else(|| value.as_str().into())
                })
                .collect(),
        };
        let mut study = StudyFile {
            version: FORMAT_VERSION,
            name: self.name.clone(),
            seeds: Some(if is_count {
                Seeds::Count(self.seeds.len() as u64)
            } else {
                Seeds::List(self.seeds.clone())
            }),
            sweeps: self.sweeps.iter().map(sweep).collect(),
            references: self.references.clone(),
            ..StudyFile::default()
        };
        let mut files: Vec<(String, Vec<u8>)> = Vec::new();
        for (number, Variant { name, project, against }) in (1..).zip(&self.variants) {
            let scenario = format!("variant-{number}.toml");
            let (images, toml) = project.stored(&format!("plan-{number}"), is_plain, &files)?;
            files.push((scenario.clone(), toml.into()));
            files.extend(images);
            study.variants.push(VariantEntry {
                name: name.clone(),
                scenario: Some(scenario),
                against: against.clone(),
                ..VariantEntry::default()
            });
        }
        files.insert(
            0,
            (
                IN_BUNDLE.into(),
                toml::to_string(&study).expect("a study has only TOML's types").into(),
            ),
        );
        Ok(files)
    }
}

impl StudyFile {
    fn resolve(mut self, file_name: &str, read: Reader) -> Result<Study> {
        let seeds =
            match self.seeds.take().ok_or(Error::new(
                "`seeds` is missing. Give a number of runs, such as `seeds = 20`.",
            ))? {
                Seeds::Count(count) => (1..=count.min(MAX_RUNS as u64 + 1)).collect(),
                Seeds::List(seeds) => seeds,
            };
        if self.variants.is_empty() {
            self.variants.push(VariantEntry::default());
        }
        let variants = self.open_variants(read)?;
        let sweep = |entry: SweepEntry| Sweep {
            key: entry.key,
            values: entry.values.iter().map(as_setting).collect(),
        };
        let name = if self.name.is_empty() {
            project::stem(file_name).split('.').next().unwrap_or_default().to_owned()
        } else {
            self.name
        };
        Study::new(name, variants, self.sweeps.into_iter().map(sweep).collect(), seeds)?
            .beside(self.references)
    }
}
