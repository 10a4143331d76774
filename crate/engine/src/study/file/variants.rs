//! Opens the variants of a study file, and makes their settings.

use std::collections::{BTreeMap, BTreeSet};

use toml::de::{DeTable, DeValue};

use super::set_table::{as_setting, for_own_list, keep_shares_whole, settings};
use super::{StudyFile, SweepEntry, VariantEntry};
use crate::error::{Error, Result, listed};
use crate::fetch::{Fetch, Parts};
use crate::picture::Raster;
use crate::project::opening::{Described, Opener, Reader};
use crate::project::{Beside, Project, paths};
use crate::scenario::{key_covers, text, toml_file, use_covers};
use crate::study::{MAX_CASES, Variant};

/// No study needs more keys under one `set`, each of which checks the whole scenario again.
const MOST_SETTINGS: usize = 2000;

/// The scenario file of a variant, and the image that replaces the scenario's own.
type Source = (String, Option<String>);

impl StudyFile {
    /// Call with the text that the file was read from.
    pub(super) fn keep_shares_whole(&mut self, source: &str) {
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
    pub(super) fn open_variants(&self, read: Reader) -> Result<Vec<Variant>> {
        if self.variants.len() > MAX_CASES {
            return Err(Error::new(format!(
                "There are {} variants; the limit is {MAX_CASES}. Split the study.",
                self.variants.len()
            )));
        }
        let (mut opener, mut described, mut sources) =
            (Opener::default(), BTreeMap::new(), Vec::new());
        let mut replaced_sizes = BTreeMap::new();
        for entry in &self.variants {
            let scenario = entry.scenario.as_ref().or(self.scenario.as_ref());
            let scenario = scenario
                .ok_or(Error::new("`scenario` is missing. Name the file that the study runs."))?;
            let source = (paths::unescaped(scenario), entry.image.as_deref().map(paths::unescaped));
            if !described.contains_key(&source) {
                let (own, size) = describe(&mut opener, &source.0, source.1.as_deref(), read)?;
                described.insert(source.clone(), own);
                replaced_sizes.extend(size.map(|size| ((source.0.clone(), None), size)));
            }
            opener.keep(described[&source].bytes(), 0)?;
            sources.push(source);
        }
        let opened = described
            .into_iter()
            .map(|(source, described)| Ok((source, opener.finish(described)?)));
        let projects: BTreeMap<_, Project> = opened.collect::<Result<_>>()?;
        let variant = |(entry, source): (&VariantEntry, (String, Option<String>))| {
            let mut project = projects[&source].clone();
            if entry.image.is_some() {
                let picture = &project.pictures()[0];
                let replaced = replaced_sizes.get(&(source.0.clone(), None));
                let is_resized = replaced != Some(&[picture.width, picture.height]);
                let is_set = self.scale_own_image(entry, &mut project, is_resized);
                is_set.map_err(|error| error.within("setting `metres_per_pixel`"))?;
            }
            let place = |key: &str, _: &str| format!("setting `{}`", text::excerpt(key));
            let [shared, own] = self.settings_of(entry)?;
            // The study's points move with a variant's scale, as those of the scenario do.
            if entry.image.is_none() && entry.set.contains_key("metres_per_pixel") {
                project.set_all(&shared, place)?;
                project.set_all(&own, place)?;
            } else {
                project.set_all(&[shared, own].concat(), place)?;
            }
            Ok(Variant { name: entry.name.clone(), project, against: entry.against.clone() })
        };
        let mut variants: Vec<Variant> =
            self.variants.iter().zip(sources).map(variant).collect::<Result<_>>()?;
        let keeps_scale = |entry: &VariantEntry| {
            entry.image.is_some() && !entry.set.contains_key("metres_per_pixel")
        };
        let resized = resized_images(replaced_sizes, &projects)
            .filter(|_| self.variants.iter().any(keeps_scale));
        let warnings =
            [self.overridden_settings(), resized, self.unswept(&variants), self.removed_preset()];
        let lost = self.lost_to_presets(&variants);
        variants[0].project.warn(lost);
        variants[0].project.warn(warnings.into_iter().flatten().chain(self.overridden_uses()));
        Ok(variants)
    }

    /// The warnings about what a sweep of presets overrides. A bundle cannot tell which defaults were asked for.
    fn lost_to_presets(&self, variants: &[Variant]) -> BTreeSet<String> {
        let presets = self.sweeps.iter().filter(|sweep| sweep.key == "preset");
        let mut lost = BTreeSet::new();
        for preset in presets.flat_map(|sweep| &sweep.values) {
            let setting = |sweep: &SweepEntry| {
                let value = if sweep.key == "preset" { preset } else { sweep.values.first()? };
                Some((sweep.key.clone(), as_setting(value)))
            };
            let settings: Vec<_> = self.sweeps.iter().filter_map(setting).collect();
            for mut project in variants.iter().map(|variant| variant.project.clone()) {
                let before = project.warnings_about_files();
                // A case that cannot be made is refused later, with its label.
                if project.set_all(&settings, |key, _| key.to_owned()).is_ok() {
                    let warnings = project.warnings_about_files().into_iter();
                    lost.extend(
                        warnings
                            .filter(|own| own.contains("by the preset") && !before.contains(own)),
                    );
                }
            }
        }
        lost
    }

    /// Gives a variant with its own image its scale. Where the study's scale corrects that of the scenario's
    /// picture, points first move with it, as they do in the other variants.
    fn scale_own_image(
        &self,
        entry: &VariantEntry,
        project: &mut Project,
        is_resized: bool,
    ) -> Result<()> {
        let [shared, own] =
            [&self.set, &entry.set].map(|set| set.get("metres_per_pixel").map(as_setting));
        let is_correction = !is_resized || self.variants.iter().any(|other| other.image.is_none());
        if let Some(scale) = shared.as_ref().filter(|_| is_correction) {
            project.set("metres_per_pixel", scale)?;
        }
        own.or(shared).map_or(Ok(()), |scale| project.set_scale_of_picture(&scale))
    }

    /// The study's settings, but for those that the variant makes itself, and then the variant's.
    fn settings_of(&self, entry: &VariantEntry) -> Result<[Vec<(String, String)>; 2]> {
        let (mut all, own) = (settings("", &self.set), settings("", &entry.set));
        if all.len().max(own.len()) > MOST_SETTINGS {
            return Err(Error::new(format!(
                "A `set` has over {MOST_SETTINGS} keys. Put the values in the scenario file."
            )));
        }
        // A lognormal that drops the study's shift or maximum must meet it, to be warned of.
        let loses_a_bound = |key: &String, value: &str| {
            let mut lognormals =
                own.iter().filter(|own| own.0 == *key && own.1.contains("log_mean"));
            lognormals.any(|own| {
                ["shift", "max"].iter().any(|name| value.contains(name) && !own.1.contains(name))
            })
        };
        // Later keys may rest on a preset, a scale, a name or a list, so those are made in any case.
        let is_replaced = |(key, value): &(String, String)| {
            key != "preset"
                && (key != "metres_per_pixel" || entry.image.is_some())
                && !key.ends_with(".name")
                && !value.starts_with("[{")
                && !loses_a_bound(key, value)
                && own.iter().any(|(other, _)| other != "preset" && key_covers(other, key))
        };
        let replaced: Vec<(String, String)> =
            all.extract_if(.., |setting| is_replaced(setting)).collect();
        let with_shared = |setting: &(String, String)| {
            let mut shared = for_own_list(setting, &replaced);
            shared.retain(|(key, _)| {
                own.iter().all(|(other, _)| *other == setting.0 || !key_covers(other, key))
            });
            std::iter::once(setting.clone()).chain(shared)
        };
        Ok([all, own.iter().flat_map(with_shared).collect()])
    }

    /// A warning if the scale is swept while head counts rest on a guess of it. A bundle holds only
    /// the counts.
    fn unswept(&self, variants: &[Variant]) -> Option<String> {
        let has_guessed_counts = variants.iter().any(|variant| {
            let spawns = &variant.project.scenario().spawns;
            variant.project.scale_is_guessed() && spawns.iter().any(|spawn| spawn.r#use.is_none())
        });
        let is_swept = self.sweeps.iter().any(|sweep| sweep.key == "metres_per_pixel");
        (has_guessed_counts && is_swept).then(|| {
            "The sweep of `metres_per_pixel` leaves the guessed head counts as they are. Make a \
             variant for each value instead."
                .into()
        })
    }

    /// A warning if the preset is removed, which reads as if its values went with it.
    fn removed_preset(&self) -> Option<String> {
        let tables = self.variants.iter().map(|entry| &entry.set).chain([&self.set]);
        let swept = self.sweeps.iter().filter(|sweep| sweep.key == "preset");
        let mut values = tables
            .filter_map(|table| table.get("preset"))
            .chain(swept.flat_map(|sweep| &sweep.values));
        values.any(|value| value.as_str() == Some("none")).then(|| {
            "A `preset` of \"none\" keeps the values that the scenario has. For those of a file \
             without a preset, give \"helbing\"."
                .into()
        })
    }

    /// A warning if the study's `set` has a count or a response that a variant's `use` would give.
    fn overridden_uses(&self) -> Option<String> {
        let own: BTreeSet<String> = (self.variants.iter())
            .filter(|entry| entry.image.is_some() || !entry.set.contains_key("metres_per_pixel"))
            .flat_map(|entry| settings("", &entry.set))
            .filter_map(|(key, _)| key.ends_with(".use").then_some(key))
            .collect();
        let mut shared = settings("", &self.set).into_iter().map(|(key, _)| key);
        let key = shared.find(|key| own.iter().any(|other| use_covers(other, key)))?;
        Some(format!(
            "The study's `{key}` holds in every variant, whatever its `use`. Remove it to let each use \
             give its own."
        ))
    }

    /// A warning if a `set` has keys that the sweeps or the seeds decide.
    fn overridden_settings(&self) -> Option<String> {
        let tables = self.variants.iter().map(|entry| &entry.set).chain([&self.set]);
        let is_decided = |key: &String| {
            let decides = |swept: &str| key_covers(swept, key) || use_covers(swept, key);
            key == "seed" || self.sweeps.iter().any(|sweep| decides(&sweep.key))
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
/// `sizes` has those of the pictures that are replaced.
fn resized_images(
    mut sizes: BTreeMap<Source, [usize; 2]>,
    projects: &BTreeMap<Source, Project>,
) -> Option<String> {
    let size = |project: &Project| [project.pictures()[0].width, project.pictures()[0].height];
    sizes.extend(projects.iter().map(|(source, project)| (source.clone(), size(project))));
    let mut pairs = sizes.iter().zip(sizes.iter().skip(1));
    let (_, ((scenario, image), _)) = pairs.find(|(a, b)| a.0.0 == b.0.0 && a.1 != b.1)?;
    Some(format!(
        "\"{}\" has another size than the other plans of \"{scenario}\". Check that it has their scale, \
         or set its variant's `metres_per_pixel`.",
        image.as_ref()?
    ))
}

/// `other_image` is read in place of the one that the scenario names, whose size is given too if it is there.
fn describe(
    opener: &mut Opener,
    path: &str,
    other_image: Option<&str>,
    read: Reader,
) -> Result<(Described, Option<[usize; 2]>)> {
    let bytes = read
        .whole(path)
        .map_err(|cause| Error::new(format!("The scenario \"{path}\" cannot be read: {cause}.")))?;
    let name = paths::file_name(path);
    let Some(other_image) = other_image else {
        return Ok((opener.describe(name, &bytes, &mut Beside(path, read))?, None));
    };
    let replacement = read.whole(other_image).map_err(|cause| {
        Error::new(format!("The image \"{other_image}\" cannot be read: {cause}."))
    })?;
    let file = text::decode(&bytes).and_then(|source| toml_file::read(&source));
    if file.as_ref().is_ok_and(|file| !file.pictures.is_empty()) {
        return Err(Error::new(format!(
            "\"{path}\" holds its own pictures, so a variant's `image` cannot replace them. Give the \
             variant a `scenario` of its own instead."
        )));
    }
    let fire =
        file.ok().and_then(|file| file.scenario.fire.fds).map(|path| paths::unescaped(&path));
    let mut replacing =
        Replacing { files: Beside(path, read), fire, replacement, replaced: 0, size: None };
    let described = opener.describe(name, &bytes, &mut replacing)?;
    let replaced = replacing.replaced;
    match replaced {
        1 => Ok((described, replacing.size)),
        0 => Err(Error::new(format!(
            "A variant's `image` needs a .toml or .conf scenario, and \"{path}\" is neither."
        ))),
        _ => Err(Error::new(format!(
            "A variant's `image` would replace all {replaced} pictures of \"{path}\". Give the \
             variant a `scenario` of its own instead."
        ))),
    }
}

/// Gives one picture in place of all that a scenario names. Its fire is read as usual.
struct Replacing<'a> {
    files: Beside<'a>,
    fire: Option<String>,
    replacement: Vec<u8>,
    replaced: usize,
    /// That of the picture that is replaced.
    size: Option<[usize; 2]>,
}

impl Fetch for Replacing<'_> {
    fn whole(&mut self, named: &str) -> std::io::Result<Vec<u8>> {
        if self.fire.as_deref() == Some(named) {
            return self.files.whole(named);
        }
        self.replaced += 1;
        self.size = self.files.whole(named).ok().and_then(|own| Raster::size_of(&own).ok());
        Ok(self.replacement.clone())
    }

    fn in_parts(&mut self, named: &str) -> std::io::Result<Parts> {
        self.files.in_parts(named)
    }
}
