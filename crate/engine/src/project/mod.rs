//! A scenario together with its pictures: opened from any supported file, edited and stored.

mod alteration;
pub mod archive;
pub mod backdrop;
mod bare;
mod draft;
mod edit;
mod embedded;
mod files;
mod fire;
mod floors;
mod history;
mod kind;
pub mod link;
pub mod opening;
mod openings;
pub mod paths;
mod reach;
mod revision;
mod room;
mod rooms;
mod settings;
mod stairs;
mod understanding;
mod walkable_area;

use std::io;
use std::sync::Arc;

pub use alteration::{Alteration, ExitSite};
use draft::Draft;
pub use edit::{Edit, Paint, Stencil};
pub use files::{Files, Finder, MainFile};
pub use fire::Beside;
pub use history::History;
pub use kind::{FileKind, stem};
pub use link::{LONG_LINK, is_link};
use opening::Opener;
pub use openings::{OpeningKind, OpeningShape};
pub use reach::Reach;
pub use stairs::StairShape;

use crate::budget::PIXEL_BYTES;
use crate::error::{Result, quoted};
use crate::fetch::Fetch;
use crate::fire::{EXTENSION, FireData};
use crate::picture::{Drawing, Patches, Picture, Tracing};
use crate::scenario::{Guess, Scenario, Spawn, TitleBlock, toml_file};

/// A scenario and its floorplan: all that a run needs.
#[derive(Debug, Clone, PartialEq)]
pub struct Project {
    scenario: Scenario,
    /// One for each floor. Floors, variants and earlier states share those that are alike.
    pictures: Vec<Arc<Picture>>,
    /// What the scenario's `fire.fds` names.
    fire: Option<Arc<FireData>>,
    /// Warnings about the files that the project was read from, and the settings made since.
    warnings: Vec<String>,
    guesses: Guesses,
}

/// A file's name and its contents.
pub type NamedFile = (String, Vec<u8>);

/// What the scenario does not say of itself: mostly what was made up for a bare picture, and is not yet settled.
#[derive(Debug, Clone, Default, PartialEq)]
struct Guesses {
    scale: bool,
    /// The zones whose count follows from their area, by name.
    counts: Vec<String>,
    /// Doubts about the roles that were guessed for colours.
    doubts: Vec<String>,
    /// Whether the picture was never meant to have zones and exits.
    is_plain_drawing: bool,
    /// Whether its rooms, doorways and exits were found.
    is_understood: bool,
    /// Whether the people were made up for a bare picture.
    people: bool,
    /// Whether any picture's file was anti-aliased, or compressed with loss.
    has_soft_edges: bool,
    /// The keys of `[people]` that the user has given, where their values do not show that.
    stated: Vec<String>,
    /// The drawing that the walls were traced from, and how.
    drawing: Option<(Arc<Drawing>, Tracing)>,
}

impl Project {
    /// Opens a scenario `.toml`, a legacy `.conf`, a `.muster` bundle, a room matrix or a bare
    /// image. `read` fetches each image, and each file of a fire, that a scenario names.
    ///
    /// # Errors
    /// When a file is missing, damaged or holds a value out of range.
    pub fn open(
        name: &str,
        bytes: &[u8],
        mut read: impl FnMut(&str) -> io::Result<Vec<u8>>,
    ) -> Result<Self> {
        Self::open_with(name, bytes, &mut read)
    }

    /// Opens a share link.
    ///
    /// # Errors
    /// When the link is cut off or damaged.
    pub fn from_link(link: &str) -> Result<Self> {
        Files::from_link(link)?.open(None)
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
    /// As for [`Self::to_bundle`], and when the data of a fire is too large for a link.
    pub fn to_link(&self, page: &str) -> Result<String> {
        link::check_fires([self])?;
        link::write_fitting(page, |is_plain| self.bundle(is_plain))
    }

    fn bundle(&self, is_plain: bool) -> Result<Vec<u8>> {
        let (images, toml) = self.stored("plan", is_plain, &[])?;
        Ok(archive::pack(&[vec![("scenario.toml".into(), toml.into())], images].concat()))
    }

    /// The pictures as PNG files that follow the index rule, then any fire's data, and the scenario file that names them.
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
        if let Some(data) = self.fire.as_ref().map(|fire| fire.to_stored()) {
            let shared =
                known.iter().find(|(_, bytes)| bytes == data).map(|(name, _)| name.clone());
            let own = format!("{stem}.{EXTENSION}");
            images.extend(shared.is_none().then(|| (own.clone(), data.to_vec())));
            scenario.fire.fds = Some(shared.unwrap_or(own));
        }
        Ok((images, toml_file::write(&scenario)))
    }
}

/// For this workspace's own crates; see [`crate::internal`].
#[doc(hidden)]
impl Project {
    /// As [`Self::open`], for files that may be too large to hold.
    pub fn open_with(name: &str, bytes: &[u8], fetch: &mut dyn Fetch) -> Result<Self> {
        let mut opener = Opener::default();
        let described = opener.describe(name, bytes, fetch)?;
        opener.finish(described)
    }

    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    pub fn pictures(&self) -> &[Arc<Picture>] {
        &self.pictures
    }

    /// Another scenario on the same pictures, with the same regions.
    pub(crate) fn with_scenario(&self, scenario: Scenario) -> Result<Self> {
        let (scenario, pictures) = (scenario.validated()?, self.pictures.clone());
        let fire = self.fire.clone().filter(|_| scenario.fire.fds.is_some());
        Ok(Self { scenario, pictures, fire, warnings: Vec::new(), guesses: Guesses::default() })
    }

    /// The project with another title block for its reports.
    pub fn with_title_block(&self, report: TitleBlock) -> Self {
        Self { scenario: Scenario { report, ..self.scenario.clone() }, ..self.clone() }
    }

    /// The memory that the pictures take, if none is shared.
    pub(crate) fn picture_bytes(&self) -> u64 {
        self.pictures.iter().map(|picture| picture.indices.len() as u64 * PIXEL_BYTES).sum()
    }

    /// What was doubtful about the files, what had to be guessed, and which settings change nothing.
    pub fn warnings(&self) -> Vec<String> {
        let at_once = self.scenario.zero_response_warning(self.guesses.people);
        self.warnings_about_files()
            .into_iter()
            .chain(at_once)
            .chain(self.scenario.idle_settings(&self.guesses.stated))
            .collect()
    }

    /// The first two of those.
    pub(crate) fn warnings_about_files(&self) -> Vec<String> {
        let scale = self.guesses.scale.then(|| {
            format!(
                "A picture has no scale, so {} m a pixel is assumed. Set the true one.",
                self.scenario.metres_per_pixel
            )
        });
        let given = self.warnings.iter().chain(&self.guesses.doubts).cloned();
        let guesses = self.scenario.guess_warnings().into_iter().map(|(_, warning)| warning);
        given.chain(scale).chain(guesses).collect()
    }

    /// Whether the project was opened from a drawing, on which zones and exits are yet to be
    /// painted.
    pub fn is_plain_drawing(&self) -> bool {
        self.guesses.is_plain_drawing
    }

    /// The project as an importer has just made it, which opens for review. `warnings` are the importer's.
    pub fn into_imported(mut self, warnings: Vec<String>) -> Self {
        self.guesses.is_plain_drawing = true;
        self.warn(warnings);
        self
    }

    pub fn scale_is_guessed(&self) -> bool {
        self.guesses.scale || self.scenario.unconfirmed.contains(&Guess::Scale)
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
        // The lettering and furniture of a drawing are worth keeping.
        let is_drawn = self.scenario.source.is_some()
            || self.pictures.iter().any(|picture| picture.palette.contains(&backdrop::OUTSIDE));
        self.stored(stem, !is_drawn, &[])
    }
}

fn with_all_spots_counted(scenario: Scenario, pictures: &[Arc<Picture>]) -> Scenario {
    pictures
        .iter()
        .enumerate()
        .fold(scenario, |scenario, (floor, picture)| with_spots_counted(scenario, floor, picture))
}

/// A zone of spots holds as many people as it has patches.
fn with_spots_counted(mut scenario: Scenario, floor: usize, picture: &Picture) -> Scenario {
    let is_spots = |spawn: &&mut Spawn| spawn.spots && spawn.floor == floor;
    let mut zones: Vec<&mut Spawn> = scenario.spawns.iter_mut().filter(is_spots).collect();
    if zones.is_empty() {
        return scenario;
    }
    let zone_of =
        |(index, &colour)| zones.iter().position(|zone| zone.marker().matches(index, colour));
    let zone_of: Vec<Option<usize>> = picture.palette.iter().enumerate().map(zone_of).collect();
    zones.iter_mut().for_each(|zone| zone.count = 0);
    let is_spot = |index: u16| zone_of[usize::from(index)].is_some();
    Patches::each(&picture.indices, picture.width, is_spot, |patch| {
        zones[zone_of[usize::from(patch.value)].unwrap_or_default()].count += 1;
    });
    scenario
}

/// A warning if counting the spots has replaced a count that was given.
fn overridden_counts(given: &Scenario, counted: &Scenario) -> Option<String> {
    let zones = given.spawns.iter().zip(&counted.spawns);
    let changed = zones.filter(|(given, counted)| given.count > 0 && given.count != counted.count);
    let names: Vec<&String> = changed.map(|(_, counted)| &counted.name).collect();
    (!names.is_empty()).then(|| {
        format!(
            "The `count` of {} has no effect, since one person starts on each of its spots. Use \
             `occupancy` to fill more or fewer.",
            quoted(names)
        )
    })
}
