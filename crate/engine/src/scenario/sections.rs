//! The tables of a scenario file, and every parameter in them.

use serde::{Deserialize, Serialize};

use super::parameter::section;
use super::{Colour, Distribution, Marker};

section! {
    /// Everything that decides a run but the floorplan's pixels, in SI units.
    Scenario in "" {
        /// The version of the file format.
        version: u32,
        /// A title for people to read.
        name: String,
        /// The set of defaults that the other keys override.
        preset: Option<Preset>,
        /// The floors of the plan.
        floors: Vec<Floor>,
        /// Where people start.
        spawns: Vec<Spawn>,
        /// Where people leave.
        exits: Vec<Exit>,
        /// What the people are like.
        people: People,
        /// How they move.
        movement: Movement,
        /// How they pick an exit.
        choice: Choice,
        /// Where flow, density and speed are measured.
        measures: Vec<Measure>,
    }
    /// The side of one pixel of the plan.
    metres_per_pixel: f64 = 0.1, "Scale", "m/pixel", 0.001..=5;
    /// The same scenario and seed always give the same run.
    #[cfg_attr(feature = "typescript", ts(type = "number"))]
    seed: u64 = 1, "Seed", "", 0..=9_007_199_254_740_991_u64;
    /// Multiplies the count of every spawn zone.
    occupancy: f64 = 1.0, "Occupancy", "", 0..=100;
    /// The run ends at this time, whoever is still inside.
    duration: f64 = 1800.0, "Time limit", "s", 0..=86_400;
    /// The run ends as stalled when nobody has come nearer to an exit for this long.
    stall_time: f64 = 60.0, "Stall time", "s", 1..=86_400;
}

/// A named set of defaults.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Preset {
    /// The constants of Helbing, Farkas and Vicsek (2000), which are also the defaults.
    Helbing,
}

/// One floor of the plan.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
#[serde(deny_unknown_fields)]
pub struct Floor {
    /// The picture's file name, relative to the scenario file.
    pub image: String,
    /// The indices or colours that are wall. Absent means index 0, or the dark colours of a
    /// picture whose palette is missing or reordered.
    pub walls: Option<Vec<Marker>>,
    /// The indices or colours that are plain floor, as is whatever has no other role.
    pub free: Option<Vec<Marker>>,
}

section! {
    /// A part of the plan where people start.
    Spawn in "spawns.*." {
        /// A name for people to read.
        name: String,
        /// The palette index that marks the zone.
        index: Option<u16>,
        /// The colour that marks the zone.
        colour: Option<Colour>,
        /// The name of the exit that these people are sent to.
        exit: Option<String>,
    }
    /// How many people start in the zone. Those who find no room appear as it clears.
    count: u32 = 0, "People", "", 0..=1_000_000;
}

section! {
    /// A part of the plan where people leave, such as a door or a lifeboat.
    Exit in "exits.*." {
        /// A name for people to read, and for spawn zones to refer to.
        name: String,
        /// The palette index that marks the exit.
        index: Option<u16>,
        /// The colour that marks the exit.
        colour: Option<Colour>,
    }
    /// The exit closes when this many have taken it. Absent means no limit.
    capacity: Option<u32> = None, "Seats", "", 0..=1_000_000_000;
    /// The most people who can board in a second. Absent means no limit.
    rate: Option<f64> = None, "Boarding rate", "1/s", 0.001..=10_000;
}

section! {
    /// What the people are like.
    People in "people." {}
    /// The speed at which a person would walk alone.
    speed: Distribution = Distribution::Uniform([1.2, 1.4]), "Walking speed", "m/s", 0.05..=20;
    /// Half the width of a body.
    radius: Distribution = Distribution::Uniform([0.25, 0.35]), "Body radius", "m", 0.05..=1;
    /// How long a person stands after appearing, before starting to move.
    response: Distribution = Distribution::Fixed(0.0), "Response time", "s", 0..=86_400;
}

/// The models of movement.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum MovementModel {
    /// Helbing, Farkas and Vicsek (2000).
    #[default]
    SocialForce,
}

section! {
    /// How people move.
    Movement in "movement." {
        /// The model in use.
        model: MovementModel,
        /// The parameters of the social force model.
        social_force: SocialForce,
    }
    /// The longest time step. It is divided into equal parts where stability needs that.
    dt: f64 = 0.01, "Time step", "s", 0.0001..=1;
    /// How far someone who is blocked tries other directions, as a share of their speed.
    jostle: f64 = 1.0, "Jostling", "", 0..=2;
}

section! {
    /// The constants of the social force model.
    SocialForce in "movement.social_force." {}
    /// The mass of a person, m.
    mass: f64 = 80.0, "Mass", "kg", 5..=500;
    /// How soon a person reaches the velocity they want, τ.
    relaxation_time: f64 = 0.5, "Relaxation time", "s", 0.01..=10;
    /// The repulsion between bodies that just touch, A.
    repulsion: f64 = 2000.0, "Repulsion", "N", 0..=100_000;
    /// The gap over which repulsion falls by a factor of e, B.
    repulsion_range: f64 = 0.08, "Repulsion range", "m", 0.01..=1;
    /// How hard a body resists compression, k.
    stiffness: f64 = 1.2e5, "Body stiffness", "kg/s²", 0..=10_000_000;
    /// Sliding friction between bodies that touch, and against walls, κ.
    friction: f64 = 2.4e5, "Sliding friction", "kg/(m·s)", 0..=10_000_000;
    /// A limit on the total force on a person. Walls stop people whatever it is.
    max_force: Option<f64> = None, "Force limit", "N", 1..=1_000_000_000;
    /// A limit on speed, however hard a person is pushed.
    max_speed: Option<f64> = None, "Speed limit", "m/s", 0.05..=1000;
}

/// The models of exit choice.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum ChoiceModel {
    /// The shortest walk to an exit that the person does not know to be full.
    #[default]
    Nearest,
}

section! {
    /// How people pick an exit.
    Choice in "choice." {
        /// The model in use.
        model: ChoiceModel,
    }
    /// How fast the news of a full exit spreads. Absent means that everyone knows at once.
    news_speed: Option<f64> = None, "Speed of news", "m/s", 0..=10_000;
}

/// What a measure covers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum MeasureShape {
    /// The line between the two points.
    Line,
    /// The rectangle of which they are opposite corners.
    Area,
}

/// A line or an area where flow, density and speed are measured. It does not change the run.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Measure {
    /// A name for people to read.
    #[serde(default)]
    pub name: String,
    /// Line or area.
    pub shape: MeasureShape,
    /// x and y in metres from the picture's bottom-left corner, as in trajectories.
    pub from: [f64; 2],
    /// The other point.
    pub to: [f64; 2],
}
