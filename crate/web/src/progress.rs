//! What the page is told about the run.

use muster::End;
use muster::internal::{
    DETOURING, HeadingScores, Reading, RegionKind, Replay, STUMBLED, Vec2, is_held_up,
};
use serde::Serialize;

/// The run at the moment shown.
#[derive(Serialize, Default)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Status {
    /// s
    time: f64,
    time_step: f64,
    evacuated: u32,
    inside: usize,
    /// For room to appear.
    waiting: usize,
    /// How many have taken each exit.
    taken: Vec<u32>,
    /// Which exits have closed with seats to spare.
    shut: Vec<bool>,
    /// Which have no seat left.
    full: Vec<bool>,
    injured: u32,
    /// So far in the whole run, N/m.
    peak_pressure: f32,
    /// Why the run ends here, if it does.
    end: Option<End>,
    /// The furthest that the run has come, s.
    reached: f64,
    /// Whether that is its end.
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
            injured: replay.shown().crowd().fallen() as u32,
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
    /// s
    times: Vec<f64>,
    /// For each exit, how many had taken it at each time.
    taken: Vec<Vec<u32>>,
    /// For each measure, what it showed at each time.
    readings: Vec<Vec<Reading>>,
    /// How many there had been at each time.
    changes_of_mind: Vec<u32>,
    injured: Vec<u32>,
    present: Vec<u32>,
    waiting: Vec<u32>,
    lane_order: Vec<Option<f32>>,
    /// The highest since the time before, N/m.
    pressure: Vec<f32>,
    /// On each floor, at the moment shown.
    head_counts: Vec<u32>,
    /// Of the whole run so far.
    milestones: Vec<Milestone>,
}

/// An event to mark on the timeline.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
struct Milestone {
    /// s
    time: f64,
    label: String,
    /// The exit that filled, if that is the event.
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
            .gauges()
            .iter()
            .map(|gauge| samples.iter().map(|&sample| gauge.reading(sample)).collect());
        Self {
            taken: run.record().occupancy(&times),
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
            head_counts: replay.shown().head_counts(),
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
    let firsts = [("First injury", record.first_fall()), ("Jam", record.jam_at())];
    let firsts = firsts.into_iter().filter_map(|(label, time)| {
        Some(Milestone { time: time?, label: label.into(), exit: None })
    });
    out.chain(full).chain(firsts).collect()
}

/// An exit, a door or a stair that an event can act on.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Closable<'a> {
    name: &'a str,
    is_closed: bool,
}

impl<'a> Closable<'a> {
    pub fn at(replay: &'a Replay, point: Vec2) -> Option<Self> {
        let (scenario, simulation) = (replay.run().scenario(), replay.shown());
        let (kind, position) = simulation
            .site()
            .floor()
            .role_at(point)
            .region()
            .filter(|_| simulation.end().is_none())?;
        let name = match kind {
            RegionKind::Exit if !simulation.exits()[position].is_full() => {
                &scenario.exits[position].name
            }
            RegionKind::Door => &scenario.doors[position].name,
            RegionKind::Stair => &scenario.stairs[position].name,
            _ => return None,
        };
        Some(Self { name, is_closed: simulation.is_closed(kind, position) })
    }
}

/// One person at the moment shown.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Person {
    id: u32,
    zone: usize,
    profile: Option<usize>,
    doing: Doing,
    /// m; `None` when they are not on the plan.
    position: Option<[f32; 2]>,
    /// m/s
    speed: f32,
    free_speed: f32,
    /// When they start to move, s.
    start_time: f32,
    /// The exit that they are heading for, or have taken.
    exit: Option<usize>,
    /// When they took it, s.
    exit_time: Option<f64>,
    /// The walk that is left, m.
    distance_left: Option<f32>,
    /// The exits that they know to be full.
    knows_full: Vec<usize>,
    changes_of_mind: u32,
    /// N/m
    pressure: f32,
    /// From 0 to 1, where the run has them.
    health: Option<f32>,
    panic: Option<f32>,
    /// On a grid.
    queue_pressure: Option<f32>,
    /// With the look-ahead model.
    headings: Option<HeadingScores>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
enum Doing {
    NotPlaced,
    Waiting,
    Walking,
    HeldUp,
    OnStairs,
    Stumbled,
    Detouring,
    Fallen,
    Lost,
    Stranded,
    Out,
}

impl Person {
    pub fn new(replay: &Replay, id: u32) -> Option<Self> {
        let journey = (*replay.run().analysis()?.journeys().get(id as usize)?)?;
        let (simulation, crowd) = (replay.shown(), replay.shown().crowd());
        let (exit, exit_time) =
            journey.departure.filter(|(_, time)| *time <= simulation.time()).unzip();
        let absent = Self {
            id,
            zone: journey.zone,
            profile: journey.kind.checked_sub(1),
            queue_pressure: None,
            headings: None,
            doing: if exit.is_some() {
                Doing::Out
            } else if simulation.climbers().any(|climber| climber.0 == id) {
                Doing::OnStairs
            } else {
                Doing::NotPlaced
            },
            position: None,
            speed: 0.0,
            free_speed: journey.free_speed,
            start_time: journey.start_time,
            exit,
            exit_time,
            distance_left: None,
            knows_full: Vec::new(),
            changes_of_mind: 0,
            pressure: 0.0,
            health: None,
            panic: None,
        };
        let Some(slot) = crowd.slot_of(id) else { return Some(absent) };
        let exit = crowd.exit(slot);
        let way = crowd.way(slot, simulation.fields());
        let queue_pressure = crowd.queue_pressure.get(slot).copied();
        let mishap = queue_pressure.map(|_| crowd.behaviour[slot]);
        Some(Self {
            doing: match exit {
                _ if crowd.has_fallen(slot) => Doing::Fallen,
                _ if (simulation.time() as f32) < crowd.start_time[slot] => Doing::Waiting,
                None if crowd.is_lost(slot) => Doing::Lost,
                None => Doing::Stranded,
                _ if mishap == Some(STUMBLED) => Doing::Stumbled,
                _ if mishap == Some(DETOURING) => Doing::Detouring,
                _ if is_held_up(crowd, slot, simulation.time()) => Doing::HeldUp,
                _ => Doing::Walking,
            },
            position: Some(crowd.position(slot).into()),
            speed: crowd.velocity(slot).length(),
            changes_of_mind: crowd.changes_of_mind[slot],
            pressure: crowd.pressure[slot],
            health: crowd.harm.get(slot).map(|harm| 1.0 - harm),
            panic: crowd.panic.get(slot).copied(),
            queue_pressure,
            headings: simulation.heading_scores(slot),
            exit,
            distance_left: way.map(|way| way.distance),
            knows_full: (0..simulation.exits().len())
                .filter(|&exit| simulation.knows_full(slot, exit))
                .collect(),
            ..absent
        })
    }
}
