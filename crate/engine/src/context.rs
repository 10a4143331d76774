//! What the stages of a step may read besides the crowd.

use glam::Vec2;

use crate::agents::{Leaver, Neighbours};
use crate::cores::Cores;
use crate::geometry::{Geometry, WallField};
use crate::hazards::{Hazards, Threat};
use crate::routing::Router;

/// The building as it stands at one moment of a run.
#[derive(Clone, Copy)]
pub struct StepContext<'a> {
    /// The floors, with shut doors as wall.
    pub geometry: &'a Geometry,
    pub walls: &'a WallField,
    pub router: &'a Router,
    pub hazards: &'a Hazards,
    /// How many steps have been taken.
    pub step: u64,
    /// The simulated time, s.
    pub time: f32,
}

impl<'a> StepContext<'a> {
    pub fn new(router: &'a Router, hazards: &'a Hazards, step: u64, time: f32) -> Self {
        Self { geometry: router.geometry(), walls: router.walls(), router, hazards, step, time }
    }

    /// The hazard that someone at a position feels most. A stair has those of its lower floor.
    #[inline]
    pub fn threat(&self, position: Vec2) -> Option<Threat> {
        if self.hazards.is_empty() {
            return None;
        }
        self.hazards.threat(self.geometry.on_plan(position), self.time)
    }
}

/// The context, with what the stages that look at other people also need.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    pub context: StepContext<'a>,
    pub neighbours: &'a Neighbours,
    pub leavers: &'a [Leaver],
    /// When each exit opens, as far as that is known, s.
    pub opening_times: &'a [f32],
    pub cores: Cores,
}
