//! Turns what was read in a drawing into a floor with rooms, doors, windows and exits.

use glam::Vec2;

use super::backdrop::{OUTSIDE, OUTSIDE_STROKES, THIN_STROKES, WINDOW};
use super::draft::Draft;
use super::edit::Paint;
use crate::error::Result;
use crate::geometry::Role;
use crate::picture::{Drawing, Tracing};
use crate::scenario::{Guess, MAX_REGIONS, RegionKind, Use};
use muster_plan::Opening;
use muster_plan::drawing::{self, Ink, Kind, Part, Reading, Room};
use muster_plan::room_shapes::{NARROWEST_ROOM, SMALLEST_OCCUPIED, is_corridor};

/// The usual leaf of a door, m. Those of homes are about 0.75 m, and those of offices 0.9 m.
const DOOR: f64 = 0.83;
/// The scales that plans are printed at. The imperial ones lie within 4% of these, which no door can tell.
const PRINTED_SCALES: [f64; 6] = [20.0, 25.0, 50.0, 100.0, 200.0, 500.0];
/// A printed scale is believed if the doors agree with it to within this share.
const AGREEMENT: f64 = 0.18;
/// Programs write 72 or 96 dots an inch where they know nothing, which is fewer than so many a metre.
const LEAST_DOTS: f64 = 3900.0;
/// A building covers at least this share of its picture.
const LEAST_COVER: f64 = 0.02;

/// A drawing in which a building was found.
pub struct Understanding<'a> {
    ink: Ink<'a>,
    reading: Reading,
    /// How the walls were told.
    pub tracing: Tracing,
}

impl<'a> Understanding<'a> {
    /// `None` if the drawing shows no rooms with a way out. Without `tracing`, that is chosen too.
    pub fn of(drawing: &'a Drawing, tracing: Option<Tracing>) -> Option<Self> {
        let (shades, width) = (drawing.shades(), drawing.width());
        let threshold =
            tracing.map_or_else(|| drawing::threshold(shades, width), |own| own.threshold);
        let ink = Ink::of(shades, width, threshold);
        let reading = Reading::quickly(&ink, tracing.map(|own| own.thinnest_wall))?;
        let covered: f64 = reading.rooms.iter().map(|room| f64::from(room.pixels)).sum();
        let tracing = Tracing { threshold, thinnest_wall: reading.style.thinnest };
        (covered >= LEAST_COVER * shades.len() as f64).then_some(Self { ink, reading, tracing })
    }

    /// Whether doors are drawn with their swings, as only an architect draws them.
    pub fn has_swings(&self) -> bool {
        self.reading.swings >= 2
    }

    /// The side of a pixel, m: by the doors, or by the printed scale that they bear out. `dots_a_metre`
    /// is the file's resolution.
    pub fn scale(&self, dots_a_metre: Option<f64>) -> f64 {
        let by_doors = DOOR / f64::from(self.reading.door.pixels);
        let printed = dots_a_metre
            .filter(|&dots| dots > LEAST_DOTS)
            .into_iter()
            .flat_map(|dots| PRINTED_SCALES.map(|scale| scale / dots));
        let error = |scale: &f64| (scale / by_doors - 1.0).abs();
        // Without doors, the guess rests only on the thickness of the walls.
        let most = if self.reading.door.doors == 0 { 3.0 * AGREEMENT } else { AGREEMENT };
        let scale = printed
            .min_by(|a, b| error(a).total_cmp(&error(b)))
            .filter(|scale| error(scale) < most);
        let digits = if scale.is_some() { 4 } else { 2 };
        format!("{:.digits$e}", scale.unwrap_or(by_doors)).parse().unwrap_or(by_doors)
    }

    /// Paints the building over a floor of the drawing's size. Only its stairs, lifts and areas stay.
    pub fn paint(&self, draft: &mut Draft) -> Result<()> {
        let Reading { parts, openings, frames, rooms, .. } = &self.reading;
        let is_kept = |role: &Role| {
            matches!(
                role.region(),
                Some((RegionKind::Stair | RegionKind::Lift | RegionKind::Area, _))
            )
        };
        let are_kept: Vec<bool> = draft.roles.iter().map(is_kept).collect();
        let (wall, floor) = (draft.plain_entry(Role::WALL), draft.plain_entry(Role::FREE));
        let [thin, window, outside, outside_strokes] = [
            (THIN_STROKES, Role::FREE),
            (WINDOW, Role::WALL),
            (OUTSIDE, Role::WALL),
            (OUTSIDE_STROKES, Role::WALL),
        ]
        .map(|(colour, role)| draft.add_entry(colour, role));
        let first_zone = draft.scenario.spawns.len();
        let zones: Vec<u16> = rooms
            .iter()
            .map(|room| Ok(draft.add_room(room, first_zone)?.unwrap_or(floor)))
            .collect::<Result<_>>()?;

        let mut indices: Vec<u16> = (parts.iter().zip(&self.ink.strokes.pixels))
            .map(|(&part, &is_stroke)| match part {
                Part::Wall => wall,
                Part::Outside if is_stroke => outside_strokes,
                Part::Outside => outside,
                _ if is_stroke => thin,
                Part::Room(room) => zones[usize::from(room)],
                Part::Floor => floor,
            })
            .collect();
        let jamb = Vec2::new(2.0 * self.reading.coarseness, 0.0);
        let mut fill = |opening: &Opening, margin: Vec2, entry: u16| {
            opening.each_pixel(&self.ink.dark, margin, |pixel| indices[pixel] = entry);
        };
        for (opening, kind) in openings {
            // The jambs are known to a part of a pixel, and are drawn anew to that.
            fill(opening, jamb, wall);
            if *kind == Kind::Window {
                fill(opening, Vec2::ZERO, window);
            }
        }
        for (frame, is_glass) in frames {
            fill(frame, jamb, wall);
            fill(frame, Vec2::ZERO, if *is_glass { window } else { wall });
        }
        for (opening, kind) in openings {
            let paint = match kind {
                Kind::Exit if draft.scenario.exits.len() < MAX_REGIONS => {
                    Paint::Exit { position: None }
                }
                Kind::Doorway if draft.scenario.doors.len() < MAX_REGIONS => {
                    Paint::Door { position: None }
                }
                Kind::Doorway | Kind::Crack => Paint::Floor,
                Kind::Exit | Kind::Window => continue,
            };
            let role = draft.role_for(paint)?;
            fill(&opening.in_whole_pixels(), Vec2::ZERO, draft.paint_entry(role));
        }
        for (index, new) in draft.picture.indices.iter_mut().zip(indices) {
            *index = if are_kept.get(usize::from(*index)) == Some(&true) { *index } else { new };
        }
        draft.count_by_use(|zone| zone >= first_zone);

        let doubts = [
            (Guess::Walls, true),
            (Guess::Outside, self.reading.is_leaky),
            (Guess::SealedRooms, self.has_sealed_rooms(draft.scenario.metres_per_pixel)),
            (Guess::Exits, true),
            (Guess::Uses, true),
        ];
        draft.scenario.unconfirmed.retain(|&guess| guess == Guess::Scale);
        draft
            .scenario
            .unconfirmed
            .extend(doubts.into_iter().filter_map(|(guess, stands)| stands.then_some(guess)));
        Ok(())
    }

    fn has_sealed_rooms(&self, pixel: f64) -> bool {
        self.reading.rooms.len() > MAX_REGIONS
            || self
                .reading
                .sealed_rooms
                .iter()
                .any(|&pixels| f64::from(pixels) * pixel * pixel > SMALLEST_OCCUPIED)
    }
}

impl Draft {
    /// Adds a room's zone, and gives the entry that paints it. Nothing tells a room's use, so each is
    /// taken for an office, unless it has the shape of a corridor or a cupboard.
    fn add_room(&mut self, room: &Room, first_zone: usize) -> Result<Option<u16>> {
        let pixel = self.scenario.metres_per_pixel;
        let (area, breadth) =
            (f64::from(room.pixels) * pixel * pixel, f64::from(room.breadth) * pixel);
        if breadth < NARROWEST_ROOM || self.scenario.spawns.len() >= MAX_REGIONS {
            return Ok(None);
        }
        let is_corridor = is_corridor(area, breadth, room.doorways);
        let role = self.role_for(Paint::Zone { position: None })?;
        let number = self.scenario.spawns.len() - first_zone;
        let spawn = self.scenario.spawns.last_mut().expect("a zone has just been added");
        spawn.name = format!("{} {number}", if is_corridor { "Corridor" } else { "Room" });
        spawn.r#use = Some(if is_corridor || area < SMALLEST_OCCUPIED {
            Use::Unoccupied
        } else {
            Use::Office
        });
        Ok(Some(self.paint_entry(role)))
    }
}
