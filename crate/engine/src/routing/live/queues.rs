//! Tells a way round a queue from a way into the same queue. A crowd always looks thinner from one
//! of its sides, so without this people would circle their own queue.

use glam::Vec2;

use super::Load;
use super::free_flow::{Descent, FreeFlow};
use super::marching::Marcher;
use crate::routing::NOWHERE;

/// A place holds a queue if it is slower and denser than this. An empty one is slowed by a hazard.
const QUEUE: Load = Load { slowness: 3.0, density: 0.3, ..Load::EMPTY };
/// A way joins a queue if it passes this near to its head, m.
const SAME_QUEUE: f32 = 2.2;

/// How a place stands to the first queue on its shortest path.
#[derive(Debug, Clone, Copy, Default)]
pub struct QueueAhead {
    /// Whether there is one, and its head is not yet near. People make straight for it.
    pub is_far: bool,
    /// Whether the quickest way only joins that queue from another side.
    pub is_on_quickest_way: bool,
}

/// The head of a queue is the place where the shortest path leaves it. Each may be [`NOWHERE`].
#[derive(Debug, Clone, Copy, Default)]
struct Heads {
    /// That of the first queue on the shortest path from a place.
    ahead: u32,
    /// The first that the quickest way from the place passes close by.
    passed: u32,
}

/// Working memory, with an entry for each place of a floor.
#[derive(Debug)]
pub struct QueueFinder(Vec<Heads>);

impl QueueFinder {
    pub fn new(places: usize) -> Self {
        Self(vec![Heads::default(); places])
    }

    /// Fills `found` for a leg that has just been marched as far as `furthest`, in squares. The
    /// loads and the centres are those of the floor's places.
    pub fn find(
        &mut self,
        free: &FreeFlow,
        furthest: f32,
        march: &Marcher,
        (loads, centres): (&[Load], &[Vec2]),
        found: &mut [QueueAhead],
    ) {
        let heads = &mut self.0;
        let is_queue = |place: u32| {
            let Load { slowness, density, smoke } = loads[place as usize];
            slowness > QUEUE.slowness * smoke && density > QUEUE.density
        };
        let is_near = |one: u32, other: u32| {
            let both = centres.get(one as usize).zip(centres.get(other as usize));
            both.is_some_and(|(one, other)| one.distance_squared(*other) < SAME_QUEUE * SAME_QUEUE)
        };
        for &(place, _) in &free.ends {
            heads[place as usize].ahead = if is_queue(place) { place } else { NOWHERE };
        }
        let marched =
            free.outwards.partition_point(|descent| free.costs[descent.place as usize] <= furthest);
        for &Descent { place, next, shares } in &free.outwards[..marched] {
            let next = next[usize::from(shares[1] > shares[0])];
            let is_head = is_queue(place) && !is_queue(next);
            heads[place as usize].ahead = if is_head { place } else { heads[next as usize].ahead };
        }
        for &place in &march.order {
            let (ahead, next) = (heads[place as usize].ahead, march.next[place as usize]);
            let beyond = if next == place { NOWHERE } else { heads[next as usize].passed };
            let passed = if is_near(place, ahead) { ahead } else { beyond };
            heads[place as usize].passed = passed;
            found[place as usize] = QueueAhead {
                is_far: ahead != NOWHERE && !is_near(place, ahead),
                is_on_quickest_way: is_near(passed, ahead),
            };
        }
    }
}
