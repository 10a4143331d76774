//! Who knows that an exit is closed.

use glam::Vec2;

use crate::agents::Crowd;
use crate::geometry::Geometry;
use crate::scenario::Scenario;

/// How far news has to go from one floor to the next, m.
const FLOOR_HEIGHT: f32 = 3.0;

/// The circle in which people have heard that an exit is closed. It grows through walls and floors.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct NewsCircle {
    /// The exit that is closed.
    pub exit: usize,
    /// The exit's centroid, m.
    pub centre: Vec2,
    /// How far the news has come, m.
    pub radius: f32,
    since: f32,
}

/// The news of all closed exits. People keep what they have learnt, also outside the circle.
#[derive(Debug, Clone)]
pub struct News {
    /// How fast news travels, m/s; `None` means at once.
    speed: Option<f32>,
    known_to_all: Vec<bool>,
    circles: Vec<NewsCircle>,
}

impl News {
    pub fn new(scenario: &Scenario) -> Self {
        Self {
            speed: scenario.choice.news_speed.map(|speed| speed as f32),
            known_to_all: scenario.exits.iter().map(|exit| exit.capacity == Some(0)).collect(),
            circles: Vec::with_capacity(scenario.exits.len()),
        }
    }

    /// The circles that have not yet covered the plan.
    pub fn circles(&self) -> &[NewsCircle] {
        &self.circles
    }

    pub fn announce_closed(&mut self, exit: usize, centre: Vec2, time: f32) {
        match self.speed {
            Some(_) => self.circles.push(NewsCircle { exit, centre, radius: 0.0, since: time }),
            None => self.known_to_all[exit] = true,
        }
    }

    /// Everyone learns at once that an exit has opened again.
    pub fn announce_open(&mut self, crowd: &mut Crowd, exit: usize) {
        self.known_to_all[exit] = false;
        self.circles.retain(|circle| circle.exit != exit);
        (0..crowd.slots_used()).for_each(|slot| crowd.knows_closed.remove(slot, exit));
    }

    pub fn spread(&mut self, crowd: &mut Crowd, geometry: &Geometry, time: f32) {
        let in_space = |position: Vec2| {
            let floor = geometry.floor_at(position);
            (position - Vec2::Y * geometry.floors[floor].top).extend(floor as f32 * FLOOR_HEIGHT)
        };
        let extent = geometry
            .floors
            .iter()
            .fold(Vec2::ZERO, |most, floor| most.max(floor.extent))
            .extend((geometry.floors.len() - 1) as f32 * FLOOR_HEIGHT);
        self.circles.retain_mut(|circle| {
            circle.radius = self.speed.unwrap_or_default() * (time - circle.since);
            let centre = in_space(circle.centre);
            for slot in 0..crowd.slots_used() {
                if in_space(geometry.on_plan(crowd.position(slot))).distance_squared(centre)
                    <= circle.radius * circle.radius
                {
                    crowd.knows_closed.insert(slot, circle.exit);
                }
            }
            let farthest_corner = centre.max(extent - centre).length();
            self.known_to_all[circle.exit] = circle.radius >= farthest_corner;
            !self.known_to_all[circle.exit]
        });
    }

    #[inline]
    pub fn knows_closed(&self, crowd: &Crowd, slot: usize, exit: usize) -> bool {
        self.known_to_all[exit] || crowd.knows_closed.contains(slot, exit)
    }
}
