//! A scenario's plan, prepared for running.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use glam::Vec2;

use super::connections::Connections;
use crate::agents::SpawnArea;
use crate::cores::Cores;
use crate::error::{Error, Result, quoted};
use crate::fire::{Air, FireData, Setting};
use crate::geometry::cars::Car;
use crate::geometry::flights::DeadEnd;
use crate::geometry::wall_exits::WallExit;
use crate::geometry::{Building, Doorway, Geometry, legend};
use crate::journeys::Drill;
use crate::narrowings::{self, Narrowing};
use crate::picture::Picture;
use crate::places::Places;
use crate::routing::{Closures, FieldCache, Goal, RouteSpec, Router, Solving};
use crate::scenario::{MovementModel, RegionKind, Scenario};

/// Everything that is worked out before a run, and depends on neither its seed nor its events.
#[derive(Debug)]
pub struct Site {
    pub(crate) fields: Arc<FieldCache>,
    painted: Arc<Geometry>,
    /// The cars of each lift.
    pub cars: Vec<Vec<Car>>,
    /// Where a stair or a lift cannot be used as it is painted, m on the sheet.
    pub dead_ends: Vec<Vec2>,
    /// The routes with nothing shut.
    pub open: Router,
    /// Where people can start, for each spawn zone.
    pub spawn_areas: Vec<SpawnArea>,
    /// The journeys, laid on the plan; `None` without journeys or signals.
    pub(crate) drill: Option<Drill>,
    pub(super) connections: Connections,
    /// The fire, laid on the plan; `None` without one.
    pub air: Option<Arc<Air>>,
    /// Where the news of each exit starts from, m.
    pub exit_centroids: Vec<Vec2>,
    /// What the user should know about this plan and crowd.
    pub warnings: Vec<String>,
    /// Why no run can start here. The plan can still be shown, and mended.
    pub blocking_error: Option<Error>,
    /// Whether each zone is a room with a use.
    have_uses: Vec<bool>,
    places: OnceLock<Places>,
    narrowings: OnceLock<Vec<Narrowing>>,
}

impl Site {
    /// `fire` is what the scenario's `fire.fds` names. Takes over those fields of `earlier` that still hold. `progress` is told the share of the
    /// work that is done.
    pub fn new(
        scenario: &Scenario,
        pictures: &[Arc<Picture>],
        fire: Option<&Arc<FireData>>,
        earlier: Option<&Self>,
        progress: &mut dyn FnMut(f32),
    ) -> Result<Self> {
        Self::solved(scenario, pictures, fire, earlier, Solving { cores: Cores::One, progress })
    }

    /// The same, with the routes solved on all cores. No other job of the pool may wait for this site, since a
    /// core that waits for the others takes on such jobs.
    pub fn on_all_cores(
        scenario: &Scenario,
        pictures: &[Arc<Picture>],
        fire: Option<&Arc<FireData>>,
        earlier: Option<&Self>,
        progress: &mut dyn FnMut(f32),
    ) -> Result<Self> {
        let site = Self::solved(
            scenario,
            pictures,
            fire,
            earlier,
            Solving { cores: Cores::All, progress },
        )?;
        #[cfg(not(target_family = "wasm"))]
        site.prepare_at_once(scenario);
        Ok(site)
    }

    fn solved(
        scenario: &Scenario,
        pictures: &[Arc<Picture>],
        fire: Option<&Arc<FireData>>,
        earlier: Option<&Self>,
        solving: Solving,
    ) -> Result<Self> {
        let mut warnings = Vec::new();
        let building = Building::new(scenario, pictures, &mut warnings)?;
        let (spec, walked) = (RouteSpec::of(scenario, &building), Arc::clone(&building.walked));
        let fields = match earlier {
            Some(site) if site.fields.serves(&spec, &walked) => Arc::clone(&site.fields),
            _ => {
                Arc::new(FieldCache::new(spec, walked, earlier.map(|site| &*site.fields), solving))
            }
        };
        Ok(Self::assembled(scenario, pictures, fire, building, fields, warnings))
    }

    pub(super) fn assembled(
        scenario: &Scenario,
        pictures: &[Arc<Picture>],
        fire: Option<&Arc<FireData>>,
        building: Building,
        fields: Arc<FieldCache>,
        mut warnings: Vec<String>,
    ) -> Self {
        let Building { painted, cars, faults, .. } = building;
        let open = Router::new(&fields, &Closures::none(scenario));
        warnings.extend(dead_ends(scenario, &open));
        warnings.extend(exits_along_walls(scenario, &open));
        let spawn_areas = SpawnArea::survey(scenario, &open);
        let checked = faults
            .first()
            .map_or_else(|| scenario.check_runnable(), |fault| Err(fault.error.clone()))
            .and_then(|()| check_ways_down(scenario, &open, &spawn_areas))
            .and_then(|()| SpawnArea::check(&spawn_areas, scenario, &open));
        let mut blocking_error = match checked {
            Ok(more) => {
                warnings.extend(more.into_iter().chain(too_few_seats(scenario)));
                None
            }
            Err(error) => {
                let doubt = pictures.iter().enumerate().find_map(|(floor, picture)| {
                    legend::reordering_doubt(scenario, floor, picture)
                });
                Some(doubt.map_or(error.clone(), |doubt| error.preceded_by(&doubt)))
            }
        };
        let (have_uses, places) = (scenario.have_uses(), OnceLock::new());
        let drill = (scenario.has_drill() && blocking_error.is_none()).then(|| {
            Drill::new(
                scenario,
                &open,
                places.get_or_init(|| Places::new(&painted, &have_uses)),
                &spawn_areas,
            )
        });
        warnings.extend(
            drill
                .iter()
                .zip(places.get())
                .flat_map(|(drill, places)| drill.warnings(scenario, &open, places)),
        );
        let mut air = None;
        if scenario.has_fire() {
            let places = places.get_or_init(|| Places::new(&painted, &have_uses));
            let (walked, walls) = (open.geometry(), open.walls());
            match Air::new(
                Setting { scenario, pictures, painted: &painted, walked, walls, places },
                fire,
            ) {
                Ok(laid) => air = Some(Arc::new(laid)),
                Err(error) => blocking_error = blocking_error.or(Some(error)),
            }
            warnings.extend(air.iter().flat_map(|air| air.warnings.clone()));
        }
        let exit_centroids = open.geometry().exit_centroids(scenario.exits.len());
        let connections = Connections::new(&open, &spawn_areas);
        let dead_ends = open.dead_ends().iter().map(|dead_end| dead_end.position);
        Self {
            fields,
            painted,
            cars,
            dead_ends: dead_ends.chain(faults.iter().map(|fault| fault.position)).collect(),
            open,
            spawn_areas,
            drill,
            air,
            connections,
            exit_centroids,
            warnings,
            blocking_error,
            have_uses,
            places,
            narrowings: OnceLock::new(),
        }
    }

    /// The role of every cell as it is painted, with nothing shut. A router has them as they are walked.
    pub fn geometry(&self) -> &Geometry {
        &self.painted
    }

    /// The doorways and the rooms. They are found when they are first asked for.
    pub fn places(&self) -> &Places {
        self.places.get_or_init(|| Places::new(&self.painted, &self.have_uses))
    }

    /// The narrowings on the routes from the zones, the doorways and the stairs. They are found when they are first asked for.
    pub(crate) fn narrowings(&self) -> &[Narrowing] {
        /// Routes are followed from about so many points of the zones, and from at most so many doorways.
        const STARTS: [usize; 2] = [60, 200];
        self.narrowings.get_or_init(|| {
            let (grid, doorways) = (self.geometry().grid, &self.places().doorways);
            let each = (STARTS[0] / self.spawn_areas.len().max(1)).max(2);
            let in_zones = self.spawn_areas.iter().flat_map(|area| {
                let cells = area.starting_cells();
                (0..each).filter_map(move |at| {
                    Some(grid.centre(*cells.get((2 * at + 1) * cells.len() / (2 * each))? as usize))
                })
            });
            let in_doorways = doorways
                .iter()
                .step_by(doorways.len() / STARTS[1] + 1)
                .map(|doorway| doorway.opening.middle());
            let landings =
                self.open.flights().iter().filter_map(|flight| flight.landing.first().copied());
            let exits = self.open.destinations().iter().map(|exits| Goal::Exit(exits[0]));
            let goals = Vec::from_iter(exits.chain((0..self.open.areas().len()).map(Goal::Area)));
            // Ants have no diagnosis.
            let starts = in_zones.chain(in_doorways).chain(landings).filter(|_| grid.unit == 1.0);
            narrowings::find(&self.open, self.places(), starts, &goals)
        })
    }

    /// Works out now what every run asks for: the rooms, the doorways, the narrowings, the exits' widths
    /// and the places of live routes.
    pub fn prepare_for_runs(&self, scenario: &Scenario) {
        _ = (self.narrowings(), self.open.doorways());
        _ = scenario.has_live_routes().then(|| self.open.mesh());
    }

    /// The same side by side, unless the plan is so large that the working memory of all three would count.
    #[cfg(not(target_family = "wasm"))]
    fn prepare_at_once(&self, scenario: &Scenario) {
        const MOST_CELLS: usize = 8 << 20;
        if self.blocking_error.is_some() || self.open.geometry().grid.cell_count() > MOST_CELLS {
            return;
        }
        let jobs: [&(dyn Fn() + Sync); 3] = [
            &|| _ = scenario.has_live_routes().then(|| self.open.mesh()),
            &|| _ = self.narrowings(),
            &|| _ = self.open.doorways(),
        ];
        Cores::All.each(jobs.into_iter(), |job| job());
    }

    /// The exits that can be reached from some zones with nothing shut; `None` if that is not known.
    pub(crate) fn exits_reached_from(
        &self,
        zones: impl Iterator<Item = usize>,
    ) -> Option<BTreeSet<usize>> {
        self.connections.exits_reached_from(zones)
    }

    /// The `fire.origin` at which FDS's obstacles lie best on the walls. The arguments are those of [`Self::new`].
    pub fn best_fire_origin(
        &self,
        scenario: &Scenario,
        pictures: &[Arc<Picture>],
    ) -> Option<[f64; 2]> {
        let (painted, walked, walls) = (self.geometry(), self.open.geometry(), self.open.walls());
        self.air.as_ref()?.best_origin(Setting {
            scenario,
            pictures,
            painted,
            walked,
            walls,
            places: self.places(),
        })
    }

    /// The routes under some closures. Their fields are solved now, unless they are in the cache.
    pub(crate) fn router(&self, closures: &Closures) -> Router {
        if closures == self.open.closures() {
            self.open.fork()
        } else {
            Router::new(&self.fields, closures)
        }
    }

    /// Whether a position is in a spawn zone, but has no way out for even the smallest body.
    pub fn is_cut_off(&self, position: Vec2) -> bool {
        let area = self.geometry().role_at(position).as_spawn().map(|zone| &self.spawn_areas[zone]);
        area.is_some_and(|area| {
            area.area_left_out > 0.0 && !self.open.has_way_out(0, position, &area.goals)
        })
    }

    /// How many people each of the scenario's areas takes at once; `None` for one that no journey leads to.
    pub fn area_capacity(&self, area: usize) -> Option<u32> {
        Some(self.drill.as_ref()?.capacity(area)).filter(|&capacity| capacity > 0)
    }

    /// The narrowest opening that leads to each exit, m.
    pub fn exit_widths(&self) -> Vec<f32> {
        self.open.doorways().iter().map(Doorway::clear_width).collect()
    }
}

fn too_few_seats(scenario: &Scenario) -> Option<String> {
    let seats: u64 =
        scenario.exits.iter().map(|exit| exit.capacity.map(u64::from)).sum::<Option<_>>()?;
    let remaining = scenario.spawns.iter().filter(|spawn| spawn.ends_at_an_area());
    let people = scenario
        .head_count()
        .saturating_sub(remaining.map(|spawn| u64::from(scenario.people_in(spawn))).sum());
    (seats < people).then(|| format!("There are {people} people but only {seats} seats."))
}

/// The models with forces let people step on such an exit from three sides.
fn exits_along_walls(scenario: &Scenario, open: &Router) -> Option<String> {
    /// Beyond this half width, the sides add little, m.
    const HALF_A_WIDE_EXIT: f32 = 1.5;
    /// With fewer people for each exit, there is hardly a queue whose flow could be wrong.
    const QUEUE: u64 = 50;
    let has_queues = scenario.head_count() >= QUEUE * scenario.exits.len() as u64;
    if scenario.movement.model != MovementModel::SocialForce || scenario.is_tiny() || !has_queues {
        return None;
    }
    let along_walls = WallExit::all(open.geometry(), open.walls());
    let first =
        along_walls.iter().find(|exit| exit.has_open_end && exit.half_width < HALF_A_WIDE_EXIT)?;
    Some(format!(
        "\"{}\" is painted along a wall. With social force it passes up to three times what a doorway \
         of its width would. Draw the doorway with the exit beyond it, or use the preset `measured`.",
        scenario.exits[first.exit].name
    ))
}

/// Blames a stair or a lift that leads nowhere, if a zone on its floor has no way out.
fn check_ways_down(scenario: &Scenario, open: &Router, areas: &[SpawnArea]) -> Result<()> {
    let zones = scenario.spawns.iter().zip(areas);
    let mut trapped = zones.filter(|(spawn, area)| scenario.is_peopled(spawn) && area.is_shut_in());
    let blamed = trapped.find_map(|(spawn, _)| {
        let is_there =
            |dead_end: &&DeadEnd| open.geometry().floor_at(dead_end.position) == spawn.floor;
        Some((&spawn.name, open.dead_ends().iter().find(is_there)?))
    });
    let Some((zone, dead_end)) = blamed else { return Ok(()) };
    let list = if dead_end.region.0 == RegionKind::Lift { "lifts" } else { "stairs" };
    Err(Error::at_key(
        &format!("{list}.{}", dead_end.region.1),
        format!(
            "\"{}\" leads nowhere, so \"{zone}\" has no way out. {DEAD_END_REMEDY}",
            name_of(scenario, dead_end)
        ),
    ))
}

const DEAD_END_REMEDY: &str = "Give it another floor to lead to, with room where it comes out.";

fn name_of<'a>(scenario: &'a Scenario, dead_end: &DeadEnd) -> &'a str {
    match dead_end.region {
        (RegionKind::Lift, lift) => &scenario.lifts[lift].name,
        (_, stair) => &scenario.stairs[stair].name,
    }
}

fn dead_ends(scenario: &Scenario, open: &Router) -> Option<String> {
    let names: BTreeSet<&str> = open.dead_ends().iter().map(|own| name_of(scenario, own)).collect();
    (!names.is_empty()).then(|| {
        format!(
            "{} of the flights of {} lead nowhere, and are not used. {DEAD_END_REMEDY}",
            open.dead_ends().len(),
            quoted(names)
        )
    })
}
