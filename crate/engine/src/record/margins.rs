//! Sets the time available in a fire (ASET) against the time required (RSET).

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::exposure::{Exposure, ExposureRecorder, Presence};
use super::rooms::room_of;
use super::summary::significant;
use crate::fire::Air;
use crate::journeys::Pursuit;
use crate::scenario::Scenario;
use crate::simulation::{End, Person, Simulation};

/// Whether people get out before conditions fail, from the best to the worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FireVerdict {
    /// Everyone left every place in time, within the limit of dose.
    Pass,
    /// The same holds as far as the fire's data goes, but people also passed floor that lacks some.
    Partial,
    /// The fire's data ends too early to tell, or covers nobody's way.
    Unknown,
    /// Someone did not get out, stayed too long, or gathered too large a dose.
    Fail,
}

/// The same word as in JSON.
impl std::fmt::Display for FireVerdict {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(out)
    }
}

/// The closest call of a building, a room or a route. Times count from ignition.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Margin {
    /// The room, or the zone and the exit of the route. For the building, it is the room of the closest call.
    pub name: String,
    /// The position of the floor of the closest call, if there is one.
    pub floor: Option<usize>,
    /// Its place, m from that floor's bottom-left corner.
    pub at: Option<[f64; 2]>,
    /// When that place becomes untenable, s; `None` if none does, or nobody knows.
    pub available_time: Option<f64>,
    /// When someone was last there, or else anywhere in the room or on the route, s; `None` if someone never left.
    pub required_time: Option<f64>,
    /// The first less the second, s.
    pub margin: Option<f64>,
    /// Whether the available time is only the end of the fire's data, so that the true margin may be larger.
    pub is_at_least: bool,
    /// The verdict so far.
    pub verdict: FireVerdict,
}

/// What a fire did in a run.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct FireSummary {
    /// `None` while the run goes on.
    pub verdict: Option<FireVerdict>,
    /// The verdict and its reason, in whole sentences.
    pub explanation: String,
    /// The required time from ignition (RSET), the sum of the next four, s; `None` unless all got out or assembled.
    pub required_time: Option<f64>,
    /// The time from ignition to detection, s.
    pub detection_time: f64,
    /// The time from detection to the alarm, s.
    pub warning_time: f64,
    /// The pre-movement time of the last person, s.
    pub pre_movement_time: Option<f64>,
    /// The rest of that person's time, s.
    pub travel_time: Option<f64>,
    /// The closest call anywhere.
    pub least_margin: Margin,
    /// The sum of margin times area over the cells with a negative margin, m²·s.
    pub shortfall: f64,
    /// The largest dose of heat.
    pub max_heat_fed: f64,
    /// How many people have a dose of gases or of heat above `tenability.dose`, with the incapacitated.
    pub above_dose_limit: u32,
    /// Each room that anyone was in, the worst first.
    pub rooms: Vec<Margin>,
    /// Each pair of a zone and an exit that anyone took, the worst first.
    pub routes: Vec<Margin>,
    /// Those of the run's warnings that are about the fire.
    pub warnings: Vec<String>,
}

/// A run with a fire, at one moment.
pub struct Assessor<'a> {
    pub scenario: &'a Scenario,
    pub simulation: &'a Simulation,
    pub air: &'a Air,
    pub recorder: &'a ExposureRecorder,
}

fn tenths(seconds: f32) -> f64 {
    (f64::from(seconds) * 10.0).round() / 10.0 + 0.0
}

impl Assessor<'_> {
    /// Everyone's dose of gases and of heat, by id.
    pub fn doses(&self) -> Vec<[f32; 2]> {
        let of_departed =
            self.recorder.people.iter().map(|own| own.departure.unwrap_or_default().1);
        let mut doses: Vec<[f32; 2]> = of_departed.collect();
        self.simulation
            .frame()
            .everyone()
            .for_each(|person| doses[person.id() as usize] = person.doses());
        doses
    }

    /// The least margin of the person with an id, s.
    pub fn margin_of(&self, id: usize) -> Option<f64> {
        self.margin(String::new(), &self.recorder.people.get(id)?.exposure, false).margin
    }

    /// A warning if people were still in the building when the fire's data ended.
    pub fn overrun(&self) -> Option<String> {
        let clock = self.air.clock(self.simulation.time() as f32);
        (clock > self.air.end + 0.5).then(|| {
            format!(
                "The fire's data ends at {:.0} s, and people were inside until {clock:.0} s. Its last frame was held, so \
                 the smoke and the doses may be too low. Run FDS for longer.",
                self.air.end
            )
        })
    }

    /// `result_time` is that of the run, s.
    pub fn summary(&self, result_time: f64) -> FireSummary {
        let (fire, simulation, people) =
            (&self.scenario.fire, self.simulation, &self.recorder.people);
        let has_ended = simulation.end().is_some();
        let is_complete = matches!(simulation.end(), Some(End::AllOut | End::Assembled))
            && simulation.injured() == 0;
        // People are *overtaken* if their journey ends in a place that becomes untenable.
        let overtaken_at =
            |person: &Person| self.air.availability(person.sheet_position()).untenable_at;
        let is_overtaken = |person: &Person| {
            has_ended && person.pursuit() == Pursuit::Remaining && overtaken_at(person).is_finite()
        };
        let overtaken: Vec<f32> = simulation
            .frame()
            .everyone()
            .filter(is_overtaken)
            .map(|person| overtaken_at(&person))
            .collect();
        let stranded = || {
            simulation.frame().everyone().filter(|person| {
                person.is_incapacitated()
                    || (has_ended && person.pursuit() != Pursuit::Remaining)
                    || is_overtaken(person)
            })
        };
        let is_never_left = (has_ended && !is_complete) || !overtaken.is_empty();
        let mut whole = Exposure::default();
        people.iter().for_each(|person| whole.add(&person.exposure));
        let least_margin = self.named_by_room(self.margin(String::new(), &whole, is_never_left));
        let doses = self.doses();
        let is_above =
            |own: &&[f32; 2]| f64::from(own[0].max(own[1])) > self.scenario.tenability.dose;
        let above_dose_limit = doses.iter().filter(is_above).count() as u32;
        let last = people
            .iter()
            .max_by(|a, b| a.finish_time.total_cmp(&b.finish_time))
            .filter(|_| is_complete);
        let pre_movement_time = last.map(|person| tenths(person.start_time).min(result_time));
        let detection_time = fire.detection.unwrap_or(fire.start());
        let mut summary = FireSummary {
            verdict: has_ended.then_some(if above_dose_limit > 0 {
                FireVerdict::Fail
            } else {
                least_margin.verdict
            }),
            explanation: String::new(),
            required_time: is_complete.then(|| super::tidy_seconds(fire.start() + result_time)),
            detection_time,
            warning_time: fire.start() - detection_time,
            pre_movement_time,
            travel_time: pre_movement_time.map(|time| super::tidy_seconds(result_time - time)),
            least_margin,
            shortfall: significant(self.recorder.shortfall()),
            max_heat_fed: significant(doses.iter().map(|own| own[1]).fold(0.0, f32::max)),
            above_dose_limit,
            warnings: self.air.warnings.iter().cloned().chain(self.overrun()).collect(),
            rooms: self
                .rooms(&stranded().filter_map(|person| room_of(person, simulation)).collect()),
            routes: self.routes(&stranded().map(|person| person.id() as usize).collect()),
        };
        let cause = whole.closest.and_then(|own| {
            // Smoke may set in at once, so the air is that of a moment later.
            let time = own.available - fire.start() as f32 + 0.05;
            self.air.at(own.position, time).nearest_its_limit(self.scenario)
        });
        summary.explanation = super::fire_verdict::explanation(
            &summary,
            cause,
            &overtaken,
            self.scenario,
            simulation,
        );
        summary
    }

    /// `occupied` are those that someone never left.
    fn rooms(&self, occupied: &BTreeSet<usize>) -> Vec<Margin> {
        let names = self.simulation.site().places().room_names(self.scenario);
        let visited = names
            .into_iter()
            .zip(&self.recorder.rooms)
            .enumerate()
            .filter(|(_, (_, own))| own.last.is_some());
        worst_first(
            visited
                .map(|(room, (name, own))| self.margin(name, own, occupied.contains(&room)))
                .collect(),
        )
    }

    /// `stranded` has the ids of those who will not get out.
    fn routes(&self, stranded: &BTreeSet<usize>) -> Vec<Margin> {
        let mut routes: BTreeMap<_, Exposure> = BTreeMap::new();
        for (id, person) in self.recorder.people.iter().enumerate() {
            let Some(zone) = person.zone else { continue };
            let key = (
                zone as usize,
                person.departure.map(|(exit, _)| exit as usize),
                stranded.contains(&id),
            );
            routes.entry(key).or_default().add(&person.exposure);
        }
        let margin =
            |((zone, exit, is_stranded), exposure): ((usize, Option<usize>, bool), Exposure)| {
                let zone = &self.scenario.spawns[zone].name;
                let name = match exit {
                    Some(exit) => format!("{zone} to {}", self.scenario.exits[exit].name),
                    None if is_stranded => format!("{zone}, not out"),
                    None if self.simulation.end().is_some() => format!("{zone}, assembled"),
                    None => format!("{zone}, still inside"),
                };
                self.margin(name, &exposure, is_stranded)
            };
        worst_first(routes.into_iter().map(margin).collect())
    }

    fn margin(&self, name: String, exposure: &Exposure, is_never_left: bool) -> Margin {
        let is_short = |own: &Presence| f64::from(own.margin()) < self.scenario.tenability.margin;
        let verdict = if is_never_left || exposure.closest.as_ref().is_some_and(is_short) {
            FireVerdict::Fail
        } else if exposure.closest_to_end.as_ref().is_some_and(is_short)
            || (exposure.has_unknown && !exposure.has_known)
        {
            FireVerdict::Unknown
        } else if exposure.has_unknown || self.air.lacks_smoke {
            FireVerdict::Partial
        } else {
            FireVerdict::Pass
        };
        let to_end = exposure.closest_to_end.filter(|own| {
            verdict != FireVerdict::Fail
                && exposure.closest.is_none_or(|other| own.margin() < other.margin())
        });
        // Smoke that is given by hand says nothing of the rest of a place's air.
        let closest = to_end
            .or(exposure.closest)
            .filter(|_| exposure.has_known || verdict == FireVerdict::Fail);
        let known = closest.filter(|own| to_end.is_none() || own.margin() >= 0.0);
        let (floor, point) =
            closest.map(|own| self.simulation.site().geometry().point_of(own.position)).unzip();
        Margin {
            name,
            floor,
            at: point.map(|point| point.to_array().map(tenths)),
            available_time: known.map(|own| tenths(own.available)),
            required_time: closest
                .map(|own| own.time)
                .or(exposure.last)
                .filter(|_| !is_never_left)
                .map(tenths),
            margin: known.filter(|_| !is_never_left).map(|own| tenths(own.margin())),
            is_at_least: to_end.is_some() && known.is_some(),
            verdict,
        }
    }

    fn named_by_room(&self, margin: Margin) -> Margin {
        let (site, place) = (self.simulation.site(), margin.floor.zip(margin.at));
        let cell = place.map(|(floor, point)| {
            site.geometry().grid.index_at(site.geometry().locate(floor, point))
        });
        let room = cell.and_then(|cell| site.places().room_at(cell));
        Margin {
            name: room
                .map(|room| site.places().room_names(self.scenario).swap_remove(room))
                .unwrap_or_default(),
            ..margin
        }
    }
}

fn worst_first(mut margins: Vec<Margin>) -> Vec<Margin> {
    let seconds = |own: &Margin| {
        own.margin.unwrap_or(if own.required_time.is_some() { f64::MAX } else { f64::MIN })
    };
    margins.sort_by(|a, b| b.verdict.cmp(&a.verdict).then(seconds(a).total_cmp(&seconds(b))));
    margins
}
