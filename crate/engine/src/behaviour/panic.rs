//! A level of panic that hazards and pressure raise, that spreads by sight, and that fades.

use crate::agents::{Crowd, VisibleNeighbours};
use crate::context::StepContext;
use crate::scenario::{Contagion, Scenario};

#[derive(Debug, Clone)]
pub struct Panic {
    constants: Contagion,
    /// The pressure that frightens fully, N/m.
    harmful_pressure: f32,
    /// The time between two calls, s.
    interval: f32,
    next: Vec<f32>,
}

impl Panic {
    pub fn new(scenario: &Scenario, slots: usize, interval: f32) -> Self {
        Self {
            constants: scenario.contagion.clone(),
            harmful_pressure: scenario.injury.threshold as f32,
            interval,
            next: vec![0.0; slots],
        }
    }

    /// Neighbours can raise a person's level, but never above theirs, so panic cannot feed on itself.
    pub fn spread(
        &mut self,
        crowd: &mut Crowd,
        visible: &VisibleNeighbours,
        context @ StepContext { geometry, walls, .. }: StepContext,
    ) {
        let model = &self.constants;
        let highest = crowd.standing().map(|slot| crowd.panic[slot]).fold(0.0, f32::max);
        let (reach, fade) = (
            model.reach as f32 * geometry.grid.unit,
            libm::expf(-self.interval / model.fading as f32),
        );
        self.next.clear();
        self.next.resize(crowd.slots_used(), 0.0);
        for slot in crowd.standing() {
            let own = crowd.panic[slot];
            let closeness = context.threat(crowd.position(slot)).unwrap_or_default().closeness;
            let fright = model.from_danger as f32 * closeness
                + model.from_pressure as f32
                    * (crowd.pressure[slot] / self.harmful_pressure).min(1.0);
            let (mut seen, mut higher, mut levels) = (0.0_f32, 0.0, 0.0);
            if own < highest {
                let others = visible.of(crowd, slot, geometry, walls).map(|(other, _)| other);
                let near = others
                    .filter(|&other| crowd.position(other).distance(crowd.position(slot)) <= reach);
                for level in near.map(|other| crowd.panic[other] * fade) {
                    seen += 1.0;
                    if level > own {
                        (higher, levels) = (higher + 1.0, levels + level);
                    }
                }
            }
            // dp/dt = rise − fall·p, solved exactly over the interval.
            let by_each = model.spread as f32 / seen.max(1.0);
            let (rise, fall) =
                (fright + by_each * levels, fright + by_each * higher + 1.0 / model.fading as f32);
            self.next[slot] = own + (own - rise / fall) * libm::expm1f(-fall * self.interval);
        }
        crowd.panic[..self.next.len()].copy_from_slice(&self.next);
    }
}
