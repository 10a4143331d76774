//! Measures a run as the trajectories of an experiment are measured.

use glam::Vec2;

use super::bench::{points_of, size_of_area, watch};
use crate::run::Run;

/// Positions are noted so often a second.
const FRAME_RATE: f64 = 10.0;
/// Distances to the nearest neighbour are taken in every so-manieth frame.
const FRAMES_BETWEEN_SPACINGS: usize = 5;

/// What is measured, at a scenario's first measure, a line, and in its second, an area.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quantity {
    /// People a second over the line, from the 10th to the 90th percent of the crowd. The rest is
    /// measured over the same span.
    Flow,
    /// People a square metre in the area.
    Density,
    /// The mean speed in the area, m/s.
    Speed,
    /// The median distance from those in the area to their nearest neighbour, m.
    Spacing,
    /// The mean distance from the line's start at which people cross it, m.
    Offset,
    /// The standard deviation of that distance, m.
    Spread,
}

impl Quantity {
    /// The name and the unit, for people to read.
    pub fn label(self) -> &'static str {
        match self {
            Self::Flow => "Flow, 1/s",
            Self::Density => "Density, 1/m²",
            Self::Speed => "Speed, m/s",
            Self::Spacing => "Nearest neighbour, m",
            Self::Offset => "From the inner wall, m",
            Self::Spread => "Spread across the way, m",
        }
    }
}

/// One person's positions on the sheet, from a first frame on, m.
#[derive(Debug, Clone, Default)]
pub struct Track {
    first_frame: usize,
    pub positions: Vec<Vec2>,
}

impl Track {
    fn at(&self, frame: usize) -> Option<Vec2> {
        self.positions.get(frame.checked_sub(self.first_frame)?).copied()
    }

    /// The frame just after the first crossing of a line, and the distance along it, m.
    fn crossing(&self, [from, to]: [Vec2; 2]) -> Option<(usize, f64)> {
        let is_left = |position: Vec2| (to - from).perp_dot(position - from) > 0.0;
        let step =
            self.positions.windows(2).position(|pair| is_left(pair[0]) != is_left(pair[1]))?;
        let along = (self.positions[step + 1] - from).dot((to - from).normalize());
        Some((self.first_frame + step + 1, along.into()))
    }

    /// The speed over so many frames before and after one, m/s.
    fn speed(&self, frame: usize, half_span: usize) -> f64 {
        let at = frame - self.first_frame;
        let (before, after) =
            (at.saturating_sub(half_span), (at + half_span).min(self.positions.len() - 1));
        f64::from(self.positions[before].distance(self.positions[after])) * FRAME_RATE
            / (after - before).max(1) as f64
    }
}

/// How an experiment's trajectories were evaluated.
#[derive(Debug, Clone, Copy)]
pub struct Method {
    /// Speeds are taken over this time before and after each frame, s.
    pub half_span: f64,
    /// If given, the area is watched from this time to the end, and not while the line is crossed, s.
    pub settling: Option<f64>,
}

/// The tracks of one run, and what was measured on them.
#[derive(Debug)]
pub struct Observation {
    pub tracks: Vec<Track>,
    /// One for each [`Quantity`].
    values: [f64; 6],
}

impl Observation {
    /// Finishes the run.
    pub fn of(run: &mut Run, method: Method) -> Self {
        let (tracks, frames) = follow(run);
        let mut crossings: Vec<_> =
            tracks.iter().filter_map(|track| track.crossing(points_of(run, 0))).collect();
        crossings.sort_by_key(|&(frame, _)| frame);
        let (first, last) = (run.simulation().people() / 10, run.simulation().people() * 9 / 10);
        let frame_of = |rank: usize| crossings.get(rank).map(|&(frame, _)| frame);
        let (start, end) = match method.settling {
            Some(settling) => ((settling * FRAME_RATE) as usize, frames),
            // A crowd that sticks is watched until the time is up.
            None => (frame_of(first).unwrap_or(0), frame_of(last).unwrap_or(frames)),
        };
        let seconds = (end.saturating_sub(start).max(1)) as f64 / FRAME_RATE;
        let flow = last.min(crossings.len()).saturating_sub(first) as f64 / seconds;

        let [from, to] = points_of(run, 1);
        let is_inside = |position: Vec2| position.clamp(from.min(to), from.max(to)) == position;
        let half_span = (method.half_span * FRAME_RATE).round() as usize;
        let (mut speeds, mut spacings, mut now) = (Vec::new(), Vec::new(), Vec::new());
        for frame in start..end {
            now.clear();
            now.extend(tracks.iter().filter_map(|track| Some((track, track.at(frame)?))));
            for &(track, position) in now.iter().filter(|(_, position)| is_inside(*position)) {
                speeds.push(track.speed(frame, half_span));
                if frame.is_multiple_of(FRAMES_BETWEEN_SPACINGS) && now.len() > 1 {
                    let squares = now.iter().map(|(_, other)| other.distance_squared(position));
                    let nearest = squares.filter(|&square| square > 0.0).fold(f32::MAX, f32::min);
                    spacings.push(f64::from(nearest.sqrt()));
                }
            }
        }
        spacings.sort_by(f64::total_cmp);
        let offset = mean(crossings.iter().map(|&(_, along)| along));
        let values = [
            flow,
            speeds.len() as f64 / (seconds * FRAME_RATE) / size_of_area(run, 1),
            mean(speeds.iter().copied()),
            spacings.get(spacings.len() / 2).copied().unwrap_or_default(),
            offset,
            mean(crossings.iter().map(|&(_, along)| (along - offset).powi(2))).sqrt(),
        ];
        Self { tracks, values }
    }

    pub fn value(&self, quantity: Quantity) -> f64 {
        self.values[quantity as usize]
    }
}

/// Steps to the end. Returns everyone's track, by id, and the number of frames.
fn follow(run: &mut Run) -> (Vec<Track>, usize) {
    let (mut tracks, mut frame) = (Vec::<Track>::new(), 0);
    watch(run, |run| {
        if run.time() * FRAME_RATE + 1e-6 < (frame + 1) as f64 {
            return;
        }
        for person in run.simulation().frame().on_floors() {
            let id = person.id() as usize;
            tracks.resize_with(tracks.len().max(id + 1), Track::default);
            if tracks[id].positions.is_empty() {
                tracks[id].first_frame = frame;
            }
            tracks[id].positions.push(person.sheet_position());
        }
        frame += 1;
    });
    (tracks, frame)
}

/// Zero for no values.
fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len().max(1);
    values.sum::<f64>() / count as f64
}
