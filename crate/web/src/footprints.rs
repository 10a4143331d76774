//! A walked stair as the page shows it: on its lower floor, and in the void over it.

use muster::internal::{Geometry, RegionKind, Role, Site, Stairway, Vec2};

/// The stairs that come up to one floor.
pub struct Wells<'a> {
    geometry: &'a Geometry,
    /// Each with what is added to a position on it to get the one above, m.
    stairs: Vec<(Role, Vec2)>,
}

impl<'a> Wells<'a> {
    /// Those of the floor that holds a position.
    pub fn near(site: &'a Site, position: Vec2) -> Self {
        let floor = site.geometry().floor_at(position);
        let own = site.open.geometry().stairways().filter(|stairway| stairway.floors[1] == floor);
        let stairs = own.map(|own| (Role::of(RegionKind::Stair, own.stair), own.to_upper_floor()));
        Self { geometry: site.geometry(), stairs: stairs.collect() }
    }

    /// The painted role at a position on that floor, or in a void that of the stair below.
    #[inline]
    pub fn role_at(&self, position: Vec2) -> Role {
        match self.geometry.role_at(position) {
            Role::WALL => self.stair_below(position).unwrap_or(Role::WALL),
            role => role,
        }
    }

    /// The role of the stair that comes up under a position on that floor.
    #[inline]
    pub fn stair_below(&self, position: Vec2) -> Option<Role> {
        let is_below = |(role, up): &&(Role, Vec2)| self.geometry.role_at(position - *up) == *role;
        self.stairs.iter().find(is_below).map(|stair| stair.0)
    }
}

/// Points of the walking line on the lower floor, from foot to head and about `spacing` apart, m.
pub fn walking_line(stairway: &Stairway, spacing: f32) -> Vec<Vec2> {
    let pieces = (stairway.length() / spacing).ceil() as usize;
    (0..=pieces)
        .map(|at| stairway.point_at(stairway.length() * at as f32 / pieces as f32).0)
        .collect()
}
