//! Measuring lines and areas: flow, density and speed over time.

use glam::Vec2;
use serde::Serialize;

use crate::geometry::{Geometry, Role};
use crate::scenario::{Measure, MeasureShape};
use crate::simulation::{Frame, Person};

/// A line's readings are means over the last so many seconds, since people cross one at a time.
const WINDOW: f64 = 5.0;
/// A measure that lies wholly in a wall is given this size, so that nothing is divided by zero.
const LEAST_SIZE: f32 = 1e-12;

/// What a line or an area shows at one moment.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Reading {
    /// At a line, those who have crossed it, less those who came back. In an area, those inside.
    pub people: i32,
    /// The flow: people a second over a line, or people a second and metre of width in an area.
    pub flow: f32,
    /// The density, in people a square metre. At a line, from the time that each takes to pass.
    pub density: f32,
    /// The mean speed, m/s, if there is anyone.
    pub speed: Option<f32>,
}

#[derive(Debug, Clone, Copy, Default)]
struct Crossings {
    net: i32,
    count: u32,
    /// The sum of the speeds across the line, m/s.
    speeds: f64,
}

/// One of the scenario's measures during a run.
#[derive(Debug, Clone)]
pub enum Measurement {
    Line(MeasurementLine),
    Area(MeasurementArea),
}

#[derive(Debug, Clone)]
pub struct MeasurementLine {
    /// The ends on the sheet, m.
    ends: [Vec2; 2],
    /// The length that is not wall, m.
    open_length: f32,
    so_far: Crossings,
    /// The time of each sample, and the crossings until then.
    history: Vec<(f64, Crossings)>,
    readings: Vec<Reading>,
}

#[derive(Debug, Clone)]
pub struct MeasurementArea {
    /// The corners on the sheet, m.
    min: Vec2,
    max: Vec2,
    /// The area that is not wall, m².
    open_area: f32,
    readings: Vec<Reading>,
}

impl Measurement {
    pub(super) fn new(measure: &Measure, geometry: &Geometry) -> Self {
        let ends = [measure.from, measure.to].map(|point| geometry.locate(measure.floor, point));
        match measure.shape {
            MeasureShape::Line => Self::Line(MeasurementLine::new(ends, geometry)),
            MeasureShape::Area => Self::Area(MeasurementArea::new(ends, geometry)),
        }
    }

    pub(super) fn is_line(&self) -> bool {
        matches!(self, Self::Line(_))
    }

    /// Call for everyone's move in every step.
    #[inline]
    pub(super) fn note_move(&mut self, before: Vec2, after: Vec2, time_step: f32) {
        if let Self::Line(line) = self {
            line.note_move(before, after, time_step);
        }
    }

    pub(super) fn sample(&mut self, frame: Frame, time: f64) {
        match self {
            Self::Line(line) => line.sample(time),
            Self::Area(area) => area.sample(frame),
        }
    }

    /// The reading at one sample. The way that most have crossed a line counts as forwards.
    pub fn reading(&self, sample: usize) -> Reading {
        match self {
            Self::Line(line) if line.so_far.net < 0 => {
                let reading = line.readings[sample];
                Reading { people: -reading.people, flow: 0.0 - reading.flow, ..reading }
            }
            Self::Line(line) => line.readings[sample],
            Self::Area(area) => area.readings[sample],
        }
    }

    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Line(line) => size_of_val(&*line.history) + size_of_val(&*line.readings),
            Self::Area(area) => size_of_val(&*area.readings),
        }
    }
}

impl MeasurementLine {
    fn new([from, to]: [Vec2; 2], geometry: &Geometry) -> Self {
        const PARTS: u16 = 1000;
        let middle = |part: u16| from.lerp(to, (f32::from(part) + 0.5) / f32::from(PARTS));
        let open = (0..PARTS).filter(|&part| geometry.role_at(middle(part)) != Role::WALL);
        Self {
            ends: [from, to],
            open_length: (from.distance(to) * open.count() as f32 / f32::from(PARTS))
                .max(LEAST_SIZE),
            so_far: Crossings::default(),
            history: Vec::new(),
            readings: Vec::new(),
        }
    }

    #[inline]
    fn note_move(&mut self, before: Vec2, after: Vec2, time_step: f32) {
        let [from, to] = self.ends;
        let [was, is] = [before, after].map(|position| (to - from).perp_dot(position - from));
        if (was < 0.0) == (is < 0.0) {
            return;
        }
        let along = (before.lerp(after, was / (was - is)) - from).dot(to - from)
            / from.distance_squared(to);
        if (0.0..=1.0).contains(&along) {
            self.so_far.net += if was < 0.0 { 1 } else { -1 };
            self.so_far.count += 1;
            self.so_far.speeds += f64::from((was - is).abs() / from.distance(to) / time_step);
        }
    }

    fn sample(&mut self, time: f64) {
        self.history.push((time, self.so_far));
        let (since, then) =
            self.history[self.history.partition_point(|sample| sample.0 < time - WINDOW - 1e-6)];
        let seconds = (time - since).max(1.0) as f32;
        let crossed = (self.so_far.count - then.count) as f32;
        let speed = (crossed > 0.0).then(|| (self.so_far.speeds - then.speeds) as f32 / crossed);
        self.readings.push(Reading {
            people: self.so_far.net,
            flow: (self.so_far.net - then.net) as f32 / seconds,
            density: speed
                .map_or(0.0, |speed| crossed / seconds / self.open_length / speed.max(1e-6)),
            speed,
        });
    }
}

impl MeasurementArea {
    fn new([from, to]: [Vec2; 2], geometry: &Geometry) -> Self {
        let (grid, min, max) = (geometry.grid, from.min(to), from.max(to));
        let overlap = |index: usize| {
            let [first, last] = [-0.5, 0.5]
                .map(|half| (grid.centre(index) + half * grid.cell_size).clamp(min, max));
            f64::from((last - first).element_product())
        };
        let open = grid.indices().filter(|&index| geometry.roles[index] != Role::WALL);
        let open_area = (open.map(overlap).sum::<f64>() as f32).max(LEAST_SIZE);
        Self { min, max, open_area, readings: Vec::new() }
    }

    fn sample(&mut self, frame: Frame) {
        let is_inside = |person: &Person| {
            person.plan_position().clamp(self.min, self.max) == person.plan_position()
        };
        let (mut people, mut speeds) = (0, 0.0);
        for person in frame.on_plan().filter(is_inside) {
            people += 1;
            speeds += person.velocity().length();
        }
        self.readings.push(Reading {
            people,
            flow: speeds / self.open_area,
            density: people as f32 / self.open_area,
            speed: (people > 0).then(|| speeds / people as f32),
        });
    }
}
