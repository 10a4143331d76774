//! Cases 3 and 4, in which the main vertical zone that took longest loses a run of stairs, or takes
//! half of its neighbour's people.

use glam::Vec2;

use super::cases::Case;
use super::runs::CaseRun;
use super::ship::{Ship, Space, go_to, vertical_zone_of};
use crate::error::{Result, listed};
use crate::geometry::Role;
use crate::routing::{Closures, Goal, Traveller};
use crate::scenario::{Action, Area, Event, Spawn};

/// Stairs on decks above each other are one run if their middles lie within this on the plan, m.
const SAME_RUN: f32 = 4.0;
/// Those who go through a zone pass a strip of this width across its middle, m.
const STRIP: f64 = 2.0;

/// One stair, as the plan shows it.
struct PlacedStair {
    position: usize,
    floors: [usize; 2],
    /// The middle, m from its deck's bottom-left corner.
    middle: Vec2,
    width: f32,
}

/// The case that follows from an intact one and its runs; `None` if the ship has one vertical zone, and no stairs to spare.
pub fn case(ship: &Ship, intact: &Case, runs: &[CaseRun]) -> Result<Option<Case>> {
    let total_time =
        |zone: usize| runs.iter().filter_map(|run| run.vertical_zones.get(zone)).sum::<f64>();
    let slowest = (ship.zones_in_use.iter().copied())
        .max_by(|&a, &b| total_time(a).total_cmp(&total_time(b)))
        .unwrap_or_default();
    match lost_stairs(ship, slowest, runs) {
        Some(lost) => without_stairs(ship, intact, slowest, &lost).map(Some),
        None => with_neighbours(ship, intact, slowest),
    }
}

/// The stairs that the scenario names, or else the widest run in use in a vertical zone. `None` if there is no
/// such run, or if its loss would leave a space with no way to any station.
fn lost_stairs(ship: &Ship, zone: usize, runs: &[CaseRun]) -> Option<Vec<usize>> {
    let named = &ship.given.ship.lost_stairs;
    if !named.is_empty() {
        return Some(
            (0..ship.given.stairs.len())
                .filter(|&stair| named.contains(&ship.given.stairs[stair].name))
                .collect(),
        );
    }
    let stairs = placed_stairs(ship);
    let users = |stair: &PlacedStair| {
        runs.iter().map(|run| u64::from(run.stairs[stair.position])).sum::<u64>()
    };
    let in_use = stairs
        .iter()
        .filter(|stair| users(stair) > 0 && vertical_zone_at(ship, stair.middle.x) == zone);
    // Widths within a tenth of a metre count as the same.
    let widest = in_use.max_by_key(|stair| ((stair.width * 10.0).round() as u32, users(stair)))?;
    let mut lost = vec![widest.position];
    for (near, far) in [(0, 1), (1, 0)] {
        let mut last = widest;
        while let Some(next) = (stairs.iter())
            .filter(|next| next.floors[near] == last.floors[far] && !lost.contains(&next.position))
            .filter(|next| next.middle.distance(last.middle) < SAME_RUN)
            .min_by_key(|next| next.middle.distance(last.middle).to_bits())
        {
            lost.push(next.position);
            last = next;
        }
    }
    lost.sort_unstable();
    leaves_a_way(ship, &lost).then_some(lost)
}

fn placed_stairs(ship: &Ship) -> Vec<PlacedStair> {
    let (open, geometry) = (&ship.site.open, ship.site.geometry());
    let placed = |position: usize| {
        let flight = open.flights().iter().find(|flight| flight.stair() == Some(position))?;
        let middle = match open.geometry().stairway(position) {
            Some(stairway) => stairway.point_at(stairway.length() / 2.0).0,
            None => geometry.grid.centre(flight.entrance[flight.entrance.len() / 2]),
        };
        let floors = [flight.from.min(flight.to), flight.from.max(flight.to)];
        Some(PlacedStair {
            position,
            floors,
            middle: geometry.point_of(middle).1,
            width: flight.width,
        })
    };
    (0..ship.given.stairs.len()).filter_map(placed).collect()
}

/// The least and the greatest x of the spaces in each vertical zone, m.
fn extents(ship: &Ship) -> Vec<[f32; 2]> {
    let (mut extents, grid) =
        (vec![[f32::MAX, f32::MIN]; ship.vertical_zones], ship.site.geometry().grid);
    for space in &ship.spaces {
        for &cell in ship.site.spawn_areas[space.zone].starting_cells() {
            let position = grid.centre(cell as usize);
            let [min, max] = &mut extents
                [vertical_zone_of(&ship.given, &ship.given.spawns[space.zone], position)];
            (*min, *max) = (min.min(position.x), max.max(position.x));
        }
    }
    extents
}

/// The vertical zone at an x, m: by the bulkheads, or else that whose spaces are nearest.
fn vertical_zone_at(ship: &Ship, x: f32) -> usize {
    if !ship.given.ship.bulkheads.is_empty() {
        return vertical_zone_of(&ship.given, &Spawn::default(), Vec2::X * x);
    }
    let gaps = extents(ship).into_iter().map(|[min, max]| (min - x).max(x - max)).enumerate();
    gaps.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(zone, _)| zone)
}

fn leaves_a_way(ship: &Ship, lost: &[usize]) -> bool {
    let mut closures = Closures::none(&ship.given);
    lost.iter().for_each(|&stair| closures.blocked_stairs[stair] = true);
    let (router, grid) = (ship.site.router(&closures), ship.site.geometry().grid);
    let stations: Vec<Goal> =
        ship.empty.scenario().stations().into_iter().map(Goal::Area).collect();
    ship.spaces.iter().all(|space| {
        let rows = ship.site.spawn_areas[space.zone].starting_cells().chunk_by(|a, b| a + 1 == *b);
        rows.map(|row| grid.centre(row[0] as usize)).all(|position| {
            stations
                .iter()
                .any(|&station| router.route(Traveller::on_foot(0.0), station, position).is_some())
        })
    })
}

fn without_stairs(ship: &Ship, intact: &Case, zone: usize, lost: &[usize]) -> Result<Case> {
    let mut scenario = intact.project.scenario().clone();
    let targets: Vec<String> =
        lost.iter().map(|&stair| scenario.stairs[stair].name.clone()).collect();
    let choice = if ship.given.ship.lost_stairs.is_empty() {
        "Its widest run of stairs is"
    } else {
        "The stairs that the scenario names are"
    };
    let sentence = format!(
        "Main vertical zone {} took longest in case {}. {choice} lost: {}.",
        zone + 1,
        intact.number,
        listed(&targets)
    );
    scenario.events.push(Event { action: Action::Close, targets, time: 0.0, ..Event::default() });
    Ok(Case {
        degradation: Some(sentence),
        ..Case::new(intact.number + 2, ship, scenario, intact.population)?
    })
}

/// Half of the people of the fuller neighbour go to the middle of the zone, and from there to their station.
fn with_neighbours(ship: &Ship, intact: &Case, zone: usize) -> Result<Option<Case>> {
    let mut scenario = intact.project.scenario().clone();
    let people_in = |other: usize| -> Vec<f64> {
        let share = |space: &Space| {
            f64::from(scenario.spawns[space.zone].count) * space.by_vertical_zone[other]
        };
        ship.spaces.iter().map(share).collect()
    };
    let zones = || ship.zones_in_use.iter().copied();
    let neighbours =
        zones().rfind(|&other| other < zone).into_iter().chain(zones().find(|&other| other > zone));
    let fuller = neighbours
        .map(|other| (other, people_in(other)))
        .max_by(|a, b| a.1.iter().sum::<f64>().total_cmp(&b.1.iter().sum()));
    let Some((neighbour, people)) = fuller else { return Ok(None) };
    let ([min, max], mut moved) = (extents(ship)[zone], 0);
    let middle = f64::from(min.midpoint(max));
    for (space, people) in ship.spaces.iter().zip(people) {
        let (count, host) = ((people / 2.0).round() as u32, scenario.spawns[space.zone].clone());
        let Some(floor) = nearest_deck_at(ship, middle, host.floor).filter(|_| count > 0) else {
            continue;
        };
        let name = format!("Through zone {} on {}", zone + 1, scenario.floors[floor].name);
        if scenario.areas.iter().all(|area| area.name != name) {
            let (left, right, top) = (
                middle - STRIP / 2.0,
                middle + STRIP / 2.0,
                ship.site.geometry().floors[floor].extent.y.into(),
            );
            let polygon = Some(vec![[left, 0.0], [right, 0.0], [right, top], [left, top]]);
            scenario.areas.push(Area {
                name: name.clone(),
                floor,
                polygon,
                station: false,
                ..Area::default()
            });
        }
        scenario.spawns[space.zone].count -= count;
        scenario.spawns.push(Spawn {
            name: format!("{}, through zone {}", host.name, zone + 1),
            journey: Some([&[go_to(vec![name])], host.stages()].concat()),
            within: Some(host.name),
            count,
            mix: host.mix,
            response: host.response,
            vertical_zone: host.vertical_zone,
            ..Spawn::default()
        });
        moved += count;
    }
    let sentence = format!(
        "Main vertical zone {} took longest in case {}, and uses no run of stairs that it could do without. So {moved} \
         people, half of those in zone {}, go through it to their station.",
        zone + 1,
        intact.number,
        neighbour + 1
    );
    Ok(Some(Case {
        degradation: Some(sentence),
        ..Case::new(intact.number + 2, ship, scenario, intact.population)?
    }))
}

/// The deck nearest to another that has floor at an x, m, from which a station can be reached.
fn nearest_deck_at(ship: &Ship, x: f64, deck: usize) -> Option<usize> {
    let (open, geometry) = (&ship.site.open, ship.site.open.geometry());
    let has_floor = |&floor: &usize| {
        let heights = (0..geometry.floors[floor].rows.len())
            .map(|row| (row as f64 + 0.5) * f64::from(geometry.grid.cell_size));
        let mut points = heights.map(|y| geometry.locate(floor, [x, y]));
        points.any(|point| geometry.role_at(point) != Role::WALL && open.has_any_route(0, point))
    };
    (0..geometry.floors.len()).filter(has_floor).min_by_key(|floor| floor.abs_diff(deck))
}
