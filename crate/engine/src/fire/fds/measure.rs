//! Which of FDS's quantities Muster can use, and how each becomes one of its own.

use super::index::Slice;
use crate::fire::Quantity;

/// FDS's mass extinction coefficient of soot, m²/kg.
const SOOT_EXTINCTION: f32 = 8700.0;
/// FDS's defaults: the visibility times the extinction coefficient, and the visibility of clear air, m.
const SIGN_CONSTANT: f32 = 3.0;
const CLEAR_VISIBILITY: f32 = 30.0;
/// The molar mass of air, g/mol.
const AIR: f32 = 28.96;

/// Each gas with its molar mass, g/mol, and its unit's parts in the whole.
const GASES: [(&str, Quantity, f32, f32); 4] = [
    ("CARBON MONOXIDE", Quantity::Co, 28.01, 1e6),
    ("HYDROGEN CYANIDE", Quantity::Hcn, 27.03, 1e6),
    ("CARBON DIOXIDE", Quantity::Co2, 44.01, 100.0),
    ("OXYGEN", Quantity::O2, 32.0, 100.0),
];

/// What harms people and is not counted, by the start of its name.
const UNCOUNTED: [&str; 9] = [
    "HYDROGEN CHLORIDE",
    "HYDROGEN BROMIDE",
    "HYDROGEN FLUORIDE",
    "SULFUR DIOXIDE",
    "NITROGEN DIOXIDE",
    "NITRIC OXIDE",
    "ACROLEIN",
    "FORMALDEHYDE",
    "INTEGRATED INTENSITY",
];

/// How a slice's values are read.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Measure {
    pub quantity: Quantity,
    /// 0 for the quantity itself, and more for each less direct source of it.
    pub rank: u8,
    /// What a value is multiplied by; `None` for a visibility.
    factor: Option<f32>,
    /// No sound run has a value outside this range.
    range: [f32; 2],
}

impl Measure {
    pub fn of(Slice { label, unit, .. }: &Slice) -> Option<Self> {
        let smoke = |rank: u8, factor: Option<f32>| {
            Some(Self { quantity: Quantity::Extinction, rank, factor, range: [-0.01, 1e7] })
        };
        let is_soot = matches!(label.as_str(), "SOOT DENSITY" | "SMOKE DENSITY");
        match unit.as_str() {
            "1/m" if label.ends_with("EXTINCTION COEFFICIENT") => smoke(0, Some(1.0)),
            "1/m" if label.ends_with("OPTICAL DENSITY") => smoke(1, Some(2.3)),
            "kg/m3" if is_soot => smoke(2, Some(SOOT_EXTINCTION)),
            "mg/m3" if is_soot => smoke(2, Some(SOOT_EXTINCTION * 1e-6)),
            "m" if label.ends_with("VISIBILITY") => smoke(3, None),
            "C" if label == "TEMPERATURE" => Some(Self {
                quantity: Quantity::Temperature,
                rank: 0,
                factor: Some(1.0),
                range: [-274.0, 1e4],
            }),
            _ => GASES.into_iter().find_map(|(gas, quantity, molar_mass, parts)| {
                let (rank, factor) = match (label.strip_prefix(gas)?, unit.as_str()) {
                    (" VOLUME FRACTION", "mol/mol") => (0, parts),
                    (" MASS FRACTION", "kg/kg") => (1, parts * AIR / molar_mass),
                    _ => return None,
                };
                Some(Self { quantity, rank, factor: Some(factor), range: [-0.01, 1.01] })
            }),
        }
    }

    /// A value in the quantity's own unit; `None` for one that cannot be.
    #[inline]
    pub fn convert(self, value: f32) -> Option<f32> {
        (self.range[0]..=self.range[1]).contains(&value).then(|| match self.factor {
            Some(factor) => value * factor,
            None if value > 0.999 * CLEAR_VISIBILITY => 0.0,
            None => SIGN_CONSTANT / value.max(1e-3),
        })
    }

    /// A warning if the values rest on more than the file says.
    pub fn doubt(self) -> Option<&'static str> {
        match (self.quantity, self.rank) {
            (Quantity::Extinction, 2) => Some(
                "The smoke is worked out from the density of soot, by FDS's default of 8700 m²/kg. If the run \
                 has another MASS_EXTINCTION_COEFFICIENT, add a slice of EXTINCTION COEFFICIENT.",
            ),
            (Quantity::Extinction, 3) => Some(
                "The smoke is worked out from FDS's visibility, as if its VISIBILITY_FACTOR were 3 and 30 m were \
                 clear air. That can give too little smoke, so add a slice of EXTINCTION COEFFICIENT.",
            ),
            _ => None,
        }
    }
}

/// Whether a slice is of an irritant or of radiation.
pub fn is_uncounted(slice: &Slice) -> bool {
    UNCOUNTED.iter().any(|name| slice.label.starts_with(name))
}
