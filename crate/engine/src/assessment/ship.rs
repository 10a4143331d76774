//! A ship as IMO's cases see it: its spaces by use, its stations, and its main vertical zones.

use std::sync::Arc;

use glam::Vec2;

use super::standard::{LIMITS, Standard};
use crate::error::{Error, Result, quoted};
use crate::journeys::nearest_area;
use crate::picture::Patches;
use crate::project::Project;
use crate::scenario::{
    BERTHS, DECK_A_PERSON, Itineraries, Names, Scenario, Spawn, Stage, Task, Use,
};
use crate::simulation::Site;

/// A space's stations and vertical zones are judged from about so many of its cells.
const SAMPLES: usize = 400;
/// No run of a case goes on for longer than this, s.
const TIME_LIMIT: f64 = 7200.0;
/// Ships with more main vertical zones than this have the longer limit.
const FEW_ZONES: usize = 3;

/// What a space is to the circular.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    PassengerCabins,
    CrewCabins,
    Public,
    Service,
    OpenDeck,
}

impl Kind {
    fn of(own: Use) -> Option<Self> {
        match own {
            Use::Cabin | Use::Hotel | Use::Dwelling => Some(Self::PassengerCabins),
            Use::CrewCabin => Some(Self::CrewCabins),
            Use::ServiceSpace | Use::Office | Use::Workshop | Use::Storage => Some(Self::Service),
            Use::OpenDeck => Some(Self::OpenDeck),
            Use::Unoccupied => None,
            _ => Some(Self::Public),
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::PassengerCabins => "Passenger cabins",
            Self::CrewCabins => "Crew cabins",
            Self::Public => "Public space",
            Self::Service => "Service space",
            Self::OpenDeck => "Open deck",
        }
    }
}

/// One zone that has a use.
#[derive(Debug, Clone)]
pub struct Space {
    pub zone: usize,
    pub kind: Kind,
    /// The floor, m².
    pub area: f64,
    /// The berths or seats.
    pub capacity: u32,
    /// The share of the space whose people make for each area, and the share that lies in each vertical zone.
    pub by_station: Vec<f64>,
    pub by_vertical_zone: Vec<f64>,
}

#[derive(Debug)]
pub struct Ship {
    /// The ship upright and empty, under the preset `imo`, with a journey to a station from every space.
    pub empty: Project,
    /// The scenario as it was given.
    pub given: Scenario,
    pub site: Arc<Site>,
    pub spaces: Vec<Space>,
    /// How many main vertical zones are numbered, and which of them hold a space.
    pub vertical_zones: usize,
    pub zones_in_use: Vec<usize>,
    pub standard: Standard,
    pub warnings: Vec<String>,
}

impl Ship {
    pub fn survey(project: &Project) -> Result<Self> {
        let given = project.scenario().clone();
        check(&given)?;
        let mut with_preset = project.clone();
        with_preset.set("preset", "imo")?;
        let empty = project.with_scenario(emptied(with_preset.scenario().clone())?)?;
        // With someone in each space, the site says whether each has a way to its station.
        let mut peopled = empty.scenario().clone();
        peopled
            .spawns
            .iter_mut()
            .filter(|spawn| spawn.journey.is_some())
            .for_each(|spawn| spawn.count = 1);
        let site =
            Arc::new(Site::new(&peopled, empty.pictures(), empty.fire(), None, &mut |_| {})?);
        site.blocking_error.clone().map_or(Ok(()), Err)?;

        let numbered =
            given.spawns.iter().filter_map(|spawn| spawn.vertical_zone).max().unwrap_or(1);
        let vertical_zones = (given.ship.bulkheads.len() + 1).max(numbered as usize);
        let mut patches = vec![0; given.spawns.len()];
        let geometry = site.geometry();
        Patches::each(
            &geometry.roles,
            geometry.grid.stride(),
            |role| role.as_spawn().is_some(),
            |patch| {
                patch.value.as_spawn().into_iter().for_each(|zone| patches[zone] += 1);
            },
        );
        let itineraries = Itineraries::new(&peopled);
        let space = |(zone, spawn): (usize, &Spawn)| {
            let (kind, area) = (Kind::of(spawn.r#use?)?, f64::from(site.spawn_areas[zone].area));
            let cells = site.spawn_areas[zone].starting_cells();
            let samples = cells.iter().step_by(cells.len() / SAMPLES + 1);
            let (mut by_station, mut by_vertical_zone) =
                (vec![0.0; given.areas.len()], vec![0.0; vertical_zones]);
            let share = 1.0 / samples.len() as f64;
            for position in samples.map(|&cell| geometry.grid.centre(cell as usize)) {
                let station = nearest_area(itineraries.station_of(zone)?.1, position, &site.open);
                station.into_iter().for_each(|(area, _)| by_station[area] += share);
                by_vertical_zone[vertical_zone_of(&given, spawn, position)] += share;
            }
            let capacity = spawn.capacity.unwrap_or(match kind {
                Kind::PassengerCabins | Kind::CrewCabins if spawn.count >= patches[zone] => {
                    spawn.count
                }
                Kind::PassengerCabins | Kind::CrewCabins => BERTHS * patches[zone],
                _ if spawn.spots => spawn.count,
                Kind::Service => Use::ServiceSpace.count(area),
                Kind::Public | Kind::OpenDeck => {
                    ((area / DECK_A_PERSON).round() as u32).max(spawn.count)
                }
            });
            Some(Space { zone, kind, area, capacity, by_station, by_vertical_zone })
        };
        let spaces: Vec<Space> = given.spawns.iter().enumerate().filter_map(space).collect();
        let has_spaces =
            |&zone: &usize| spaces.iter().any(|space| space.by_vertical_zone[zone] > 0.0);
        let zones_in_use: Vec<usize> = (0..vertical_zones).filter(has_spaces).collect();
        let limit = LIMITS[usize::from(!given.ship.ro_ro && zones_in_use.len() > FEW_ZONES)];
        Ok(Self {
            warnings: [
                project.warnings_about_files(),
                Vec::from_iter(
                    given
                        .has_fire()
                        .then(|| "IMO's cases have no fire, so the ship's is left out.".to_owned()),
                ),
                doubts(&given, &spaces, [zones_in_use.len(), vertical_zones]),
            ]
            .concat(),
            standard: Standard { limit, embarkation: given.ship.embarkation_time / 60.0 },
            empty,
            given,
            site,
            spaces,
            vertical_zones,
            zones_in_use,
        })
    }

    pub fn spaces_of(&self, kind: Kind) -> impl Iterator<Item = &Space> + Clone {
        self.spaces.iter().filter(move |space| space.kind == kind)
    }

    /// The berths or seats of all spaces of a kind.
    pub fn capacity_of(&self, kind: Kind) -> u32 {
        self.spaces_of(kind).fold(0, |sum: u32, space| sum.saturating_add(space.capacity))
    }

    pub fn crew(&self) -> u32 {
        self.given.ship.crew.unwrap_or(self.capacity_of(Kind::CrewCabins))
    }
}

/// The main vertical zone of someone from a zone who starts at a position on the sheet, counted from 0.
pub fn vertical_zone_of(scenario: &Scenario, spawn: &Spawn, position: Vec2) -> usize {
    let by_bulkheads = || scenario.ship.bulkheads.partition_point(|&x| x < f64::from(position.x));
    spawn.vertical_zone.map_or_else(by_bulkheads, |number| number as usize - 1)
}

fn check(ship: &Scenario) -> Result<()> {
    let has_no_use =
        |spawn: &Spawn| spawn.r#use.is_none() && spawn.within.is_none() && ship.is_peopled(spawn);
    if let Some(zone) = ship.spawns.iter().position(has_no_use) {
        let names = ship.spawns.iter().filter(|spawn| has_no_use(spawn)).map(|spawn| &spawn.name);
        let message = format!(
            "IMO's cases place people by the use of each space, and none is given for {}. Give each a `use`: cabin, \
             crew-cabin, public-space, service-space or open-deck.",
            quoted(names)
        );
        return Err(Error::at_key(&format!("spawns.{zone}.use"), message));
    }
    let mut kinds = ship.spawns.iter().filter_map(|spawn| Kind::of(spawn.r#use?));
    if !kinds.any(|kind| matches!(kind, Kind::PassengerCabins | Kind::Public)) {
        let message =
            "IMO's cases need spaces for passengers. Give a zone the `use` cabin or public-space.";
        return Err(Error::at_key("spawns", message));
    }
    Ok(())
}

/// Takes out the people, and all that the circular's benchmark does without.
fn emptied(mut ship: Scenario) -> Result<Scenario> {
    let itineraries = Itineraries::new(&ship);
    let is_post = |area: &usize| {
        itineraries.of_zones.iter().flat_map(|tasks| tasks.windows(2)).any(|pair| match pair {
            [Task::Go { areas, .. }, Task::DirectToAreas(_) | Task::DirectToExits(_)] => {
                areas.contains(area)
            }
            _ => false,
        })
    };
    let mut stations =
        if ship.has_journeys() { itineraries.spare_stations.clone() } else { ship.stations() };
    stations.retain(|area| !is_post(area));
    if stations.is_empty() {
        let message = "IMO's cases time the walk to the assembly stations, and there is none. Paint one with the area \
                       tool, or add an [[areas]] table.";
        return Err(Error::at_key("areas", message));
    }
    for (position, area) in ship.areas.iter_mut().enumerate() {
        area.station = stations.contains(&position);
    }
    for (zone, spawn) in ship.spawns.iter_mut().enumerate() {
        let way = itineraries
            .station_of(zone)
            .filter(|(_, areas)| areas.iter().all(|area| stations.contains(area)));
        let stages = way.map(|(last, _)| {
            spawn.stages()[..=last].iter().filter(|stage| stage.go.is_some()).cloned().collect()
        });
        let journey = stages.unwrap_or_else(|| vec![go_to(Vec::new())]);
        *spawn = Spawn {
            name: std::mem::take(&mut spawn.name),
            within: spawn.within.take(),
            journey: spawn.r#use.and_then(Kind::of).map(|_| journey),
            floor: spawn.floor,
            index: spawn.index,
            colour: spawn.colour,
            r#use: spawn.r#use,
            pace: spawn.pace,
            vertical_zone: spawn.vertical_zone,
            ..Spawn::default()
        };
    }
    for exit in &mut ship.exits {
        // Exits without rules of their own share one distance field.
        (exit.signal, exit.capacity, exit.launch, exit.closes, exit.rate) =
            (None, None, None, None, None);
        (exit.opens, exit.flow, exit.familiarity) = (0.0, None, 1.0);
    }
    ship.stairs.iter_mut().for_each(|stair| (stair.speed_down, stair.speed_up) = (None, None));
    ship.lifts.iter_mut().for_each(|lift| lift.for_everyone = false);
    let bulkheads = std::mem::take(&mut ship.ship.bulkheads);
    let mut empty = Scenario {
        version: ship.version,
        name: ship.name,
        preset: ship.preset,
        metres_per_pixel: ship.metres_per_pixel,
        duration: TIME_LIMIT,
        floors: ship.floors,
        spawns: ship.spawns,
        exits: ship.exits,
        stairs: ship.stairs,
        lifts: ship.lifts,
        areas: ship.areas,
        doors: ship.doors,
        people: ship.people,
        movement: ship.movement,
        ..Scenario::default()
    };
    empty.ship.bulkheads = bulkheads;
    Ok(empty)
}

/// The stage of going to the nearest of some areas, or of all stations.
pub fn go_to(names: Vec<String>) -> Stage {
    Stage { go: Some(Names::Several(names)), ..Stage::default() }
}

fn doubts(
    ship: &Scenario,
    spaces: &[Space],
    [vertical_zones, numbered]: [usize; 2],
) -> Vec<String> {
    let is_cabin = |space: &&Space| matches!(space.kind, Kind::PassengerCabins | Kind::CrewCabins);
    let cabins = spaces.iter().filter(is_cabin).map(|space| &ship.spawns[space.zone]);
    let uncounted: Vec<_> =
        cabins.filter(|spawn| spawn.capacity.is_none()).map(|spawn| &spawn.name).collect();
    let has = |kind: Kind| spaces.iter().any(|space| space.kind == kind);
    let has_crew = ship.ship.crew.map_or(has(Kind::CrewCabins), |crew| crew > 0);
    let instant = ship
        .exits
        .iter()
        .filter(|exit| exit.launch.is_none() || exit.rate.is_none() || exit.capacity.is_none());
    let instant: Vec<_> = instant.map(|exit| &exit.name).collect();
    let is_unnumbered = |space: &Space| ship.spawns[space.zone].vertical_zone.is_none();
    let changes_ways = !ship.events.is_empty() || !ship.dangers.is_empty() || ship.ship.lists();
    [
        (!uncounted.is_empty()).then(|| {
            format!(
                "The berths of {} are not given. Each has its `count`, or {BERTHS} for each cabin if the count is \
                 less than its cabins. Give each a `capacity`.",
                quoted(uncounted)
            )
        }),
        (!has_crew).then(|| "The ship has no crew, so nobody walks against the flow. Give `ship.crew`.".into()),
        (has_crew && !(has(Kind::CrewCabins) && has(Kind::Service))).then(|| {
            "The ship lacks crew cabins or service spaces, so their crew start in the first that it has of crew \
             cabins, service spaces, public spaces and passenger cabins."
                .into()
        }),
        (!instant.is_empty()).then(|| {
            format!("Case 6 is too favourable, since {} lack a `capacity`, a `rate` of boarding or a time to `launch`.", quoted(instant))
        }),
        (ship.ship.certified.is_none() && !ship.exits.is_empty()).then(|| {
            "Case 6 embarks only the people of the fullest other case. Give `ship.certified` to embark all that the ship may carry.".into()
        }),
        (vertical_zones < numbered).then(|| {
            format!("Only {vertical_zones} of the {numbered} main vertical zones hold a space, so only those count. Check `ship.bulkheads` and each `vertical_zone`.")
        }),
        (vertical_zones == 1).then(|| {
            "The whole ship is taken as one main vertical zone. Give `ship.bulkheads`, or each space its `vertical_zone`.".into()
        }),
        (vertical_zones > 1 && ship.ship.bulkheads.is_empty() && spaces.iter().any(is_unnumbered))
            .then(|| "Spaces without a `vertical_zone` are taken to lie in the first. Give each its own.".into()),
        changes_ways.then(|| "IMO's cases are upright and undamaged, so the scenario's events, dangers and heel are left out.".into()),
    ]
    .into_iter()
    .flatten()
    .collect()
}
