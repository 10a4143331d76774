//! The validated description of a run. Every file format converts to it.

mod areas;
mod building;
mod choice;
mod colour;
mod commission;
pub mod conf;
mod distribution;
mod effect;
mod fire;
mod guesses;
mod imo;
mod journey;
mod lifts;
mod marker;
pub mod matrix;
mod movement;
mod numerals;
mod panic;
mod parameter;
mod population;
mod preset;
mod sections;
mod setting;
mod ship;
mod smoke;
mod source;
mod stairs;
pub mod text;
pub mod toml_file;
mod uses;
mod validate;
mod version_1;

use std::sync::LazyLock;

pub use areas::Area;
pub use building::*;
pub use choice::*;
pub use colour::Colour;
pub use commission::{FixedWalls, TitleBlock};
pub use distribution::{Bounded, Distribution, Named};
pub use fire::{Fire, SpeedLaw, Tenability};
pub use guesses::Guess;
pub use journey::{Crew, Itineraries, Names, Signal, Stage, Task};
pub use lifts::Lift;
pub use marker::{Marker, Region, RegionKind};
pub use movement::*;
pub use numerals::{doubtful_numerals, doubtful_setting};
pub use panic::*;
pub use parameter::Parameter;
pub use population::{Profile, ResolvedProfile};
pub use preset::Preset;
pub use sections::*;
pub use setting::{key_covers, with_setting};
pub use ship::{CURVE_SOURCES, Curve, Ship};
pub use smoke::Smoke;
pub use source::Source;
pub use stairs::{Escalator, Stair};
pub use uses::{BERTHS, DECK_A_PERSON, Use, UseNote, use_covers};

/// The newest version of the scenario format, and the one that is written.
pub const FORMAT_VERSION: u32 = 1;

/// The most people in one scenario.
pub const MAX_PEOPLE: u32 = 1_000_000;

/// The most floors in one scenario.
pub const MAX_FLOORS: usize = 64;
/// The most spawn zones, and the most exits, in one scenario.
pub const MAX_REGIONS: usize = 1024;

/// The least radius, m, and speed, m/s, of a person. Smaller bodies are a swarm's, and have their
/// own unit of length.
const LEAST_HUMAN: f64 = 0.05;

/// The most measuring lines and areas in one scenario, and the most dangers.
pub const MAX_MEASURES: usize = 32;

static DECLARATIONS: LazyLock<Vec<Parameter>> = LazyLock::new(Scenario::declarations);

impl Scenario {
    /// The declaration of every parameter that a scenario can have.
    pub fn declarations() -> Vec<Parameter> {
        let one_of_each = Self {
            spawns: vec![Spawn::default()],
            exits: vec![Exit::default()],
            dangers: vec![Danger::default()],
            profiles: vec![Profile::default()],
            stairs: vec![Stair::default()],
            lifts: vec![Lift::default()],
            areas: vec![Area::default()],
            doors: vec![Door::default()],
            events: vec![Event::default()],
            signals: vec![Signal::default()],
            ..Self::default()
        };
        one_of_each.values().into_iter().map(|(_, parameter, _)| parameter).collect()
    }

    /// The declaration of the parameter that a dotted key names.
    fn declaration_of(key: &str) -> Option<&'static Parameter> {
        let generic =
            key.split('.').map(|part| if part.parse::<u32>().is_ok() { "*" } else { part });
        let generic = generic.collect::<Vec<_>>().join(".");
        DECLARATIONS.iter().find(|known| known.key == generic)
    }

    /// Every parameter of this scenario: its key with any list position filled in, its
    /// declaration and its value.
    pub fn values(&self) -> Vec<(String, Parameter, Option<Distribution>)> {
        let spawns = self.spawns.iter().map(Spawn::parameters).enumerate();
        let exits = self.exits.iter().map(Exit::parameters).enumerate();
        let dangers = self.dangers.iter().map(Danger::parameters).enumerate();
        let profiles = self.profiles.iter().map(Profile::parameters).enumerate();
        let models = [
            self.people.parameters(),
            self.movement.parameters(),
            self.movement.social_force.parameters(),
            self.movement.potential.parameters(),
            self.movement.swarm.parameters(),
            self.movement.grid.parameters(),
            self.movement.look_ahead.parameters(),
            self.movement.anticipation.parameters(),
            self.choice.parameters(),
            self.injury.parameters(),
            self.contagion.parameters(),
            self.crew.parameters(),
            self.ship.parameters(),
            self.fire.parameters(),
            self.tenability.parameters(),
        ];
        std::iter::once((0, self.parameters()))
            .chain(spawns)
            .chain(exits)
            .chain(dangers)
            .chain(profiles)
            .chain(self.stairs.iter().map(Stair::parameters).enumerate())
            .chain(self.lifts.iter().map(Lift::parameters).enumerate())
            .chain(self.areas.iter().map(Area::parameters).enumerate())
            .chain(self.doors.iter().map(Door::parameters).enumerate())
            .chain(self.events.iter().map(Event::parameters).enumerate())
            .chain(self.signals.iter().map(Signal::parameters).enumerate())
            .chain(models.into_iter().enumerate())
            .flat_map(|(position, parameters)| {
                parameters.into_iter().map(move |(parameter, value)| {
                    (parameter.key.replace('*', &position.to_string()), parameter, value)
                })
            })
            .collect()
    }

    /// Whether the scenario is on the scale of ants, where no standard for people applies.
    pub fn is_tiny(&self) -> bool {
        self.people.length_unit() < 1.0
    }

    /// Whether anyone can be injured.
    pub(crate) fn injures(&self) -> bool {
        self.injury.enabled && self.movement.model.has_pressure()
    }

    /// The swarm's constants, if it is the model in use.
    pub(crate) fn swarm(&self) -> Option<&Swarm> {
        (self.movement.model == MovementModel::Swarm).then_some(&self.movement.swarm)
    }

    /// The automaton's rules, if it is the model in use.
    pub(crate) fn automaton(&self) -> Option<&Automaton> {
        (self.movement.model == MovementModel::Grid).then_some(&self.movement.grid)
    }

    /// Whether there is a danger that people heed.
    pub(crate) fn avoids_hazards(&self) -> bool {
        !self.dangers.is_empty() && self.swarm().is_none_or(|swarm| swarm.negative_egress)
    }

    /// Whether people move by the model that is calibrated to measured crowds.
    pub(crate) fn is_calibrated(&self) -> bool {
        self.movement.model == MovementModel::Anticipation
    }

    /// Whether people can go anywhere but to an exit. The other models steer by rules of their own.
    pub(crate) fn has_errands(&self) -> bool {
        matches!(self.movement.model, MovementModel::Anticipation | MovementModel::SocialForce)
    }

    /// Whether routes follow the crowd. The published models keep their own rules.
    pub(crate) fn has_live_routes(&self) -> bool {
        self.choice.live_routes && self.is_calibrated()
    }

    /// Whether anything but distance and live routes can make one way better than another.
    pub(crate) fn has_detours(&self) -> bool {
        self.choice.model == ChoiceModel::Quickest
            || self.avoids_hazards()
            || self.avoids_smoke()
            || self.injures()
    }

    /// The most speed that anyone desires, m/s.
    pub(crate) fn top_speed(&self) -> f32 {
        self.traits().speed.max
            * if self.contagion.enabled { 1.0 + self.contagion.haste as f32 } else { 1.0 }
    }

    /// The exits that share each distance field. An exit that can fill, or that people are sent to,
    /// has a field of its own. Where nothing can change which is nearest, all others on a floor
    /// share one.
    pub(crate) fn exit_groups(&self) -> Vec<Vec<usize>> {
        let assigned: Vec<usize> =
            self.spawns.iter().filter_map(|spawn| self.assigned_exit(spawn)).collect();
        let are_all_apart = self.has_groups() || self.journeys_name_exits();
        let (own, shared): (Vec<usize>, Vec<usize>) = (0..self.exits.len()).partition(|exit| {
            are_all_apart
                || self.choice.model != ChoiceModel::Nearest
                || self.has_detours()
                || self.choice.imitation > 0.0
                || !self.dangers.is_empty()
                || self.exits[*exit].is_boat()
                || self.exits[*exit].signal.is_some()
                || (self.has_live_routes() && self.exits[*exit].opens > 0.0)
                || assigned.contains(exit)
        });
        let on_floor = |floor: usize| -> Vec<usize> {
            shared.iter().copied().filter(|&exit| self.exits[exit].floor == floor).collect()
        };
        own.into_iter()
            .map(|exit| vec![exit])
            .chain((0..self.floors.len()).map(on_floor).filter(|exits| !exits.is_empty()))
            .collect()
    }

    /// The floor of each exit, and of each area that people may make for.
    pub(crate) fn goal_floors(&self) -> Vec<usize> {
        let areas =
            Itineraries::new(self).areas_in_use().into_iter().map(|area| self.areas[area].floor);
        self.exits.iter().map(|exit| exit.floor).chain(areas).collect()
    }

    /// When an exit opens at the latest, s; `None` if its signal has no fixed time.
    pub(crate) fn latest_opening(&self, exit: &Exit) -> Option<f64> {
        let Some(signal) = &exit.signal else { return Some(exit.opens) };
        Some(self.signals[self.signal_named(signal)?].time? + exit.opens)
    }

    /// When people expect an exit to open before any signal is given, s. It is after the run if they cannot tell.
    pub(crate) fn expected_opening(&self, exit: &Exit) -> f64 {
        self.latest_opening(exit).unwrap_or(self.duration + 1.0 + exit.opens)
    }

    /// Whether IMO's passengers or crew are in the crowd, or its response times are.
    pub(crate) fn has_imo_population(&self) -> bool {
        let in_use = self.profiles_in_use();
        let mut profiles = self.profiles.iter().zip(&in_use[1..]).filter(|(_, is_used)| **is_used);
        let is_imo = |response: Distribution| matches!(response, Distribution::Named(_));
        self.preset == Some(Preset::Imo)
            || is_imo(self.people.response)
            || self.spawns.iter().any(|spawn| spawn.response.is_some_and(is_imo))
            || profiles.any(|(profile, _)| {
                imo::is_group(&profile.name) || profile.response.is_some_and(is_imo)
            })
    }

    /// The position in `exits` of the exit that a zone's people are sent to.
    pub(crate) fn assigned_exit(&self, spawn: &Spawn) -> Option<usize> {
        let name = spawn.exit.as_ref()?;
        self.exits.iter().position(|exit| &exit.name == name)
    }
}

/// Each displays as the word that a scenario file has for it.
macro_rules! words {
    ($($type:ty),*) => {$(
        impl std::fmt::Display for $type {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                serde::Serialize::serialize(self, out)
            }
        }
    )*};
}
words!(MovementModel, ChoiceModel, Action, Side, SpeedLaw);
