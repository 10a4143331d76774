//! Opens what the user named, and applies their overrides.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use muster::Project;
use muster::internal::{Files, Study, is_link, is_study_file, is_zip};

use crate::examples;

/// No plan or scenario within the limits comes near this, in bytes.
const LARGEST_FILE: u64 = 400_000_000;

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

impl Input {
    pub fn open(&self) -> Result<Project> {
        let mut project = Source::find(&self.input)?.project()?;
        for setting in &self.settings {
            let (key, value) = setting
                .split_once('=')
                .with_context(|| format!("--set {setting} has no value. Write it as KEY=VALUE."))?;
            project.set(key.trim(), value).with_context(|| format!("--set {setting}"))?;
        }
        if let Some(seed) = self.seed {
            project.set("seed", &seed.to_string()).context("--seed")?;
        }
        Ok(project)
    }

    pub fn open_if_study(&self) -> Result<Option<Study>> {
        let study = Source::find(&self.input)?.study()?;
        ensure!(
            study.is_none() || (self.settings.is_empty() && self.seed.is_none()),
            "A study takes no --set or --seed. Put them in its file."
        );
        Ok(study)
    }
}

pub fn open_study(input: &str) -> Result<Study> {
    Source::find(input)?
        .study()?
        .context("This is not a study. A study file names a `scenario` and its `seeds`.")
}

/// What an input's name stands for.
enum Source {
    /// The files of a link, a bundle or a folder.
    Packed(Files),
    /// A single file. `folder` holds the files that it names, and is `None` for an example.
    File { name: String, bytes: Vec<u8>, folder: Option<PathBuf> },
}

impl Source {
    fn find(input: &str) -> Result<Self> {
        if let Some(name) = input.strip_prefix("example:") {
            let (name, bytes) = examples::find(name)?;
            return Ok(Self::File { name, bytes, folder: None });
        }
        if is_link(input) {
            return Ok(Self::Packed(Files::from_link(input)?));
        }
        let path = Path::new(input);
        if path.is_dir() {
            let entries = fs::read_dir(path)
                .with_context(|| format!("\"{input}\" cannot be read"))?
                .flatten()
                .filter(|entry| entry.path().is_file());
            let files = entries.map(|entry| {
                Ok((entry.file_name().to_string_lossy().into_owned(), read(&entry.path())?))
            });
            return Ok(Self::Packed(Files(files.collect::<io::Result<_>>()?)));
        }
        let bytes = read(path).with_context(|| format!("\"{input}\" cannot be read"))?;
        // A link too long for a command line can be kept in a file.
        if let Some(text) = str::from_utf8(&bytes).ok().filter(|text| text.starts_with("http")) {
            return Ok(Self::Packed(Files::from_link(text)?));
        }
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        if is_zip(&bytes) {
            return Ok(Self::Packed(Files(vec![(name, bytes)]).unpacked()?));
        }
        Ok(Self::File { name, bytes, folder: path.parent().map(Path::to_owned) })
    }

    fn project(&self) -> Result<Project> {
        Ok(match self {
            Self::Packed(files) => files.open(None)?,
            Self::File { name, bytes, folder } => {
                Project::open(name, bytes, |image| read_named(folder.as_deref(), image))?
            }
        })
    }

    fn study(&self) -> Result<Option<Study>> {
        let study = match self {
            Self::Packed(files) => Study::among(files),
            Self::File { name, bytes, folder } => is_study_file(name, bytes)
                .then(|| Study::open(name, bytes, &mut |file| read_named(folder.as_deref(), file))),
        };
        Ok(study.transpose()?)
    }
}

/// A file that another names. A study may also name an example.
fn read_named(folder: Option<&Path>, name: &str) -> io::Result<Vec<u8>> {
    match folder {
        _ if name.starts_with("example:") => {
            let bundle = Source::find(name).and_then(|source| Ok(source.project()?.to_bundle()?));
            bundle.map_err(io::Error::other)
        }
        Some(folder) => read_beside(folder, name),
        None => examples::read(name),
    }
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let file = File::open(path)?;
    if file.metadata()?.len() <= LARGEST_FILE {
        // A device or a pipe has no length to check beforehand.
        file.take(LARGEST_FILE + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 <= LARGEST_FILE {
            return Ok(bytes);
        }
    }
    Err(io::Error::other("it is over the limit of 400 MB. Scale the plan down or crop it"))
}

/// Files from Windows may name an image with backslashes, or in other letter case than it has.
fn read_beside(folder: &Path, image: &str) -> io::Result<Vec<u8>> {
    let mut path = folder.join(image);
    if !path.exists() {
        path = Path::new(".").join(folder);
        for part in image.split(['/', '\\']) {
            let entries =
                fs::read_dir(&path).into_iter().flatten().flatten().map(|entry| entry.file_name());
            let alike = entries
                .filter(|name| name.to_string_lossy().to_lowercase() == part.to_lowercase())
                .min();
            path.push(alike.unwrap_or(part.into()));
        }
    }
    read(&path).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => {
            io::Error::other("it is missing. Put it beside the file that names it")
        }
        _ => error,
    })
}
