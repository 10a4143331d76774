//! The places that IMO's MSC.1/Circ.1533 calls congested.

use glam::Vec2;

use super::heat::HeatRecorder;
use super::{Analysis, HeatKind, HeatMap};
use crate::simulation::Simulation;

/// Crowding is significant where it lasts for this share of the time.
const SIGNIFICANT: f32 = 0.1;
/// The time between two looks of a watch, s.
const WATCH_INTERVAL: f64 = 1.0;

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
        let time = self.samples().last().map_or(0.0, |sample| sample.time);
        crowded_places(&self.heat_map(HeatKind::Crowding), time)
    }
}

/// Finds a run's crowded places, for far less than a whole [`Analysis`] costs.
#[derive(Debug)]
pub struct CrowdingWatch {
    heat: HeatRecorder,
    /// The time of the latest look, s.
    looked_at: f64,
}

impl CrowdingWatch {
    pub fn new(simulation: &Simulation) -> Self {
        Self { heat: HeatRecorder::new(simulation.site().geometry()), looked_at: 0.0 }
    }

    /// Call after each step.
    pub fn observe(&mut self, simulation: &Simulation) {
        let since = simulation.time() - self.looked_at;
        if since + 1e-9 >= WATCH_INTERVAL {
            self.heat.sample(simulation, since as f32);
            self.looked_at = simulation.time();
        }
    }

    /// The crowded places so far, the longest crowded first.
    pub fn crowded_places(&self) -> Vec<CrowdedPlace> {
        crowded_places(&self.heat.map(HeatKind::Crowding, std::iter::empty()), self.looked_at)
    }
}

/// `crowding` is the map of a run that has lasted for a time, s.
fn crowded_places(crowding: &HeatMap, time: f64) -> Vec<CrowdedPlace> {
    let above = crowding.places_above(SIGNIFICANT * time as f32).into_iter();
    let mut places: Vec<_> =
        above.map(|(middle, area, seconds)| CrowdedPlace { middle, area, seconds }).collect();
    places.sort_by(|a, b| b.seconds.total_cmp(&a.seconds));
    places
}
