//! The tables of a scenario file that describe the place and its people.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::parameter::section;
use super::{
    Area, Choice, Colour, Contagion, Crew, Danger, Distribution, Door, Event, Fire, FixedWalls,
    Guess, Injury, Lift, Marker, Movement, Preset, Profile, Ship, Signal, Smoke, Source, Stage,
    Stair, Tenability, TitleBlock, Use,
};

section! {
    /// Everything that decides a run but the floorplan's pixels, in SI units.
    Scenario in "" {
        /// The version of the file format.
        version: u32,
        /// A title for people to read.
        name: String,
        /// The set of defaults that the other keys override.
        preset: Option<Preset>,
        /// The floors of the plan, from the lowest up.
        floors: Vec<Floor>,
        /// Where people start.
        spawns: Vec<Spawn>,
        /// Where people leave.
        exits: Vec<Exit>,
        /// How people change floor.
        stairs: Vec<Stair>,
        /// How people change floor without stairs.
        lifts: Vec<Lift>,
        /// Where people go, besides exits.
        areas: Vec<Area>,
        /// What can be shut in people's way.
        doors: Vec<Door>,
        /// What closes or opens when.
        events: Vec<Event>,
        /// The orders that people and boats wait for.
        #[serde(skip_serializing_if = "Vec::is_empty")]
        #[cfg_attr(feature = "typescript", ts(as = "Option<Vec<Signal>>", optional))]
        signals: Vec<Signal>,
        /// How crew and wardens do their duties.
        #[serde(skip_serializing_if = "Crew::is_default")]
        #[cfg_attr(feature = "typescript", ts(as = "Option<Crew>", optional))]
        crew: Crew,
        /// How the ship lists, and what IMO's cases need to know of it.
        #[serde(skip_serializing_if = "Ship::is_default")]
        #[cfg_attr(feature = "typescript", ts(as = "Option<Ship>", optional))]
        ship: Ship,
        /// What the people are like.
        people: People,
        /// Other kinds of people, which zones mix in.
        profiles: Vec<Profile>,
        /// How people move.
        movement: Movement,
        /// How people pick an exit.
        choice: Choice,
        /// What people flee.
        dangers: Vec<Danger>,
        /// The results of FDS, the fire's clock, and how people respond to smoke.
        #[serde(skip_serializing_if = "Fire::is_default")]
        #[cfg_attr(feature = "typescript", ts(as = "Option<Fire>", optional))]
        fire: Fire,
        /// Smoke, gases and heat that are given by hand.
        #[serde(skip_serializing_if = "Vec::is_empty")]
        #[cfg_attr(feature = "typescript", ts(as = "Option<Vec<Smoke>>", optional))]
        smoke: Vec<Smoke>,
        /// What counts as untenable in a fire.
        #[serde(skip_serializing_if = "Tenability::is_default")]
        #[cfg_attr(feature = "typescript", ts(as = "Option<Tenability>", optional))]
        tenability: Tenability,
        /// What pressure does to people.
        injury: Injury,
        /// How people panic.
        contagion: Contagion,
        /// Where flow, density and speed are measured.
        measures: Vec<Measure>,
        /// Where no proposal may change a wall.
        #[serde(skip_serializing_if = "Vec::is_empty")]
        #[cfg_attr(feature = "typescript", ts(as = "Option<Vec<FixedWalls>>", optional))]
        fixed_walls: Vec<FixedWalls>,
        /// The title block of the scenario's reports.
        #[serde(skip_serializing_if = "TitleBlock::is_default")]
        #[cfg_attr(feature = "typescript", ts(as = "Option<TitleBlock>", optional))]
        report: TitleBlock,
        /// What was guessed from a drawing. Each stays a warning until it is taken from this list.
        unconfirmed: Vec<Guess>,
        /// What the plan was imported from.
        source: Option<Source>,
    }
    /// The side of one pixel of the plan.
    metres_per_pixel: f64 = 0.1, "Scale", "m/pixel", 0.000_001..=5;
    /// The same scenario and seed always give the same run.
    #[cfg_attr(feature = "typescript", ts(type = "number"))]
    seed: u64 = 1, "Seed", "", 0..=9_007_199_254_740_991_u64;
    /// Multiplies the count and the rate of every spawn zone.
    occupancy: f64 = 1.0, "Occupancy", "", 0..=100;
    /// The run ends at this time, whoever is still inside.
    duration: f64 = 1800.0, "Time limit", "s", 0..=86_400;
    /// The run ends as stalled when nobody has come nearer to an exit for this long.
    stall_time: f64 = 60.0, "Stall time", "s", 1..=86_400;
    /// The run ends when this many are out. Absent means everyone.
    stop_after: Option<u32> = None, "Stop when out", "", 1..=1_000_000;
    /// Everyone should be out by this time. Results are set against it; no run changes by it.
    target_time: Option<f64> = None, "Target time", "s", 1..=86_400;
}

/// One floor of the plan.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields = nullable))]
#[serde(deny_unknown_fields)]
pub struct Floor {
    /// A name for people to read.
    #[serde(default)]
    pub name: String,
    /// The picture's file name, relative to the scenario file.
    pub image: String,
    /// The floor's height, m. Absent means 3 m above the floor before, or 0 for the first.
    pub elevation: Option<f64>,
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
        /// The position of the zone's floor.
        floor: usize,
        /// The palette index that marks the zone.
        index: Option<u16>,
        /// The colour that marks the zone.
        colour: Option<Colour>,
        /// The name of the area, or of another zone, where these people start, in place of an `index` or a `colour`.
        within: Option<String>,
        /// What the room is used for, which gives the `count` and the `response` where they are absent.
        r#use: Option<Use>,
        /// The name of the exit that these people are sent to.
        exit: Option<String>,
        /// What these people do, in order. Absent means that they leave.
        journey: Option<Vec<Stage>>,
        /// By an exit's name, the share of these people who know it, in place of the exit's own.
        familiarity: Option<BTreeMap<String, f64>>,
        /// By a profile's name, its share of these people. The rest are as in `[people]`.
        mix: Option<BTreeMap<String, f64>>,
    }
    /// How many people start in the zone. Those who find no room appear as it clears.
    count: u32 = 0, "People", "", 0..=1_000_000;
    /// The pre-movement time of these people, unless their profile has one. Absent means as in `[people]`.
    response: Option<Distribution> = None, "Response time", "s", 0..=86_400;
    /// Whether one person starts on each separate patch of the zone. The count then follows the plan.
    spots: bool = false, "One on each spot", "", 0..=1;
    /// How many more arrive each second. Those who find no room wait, and are counted.
    rate: Option<f64> = None, "Arrivals", "1/s", 0..=10_000;
    /// When people stop arriving. Absent means never.
    until: Option<f64> = None, "Arrivals until", "s", 0..=86_400;
    /// How many arrive together, as from a train.
    burst: u32 = 1, "Burst", "", 1..=100_000;
    /// Whether the times between arrivals are random. Off, they are even.
    random_arrivals: bool = true, "Random arrivals", "", 0..=1;
    /// How many start together, keep together and board together, to the nearest whole number.
    group: Distribution = Distribution::Fixed(1.0), "Group size", "", 1..=100;
    /// The share of their speed that people keep while they are in the zone.
    pace: f64 = 1.0, "Pace here", "", 0.05..=1;
    /// The berths or seats of a ship's space, for IMO's cases. Absent means the count of cabins, and otherwise by area.
    capacity: Option<u32> = None, "Berths or seats", "", 0..=1_000_000;
    /// The main vertical zone of a ship's space, counted from 1. Absent means by `ship.bulkheads`.
    vertical_zone: Option<u32> = None, "Main vertical zone", "", 1..=65;
}

section! {
    /// A part of the plan where people leave, such as a door or a lifeboat.
    Exit in "exits.*." {
        /// A name for people to read, and for spawn zones to refer to.
        name: String,
        /// The position of the exit's floor.
        floor: usize,
        /// The palette index that marks the exit.
        index: Option<u16>,
        /// The colour that marks the exit.
        colour: Option<Colour>,
        /// The name of the signal from which `opens` counts. Absent means from the start.
        signal: Option<String>,
    }
    /// The exit closes when this many have taken it. Absent means no limit.
    capacity: Option<u32> = None, "Seats", "", 0..=1_000_000_000;
    /// The most people who can board in a second. Absent means no limit.
    rate: Option<f64> = None, "Boarding rate", "1/s", 0.001..=10_000;
    /// When boarding begins, counted from the exit's `signal` if it has one. Until then people gather at the exit.
    opens: f64 = 0.0, "Opens at", "s", 0..=86_400;
    /// When the exit closes, whatever seats are left. Absent means never.
    closes: Option<f64> = None, "Closes at", "s", 0..=86_400;
    /// The time from a boat's last boarding until it is in the water. Absent means that the exit is not launched.
    launch: Option<f64> = None, "Launch takes", "s", 0..=86_400;
    /// The flow that people expect when they judge the exit's queue. Absent means by its width.
    flow: Option<f64> = None, "Expected flow", "1/s", 0.001..=10_000;
    /// The share of people who know of the exit without seeing it.
    familiarity: f64 = 1.0, "Familiarity", "", 0..=1;
}

impl Exit {
    /// Whether the exit is a boat, which its seats or its launch tell.
    pub fn is_boat(&self) -> bool {
        self.capacity.is_some() || self.launch.is_some()
    }
}

section! {
    /// What the people are like.
    People in "people." {}
    /// The speed at which a person would walk alone.
    speed: Distribution = Distribution::Uniform([1.2, 1.4]), "Walking speed", "m/s", 0.0001..=20;
    /// Half the width of a body.
    radius: Distribution = Distribution::Uniform([0.25, 0.35]), "Body radius", "m", 0.0001..=1;
    /// How long a person stands after appearing, before starting to move.
    response: Distribution = Distribution::Fixed(0.0), "Response time", "s", 0..=86_400;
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
    /// The position of the measure's floor.
    #[serde(default)]
    pub floor: usize,
    /// Whether the measure is a line or an area.
    pub shape: MeasureShape,
    /// x and y in metres from the picture's bottom-left corner, as in trajectories.
    pub from: [f64; 2],
    /// The other end of the line, or the opposite corner of the area.
    pub to: [f64; 2],
}
