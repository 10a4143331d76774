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
        let best = outlook.open_ways(crowd, slot).min_by(|a, b| a.distance.total_cmp(&b.distance));
        best.filter(|best| current.is_none_or(|way| best.distance + SWITCHING_GAIN < way.distance))
            .or(current)
    }
}
