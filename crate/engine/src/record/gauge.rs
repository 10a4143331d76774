//! Measuring lines and areas: flow, density and speed over time.

use glam::Vec2;
use serde::Serialize;

use crate::crowd::Crowd;
use crate::plan::{Floor, Role};
use crate::scenario::{Measure, MeasureShape};

/// A line's readings are means over the last so many seconds, since people cross one at a time.
const WINDOW: f64 = 5.0;

/// What a line or an area shows at one moment.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Reading {
    /// At a line, those who have crossed it, less those who came back. In an area, those inside.
    pub people: i32,
    /// People a second over a line; people a second and metre of width in an area.
    pub flow: f32,
    /// People a square metre. At a line, from the time that each takes to pass.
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

/// One line or area during a run.
#[derive(Debug, Clone)]
pub struct Gauge {
    shape: MeasureShape,
    /// From the picture's top-left corner, m.
    ends: [Vec2; 2],
    /// The part that is not wall: a length in m, or an area in m².
    size: f32,
    so_far: Crossings,
    /// The time of each sample, and the crossings until then.
    history: Vec<(f64, Crossings)>,
    readings: Vec<Reading>,
}

impl Gauge {
    pub(super) fn new(measure: &Measure, floor: &Floor) -> Self {
        let grid = floor.grid;
        let [from, to] = [measure.from, measure.to].map(|point| floor.locate(measure.floor, point));
        let size = match measure.shape {
            MeasureShape::Line => {
                const PARTS: u16 = 1000;
                let open = (0..PARTS).filter(|&part| {
                    floor.role_at(from.lerp(to, (f32::from(part) + 0.5) / f32::from(PARTS)))
                        != Role::WALL
                });
                from.distance(to) * open.count() as f32 / f32::from(PARTS)
            }
            MeasureShape::Area => {
                let overlap = |index: usize| {
                    let [min, max] = [-0.5, 0.5].map(|half| {
                        (grid.centre(index) + half * grid.cell_size)
                            .clamp(from.min(to), from.max(to))
                    });
                    f64::from((max - min).element_product())
                };
                grid.indices()
                    .filter(|&index| floor.roles[index] != Role::WALL)
                    .map(overlap)
                    .sum::<f64>() as f32
            }
        };
        Self {
            shape: measure.shape,
            ends: [from, to],
            size: size.max(1e-12),
            so_far: Crossings::default(),
            history: Vec::new(),
            readings: Vec::new(),
        }
    }

    pub(super) fn is_line(&self) -> bool {
        self.shape == MeasureShape::Line
    }

    /// Call for everyone's move in every step.
    #[inline]
    pub(super) fn note_move(&mut self, before: Vec2, after: Vec2, time_step: f32) {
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

    pub(super) fn sample(&mut self, crowd: &Crowd, time: f64) {
        let reading = if self.is_line() { self.read_line(time) } else { self.read_area(crowd) };
        self.readings.push(reading);
    }

    fn read_line(&mut self, time: f64) -> Reading {
        self.history.push((time, self.so_far));
        let (since, then) =
            self.history[self.history.partition_point(|sample| sample.0 < time - WINDOW - 1e-6)];
        let seconds = (time - since).max(1.0) as f32;
        let crossed = (self.so_far.count - then.count) as f32;
        let speed = (crossed > 0.0).then(|| (self.so_far.speeds - then.speeds) as f32 / crossed);
        Reading {
            people: self.so_far.net,
            flow: (self.so_far.net - then.net) as f32 / seconds,
            density: speed.map_or(0.0, |speed| crossed / seconds / self.size / speed.max(1e-6)),
            speed,
        }
    }

    fn read_area(&self, crowd: &Crowd) -> Reading {
        let [from, to] = self.ends;
        let is_inside = |&slot: &usize| {
            crowd.position(slot).clamp(from.min(to), from.max(to)) == crowd.position(slot)
        };
        let (people, speeds) =
            crowd.occupied().filter(is_inside).fold((0, 0.0), |(people, speeds), slot| {
                (people + 1, speeds + crowd.velocity(slot).length())
            });
        Reading {
            people,
            flow: speeds / self.size,
            density: people as f32 / self.size,
            speed: (people > 0).then(|| speeds / people as f32),
        }
    }

    /// The reading at one sample. The way that most have crossed a line counts as forwards.
    pub fn reading(&self, sample: usize) -> Reading {
        let reading = self.readings[sample];
        if self.so_far.net < 0 {
            Reading { people: -reading.people, flow: 0.0 - reading.flow, ..reading }
        } else {
            reading
        }
    }
}
