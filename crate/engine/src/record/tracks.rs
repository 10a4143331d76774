//! Where everyone has been, in bounded memory.

use glam::Vec2;

use crate::simulation::Simulation;

/// The time between two samples while memory allows, s.
const FIRST_INTERVAL: f64 = 0.25;

/// The lowest id on a floor, and the positions from there on. NaN for someone who is on none.
type Sample = (u32, Box<[Vec2]>);

fn size(sample: &Sample) -> usize {
    size_of_val(sample) + size_of_val(&*sample.1)
}

/// Positions by id at even intervals. When they outgrow their budget, every other one is dropped.
#[derive(Debug, Clone)]
pub struct Tracks {
    samples: Vec<Sample>,
    interval: f64,
    budget: usize,
    bytes: usize,
}

impl Tracks {
    pub(crate) fn new(budget: usize) -> Self {
        Self { samples: Vec::new(), interval: FIRST_INTERVAL, budget, bytes: 0 }
    }

    pub(crate) fn observe(&mut self, simulation: &Simulation) {
        let frame = simulation.frame();
        while simulation.time() + 1e-9 >= self.samples.len() as f64 * self.interval {
            let ids = frame.on_plan().map(|person| person.id());
            let (first, end) =
                ids.fold((u32::MAX, 0), |(first, end), id| (id.min(first), end.max(id + 1)));
            let mut positions = vec![Vec2::NAN; end.saturating_sub(first) as usize];
            frame.on_plan().for_each(|person| {
                positions[(person.id() - first) as usize] = person.plan_position()
            });
            let sample = (first, positions.into());
            self.bytes += size(&sample);
            self.samples.push(sample);
            if self.bytes > self.budget && self.samples.len() > 2 {
                self.samples = std::mem::take(&mut self.samples).into_iter().step_by(2).collect();
                self.bytes = self.samples.iter().map(size).sum();
                self.interval *= 2.0;
            }
        }
    }

    /// Forgets all from the moment on that a run has gone back to, and samples that anew.
    pub(crate) fn go_back_to(&mut self, simulation: &Simulation) {
        let step_before = simulation.time() - simulation.time_step();
        let is_older = |at: &usize| *at as f64 * self.interval <= step_before + 1e-9;
        self.samples.truncate((0..self.samples.len()).take_while(is_older).count());
        self.bytes = self.samples.iter().map(size).sum();
        self.observe(simulation);
    }

    /// One person's positions between two times, earliest first, m.
    pub fn of(&self, id: u32, from: f64, until: f64) -> impl Iterator<Item = Vec2> {
        let samples = self
            .samples
            .iter()
            .take((until / self.interval) as usize + 1)
            .skip((from / self.interval).ceil() as usize);
        samples
            .filter_map(move |(first, positions)| {
                positions.get(id.checked_sub(*first)? as usize).copied()
            })
            .filter(|position| !position.is_nan())
    }
}
