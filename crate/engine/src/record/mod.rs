//! Turns a run's occurrences and frames into summaries, series, heat maps, tables and trajectories.

mod analysis;
mod areas;
mod crowding;
pub mod csv_text;
mod diagnosis;
mod exposure;
mod fire_verdict;
mod heat;
mod hydraulic;
mod lattice;
mod margins;
mod measurement;
mod nearby;
mod passages;
mod queueing;
mod rooms;
mod shards;
mod summary;
pub mod tables;
mod target;
mod tracks;
mod traffic;
mod trajectories;
mod wording;

pub use analysis::Analysis;
use areas::Arrivals;
pub use areas::{AreaSummary, SignalSummary, SweepSummary};
pub use crowding::{CrowdedPlace, CrowdingWatch};
pub use diagnosis::{Bottleneck, Diagnosis, IdleExit, LastPerson, TimeSpent};
use exposure::ExposureRecorder;
pub use exposure::FireMap;
pub use heat::{HeatKind, HeatMap, round_up};
pub use hydraulic::{HandCalculation, HandPassage};
pub use lattice::Lattice;
use margins::Assessor;
pub use margins::{FireSummary, FireVerdict, Margin};
pub use measurement::Reading;
pub use passages::Passage;
use passages::PassageRecorder;
use queueing::QueueTally;
pub use queueing::Queueing;
use rooms::RoomRecorder;
pub use rooms::RoomSummary;
pub use summary::{ExitSummary, LeftBehind, Summary, tidy_seconds};
pub use target::meets_target;
pub use tracks::Tracks;
pub use traffic::Traffic;
use traffic::TrafficRecorder;
pub use trajectories::TrajectoryWriter;
pub use wording::{clock, duration, in_a_row};

use crate::cores::SMALL_CROWD;
use crate::facilities::Occurrence;
use crate::random::mix;
use crate::routing::Goal;
use crate::scenario::Scenario;
use crate::simulation::{End, Simulation};

/// People are followed through rooms and doorways about this often, s.
const PLACE_INTERVAL: f64 = 0.2;

/// One person leaving.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Departure {
    /// When the person left, s.
    pub time: f64,
    /// The person's id.
    pub id: u32,
    /// The exit's position in the scenario's list.
    pub exit: u32,
}

/// What has happened in a run so far.
#[derive(Debug, Clone)]
pub struct Record {
    /// Every departure so far; `None` where the list would grow without end.
    departures: Option<Vec<Departure>>,
    evacuated: u32,
    /// The sum of the times at which people left, s, and the sum of the digests of their
    /// departures.
    exit_times: f64,
    departures_hash: u64,
    traffic: Option<TrafficRecorder>,
    queueing: QueueTally,
    passages: PassageRecorder,
    rooms: RoomRecorder,
    /// `None` in a run without a fire.
    exposure: Option<ExposureRecorder>,
    arrivals: Arrivals,
    filled_at: Vec<Option<f64>>,
    shut_at: Vec<Option<f64>>,
    first_fall: Option<f64>,
}

impl Record {
    pub(crate) fn new(scenario: &Scenario, simulation: &Simulation) -> Self {
        Self {
            departures: (!scenario.is_open_ended()
                || scenario.exits.iter().any(|exit| exit.launch.is_some()))
            .then(|| Vec::with_capacity((scenario.head_count() as usize).min(SMALL_CROWD))),
            evacuated: 0,
            exit_times: 0.0,
            departures_hash: 0,
            traffic: scenario.has_traffic().then(|| TrafficRecorder::new(simulation.people())),
            queueing: QueueTally::default(),
            passages: PassageRecorder::new(scenario, simulation),
            rooms: RoomRecorder::new(simulation),
            exposure: ExposureRecorder::new(simulation),
            arrivals: Arrivals::new(scenario),
            shut_at: vec![None; scenario.exits.len()],
            first_fall: None,
            filled_at: scenario
                .exits
                .iter()
                .map(|exit| (exit.capacity == Some(0)).then_some(0.0))
                .collect(),
        }
    }

    /// Lists every departure, also in a run without end. Call before the first step.
    pub(crate) fn list_departures(&mut self) {
        self.departures.get_or_insert_default();
    }

    pub(crate) fn note(&mut self, simulation: &Simulation) {
        let time = simulation.time();
        if let Some(traffic) = &mut self.traffic {
            traffic.note(simulation);
        }
        self.passages.note_occurrences(simulation);
        self.rooms.note_occurrences(simulation);
        self.arrivals.note(simulation);
        let steps = (PLACE_INTERVAL / simulation.time_step()).round().max(1.0);
        if let Some(exposure) = &mut self.exposure {
            exposure.note(simulation, simulation.steps().is_multiple_of(steps as u64));
        }
        if simulation.steps().is_multiple_of(steps as u64) {
            let interval = (steps * simulation.time_step()) as f32;
            self.passages.sample(simulation, interval);
            self.rooms.sample(simulation, interval);
        }
        for person in queueing::stepped_on_grid(simulation) {
            self.queueing.add(person, simulation.time_step());
        }
        for &occurrence in simulation.occurrences() {
            match occurrence {
                Occurrence::Placed { .. }
                | Occurrence::Landed { .. }
                | Occurrence::Arrived { .. }
                | Occurrence::Woken { .. } => {}
                Occurrence::Disembarked { slot, .. } => {
                    self.take_back(simulation.frame().in_slot(slot).id())
                }
                Occurrence::Evacuated { id, exit, .. } => {
                    if let Some(list) = &mut self.departures {
                        list.push(Departure { time, id, exit: exit as u32 });
                    }
                    self.evacuated += 1;
                    self.exit_times += time;
                    self.departures_hash = self.departures_hash.wrapping_add(digest(&[
                        id.into(),
                        place(simulation, Goal::Exit(exit)),
                        time.to_bits(),
                    ]));
                }
                Occurrence::Fell { .. } => _ = self.first_fall.get_or_insert(time),
                Occurrence::ExitShut { exit } => self.shut_at[exit] = Some(time),
                Occurrence::ExitFilled { exit } => self.filled_at[exit] = Some(time),
            }
        }
    }

    /// Forgets the departure of someone who has stepped back from a boat.
    fn take_back(&mut self, id: u32) {
        let departures = self.departures.get_or_insert_default();
        if let Some(position) = departures.iter().rposition(|departure| departure.id == id) {
            self.exit_times -= departures.remove(position).time;
            self.evacuated -= 1;
        }
    }

    /// The times at which people reached an area, rising, s. At a station, only those count who assemble.
    pub fn arrivals(&self, area: usize) -> &[f64] {
        self.arrivals.at(area)
    }

    /// About the memory that a copy takes.
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.departures())
            + self.passages.bytes()
            + self.arrivals.bytes()
            + self.exposure.as_ref().map_or(0, ExposureRecorder::bytes)
            + self.traffic.as_ref().map_or(0, TrafficRecorder::bytes)
    }

    /// The time that a run is judged by, s. If it ended assembled, that is when the last had assembled or
    /// left, since waiting on in an area is no part of it.
    pub fn result_time(&self, simulation: &Simulation) -> f64 {
        let last_out = self.departures().last().map_or(0.0, |departure| departure.time);
        let assembly =
            simulation.assembly_time().filter(|_| simulation.end() == Some(End::Assembled));
        let do_all_assemble = simulation.assembled() as usize >= simulation.inside();
        tidy_seconds(
            assembly
                .filter(|_| do_all_assemble)
                .map_or(simulation.time(), |time| time.max(last_out)),
        )
    }

    /// SFPE's hydraulic method for the people of a run that has ended. `None` where it does not apply.
    pub(crate) fn hand_calculation(
        &self,
        scenario: &Scenario,
        simulation: &Simulation,
    ) -> Option<HandCalculation> {
        hydraulic::calculate(scenario, simulation, self)
    }

    /// `None` in a run without a fire.
    fn assessor<'a>(
        &'a self,
        scenario: &'a Scenario,
        simulation: &'a Simulation,
    ) -> Option<Assessor<'a>> {
        Some(Assessor {
            scenario,
            simulation,
            air: simulation.site().air.as_ref()?,
            recorder: self.exposure.as_ref()?,
        })
    }

    /// The dose of gases and that of heat with which someone left, in a run with a fire.
    pub fn doses_on_leaving(&self, id: u32) -> Option<[f32; 2]> {
        Some(self.exposure.as_ref()?.people.get(id as usize)?.departure?.1)
    }

    /// The value of a fire's map at a position on the plan, s. It is infinite where no limit is passed, and `None`
    /// where there is no data or nobody came.
    pub fn fire_map(
        &self,
        kind: FireMap,
        simulation: &Simulation,
        position: glam::Vec2,
    ) -> Option<f32> {
        self.exposure.as_ref()?.map(kind, simulation.site().air.as_ref()?, position)
    }

    /// How many have left.
    pub fn evacuated(&self) -> u32 {
        self.evacuated
    }

    /// When the first jam began, s, in a run with traffic.
    pub fn jam_at(&self) -> Option<f64> {
        self.traffic.as_ref()?.jam_at
    }

    /// Everyone who has left, earliest first. Empty in a run without end, unless it is analysed.
    pub fn departures(&self) -> &[Departure] {
        self.departures.as_deref().unwrap_or_default()
    }

    /// When an exit's last seat was taken, s.
    pub fn filled_at(&self, exit: usize) -> Option<f64> {
        self.filled_at[exit]
    }

    /// When a hazard or a command last closed an exit, s.
    pub fn shut_at(&self, exit: usize) -> Option<f64> {
        self.shut_at[exit]
    }

    /// When the first person fell, s.
    pub fn first_fall(&self) -> Option<f64> {
        self.first_fall
    }

    /// For each exit, how many people had taken it by each of `times`, which rise.
    pub fn occupancy(&self, times: &[f64]) -> Vec<Vec<u32>> {
        let mut counts = vec![0; self.filled_at.len()];
        let mut series = vec![Vec::with_capacity(times.len()); counts.len()];
        let mut departures = self.departures().iter().peekable();
        for &time in times {
            while let Some(departure) = departures.next_if(|departure| departure.time <= time) {
                counts[departure.exit as usize] += 1;
            }
            series.iter_mut().zip(&counts).for_each(|(series, &count)| series.push(count));
        }
        series
    }

    /// Covers the step count, every departure, and the position, velocity and goal of everyone
    /// inside. It is a sum, and knows exits by their place, so no list's order plays a part.
    fn state_hash(&self, simulation: &Simulation) -> u64 {
        let on_floors = simulation.frame().on_floors().map(|person| {
            digest(&[
                person.id().into(),
                bits(person.sheet_position()),
                bits(person.velocity()),
                place(simulation, person.goal()),
            ])
        });
        let on_stairs = simulation.frame().on_stairs().map(|(person, flight, progress)| {
            digest(&[person.id().into(), flight as u64, progress.to_bits().into()])
        });
        let carried = simulation
            .frame()
            .carried()
            .map(|person| digest(&[person.id().into(), bits(person.sheet_position())]));
        on_floors
            .chain(on_stairs)
            .chain(carried)
            .chain([self.departures_hash])
            .fold(mix(simulation.steps()), u64::wrapping_add)
    }
}

fn digest(words: &[u64]) -> u64 {
    words.iter().fold(0, |hash, &word| mix(hash ^ word))
}

/// Adding zero turns -0 into 0, whose sign processors need not agree on.
fn bits(pair: glam::Vec2) -> u64 {
    u64::from((pair.x + 0.0).to_bits()) << 32 | u64::from((pair.y + 0.0).to_bits())
}

fn place(simulation: &Simulation, goal: Goal) -> u64 {
    goal.exit().map_or(0, |exit| bits(simulation.site().exit_centroids[exit]))
}
