//! The forces between people.

use wide::f32x4;

use super::constants::Constants;
use super::load::Load;
use crate::agents::{Crowd, LANES};
use crate::movement::bodies::Pair;
use crate::simd::Vec2x4;

/// Adds what some of their neighbours do to one block of people. `entries` has the pairs' slots.
#[inline]
pub fn add_forces(
    constants: &Constants,
    crowd: &Crowd,
    pairs: &[Pair],
    entries: &[[u32; LANES]],
    total: &mut Load,
) {
    // A bit for each pair that touches, the last pair's lowest.
    let (mut repulsion, mut contacts) = (Vec2x4::default(), 0_u32);
    let social_repulsion = constants.social_repulsion();
    for pair in pairs {
        repulsion += pair.normal * social_repulsion(pair.overlap);
        contacts = contacts << 1 | u32::from(pair.overlap.simd_gt(f32x4::ZERO).any());
    }
    total.force += repulsion;
    while contacts != 0 {
        let at = pairs.len() - 1 - contacts.trailing_zeros() as usize;
        contacts &= contacts - 1;
        let (Pair { normal, overlap, .. }, others) = (pairs[at], &entries[at]);
        let of_others = |column: &[f32]| {
            let of = |lane: usize| column[others[lane] as usize];
            f32x4::from_array([of(0), of(1), of(2), of(3)])
        };
        let velocity = Vec2x4 { x: of_others(&crowd.velocity_x), y: of_others(&crowd.velocity_y) };
        total.add_contact(constants, normal, overlap.fast_max(f32x4::ZERO), velocity);
    }
}
