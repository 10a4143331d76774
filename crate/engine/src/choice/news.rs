//! Who knows that an exit is full.

use glam::Vec2;

use crate::crowd::Crowd;
use crate::scenario::Scenario;

/// The circle in which people have heard that an exit is full. It grows through walls.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct NewsCircle {
    /// The exit that is full.
    pub exit: usize,
    /// The exit's centroid, m.
    pub centre: Vec2,
    /// m
    pub radius: f32,
    since: f32,
}

/// The news of all full exits. People keep what they have learnt, also outside the circle.
#[derive(Debug, Clone)]
pub struct News {
    /// m/s; `None` means at once.
    speed: Option<f32>,
    extent: Vec2,
    known_to_all: Vec<bool>,
    circles: Vec<NewsCircle>,
}

impl News {
    pub fn new(scenario: &Scenario, extent: Vec2) -> Self {
        Self {
            speed: scenario.choice.news_speed.map(|speed| speed as f32),
            extent,
            known_to_all: scenario.exits.iter().map(|exit| exit.capacity == Some(0)).collect(),
            circles: Vec::with_capacity(scenario.exits.len()),
        }
    }

    /// The circles that have not yet covered the plan.
    pub fn circles(&self) -> &[NewsCircle] {
        &self.circles
    }

    pub fn announce_full(&mut self, exit: usize, centre: Vec2, time: f32) {
        match self.speed {
            Some(_) => self.circles.push(NewsCircle { exit, centre, radius: 0.0, since: time }),
            None => self.known_to_all[exit] = true,
        }
    }

    pub fn spread(&mut self, crowd: &mut Crowd, time: f32) {
        self.circles.retain_mut(|circle| {
            circle.radius = self.speed.unwrap_or_default() * (time - circle.since);
            for slot in 0..crowd.slots_used() {
                if crowd.position(slot).distance_squared(circle.centre)
                    <= circle.radius * circle.radius
                {
                    crowd.knows_full.insert(slot, circle.exit);
                }
            }
            let farthest_corner = circle.centre.max(self.extent - circle.centre).length();
            self.known_to_all[circle.exit] = circle.radius >= farthest_corner;
            !self.known_to_all[circle.exit]
        });
    }

    #[inline]
    pub fn knows_full(&self, crowd: &Crowd, slot: usize, exit: usize) -> bool {
        self.known_to_all[exit] || crowd.knows_full.contains(slot, exit)
    }
}
