//! Traces walls that are drawn as one thin line, with the same pen as the furniture.
//!
//! Only their place tells them: a line is a wall if a door hangs in it, if such a wall turns into it at a
//! corner, or if it runs a long way from such a wall to another.

use glam::Vec2;

use super::Ink;
use super::doors::Door;
use super::ink::nearest;
use crate::{Mask, Opening};

/// A traced wall is drawn so thick, in pixels.
pub const THICKNESS: f32 = 3.0;
/// A line strays from its course by at most this a pixel, and is looked for so far to each side.
const DRIFT: f32 = 0.15;
const OFFS: [f32; 5] = [0.0, 0.7, -0.7, 1.4, -1.4];
/// A slanting hairline has breaks, which are shorter than this, in pixels.
const LONGEST_BREAK: u8 = 3;
/// A wall's return at a corner, and a wall between two others, are at least so long, in doors.
const SHORTEST_RETURN: f32 = 0.3;
const SHORTEST_SPAN: f32 = 1.3;
/// A gap in a wall's line is from the first to the second of these many doors wide.
const DOORWAY: [f32; 2] = [0.6, 2.4];
/// A branch has at least this share of its wall's ink. Tiles and grids are fainter.
const FAINTEST: f32 = 0.6;
/// More lines than this are a pattern.
const MOST_LINES: usize = 2000;

/// Some `walls`, with the lines that are joined to the `doors`. `leaf` is the usual width of those.
pub fn traced(walls: Mask, ink: &Ink, doors: &[Door], leaf: f32) -> Mask {
    let mut tracer = Tracer { walls, ink, doors, leaf, spans: Vec::new() };
    let mut lines = Vec::new();
    for door in doors {
        for (jamb, way) in [(door.hinge, -door.shut), (door.latch(), door.shut)] {
            let start = door.near(&ink.strokes, jamb + way * door.slack(), door.open);
            lines.extend(start.map(|start| {
                let [_, end] = tracer.line(start, way).jambs;
                Opening { jambs: [start - way * door.slack(), end], depth: THICKNESS }
            }));
        }
    }
    for _ in 0..MOST_LINES {
        let Some(line) = lines.pop().or_else(|| tracer.next_span()) else { break };
        if !tracer.is_known(&line) {
            lines.extend(tracer.add(&line));
        }
    }
    tracer.walls
}

struct Tracer<'a> {
    walls: Mask,
    ink: &'a Ink<'a>,
    doors: &'a [Door],
    leaf: f32,
    /// The lines that leave a wall's side, and count once their far end meets a wall too.
    spans: Vec<Opening>,
}

impl Tracer<'_> {
    /// The stroke from a point along a unit direction, up to its end or to a known wall.
    fn line(&self, start: Vec2, way: Vec2) -> Opening {
        let inked_near = |point: Vec2| {
            OFFS.into_iter().find(|&off| self.ink.strokes.has(point + way.perp() * off))
        };
        let inked_after = |point: Vec2| {
            (1..=LONGEST_BREAK).find_map(|by| inked_near(point + way * f32::from(by)))
        };
        let mut end = start;
        while let Some(off) = inked_after(end).filter(|_| !self.walls.has(end)) {
            end += way + way.perp() * off.clamp(-DRIFT, DRIFT);
        }
        Opening { jambs: [start, end], depth: THICKNESS }
    }

    fn is_known(&self, Opening { jambs: [from, to], .. }: &Opening) -> bool {
        [0.25, 0.5, 0.75].iter().all(|&share| self.walls.has(from.lerp(*to, share)))
    }

    /// Whether a line is a door's open leaf, or the threshold under a shut one.
    fn is_door(&self, line: &Opening) -> bool {
        self.doors.iter().any(|door| {
            let [hinge, end] = [door.hinge, line.jambs[1]];
            hinge.distance(line.jambs[0]) < 2.0 * door.slack() + THICKNESS
                && hinge.distance(end) < door.leaf + 2.0 * door.slack()
        })
    }

    fn darkness(&self, line: &Opening) -> f32 {
        // At this depth the samples lie a pixel apart, and take in all of a thin line's ink.
        self.ink.darkness_within(&Opening { depth: 5.0, ..*line })
    }

    fn next_span(&mut self) -> Option<Opening> {
        let is_held = |line: &Opening| {
            [0.0, -THICKNESS].iter().any(|&by| self.walls.has(line.jambs[1] + line.along() * by))
        };
        let at = self.spans.iter().position(is_held)?;
        Some(self.spans.swap_remove(at))
    }

    /// The line that goes on from a wall's end after a gap, as it does where a door has no swing.
    fn beyond_doorway(&self, wall: &Opening) -> Option<Opening> {
        let [least, most] = DOORWAY.map(|doors| (doors * self.leaf) as usize);
        let starts = (least..most).map(|gone| wall.jambs[1] + wall.along() * gone as f32);
        starts
            .filter_map(|point| nearest(&self.ink.strokes, point, wall.along().perp(), THICKNESS))
            .map(|start| self.line(start, wall.along()))
            .find(|line| line.width() >= SHORTEST_RETURN * self.leaf)
    }

    /// Makes a line a wall, and gives those that follow on from its far end.
    fn add(&mut self, wall: &Opening) -> Vec<Opening> {
        let (length, least_ink) = (wall.width(), FAINTEST * self.darkness(wall));
        let is_free = !self.walls.has(wall.jambs[1]);
        let mut returns = Vec::new();
        for way in [wall.along().perp(), -wall.along().perp()] {
            for step in 0..=length as usize {
                let foot = wall.jambs[0] + wall.along() * step as f32;
                let start = foot + way * THICKNESS;
                if !self.ink.strokes.has(start) && !self.ink.strokes.has(start + way) {
                    continue;
                }
                let [_, end] = self.line(start, way).jambs;
                let branch = Opening { jambs: [foot, end], depth: THICKNESS };
                let doors = branch.width() / self.leaf;
                if doors < SHORTEST_RETURN
                    || self.is_door(&branch)
                    || self.darkness(&branch) < least_ink
                {
                    continue;
                }
                if is_free && length - (step as f32) < THICKNESS + 1.0 {
                    returns.push(branch);
                } else if doors >= SHORTEST_SPAN {
                    self.spans.push(branch);
                }
            }
        }
        returns.extend(self.beyond_doorway(wall).filter(|_| is_free && returns.is_empty()));
        wall.each_pixel(&self.ink.dark, Vec2::X, |pixel| self.walls.pixels[pixel] = true);
        returns
    }
}
