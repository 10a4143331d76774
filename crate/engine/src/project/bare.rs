//! Projects that start without a scenario file: from a picture alone, or from a blank sheet.

use std::sync::Arc;

use super::draft::Draft;
use super::understanding::Understanding;
use super::{Guesses, Project};
use crate::error::{Error, Result};
use crate::geometry::{Role, guess};
use crate::picture::{Claims, Drawing, Patches, Picture, Raster, Strokes, check_size};
use crate::scenario::{Colour, Exit, FORMAT_VERSION, Floor, Guess, Scenario, Spawn, with_setting};

impl Project {
    pub(super) fn from_image(name: &str, bytes: &[u8]) -> Result<Self> {
        let mut warnings = Vec::new();
        let raster = Raster::decode(bytes, &mut warnings)?;
        let strokes = raster.unusual_strokes();
        let ink = if let Some(Strokes::Coloured(colour)) = strokes { Some(colour) } else { None };
        let is_uncoloured =
            strokes.is_none() && raster.colours.iter().all(|colour| colour.is_grey());
        // Flattening is slow, and needless if there is no colour that could mark anything.
        let is_tried = is_uncoloured && !raster.indexed;
        if is_tried
            && let Some(project) = Self::from_drawing(name, bytes, &raster, false, &warnings)?
        {
            return Ok(project);
        }
        let walls = Vec::from_iter(ink);
        let picture =
            raster.flatten(&Claims { colours: walls.clone(), walls, ..Claims::default() });
        let is_flat = raster.is_kept_in(&picture);
        // Indices mean nothing in a picture that had to be flattened.
        let picture = Picture { indexed: picture.indexed && is_flat, ..picture };

        let mut guesses = Guesses {
            scale: true,
            people: true,
            has_soft_edges: raster.lossy || !is_flat,
            ..Guesses::default()
        };
        let roles = guess::roles(&picture, ink, &mut guesses.doubts);
        let mut scenario = new_scenario(name)?;
        scenario.spawns =
            vec![Spawn::default(); roles.iter().filter_map(|role| role.as_spawn()).count()];
        scenario.exits =
            vec![Exit::default(); roles.iter().filter_map(|role| role.as_exit()).count()];
        let mut draft = Draft { floor: 0, scenario, picture, roles };

        let is_unmarked = draft.roles.iter().all(|&role| role <= Role::FREE);
        let has_roles = !draft.scenario.spawns.is_empty() && !draft.scenario.exits.is_empty();
        let is_drawing = strokes != Some(Strokes::LightOnDark)
            && (is_unmarked || (!is_flat && !draft.is_colour_coded()));
        if is_drawing
            && !is_tried
            && let Some(project) = Self::from_drawing(name, bytes, &raster, has_roles, &warnings)?
        {
            return Ok(project);
        }
        if is_unmarked || !is_flat {
            let drawing = Drawing::new(&raster, &draft.picture, ink);
            let mut tracing = drawing.suggest();
            if is_unmarked {
                draft.merge_plain_colours();
                draft.trace(&drawing, None, tracing);
                guesses.doubts.clear();
                guesses.is_plain_drawing = !draft.picture.indexed;
            } else {
                warnings.extend(raster.lost_marks(&draft.picture));
                tracing.thinnest_wall = 1;
            }
            guesses.drawing = Some((Arc::new(drawing), tracing));
        }
        if strokes == Some(Strokes::LightOnDark) && !draft.picture.indexed {
            guesses.doubts.push(
                "The dark area is taken as wall, and the light lines as floor. If the lines are \
                 the walls, swap the roles of the two colours."
                    .into(),
            );
        }
        draft.guess_counts(0..draft.scenario.spawns.len());
        let (scenario, picture) = draft.tidy()?;
        guesses.counts = scenario.spawns.iter().map(|spawn| spawn.name.clone()).collect();
        Ok(Self { scenario, pictures: vec![Arc::new(picture)], fire: None, warnings, guesses })
    }

    /// The building in an architect's drawing, if one is found. If its colours could also be zones and
    /// exits, which `has_roles` says, only the swings of its doors show that it is a drawing.
    fn from_drawing(
        name: &str,
        bytes: &[u8],
        raster: &Raster,
        has_roles: bool,
        warnings: &[String],
    ) -> Result<Option<Self>> {
        let drawing = Drawing::of_all_colours(raster);
        let found =
            Understanding::of(&drawing, None).filter(|found| !has_roles || found.has_swings());
        let Some(found) = found else { return Ok(None) };
        let scenario = Scenario {
            metres_per_pixel: found.scale(Raster::dots_a_metre(bytes)),
            unconfirmed: vec![Guess::Scale],
            ..new_scenario(name)?
        };
        let picture = Picture::filled(raster.width, raster.height, vec![Colour::WHITE], 0);
        let mut draft = Draft { floor: 0, scenario, picture, roles: vec![Role::FREE] };
        found.paint(&mut draft)?;
        let tracing = found.tracing;
        drop(found);
        let guesses = Guesses {
            is_plain_drawing: true,
            is_understood: true,
            drawing: Some((Arc::new(drawing), tracing)),
            ..Guesses::default()
        };
        Ok(Some(Self { guesses, warnings: warnings.to_vec(), ..Self::from_draft(draft)? }))
    }

    /// An empty floor of a width and height in metres. For this workspace's own crates.
    #[doc(hidden)]
    pub fn blank(width: f64, height: f64) -> Result<Self> {
        if ![width, height].iter().all(|side| (2.0..=800.0).contains(side)) {
            return Err(Error::new(format!(
                "A sheet of {width} × {height} m cannot be made. Give sides from 2 to 800 m."
            )));
        }
        let metres_per_pixel = if width * height <= 2500.0 { 0.05 } else { 0.1 };
        let [width, height] =
            [width, height].map(|side| (side / metres_per_pixel).round() as usize);
        check_size(width as u64, height as u64)?;
        let draft = Draft {
            floor: 0,
            scenario: Scenario {
                name: "New plan".into(),
                metres_per_pixel,
                ..new_scenario("plan.png")?
            },
            picture: Picture::filled(width, height, vec![Colour::WHITE], 0),
            roles: vec![Role::FREE],
        };
        Self::from_draft(draft)
    }

    pub(super) fn from_draft(draft: Draft) -> Result<Self> {
        let (scenario, picture) = draft.tidy()?;
        Ok(Self {
            scenario,
            pictures: vec![Arc::new(picture)],
            fire: None,
            warnings: Vec::new(),
            guesses: Guesses::default(),
        })
    }
}

impl Draft {
    /// Whether the colours of a picture that is not flat were meant as zones and exits. In a drawing they
    /// are tints and accents, among lettering.
    fn is_colour_coded(&self) -> bool {
        /// A colour that is chosen to mark something has channels at least this far apart.
        const VIVID: u8 = 150;
        /// So many separate specks of wall are letters.
        const LETTERS: usize = 30;
        let is_vivid = |Colour(channels): Colour| {
            channels
                .iter()
                .max()
                .zip(channels.iter().min())
                .is_some_and(|(most, least)| most - least >= VIVID)
        };
        let has = |is_wanted: fn(Role) -> Option<usize>, must_be_vivid: bool| {
            let mut entries = self.roles.iter().zip(&self.picture.palette);
            entries.any(|(&role, &colour)| {
                is_wanted(role).is_some() && (!must_be_vivid || is_vivid(colour))
            })
        };
        let (mut specks, side) = (0, self.picture.width.max(self.picture.height) as u32);
        let is_wall = |index: u16| self.roles[usize::from(index)] == Role::WALL;
        Patches::each(&self.picture.indices, self.picture.width, is_wall, |patch| {
            specks += usize::from((patch.max - patch.min).max_element() < side / 40);
        });
        specks < LETTERS || (has(Role::as_spawn, true) && has(Role::as_exit, false))
    }
}

pub(super) fn empty_scenario(image: &str) -> Scenario {
    let floors = vec![Floor { image: image.to_owned(), ..Floor::default() }];
    Scenario { version: FORMAT_VERSION, floors, ..Scenario::default() }
}

fn new_scenario(image: &str) -> Result<Scenario> {
    with_setting(&empty_scenario(image), "preset", "measured")
}
