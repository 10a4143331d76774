//! Where everyone has been, in bounded memory.

use glam::Vec2;

use crate::simulation::Simulation;

/// s
const FIRST_INTERVAL: f64 = 0.25;

/// Positions by id at even intervals. When they outgrow their budget, every other one is dropped.
#[derive(Debug, Clone)]
pub struct Tracks {
    /// The lowest id present, and the positions from there on. NaN for someone who is not on the plan.
    frames: Vec<(u32, Box<[Vec2]>)>,
    interval: f64,
    budget: usize,
    bytes: usize,
}

impl Tracks {
    pub(crate) fn new(budget: usize) -> Self {
        Self { frames: Vec::new(), interval: FIRST_INTERVAL, budget, bytes: 0 }
    }

    pub(crate) fn observe(&mut self, simulation: &Simulation) {
        let crowd = simulation.crowd();
        let size = |frame: &(u32, Box<[Vec2]>)| size_of_val(frame) + size_of_val(&*frame.1);
        while simulation.time() + 1e-9 >= self.frames.len() as f64 * self.interval {
            let ids = || crowd.occupied().map(|slot| crowd.id[slot]);
            let first = ids().min().unwrap_or_default();
            let mut positions =
                vec![Vec2::NAN; ids().max().map_or(0, |last| last - first + 1) as usize];
            crowd.occupied().for_each(|slot| {
                positions[(crowd.id[slot] - first) as usize] = crowd.position(slot)
            });
            let frame = (first, positions.into());
            self.bytes += size(&frame);
            self.frames.push(frame);
            if self.bytes > self.budget && self.frames.len() > 2 {
                self.frames = std::mem::take(&mut self.frames).into_iter().step_by(2).collect();
                self.bytes = self.frames.iter().map(size).sum();
                self.interval *= 2.0;
            }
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
            .filter_map(move |(first, positions)| {
                positions.get(id.checked_sub(*first)? as usize).copied()
            })
            .filter(|position| !position.is_nan())
    }
}
