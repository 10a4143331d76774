//! What a run's record holds beyond its result: each person's story, series and heat maps.

use glam::Vec2;

use super::Record;
use super::gauge::Gauge;
use super::heat::{HeatKind, HeatMap, HeatRecorder};
use super::queueing::{self, QueueTally};
use crate::crowd::{Crowd, NO_EXIT};
use crate::numbers::Limited;
use crate::scenario::Scenario;
use crate::simulation::{Event, Simulation};

/// s
const SAMPLE_INTERVAL: f64 = 0.1;
/// The heat maps take every so-manieth sample.
const SAMPLES_PER_HEAT: usize = 5;
/// Someone who gains on their exit at less than this share of their own speed is held up.
const HELD_UP_SHARE: f32 = 0.5;
/// But not while they are still getting going, s.
const STARTING_TIME: f32 = 1.0;

/// One person, from when they appeared.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Journey {
    /// The spawn zone's position in the scenario's list.
    pub zone: usize,
    /// 0 for `[people]`, or one more than the position of their profile.
    pub kind: usize,
    /// m
    pub radius: f32,
    /// The speed when walking alone, m/s.
    pub free_speed: f32,
    /// Where they appeared, m from the picture's top-left corner.
    pub start: Vec2,
    /// When they began to move, s.
    pub start_time: f32,
    /// Their exit, and when they took it, s.
    pub departure: Option<(usize, f64)>,
    /// m
    pub distance: f32,
    /// s
    pub held_up: f32,
    /// N/m
    pub peak_pressure: f32,
    /// When they fell, s.
    pub fell_at: Option<f64>,
    /// On a grid.
    pub queueing: QueueTally,
    last_position: Vec2,
}

/// The whole crowd at one moment.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sample {
    /// s
    pub time: f64,
    /// People on the plan.
    pub inside: u32,
    /// Those who have not found room on it.
    pub not_placed: u32,
    /// Where opposite streams meet.
    pub lane_order: Option<f32>,
    /// Those inside who are held up.
    pub held_up: u32,
    /// m/s, if there is anyone.
    pub mean_speed: Option<f32>,
    /// So far.
    pub changes_of_mind: u32,
    /// So far.
    pub injured: u32,
    /// On anyone since the last sample, N/m.
    pub peak_pressure: f32,
}

/// Watches a run step by step. It changes nothing in it.
#[derive(Debug, Clone)]
pub struct Analysis {
    /// By id; `None` for someone who has not appeared.
    journeys: Vec<Option<Journey>>,
    samples: Vec<Sample>,
    gauges: Vec<Gauge>,
    heat: HeatRecorder,
    pressure_since_sample: f32,
}

/// Whether the person in a slot wants to walk, but is getting on at under half their own speed.
pub fn is_held_up(crowd: &Crowd, slot: usize, time: f64) -> bool {
    let wants_to_walk = crowd.target[slot] != NO_EXIT
        && !crowd.has_fallen(slot)
        && time as f32 >= crowd.start_time[slot] + STARTING_TIME;
    wants_to_walk
        && crowd.velocity(slot).dot(crowd.heading(slot)) < HELD_UP_SHARE * crowd.free_speed[slot]
}

impl Analysis {
    /// Call before the first step.
    pub(crate) fn new(scenario: &Scenario, simulation: &Simulation, record: &Record) -> Self {
        let floor = simulation.site().floor();
        let mut analysis = Self {
            journeys: Vec::new(),
            samples: Vec::new(),
            gauges: scenario.measures.iter().map(|measure| Gauge::new(measure, floor)).collect(),
            heat: HeatRecorder::new(floor),
            pressure_since_sample: 0.0,
        };
        analysis.observe(simulation, record);
        analysis
    }

    /// Call after each step.
    pub(crate) fn observe(&mut self, simulation: &Simulation, record: &Record) {
        self.journeys.resize(simulation.people(), None);
        let (crowd, time, time_step) =
            (simulation.crowd(), simulation.time(), simulation.time_step());
        for &event in simulation.events() {
            match event {
                Event::Placed { slot } => {
                    self.journeys[crowd.id[slot] as usize] = Some(Journey::new(crowd, slot))
                }
                Event::Evacuated { id, exit, position, .. } => {
                    self.follow(id, position, time_step).departure = Some((exit, time));
                }
                Event::Fell { id } => self.journeys[id as usize]
                    .iter_mut()
                    .for_each(|journey| journey.fell_at = Some(time)),
                Event::Landed { slot, length } => {
                    self.journeys[crowd.id[slot] as usize].iter_mut().for_each(|journey| {
                        (journey.distance, journey.last_position) =
                            (journey.distance + length, crowd.position(slot));
                    })
                }
                Event::ExitFilled { .. } | Event::ExitShut { .. } => {}
            }
        }
        for slot in queueing::slots_stepped(simulation) {
            self.journeys[crowd.id[slot] as usize]
                .iter_mut()
                .for_each(|journey| journey.queueing.add(crowd, slot, time_step));
        }
        // Pressure comes in spikes, so every step counts.
        for (slot, &pressure) in crowd.pressure[..crowd.slots_used()]
            .iter()
            .enumerate()
            .filter(|(_, pressure)| **pressure > 0.0)
        {
            self.pressure_since_sample = self.pressure_since_sample.at_least(pressure);
            self.heat.note_pressure(crowd.position(slot), pressure);
            let journey = self.journeys[crowd.id[slot] as usize].iter_mut();
            journey.for_each(|journey| {
                journey.peak_pressure = journey.peak_pressure.at_least(pressure)
            });
        }
        let due = self
            .samples
            .last()
            .map_or(0.0, |last| ((last.time + 1e-9) / SAMPLE_INTERVAL).floor() + 1.0);
        let is_due = time + 1e-9 >= due * SAMPLE_INTERVAL || simulation.end().is_some();
        // A line must see every move; distances are as good from the samples.
        if is_due || self.gauges.iter().any(Gauge::is_line) {
            crowd
                .occupied()
                .for_each(|slot| _ = self.follow(crowd.id[slot], crowd.position(slot), time_step));
        }
        if is_due {
            self.sample(simulation, record);
        }
    }

    fn follow(&mut self, id: u32, position: Vec2, time_step: f64) -> &mut Journey {
        let journey =
            self.journeys[id as usize].as_mut().expect("people are placed before they move");
        for gauge in self.gauges.iter_mut().filter(|gauge| gauge.is_line()) {
            gauge.note_move(journey.last_position, position, time_step as f32);
        }
        journey.distance += journey.last_position.distance(position);
        journey.last_position = position;
        journey
    }

    fn sample(&mut self, simulation: &Simulation, record: &Record) {
        let (crowd, time) = (simulation.crowd(), simulation.time());
        let since = |samples_ago: usize| {
            self.samples
                .len()
                .checked_sub(samples_ago)
                .map_or(0.0, |at| time - self.samples[at].time) as f32
        };
        let (mut held_up, mut speeds) = (0, 0.0);
        for slot in crowd.occupied() {
            speeds += f64::from(crowd.velocity(slot).length());
            if is_held_up(crowd, slot, time) {
                held_up += 1;
                self.journeys[crowd.id[slot] as usize]
                    .iter_mut()
                    .for_each(|journey| journey.held_up += since(1));
            }
        }
        if self.samples.len().is_multiple_of(SAMPLES_PER_HEAT) {
            self.heat.sample(crowd, |slot| is_held_up(crowd, slot, time), since(SAMPLES_PER_HEAT));
        }
        self.gauges.iter_mut().for_each(|gauge| gauge.sample(crowd, time));
        let inside = simulation.inside() as u32;
        self.samples.push(Sample {
            time,
            inside,
            not_placed: (simulation.waiting() + simulation.too_large()) as u32,
            lane_order: record.traffic.as_ref().and_then(|traffic| traffic.lane_order_now),
            held_up,
            changes_of_mind: simulation.changes_of_mind(),
            injured: crowd.fallen() as u32,
            peak_pressure: std::mem::take(&mut self.pressure_since_sample),
            mean_speed: (crowd.inside() > 0).then(|| (speeds / crowd.inside() as f64) as f32),
        });
    }

    /// By id; `None` for someone who has not appeared.
    pub fn journeys(&self) -> &[Option<Journey>] {
        &self.journeys
    }

    /// One each tenth of a second or each longer step, and one at the end.
    pub fn samples(&self) -> &[Sample] {
        &self.samples
    }

    /// One for each of the scenario's measures.
    pub fn gauges(&self) -> &[Gauge] {
        &self.gauges
    }

    /// The map of the run so far.
    pub fn heat_map(&self, kind: HeatKind) -> HeatMap {
        let exit_times = self
            .journeys
            .iter()
            .flatten()
            .map(|journey| (journey.start, journey.departure.map(|(_, time)| time)));
        self.heat.map(kind, exit_times)
    }
}

impl Journey {
    fn new(crowd: &Crowd, slot: usize) -> Self {
        Self {
            zone: crowd.zone[slot] as usize,
            kind: crowd.kind_of(slot),
            queueing: QueueTally::default(),
            radius: crowd.radius[slot],
            free_speed: crowd.free_speed[slot],
            start: crowd.position(slot),
            start_time: crowd.start_time[slot],
            departure: None,
            distance: 0.0,
            held_up: 0.0,
            peak_pressure: 0.0,
            fell_at: None,
            last_position: crowd.position(slot),
        }
    }
}
