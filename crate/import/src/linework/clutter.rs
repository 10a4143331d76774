//! Tells walls from the other lines of a layer whose name says nothing.

use glam::DVec2;
use muster_plan::STEP;

use super::drawing::{Drawing, Line};
use crate::frame::Bounds;
use crate::storey::{Cell, Storey};

/// The two faces of a wall lie from the first to the second of these apart, m.
const FACES: [f64; 2] = [0.045, 0.36];
/// So many lines side by side, at least the first and at most the second of these apart, m, are the
/// treads of a stair or the joints of tiles.
const LEAST_TREADS: usize = 5;
const TREADS: [f64; 2] = [0.14, 0.62];
/// A shorter line is not tested for either, m.
const SHORTEST: f64 = 0.6;
/// What stands by itself and is smaller is a letter or a symbol, m, unless it is as stout as a column.
const LARGEST_SCRAP: f32 = 0.9;
const THINNEST_COLUMN: f32 = 0.28;

impl Drawing<'_> {
    /// How far to the side lie the lines of its layer that run beside a line, within a reach, m.
    fn beside(&self, line: &Line, reach: f64) -> Vec<(f64, usize)> {
        let (middle, along) = (line.middle(), line.along());
        let across = along.perp() * self.units(reach);
        let offset = |position: usize| {
            let other = &self.lines[position];
            let [from, to] = other.ends.map(|end| (end - middle).dot(along));
            let is_beside = other.layer == line.layer && from * to <= 0.0 && other.along().perp_dot(along).abs() < 0.02;
            is_beside.then(|| ((other.middle() - middle).dot(along.perp()) * self.unit, position))
        };
        let near = self.lines_near(Bounds::of([middle - across, middle + across]));
        near.into_iter().filter_map(offset).filter(|(offset, _)| offset.abs() <= reach).collect()
    }

    fn is_tested(&self, line: &Line) -> bool {
        !self.are_named[line.layer] && line.swing.is_none() && line.length() >= self.units(SHORTEST)
    }

    /// Marks the lines that lie in a row with others of their length, evenly spaced.
    pub fn mark_treads(&mut self) {
        for position in 0..self.lines.len() {
            let line = self.lines[position];
            if line.is_clutter || !self.is_tested(&line) {
                continue;
            }
            let mut row = self.beside(&line, TREADS[1] * (LEAST_TREADS - 1) as f64);
            row.retain(|&(_, other)| (self.lines[other].length() / line.length() - 1.0).abs() < 0.1);
            let is_at = |wanted: f64| row.iter().any(|(offset, _)| (offset - wanted).abs() < 0.025);
            let mut goings = row.iter().map(|own| own.0).filter(|going| (TREADS[0]..TREADS[1]).contains(&going.abs()));
            if let Some(going) = goings.find(|going| (2..LEAST_TREADS).all(|step| is_at(going * step as f64))) {
                let in_row = row.iter().filter(|(offset, _)| (offset - (offset / going).round() * going).abs() < 0.025);
                in_row.for_each(|&(_, other)| self.lines[other].is_clutter = true);
            }
        }
    }

    /// For each layer without a name, the length of its lines, m: of all, and of those that are a wall's faces.
    pub fn lengths_of_faces(&self) -> Vec<[f64; 2]> {
        let mut lengths = vec![[0.0; 2]; self.roles.len()];
        for line in self.lines.iter().filter(|line| !self.are_named[line.layer] && line.swing.is_none()) {
            let is_face = !line.is_clutter && self.is_tested(line) && self.beside(line, FACES[1]).iter().any(|(offset, _)| offset.abs() >= FACES[0]);
            let length = line.length() * self.unit;
            lengths[line.layer] = (DVec2::from(lengths[line.layer]) + DVec2::new(length, if is_face { length } else { 0.0 })).into();
        }
        lengths
    }

    /// Takes from the walls whatever is small and stands by itself, away from any door.
    pub fn drop_scraps(&self, storey: &mut Storey) {
        let frame = storey.frame;
        // The pixels of a slanting line join only by their corners.
        let joined = storey.mask(Cell::is_solid).distances_to(true);
        let pieces = muster_plan::Mask::of(&joined, frame.width, |distance| distance <= STEP).patches(true);
        let is_kept = |piece: &muster_plan::Patch<bool>| {
            let size = (piece.max - piece.min).as_vec2() - 2.0;
            let is_column = size.min_element() >= frame.pixels(THINNEST_COLUMN) && size.max_element() <= 1.2 * size.min_element();
            is_column || size.max_element() > frame.pixels(LARGEST_SCRAP)
        };
        let mut stays: Vec<bool> = pieces.list.iter().map(is_kept).collect();
        for end in self.swings.iter().flat_map(|swing| [swing.hinge, swing.ends[0], swing.ends[1]]) {
            storey.strokes.each_within(frame.at(end), glam::Vec2::X, glam::Vec2::splat(frame.pixels(0.1).max(1.0)), |index| {
                stays.get_mut(pieces.of_pixel[index] as usize).into_iter().for_each(|stays| *stays = true);
            });
        }
        for (cell, &piece) in storey.cells.iter_mut().zip(&pieces.of_pixel) {
            if stays.get(piece as usize) == Some(&false) {
                *cell = Cell::Floor;
            }
        }
    }
}
