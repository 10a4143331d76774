//! The places that IMO's MSC.1/Circ.1533 calls congested.

use glam::Vec2;

use super::{Analysis, HeatKind};

/// Crowding is significant where it lasts for this share of the time.
const SIGNIFICANT: f32 = 0.1;

/// A place that held over 4 people a square metre for over a tenth of the time.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CrowdedPlace {
    /// The middle of the place on the sheet, m.
    pub middle: Vec2,
    /// The area of the place, m².
    pub area: f32,
    /// For how long the worst part of the place was crowded, s.
    pub seconds: f32,
}

impl Analysis {
    /// The crowded places of the run so far, the longest crowded first.
    pub fn crowded_places(&self) -> Vec<CrowdedPlace> {
        let time = self.samples().last().map_or(0.0, |sample| sample.time as f32);
        let above = self.heat_map(HeatKind::Crowding).places_above(SIGNIFICANT * time);
        let mut places: Vec<_> = above
            .into_iter()
            .map(|(middle, area, seconds)| CrowdedPlace { middle, area, seconds })
            .collect();
        places.sort_by(|a, b| b.seconds.total_cmp(&a.seconds));
        places
    }
}
