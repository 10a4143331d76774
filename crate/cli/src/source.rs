//! Imports an architect's files, or another simulator's.

use std::path::Path;

use anyhow::{Context, Result, bail};
use clap::Args;
use muster::Project;
use muster::internal::Files;
use muster_import::{Choices, Format, Imported, NamedFile, Overview};

use crate::disk;

/// The user's corrections to an import.
#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "For a DWG, DXF, IFC, PDF, SVG, WKT or FDS file")]
pub struct Corrections {
    /// Give a layer a role: wall, glass, door, opening, stair, shown or hidden
    #[arg(long = "layer", value_name = "NAME=ROLE")]
    pub layers: Vec<String>,
    /// Read this page of a PDF, counted from 1
    #[arg(long, value_name = "N")]
    pub pdf_page: Option<u32>,
    /// Read only the rectangle between two corners, in the file's coordinates
    #[arg(long, value_name = "X,Y,X,Y", value_parser = corners, allow_hyphen_values = true)]
    pub region: Option<[f64; 4]>,
    /// The length of the file's unit in metres, such as 0.001
    #[arg(long, value_name = "METRES")]
    pub unit: Option<f64>,
    /// Add an exit between two corners, in the file's coordinates
    #[arg(long = "exit", value_name = "X,Y,X,Y", value_parser = corners, allow_hyphen_values = true)]
    pub exits: Vec<[f64; 4]>,
}

fn corners(text: &str) -> Result<[f64; 4]> {
    let numbers =
        text.split(',').map(|number| number.trim().parse().ok()).collect::<Option<Vec<f64>>>();
    numbers
        .and_then(|numbers| numbers.try_into().ok())
        .context("give four numbers with commas between them")
}

impl Corrections {
    /// These corrections, and for the rest those that an earlier revision was imported with.
    fn choices(&self, earlier: Option<&Project>) -> Result<Choices> {
        let mut choices = Choices { exits: self.exits.clone(), ..Choices::default() };
        if let Some(source) = earlier.and_then(|earlier| earlier.scenario().source.as_ref()) {
            choices.layers = source
                .layers
                .iter()
                .filter_map(|(name, role)| Some((name.clone(), role.parse().ok()?)))
                .collect();
            (choices.page, choices.region) = (source.page, source.region);
        }
        for layer in &self.layers {
            let (name, role) = layer
                .rsplit_once('=')
                .with_context(|| format!("--layer {layer} has no role. Write it as NAME=ROLE."))?;
            choices.layers.insert(name.to_owned(), role.trim().to_lowercase().parse()?);
        }
        (choices.page, choices.region) =
            (self.pdf_page.or(choices.page), self.region.or(choices.region));
        choices.metres_per_unit = self.unit;
        Ok(choices)
    }

    pub fn check_unused(&self) -> Result<()> {
        if *self != Self::default() {
            bail!(
                "--layer, --pdf-page, --region, --unit and --exit are for a DWG, DXF, IFC, PDF, SVG, WKT or FDS file. Use --set."
            );
        }
        Ok(())
    }
}

/// The project that some files give, and their sheet. `earlier` is the revision that they follow.
pub fn import(
    files: &[NamedFile],
    corrections: &Corrections,
    earlier: Option<&Project>,
) -> Result<(Project, Option<Overview>)> {
    let mut choices = corrections.choices(earlier)?;
    let first = read(files, &choices)?;
    // A scale that the user has measured holds for each revision in the same format.
    let format =
        |project: &Project| Format::by_name(project.scenario().source.as_ref()?.files.first()?);
    let measured = earlier.filter(|earlier| {
        first.0.scale_is_guessed()
            && !earlier.scale_is_guessed()
            && format(earlier) == format(&first.0)
    });
    choices.metres_per_unit = measured.and_then(|earlier| earlier.scenario().metres_per_unit());
    if choices.metres_per_unit.is_some() { read(files, &choices) } else { Ok(first) }
}

fn read(files: &[NamedFile], choices: &Choices) -> Result<(Project, Option<Overview>)> {
    // A library that stumbles on a damaged file gives a refusal, which says more than its own last words.
    let hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let imported = muster_import::import(files, choices);
    std::panic::set_hook(hook);
    let Imported { files, metres_per_pixel, warnings, overview } = imported?;
    let mut project = Files::from(files).open(None)?.into_imported(warnings);
    if let Some(scale) = metres_per_pixel {
        project.set("metres_per_pixel", &scale.to_string())?;
    }
    Ok((project, overview))
}

/// The JuPedSim project that belongs to a WKT file by its name, if there is one.
pub fn project_beside(path: &Path) -> Option<NamedFile> {
    let stem = path
        .file_stem()?
        .to_str()
        .filter(|_| Format::by_name(&path.to_string_lossy()) == Some(Format::Wkt))?;
    let name =
        if stem == "geometry" { "config.json".into() } else { format!("{stem}.config.json") };
    Some((name.clone(), disk::read(&path.with_file_name(name)).ok()?))
}
