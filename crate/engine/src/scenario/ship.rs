//! The table `[ship]`: how the ship lists, what that does to walking, and what IMO's cases need to know.

use serde::{Deserialize, Serialize};

use super::Scenario;
use super::parameter::section;
use crate::error::{Error, Result, did_you_mean};

/// The most points of a curve, and the most bulkheads.
const MOST_POINTS: usize = 64;

/// The share of their speed that people keep, against a slope in degrees. Straight lines join the points, and
/// the first and the last share hold beyond them.
pub type Curve = Vec<[f64; 2]>;

/// What the default curves rest on.
pub const CURVE_SOURCES: &str = "The speeds on a listing deck are assumptions. Those for a slope across the walk \
    follow AENEAS (Meyer-König, Valanto and Povel 2007), second-hand and unconfirmed. Those for a slope along it are \
    drawn through the largest losses that Bles, Nooij and Boer (2002) report, placed at 20°. Trials end near 20°.";

/// How a slope of the deck slows walking. Each curve is a list of [degrees, share of the speed].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(default, deny_unknown_fields)]
pub struct SlopeCurves {
    /// On a deck that slopes across the walk, to either side.
    pub deck_across: Curve,
    /// On a deck that slopes along the walk. Uphill is positive.
    pub deck_along: Curve,
    /// The same two on a stair. The stair's own pitch is not part of the slope.
    pub stair_across: Curve,
    /// See `stair_across`.
    pub stair_along: Curve,
}

impl Default for SlopeCurves {
    fn default() -> Self {
        Self {
            deck_across: vec![[0.0, 1.0], [15.0, 0.9], [35.0, 0.05], [45.0, 0.0]],
            deck_along: vec![
                [-45.0, 0.0],
                [-20.0, 0.85],
                [-10.0, 1.0],
                [0.0, 1.0],
                [20.0, 0.65],
                [45.0, 0.0],
            ],
            stair_across: vec![[0.0, 1.0], [20.0, 0.9], [30.0, 0.05], [40.0, 0.0]],
            stair_along: vec![[-40.0, 0.0], [-20.0, 0.7], [0.0, 1.0], [20.0, 0.6], [40.0, 0.0]],
        }
    }
}

impl SlopeCurves {
    /// Each curve, with its key.
    pub fn named(&self) -> [(&'static str, &Curve); 4] {
        [
            ("deck_across", &self.deck_across),
            ("deck_along", &self.deck_along),
            ("stair_across", &self.stair_across),
            ("stair_along", &self.stair_along),
        ]
    }
}

section! {
    /// The ship that the plan is of. Its length runs along the picture's x axis.
    Ship in "ship." {
        /// How a slope slows people.
        curves: SlopeCurves,
        /// Where the bulkheads between the main vertical zones stand, as x in metres.
        bulkheads: Vec<f64>,
        /// The names of the stairs that IMO's cases 3 and 4 lose. Empty means the widest run of the slowest zone.
        lost_stairs: Vec<String>,
    }
    /// The angle about the picture's x axis. A positive one lifts the top of the picture.
    heel: f64 = 0.0, "Heel", "°", -60..=60;
    /// The angle about the picture's y axis. A positive one lifts the right of the picture.
    trim: f64 = 0.0, "Trim", "°", -60..=60;
    /// The heel grows evenly to this. Absent means that it stays.
    final_heel: Option<f64> = None, "Final heel", "°", -60..=60;
    /// The trim grows evenly to this. Absent means that it stays.
    final_trim: Option<f64> = None, "Final trim", "°", -60..=60;
    /// When heel and trim begin to grow.
    growth_start: f64 = 0.0, "Growing from", "s", 0..=86_400;
    /// How long heel and trim take to reach their final angles.
    growth_time: f64 = 600.0, "Growing for", "s", 1..=86_400;
    /// The boats on the high side are lost at this heel. Absent means never.
    boats_lost_at: Option<f64> = None, "High boats lost at", "°", 1..=60;
    /// The number of crew in IMO's cases. Absent means the berths of the crew's cabins.
    crew: Option<u32> = None, "Crew", "", 0..=100_000;
    /// The most people that the ship may carry, to which IMO's cases are scaled down. Absent means no limit.
    certified: Option<u32> = None, "Certified for", "", 1..=1_000_000;
    /// Whether the ship is a ro-ro ship, whose limit is 60 min however many vertical zones it has.
    ro_ro: bool = false, "Ro-ro ship", "", 0..=1;
    /// The time for embarkation and launching in IMO's standard, from trials or the makers' data.
    embarkation_time: f64 = 1800.0, "Embarkation and launching", "s", 1..=1800;
}

impl Ship {
    pub(super) fn is_default(&self) -> bool {
        *self == Self::default()
    }

    /// Whether the deck slopes at any time.
    pub fn lists(&self) -> bool {
        [self.angles_at(0.0), self.angles_at(f64::INFINITY)] != [[0.0; 2]; 2]
    }

    /// The heel and the trim at a time, in degrees.
    pub fn angles_at(&self, time: f64) -> [f64; 2] {
        let share = ((time - self.growth_start) / self.growth_time).clamp(0.0, 1.0);
        [(self.heel, self.final_heel), (self.trim, self.final_trim)]
            .map(|(first, last)| first + (last.unwrap_or(first) - first) * share)
    }

    /// When the heel first lifts one side so far that its boats are lost, s. `side` is 1 for the top of the
    /// picture, and -1 for the bottom.
    pub(crate) fn boats_lost_when(&self, side: f64) -> Option<f64> {
        let limit = self.boats_lost_at?;
        let [first, last] =
            [self.heel, self.final_heel.unwrap_or(self.heel)].map(|heel| heel * side);
        if first >= limit {
            return Some(0.0);
        }
        (last >= limit)
            .then(|| self.growth_start + self.growth_time * (limit - first) / (last - first))
    }
}

impl Scenario {
    pub(super) fn check_ship(&self) -> Result<()> {
        for (name, curve) in self.ship.curves.named() {
            let least = if name.ends_with("across") { 0.0 } else { -90.0 };
            let is_in_range = |&[degrees, share]: &[f64; 2]| {
                (least..=90.0).contains(&degrees) && (0.0..=1.0).contains(&share)
            };
            if !(1..=MOST_POINTS).contains(&curve.len())
                || !curve.iter().all(is_in_range)
                || !curve.is_sorted_by(|a, b| a[0] < b[0])
            {
                let key = format!("ship.curves.{name}");
                let message = format!(
                    "`{key}` needs 1 to {MOST_POINTS} points of [degrees, share], with rising degrees from {least} to \
                     90 and shares from 0 to 1, such as [[0, 1], [20, 0.7], [45, 0]]."
                );
                return Err(Error::at_key(&key, message));
            }
        }
        let bulkheads = &self.ship.bulkheads;
        if bulkheads.len() > MOST_POINTS
            || !bulkheads.iter().all(|x| x.abs() < 1e6)
            || !bulkheads.is_sorted_by(|a, b| a < b)
        {
            let message = format!(
                "`ship.bulkheads` needs up to {MOST_POINTS} rising values of x in metres, such as [48, 96]."
            );
            return Err(Error::at_key("ship.bulkheads", message));
        }
        let stairs = || self.stairs.iter().map(|stair| stair.name.as_str());
        match self.ship.lost_stairs.iter().find(|name| stairs().all(|known| known != *name)) {
            Some(name) => Err(Error::at_key(
                "ship.lost_stairs",
                format!(
                    "`ship.lost_stairs` names \"{name}\", but no stair has that name.{}",
                    did_you_mean(name, stairs())
                ),
            )),
            None => Ok(()),
        }
    }
}
