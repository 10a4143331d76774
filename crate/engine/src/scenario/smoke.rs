//! The table `[[smoke]]`: smoke, gases and heat that are given by hand.

use serde::{Deserialize, Serialize};

use super::areas::polygon_problem;
use super::{Colour, Marker, Scenario};
use crate::error::{Error, Result};

/// The most points of one level.
const MOST_POINTS: usize = 1000;

/// A value that stays, or one that changes with the fire's clock.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(
    untagged,
    expecting = "expected a number, or a list of [seconds, value] such as [[0, 0], [120, 2]]"
)]
pub enum Level {
    /// The same from ignition on.
    Steady(f64),
    /// Points of [seconds from ignition, value]. Straight lines join them, and the first and the last value
    /// hold beyond them.
    Changing(Vec<[f64; 2]>),
}

impl Level {
    /// The value at a time on the fire's clock, s.
    pub fn at(&self, time: f64) -> f64 {
        let points = match self {
            Self::Steady(value) => return *value,
            Self::Changing(points) => points,
        };
        let next = points.partition_point(|point| point[0] <= time);
        let ([from, first], [to, last]) =
            (points[next.saturating_sub(1)], points[next.min(points.len() - 1)]);
        if to > from { first + (last - first) * (time - from) / (to - from) } else { first }
    }

    /// When the value first exceeds a limit, s on the fire's clock.
    pub fn first_above(&self, limit: f64) -> Option<f64> {
        let points = self.points();
        let next = points.iter().position(|point| point[1] > limit)?;
        let Some(before) = next.checked_sub(1) else { return Some(0.0) };
        let ([from, first], [to, last]) = (points[before], points[next]);
        Some(from + (to - from) * (limit - first) / (last - first))
    }

    fn points(&self) -> Vec<[f64; 2]> {
        match self {
            Self::Steady(value) => vec![[0.0, *value]],
            Self::Changing(points) => points.clone(),
        }
    }

    fn peak(&self) -> f64 {
        self.points().iter().map(|point| point[1]).fold(f64::MIN, f64::max)
    }
}

/// Smoke, gases and heat on a whole floor, or on the part that one of `index`, `colour`, `polygon` and `room` gives.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields = nullable))]
#[serde(default, deny_unknown_fields)]
pub struct Smoke {
    /// A name for people to read.
    pub name: String,
    /// The position of the floor.
    pub floor: usize,
    /// The palette index that marks the part. A zone or a stair may have it too.
    pub index: Option<u16>,
    /// The colour that marks the part.
    pub colour: Option<Colour>,
    /// The part's corners: x and y in metres from the picture's bottom-left corner.
    pub polygon: Option<Vec<[f64; 2]>>,
    /// A point of the room that is filled, up to its doorways.
    pub room: Option<[f64; 2]>,
    /// The extinction coefficient, 1/m.
    pub extinction: Option<Level>,
    /// Carbon monoxide, ppm.
    pub co: Option<Level>,
    /// Hydrogen cyanide, ppm.
    pub hcn: Option<Level>,
    /// Carbon dioxide, % by volume.
    pub co2: Option<Level>,
    /// Oxygen, % by volume.
    pub o2: Option<Level>,
    /// The air's temperature, °C.
    pub temperature: Option<Level>,
    /// The radiant heat on a person, kW/m².
    pub radiation: Option<Level>,
}

/// The key, the unit and the range of each of [`Smoke::levels`].
pub(super) const LEVELS: [(&str, &str, [f64; 2]); 7] = [
    ("extinction", "1/m", [0.0, 1000.0]),
    ("co", "ppm", [0.0, 1e6]),
    ("hcn", "ppm", [0.0, 1e6]),
    ("co2", "%", [0.0, 100.0]),
    ("o2", "%", [0.0, 100.0]),
    ("temperature", "°C", [-100.0, 2000.0]),
    ("radiation", "kW/m²", [0.0, 1000.0]),
];

impl Smoke {
    pub(crate) fn levels(&self) -> [&Option<Level>; 7] {
        let Self { extinction, co, hcn, co2, o2, temperature, radiation, .. } = self;
        [extinction, co, hcn, co2, o2, temperature, radiation]
    }

    pub(crate) fn marker(&self) -> Option<Marker> {
        self.colour.map(Marker::Colour).or(self.index.map(Marker::Index))
    }

    pub(crate) fn marked_by(&self, marker: Marker) -> Self {
        Self { index: marker.index(), colour: marker.colour(), ..self.clone() }
    }

    /// The points that say where the smoke is.
    pub(crate) fn points_mut(&mut self) -> impl Iterator<Item = &mut [f64; 2]> {
        self.polygon.iter_mut().flatten().chain(&mut self.room)
    }

    pub(crate) fn changes(&self) -> bool {
        self.levels().into_iter().any(|level| matches!(level, Some(Level::Changing(_))))
    }

    /// The place and the levels, in words.
    pub fn describe(&self) -> String {
        let place = match (self.marker(), &self.polygon, self.room) {
            (Some(marker), ..) => format!("where the plan has {marker}"),
            (_, Some(_), _) => "within a polygon".into(),
            (.., Some([x, y])) => format!("in the room at ({x:.1}, {y:.1})"),
            _ => "all over".into(),
        };
        let level = |(level, (key, unit, _)): (&Option<Level>, (&str, &str, _))| {
            let points = match level.as_ref()? {
                Level::Steady(value) => return Some(format!("{key} {value} {unit}")),
                Level::Changing(points) => points,
            };
            let points = points.iter().map(|[time, value]| format!("{value} {unit} at {time} s"));
            Some(format!("{key} {}", crate::error::listed(points)))
        };
        let levels: Vec<String> = self.levels().into_iter().zip(LEVELS).filter_map(level).collect();
        format!("{place}: {}", levels.join("; "))
    }

    /// The key below the table and the problem, if there is one.
    fn fault(&self) -> Option<(&'static str, String)> {
        let places = [
            self.index.is_some(),
            self.colour.is_some(),
            self.polygon.is_some(),
            self.room.is_some(),
        ];
        if places.into_iter().filter(|&is_given| is_given).count() > 1 {
            let problem = "may have only one of `index`, `colour`, `polygon` and `room`.";
            return Some(("floor", problem.into()));
        }
        if let Some(problem) = self.polygon.as_deref().and_then(polygon_problem) {
            return Some(("polygon", problem));
        }
        if self.room.is_some_and(|point| !point.iter().all(|coordinate| coordinate.abs() < 1e6)) {
            return Some((
                "room",
                "has a `room` that is not on the plan. Give x and y in metres.".into(),
            ));
        }
        self.levels().into_iter().zip(LEVELS).find_map(|(level, (key, unit, [least, most]))| {
            let points = level.as_ref()?.points();
            let has_times = (1..=MOST_POINTS).contains(&points.len())
                && points.iter().all(|point| (0.0..=1e6).contains(&point[0]))
                && points.is_sorted_by(|a, b| a[0] <= b[0]);
            let problem = if !has_times {
                format!("needs for `{key}` 1 to {MOST_POINTS} points of [seconds, value], the earliest first.")
            } else {
                let [_, value] = points.iter().find(|point| !(least..=most).contains(&point[1]))?;
                format!("has {value} for `{key}`, which must be from {least} to {most} {unit}.")
            };
            Some((key, problem))
        })
    }
}

impl Scenario {
    /// What marks smoke on a floor's picture.
    pub(crate) fn smoke_markers(&self, floor: usize) -> impl Iterator<Item = Marker> {
        self.smoke.iter().filter(move |smoke| smoke.floor == floor).filter_map(Smoke::marker)
    }

    pub(super) fn check_smoke(&self) -> Result<()> {
        for (position, smoke) in self.smoke.iter().enumerate() {
            if let Some((key, problem)) = smoke.fault() {
                let key = format!("smoke.{position}.{key}");
                return Err(Error::at_key(&key, format!("\"{}\" {problem}", smoke.name)));
            }
        }
        Ok(())
    }

    /// Warnings about smoke that changes nothing, or seems to be in FDS's units.
    pub(super) fn doubtful_smoke(&self) -> impl Iterator<Item = String> {
        self.smoke.iter().filter_map(|smoke| {
            let is_below = |level: &Option<Level>, least: f64| {
                level.as_ref().is_some_and(|level| level.peak() > 0.0 && level.peak() < least)
            };
            let problem = if smoke.levels().into_iter().all(Option::is_none) {
                "has no effect. Give it an `extinction`, a gas or a `temperature`."
            } else if is_below(&smoke.co, 0.5) || is_below(&smoke.hcn, 0.01) {
                "has hardly any `co` or `hcn`. Both are in ppm, so a fraction of 0.001 is 1000."
            } else if is_below(&smoke.co2, 0.035) || is_below(&smoke.o2, 0.25) {
                "has hardly any `co2` or `o2`. Both are in per cent, so a fraction of 0.02 is 2."
            } else {
                return None;
            };
            Some(format!("\"{}\" {problem}", smoke.name))
        })
    }
}
