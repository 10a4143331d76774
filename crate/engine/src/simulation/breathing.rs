//! What the air of a fire does to people: it slows them, adds to their doses, and incapacitates them.

use std::ops::Range;

use glam::Vec2;

use super::{State, World, surroundings};
use crate::agents::Crowd;
use crate::facilities::Occurrence;
use crate::fire::{Air, Conditions, Quantity};
use crate::routing::Router;

/// Doses grow about this often, s. Much smaller additions would be lost to rounding.
const DOSE_INTERVAL: f64 = 0.1;
/// The air round each person is sampled about this often, s, in which they walk one of FDS's cells.
const SAMPLE_INTERVAL: f64 = 0.5;
/// The dose from before the alarm is summed in steps of about this length, s, and in at most so many.
const EARLY_INTERVAL: f32 = 2.0;
const MOST_EARLY_STEPS: f32 = 300.0;

/// The steps from one addition to the doses to the next, and those from one sample to the next.
fn intervals(world: &World) -> [u64; 2] {
    let dose = (DOSE_INTERVAL / world.clock.time_step).round().max(1.0);
    let sample = (SAMPLE_INTERVAL / (dose * world.clock.time_step)).round().max(1.0) * dose;
    [dose as u64, sample as u64]
}

/// Call after each move.
pub fn breathe(
    world: &World,
    state: &mut State,
    router: &Router,
    occurrences: &mut Vec<Occurrence>,
) {
    let Some(air) = &world.hazards.air else { return };
    let ([dose_steps, sample_steps], crowd) = (intervals(world), &mut state.crowd);
    if !state.step.is_multiple_of(dose_steps) {
        return;
    }
    let [time, seconds, sample_seconds] =
        [state.step, dose_steps, sample_steps].map(|steps| world.clock.time_at(steps) as f32);
    let is_sample = state.step.is_multiple_of(sample_steps);
    // A sample stands for the time until the next.
    let middle = time + sample_seconds / 2.0;
    for slot in 0..crowd.slots_used() {
        if !crowd.is_standing(slot) {
            continue;
        }
        add_doses(crowd, slot, seconds);
        if crowd.is_overcome(slot) {
            crowd.incapacitate(slot, world.scenario.injury.fallen_size as f32);
            state.overcome += 1;
            occurrences.push(Occurrence::Fell { id: crowd.id[slot] });
        } else if is_sample {
            let conditions = air.at(crowd.position(slot), middle);
            expose(crowd, slot, air, conditions);
            if notices(air, conditions) && time < crowd.start_time[slot] {
                crowd.start_time[slot] = time;
                crowd.wake(slot);
                occurrences.push(Occurrence::Woken { slot });
            }
        }
    }
    // Riders are incapacitated when they step off.
    for slot in crowd.rider_slots() {
        if crowd.is_occupied(slot) {
            add_doses(crowd, slot, seconds);
            if is_sample {
                expose(crowd, slot, air, air.at(crowd.position(slot), middle));
            }
        }
    }
    if !is_sample {
        return;
    }
    for points in surroundings::of_riders(world, state, router).chunk_by(|a, b| a.0 == b.0) {
        let (slot, crowd) = (points[0].0, &mut state.crowd);
        let around = points.iter().map(|&(_, point)| air.at(point, middle));
        let worst = around.fold(air.at(crowd.position(slot), middle), Conditions::or_worse);
        expose(crowd, slot, air, worst);
    }
}

/// Gives those who have just been placed their first sample. Those who were there at the start have been breathing
/// since ignition.
pub fn welcome(world: &World, crowd: &mut Crowd, slots: Range<usize>, time: f32) {
    let Some(air) = &world.hazards.air else { return };
    let (elapsed, starting_count) = (air.clock(time), world.scenario.starting_count());
    let steps = (elapsed / EARLY_INTERVAL).ceil().min(MOST_EARLY_STEPS);
    for slot in slots {
        let position = crowd.position(slot);
        let was_there = u64::from(crowd.id[slot]) < starting_count;
        for step in (0..steps as u32).filter(|_| was_there) {
            expose(
                crowd,
                slot,
                air,
                air.at(position, time - elapsed * (step as f32 + 0.5) / steps),
            );
            add_doses(crowd, slot, elapsed / steps);
        }
        expose(crowd, slot, air, air.at(position, time));
    }
}

#[inline]
fn add_doses(crowd: &mut Crowd, slot: usize, seconds: f32) {
    let doses = crowd.doses.get::<Vec2>(slot) + crowd.dose_rates.get::<Vec2>(slot) * seconds;
    crowd.doses.set(slot, doses);
}

#[inline]
fn expose(crowd: &mut Crowd, slot: usize, air: &Air, conditions: Conditions) {
    crowd.dose_rates.set(slot, air.fire().dose_rates(conditions));
    crowd.slowing[slot] =
        1.0 - air.fire().pace(conditions[Quantity::Extinction], crowd.free_speed[slot]);
}

#[inline]
fn notices(air: &Air, conditions: Conditions) -> bool {
    air.fire().noticed_at.is_some_and(|least| f64::from(conditions[Quantity::Extinction]) >= least)
}
