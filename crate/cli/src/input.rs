//! Opens what the user named, and applies their overrides.

use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use muster::Project;
use muster::internal::{FileKind, Files, Study, is_link};

use crate::{disk, examples};

#[derive(Args)]
pub struct Input {
    /// A scenario .toml, a legacy .conf, a .muster bundle, an image, a room matrix, a share link, or example:NAME
    input: String,
    /// Change a dotted scenario key, such as people.speed=1.1 or exits.0.capacity=none
    #[arg(long = "set", value_name = "KEY=VALUE")]
    settings: Vec<String>,
    /// Use this seed instead of the scenario's
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

/// What an input turned out to be.
pub enum Opened {
    Study(Study),
    Project(Box<Project>, Source),
}

impl Input {
    pub fn open(&self) -> Result<Project> {
        self.project(&Source::find(&self.input)?)
    }

    pub fn open_study_or_project(&self) -> Result<Opened> {
        let source = Source::find(&self.input)?;
        let Some(study) = source.study(|files| Study::among(files).transpose())? else {
            return Ok(Opened::Project(self.project(&source)?.into(), source));
        };
        ensure!(
            self.settings.is_empty() && self.seed.is_none(),
            "A study takes no --set or --seed. Put them in its file."
        );
        Ok(Opened::Study(study))
    }

    fn project(&self, source: &Source) -> Result<Project> {
        let mut settings = Vec::new();
        for setting in &self.settings {
            let (key, value) = setting
                .split_once('=')
                .with_context(|| format!("--set {setting} has no value. Write it as KEY=VALUE."))?;
            settings.push((key.trim().to_owned(), value.to_owned()));
        }
        settings.extend(self.seed.map(|seed| ("seed".to_owned(), seed.to_string())));
        let mut project = source.project()?;
        project.set_all(&settings, |key, value| match (key, self.seed) {
            ("seed", Some(_)) => "--seed".to_owned(),
            _ => format!("--set {key}={value}"),
        })?;
        Ok(project)
    }
}

pub fn open_study(input: &str) -> Result<Study> {
    Source::find(input)?
        .study(Study::anywhere_among)?
        .context("This is not a study. A study file names a `scenario` and its `seeds`.")
}

/// What an input's name stands for.
pub enum Source {
    /// The files of a link, a bundle or a folder. `folder` is the last of these.
    Packed { files: Files, folder: Option<PathBuf> },
    /// A single file. `folder` holds the files that it names, and is `None` for an example.
    File { name: String, bytes: Vec<u8>, folder: Option<PathBuf> },
}

impl Source {
    fn find(input: &str) -> Result<Self> {
        if let Some(name) = input.strip_prefix("example:") {
            let (name, bytes) = examples::find(name)?;
            return Ok(Self::File { name, bytes, folder: None });
        }
        let (path, unreadable) = (Path::new(input), || format!("\"{input}\" cannot be read"));
        if is_link(input) && !path.exists() {
            return Ok(Self::Packed { files: Files::from_link(input)?, folder: None });
        }
        if path.is_dir() {
            let files = disk::list(path).with_context(unreadable)?.unpacked()?;
            return Ok(Self::Packed { files, folder: Some(path.to_owned()) });
        }
        let bytes = disk::read(path).with_context(unreadable)?;
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        // A link too long for a command line can be kept in a file.
        if matches!(FileKind::of(&name, &bytes), FileKind::Bundle | FileKind::Link) {
            return Ok(Self::Packed {
                files: Files::from(vec![(name, bytes)]).unpacked()?,
                folder: None,
            });
        }
        Ok(Self::File { name, bytes, folder: path.parent().map(Path::to_owned) })
    }

    fn project(&self) -> Result<Project> {
        Ok(match self {
            Self::Packed { files, .. } => files.open(None)?,
            Self::File { name, bytes, folder } => {
                Project::open(name, bytes, |image| read_named(folder.as_deref(), image))?
            }
        })
    }

    fn study(
        &self,
        find: fn(&Files) -> Result<Option<Study>, muster::Error>,
    ) -> Result<Option<Study>> {
        Ok(match self {
            Self::Packed { files, .. } => find(files)?,
            Self::File { name, bytes, folder } => (FileKind::of(name, bytes) == FileKind::Study)
                .then(|| Study::open(name, bytes, &mut |file| read_named(folder.as_deref(), file)))
                .transpose()?,
        })
    }

    /// Reads a file as a scenario would that was saved beside the input, or in it if it is a folder.
    pub fn read_on_disk(&self, named: &str) -> io::Result<Vec<u8>> {
        let (Self::Packed { folder, .. } | Self::File { folder, .. }) = self;
        disk::read_beside(folder.as_deref().ok_or(io::ErrorKind::NotFound)?, named)
    }
}

/// A file that another names. A study may also name an example.
fn read_named(folder: Option<&Path>, name: &str) -> io::Result<Vec<u8>> {
    match folder {
        _ if name.starts_with("example:") => {
            let bundle = Source::find(name).and_then(|source| Ok(source.project()?.to_bundle()?));
            bundle.map_err(io::Error::other)
        }
        Some(folder) => disk::read_beside(folder, name),
        None => examples::read(name),
    }
}
