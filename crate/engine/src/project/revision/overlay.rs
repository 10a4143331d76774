//! Lays a floor of a new revision over the old one.

use glam::{DVec2, Vec2};

use crate::geometry::Role;
use crate::project::backdrop::is_outside;
use crate::project::draft::Draft;

/// One floor in two revisions.
pub struct Overlay<'a> {
    pub old: &'a Draft,
    pub new: &'a Draft,
    /// What is added to a place on the new floor to give it on the old one, m.
    pub shift: DVec2,
}

impl Draft {
    /// The middle of a pixel, m from the bottom-left corner.
    pub(super) fn place_of(&self, index: usize) -> DVec2 {
        let (column, row) = (index % self.picture.width, index / self.picture.width);
        DVec2::new(column as f64 + 0.5, (self.picture.height - row) as f64 - 0.5)
            * self.scenario.metres_per_pixel
    }

    fn index_at(&self, place: DVec2) -> Option<usize> {
        let [column, up] = (place / self.scenario.metres_per_pixel)
            .floor()
            .as_i64vec2()
            .to_array()
            .map(usize::try_from);
        let (column, up) = (column.ok()?, up.ok()?);
        (column < self.picture.width && up < self.picture.height)
            .then(|| (self.picture.height - 1 - up) * self.picture.width + column)
    }

    pub(super) fn role_at(&self, index: usize) -> Role {
        self.roles[usize::from(self.picture.indices[index])]
    }

    pub(super) fn is_outside_at(&self, index: usize) -> bool {
        is_outside(self.picture.palette[usize::from(self.picture.indices[index])])
    }

    /// The pixels of wall that have floor beside them.
    fn faces(&self) -> impl Iterator<Item = usize> {
        let (width, count) = (self.picture.width, self.picture.indices.len());
        (width..count.saturating_sub(width)).filter(move |&index| {
            let beside = [index - 1, index + 1, index - width, index + width];
            self.role_at(index) == Role::WALL
                && beside.iter().any(|&other| self.role_at(other) != Role::WALL)
        })
    }

    /// The two corners of the box round the floor's walls, m.
    pub(super) fn bounds(&self) -> [DVec2; 2] {
        let places = self.faces().map(|index| self.place_of(index));
        places.fold([DVec2::MAX, DVec2::MIN], |[min, max], place| [min.min(place), max.max(place)])
    }
}

impl Overlay<'_> {
    /// The old pixel under a new one.
    pub fn under(&self, index: usize) -> Option<usize> {
        self.old.index_at(self.new.place_of(index) + self.shift)
    }

    /// The old role under a new pixel.
    pub fn role_under(&self, index: usize) -> Role {
        self.under(index).map_or(Role::WALL, |under| self.old.role_at(under))
    }

    /// The share of the faces of walls that both floors have, from 0 to 1.
    pub fn likeness(&self) -> f32 {
        /// A face may have moved so far, m.
        const PLAY: f32 = 0.075;
        let share = |one: &Draft, other: &Draft, shift: DVec2| {
            let (mut faces, mut shared) = (0_u32, 0_u32);
            for index in one.faces() {
                let is_wall = |step: &Vec2| {
                    let place = one.place_of(index) + shift + (*step * PLAY).as_dvec2();
                    other.index_at(place).is_none_or(|near| other.role_at(near) == Role::WALL)
                };
                let steps = [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y];
                faces += 1;
                shared += u32::from(steps.iter().any(is_wall) && !steps.iter().all(is_wall));
            }
            shared as f32 / faces.max(1) as f32
        };
        share(self.new, self.old, self.shift).min(share(self.old, self.new, -self.shift))
    }
}
