//! Hangs the doors that are drawn with a swing in their walls.

use glam::{DVec2, Vec2};

use super::drawing::{Drawing, Line};
use super::swings::Swing;
use crate::Role;
use crate::frame::{Bounds, Frame};
use crate::storey::{Cell, Evidence, Storey, Threshold};

/// The wall of a door starts at most this far behind its hinge, and this far towards its swing, m.
const WALL_REACH: [f32; 2] = [0.25, 0.1];
/// What is thicker across a doorway is no sill, but a wall, m.
const THICKEST_SILL: f32 = 0.33;
/// The two leaves of a double door meet within this, m.
const MEETING: f32 = 0.2;

/// One way in which a swing's door may be shut.
#[derive(Clone, Copy)]
pub struct Leaf {
    pub threshold: Threshold,
    /// Whether the leaf is drawn there, as it mostly is where it stands open.
    pub is_drawn: bool,
}

impl Drawing<'_> {
    pub fn hang_doors(&self, storey: &mut Storey, swings: &[&Swing]) {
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
            let single =
                (!self.is_small_leaf(swings[swing])).then_some((swing, leaf.threshold, 0.0));
            for (other, threshold, bonus) in doubles.chain(single) {
                let jambs =
                    storey.has_jambs(&threshold).iter().filter(|&&has_jamb| has_jamb).count();
                let through = storey.wall_through(&threshold);
                let is_gap = through.is_none();
                let is_thick = through.is_some_and(|faces| {
                    faces.is_none_or(|[low, high]| high - low > storey.frame.pixels(THICKEST_SILL))
                });
                let is_doorway = self.has_doorway(storey, &threshold);
                // A leaf that stands open against a wall must not cut a hole in it, nor must a cupboard's.
                if is_thick
                    && !is_doorway
                    && (leaf.is_drawn || !(is_named || storey.is_wall_even(&threshold)))
                {
                    continue;
                }
                let (opening, _) = storey.doorway(&threshold);
                let off_wall = ((opening.middle() - hinge).perp_dot(opening.along()).abs()
                    - opening.depth / 2.0)
                    .max(0.0)
                    / storey.frame.pixels(0.1);
                let fit = [0.0, 1.0, 3.0][jambs] + f32::from(is_gap) + f32::from(is_doorway)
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
                let evidence = match storey.at(storey.doorway(&threshold).0.middle()) {
                    _ if is_drawn && !self.are_named[layer] => Evidence::Gap,
                    // A window has jambs too.
                    Cell::Glass if storey.is_wall_whole(&threshold) => Evidence::InGlass,
                    _ if !self.has_doorway(storey, &threshold) => Evidence::InWall,
                    _ if !self.are_named[layer] && storey.wall_through(&threshold).is_some() => {
                        Evidence::OnSill
                    }
                    _ => Evidence::Certain,
                };
                if is_casement {
                    continue;
                }
                storey.add_door(&threshold, evidence);
            }
        }
    }

    /// Whether a wall shows a doorway, by a gap or by two jambs.
    fn has_doorway(&self, storey: &Storey, threshold: &Threshold) -> bool {
        /// A jamb is drawn from the first of these within the doorway to the second beyond it, m.
        const JAMB: [f64; 2] = [0.12, 0.3];
        /// A line across a wall reaches its middle to within this, m.
        const PLAY: f64 = 0.04;
        if !storey.is_wall_whole(threshold) {
            return true;
        }
        let (opening, _) = storey.doorway(threshold);
        let [from, to] = opening.jambs.map(|jamb| storey.frame.point_at(jamb));
        let has_jamb = |end: DVec2, outwards: DVec2| {
            let is_jamb = |line: &Line| {
                let [one, other] =
                    line.ends.map(|own| (own - end).dot(outwards.perp()) * self.unit);
                matches!(self.roles[line.layer], Role::Wall | Role::Glass)
                    && line.swing.is_none()
                    && line.along().dot(outwards).abs() < 0.3
                    && (-JAMB[0]..JAMB[1])
                        .contains(&((line.middle() - end).dot(outwards) * self.unit))
                    && one.min(other) < PLAY
                    && one.max(other) > -PLAY
            };
            let near = self.lines_near(Bounds::of([end]).grown(self.units(JAMB[1])));
            near.into_iter().any(|line| is_jamb(&self.lines[line]))
        };
        let along = (to - from).normalize_or(DVec2::X);
        has_jamb(from, -along) && has_jamb(to, along)
    }
}

/// A door is shut at one end of its arc, or in the middle of it if it swings both ways.
pub fn leaves_of(swing: &Swing, frame: &Frame) -> Vec<Leaf> {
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
