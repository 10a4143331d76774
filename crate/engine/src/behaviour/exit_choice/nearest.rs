//! The nearest exit that the person does not know to be closed. With live routes it is the nearest
//! in time, with the crowds on the way and the wait for it to open.

use super::{AgentKnowledge, ExitRoute, Model, switching_margin};
use crate::agents::Crowd;
use crate::scenario::Scenario;

/// Another exit must be nearer by this much, so that a jostled person does not dither, m.
const SWITCHING_GAIN: f32 = 0.5;

#[derive(Debug, Clone)]
pub struct Nearest {
    /// With live routes, the least gain that makes someone change their exit, s.
    patience: Option<f32>,
}

impl Nearest {
    pub fn new(scenario: &Scenario) -> Self {
        Self { patience: scenario.has_live_routes().then_some(scenario.choice.patience as f32) }
    }
}

impl Model for Nearest {
    fn pick(
        &self,
        crowd: &Crowd,
        slot: usize,
        current: Option<ExitRoute>,
        knowledge: AgentKnowledge,
    ) -> Option<ExitRoute> {
        let cost = |route: ExitRoute| match self.patience {
            Some(_) => {
                knowledge.time_to_leave(route, knowledge.walking_time(crowd, slot, route), 0.0)
            }
            None => knowledge.effort(crowd, slot, route),
        };
        let best = knowledge
            .known_routes(crowd, slot)
            .map(|route| (cost(route), route))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let is_worth_it = |&(least, _): &(f32, ExitRoute)| {
            let Some(so_far) = current.map(cost) else { return true };
            let margin = match self.patience {
                Some(patience) => switching_margin(crowd, slot, patience, so_far),
                None => SWITCHING_GAIN * knowledge.context.geometry.grid.unit,
            };
            least + margin < so_far
        };
        best.filter(is_worth_it).map(|(_, route)| route).or(current)
    }
}
