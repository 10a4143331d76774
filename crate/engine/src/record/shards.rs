//! Shares work on records that are kept by id. Each core takes a *shard*, which is one range of ids, and
//! picks its people out of the slots, so that it reads the crowd and the plan in order.

use std::hint::black_box;

use crate::simulation::{Person, Simulation};

/// Every core reads everyone's id, so more than this many gain nothing.
pub const MOST_SHARDS: usize = 8;
/// The records of so many people are brought into the cache together.
const FETCHED_AT_ONCE: usize = 64;

/// Visits everyone on a floor who is not dormant, with their record and their shard's own sum. The first of the
/// `records` is that of `first_id`. `touch` reads whatever `visit` will need of a record, to bring it into the cache.
pub fn visit_by_id<Record: Send, Sum: Send + Default>(
    simulation: &Simulation,
    (first_id, records): (u32, &mut [Record]),
    sums: &mut [Sum; MOST_SHARDS],
    touch: impl Fn(&Record) -> u32 + Sync,
    visit: impl Fn(Person, &mut Record, &mut Sum) + Sync,
) {
    let (frame, cores) = (simulation.frame(), simulation.cores());
    let ids = records.len().div_ceil(cores.count().min(MOST_SHARDS)).max(1);
    let shards = (first_id..).step_by(ids).zip(records.chunks_mut(ids)).zip(sums);
    cores.each(shards, |((first_id, records), stored_sum)| {
        // The sums lie side by side, where each write would take the cache line from another core.
        let mut sum = std::mem::take(stored_sum);
        let own = |slot: usize| frame.in_slot(slot).id().wrapping_sub(first_id) as usize;
        for first in (0..frame.floor_slots()).step_by(FETCHED_AT_ONCE) {
            let (mut batch, mut count) = ([0; FETCHED_AT_ONCE], 0);
            for slot in (first..frame.floor_slots()).take(FETCHED_AT_ONCE) {
                let person = frame.in_slot(slot);
                batch[count] = slot;
                count += usize::from(
                    (own(slot) < records.len()) & !person.is_dormant() & person.is_on_a_floor(),
                );
            }
            // Ids are scattered over the plan. Reading many records in a row lets the waits for memory overlap.
            black_box(
                batch[..count].iter().fold(0, |bits, &slot| bits ^ touch(&records[own(slot)])),
            );
            for &slot in &batch[..count] {
                visit(frame.in_slot(slot), &mut records[own(slot)], &mut sum);
            }
        }
        *stored_sum = sum;
    });
}
