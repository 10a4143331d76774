//! Opens what the user named, and applies their overrides.

use std::path::Path;
use std::{fs, io};

use anyhow::{Context, Result};
use clap::Args;
use muster::Project;

use crate::examples;

#[derive(Args)]
pub struct Input {
    /// A scenario .toml, a legacy .conf, an image, or example:NAME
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
    let bytes = fs::read(path).with_context(|| format!("\"{}\" cannot be read", path.display()))?;
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let folder = path.parent().unwrap_or(Path::new(""));
    Ok(Project::open(&name, &bytes, |image| read_beside(folder, image))?)
}

fn read_beside(folder: &Path, image: &str) -> io::Result<Vec<u8>> {
    fs::read(folder.join(image)).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => {
            io::Error::other("it is missing. Put it beside the scenario file")
        }
        _ => error,
    })
}
