//! Stairs that lie one over another, which are lost or widened together.

use glam::Vec2;

use super::Site;
use crate::scenario::Scenario;

/// The flights of one stairwell lie within this distance of each other on the plan, m.
const ABOVE_EACH_OTHER: f32 = 4.0;

/// One or more stairs, each leading to the floor of the next.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Stairwell {
    pub name: String,
    /// Positions in the scenario's list.
    pub stairs: Vec<usize>,
}

impl Site {
    /// The middle of a stair on the sheet, m; `None` for one that leads nowhere.
    pub(crate) fn stair_middle(&self, stair: usize) -> Option<Vec2> {
        let flight = self.open.flights().iter().find(|flight| flight.stair() == Some(stair))?;
        Some(match self.open.geometry().stairway(stair) {
            Some(stairway) => stairway.point_at(stairway.length() / 2.0).0,
            None => self.geometry().grid.centre(flight.entrance[flight.entrance.len() / 2]),
        })
    }

    pub(crate) fn stairwells(&self, scenario: &Scenario) -> Vec<Stairwell> {
        let placed = |stair: usize| {
            let own = &scenario.stairs[stair];
            let floors = [own.floor.min(own.to?), own.floor.max(own.to?)];
            Some((floors, self.geometry().point_of(self.stair_middle(stair)?).1, stair))
        };
        let mut stairs = Vec::from_iter((0..scenario.stairs.len()).filter_map(placed));
        stairs.sort_by_key(|(floors, ..)| *floors);
        // Each well has the floor and the place of its top.
        let mut wells = Vec::<(usize, Vec2, Vec<usize>)>::new();
        for ([lower, upper], point, stair) in stairs {
            let below = wells
                .iter_mut()
                .filter(|well| well.0 == lower && well.1.distance(point) < ABOVE_EACH_OTHER);
            match below.min_by_key(|well| well.1.distance(point).to_bits()) {
                Some(well) => {
                    (well.0, well.1) = (upper, point);
                    well.2.push(stair);
                }
                None => wells.push((upper, point, vec![stair])),
            }
        }
        let named = |(.., stairs): (usize, Vec2, Vec<usize>)| {
            let name = match stairs[..] {
                [first, .., last] => {
                    format!("{} to {}", scenario.stairs[first].name, scenario.stairs[last].name)
                }
                _ => scenario.stairs[stairs[0]].name.clone(),
            };
            Stairwell { name, stairs }
        };
        wells.into_iter().map(named).collect()
    }
}
