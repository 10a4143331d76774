//! The table of stairs, ramps and escalators, and the heights of the floors that they join.

use serde::{Deserialize, Serialize};

use super::parameter::section;
use super::{Colour, MovementModel, Scenario};
use crate::error::{Error, Result};

/// How far a floor without an `elevation` lies above the one before, m.
const STOREY: f64 = 3.0;
/// The length of a queue stair that gives none, m.
pub(super) const QUEUE_LENGTH: f64 = 6.0;
/// The riser and the tread that people's speeds on stairs hold for, m.
const USUAL_STEP: [f64; 2] = [0.178, 0.279];
/// Those of an escalator, which rises at 30°.
const ESCALATOR_STEP: [f64; 2] = [0.231, 0.4];
/// SFPE's table of speeds goes from the first of these steps to the second.
const STEEPEST_STEP: [f64; 2] = [0.19, 0.254];
const EASIEST_STEP: [f64; 2] = [0.165, 0.33];

section! {
    /// A way to another floor. With `foot` and `head` it is walked, and is painted whole on the lower
    /// floor. Without them it is a queue, and each separate patch of it is a flight.
    Stair in "stairs.*." {
        /// A name for people to read, and for events to refer to.
        name: String,
        /// The position of the floor that the stair is marked on.
        floor: usize,
        /// The palette index that marks the stair.
        index: Option<u16>,
        /// The colour that marks the stair.
        colour: Option<Colour>,
        /// The position of the floor that the stair leads to.
        to: Option<usize>,
        /// A point on the edge of a walked stair's footprint, where it meets `floor`, m.
        foot: Option<[f64; 2]>,
        /// A point on that edge where it meets `to`, m.
        head: Option<[f64; 2]>,
        /// Makes a walked stair an escalator, and says which way it runs.
        escalator: Option<Escalator>,
        /// How far to the right and up the picture a queue stair comes out on the other floor, m.
        /// Absent means on the same spot.
        offset: Option<[f64; 2]>,
    }
    /// Whether the stair can also be taken from `to`.
    two_way: bool = true, "Two-way", "", 0..=1;
    /// The height of a walked stair's steps. Absent means 0.178 m, or 0.231 m on an escalator.
    riser: Option<f64> = None, "Riser", "m", 0.05..=0.3;
    /// The depth of a walked stair's steps. Absent means 0.279 m, or 0.4 m on an escalator.
    tread: Option<f64> = None, "Tread", "m", 0.1..=1;
    /// Whether a walked stair is a ramp, which has no steps and takes wheelchairs.
    ramp: bool = false, "Ramp", "", 0..=1;
    /// The speed of a running escalator along its slope.
    escalator_speed: f64 = 0.5, "Escalator's speed", "m/s", 0.1..=1;
    /// The walk along a queue stair, with its landings. Absent means 6 m.
    length: Option<f64> = None, "Length", "m", 0.5..=1000;
    /// The width of each flight of a queue stair. Absent means that it is measured on its patch.
    width: Option<f64> = None, "Width", "m", 0.3..=100;
    /// Everyone's speed up the stair, along its slope. Absent means each person's own.
    speed_up: Option<f64> = None, "Speed up", "m/s", 0.05..=10;
    /// Everyone's speed down the stair, along its slope. Absent means each person's own.
    speed_down: Option<f64> = None, "Speed down", "m/s", 0.05..=10;
}

/// Which way an escalator runs.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Escalator {
    /// It carries people from its foot to its head.
    Up,
    /// It carries people from its head to its foot.
    Down,
    /// It stands still, and is walked.
    Stopped,
}

impl Stair {
    /// Whether the stair is painted whole, and not a queue.
    pub fn has_footprint(&self) -> bool {
        self.foot.is_some()
    }

    /// Whether the stair is an escalator that runs.
    pub fn is_running(&self) -> bool {
        matches!(self.escalator, Some(Escalator::Up | Escalator::Down))
    }

    /// The riser and the tread, m; `None` for a ramp and for a queue stair.
    pub fn step(&self) -> Option<[f64; 2]> {
        let [riser, tread] = if self.escalator.is_some() { ESCALATOR_STEP } else { USUAL_STEP };
        (self.has_footprint() && !self.ramp)
            .then(|| [self.riser.unwrap_or(riser), self.tread.unwrap_or(tread)])
    }

    /// The length of a queue stair, m.
    pub(crate) fn queue_length(&self) -> f64 {
        self.length.unwrap_or(QUEUE_LENGTH)
    }

    /// What the steps make of people's own speeds on stairs. SFPE's speeds go by √(tread / riser).
    /// Steps that are easier than any in its table are given no credit for that.
    pub(crate) fn ease(&self) -> f32 {
        let ratio = |[riser, tread]: [f64; 2]| tread / riser;
        let own = self.step().map_or(ratio(USUAL_STEP), ratio).min(ratio(EASIEST_STEP));
        // An escalator's steps are deep, but as high as a steep stair's.
        let own = if self.escalator.is_some() { own.min(ratio(STEEPEST_STEP)) } else { own };
        (own / ratio(USUAL_STEP)).sqrt() as f32
    }

    /// Whether the steps are clearly steeper than any that speeds were measured on.
    pub(crate) fn is_steep(&self) -> bool {
        let [riser, tread] = STEEPEST_STEP;
        self.step().is_some_and(|step| step[0] / step[1] > 1.1 * riser / tread)
    }

    fn check(&self, position: usize, elevations: &[f64]) -> Result<()> {
        let name = &self.name;
        let fail = |key: &str, message: String| {
            Err(Error::at_key(&format!("stairs.{position}.{key}"), message))
        };
        for (key, point) in [("offset", self.offset), ("foot", self.foot), ("head", self.head)] {
            if !point.iter().flatten().all(|metres| metres.abs() < 1e6) {
                let remedy = "Give x and y in metres.";
                return fail(key, format!("A stair's `{key}` is not on the plan. {remedy}"));
            }
        }
        let first_of = |keys: &[(&'static str, bool)]| Some(keys.iter().find(|key| key.1)?.0);
        let steps = [("riser", self.riser.is_some()), ("tread", self.tread.is_some())];
        let escalator = ("escalator", self.escalator.is_some());
        if self.foot.is_none() || self.head.is_none() {
            let ends = [("foot", self.foot.is_some()), ("head", self.head.is_some())];
            let keys = [ends[0], ends[1], ("ramp", self.ramp), escalator, steps[0], steps[1]];
            let Some(key) = first_of(&keys) else { return Ok(()) };
            return fail(
                key,
                format!(
                    "\"{name}\" has `{key}`, so it needs both `foot` and `head`: the points on the \
                     edge of its footprint where it meets the lower and the upper floor."
                ),
            );
        }
        let of_queues = [
            ("offset", self.offset.is_some()),
            ("length", self.length.is_some()),
            ("width", self.width.is_some()),
        ];
        if let Some(key) = first_of(&of_queues) {
            return fail(
                key,
                format!(
                    "\"{name}\" is walked, so its footprint gives its place, length and width. \
                     Remove `{key}`, or remove `foot` and `head` to make it a queue stair."
                ),
            );
        }
        if let (true, Some(key)) = (self.ramp, first_of(&[steps[0], steps[1], escalator])) {
            return fail(key, format!("\"{name}\" is a ramp, which has no `{key}`. Remove one."));
        }
        match self.to {
            Some(to) if to == self.floor || elevations[to] <= elevations[self.floor] => fail(
                "to",
                format!(
                    "\"{name}\" is walked, so `to` must lie above `floor`, but they are at {} m and \
                     {} m. Paint it on the lower floor, or correct the floors' `elevation`.",
                    elevations[to], elevations[self.floor]
                ),
            ),
            _ => Ok(()),
        }
    }
}

impl Scenario {
    /// The height of each floor, m.
    pub fn elevations(&self) -> Vec<f64> {
        let rising = self.floors.iter().scan(-STOREY, |below, floor| {
            *below = floor.elevation.unwrap_or(*below + STOREY);
            Some(*below)
        });
        rising.collect()
    }

    /// Whether people stay in the crowd on a stair. The grid and the potential model have fields of
    /// their own, which end at a floor's edge.
    pub(crate) fn is_walked(&self, stair: &Stair) -> bool {
        let has_own_fields =
            matches!(self.movement.model, MovementModel::Grid | MovementModel::Potential);
        stair.has_footprint() && !stair.is_running() && !has_own_fields
    }

    /// Writes in the length of each queue stair, so that a saved file holds it.
    pub(super) fn resolve_stairs(&mut self) {
        for stair in self.stairs.iter_mut().filter(|stair| !stair.has_footprint()) {
            stair.length = Some(stair.queue_length());
        }
    }

    /// Call when every floor that a stair names is known to exist.
    pub(super) fn check_stairs(&self) -> Result<()> {
        let elevations = self.elevations();
        if let Some(floor) = elevations.iter().position(|metres| !(-1e4..1e4).contains(metres)) {
            let key = format!("floors.{floor}.elevation");
            let message = format!("`{key}` is {}. Give the height in metres.", elevations[floor]);
            return Err(Error::at_key(&key, message));
        }
        let mut stairs = self.stairs.iter().enumerate();
        stairs.try_for_each(|(position, stair)| stair.check(position, &elevations))
    }
}
