//! Hazards during a run: where they are, and how near a position is to them.
//!
//! A scenario lists circles that grow under `dangers`. The air of a fire is kept beside them.

use std::sync::Arc;

use glam::Vec2;

use crate::fire::Air;
use crate::geometry::Geometry;
use crate::scenario::Scenario;

#[derive(Debug, Clone, Copy)]
struct Circle {
    centre: Vec2,
    /// The top and the bottom of the circle's floor on the sheet, m.
    band: [f32; 2],
    start: f32,
    radius: f32,
    growth: f32,
    notice: f32,
}

/// All of a scenario's hazards.
#[derive(Debug, Clone)]
pub struct Hazards {
    circles: Vec<Circle>,
    /// `None` in a run without a fire.
    pub air: Option<Arc<Air>>,
    avoids_smoke: bool,
}

/// The hazard that someone feels most.
#[derive(Debug, Clone, Copy, Default)]
pub struct Threat {
    /// 0 where the hazard is first noticed, and 1 at its edge and within.
    pub closeness: f32,
    /// The unit direction away from the hazard.
    pub away: Vec2,
}

impl Hazards {
    pub fn new(scenario: &Scenario, geometry: &Geometry, air: Option<Arc<Air>>) -> Self {
        let circles = scenario.dangers.iter().map(|danger| Circle {
            centre: geometry.locate(danger.floor, danger.at),
            band: [0.0, geometry.floors[danger.floor].extent.y]
                .map(|down| geometry.floors[danger.floor].top + down),
            start: danger.start as f32,
            radius: danger.radius as f32,
            growth: danger.growth as f32,
            notice: danger.notice as f32,
        });
        Self { circles: circles.collect(), air, avoids_smoke: scenario.avoids_smoke() }
    }

    /// The air, if routes heed its smoke.
    pub fn avoided_air(&self) -> Option<&Air> {
        self.air.as_deref().filter(|_| self.avoids_smoke)
    }

    /// Whether there are no circles.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.circles.is_empty()
    }

    /// Each circle that has appeared on the floor of a position, with its radius.
    fn present(&self, position: Vec2, time: f32) -> impl Iterator<Item = (&Circle, f32)> {
        let appeared = self.circles.iter().filter(move |circle| {
            time >= circle.start && (circle.band[0]..=circle.band[1]).contains(&position.y)
        });
        appeared.map(move |circle| (circle, circle.radius + circle.growth * (time - circle.start)))
    }

    pub fn covers(&self, position: Vec2, time: f32) -> bool {
        self.present(position, time)
            .any(|(circle, radius)| position.distance(circle.centre) < radius)
    }

    /// The hazard that is felt most at a position; `None` where none is noticed.
    #[inline]
    pub fn threat(&self, position: Vec2, time: f32) -> Option<Threat> {
        let threats = self.present(position, time).map(|(circle, radius)| Threat {
            closeness: (1.0 - (position.distance(circle.centre) - radius) / circle.notice).min(1.0),
            away: (position - circle.centre).normalize_or(Vec2::X),
        });
        threats
            .filter(|threat| threat.closeness > 0.0)
            .max_by(|a, b| a.closeness.total_cmp(&b.closeness))
    }
}
