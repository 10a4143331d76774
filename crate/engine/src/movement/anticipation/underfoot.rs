//! What steps and ramps change about walking in a crowd.

use wide::f32x4;

use crate::agents::LANES;
use crate::geometry::Stairway;
use crate::numbers::Limited;

/// On steps, a crowd hinders as one this many times as dense does on the flat, since feet must find a
/// free tread. It is set so that a flight of 178/279 mm and of this length, m, passes about SFPE's flow.
const CROWDING_ON_STEPS: f32 = 1.25;
const USUAL_FLIGHT: f32 = 4.8;
/// About how far beyond a flight's end the crowd is judged, m.
const SEEN_BEYOND: f32 = 1.6;
/// Streamlines use a passage's sides better than routes on floors do. With this, a ramp passes no more
/// than a corridor.
const CROWDING_ON_RAMPS: f32 = 1.18;
/// The share of their squeezing that people dare on steps. It is set so that two streams together pass
/// no more than one.
const SQUEEZING_ON_STEPS: f32 = 0.25;

/// Factors against the flat.
#[derive(Debug, Clone, Copy)]
pub struct Underfoot<T = f32> {
    /// For how much a crowd hinders.
    pub crowding: T,
    /// For how much speed someone keeps among the oncoming.
    pub squeezing: T,
}

impl Underfoot {
    pub const FLOOR: Self = Self { crowding: 1.0, squeezing: 1.0 };

    #[inline]
    pub fn in_lanes([a, b, c, d]: [Self; LANES]) -> Underfoot<f32x4> {
        Underfoot {
            crowding: [a.crowding, b.crowding, c.crowding, d.crowding].into(),
            squeezing: [a.squeezing, b.squeezing, c.squeezing, d.squeezing].into(),
        }
    }

    #[inline]
    pub fn on(stairway: &Stairway) -> Self {
        if stairway.risers == 0 {
            return Self { crowding: CROWDING_ON_RAMPS, ..Self::FLOOR };
        }
        // From a short flight, much of the view is of the thinner crowd beyond it.
        let thinning = |length: f32| 1.0 + SEEN_BEYOND / length;
        let shortness = (thinning(stairway.length()) / thinning(USUAL_FLIGHT)).at_least(1.0);
        Self { crowding: CROWDING_ON_STEPS * shortness, squeezing: SQUEEZING_ON_STEPS }
    }
}
