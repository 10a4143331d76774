//! A scenario together with its pictures: opened from any supported file, edited and stored.

pub mod archive;
mod bare;
mod draft;
mod edit;
mod files;
mod floors;
mod history;
pub mod link;
mod reach;
mod room;

use std::io;
use std::sync::Arc;

use draft::Draft;
pub use edit::{Edit, Paint, Stencil};
pub use files::{Files, is_study_file};
pub use history::History;
pub use link::{LONG_LINK, is_link};
pub use reach::Reach;

use crate::error::{Error, Result};
use crate::picture::{Claims, Drawing, Patches, Picture, Raster, Tracing};
use crate::scenario::{Floor, Marker, Scenario, conf, matrix, text, toml_file};

/// A scenario and its floorplan: all that a run needs.
#[derive(Debug, Clone, PartialEq)]
pub struct Project {
    scenario: Scenario,
    pictures: Arc<[Picture]>,
    /// Warnings about the files that the project was read from.
    warnings: Vec<String>,
    guesses: Guesses,
}

/// A file's name and its contents.
pub type NamedFile = (String, Vec<u8>);

/// What was made up for a bare picture, and the user has not yet settled.
#[derive(Debug, Clone, Default, PartialEq)]
struct Guesses {
    scale: bool,
    /// The zones whose count follows from their area, by name.
    counts: Vec<String>,
    /// Doubts about the roles that were guessed for colours.
    doubts: Vec<String>,
    /// Whether the picture was never meant to have zones and exits.
    is_plain_drawing: bool,
    /// The drawing that the walls were traced from, and how.
    drawing: Option<(Arc<Drawing>, Tracing)>,
}

impl Project {
    /// Opens a scenario `.toml`, a legacy `.conf`, a `.muster` bundle, a room matrix or a bare
    /// image. `read` fetches each image that a scenario names.
    ///
    /// # Errors
    /// When a file is missing, damaged or holds a value out of range.
    pub fn open(
        name: &str,
        bytes: &[u8],
        read: impl FnMut(&str) -> io::Result<Vec<u8>>,
    ) -> Result<Self> {
        let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
        let extension = extension.to_lowercase();
        let opened = match extension.as_str() {
            "toml" if is_study_file(name, bytes) => {
                Err(Error::new("This is a study, not one scenario. Run it with `muster study`."))
            }
            "toml" => text::decode(bytes)
                .and_then(|source| toml_file::read(&source))
                .and_then(|(scenario, warnings)| Self::with_images(scenario, warnings, read)),
            "conf" => text::decode(bytes)
                .and_then(|source| conf::read(&source))
                .and_then(|(scenario, warnings)| Self::with_images(scenario, warnings, read))
                .map(Self::without_absent_colours),
            _ if extension == "muster" || archive::is_zip(bytes) => {
                Files::from_bundle(bytes).and_then(|files| files.open(None))
            }
            _ if matches!(extension.as_str(), "txt" | "csv" | "tsv" | "m")
                || text::decode(bytes).is_ok_and(|source| matrix::is_matrix(&source)) =>
            {
                text::decode(bytes).and_then(|source| Self::from_matrix(&source))
            }
            _ => Self::from_image(name, bytes),
        };
        let mut project = opened.map_err(|error| error.within(name))?;
        if project.scenario.name.is_empty() {
            project.scenario.name = stem.to_owned();
        }
        Ok(project)
    }

    /// Opens a share link.
    ///
    /// # Errors
    /// When the link is cut off or damaged.
    pub fn from_link(link: &str) -> Result<Self> {
        Files::from_link(link)?.open(None)
    }

    fn with_images(
        scenario: Scenario,
        warnings: Vec<String>,
        mut read: impl FnMut(&str) -> io::Result<Vec<u8>>,
    ) -> Result<Self> {
        let picture = |(position, floor): (usize, &Floor)| {
            let bytes = read(&floor.image).map_err(|cause| {
                Error::new(format!("The image \"{}\" cannot be read: {cause}.", floor.image))
            })?;
            let raster = Raster::decode(&bytes).map_err(|error| error.within(&floor.image))?;
            Ok(raster.flatten(&claims(&scenario, position, &raster)))
        };
        let pictures: Arc<[Picture]> =
            scenario.floors.iter().enumerate().map(picture).collect::<Result<_>>()?;
        let scenario = with_all_spots_counted(scenario, &pictures).validated()?;
        Ok(Self { scenario, pictures, warnings, guesses: Guesses::default() })
    }

    /// Changes one dotted key of the scenario, such as `people.speed` or `exits.0.capacity`.
    /// `value` is written as in a scenario file; `none` removes the key.
    ///
    /// # Errors
    /// When the key is unknown or the value is not allowed. The project is then unchanged.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let mut changed = toml_file::with_setting(&self.scenario, key, value)?;
        if changed.floors.len() != self.pictures.len()
            || changed
                .floors
                .iter()
                .zip(&self.scenario.floors)
                .any(|(new, old)| new.image != old.image)
        {
            return Err(Error::at_key(
                key,
                "The image cannot be set here. Name it in the scenario file.",
            ));
        }
        let mut guesses = self.guesses.clone();
        guesses.scale &= key != "metres_per_pixel";
        for (position, spawn) in changed.spawns.iter().enumerate() {
            guesses
                .counts
                .retain(|name| *name != spawn.name || key != format!("spawns.{position}.count"));
        }
        if key == "metres_per_pixel" && !guesses.counts.is_empty() {
            for (floor, picture) in self.pictures.iter().enumerate() {
                let mut draft = Draft::new(&changed, floor, picture)?;
                draft.guess_counts(0..changed.spawns.len());
                for (spawn, guessed) in changed.spawns.iter_mut().zip(draft.scenario.spawns) {
                    if guesses.counts.contains(&spawn.name) {
                        spawn.count = guessed.count;
                    }
                }
            }
        }
        // Measures and dangers stay on their part of the picture.
        let growth = changed.metres_per_pixel / self.scenario.metres_per_pixel;
        let corners =
            changed.measures.iter_mut().flat_map(|measure| [&mut measure.from, &mut measure.to]);
        let points = corners.chain(changed.dangers.iter_mut().map(|danger| &mut danger.at));
        points
            .chain(changed.stairs.iter_mut().filter_map(|stair| stair.offset.as_mut()))
            .flatten()
            .for_each(|coordinate| *coordinate *= growth);
        (self.scenario, self.guesses) =
            (with_all_spots_counted(changed, &self.pictures).validated()?, guesses);
        Ok(())
    }

    /// A `.muster` bundle: a zip of the scenario, with every default written out, and its plan.
    ///
    /// # Errors
    /// When the scenario names a colour or index that its plan lacks.
    pub fn to_bundle(&self) -> Result<Vec<u8>> {
        self.bundle(false)
    }

    /// A link that holds the whole project, for the Muster page at the address `page`.
    ///
    /// # Errors
    /// As for [`Self::to_bundle`].
    pub fn to_link(&self, page: &str) -> Result<String> {
        link::write_fitting(page, |is_plain| self.bundle(is_plain))
    }

    fn bundle(&self, is_plain: bool) -> Result<Vec<u8>> {
        let (images, toml) = self.stored("plan", is_plain, &[])?;
        Ok(archive::pack(&[vec![("scenario.toml".into(), toml.into())], images].concat()))
    }

    /// The pictures as PNG files that follow the index rule, and the scenario file that names them.
    /// Floors that look alike share a file, which may be one of `known`. `is_plain` makes all walls
    /// one colour, and all floor another.
    pub(crate) fn stored(
        &self,
        stem: &str,
        is_plain: bool,
        known: &[NamedFile],
    ) -> Result<(Vec<NamedFile>, String)> {
        let (mut scenario, mut images) = (self.scenario.clone(), Vec::<NamedFile>::new());
        for (floor, picture) in self.pictures.iter().enumerate() {
            let mut draft = Draft::new(&scenario, floor, picture)?;
            if is_plain {
                draft.merge_plain_colours();
            }
            let (tidied, picture) = draft.tidy()?;
            let (png, own) = (
                picture.encode(),
                if floor == 0 {
                    format!("{stem}.png")
                } else {
                    format!("{stem}-floor-{floor}.png")
                },
            );
            let shared = known
                .iter()
                .chain(&images)
                .find(|(_, bytes)| *bytes == png)
                .map(|(name, _)| name.clone());
            images.extend(shared.is_none().then(|| (own.clone(), png)));
            scenario = tidied;
            scenario.floors[floor].image = shared.unwrap_or(own);
        }
        Ok((images, toml_file::write(&scenario)))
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

    /// What was doubtful about the files, and what had to be guessed.
    pub fn warnings(&self) -> Vec<String> {
        let scale = self.guesses.scale.then(|| {
            format!(
                "A picture has no scale, so {} m a pixel is assumed. Set the true one.",
                self.scenario.metres_per_pixel
            )
        });
        self.warnings.iter().chain(&self.guesses.doubts).cloned().chain(scale).collect()
    }

    /// Whether the project was opened from a drawing, on which zones and exits are yet to be
    /// painted.
    pub fn is_plain_drawing(&self) -> bool {
        self.guesses.is_plain_drawing
    }

    pub fn scale_is_guessed(&self) -> bool {
        self.guesses.scale
    }

    /// How the walls were traced, if the plan was made from a drawing.
    pub fn tracing(&self) -> Option<Tracing> {
        self.guesses.drawing.as_ref().map(|(_, tracing)| *tracing)
    }

    /// The scenario as a file, with every default written out.
    pub fn to_toml(&self) -> String {
        toml_file::write(&self.scenario)
    }

    /// The floors as PNG files that follow the index rule, and the scenario file that goes with them.
    pub fn export(&self, stem: &str) -> Result<(Vec<NamedFile>, String)> {
        self.stored(stem, true, &[])
    }
}

fn with_all_spots_counted(scenario: Scenario, pictures: &[Picture]) -> Scenario {
    pictures
        .iter()
        .enumerate()
        .fold(scenario, |scenario, (floor, picture)| with_spots_counted(scenario, floor, picture))
}

/// A zone of spots holds as many people as it has patches.
fn with_spots_counted(mut scenario: Scenario, floor: usize, picture: &Picture) -> Scenario {
    for spawn in scenario.spawns.iter_mut().filter(|spawn| spawn.spots && spawn.floor == floor) {
        let is_marked =
            |index: u16| spawn.marker().matches(index.into(), picture.palette[usize::from(index)]);
        spawn.count = Patches::find(&picture.indices, picture.width, is_marked).list.len() as u32;
    }
    scenario
}

fn claims(scenario: &Scenario, position: usize, raster: &Raster) -> Claims {
    let floor = &scenario.floors[position];
    let regions = scenario
        .regions()
        .into_iter()
        .filter(|region| region.floor == position)
        .map(|region| region.marker());
    let markers: Vec<_> =
        regions.chain(floor.walls.iter().chain(&floor.free).flatten().copied()).collect();
    let mut indices: Vec<u16> = markers.iter().filter_map(|marker| marker.index()).collect();
    if floor.walls.is_none() && !indices.is_empty() {
        indices.extend([0, 1]);
    }
    let in_palette =
        |index: u16| if raster.indexed { raster.colours.get(usize::from(index)) } else { None };
    let colour_of =
        |marker: &Marker| marker.colour().or_else(|| in_palette(marker.index()?).copied());
    Claims {
        indices,
        colours: markers.iter().filter_map(|marker| marker.colour()).collect(),
        walls: floor.walls.iter().flatten().filter_map(colour_of).collect(),
    }
}
