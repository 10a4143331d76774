//! The shortest walk to an exit that the person does not know to be closed.

use super::{AgentKnowledge, ExitRoute, Model};
use crate::agents::Crowd;

/// Another exit must be nearer by this much, so that a jostled person does not dither, m.
const SWITCHING_GAIN: f32 = 0.5;

#[derive(Debug, Clone)]
pub struct Nearest;

impl Model for Nearest {
    fn pick(
        &self,
        crowd: &Crowd,
        slot: usize,
        current: Option<ExitRoute>,
        knowledge: AgentKnowledge,
    ) -> Option<ExitRoute> {
        let effort = |route: ExitRoute| knowledge.effort(crowd, slot, route);
        let best = knowledge
            .known_routes(crowd, slot)
            .map(|route| (effort(route), route))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let gain = SWITCHING_GAIN * knowledge.context.geometry.grid.unit;
        best.filter(|best| current.is_none_or(|route| best.0 + gain < effort(route)))
            .map(|(_, route)| route)
            .or(current)
    }
}
