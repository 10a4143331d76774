//! Estimates the memory that a plan takes, and chooses its cells by that.

use std::collections::BTreeSet;

use super::floor::GAP;
use super::{Grid, Role};
use crate::budget::{self, MOST_BYTES, PIXEL_BYTES};
use crate::error::Result;
use crate::scenario::{Lift, RegionKind, Scenario};

/// A picture with at most this many pixels is simulated as it is, if it fits in memory.
const SMALL_PICTURE: u64 = 4 << 20;
/// Cells smaller than this share of the smallest body's radius add nothing.
const NEEDLESSLY_FINE: f64 = 0.2;
/// To fit in memory, cells may grow to this share of the smallest body's radius.
const COARSEST: f64 = 0.8;
/// Cells grow to keep the floors and their routes with nothing shut within this.
const WISHED_BYTES: u64 = 1 << 30;

/// What a cell usually takes while its fields are worked out, and what each route adds for a
/// walkable one.
const CELL_BYTES: u64 = 36;
const ROUTE_BYTES: u64 = 4;
/// What a cell of a walked stair takes besides, for its course.
const ANNEX_CELL_BYTES: u64 = 24;
/// What a cell keeps for each configuration of doors, and the most that solving one adds.
const KEPT_CELL_BYTES: u64 = 12;
const SOLVING_BYTES: u64 = 28;
/// Configurations with something shut are kept up to this, or one if that is larger.
pub const CACHE_BYTES: u64 = 512 << 20;
/// What a place of a coarse network or of the automaton takes, and what each route adds.
const PLACE_BYTES: [f64; 2] = [300.0, 56.0];
/// The side of the smallest places that routes round crowds are solved on, m.
const PLACE_SIDE: f64 = 0.7;
/// The most body sizes with routes of their own. Each takes a full set.
const MOST_BODY_SIZES: u64 = 4;
/// What a person takes, with their record.
const PERSON_BYTES: u64 = 600;
/// What a person takes besides, where there are journeys.
const JOURNEY_BYTES: u64 = 200;

/// One floor's picture, in pixels.
#[derive(Debug, Clone, Copy)]
pub struct FloorSize {
    pub width: u64,
    pub height: u64,
    /// How many pixels are not wall; 0 gives the least that a picture of this size can need.
    pub walkable: u64,
}

/// The cells that a plan is simulated on, and what that takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Footprint {
    /// The side of a cell, in pixels.
    pub pixels_a_cell: usize,
    /// Whether the cells are larger than they would be with memory to spare.
    pub is_coarsened: bool,
    /// How many body sizes can have routes of their own.
    pub body_sizes: usize,
    /// The memory for a run, without its pictures.
    pub bytes: u64,
}

impl Footprint {
    /// Refuses a plan that exceeds the budget on the coarsest cells.
    pub fn of(scenario: &Scenario, floors: &[FloorSize]) -> Result<Self> {
        let radius = f64::from(scenario.traits().radius.min);
        let longest = floors.iter().map(|floor| floor.width.max(floor.height)).max().unwrap_or(1);
        let within = |share: f64| {
            ((share * radius / scenario.metres_per_pixel + 1e-4) as u64).clamp(1, longest)
        };
        let is_large = floors.iter().any(|floor| floor.width * floor.height > SMALL_PICTURE);
        let (finest, coarsest) =
            (if is_large { within(NEEDLESSLY_FINE) } else { 1 }, within(COARSEST));
        let demand = Demand::of(scenario, floors);
        let pictures = demand.pixels * PIXEL_BYTES;
        let fits = |&side: &u64| {
            demand.bytes_with_nothing_shut(side) <= WISHED_BYTES
                && pictures + demand.bytes(side, 1) <= MOST_BYTES
        };
        let side = (finest..coarsest).find(fits).unwrap_or(coarsest);
        let (subject, remedy) = demand.advice();
        budget::check(pictures + demand.bytes(side, 1), &subject, &remedy)?;
        let is_affordable = |&sizes: &u64| pictures + demand.bytes(side, sizes) <= MOST_BYTES;
        let body_sizes = (2..=MOST_BODY_SIZES).rfind(is_affordable).unwrap_or(1);
        Ok(Self {
            pixels_a_cell: side as usize,
            is_coarsened: side > finest,
            body_sizes: body_sizes as usize,
            bytes: demand.bytes(side, body_sizes),
        })
    }
}

impl Footprint {
    /// The memory for a run whose sheet gains some rows for walked stairs, and is kept as painted too.
    pub fn with_annex(self, sheet: Grid, rows: usize) -> u64 {
        let (cells, added) = (sheet.cell_count() as u64, (rows * sheet.stride()) as u64);
        self.bytes + cells * size_of::<Role>() as u64 + added * (CELL_BYTES + ANNEX_CELL_BYTES)
    }
}

/// The routes of one configuration of doors.
#[derive(Clone, Copy)]
struct Routes {
    count: usize,
    /// The sum, over the routes, of the walkable pixels of each one's floor.
    walkable: u64,
}

/// What a plan's memory depends on, whatever its cells.
struct Demand<'a> {
    scenario: &'a Scenario,
    floors: &'a [FloorSize],
    pixels: u64,
    open: Routes,
    /// The routes after something has shut. An exit that closes gives every exit its own.
    shut: Routes,
    /// How many configurations the run may need beside the one with nothing shut.
    configurations: usize,
    people: u64,
}

impl<'a> Demand<'a> {
    fn of(scenario: &'a Scenario, floors: &'a [FloorSize]) -> Self {
        let area_floors = scenario.goal_floors().split_off(scenario.exits.len());
        let routes = |mut exit_floors: Vec<usize>| {
            exit_floors.extend(&area_floors);
            let stairs = scenario.stairs.iter().flat_map(|stair| {
                [Some(stair.floor), stair.to.filter(|&to| to != stair.floor)].into_iter().flatten()
            });
            let has_exit: BTreeSet<usize> = exit_floors.iter().copied().collect();
            let stops = || {
                let starts = |lift: &'a Lift| {
                    lift.floors.iter().rev().copied().cycle().take(lift.trip_count(&has_exit))
                };
                scenario.lifts.iter().flat_map(starts)
            };
            Routes {
                count: exit_floors.len() + scenario.stairs.len() + stops().count(),
                walkable: exit_floors
                    .into_iter()
                    .chain(stairs)
                    .chain(stops())
                    .map(|floor| floors[floor].walkable)
                    .sum(),
            }
        };
        let groups = scenario.exit_groups();
        let open = routes(groups.iter().map(|exits| scenario.exits[exits[0]].floor).collect());
        let parts_exits = groups.len() < scenario.exits.len() && commands_exits(scenario);
        let apart =
            parts_exits.then(|| routes(scenario.exits.iter().map(|exit| exit.floor).collect()));
        Self {
            scenario,
            floors,
            pixels: floors.iter().map(|floor| floor.width * floor.height).sum(),
            open,
            shut: apart.unwrap_or(open),
            configurations: door_moments(scenario) + usize::from(parts_exits),
            people: scenario.head_count(),
        }
    }

    fn bytes_with_nothing_shut(&self, side: u64) -> u64 {
        (self.pixels * CELL_BYTES + self.open.walkable * ROUTE_BYTES) / (side * side)
    }

    fn bytes(&self, side: u64, body_sizes: u64) -> u64 {
        let cells = self.sheet_cells(side);
        let fields = |routes: Routes| {
            cells * KEPT_CELL_BYTES + body_sizes * routes.walkable * ROUTE_BYTES / (side * side)
        };
        let (solving, places) = (cells * SOLVING_BYTES, self.place_bytes(self.open, side));
        let plan = if self.configurations == 0 {
            // The places are made when solving has freed its memory.
            fields(self.open) + solving.max(places)
        } else {
            let one_more = fields(self.shut) + self.place_bytes(self.shut, side);
            // The cache is full while the next configuration is solved.
            let cached = (self.configurations as u64 - 1)
                .saturating_mul(one_more)
                .min(one_more.max(CACHE_BYTES));
            fields(self.open) + places + cached + one_more + solving
        };
        plan + self.people * (PERSON_BYTES + u64::from(self.scenario.has_drill()) * JOURNEY_BYTES)
    }

    /// The sheet is as wide as the widest floor, and has bands of wall between floors.
    fn sheet_cells(&self, side: u64) -> u64 {
        let cell =
            side as f64 * self.scenario.metres_per_pixel / self.scenario.people.length_unit();
        let gap = ((f64::from(GAP) / cell) as u64).max(2);
        let rows: u64 = self.floors.iter().map(|floor| floor.height.div_ceil(side) + gap).sum();
        let widest = self.floors.iter().map(|floor| floor.width.div_ceil(side)).max().unwrap_or(0);
        (widest + 2) * (rows - gap + 2)
    }

    fn place_bytes(&self, routes: Routes, side: u64) -> u64 {
        let Self { scenario, floors, .. } = self;
        let cell = side as f64 * scenario.metres_per_pixel;
        let place = match scenario.automaton() {
            Some(rules) => rules.cell.max(cell),
            None if scenario.has_live_routes()
                || scenario.has_detours()
                || scenario.has_journeys() =>
            {
                (PLACE_SIDE * scenario.people.length_unit()).max(2.0 * cell)
            }
            None => f64::INFINITY,
        };
        let places_a_pixel = (scenario.metres_per_pixel / place).powi(2);
        let walkable: u64 = floors.iter().map(|floor| floor.walkable).sum();
        let of_places = walkable as f64 * PLACE_BYTES[0] + routes.walkable as f64 * PLACE_BYTES[1];
        (of_places * places_a_pixel) as u64
    }

    /// The start and the end of a refusal.
    fn advice(&self) -> (String, String) {
        let (floors, routes) = (self.floors.len(), self.shut.count);
        let scale = format!("check the scale of {} m a pixel", self.scenario.metres_per_pixel);
        if self.shut.walkable * ROUTE_BYTES > self.pixels * CELL_BYTES {
            let remedy = "Crop it, or merge exits. They share one route, unless they have seats, \
                          close during the run or are told apart by exit choice.";
            (format!("This plan with its {routes} separate routes"), remedy.into())
        } else if floors > 1 {
            let remedy =
                format!("Scale its pictures down, crop them, use fewer floors, or {scale}.");
            (format!("This plan with its {floors} floors"), remedy)
        } else {
            ("This plan".into(), format!("Scale its picture down, crop it, or {scale}."))
        }
    }
}

/// Whether any exit closes or opens by its `closes` or by an event.
fn commands_exits(scenario: &Scenario) -> bool {
    scenario.exits.iter().any(|exit| exit.closes.is_some())
        || scenario.events.iter().any(|event| event.side.is_some())
        || !event_times(scenario, RegionKind::Exit).is_empty()
}

/// At how many moments a door may open or shut.
fn door_moments(scenario: &Scenario) -> usize {
    let starts_shut = scenario.doors.iter().any(|door| !door.open);
    event_times(scenario, RegionKind::Door).len() + usize::from(starts_shut)
}

/// The times of the events that name a region of one kind, as bits.
fn event_times(scenario: &Scenario, kind: RegionKind) -> BTreeSet<u64> {
    let regions = scenario.regions().into_iter().filter(|region| region.kind == kind);
    let names: BTreeSet<&str> = regions.map(|region| region.name).collect();
    let events = scenario.events.iter();
    let naming =
        events.filter(|event| event.targets.iter().any(|name| names.contains(name.as_str())));
    naming.map(|event| event.time.to_bits()).collect()
}
