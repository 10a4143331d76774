//! The forces between people.

use wide::f32x4;

use super::constants::Constants;
use super::load::Load;
use crate::crowd::{Crowd, LANES};
use crate::movement::lanes::{Vec2x4, load};

/// Centres closer than this have no direction between them, m.
pub const SAME_SPOT: f32 = 1e-5;

/// Everyone's x, y and radius side by side, so that fetching a neighbour is one load.
#[derive(Debug, Clone)]
pub struct Bodies(Vec<f32x4>);

impl Bodies {
    pub fn new(crowd: &Crowd) -> Self {
        Self(
            (0..crowd.slot_count())
                .map(|slot| f32x4::from_array([crowd.x[slot], crowd.y[slot], 0.0, 0.0]))
                .collect(),
        )
    }

    pub fn freeze(&mut self, crowd: &Crowd, blocks: usize) {
        for (block, bodies) in self.0.as_chunks_mut::<LANES>().0[..blocks].iter_mut().enumerate() {
            let [x, y, radius] =
                [&crowd.x, &crowd.y, &crowd.radius].map(|column| load(column, block));
            *bodies = f32x4::transpose([x, y, radius, f32x4::ZERO]);
        }
    }

    /// Adds what their neighbours do to one block of people.
    #[inline]
    pub fn add_forces(
        &self,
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
            let body = |lane: usize| self.0[others[lane] as usize];
            let [x, y, other_radius, _] = f32x4::transpose([body(0), body(1), body(2), body(3)]);
            let apart = position - Vec2x4 { x, y };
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
}

/// Sends two people on one spot left and right, by the order of their slots.
#[inline]
fn part_coincident(normal: Vec2x4, distance: f32x4, block: usize, others: &[u32; LANES]) -> Vec2x4 {
    let coincide = distance.simd_lt(f32x4::splat(SAME_SPOT));
    if coincide.none() {
        return normal;
    }
    let side =
        std::array::from_fn(
            |lane| if block * LANES + lane < others[lane] as usize { -1.0 } else { 1.0 },
        );
    Vec2x4 { x: coincide.select(f32x4::from_array(side), normal.x), y: normal.y & !coincide }
}
