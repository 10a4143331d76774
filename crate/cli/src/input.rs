//! Opens what the user named, and applies their overrides.

use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use muster::Project;
use muster::internal::{Fetch, FileKind, Files, Parts, Study, is_link};
use muster_import::{NamedFile, Overview};

use crate::observer::{Observer, Terminal};
use crate::source::{self, Corrections};
use crate::{disk, examples};

#[derive(Args)]
pub struct Input {
    /// A scenario .toml, a legacy .conf, a .muster bundle, an image, a CAD file, a room matrix, a share link, or example:NAME
    pub input: String,
    /// Change a dotted scenario key, such as people.speed=1.1 or exits.0.capacity=none
    #[arg(long = "set", value_name = "KEY=VALUE")]
    pub settings: Vec<String>,
    /// Use this seed instead of the scenario's
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    #[command(flatten)]
    pub corrections: Corrections,
}

/// What an input turned out to be.
pub enum Opened {
    Study(Study),
    Project(Box<Project>, Source),
}

impl Input {
    pub fn open(&self, observer: &dyn Observer) -> Result<Project> {
        self.project(&Source::find(&self.input, observer)?)
    }

    pub fn open_study_or_project(&self) -> Result<Opened> {
        let source = Source::find(&self.input, &Terminal)?;
        let Some(study) = source.study(|files| Study::among(files).transpose())? else {
            return Ok(Opened::Project(self.project(&source)?.into(), source));
        };
        ensure!(
            self.settings.is_empty() && self.seed.is_none(),
            "A study takes no --set or --seed. Put them in its file."
        );
        self.corrections.check_unused()?;
        Ok(Opened::Study(study))
    }

    /// The files to import, if the input is such, with those at further paths.
    pub fn files_to_import(
        &self,
        further: &[String],
        observer: &dyn Observer,
    ) -> Result<Option<Vec<NamedFile>>> {
        let mut all = Vec::new();
        for input in [&self.input].into_iter().chain(further) {
            let Source::Foreign { files } = Source::find(input, observer)? else {
                ensure!(
                    further.is_empty(),
                    "\"{input}\" is no CAD file. Only those can be imported together, as floors."
                );
                return Ok(None);
            };
            all.extend(files);
        }
        Ok(Some(all))
    }

    /// Imports files, without the settings.
    pub fn import(
        &self,
        files: &[NamedFile],
        earlier: Option<&Project>,
    ) -> Result<(Project, Option<Overview>)> {
        source::import(files, &self.corrections, earlier)
    }

    fn project(&self, source: &Source) -> Result<Project> {
        self.with_settings(source.project(&self.corrections)?)
    }

    pub fn with_settings(&self, project: Project) -> Result<Project> {
        let mut settings = Vec::new();
        for setting in &self.settings {
            let (key, value) = setting
                .split_once('=')
                .with_context(|| format!("--set {setting} has no value. Write it as KEY=VALUE."))?;
            settings.push((key.trim().to_owned(), value.to_owned()));
        }
        settings.extend(self.seed.map(|seed| ("seed".to_owned(), seed.to_string())));
        with_settings(project, settings, |key, value| match (key, self.seed) {
            ("seed", Some(_)) => "--seed".to_owned(),
            _ => format!("--set {key}={value}"),
        })
    }
}

/// Sets dotted keys. `place` says where a key and a value were given, for an error.
pub fn with_settings(
    mut project: Project,
    mut settings: Vec<(String, String)>,
    place: impl Fn(&str, &str) -> String,
) -> Result<Project> {
    let is_fire = |(key, value): &mut (String, String)| {
        key == "fire.fds" && !matches!(value.trim(), "none" | "")
    };
    let fire = settings.extract_if(.., is_fire).last();
    project.set_all(&settings, place)?;
    // It comes last, since the heights decide which planes are read.
    if let Some((_, path)) = fire {
        project.set_fire(path.trim().trim_matches('"'), &mut disk::Folder(Path::new(".")))?;
    }
    Ok(project)
}

pub fn open_project(input: &str, observer: &dyn Observer) -> Result<Project> {
    Source::find(input, observer)?.project(&Corrections::default())
}

pub fn open_study(input: &str, observer: &dyn Observer) -> Result<Study> {
    Source::find(input, observer)?
        .study(Study::anywhere_among)?
        .context("This is not a study. A study file names a `scenario` and its `seeds`. To study a scenario as it is, give --seeds.")
}

/// What an input's name stands for.
pub enum Source {
    /// The files of a link, a bundle or a folder. `folder` is the last of these.
    Packed { files: Files, folder: Option<PathBuf> },
    /// Files that have to be imported.
    Foreign { files: Vec<NamedFile> },
    /// A single file. `folder` holds the files that it names, and is `None` for an example.
    File { name: String, bytes: Vec<u8>, folder: Option<PathBuf> },
}

impl Source {
    fn find(input: &str, observer: &dyn Observer) -> Result<Self> {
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
            return Self::among(files, Some(path), observer);
        }
        let bytes = disk::read(path).with_context(unreadable)?;
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        match FileKind::of(&name, &bytes) {
            // A link too long for a command line can be kept in a file.
            FileKind::Bundle | FileKind::Link => {
                Self::among(Files::from(vec![(name, bytes)]).unpacked()?, None, observer)
            }
            FileKind::Source => Ok(Self::Foreign {
                files: [(name, bytes)].into_iter().chain(source::project_beside(path)).collect(),
            }),
            _ => Ok(Self::File { name, bytes, folder: path.parent().map(Path::to_owned) }),
        }
    }

    fn among(files: Files, folder: Option<&Path>, observer: &dyn Observer) -> Result<Self> {
        Ok(match files.sources()? {
            Some(sources) => {
                if files.are_of_a_fire() {
                    observer.warn(&["The results of FDS in this folder are used only if `fire.fds` names their .smv file.".into()]);
                }
                Self::Foreign { files: sources }
            }
            None => Self::Packed { files, folder: folder.map(Path::to_owned) },
        })
    }

    fn project(&self, corrections: &Corrections) -> Result<Project> {
        let project = match self {
            Self::Foreign { files } => return Ok(source::import(files, corrections, None)?.0),
            Self::Packed { files, .. } => files.open(None)?,
            Self::File { name, bytes, folder } => {
                Project::open_with(name, bytes, &mut Named(folder.as_deref()))?
            }
        };
        corrections.check_unused().map(|()| project)
    }

    fn study(
        &self,
        find: fn(&Files) -> Result<Option<Study>, muster::Error>,
    ) -> Result<Option<Study>> {
        Ok(match self {
            Self::Foreign { .. } => None,
            Self::Packed { files, .. } => find(files)?,
            Self::File { name, bytes, folder } => (FileKind::of(name, bytes) == FileKind::Study)
                .then(|| Study::open(name, bytes, &mut Named(folder.as_deref())))
                .transpose()?,
        })
    }

    /// The folder in which a scenario that was saved beside the input, or in it, would find its files.
    pub fn folder(&self) -> Option<&Path> {
        match self {
            Self::Packed { folder, .. } | Self::File { folder, .. } => folder.as_deref(),
            Self::Foreign { .. } => None,
        }
    }
}

/// The files that one in a folder names, or that an example names. A study may also name an example.
struct Named<'a>(Option<&'a Path>);

impl Fetch for Named<'_> {
    fn whole(&mut self, name: &str) -> io::Result<Vec<u8>> {
        match self.0 {
            _ if name.starts_with("example:") => {
                let bundle = Source::find(name, &Terminal)
                    .and_then(|source| Ok(source.project(&Corrections::default())?.to_bundle()?));
                bundle.map_err(io::Error::other)
            }
            Some(folder) => disk::Folder(folder).whole(name),
            None => examples::read(name),
        }
    }

    fn in_parts(&mut self, name: &str) -> io::Result<Parts> {
        match self.0 {
            Some(folder) => disk::Folder(folder).in_parts(name),
            None => self.whole(name).map(Parts::from),
        }
    }
}
