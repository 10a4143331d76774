//! A scenario together with its pictures, opened from any supported file.

use std::io;
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::plan::{Picture, guess};
use crate::scenario::{Scenario, conf, text, toml_file};

/// A scenario and its floorplan: all that a run needs.
#[derive(Debug, Clone, PartialEq)]
pub struct Project {
    scenario: Scenario,
    pictures: Arc<[Picture]>,
    warnings: Vec<String>,
}

impl Project {
    /// Opens a scenario `.toml`, a legacy `.conf` or a bare image. `read` fetches each image that
    /// the file names.
    ///
    /// # Errors
    /// When a file is missing, damaged or holds a value out of range.
    pub fn open(
        name: &str,
        bytes: &[u8],
        read: impl FnMut(&str) -> io::Result<Vec<u8>>,
    ) -> Result<Self> {
        let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
        let opened = match extension.to_lowercase().as_str() {
            "toml" => text::decode(bytes)
                .and_then(|source| toml_file::read(&source))
                .and_then(|scenario| Self::with_images(scenario, Vec::new(), read)),
            "conf" => text::decode(bytes)
                .and_then(|source| conf::read(&source))
                .and_then(|(scenario, warnings)| Self::with_images(scenario, warnings, read)),
            _ => Picture::decode(bytes).and_then(|picture| {
                let (scenario, warnings) = guess::scenario_for(&picture, name);
                Ok(Self {
                    scenario: scenario.validated()?,
                    pictures: Arc::new([picture]),
                    warnings,
                })
            }),
        };
        let mut project = opened.map_err(|error| error.within(name))?;
        if project.scenario.name.is_empty() {
            project.scenario.name = stem.to_owned();
        }
        Ok(project)
    }

    fn with_images(
        scenario: Scenario,
        warnings: Vec<String>,
        mut read: impl FnMut(&str) -> io::Result<Vec<u8>>,
    ) -> Result<Self> {
        let picture = |floor: &crate::scenario::Floor| {
            let bytes = read(&floor.image).map_err(|cause| {
                Error::new(format!("The image \"{}\" cannot be read: {cause}.", floor.image))
            })?;
            Picture::decode(&bytes).map_err(|error| error.within(&floor.image))
        };
        let pictures = scenario.floors.iter().map(picture).collect::<Result<_>>()?;
        Ok(Self { scenario, pictures, warnings })
    }

    /// Changes one dotted key of the scenario, such as `people.speed` or `exits.0.capacity`.
    /// `value` is written as in a scenario file; `none` removes the key.
    ///
    /// # Errors
    /// When the key is unknown or the value is not allowed. The project is then unchanged.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let changed = toml_file::with_setting(&self.scenario, key, value)?;
        if changed.floors.iter().zip(&self.scenario.floors).any(|(new, old)| new.image != old.image)
        {
            return Err(Error::at_key(
                key,
                "The image cannot be set here. Name it in the scenario file.",
            ));
        }
        self.scenario = changed;
        Ok(())
    }

    /// The scenario as a file, with every default written out.
    pub fn to_toml(&self) -> String {
        toml_file::write(&self.scenario)
    }
}

/// For this workspace's own crates; see [`crate::internal`].
#[doc(hidden)]
impl Project {
    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    pub fn pictures(&self) -> &[Picture] {
        &self.pictures
    }

    /// What was doubtful about the files.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
