//! Makes one floor of a part of a drawing.

use muster_plan::{Mask, Opening};

use super::drawing::{Drawing, Line};
use super::hanging::leaves_of;
use crate::Role;
use crate::frame::{Bounds, Frame, sides};
use crate::storey::{Barriers, Cell, Clues, Enclosed, Evidence, Label, Storey, Threshold};

impl Drawing<'_> {
    /// The floor that lies within some bounds.
    pub fn storey(&self, frame: Frame, bounds: Bounds) -> (Storey, Enclosed) {
        let mut storey = self.walls_and_doors(frame, bounds);
        self.cut_for_leaves(&mut storey, bounds);
        let mut panes = frame.mask();
        for line in self.lines.iter().filter(|line| {
            line.swing.is_none()
                && self.roles[line.layer] == Role::Opening
                && self.are_named[line.layer]
        }) {
            frame.line(line.ends, |index, _| panes.pixels[index] = true);
        }
        let evidence = |gap: &Opening| self.evidence(gap, &frame);
        let clear_part = |gap: &Opening| {
            self.clear_part(gap, &frame, |line| self.roles[line.layer] == Role::Door)
        };
        let outline = self.outline().map(|ring| {
            let mut within = frame.mask();
            frame.fill(&[ring], |index| within.pixels[index] = true);
            within
        });
        let enclosed = storey.enclose(&Clues {
            evidence: Some(&evidence),
            clear_part: Some(&clear_part),
            panes: Some(panes).filter(|panes| panes.pixels.contains(&true)),
            outline,
            limits: Some(&|| self.limits(&frame)),
            are_walls_guessed: self.are_walls_guessed(),
            ..Clues::default()
        });
        storey.open_porches();
        self.add_swingless_doors(&mut storey, bounds);
        self.add_columns(&mut storey, bounds);
        let is_barrier = |line: &Line| {
            matches!(self.roles[line.layer], Role::Wall | Role::Glass) && self.are_named[line.layer]
        };
        for line in self.lines.iter().filter(|line| !is_barrier(line) || line.swing.is_some()) {
            frame.line(line.ends, |index, _| storey.strokes.pixels[index] = true);
        }
        let texts = self.linework.texts.iter().filter(|text| bounds.holds(text.at));
        storey.labels =
            texts.map(|text| Label { at: frame.at(text.at), text: text.words.clone() }).collect();
        (storey, enclosed)
    }

    /// The lines of each of the longest layers that are only shown.
    fn limits(&self, frame: &Frame) -> Vec<Mask> {
        const MOST_TRIED: usize = 8;
        let mut lengths = Vec::from_iter((0..self.roles.len()).map(|layer| (layer, 0.0)));
        self.lines.iter().for_each(|line| lengths[line.layer].1 += line.length());
        lengths.retain(|&(layer, length)| self.roles[layer] == Role::Shown && length > 0.0);
        lengths.sort_by(|a, b| b.1.total_cmp(&a.1));
        let [within, near] = [-0.4, 8.0].map(|margin| frame.bounds().grown(self.units(margin)));
        let drawn = |&(layer, _): &(usize, f64)| {
            let mut lines = frame.mask();
            for line in self.lines.iter().filter(|line| line.layer == layer) {
                let Some([from, to]) = near.clipped(line.ends) else { continue };
                // The corner of a limit may lie beyond the frame, and is then cut off.
                let [enters, leaves] = within.clipped([from, to]).unwrap_or([from, to]);
                let points =
                    [from, enters, leaves, to].map(|own| own.max(within.min).min(within.max));
                sides(&points)
                    .for_each(|ends| frame.line(ends, |index, _| lines.pixels[index] = true));
            }
            lines
        };
        lengths.iter().take(MOST_TRIED).map(drawn).collect()
    }

    /// The walls and the glass, with the doors that are drawn with a swing.
    pub fn walls_and_doors(&self, frame: Frame, bounds: Bounds) -> Storey {
        let within = bounds.grown(self.units(0.3));
        let cell = |layer: usize| match self.roles[layer] {
            Role::Wall => Some(Cell::Wall),
            Role::Glass => Some(Cell::Glass),
            _ => None,
        };
        let lines = self.lines.iter().filter(|line| line.swing.is_none() && !line.is_clutter);
        let fills = self
            .solid_fills()
            .filter(|fill| fill.rings[0].iter().all(|&corner| within.holds(corner)))
            .filter(|fill| !self.is_in_symbol(fill));
        let barriers = Barriers {
            lines: lines
                .filter_map(|line| Some((cell(line.layer)?, line.ends)))
                .filter_map(|(cell, ends)| Some((within.clipped(ends)?, cell)))
                .collect(),
            shapes: fills
                .filter_map(|fill| {
                    cell(fill.layer).map(|cell| {
                        (fill.rings.iter().flat_map(|ring| sides(ring)).collect(), cell)
                    })
                })
                .collect(),
        };
        let mut storey = Storey::filled(frame, Cell::Floor);
        storey.draw(&barriers);
        let drums = self.shut_revolving_doors(&mut storey, within);
        let swings = self.swings.iter().filter(|swing| {
            within.holds(swing.hinge) && !drums.iter().any(|drum| drum.holds(swing.hinge))
        });
        let swings = Vec::from_iter(swings);
        let leaves = swings.iter().flat_map(|swing| leaves_of(swing, &frame));
        let shut = Vec::from_iter(leaves.filter(|leaf| !leaf.is_drawn).map(|leaf| leaf.threshold));
        storey.fill_hollow_walls(&shut);
        self.fix_panels(&mut storey, &shut);
        storey.solidify(&barriers);
        self.hang_doors(&mut storey, &swings);
        storey
    }

    /// Cuts a door where a layer of doors has a leaf without a swing, within a wall that has no gap near it.
    fn cut_for_leaves(&self, storey: &mut Storey, bounds: Bounds) {
        const LEAVES: std::ops::Range<f32> = 0.6..3.0;
        let frame = storey.frame;
        let is_leaf = |line: &&Line| {
            self.roles[line.layer] == Role::Door
                && line.swing.is_none()
                && LEAVES.contains(&((line.length() * self.unit) as f32))
                && bounds.holds(line.middle())
        };
        for line in self.lines.iter().filter(is_leaf) {
            let [from, to] = line.ends.map(|end| frame.at(end));
            let reach = frame.pixels(0.06).max(1.0);
            let threshold = Threshold { ends: [from, to], reach: [-reach, reach] };
            let beyond = (to - from).normalize() * frame.pixels(0.45);
            let goes_on = [[from - beyond, from], [to, to + beyond]]
                .iter()
                .all(|&ends| storey.wall_through(&Threshold { ends, ..threshold }).is_some());
            if goes_on && storey.wall_through(&threshold).flatten().is_some() {
                storey.add_door(&threshold, Evidence::Leaf);
            }
        }
    }
}
