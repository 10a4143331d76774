//! `muster import`: a drawing or a CAD file as a scenario and its pictures.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::Args;
use muster::Project;
use muster::internal::{PlacedRoom, Scenario, Site};
use muster_import::{LayerNote, NamedFile};
use serde::Serialize;

use crate::input::{Input, open_project};
use crate::observer::{Observer, Terminal};
use crate::output::{create_folder, write_whole};
use crate::printable;

const SCENARIO: &str = "scenario.toml";

#[derive(Args)]
pub struct Options {
    /// Write scenario.toml and its pictures to the folder DIR
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    /// Print what was understood as one JSON object
    #[arg(long)]
    pub json: bool,
    /// Keep the people, exits and settings of this earlier revision. Without it, those of DIR are kept if it holds the same building
    #[arg(long, value_name = "SCENARIO")]
    pub revises: Option<String>,
    /// Keep nothing of what DIR holds
    #[arg(long, conflicts_with = "revises")]
    pub afresh: bool,
    #[command(flatten)]
    pub input: Input,
    /// Further DWG, DXF, PDF or SVG files, one for each floor
    #[arg(help_heading = None)]
    pub floors: Vec<String>,
}

/// What was understood of a file.
#[derive(Serialize)]
pub struct Imported {
    /// The length of the file's unit, which for a picture is a pixel, m.
    metres_per_unit: f64,
    stairs: usize,
    people: u64,
    warnings: Vec<String>,
    floors: Vec<ImportedFloor>,
    /// The layers of a drawing, with their roles.
    layers: Vec<LayerNote>,
}

#[derive(Serialize)]
struct ImportedFloor {
    name: String,
    elevation: f64,
    /// The area that is not wall, m².
    walkable_area: f64,
    rooms: usize,
    /// The doorways, with those that are exits.
    doors: usize,
    exits: usize,
}

/// Imports the files, and writes the scenario with its pictures.
pub fn convert(options: &Options, observer: &dyn Observer) -> Result<(Project, Imported)> {
    let (project, layers) = match options.input.files_to_import(&options.floors, observer)? {
        Some(files) => revised(&files, options, observer)?,
        None if options.revises.is_some() => {
            bail!("--revises needs a CAD file as the new revision.")
        }
        None => (options.input.open(observer)?, Vec::new()),
    };
    let scenario = project.scenario();
    let site = Site::new(scenario, project.pictures(), project.fire(), None, &mut |_| {})?;
    let unfinished =
        site.blocking_error.iter().map(|error| format!("It does not run yet. {error}"));
    let no_exit = (scenario.source.is_some() && scenario.exits.is_empty()).then(|| {
        "The file shows no exit. Add one with --exit, or open the folder in the page.".to_owned()
    });
    let imported = Imported {
        metres_per_unit: scenario.metres_per_unit().unwrap_or(scenario.metres_per_pixel),
        stairs: scenario.stairs.len(),
        people: scenario.head_count(),
        warnings: project
            .warnings()
            .into_iter()
            .chain(site.warnings.clone())
            .chain(unfinished)
            .chain(no_exit)
            .collect(),
        floors: (0..scenario.floors.len()).map(|floor| described(scenario, &site, floor)).collect(),
        layers,
    };

    let (pictures, toml) = project.export("plan")?;
    create_folder(&options.out)?;
    for (name, bytes) in &pictures {
        write_whole(&options.out.join(name), bytes)?;
    }
    write_whole(&options.out.join(SCENARIO), toml.as_bytes())?;
    observer.warn(&imported.warnings);
    Ok((project, imported))
}

pub fn import(options: &Options, out: &mut impl Write) -> Result<()> {
    let (project, imported) = convert(options, &Terminal)?;
    let (scenario, file) = (project.scenario(), options.out.join(SCENARIO));
    if options.json {
        return Ok(writeln!(out, "{}", serde_json::to_string_pretty(&imported)?)?);
    }
    for ImportedFloor { name, walkable_area, rooms, doors, exits, .. } in &imported.floors {
        writeln!(
            out,
            "{}: {walkable_area:.0} m², rooms {rooms}, doorways {doors}, exits {exits}",
            printable(name)
        )?;
    }
    for layers in imported.layers.chunk_by(|a, b| a.role == b.role) {
        let names: Vec<String> =
            layers.iter().map(|layer| format!("\"{}\"", printable(&layer.name))).collect();
        writeln!(out, "{:?}: {}", layers[0].role, names.join(", "))?;
    }
    let unit = if scenario.source.is_some() { "unit" } else { "pixel" };
    writeln!(
        out,
        "Scale: {} m a {unit}. Stairs: {}. People: {}.",
        imported.metres_per_unit, imported.stairs, imported.people
    )?;
    writeln!(
        out,
        "Written to {}. Look at its pictures, or open the folder in the page.",
        file.display()
    )?;
    if !scenario.unconfirmed.is_empty() {
        writeln!(out, "When you have checked a guess, take it from `unconfirmed` in that file.")?;
    }
    Ok(())
}

/// The project of some files, with what an earlier revision had, and their layers by role. What the folder
/// held before is kept there as a bundle.
fn revised(
    files: &[NamedFile],
    options: &Options,
    observer: &dyn Observer,
) -> Result<(Project, Vec<LayerNote>)> {
    let file = options.out.join(SCENARIO);
    let in_folder = file.exists().then(|| open_project(&file.to_string_lossy(), observer));
    let in_folder = match in_folder {
        Some(Err(_)) if options.afresh => None,
        other => other
            .transpose()
            .context("What the folder holds does not open. Mend it, or add --afresh")?,
    };
    let named =
        options.revises.as_deref().map(|named| open_project(named, observer)).transpose()?;
    let earlier = named.as_ref().or(in_folder.as_ref().filter(|_| !options.afresh));
    let is_revision = |earlier: &Project, new: &Project| {
        new.scenario().source.is_some() && (named.is_some() || earlier.is_revised_by(new))
    };
    let (project, overview) = match (earlier, earlier.map(|_| options.input.import(files, earlier)))
    {
        (Some(earlier), Some(Ok((new, overview)))) if is_revision(earlier, &new) => {
            (earlier.revised_by(&new)?, overview)
        }
        (_, Some(Err(error))) if named.is_some() => return Err(error),
        _ if named.is_some() => {
            bail!("A scanned page cannot be a revision. Import it without --revises.")
        }
        _ => options.input.import(files, None)?,
    };
    let project = options.input.with_settings(project)?;
    if let Some(before) = in_folder {
        let mut names =
            (1..).map(|number: u32| options.out.join(format!("earlier-{number}.muster")));
        let kept = names.find(|path| !path.exists()).context("The folder is full")?;
        write_whole(&kept, &before.to_bundle()?)?;
        observer.warn(&[format!("What the folder held before is now in {}.", kept.display())]);
    }
    let mut layers = overview.map(|overview| overview.layers).unwrap_or_default();
    layers.sort_by_key(|layer| layer.role);
    Ok((project, layers))
}

fn described(scenario: &Scenario, site: &Site, floor: usize) -> ImportedFloor {
    let (geometry, places) = (site.geometry(), site.places());
    let doorways = places
        .doorways
        .iter()
        .filter(|doorway| geometry.floor_at(doorway.opening.middle()) == floor);
    let with_doorways: BTreeSet<usize> =
        places.doorways.iter().flat_map(|doorway| doorway.rooms).flatten().collect();
    let is_room = |(at, room): &(usize, &PlacedRoom)| {
        room.floor == floor
            && !room.is_outside
            && (room.zone.is_some() || with_doorways.contains(at))
    };
    ImportedFloor {
        name: scenario.floors[floor].name.clone(),
        elevation: scenario.elevations()[floor],
        walkable_area: (f64::from(geometry.walkable_area(floor)) * 10.0).round() / 10.0,
        rooms: places.rooms.iter().enumerate().filter(is_room).count(),
        doors: doorways.count(),
        exits: scenario.exits.iter().filter(|exit| exit.floor == floor).count(),
    }
}
