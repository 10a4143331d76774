//! The scenarios of the cases in which the ship is intact: night, day, open deck and embarkation.

use std::collections::BTreeMap;

use super::population::{Occasion, Population, share_out};
use super::ship::{Kind, Ship, go_to};
use crate::error::Result;
use crate::project::Project;
use crate::scenario::{ChoiceModel, Distribution, Named, Names, Scenario, Spawn, Stage};

const TITLES: [&str; 6] = [
    "night",
    "day",
    "night, with a zone degraded",
    "day, with a zone degraded",
    "day, with the open decks",
    "embarkation",
];

/// The number of the case that times the walk from the stations to the boats.
pub const EMBARKATION: u8 = 6;

/// One of the circular's cases.
#[derive(Debug, Clone)]
pub struct Case {
    /// The circular's number for the case.
    pub number: u8,
    pub project: Project,
    pub population: Population,
    /// How the case differs from the intact ship, in a sentence.
    pub degradation: Option<String>,
}

impl Case {
    pub fn new(
        number: u8,
        ship: &Ship,
        mut scenario: Scenario,
        population: Population,
    ) -> Result<Self> {
        scenario.name = title(number);
        let project =
            ship.empty.with_scenario(scenario).map_err(|error| error.within(title(number)))?;
        Ok(Self { number, project, population, degradation: None })
    }
}

pub fn title(number: u8) -> String {
    format!("Case {number}: {}", TITLES[usize::from(number) - 1])
}

/// Everyone goes to their station, and some of the crew first to the furthest cabin.
pub fn assembly(number: u8, ship: &Ship, occasion: Occasion) -> Result<Case> {
    let population = Population::of(ship, occasion);
    let response = Some(Distribution::Named(if occasion == Occasion::Night {
        Named::ImoNight
    } else {
        Named::ImoDay
    }));
    let (mut scenario, people) = (ship.empty.scenario().clone(), population.by_space(ship));
    for (space, &[passengers, crew]) in ship.spaces.iter().zip(&people) {
        let spawn = &mut scenario.spawns[space.zone];
        (spawn.count, spawn.mix, spawn.response) =
            (passengers + crew, mix(passengers, crew), response);
    }
    let kind = if ship.spaces_of(Kind::PassengerCabins).count() > 0 {
        Kind::PassengerCabins
    } else {
        Kind::Public
    };
    let cabins: Vec<String> =
        ship.spaces_of(kind).map(|space| scenario.spawns[space.zone].name.clone()).collect();
    let is_crew_alone = population.passengers() == 0;
    let loads = station_loads(ship, people.iter().map(|own| own[usize::from(is_crew_alone)]));
    for (area, count) in share_out(population.crew_in_counterflow, &loads)
        .into_iter()
        .enumerate()
        .filter(|own| own.1 > 0)
    {
        let furthest =
            Stage { go_to_furthest: Some(Names::Several(cabins.clone())), ..Stage::default() };
        let journey = Some(vec![furthest, go_to(vec![scenario.areas[area].name.clone()])]);
        let crew = Spawn {
            count,
            mix: mix(0, count),
            journey,
            ..at_station(&scenario, area, "Crew in counterflow")
        };
        scenario.spawns.push(crew);
    }
    Case::new(number, ship, scenario, population)
}

/// Everyone who may be aboard stands at their station, and goes to the boats when those are ready.
pub fn embarkation(ship: &Ship) -> Result<Case> {
    let occasions = [Occasion::Night, Occasion::Day, Occasion::DayWithOpenDecks]
        .map(|own| Population::of(ship, own));
    let mut population = occasions
        .into_iter()
        .rev()
        .max_by_key(|own| own.passengers() + own.crew())
        .unwrap_or_default();
    let mut scenario = ship.empty.scenario().clone();
    let loads = station_loads(
        ship,
        population.by_space(ship).iter().map(|[passengers, crew]| passengers + crew),
    );
    // The boats must take all that the certificate allows, wherever those would start.
    let certified = ship.given.ship.certified.unwrap_or_default();
    population.passengers_in_public_spaces +=
        certified.saturating_sub(population.passengers() + population.crew());
    let [passengers, crew] =
        [population.passengers(), population.crew()].map(|total| share_out(total, &loads));
    scenario.spawns.iter_mut().for_each(|spawn| spawn.journey = None);
    for area in (0..loads.len()).filter(|&area| passengers[area] + crew[area] > 0) {
        let (count, mix) = (passengers[area] + crew[area], mix(passengers[area], crew[area]));
        scenario.spawns.push(Spawn { count, mix, ..at_station(&scenario, area, "People") });
    }
    scenario.exits.clone_from(&ship.given.exits);
    scenario
        .exits
        .iter_mut()
        .for_each(|exit| (exit.signal, exit.closes, exit.familiarity) = (None, None, 1.0));
    // An embarkation is organised, so nobody is sent to a boat that those ahead will fill.
    scenario.choice.model = ChoiceModel::Quickest;
    Case::new(EMBARKATION, ship, scenario, population)
}

/// For each area, how many of the people of each space have it as their station.
fn station_loads(ship: &Ship, people: impl Iterator<Item = u32>) -> Vec<f64> {
    let mut loads = vec![0.0; ship.given.areas.len()];
    for (space, count) in ship.spaces.iter().zip(people) {
        loads
            .iter_mut()
            .zip(&space.by_station)
            .for_each(|(load, share)| *load += share * f64::from(count));
    }
    loads
}

/// A zone whose people are at a station, and start at once.
fn at_station(scenario: &Scenario, area: usize, who: &str) -> Spawn {
    let station = &scenario.areas[area].name;
    Spawn {
        name: format!("{who} at {station}"),
        within: Some(station.clone()),
        response: Some(Distribution::Fixed(0.0)),
        ..Spawn::default()
    }
}

fn mix(passengers: u32, crew: u32) -> Option<BTreeMap<String, f64>> {
    let crew_share = f64::from(crew) / f64::from((passengers + crew).max(1));
    let shares =
        [("imo-passengers".to_owned(), 1.0 - crew_share), ("imo-crew".to_owned(), crew_share)];
    Some(shares.into_iter().filter(|(_, share)| *share > 0.0).collect())
}
