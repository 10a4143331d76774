//! The shortest walk to an exit that the person does not know to be full.

use super::{Model, Outlook};
use crate::crowd::Crowd;
use crate::field::Way;

/// Another exit must be nearer by this much, so that a jostled person does not dither, m.
const SWITCHING_GAIN: f32 = 0.5;

#[derive(Debug, Clone)]
pub struct Nearest;

impl Model for Nearest {
    fn pick(
        &self,
        crowd: &Crowd,
        slot: usize,
        current: Option<Way>,
        outlook: Outlook,
    ) -> Option<Way> {
        let effort = |way: Way| outlook.effort(crowd, slot, way);
        let best = outlook
            .known_ways(crowd, slot)
            .map(|way| (effort(way), way))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let gain = SWITCHING_GAIN * outlook.setting.floor.grid.unit;
        best.filter(|best| current.is_none_or(|way| best.0 + gain < effort(way)))
            .map(|(_, way)| way)
            .or(current)
    }
}
