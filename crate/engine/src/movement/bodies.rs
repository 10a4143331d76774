//! A frozen copy of where everyone is, for the models that work on four pairs at a time.

use glam::Vec2;
use wide::f32x4;

use crate::agents::{Crowd, LANES, VACANT};
use crate::cores::{Cores, PART};
use crate::simd::{Vec2x4, gather, load, loop_constant};

/// Centres closer than this have no direction between them, m.
pub const SAME_SPOT: f32 = 1e-5;

/// The most pairs that are worked on at a time.
pub const BATCH: usize = 32;

/// Four people, each with one neighbour.
#[derive(Debug, Clone, Copy, Default)]
pub struct Pair {
    /// The unit direction away from the neighbour.
    pub normal: Vec2x4,
    /// The distance between the two centres, m.
    pub distance: f32x4,
    /// How far the two bodies overlap, m; negative for a gap.
    pub overlap: f32x4,
}

impl Pair {
    /// A pair in one lane, from the vector away from the neighbour and the sum of the radii, m. The
    /// other lanes have nobody near.
    pub fn in_lane(lane: usize, apart: Vec2, radii: f32) -> Self {
        let only = |own: f32, others: f32| {
            f32x4::from_array(std::array::from_fn(|at| if at == lane { own } else { others }))
        };
        let (normal, distance) = apart.normalize_and_length();
        Self {
            normal: Vec2x4 { x: only(normal.x, 0.0), y: only(normal.y, 0.0) },
            distance: only(distance, VACANT.abs()),
            overlap: only(radii - distance, -VACANT.abs()),
        }
    }
}

/// Everyone's x, y and radius side by side, so that fetching a neighbour is one load.
#[derive(Debug, Clone)]
pub struct Bodies(Vec<f32x4>);

impl Bodies {
    pub fn new(slots: usize) -> Self {
        Self(Vec::with_capacity(slots))
    }

    pub fn freeze(&mut self, crowd: &Crowd, cores: Cores) {
        self.0.resize(crowd.slot_count(), f32x4::from_array([VACANT, VACANT, 0.0, 0.0]));
        let parts = self.0.as_chunks_mut().0[..crowd.blocks()].chunks_mut(PART / LANES);
        cores.each((0..).step_by(PART / LANES).zip(parts), |(first, part)| {
            for (block, bodies) in (first..).zip(part) {
                let Vec2x4 { x, y } = Vec2x4::load(&crowd.x, &crowd.y, block);
                *bodies = f32x4::transpose([x, y, load(&crowd.radius, block), f32x4::ZERO]);
            }
        });
    }

    /// How four people stand to the neighbours of some of their entries, which are at most
    /// [`BATCH`]. A model then goes through the pairs in short loops, which a processor overlaps
    /// far better than one long one.
    #[inline]
    pub fn pair_up<'a>(
        &self,
        slots: &[u32; LANES],
        entries: &[[u32; LANES]],
        pairs: &'a mut [Pair; BATCH],
    ) -> &'a [Pair] {
        let [x, y, radius, _] = gather(&self.0, slots);
        let position = Vec2x4 { x, y };
        let (one, same_spot) = (loop_constant(1.0), loop_constant(SAME_SPOT));
        for (pair, others) in pairs.iter_mut().zip(entries) {
            let [x, y, other_radius, _] = gather(&self.0, others);
            let apart = position - Vec2x4 { x, y };
            let distance = apart.dot(apart).sqrt();
            // A vacant slot is at no distance from the vacant slots that pad its list.
            let mut normal = apart * (one / distance.fast_max(same_spot));
            let coincide = distance.simd_lt(same_spot);
            if coincide.any() {
                normal = part_coincident(normal, coincide, slots, others);
            }
            *pair = Pair { normal, distance, overlap: radius + other_radius - distance };
        }
        &pairs[..entries.len()]
    }
}

/// Sends two people on one spot left and right, by the order of their slots.
#[inline]
fn part_coincident(
    normal: Vec2x4,
    coincide: f32x4,
    slots: &[u32; LANES],
    others: &[u32; LANES],
) -> Vec2x4 {
    let side = std::array::from_fn(|lane| if slots[lane] < others[lane] { -1.0 } else { 1.0 });
    Vec2x4 { x: coincide.select(f32x4::from_array(side), normal.x), y: normal.y & !coincide }
}
