//! Opens what the user named, and applies their overrides.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result};
use clap::Args;
use muster::Project;
use muster::internal::is_link;

use crate::examples;

/// No plan or scenario within the limits comes near this, in bytes.
const LARGEST_FILE: u64 = 400_000_000;

#[derive(Args)]
pub struct Input {
    /// A scenario .toml, a legacy .conf, a .muster bundle, an image, a share link, or example:NAME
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
        let mut project = match self.input.strip_prefix("example:") {
            Some(name) => examples::open(name)?,
            None if is_link(&self.input) => Project::from_link(&self.input)?,
            None => open_file(Path::new(&self.input))?,
        };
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
}

fn open_file(path: &Path) -> Result<Project> {
    let bytes = read(path).with_context(|| format!("\"{}\" cannot be read", path.display()))?;
    // A link too long for a command line can be kept in a file.
    if let Some(text) = str::from_utf8(&bytes).ok().filter(|text| text.starts_with("http")) {
        return Ok(Project::from_link(text)?);
    }
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let folder = path.parent().unwrap_or(Path::new(""));
    Ok(Project::open(&name, &bytes, |image| read_beside(folder, image))?)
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
            io::Error::other("it is missing. Put it beside the scenario file")
        }
        _ => error,
    })
}
