//! Opens files in two steps. All are *described* first, from their text and their pictures' headers,
//! so that what exceeds the memory budget is refused before any picture is decoded.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use super::embedded::embedded_picture;
use super::fire::{fetch_fire, read_fire};
use super::kind::{self, FileKind};
use super::{Files, Guesses, Project, paths, with_all_spots_counted};
use crate::budget::{self, DECODING_BYTES, PIXEL_BYTES};
use crate::error::{Error, Result};
use crate::fetch::Fetch;
use crate::fire::{self, FireData};
use crate::geometry::footprint::{FloorSize, Footprint};
use crate::picture::{Claims, Picture, Raster};
use crate::scenario::toml_file::{self, ScenarioFile};
use crate::scenario::{Marker, Scenario, conf, text};

pub const BLURRED_SPOTS: &str = "Soft edges and compression can lose small spots or run them together, and each \
     is one person. Check the number of people, or save the plan as a PNG without anti-aliasing.";

/// Fetches a file by the name that another gives it.
pub type Reader<'a> = &'a mut dyn Fetch;

/// A project whose pictures are yet to be decoded.
#[derive(Clone)]
pub struct Described {
    /// The name of its file.
    name: String,
    content: Content,
    pub warnings: Vec<String>,
}

#[derive(Clone)]
enum Content {
    /// `uncounted` has the zones whose people follow from their use.
    Scenario {
        scenario: Scenario,
        is_conf: bool,
        floors: Vec<MarkedFile>,
        uncounted: Vec<usize>,
        stated: Vec<String>,
        fire: Option<Arc<FireData>>,
    },
    Picture(Rc<[u8]>),
    Matrix(Project),
}

/// A picture's file with what a scenario marks on it. Floors that agree in both share one picture.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct MarkedFile {
    /// A position in [`Opener::files`].
    file: usize,
    /// What marks the floor's zones, exits, stairs, doors and smoke.
    regions: Vec<Marker>,
    walls: Option<Vec<Marker>>,
    free: Option<Vec<Marker>>,
    /// Whether a zone has one person on each of its patches.
    has_spots: bool,
}

struct Decoded {
    picture: Arc<Picture>,
    /// The warnings about its file.
    warnings: Vec<String>,
    has_soft_edges: bool,
}

/// Opens the projects of one scenario or study within one budget.
#[derive(Default)]
pub struct Opener {
    /// The distinct files of pictures.
    files: Vec<Rc<[u8]>>,
    positions: BTreeMap<Rc<[u8]>, usize>,
    /// Each picture, once it has been decoded.
    pictures: BTreeMap<MarkedFile, Option<Decoded>>,
    /// The distinct fires.
    fires: Vec<Arc<FireData>>,
    /// The memory for the files and the pictures so far.
    kept_bytes: u64,
    /// The most that decoding one picture takes.
    decoding_bytes: u64,
}

impl Opener {
    /// Reads a file of any kind, and the files that it names.
    pub fn describe(&mut self, name: &str, bytes: &[u8], read: Reader) -> Result<Described> {
        let mut describe = || {
            let (content, warnings) = match FileKind::of(name, bytes) {
                _ if kind::extension(name) == "smv" || fire::is_stored(bytes) => {
                    return Err(Error::new(
                        "These are the results of a fire, which need a plan. Open the plan first and drop FDS's folder \
                         on it, or name this file as `fire.fds` in a scenario.",
                    ));
                }
                FileKind::Study => {
                    return Err(Error::new(
                        "This is a study, not one scenario. Run it with `muster study`.",
                    ));
                }
                FileKind::Source => {
                    return Err(Error::new(
                        "This file has to be imported first. Open it by itself, or use `muster import`, and name the scenario that results.",
                    ));
                }
                FileKind::Bundle => return Files::from_bundle(bytes)?.describe(self, None),
                FileKind::Link => {
                    return Files::from_link(&text::letters(bytes))?.describe(self, None);
                }
                FileKind::Scenario => {
                    self.with_pictures(toml_file::read(&text::decode(bytes)?)?, false, read)?
                }
                FileKind::Conf => {
                    let (scenario, warnings) = conf::read(&text::decode(bytes)?)?;
                    self.with_pictures(
                        ScenarioFile {
                            scenario,
                            warnings,
                            pictures: Default::default(),
                            uncounted: Vec::new(),
                            stated: Vec::new(),
                        },
                        true,
                        read,
                    )?
                }
                FileKind::Matrix => {
                    let project = Project::from_matrix(&text::decode(bytes)?)?;
                    self.keep(project.picture_bytes(), 0)?;
                    (Content::Matrix(project), Vec::new())
                }
                FileKind::Picture => {
                    let [width, height] = Raster::size_of(bytes)?;
                    let pixels = (width * height) as u64;
                    // A drawing is kept beside the picture that is traced from it.
                    self.keep(bytes.len() as u64 + pixels * (PIXEL_BYTES + 1), pixels)?;
                    (Content::Picture(bytes.into()), Vec::new())
                }
            };
            Ok(Described { name: name.to_owned(), content, warnings })
        };
        describe().map_err(|error| error.within(name))
    }

    fn with_pictures(
        &mut self,
        file: ScenarioFile,
        is_conf: bool,
        read: Reader,
    ) -> Result<(Content, Vec<String>)> {
        let ScenarioFile { mut scenario, mut warnings, pictures, uncounted, stated } = file;
        scenario.floors.iter_mut().for_each(|floor| floor.image = paths::unescaped(&floor.image));
        let (mut floors, mut sizes, mut by_name) = (Vec::new(), Vec::new(), BTreeMap::new());
        let mut sheets = Vec::new();
        for (position, floor) in scenario.floors.iter().enumerate() {
            let image = floor.image.as_str();
            if !by_name.contains_key(image) {
                let bytes = match embedded_picture(&pictures, image, read, &mut warnings)? {
                    Some(bytes) => bytes,
                    None => read.whole(image).map_err(|cause| {
                        Error::new(format!("The image \"{image}\" cannot be read: {cause}."))
                    })?,
                };
                let size = Raster::size_of(&bytes).map_err(|error| error.within(image))?;
                sheets.extend(Raster::dots_a_metre(&bytes).map(|dots| (image, size[0], dots)));
                by_name.insert(image, (self.add_file(bytes)?, size));
            }
            let (file, [width, height]) = by_name[image];
            let marked = MarkedFile::new(file, &scenario, position);
            if !self.pictures.contains_key(&marked) {
                let pixels = (width * height) as u64;
                self.keep(pixels * PIXEL_BYTES, pixels)?;
                self.pictures.insert(marked.clone(), None);
            }
            floors.push(marked);
            sizes.push(FloorSize { width: width as u64, height: height as u64, walkable: 0 });
        }
        Footprint::of(&scenario, &sizes)?;
        warnings.extend(other_resolution(&sheets));
        let mut fire = None;
        if let Some(path) = scenario.fire.fds.as_deref().map(paths::unescaped) {
            let embedded = embedded_picture(&pictures, &path, read, &mut warnings)?;
            let bytes = embedded.map_or_else(|| fetch_fire(&path, read), Ok)?;
            fire = Some(self.add_fire(read_fire(&scenario, &path, bytes, read)?)?);
        }
        Ok((Content::Scenario { scenario, is_conf, floors, uncounted, stated, fire }, warnings))
    }

    fn add_fire(&mut self, data: FireData) -> Result<Arc<FireData>> {
        if let Some(known) = self.fires.iter().find(|known| ***known == data) {
            return Ok(Arc::clone(known));
        }
        self.keep(data.bytes(), 0)?;
        let data = Arc::new(data);
        self.fires.push(Arc::clone(&data));
        Ok(data)
    }

    fn add_file(&mut self, bytes: Vec<u8>) -> Result<usize> {
        if let Some(&position) = self.positions.get(&bytes[..]) {
            return Ok(position);
        }
        self.keep(bytes.len() as u64, 0)?;
        let bytes: Rc<[u8]> = bytes.into();
        self.positions.insert(Rc::clone(&bytes), self.files.len());
        self.files.push(bytes);
        Ok(self.files.len() - 1)
    }

    /// Counts more memory that is kept, and a picture of so many pixels that is to be decoded.
    pub fn keep(&mut self, bytes: u64, pixels: u64) -> Result<()> {
        self.kept_bytes += bytes;
        self.decoding_bytes = self.decoding_bytes.max(pixels * DECODING_BYTES);
        budget::check(
            self.kept_bytes + self.decoding_bytes,
            "Opening the floors and variants up to this one",
            "Scale the pictures down, crop them, or use fewer.",
        )
    }

    /// Decodes whichever of a project's pictures no other has needed yet.
    pub fn finish(&mut self, Described { name, content, warnings }: Described) -> Result<Project> {
        let opened = match content {
            Content::Scenario { scenario, is_conf, floors, uncounted, stated, fire } => self
                .decoded(scenario, &floors, &uncounted)
                .map(|project| Project {
                    fire,
                    guesses: Guesses { stated, ..project.guesses },
                    ..project
                })
                .map(|project| if is_conf { project.without_absent_colours() } else { project }),
            Content::Picture(bytes) => Project::from_image(&name, &bytes),
            Content::Matrix(project) => Ok(project),
        };
        let mut project = opened.map_err(|error| error.within(&name))?;
        project.warnings.extend(warnings);
        if project.scenario.name.is_empty() {
            project.scenario.name = kind::stem(&name).to_owned();
        }
        Ok(project)
    }

    fn decoded(
        &mut self,
        given: Scenario,
        floors: &[MarkedFile],
        uncounted: &[usize],
    ) -> Result<Project> {
        let (mut pictures, mut warnings, mut guesses) =
            (Vec::new(), Vec::new(), Guesses::default());
        for (marked, floor) in floors.iter().zip(&given.floors) {
            let slot = self.pictures.entry(marked.clone()).or_default();
            if slot.is_none() {
                let mut own = Vec::new();
                let raster = Raster::decode(&self.files[marked.file], &mut own)
                    .map_err(|error| error.within(&floor.image))?;
                let claims = marked.claims(&raster);
                let picture = raster.flatten(&claims);
                own.extend(
                    raster.lost_marks(&picture).or_else(|| raster.lost_tints(&picture, &claims)),
                );
                own.extend(raster.mistaken_colours(&picture, &claims));
                let has_soft_edges = raster.lossy || !raster.is_kept_in(&picture);
                own.extend((has_soft_edges && marked.has_spots).then(|| BLURRED_SPOTS.to_owned()));
                *slot = Some(Decoded { picture: Arc::new(picture), warnings: own, has_soft_edges });
            }
            let decoded = slot.as_ref().expect("the picture has just been decoded");
            pictures.push(Arc::clone(&decoded.picture));
            guesses.has_soft_edges |= decoded.has_soft_edges;
            for warning in
                decoded.warnings.iter().map(|warning| format!("{}: {warning}", floor.image))
            {
                warnings.extend((!warnings.contains(&warning)).then_some(warning));
            }
        }
        let scenario =
            super::rooms::counted(given.clone(), &pictures, |zone| uncounted.contains(&zone))?;
        let scenario = with_all_spots_counted(scenario, &pictures).validated()?;
        warnings.extend(super::overridden_counts(&given, &scenario));
        Ok(Project { scenario, pictures, fire: None, warnings, guesses })
    }
}

/// A warning if a floor's picture has more or fewer pixels than the first, and its resolution would explain
/// that. Each has its name, its width and its dots a metre. Editors write any resolution, so that alone says nothing.
fn other_resolution(sheets: &[(&str, usize, f64)]) -> Option<String> {
    const INCH: f64 = 0.0254;
    let (&(first, width, dots), others) = sheets.split_first()?;
    let is_far = |ratio: f64| !(1.0 / 1.15..1.15).contains(&ratio);
    let &(other, _, own_dots) = others.iter().find(|&&(_, own_width, own_dots)| {
        let growth = own_width as f64 / width as f64;
        is_far(growth) && is_far(own_dots / dots) && (growth > 1.0) == (own_dots > dots)
    })?;
    Some(format!(
        "\"{other}\" was saved at {:.0} and \"{first}\" at {:.0} dots an inch, but all floors have one \
         `metres_per_pixel`. Check their sizes, or save them at one resolution.",
        own_dots * INCH,
        dots * INCH
    ))
}

impl Described {
    /// About the memory that a copy of the project takes, without its pictures.
    pub fn bytes(&self) -> u64 {
        /// A zone, an exit or the like, with its name and tables.
        const ITEM_BYTES: usize = 400;
        let Content::Scenario { scenario, .. } = &self.content else { return 0 };
        let shares =
            scenario.spawns.iter().flat_map(|spawn| [&spawn.mix, &spawn.familiarity]).flatten();
        let targets = scenario.events.iter().map(|event| event.targets.len());
        let names: usize = shares.map(BTreeMap::len).chain(targets).sum();
        ((scenario.regions().len() + scenario.profiles.len()) * ITEM_BYTES + names * ITEM_BYTES / 4)
            as u64
    }
}

impl MarkedFile {
    fn new(file: usize, scenario: &Scenario, position: usize) -> Self {
        let floor = &scenario.floors[position];
        let regions = scenario.regions().into_iter().filter(|region| region.floor == position);
        let regions =
            regions.map(|region| region.marker()).chain(scenario.smoke_markers(position)).collect();
        let has_spots = scenario.spawns.iter().any(|spawn| spawn.spots && spawn.floor == position);
        Self { file, regions, walls: floor.walls.clone(), free: floor.free.clone(), has_spots }
    }

    fn claims(&self, raster: &Raster) -> Claims {
        let markers = || self.regions.iter().chain(self.walls.iter().chain(&self.free).flatten());
        let mut indices: Vec<u16> = markers().filter_map(|marker| marker.index()).collect();
        if self.walls.is_none() && !indices.is_empty() {
            indices.extend([0, 1]);
        }
        let in_palette =
            |index: u16| raster.colours.get(usize::from(index)).filter(|_| raster.indexed);
        let colour_of =
            |marker: &Marker| marker.colour().or_else(|| in_palette(marker.index()?).copied());
        Claims {
            indices,
            colours: markers().filter_map(|marker| marker.colour()).collect(),
            regions: self.regions.iter().filter_map(colour_of).collect(),
            walls: self.walls.iter().flatten().filter_map(colour_of).collect(),
        }
    }
}
