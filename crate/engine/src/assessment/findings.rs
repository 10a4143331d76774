//! What an assessment's runs say: each case's times and congestion, and the verdict.

use serde::Serialize;

use super::cases::{Case, EMBARKATION, title};
use super::runs::{CaseRun, Spot};
use super::ship::Space;
use super::standard::{centile, has_converged, settled_centile};
use super::{Assessment, Population};
use crate::error::listed;
use crate::record::csv_text::{Cell, csv};
use crate::record::tidy_seconds;

/// Congestion in two runs is at one place if their middles lie within this, m.
const SAME_PLACE: f64 = 3.0;
const MOST_QUEUES: usize = 5;

/// What the circular's own wording could not be checked for, and what Muster adds to it.
const ASSUMPTIONS: [&str; 9] = [
    "The wording of the cases in Circ.1533 could not be read. Cases 1, 3 and 4 follow its forerunner, Circ.1238, and \
     the loads of case 2 the FSS Code. The rest is from second-hand accounts, and is marked here as assumed.",
    "By day, a third of the crew are assumed to be in public spaces, and the last third to be split as at night.",
    "The crew in counterflow are assumed to start at once, to walk back from the furthest cabin of their station, and \
     to be shared among the stations as the passengers are.",
    "The assembly time is assumed to end when the last person steps into their station.",
    "In cases 3 and 4 the whole ship is simulated, and not the slowest zone alone. People know from the start which \
     stairs are lost, and take the quickest other way.",
    "Case 5 is assumed to apply where open decks exceed 400 m² or 200 people, and to add 0.5 people/m² there to case 2.",
    "Case 6 is assumed to take all who may be aboard from the stations to the boats, with the boats' own times. It is set \
     against the time for embarkation and launching, and is no part of T.",
    "The test of convergence is assumed: over the last 50 runs, the 95th centile must vary by no more than its mean is \
     from the limit. T is that mean, or the centile of all runs if that is higher.",
    "The ship is upright and free of smoke, nobody takes a lift, and everyone knows the way and sees the queues ahead.",
];

/// Whether a case or a ship meets the standard.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    /// Enough runs show that the standard is met.
    Met,
    /// There are too few runs to tell, or a case could not be built.
    Open,
    /// Enough runs show that the time is too long, or a run left people behind.
    NotMet,
}

/// The whole assessment. Times are in seconds unless their names say otherwise.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct AssessmentFindings {
    /// The scenario's name.
    pub ship: String,
    /// The worst of the cases' verdicts.
    pub verdict: Verdict,
    /// The verdict in sentences.
    pub conclusion: String,
    /// T, the longest travel time of cases 1 to 5; `None` unless each has one.
    pub travel_time: Option<f64>,
    /// 1.25 T + ⅔ (E + L).
    pub total_min: Option<f64>,
    /// The limit for that sum, n.
    pub limit_min: f64,
    /// E + L.
    pub embarkation_min: f64,
    /// How many main vertical zones the ship has.
    pub vertical_zones: usize,
    /// How many people the ship is certified for, if the scenario says so. No case has more.
    pub certified: Option<u32>,
    /// The zones that have a use.
    pub spaces: Vec<SpaceFindings>,
    /// The cases that have been built, by their numbers.
    pub cases: Vec<CaseFindings>,
    /// What the user should know about the input.
    pub warnings: Vec<String>,
    /// What could not be checked against the circular.
    pub assumptions: Vec<&'static str>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct SpaceFindings {
    pub name: String,
    pub deck: String,
    pub kind: &'static str,
    /// The floor, m².
    pub area: f64,
    /// The berths or seats.
    pub capacity: u32,
    /// The main vertical zones that the space lies in, counted from 1.
    pub vertical_zones: Vec<usize>,
    /// The people who start there in each of the cases.
    pub people: Vec<u32>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct CaseFindings {
    pub number: u8,
    pub title: String,
    pub verdict: Verdict,
    pub population: Population,
    /// How many people a run has.
    pub people: u32,
    /// How the case differs from the intact ship.
    pub degradation: Option<String>,
    /// The time of each run, from the first seed on; `None` for one that left people behind.
    pub times: Vec<Option<f64>>,
    /// The first run that left people behind, in a sentence.
    pub failure: Option<String>,
    pub mean: Option<f64>,
    /// The time that is higher than 95% of the runs'.
    pub centile: Option<f64>,
    /// The mean and the range of that centile over the last 50 runs.
    pub settled_centile: Option<[f64; 2]>,
    pub converged: bool,
    /// The case's result, and the longest that it may be.
    pub travel_time: Option<f64>,
    pub longest_time: f64,
    pub stations: Vec<StationFindings>,
    /// For each main vertical zone, when its last person assembled, on average.
    pub vertical_zones: Vec<f64>,
    /// The places above 4 people/m² for over a tenth of the time, with those seconds.
    pub congestion: Vec<Place>,
    /// The passages that cost most time, with those person-seconds.
    pub queues: Vec<Place>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct StationFindings {
    pub name: String,
    /// How many assembled there, and when the last did, on average.
    pub people: f64,
    pub mean_time: f64,
    pub longest_time: f64,
}

/// A place where people were held up in some runs.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Place {
    pub name: String,
    pub deck: String,
    /// Metres from the deck's bottom-left corner.
    pub at: [f64; 2],
    /// In how many runs, and the mean of the seconds over those.
    pub runs: u32,
    pub seconds: f64,
}

impl Assessment {
    /// What the runs so far say.
    pub fn findings(&self) -> AssessmentFindings {
        let (ship, standard) = (&self.ship, self.ship.standard);
        let cases: Vec<CaseFindings> =
            self.cases.values().flatten().map(|case| self.findings_of(case)).collect();
        let is_missing = |number: u8| {
            self.cases.contains_key(&(number - 2))
                && !matches!(self.cases.get(&number), Some(Some(_)))
        };
        let is_partial = is_missing(3) || is_missing(4);
        let verdict = cases
            .iter()
            .map(|case| case.verdict)
            .chain(is_partial.then_some(Verdict::Open))
            .max()
            .unwrap_or(Verdict::Open);
        let mut assemblies = cases.iter().filter(|case| case.number != EMBARKATION);
        let travel_time =
            assemblies.try_fold(0.0, |longest: f64, case| Some(longest.max(case.travel_time?)));
        let space = |space: &Space| {
            let spawn = &ship.given.spawns[space.zone];
            let count = |case: &Case| {
                let zones = case.project.scenario().spawns.iter().enumerate();
                zones
                    .filter(|(zone, own)| {
                        *zone == space.zone || own.within.as_ref() == Some(&spawn.name)
                    })
                    .map(|(_, own)| own.count)
                    .sum()
            };
            SpaceFindings {
                name: spawn.name.clone(),
                deck: ship.given.floors[spawn.floor].name.clone(),
                kind: space.kind.label(),
                area: space.area.round(),
                capacity: space.capacity,
                vertical_zones: (1..=ship.vertical_zones)
                    .filter(|zone| space.by_vertical_zone[zone - 1] > 0.0)
                    .collect(),
                people: self.cases.values().flatten().map(count).collect(),
            }
        };
        let mut findings = AssessmentFindings {
            ship: ship.given.name.clone(),
            verdict,
            conclusion: String::new(),
            travel_time,
            total_min: travel_time.map(|time| tidy_seconds(standard.total(time))),
            limit_min: standard.limit,
            embarkation_min: standard.embarkation,
            vertical_zones: ship.zones_in_use.len(),
            certified: ship.given.ship.certified,
            spaces: ship.spaces.iter().map(space).collect(),
            warnings: self.warnings(&cases),
            cases,
            assumptions: ASSUMPTIONS.into(),
        };
        findings.conclusion = findings.conclude(self.cases.values().any(Option::is_none));
        findings
    }

    fn warnings(&self, cases: &[CaseFindings]) -> Vec<String> {
        let passengers = |number: u8| {
            cases
                .iter()
                .find(|case| case.number == number)
                .map_or(0, |case| case.population.passengers())
        };
        let is_day_light = f64::from(passengers(2)) < 0.9 * f64::from(passengers(1));
        let light_day = is_day_light.then(|| {
            format!(
                "By day the public spaces hold {} passengers, but the cabins have {}. Check that every public space has \
                 its `use`, and its seats as `capacity`.",
                passengers(2),
                passengers(1)
            )
        });
        let no_boats = self
            .ship
            .given
            .exits
            .is_empty()
            .then(|| "The ship has no boats, so embarkation, case 6, is left out.".to_owned());
        let mut warnings = self.ship.warnings.clone();
        for warning in self.ship.site.warnings.iter().cloned().chain(light_day).chain(no_boats) {
            warnings.extend((!warnings.contains(&warning)).then_some(warning));
        }
        for case in cases {
            let own = self.unbroken_runs(case.number).take(1).flat_map(|run| &run.warnings);
            let new = own.filter(|warning| !self.ship.site.warnings.contains(warning));
            warnings.extend(new.map(|warning| format!("Case {}: {warning}", case.number)));
        }
        warnings
    }

    fn findings_of(&self, case: &Case) -> CaseFindings {
        let (runs, longest_time, scenario) =
            (self.runs_of(case.number), self.longest_time(case.number), case.project.scenario());
        let times = runs
            .iter()
            .map(|run| run.time)
            .collect::<Option<Vec<f64>>>()
            .filter(|times| !times.is_empty());
        let (times, failed) = (times.as_deref(), runs.iter().find(|run| run.time.is_none()));
        let (settled, converged) = (
            times.and_then(settled_centile),
            times.is_some_and(|times| has_converged(times, longest_time)),
        );
        let travel_time = times
            .map(|times| tidy_seconds(centile(times).max(settled.map_or(0.0, |[mean, _]| mean))));
        let mean = |value: &dyn Fn(&CaseRun) -> f64| {
            tidy_seconds(runs.iter().map(value).sum::<f64>() / runs.len().max(1) as f64)
        };
        let station = |area: usize| StationFindings {
            name: scenario.areas[area].name.clone(),
            people: mean(&|run| run.stations[area].0.into()),
            mean_time: mean(&|run| run.stations[area].1),
            longest_time: runs.iter().map(|run| run.stations[area].1).fold(0.0, f64::max),
        };
        let assembles = case.number != EMBARKATION && !runs.is_empty();
        let mut queues = self.places(runs.iter().map(|run| &run.queues[..]), 0.0);
        queues.truncate(MOST_QUEUES);
        CaseFindings {
            number: case.number,
            title: title(case.number),
            verdict: match travel_time {
                _ if failed.is_some() => Verdict::NotMet,
                Some(time) if converged && time <= longest_time => Verdict::Met,
                Some(_) if converged => Verdict::NotMet,
                _ => Verdict::Open,
            },
            population: case.population,
            people: scenario.head_count() as u32,
            degradation: case.degradation.clone(),
            times: runs.iter().map(|run| run.time).collect(),
            failure: failed.map(|run| {
                format!(
                    "Seed {} ended {}, with {}",
                    run.job.seed,
                    run.end,
                    run.left_behind.join(" And ")
                )
            }),
            mean: times.map(|_| mean(&|run| run.time.unwrap_or_default())),
            centile: times.map(centile),
            settled_centile: settled.map(|figures| figures.map(tidy_seconds)),
            converged,
            travel_time,
            longest_time,
            stations: scenario.stations().into_iter().filter(|_| assembles).map(station).collect(),
            vertical_zones: (0..self.ship.vertical_zones)
                .filter(|_| assembles)
                .map(|zone| mean(&|run| run.vertical_zones.get(zone).copied().unwrap_or_default()))
                .collect(),
            congestion: self.places(runs.iter().map(|run| &run.congested[..]), SAME_PLACE),
            queues,
        }
    }

    /// Gathers the spots of all runs that lie within a distance of each other, m. The worst comes first.
    fn places<'a>(&self, runs: impl Iterator<Item = &'a [Spot]>, within: f64) -> Vec<Place> {
        let mut gathered: Vec<(&Spot, Vec<(usize, f64)>)> = Vec::new();
        for (run, spot) in
            runs.enumerate().flat_map(|(run, spots)| spots.iter().map(move |spot| (run, spot)))
        {
            let is_there = |first: &Spot| {
                first.floor == spot.floor
                    && glam::DVec2::from(first.at).distance(spot.at.into()) <= within
            };
            match gathered.iter_mut().find(|(first, _)| is_there(first)) {
                Some((_, seconds)) if seconds.last().is_some_and(|last| last.0 == run) => {}
                Some((_, seconds)) => seconds.push((run, spot.seconds)),
                None => gathered.push((spot, vec![(run, spot.seconds)])),
            }
        }
        let place = |(spot, seconds): (&Spot, Vec<(usize, f64)>)| Place {
            name: spot.name.clone(),
            deck: self.ship.given.floors[spot.floor].name.clone(),
            at: spot.at,
            runs: seconds.len() as u32,
            seconds: (seconds.iter().map(|own| own.1).sum::<f64>() / seconds.len() as f64).round(),
        };
        let mut places: Vec<Place> = gathered.into_iter().map(place).collect();
        places.sort_by(|a, b| {
            (f64::from(b.runs) * b.seconds).total_cmp(&(f64::from(a.runs) * a.seconds))
        });
        places
    }

    /// A row for each run.
    pub fn runs_csv(&self) -> Vec<u8> {
        let row = |run: CaseRun| {
            let congested = run.congested.len() as u32;
            vec![
                u32::from(run.job.case).into(),
                run.job.seed.into(),
                Cell::word(run.end),
                Cell::number(run.time),
                congested.into(),
                Cell::word(run.state_hash),
            ]
        };
        let runs = self.cases().flat_map(|(number, _)| self.runs_of(number));
        csv(["case", "seed", "end", "time_s", "congested_places", "state_hash"], runs.map(row))
    }
}

impl AssessmentFindings {
    fn conclude(&self, lacks_a_case: bool) -> String {
        let with = |verdict: Verdict| self.cases.iter().filter(move |case| case.verdict == verdict);
        let numbers = |cases: Vec<u8>| {
            format!("case{} {}", if cases.len() > 1 { "s" } else { "" }, listed(cases))
        };
        let of = |verdict: Verdict| numbers(with(verdict).map(|case| case.number).collect());
        let mut sentences = vec![match self.verdict {
            Verdict::Met => "The ship meets the performance standard in every case.".to_owned(),
            Verdict::NotMet => format!(
                "The ship does not meet the performance standard in {}.",
                of(Verdict::NotMet)
            ),
            Verdict::Open if with(Verdict::Open).count() > 0 => {
                format!("There is no verdict yet: there are too few runs of {}.", of(Verdict::Open))
            }
            Verdict::Open => "There is no verdict.".to_owned(),
        }];
        if lacks_a_case {
            sentences.push(
                "Cases 3 and 4 cannot be built, since the ship has one main vertical zone, and no run of stairs that it \
                 could do without."
                    .into(),
            );
        }
        if let Some((travel, total)) = self.travel_time.zip(self.total_min) {
            sentences.push(format!(
                "T is {travel:.0} s, so 1.25 T + ⅔ (E + L) is {total:.1} min, against a limit of {} min.",
                self.limit_min
            ));
        }
        let congested: Vec<u8> = self
            .cases
            .iter()
            .filter(|case| !case.congestion.is_empty())
            .map(|case| case.number)
            .collect();
        if !congested.is_empty() {
            sentences.push(format!(
                "There is significant congestion in {}, which must be examined.",
                numbers(congested)
            ));
        }
        sentences.join(" ")
    }
}
