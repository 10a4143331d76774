//! Turns a run's events and frames into summaries, series, heat maps, tables and trajectories.

mod analysis;
pub mod csv_text;
mod gauge;
mod heat;
mod lattice;
mod summary;
pub mod tables;
mod tracks;
mod trajectories;

pub use analysis::{Analysis, is_held_up};
pub use gauge::Reading;
pub use heat::{HeatKind, HeatMap, round_up};
pub use lattice::Lattice;
pub use summary::{ExitSummary, LeftBehind, Summary, tidy_seconds};
pub use tracks::Tracks;
pub use trajectories::TrajectoryWriter;

use crate::random::mix;
use crate::scenario::Scenario;
use crate::simulation::{Event, Simulation};

/// One person leaving.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Departure {
    /// s
    pub time: f64,
    /// The person.
    pub id: u32,
    /// The exit's position in the scenario's list.
    pub exit: u32,
}

/// What has happened in a run so far.
#[derive(Debug, Clone)]
pub struct Record {
    departures: Vec<Departure>,
    filled_at: Vec<Option<f64>>,
    engulfed_at: Vec<Option<f64>>,
    first_fall: Option<f64>,
}

impl Record {
    pub(crate) fn new(scenario: &Scenario) -> Self {
        Self {
            departures: Vec::with_capacity(scenario.head_count() as usize),
            engulfed_at: vec![None; scenario.exits.len()],
            first_fall: None,
            filled_at: scenario
                .exits
                .iter()
                .map(|exit| (exit.capacity == Some(0)).then_some(0.0))
                .collect(),
        }
    }

    pub(crate) fn note(&mut self, events: &[Event], time: f64) {
        for &event in events {
            match event {
                Event::Placed { .. } => {}
                Event::Evacuated { id, exit, .. } => {
                    self.departures.push(Departure { time, id, exit: exit as u32 })
                }
                Event::Fell { .. } => _ = self.first_fall.get_or_insert(time),
                Event::ExitEngulfed { exit } => self.engulfed_at[exit] = Some(time),
                Event::ExitFilled { exit } => self.filled_at[exit] = Some(time),
            }
        }
    }

    /// Everyone who has left, earliest first.
    pub fn departures(&self) -> &[Departure] {
        &self.departures
    }

    /// When an exit's last seat was taken, s.
    pub fn filled_at(&self, exit: usize) -> Option<f64> {
        self.filled_at[exit]
    }

    /// When a danger covered an exit, s.
    pub fn engulfed_at(&self, exit: usize) -> Option<f64> {
        self.engulfed_at[exit]
    }

    /// When the first person fell, s.
    pub fn first_fall(&self) -> Option<f64> {
        self.first_fall
    }

    /// For each exit, how many people had taken it by each of `times`, which rise.
    pub fn occupancy(&self, times: &[f64]) -> Vec<Vec<u32>> {
        let mut counts = vec![0; self.filled_at.len()];
        let mut series = vec![Vec::with_capacity(times.len()); counts.len()];
        let mut departures = self.departures.iter().peekable();
        for &time in times {
            while let Some(departure) = departures.next_if(|departure| departure.time <= time) {
                counts[departure.exit as usize] += 1;
            }
            series.iter_mut().zip(&counts).for_each(|(series, &count)| series.push(count));
        }
        series
    }

    /// Covers the step count, every departure, and the position, velocity and target of everyone
    /// inside. It is a sum, and knows exits by their place, so no list's order plays a part.
    fn state_hash(&self, simulation: &Simulation) -> u64 {
        let crowd = simulation.crowd();
        let digest = |words: &[u64]| words.iter().fold(0, |hash, &word| mix(hash ^ word));
        // Adding zero turns -0 into 0, whose sign processors need not agree on.
        let bits = |pair: glam::Vec2| {
            u64::from((pair.x + 0.0).to_bits()) << 32 | u64::from((pair.y + 0.0).to_bits())
        };
        let place = |exit: u32| {
            simulation.site().exit_centroids.get(exit as usize).map_or(0, |&centre| bits(centre))
        };
        let inside = crowd.occupied().map(|slot| {
            digest(&[
                crowd.id[slot].into(),
                bits(crowd.position(slot)),
                bits(crowd.velocity(slot)),
                place(crowd.target[slot]),
            ])
        });
        let out = self
            .departures
            .iter()
            .map(|left| digest(&[left.id.into(), place(left.exit), left.time.to_bits()]));
        inside.chain(out).fold(mix(simulation.steps()), u64::wrapping_add)
    }
}
