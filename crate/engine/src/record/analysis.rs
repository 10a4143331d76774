//! What a run's record holds beyond its result: each person's story, series and heat maps.

use glam::Vec2;

use super::Record;
use super::heat::{HeatKind, HeatMap, HeatRecorder};
use super::measurement::Measurement;
use super::queueing::{self, QueueTally};
use super::shards::{MOST_SHARDS, visit_by_id};
use crate::facilities::Occurrence;
use crate::geometry::Geometry;
use crate::journeys::Pursuit;
use crate::numbers::Limited;
use crate::scenario::Scenario;
use crate::simulation::{Person, Simulation};

/// The time between two samples, s.
const SAMPLE_INTERVAL: f64 = 0.1;
/// The heat maps take every so-manieth sample.
const SAMPLES_PER_HEAT: usize = 5;

/// Speeds are added up in parts of this size, m/s.
const SPEED_UNIT: f32 = 1.0 / (1 << 24) as f32;

/// One person, from when they appeared.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct AgentResult {
    /// The spawn zone's position in the scenario's list.
    pub zone: usize,
    /// 0 for `[people]`, or one more than the position of the person's profile.
    pub profile: usize,
    /// The body's radius, m.
    pub radius: f32,
    /// The speed when walking alone, m/s.
    pub free_speed: f32,
    /// Where the person appeared, m on the sheet.
    pub start: Vec2,
    /// When the person began to move, s.
    pub start_time: f32,
    /// The exit that the person took, and when, s.
    pub departure: Option<(usize, f64)>,
    /// The station that the person reached, and when, s.
    pub assembly: Option<(usize, f64)>,
    /// Whether the person's journey has ended in an area.
    pub remains: bool,
    /// How far the person has walked, m.
    pub distance: f32,
    /// For how long the person has been held up, s.
    pub held_up: f32,
    /// The highest pressure on the person, N/m.
    pub peak_pressure: f32,
    /// When the person fell, s.
    pub fell_at: Option<f64>,
    /// How the person fared on the automaton's grid.
    pub queueing: QueueTally,
    last_position: Vec2,
}

/// The whole crowd at one moment.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sample {
    /// The simulated time, s.
    pub time: f64,
    /// How many people are on the plan.
    pub inside: u32,
    /// How many people have not found room on the plan.
    pub not_placed: u32,
    /// How well opposite streams keep to lanes, where any meet.
    pub lane_order: Option<f32>,
    /// How many of the people inside are held up.
    pub held_up: u32,
    /// The mean speed, m/s, if there is anyone.
    pub mean_speed: Option<f32>,
    /// How often anyone has changed their exit so far.
    pub changes_of_mind: u32,
    /// How many have fallen so far.
    pub injured: u32,
    /// The highest pressure on anyone since the last sample, N/m.
    pub peak_pressure: f32,
}

/// What one shard of the crowd adds to a [`Sample`].
#[derive(Debug, Clone, Copy, Default)]
struct Sums {
    held_up: u32,
    /// In whole [`SPEED_UNIT`]s, whose sum is the same in any order.
    speeds: i64,
}

impl AgentResult {
    /// Adds the move to a position on the plan. Returns where it began, and the shift from that floor to this one.
    #[inline]
    fn move_to(&mut self, position: Vec2, geometry: &Geometry) -> (Vec2, Vec2) {
        let before = std::mem::replace(&mut self.last_position, position);
        let corner = |own: Vec2| geometry.locate(geometry.floor_at(own), [0.0; 2]);
        let shift =
            if geometry.floors.len() > 1 { corner(position) - corner(before) } else { Vec2::ZERO };
        self.distance += (before + shift).distance(position);
        (before, shift)
    }
}

/// Watches a run step by step. It changes nothing in it.
#[derive(Debug, Clone)]
pub struct Analysis {
    /// Each person's result by id; `None` for someone who has not appeared.
    agents: Vec<Option<AgentResult>>,
    samples: Vec<Sample>,
    measurements: Vec<Measurement>,
    heat: HeatRecorder,
    pressure_since_sample: f32,
}

impl Analysis {
    /// Call before the first step.
    pub(crate) fn new(scenario: &Scenario, simulation: &Simulation, record: &Record) -> Self {
        let geometry = simulation.site().geometry();
        let mut analysis = Self {
            agents: Vec::new(),
            samples: Vec::new(),
            measurements: scenario
                .measures
                .iter()
                .map(|measure| Measurement::new(measure, geometry))
                .collect(),
            heat: HeatRecorder::new(geometry),
            pressure_since_sample: 0.0,
        };
        analysis.observe(simulation, record);
        analysis
    }

    /// Call after each step.
    pub(crate) fn observe(&mut self, simulation: &Simulation, record: &Record) {
        self.agents.resize(simulation.people(), None);
        let (frame, time, time_step) =
            (simulation.frame(), simulation.time(), simulation.time_step());
        for &occurrence in simulation.occurrences() {
            match occurrence {
                Occurrence::Placed { slot } => {
                    let person = frame.in_slot(slot);
                    self.agents[person.id() as usize] = Some(AgentResult::new(person));
                }
                Occurrence::Evacuated { id, exit, position, .. } => {
                    self.follow(id, position, simulation);
                    self.agent(id).departure = Some((exit, time));
                }
                Occurrence::Disembarked { slot, .. } => {
                    let agent = self.agent(frame.in_slot(slot).id());
                    (agent.departure, agent.last_position) =
                        (None, frame.in_slot(slot).plan_position());
                }
                Occurrence::Arrived { id, area, assembles: true } => {
                    self.agent(id).assembly = Some((area, time))
                }
                Occurrence::Woken { slot } => {
                    self.agent(frame.in_slot(slot).id()).start_time =
                        frame.in_slot(slot).start_time()
                }
                Occurrence::Fell { id } => self.agent(id).fell_at = Some(time),
                Occurrence::Landed { slot, length } => {
                    let person = frame.in_slot(slot);
                    let agent = self.agent(person.id());
                    agent.distance += length;
                    agent.last_position = person.plan_position();
                }
                Occurrence::ExitFilled { .. }
                | Occurrence::ExitShut { .. }
                | Occurrence::Arrived { .. } => {}
            }
        }
        for person in queueing::stepped_on_grid(simulation) {
            self.agent(person.id()).queueing.add(person, time_step);
        }
        // Pressure comes in spikes, so every step counts.
        let pressed =
            frame.on_floors().take(if simulation.peak_pressure() > 0.0 { usize::MAX } else { 0 });
        for person in pressed.filter(|person| person.pressure() > 0.0) {
            let pressure = person.pressure();
            self.pressure_since_sample = self.pressure_since_sample.at_least(pressure);
            self.heat.note_pressure(person.plan_position(), pressure);
            let agent = self.agent(person.id());
            agent.peak_pressure = agent.peak_pressure.at_least(pressure);
        }
        let due = self
            .samples
            .last()
            .map_or(0.0, |last| ((last.time + 1e-9) / SAMPLE_INTERVAL).floor() + 1.0);
        let is_due = time + 1e-9 >= due * SAMPLE_INTERVAL || simulation.end().is_some();
        // A line must see every move; distances are as good from the samples.
        if self.measurements.iter().any(Measurement::is_line) {
            for person in frame.on_plan() {
                self.follow(person.id(), person.plan_position(), simulation);
            }
        } else if is_due {
            for person in frame.riders_on_plan() {
                self.follow(person.id(), person.plan_position(), simulation);
            }
        }
        if is_due {
            self.sample(simulation, record);
        }
    }

    #[inline]
    fn agent(&mut self, id: u32) -> &mut AgentResult {
        self.agents[id as usize].as_mut().expect("people are placed before they move")
    }

    fn follow(&mut self, id: u32, position: Vec2, simulation: &Simulation) {
        let (before, shift) = self.agent(id).move_to(position, simulation.site().geometry());
        // A step over the head of a stair starts on one floor and ends on another. It counts on both.
        let moves = [(before + shift, position), (before, position - shift)];
        for measurement in &mut self.measurements {
            for &(before, after) in &moves[..1 + usize::from(shift != Vec2::ZERO)] {
                measurement.note_move(before, after, simulation.time_step() as f32);
            }
        }
    }

    fn sample(&mut self, simulation: &Simulation, record: &Record) {
        let (frame, time) = (simulation.frame(), simulation.time());
        let [since_sample, since_heat] = [1, SAMPLES_PER_HEAT].map(|samples_ago| {
            let then = self.samples.len().checked_sub(samples_ago);
            then.map_or(0.0, |at| time - self.samples[at].time) as f32
        });
        let (mut sums, geometry) = ([Sums::default(); MOST_SHARDS], simulation.site().geometry());
        let touch = |agent: &Option<AgentResult>| {
            agent.as_ref().map_or(0, |own| own.distance.to_bits() ^ own.last_position.x.to_bits())
        };
        visit_by_id(simulation, (0, &mut self.agents), &mut sums, touch, |person, agent, sums| {
            let agent = agent.as_mut().expect("people are placed before they move");
            agent.move_to(person.plan_position(), geometry);
            if person.is_incapacitated() {
                return;
            }
            sums.speeds += (person.velocity().length() / SPEED_UNIT) as i64;
            if person.is_held_up() {
                sums.held_up += 1;
                agent.held_up += since_sample;
            }
        });
        let (held_up, standing) =
            (sums.iter().map(|own| own.held_up).sum(), frame.standing_count());
        let speeds = sums.iter().map(|own| own.speeds).sum::<i64>() as f64 * f64::from(SPEED_UNIT);
        if simulation.journeys().is_some() {
            for person in frame.standing() {
                self.agent(person.id()).remains = person.pursuit() == Pursuit::Remaining;
            }
        }
        if self.samples.len().is_multiple_of(SAMPLES_PER_HEAT) {
            self.heat.sample(simulation, since_heat);
        }
        self.measurements.iter_mut().for_each(|measurement| measurement.sample(frame, time));
        let inside = simulation.inside() as u32;
        self.samples.push(Sample {
            time,
            inside,
            not_placed: (simulation.waiting() + simulation.too_large()) as u32,
            lane_order: record.traffic.as_ref().and_then(|traffic| traffic.lane_order_now),
            held_up,
            changes_of_mind: simulation.changes_of_mind(),
            injured: simulation.injured() as u32,
            peak_pressure: std::mem::take(&mut self.pressure_since_sample),
            mean_speed: (standing > 0).then(|| (speeds / standing as f64) as f32),
        });
    }

    /// About the memory that a copy takes.
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.agents)
            + size_of_val(&*self.samples)
            + self.measurements.iter().map(Measurement::bytes).sum::<usize>()
            + self.heat.bytes()
    }

    /// Each person's result by id; `None` for someone who has not appeared.
    pub fn agents(&self) -> &[Option<AgentResult>] {
        &self.agents
    }

    /// A sample for each tenth of a second or each longer step, and one at the end.
    pub fn samples(&self) -> &[Sample] {
        &self.samples
    }

    /// The readings of each of the scenario's measures.
    pub fn measurements(&self) -> &[Measurement] {
        &self.measurements
    }

    /// The map of the run so far.
    pub fn heat_map(&self, kind: HeatKind) -> HeatMap {
        let exit_times = self.agents.iter().flatten().map(|agent| {
            (
                agent.start,
                agent.departure.or(agent.assembly.filter(|_| agent.remains)).map(|(_, time)| time),
            )
        });
        self.heat.map(kind, exit_times)
    }
}

impl AgentResult {
    fn new(person: Person) -> Self {
        Self {
            zone: person.zone(),
            profile: person.profile(),
            queueing: QueueTally::default(),
            radius: person.radius(),
            free_speed: person.free_speed(),
            start: person.plan_position(),
            start_time: person.start_time(),
            departure: None,
            assembly: None,
            remains: false,
            distance: 0.0,
            held_up: 0.0,
            peak_pressure: 0.0,
            fell_at: None,
            last_position: person.plan_position(),
        }
    }
}
