//! Tells walls from the other lines of a layer whose name says nothing.

use std::ops::Range;

use glam::DVec2;

use super::Fill;
use super::drawing::{Drawing, Line};
use crate::frame::{Bounds, distance_to};

/// The two faces of a wall lie from the first to the second of these apart, m.
const FACES: [f64; 2] = [0.045, 0.36];
/// So many lines side by side, at least the first and at most the second of these apart, m, are the
/// treads of a stair or the joints of tiles.
const LEAST_TREADS: usize = 5;
const TREADS: [f64; 2] = [0.14, 0.62];
/// A shorter line is not tested for either, m.
const SHORTEST: f64 = 0.6;
/// What stands by itself and is smaller is a letter or a symbol, m, unless it is as stout as a column.
const LARGEST_SCRAP: f64 = 0.7;
const THINNEST_COLUMN: f64 = 0.25;
/// A box round a text is a label up to this size, m.
const LARGEST_LABEL: f64 = 1.6;
/// What stands by itself, has such a size, m, and has over so many lines is a symbol, as of a fan or a plant.
const SYMBOLS: Range<f64> = 1.2..2.5;
const SYMBOL_LINES: usize = 300;
/// Keeps short the search for the symbol that a shape is part of.
const MOST_SYMBOLS: usize = 1000;
/// Two lines touch within this, m.
const TOUCHING: f64 = 0.015;

impl Drawing<'_> {
    /// How far to the side lie the lines of its layer that run beside a line, within a reach, m.
    fn beside(&self, line: &Line, reach: f64) -> Vec<(f64, usize)> {
        let (middle, along) = (line.middle(), line.along());
        let across = along.perp() * self.units(reach);
        let offset = |position: usize| {
            let other = &self.lines[position];
            let [from, to] = other.ends.map(|end| (end - middle).dot(along));
            let is_beside = other.layer == line.layer
                && from * to <= 0.0
                && other.along().perp_dot(along).abs() < 0.02;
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
            row.retain(|&(_, other)| {
                (self.lines[other].length() / line.length() - 1.0).abs() < 0.1
            });
            let is_at = |wanted: f64| row.iter().any(|(offset, _)| (offset - wanted).abs() < 0.025);
            let mut goings = row
                .iter()
                .map(|own| own.0)
                .filter(|going| (TREADS[0]..TREADS[1]).contains(&going.abs()));
            if let Some(going) =
                goings.find(|going| (2..LEAST_TREADS).all(|step| is_at(going * step as f64)))
            {
                let in_row = row.iter().filter(|(offset, _)| {
                    (offset - (offset / going).round() * going).abs() < 0.025
                });
                in_row.for_each(|&(_, other)| self.lines[other].is_clutter = true);
            }
        }
    }

    /// For each layer without a name, the length of its lines, m: of all, and of those that are a wall's faces.
    pub fn lengths_of_faces(&self) -> Vec<[f64; 2]> {
        let mut lengths = vec![[0.0; 2]; self.roles.len()];
        for line in
            self.lines.iter().filter(|line| !self.are_named[line.layer] && line.swing.is_none())
        {
            let is_face = !line.is_clutter
                && self.is_tested(line)
                && self.beside(line, FACES[1]).iter().any(|(offset, _)| offset.abs() >= FACES[0]);
            let length = line.length() * self.unit;
            lengths[line.layer] = (DVec2::from(lengths[line.layer])
                + DVec2::new(length, if is_face { length } else { 0.0 }))
            .into();
        }
        lengths
    }

    pub fn is_in_symbol(&self, fill: &Fill) -> bool {
        self.symbols.iter().any(|&(layer, bounds)| {
            layer == fill.layer
                && fill.rings[0]
                    .iter()
                    .all(|&point| bounds.grown(self.units(TOUCHING)).holds(point))
        })
    }

    /// Marks the lines of letters, symbols and labels: whatever is small and touches no long line, unless it has
    /// the shape of a column.
    pub fn mark_scraps(&mut self) {
        let (touching, longest) = (self.units(TOUCHING), self.units(LARGEST_LABEL));
        let mut texts: Vec<DVec2> = self.linework.texts.iter().map(|text| text.at).collect();
        texts.sort_by(|a, b| a.x.total_cmp(&b.x));
        let mut is_seen: Vec<bool> = self
            .lines
            .iter()
            .map(|line| {
                self.are_named[line.layer] || line.length() > longest || line.swing.is_some()
            })
            .collect();
        let mut is_held = is_seen.clone();
        for first in 0..self.lines.len() {
            if std::mem::replace(&mut is_seen[first], true) {
                continue;
            }
            let (mut piece, mut bounds, mut is_attached, mut next) =
                (vec![first], Bounds::EMPTY, false, 0);
            while let Some(&position) = piece.get(next).filter(|_| !is_attached) {
                let line = self.lines[position];
                bounds = bounds.union(Bounds::of(line.ends));
                let touches = |other: &Line| {
                    [(&line, other), (other, &line)].iter().any(|(one, other)| {
                        one.ends.iter().any(|&end| distance_to(end, other.ends) < touching)
                    })
                };
                for near in self.lines_in(Bounds::of(line.ends).grown(touching)).filter(|&near| {
                    self.lines[near].layer == line.layer && touches(&self.lines[near])
                }) {
                    is_attached |= is_held[near];
                    piece.extend((!std::mem::replace(&mut is_seen[near], true)).then_some(near));
                }
                is_attached |= bounds.size().max_element() > self.units(SYMBOLS.end);
                next += 1;
            }
            let size = bounds.size() * self.unit;
            let length: f64 = piece.iter().map(|&line| self.lines[line].length() * self.unit).sum();
            let is_column = size.min_element() >= THINNEST_COLUMN
                && size.max_element() <= 1.15 * size.min_element()
                && length >= 2.8 * size.x;
            let from = texts.partition_point(|at| at.x < bounds.min.x);
            let is_label = size.max_element() <= LARGEST_LABEL
                && texts[from..]
                    .iter()
                    .take_while(|at| at.x <= bounds.max.x)
                    .any(|&at| bounds.holds(at));
            let is_symbol = piece.len() > SYMBOL_LINES && SYMBOLS.contains(&size.max_element());
            let is_scrap = !is_attached
                && (is_label || is_symbol || (size.max_element() < LARGEST_SCRAP && !is_column));
            if is_scrap && is_symbol && self.symbols.len() < MOST_SYMBOLS {
                self.symbols.push((self.lines[first].layer, bounds));
            }
            for line in piece {
                (self.lines[line].is_clutter, is_held[line]) =
                    (self.lines[line].is_clutter || is_scrap, !is_scrap);
            }
        }
    }
}
