//! Passing and seeing across the seams of walked stairs.

use glam::Vec2;

use super::{Foothold, Stairway};
use crate::geometry::{Geometry, Role, WallField};
use crate::scenario::RegionKind;

/// Nobody sees further than this across a seam, m.
const SIGHT: f32 = 2.2;
/// Someone passes back to the floor this far beyond the seam, so that swaying on it does nothing, m.
const HYSTERESIS: f32 = 0.05;

/// One of the three parts of the sheet that hold some of a stair, from its foot to its head.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Surface {
    Lower,
    Annex,
    Upper,
}

impl Surface {
    /// The floor at the foot, which is the end 0, or at the head.
    #[inline]
    pub fn of_end(end: usize) -> Self {
        if end == 0 { Self::Lower } else { Self::Upper }
    }
}

impl Stairway {
    /// The middle of a seam on the course's grid, and the unit direction up there.
    #[inline]
    fn seam(&self, end: usize) -> (Vec2, Vec2) {
        let depth = self.seam_depth();
        self.course.point_at(if end == 0 { depth } else { self.length() - depth })
    }

    /// The disc on a floor within which people may see across a seam: its middle and radius, m.
    #[inline]
    pub(super) fn sight_of_seam(&self, end: usize) -> (Vec2, f32) {
        let depth = if end == 0 { self.seam_depth() } else { self.length() - self.seam_depth() };
        let middle = self.course.line[self.course.point_number(depth)];
        (middle + self.origin(Surface::of_end(end)), SIGHT + self.course.ends[end].length / 2.0)
    }

    /// Whether two people on different surfaces see each other. Positions are on the course's grid.
    pub(crate) fn is_in_sight(
        &self,
        geometry: &Geometry,
        walls: &WallField,
        one: (Surface, Vec2),
        other: (Surface, Vec2),
    ) -> bool {
        // Both of a pair must get the same answer, so the line starts at the lower.
        let ((first, from), (last, to)) = if one.0 < other.0 { (one, other) } else { (other, one) };
        let role = Role::of(RegionKind::Stair, self.stair);
        let is_clear = |surface: Surface, from: Vec2, to: Vec2| {
            let [from, to] = [from, to].map(|point| point + self.origin(surface));
            walls.box_is_clear(from.min(to), from.max(to)) || !geometry.wall_between(from, to)
        };
        let (mut surface, mut point) = (first, from);
        while surface != last {
            let (end, next) =
                if surface == Surface::Lower { (0, Surface::Annex) } else { (1, Surface::Upper) };
            let (middle, upwards) = self.seam(end);
            let share = (middle - from).dot(upwards) / (to - from).dot(upwards);
            // A line along the seam gives no share. It passes where it starts.
            let crossing = from.lerp(to, if share > 0.0 { share.min(1.0) } else { 0.0 });
            if geometry.role_at(crossing + self.origin(Surface::of_end(end))) != role
                || !is_clear(surface, point, crossing)
            {
                return false;
            }
            (surface, point) = (next, crossing);
        }
        is_clear(last, point, to)
    }

    /// The other surfaces that someone near a seam may see. Their position is on the course's grid.
    #[inline]
    pub(crate) fn surfaces_seen_from(
        &self,
        surface: Surface,
        position: Vec2,
    ) -> impl Iterator<Item = Surface> {
        let is_short = self.length() - 2.0 * self.seam_depth() < SIGHT;
        let is_near = |end: usize| {
            self.depth(self.course.outline.grid.index_at(position), end) < self.seam_depth() + SIGHT
        };
        let are_seen = match surface {
            Surface::Lower => [false, true, is_short],
            Surface::Annex => [is_near(0), false, is_near(1)],
            Surface::Upper => [is_short, true, false],
        };
        let all = [Surface::Lower, Surface::Annex, Surface::Upper].into_iter().zip(are_seen);
        all.filter_map(|(other, is_seen)| is_seen.then_some(other))
    }
}

impl Foothold<'_> {
    /// The surface that someone here has passed on to, if they are beyond a seam.
    #[inline]
    pub fn passed_to(self) -> Option<Surface> {
        let seam = self.stairway.seam_depth();
        match self.surface {
            _ if !self.stairway.is_walked() => None,
            Surface::Lower => (self.depth(0) >= seam).then_some(Surface::Annex),
            Surface::Upper => (self.depth(1) >= seam).then_some(Surface::Annex),
            Surface::Annex => {
                (0..2).find(|&end| self.depth(end) < seam - HYSTERESIS).map(Surface::of_end)
            }
        }
    }
}

impl Geometry {
    /// Visits each walked stair across whose seams someone at a position may see, or be seen, with
    /// the surface that they are on.
    #[inline]
    pub(crate) fn for_each_seam_near(
        &self,
        position: Vec2,
        mut visit: impl FnMut(&Stairway, Surface),
    ) {
        let Some(stairways) = &self.stairways else { return };
        if self.is_in_annex(position) {
            if let Some(own) = self.foothold(position)
                && own.depth(0).min(own.depth(1)) < own.stairway.seam_depth() + SIGHT
            {
                visit(own.stairway, Surface::Annex);
            }
        } else if stairways.near_seams.at(position) {
            for &(stair, end) in &stairways.ends_on_floors[self.floor_at(position)] {
                let stairway = self.stairway(stair).expect("only stairways have ends");
                let (middle, reach) = stairway.sight_of_seam(end);
                if middle.distance_squared(position) < reach * reach {
                    visit(stairway, Surface::of_end(end));
                }
            }
        }
    }
}
