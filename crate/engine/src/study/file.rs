//! Reads and writes study files.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use toml::de::{DeTable, DeValue};
use toml::{Table, Value};

use super::set_table::{as_setting, keep_shares_whole, settings};
use super::{MAX_CASES, MAX_RUNS, Reference, Study, Sweep, Variant};
use crate::error::{Error, Result, listed};
use crate::project::opening::{Described, Opener, Reader};
use crate::project::{self, FileKind, Files, Finder, MainFile, Project, archive, paths};
use crate::scenario::{FORMAT_VERSION, doubtful_numerals, key_covers, text, toml_file};

/// No study needs more keys under one `set`, each of which checks the whole scenario again.
const MOST_SETTINGS: usize = 2000;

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
        let mut study =
            Self::open(paths::file_name(&main.path), &main.bytes, &mut |named| finder.read(named))?;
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

    fn keep_shares_whole(&mut self, source: &str) {
        let Ok(root) = DeTable::parse(source).map(|root| DeValue::Table(root.into_inner())) else {
            return;
        };
        let variants = self.variants.iter_mut().enumerate().filter_map(|(position, entry)| {
            Some((&mut entry.set, root.get("variants")?.get_ref().get(position)?.get_ref()))
        });
        for (table, owner) in variants.chain([(&mut self.set, &root)]) {
            if let Some(parsed) = owner.get("set") {
                keep_shares_whole(table, parsed.get_ref(), source);
            }
        }
    }

    /// Variants of one scenario file and image share its pictures.
    fn open_variants(&self, read: Reader) -> Result<Vec<Variant>> {
        if self.variants.len() > MAX_CASES {
            return Err(Error::new(format!(
                "There are {} variants; the limit is {MAX_CASES}. Split the study.",
                self.variants.len()
            )));
        }
        let (mut opener, mut described, mut sources) =
            (Opener::default(), BTreeMap::new(), Vec::new());
        for entry in &self.variants {
            let scenario = entry.scenario.as_ref().or(self.scenario.as_ref());
            let scenario = scenario
                .ok_or(Error::new("`scenario` is missing. Name the file that the study runs."))?;
            let source = (paths::unescaped(scenario), entry.image.as_deref().map(paths::unescaped));
            if !described.contains_key(&source) {
                described.insert(
                    source.clone(),
                    describe(&mut opener, &source.0, source.1.as_deref(), read)?,
                );
            }
            opener.keep(described[&source].bytes(), 0)?;
            sources.push(source);
        }
        let opened = described
            .into_iter()
            .map(|(source, described)| Ok((source, opener.finish(described)?)));
        let projects: BTreeMap<_, Project> = opened.collect::<Result<_>>()?;
        let variant = |(entry, source): (&VariantEntry, _)| {
            let mut project = projects[&source].clone();
            project.set_all(&self.settings_of(entry)?, |key, _| {
                format!("setting `{}`", text::excerpt(key))
            })?;
            Ok(Variant { name: entry.name.clone(), project, against: entry.against.clone() })
        };
        let mut variants: Vec<Variant> =
            self.variants.iter().zip(sources).map(variant).collect::<Result<_>>()?;
        variants[0]
            .project
            .warn(self.overridden_settings().into_iter().chain(resized_images(&projects)));
        Ok(variants)
    }

    /// The study's settings, but for those that the variant makes itself, and then the variant's.
    fn settings_of(&self, entry: &VariantEntry) -> Result<Vec<(String, String)>> {
        let (mut all, own) = (settings("", &self.set), settings("", &entry.set));
        if all.len().max(own.len()) > MOST_SETTINGS {
            return Err(Error::new(format!(
                "A `set` has over {MOST_SETTINGS} keys. Put the values in the scenario file."
            )));
        }
        // Later keys may rest on a preset or on a list, so those are made in any case.
        let is_replaced = |(key, value): &(String, String)| {
            key != "preset"
                && !value.starts_with("[{")
                && own.iter().any(|(other, _)| key_covers(other, key))
        };
        all.retain(|setting| !is_replaced(setting));
        Ok([all, own].concat())
    }

    /// A warning if a `set` has keys that the sweeps or the seeds decide.
    fn overridden_settings(&self) -> Option<String> {
        let tables = self.variants.iter().map(|entry| &entry.set).chain([&self.set]);
        let is_decided = |key: &String| {
            key == "seed" || self.sweeps.iter().any(|sweep| key_covers(&sweep.key, key))
        };
        let keys: BTreeSet<String> = tables
            .flat_map(|table| settings("", table))
            .map(|(key, _)| key)
            .filter(is_decided)
            .collect();
        (!keys.is_empty()).then(|| {
            let keys = listed(keys.iter().map(|key| format!("`{key}`")));
            format!("Setting {keys} has no effect, since the study's sweeps or seeds override it.")
        })
    }
}

/// A warning if the images that variants give one scenario differ in size, since its scale stays.
/// `projects` are by scenario and image.
fn resized_images(projects: &BTreeMap<(String, Option<String>), Project>) -> Option<String> {
    let size = |project: &Project| [project.pictures()[0].width, project.pictures()[0].height];
    let mut pairs = projects.iter().zip(projects.iter().skip(1));
    let (_, ((scenario, image), _)) =
        pairs.find(|(a, b)| a.0.0 == b.0.0 && size(a.1) != size(b.1))?;
    Some(format!(
        "\"{}\" has another size than the other plans of \"{scenario}\". Check that it has their scale, \
         or set its variant's `metres_per_pixel`.",
        image.as_ref()?
    ))
}

/// `other_image` is read in place of the one that the scenario names.
fn describe(
    opener: &mut Opener,
    path: &str,
    other_image: Option<&str>,
    read: Reader,
) -> Result<Described> {
    let bytes = read(path)
        .map_err(|cause| Error::new(format!("The scenario \"{path}\" cannot be read: {cause}.")))?;
    let name = paths::file_name(path);
    let Some(other_image) = other_image else {
        return opener.describe(name, &bytes, &mut |image| read(&paths::beside(path, image)));
    };
    let replacement = read(other_image).map_err(|cause| {
        Error::new(format!("The image \"{other_image}\" cannot be read: {cause}."))
    })?;
    let mut replaced = 0;
    let described = opener.describe(name, &bytes, &mut |_| {
        replaced += 1;
        Ok(replacement.clone())
    })?;
    match replaced {
        1 => Ok(described),
        0 => Err(Error::new(format!(
            "A variant's `image` needs a .toml or .conf scenario, and \"{path}\" is neither."
        ))),
        _ => Err(Error::new(format!(
            "A variant's `image` would replace all {replaced} pictures of \"{path}\". Give the \
             variant a `scenario` of its own instead."
        ))),
    }
}
