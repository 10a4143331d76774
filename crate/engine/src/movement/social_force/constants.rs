//! The model's parameters as the kernels need them, and the time step that they allow.

use wide::f32x4;

use crate::scenario::Scenario;
use crate::simd::{exp2, loop_constant};

/// Repulsion below this is dropped, N.
pub const NEGLIGIBLE_FORCE: f64 = 0.5;
/// Repulsion stops growing at 2 to this power times A, which keeps every sum finite.
pub const MAX_DOUBLINGS: f32 = 16.0;
/// A packed crowd vibrates at up to √6 times a lone contact's frequency, and semi-implicit Euler
/// needs a step below 2 over that: 0.82 of the contact's time scale. Compression takes the rest.
const STABLE_SHARE: f64 = 0.45;

#[derive(Debug, Clone, Copy)]
pub struct Constants {
    /// The length of one step, s.
    pub time_step: f64,
    /// The mass of a person, kg.
    pub mass: f32,
    /// The time τ in which a person's velocity approaches the desired one, s.
    pub relaxation_time: f32,
    /// The social repulsion A between two bodies that just touch, N.
    pub repulsion: f32,
    /// How often repulsion doubles over a metre of approach.
    pub doublings_per_metre: f32,
    /// The gap at which repulsion becomes negligible, m.
    pub range: f32,
    /// The body force constant k, kg/s².
    pub stiffness: f32,
    /// The sliding friction constant κ, kg/(m s).
    pub friction: f32,
    /// The limit of the net force on a person, N; infinite for no limit.
    pub max_force: f32,
    /// The limit of a person's speed, m/s.
    pub max_speed: f32,
    /// What full panic adds to the driving force, as a share of it.
    pub pushing: f32,
}

impl Constants {
    pub fn new(scenario: &Scenario) -> Self {
        let model = &scenario.movement.social_force;
        let traits = scenario.traits();
        let contact_stiffness = model.stiffness + model.repulsion / model.repulsion_range;
        let longest_step = (STABLE_SHARE * (model.mass / contact_stiffness).sqrt())
            .min(f64::from(traits.radius.min / scenario.top_speed()) / 4.0)
            .min(model.relaxation_time / 4.0);
        let time_step = scenario.movement.dt / (scenario.movement.dt / longest_step).ceil();
        // Any faster, and two people could pass through each other between steps.
        let resolvable_speed = f64::from(traits.radius.min) / time_step / 2.0;
        Self {
            time_step,
            pushing: scenario.contagion.pushing as f32,
            mass: model.mass as f32,
            relaxation_time: model.relaxation_time as f32,
            repulsion: model.repulsion as f32,
            doublings_per_metre: (std::f64::consts::LOG2_E / model.repulsion_range) as f32,
            range: (model.repulsion_range * libm::log(model.repulsion / NEGLIGIBLE_FORCE).max(0.0))
                as f32,
            stiffness: model.stiffness as f32,
            friction: model.friction as f32,
            max_force: model.max_force.map_or(f32::INFINITY, |force| force as f32),
            max_speed: model.max_speed.unwrap_or(f64::INFINITY).min(resolvable_speed) as f32,
        }
    }

    /// Gives A·exp(overlap / B), N. A negative overlap is a gap.
    #[inline]
    pub fn social_repulsion(&self) -> impl Fn(f32x4) -> f32x4 {
        let (exp2, most) = (exp2(), loop_constant(MAX_DOUBLINGS));
        move |overlap| {
            let doublings = (overlap * self.doublings_per_metre).fast_min(most);
            (exp2(doublings) * self.repulsion) & overlap.simd_ge(f32x4::splat(-self.range))
        }
    }
}
