//! Reads and writes study files.

use std::io;

use serde::{Deserialize, Serialize};
use toml::{Table, Value};

use super::{MAX_RUNS, Reference, Study, Sweep, Variant};
use crate::error::{Error, Result};
use crate::project::{Files, Project, archive, is_study_file};
use crate::scenario::{FORMAT_VERSION, text, toml_file};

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

type Reader<'a> = &'a mut dyn FnMut(&str) -> io::Result<Vec<u8>>;

impl Study {
    /// Opens a study file. `read` fetches each file that it names.
    pub fn open(name: &str, bytes: &[u8], read: Reader) -> Result<Self> {
        let source = text::decode(bytes);
        let file = source
            .and_then(|source| toml_file::read_with(&source, toml_file::deserialize::<StudyFile>));
        file.and_then(|file| file.resolve(name, read)).map_err(|error| error.within(name))
    }

    /// The study among files that came together, if there is one.
    pub fn among(files: &Files) -> Option<Result<Self>> {
        let (name, bytes) = files.0.iter().find(|(name, bytes)| is_study_file(name, bytes))?;
        Some(Self::open(name, bytes, &mut |path| files.read(path, None)))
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
        let is_count = self.seeds.iter().copied().eq(1..=self.seeds.len() as u64);
        let sweep = |sweep: &Sweep| SweepEntry {
            key: sweep.key.clone(),
            values: sweep
                .values
                .iter()
                .map(|value| value.parse().unwrap_or_else(|_| value.as_str().into()))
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
        let seeds = match self
            .seeds
            .ok_or(Error::new("`seeds` is missing. Give a number of runs, such as `seeds = 20`."))?
        {
            Seeds::Count(count) => (1..=count.min(MAX_RUNS as u64 + 1)).collect(),
            Seeds::List(seeds) => seeds,
        };
        if self.variants.is_empty() {
            self.variants.push(VariantEntry::default());
        }
        let variant = |entry: VariantEntry| {
            let scenario = entry.scenario.as_ref().or(self.scenario.as_ref());
            let scenario = scenario
                .ok_or(Error::new("`scenario` is missing. Name the file that the study runs."))?;
            let mut project = open_scenario(scenario, entry.image.as_deref(), read)?;
            for (key, value) in settings("", &self.set).into_iter().chain(settings("", &entry.set))
            {
                project
                    .set(&key, &value)
                    .map_err(|error| error.within(format!("setting `{key}`")))?;
            }
            Ok(Variant { name: entry.name, project, against: entry.against })
        };
        let variants = self.variants.into_iter().map(variant).collect::<Result<_>>()?;
        let sweep = |entry: SweepEntry| Sweep {
            key: entry.key,
            values: entry.values.iter().map(as_setting).collect(),
        };
        let name = if self.name.is_empty() {
            file_name.split('.').next().unwrap_or_default().to_owned()
        } else {
            self.name
        };
        Study::new(name, variants, self.sweeps.into_iter().map(sweep).collect(), seeds)?
            .beside(self.references)
    }
}

/// `other_image` is read in place of the one that the scenario names.
fn open_scenario(path: &str, other_image: Option<&str>, read: Reader) -> Result<Project> {
    let bytes = read(path)
        .map_err(|cause| Error::new(format!("The scenario \"{path}\" cannot be read: {cause}.")))?;
    let (folder, name) = path.split_at(path.rfind(['/', '\\']).map_or(0, |at| at + 1));
    let replacement = other_image
        .map(|image| {
            read(image).map_err(|cause| {
                Error::new(format!("The image \"{image}\" cannot be read: {cause}."))
            })
        })
        .transpose()?;
    let mut was_used = false;
    let project = Project::open(name, &bytes, |image| {
        was_used = true;
        let beside =
            if image.starts_with('/') { image.to_owned() } else { format!("{folder}{image}") };
        replacement.clone().map_or_else(|| read(&beside), Ok)
    })?;
    if other_image.is_some() && !was_used {
        return Err(Error::new(format!(
            "A variant's `image` needs a .toml or .conf scenario, and \"{path}\" is neither."
        )));
    }
    Ok(project)
}

/// Dotted keys, whether or not they were quoted.
fn settings(prefix: &str, table: &Table) -> Vec<(String, String)> {
    let flattened = |(key, value): (&String, &Value)| match value {
        Value::Table(inner) if !inner.contains_key("mean") && !inner.contains_key("log_mean") => {
            settings(&format!("{prefix}{key}."), inner)
        }
        _ => vec![(format!("{prefix}{key}"), as_setting(value))],
    };
    table.iter().flat_map(flattened).collect()
}

/// A value as it would be typed after `--set`.
fn as_setting(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}
