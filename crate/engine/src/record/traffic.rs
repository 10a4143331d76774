//! Figures for a place that people pass through: how many, how quickly, and in what order.

use serde::Serialize;

use super::summary::significant;
use crate::agents::{Crowd, Occupancy};
use crate::facilities::Occurrence;
use crate::simulation::{Frame, Person, Simulation};

/// The time between two looks at lanes and jams, s.
const SAMPLE_INTERVAL: f64 = 1.0;
/// A person's lane reaches this far ahead and behind, m, and to each side, in radii.
const LANE_LENGTH: f32 = 5.0;
const LANE_WIDTH: f32 = 1.5;
/// A jam is when so many people have come no nearer to their exit for so long, s, and that lasts so
/// long, s.
const JAM_PEOPLE: usize = 8;
const STUCK: f64 = 3.0;
const JAM_LASTS: f64 = 10.0;

/// How a place served those passing through it.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Traffic {
    /// How many were on the plan, on average over the run.
    pub mean_present: f64,
    /// How many people got out in a second.
    pub throughput: f64,
    /// The walk of those who got out, m.
    pub mean_distance: Option<f64>,
    /// The mean time from appearing to leaving, of those who got out, s.
    pub mean_travel_time: Option<f64>,
    /// The time spent waiting for room to appear, s a person.
    pub mean_wait: f64,
    /// The order of lanes, from 0 where opposite streams are mixed to 1 where they keep apart;
    /// `None` if none met.
    pub lane_order: Option<f64>,
    /// When the first jam began, s.
    pub jam_at: Option<f64>,
}

#[derive(Debug, Clone)]
pub struct TrafficRecorder {
    occupancy: Occupancy,
    next_sample: f64,
    /// Sums over the run, in seconds and metres.
    present: f64,
    waited: f64,
    travelled: f64,
    walked: f64,
    /// The sum of the samples of lane order, and their number.
    lanes: (f64, u32),
    pub lane_order_now: Option<f32>,
    stuck_since: Option<f64>,
    pub jam_at: Option<f64>,
}

impl TrafficRecorder {
    /// Has room for so many `people` without allocating.
    pub fn new(people: usize) -> Self {
        Self {
            occupancy: Occupancy::new(Crowd::slots_for(people), LANE_LENGTH),
            next_sample: 0.0,
            present: 0.0,
            waited: 0.0,
            travelled: 0.0,
            walked: 0.0,
            lanes: (0.0, 0),
            lane_order_now: None,
            stuck_since: None,
            jam_at: None,
        }
    }

    pub fn note(&mut self, simulation: &Simulation) {
        let (frame, time) = (simulation.frame(), simulation.time());
        for occurrence in simulation.occurrences() {
            if let &Occurrence::Evacuated { slot, .. } = occurrence
                && let Some((appeared, walked)) = frame.in_slot(slot).passage()
            {
                self.travelled += time - f64::from(appeared);
                self.walked += f64::from(walked);
            }
        }
        if simulation.end().is_none() {
            self.present += simulation.inside() as f64 * simulation.time_step();
            self.waited += simulation.waiting() as f64 * simulation.time_step();
        }
        if time + 1e-9 >= self.next_sample {
            self.next_sample += SAMPLE_INTERVAL;
            self.lane_order_now = self.lane_order(frame, simulation.site().geometry().grid.unit);
            if let Some(order) = self.lane_order_now {
                self.lanes = (self.lanes.0 + f64::from(order), self.lanes.1 + 1);
            }
            self.watch_for_jam(frame, time);
        }
    }

    /// The mean of ((with − against) / (with + against))² over those in each person's lane, after
    /// Rex and Löwen (2007). Only people who have someone coming the other way nearby count.
    fn lane_order(&mut self, frame: Frame, unit: f32) -> Option<f32> {
        frame.fill(&mut self.occupancy);
        let (mut sum, mut count, length) = (0.0, 0.0, LANE_LENGTH * unit);
        for person in frame.standing() {
            let (position, heading) = (person.sheet_position(), person.heading());
            let (mut with, mut against, mut meets_anyone) = (0.0_f32, 0.0, false);
            self.occupancy.for_each_near(position, length, |slot| {
                let other = frame.in_slot(slot);
                let (to, agreement) =
                    (other.sheet_position() - position, other.heading().dot(heading));
                if slot != person.slot()
                    && to.length_squared() < length * length
                    && agreement.abs() > 0.5
                {
                    meets_anyone |= agreement < 0.0;
                    if to.perp_dot(heading).abs() < LANE_WIDTH * person.radius() {
                        *(if agreement > 0.0 { &mut with } else { &mut against }) += 1.0;
                    }
                }
            });
            if meets_anyone && with + against >= 2.0 {
                let balance = (with - against) / (with + against);
                (sum, count) = (sum + balance * balance, count + 1.0);
            }
        }
        (count > 0.0).then(|| sum / count)
    }

    fn watch_for_jam(&mut self, frame: Frame, time: f64) {
        let is_stuck = |person: &Person| {
            person.goal().has_legs() && time - f64::from(person.last_progress()) >= STUCK
        };
        let is_jammed = frame.standing().filter(is_stuck).count() >= JAM_PEOPLE;
        self.stuck_since = is_jammed.then(|| self.stuck_since.unwrap_or(time - STUCK));
        self.jam_at =
            self.jam_at.or(self.stuck_since.filter(|since| time - since >= STUCK + JAM_LASTS));
    }

    pub fn bytes(&self) -> usize {
        self.occupancy.bytes()
    }

    pub fn figures(&self, simulation: &Simulation, evacuated: u32) -> Traffic {
        let mean = |sum: f64, count: f64| (count > 0.0).then(|| significant((sum / count) as f32));
        let time = simulation.time();
        Traffic {
            mean_present: mean(self.present, time).unwrap_or_default(),
            throughput: mean(evacuated.into(), time).unwrap_or_default(),
            mean_distance: mean(self.walked, evacuated.into()),
            mean_travel_time: mean(self.travelled, evacuated.into()),
            mean_wait: mean(self.waited, simulation.people() as f64).unwrap_or_default(),
            lane_order: mean(self.lanes.0, self.lanes.1.into()),
            jam_at: self.jam_at.map(super::tidy_seconds),
        }
    }
}
