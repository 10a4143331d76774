//! Reads the lines that lie in a gap of the walls: the panes of a window, or the panels of a sliding door.

use glam::DVec2;
use muster_plan::{Opening, THICKEST_WALL};

use super::drawing::{Drawing, Line};
use crate::Role;
use crate::frame::{Bounds, Frame, distance_to};
use crate::storey::{Evidence, PARTLY_FIXED};

/// One panel of a sliding door, m.
struct Panel {
    /// Where it starts and ends, from the first jamb.
    span: [f64; 2],
    /// How far its two faces lie from the middle of the wall.
    faces: [f64; 2],
}

impl Drawing<'_> {
    /// The lines that run along a gap, with its first jamb, its unit direction and its width.
    fn lines_in_gap(&self, gap: &Opening, frame: &Frame) -> (Vec<&Line>, DVec2, DVec2, f64) {
        let [from, to] = gap.jambs.map(|jamb| frame.point_at(jamb));
        let (along, width) = (to - from).normalize_and_length();
        let depth = self.units(
            f64::from(gap.depth.min(frame.pixels(THICKEST_WALL))) * frame.pixel / 2.0 + 0.12,
        );
        let near = self.lines_near(Bounds::of([from, to]).grown(depth));
        let is_in_gap = |line: &&Line| {
            line.swing.is_none()
                && line.along().perp_dot(along).abs() < 0.1
                && (line.middle() - from).dot(along.perp()).abs() < depth
        };
        let lines = near.iter().map(|&line| &self.lines[line]).filter(is_in_gap).collect();
        (lines, from, along, width)
    }

    /// What the lines in a gap of the walls say of it.
    pub fn evidence(&self, gap: &Opening, frame: &Frame) -> Evidence {
        /// A gap is looked at in so many parts.
        const PARTS: usize = 20;
        let (lines, from, along, width) = self.lines_in_gap(gap, frame);
        // The share of the gap that has at least so many lines of some kind.
        let covered = |least: usize, test: &dyn Fn(&Line) -> bool| {
            let passes = |line: &Line, gone: f64| {
                ((line.ends[0] - from).dot(along) - gone)
                    * ((line.ends[1] - from).dot(along) - gone)
                    <= 0.0
            };
            let parts = (0..PARTS).map(|part| width * (part as f64 + 0.5) / PARTS as f64);
            parts
                .filter(|&gone| {
                    lines.iter().filter(|line| test(line) && passes(line, gone)).count() >= least
                })
                .count() as f64
                / PARTS as f64
        };
        let is_named =
            |line: &Line, role: Role| self.are_named[line.layer] && self.roles[line.layer] == role;
        let is_unnamed =
            |line: &Line| !self.are_named[line.layer] && line.length() < width + self.units(0.6);
        if covered(1, &|line| is_named(line, Role::Opening)) >= 0.85 {
            Evidence::Lines
        } else if covered(1, &|line| is_named(line, Role::Door))
            >= if width < self.units(4.0) { 0.3 } else { 0.85 }
        {
            if self.has_wing(from + along * (width / 2.0), along, width) {
                Evidence::Gap
            } else {
                Evidence::Leaf
            }
        } else if covered(2, &is_unnamed) >= 0.85 {
            Evidence::Lines
        } else {
            Evidence::Gap
        }
    }

    /// Whether a door's line stands out from the middle of a gap, as the wing of a revolving door without a drum.
    fn has_wing(&self, middle: DVec2, along: DVec2, width: f64) -> bool {
        let near = self.lines_near(Bounds::of([middle]).grown(width / 2.0));
        [-0.35, 0.35].into_iter().all(|share| {
            let point = middle + along.perp() * (share * width);
            near.iter().map(|&line| &self.lines[line]).any(|line| {
                self.roles[line.layer] == Role::Door
                    && line.swing.is_none()
                    && line.along().dot(along).abs() < 0.1
                    && distance_to(point, line.ends) < self.units(0.1)
            })
        })
    }

    /// The part of a gap that its sliding panels can leave open. `may_be_panel` tells their lines.
    pub fn clear_part(
        &self,
        gap: &Opening,
        frame: &Frame,
        may_be_panel: impl Fn(&Line) -> bool,
    ) -> Opening {
        /// The ends of a panel's two faces agree to within this, and so does a panel with its jamb, m.
        const PLAY: f64 = 0.12;
        /// A shorter line is a frame or a handle, m.
        const NARROWEST_PANEL: f64 = 0.35;
        /// A longer line is a sill or a track, as a share of the gap.
        const WIDEST_PANEL: f64 = 0.75;
        let (lines, from, along, width) = self.lines_in_gap(gap, frame);
        let (width, mut panels) = (width * self.unit, Vec::<Panel>::new());
        for line in lines.into_iter().filter(|line| may_be_panel(line)) {
            let [one, other] = line.ends.map(|end| (end - from).dot(along) * self.unit);
            let span = [one.min(other), one.max(other)];
            let face = (line.middle() - from).dot(along.perp()) * self.unit;
            // A panel that reaches beyond a jamb slides along the wall, or into it.
            if span[0] < -PLAY
                || span[1] > width + PLAY
                || !(NARROWEST_PANEL..WIDEST_PANEL * width).contains(&(span[1] - span[0]))
            {
                continue;
            }
            let is_same =
                |panel: &&mut Panel| (0..2).all(|end| (panel.span[end] - span[end]).abs() < PLAY);
            match panels.iter_mut().find(is_same) {
                Some(panel) => {
                    panel.span = [panel.span[0].min(span[0]), panel.span[1].max(span[1])];
                    panel.faces = [panel.faces[0].min(face), panel.faces[1].max(face)];
                }
                None => panels.push(Panel { span, faces: [face; 2] }),
            }
        }
        panels.sort_by(|a, b| a.span[0].total_cmp(&b.span[0]));
        match clear_span(&panels, width).filter(|_| PARTLY_FIXED.contains(&width)) {
            Some(span) => Opening {
                jambs: span.map(|gone| gap.jambs[0].lerp(gap.jambs[1], (gone / width) as f32)),
                ..*gap
            },
            None => *gap,
        }
    }
}

/// From where to where some panels leave a gap of some width open, m, unless they clear all of it.
fn clear_span(panels: &[Panel], width: f64) -> Option<[f64; 2]> {
    /// Less is the play between panels that are drawn shut, m.
    const NARROWEST_WAY: f64 = 0.6;
    /// The faces of two panels on one track agree to within this, m.
    const SAME_TRACK: f64 = 0.01;
    let (mut covered, mut drawn_open) = (0.0, [0.0; 2]);
    for [start, end] in panels.iter().map(|panel| panel.span).chain([[width; 2]]) {
        if start - covered > drawn_open[1] - drawn_open[0] {
            drawn_open = [covered, start];
        }
        covered = end.max(covered);
    }
    match panels {
        _ if drawn_open[1] - drawn_open[0] >= NARROWEST_WAY => Some(drawn_open),
        [] | [_] => None,
        // Neither can slide behind the other, so they part to the two sides.
        [one, other]
            if (0..2).all(|face| (one.faces[face] - other.faces[face]).abs() < SAME_TRACK) =>
        {
            None
        }
        _ => {
            // At most every other panel slides behind its neighbour.
            let clear =
                (width * (panels.len() / 2) as f64 / panels.len() as f64).max(NARROWEST_WAY);
            let start = if panels.len() == 2 { 0.0 } else { (width - clear) / 2.0 };
            Some([start, start + clear])
        }
    }
}
