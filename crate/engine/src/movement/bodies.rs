//! A frozen copy of where everyone is, for the models that work on four pairs at a time.

use wide::f32x4;

use super::lanes::{Vec2x4, load};
use crate::crowd::{Crowd, LANES, VACANT};

/// Centres closer than this have no direction between them, m.
pub const SAME_SPOT: f32 = 1e-5;

/// Everyone's x, y and radius side by side, so that fetching a neighbour is one load.
#[derive(Debug, Clone)]
pub struct Bodies(Vec<f32x4>);

impl Bodies {
    pub fn new(crowd: &Crowd) -> Self {
        Self(Vec::with_capacity(crowd.slot_count()))
    }

    pub fn freeze(&mut self, crowd: &Crowd, blocks: usize) {
        self.0.resize(crowd.slot_count(), f32x4::from_array([VACANT, VACANT, 0.0, 0.0]));
        for (block, bodies) in self.0.as_chunks_mut::<LANES>().0[..blocks].iter_mut().enumerate() {
            let [x, y, radius] =
                [&crowd.x, &crowd.y, &crowd.radius].map(|column| load(column, block));
            *bodies = f32x4::transpose([x, y, radius, f32x4::ZERO]);
        }
    }

    /// The positions and radii of four slots.
    #[inline]
    pub fn of(&self, slots: &[u32; LANES]) -> (Vec2x4, f32x4) {
        let body = |lane: usize| self.0[slots[lane] as usize];
        let [x, y, radius, _] = f32x4::transpose([body(0), body(1), body(2), body(3)]);
        (Vec2x4 { x, y }, radius)
    }
}

/// Sends two people on one spot left and right, by the order of their slots.
#[inline]
pub fn part_coincident(
    normal: Vec2x4,
    distance: f32x4,
    block: usize,
    others: &[u32; LANES],
) -> Vec2x4 {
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
