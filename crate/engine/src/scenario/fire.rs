//! The tables `[fire]` and `[tenability]`: where the fire's data comes from, how people respond to smoke, and
//! what counts as untenable.

use serde::{Deserialize, Serialize};

use super::Scenario;
use super::parameter::section;
use crate::error::{Error, Result};

/// How smoke slows people.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum SpeedLaw {
    /// Frantzich and Nilsson's slope as a share of one's own speed, as FDS+Evac uses it.
    #[default]
    FdsEvac,
    /// The speeds that Frantzich and Nilsson (2003) measured in a tunnel.
    FrantzichNilsson,
    /// Fridolf and others (2019), by the visibility.
    Fridolf,
    /// Purser's fit for irritant smoke.
    Purser,
    /// Jin (1978), for smoke that does not irritate.
    Jin,
    /// Jin (1978), for smoke that does.
    JinIrritant,
}

section! {
    /// The results of an FDS run, the fire's clock, and how people respond to smoke from any source.
    Fire in "fire." {
        /// The `.smv` file of an FDS run, or Muster's compact copy of it, relative to the scenario file.
        fds: Option<String>,
        /// FDS's x and y of the picture's bottom-left corner.
        origin: [f64; 2],
        /// How smoke slows people.
        speed_law: SpeedLaw,
    }
    /// The time from ignition until the fire is detected. Absent means that the alarm sounds at once.
    detection: Option<f64> = None, "Detected at", "s", 0..=86_400;
    /// The time from ignition until the alarm sounds and the run starts. Absent means on detection.
    alarm: Option<f64> = None, "Alarm at", "s", 0..=86_400;
    /// The angle from FDS's x axis to the picture's, anticlockwise.
    rotation: f64 = 0.0, "Rotation", "°", -360..=360;
    /// FDS's z of a floor whose elevation is 0.
    ground: f64 = 0.0, "Ground level", "m", -10_000..=10_000;
    /// The plane of FDS that lies nearest to this height above each floor and stair is used.
    head_height: f64 = 1.8, "Head height", "m", 0.3..=2.9;
    /// How many more seconds a second in smoke of 1/m counts as in choosing a way. At 0 nobody avoids smoke.
    aversion: f64 = 10.0, "Aversion to smoke", "m", 0..=1000;
    /// Smoke this thick ends the pre-movement time of those in it. Absent means that it never does.
    noticed_at: Option<f64> = None, "Smoke noticed at", "1/m", 0.001..=50;
    /// Whether exit signs are lit. The visibility is then 8, and otherwise 3, over the extinction coefficient.
    lit_signs: bool = false, "Lit signs", "", 0..=1;
    /// Whether people are fully clothed, and so bear hot air for longer.
    clothed: bool = false, "Fully clothed", "", 0..=1;
}

section! {
    /// The limits beyond which a place is untenable, and what a run needs to pass.
    Tenability in "tenability." {}
    /// The least visibility. The default is the usual one, by Börger and others (2024).
    visibility: f64 = 10.0, "Least visibility", "m", 0.1..=100;
    /// The hottest air. The default is the SFPE Handbook's for saturated air, second-hand.
    temperature: f64 = 60.0, "Hottest air", "°C", 25..=1000;
    /// The most carbon monoxide. The default is assumed to be that of IMO's MSC.1/Circ.1552.
    co: f64 = 1200.0, "Most carbon monoxide", "ppm", 1..=60_000;
    /// The most radiation. The default is the SFPE Handbook's, second-hand.
    radiation: f64 = 2.5, "Most radiation", "kW/m²", 0.1..=200;
    /// The largest dose of gases or of heat that anyone may gather. The default is ISO 13571's, second-hand.
    dose: f64 = 0.3, "Largest dose", "", 0.001..=1;
    /// The least time by which everyone must have left each place before it becomes untenable.
    margin: f64 = 0.0, "Least margin", "s", 0..=86_400;
}

impl Fire {
    pub(super) fn is_default(&self) -> bool {
        *self == Self::default()
    }

    /// The fire's clock when the run starts, s.
    pub fn start(&self) -> f64 {
        self.alarm.or(self.detection).unwrap_or_default()
    }

    /// The visibility of a sign times the extinction coefficient (Jin).
    pub fn sign_constant(&self) -> f32 {
        if self.lit_signs { 8.0 } else { 3.0 }
    }
}

impl Tenability {
    pub(super) fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

impl Scenario {
    /// Whether there is smoke, gas or heat, from FDS or given by hand.
    pub fn has_fire(&self) -> bool {
        self.fire.fds.is_some() || !self.smoke.is_empty()
    }

    /// Whether there may be smoke, and routes heed it.
    pub(crate) fn avoids_smoke(&self) -> bool {
        let has_smoke = self.smoke.iter().any(|smoke| smoke.extinction.is_some());
        self.fire.aversion > 0.0 && (self.fire.fds.is_some() || has_smoke)
    }

    pub(super) fn check_fire(&self) -> Result<()> {
        let Fire { fds, origin, detection, alarm, .. } = &self.fire;
        if fds.as_ref().is_some_and(|name| name.trim().is_empty()) {
            return Err(Error::at_key(
                "fire.fds",
                "`fire.fds` is empty. Name the run's .smv file.",
            ));
        }
        if !origin.iter().all(|coordinate| coordinate.abs() < 1e7) {
            let message = "`fire.origin` is not a place. Give FDS's x and y in metres.";
            return Err(Error::at_key("fire.origin", message));
        }
        if let Some((detection, alarm)) = detection.zip(*alarm).filter(|times| times.0 > times.1) {
            let message = format!(
                "The alarm at {alarm} s would sound before the detection at {detection} s. Both count \
                 from ignition, so raise `fire.alarm` or leave it out."
            );
            return Err(Error::at_key("fire.alarm", message));
        }
        self.check_smoke()
    }
}
