//! Decides which openings people can pass, and by which they leave.

use std::collections::BTreeSet;

use glam::Vec2;

use super::bays::is_bay;
use super::candidates::Candidate;
use super::enclosure::{Enclosure, NARROWEST_DOORWAY, Space};
use super::{Ink, Kind};
use crate::Mask;

/// What lines enclose before a glazed door is a balcony if its area is between these, in squares of a
/// door's width. A doorstep is smaller.
const BALCONY: [f32; 2] = [2.5, 60.0];

/// In the choice of a way out, an opening that is all ink counts as so many doors too wide.
const GLASS_IN_DOORS: f32 = 25.0;

/// The kind of each of an enclosure's openings.
pub fn kinds(enclosure: &Enclosure, ink: &Ink) -> Vec<Kind> {
    let (openings, door, strokes) = (&enclosure.openings, enclosure.door.pixels, &ink.strokes);
    let paper = strokes.patches(false);
    let is_balcony = |own: &Candidate, side: usize| {
        let beyond = own.opening.sides(1.15 * own.swing.map_or(door, |swing| swing.leaf))[side];
        let cells = beyond
            .iter()
            .filter_map(|&point| paper.list.get(paper.of_pixel[strokes.index_at(point)?] as usize));
        let largest = cells.map(|cell| cell.pixels).max().unwrap_or(0);
        own.lines.count > 0 && (BALCONY[0]..BALCONY[1]).contains(&(largest as f32 / (door * door)))
    };
    let kind = |(own, sides): &(Candidate, [Space; 2])| {
        let outer = sides.iter().position(|&side| side == Space::Outside);
        let is_bare = own.lines.count == 0 && !is_partly_glazed(own, strokes);
        match outer {
            _ if own.opening.width() < NARROWEST_DOORWAY * door => {
                if outer.is_some() {
                    Kind::Window
                } else {
                    Kind::Crack
                }
            }
            Some(side) if own.has_door(door) && is_balcony(own, side) => Kind::Window,
            Some(_) if sides.contains(&Space::Niche) => Kind::Window,
            Some(side)
                if !own.has_door(door)
                    && is_bay(
                        strokes,
                        &own.opening,
                        own.opening.along().perp() * [-1.0, 1.0][side],
                        door,
                    ) =>
            {
                Kind::Window
            }
            Some(_)
                if is_bare
                    || (own.has_door(door)
                        && ((own.lines.count < 2 && !own.lines.has_pane)
                            || own.swing.is_some_and(|swing| swing.is_plain))) =>
            {
                Kind::Exit
            }
            Some(_) => Kind::Window,
            None if own.has_door(door) || (own.lines.count < 3 && !own.lines.has_pane) => {
                Kind::Doorway
            }
            None => Kind::Window,
        }
    };
    let mut kinds: Vec<Kind> = openings.iter().map(kind).collect();

    // A room must have some way out. Of the windows that would give one, the most like a door is one.
    loop {
        let reached = rooms_with_way_out(openings, &kinds);
        let is_reached = |side: Space| match side {
            Space::Room(room) => reached.contains(&room),
            _ => side == Space::Outside,
        };
        let leads_out = |&at: &usize| {
            let (_, sides) = openings[at];
            let is_inner = !sides.contains(&Space::Outside);
            kinds[at] == Kind::Window
                && !sides.contains(&Space::Niche)
                && is_reached(sides[0]) != is_reached(sides[1])
                && (is_inner || reached.is_empty() || openings[at].0.has_door(door))
        };
        let unlikeness = |&at: &usize| {
            let (own, sides) = &openings[at];
            let doors = own.opening.width() / door;
            let size = doors.max(1.0 / (doors * doors))
                + GLASS_IN_DOORS * ink.darkness_within(&own.opening);
            let first = if reached.is_empty() {
                std::cmp::Reverse(area_behind(enclosure, &kinds, sides) * 4 / all_rooms(enclosure))
            } else {
                std::cmp::Reverse(0)
            };
            (first, sides.contains(&Space::Outside), !own.has_door(door), size.to_bits())
        };
        let Some(best) = (0..openings.len()).filter(leads_out).min_by_key(unlikeness) else {
            return kinds;
        };
        kinds[best] =
            if openings[best].1.contains(&Space::Outside) { Kind::Exit } else { Kind::Doorway };
    }
}

fn all_rooms(enclosure: &Enclosure) -> u64 {
    let rooms = enclosure
        .spaces
        .iter()
        .zip(&enclosure.patches.list)
        .filter(|(space, _)| matches!(space, Space::Room(_)));
    rooms.map(|(_, patch)| u64::from(patch.pixels)).sum::<u64>().max(1)
}

/// The pixels of the rooms that doorways join to those beside an opening.
fn area_behind(enclosure: &Enclosure, kinds: &[Kind], sides: &[Space; 2]) -> u64 {
    let rooms = joined(&enclosure.openings, kinds, rooms_of(sides).collect());
    rooms.iter().map(|&room| u64::from(enclosure.patches.list[room].pixels)).sum()
}

/// Whether strokes run along more of an opening than a dimension or a label that crosses it would.
fn is_partly_glazed(candidate: &Candidate, strokes: &Mask) -> bool {
    let opening = candidate.opening;
    let points =
        (1..10_u8).map(|tenths| opening.jambs[0].lerp(opening.jambs[1], f32::from(tenths) / 10.0));
    let is_inked = |point: &Vec2| {
        super::symbols::lines_at(strokes, *point, opening.along(), opening.depth).count > 0
    };
    points.filter(is_inked).count() >= 4
}

fn rooms_of(sides: &[Space; 2]) -> impl Iterator<Item = usize> {
    sides.iter().filter_map(|side| if let Space::Room(room) = side { Some(*room) } else { None })
}

pub fn rooms_with_way_out(openings: &[(Candidate, [Space; 2])], kinds: &[Kind]) -> BTreeSet<usize> {
    let exits = openings.iter().zip(kinds).filter(|(_, kind)| **kind == Kind::Exit);
    joined(openings, kinds, exits.flat_map(|((_, sides), _)| rooms_of(sides)).collect())
}

/// Some rooms, and all that doorways join to them.
fn joined(
    openings: &[(Candidate, [Space; 2])],
    kinds: &[Kind],
    mut frontier: Vec<usize>,
) -> BTreeSet<usize> {
    let doorways = openings.iter().zip(kinds).filter(|(_, kind)| **kind == Kind::Doorway);
    let links: BTreeSet<(usize, usize)> = doorways
        .flat_map(|((_, sides), _)| match *sides {
            [Space::Room(one), Space::Room(other)] => vec![(one, other), (other, one)],
            _ => Vec::new(),
        })
        .collect();
    let mut reached = BTreeSet::new();
    while let Some(room) = frontier.pop() {
        if reached.insert(room) {
            frontier.extend(links.range((room, 0)..(room + 1, 0)).map(|link| link.1));
        }
    }
    reached
}
