//! How long someone keeps their velocity before they look again.

use crate::agents::{Crowd, Intent, Sleep};
use crate::context::StepContext;

/// Someone slower than this, who is not about to speed up, sleeps, m/s.
pub const SLEEPING_SPEED: f32 = 0.3;
/// All who sleep wake at multiples of this time, so that neighbours see each other anew together, s.
const WAKING_INTERVAL: f64 = 0.2;
/// Deep in a queue, where those ahead are slower than this, people sleep for two such times, m/s. Going by
/// their own speed instead would keep the slow slow for longer, and thin the queue.
const CREEPING_SPEED: f32 = 0.15;
/// A walker sleeps too while their velocity changes by less than this at a look, m/s.
const STEADY: f32 = 0.03;
/// Neither holds where anyone in view is opposed, or a wall or the end of the route is within this distance, m. Where
/// people crowd round a jamb, they would walk into each other.
const OPEN_FLOOR: f32 = 0.8;
/// Unless they are touched, those who stand quite still on a journey sleep for so many of those times,
/// and those who have not started yet for so many.
const STAYING: u32 = 5;
const WAITING: u32 = 50;

#[derive(Debug, Clone, Copy)]
pub struct Rests {
    time_step: f32,
    /// The steps in [`WAKING_INTERVAL`].
    period: u32,
}

/// What [`Rests`] makes of the present step: the steps until each kind of sleeper wakes.
#[derive(Debug, Clone, Copy)]
pub struct Alarms {
    time_step: f32,
    sleeping: u32,
    creeping: u32,
    staying: u32,
    waiting: u32,
}

/// How someone is getting on, at a look. Speeds are in m/s.
#[derive(Debug, Clone, Copy)]
pub struct Going {
    /// Their speed, with what they are about to gain.
    pub speed_soon: f32,
    /// The speed that they are trying for.
    pub wanted: f32,
    /// The mean speed of those ahead.
    pub speed_ahead: f32,
    /// How much the look has changed their velocity.
    pub change: f32,
    /// The distance to the nearest wall or to the end of their route, m.
    pub room: f32,
    pub sees_opposed: bool,
}

impl Rests {
    pub fn new(time_step: f64) -> Self {
        Self { time_step: time_step as f32, period: (WAKING_INTERVAL / time_step + 1e-6) as u32 }
    }

    /// The most steps from one look to the next.
    pub fn longest(self) -> u32 {
        WAITING * self.period
    }

    pub fn at(self, step: u64) -> Alarms {
        let until = |periods: u32| {
            let steps = periods * self.period;
            steps - 1 - (step % u64::from(steps)) as u32
        };
        Alarms {
            time_step: self.time_step,
            sleeping: until(1),
            creeping: until(2),
            staying: until(STAYING),
            waiting: until(WAITING),
        }
    }
}

impl Alarms {
    /// For how many steps after this one someone sleeps who starts in so many seconds, or has.
    #[inline]
    pub fn nap(&self, going: Going, until_start: f32) -> u32 {
        let is_calm = going.room > OPEN_FLOOR && !going.sees_opposed;
        // In the open, someone may press on against a queue that holds them still.
        let is_restless =
            going.speed_soon >= SLEEPING_SPEED || (!is_calm && going.wanted >= SLEEPING_SPEED);
        let steps = if is_restless {
            if is_calm && going.change < STEADY { self.sleeping } else { 0 }
        } else if is_calm && going.speed_ahead < CREEPING_SPEED {
            self.creeping
        } else {
            self.sleeping
        };
        steps.min(self.steps_before(until_start))
    }

    /// The sleep, this step included, of someone who is going nowhere and stands quite still.
    #[inline]
    pub fn dormancy(&self, crowd: &Crowd, slot: usize, context: StepContext) -> Option<Sleep> {
        let until_start = crowd.start_time[slot] - context.time;
        let steps = match crowd.intent_of(slot) {
            _ if !context.hazards.is_empty() => return None,
            Intent::Stay => self.staying,
            _ if until_start > 0.0 => self.waiting,
            _ => return None,
        };
        Some(Sleep::new(1 + steps.min(self.steps_before(until_start)), true))
    }

    /// Nobody sleeps through the last steps before their start, s from now.
    #[inline]
    fn steps_before(&self, until_start: f32) -> u32 {
        if until_start > 0.0 {
            ((until_start / self.time_step) as u32).saturating_sub(2)
        } else {
            u32::MAX
        }
    }
}
