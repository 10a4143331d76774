//! Makes one floor of a part of a drawing.

use glam::{DVec2, Vec2};
use muster_plan::{Opening, THICKEST_WALL};

use super::drawing::{Drawing, Line};
use super::swings::Swing;
use crate::Role;
use crate::frame::{Bounds, Frame, sides};
use crate::storey::{Barriers, Cell, Clues, Enclosed, Evidence, Label, Storey, Threshold};

/// The wall of a door starts at most this far behind its hinge, and this far towards its swing, m.
const WALL_REACH: [f32; 2] = [0.25, 0.1];
/// What is thicker across a doorway is no sill, but a wall, m.
const THICKEST_SILL: f32 = 0.33;
/// The two leaves of a double door meet within this, m.
const MEETING: f32 = 0.2;

/// One way in which a swing's door may be shut.
#[derive(Clone, Copy)]
struct Leaf {
    threshold: Threshold,
    /// Whether the leaf is drawn there, as it mostly is where it stands open.
    is_drawn: bool,
}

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
        let outline = self.outline().map(|ring| {
            let mut within = frame.mask();
            frame.fill(&[ring], |index| within.pixels[index] = true);
            within
        });
        let enclosed = storey.enclose(&Clues {
            evidence: Some(&evidence),
            panes: Some(panes).filter(|panes| panes.pixels.contains(&true)),
            outline,
            are_walls_guessed: self.are_walls_guessed(),
            ..Clues::default()
        });
        storey.open_porches();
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
            .filter(|fill| fill.rings[0].iter().all(|&corner| within.holds(corner)));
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
        storey.solidify(&barriers);
        self.hang_doors(&mut storey, within);
        storey
    }

    fn hang_doors(&self, storey: &mut Storey, within: Bounds) {
        let swings: Vec<&Swing> =
            self.swings.iter().filter(|swing| within.holds(swing.hinge)).collect();
        let mut leaves: Vec<(usize, Leaf)> = (0..swings.len())
            .flat_map(|swing| {
                leaves_of(swings[swing], &storey.frame).into_iter().map(move |leaf| (swing, leaf))
            })
            .collect();
        leaves.sort_by(|a, b| a.1.threshold.ends[1].x.total_cmp(&b.1.threshold.ends[1].x));
        let meeting = storey.frame.pixels(MEETING).max(1.5);
        let mut doors: Vec<(f32, [usize; 2], Leaf)> = Vec::new();
        for (position, &(swing, leaf)) in leaves.iter().enumerate() {
            let is_named = matches!(self.roles[swings[swing].layer], Role::Door | Role::Opening)
                && self.are_named[swings[swing].layer];
            let [hinge, tip] = leaf.threshold.ends;
            let near = leaves[position + 1..]
                .iter()
                .take_while(|other| other.1.threshold.ends[1].x < tip.x + meeting)
                .take(200);
            let partners = near.filter(|(_, other)| {
                let [other_hinge, other_tip] = other.threshold.ends;
                tip.distance(other_tip) < meeting
                    && (tip - hinge).normalize().dot((other_tip - other_hinge).normalize()) < -0.97
            });
            let doubles = partners.map(|&(other, partner)| {
                (
                    other,
                    Threshold { ends: [hinge, partner.threshold.ends[0]], ..leaf.threshold },
                    2.0,
                )
            });
            for (other, threshold, bonus) in doubles.chain([(swing, leaf.threshold, 0.0)]) {
                let jambs =
                    storey.has_jambs(&threshold).iter().filter(|&&has_jamb| has_jamb).count();
                let through = storey.wall_through(&threshold);
                let is_gap = through.is_none();
                let is_thick = through.is_some_and(|faces| {
                    faces.is_none_or(|[low, high]| high - low > storey.frame.pixels(THICKEST_SILL))
                });
                // A leaf that stands open against a wall must not cut a hole in it.
                if is_thick && (!is_named || leaf.is_drawn) {
                    continue;
                }
                let (opening, _) = storey.doorway(&threshold);
                let off_wall = ((opening.middle() - hinge).perp_dot(opening.along()).abs()
                    - opening.depth / 2.0)
                    .max(0.0)
                    / storey.frame.pixels(0.1);
                let fit = [0.0, 1.0, 3.0][jambs] + 2.0 * f32::from(is_gap)
                    - 1.75 * f32::from(leaf.is_drawn)
                    - off_wall
                    + bonus;
                doors.extend(
                    (jambs == 2 || (is_gap && is_named && (jambs == 1 || other != swing)))
                        .then_some((fit, [swing, other], Leaf { threshold, ..leaf })),
                );
            }
        }
        doors.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut is_hung = vec![false; swings.len()];
        for (_, own, Leaf { threshold, is_drawn }) in doors {
            if own.iter().all(|&swing| !is_hung[swing]) {
                own.iter().for_each(|&swing| is_hung[swing] = true);
                // A leaf that stands open before a window looks like one that is drawn shut.
                let layer = swings[own[0]].layer;
                let is_casement =
                    self.roles[layer] == Role::Glass && storey.wall_through(&threshold).is_some();
                let evidence = if is_drawn && !self.are_named[layer] {
                    Evidence::Gap
                } else {
                    Evidence::Certain
                };
                if is_casement {
                    continue;
                }
                storey.add_door(&threshold, evidence);
            }
        }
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

    /// What the lines in a gap of the walls say of it.
    fn evidence(&self, gap: &Opening, frame: &Frame) -> Evidence {
        /// A gap is looked at in so many parts.
        const PARTS: usize = 20;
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
        let lines: Vec<&Line> =
            near.iter().map(|&line| &self.lines[line]).filter(is_in_gap).collect();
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
            Evidence::Leaf
        } else if covered(2, &is_unnamed) >= 0.85 {
            Evidence::Lines
        } else {
            Evidence::Gap
        }
    }
}

/// A door is shut at one end of its arc, or in the middle of it if it swings both ways.
fn leaves_of(swing: &Swing, frame: &Frame) -> Vec<Leaf> {
    let (hinge, middle) = (frame.at(swing.hinge), frame.at(swing.middle));
    let [behind, before] = WALL_REACH.map(|reach| frame.pixels(reach).max(1.0));
    let leaf = |tip: Vec2, is_drawn: bool| {
        let reach = if (tip - hinge).perp_dot(middle - hinge) > 0.0 {
            [-behind, before]
        } else {
            [-before, behind]
        };
        Leaf { threshold: Threshold { ends: [hinge, tip], reach }, is_drawn }
    };
    let is_half_turn =
        (swing.ends[0] - swing.hinge).normalize().dot((swing.ends[1] - swing.hinge).normalize())
            < -0.7;
    let halfway = swing.hinge
        + (swing.ends[1] - swing.ends[0]).perp().normalize_or(DVec2::X)
            * swing.radius
            * (swing.ends[1] - swing.ends[0]).perp_dot(swing.middle - swing.ends[0]).signum();
    let ends = [0, 1]
        .map(|end| leaf(frame.at(swing.ends[end]), swing.leaves[end] > swing.leaves[1 - end]));
    ends.into_iter()
        .skip(swing.is_chord().into())
        .chain(is_half_turn.then(|| leaf(frame.at(halfway), false)))
        .collect()
}
