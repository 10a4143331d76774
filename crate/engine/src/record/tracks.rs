//! Where everyone has been, in bounded memory.

use glam::Vec2;

use crate::simulation::Simulation;

/// s
const FIRST_INTERVAL: f64 = 0.25;

/// Positions by id at even intervals. When they outgrow their budget, every other one is dropped.
#[derive(Debug, Clone)]
pub struct Tracks {
    /// NaN for someone who is not on the plan.
    frames: Vec<Box<[Vec2]>>,
    interval: f64,
    most_frames: usize,
    people: usize,
}

impl Tracks {
    pub(crate) fn new(people: usize, bytes: usize) -> Self {
        let most_frames = (bytes / (size_of::<Vec2>() * people + size_of::<Box<[Vec2]>>())).max(2);
        Self { frames: Vec::new(), interval: FIRST_INTERVAL, most_frames, people }
    }

    pub(crate) fn observe(&mut self, simulation: &Simulation) {
        if simulation.time() + 1e-9 < self.frames.len() as f64 * self.interval {
            return;
        }
        let (crowd, mut frame) = (simulation.crowd(), vec![Vec2::NAN; self.people]);
        crowd.occupied().for_each(|slot| frame[crowd.id[slot] as usize] = crowd.position(slot));
        self.frames.push(frame.into());
        if self.frames.len() > self.most_frames {
            self.frames = std::mem::take(&mut self.frames).into_iter().step_by(2).collect();
            self.interval *= 2.0;
        }
    }

    /// One person's positions between two times, earliest first, m.
    pub fn of(&self, id: u32, from: f64, until: f64) -> impl Iterator<Item = Vec2> {
        let frames = self
            .frames
            .iter()
            .take((until / self.interval) as usize + 1)
            .skip((from / self.interval).ceil() as usize);
        frames
            .filter_map(move |frame| frame.get(id as usize).copied())
            .filter(|position| !position.is_nan())
    }
}
