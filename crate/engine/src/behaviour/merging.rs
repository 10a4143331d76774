//! Taking turns at a landing, where those from a floor meet those who are on the stairs already.
//!
//! Boyce, Purser and Shields (2009) found that the two streams get about half each, wherever the door
//! is. So whichever has lately had more turns hangs back, for as long as the other is waiting.

use crate::agents::{Crowd, Population};
use crate::geometry::FlightKind;
use crate::routing::Router;

/// A lead in turns keeps this share of itself each time that someone steps on the flight.
const MEMORY: f32 = 0.9;
/// People hang back between these walks from the end of their leg, m. Nearer, they would be in the way.
const HANGING_BACK: [f32; 2] = [2.0, 4.5];
/// A stream with this lead in turns keeps half its speed.
const HALVING_LEAD: f32 = 1.0;

/// For each flight, how many more turns those who started on its floor have lately had than the others.
#[derive(Debug, Clone)]
pub struct Merging(Vec<f32>);

impl Merging {
    pub fn new(open: &Router) -> Self {
        Self(vec![0.0; open.flights().len()])
    }

    /// Call when the person in a slot has stepped on a flight.
    pub fn note_turn(
        &mut self,
        flight: usize,
        crowd: &Crowd,
        slot: usize,
        population: &Population,
        router: &Router,
    ) {
        let is_local =
            population.floor_of(crowd.zone[slot] as usize) == router.flights()[flight].from;
        self.0[flight] = MEMORY * self.0[flight] + if is_local { 1.0 } else { -1.0 };
    }

    /// Sets the crowd's column `deference`. A lead is forgotten while only one stream is there.
    pub fn defer(
        &mut self,
        crowd: &mut Crowd,
        population: &Population,
        router: &Router,
        time: f32,
    ) {
        if crowd.deference.is_empty() {
            return;
        }
        let (mut near, mut are_waiting) = (Vec::new(), vec![[false; 2]; self.0.len()]);
        for slot in
            crowd.standing().filter(|&slot| crowd.has_goal(slot) && time >= crowd.start_time[slot])
        {
            let leg = crowd.leg[slot] as usize;
            let flight = router
                .flight_ahead(leg)
                .filter(|&at| router.flights()[at].kind == FlightKind::Walked);
            let left = flight
                .and_then(|_| router.left_of_leg(leg, crowd.radius[slot], crowd.position(slot)));
            if let Some((flight, left)) = flight.zip(left.filter(|&left| left < HANGING_BACK[1])) {
                let is_local =
                    population.floor_of(crowd.zone[slot] as usize) == router.flights()[flight].from;
                are_waiting[flight][usize::from(is_local)] = true;
                near.extend((left > HANGING_BACK[0]).then_some((slot, flight, is_local)));
            }
        }
        for (lead, are_waiting) in self.0.iter_mut().zip(are_waiting) {
            *lead = if are_waiting == [true; 2] { *lead } else { 0.0 };
        }
        crowd.deference.fill(0.0);
        for (slot, flight, is_local) in near {
            let lead = (if is_local { self.0[flight] } else { -self.0[flight] }).max(0.0);
            crowd.deference[slot] = lead / (lead + HALVING_LEAD);
        }
    }

    /// The memory that a copy takes.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.0)
    }
}
