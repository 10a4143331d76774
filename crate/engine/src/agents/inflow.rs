//! When people arrive in a zone.

use rand::RngExt;
use rand_distr::Exp1;

use crate::random::{self, Purpose, Random};
use crate::scenario::{Scenario, Spawn};

#[derive(Debug, Clone)]
pub struct Inflow {
    burst: u32,
    /// The mean time between two bursts, s.
    gap: f64,
    /// The source of random gaps between arrivals; `None` for even gaps.
    random: Option<Random>,
    next: f64,
    until: f64,
}

impl Inflow {
    /// `subject` tells the zone from the others.
    pub fn new(scenario: &Scenario, spawn: &Spawn, subject: u64) -> Self {
        let rate = scenario.rate_in(spawn);
        let mut inflow = Self {
            burst: spawn.burst,
            gap: f64::from(spawn.burst) / rate,
            random: spawn
                .random_arrivals
                .then(|| random::stream(scenario.seed, Purpose::Arrivals, subject)),
            next: 0.0,
            until: if rate > 0.0 { spawn.until.unwrap_or(f64::INFINITY) } else { 0.0 },
        };
        if spawn.random_arrivals && rate > 0.0 {
            inflow.wait();
        }
        inflow
    }

    /// How many have arrived since the last call.
    pub fn arrivals_by(&mut self, time: f64) -> u32 {
        let mut people = 0;
        while self.next <= time + 1e-9 && !self.is_over() {
            people += self.burst;
            self.wait();
        }
        people
    }

    /// How many are still to come: exactly with even gaps, and as expected with random ones. Arrivals
    /// that never end count up to the `time_limit`, s.
    pub fn still_to_come(&self, time_limit: f64) -> u64 {
        let left = if self.until.is_finite() { self.until } else { time_limit } - self.next - 1e-9;
        if self.is_over() || left <= 0.0 {
            return 0;
        }
        let later = left / self.gap;
        let bursts = 1 + if self.random.is_some() { later.round() } else { later.floor() } as u64;
        bursts * u64::from(self.burst)
    }

    pub fn is_over(&self) -> bool {
        // The allowance keeps rounding from adding a burst.
        self.next + 1e-9 >= self.until
    }

    fn wait(&mut self) {
        self.next += self.gap * self.random.as_mut().map_or(1.0, |random| random.sample(Exp1));
    }
}
