//! How a ship's heel and trim slow people, by the direction in which they walk.

use glam::Vec2;

use crate::scenario::{Curve, Scenario, Ship};

/// The slope of the decks at one moment.
#[derive(Debug, Clone)]
pub struct Slope {
    ship: Ship,
    /// The rise for each metre along the sheet's x and y.
    uphill: Vec2,
}

impl Slope {
    /// `None` if the decks stay level.
    pub fn of(scenario: &Scenario) -> Option<Self> {
        scenario.ship.lists().then(|| Self { ship: scenario.ship.clone(), uphill: Vec2::ZERO })
    }

    /// Takes the angles of a time, s.
    pub fn set_time(&mut self, time: f32) {
        let [heel, trim] =
            self.ship.angles_at(time.into()).map(|degrees| libm::sin(degrees.to_radians()) as f32);
        // The sheet's y runs down the picture.
        self.uphill = Vec2::new(trim, -heel);
    }

    /// The share of their speed that someone keeps who walks in a unit direction on the sheet.
    #[inline]
    pub fn speed_factor(&self, heading: Vec2, is_on_stair: bool) -> f32 {
        let curves = &self.ship.curves;
        let (along, across) = if is_on_stair {
            (&curves.stair_along, &curves.stair_across)
        } else {
            (&curves.deck_along, &curves.deck_across)
        };
        let degrees = |rise: f32| libm::asinf(rise.clamp(-1.0, 1.0)).to_degrees();
        share_at(along, degrees(self.uphill.dot(heading)))
            * share_at(across, degrees(self.uphill.perp_dot(heading).abs()))
    }

    /// The same for a stair whose direction is not known. It is taken to run the worst way.
    pub fn worst_stair_factor(&self) -> f32 {
        let uphill = self.uphill.normalize_or(Vec2::X);
        [uphill, -uphill, uphill.perp()]
            .map(|heading| self.speed_factor(heading, true))
            .into_iter()
            .fold(1.0, f32::min)
    }
}

fn share_at(curve: &Curve, degrees: f32) -> f32 {
    let degrees = f64::from(degrees);
    let next = curve.partition_point(|point| point[0] < degrees);
    let ([from, low], [to, high]) =
        (curve[next.saturating_sub(1)], curve[next.min(curve.len() - 1)]);
    (if to > from { low + (high - low) * (degrees - from) / (to - from) } else { low }) as f32
}
