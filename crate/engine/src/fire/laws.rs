//! What smoke, gases and heat do to a person.

use super::Conditions;
use super::Quantity::{Co, Co2, Hcn, O2, Radiation, Temperature};
use crate::numbers::Limited;
use crate::scenario::{Fire, SpeedLaw};

/// What the laws rest on.
pub const SOURCES: &str = "The dose of gases is Purser's for light work, as FDS computes it, without irritants. The \
    dose of heat follows ISO 13571 and the SFPE Handbook, second-hand, and counts no air below 30 °C. A dose of 1 \
    incapacitates the median person, and one of 0.3 about one in nine. That people know where the smoke is, and how \
    strongly they avoid it, are assumptions.";

/// Up to this extinction coefficient a way counts as free of smoke, as in FDS+Evac, 1/m.
pub const CLEAR: f32 = 0.03;
/// Thicker smoke than this is avoided no more strongly, 1/m.
const THICKEST_AVOIDED: f32 = 10.0;
/// The speed by which routes judge the smoke's slowing, m/s.
const USUAL_SPEED: f32 = 1.25;
/// Cooler air adds nothing to the dose of heat, °C. The law would, even at room temperature.
const LEAST_HARMFUL_TEMPERATURE: f32 = 30.0;
/// Less radiation adds nothing to it, kW/m².
const LEAST_HARMFUL_RADIATION: f32 = 2.5;
/// No dose grows by more in a minute. It keeps the exponentials finite.
const FASTEST: f32 = 1000.0;

impl Fire {
    /// The share of a free speed, m/s, that is kept in smoke of an extinction coefficient, 1/m.
    #[inline]
    pub(crate) fn pace(&self, extinction: f32, free_speed: f32) -> f32 {
        if extinction <= 0.0 || free_speed <= 0.0 {
            return 1.0;
        }
        let share = match self.speed_law {
            SpeedLaw::FdsEvac => (1.0 - 0.057 / 0.706 * extinction).at_least(0.1),
            SpeedLaw::FrantzichNilsson => {
                // The trials began at 2/m. A straight line leads there from clear air.
                let measured = (0.706 - 0.057 * extinction.at_least(2.0)).at_least(0.0706);
                1.0 + (measured / free_speed - 1.0) * (extinction / 2.0).at_most(1.0)
            }
            SpeedLaw::Fridolf => {
                let visibility = if self.lit_signs { 8.0 } else { 2.0 } / extinction;
                (free_speed - 0.34 * (3.0 - visibility)).at_least(0.2) / free_speed
            }
            SpeedLaw::Purser => {
                (0.6423 - 0.1364 * libm::logf(extinction)).at_least(0.2) / free_speed
            }
            // Jin's people walked at 1 m/s in clear air, and at 0.3 as if in darkness.
            SpeedLaw::Jin => (1.0 - 0.5 * (extinction - 0.2) / 0.8).at_least(0.3),
            SpeedLaw::JinIrritant => (1.0 - 0.7 * (extinction - 0.1) / 0.4).at_least(0.3),
        };
        share.at_most(1.0)
    }

    /// How many metres of clear air a metre in smoke counts as, to someone who chooses a way.
    #[inline]
    pub(crate) fn route_cost(&self, extinction: f32) -> f32 {
        if extinction <= CLEAR {
            return 1.0;
        }
        let dislike = 1.0 + self.aversion as f32 * (extinction.at_most(THICKEST_AVOIDED) - CLEAR);
        dislike / self.pace(extinction, USUAL_SPEED)
    }

    /// How fast the dose of gases and that of heat grow, 1/s.
    #[inline]
    pub(crate) fn dose_rates(&self, air: Conditions) -> [f32; 2] {
        [gas_rate(air), heat_rate(air, self.clothed)].map(|rate| rate.at_most(FASTEST) / 60.0)
    }
}

/// Purser's rate, 1/min, as FDS computes it.
#[inline]
fn gas_rate(air: Conditions) -> f32 {
    let mut toxic = 0.0;
    if air[Co] > 0.0 {
        toxic += 2.764_166_7e-5 * libm::powf(air[Co], 1.036);
    }
    if air[Hcn] > 0.0 {
        toxic += (libm::expf((air[Hcn] / 43.0).at_most(20.0)) - 1.0) / 220.0;
    }
    // Carbon dioxide makes people breathe faster.
    if toxic > 0.0 && air[Co2] > 0.0 {
        toxic *= libm::expf(0.1903 * air[Co2] + 2.0004) / 7.1;
    }
    toxic + if air[O2] < 20.0 { libm::expf(0.54 * (20.9 - air[O2]) - 8.13) } else { 0.0 }
}

/// Convection by ISO 13571's equations 9 and 10, and radiation by the SFPE Handbook's 63.43, 1/min.
#[inline]
fn heat_rate(air: Conditions, is_clothed: bool) -> f32 {
    let mut rate = 0.0;
    if air[Temperature] >= LEAST_HARMFUL_TEMPERATURE {
        let (power, minutes) = if is_clothed { (3.61, 4.1e8) } else { (3.4, 5e7) };
        rate += libm::powf(air[Temperature], power) / minutes;
    }
    if air[Radiation] >= LEAST_HARMFUL_RADIATION {
        rate += libm::powf(air[Radiation], 1.33) / 10.0;
    }
    rate
}
