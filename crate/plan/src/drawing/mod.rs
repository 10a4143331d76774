//! Reads an architect's drawing, in which walls lie among lettering, furniture and door swings.
//!
//! No one rule tells a wall in every style. So a few readings are tried, which take strokes from some
//! thickness on as solid walls, fill hollow ones, or trace thin ones from their doors. The one that
//! looks most like a building wins.

mod arcs;
mod bays;
mod candidates;
mod doors;
mod enclosure;
mod hollow;
mod indoors;
mod ink;
mod partitions;
mod reduction;
mod solid;
mod symbols;
mod trials;
mod ways;

use candidates::Candidate;
pub use candidates::DoorWidth;
use enclosure::{Enclosure, Space};
pub use ink::{Ink, threshold};
use trials::Trial;

use super::{Mask, Opening};

/// A reading is in doubt if more than one of its doors, and more than this share, hang in no wall.
const MOST_UNPLACED: f32 = 0.25;
/// A door's frame is told from the error of its arc if it takes more than this, in pixels and as a
/// share of the opening.
const LEAST_FRAME: [f32; 2] = [3.5, 0.09];

/// Cells side by side in a hollow wall are a window from the first to the second of these lengths, in doors.
const WINDOW_IN_DOORS: [f32; 2] = [0.5, 5.0];

/// What an opening is taken for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A doorway between two rooms.
    Doorway,
    /// A doorway to the outside.
    Exit,
    /// Anything that is glazed, and a door to a balcony.
    Window,
    /// A gap that is too narrow to pass.
    Crack,
}

/// Which strokes are walls.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Style {
    /// The least thickness of a wall, in pixels.
    pub thinnest: u8,
    /// The most that lies between the two lines of a hollow wall, in pixels; `None` if walls are solid.
    pub hollow: Option<f32>,
}

/// What a pixel of a drawing is part of.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Part {
    /// A wall or a pillar.
    Wall,
    /// All that lies round the building.
    Outside,
    /// A room with a way out, by its position in [`Reading::rooms`].
    Room(u16),
    /// Any other floor.
    Floor,
}

/// A room with a way out.
#[derive(Debug, Clone, Copy)]
pub struct Room {
    /// The area, in pixels.
    pub pixels: u32,
    /// How many doorways and exits it has.
    pub doorways: usize,
    /// The width of the widest disc in it, in pixels.
    pub breadth: f32,
}

/// A drawing as a building.
#[derive(Debug, Clone)]
pub struct Reading {
    /// How walls were told.
    pub style: Style,
    /// What each pixel is, without the openings.
    pub parts: Vec<Part>,
    /// The openings. A door's frame is left out of its width.
    pub openings: Vec<(Opening, Kind)>,
    /// What is left of the openings that a door does not fill, and whether that is glass.
    pub frames: Vec<(Opening, bool)>,
    /// The rooms with a way out, in reading order.
    pub rooms: Vec<Room>,
    /// The area of each room without one, in pixels.
    pub sealed_rooms: Vec<u32>,
    /// Whether the outer wall had a hole that was closed, or doors stand in the open as if walls were missing.
    pub is_leaky: bool,
    /// The side of the pixels that the drawing was read at, in its own.
    pub coarseness: f32,
    /// How many doors between rooms are drawn with a swing.
    pub swings: usize,
    /// The usual width of a door.
    pub door: DoorWidth,
}

impl Reading {
    /// Reads a drawing, if it shows any rooms. With `thinnest`, only walls from so many pixels on are tried.
    fn of(ink: &Ink, thinnest: Option<u8>) -> Option<Self> {
        let doors = doors::find(&ink.strokes);
        let (Trial { style, mut enclosure, .. }, cells) = trials::best(ink, &doors, thinnest)?;
        enclosure.close_holes(&ink.strokes);
        let built = enclosure.keep_buildings();
        let mut reading = Self::from(style, &enclosure, &built, ink);
        let unplaced = enclosure.unplaced(&doors);
        reading.is_leaky |= unplaced > 1 && unplaced as f32 > MOST_UNPLACED * doors.len() as f32;
        let panes = cells.zip(style.hollow).map(|(cells, widest)| cells.panes(widest));
        let is_window = |pane: &Opening| {
            (WINDOW_IN_DOORS[0]..WINDOW_IN_DOORS[1])
                .contains(&(pane.width() / enclosure.door.pixels))
                // A strip of hatching runs across its wall, and so leads out of it.
                && [-1.0, 0.0, 1.0].iter().all(|way| {
                    let beyond = pane.along() * (way * (pane.width() / 2.0 + pane.depth + 2.0));
                    enclosure.walls.mask.has(pane.middle() + beyond)
                })
        };
        let panes = panes.into_iter().flatten().filter(is_window);
        reading
            .frames
            .extend(panes.map(|pane| (Opening { depth: pane.depth + 4.0, ..pane }, true)));
        Some(reading)
    }

    fn from(style: Style, enclosure: &Enclosure, built: &Mask, ink: &Ink) -> Self {
        let kinds = ways::kinds(enclosure, ink);
        let reached = Vec::from_iter(ways::rooms_with_way_out(&enclosure.openings, &kinds));
        let part_of = |space: &Space| match *space {
            Space::Outside => Part::Outside,
            Space::Room(patch) => reached
                .binary_search(&patch)
                .ok()
                .and_then(|room| room.try_into().ok())
                .map_or(Part::Floor, Part::Room),
            Space::Niche => Part::Floor,
        };
        let of_patches: Vec<Part> = enclosure.spaces.iter().map(part_of).collect();
        let part_at =
            |pixel: usize| match of_patches.get(enclosure.patches.of_pixel[pixel] as usize) {
                _ if !built.pixels[pixel] => Part::Outside,
                Some(&part) => part,
                None if enclosure.walls.mask.pixels[pixel] => Part::Wall,
                None => Part::Floor,
            };
        let mut parts: Vec<Part> = (0..built.pixels.len()).map(part_at).collect();
        enclosure
            .assumed_wall
            .iter()
            .filter(|&&pixel| built.pixels[pixel])
            .for_each(|&pixel| parts[pixel] = Part::Wall);

        let ways = || {
            enclosure
                .openings
                .iter()
                .zip(&kinds)
                .filter(|(_, kind)| matches!(kind, Kind::Doorway | Kind::Exit))
        };
        let room = |&patch: &usize| Room {
            pixels: enclosure.patches.list[patch].pixels,
            doorways: ways().filter(|((_, sides), _)| sides.contains(&Space::Room(patch))).count(),
            breadth: 0.0,
        };
        let mut rooms: Vec<Room> = reached.iter().map(room).collect();
        let depths = Mask::of(&parts, ink.dark.width, |part| matches!(part, Part::Room(_)))
            .distances_to(false);
        for (part, depth) in parts.iter().zip(depths) {
            if let Part::Room(room) = *part {
                let breadth = &mut rooms[usize::from(room)].breadth;
                *breadth = breadth.max(2.0 * f32::from(depth) / f32::from(super::mask::STEP));
            }
        }
        let sealed = enclosure.spaces.iter().zip(&of_patches).zip(&enclosure.patches.list);
        let sealed_rooms = sealed
            .filter(|((space, part), _)| matches!(space, Space::Room(_)) && **part == Part::Floor);

        let (mut openings, mut frames) = (Vec::new(), Vec::new());
        for ((candidate, _), &kind) in enclosure.openings.iter().zip(&kinds) {
            let has_door = kind != Kind::Window && candidate.has_door(enclosure.door.pixels);
            let is_way = matches!(kind, Kind::Doorway | Kind::Exit);
            let opening = if is_way { ink.sharpened(candidate.opening) } else { candidate.opening };
            let candidate = Candidate { opening, ..*candidate };
            openings.push((
                if has_door { clear_of_frame(&candidate, &mut frames) } else { opening },
                kind,
            ));
        }
        openings.sort_by_key(|(opening, _)| ink.dark.index_at(opening.middle()));
        Self {
            style,
            parts,
            openings,
            frames,
            rooms,
            sealed_rooms: sealed_rooms.map(|(_, patch)| patch.pixels).collect(),
            is_leaky: enclosure.stray_doors > 0 || !enclosure.assumed_wall.is_empty(),
            coarseness: 1.0,
            swings: enclosure.inner_doors(),
            door: enclosure.door,
        }
    }
}

/// The part of an opening that its door's leaves cover. The rest goes to `frames`.
fn clear_of_frame(
    Candidate { opening, swing, .. }: &Candidate,
    frames: &mut Vec<(Opening, bool)>,
) -> Opening {
    let width = opening.width();
    let least = LEAST_FRAME[0].max(LEAST_FRAME[1] * width);
    let Some(swing) = swing.filter(|swing| width - (swing.span[1] - swing.span[0]) > least) else {
        return *opening;
    };
    let part = |span: [f32; 2]| Opening {
        jambs: span.map(|gone| opening.jambs[0] + opening.along() * gone),
        ..*opening
    };
    let rests = [[0.0, swing.span[0]], [swing.span[1], width]];
    frames.extend(rests.map(|rest| (part(rest), rest[1] - rest[0] > 0.3 * width)));
    part(swing.span)
}
