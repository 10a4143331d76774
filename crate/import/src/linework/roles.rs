//! Guesses the roles of the layers whose names say nothing.
//!
//! Sets of layers are tried as walls, and the one wins in which most doors lie between two rooms.

use super::drawing::Drawing;
use crate::Role;
use crate::frame::{Bounds, Frame};
use crate::storey::Cell;

/// A layer is wall by its looks if this share of its lines, and this length of them, m, are a wall's faces.
const LEAST_FACES: [f64; 2] = [0.6, 8.0];
/// Only so many of the likeliest layers are tried, and at most so many are taken.
const MOST_TRIED: usize = 10;
const MOST_TAKEN: usize = 5;
/// A trial has about this many pixels, each from the first to the second of these sides, m.
const TRIAL_PIXELS: f64 = 300_000.0;
const TRIAL_SIDES: [f64; 2] = [0.05, 0.12];
/// Trials of more pixels would take minutes, so the walls of such a plan are told by their faces alone.
const LARGEST_TRIAL: usize = 4_000_000;
/// A smaller room beside a door is a cell of some pattern, m².
const SMALLEST_ROOM: f64 = 0.8;

impl Drawing<'_> {
    pub fn guess_roles(&mut self, progress: &dyn Fn(f32)) {
        self.mark_scraps();
        self.mark_treads();
        let lengths = self.lengths_of_faces();
        let has_faces = |layer: &usize| {
            lengths[*layer][1] >= (LEAST_FACES[0] * lengths[*layer][0]).max(LEAST_FACES[1])
        };
        let mut untried: Vec<usize> =
            (0..self.roles.len()).filter(|&layer| lengths[layer][0] > 3.0).collect();
        let promise = |&layer: &usize| lengths[layer][1] + 0.1 * lengths[layer][0];
        untried.sort_by(|a, b| promise(b).total_cmp(&promise(a)));
        // One more wall from the user does not say that the guessed ones are none.
        let walls = self.lines.iter().filter(|line| {
            self.roles[line.layer] == Role::Wall && self.linework.layers[line.layer].role.is_some()
        });
        if walls.map(|line| line.length() * self.unit).sum::<f64>() > LEAST_FACES[1] {
            untried
                .iter()
                .filter(|layer| has_faces(layer))
                .for_each(|&layer| self.roles[layer] = Role::Wall);
        } else if let Some(bounds) = super::plans::parts(self, |_| true).into_iter().next() {
            untried.truncate(MOST_TRIED);
            self.try_as_walls(untried, bounds, has_faces, progress);
        }
        for swing in self.swings.iter().filter(|swing| !self.are_named[swing.layer]) {
            if self.roles[swing.layer] == Role::Shown {
                self.roles[swing.layer] = Role::Opening;
            }
        }
    }

    fn try_as_walls(
        &mut self,
        mut untried: Vec<usize>,
        bounds: Bounds,
        has_faces: impl Fn(&usize) -> bool,
        progress: &dyn Fn(f32),
    ) {
        /// A layer is taken if it raises the merit by this factor, or looks like wall and keeps the second.
        const GAINS: [f64; 2] = [1.03, 0.97];
        let pixel = (bounds.area() / TRIAL_PIXELS).sqrt() * self.unit;
        let frame =
            Frame::with_pixel(bounds, self.unit, 0.6, pixel.clamp(TRIAL_SIDES[0], TRIAL_SIDES[1]));
        if frame.width.saturating_mul(frame.height) > LARGEST_TRIAL {
            return untried
                .into_iter()
                .filter(has_faces)
                .for_each(|layer| self.roles[layer] = Role::Wall);
        }
        let mut merit = if self.are_walls_guessed() { 0.0 } else { self.merit(frame, bounds) };
        for round in 0..MOST_TAKEN {
            progress(0.5 + 0.3 * round as f32 / MOST_TAKEN as f32);
            let mut merits: Vec<(usize, f64)> = untried
                .iter()
                .map(|&layer| (layer, self.merit_with(layer, frame, bounds)))
                .collect();
            // A layer that spoils the plan now will spoil it later.
            merits
                .retain(|&(layer, own)| own > merit * GAINS[1] || (round < 2 && has_faces(&layer)));
            untried = merits.iter().map(|own| own.0).collect();
            let is_welcome = |&&(layer, own): &&(usize, f64)| {
                own > merit * GAINS[usize::from(has_faces(&layer))]
            };
            let Some(&(best, own)) =
                merits.iter().filter(is_welcome).max_by(|a, b| a.1.total_cmp(&b.1))
            else {
                break;
            };
            (self.roles[best], merit) = (Role::Wall, own);
            untried.retain(|&layer| layer != best);
        }
    }

    fn merit_with(&mut self, layer: usize, frame: Frame, bounds: Bounds) -> f64 {
        self.roles[layer] = Role::Wall;
        let merit = self.merit(frame, bounds);
        self.roles[layer] = Role::Shown;
        merit
    }

    /// How much like a building the drawing is with the layers that are now wall.
    fn merit(&self, frame: Frame, bounds: Bounds) -> f64 {
        let mut storey = self.walls_and_doors(frame, bounds);
        if self.swings.is_empty() {
            storey.part_rooms();
        }
        let rooms = storey.mask(|cell| cell == Cell::Floor).patches(true);
        let (mut doors, mut has_door) = (0.0, vec![false; rooms.list.len()]);
        for door in &storey.doors {
            let [Some(Some(one)), Some(Some(other))] = storey.spaces_beside(&door.opening, &rooms)
            else {
                continue;
            };
            if [one, other].iter().all(|&room| frame.area(rooms.list[room].pixels) >= SMALLEST_ROOM)
            {
                doors += if one == other { 1.0 } else { 2.0 };
                (has_door[one], has_door[other]) = (true, true);
            }
        }
        // The first patch lies round the building. Floor that walls keep from it counts double.
        let weights = rooms.list.iter().zip(has_door).enumerate().map(
            |(room, (patch, has_door))| match room {
                0 => 0.5 * f64::from(patch.pixels),
                _ => {
                    if has_door {
                        f64::from(patch.pixels)
                    } else {
                        0.0
                    }
                }
            },
        );
        doors * (weights.sum::<f64>() / frame.len() as f64).powi(2)
    }
}
