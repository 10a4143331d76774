//! Every random number of a run, derived from its seed.

use glam::Vec2;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// The generator of random numbers. It is named and portable, so that a seed means the same on
/// every machine.
pub type Random = Xoshiro256PlusPlus;

/// What a stream of numbers is for. Separate streams keep one use from shifting another.
#[derive(Clone, Copy)]
pub enum Purpose {
    Traits = 1,
    Placement = 2,
    Jostling = 3,
    Familiarity = 4,
    Turns = 5,
    Wandering = 6,
    Mass = 7,
    Noise = 8,
    Arrivals = 9,
    Seating = 10,
    Lots = 11,
    Stumbling = 12,
    Straying = 13,
    Groups = 15,
    Calibration = 16,
    Waiting = 17,
}

/// The stream for one purpose and one subject, such as a person.
pub fn stream(seed: u64, purpose: Purpose, subject: u64) -> Random {
    Random::seed_from_u64(mix(mix(mix(seed) ^ purpose as u64) ^ subject))
}

/// The subject that stands for one person at one moment.
pub fn person_at(id: u32, time: f32) -> u64 {
    u64::from(id) << 32 | u64::from(time.to_bits())
}

/// Puts items in a random order (Fisher and Yates).
pub fn shuffle<T>(items: &mut [T], random: &mut Random) {
    for last in 1..items.len() {
        items.swap(last, random.random_range(0..=last as u32) as usize);
    }
}

/// A point drawn evenly from the disc of radius 1.
pub fn in_unit_disc(random: &mut Random) -> Vec2 {
    loop {
        let point = Vec2::new(random.random(), random.random()) * 2.0 - 1.0;
        if point.length_squared() <= 1.0 {
            return point;
        }
    }
}

/// The output step of SplitMix64 (Steele, Lea and Flood 2014).
pub fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}
