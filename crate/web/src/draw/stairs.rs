//! The treads of walked stairs, and the arrows along them.

use muster::internal::{Escalator, RegionKind, Role, Scenario, Site, Stairway, Vec2};

use super::Stroke;
use super::appearance::{Appearance, Camera, opaque, with_alpha};
use crate::footprints::{Wells, walking_line};

/// Treads are left out until they are this far apart, in CSS pixels.
const CLOSEST_TREADS: f32 = 3.0;
/// A stair has an arrow once it is this wide, in CSS pixels.
const NARROWEST_WITH_ARROW: f32 = 6.0;
/// The length of a piece of an arrow, m.
const PIECE: f32 = 0.2;

/// One stair as one of its two floors shows it. Lengths are in metres.
pub struct StairLines {
    treads: Vec<[Vec2; 2]>,
    /// The distance from one tread to the next.
    going: f32,
    arrow: Vec<[Vec2; 2]>,
    width: f32,
    /// Whether it is seen from above, through its void.
    is_below: bool,
}

impl StairLines {
    pub fn all(scenario: &Scenario, site: &Site) -> Vec<Self> {
        let stairways = site.open.geometry().stairways();
        stairways
            .flat_map(|own| [false, true].map(|is_below| Self::new(scenario, site, own, is_below)))
            .collect()
    }

    fn new(scenario: &Scenario, site: &Site, stairway: &Stairway, is_below: bool) -> Self {
        let stair = &scenario.stairs[stairway.stair];
        let shift = if is_below { stairway.to_upper_floor() } else { Vec2::ZERO };
        // The arrow leads away from the floor that shows it, unless the stair goes only the other way.
        let points_up = match stair.escalator {
            Some(Escalator::Up) => true,
            Some(Escalator::Down) => false,
            _ => !is_below || !stair.two_way,
        };
        let mut line = walking_line(stairway, PIECE);
        if !points_up {
            line.reverse();
        }
        let wells = Wells::near(site, stairway.point_at(stairway.length() / 2.0).0 + shift);
        // In a stairwell the next stair covers this one.
        let if_seen = |ends: [Vec2; 2]| {
            let role = wells.role_at(ends[0].midpoint(ends[1]) + shift);
            (role == Role::of(RegionKind::Stair, stairway.stair))
                .then(|| ends.map(|end| end + shift))
        };
        Self {
            treads: stairway.nosings().into_iter().filter_map(if_seen).collect(),
            going: (stairway.length() - stairway.landing_length()) / stairway.risers.max(1) as f32,
            arrow: arrow(&line, stairway.width()).into_iter().filter_map(if_seen).collect(),
            width: stairway.width(),
            is_below,
        }
    }

    pub fn draw(&self, camera: &Camera, appearance: &Appearance, strokes: &mut Vec<Stroke>) {
        let (pixels_a_metre, ink) =
            (camera.scale() / camera.density, opaque(appearance.palette.stair));
        let every = (CLOSEST_TREADS / (self.going * pixels_a_metre)).ceil().max(1.0) as usize;
        let colour = with_alpha(ink, if self.is_below { 0.35 } else { 0.55 });
        let treads = self.treads.iter().step_by(every);
        strokes.extend(treads.map(|&[from, to]| Stroke::new(from, to, 1.0, colour)));
        if self.width * pixels_a_metre >= NARROWEST_WITH_ARROW {
            let width = (pixels_a_metre / 14.0).clamp(1.1, 2.2);
            strokes.extend(self.arrow.iter().map(|&[from, to]| Stroke::new(from, to, width, ink)));
        }
    }
}

/// An arrow along a line, which stops a piece short of each end.
fn arrow(line: &[Vec2], stair_width: f32) -> Vec<[Vec2; 2]> {
    let [_, shaft @ .., _] = line else { return Vec::new() };
    let &[.., before, _, tip] = shaft else { return Vec::new() };
    let back = (before - tip).normalize_or_zero() * (0.4 * stair_width).min(0.7);
    let barbs = [0.6, -0.6].map(|side| [tip + back + back.perp() * side, tip]);
    shaft.windows(2).map(|pair| [pair[0], pair[1]]).chain(barbs).collect()
}
