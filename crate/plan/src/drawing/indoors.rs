//! Closes a building whose outer wall has a hole, as where glass or a shutter is drawn as one faint line.
//!
//! Otherwise its hall would pass for the outside, and every door to that for an exit.

use std::collections::{BinaryHeap, VecDeque};

use glam::Vec2;

use crate::Mask;
use crate::direction_at;

/// The work is done on tiles, so many to a door's width, and at most so many along the picture.
const TILES_A_DOOR: f32 = 4.0;
const MOST_TILES: usize = 400;
/// From every so-manieth tile, so many lines of sight are followed.
const STRIDE: usize = 3;
const SIGHT_LINES: u8 = 24;
/// A place is indoors if at most the first of these many lines leave the building's bounds, and outdoors from the second
/// on. From a porch or a recess, about a quarter do.
const LEAVING: [usize; 2] = [2, 11];
/// A hall has at least so many places that are indoors.
const LEAST_PLACES: usize = 12;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    Unknown,
    Indoors,
    Outdoors,
}

/// The pixels that part what is indoors from the rest of a mask of the `outside`. `None` if nothing is.
/// Only what lies within the bounds of the `built` pixels counts, so a sheet's frame hides no sky. They follow `strokes` where there are any, and otherwise cross the narrowest gap.
pub fn missing_wall(outside: &Mask, built: &Mask, strokes: &Mask, door: f32) -> Option<Vec<usize>> {
    let side = ((door / TILES_A_DOOR) as usize)
        .max(outside.width.max(outside.height()) / MOST_TILES)
        .max(1);
    let columns = outside.width.div_ceil(side);
    let tile_of =
        |pixel: usize| pixel / outside.width / side * columns + pixel % outside.width / side;
    let mut open =
        Mask { width: columns, pixels: vec![true; columns * outside.height().div_ceil(side)] };
    let mut blank = open.clone();
    for (row, (outside, strokes)) in
        outside.pixels.chunks(outside.width).zip(strokes.pixels.chunks(outside.width)).enumerate()
    {
        for (tile, (outside, strokes)) in
            (row / side * columns..).zip(outside.chunks(side).zip(strokes.chunks(side)))
        {
            open.pixels[tile] &= !outside.contains(&false);
            blank.pixels[tile] &= open.pixels[tile] && !strokes.contains(&true);
        }
    }
    let corners = built.pixels.chunks(built.width).enumerate().filter_map(|(row, pixels)| {
        let columns = [pixels.iter().position(|&own| own)?, pixels.iter().rposition(|&own| own)?];
        Some(columns.map(|column| Vec2::new(column as f32, row as f32) / side as f32))
    });
    let bounds = corners
        .flatten()
        .fold([Vec2::MAX, Vec2::MIN], |[min, max], point| [min.min(point), max.max(point)]);
    let margin = (bounds[1] - bounds[0]) * 0.03 + 2.0;
    let mut sides = seeds(&open, [bounds[0] - margin, bounds[1] + margin]);
    if sides.iter().filter(|&&own| own == Side::Indoors).count() < LEAST_PLACES {
        return None;
    }
    spread_widest_first(&mut sides, &open, &blank.distances_to(false));

    // The pixels of the tiles that hold some wall take the side that they are joined to.
    let side_at = |(pixel, &is_outside): (usize, &bool)| {
        if is_outside { sides[tile_of(pixel)] } else { Side::Unknown }
    };
    let mut pixels: Vec<Side> = outside.pixels.iter().enumerate().map(side_at).collect();
    let is_undecided =
        |pixels: &[Side], pixel: usize| outside.pixels[pixel] && pixels[pixel] == Side::Unknown;
    let undecided = (0..pixels.len()).filter(|&pixel| is_undecided(&pixels, pixel));
    let mut frontier: VecDeque<usize> = undecided
        .flat_map(|pixel| beside(outside, pixel))
        .filter(|&other| pixels[other] != Side::Unknown)
        .collect();
    while let Some(pixel) = frontier.pop_front() {
        for other in beside(outside, pixel) {
            if is_undecided(&pixels, other) {
                pixels[other] = pixels[pixel];
                frontier.push_back(other);
            }
        }
    }
    let is_edge = |&pixel: &usize| {
        pixels[pixel] == Side::Indoors
            && (beside(outside, pixel).count() < 4
                || beside(outside, pixel).any(|other| pixels[other] == Side::Outdoors))
    };
    Some((0..pixels.len()).filter(is_edge).collect())
}

/// The pixels that share a side with one.
fn beside(mask: &Mask, pixel: usize) -> impl Iterator<Item = usize> + use<> {
    let (column, width, count) = (pixel % mask.width, mask.width, mask.pixels.len());
    let sides = [
        (column > 0, pixel.wrapping_sub(1)),
        (column + 1 < width, pixel + 1),
        (true, pixel.wrapping_sub(width)),
        (true, pixel + width),
    ];
    sides
        .into_iter()
        .filter(move |&(exists, other)| exists && other < count)
        .map(|(_, other)| other)
}

/// The open tiles that are plainly indoors or outdoors, by what is seen from them.
fn seeds(open: &Mask, [min, max]: [Vec2; 2]) -> Vec<Side> {
    let lines: Vec<Vec2> = (0..SIGHT_LINES)
        .map(|at| {
            direction_at((f32::from(at) + 0.5) / f32::from(SIGHT_LINES) * std::f32::consts::TAU)
        })
        .collect();
    let room = open.distances_to(false);
    let leaves = |from: Vec2, direction: Vec2| {
        let mut point = from;
        while let Some(tile) =
            open.index_at(point).filter(|_| point.clamp(min.min(max), max) == point)
        {
            if !open.pixels[tile] {
                return false;
            }
            point += direction * (f32::from(room[tile]) / 6.0 - 1.0).max(0.7);
        }
        true
    };
    let seed = |tile: usize| {
        let is_sampled = (tile % open.width).is_multiple_of(STRIDE)
            && (tile / open.width).is_multiple_of(STRIDE);
        // In a nook, the view says little.
        if !is_sampled || room[tile] < 2 * crate::mask::STEP {
            return Side::Unknown;
        }
        match lines.iter().filter(|&&line| leaves(open.centre(tile), line)).count() {
            leaving if leaving <= LEAVING[0] => Side::Indoors,
            leaving if leaving >= LEAVING[1] => Side::Outdoors,
            _ => Side::Unknown,
        }
    };
    (0..open.pixels.len()).map(seed).collect()
}

/// Spreads both sides over the open tiles, those with most room first, so that they meet where there is least.
fn spread_widest_first(sides: &mut [Side], open: &Mask, room: &[u16]) {
    let known = (0..sides.len()).filter(|&tile| sides[tile] != Side::Unknown);
    // Of tiles with equal room, the one that was reached first goes first.
    let mut frontier: BinaryHeap<(u16, usize, usize)> =
        known.map(|tile| (room[tile], usize::MAX, tile)).collect();
    // A seed counts only from its turn on. One that was overrun before then would be left as an island.
    let seeds = sides.to_vec();
    sides.fill(Side::Unknown);
    let mut turn = usize::MAX;
    while let Some((_, _, tile)) = frontier.pop() {
        if sides[tile] == Side::Unknown {
            sides[tile] = seeds[tile];
        }
        for other in beside(open, tile) {
            if open.pixels[other] && sides[other] == Side::Unknown {
                (sides[other], turn) = (sides[tile], turn - 1);
                frontier.push((room[other], turn, other));
            }
        }
    }
}
