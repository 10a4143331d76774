//! What walls do to people: they steer, they rub, and they cannot be entered.

use bytemuck::cast;
use wide::{f32x4, u32x4};

use super::constants::Constants;
use super::load::Load;
use crate::agents::{Crowd, VACANT};
use crate::geometry::{WallField, WallLanes};
use crate::movement::containment::HARD_CORE;
use crate::simd::{Vec2x4, load};

/// The most that the walls' repulsion may help or hinder, as a share of the driving force at rest.
pub const ALONG_ROUTE_SHARE: f32 = 0.2;

/// The two nearest walls of each person of a block.
#[derive(Debug, Clone, Copy)]
pub struct NearWalls([WallLanes; 2]);

impl NearWalls {
    /// `lanes` has a bit for each person of the block who may be near a wall.
    #[inline]
    pub fn find(
        constants: &Constants,
        crowd: &Crowd,
        field: &WallField,
        block: usize,
        lanes: u32,
    ) -> Self {
        let position = Vec2x4::load(&crowd.x, &crowd.y, block);
        let bits = u32x4::splat(lanes) & u32x4::from([1, 2, 4, 8]);
        let is_far: f32x4 = cast(bits.simd_eq(u32x4::splat(0)));
        let wanted = position.x.simd_ne(f32x4::splat(VACANT)) & !is_far;
        Self(field.two_nearest(position, wanted, load(&crowd.radius, block) + constants.range))
    }

    /// Repulsion is weakened until its part along the route is small beside the driving force. In
    /// full, two jambs would stop a person before a door that fits, and fling them out behind it.
    #[inline]
    pub fn add_forces(&self, constants: &Constants, crowd: &Crowd, block: usize, total: &mut Load) {
        let heading = Vec2x4::load(&crowd.heading_x, &crowd.heading_y, block);
        let most_along = load(&crowd.free_speed, block)
            * (ALONG_ROUTE_SHARE * constants.mass / constants.relaxation_time);
        let (mut repulsion, mut in_full, before) = (Vec2x4::default(), f32x4::ZERO, total.squeeze);
        let social_repulsion = constants.social_repulsion();
        for wall in &self.0 {
            let overlap = load(&crowd.radius, block) - wall.distance;
            let social = social_repulsion(overlap);
            repulsion += wall.normal * social;
            in_full += social;
            total.add_contact(
                constants,
                wall.normal,
                overlap & overlap.simd_gt(f32x4::ZERO),
                Vec2x4::default(),
            );
        }
        let along = repulsion.dot(heading).abs();
        let share = along.simd_gt(most_along).select(most_along / along, f32x4::ONE);
        total.force += repulsion * share;
        // What the full repulsion would have borne is no pressure on the body.
        total.squeeze =
            before.fast_max(total.squeeze - in_full * (1.0 - share) / constants.stiffness.max(1.0));
    }

    /// Takes away the part of a velocity that would press a body's core into a wall.
    #[inline]
    pub fn restrain(&self, constants: &Constants, radius: f32x4, mut velocity: Vec2x4) -> Vec2x4 {
        // The nearer wall comes last, so it has the last word.
        for wall in self.0.iter().rev() {
            let room = (wall.distance - radius * HARD_CORE).fast_max(f32x4::ZERO);
            let excess = -velocity.dot(wall.normal) - room / constants.time_step as f32;
            velocity += wall.normal * (excess & excess.simd_gt(f32x4::ZERO));
        }
        velocity
    }

    /// A bit for each lane in which a step of this velocity might reach a wall.
    #[inline]
    pub fn within_a_step(&self, constants: &Constants, velocity: Vec2x4) -> u32 {
        let step = velocity * constants.time_step as f32;
        (step.dot(step) * 4.0).simd_ge(self.0[0].distance * self.0[0].distance).to_bitmask()
    }
}
