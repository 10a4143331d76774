//! Finds the openings that may be doors, though neither a swing nor a layer's name says so.
//!
//! In a plan a sliding door looks like a sliding window, so none of these is ever an exit.

use std::ops::Range;

use glam::DVec2;
use muster_plan::Opening;

use super::drawing::{Drawing, Line};
use crate::Role;
use crate::frame::Bounds;
use crate::storey::{Door, Evidence, LIKE_A_WINDOW, Storey, Swingless, Threshold};

/// The width of such an opening, and that of one sliding panel, m.
const WIDTHS: Range<f64> = 0.65..4.05;
const PANELS: Range<f64> = 0.45..2.1;
/// The thickness of a panel, m. One that stands alone is thinner than any partition.
const THICKNESSES: Range<f64> = 0.012..0.085;
const THICKEST_ALONE: f64 = 0.07;
/// The length of the line across a wall's end, m.
const JAMBS: Range<f64> = 0.09..0.8;
/// A frame reaches so far into an opening, m.
const FRAME: f64 = 0.12;
/// Lines that end within this of each other end together, m.
const PLAY: f64 = 0.05;
/// The tracks of one door lie within this of each other, m.
const TRACKS: f64 = 0.15;
/// Each of two sliding panels reaches at least this far beyond the other, m.
const STAGGER: f64 = 0.25;

/// A line as it is seen from a point and along a direction, m.
#[derive(Clone, Copy)]
struct Seen<'a> {
    line: &'a Line,
    /// From where to where it runs along the direction, and to the side of it.
    along: [f64; 2],
    aside: [f64; 2],
}

impl Seen<'_> {
    fn length(&self) -> f64 {
        self.along[1] - self.along[0]
    }

    fn is_lengthwise(&self) -> bool {
        self.aside[1] - self.aside[0] < 0.02 * self.length()
    }

    fn is_crosswise(&self) -> bool {
        self.length() < 0.1 * (self.aside[1] - self.aside[0])
    }
}

impl Drawing<'_> {
    /// Adds those that lie within some bounds to a floor whose outside is known.
    pub fn add_swingless_doors(&self, storey: &mut Storey, bounds: Bounds) {
        let frame = storey.frame;
        let lines = self.lines.iter().filter(|line| bounds.holds(line.middle()));
        let sliding = lines.clone().filter_map(|line| self.overlapping_panels(line));
        let between = lines.flat_map(|line| [-1.0, 1.0].map(|side| self.beyond_jamb(line, side)));
        let reach = frame.pixels(TRACKS as f32);
        let found = sliding.map(|ends| (ends, Swingless::Overlapping)).chain(between.flatten());
        let found = found.map(|(ends, kind)| {
            (Threshold { ends: ends.map(|end| frame.at(end)), reach: [-reach, reach] }, kind)
        });
        let clear_part = |gap: &Opening| self.clear_part(gap, &frame, |line| self.is_untold(line));
        storey.add_swingless(found, clear_part);
        let is_window = |door: &Door| {
            door.is_outer
                && door.evidence == Evidence::Lines
                && self.evidence(&door.opening, &frame) == Evidence::Lines
        };
        let has_window = (0..storey.doors.len())
            .any(|number| storey.has_door(number) && is_window(&storey.doors[number]));
        storey.doubts.extend(has_window.then_some(LIKE_A_WINDOW));
    }

    /// Whether nothing says if a line is a door's or a window's.
    fn is_untold(&self, line: &Line) -> bool {
        line.swing.is_none()
            && (!self.are_named[line.layer] || self.roles[line.layer] == Role::Opening)
    }

    /// Whether a line of some kind ends within a reach of a point, m.
    fn has_line_at(&self, point: DVec2, reach: f64, is_wanted: impl Fn(&Line) -> bool) -> bool {
        let reach = self.units(reach);
        let mut near = self.lines_in(Bounds::of([point]).grown(reach)).map(|own| &self.lines[own]);
        near.any(|line| {
            line.ends.iter().any(|end| end.distance_squared(point) < reach * reach)
                && is_wanted(line)
        })
    }

    /// The lines near the stretch from a point along a unit direction, from the first to the second length, m.
    fn seen_from(&self, from: DVec2, direction: DVec2, stretch: [f64; 2]) -> Vec<Seen<'_>> {
        let ends = stretch.map(|gone| from + direction * self.units(gone));
        let near = self.lines_near(Bounds::of(ends).grown(self.units(JAMBS.end / 2.0)));
        let lines = near.into_iter().map(|line| &self.lines[line]);
        let seen = lines.filter(|line| line.swing.is_none()).map(|line| {
            let [along, aside] = [direction, direction.perp()].map(|axis| {
                let [one, other] = line.ends.map(|end| (end - from).dot(axis) * self.unit);
                [one.min(other), one.max(other)]
            });
            Seen { line, along, aside }
        });
        seen.collect()
    }

    /// The ends of a row of panels on several tracks, if a line is a face of one of them.
    fn overlapping_panels(&self, face: &Line) -> Option<[DVec2; 2]> {
        /// Keeps the search short where lines lie in heaps.
        const MOST_FACES: usize = 100;
        let length = face.length() * self.unit;
        if !self.is_untold(face) || !PANELS.contains(&length) {
            return None;
        }
        // Few lines have a second face, and the search for the whole row takes longer.
        let is_back = |own: &Line| {
            own.layer == face.layer
                && own.ends != face.ends
                && (own.length() * self.unit - length).abs() < 2.0 * PLAY
                && own.middle().distance(face.middle()) < self.units(THICKNESSES.end + PLAY)
        };
        if !self.has_line_at(face.ends[0], THICKNESSES.end + PLAY, is_back) {
            return None;
        }
        let mut faces = self.seen_from(face.ends[0], face.along(), [-WIDTHS.end, WIDTHS.end]);
        faces.retain(|own| {
            own.line.layer == face.layer
                && own.is_lengthwise()
                && own.aside[0].abs() < TRACKS
                && (0.7..1.4).contains(&(own.length() / length))
        });
        faces.truncate(MOST_FACES);
        let has_back = |one: &&Seen| {
            faces.iter().any(|other| {
                THICKNESSES.contains(&(one.aside[0] - other.aside[0]).abs())
                    && (0..2).all(|end| (one.along[end] - other.along[end]).abs() < PLAY)
            })
        };
        let panels = Vec::from_iter(faces.iter().filter(has_back));
        let meets = |span: [f64; 2], panel: &Seen| {
            panel.along[0] < span[1] + PLAY && panel.along[1] > span[0] - PLAY
        };
        // The tracks that the faces with some start lie on, from the one side to the other.
        let band = |start: f64| {
            let own = panels.iter().filter(|panel| (panel.along[0] - start).abs() < PLAY);
            let asides = own.map(|panel| panel.aside[0]);
            asides.clone().reduce(f64::min).zip(asides.reduce(f64::max))
        };
        let own = band(0.0)?;
        // The panes of a window lie in one line.
        let slides_past = |panel: &&Seen| {
            meets([0.0, length], panel)
                && panel.along[0].abs() > STAGGER
                && band(panel.along[0]).is_some_and(|other| {
                    other.0 > own.1 - THICKNESSES.start || other.1 < own.0 + THICKNESSES.start
                })
        };
        if !panels.iter().any(slides_past) {
            return None;
        }
        let mut span = [0.0, length];
        for _ in 0..(WIDTHS.end / PANELS.start) as usize {
            for panel in &panels {
                if meets(span, panel) {
                    span = [span[0].min(panel.along[0]), span[1].max(panel.along[1])];
                }
            }
        }
        Some(span.map(|gone| face.ends[0] + face.along() * self.units(gone)))
    }

    /// What lies between the end of a wall and the next wall to one `side`, if that is no wall itself.
    fn beyond_jamb(&self, jamb: &Line, side: f64) -> Option<([DVec2; 2], Swingless)> {
        let depth = jamb.length() * self.unit;
        let is_wall = self.roles[jamb.layer] == Role::Wall && jamb.swing.is_none();
        if !is_wall || jamb.is_clutter || !JAMBS.contains(&depth) {
            return None;
        }
        let (from, direction) = (jamb.middle(), jamb.along().perp() * side);
        // A face of the wall runs back from each end of a jamb.
        let has_face = |&corner: &DVec2| {
            self.has_line_at(corner, PLAY / 2.0, |own| {
                own.layer == jamb.layer
                    && own.swing.is_none()
                    && (own.middle() - corner).dot(direction) < 0.0
                    && own.along().perp_dot(direction).abs() < 0.02
            })
        };
        if !jamb.ends.iter().all(has_face) {
            return None;
        }
        let near = self.seen_from(from, direction, [0.0, WIDTHS.end]);
        let is_far_jamb = |own: &&Seen| {
            own.line.layer == jamb.layer
                && own.is_crosswise()
                && own.along[0] > FRAME
                && own.aside[0] < -0.4 * depth
                && own.aside[1] > 0.4 * depth
        };
        let width = near.iter().filter(is_far_jamb).map(|own| own.along[0]).reduce(f64::min)?;
        let (kind, aside) = self.kind_of(&near, jamb, width).filter(|_| WIDTHS.contains(&width))?;
        let from = from + direction.perp() * self.units(aside);
        Some(([from, from + direction * self.units(width)], kind))
    }

    /// What the lines that are seen from a jamb make of the opening beyond it, which has some width, and how
    /// far to the side of the wall's middle it is shut. Both are in m.
    fn kind_of(&self, near: &[Seen], jamb: &Line, width: f64) -> Option<(Swingless, f64)> {
        /// A wider opening with a sill is no doorway, m.
        const WIDEST_SILL: f64 = 2.0;
        /// A line that has another within this is one face of a wall, m.
        const OTHER_FACE: f64 = 0.36;
        let half = jamb.length() * self.unit / 2.0;
        let alongside = near.iter().filter(|own| {
            own.is_lengthwise() && own.along[0] < width - FRAME && own.along[1] > FRAME
        });
        let within = alongside.clone().filter(|own| own.aside[0].abs() < half + THICKNESSES.end);
        let asides = within.clone().map(|own| own.aside[0]);
        let [low, high] = [asides.clone().reduce(f64::min)?, asides.reduce(f64::max)?];
        // A line that runs on past both jambs is a wall, with two piers or columns at it.
        let is_filling = |own: &Seen| {
            self.is_untold(own.line) && (own.along[0] > -FRAME || own.along[1] < width + FRAME)
        };
        let is_spanned = |share: &&f64| {
            within.clone().any(|own| (own.along[0]..own.along[1]).contains(&(*share * width)))
        };
        let spanned = [0.2, 0.4, 0.6, 0.8].iter().filter(is_spanned).count();
        let has_other_face = alongside.clone().any(|own| {
            let off = (low - own.aside[0]).max(own.aside[0] - high);
            own.line.layer == jamb.layer
                && own.length() > width / 2.0
                && off > 0.0
                && off < OTHER_FACE
        });
        let is_thin = high - low < THICKEST_ALONE.min(2.0 * half - PLAY);
        // A single line that goes on from a face is the edge of a room or of a floor's finish.
        let is_edge = high - low < THICKNESSES.start && low.abs() > half - THICKNESSES.start;
        let is_inside = |own: &Seen| own.aside[0].abs() < half - THICKNESSES.start;
        let has_own_pen = within.clone().all(|own| own.line.layer != jamb.layer);
        // A panel may be drawn half open.
        let is_panel = is_thin && !is_edge && spanned >= 2 && !has_other_face;
        match () {
            () if !within.clone().all(is_filling) => None,
            () if is_panel => Some((Swingless::Thin, low.midpoint(high))),
            () if spanned < 4 || has_other_face => None,
            () if width < WIDEST_SILL && has_own_pen => Some((Swingless::Sill, 0.0)),
            () => within.clone().any(is_inside).then_some((Swingless::Panes, 0.0)),
        }
    }
}
