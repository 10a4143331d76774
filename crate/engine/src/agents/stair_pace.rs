//! How fast each person is on each stair.

use super::Crowd;
use crate::scenario::{Scenario, Stair};

/// What one stair makes of people's speeds.
#[derive(Debug, Clone, Copy)]
pub struct StairPace {
    /// The speed down and that up, where the stair sets one for everyone, m/s.
    speeds: [Option<f32>; 2],
    /// The share of their own speed on stairs that the steps leave people.
    ease: f32,
    pub is_ramp: bool,
}

impl StairPace {
    /// One for each of the scenario's stairs.
    pub fn all(scenario: &Scenario) -> Vec<Self> {
        let pace = |stair: &Stair| Self {
            speeds: [stair.speed_down, stair.speed_up].map(|speed| {
                (if stair.is_running() { Some(stair.escalator_speed) } else { speed })
                    .map(|speed| speed as f32)
            }),
            ease: stair.ease(),
            is_ramp: stair.ramp,
        };
        scenario.stairs.iter().map(pace).collect()
    }

    /// The speed of the person in a slot with nobody ahead, along the slope, m/s.
    #[inline]
    pub fn speed(&self, crowd: &Crowd, slot: usize, is_up: bool) -> f32 {
        self.speeds[usize::from(is_up)].unwrap_or_else(|| {
            let own: [f32; 3] = crowd.stair_speeds.get(slot);
            own[if self.is_ramp { 2 } else { usize::from(is_up) }] * self.ease
        })
    }
}
