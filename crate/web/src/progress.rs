//! What the page is told about the run.

use muster::End;
use muster::internal::{Reading, RegionKind, Replay, Vec2};
use serde::Serialize;

use crate::footprints::Wells;
use crate::occupation::Occupation;

/// The run at the moment shown.
#[derive(Serialize, Default)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Status {
    /// The simulated time, s.
    time: f64,
    time_step: f64,
    evacuated: u32,
    inside: usize,
    /// How many people are waiting for room to appear.
    waiting: usize,
    /// How many have taken each exit.
    taken: Vec<u32>,
    /// Which exits have closed with seats to spare.
    shut: Vec<bool>,
    /// Which exits have no seat left.
    full: Vec<bool>,
    /// How many stay in each area.
    attendance: Vec<u32>,
    /// How many have reached their station, whether or not they have left it since.
    assembled: u32,
    /// When the last did, s.
    assembly_time: Option<f64>,
    /// When each signal was given, s.
    signal_times: Vec<Option<f64>>,
    /// The ship's heel and trim, in degrees.
    angles: [f64; 2],
    injured: u32,
    /// The highest pressure on anyone so far in the whole run, N/m.
    peak_pressure: f32,
    /// Why the run ends here, if it does.
    end: Option<End>,
    /// The time that the run is judged by, if it ends here, s.
    result_time: Option<f64>,
    /// The furthest that the run has come, s.
    reached: f64,
    /// Whether the run ends at `reached`.
    is_complete: bool,
}

impl Status {
    pub fn new(replay: &Replay) -> Self {
        let taken: Vec<u32> = replay.shown().exits().iter().map(|exit| exit.taken).collect();
        Self {
            time: replay.shown().time(),
            time_step: replay.shown().time_step(),
            inside: replay.shown().inside(),
            waiting: replay.shown().waiting(),
            evacuated: taken.iter().sum(),
            taken,
            shut: replay.shown().exits().iter().map(|exit| exit.is_shut).collect(),
            full: replay.shown().exits().iter().map(|exit| exit.is_full()).collect(),
            attendance: replay.shown().attendance(),
            assembled: replay.shown().assembled(),
            assembly_time: replay.shown().assembly_time(),
            signal_times: (0..replay.run().scenario().signals.len())
                .map(|signal| replay.shown().signal_time(signal))
                .collect(),
            angles: replay.shown().angles(),
            result_time: (replay.shown().end())
                .map(|_| replay.run().record().result_time(replay.shown())),
            injured: replay.shown().injured() as u32,
            peak_pressure: replay.run().simulation().peak_pressure(),
            end: replay.shown().end(),
            reached: replay.run().time(),
            is_complete: replay.run().end().is_some(),
        }
    }
}

/// The run up to the moment shown, thinned for a chart.
#[derive(Serialize, Default)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Series {
    /// The time of each sample, s.
    times: Vec<f64>,
    /// For each exit, how many had taken it at each time.
    taken: Vec<Vec<u32>>,
    /// For each area, how many had arrived by each time. At a station, only those count who assemble there.
    arrivals: Vec<Vec<u32>>,
    /// For each measure, what it showed at each time.
    readings: Vec<Vec<Reading>>,
    /// How often anyone had changed their exit by each time.
    changes_of_mind: Vec<u32>,
    injured: Vec<u32>,
    present: Vec<u32>,
    waiting: Vec<u32>,
    lane_order: Vec<Option<f32>>,
    /// The highest pressure on anyone since the time before, N/m.
    pressure: Vec<f32>,
    /// How many people are on each floor, at the moment shown.
    head_counts: Vec<u32>,
    /// How many cannot leave without help, at that moment.
    awaiting_rescue: usize,
    /// How many have each occupation at that moment, where there are journeys.
    occupations: Vec<u32>,
    /// The milestones of the whole run so far.
    milestones: Vec<Milestone>,
}

/// A moment to mark on the timeline.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
struct Milestone {
    /// The simulated time, s.
    time: f64,
    label: String,
    /// The exit that filled, if that is what happened.
    exit: Option<usize>,
}

impl Series {
    pub fn new(replay: &Replay) -> Self {
        const MOST_POINTS: f64 = 400.0;
        let (run, now) = (replay.run(), replay.shown().time());
        // Doubling keeps the points that are already drawn where they are.
        let mut interval = 0.1;
        while now > interval * MOST_POINTS {
            interval *= 2.0;
        }
        let regular = (0..).map(|point| f64::from(point) * interval).take_while(|&time| time < now);
        let times: Vec<f64> = regular.chain([now]).collect();
        let Some(analysis) = run.analysis() else { return Self::default() };
        let sample_at = |time: &f64| {
            analysis.samples().partition_point(|sample| sample.time <= *time + 1e-9).max(1) - 1
        };
        let samples: Vec<usize> = times.iter().map(sample_at).collect();
        let sampled = || samples.iter().map(|&sample| analysis.samples()[sample]);
        let readings = analysis
            .measurements()
            .iter()
            .map(|measurement| samples.iter().map(|&sample| measurement.reading(sample)).collect());
        let arrivals = (0..run.scenario().areas.len()).map(|area| {
            let arrived = run.record().arrivals(area);
            let by = |time: &f64| arrived.partition_point(|own| *own <= time + 1e-9) as u32;
            times.iter().map(by).collect()
        });
        Self {
            taken: run.record().occupancy(&times),
            arrivals: arrivals.collect(),
            occupations: if run.scenario().has_journeys() {
                Occupation::counts(replay.shown())
            } else {
                Vec::new()
            },
            readings: readings.collect(),
            changes_of_mind: sampled().map(|sample| sample.changes_of_mind).collect(),
            injured: sampled().map(|sample| sample.injured).collect(),
            present: sampled().map(|sample| sample.inside).collect(),
            waiting: sampled().map(|sample| sample.not_placed).collect(),
            lane_order: sampled().map(|sample| sample.lane_order).collect(),
            pressure: samples
                .iter()
                .scan(0, |next, &sample| {
                    let since = &analysis.samples()
                        [std::mem::replace(next, sample + 1).min(sample)..=sample];
                    Some(since.iter().map(|sample| sample.peak_pressure).fold(0.0, f32::max))
                })
                .collect(),
            head_counts: replay.shown().frame().head_counts(),
            awaiting_rescue: replay.shown().awaiting_rescue(),
            milestones: milestones(replay),
            times,
        }
    }
}

fn milestones(replay: &Replay) -> Vec<Milestone> {
    let (scenario, record) = (replay.run().scenario(), replay.run().record());
    let people = if scenario.is_open_ended() { 0 } else { scenario.head_count() as usize };
    let shares = [
        ("First out", 1),
        ("Half out", people.div_ceil(2)),
        ("90% out", (people * 9).div_ceil(10)),
    ];
    let out = shares.into_iter().filter_map(|(label, count)| {
        Some(Milestone {
            time: record.departures().get(count.checked_sub(1)?)?.time,
            label: label.into(),
            exit: None,
        })
    });
    let full = scenario.exits.iter().enumerate().filter_map(|(position, exit)| {
        Some(Milestone {
            time: record.filled_at(position).or(record.shut_at(position))?,
            label: format!(
                "{} {}",
                exit.name,
                record.filled_at(position).map_or("shut", |_| "full")
            ),
            exit: Some(position),
        })
    });
    let simulation = replay.run().simulation();
    let firsts = [
        ("First injury", record.first_fall()),
        ("Jam", record.jam_at()),
        ("All assembled", simulation.assembly_time()),
    ];
    let signals = (scenario.signals.iter().enumerate())
        .map(|(position, signal)| (signal.name.as_str(), simulation.signal_time(position)));
    let firsts = firsts.into_iter().chain(signals).filter_map(|(label, time)| {
        Some(Milestone { time: time?, label: label.into(), exit: None })
    });
    out.chain(full).chain(firsts).collect()
}

/// An exit, a door, a stair or a lift that an event can act on.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Closable<'a> {
    name: &'a str,
    is_closed: bool,
}

impl<'a> Closable<'a> {
    pub fn at(replay: &'a Replay, point: Vec2) -> Option<Self> {
        let (scenario, simulation) = (replay.run().scenario(), replay.shown());
        if simulation.end().is_some() {
            return None;
        }
        let (kind, position) = Wells::near(simulation.site(), point).role_at(point).region()?;
        let name = match kind {
            RegionKind::Exit if !simulation.exits()[position].is_full() => {
                &scenario.exits[position].name
            }
            RegionKind::Door => &scenario.doors[position].name,
            RegionKind::Stair => &scenario.stairs[position].name,
            RegionKind::Lift => &scenario.lifts[position].name,
            _ => return None,
        };
        Some(Self { name, is_closed: simulation.is_closed(kind, position) })
    }
}
