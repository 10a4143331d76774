//! The state of the air at one place and moment.

use std::ops::Index;

use serde::{Deserialize, Serialize};

use crate::scenario::Scenario;

/// One thing that is known of the air. The order is that of a `[[smoke]]` table's levels.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Quantity {
    /// The extinction coefficient, 1/m.
    Extinction,
    /// Carbon monoxide, ppm.
    Co,
    /// Hydrogen cyanide, ppm.
    Hcn,
    /// Carbon dioxide, % by volume.
    Co2,
    /// Oxygen, % by volume.
    O2,
    /// The air's temperature, °C.
    Temperature,
    /// The radiant heat on a person, kW/m².
    Radiation,
}

impl Quantity {
    pub(crate) const ALL: [Self; 7] = [
        Self::Extinction,
        Self::Co,
        Self::Hcn,
        Self::Co2,
        Self::O2,
        Self::Temperature,
        Self::Radiation,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Extinction => "smoke",
            Self::Co => "carbon monoxide",
            Self::Hcn => "hydrogen cyanide",
            Self::Co2 => "carbon dioxide",
            Self::O2 => "oxygen",
            Self::Temperature => "temperature",
            Self::Radiation => "radiation",
        }
    }

    /// The value beyond which a place is untenable, if there is one.
    pub(super) fn limit(self, scenario: &Scenario) -> Option<f32> {
        let tenability = &scenario.tenability;
        match self {
            Self::Extinction => Some(scenario.fire.sign_constant() / tenability.visibility as f32),
            Self::Co => Some(tenability.co as f32),
            Self::Temperature => Some(tenability.temperature as f32),
            Self::Radiation => Some(tenability.radiation as f32),
            Self::Hcn | Self::Co2 | Self::O2 => None,
        }
    }

    /// The more harmful of two values.
    #[inline]
    pub(super) fn worse(self, one: f32, other: f32) -> f32 {
        if (one < other) == (self == Self::O2) { one } else { other }
    }

    /// The value of the code 0, and the step from one code to the next. Stored files depend on these.
    #[inline]
    fn scale(self) -> [f32; 2] {
        match self {
            Self::Extinction | Self::Co2 | Self::O2 => [0.0, 0.001],
            Self::Co => [0.0, 1.0],
            Self::Hcn => [0.0, 0.1],
            Self::Temperature => [-100.0, 0.05],
            Self::Radiation => [0.0, 0.01],
        }
    }

    /// A value in two bytes. What lies beyond their range is deadly within seconds anyway.
    pub(super) fn encode(self, value: f32) -> u16 {
        let [least, step] = self.scale();
        ((value - least) / step + 0.5) as u16
    }

    /// The value of a code, or of a mean of codes.
    #[inline]
    pub(super) fn decode(self, code: f32) -> f32 {
        let [least, step] = self.scale();
        least + code * step
    }
}

/// A value for each [`Quantity`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Conditions([f32; 7]);

impl Conditions {
    /// Air without a fire. It has no carbon dioxide, so that the published doses without it are met.
    pub(crate) const CLEAN: Self = Self([0.0, 0.0, 0.0, 0.0, 20.9, 20.0, 0.0]);

    /// Takes a value if it is more harmful than the present one.
    #[inline]
    pub(crate) fn worsen(&mut self, quantity: Quantity, value: f32) {
        self.0[quantity as usize] = quantity.worse(self.0[quantity as usize], value);
    }

    /// The quantity that has gone furthest on its way from clean air to its limit of tenability.
    pub(crate) fn nearest_its_limit(self, scenario: &Scenario) -> Option<Quantity> {
        let share = |quantity: Quantity| {
            let clean = Self::CLEAN[quantity];
            Some((quantity, (self[quantity] - clean) / (quantity.limit(scenario)? - clean)))
        };
        let shares = Quantity::ALL.into_iter().filter_map(share).filter(|own| own.1 > 0.0);
        shares.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(quantity, _)| quantity)
    }

    /// The more harmful value of each quantity.
    pub(crate) fn or_worse(mut self, other: Self) -> Self {
        Quantity::ALL.into_iter().for_each(|quantity| self.worsen(quantity, other[quantity]));
        self
    }
}

impl Index<Quantity> for Conditions {
    type Output = f32;

    #[inline]
    fn index(&self, quantity: Quantity) -> &f32 {
        &self.0[quantity as usize]
    }
}
