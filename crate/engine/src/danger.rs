//! Dangers during a run: where they are, and how near a position is to them.

use glam::Vec2;

use crate::plan::Floor;
use crate::scenario::Scenario;

#[derive(Debug, Clone, Copy)]
struct Source {
    centre: Vec2,
    /// The top and the bottom of its floor, m.
    band: [f32; 2],
    start: f32,
    radius: f32,
    growth: f32,
    notice: f32,
}

/// All of a scenario's dangers.
#[derive(Debug, Clone)]
pub struct Dangers(Vec<Source>);

/// The danger that someone feels most.
#[derive(Debug, Clone, Copy, Default)]
pub struct Threat {
    /// 0 where it is first noticed, and 1 at its edge and within.
    pub closeness: f32,
    /// The unit direction away from it.
    pub away: Vec2,
}

impl Dangers {
    pub fn new(scenario: &Scenario, floor: &Floor) -> Self {
        let sources = scenario.dangers.iter().map(|danger| Source {
            centre: floor.locate(danger.floor, danger.at),
            band: [0.0, floor.storeys[danger.floor].extent.y]
                .map(|down| floor.storeys[danger.floor].top + down),
            start: danger.start as f32,
            radius: danger.radius as f32,
            growth: danger.growth as f32,
            notice: danger.notice as f32,
        });
        Self(sources.collect())
    }

    /// Each that has appeared on the floor of a position, with its radius.
    fn present(&self, position: Vec2, time: f32) -> impl Iterator<Item = (&Source, f32)> {
        let appeared = self.0.iter().filter(move |source| {
            time >= source.start && (source.band[0]..=source.band[1]).contains(&position.y)
        });
        appeared.map(move |source| (source, source.radius + source.growth * (time - source.start)))
    }

    pub fn covers(&self, position: Vec2, time: f32) -> bool {
        self.present(position, time)
            .any(|(source, radius)| position.distance(source.centre) < radius)
    }

    /// `None` where no danger is noticed.
    #[inline]
    pub fn threat(&self, position: Vec2, time: f32) -> Option<Threat> {
        let threats = self.present(position, time).map(|(source, radius)| Threat {
            closeness: (1.0 - (position.distance(source.centre) - radius) / source.notice).min(1.0),
            away: (position - source.centre).normalize_or(Vec2::X),
        });
        threats
            .filter(|threat| threat.closeness > 0.0)
            .max_by(|a, b| a.closeness.total_cmp(&b.closeness))
    }
}
