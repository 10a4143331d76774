//! The forces between people.

use wide::f32x4;

use super::constants::Constants;
use super::load::Load;
use crate::crowd::{Crowd, LANES};
use crate::movement::bodies::{Bodies, SAME_SPOT, part_coincident};
use crate::movement::lanes::{Vec2x4, load};

/// Adds what their neighbours do to one block of people.
#[inline]
pub fn add_forces(
    bodies: &Bodies,
    constants: &Constants,
    crowd: &Crowd,
    block: usize,
    neighbours: &[[u32; LANES]],
    total: &mut Load,
) {
    let position = Vec2x4::load(&crowd.x, &crowd.y, block);
    let radius = load(&crowd.radius, block);
    let mut repulsion = Vec2x4::default();
    for others in neighbours {
        let (other_position, other_radius) = bodies.of(others);
        let apart = position - other_position;
        let distance = apart.dot(apart).sqrt();
        let overlap = radius + other_radius - distance;
        let social = constants.social_repulsion(overlap);
        // A vacant slot is at no distance from the vacant slots that pad its list.
        let per_metre = 1.0 / distance.fast_max(f32x4::splat(SAME_SPOT));
        let touching = overlap.simd_gt(f32x4::ZERO);
        if touching.none() {
            repulsion += apart * (social * per_metre);
            continue;
        }
        let normal = part_coincident(apart * per_metre, distance, block, others);
        let of_others =
            |column: &[f32]| f32x4::from_array(others.map(|other| column[other as usize]));
        let other_velocity =
            Vec2x4 { x: of_others(&crowd.velocity_x), y: of_others(&crowd.velocity_y) };
        repulsion += normal * social;
        total.add_contact(constants, normal, overlap & touching, other_velocity);
    }
    total.force += repulsion;
}
