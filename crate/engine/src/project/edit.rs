//! Changes to a project's plan: painting, roles, splitting and tracing.

use std::sync::Arc;

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::Project;
use super::backdrop::THIN_STROKES;
use super::draft::Draft;
use super::openings::{OpeningKind, OpeningShape};
use super::stairs::StairShape;
use super::understanding::Understanding;
use crate::error::{Error, Result};
use crate::geometry::Role;
use crate::picture::{Drawing, Ink, Patches, Shape, Tracing};
use crate::scenario::{
    Colour, Door, Exit, Guess, MAX_PEOPLE, MAX_REGIONS, Measure, RegionKind, Spawn, Stair, Use,
};

/// People a square metre in a spawn zone whose count nobody has given.
const GUESSED_DENSITY: f64 = 0.5;

/// A role to paint with, or to give to a colour.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(tag = "role", rename_all = "kebab-case")]
pub enum Paint {
    /// Wall.
    Wall,
    /// Plain floor.
    Floor,
    /// A spawn zone. It is painted round walls and exits, never over them.
    Zone {
        /// The zone's position in the scenario's list; `None` for a new zone.
        position: Option<usize>,
    },
    /// An exit. Painted on a wall, it makes a door.
    Exit {
        /// The exit's position in the scenario's list; `None` for a new exit.
        position: Option<usize>,
    },
    /// A walked stair's footprint, or where one steps on a queue stair.
    Stair {
        /// The stair's position in the scenario's list; `None` for a new stair.
        position: Option<usize>,
    },
    /// A door that can be shut.
    Door {
        /// The door's position in the scenario's list; `None` for a new door.
        position: Option<usize>,
    },
    /// An area. A new one is an assembly station.
    Area {
        /// The area's position in the scenario's list; `None` for a new area.
        position: Option<usize>,
    },
    /// A car of a lift. The lift then serves this floor too.
    Lift {
        /// The lift's position in the scenario's list; `None` for a new lift.
        position: Option<usize>,
    },
}

/// An area to paint. Points are metres from the picture's top-left corner.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[expect(missing_docs, reason = "the fields are named in each variant's line")]
pub enum Stencil {
    /// A line of some `width` through `points`.
    Path { points: Vec<[f32; 2]>, width: f32 },
    /// The rectangle between two `corners`; only a band of width `outline` inside its edge, if that
    /// is given.
    Rectangle { corners: [[f32; 2]; 2], outline: Option<f32> },
    /// The ellipse within the box between two `corners`, with an `outline` as for a rectangle.
    Ellipse { corners: [[f32; 2]; 2], outline: Option<f32> },
    /// The patch of one colour that holds the point `at`.
    Fill { at: [f32; 2] },
}

/// One change to a plan.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[expect(missing_docs, reason = "the fields are named in each variant's line")]
pub enum Edit {
    /// Paints a `stencil`.
    Draw { stencil: Stencil, paint: Paint },
    /// Gives a palette `entry` another role.
    Assign { entry: u16, paint: Paint },
    /// Makes each patch of a palette `entry` a zone or exit of its own, sharing out its people or
    /// its seats.
    Split { entry: u16 },
    /// Makes an opening, whose shape is `from`, one of some kind, `into`. `to` is another shape for it.
    Opening { from: OpeningShape, to: Option<OpeningShape>, into: OpeningKind },
    /// Cuts a doorway of some `width` through the wall `at` a point. In an outer wall it is an exit.
    AddDoorway { at: [f32; 2], width: f32 },
    /// Gives the room `at` a point a `use`, and the people that follow from that.
    Room { at: [f32; 2], r#use: Use },
    /// Settles some `guesses`.
    Confirm { guesses: Vec<Guess> },
    /// Finds a drawing's walls anew. In a building that was understood, only stairs, lifts and areas stay.
    /// Otherwise all stays that has been painted since.
    Trace { tracing: Tracing },
    /// Replaces the scenario's `measures`.
    Measure { measures: Vec<Measure> },
    /// Paints a walked stair of some `width` from this floor to the next, between the middles of its
    /// `foot` and its `head`.
    Stair { foot: [f32; 2], head: [f32; 2], width: f32, shape: StairShape },
    /// Repeats the walked stair that `paint` names up all floors, or the lift on every floor.
    Repeat { paint: Paint },
    /// Adds a floor on top, with the walls of this one.
    CopyFloor,
    /// Removes this floor.
    RemoveFloor,
}

impl From<Role> for Paint {
    fn from(role: Role) -> Self {
        match role.region().map(|(kind, position)| (kind, Some(position))) {
            Some((RegionKind::Zone, position)) => Self::Zone { position },
            Some((RegionKind::Exit, position)) => Self::Exit { position },
            Some((RegionKind::Stair, position)) => Self::Stair { position },
            Some((RegionKind::Door, position)) => Self::Door { position },
            Some((RegionKind::Lift, position)) => Self::Lift { position },
            Some((RegionKind::Area, position)) => Self::Area { position },
            None if role == Role::WALL => Self::Wall,
            None => Self::Floor,
        }
    }
}

/// For this workspace's own crates; see [`crate::internal`].
#[doc(hidden)]
impl Project {
    pub(super) fn draft(&self, floor: usize) -> Result<Draft> {
        Draft::new(
            &self.scenario,
            floor,
            self.pictures.get(floor).ok_or(Error::new("That floor is no longer on the plan."))?,
        )
    }

    /// Changes one floor. Leaves the project unchanged if it fails.
    pub fn edit(&mut self, floor: usize, edit: &Edit) -> Result<()> {
        let mut draft = self.draft(floor)?;
        let mut guesses = self.guesses.clone();
        let zones_before = draft.scenario.spawns.len();
        match *edit {
            Edit::CopyFloor => return self.copy_floor(floor),
            Edit::Repeat { paint } => return self.repeat(floor, paint),
            Edit::Stair { foot, head, width, shape } => {
                draft.draw_stair([foot, head].map(Vec2::from), width, shape)?
            }
            Edit::RemoveFloor => return self.remove_floor(floor),
            Edit::Draw { ref stencil, paint } => draft.draw(stencil, paint)?,
            Edit::Assign { entry, paint } => {
                draft.assign(entry, paint)?;
                guesses.doubts.clear();
            }
            Edit::Split { entry } => draft.split(entry)?,
            Edit::Opening { ref from, ref to, into } => {
                draft.change_opening(from, to.as_ref(), into)?
            }
            Edit::AddDoorway { at, width } => draft.add_doorway(at.into(), width)?,
            Edit::Room { at, r#use } => draft.furnish(at.into(), r#use)?,
            Edit::Confirm { guesses: ref settled } => {
                self.scenario.unconfirmed.retain(|guess| !settled.contains(guess));
                self.guesses.scale &= !settled.contains(&Guess::Scale);
                return Ok(());
            }
            Edit::Measure { ref measures } => draft.scenario.measures.clone_from(measures),
            Edit::Trace { tracing } => {
                let (0, Some((drawing, before))) = (floor, guesses.drawing.take()) else {
                    return Err(Error::new("This plan was not made from a drawing."));
                };
                if guesses.is_understood {
                    let found = Understanding::of(&drawing, Some(tracing)).ok_or(Error::new(
                        "With these settings no room with a way out is found. Try others.",
                    ))?;
                    found.paint(&mut draft)?;
                } else {
                    draft.trace(&drawing, Some(before), tracing);
                }
                guesses.drawing = Some((drawing, tracing));
            }
        }
        let new_zones =
            if matches!(edit, Edit::Split { .. } | Edit::Room { .. } | Edit::Trace { .. }) {
                0..0
            } else {
                zones_before..draft.scenario.spawns.len()
            };
        draft.guess_counts(new_zones.clone());
        let (scenario, picture) = draft.tidy()?;
        guesses.counts.extend(
            scenario.spawns.iter().rev().take(new_zones.len()).map(|spawn| spawn.name.clone()),
        );
        let has_use = |name: &String| {
            scenario.spawns.iter().any(|spawn| spawn.name == *name && spawn.r#use.is_some())
        };
        guesses.counts.retain(|name| !has_use(name));
        self.pictures[floor] = Arc::new(picture);
        (self.scenario, self.guesses) = (scenario, guesses);
        Ok(())
    }
}

pub(super) fn guessed_count(pixels: u32, metres_per_pixel: f64) -> u32 {
    ((f64::from(pixels) * metres_per_pixel * metres_per_pixel * GUESSED_DENSITY).ceil() as u32)
        .min(MAX_PEOPLE / 10)
}

impl Draft {
    pub(super) fn guess_counts(&mut self, zones: std::ops::Range<usize>) {
        for (pixels, role) in self.picture.pixel_counts().into_iter().zip(&self.roles) {
            if let Some(zone) = role.as_spawn().filter(|zone| zones.contains(zone)) {
                self.scenario.spawns[zone].count =
                    guessed_count(pixels, self.scenario.metres_per_pixel);
            }
        }
    }

    /// Adds the zone or exit to the scenario if it is a new one.
    pub(super) fn role_for(&mut self, paint: Paint) -> Result<Role> {
        let (kind, position) = match paint {
            Paint::Wall => return Ok(Role::WALL),
            Paint::Floor => return Ok(Role::FREE),
            Paint::Zone { position } => (RegionKind::Zone, position),
            Paint::Exit { position } => (RegionKind::Exit, position),
            Paint::Stair { position } => (RegionKind::Stair, position),
            Paint::Door { position } => (RegionKind::Door, position),
            Paint::Area { position } => (RegionKind::Area, position),
            Paint::Lift { position } => (RegionKind::Lift, position),
        };
        if let Paint::Lift { position: Some(lift) } = paint
            && let Some(lift) = self.scenario.lifts.get_mut(lift)
            && !lift.floors.contains(&self.floor)
        {
            lift.floors.push(self.floor);
        }
        let position = position.unwrap_or_else(|| self.scenario.add_region(kind, self.floor));
        let is_here = self.scenario.regions().iter().any(|region| {
            (region.kind, region.position, region.floor) == (kind, position, self.floor)
        });
        is_here
            .then(|| Role::of(kind, position))
            .ok_or(Error::new("That is no longer on this floor of the plan."))
    }

    /// The entry that paints a role, added if there is none.
    pub(super) fn paint_entry(&mut self, role: Role) -> u16 {
        self.entry_for(role).unwrap_or_else(|| self.add_entry(colour_for(role), role))
    }

    fn assign(&mut self, entry: u16, paint: Paint) -> Result<()> {
        let role = self.role_for(paint)?;
        *self
            .roles
            .get_mut(usize::from(entry))
            .ok_or(Error::new("That colour is no longer on the plan."))? = role;
        Ok(())
    }

    fn draw(&mut self, stencil: &Stencil, paint: Paint) -> Result<()> {
        let role = self.role_for(paint)?;
        let entry = self.paint_entry(role);
        let (width, height) = (self.picture.width, self.picture.height);
        let pixels_a_metre = (1.0 / self.scenario.metres_per_pixel) as f32;
        let point = |metres: &[f32; 2]| Vec2::from(*metres) * pixels_a_metre;
        // A thinner line would have holes.
        let thickness = |metres: f32| (metres * pixels_a_metre).max(1.0);
        let boxed =
            |shape: fn(Vec2, Vec2) -> Shape, corners: &[[f32; 2]; 2], outline: Option<f32>| {
                let whole = shape(point(&corners[0]), point(&corners[1]));
                let hole = outline.and_then(|metres| whole.shrunk(thickness(metres)));
                whole.pixels(width, height, hole).collect()
            };
        let pixels: Vec<usize> = match stencil {
            Stencil::Rectangle { corners, outline } => boxed(Shape::Rectangle, corners, *outline),
            Stencil::Ellipse { corners, outline } => boxed(Shape::Ellipse, corners, *outline),
            Stencil::Path { points, width: metres } => {
                let ends = points.iter().zip(points.iter().skip(1).chain(points.last()));
                ends.flat_map(|(a, b)| {
                    Shape::Line(point(a), point(b), thickness(*metres)).pixels(width, height, None)
                })
                .collect()
            }
            Stencil::Fill { at } => self.picture.patch_at(point(at)),
        };
        let is_spared = |under: Role| {
            role.as_spawn().is_some()
                && (under == Role::WALL
                    || under.region().is_some_and(|(kind, _)| kind != RegionKind::Zone))
        };
        let pixels: Vec<usize> = pixels
            .into_iter()
            .filter(|&pixel| !is_spared(self.roles[usize::from(self.picture.indices[pixel])]))
            .collect();
        if pixels.is_empty() && role > Role::FREE {
            return Err(Error::new(
                "That covers no floor. Draw inside the picture; a spawn zone leaves walls and \
                 exits as they are.",
            ));
        }
        pixels.into_iter().for_each(|pixel| self.picture.indices[pixel] = entry);
        Ok(())
    }

    fn split(&mut self, entry: u16) -> Result<()> {
        let role = self.roles.get(usize::from(entry)).copied().filter(|&role| role > Role::FREE);
        let role = role.ok_or(Error::new("Wall and plain floor cannot be split."))?;
        if let Some((RegionKind::Lift | RegionKind::Area, _)) = role.region() {
            return Err(Error::new("Lifts and areas cannot be split. Paint a patch as a new one."));
        }
        let patches =
            Patches::find(&self.picture.indices, self.picture.width, |index| index == entry);
        if patches.list.len() > MAX_REGIONS {
            return Err(Error::new(format!(
                "That colour has {} patches, and the limit is {MAX_REGIONS}.",
                patches.list.len()
            )));
        }
        let areas: Vec<u64> = patches.list.iter().map(|patch| patch.pixels.into()).collect();
        let colour = self.picture.palette[usize::from(entry)];
        let mut entries = Vec::new();
        for part in 0..areas.len() {
            let role = self.add_part(role, part, &areas);
            entries.push(self.add_entry(colour, role));
        }
        self.scenario.refer_to_parts(role.region().expect("it is a region"), areas.len());
        for (index, &patch) in self.picture.indices.iter_mut().zip(&patches.of_pixel) {
            *index = entries.get(patch as usize).copied().unwrap_or(*index);
        }
        Ok(())
    }

    /// People are shared out by area, and seats evenly.
    fn add_part(&mut self, whole: Role, part: usize, areas: &[u64]) -> Role {
        let share = |total: u32, before: u64, own: u64, all: u64| {
            (u64::from(total) * (before + own) / all - u64::from(total) * before / all) as u32
        };
        let name = |whole: &str| format!("{whole}.{}", part + 1);
        if let Some(zone) = whole.as_spawn() {
            let whole = &self.scenario.spawns[zone];
            let count =
                share(whole.count, areas[..part].iter().sum(), areas[part], areas.iter().sum());
            let capacity = (whole.capacity).map(|seats| {
                share(seats, areas[..part].iter().sum(), areas[part], areas.iter().sum())
            });
            self.scenario.spawns.push(Spawn {
                name: name(&whole.name),
                count,
                capacity,
                ..whole.clone()
            });
            return Role::spawn(self.scenario.spawns.len() - 1);
        }
        if let Some((RegionKind::Stair, stair)) = whole.region() {
            let whole = &self.scenario.stairs[stair];
            self.scenario.stairs.push(Stair { name: name(&whole.name), ..whole.clone() });
            return Role::of(RegionKind::Stair, self.scenario.stairs.len() - 1);
        }
        if let Some((RegionKind::Door, door)) = whole.region() {
            let whole = &self.scenario.doors[door];
            self.scenario.doors.push(Door { name: name(&whole.name), ..whole.clone() });
            return Role::of(RegionKind::Door, self.scenario.doors.len() - 1);
        }
        let whole = &self.scenario.exits[whole.as_exit().unwrap_or_default()];
        let capacity = whole.capacity.map(|seats| share(seats, part as u64, 1, areas.len() as u64));
        self.scenario.exits.push(Exit { name: name(&whole.name), capacity, ..whole.clone() });
        Role::exit(self.scenario.exits.len() - 1)
    }

    /// Changes the pixels that the tracing `before` left and nobody has painted since.
    pub(super) fn trace(&mut self, drawing: &Drawing, before: Option<Tracing>, tracing: Tracing) {
        let (wall, paper) = (self.plain_entry(Role::WALL), self.plain_entry(Role::FREE));
        let thin = self.add_entry(THIN_STROKES, Role::FREE);
        let before = before.map(|before| drawing.trace(before));
        for (pixel, ink) in drawing.trace(tracing).into_iter().enumerate() {
            let index = &mut self.picture.indices[pixel];
            let role = self.roles[usize::from(*index)];
            let was = before.as_ref().map(|before| before[pixel]);
            let is_painted =
                was.is_some_and(|was| was == ink || (was == Ink::Wall) != (role == Role::WALL));
            // A zone was painted round the walls, so it gives way to new ones.
            let is_covered = role > Role::FREE && (role.as_spawn().is_none() || ink != Ink::Wall);
            if !is_painted && !is_covered {
                *index = match ink {
                    Ink::Wall => wall,
                    Ink::Thin => thin,
                    Ink::Paper => paper,
                };
            }
        }
    }
}

/// Zones are magenta and exits green, as the guess for a bare picture expects.
fn colour_for(role: Role) -> Colour {
    let shade = |position: usize| [(position * 37 % 110) as u8, (position * 23 % 70) as u8];
    match role.region().map(|(kind, position)| (kind, shade(position))) {
        Some((RegionKind::Zone, [dark, light])) => {
            Colour([255 - dark / 2, light, 255 - dark / 2 - light / 4])
        }
        Some((RegionKind::Exit, [dark, light])) => Colour([0, 230 - dark, light]),
        Some((RegionKind::Stair, [dark, light])) => Colour([0, light, 255 - dark]),
        Some((RegionKind::Door, [dark, light])) => Colour([255 - dark / 2, 130 + light, 0]),
        Some((RegionKind::Lift, [dark, light])) => Colour([110 + light, 40, 230 - dark / 2]),
        Some((RegionKind::Area, [dark, light])) => Colour([light, 200 - dark / 2, 220]),
        _ if role == Role::WALL => Colour::BLACK,
        _ => Colour::WHITE,
    }
}
