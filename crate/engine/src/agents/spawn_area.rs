//! The parts of each spawn zone where people can be placed.

use glam::Vec2;

use crate::error::{Error, Result, quoted};
use crate::geometry::{Geometry, Role};
use crate::picture::Patches;
use crate::routing::{Goal, Router};
use crate::scenario::{Itineraries, RegionKind, Scenario, Spawn, Stair};

/// The share of a floor that discs cover when dropped at random until room is hard to find.
const RANDOM_PACKING: f32 = 0.5;
/// A crowd that would fill the whole floor this many times over is taken for a slip of the keys.
const MOST_FILLINGS: f32 = 10.0;
/// Less area than this is not worth a warning, m².
const NOTABLE_AREA: f32 = 0.5;

/// Where one zone's people can start.
#[derive(Debug, Clone, Default)]
pub struct SpawnArea {
    /// For each body size, the cells where it fits and has a way out.
    pub(super) cells: Vec<Vec<u32>>,
    /// In a zone of spots, the middle of each patch, m.
    pub(super) spots: Vec<Vec2>,
    /// The area of the zone, m².
    pub area: f32,
    /// The area of the zone that has no way out, m².
    pub area_left_out: f32,
    /// Whether the smallest body fits anywhere in the zone.
    has_room: bool,
    /// The areas that the zone's people go to first, or else the exit that they are sent to. It is
    /// empty for any exit.
    pub(crate) goals: Vec<Goal>,
}

/// One zone, while its cells are gone through in reading order.
#[derive(Default)]
struct Survey {
    area: SpawnArea,
    cells: u32,
    cells_without_way: u32,
    /// The latest cell, and whether the smallest body has a way out from it.
    latest: (usize, bool),
}

impl Survey {
    fn add(&mut self, index: usize, router: &Router) {
        let (area, fits) = (&mut self.area, router.fits(0));
        let has_way_out = |body: usize| {
            router.has_way_out(body, router.geometry().grid.centre(index), &area.goals)
        };
        // Cells side by side that a body fits in have the same ways.
        let is_joined = fits[index] && fits[index - 1] && self.latest.0 == index - 1;
        let smallest_has = if is_joined { self.latest.1 } else { has_way_out(0) };
        for (body, cells) in area.cells.iter_mut().enumerate() {
            if router.fits(body)[index] && smallest_has && (body == 0 || has_way_out(body)) {
                cells.push(index as u32);
            }
        }
        area.has_room |= fits[index];
        self.latest = (index, smallest_has);
        self.cells += 1;
        self.cells_without_way += u32::from(!smallest_has);
    }
}

impl SpawnArea {
    /// Finds where people can start in each of the scenario's zones.
    pub(crate) fn survey(scenario: &Scenario, router: &Router) -> Vec<Self> {
        let geometry = router.geometry();
        let grid = geometry.grid;
        let itineraries = Itineraries::new(scenario);
        let empty = |(zone, spawn): (usize, &Spawn)| Survey {
            area: Self {
                cells: vec![Vec::new(); router.body_sizes()],
                goals: match itineraries.first_areas(zone) {
                    [] => Vec::from_iter(scenario.assigned_exit(spawn).map(Goal::Exit)),
                    areas => areas.iter().copied().map(Goal::Area).collect(),
                },
                ..Self::default()
            },
            ..Survey::default()
        };
        let mut surveys: Vec<Survey> = scenario.spawns.iter().enumerate().map(empty).collect();
        let mut guests = vec![Vec::new(); surveys.len()];
        for (zone, spawn) in scenario.spawns.iter().enumerate() {
            match scenario.host_of(spawn) {
                Some((RegionKind::Area, area)) => {
                    router.areas()[area]
                        .indices()
                        .for_each(|index| surveys[zone].add(index, router));
                }
                Some((_, host)) => guests[host].push(zone),
                None => guests[zone].push(zone),
            }
        }
        grid.for_each_index(|index| {
            let Some(host) = geometry.roles[index].as_spawn() else { return };
            guests[host].iter().for_each(|&zone| surveys[zone].add(index, router));
        });
        let measured = |Survey { area, cells, cells_without_way, .. }| Self {
            area: cells as f32 * grid.cell_area(),
            area_left_out: cells_without_way as f32 * grid.cell_area(),
            ..area
        };
        let mut areas: Vec<Self> = surveys.into_iter().map(measured).collect();
        for (zone, spot) in spots(scenario, geometry, router) {
            areas[zone].spots.push(spot);
        }
        areas
    }

    /// Fails where a zone's people could never get out, and otherwise returns warnings.
    pub(crate) fn check(
        areas: &[Self],
        scenario: &Scenario,
        router: &Router,
    ) -> Result<Vec<String>> {
        let (mut warnings, area_each) = (Vec::new(), area_a_person(scenario));
        for (zone, area) in areas
            .iter()
            .enumerate()
            .filter(|&(zone, _)| scenario.is_peopled(&scenario.spawns[zone]))
        {
            area.check_way_out(scenario, zone)?;
            warnings.extend(area.warnings(scenario, &scenario.spawns[zone], router, area_each));
        }
        check_crowd_size(scenario, router.geometry())?;
        Ok(warnings)
    }

    fn check_way_out(&self, scenario: &Scenario, zone: usize) -> Result<()> {
        if !self.cells[0].is_empty() {
            return Ok(());
        }
        let name = &scenario.spawns[zone].name;
        let width = 2.0 * scenario.traits().radius.min;
        let scale = format!("check the scale of {} m a pixel", scenario.metres_per_pixel);
        let names = self.goals.iter().filter_map(|&goal| match goal {
            Goal::Area(area) => Some(&scenario.areas[area].name),
            _ => goal.exit().map(|exit| &scenario.exits[exit].name),
        });
        let goal = if self.goals.is_empty() { "an exit".to_owned() } else { quoted(names) };
        let stair = if scenario.floors.len() > 1 { " add a stair," } else { "" };
        let is_one_way = |stair: &&Stair| stair.is_running() || !stair.two_way;
        let one_way: Vec<_> =
            scenario.stairs.iter().filter(is_one_way).map(|stair| &stair.name).collect();
        let message = if self.has_room && !one_way.is_empty() {
            format!(
                "\"{name}\" has no way out. Check the direction of {}, which can be taken only one way. Or else \
                 no route to {goal} is wide enough for a body of {width:.2} m: widen a door, add a stair, or {scale}.",
                quoted(one_way)
            )
        } else if self.has_room {
            format!(
                "\"{name}\" has no way out: no route to {goal} is wide enough for a body of \
                 {width:.2} m. Open or widen a door,{stair} or {scale}."
            )
        } else {
            format!(
                "\"{name}\" has no place with room for a body {width:.2} m wide. Paint it \
                 further from the walls, or {scale}."
            )
        };
        Err(Error::at_key(&format!("spawns.{zone}"), message))
    }

    /// `area_each` is the floor that a person takes when placed, m².
    fn warnings(
        &self,
        scenario: &Scenario,
        spawn: &Spawn,
        router: &Router,
        area_each: f32,
    ) -> Vec<String> {
        let (name, count) = (&spawn.name, scenario.people_in(spawn));
        let mut warnings = Vec::new();
        if spawn.spots {
            return self.spot_warnings(name, router);
        }
        if self.area_left_out >= NOTABLE_AREA * scenario.people.length_unit().powi(2) as f32 {
            warnings.push(format!(
                "{:.1} m² of the {:.1} m² of \"{name}\" has no way out, so nobody is placed there.",
                self.area_left_out, self.area
            ));
        }
        if let Some(too_large) = self.cells.iter().position(Vec::is_empty) {
            warnings.push(format!(
                "People over {:.2} m wide have no way out of \"{name}\", so they are not placed. \
                 Widen the narrowest door on their way, or lower the body radius.",
                2.0 * router.body_radius(too_large - 1)
            ));
        }
        let fit = ((self.area - self.area_left_out) / area_each).max(1.0);
        if count as f32 > fit {
            warnings.push(format!(
                "\"{name}\" has more people than fit: {count}, with room for about {fit:.0}. The \
                 rest appear as it clears. Enlarge the zone to start them all at once."
            ));
        }
        warnings
    }

    /// Someone on a spot cannot start elsewhere, so each spot needs a way out of its own.
    fn spot_warnings(&self, name: &str, router: &Router) -> Vec<String> {
        let without_way = |body: usize| {
            self.spots.iter().filter(|&&spot| !router.has_way_out(body, spot, &self.goals)).count()
        };
        let (counts, spots): (Vec<usize>, _) =
            ((0..router.body_sizes()).map(without_way).collect(), self.spots.len());
        let for_anyone = (counts[0] > 0).then(|| {
            format!(
                "{} of the {spots} spots of \"{name}\" have no way out, so nobody is placed there.",
                counts[0]
            )
        });
        let for_the_large = counts.iter().position(|&count| count > counts[0]).map(|body| {
            format!(
                "People over {:.2} m wide have no way out of {} of the {spots} spots of \"{name}\", so \
                 they are not placed. Widen the way, or lower the body radius.",
                2.0 * router.body_radius(body - 1),
                counts[counts.len() - 1]
            )
        });
        for_anyone.into_iter().chain(for_the_large).collect()
    }

    /// Whether the zone has room for a body, but no way out for one.
    pub(crate) fn is_shut_in(&self) -> bool {
        self.has_room && self.cells[0].is_empty()
    }

    /// The cells where the smallest body can start.
    pub(crate) fn starting_cells(&self) -> &[u32] {
        &self.cells[0]
    }
}

/// Each patch of a zone of spots, by its zone and the middle of where a body fits in it.
fn spots(scenario: &Scenario, geometry: &Geometry, router: &Router) -> Vec<(usize, Vec2)> {
    if !scenario.spawns.iter().any(|spawn| spawn.spots) {
        return Vec::new();
    }
    let grid = geometry.grid;
    let patches = Patches::find(&geometry.roles, grid.stride(), |role| {
        role.as_spawn().is_some_and(|zone| scenario.spawns[zone].spots)
    });
    let mut best = vec![((true, f32::INFINITY), Vec2::ZERO); patches.list.len()];
    for index in grid.indices() {
        let Some(patch) = patches.list.get(patches.of_pixel[index] as usize) else { continue };
        let off_middle =
            (grid.cell(index).as_vec2() + 0.5).distance((patch.min + patch.max).as_vec2() / 2.0);
        let (rank, best) =
            ((!router.fits(0)[index], off_middle), &mut best[patches.of_pixel[index] as usize]);
        if rank < best.0 {
            *best = (rank, grid.centre(index));
        }
    }
    patches
        .list
        .iter()
        .zip(best)
        .filter_map(|(patch, (_, spot))| Some((patch.value.as_spawn()?, spot)))
        .collect()
}

/// The floor that a person takes when placed, m².
fn area_a_person(scenario: &Scenario) -> f32 {
    if let Some(rules) = scenario.automaton() {
        return (rules.cell * rules.cell) as f32;
    }
    let radius = scenario.traits().radius;
    let typical = (radius.min + radius.max) / 2.0;
    std::f32::consts::PI * typical * typical / RANDOM_PACKING
}

fn check_crowd_size(scenario: &Scenario, geometry: &Geometry) -> Result<()> {
    let area = geometry.roles.iter().filter(|&&role| role != Role::WALL).count() as f32
        * geometry.grid.cell_area();
    let (people, fit) = (scenario.starting_count(), area / area_a_person(scenario));
    if people as f32 > MOST_FILLINGS * fit.max(100.0) {
        return Err(Error::at_key(
            "spawns",
            format!(
                "There are far more people than fit: {people}, where the whole floor of \
                 {area:.0} m² holds about {fit:.0}. Lower the number, or check the scale of {} m \
                 a pixel.",
                scenario.metres_per_pixel
            ),
        ));
    }
    Ok(())
}
