//! Finds the doors whose swing is drawn as a straight line, from the tip of the leaf to the far jamb.

use std::ops::Range;

use glam::DVec2;

use super::drawing::{Drawing, Line};
use super::swings::Swing;
use crate::Role;
use crate::frame::{Bounds, distance_to};

/// The length of a leaf, m.
const LEAVES: Range<f64> = 0.6..1.3;
/// The chord of a door that is open by about 25° to 95°, in leaves.
const CHORDS: Range<f64> = 0.42..1.5;
/// The leaf and the chord meet within the first of these, and their other ends have a wall within the second, m.
const PLAY: [f64; 2] = [0.07, 0.15];
/// The two lines of a leaf lie at least this far apart, m.
const THINNEST_LEAF: f64 = 0.015;

impl Drawing<'_> {
    /// A drawing keeps to one symbol, so chords count only if there are more of them than arcs.
    pub fn find_chords(&mut self) {
        let mut chords: Vec<(usize, Swing)> = Vec::new();
        for position in 0..self.lines.len() {
            let chord = self.lines[position];
            // A pen that the user takes for wall may draw the doors too.
            let may_be_door = !self.are_named[chord.layer]
                || (self.roles[chord.layer] == Role::Wall
                    && self.linework.layers[chord.layer].role.is_none())
                || matches!(self.roles[chord.layer], Role::Door | Role::Opening);
            if chord.swing.is_some()
                || !may_be_door
                || !(0.25..2.0).contains(&(chord.length() * self.unit))
            {
                continue;
            }
            let [from, to] = chord.ends;
            let Some(swing) =
                self.swing_of(&chord, from, to).or_else(|| self.swing_of(&chord, to, from))
            else {
                continue;
            };
            // The leaf of a door that is open by 60° is as long as its chord, and would be found as one.
            let is_new = chords
                .iter()
                .rev()
                .take(200)
                .all(|(_, other)| other.ends[0].distance(swing.ends[0]) > self.units(PLAY[0]));
            chords.extend(
                (is_new || swing.radius * 1.2 < chord.length()).then_some((position, swing)),
            );
        }
        if chords.len() > self.swings.len() {
            for (position, swing) in chords {
                self.lines[position].swing = Some(self.swings.len());
                self.swings.push(swing);
            }
        }
    }

    /// The swing that a line is the chord of, from the leaf's `tip` to the `jamb`.
    fn swing_of(&self, chord: &Line, tip: DVec2, jamb: DVec2) -> Option<Swing> {
        let near = |point: DVec2, play: f64| {
            let lines = self
                .lines_in(Bounds::of([point]).grown(self.units(play)))
                .map(|line| &self.lines[line]);
            lines.filter(move |line| {
                distance_to(point, line.ends) < self.units(play) && line.ends != chord.ends
            })
        };
        let hinge = near(tip, PLAY[0]).find_map(|leaf| {
            let hinge = leaf
                .ends
                .into_iter()
                .find(|end| LEAVES.contains(&(end.distance(tip) * self.unit)))?;
            let radius = hinge.distance(tip);
            let is_leaf = (leaf.length() / radius - 1.0).abs() < 0.1
                && (hinge.distance(jamb) / radius - 1.0).abs() < 0.1;
            (is_leaf && CHORDS.contains(&(chord.length() / radius))).then_some(hinge)
        })?;
        let is_on = |line: &Line, side: [DVec2; 2]| {
            line.ends.iter().all(|&end| distance_to(end, side) < self.units(PLAY[0]))
        };
        let is_other = |line: &Line| !is_on(line, [hinge, tip]) && !is_on(line, chord.ends);
        // A triangle with all three sides is half of a crossed box, or a mark, unless one is a leaf of two lines.
        let is_triangle = near(hinge, PLAY[0]).any(|line| {
            line.layer == chord.layer
                && is_on(line, [hinge, jamb])
                && line.length() > 0.8 * hinge.distance(jamb)
        });
        let leaf_faces = near(tip, PLAY[0])
            .filter(|line| is_on(line, [hinge, tip]) && line.length() > 0.8 * hinge.distance(tip));
        let offsets =
            leaf_faces.map(|line| (line.middle() - hinge).perp_dot((tip - hinge).normalize()));
        let is_leaf_thick =
            offsets.into_iter().any(|offset| offset.abs() > self.units(THINNEST_LEAF));
        let is_door = (!is_triangle || is_leaf_thick)
            && near(hinge, PLAY[1]).any(is_other)
            && (!near(tip, PLAY[0]).any(is_other))
            && near(jamb, PLAY[1]).any(is_other);
        is_door.then(|| Swing {
            layer: chord.layer,
            hinge,
            radius: hinge.distance(tip),
            ends: [tip, jamb],
            middle: chord.middle(),
            leaves: [1, 0],
            stroke: 0,
            sides: 0..0,
        })
    }
}
