//! What a room is used for, and the people and pre-movement times that follow from that.

use serde::{Deserialize, Serialize};

use super::distribution::{LogNormal, Named};
use super::{Distribution, Scenario, Spawn};
use crate::error::quoted;

const SQUARE_FOOT: f64 = 0.092_903;
/// The 99th percentile of the standard normal distribution.
const PERCENTILE_99: f64 = 2.326;
/// The berths of a cabin that does not give its own. It is an assumption.
pub const BERTHS: u32 = 2;
/// The deck for each person in a ship's public space without seats (FSS Code, 13, 2.1.2.1.4), m².
pub const DECK_A_PERSON: f64 = 2.0;
/// The same in a service space, as in a workshop ashore. It is an assumption.
const SERVICE_SPACE_A_PERSON: f64 = 100.0 * SQUARE_FOOT;

const LOAD_SOURCE: &str = "International Building Code (2012), table 1004.1.2, second-hand";
const RESPONSE_SOURCE: &str = "PD 7974-6, second-hand and not checked against the standard; the lognormal shape is an assumption";

/// What a room is used for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[expect(missing_docs, reason = "each has its label below")]
pub enum Use {
    Office,
    Classroom,
    Assembly,
    Standing,
    Dining,
    Shop,
    Workshop,
    Storage,
    Dwelling,
    Hotel,
    Cabin,
    CrewCabin,
    PublicSpace,
    ServiceSpace,
    OpenDeck,
    Unoccupied,
}

/// A use, as a form or a report shows it.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct UseNote {
    /// The use.
    pub key: Use,
    /// A name for people to read.
    pub label: &'static str,
    /// How many people the use gives, and when they start.
    pub figures: String,
    /// Where the figures are from.
    pub sources: String,
}

impl Use {
    /// Every use.
    pub const ALL: [Self; 16] = [
        Self::Office,
        Self::Classroom,
        Self::Assembly,
        Self::Standing,
        Self::Dining,
        Self::Shop,
        Self::Workshop,
        Self::Storage,
        Self::Dwelling,
        Self::Hotel,
        Self::Cabin,
        Self::CrewCabin,
        Self::PublicSpace,
        Self::ServiceSpace,
        Self::OpenDeck,
        Self::Unoccupied,
    ];

    /// The label, the floor for each person in square feet, and the 1st and 99th percentile of the
    /// pre-movement time, s. The times are for a common alarm and ordinary management, and in a hotel for
    /// trained staff.
    fn row(self) -> (&'static str, Option<f64>, Option<[f64; 2]>) {
        const FAMILIAR: Option<[f64; 2]> = Some([60.0, 180.0]);
        const UNFAMILIAR: Option<[f64; 2]> = Some([60.0, 240.0]);
        match self {
            Self::Office => ("Office", Some(100.0), FAMILIAR),
            Self::Classroom => ("Classroom", Some(20.0), FAMILIAR),
            Self::Assembly => ("Assembly, on chairs", Some(7.0), UNFAMILIAR),
            Self::Standing => ("Assembly, standing", Some(5.0), UNFAMILIAR),
            Self::Dining => ("Dining or meeting, at tables", Some(15.0), UNFAMILIAR),
            Self::Shop => ("Shop", Some(30.0), UNFAMILIAR),
            Self::Workshop => ("Workshop", Some(100.0), FAMILIAR),
            Self::Storage => ("Storage", Some(300.0), FAMILIAR),
            Self::Dwelling => ("Dwelling, asleep", Some(200.0), Some([300.0, 600.0])),
            Self::Hotel => ("Hotel, asleep", Some(200.0), Some([900.0, 1800.0])),
            Self::Cabin => ("Ship's cabin, at night", None, None),
            Self::CrewCabin => ("Crew's cabin, at night", None, None),
            Self::PublicSpace => ("Ship's public space", None, None),
            Self::ServiceSpace => ("Ship's service space", None, None),
            Self::OpenDeck => ("Ship's open deck", None, None),
            Self::Unoccupied => ("Corridor, or nobody there", None, None),
        }
    }

    /// The people in a room of some area, m². A part of a person counts as one.
    pub(crate) fn count(self, area: f64) -> u32 {
        match self.floor_a_person() {
            Some(each) => (area / each - 1e-6).ceil().min(1e5) as u32,
            None if self.is_cabin() => BERTHS,
            None => 0,
        }
    }

    fn is_cabin(self) -> bool {
        matches!(self, Self::Cabin | Self::CrewCabin)
    }

    /// The floor for each person, m².
    fn floor_a_person(self) -> Option<f64> {
        match self {
            Self::PublicSpace | Self::OpenDeck => Some(DECK_A_PERSON),
            Self::ServiceSpace => Some(SERVICE_SPACE_A_PERSON),
            _ => self.row().1.map(|square_feet| square_feet * SQUARE_FOOT),
        }
    }

    /// The pre-movement time, s.
    pub(crate) fn response(self) -> Option<Distribution> {
        let through = |percentiles: [f64; 2]| {
            let [first, last] = percentiles.map(libm::log);
            let rounded = |value: f64| (value * 1e3).round() / 1e3;
            Distribution::LogNormal(LogNormal {
                log_mean: rounded(first.midpoint(last)),
                log_sd: rounded((last - first) / (2.0 * PERCENTILE_99)),
                shift: 0.0,
                max: None,
            })
        };
        match self {
            Self::Cabin | Self::CrewCabin => Some(Distribution::Named(Named::ImoNight)),
            Self::PublicSpace | Self::ServiceSpace | Self::OpenDeck => {
                Some(Distribution::Named(Named::ImoDay))
            }
            _ => self.row().2.map(through),
        }
    }

    /// The use's figures, with their sources.
    pub fn note(self) -> UseNote {
        let (label, square_feet, percentiles) = self.row();
        let (figures, sources) = match square_feet.zip(percentiles) {
            Some((square_feet, [first, last])) => (
                format!(
                    "{:.2} m² a person; 98% start after {first} to {last} s",
                    square_feet * SQUARE_FOOT
                ),
                format!("Load: {LOAD_SOURCE}. Times: {RESPONSE_SOURCE}."),
            ),
            None if self.is_cabin() => (
                format!("{BERTHS} people; they start after 400 to 700 s"),
                "The number of berths is an assumption. Times: IMO MSC.1/Circ.1238.".into(),
            ),
            None if self == Self::Unoccupied => ("nobody".into(), String::new()),
            None => (
                format!(
                    "{:.2} m² a person; they start within 300 s",
                    self.floor_a_person().unwrap_or_default()
                ),
                format!(
                    "Load: {}. Times: IMO MSC.1/Circ.1238, by day.",
                    if self == Self::PublicSpace {
                        "IMO's FSS Code, chapter 13"
                    } else {
                        "an assumption"
                    }
                ),
            ),
        };
        UseNote { key: self, label, figures, sources }
    }
}

/// Whether one dotted key sets a zone's use, and so the count or the response that another sets.
pub fn use_covers(key: &str, other: &str) -> bool {
    let (key, other): (Vec<_>, Vec<_>) = (key.split('.').collect(), other.split('.').collect());
    match (&key[..], &other[..]) {
        (["spawns", zone, "use"], ["spawns", other, "count" | "response", ..]) => {
            zone == other || [zone, other].contains(&&"*")
        }
        _ => false,
    }
}

impl Scenario {
    /// Gives each zone with a use its pre-movement time, so that a saved file holds it.
    pub(super) fn resolve_uses(&mut self) {
        for spawn in &mut self.spawns {
            spawn.response = spawn.response.or(spawn.r#use.and_then(Use::response));
        }
    }

    /// Whether each zone has a use.
    pub(crate) fn have_uses(&self) -> Vec<bool> {
        self.spawns.iter().map(|spawn| spawn.r#use.is_some()).collect()
    }

    /// Whether everyone in a zone starts at the first moment.
    fn starts_at_once(&self, spawn: &Spawn) -> bool {
        let is_zero = |response: Distribution| response.bounded(0.0, f64::MAX).max == 0.0;
        let own = spawn.response.unwrap_or(self.people.response);
        let responses =
            [None].into_iter().chain(self.profiles.iter().map(|profile| profile.response));
        let mut kinds = responses.zip(self.shares(spawn));
        self.people_in(spawn) > 0
            && kinds.all(|(response, share)| share < 1e-9 || is_zero(response.unwrap_or(own)))
    }

    /// Whether people are there at the start, and none has a pre-movement time.
    pub fn is_movement_only(&self) -> bool {
        let mut peopled = self.spawns.iter().filter(|spawn| self.people_in(spawn) > 0).peekable();
        !self.is_tiny()
            && peopled.peek().is_some()
            && peopled.all(|spawn| self.starts_at_once(spawn))
    }

    /// A warning about the zones whose people start at once. A laboratory's crowd rightly does, so it is
    /// given only for a plan of rooms, or one that `is_guessed`, and not for crew who are at their place.
    pub(crate) fn zero_response_warning(&self, is_guessed: bool) -> Option<String> {
        let is_building = is_guessed || self.spawns.iter().any(|spawn| spawn.r#use.is_some());
        let is_on_duty = |spawn: &Spawn| spawn.within.is_some() && spawn.response.is_some();
        let zones = self
            .spawns
            .iter()
            .filter(|spawn| is_building && !is_on_duty(spawn) && self.starts_at_once(spawn));
        let names: Vec<_> = zones.map(|spawn| &spawn.name).collect();
        (!names.is_empty()).then(|| {
            format!(
                "The pre-movement time in {} is zero, so the result leaves out what often takes longest. Give \
                 each a `use`, or a `response` time.",
                quoted(names)
            )
        })
    }
}
